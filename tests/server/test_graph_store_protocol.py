import gzip

import pytest

from tests.server.running import TURTLE

ONE, TWO = "<urn:a> <urn:p> 1 .", "<urn:a> <urn:p> 2 ."
NTRIPLES = {"Accept": "application/n-triples"}


def lines(server, **fields):
    return sorted(server.http.get("/store", params=fields, headers=NTRIPLES).text.splitlines())


def test_a_graph_is_made_replaced_added_to_and_dropped_and_its_past_stays(server, name):
    made = server.put(name, ONE, tag="v1", message="first")
    assert (made.status_code, made.json()["revision"]) == (201, 1)
    first = server.http.get(made.headers["location"], headers=NTRIPLES).text.splitlines()
    assert server.put(name, TWO).status_code == 200
    assert server.http.post("/store", params={"graph": name}, content=ONE, headers=TURTLE).status_code == 200
    assert len(lines(server, graph=f"urn:lwonto:graph:{name}")) == 2
    assert server.http.delete("/store", params={"graph": name}).status_code == 204
    assert server.http.get("/store", params={"graph": name}).status_code == 404
    assert server.http.delete("/store", params={"graph": name}).status_code == 404
    for revision in (1, "v1", made.json()["hash"][:8]):
        assert lines(server, graph=name, revision=revision) == first != []
    history = server.http.get("/history", params={"graph": name}).json()
    assert [(row["tags"], row["message"]) for row in history] == [(["v1"], "first"), ([], ""), ([], "")]


def test_the_etag_starts_with_the_hash_and_head_gives_it_without_the_triples(server):
    [row] = server.http.get("/history?graph=apo").json()
    head, whole = server.http.head("/store?graph=apo"), server.http.get("/store?graph=apo")
    assert head.headers["etag"] == whole.headers["etag"]
    assert head.headers["etag"].startswith(f'"{row["hash"]}-')
    assert (head.content, int(head.headers["content-length"])) == (b"", len(whole.content))
    assert server.http.get("/store?graph=apo", headers={"If-None-Match": head.headers["etag"]}).status_code == 304


def test_each_representation_has_its_own_etag_and_any_of_them_guards_a_write(server, name):
    def get(media_type, **headers):
        return server.http.get("/store", params={"graph": name}, headers={"Accept": media_type, **headers})

    bare = server.put(name, "@prefix a: <http://a/> . a:s a:p a:o .").headers["etag"]
    turtle, xml = (get(media_type).headers["etag"] for media_type in ("text/turtle", "application/rdf+xml"))
    assert len({turtle, xml, get("text/turtle", Prefer="lwonto-notes").headers["etag"]}) == 3
    statuses = [get("text/turtle", **{"If-None-Match": tag}).status_code for tag in (turtle, f"W/{turtle}", bare, xml)]
    assert statuses == [304, 304, 304, 200]
    assert get("text/turtle", **{"If-Match": '"other"', "If-None-Match": turtle}).status_code == 412
    assert get("image/png", **{"If-None-Match": "*"}).status_code == 406

    assert not server.put(name, "@prefix b: <http://a/> . b:s b:p b:o .", {"If-Match": bare}).json()["changed"]
    assert "b:s" in get("text/turtle", **{"If-None-Match": turtle}).text
    assert server.put(name, TWO, {"If-Match": xml}).status_code == 200
    assert server.put(name, ONE, {"If-Match": xml}).status_code == 412


@pytest.mark.parametrize("method", ["PUT", "POST", "DELETE"])
def test_a_stale_write_gets_412_and_changes_nothing(server, name, method):
    stale, fresh = (server.put(name, text).headers["etag"] for text in (ONE, TWO))

    def write(tag):
        headers = TURTLE | {"If-Match": tag}
        return server.http.request(method, "/store", params={"graph": name}, content=ONE, headers=headers)

    assert write(stale).status_code == 412
    assert server.http.head("/store", params={"graph": name}).headers["etag"].startswith(fresh[:-1])
    assert write(f"{stale}, W/{fresh}").is_success


def test_a_write_can_insist_that_the_graph_is_new_or_that_it_is_not(server, name):
    assert server.put(name, ONE, {"If-Match": "*"}).status_code == 412
    assert server.put(name, ONE, {"If-None-Match": "*"}).status_code == 201
    assert server.put(name, TWO, {"If-None-Match": "*"}).status_code == 412


def test_the_default_graph_is_written_read_and_emptied(server):
    assert server.http.put("/store?default", content=ONE, headers=TURTLE).status_code == 200
    assert server.ask("ASK { <urn:a> <urn:p> 1 }")
    assert len(lines(server, default="")) == 1
    assert server.http.delete("/store?default").status_code == 204
    assert server.http.get("/store?default", headers=NTRIPLES).content == b""


def test_an_unversioned_graph_has_no_history(server, name):
    assert server.put(name, ONE, unversioned="true").json()["revision"] is None
    assert server.http.get("/history", params={"graph": name}).json() == []


def test_a_post_with_no_name_makes_a_graph_of_the_files_of_a_form(server):
    files = [("a", ("a.ttl", "_:b <urn:p> 1 .")), ("b", ("b.nt", '_:b <urn:p> "x" .\n'))]
    response = server.http.post("/store", files=files)
    assert response.status_code == 201
    assert len({line.split()[0] for line in lines(server, graph=response.json()["graph"])}) == 2


@pytest.mark.parametrize("media_type", ["application/rdf+xml", "application/ld+json", "application/n-triples"])
def test_what_is_read_in_any_syntax_and_put_back_compressed_is_the_same_revision(server, name, media_type):
    got = server.http.get("/store?graph=agents", headers={"Accept": media_type})
    put = server.put(name, gzip.compress(got.content), {"Content-Type": media_type, "Content-Encoding": "gzip"})
    assert got.headers["etag"].startswith(put.headers["etag"][:-1])
    assert "axioms kept" in put.json()["report"]


def test_a_revision_is_tagged_and_restored(server, name):
    first = server.put(name, ONE).json()
    server.put(name, TWO)
    assert server.http.post("/tag", params={"graph": name, "revision": 1, "tag": "old"}).json()["tags"] == ["old"]
    restored = server.http.post("/restore", params={"graph": f"{name}@old"}).json()
    assert (restored["revision"], restored["hash"]) == (3, first["hash"])


@pytest.mark.parametrize(
    ("content", "headers", "fields", "status", "said"),
    [
        (f"{ONE}\n<urn:a> oops .", {}, {}, 400, "line 2"),
        (ONE, {"Content-Type": "image/png"}, {}, 415, "text/turtle"),
        ("", {"Content-Type": "application/x-www-form-urlencoded"}, {}, 400, "empty"),
        (ONE, {}, {"revision": 1}, 400, "revision"),
        (ONE, {}, {"default": ""}, 400, "one graph"),
        (ONE, {}, {"tag": "a b"}, 400, "tag"),
    ],
)
def test_a_bad_upload_stores_nothing(server, name, content, headers, fields, status, said):
    response = server.put(name, content, headers, **fields)
    assert (response.status_code, said in response.text) == (status, True), response.text
    assert name not in server.names()


def test_an_upload_takes_the_options_of_reading(server, name):
    quads = '<urn:s> <urn:p> "é" <urn:one> .\n<urn:s> <urn:p> "b" <urn:two> .\n'.encode("latin-1")
    for options, count in (({"input_graph": "urn:one"}, 1), ({"merge_graphs": "true"}, 2)):
        server.put(name, quads, format="nquads", encoding="latin-1", **options).raise_for_status()
        triples = server.http.get("/store", params={"graph": name, "format": "ntriples"}).text
        assert "é" in triples and triples.count("\n") == count
