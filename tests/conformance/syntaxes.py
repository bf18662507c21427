"""The OWL API saves ontologies in each of its syntaxes, and we read in each file what it reads there."""

from lwonto_store import Ontology
from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW, RDFS
from tests.conformance.judge import Refused
from tests.conformance.published import load
from tests.conformance.tally import Tally

_IN_RDF = {"annotationDomain": "domain", "annotationRange": "range", "subAnnotationPropertyOf": "subPropertyOf"}


def _as_rdf_says_it(ontology):
    """The OWL API shows its reading in RDF, where an annotation axiom of a punned property looks like a logical one."""
    before = after = ontology.document().ntriples
    for ours, standard in _IN_RDF.items():
        after = after.replace(f"<{LW}{ours}>".encode(), f"<{RDFS}{standard}>".encode())
    return ontology if after == before else Ontology.read(after)


def saved_by_the_owl_api(judge, folder, paths, read=Ontology.read):
    tally = Tally("Files saved by the OWL API")
    saved, understood = folder / "saved.owl", folder / "understood.owl"
    for path in paths:
        for syntax in ("rdfxml", "owlxml", "functional", "manchester"):
            load(judge, folder, path)
            judge.save(saved, syntax)
            try:
                # Its Manchester writer leaves some axioms out, so the source is not what to compare with.
                judge.load(saved, syntax)
                judge.save(understood, "turtle" if syntax == "rdfxml" else "rdfxml")
                if _as_rdf_says_it(read(saved)).equivalent(Ontology.read(understood)):
                    tally.counts["the same constraints"] += 1
                else:
                    tally.disagreements.append(f"{path.name} in {syntax}: other constraints than the OWL API reads")
            except Refused:
                tally.counts["not judged: the OWL API cannot read its own file"] += 1
            except InputError as error:
                tally.disagreements.append(f"{path.name} in {syntax}: {error}")
    return tally
