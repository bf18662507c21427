"""The layer that is a URL: another lwonto server does the task, and stores nothing.

The request always names one of that server's own layers, so it is never passed on and cannot come back.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Sequence
from typing import Any, NoReturn, TypeVar

import pyoxigraph as ox

from lwonto_store.errors import InconsistentError, RemoteError
from lwonto_store.files import web
from lwonto_store.logic.constraints import Constraint, concepts_of
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.expressions import is_about_anonymous
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.taxonomy import Taxonomy

T = TypeVar("T")


class Remote(Layer):
    """`http://host:7878` asks that server's layer dl, and `http://host:7878#individuals` another."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        url, _, layer = problem.layer.partition("#")
        self._url, self._layer = url.rstrip("/").removesuffix("/sparql"), layer or "dl"

    def _request(self, path: str, body: dict[str, Any] | None = None) -> web.Response:
        url = self._url + path

        def refuse_redirect(address: str) -> None:
            # Only the URL that was given has been checked against the allowed hosts.
            if address != url:
                raise RemoteError(f"unknown: {url} redirects to {address}; give that server's own URL as the reasoner")

        try:
            return web.request(
                url,
                method="GET" if body is None else "POST",
                headers={"Accept": "application/json", "Content-Type": "application/json"},
                body=None if body is None else json.dumps(body).encode(),
                timeout=self._problem.deadline.left(url),
                check_url=refuse_redirect,
            )
        except RemoteError as error:
            self._problem.deadline.left(url)
            raise RemoteError(f"unknown: {str(error).removeprefix('unknown: ')}") from None

    def _stored_there(self) -> str | None:
        """The name under which that server holds the same triples."""
        from lwonto_store.ntriples import canonical, chunks, lines

        ontology = self._problem.ontology
        if ontology.operation is None and ontology.origin:
            hash = ontology.origin[0].hash
        else:
            hash = chunks.Content.of(canonical.canonicalize(lines.split(ontology.document().ntriples))[0]).hash
        response = self._request("/graphs")
        try:
            return next((f"{row['graph']}@{hash}" for row in json.loads(response.body) if row["hash"] == hash), None)
        except (ValueError, KeyError, TypeError, RecursionError):
            return None

    def _call(self, verb: str, read: Callable[[Any], T], **arguments: Any) -> T:
        url, layer = self._url, self._layer
        if (data := self._problem.facts().data) is not None:
            arguments["data"] = data.document().to_json()
        stored = self._stored_there()
        for operand in [stored, None] if stored else [None]:
            # A little less than is left, so that the server's own report of a time-out still arrives.
            body = {"reasoner": layer, "timeout": self._problem.deadline.left(url) * 0.9, "format": "json", **arguments}
            response = self._request(
                f"/operations/{verb}", body | {"operands": [operand or self._problem.ontology.document().to_json()]}
            )
            if response.status != 404:
                break
        text = response.body.decode(errors="replace")
        try:
            answer = json.loads(text) if response.status == 200 else None
            if answer is None:
                self._refused(response.status, text)
            if answer.get("consistent") is False:
                raise InconsistentError(self._problem.layer, list(map(str, answer["reason"])))
            return read(answer)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise RemoteError(f"unknown: {url} did not answer as a lwonto server does; check the URL") from None

    def _refused(self, status: int, text: str) -> NoReturn:
        message = json.loads(text).get("error", text) if text.startswith("{") else text.strip()
        if message.startswith("the ontology is inconsistent"):
            raise InconsistentError(self._problem.layer, [each.strip() for each in message.split("\n")[1:]])
        if message.startswith("unknown:") and "gave no answer within" in message:
            raise self._problem.deadline.passed(self._url)
        raise RemoteError(f"unknown: {self._url} answered {status}: {' '.join(message.split())[:400]}")

    def _standing(self, answer: Any) -> Standing:
        engine = ", ".join(str(answer[key]) for key in ("layer", "engine") if answer[key])
        return judge(self._problem, Covers.ALL, own_gaps=map(str, answer["gaps"]), engine=engine)

    def consistent(self) -> Standing:
        return self._call("consistent", self._standing)

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        if not goals:
            return [], self.consistent()
        holds, standing = self._call(
            "implies",
            lambda answer: (answer["implies"] is True, self._standing(answer)),
            constraints=list(map(goal_text, goals)),
        )
        if holds or len(goals) == 1:
            return [] if holds else list(goals), standing
        # The server says only whether all of them follow.
        middle = len(goals) // 2
        return [*self.unproven(goals[:middle])[0], *self.unproven(goals[middle:])[0]], standing

    def judges(self, goal: Goal) -> bool:
        if isinstance(goal, Constraint):
            return True
        is_askable = not isinstance(goal, ax.Rule | ax.HasKey | ax.DatatypeDefinition)
        return self._layer == "dl" and is_askable and not is_about_anonymous(goal)

    def classify(self) -> Taxonomy:
        def read(answer: Any) -> Taxonomy:
            uppers = {_iri(row["class"]): row["parents"] + row["equivalents"] for row in answer["classes"]}
            return Taxonomy(
                uppers, list(map(_iri, answer["empty"])), self._standing(answer), self._problem.ontology.names
            )

        return self._call("classify", read)

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        return self._call(
            "check",
            lambda answer: ({_iri(row["term"]): row["kind"] for row in answer["empty"]}, self._standing(answer)),
        )

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        def read(answer: Any) -> tuple[list[Constraint], Standing]:
            told = answer["warnings"][-1].partition(": layer ")[2]
            engine, _, verdict = told.partition(", ")
            stated = self._problem.ontology.from_text(answer["constraints"], answer["prefixes"]).theory.constraints
            gaps = [] if verdict == "complete" else [verdict.removeprefix("incomplete: ") or "the server did not say"]
            chosen = set(classes)
            standing = judge(self._problem, Covers.ALL, own_gaps=gaps, engine=engine)
            return [each for each in stated if chosen.issuperset(concepts_of(each))], standing

        return (
            self._call("project", read, terms=[f"<{iri}>" for iri in classes]) if classes else ([], self.consistent())
        )

    def _members(self, verb: str, **argument: str) -> tuple[Collection[str], Standing]:
        return self._call(verb, lambda answer: (list(map(_iri, answer[verb])), self._standing(answer)), **argument)

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        return self._members("types", individual=f"<{individual}>")

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        return self._members("instances", **{"class": f"<{of}>"})


def _iri(text: str) -> str:
    return ox.NamedNode(text).value
