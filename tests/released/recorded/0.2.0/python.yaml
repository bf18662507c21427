__all__: [Answering, Sources, probe, publish, void]
errors: [GateError, IncompleteError, MergeConflictError]
the statuses of ConflictError: [412, 2]
the statuses of ForbiddenError: [403, 2]
the statuses of GateError: [422, 1]
the statuses of IncompleteError: [422, 3]
the statuses of InputError: [400, 2]
the statuses of LimitError: [413, 2]
the statuses of LwontoError: [400, 2]
the statuses of MergeConflictError: [409, 1]
the statuses of MissingExtraError: [422, 2]
the statuses of RemoteError: [502, 2]
the statuses of StoreError: [503, 2]
the statuses of UnknownGraphError: [404, 2]
the statuses of UnknownTermError: [400, 2]
Alignment:
  positional: [pairs, cells, unused, name, prefixes, text, metadata, warnings]
  keywords: []
  required: []
the members of lwonto_store:Alignment:
- align
- cells
- document
- from_document
- metadata
- name
- pairs
- prefixes
- read
- rename
- text
- union
- unused
- warnings
Alignment.document:
  positional: [self]
  keywords: []
  required: [self]
Alignment.from_document:
  positional: [document, name]
  keywords: []
  required: [document]
Alignment.read:
  positional: [source, options]
  keywords: [prefixes, metadata]
  required: [source]
Alignment.rename:
  positional: [self, ontology]
  keywords: [ignore_missing, as_stated]
  required: [self, ontology]
Alignment.union:
  positional: [self]
  keywords: [ignore_missing, as_stated]
  required: [self]
the members of lwonto_store:Answering: [query, rewrite]
Answering.__init__:
  positional: [self, ontology, reasoner]
  keywords: [timeout, has_facts, require_complete]
  required: [self, ontology]
Answering.query:
  positional: [self, query, data]
  keywords: [prefixes]
  required: [self, query, data]
Answering.rewrite:
  positional: [self, query]
  keywords: [prefixes, base, graph, new_writer]
  required: [self, query]
the members of lwonto_store:Data:
- ask
- document
- endpoint
- is_in_memory
- labels
- of
- prefixes
- query
- read
- select
- stored
- triples
- warnings
Data.ask:
  positional: [self, query]
  keywords: []
  required: [self, query]
Data.document:
  positional: [self]
  keywords: []
  required: [self]
Data.labels:
  positional: [self, iris]
  keywords: []
  required: [self, iris]
Data.of:
  positional: [document]
  keywords: []
  required: [document]
Data.query:
  positional: [self, text]
  keywords: []
  required: [self, text]
Data.read:
  positional: [source]
  keywords: []
  required: [source]
Data.select:
  positional: [self, query]
  keywords: []
  required: [self, query]
Data.triples:
  positional: [self, pattern]
  keywords: []
  required: [self, pattern]
the members of lwonto_store:LwontoError: [exit_status, status]
the members of lwonto_store:Mapping: [apply, check, closed, construct, endogenous, read, revise]
Mapping.__init__:
  positional: [self, text, name]
  keywords: []
  required: [self, text]
the members of lwonto_store:Mediation: [document, render, spelling, to_json, to_text, to_turtle, warnings]
Mediation.document:
  positional: [self]
  keywords: []
  required: [self]
Mediation.render:
  positional: [self, format]
  keywords: []
  required: [self]
Mediation.to_json:
  positional: [self]
  keywords: []
  required: [self]
Mediation.to_text:
  positional: [self]
  keywords: []
  required: [self]
Mediation.to_turtle:
  positional: [self]
  keywords: []
  required: [self]
the members of lwonto_store:Model:
- document
- find_node
- header
- imports
- iri
- new_node
- node_named
- node_of
- of
- ontology
- open
- read
- remove
- restriction
- save
- shortened
- terms
- text_of
- value_of
- write
Model.document:
  positional: [self]
  keywords: []
  required: [self]
Model.find_node:
  positional: [self, value, sort]
  keywords: []
  required: [self, value, sort]
Model.new_node:
  positional: [self, name]
  keywords: []
  required: [self, name]
Model.node_named:
  positional: [self, name, sort]
  keywords: []
  required: [self, name, sort]
Model.node_of:
  positional: [self, value, sort]
  keywords: []
  required: [self, value, sort]
Model.remove:
  positional: [self, entity]
  keywords: []
  required: [self, entity]
Model.shortened:
  positional: [self, node]
  keywords: []
  required: [self, node]
Model.terms:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
Model.text_of:
  positional: [self, node]
  keywords: []
  required: [self, node]
Model.value_of:
  positional: [self, node, sort]
  keywords: []
  required: [self, node, sort]
the members of lwonto_store:Ontology:
- about
- around
- ask
- axioms
- axioms_behind
- check
- classes
- closed
- closure
- conflicts
- constraint_graph_document
- constraints
- contents
- datatypes
- deprecate
- derived
- describe
- diff
- difference
- document
- equivalent
- explain
- extract
- from_axioms
- from_document
- from_rdflib
- from_text
- goals
- graph
- header_triples
- implies
- intersect
- left_out
- merge
- minimize
- module
- names
- overwriting
- parse
- parse_axioms
- parse_statements
- project
- properties
- read
- rename
- repair
- report
- report_line
- restated
- select
- serialize
- terms
- text_of
- to_networkx
- to_rdflib
- union
- with_document
- with_prefixes
- write
- written
Ontology.__init__:
  positional: [self, reading, source, prefixes, origin]
  keywords: []
  required: [self, reading, source, prefixes]
Ontology.about:
  positional: [self, subjects]
  keywords: []
  required: [self, subjects]
Ontology.around:
  positional: [self, subjects]
  keywords: []
  required: [self, subjects]
Ontology.axioms_behind:
  positional: [self, constraints]
  keywords: []
  required: [self, constraints]
Ontology.conflicts:
  positional: [self, theirs, ancestor]
  keywords: [prefer]
  required: [self, theirs, ancestor]
Ontology.constraint_graph_document:
  positional: [self]
  keywords: []
  required: [self]
Ontology.deprecate:
  positional: [self, constraints]
  keywords: [as_stated]
  required: [self, constraints]
Ontology.derived:
  positional: [self, verb, theory, others, warnings, renamed]
  keywords: [carrying, adding]
  required: [self, verb, theory]
Ontology.describe:
  positional: [self, answer]
  keywords: [names]
  required: [self, answer]
Ontology.diff:
  positional: [self, new]
  keywords: [fail_on, term_namespaces, names]
  required: [self, new]
Ontology.document:
  positional: [self]
  keywords: []
  required: [self]
Ontology.extract:
  positional: [self, verb, axioms, terms, warnings]
  keywords: []
  required: [self, verb, axioms]
Ontology.from_axioms:
  positional: [axioms, prefixes]
  keywords: []
  required: [axioms]
Ontology.from_rdflib:
  positional: [graph]
  keywords: []
  required: [graph]
Ontology.goals:
  positional: [self, asked]
  keywords: []
  required: [self, asked]
Ontology.header_triples:
  positional: [self]
  keywords: []
  required: [self]
Ontology.merge:
  positional: [self]
  keywords: [ancestor, prefer]
  required: [self]
Ontology.minimize:
  positional: [self]
  keywords: [as_stated]
  required: [self]
Ontology.module:
  positional: [self, terms]
  keywords:
  - method
  - term_namespaces
  - descendants_of
  - ancestors_of
  - drop_terms
  - subsets
  - annotated_with
  - ignore_missing
  required: [self]
Ontology.overwriting:
  positional: [self, name, operand]
  keywords: [as_text]
  required: [self, name, operand]
Ontology.parse:
  positional: [self, constraints]
  keywords: [may_be_blank]
  required: [self, constraints]
Ontology.parse_axioms:
  positional: [self, texts]
  keywords: []
  required: [self, texts]
Ontology.parse_statements:
  positional: [self, texts]
  keywords: []
  required: [self, texts]
Ontology.project:
  positional: [self, terms]
  keywords:
  - term_namespaces
  - descendants_of
  - ancestors_of
  - drop_terms
  - subsets
  - annotated_with
  - ignore_missing
  - limit
  required: [self]
Ontology.rename:
  positional: [self, names]
  keywords: [ignore_missing, as_stated]
  required: [self, names]
Ontology.report_line:
  positional: [self]
  keywords: []
  required: [self]
Ontology.restated:
  positional: [self, verb]
  keywords: [remove, add, warnings]
  required: [self, verb]
Ontology.select:
  positional: [self, constraints]
  keywords: [as_stated]
  required: [self, constraints]
Ontology.text_of:
  positional: [self, axiom]
  keywords: []
  required: [self, axiom]
Ontology.union:
  positional: [self]
  keywords: [as_stated]
  required: [self]
Ontology.with_document:
  positional: [self, verb, document, others, warnings]
  keywords: []
  required: [self, verb, document]
Ontology.written:
  positional: [self]
  keywords: []
  required: [self]
the members of lwonto_store:OntologyStore:
- add
- announce
- attach
- changelog
- close
- drop
- engine
- export
- find_import
- get
- graphs
- load
- log
- prune
- query
- restore
- save
- tag
- update
OntologyStore.announce:
  positional: [self, url]
  keywords: []
  required: [self, url]
OntologyStore.changelog:
  positional: [self, name]
  keywords: [since, compare]
  required: [self, name]
OntologyStore.find_import:
  positional: [self, iri]
  keywords: []
  required: [self, iri]
OntologyStore.get:
  positional: [self, name, revision]
  keywords: []
  required: [self, name]
OntologyStore.prune:
  positional: [self, name]
  keywords: [keep, all]
  required: [self, name]
the members of lwonto_store:Reasoner:
- check
- classify
- conflicts
- consistent
- diff
- equivalent
- equivalent_to
- explain
- implies
- infer
- instance_of
- instances
- merge
- minimize
- project
- repair
- satisfiable
- subsumed
- types
Reasoner.__init__:
  positional: [self, ontology, layer]
  keywords: [data, timeout, require_complete]
  required: [self, ontology]
Reasoner.classify:
  positional: [self]
  keywords: [fail_on]
  required: [self]
Reasoner.conflicts:
  positional: [self, theirs, ancestor]
  keywords: [prefer]
  required: [self, theirs, ancestor]
Reasoner.diff:
  positional: [self, new]
  keywords: [fail_on, term_namespaces, names]
  required: [self, new]
Reasoner.equivalent_to:
  positional: [self, other]
  keywords: []
  required: [self, other]
Reasoner.explain:
  positional: [self, text]
  keywords: []
  required: [self, text]
Reasoner.infer:
  positional: [self]
  keywords: [fail_on]
  required: [self]
Reasoner.merge:
  positional: [self, theirs]
  keywords: [ancestor, prefer]
  required: [self, theirs, ancestor]
Reasoner.minimize:
  positional: [self]
  keywords: [as_stated]
  required: [self]
Reasoner.repair:
  positional: [self]
  keywords: [pick]
  required: [self]
the members of lwonto_store:Sources: [prefixes, query, read, rewrite]
Sources.__init__:
  positional: [self, sources]
  keywords: []
  required: [self, sources]
Sources.prefixes:
  positional: [self, ontology, given]
  keywords: []
  required: [self, ontology]
Sources.query:
  positional: [self, query, ontology]
  keywords: [prefixes, partial, provenance]
  required: [self, query, ontology]
Sources.read:
  positional: [source, store]
  keywords: [timeout, allow_hosts]
  required: [source]
Sources.rewrite:
  positional: [self, query, ontology]
  keywords: [prefixes]
  required: [self, query, ontology]
the members of lwonto_store:Validation: [complete, contradictions, gaps, render, spelling, to_json, to_text, warnings]
Validation.render:
  positional: [self, format]
  keywords: []
  required: [self]
Validation.to_json:
  positional: [self]
  keywords: []
  required: [self]
Validation.to_text:
  positional: [self]
  keywords: []
  required: [self]
the members of lwonto_store.model:Datatype:
- base
- comment
- equivalents
- iri
- is_built_in
- label
- model
- node
- one_of
- remove
- sort_of
- values
lwonto_store.model:Datatype.__init__:
  positional: [self, model, node]
  keywords: []
  required: [self, model, node]
lwonto_store.model:Datatype.remove:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.model:Datatype.sort_of:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
the members of lwonto_store.model:Entity: [comment, iri, label, model, node, remove, sort_of, values]
lwonto_store.model:Entity.__init__:
  positional: [self, model, node]
  keywords: []
  required: [self, model, node]
lwonto_store.model:Entity.remove:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.model:Entity.sort_of:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
the members of lwonto_store.model:Individual: [comment, different_from, iri, label, model, node, remove, same_as, sort_of, types, values]
lwonto_store.model:Individual.__init__:
  positional: [self, model, node]
  keywords: []
  required: [self, model, node]
lwonto_store.model:Individual.remove:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.model:Individual.sort_of:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
the members of lwonto_store.model:OwlClass:
- children
- comment
- complement_of
- disjoint_union_of
- disjoint_with
- equivalents
- instances
- intersection_of
- iri
- label
- model
- node
- one_of
- parents
- remove
- restrict
- restrictions
- sort_of
- superclasses
- union_of
- values
lwonto_store.model:OwlClass.__init__:
  positional: [self, model, node]
  keywords: []
  required: [self, model, node]
lwonto_store.model:OwlClass.remove:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.model:OwlClass.restrict:
  positional: [self, property]
  keywords: []
  required: [self, property]
lwonto_store.model:OwlClass.sort_of:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
the members of lwonto_store.model:Property:
- asymmetric
- chain
- children
- comment
- disjoint_with
- domains
- equivalents
- functional
- inverse_functional
- inverses
- iri
- irreflexive
- kind
- label
- model
- node
- parents
- ranges
- reflexive
- remove
- sort_of
- symmetric
- transitive
- values
lwonto_store.model:Property.__init__:
  positional: [self, model, node]
  keywords: []
  required: [self, model, node]
lwonto_store.model:Property.remove:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.model:Property.sort_of:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
the members of lwonto_store.model:Restriction:
- children
- classes
- comment
- complement_of
- disjoint_union_of
- disjoint_with
- equivalents
- exactly
- instances
- intersection_of
- iri
- label
- max
- min
- model
- node
- on_property
- one_of
- only
- parents
- qualifier
- remove
- restrict
- restrictions
- some
- sort_of
- superclasses
- union_of
- value
- values
lwonto_store.model:Restriction.__init__:
  positional: [self, model, node]
  keywords: []
  required: [self, model, node]
lwonto_store.model:Restriction.remove:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.model:Restriction.restrict:
  positional: [self, property]
  keywords: []
  required: [self, property]
lwonto_store.model:Restriction.sort_of:
  positional: [self, sort]
  keywords: []
  required: [self, sort]
the members of lwonto_store.rdflib_store:LwontoStore:
- add
- addN
- add_graph
- bind
- close
- commit
- context_aware
- contexts
- destroy
- graph_aware
- namespace
- namespaces
- ontology_store
- open
- prefix
- query
- remove
- remove_graph
- rollback
- transaction_aware
- triples
- update
lwonto_store.rdflib_store:LwontoStore.__init__:
  positional: [self, configuration, identifier]
  keywords: [allow_hosts]
  required: [self]
lwonto_store.rdflib_store:LwontoStore.add:
  positional: [self, triple, context, quoted]
  keywords: []
  required: [self, triple, context]
lwonto_store.rdflib_store:LwontoStore.addN:
  positional: [self, quads]
  keywords: []
  required: [self, quads]
lwonto_store.rdflib_store:LwontoStore.add_graph:
  positional: [self, graph]
  keywords: []
  required: [self, graph]
lwonto_store.rdflib_store:LwontoStore.bind:
  positional: [self, prefix, namespace, override]
  keywords: []
  required: [self, prefix, namespace]
lwonto_store.rdflib_store:LwontoStore.close:
  positional: [self, commit_pending_transaction]
  keywords: []
  required: [self]
lwonto_store.rdflib_store:LwontoStore.commit:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.rdflib_store:LwontoStore.contexts:
  positional: [self, triple]
  keywords: []
  required: [self]
lwonto_store.rdflib_store:LwontoStore.destroy:
  positional: [self, configuration]
  keywords: []
  required: [self, configuration]
lwonto_store.rdflib_store:LwontoStore.namespace:
  positional: [self, prefix]
  keywords: []
  required: [self, prefix]
lwonto_store.rdflib_store:LwontoStore.namespaces:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.rdflib_store:LwontoStore.open:
  positional: [self, configuration, create]
  keywords: []
  required: [self, configuration]
lwonto_store.rdflib_store:LwontoStore.prefix:
  positional: [self, namespace]
  keywords: []
  required: [self, namespace]
lwonto_store.rdflib_store:LwontoStore.query:
  positional: [self, query, initNs, initBindings, queryGraph]
  keywords: []
  required: [self, query, initNs, initBindings, queryGraph]
lwonto_store.rdflib_store:LwontoStore.remove:
  positional: [self, triple, context]
  keywords: []
  required: [self, triple]
lwonto_store.rdflib_store:LwontoStore.remove_graph:
  positional: [self, graph]
  keywords: []
  required: [self, graph]
lwonto_store.rdflib_store:LwontoStore.rollback:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.rdflib_store:LwontoStore.triples:
  positional: [self, triple_pattern, context]
  keywords: []
  required: [self, triple_pattern]
lwonto_store.rdflib_store:LwontoStore.update:
  positional: [self, update, initNs, initBindings, queryGraph]
  keywords: []
  required: [self, update, initNs, initBindings, queryGraph]
the members of lwonto_store.sparql.engine:Engine: [functions, query, update]
lwonto_store.sparql.engine:Engine.__init__:
  positional: [self, graph_store, functions, limits, settings]
  keywords: []
  required: [self, graph_store]
lwonto_store.sparql.engine:Engine.query:
  positional: [self, text]
  keywords: [prefixes, base, default_graphs, named_graphs, context_graph, substitutions, allow_hosts, warn]
  required: [self, text]
lwonto_store.sparql.engine:Engine.update:
  positional: [self, text]
  keywords:
  - prefixes
  - base
  - default_graphs
  - named_graphs
  - context_graph
  - substitutions
  - message
  - allow_hosts
  - warn
  - before_commit
  required: [self, text]
lwonto_store.sparql.engine:Limits:
  positional: [nesting, links, derived_graphs, passes, cached_graphs, cached_bytes, graph_patterns]
  keywords: []
  required: []
the members of lwonto_store.sparql.engine:Limits: [cached_bytes, cached_graphs, derived_graphs, graph_patterns, links, nesting, passes]
lwonto_store.sparql.function:Context:
  positional: [view, prefixes, settings, warn]
  keywords: []
  required: [view, prefixes, settings, warn]
the members of lwonto_store.sparql.function:Context: [graph, in_scope, prefixes, settings, view, warn]
lwonto_store.sparql.function:Context.graph:
  positional: [self, iri, revision]
  keywords: []
  required: [self, iri]
lwonto_store.sparql.function:Context.in_scope:
  positional: [self, graph]
  keywords: []
  required: [self, graph]
lwonto_store.sparql.function:Function:
  positional: [iri, kind, parameters, doc, run, specialize]
  keywords: []
  required: [iri, kind, parameters, doc, run]
the members of lwonto_store.sparql.function:Function: [doc, iri, kind, name, parameters, parameters_for, run, signature, specialize]
lwonto_store.sparql.function:Function.parameters_for:
  positional: [self, count, last]
  keywords: []
  required: [self, count]
the members of lwonto_store.sparql.function:Operand: [document, iri, left_out, ontology, operation, origin, prefixes, warnings, with_prefixes]
lwonto_store.sparql.function:Operand.document:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.sparql.function:Operand.left_out:
  positional: [self]
  keywords: []
  required: [self]
lwonto_store.sparql.function:Operand.with_prefixes:
  positional: [self, prefixes]
  keywords: []
  required: [self, prefixes]
lwonto_store.sparql.function:Parameter:
  positional: [name, kind, times]
  keywords: []
  required: [name, kind]
the members of lwonto_store.sparql.function:Parameter: [kind, name, times]
probe:
  positional: [data]
  keywords: [min_support, limit]
  required: [data]
publish:
  positional: [source, folder]
  keywords: [store, base_url, language, split_above]
  required: [source, folder]
push:
  positional: [content, url, graph]
  keywords: [protocol, timeout, warn]
  required: [content, url]
void:
  positional: [data]
  keywords: [endpoint]
  required: [data]
lwonto_store.errors:counted:
  positional: [number, noun]
  keywords: []
  required: [number, noun]
lwonto_store.errors:listing:
  positional: [items, most]
  keywords: []
  required: [items]
lwonto_store.verbs:Parameter:
  positional: [name, kind, help, flag, required, choices, local]
  keywords: []
  required: [name, kind, help]
lwonto_store.verbs:Signature:
  positional: [name, takes, gives, fixed]
  keywords: []
  required: [name]
lwonto_store.verbs:Verb:
  positional: [name, summary, run, operands, variadic, parameters, formats, sparql, reports_in, companions]
  keywords: []
  required: [name, summary, run]
lwonto_store.verbs:Verb.taking:
  positional: [self, option]
  keywords: []
  required: [self, option]
lwonto_store.verbs.options:Option:
  positional: [parameters, around]
  keywords: []
  required: [parameters, around]
lwonto_store.verbs.options:on_a_reasoner:
  positional: [default]
  keywords: []
  required: [default]
lwonto_store.verbs.options:or_by_reasoner:
  positional: [task]
  keywords: [clash_answers]
  required: [task]
lwonto_store.owl.axioms:
- Annotated
- Annotation
- AnnotationAssertion
- AnnotationPropertyDomain
- AnnotationPropertyRange
- AsymmetricProperty
- Characteristic
- ClassAssertion
- DatatypeDefinition
- Declaration
- DifferentIndividuals
- DisjointClasses
- DisjointProperties
- DisjointUnion
- EquivalentClasses
- EquivalentProperties
- FunctionalProperty
- HasKey
- InverseFunctionalProperty
- InverseProperties
- IrreflexiveProperty
- Malformed
- NegativePropertyAssertion
- OtherTriple
- PropertyAssertion
- PropertyDomain
- PropertyRange
- ReflexiveProperty
- Role
- Rule
- SameIndividual
- SubAnnotationPropertyOf
- SubClassOf
- SubPropertyChain
- SubPropertyOf
- SymmetricProperty
- TransitiveProperty
the fields of Annotated: [annotations]
the fields of Annotation: [property, value, annotations]
the fields of AnnotationAssertion: [subject, property, value, annotations]
the fields of AnnotationPropertyDomain: [property, domain, annotations]
the fields of AnnotationPropertyRange: [property, range, annotations]
the fields of AsymmetricProperty: [role, annotations]
the fields of Characteristic: [role, annotations]
the fields of ClassAssertion: [individual, expression, annotations]
the fields of DatatypeDefinition: [datatype, range, annotations]
the fields of Declaration: [term, type, annotations]
the fields of DifferentIndividuals: [members, annotations]
the fields of DisjointClasses: [members, annotations]
the fields of DisjointProperties: [members, annotations]
the fields of DisjointUnion: [whole, members, annotations]
the fields of EquivalentClasses: [members, annotations]
the fields of EquivalentProperties: [members, annotations]
the fields of FunctionalProperty: [role, annotations]
the fields of HasKey: [expression, roles, annotations]
the fields of InverseFunctionalProperty: [role, annotations]
the fields of InverseProperties: [members, annotations]
the fields of IrreflexiveProperty: [role, annotations]
the fields of Malformed: [triple, cause]
the fields of NegativePropertyAssertion: [subject, role, value, annotations]
the fields of OtherTriple: [subject, predicate, value]
the fields of PropertyAssertion: [subject, role, value, annotations]
the fields of PropertyDomain: [role, domain, annotations]
the fields of PropertyRange: [role, range, annotations]
the fields of ReflexiveProperty: [role, annotations]
the fields of Role: [property, inverted]
the fields of Rule: [body, head, annotations]
the fields of SameIndividual: [members, annotations]
the fields of SubAnnotationPropertyOf: [lower, upper, annotations]
the fields of SubClassOf: [lower, upper, annotations]
the fields of SubPropertyChain: [chain, upper, annotations]
the fields of SubPropertyOf: [lower, upper, annotations]
the fields of SymmetricProperty: [role, annotations]
the fields of TransitiveProperty: [role, annotations]
lwonto_store.owl.expressions:
- AllValuesFrom
- Anonymous
- BuiltInAtom
- Cardinality
- ClassAtom
- ComplementOf
- DatatypeRestriction
- ExactCardinality
- Facet
- HasSelf
- HasValue
- IntersectionOf
- Literal
- MaxCardinality
- MinCardinality
- OneOf
- PropertyAtom
- Restriction
- Role
- SomeValuesFrom
- UnionOf
- Variable
the fields of AllValuesFrom: [role, filler]
the fields of Anonymous: [label]
the fields of BuiltInAtom: [name, arguments]
the fields of Cardinality: [role, number, filler]
the fields of ClassAtom: [expression, argument]
the fields of ComplementOf: [operand]
the fields of DatatypeRestriction: [datatype, facets]
the fields of ExactCardinality: [role, number, filler]
the fields of Facet: [name, value]
the fields of HasSelf: [role]
the fields of HasValue: [role, value]
the fields of IntersectionOf: [operands]
the fields of Literal: [written]
the fields of MaxCardinality: [role, number, filler]
the fields of MinCardinality: [role, number, filler]
the fields of OneOf: [members]
the fields of PropertyAtom: [role, subject, value]
the fields of Restriction: [role]
the fields of SomeValuesFrom: [role, filler]
the fields of UnionOf: [operands]
the fields of Variable: [iri]
extras: [all, dev, dl, docs, endpoint, obo, owl]
entry points: [console_scripts lwonto, lwonto.functions lw, rdf.plugins.store Lwonto]
console_scripts lwonto: lwonto_store.cli.main:main
lwonto.functions lw: lwonto_functions:FUNCTIONS
rdf.plugins.store Lwonto: lwonto_store.rdflib_store:LwontoStore
bikes.project(subsets=["shop_slim"]).terms, music.project(annotated_with=["rdfs:label"]).constraints:
- - http://purl.obolibrary.org/obo/CY_0000002
  - http://purl.obolibrary.org/obo/CY_0000004
  - http://purl.obolibrary.org/obo/CY_0000005
- - mo:Label SubClassOf mo:CorporateBody
  - mo:MusicGroup SubClassOf mo:MusicArtist
  - mo:SoloMusicArtist SubClassOf mo:MusicArtist
music.module(["mo:Label"], method="bot", constraints_only=True).constraints, old.merge(new).constraints:
- ['mo:CorporateBody SubClassOf foaf:Organization', 'mo:Label SubClassOf mo:CorporateBody']
- - ph:FixedPhone SubClassOf ph:Phone
  - ph:MobileCall SubClassOf ph:Call
  - ph:MobilePhone SubClassOf ph:Phone
  - ph:MobileCall DisjointWith ph:Call
  - ph:MobilePhone DisjointWith ph:FixedPhone
Model.of(old.minimize(ontology_iri="urn:x:o", version_iri="urn:x:1")).iri: urn:x:o
Model.of(old.minimize().written(keep_header=True)).iri, bool(zoo.project(["Giraffe"]).left_out): ['http://example.org/phones', true]
added.deprecate(["ph:MobileCall SubClassOf ph:Call"], as_stated=True).minimize(as_stated=True).constraints: ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobilePhone SubClassOf ph:Phone', 'ph:Telex SubClassOf ph:Phone']
new.union(added, as_stated=True).constraints:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
- ph:Telex SubClassOf ph:Phone
'"''record label''" in music.describe(music.explain("mo:Label SubClassOf foaf:Organization"), names="labels")': true
'[(new.text_of(each), sorted(each.terms), each.annotations, each.bare() == each) for each in axioms]':
- - ph:Call SubClassOf ph:on some ph:Phone
  - ['http://example.org/phones#Call', 'http://example.org/phones#Phone', 'http://example.org/phones#on']
  - []
  - true
'[sorted(each.renamed(str.upper).terms) for each in axioms], Ontology.from_axioms(axioms, {}).constraints':
- - ['HTTP://EXAMPLE.ORG/PHONES#CALL', 'HTTP://EXAMPLE.ORG/PHONES#ON', 'HTTP://EXAMPLE.ORG/PHONES#PHONE']
- ['<http://example.org/phones#Call> SubClassOf <http://example.org/phones#on> min 1']
len(new.axioms), bool(new.contents.header), len(new.contents.other_triples): [13, true, 0]
bool(diff), diff.bump: [false, major]
ours.merge(theirs, ancestor=ancestor, prefer="ours").constraints: [':Bat SubClassOf :Mammal', ':Owl SubClassOf :Bird', ':Mammal DisjointWith :Bird']
bool(ours.conflicts(theirs, ancestor=ancestor)): true
bool(Reasoner(ours, "el").merge(theirs, ancestor=ancestor).implies("Owl DisjointWith Bat")): true
'[store.save(each, "phones", tag=tag).revision for each, tag in ((old, "v1"), (broken, None), (new, "v2"))]': [1, 2, 3]
'"MobileCall" in notes.to_text(), bool(notes.to_json())': [true, true]
'"index.html" in site.files, bool(site.warnings), bool(publish(new, "other").files)': [true, true, true]
'[each.revision for each in store.log("phones")], list(store)':
- [1, 3]
- [phones]
sorted(why.lines), len(why.axioms), [(each.term, each.is_root) for each in lung.check().empty]:
- - :Asthma SubClassOf :Disease
  - :Asthma SubClassOf :affects some :Bronchus
  - :Bronchus SubClassOf :partOf some :Lung
  - :LungDisease EquivalentTo :Disease and (:affects some :Lung)
  - :affects SubPropertyChain :affects o :partOf
- 5
- - ['http://example.org/lung#Flare', true]
  - ['http://example.org/lung#NightFlare', false]
bool(lung.repair().repairs), bool(lung.equivalent_to(lung.infer())), sorted(lung.classify().below("BodyPart")):
- true
- true
- - http://example.org/lung#BodyPart
  - http://example.org/lung#Bronchus
  - http://example.org/lung#Joint
  - http://example.org/lung#Lung
Reasoner(old, "auto").diff(new).verdict, Reasoner(new, "el").minimize(as_stated=True).constraints:
- incomparable
- ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lung.project(descendants_of=["LungDisease"], ontology_iri="urn:x:o").constraints: [':Asthma SubClassOf :LungDisease']
'[(sorted(who.value for (who,) in answers), answers.complete) for answers in found]':
- - ['http://example.org/campus/s1', 'http://example.org/campus/s2']
  - true
- - ['http://example.org/campus/s1', 'http://example.org/campus/s2']
  - true
- - []
  - true
'"incomplete" in str(university.rewrite("SELECT ?x { ?x a uni:Lecture }").standing)': true
'[[term.value for term in row] for row in answers], answers.complete':
- - ['3', library shop]
- true
'"SELECT" in str(sources.rewrite(books, catalogue))': true
observed.terms, bool(observed.warnings), b"classPartition" in void("staff.ttl").ntriples:
- ['http://example.org/Person']
- true
- true
'len(Alignment.read("sources/shop.sssom.tsv", prefixes={"x": "urn:x:"}).cells)': 4
