"""The Celery workers, and Flower to watch them."""
