"""What the routes share of HTTP: authentication, request bodies, errors and middleware."""
