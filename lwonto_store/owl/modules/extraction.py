"""Extracts modules: it takes each axiom that is not local, adds its entities to the signature, and goes on.

A star module takes `bot` and `top` in turn until nothing more goes. The logical axioms are those of the OWL API's
extractor, with these differences:

- A key is kept if it is not local and the module names two individuals. With fewer, a warning names it.
- The definition of a datatype is kept if the module uses the datatype.
- `owl:sameAs` and `owl:differentFrom` are kept also among the individuals that a chain of `owl:sameAs` leads to.
- The values of a plain `rdf:Property` are annotations, and so is all that the header says of the ontology. The OWL API
  reads some of those as facts, so its modules of PROV-O, DCAT 3, SOSA and SSN differ by them and by what they draw in.
- An intersection of one class is written as that class.

`python -m tests.reasoning.compare_modules FILE...` compares the modules of any files with the OWL API's.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import cycle

from lwonto_store.errors import InputError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.vocabulary import (
    CLASS,
    DATA_VALUED,
    DATATYPE,
    OBJECT_VALUED,
    PROPERTY,
    PROPERTY_KINDS,
    is_built_in,
)
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.axiom_index import AxiomIndex, MemoryIndex, PackedIndex, packed
from lwonto_store.owl.modules.locality import Entity, Locality, Named, entities_named, signature_of

METHODS = ("star", "bot", "top")
_IDENTITY = (ax.SameIndividual, ax.DifferentIndividuals)
_DECLARING = {
    CLASS: OWL + "Class",
    DATATYPE: RDFS + "Datatype",
    OBJECT_VALUED: OWL + "ObjectProperty",
    DATA_VALUED: OWL + "DatatypeProperty",
}

_Test = Callable[[ax.LogicalAxiom], bool]
Keeper = Callable[[str, Callable[[], bytes]], bytes]
"""Gives the bytes that are kept under a name, and calls the function to make them if there are none."""


class LogicalAxioms:
    """The logical axioms that an ontology states, without annotations. They are read only when they are needed.

    With `keep`, the index is kept, so that a bottom or star module costs what its own axioms cost.
    """

    def __init__(self, read: Callable[[], Sequence[ax.LogicalAxiom]], kinds: Kinds, keep: Keeper | None = None) -> None:
        self._read, self.kinds, self._keep = read, kinds, keep

    @cached_property
    def all(self) -> Sequence[ax.LogicalAxiom]:
        """Each of them once, in no fixed order."""
        return list(dict.fromkeys(self._read()))

    @cached_property
    def _index(self) -> AxiomIndex:
        if self._keep is None:
            return MemoryIndex(self.all, self.kinds)
        return PackedIndex(self._keep("axioms", lambda: packed(self.all, self.kinds)))

    def may_annotate(self, axiom: ax.LogicalAxiom) -> bool:
        """Whether it gives a value of a plain rdf:Property, which OWL tools take for an annotation."""
        if not isinstance(axiom, ax.PropertyAssertion):
            return False
        return self.kinds.vocabulary.get(axiom.role.property, 0) & PROPERTY_KINDS == PROPERTY

    def bearing_on(self, iris: Iterable[str]) -> list[ax.LogicalAxiom]:
        """The bottom module with all facts: it entails all that the whole does about these terms, and about what is
        above them. It has a model exactly if the whole has one."""
        return _not_local(self._index, entities_named(iris), self.kinds)[0]

    def module(self, iris: Iterable[str], method: str = "star") -> tuple[list[ax.LogicalAxiom], list[ax.HasKey]]:
        """The module as the OWL API draws it, and the keys on its terms that it leaves out.

        The OWL API adds identity and difference only for the individuals that the module names, and never a key. Here a
        key is left out only where it has no two named individuals to act on.
        """
        if method not in METHODS:
            raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
        seed = entities_named(iris)
        index = MemoryIndex(self.all, self.kinds, top=True) if method == "top" else self._index
        identities = [axiom for axiom in index.always() if isinstance(axiom, _IDENTITY)]

        def drawn(forms: tuple[type, ...]) -> tuple[list[ax.LogicalAxiom], set[Entity]]:
            def set_aside(axiom: ax.LogicalAxiom) -> bool:
                return isinstance(axiom, forms) or self.may_annotate(axiom)

            axioms, signature = _not_local(index, seed, self.kinds, method == "top", set_aside)
            return _star(axioms, seed, self.kinds, set_aside) if method == "star" else (axioms, signature)

        axioms, signature = drawn(_IDENTITY)
        if any(isinstance(axiom, ax.HasKey) for axiom in axioms):
            named = {each for axiom in axioms for each in signature_of(axiom) if isinstance(each, Named)}
            if sum(isinstance(each.individual, str) for each in named) < 2:
                keys = [axiom for axiom in axioms if isinstance(axiom, ax.HasKey)]
                axioms, signature = drawn((*_IDENTITY, ax.HasKey))
                return axioms + _identities_of(signature, identities), keys
        return axioms + _identities_of(signature, identities), []


def bottom_module(axioms: Iterable[ax.LogicalAxiom], iris: Iterable[str], kinds: Kinds) -> list[ax.LogicalAxiom]:
    """`LogicalAxioms.bearing_on`, for any axioms."""
    return _not_local(MemoryIndex(axioms, kinds), entities_named(iris), kinds)[0]


def star_module(axioms: Iterable[ax.LogicalAxiom], iris: Collection[str], kinds: Kinds) -> list[ax.LogicalAxiom]:
    """The star module of any axioms, with all keys and facts that are not local."""
    return _star(bottom_module(axioms, iris, kinds), entities_named(iris), kinds)[0]


def declarations_for(iris: Iterable[str], kinds: Kinds) -> list[ax.Declaration]:
    """The declarations that give the classes, properties and own datatypes among these IRIs their kinds."""
    found = []
    for iri in sorted(iris):
        kind = 0 if is_built_in(iri) else kinds.vocabulary.get(iri, 0)
        found += [ax.Declaration(iri, type_) for bit, type_ in _DECLARING.items() if kind & bit]
        if kind & PROPERTY_KINDS == PROPERTY:
            found.append(ax.Declaration(iri, RDF + "Property"))
    return found


def _not_local(
    index: AxiomIndex, seed: Iterable[Entity], kinds: Kinds, top: bool = False, set_aside: _Test | None = None
) -> tuple[list[ax.LogicalAxiom], set[Entity]]:
    """The module and its signature. Axioms that are `set_aside` are not looked at."""
    signature = set(seed)
    is_local = Locality(signature, kinds, top=top).is_local
    module: dict[ax.LogicalAxiom, None] = {}
    # An axiom that was looked at and is still local waits for each of its entities that the signature lacks.
    waiting: dict[Entity, list[ax.LogicalAxiom]] = {}
    seen: set[ax.LogicalAxiom] = set()
    pending = list(signature)

    def look_at(axioms: Iterable[ax.LogicalAxiom]) -> None:
        for axiom in axioms:
            if axiom in module or (set_aside and set_aside(axiom)):
                continue
            if not is_local(axiom):
                module[axiom] = None
                new = [entity for entity in dict.fromkeys(signature_of(axiom)) if entity not in signature]
                signature.update(new)
                pending.extend(new)
            elif axiom not in seen:
                seen.add(axiom)
                for entity in set(signature_of(axiom)) - signature:
                    waiting.setdefault(entity, []).append(axiom)

    look_at(index.always())
    for entity in pending:
        look_at([*index.under(entity), *waiting.pop(entity, ())])
    return list(module), signature


def _star(
    bottom: list[ax.LogicalAxiom], seed: Collection[Entity], kinds: Kinds, set_aside: _Test | None = None
) -> tuple[list[ax.LogicalAxiom], set[Entity]]:
    """Takes the top module of a bottom module, the bottom module of that, and so on until nothing more goes."""
    axioms, sides = bottom, cycle((True, False))
    while True:
        top = next(sides)
        fewer, signature = _not_local(MemoryIndex(axioms, kinds, top=top), seed, kinds, top, set_aside)
        if len(fewer) == len(axioms):
            return axioms, signature
        axioms = fewer


def _identities_of(
    signature: Collection[Entity], identities: Sequence[ax.SameIndividual | ax.DifferentIndividuals]
) -> list[ax.LogicalAxiom]:
    """The axioms of identity and difference that name an individual of the signature.

    Also the identities that lead on from those, and the differences between two individuals that are reached so.
    """
    naming: dict[object, list[ax.SameIndividual | ax.DifferentIndividuals]] = {}
    for axiom in identities:
        for member in axiom.members:
            naming.setdefault(member, []).append(axiom)
    individuals = [entity.individual for entity in signature if isinstance(entity, Named)]
    found: dict[ax.SameIndividual | ax.DifferentIndividuals, None] = {}
    for individual in individuals:
        for axiom in naming.pop(individual, ()):
            if axiom not in found and isinstance(axiom, ax.SameIndividual):
                individuals += axiom.members
            found[axiom] = None
    reached = set(individuals)
    return [
        axiom
        for axiom in found
        if isinstance(axiom, ax.SameIndividual)
        or any(Named(member) in signature for member in axiom.members)
        or sum(member in reached for member in axiom.members) > 1
    ]
