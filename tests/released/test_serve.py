"""Each flag of `serve` keeps its effect."""

from lwonto_store import OntologyStore

TRIPLE = "<urn:a> <urn:b> <urn:c> ."
ORIGIN = "https://app.example.org"


def status(http, query, **options):
    return http.post("/sparql", data={"query": query}, **options).status_code


def counting(digits):
    """A pattern with 10 to the power of `digits` solutions."""
    return " ".join(f"VALUES ?d{place} {{ 0 1 2 3 4 5 6 7 8 9 }}" for place in range(digits))


def test_the_limits(serve):
    sizes = "--max-bytes 2K --max-query-bytes 1K --max-result-bytes 4K"
    with serve(f"{sizes} --max-nesting 5 --max-derived-graphs 1 --threads 2 --host 127.0.0.2") as http:
        assert http.base_url.host == "127.0.0.2"
        assert http.put("/store?graph=a", content=TRIPLE + " " * 1500).status_code == 201
        assert http.put("/store?graph=a", content=TRIPLE + " " * 3000).status_code == 413
        one, other = "BIND(lw:minimize(lwg:a) AS ?g)", "BIND(lw:closure(lwg:a) AS ?h)"
        assert status(http, f"SELECT ?d0 {{ {one} {counting(1)} }}") == 200
        assert status(http, f"ASK {{ {one} {other} }}") == 413
        assert status(http, "ASK {} #" + "x" * 1500) == 413
        assert status(http, f"SELECT * {{ {counting(3)} }}") == 413
        assert status(http, "ASK { { { { { { { } } } } } } }") == 413


def test_the_time_out(serve):
    with serve("--timeout 0.5") as http:
        assert http.get("/health").json()["timeout"] == 0.5
        total = " + ".join(f"?d{place}" for place in range(12))
        assert status(http, f"ASK {{ {counting(12)} FILTER({total} < 0) }}") == 408


def test_the_limit_of_memory(serve):
    with serve("--max-memory 200M") as http:
        joined = f"SELECT (STRLEN(GROUP_CONCAT('{'x' * 40_000}')) AS ?length)"
        assert [status(http, f"{joined} {{ {counting(digits)} }}") for digits in (1, 4)] == [200, 413]


def test_the_guards_of_a_demo(serve, folder):
    with serve(f"--demo --read-only --cors {ORIGIN}") as http:
        assert http.get("/graphs").json()
        assert http.put("/store?graph=a", content=TRIPLE).status_code == 403
        assert http.get("/graphs", headers={"Origin": ORIGIN}).headers["Access-Control-Allow-Origin"] == ORIGIN
        assert "Access-Control-Allow-Origin" not in http.get("/graphs", headers={"Origin": "https://x.example"}).headers
    assert not (folder / "lwonto-data").exists()


def test_a_server_answers_to_its_name_and_reaches_only_an_allowed_host(serve):
    with OntologyStore("other") as store:
        store.load(TRIPLE.encode(), "lw:default")
    with serve("--cors --server-name onto.example.org", LWONTO_STORE="other") as other:
        assert status(other, "ASK {}", headers={"Host": "onto.example.org", "Origin": ORIGIN}) == 200
        assert status(other, "ASK {}", headers={"Host": "other.example.org"}) == 403
        assert other.put("/store?graph=a", content=TRIPLE).status_code == 403
        query = f"ASK {{ SERVICE <{other.base_url.join('/sparql')}> {{ {TRIPLE} }} }}"
        assert status(other, query) == 403
        with serve(f"--allow-host 127.0.0.1:{other.base_url.port}") as http:
            assert http.post("/sparql", data={"query": query}).json()["boolean"] is True
