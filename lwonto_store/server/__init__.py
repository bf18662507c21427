"""The HTTP endpoint: a front process that guards and supervises, and a worker process that holds the store.

Oxigraph cannot cancel a query, so a runaway ends only with its process. The front process therefore keeps the
connections, and can replace the worker without a client noticing.

    front    serving -> gateway (access, bodies) -> supervisor -> worker_handle -> channel   pages: what needs no store
    worker   process -> session -> a handler of `routes.ROUTES`
"""
