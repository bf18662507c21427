"""The published ontologies that the reasoners are compared on, each as one file with no imports."""

from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_file
from lwonto_store.ntriples.lines import relabelled

FILES = {"pizza": ["pizza.owl"], "wine": ["wine.rdf", "food.rdf"]}


def saved(corpus, name, folder):
    documents = [read_document(corpus / file) for file in FILES.get(name, [f"conference/{name}.owl"])]
    text = b"".join(relabelled(each.ntriples, b"f%dn" % at) for at, each in enumerate(documents))
    text = b"".join(line + b"\n" for line in text.split(b"\n") if line and b"owl#imports>" not in line)
    write_file(documents[0]._replace(ntriples=text), folder / f"{name}.rdf")
    return folder / f"{name}.rdf"
