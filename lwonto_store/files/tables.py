"""Term files and two-column maps, as ROBOT reads them and as spreadsheets save them. Terms stay raw text.

A table may have commas, semicolons, tabs or bars, quotes, empty rows and columns, a byte-order mark or UTF-16. A first
row is a header if it has words such as `id`, `term`, `from` and `to`, or SPARQL variables such as `?cls`; or, in a map,
if it alone holds no CURIE or IRI. The fence lines of a Markdown code block are skipped.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.files.decoding import FileSource, name_of, read_text
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.sniffing import refuse_stand_ins
from lwonto_store.problems import listed

_SEPARATORS = "\t,;|"
_HEADING = re.compile(
    "(?:term|id|identifier|iri|uri|curie|concept|label|name)s?|class|classes|entity|entities"
    "|from|to|old|new|source|target|subject|object|original|replacement"
)
_IDENTIFIER = re.compile(r"<[^<>\s]*>|[^\s:<>\"']*:\S+")
_FENCE = re.compile(r"\s*+(?:`{3,}+|~{3,}+) ?[\w-]*+\s*+")
_VARIABLE = re.compile(r"\?\w+")
_COMMENT_LINE = re.compile(r'(?m)^[ \t]*"?#.*')
_RECORD = re.compile(
    r"""(?mx) ^ (?: (?<![^\s,;|]) "(?:[^"]|"")*+" (?=[ ]*(?:[\t,;|]|$))  # a quoted cell, which may span lines
                  | [^\n\#] | (?<=\S)\# )*+
                .*  # a comment"""
)
_QUOTED = r"""["]'([^"]*)'"|"((?:[^"]|"")*)"|'((?:[^'\\]|\\.)*)'|[‘“]([^’”]*)[’”]"""
_CELL = re.compile(rf"(?:{_QUOTED})(?= *(?:[\t,;|]|$))|(<[^<>\s]*>)|([^\s,;|](?:[^\t,;|]*[^\s,;|])?)")
_WHOLE_CELL = rf"\s*(?:{_QUOTED}|(\S(?:.*\S)?))\s*"
_DEFAULTS = ReadOptions()


class TableRow(NamedTuple):
    """The trimmed cells of a row that is not empty, the line on which it starts, and how many lines it takes."""

    line: int
    cells: tuple[str, ...]
    height: int = 1


def read_term_file(source: FileSource, options: ReadOptions = _DEFAULTS) -> list[str]:
    """The terms of a file, one a line: CURIEs, IRIs or labels. Of a table, the first column of ids, else the first."""
    name, text = _text_of(source, options)
    lines = [_without_comment(record) for record in _RECORD.findall(text)]
    rows = split_rows("\n".join(lines), name, _term_separator(lines))
    if not rows:
        return []
    rows = _without_heading(_from_the_column_of_ids(_without_margin(rows)), 1)
    problems = [
        f"line {row.line}: {', '.join(map(repr, filter(None, row.cells)))} is not one term in the first column"
        for row in rows
        if not row.cells[0] or _holds_more_terms(row)
    ]
    if problems:
        raise InputError(listed(name, problems, "Write one term a line."))
    return [_unquoted(row.cells[0]) for row in rows]


def read_pairs(source: FileSource, options: ReadOptions = _DEFAULTS) -> list[tuple[str, str]]:
    """The (from, to) pairs of a map: the first two columns of a table, with or without a header row.

    If a later column says `inverse`, the second name gets a `^` before it.
    """
    name, text = _text_of(source, options)
    if not text.strip():
        raise InputError(f"{name} is empty; a map has two columns, from and to")
    if not (pairs := pairs_in(text, name)):
        raise InputError(f"{name} pairs no terms; a map has a row for each pair, in two columns, from and to")
    return pairs


def pairs_in(text: str, name: str) -> list[tuple[str, str]]:
    """`read_pairs`, for text that is decoded already."""
    rows = split_rows("\n".join(map(_without_comment, _RECORD.findall(text))), name)
    if rows and all(len(row.cells) == 1 for row in rows):
        rows = list(map(_split_at_spaces, rows))
    rows = _without_margin(rows)
    body = _without_heading(rows, 2)
    above = rows[: len(rows) - len(body)]
    swapped = bool(above) and _is_backwards(above[-1])
    problems = [
        f"line {line}: expected two terms, found {', '.join(map(repr, filter(None, cells)))}"
        for line, cells, _ in body
        if len(cells) < 2 or not all(cells[:2]) or (len(cells) > 2 and _are_identifiers(cells[:3]))
    ]
    if problems:
        raise InputError(listed(name, problems, "A map has two columns, from and to, separated by a comma or a tab."))
    pairs = []
    for _, cells, _ in body:
        old, new = map(_unquoted, cells[1::-1] if swapped else cells[:2])
        is_inverse = "inverse" in map(str.lower, cells[2:])
        pairs.append((old, f"^{new.removeprefix('^')}" if is_inverse else new))
    return pairs


def named_cells(text: str, names: Collection[str]) -> Iterator[tuple[int, int, str]]:
    """The start, the end and the text of each CURIE or IRI that is a cell, and of each cell that is among `names`."""
    for line in re.finditer(r"[^\r\n]+", text):
        row = "" if _COMMENT_LINE.match(line[0]) else _without_comment(line[0])
        # A label may hold a comma.
        whole = re.fullmatch(_WHOLE_CELL, row)
        for cell in [whole] if whole and whole[whole.lastindex or 0] in names else _CELL.finditer(row):
            name, start = cell[cell.lastindex or 0], line.start() + cell.start(cell.lastindex or 0)
            if name in names:
                yield start, start + len(name), name
            elif (words := list(re.finditer(r"\S+", name))) and _are_identifiers([word[0] for word in words]):
                yield from ((start + word.start(), start + word.end(), word[0]) for word in words)


def split_rows(text: str, name: str, separator: str | None = None, problems: list[str] | None = None) -> list[TableRow]:
    """The rows of CSV or TSV text, without empty rows, empty last cells and rows that start with ``#``.

    A row that cannot be read is an error. Given a list of `problems`, it is noted there and left out.
    """
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*(?=\n)', text):
        separator, text = declared[1], text[declared.end() :]
    separator = separator or _separator(_COMMENT_LINE.sub("", text))
    # The csv module refuses the blanks that people leave after a closing quote.
    text = re.sub(rf'" +(?={re.escape(separator)}|\n|\Z)', '"', text)
    rows, lines = [], io.StringIO(text).readlines()
    for start, height, raw in _raw_rows(lines, separator):
        if isinstance(raw, Exception):
            problem = f"line {start + 1}: the row cannot be read ({raw}); check its quotes"
            if problems is None:
                raise InputError(f"{name}, {problem}")
            problems.append(problem)
            continue
        cells = [cell.strip().strip("\u200b\ufeff").strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(TableRow(start + 1, tuple(cells), height))
    return rows


def _split_at_spaces(row: TableRow) -> TableRow:
    """A row of one cell, with a cell for each word if all of them are identifiers."""
    words = tuple(row.cells[0].split())
    return row._replace(cells=words) if _are_identifiers(words) else row


def _raw_rows(lines: list[str], separator: str) -> Iterator[tuple[int, int, list[str] | Exception]]:
    """The index of each row's first line, its height, and its cells or its fault. No comment is in a quoted cell."""
    start = 0
    while start < len(lines):
        length = 1
        if not _COMMENT_LINE.match(lines[start]):
            rest = (lines[index] for index in range(start, len(lines)))
            try:
                reader = csv.reader(rest, delimiter=separator, skipinitialspace=separator != " ", strict=True)
                cells = next(reader)
                if reader.line_num > 1 and _are_rows(lines[start : start + reader.line_num], separator):
                    raise ValueError(f"a quote joins it with the rows up to line {start + reader.line_num}")
                length = reader.line_num
                yield start, length, cells
            except (csv.Error, ValueError, TypeError) as error:
                yield start, length, error
        start += length


def _are_rows(lines: list[str], separator: str) -> bool:
    """Whether lines that quotes join are rows of their own: a later one has two identifiers where the first has."""
    first, *others = (
        {index for index, cell in enumerate(line.split(separator)) if _IDENTIFIER.fullmatch(cell.strip('" \n'))}
        for line in lines
    )
    return any(len(first & columns) > 1 for columns in others)


def _text_of(source: FileSource, options: ReadOptions) -> tuple[str, str]:
    name = options.name or name_of(source)
    text = read_text(source, options).removesuffix("\x1a")
    refuse_stand_ins(text[:4096].lstrip().encode(), name)
    if _VARIABLE.match(text):
        # In SPARQL's TSV results a label is followed by its language or datatype.
        text = re.sub(r'(?m)"(@[\w-]+|\^\^<[^<>\s]*>)(?=\t|$)', '"', text)
    return name, text


def _without_comment(line: str) -> str:
    """``#`` starts a comment at the start of a line or after white space, unless a quoted label holds it.

    The fence of a list that was copied from Markdown counts as one too.
    """
    if _FENCE.fullmatch(line):
        return ""
    if "#" not in line:
        return line
    for found in re.finditer(r""""[^"]*"|(?<![^\s,;])'(?:(?:[^'\\]|\\.)*+|[^']*)'|(?<!\S)#""", line):
        if found[0] == "#":
            return line[: found.start()].rstrip()
    return line


def _bare_lines(text: str) -> list[str]:
    """The first lines, with an `x` for each quoted text and bracketed IRI, since a separator means nothing there."""
    lines = [line for line in text[: 1 << 16].split("\n") if line.strip()]
    return [re.sub(r""""[^"]*"|<[^<>\s]*>""", "x", line) for line in lines]


def _separator(text: str) -> str:
    """The separator that the most lines have, or a comma if none has any."""
    # A tab at the end of a line is a stray blank.
    lines = [line.strip(" ").rstrip("\t") for line in _bare_lines(text)]
    counts = {mark: sum(mark in line for line in lines) for mark in _SEPARATORS}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def _term_separator(lines: list[str]) -> str:
    """A label or an IRI may hold a comma, so a comma separates only where the file is plainly a table."""
    bare = _bare_lines("\n".join(lines))
    if bare and all("\t" in line.strip() for line in bare):
        return "\t"
    for mark in ",;|":
        firsts = [line.partition(mark)[0].strip() for line in bare if mark in line]
        if any(line.rstrip().endswith(mark) for line in bare) or any(
            (_IDENTIFIER.fullmatch(first) and "://" not in first) or first == "x" for first in firsts
        ):
            return mark
        if len(firsts) == len(bare) > 1 and (_is_heading(firsts[0]) or _are_identifiers(firsts)):
            return mark
    return "\t"


def _holds_more_terms(row: TableRow) -> bool:
    """Whether the row has several terms, and not one term with columns that describe it."""
    words = row.cells[0].split()
    return (
        "\n" in row.cells[0]
        or (len(words) > 1 and _are_identifiers(words))
        or (len(row.cells) > 1 and _are_identifiers(row.cells))
    )


def _without_margin(rows: list[TableRow]) -> list[TableRow]:
    """Drops the empty columns, and a first column of row numbers."""
    filled = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    if rows[1:] and all(row.cells[1:] for row in rows) and all(row.cells[0].isdigit() for row in rows[1:]):
        filled.discard(0)
    return [row._replace(cells=tuple(cell for index, cell in enumerate(row.cells) if index in filled)) for row in rows]


def _from_the_column_of_ids(rows: list[TableRow]) -> list[TableRow]:
    """An id is surer than a label, so the columns before the first one of ids are dropped."""
    for index in range(min(len(row.cells) for row in rows)):
        if _are_identifiers([row.cells[index] for row in rows[1:] or rows]):
            return [row._replace(cells=row.cells[index:]) for row in rows]
    return rows


def _without_heading(rows: list[TableRow], width: int) -> list[TableRow]:
    """Drops a header row or SPARQL's variables, and a title above it. Any other row stays: it may hold labels."""
    for index, (_, cells, _) in enumerate(rows[:3]):
        heading, below = cells[:width], rows[index + 1 :]
        if any(map(_IDENTIFIER.fullmatch, heading)):
            break
        if len(heading) < width:
            continue
        if all(map(_VARIABLE.fullmatch, heading)):
            return below
        if all(len(row.cells) == 1 for row in rows) and not _are_identifiers([row.cells[0] for row in below]):
            # Among labels, "entity" or "name" is one more label.
            return below if re.fullmatch("(?i)(term|label|id|curie|iri|uri)s?", cells[0]) else rows
        if all(map(_is_heading, heading)) or (
            width > 1
            and below
            and all(_are_identifiers(row.cells[:width]) for row in below)
            and not any(cell.startswith("'") for cell in heading)
        ):
            return below
        if len(cells) > 1 or not below or len(below[0].cells) == 1:
            break
    return rows


def _is_heading(cell: str) -> bool:
    words = re.findall(r"[^\W\d_]+", cell.lower())
    return bool(words) and not cell.startswith("'") and all(map(_HEADING.fullmatch, words))


def _is_backwards(header: TableRow) -> bool:
    first, second = (set(re.findall(r"[a-z]+", cell.lower())) for cell in header.cells[:2])
    return bool(first & {"to", "new", "target"} and second & {"from", "old", "source"})


def _are_identifiers(cells: tuple[str, ...] | list[str]) -> bool:
    return all(map(_IDENTIFIER.fullmatch, cells))


def _unquoted(term: str) -> str:
    """A label without its quotes. In straight ones it may have the escapes with which labels are printed."""
    quotes = term[0] + term[-1] if len(term) > 2 else ""
    if quotes == "''":
        return re.sub(r"\\(['\\])", r"\1", term[1:-1])
    return term[1:-1] if quotes in ("‘’", "“”") else term
