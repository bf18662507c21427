"""The style sheets of published pages. The workbench serves the shared ones too, so that both look alike."""

from pathlib import Path

_FOLDER = Path(__file__).parent / "css"
SHARED_STYLES = tuple(_FOLDER / f"{name}.css" for name in ("theme", "layout", "parts"))
OWN_STYLE = _FOLDER / "site.css"
