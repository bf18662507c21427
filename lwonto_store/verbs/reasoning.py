"""The verbs that ask a reasoner."""

VERBS = ()
