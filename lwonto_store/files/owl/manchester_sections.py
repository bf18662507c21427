"""The sections that the OWL API adds to Manchester syntax, said again in the standard's own frames."""

from __future__ import annotations

import re

_CONVERSE = {
    ("Class", "Individuals"): ("Individual", "Types"),
    ("Class", "SuperClassOf"): ("Class", "SubClassOf"),
    ("ObjectProperty", "SuperPropertyOf"): ("ObjectProperty", "SubPropertyOf"),
    ("DataProperty", "SuperPropertyOf"): ("DataProperty", "SubPropertyOf"),
}
"""For a frame and a section: the frame that each member gets, and the section there that names the first frame."""
_FRAMES = ("Class", "ObjectProperty", "DataProperty", "AnnotationProperty", "Individual", "Datatype")
_INERT = r'"(?:[^"\\]++|\\.)*+"|<[^<>\s]*+>|(?P<comment>#[^\n]*)'
_KEYWORD = rf"(?s){_INERT}|(?<!\S)(?P<keyword>[A-Z][A-Za-z]++):(?=\s)"


def in_standard_frames(text: str) -> str:
    """The same axioms, with every line where it was. A section with annotations is left for the parser to refuse."""
    if not any(f"{section}:" in text for _, section in _CONVERSE):
        return text
    keywords = [found for found in re.finditer(_KEYWORD, text) if found["keyword"]]
    ends = [*(found.start() for found in keywords[1:]), len(text)]
    parts, done, frame, name = [], 0, "", ""
    for found, end in zip(keywords, ends, strict=False):
        keyword, body = found["keyword"], text[found.end() : end]
        if keyword in _FRAMES:
            frame, name = keyword, " ".join(_without_comments(body).split())
        elif (frame, keyword) in _CONVERSE and all(map(str.strip, members := _members(_without_comments(body)))):
            own_frame, section = _CONVERSE[frame, keyword]
            parts += [text[done : found.start()], *(f"{own_frame}: {each} {section}: {name} " for each in members)]
            parts.append(f"{frame}: {name} ")
            done = end
    return "".join([*parts, text[done:]])


def _without_comments(text: str) -> str:
    return re.sub(f"(?s){_INERT}", lambda found: "" if found["comment"] else found[0], text)


def _members(body: str) -> list[str]:
    """The parts between the commas that are in no bracket."""
    members, start, depth = [], 0, 0
    for found in re.finditer(rf"(?s){_INERT}|[][(){{}},]", body):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if found[0] == "," and not depth:
            members.append(body[start : found.start()])
            start = found.end()
    return [*members, body[start:]]
