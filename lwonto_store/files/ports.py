"""Refuses a port that does not exist, since libraries connect to another one in its place.

The C library takes the number modulo 65536, and Oxigraph falls back to the scheme's default port.
"""

from __future__ import annotations

import re
from urllib.parse import unquote

from lwonto_store.errors import InputError
from lwonto_store.problems import clipped

HIGHEST_PORT = 65535


def check_port(address: str) -> None:
    """Raises if a URL, or a `host:port`, has a port that is not a number from 0 to 65535."""
    authority = re.split(r"[/?#]", re.sub(r"^[^/?#]*//", "", address), maxsplit=1)[0]
    host = unquote(authority.rpartition("@")[2])  # urllib decodes the host before it looks for a port.
    port = host.rpartition("]")[2].partition(":")[2]
    digits = re.fullmatch(r"0*([0-9]{1,5})", port)
    if port and (not digits or int(digits[1]) > HIGHEST_PORT):
        raise InputError(f"the port of {clipped(host)} is not a number from 0 to {HIGHEST_PORT}")
