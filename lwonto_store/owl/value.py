"""The base of the model of OWL: immutable values that compare by their structure, know their IRIs and can be renamed.

A value is a tuple of the name of its form and its fields, so it is hashed and compared at the speed of a tuple.
Frozen dataclasses would do the same job, but fifty of them add a third to the start-up time of a command.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, dataclass_transform

from lwonto_store.logic.constraints import Role

Renaming = Callable[[str], str]

FORMS: dict[str, type[Value]] = {}
"""Every form of value, by its name."""

_REQUIRED = object()

# To a type checker a value is no tuple, so that nothing outside this module comes to depend on it.
if TYPE_CHECKING:
    _Tuple = object
else:
    _Tuple = tuple


class _Field(NamedTuple):
    default: Any = _REQUIRED
    arrange: Callable[[Iterable[Any]], tuple[Any, ...]] | None = None
    kw_only: bool = False


def order(part: Any) -> tuple[Any, ...]:
    """The key of the fixed order of values and their parts. IRIs come before anything compound."""
    if isinstance(part, tuple):
        return (1, *map(order, part))
    return (-1,) if part is None else (0, part)


def _sorted(members: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(sorted(members, key=order))


def as_set(*, default: Any = _REQUIRED, kw_only: bool = False) -> Any:
    """Declares a field whose order and repeats do not count. It holds a sorted tuple."""
    return _Field(default, lambda members: _sorted(set(members)), kw_only)


def as_bag() -> Any:
    """Declares a field whose order does not count, but whose repeats do: a class disjoint from itself is empty."""
    return _Field(arrange=_sorted)


@dataclass_transform(frozen_default=True, field_specifiers=(as_set, as_bag))
class Value(_Tuple):
    """A subclass declares its fields as a dataclass does. A field that is a plain string holds an IRI."""

    __slots__ = ()
    _layout: ClassVar[dict[str, _Field]] = {}
    _required: ClassVar[int | None] = None
    """How many arguments make the usual call, which needs no checks. None if a required field must be sorted."""
    _defaults: ClassVar[tuple[Any, ...]] = ()

    def __init_subclass__(cls) -> None:
        fields = dict(cls._layout)
        for name in cls.__annotations__:
            given = vars(cls).get(name, _REQUIRED)
            fields[name] = given if isinstance(given, _Field) else _Field(given)
        cls._layout = dict(sorted(fields.items(), key=lambda item: item[1].kw_only))
        for place, name in enumerate(cls._layout, 1):
            setattr(cls, name, property(itemgetter(place)))
        setattr(cls, "__match_args__", tuple(cls._layout))  # noqa: B010 (mypy forbids the assignment)
        required = [field for field in fields.values() if field.default is _REQUIRED]
        cls._required = None if any(field.arrange for field in required) else len(required)
        cls._defaults = tuple(field.default for field in cls._layout.values())[len(required) :]
        FORMS[cls.__name__] = cls

    if not TYPE_CHECKING:

        def __new__(cls, *given, **named):
            if not named and len(given) == cls._required:
                return tuple.__new__(cls, (cls.__name__, *given, *cls._defaults))
            parts = [cls.__name__, *given]
            for place, (name, (default, arrange, _)) in enumerate(cls._layout.items(), 1):
                if place == len(parts):
                    parts.append(named.pop(name, default))
                if parts[place] is _REQUIRED:
                    raise TypeError(f"{cls.__name__} needs its {name}")
                if arrange and parts[place] != ():
                    parts[place] = arrange(parts[place])
            if named or len(parts) > len(cls._layout) + 1:
                raise TypeError(f"{cls.__name__} has only the fields {', '.join(cls._layout)}")
            return tuple.__new__(cls, parts)

        def __getnewargs__(self):
            return self[1:]

        def __setattr__(self, name, value):
            raise AttributeError(f"a {self[0]} cannot be changed")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(repr(part) for part in self.fields() if part not in ((), None))})"

    def fields(self) -> tuple[Any, ...]:
        """The values of its fields, in the order in which its constructor takes them."""
        parts: Any = self
        return tuple(parts[1:])

    def replace(self, **changes: Any) -> Self:
        """A copy with other values in some fields."""
        return type(self)(**dict(zip(self._layout, self.fields(), strict=True)) | changes)

    def renamed(self, name: Renaming) -> Self:
        """A copy in which each IRI is replaced by what `name` gives for it."""
        return type(self)(*(_renamed(part, name) for part in self.fields()))

    def inner(self) -> tuple[Any, ...]:
        """The fields that `walk` descends into."""
        return self.fields()

    def walk(self) -> Iterator[Value | Role | str]:
        """This value, and each value, role and IRI inside it. The annotations of an axiom are passed over."""
        pending: list[Any] = [self]
        for part in pending:
            if isinstance(part, Value):
                pending += part.inner()
            elif isinstance(part, Role):
                pending.append(part.property)
            elif not isinstance(part, str):
                pending += part if isinstance(part, tuple) else ()
                continue
            yield part

    @property
    def terms(self) -> frozenset[str]:
        """The IRIs that it names, built-in ones too."""
        return frozenset(part for part in self.walk() if isinstance(part, str))


def _renamed(part: Any, name: Renaming) -> Any:
    if isinstance(part, str):
        return name(part)
    if isinstance(part, Value):
        return part.renamed(name)
    if isinstance(part, Role):
        return Role(name(part.property), part.inverted)
    return tuple(_renamed(member, name) for member in part) if isinstance(part, tuple) else part


class Atomic(Value):
    """A value whose strings are no terms."""

    def renamed(self, name: Renaming) -> Self:
        return self

    def inner(self) -> tuple[Any, ...]:
        return ()
