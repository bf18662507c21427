"""Each route keeps its statuses, headers and JSON. The server is a real one, on a free port of loopback."""

import json
import re
from pathlib import Path

import pytest

from lwonto_store import Data, Ontology, Reasoner, Validation, pull, push
from tests.released.recording import FREE_KEYS

TOKEN = "for-the-tests"
PRESENT_HEADERS = ("ETag", "Location", "Link", "Memento-Datetime", "Content-Location")
VALUED_HEADERS = ("Lwonto-Answer", "Lwonto-Complete")
MAIN_JOB = """SELECT ?a ?b { BIND(lw:project(lw:union(lwg:agents, lwg:music), mo:Label, mo:SoloMusicArtist) AS ?f)
  GRAPH ?f { ?a owl:disjointWith ?b } }"""


@pytest.fixture
def http(serve):
    with serve(LWONTO_TOKEN=TOKEN) as client:
        client.headers["Authorization"] = f"Bearer {TOKEN}"
        yield client


def test_the_server_keeps_its_routes(http, recorded, lwonto, monkeypatch):
    def check(request, note="", free=(), **options):
        """Sends a request, and compares the status, the names of the headers and the JSON."""
        response = http.request(*request.split(), **options)
        answer = {"status": response.status_code, "type": response.headers.get("Content-Type", "").split(";")[0]}
        answer |= {name: "..." for name in PRESENT_HEADERS if name in response.headers}
        answer |= {name: response.headers[name] for name in VALUED_HEADERS if name in response.headers}
        if answer["type"].endswith("json") and response.content:
            answer["json"] = response.json()
        recorded.check(f"{request} {note}".strip(), answer, (*FREE_KEYS, *free))
        return response

    # One server answers all of these, since to start it costs more than they do.
    graph_store(check, recorded)
    sparql(check, recorded)
    operations(check, recorded)
    workbench(check)
    descriptions(http, recorded)
    clients(str(http.base_url).rstrip("/"), lwonto, recorded, monkeypatch)
    operations_since_0_2(check)
    answers(check)
    releases(check, recorded)


def graph_store(check, recorded):
    def file(name):
        return {"content": Path(name).read_bytes()}

    for path in ("agents", "music", "broken", "reasoning/zoo", "integration/library", "integration/carrier"):
        check(f"PUT /store?graph={Path(path).name}", **file(f"{path}.ttl"))
    check("PUT /store?graph=phones&tag=v1&message=First&format=turtle", **file("phones-v1.ttl"))
    etag = check("HEAD /store?graph=phones").headers["ETag"]
    check("GET /store?graph=phones", "unchanged", headers={"If-None-Match": etag})
    check("PUT /store?graph=phones", "if it is new", headers={"If-None-Match": "*"}, **file("phones-v2.ttl"))
    check("PUT /store?graph=phones", "with no token", headers={"Authorization": ""}, **file("phones-v2.ttl"))
    check("PUT /store?graph=phones", "if it matches", headers={"If-Match": etag}, **file("phones-v2.ttl"))
    check("PUT /store?graph=phones", "too late", headers={"If-Match": etag}, **file("phones-v1.ttl"))
    recorded.check_triples("phones@v1", check("GET /store?graph=phones&revision=v1").text)
    check("POST /store?graph=notes&base=http://example.org/&lenient", content="<a> <b> <c> .")
    check("PUT /store?graph=animals&unversioned", **file("reasoning/animals.ttl"))
    check("PUT /store?default", content="<urn:a> <urn:b> <urn:c> .")
    check("POST /tag?graph=phones&revision=2&tag=v2")
    check("POST /tag?graph=phones&revision=2&tag=v2&move")
    check("DELETE /store?graph=notes")
    check("GET /store?graph=notes", headers={"Accept": "application/json"})
    check("POST /restore?graph=notes&revision=1&tag=back&message=Back")
    check("GET /history?graph=phones")
    check("GET /graphs")
    check("GET /prefixes")
    check("GET /imports?iri=http://example.org/agents")
    check("GET /health")


def sparql(check, recorded):
    check("GET /sparql")
    check("GET /sparql", "a query", params={"query": MAIN_JOB})
    check("POST /sparql", "a form", data={"query": "ASK { ?s ?p ?o }"})
    check("POST /sparql", "bad text", data={"query": "ASK {"})
    check("POST /sparql", "SERVICE is off", data={"query": "ASK { SERVICE <http://lwonto.invalid/> { ?s ?p ?o } }"})
    query = {"Content-Type": "application/sparql-query"}
    for name in ("csv", "tsv"):
        recorded.check(name, check(f"POST /sparql?format={name}", content=MAIN_JOB, headers=query).text.split())
    check("POST /sparql?format=xml", content=MAIN_JOB, headers=query)
    update = {"Content-Type": "application/sparql-update"}
    copy = "INSERT { GRAPH lwg:copy { ?s ?p ?o } } WHERE { ?s ?p ?o }"
    check("POST /sparql?using-graph-uri=urn:lwonto:graph:notes&message=Copied", content=copy, headers=update)
    dataset = {"default-graph-uri": "urn:lwonto:graph:copy", "prefix": "x: http://example.org/"}
    check("GET /sparql", "a dataset", params={"query": "SELECT ?o { x:a x:b ?o }", **dataset})
    named = {"query": "SELECT ?g { GRAPH ?g {} }", "named-graph-uri": "urn:lwonto:graph:copy"}
    check("GET /sparql", "named graphs", params=named)


def operations(check, recorded):
    def inline(path):
        return {"document": Path(path).read_text(), "format": "turtle"}

    phones, mapping = ["phones@v1", "phones@v2"], Path("integration/carrier.map").read_text()
    calls = {
        "project": ([{"operation": "union", "operands": ["agents", "music"]}], {"terms": ["Label", "SoloMusicArtist"]}),
        "union": (phones, {}),
        "difference": (phones, {"strict": True}),
        "select": (["phones"], {"constraint": "x:A SubClassOf ph:Call", "prefixes": {"x": "urn:x:"}}),
        "rename": (["phones"], {"map": [["ph:Call", "ph:Talk"]]}),
        "implies": (["music"], {"constraint": "foaf:Organization SubClassOf mo:Label"}),
        "equivalent": (phones, {}),
        "repair": (["broken"], {}),
        "mapping-check": (["carrier", inline("integration/application.ttl")], {"mapping": mapping}),
        "validate": (["library"], {"data": inline("integration/holdings.ttl")}),
        "types": (["zoo"], {"data": "animals", "individual": "keeper1", "reasoner": "individuals", "timeout": 30}),
        "instances": (["zoo"], {"data": "animals", "class": "Keeper"}),
        "closure": (["phones"], {"limit": 5}),
        "absent": (["phones"], {}),
    }
    for verb, (operands, more) in calls.items():
        body = {"operands": operands, **more}
        check(f"POST /operations/{verb}", free=["prefixes"], json=body, headers={"Accept": "application/json"})
    text = check("POST /operations/intersect", json={"operands": phones}, headers={"Accept": "text/plain"}).text
    recorded.check("intersect as text", text)
    stored = {"operands": ["agents"], "into": "minimal", "tag": "v1", "message": "Less"}
    check("POST /operations/minimize", "into", free=["hash"], json=stored)
    lossy = check("POST /operations/minimize", json={"operands": ["zoo"]})
    assert "Lwonto-Report" in lossy.headers
    warned = check("POST /operations/union", "warns", json={"operands": phones}, headers={"Prefer": "lwonto-notes"})
    recorded.check("notes", json.loads(warned.text.splitlines()[0]))
    assert "Lwonto-Warning" in check("POST /operations/union", "as Turtle", json={"operands": phones}).headers


def workbench(check):
    pages = {
        "summary": {},
        "tree": {"parent": "ph:Phone"},
        "search": {"text": "fixed"},
        "names": {"terms": ["ph:Call"]},
        "term": {"term": "ph:MobileCall"},
        "constraints": {"offset": 1, "limit": 1},
        "report": {},
    }
    for page, more in pages.items():
        check(f"POST /browse/{page}", json={"operands": ["phones"], **more})
    check("POST /browse/drawing", free=["svg"], json={"operands": ["phones"], "term": "ph:Call"})
    changes = [{"action": "create", "term": "ph:mine", "value": "individual"}]
    edited = {"graph": "phones", "changes": changes}
    check("POST /edits/sheet", free=["sets", "texts", "flags"], json=edited | {"term": "ph:Call"})
    check("POST /edits/individuals", json=edited)
    check("POST /operations/equivalent", "edited", json={"operands": ["phones", edited]})
    check("POST /edits/save", json=edited | {"message": "Mine"})
    check("GET /")
    check("GET /docs")


def descriptions(http, recorded):
    paths = http.get("/openapi.json").json()["paths"]
    recorded.check_names("routes", [f"{method.upper()} {path}" for path in paths for method in paths[path]])
    table = http.get("/operations").json()
    verbs = recorded.check_names("verbs", [row["name"] for row in table])
    for row in table:
        if row["name"] in verbs:
            recorded.check_names(f"parameters of {row['name']}", [each["name"] for each in row["parameters"]])
            recorded.check_names(f"formats of {row['name']}", row["formats"])
    project = http.get("/operations/project").json()
    recorded.check_names("the keys of a verb", project)
    recorded.check_names(
        "the keys of a parameter", next(row for row in project["parameters"] if row["name"] == "terms")
    )


def clients(url, lwonto, recorded, monkeypatch):
    assert lwonto(f"--server {url} load apo.ttl --as apo", LWONTO_TOKEN=TOKEN).status == 0
    assert lwonto("equivalent lwg:apo apo.ttl", LWONTO_SERVER=url).status == 0
    for protocol, path in (("graph-store", "store"), ("sparql", "sparql")):
        remote = f"{url}/{path} --graph urn:example:{path} --protocol {protocol} --timeout 60 --format json"
        for line in (f"push agents.ttl {remote}", f"--store mine pull {remote} --as {path}"):
            status, out, err = lwonto(line, LWONTO_REMOTE_TOKEN=TOKEN)
            assert status == 0, err
            recorded.check(line.replace(url, "URL"), json.loads(out.replace(url, "URL")))

    monkeypatch.setenv("LWONTO_REMOTE_TOKEN", TOKEN)
    music = Ontology.read("music.ttl")
    push(music, f"{url}/store", "urn:example:music")
    assert Ontology.from_document(pull(f"{url}/sparql", "urn:example:music")).equivalent(music)
    zoo = Ontology.read("reasoning/zoo.ttl")
    animals = Data.endpoint(f"{url}/sparql", "urn:lwonto:graph:animals")
    assert list(Reasoner(zoo, "individuals", data=animals).instances("Keeper")) == ["http://example.org/zoo#keeper1"]
    assert [violation.kind for violation in Validation(zoo, animals).violations] == ["missing"]
    assert Reasoner(zoo, f"{url}#individuals").subsumed("Leaf", "Plant")


def operations_since_0_2(check):
    for name in ("ancestor", "ours", "relabelled"):
        check(f"PUT /store?graph={name}", content=Path(f"branches/{name}.ttl").read_bytes())
    branches, twins = ["ours", "relabelled"], {"document": Path("twins.ttl").read_text()}
    table = {"text": "from,to\n:Bat,:Flier\n", "lenient": True}
    calls = {
        "module": (["ours"], {"terms": ["Bat"], "method": "bot", "ontology_iri": "urn:x:o", "version_iri": "urn:x:1"}),
        "merge preferring": (branches, {"ancestor": "ancestor", "prefer": "ours", "keep_header": True}),
        "merge in conflict": (branches, {"ancestor": "ancestor"}),
        "conflicts": (branches, {"ancestor": "ancestor", "reasoner": "el"}),
        "rename as stated": (["ours"], {"map": table, "as_stated": True}),
        "infer": (["ours"], {"reasoner": "el", "constraints_only": True}),
        "infer stopped": ([twins], {"fail_on": "equivalence"}),
        "check incomplete": (["zoo"], {"require_complete": True}),
        "probe": ([], {"data": {"document": Path("staff.ttl").read_text()}, "min_support": 2}),
    }
    for case, (operands, more) in calls.items():
        verb, _, note = case.partition(" ")
        options = {"json": {"operands": operands, **more}, "headers": {"Accept": "application/json"}}
        check(f"POST /operations/{verb}", note, free=["prefixes", "message", "operation"], **options)
    check("POST /operations/void", json={"operands": [], "data": "animals"})
    check("POST /browse/individuals", json={"operands": ["animals"], "languages": ["pt-BR", "en"]})


def answers(check):
    for path in ("answering/university", "answering/campus", "sources/catalogue", "sources/shop-data"):
        check(f"PUT /store?graph={Path(path).name}", content=Path(f"{path}.ttl").read_bytes())
    under = {"ontology": "university", "reasoner": "el", "default-graph-uri": "urn:lwonto:graph:campus"}
    students, lectures = (f"SELECT ?x {{ ?x a uni:{name} }} ORDER BY ?x" for name in ("Student", "Lecture"))
    check("GET /sparql", "under an ontology", params=under | {"query": students})
    check("GET /sparql", "incomplete", params=under | {"query": lectures})
    check("GET /sparql", "refused as incomplete", params=under | {"query": lectures, "require_complete": "true"})
    shop = f"[sources.shop]\ndata = 'shop-data'\nmapping = '''\n{Path('sources/shop.map').read_text()}'''"
    over = {"ontology": "catalogue", "query": "SELECT ?x { ?x a lib:Bargain }", "partial": "true", "provenance": "true"}
    check("POST /sparql", "over sources", data=over | {"sources": shop})


def releases(check, recorded):
    check("GET /changelog?graph=phones", headers={"Accept": "text/markdown"})
    options = "since=v2&term_namespaces=ph:&names=labels&reasoner=el"
    check(f"GET /changelog?graph=phones&{options}", headers={"Accept": "application/json"})
    release = check("GET /pub/phones@v1")
    recorded.check_triples("phones@v1", release.text)
    recorded.check_names("headers of a release", set(release.headers) & {"vary", "cache-control"})
    check("GET /pub/phones@v1", "unchanged", headers={"If-None-Match": release.headers["ETag"]})
    latest = check("GET /pub/phones", "a page", headers={"Accept": "text/html"})
    links = re.findall(r'rel="(.*?)"', release.headers["Link"] + latest.headers["Link"])
    recorded.check_names("links", " ".join(links).split())
    check("GET /pub/phones", "back then", headers={"Accept-Datetime": "Sat, 01 Jan 2000 00:00:00 GMT"})
    check("GET /pub/phones?timemap")
    check("GET /pub/phones/Call?format=html&lang=en")
    recorded.check_triples("a published term", check("GET /pub/phones@v2/MobileCall?format=turtle").text)
    check("POST /prune?graph=phones&keep=1")
    check("POST /prune?graph=ancestor&all")
