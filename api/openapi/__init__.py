"""The parts of `/openapi.json` that FastAPI cannot infer from the routes."""
