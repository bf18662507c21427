"""A published page leads from an obsolete term to its successor."""

import pytest

from tests.fixtures import lwonto
from tests.publishing.site_samples import Page

OBO = "http://purl.obolibrary.org/obo/"


@pytest.mark.parametrize("value", [f"<{OBO}Y_2>", '"Y:2"'])
def test_a_successor_is_a_link_whether_it_is_an_iri_or_a_literal(tmp_path, value):
    source = tmp_path / "x.ttl"
    source.write_text(f"<{OBO}X_1> a <http://www.w3.org/2002/07/owl#Class> ; <{OBO}IAO_0100001> {value} .")
    lwonto("publish", str(source), "-o", str(tmp_path / "site"))
    assert f"{OBO}Y_2" in Page((tmp_path / "site/index.html").read_text()).links
