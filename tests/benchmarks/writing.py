"""`export` as OBO, OBO Graphs JSON and functional syntax: HPO beside the OWL API, and an ontology at two sizes."""

from functools import partial

from lwonto_store.files import formats
from lwonto_store.namespaces import OBO, OBO_IN_OWL
from tests.benchmarks import shapes
from tests.benchmarks.el_layer import anatomy
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import owlapi
from tests.peers.files import HPO

SYNTAXES = tuple(map(formats.by_name, ("obo", "functional", "obographs")))
SIZES = (100_000, 10_000)


def annotated_anatomy(count, release):
    """Each class also has a synonym, and a definition with its source."""
    yield f"@prefix oio: <{OBO_IN_OWL}> . @prefix obo: <{OBO}> ."
    yield from (
        f"{name} a owl:AnnotationProperty ." for name in ("obo:IAO_0000115", "oio:hasExactSynonym", "oio:hasDbXref")
    )
    yield from anatomy(count, release)
    for n in range(count):
        yield f':C{n} oio:hasExactSynonym "part {n}" ; obo:IAO_0000115 "The part of number {n}." .'
        yield f"[] a owl:Axiom ; owl:annotatedSource :C{n} ; owl:annotatedProperty obo:IAO_0000115 ;"
        yield f'    owl:annotatedTarget "The part of number {n}." ; oio:hasDbXref "PMID:{n}" .'


def _export(source, syntax, folder):
    return partial(run, LWONTO, "export", source, "-o", folder / f"ours{syntax.extension}")


def against_the_owl_api(syntax, folder, rounds):
    """Our cost and the OWL API's, from HPO as RDF/XML."""
    theirs = partial(run, *owlapi.command("convert", HPO, folder / f"theirs{syntax.extension}"))
    return interleaved([_export(HPO, syntax, folder), theirs], rounds)


def growth(syntax, folder, rounds):
    """The cost at each of the sizes, from Turtle."""
    return interleaved(
        [_export(shapes.write(folder, annotated_anatomy, size), syntax, folder) for size in SIZES], rounds
    )
