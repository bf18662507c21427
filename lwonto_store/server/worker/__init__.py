"""The worker process, which holds the store and answers the routes."""
