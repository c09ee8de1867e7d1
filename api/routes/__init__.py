"""The routes, one module a resource. Each exports a `router`, which `app.py` includes."""
