"""What a check counted, what it could not judge, and where the peers disagree with us."""

from collections import Counter


class Tally:
    def __init__(self, title):
        self.title = title
        self.counts = Counter()
        self.notes = []
        self.disagreements = []

    def __str__(self):
        counts = [*self.counts.items(), ("disagreements", len(self.disagreements))]
        lines = [f"{count:9,}  {name}" for name, count in counts]
        lines += [f"  note: {note}" for note in self.notes]
        lines += [f"  DISAGREES: {each}" for each in self.disagreements[:30]]
        return "\n".join([self.title, *lines])
