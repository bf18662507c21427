"""Logical axioms, each filed under the entities that can draw it into a module, in memory or packed as bytes."""

from __future__ import annotations

import json
import struct
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, Protocol

from lwonto_store.owl.axioms import LogicalAxiom, SubClassOf
from lwonto_store.owl.built_in import NOTHING, TOP
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.locality import Entity, Locality, signature_of
from lwonto_store.owl.snapshot import tagged, untagged

_KEYS_IN_A_BUCKET = 16
_LARGEST_FILED = 50
"""An axiom with more entities, such as a long disjointness, is stored once and looked at for each module."""
_ALWAYS = ""
"""The key of the axioms that are looked at for each module."""


class AxiomIndex(Protocol):
    """An axiom is local for a signature unless it is among `always`, or is filed under an entity of the signature."""

    def always(self) -> Sequence[LogicalAxiom]:
        """At least the axioms that are not local even for the empty signature."""

    def under(self, entity: Entity) -> Sequence[LogicalAxiom]:
        """The axioms that are filed under the entity."""


class MemoryIndex(AxiomIndex):
    """Quick to build: it files an axiom under all of its entities, unless one named class decides."""

    def __init__(self, axioms: Iterable[LogicalAxiom], kinds: Kinds, *, top: bool = False) -> None:
        self._always: list[LogicalAxiom] = []
        self._filed: dict[Entity, list[LogicalAxiom]] = {}
        is_local, filed = Locality((), kinds, top=top).is_local, self._filed
        for axiom in axioms:
            if (only := _deciding_class(axiom, kinds, top)) is not None:
                filed.setdefault(only, []).append(axiom)
            elif not is_local(axiom):
                self._always.append(axiom)
            else:
                for entity in set(signature_of(axiom)):
                    filed.setdefault(entity, []).append(axiom)

    def always(self) -> Sequence[LogicalAxiom]:
        return self._always

    def under(self, entity: Entity) -> Sequence[LogicalAxiom]:
        return self._filed.get(entity, ())


def _deciding_class(axiom: LogicalAxiom, kinds: Kinds, top: bool) -> str | None:
    """The named side of an inclusion, if the inclusion is local for as long as that class is outside the signature."""
    side = (axiom.upper if top else axiom.lower) if isinstance(axiom, SubClassOf) else None
    if isinstance(side, str) and side not in TOP and side != NOTHING and not kinds.is_datatype(side):
        return side
    return None


class PackedIndex(AxiomIndex):
    """An index for bottom modules, of which only the parts that are asked for are decoded.

    The bytes are a hash table: the count of buckets, where each one ends, and each as compressed JSON.
    """

    def __init__(self, data: bytes) -> None:
        self._data = data
        (self._count,) = struct.unpack_from("<Q", data)
        self._decoded: dict[str, Sequence[LogicalAxiom]] = {}

    def always(self) -> Sequence[LogicalAxiom]:
        return self._axioms(_ALWAYS)

    def under(self, entity: Entity) -> Sequence[LogicalAxiom]:
        return self._axioms(_key(entity))

    def _axioms(self, key: str) -> Sequence[LogicalAxiom]:
        if key not in self._decoded:
            start, end = struct.unpack_from("<QQ", self._data, 8 + 8 * _bucket(key, self._count))
            base = 8 * (self._count + 2)
            bucket = json.loads(zlib.decompress(self._data[base + start : base + end]))
            self._decoded[key] = list(map(untagged, bucket.get(key, ())))
        return self._decoded[key]


def packed(axioms: Sequence[LogicalAxiom], kinds: Kinds) -> bytes:
    """The bytes of a `PackedIndex`. A definition is filed under its rare terms, so a look-up of part-of stays small."""
    filed: dict[str, list[Any]] = {}
    signatures: dict[LogicalAxiom, set[Entity]] = {}
    for axiom in axioms:
        if (only := _deciding_class(axiom, kinds, top=False)) is not None:
            filed.setdefault(only, []).append(tagged(axiom))
        elif len(signature := set(signature_of(axiom))) > _LARGEST_FILED or not Locality((), kinds).is_local(axiom):
            filed.setdefault(_ALWAYS, []).append(tagged(axiom))
        else:
            signatures[axiom] = signature
    uses = Counter(entity for signature in signatures.values() for entity in signature)
    for axiom, signature in signatures.items():
        commonest_first = sorted(signature, key=lambda entity: (-uses[entity], _key(entity)))
        for entity in _needed(axiom, commonest_first, kinds):
            filed.setdefault(_key(entity), []).append(tagged(axiom))
    buckets: list[dict[str, list[Any]]] = [{} for _ in range(len(filed) // _KEYS_IN_A_BUCKET + 1)]
    for key, own in filed.items():
        buckets[_bucket(key, len(buckets))][key] = own
    blocks = [zlib.compress(json.dumps(bucket).encode(), 1) for bucket in buckets]
    numbers = [len(blocks), *accumulate(map(len, blocks), initial=0)]
    return b"".join([struct.pack(f"<{len(numbers)}Q", *numbers), *blocks])


def _needed(axiom: LogicalAxiom, entities: Sequence[Entity], kinds: Kinds) -> list[Entity]:
    """Some entities, such that the axiom is local for all the others together. The first are the likeliest to go."""
    harmless: set[Entity] = set()
    locality = Locality(harmless, kinds)
    for entity in entities:
        harmless.add(entity)
        if not locality.is_local(axiom):
            harmless.remove(entity)
    return [entity for entity in entities if entity not in harmless]


def _key(entity: Entity) -> str:
    return entity if isinstance(entity, str) else f"{type(entity).__name__} {entity[0]}"


def _bucket(key: str, count: int) -> int:
    return zlib.crc32(key.encode()) % count
