"""The HTTP API: thin routes over `loadplan.jobs`.

`main` starts the server and `app` assembles it. `routes/` uses `openapi/` and `state/`, and all
three use `http/` and `schemas`. `web/` is the page's static files.
"""
