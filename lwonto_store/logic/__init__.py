"""Constraints, their graph, entailment and the operations. Pure: no RDF and no I/O.

Nodes that lie on one cycle are equivalent, and the least of them is their *representative*. A *group* is one stated
disjointness; its *sides* are the representatives of its members. A node is *live* if it is not empty. A *free* arc is
one that no constraint states, since it follows from numbers and property inclusions. Where two theories are compared,
*ours* is the first and *theirs* the second.

The modules cite these sources. The papers have no property inclusions, and their procedures work on the whole closure,
so each module gives the argument for its own method.

- [Algebra] M. A. Casanova and R. Magalhães, "An Algebra of Lightweight Ontologies".
- [Constraints] M. A. Casanova, K. K. Breitman, A. L. Furtado, V. M. P. Vidal and J. A. F. de Macêdo, "The Role of
  Constraints in Linked Data".
"""
