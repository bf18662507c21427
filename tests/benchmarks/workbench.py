"""Opening a large ontology's tree and searching it, in Chromium, against doing the same with FOAF.

python -m tests.benchmarks.workbench HPO [FOAF]
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

from tests.server.running import Server
from tests.server.workbench.browser import Tab, chromium

FOAF = Path(__file__).parents[3] / "shared" / "corpus" / "foaf-0.99.rdf"
SEARCHES = {"large": "seizure", "small": "person"}


def visit(browser, server, graph):
    """The seconds from a new tab to the tree and then to the hits of a search, and the bytes of the answers."""
    tab, text, sizes = Tab(browser, server), SEARCHES[graph], []
    tab.page.on("response", lambda response: sizes.append((response.url, response.headers.get("content-length", 0))))
    start = time.perf_counter()
    page = tab.open("terms", graph=graph)
    page.wait_for_function("() => document.querySelector('[role=treeitem]')")
    with page.expect_response("**/browse/search") as answer:
        page.get_by_label("Search terms").fill(text)
    best = json.loads(answer.value.text().partition("\n")[2])["terms"][0]  # The first line has the notes.
    page.wait_for_function("name => document.querySelector('[role=treeitem]').dataset.name === name", arg=best["name"])
    seconds = time.perf_counter() - start
    assert best["label"].lower() == text and not tab.close()
    return seconds, sum(int(size) for url, size in sizes if "/workbench/" not in url)


def measure(hpo, foaf=FOAF, runs=5):
    """Both ratios should be at most 3. A first visit, to a server that has just started, also lists the labels."""
    first, later = ({graph: [] for graph in SEARCHES} for _ in range(2))
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        with Server(Path(scratch), "--timeout", "0") as server:
            for graph, path in (("large", hpo), ("small", foaf)):
                content = Path(path).read_bytes()
                server.http.put("/store", params={"graph": graph}, content=content, timeout=600).raise_for_status()
        for _ in range(runs):
            with Server(Path(scratch)) as server:
                visit(browser, server, "small")  # The worker's imports are no part of either time.
                for visits in (first, later):
                    for graph in SEARCHES:
                        visits[graph].append(visit(browser, server, graph))
    figures = {}
    for name, visits in (("first_visit", first), ("later_visit", later)):
        large, small = (statistics.median(seconds for seconds, _ in visits[graph]) for graph in SEARCHES)
        figures |= {f"{name}_ratio": large / small, f"{name}_seconds_hpo": large, f"{name}_seconds_foaf": small}
    return figures | {"bytes_sent_of_hpo": first["large"][0][1], "bytes_of_hpo": Path(hpo).stat().st_size}


if __name__ == "__main__":
    for name, value in measure(*sys.argv[1:3]).items():
        print(f"{name:28} {value:.4g}")
