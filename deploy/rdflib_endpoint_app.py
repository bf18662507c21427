"""An app of your own on rdflib-endpoint, which answers queries with the lw: functions.

    pip install 'lwonto-store[endpoint]'
    LWONTO_STORE=lwonto-data uvicorn --app-dir deploy rdflib_endpoint_app:app

It has no time-out and runs one query at a time. For the public, use `lwonto serve`.
"""

import os

import rdflib
from rdflib_endpoint import SparqlEndpoint

from lwonto_store.rdflib_store import LwontoStore

EXAMPLE = """SELECT ?a ?b WHERE {
  BIND(lw:project(lw:union(lwg:agents, lwg:music), mo:Label, mo:SoloMusicArtist) AS ?fragment)
  GRAPH ?fragment { ?a owl:disjointWith ?b }
}"""

# With no host allowed, no query reaches the network or a file.
store = LwontoStore(os.environ.get("LWONTO_STORE", "lwonto-data"), allow_hosts=())
app = SparqlEndpoint(
    graph=rdflib.Dataset(store=store),
    title="Ontologies",
    description="SPARQL with an ontology algebra",
    example_query=EXAMPLE,
    enable_update=False,
    cors_enabled=False,
)
