import pytest
from hypothesis import given
from hypothesis import strategies as st

from lwonto_store.errors import InputError
from lwonto_store.files.tables import read_pairs, read_term_file

PAIRS = [("a:One", "http://example.org/b#one"), ("a:Two", "b:two")]


def test_a_term_file_is_read_as_robot_reads_it():
    text = "# terms\nHP:0000118 # all\n\nhttp://example.org/o#A\n  big, red wine \n'cell #1'\n\"solo artist\"\n<a:b,c>"
    terms = ["HP:0000118", "http://example.org/o#A", "big, red wine", "cell #1", "solo artist", "<a:b,c>"]
    assert read_term_file(text.encode()) == terms


@pytest.mark.parametrize(
    "content",
    [
        "a:One\r\na:Two\r\n".encode("utf-16"),
        b'\xef\xbb\xbfTerm\r"a:One" \r\r"a:Two"',
        b"a:One;;\n;;\na:Two;;\n",
        b'ID,Label\na:One,"one, or 1"\na:Two,two\n',
        b"sep=;\nMy terms\nCURIE;note\na:One;x\na:Two;y",
        b"\ta:One\n\ta:Two\t\n",
    ],
)
def test_a_term_file_from_a_spreadsheet_is_the_same(content):
    assert read_term_file(content) == ["a:One", "a:Two"]


@pytest.mark.parametrize("line", ["a:One, a:Two", "a:One a:Two", "a:One\ta:Two"])
def test_a_second_term_on_a_line_is_not_dropped(line):
    with pytest.raises(InputError, match="line 2.*one term a line"):
        read_term_file(f"a:Zero\n{line}".encode())


@pytest.mark.parametrize("separator", [",", "\t", ";", ", ", "|"])
@pytest.mark.parametrize("header", [[], [("Old IRI", "New IRI")], [("von", "nach")]])
@pytest.mark.parametrize("quote", ["", '"'])
def test_a_map_is_the_same_however_it_is_saved(separator, header, quote):
    rows = [separator.join(quote + cell + quote for cell in row) for row in [*header, *PAIRS]]
    assert read_pairs((" \r\n\r\n".join(rows)).encode("utf-16")) == PAIRS


def test_a_first_row_of_labels_is_no_header():
    assert read_pairs(b"red wine,b:Red\nwhite wine,b:White") == [("red wine", "b:Red"), ("white wine", "b:White")]


def test_a_header_may_put_the_columns_the_other_way_round():
    assert read_pairs(b"to,from\nb:x,a:x") == [("a:x", "b:x")]


def test_all_bad_rows_of_a_map_are_told():
    with pytest.raises(InputError, match="(?s)line 2.*line 3.*line 4"):
        read_pairs(b"a:a,b:a\na:b\n,b:c\na:d,skos:broadMatch,b:d")


@pytest.mark.parametrize("read", [read_term_file, read_pairs])
@given(content=st.binary() | (st.text() | st.text("a:1,;|\t\n\r\"'# <>=sep")).map(str.encode))
def test_any_content_gives_terms_or_our_own_error(read, content):
    try:
        found = read(content)
    except InputError as error:
        assert "the input" in str(error)
    else:
        assert all(each and all(each) for each in found)


def test_blanks_separate_two_identifiers():
    assert read_pairs(b"a:One  http://example.org/b#one\na:Two b:two # same") == PAIRS


def test_a_first_label_that_could_head_a_column_is_kept():
    assert read_term_file(b"entity\ncontinuant") == ["entity", "continuant"]


def test_the_column_of_ids_is_found():
    assert read_term_file(b"label,,id\none,,a:One\ntwo,,a:Two") == ["a:One", "a:Two"]


def test_a_markdown_fence_is_no_row():
    assert read_term_file(b"```text\na:One\na:Two\n```\n") == ["a:One", "a:Two"]
    assert read_pairs(b"~~~csv\na:One,b:one\n~~~") == [("a:One", "b:one")]


def test_a_map_with_only_a_header_is_an_error():
    with pytest.raises(InputError, match="pairs no terms"):
        read_pairs(b"from,to\n")


def test_the_variables_of_sparql_results_are_a_header():
    assert read_term_file(b"?cls\n<urn:a>\n<urn:b>\n") == ["<urn:a>", "<urn:b>"]
    assert read_term_file(b'?cls\t?text\n<urn:a>\t"heart"@en\n<urn:b>\t\n') == ["<urn:a>", "<urn:b>"]
    assert read_term_file(b"?cls\n") == []


def test_a_quoted_note_may_have_a_line_that_looks_like_a_comment():
    assert read_pairs(b'a:1,b:1,"see\n#7"\na:2,b:2 # a "remark\na:3,b:3,5"\n') == [(f"a:{n}", f"b:{n}") for n in "123"]


def test_a_quoted_label_may_have_the_escapes_with_which_labels_are_printed():
    text = "\n".join([r"'Crohn\'s disease #1' # note", r"'a\\b'", r"'c\d'", "'it's'"])
    assert read_term_file(text.encode()) == ["Crohn's disease #1", r"a\b", r"c\d", "it's"]
    assert read_pairs(b"from\tto\n'Crohn\\'s disease'\ta:One") == [("Crohn's disease", "a:One")]
