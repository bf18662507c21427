from tests.reasoning.conftest import endless, engine, zoo  # noqa: F401
