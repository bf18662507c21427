"""With --ignore-missing, a term file with no term chooses no term. It is not taken for an option left out."""

import pytest


@pytest.mark.parametrize("content", ["", "# nothing yet\n", "?cls\n"])
@pytest.mark.parametrize("command", ["project", "closed", "project --drop-term lib:Book"])
def test_an_empty_term_file_gives_an_empty_result_and_a_warning(lwonto, tmp_path, command, content):
    (tmp_path / "none.txt").write_text(content)
    assert lwonto(f"{command} --term-file none.txt library.ttl").status == 2
    status, out, said = lwonto(f"{command} --term-file none.txt library.ttl --ignore-missing --format text")
    assert (status, out) == (0, "") and "none.txt names no term" in said


def test_an_empty_file_of_terms_to_drop_keeps_all(lwonto, tmp_path):
    (tmp_path / "none.txt").write_text("")
    kept = lwonto("project library.ttl --drop-term-file none.txt --ignore-missing --format text").out
    assert kept == lwonto("minimize library.ttl --format text").out != ""
