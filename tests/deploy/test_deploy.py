"""The files of deploy/: their syntax, and the commands in them, run without a container engine or systemd."""

import configparser
import fnmatch
import json
import os
import re
import shlex
import shutil
import ssl
import subprocess
import sys
import sysconfig
from pathlib import Path

import httpx
import pytest
import yaml

from lwonto_store import OntologyStore
from tests.server.running import MAIN_ANSWER, MAIN_JOB, Server, environment, free_port, listening

ROOT = Path(__file__).parents[2]
DEPLOY = ROOT / "deploy"
PROGRAMS = sysconfig.get_path("scripts")
BEARER = {"Authorization": "Bearer t"}


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {' and '.join(programs)}")


def instructions():
    """The arguments of each of the Dockerfile's instructions, in order."""
    found = {}
    for line in (DEPLOY / "Dockerfile").read_text().replace("\\\n", " ").splitlines():
        if line and not line.startswith("#"):
            keyword, _, rest = line.partition(" ")
            found.setdefault(keyword, []).append(rest.strip())
    return found


def start_as_the_container_does(folder, programs, command=None, token=None):
    told, port = instructions(), str(free_port())
    words = json.loads(told["ENTRYPOINT"][0]) + (command or json.loads(told["CMD"][0]))
    variables = dict(pair.split("=") for pair in told["ENV"][0].replace("$PATH", os.defpath).split())
    moved = {"PATH": variables["PATH"].replace("/opt/lwonto/bin", str(programs))}
    moved["LWONTO_STORE"] = variables["LWONTO_STORE"].replace(told["VOLUME"][0], str(folder / "store"))
    server = Server(folder, command=[word.replace(told["EXPOSE"][0], port) for word in words], env=moved, token=token)
    check = [word.replace(told["EXPOSE"][0], port) for word in json.loads(told["HEALTHCHECK"][0].partition("CMD")[2])]
    return server, lambda: subprocess.run(check, env=moved, capture_output=True).returncode == 0


def test_the_container_is_not_root_and_owns_its_volume():
    told = instructions()
    assert told.keys() <= {
        "FROM",
        "COPY",
        "ARG",
        "RUN",
        "ENV",
        "USER",
        "VOLUME",
        "EXPOSE",
        "HEALTHCHECK",
        "ENTRYPOINT",
        "CMD",
    }
    assert int(told["USER"][-1]) > 0
    assert re.search(
        rf"useradd --uid {told['USER'][-1]} .* (\w+) && install -d -o \1 .*{told['VOLUME'][0]}", told["RUN"][-1]
    )


def test_the_containers_command_is_read_only_with_no_token_and_its_health_check_tells_up_from_down(tmp_path):
    server, is_healthy = start_as_the_container_does(tmp_path, PROGRAMS)
    with server:
        assert is_healthy()
        assert server.update("CLEAR ALL").status_code == 403
    assert (is_healthy(), server.process.returncode, (server.store / "FORMAT").exists()) == (False, 0, True)


@pytest.mark.skipif(not os.environ.get("CI"), reason="installing needs the package index; set CI=true")
def test_the_containers_install_command_gives_a_working_server_from_the_files_that_it_is_sent(tmp_path):
    patterns = (DEPLOY / "Dockerfile.dockerignore").read_text().splitlines()
    (source := tmp_path / "src").mkdir()
    for path in ROOT.iterdir():
        if any(fnmatch.fnmatch(path.name, each[1:]) for each in patterns if each.startswith("!")):
            (shutil.copytree if path.is_dir() else shutil.copy)(path, source / path.name)
    install = instructions()["RUN"][0].replace("/opt/lwonto", f"{tmp_path}/env").replace("/src", str(source))
    subprocess.run(install, shell=True, check=True, env=os.environ | {"PATH": f"{PROGRAMS}:{os.defpath}"})
    shutil.rmtree(source)
    server, is_healthy = start_as_the_container_does(tmp_path, tmp_path / "env/bin", token="t")
    with server:
        assert [set(row) for row in server.load_examples(BEARER).rows(MAIN_JOB)] == [MAIN_ANSWER]
        assert is_healthy() and server.http.get("/docs").is_success and server.http.get("/").is_success


def test_the_compose_files_name_what_exists_and_their_command_takes_writes_with_the_token(tmp_path):
    plain, tls = (yaml.safe_load((DEPLOY / name).read_text()) for name in ("compose.yaml", "compose.tls.yaml"))
    service, proxy = plain["services"]["lwonto"], tls["services"]["proxy"]
    assert (DEPLOY / service["build"]["context"] / service["build"]["dockerfile"]).is_file()
    assert service["volumes"] == [f"{name}:{instructions()['VOLUME'][0]}" for name in plain["volumes"]]
    assert all(port.startswith("127.0.0.1:") for port in service["ports"])
    configuration, certificates = (volume.rsplit(":", 2) for volume in proxy["volumes"])
    assert f"ssl_certificate {certificates[1]}/" in (DEPLOY / configuration[0]).read_text()
    command = [re.sub(r"\$\{\w+:-(.*)\}", r"\1", word) for word in service["command"]]
    server, is_healthy = start_as_the_container_does(tmp_path, PROGRAMS, command, token="t")
    with server:
        assert is_healthy()
        assert [server.update("CLEAR ALL", headers).status_code for headers in ({}, BEARER)] == [401, 204]


def unit_text():
    return (DEPLOY / "lwonto.service").read_text().replace("/opt/lwonto/bin", PROGRAMS)


@needs("systemd-analyze")
def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    (unit := tmp_path / "lwonto.service").write_text(unit_text())
    done = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (done.returncode, [line for line in done.stderr.splitlines() if "lwonto" in line]) == (0, [])


@needs("nginx", "openssl")
def test_the_units_command_serves_through_nginx_with_tls(tmp_path):
    unit = configparser.ConfigParser(interpolation=None)
    unit.read_string(unit_text())
    start = unit["Service"]["ExecStart"].replace(f"/var/lib/{unit['Service']['StateDirectory']}", f"{tmp_path}/store")
    start = start.replace("7878", "0").replace("$LWONTO_OPTIONS", re.search("LWONTO_OPTIONS=(.*)", unit_text())[1])
    name, plain, secure = "onto.example.org", free_port(), free_port()
    certificate = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout privkey.pem -out fullchain.pem"
    )
    subprocess.run(
        [*certificate.split(), "-subj", f"/CN={name}", "-addext", f"subjectAltName=DNS:{name}"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    with Server(tmp_path, command=shlex.split(start), token="t") as server:
        site = (
            (DEPLOY / "nginx.conf")
            .read_text()
            .replace("/etc/lwonto/tls", str(tmp_path))
            .replace(":7878", f":{server.port}")
        )
        site = site.replace("listen 80", f"listen 127.0.0.1:{plain}").replace(
            "listen 443", f"listen 127.0.0.1:{secure}"
        )
        folders = "".join(
            f"{kind}_temp_path {tmp_path}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        whole = f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}"
        whole += f"http {{ access_log off; {folders}\n{site} }}"
        (tmp_path / "nginx.conf").write_text(whole)
        trust = ssl.create_default_context(cafile=tmp_path / "fullchain.pem")
        with (
            listening(["nginx", "-e", "stderr", "-c", tmp_path / "nginx.conf"], secure),
            httpx.Client(
                base_url=f"https://127.0.0.1:{secure}", verify=trust, trust_env=False, headers={"Host": name}
            ) as client,
        ):

            def send(method, path, **options):
                return client.request(method, path, extensions={"sni_hostname": name}, **options)

            agents = (ROOT / "examples/agents.ttl").read_bytes()
            assert send("PUT", "/store?graph=g", content=agents).status_code == 401
            assert send("PUT", "/store?graph=g", content=agents, headers=BEARER).status_code == 201
            got = send("GET", "/store?graph=g")
            assert got.headers["content-encoding"] == "gzip"
            conditional = BEARER | {"If-Match": got.headers["etag"], "Origin": f"https://{name}"}
            assert send("DELETE", "/store?graph=g", headers=conditional).status_code == 204
            assert f"<https://{name}/sparql>" in send("GET", "/sparql").text
            assert send("GET", "/sparql", params={"query": "ASK {}" + " " * 60_000}).json()["boolean"]
            assert client.get(f"http://127.0.0.1:{plain}/graphs").headers["location"] == f"https://{name}/graphs"


def test_the_rdflib_endpoint_app_answers_with_our_functions_and_neither_writes_nor_fetches(tmp_path, examples):
    pytest.importorskip("rdflib_endpoint", reason="needs the extra [endpoint]")
    with OntologyStore(tmp_path / "store") as store:
        for name in ("agents", "music"):
            store.load(examples / f"{name}.ttl", name)
    port = free_port()
    command = [
        sys.executable,
        "-B",
        "-m",
        "uvicorn",
        "--app-dir",
        DEPLOY,
        "rdflib_endpoint_app:app",
        "--port",
        str(port),
    ]
    with (
        listening(command, port, env=environment(LWONTO_STORE=str(tmp_path / "store"))),
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}", trust_env=False, headers={"Accept": "application/json"}
        ) as client,
    ):
        [row] = client.get("/", params={"query": MAIN_JOB}).json()["results"]["bindings"]
        assert {cell["value"] for cell in row.values()} == MAIN_ANSWER
        assert client.post("/", data={"update": "DROP ALL"}).status_code == 403
        service = f"SELECT * {{ SERVICE <http://127.0.0.1:{port}/> {{ ?s ?p ?o }} }}"
        assert "refused" in client.get("/", params={"query": service}).text
