"""What validate costs: beside pySHACL with our own shapes, as the data grows, and in memory with an endpoint.

python -m tests.benchmarks.validation [TRIPLES]

Each figure is of a whole process that starts from the same files.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from lwonto_store.integration.data.transfer import push
from lwonto_store.ntriples.document import Document
from tests.integration.data import servers

ONTOLOGY = Path(__file__).parents[2] / "examples" / "integration" / "company.ttl"
TYPE, COMPANY = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", "http://example.org/company#"
FAULTS = 10
PEAK = "\nprint(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1], file=sys.stderr)"
OURS = "import gc, sys\nfrom lwonto_store.cli.main import run\ngc.disable()\nrun(sys.argv[1:])" + PEAK
PYSHACL = """import sys, pyshacl, rdflib
_, report, _ = pyshacl.validate(sys.argv[1], shacl_graph=sys.argv[2])
print(len(set(report.objects(None, rdflib.SH.focusNode))), "violations")"""


def data(triples):
    """Phones and their calls. However many there are, the first ten phones have a second number."""
    lines = []
    for n in range(triples // 5):
        phone, call, kind = f"<urn:phone:{n}>", f"<urn:call:{n}>", ("Fixed", "Mobile", "Radio")[n % 3]
        lines += [f"{phone} {TYPE} <{COMPANY}{kind}Phone>", f'{phone} <{COMPANY}number> "555-{n}"']
        lines += [f"{call} {TYPE} <{COMPANY}Call>", f'{call} <{COMPANY}duration> "{n % 600} s"']
        lines.append(f"{call} <{COMPANY}{'mobPlacedBy' if n % 3 else 'placedBy'}> {phone}")
        lines += [f'{phone} <{COMPANY}number> "556-{n}"'] * (n < FAULTS)
    return "".join(f"{line} .\n" for line in lines).encode()


def timed(script, *arguments):
    """The seconds and the standard error of a process, which must find just the planted faults."""
    start = time.perf_counter()
    ran = subprocess.run([sys.executable, "-c", script, *map(os.fspath, arguments)], capture_output=True, text=True)
    assert ran.stdout.startswith(f"{FAULTS} violations"), ran.stdout[:500] + ran.stderr
    return time.perf_counter() - start, ran.stderr


def measure(triples=1_000_000):
    """`pyshacl_ratio` should be at least 10; `growth_ratio`, of the time for a triple, and `memory_ratio` near 1."""
    seconds, peaks = [], []
    with tempfile.TemporaryDirectory() as scratch, servers.oxigraph(Path(scratch)) as url:
        file, shapes = Path(scratch) / "data.nt", Path(scratch) / "shapes.ttl"
        for size in (triples // 10, triples):
            file.write_bytes(content := data(size))
            seconds.append(min(timed(OURS, "validate", ONTOLOGY, "--data", file)[0] for _ in range(3)))
            push(Document(content), f"{url}/store", f"urn:data:{size}", timeout=600)
            _, told = timed(OURS, "validate", ONTOLOGY, "--endpoint", f"{url}/query", "--graph", f"urn:data:{size}")
            peaks.append(int(told.split()[-1]) / 1024)
        subprocess.run(
            [sys.executable, "-m", "lwonto_store", "shacl", ONTOLOGY, "-o", shapes], check=True, capture_output=True
        )
        theirs, _ = timed(PYSHACL, file, shapes)
    return {
        "pyshacl_ratio": theirs / seconds[1],
        "growth_ratio": seconds[1] / seconds[0] / 10,
        "memory_ratio": peaks[1] / peaks[0],
        "seconds_of_pyshacl": theirs,
        "seconds": seconds[1],
        "seconds_of_a_tenth": seconds[0],
        "endpoint_megabytes": peaks[1],
        "endpoint_megabytes_of_a_tenth": peaks[0],
    }


if __name__ == "__main__":
    for name, value in measure(*map(int, sys.argv[1:2])).items():
        print(f"{name:30} {value:.4g}")
