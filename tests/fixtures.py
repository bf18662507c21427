"""Small ontologies from text, and the command run in this process."""

import io
import sys
from typing import NamedTuple

from lwonto_store import Ontology
from lwonto_store.cli.main import run

EX = "http://example.org/"
PREFIXES = f"""
@prefix : <{EX}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def from_lines(text):
    """The ontology of constraints with semicolons or line breaks between them."""
    return Ontology.from_text(text.split(";"), {"": EX})


def from_turtle(text):
    return Ontology.read((PREFIXES + text).encode())


def assert_states(ontology, text):
    """The ontology's constraints are exactly these, however each is worded."""
    assert ontology.theory.constraints == set(ontology.parse(text.split(";"))), ontology.constraints


class Run(NamedTuple):
    status: int
    out: str
    err: str


def lwonto(*words, stdin=b""):
    streams = sys.stdin, sys.stdout, sys.stderr
    out, err = io.BytesIO(), io.StringIO()
    sys.stdin, sys.stdout, sys.stderr = io.TextIOWrapper(io.BytesIO(stdin)), io.TextIOWrapper(out, "utf-8"), err
    try:
        status = run(list(map(str, words)))
        sys.stdout.flush()
        return Run(status, out.getvalue().decode(), err.getvalue())
    finally:
        sys.stdin, sys.stdout, sys.stderr = streams
