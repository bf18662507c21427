"""`python -m lwonto_store` is the lwonto command."""

from .cli.main import main

main()
