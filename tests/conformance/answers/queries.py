"""Seeded queries that each have one right answer, whatever the order in which an engine finds its rows."""

import re
from typing import NamedTuple

from tests.conformance.answers.vocabulary import (
    CLASSES,
    DATA_PROPERTIES,
    INDIVIDUALS,
    LITERALS,
    PROPERTIES,
    UNDECLARED_DATA_PROPERTY,
    UNDECLARED_PROPERTY,
)

NODE_VARIABLES, LITERAL_VARIABLES = ("?x", "?y", "?z"), ("?n", "?m")


class Edge(NamedTuple):
    """A property and its value. The value is a term, or a blank node, which is the tuple of its own edges."""

    name: str
    value: str | tuple
    is_inverse: bool = False

    def __str__(self):
        value = self.value if isinstance(self.value, str) else f"[ {' ; '.join(map(str, self.value))} ]"
        return f"{'^' if self.is_inverse else ''}{self.name} {value}"


class Tree(NamedTuple):
    """A pattern whose blank nodes hang from `root`. Its leaves hold at most one variable, `leaf`."""

    root: str
    edge: Edge
    leaf: str | None

    def __str__(self):
        if self.edge.is_inverse and not self.edge.value:
            return f"[] {self.edge.name} {self.root} ."
        return f"{self.root} {self.edge} ."


class Query(NamedTuple):
    """`template` has `@0`, `@1` and so on for the trees. `limit` is a LIMIT without ORDER BY, so any rows will do."""

    template: str
    trees: tuple[Tree, ...]
    is_monotone: bool
    is_ordered: bool
    limit: int | None

    def written(self, patterns):
        """The query without its `limit`, and with these patterns for its trees."""
        return re.sub(r"@(\d+)", lambda found: patterns[int(found[1])], self.template)

    @property
    def text(self):
        return self.written(list(map(str, self.trees))) + (f" LIMIT {self.limit}" if self.limit else "")


class Queries:
    """Draws queries for a kind of case.

    Where values may be unnamed, blank nodes stand only in trees, which HermiT can be asked about. Where names may be
    equal, no query depends on which name is shown, or could match `owl:sameAs` itself.
    """

    def __init__(self, random, kind):
        self._random, self._pick, self._kind = random, random.choice, kind

    def query(self):
        self._trees, self._labels, self._is_monotone = [], 0, True
        pick, body = self._pick, self._group(self._pick([0, 1, 1, 1, 2]))
        variables = self._variables(body) or ["?x"]
        some = " ".join(self._random.sample(variables, self._random.randint(1, min(2, len(variables)))))
        forms = ["all"] * 5 + ["some", "some", "distinct", "distinct", "limit", "ask", "ask", "construct"]
        form = pick([*forms, *["aggregate"] * 4, "ask" if self._kind == "equality" else "ordered"])
        match form:
            case "all" | "limit":
                text = f"SELECT * {{ {body} }}"
            case "some" | "distinct":
                text = f"SELECT {'DISTINCT ' if form == 'distinct' else ''}{some} {{ {body} }}"
            case "ask":
                text = f"ASK {{ {body} }}"
            case "construct":
                subject = pick([variables[0], variables[0], "[]"])
                text = f"CONSTRUCT {{ {subject} :made {pick(variables)} . {pick(variables)} a :Made }} {{ {body} }}"
            case "aggregate":
                text = self._aggregate(body, "?total")
            case "ordered":
                text = self._ordered(body)
        limit = self._random.randint(1, 4) if form == "limit" else None
        return Query(text, tuple(self._trees), self._is_monotone, form == "ordered", limit)

    def _variables(self, text):
        whole = re.sub(r"@(\d+)", lambda found: str(self._trees[int(found[1])]), text)
        return list(dict.fromkeys(re.findall(r"\?\w+", whole)))

    def _aggregate(self, body, name):
        self._is_monotone, pick = False, self._pick
        calls = ["COUNT(*)", "COUNT(*)", f"COUNT({pick(self._variables(body) or ['?x'])})", "COUNT(DISTINCT ?x)"]
        if self._random.random() < 0.45:
            body += f" ?x {pick([*DATA_PROPERTIES, UNDECLARED_DATA_PROPERTY])} ?n ."
            # The greatest of 1 and 1.0 may be either, so it is made a decimal.
            calls = ["SUM(?n)", "SUM(?n)", "AVG(?n)", "MAX(?n) * 1.0", "MIN(?n) * 1.0", "COUNT(DISTINCT ?n)"]
            body += " FILTER(isNumeric(?n))" if (call := pick(calls)).startswith("M") else ""
        else:
            call = pick(calls)
        if self._random.random() < 0.4:
            return f"SELECT ({call} AS {name}) {{ {body} }}"
        having = pick(["", "", "", " HAVING (COUNT(*) > 1)"])
        return f"SELECT ?x ({call} AS {name}) {{ {body} }} GROUP BY ?x{having}"

    def _ordered(self, body):
        self._is_monotone, pick = False, self._pick
        order = f"ORDER BY {pick(['?x', 'DESC(?x)'])}{pick(['', ' LIMIT 2', ' LIMIT 3 OFFSET 1'])}"
        return f"SELECT {pick(['', 'DISTINCT '])}?x {{ {body} FILTER(isIRI(?x)) }} {order}"

    def _group(self, depth):
        pick, block = self._pick, self._block()
        if not depth:
            return block + pick(["", "", "", f" FILTER({self._condition(block)})"])
        inner = self._group(depth - 1)
        forms = ["OPTIONAL", "OPTIONAL", "MINUS", "FILTER NOT EXISTS", "FILTER EXISTS", "UNION", "UNION", "SELECT"]
        match pick([*forms, "SELECT", "VALUES", "BIND"]):
            case "UNION":
                return f"{{ {block} }} UNION {{ {inner} }}" + pick(["", f" {self._block()}"])
            case "SELECT":
                self._labels += 1
                forms = [
                    lambda: f"SELECT {pick(['', 'DISTINCT '])}?x {{ {inner} }}",
                    lambda: self._aggregate(inner, f"?count{self._labels}"),
                ]
                if self._kind != "equality":
                    forms.append(lambda: self._ordered(inner))
                return f"{block} {{ {pick(forms)()} }}"
            case "VALUES":
                one, other, third = self._random.sample(INDIVIDUALS, 3)
                table = pick([f"?x {{ {one} {other} {third} }}", f"(?x ?y) {{ ({one} UNDEF) ({other} {third}) }}"])
                return pick([f"VALUES {table} {inner}", f"{inner} VALUES {table}"])
            case "BIND":
                self._labels += 1
                value = pick(["?x", "?n + 1", "isBlank(?x)", "COALESCE(?y, :a)", f"IF({self._condition(inner)}, 1, 0)"])
                return f"{inner} BIND({value} AS ?bound{self._labels})"
            case keyword:
                self._is_monotone &= keyword == "FILTER EXISTS"
                after = ["", "", "", f" {self._block()}", " FILTER(!BOUND(?y))" if keyword == "OPTIONAL" else ""]
                return f"{block} {keyword} {{ {inner} }}{pick(after)}"

    def _condition(self, pattern):
        pick, variables = self._pick, self._variables(pattern)
        forms = ["isIRI(?x)", "!isBlank(?x)", f"?x = {pick(INDIVIDUALS)}", f"?x IN ({pick(INDIVIDUALS)}, :a)"]
        forms += [f"?x != {pick(INDIVIDUALS)}"]
        if "?y" in variables:
            forms += ["?x != ?y", "?x = ?y", "isLiteral(?y) || isBlank(?y)"]
        if "?n" in variables:
            forms += ["?n > 1", "?n = 1", "?n != 1", "?n <= 2 && ?n > 0.5", '?n = "k"', 'STR(?n) = "k"', "!(?n > 1)"]
            forms += ['LANG(?n) = "en"', "isNumeric(?n)", "DATATYPE(?n) = xsd:integer", "sameTerm(?n, 1)"]
        condition = pick(forms)
        # Two names that are not yet known to be equal pass such a test.
        self._is_monotone &= self._kind != "equality"
        return condition

    def _block(self):
        return " ".join(self._pattern(is_first=not at) for at in range(self._pick([1, 1, 1, 1, 1, 2, 2, 3])))

    def _node(self):
        return self._pick([*NODE_VARIABLES, "?y", "?y", "?y", "?z", self._pick(INDIVIDUALS)])

    def _pattern(self, is_first):
        pick = self._pick
        subject = pick(["?x"] * 15 + [pick(INDIVIDUALS)]) if is_first else self._node()
        forms = ["type"] * 6 + ["link"] * 5 + ["literal"] * 3 + ["path"] * 3 + ["tree"] * 3 + ["class"]
        forms += {"rules": ["blank", "blank", "property"], "unnamed": ["tree"] * 4 + ["property"]}.get(self._kind, [])
        match pick(forms):
            case "type":
                return f"{subject} a {pick(CLASSES)} ."
            case "class":
                return f"{subject} a ?c ."
            case "link":
                value = ":nobody" if self._random.random() < 0.03 else self._node()
                return f"{subject} {pick([*PROPERTIES * 2, UNDECLARED_PROPERTY])} {value} ."
            case "literal":
                value = pick([*LITERAL_VARIABLES, "?n", "?n", "?n", pick(list(LITERALS))])
                return f"{subject} {pick([*DATA_PROPERTIES, UNDECLARED_DATA_PROPERTY])} {value} ."
            case "property":
                return f"{subject} ?p {self._node()} ."
            case "path":
                return f"{subject} {self._path()} {self._node()} ."
            case "blank":
                return self._blank_nodes(subject)
        return self._tree(subject)

    def _path(self):
        one, other = (self._pick([*PROPERTIES * 3, UNDECLARED_PROPERTY]) for _ in range(2))
        forms = [f"^{one}", f"{one}/{other}", f"{one}/^{other}", f"{one}|{other}", f"{one}+", f"{one}+", f"{one}*"]
        forms += [f"{one}?", f"({one}|^{other})+", f"({one}/{other})+", f"{one}/{other}*", f"{one}/a"]
        return self._pick(forms if self._kind == "equality" else [*forms, f"!({one}|a)"])

    def _blank_nodes(self, subject):
        """Blank nodes that are no tree under one term."""
        self._labels += 1
        pick, label = self._pick, f"_:b{self._labels}"
        one, other = pick(PROPERTIES), pick(PROPERTIES)
        return pick(
            [
                f"{subject} {one} {label} . {label} {other} {subject} .",
                f"{label} {one} {subject} . {label} {other} {self._node()} . {label} {other} {self._node()} .",
                f"{subject} {one} {label} . {label} {other} {label} .",
                f"[] a {pick(CLASSES)} .",
                f"[ {one} {subject} ] a ?c .",
                f"{subject} ?p [] .",
                f"{subject} {self._path()} [] .",
            ]
        )

    def _tree(self, root):
        pick, leaves = self._pick, []

        def edge(depth):
            name, is_inverse = pick([*PROPERTIES * 3, UNDECLARED_PROPERTY]), self._random.random() < 0.25
            data_property = pick([*DATA_PROPERTIES, UNDECLARED_DATA_PROPERTY])
            forms = ["blank"] * 6 + ["some literal"] if depth == 2 else ["type", "type", "individual", "some literal"]
            if depth < 2 and not leaves:
                forms += ["variable", "literal"]
            match pick([*forms, "blank", "blank"] if depth else forms):
                case "blank":
                    return Edge(name, tuple(edge(depth - 1) for _ in range(pick([0, 0, 1, 1, 1, 2]))), is_inverse)
                case "type":
                    return Edge("a", pick(CLASSES))
                case "individual":
                    return Edge(name, pick(INDIVIDUALS), is_inverse)
                case "variable":
                    leaves.append("?z" if root == "?y" else "?y")
                    return Edge(name, leaves[0], is_inverse)
                case "literal":
                    leaves.append("?n")
                    return Edge(data_property, "?n")
            return Edge(data_property, ())

        self._trees.append(Tree(root, edge(2), leaves[0] if leaves else None))
        return f"@{len(self._trees) - 1}"
