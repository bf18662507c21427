from tests.integration.conftest import lwonto  # noqa: F401
