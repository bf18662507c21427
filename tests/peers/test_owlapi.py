import socket

import pytest

from tests.peers import owlapi
from tests.peers.files import DRIVER, require


def test_the_driver_reasons_extracts_and_checks_without_fetching_an_import(tmp_path):
    require(DRIVER)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        path = tmp_path / "o.ttl"
        path.write_text(f"""@prefix owl: <http://www.w3.org/2002/07/owl#> .
            @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
            <urn:x:o> a owl:Ontology; owl:imports <http://127.0.0.1:{listener.getsockname()[1]}/other> .
            <urn:x:A> a owl:Class; rdfs:subClassOf <urn:x:B> . <urn:x:B> a owl:Class; rdfs:subClassOf <urn:x:C> .""")
        asked = ["SubClassOf(<urn:x:A> <urn:x:C>)", "SubClassOf(<urn:x:C> <urn:x:A>)"]
        assert owlapi.entails(path, asked) == [True, False]
        assert owlapi.elk(path).above["urn:x:A"] == {"urn:x:B", "urn:x:C"}
        assert owlapi.module(path, ["urn:x:B"], tmp_path / "m.owl") == {"urn:x:B", "urn:x:C"}
        assert "undeclared class" in owlapi.profiles([path])[0].violations[0]
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
