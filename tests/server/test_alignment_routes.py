"""A review of an alignment through the routes' JSON alone: match, choose, check, repair and save."""

import json

from tests.server.running import EXAMPLES


def test_a_client_reviews_a_match_and_saves_the_cells_that_it_accepts(server, name):
    pair = [f"{name}-museum", f"{name}-dealer"]
    for graph in pair:
        server.put(graph, EXAMPLES / "alignment" / f"{graph.removeprefix(f'{name}-')}.ttl")
    found = server.call("match", operands=pair).json()
    (clash,) = found["dropped"]
    assert "deal:Study is empty" in clash["reason"] and clash["with"][0]["first"].endswith("#Artwork")

    def map_of(mappings):
        return {"text": json.dumps(found | {"mappings": mappings})}

    accepted = [row for row in found["mappings"] if row["confidence"] > 0.65]
    assert server.call("check", operands=pair, map=map_of(accepted)).json()["conservative"]

    put_back = {"subject_id": clash["first"], "predicate_id": "skos:exactMatch", "object_id": clash["second"]}
    with_clash = map_of([*accepted, put_back | {"confidence": 0.1}])
    checked = server.call("check", operands=pair, map=with_clash).json()
    assert not checked["coherent"] and checked["empty"][0]["cells"][0]["first"] == clash["first"]
    assert server.call("repair", operands=pair, map=with_clash).json()["mappings"] == accepted

    assert server.call("alignment", map=map_of(accepted), into=name).status_code == 201
    saved = server.call("repair", operands=pair, map=name).json()["mappings"]
    assert saved == [{slot: value for slot, value in row.items() if slot != "comment"} for row in accepted]
