"""The layer `el`: OWL 2 EL by saturation, on top of the constraint graph.

`rules` turns axioms into rules over numbered concepts, `saturation` applies them, `prover` reads answers off the
result, and `layer` says how far those can be trusted. The rules are those of ELK: Kazakov, Krötzsch and Simančík, "The
Incredible ELK", Journal of Automated Reasoning 53 (2014).
"""
