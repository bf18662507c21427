import pytest

from lwonto_store.files.xml_text import occurs


@pytest.mark.parametrize("rare", [b"<", b"E", b"Y"])
@pytest.mark.parametrize("decoys", [0, 1, 15, 16, 17, 200])
@pytest.mark.parametrize("middle", [b"<!ENTITY", b"<!ENTIT Y"])
def test_a_search_by_a_rare_byte_finds_what_a_plain_one_does(rare, decoys, middle):
    data = rare * decoys + middle + rare * decoys
    for start in range(len(data) + 2):
        assert occurs(b"<!ENTITY", data, rare, start) == (b"<!ENTITY" in data[start:])
