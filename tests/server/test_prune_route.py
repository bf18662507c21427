"""/prune on a running server."""

from tests.fixtures import lwonto


def test_a_server_prunes_and_goes_on_answering(server, name):
    for number in range(3):
        triple = f"<urn:s> <urn:p> {number} ."
        server.http.put("/store", params={"graph": name}, content=triple, headers={"Content-Type": "text/turtle"})
    assert server.http.post("/prune", params={"graph": name, "keep": "two"}).status_code == 400
    assert lwonto("--server", server.url, "prune", name).out == f"Erased 2 revisions of {name}, and kept 1.\n"
    assert server.http.get("/store", params={"graph": name, "revision": 1}).status_code == 404
    ask = {"query": f"ASK {{ GRAPH lwg:{name} {{ ?s ?p 2 }} }}"}
    assert server.http.get("/sparql", params=ask).json()["boolean"]
    assert server.http.post("/prune", params={"graph": name, "all": "true"}).json()["warnings"] == []
    assert not server.http.get("/sparql", params=ask).json()["boolean"]
