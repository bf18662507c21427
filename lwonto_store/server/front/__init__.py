"""The front process: connections, guards, and the supervision of the worker."""
