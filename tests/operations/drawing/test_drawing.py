"""The constraint graph as networkx, RDF and drawings."""

import shutil
import subprocess
from xml.etree import ElementTree

import networkx
import pyoxigraph as ox
import pytest

from tests.fixtures import EX, from_lines

ONTOLOGY = from_lines(
    """:A SubClassOf :p min 2; :p SubPropertyOf :q; :q Domain :B; :E SubClassOf :A; :E SubClassOf :C
    DisjointClasses: :B, :C, :D; :Far SubClassOf <http://example.org/x?a=1&b='2'>"""
)


def test_a_path_in_networkx_is_an_entailment():
    graph = ONTOLOGY.to_networkx()
    for lower in ONTOLOGY.classes:
        for upper in ONTOLOGY.classes if not graph.nodes[lower]["empty"] else ():
            assert networkx.has_path(graph, lower, upper) == ONTOLOGY.implies(f"<{lower}> SubClassOf <{upper}>")
    assert graph.nodes[EX + "E"]["rank"] == 0 and graph.graph["disjoint"] == [[EX + "B", EX + "C", EX + "D"]]


def test_the_rdf_holds_arcs_groups_and_ranks():
    store = ox.Store()
    store.extend(ONTOLOGY.constraint_graph_document().quads())
    pattern = """:A lw:statedArc [ lw:property :p ; lw:atLeast 2 ; lw:inverse false ] ; lw:arc+ :B . :E lw:rank 0 .
        [] a lw:Disjointness ; lw:member :B, :C, :D FILTER NOT EXISTS { :A lw:rank ?rank }"""
    assert store.query(f"ASK {{ {pattern} }}", prefixes={"lw": "urn:lwonto:", "": EX})


def test_a_drawing_around_a_term_leaves_the_rest_out():
    labels = {node["label"] for node in ONTOLOGY.graph(":A").to_json()["nodes"]}
    assert {":A", ":B", ":E", ":p min 2"} <= labels and ":Far" not in labels
    assert ":E" not in {node["label"] for node in ONTOLOGY.graph(":A", depth=0).to_json()["nodes"]}


@pytest.mark.parametrize(("others", "drawn", "warnings"), [(8, 9, 0), (9, 1, 1)])
def test_a_drawing_says_when_it_leaves_out_disjoint_concepts(others, drawn, warnings):
    drawing = from_lines("; ".join(f":A DisjointWith :B{n}" for n in range(others))).graph([":A"])
    assert len(drawing.to_json()["nodes"]) == drawn
    assert sum(f"{others} disjoint concepts are not drawn" in each for each in drawing.warnings) == warnings


def test_each_drawing_marks_empty_terms_and_keeps_names_as_text():
    drawing = ONTOLOGY.graph()
    assert all("empty, rank 0" in drawing.render(format) for format in ("dot", "mermaid", "svg"))
    assert "<http://example.org/x?a=1&b='2'>" in ElementTree.fromstring(drawing.to_svg()).itertext()
    assert "<http" not in drawing.to_mermaid()


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_the_dot():
    drawn = subprocess.run(["dot", "-Tsvg"], input=ONTOLOGY.graph().to_dot().encode(), capture_output=True, check=True)
    assert "<http://example.org/x?a=1&b='2'>" in ElementTree.fromstring(drawn.stdout).itertext() and not drawn.stderr
