"""`python -m lwonto_store` is the lwonto command."""

from lwonto_store.cli.main import main

main()
