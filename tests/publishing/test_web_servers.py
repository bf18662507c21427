"""A published site under real nginx and real Apache, and the live variant behind nginx."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

import httpx
import pytest
import rdflib

from lwonto_store import Ontology
from lwonto_store.cli.main import run
from lwonto_store.publishing.site.static_site import publish
from tests.publishing.site_samples import ODD, Page, store_zoo, zoo
from tests.server.running import Server, free_port, listening

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
MODULES = Path("/usr/lib/apache2/modules")


def program(name):
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin") or pytest.skip(f"needs {name}")


def nginx(folder, port, rules, more=""):
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{each}_temp_path {folder}/{each};" for each in kinds)
    (folder / "server.conf").write_text(f"""daemon off; master_process off; pid {folder}/pid; events {{}}
    http {{ access_log off; types {{ text/html html; }} {temporary}
        server {{ listen 127.0.0.1:{port}; root {folder}/www; include {rules}; {more} }} }}""")
    return [program("nginx"), "-e", "stderr", "-c", folder / "server.conf"]


def apache(folder, port, rules):
    names = ("mpm_event", "authz_core", "mime", "dir", "rewrite", "headers")
    lines = [f"LoadModule {name}_module {MODULES}/mod_{name}.so" for name in names]
    lines += [f"Listen 127.0.0.1:{port}", "ServerName 127.0.0.1", f"PidFile {folder}/pid", f"ErrorLog {folder}/errors"]
    lines += ["TypesConfig /dev/null", "AddType text/html .html", f"DocumentRoot {folder}/www", "StartServers 1"]
    lines += [f"<Directory {folder}/www>", "AllowOverride FileInfo", "</Directory>"]
    lines += ["User #65534", "Group #65534"] if os.geteuid() == 0 else []
    (folder / "server.conf").write_text("\n".join([*lines, ""]))
    return [program("apache2"), "-d", folder, "-f", folder / "server.conf", "-DFOREGROUND"]


@pytest.fixture
def folder():
    """Apache's workers are not root, and must be able to read it."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        yield Path(name)


@contextmanager
def serving(server, folder, rules, *more):
    port = free_port()
    with (
        listening(server(folder, port, rules, *more), port, start_new_session=True),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", follow_redirects=True, trust_env=False) as http,
    ):
        yield http


def assert_resolves(http, separator):
    """curl and rdflib get the ontology, a version and a term."""
    zoo_at = f"{str(http.base_url).rstrip('/')}/onto/zoo"
    for path, comment in (("", "Comment 2."), ("/1.0", "Comment 1."), (separator + "Cat", "Comment 2.")):
        assert rdflib.Literal(comment, "en") in set(rdflib.Graph().parse(zoo_at + path).objects())
        for type_ in ("text/html", "text/turtle", "application/rdf+xml", "application/ld+json"):
            command = [program("curl"), "-sSfL", "--noproxy", "*", "-H", f"Accept: {type_}", "-w", "\n%{content_type}"]
            body, _, given = subprocess.check_output([*command, zoo_at + path], text=True).rpartition("\n")
            is_front_page = type_ == "text/html" and not path.startswith("/C")
            assert (f"/zoo/{comment[-2]}.0" if is_front_page else comment) in body and given.startswith(type_)


@pytest.mark.parametrize("server", [nginx, apache])
@pytest.mark.parametrize(
    ("separator", "place", "split"), [("#", "onto/zoo", "400"), ("/", "", "400"), ("/", "onto/zoo", "0")]
)
def test_the_ontologys_own_iris_resolve(folder, server, separator, place, split):
    store_zoo(folder / "store", separator, tags=("1.0", "v2"))
    site = folder / "www" / place
    assert run(["--store", str(folder / "store"), "publish", "zoo", "-o", str(site), "--split-above", split]) == 0
    with serving(server, folder, site / "nginx.conf") as http:
        assert_resolves(http, separator)
        for accept, ending in (
            ("text/turtle;q=0.5, application/rdf+xml;q=0.8", ".rdf"),
            ("text/turtle;q=0, application/n-triples;q=0.1", ".nt"),
            ("text/turtle;q=0.9, text/html", ".html"),
            ("application/xhtml+xml", ".html"),
            ("application/xhtml+xml;q=0.5, application/rdf+xml", ".rdf"),
            ("*/*", ".ttl"),
        ):
            response = http.get("/onto/zoo/", headers={"Accept": accept})
            assert response.url.path.endswith(ending) and response.history[-1].status_code == 303
            assert "Accept" in response.history[-1].headers["vary"]
        if split != "0":
            assert "Tiergarten" in Page(http.get("/onto/zoo", headers=BROWSER | {"Accept-Language": "de-AT"}).text).text
        for name in ("Cat", "cat", "Bär") if separator == "/" else ():
            response = http.get(f"/onto/zoo/{name}", headers=BROWSER)
            anchor = unquote(response.history[-1].headers["location"].partition("#")[2])
            assert name in Page(response.text).entries and anchor == ("" if split == "0" else name)
        assert http.get("/onto/zoo/Unicorn", headers=BROWSER).status_code == 404


@pytest.mark.parametrize("server", [nginx, apache])
def test_with_a_base_url_the_rules_lead_to_another_server(folder, server):
    site = folder / "www/onto/zoo"
    publish(Ontology.read(zoo(1, "/")), site, base_url="https://pages.example.org/my%20$1")
    with serving(server, folder, site / "nginx.conf") as http:
        location = http.get("/onto/zoo/Cat", headers=BROWSER, follow_redirects=False).headers["location"]
    assert location == "https://pages.example.org/my%20%241/index.html#Cat"


@pytest.mark.parametrize("server", [nginx, apache])
def test_odd_iris_are_text_in_the_rules(folder, server):
    publish(Ontology.read(ODD), folder / "www/odd")
    with serving(server, folder, folder / "www/odd/nginx.conf") as http:
        for path in ("$1;(a)*%0A%22%25%7B", "x/y'$z", "index.html"):
            assert "arrow" in Page(http.get(f"/odd/{path}", headers=BROWSER).text).entries
        assert http.get("/odd/x/y'").status_code == 404


@pytest.mark.parametrize("server", [nginx, apache])
def test_iris_that_end_as_the_sites_files_do_resolve_without_a_loop(folder, server):
    text = zoo(1).replace(b"zoo/1.0>", b"zoo/1.0/ontology.ttl>").replace(b"/zoo> a", b"/zoo/ontology.ttl> a")
    publish(Ontology.read(text), folder / "www/onto/zoo")
    with serving(server, folder, folder / "www/onto/zoo/nginx.conf") as http:
        for path in ("", "/ontology.ttl", "/1.0/ontology.ttl"):
            assert "Comment 1." in http.get(f"/onto/zoo{path}").text


def test_the_live_variant_resolves_the_same_iris(folder):
    store_zoo(folder / "store", "/", tags=("v1.0", "v2.0"))
    rules = (Path(__file__).parents[2] / "deploy/pub.nginx.conf").read_text()
    for start in ('"^', "location "):
        rules = rules.replace(f"{start}/zoo/", f"{start}/onto/zoo/")
    (folder / "pub.conf").write_text(rules)
    with Server(folder) as store:
        proxy = f"location / {{ proxy_pass {store.url}; }}"
        with serving(nginx, folder, folder / "pub.conf", proxy) as http:
            assert_resolves(http, "/")
            assert "Bär" in Page(http.get("/onto/zoo/Bär", headers=BROWSER).text).entries
