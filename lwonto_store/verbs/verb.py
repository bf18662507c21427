"""What a row of the table of verbs holds. The command line, SPARQL and HTTP are all built from these rows."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from lwonto_store.errors import InputError, counted

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.ontology import Ontology

Kind = Literal[
    "flag",
    "integer",
    "number",
    "text",
    "texts",
    "terms",
    "constraints",
    "map",
    "file",
    "data",
    "ontology",
    "history",
    "uses",
]
"""How a front end gathers a value, and what `Verb.run` then receives.

======================  ===========================================================================================
flag, integer, number   a bool, an int, a float
text, texts             a string; a list of strings
terms, constraints      a list of strings; the command line also reads them from files
map                     a list of `Alignment`: files on the command line; pairs or stored graphs over HTTP
file                    a string: a file's text on the command line, the text itself over HTTP
data                    an operand that is read as plain triples: a `Data`
ontology                an operand that may be left out: an `Ontology`
history                 the name of a stored graph: a `History`
uses                    files, folders and stored graphs that are read one by one: a list of `Given`
======================  ===========================================================================================
"""

LISTS = ("texts", "terms", "constraints")
"""The kinds whose value is a list of strings."""

REPORT = ("text", "json")
"""The formats of most questions."""


class History(NamedTuple):
    """The revisions of a stored graph."""

    name: str
    log: Sequence[Mapping[str, Any]]
    """A row for each revision, the oldest first, as `Revision.to_json` gives it."""
    read: Callable[[int], Ontology]
    """Gives the ontology of the revision with this number."""


class Parameter(NamedTuple):
    """An argument besides the operands. `name` is the keyword in Python and the key in JSON."""

    name: str
    kind: Kind
    help: str
    flag: str = ""
    """The option on the command line, where it is not the name with dashes. Without dashes, a positional argument."""
    required: bool = False
    choices: Collection[str] = ()
    """The values that are allowed. A dictionary also gives the label of each in a menu."""
    local: bool = False
    """True if it reaches the network or lifts a limit. The server then refuses it, or checks the host of its URL."""
    default: str | float | None = None
    """What the verb's function assumes without it. Help and forms show this; it is not passed."""
    label: str = ""
    """Its label in a form, where that is not the name in words."""
    example: str = ""
    """What a form shows in its empty field."""
    common: bool = False
    """True if a form shows it at once, and not under "More options"."""
    instead_of: str = ""
    """The parameter that it can replace. A call needs one of the two."""
    or_the_store: bool = False
    """For uses: True if the store's other graphs stand in when there are none, and no endpoint."""
    individuals: bool = False
    """True if its terms may be individuals."""

    @property
    def option(self) -> str:
        """How the command line names it: `--as-stated`, or `CLASS` for a positional argument."""
        return self.flag or f"--{self.name.replace('_', '-')}"

    @property
    def is_positional(self) -> bool:
        """Whether the command line takes it without a flag."""
        return not self.option.startswith("-")

    @property
    def description(self) -> str:
        """The help, with the default."""
        if self.default is None:
            return self.help
        return f"{self.help}; {self.default if isinstance(self.default, str) else f'{self.default:,}'} by default"


class Signature(NamedTuple):
    """A verb as the SPARQL function `lw:name`. A call gives the operands, and then the parameters in `takes`."""

    name: str
    takes: tuple[str, ...] = ()
    gives: Literal["graph", "boolean", "text"] = "graph"
    fixed: Mapping[str, Any] = {}
    """Arguments that the function always passes."""
    by_hand: bool = False
    """True if `lwonto_functions` has code of its own for it. `takes` then lists every argument of one form of call,
    with "operands" for the operands, or "result" for the result of another function of the verb."""


class Option(NamedTuple):
    """Parameters that several verbs share, with what they do. `Verb.taking` adds them to a verb."""

    parameters: tuple[Parameter, ...]
    around: Callable[..., Any]
    """Called in place of `Verb.run`, with that function first. It takes out its own keywords and passes on the rest."""
    sparql: tuple[Signature, ...] = ()
    """The functions that take these parameters."""


class Verb(NamedTuple):
    """An operation, which gives an ontology, or a question, which gives an `Answer`."""

    name: str
    summary: str
    run: Callable[..., Ontology | Answer]
    """Called with the operands as positional arguments and the parameters that were given as keywords."""
    operands: tuple[str, ...] = ("ontology",)
    """Their names. On the command line, one that starts with dashes is an option."""
    variadic: bool = False
    """True if more operands may follow the named ones."""
    parameters: tuple[Parameter, ...] = ()
    formats: tuple[str, ...] = ()
    """The formats of a question's answer, the default first. An operation has none."""
    sparql: tuple[Signature, ...] = ()
    reports_in: tuple[str, ...] = ()
    """The formats in which the answer includes the reading report. The command then does not print it a second time."""
    companions: tuple[str, ...] = ()
    """Other verbs on the same input. The command has an option `--VERB FILE` for each, which writes its answer too."""
    label: str = ""
    """Its label in a form, where that is not the name in words."""
    adds: bool = False
    """True if the result may state what no first operand entails. The workbench then asks the result itself "why?"."""
    self_contained: bool = False
    """True if the result depends on the whole source and on nothing else. Each front end then follows the imports of
    the operands unasked, and passes over $LWONTO_REASONER."""
    with_map: Verb | None = None
    """What the same name does on two ontologies and an alignment. A call that gives a map runs that row instead."""

    @property
    def forms(self) -> tuple[Verb, ...]:
        """This row, and its `with_map` if it has one."""
        return (self,) if self.with_map is None else (self, self.with_map)

    def form(self, has_map: bool) -> Verb:
        """The row that a call runs."""
        return self.forms[-1] if has_map else self

    @property
    def is_question(self) -> bool:
        """Whether it gives an `Answer`."""
        return bool(self.formats)

    def repeats(self, kind: Kind) -> bool:
        """Whether a SPARQL call gives a value of this kind as several arguments. A question is asked of one text."""
        return kind in (*LISTS, "map") and not (kind == "constraints" and self.is_question)

    def needs_stored_map(self, signature: Signature) -> bool:
        """Whether each call of this function has an alignment as a graph after the operands."""
        return "map" not in signature.takes and any(each.name == "map" and each.required for each in self.parameters)

    def taking(self, option: Option) -> Verb:
        """This verb with the option added. The option that is added last runs first."""
        return self._replace(
            run=partial(option.around, self.run),
            parameters=(*self.parameters, *option.parameters),
            sparql=(*self.sparql, *option.sparql),
        )

    def __call__(self, operands: Sequence[Ontology], arguments: Mapping[str, Any]) -> Ontology | Answer:
        """Check the number of operands and the names of the arguments, then run. None stands for no argument."""
        if self.with_map is not None and arguments.get("map"):
            return self.with_map(operands, arguments)
        least = len(self.operands)
        if len(operands) < least or (len(operands) > least and not self.variadic):
            wanted = f"{'at least ' if self.variadic else ''}{counted(least, 'operand')}"
            other_form = f", or {len(self.with_map.operands)} and a map" if self.with_map else ""
            raise InputError(f"{self.name} takes {wanted}{other_form}, but got {len(operands)}")
        given = {name: value for name, value in arguments.items() if value is not None}
        known = {parameter.name: parameter for parameter in self.parameters}
        if unknown := sorted(given.keys() - known.keys()):
            raise InputError(f"{self.name} does not take {', '.join(unknown)}; it takes {', '.join(known) or 'none'}")
        for name, parameter in known.items():
            if parameter.required and name not in given:
                raise InputError(f"{self.name} needs {name}: {parameter.help}")
            if parameter.choices and name in given and given[name] not in parameter.choices:
                raise InputError(f"{name} must be one of {', '.join(parameter.choices)}, not {given[name]!r}")
        return self.run(*operands, **given)


def method(name: str) -> Callable[..., Any]:
    """Runs the method of this name on the first argument."""
    return lambda subject, *others, **arguments: getattr(subject, name)(*others, **arguments)
