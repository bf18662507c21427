"""The parts of the benchmark. Each yields the rows of one table, with the goal beside what was measured."""

from tests.benchmarks import against_peers, scaling, warm
from tests.benchmarks.against_peers import CORPUS
from tests.peers import files

PARTS = {
    "peers": (CORPUS, files.DRIVER, files.HPO, "Konclude"),
    "stored": (files.HPO,),
    "scaling": (),
}
"""Each with what it needs."""
_SHORT = ("Work", "Measured", "Ratio", "Goal")


def _time(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.1 else f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"


def _ratio(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 3 else f"{value:.2f}"


def _at_least(value, goal):
    return f"≥ {goal:,}" + ", **missed**" * (value < goal)


def _at_most(value, goal):
    return f"≤ {goal:.2g}" + ", **missed**" * (value > goal)


def _compared(work, ours, other, judge, goal):
    """A row for two times. The ratio is how much faster we are for a least goal, and how much slower for a most."""
    value = other / ours if judge is _at_least else ours / other
    return work, f"{_time(ours)} against {_time(other)}", _ratio(value), judge(value, goal)


class Benchmark:
    def __init__(self, folder, rounds):
        self.folder, self.rounds = folder, rounds
        self.races = []

    def lacks(self, part):
        needs = PARTS[part]
        reasons = ["the corpus is not at ../shared/corpus"] * (CORPUS in needs and not CORPUS.is_dir())
        return reasons + list(filter(None, (files.absent(need) for need in needs if need != CORPUS)))

    def peers(self):
        yield "Work", "Peer", "Ours", "The peer's", "Times faster", "Goal", "Share of its memory", "Result"
        measures = (against_peers.projections, against_peers.checks, against_peers.stored_projection)
        for measure, goal in zip((*measures, against_peers.against_parsing), (5, 3, 40, 1), strict=True):
            for race in measure(self.folder, self.rounds):
                self.races.append(race)
                speed, share = race.theirs.seconds / race.ours.seconds, race.ours.megabytes / race.theirs.megabytes
                costs = (f"{_time(cost.seconds)}, {cost.megabytes:,.0f} MB" for cost in (race.ours, race.theirs))
                memory = f" ({_at_most(share, 1 / 3)})" if race.work in ("project DBpedia", "project HPO") else ""
                judged = _at_least(speed, 1 if "Konclude" in race.peer else goal)
                yield race.work, race.peer, *costs, _ratio(speed), judged, f"{share:.2f}{memory}", race.note

    def stored(self):
        yield _SHORT
        times = warm.projections(self.folder)
        work = "a new 10-term projection in SPARQL"
        yield _compared(f"{work}: 200,000 classes against 2,000", times["n200000"], times["n2000"], _at_most, 2)
        for race in (race for race in self.races if race.work == "project HPO"):
            yield _compared(f"{work}: HPO, against the OWL API", times["hpo"], race.theirs.seconds, _at_least, 1000)
        work = "lw:subClassOf over 20,000 rows of HPO, against a function that does nothing"
        yield _compared(work, *warm.filters(self.folder), _at_most, 1.5)
        load, update, loading, updating = warm.updates(self.folder, self.rounds)
        work = "one new axiom in HPO and a projection, against loading it"
        yield _compared(f"{work}: in one process", update, load, _at_most, 0.1)
        yield _compared(f"{work}: as commands", updating, loading, _at_most, 0.1)

    def scaling(self):
        yield "Shape", "Work", "At full size", "Time grows", "Memory grows", "Output grows", "Goal"
        for shape, work, small, large in scaling.measure(self.folder, self.rounds):
            growth = [after / before if before else 1 for before, after in zip(small, large, strict=True)]
            goal = "≤ 13, under 2 GB" + ", **missed**" * (max(growth[:2]) > 13 or large.megabytes > 2000)
            yield shape, work, f"{_time(large.seconds)}, {large.megabytes:,.0f} MB", *map(_ratio, growth), goal

    def plot(self, path):
        from matplotlib.figure import Figure

        figure = Figure(figsize=(10, 0.5 * len(self.races) + 1), layout="constrained")
        panels = figure.subplots(1, 2, sharey=True)
        for panel, field, title in zip(panels, ("seconds", "megabytes"), ("Seconds", "Peak memory, MB"), strict=True):
            for side, label, shift, color in (("ours", "lwonto", -0.2, "#1f6feb"), ("theirs", "peer", 0.2, "#a8b0ba")):
                values = [getattr(getattr(race, side), field) for race in self.races]
                bars = panel.barh([at + shift for at in range(len(values))], values, 0.38, color=color, label=label)
                panel.bar_label(
                    bars, [f"{value:.3g}" if value < 100 else f"{value:,.0f}" for value in values], padding=3
                )
            panel.set(title=f"{title} (log scale)", xscale="log")
            panel.margins(x=0.15)
            panel.spines[["top", "right"]].set_visible(False)
        panels[0].set_yticks(range(len(self.races)), [f"{race.work}\n{race.peer}" for race in self.races])
        panels[0].invert_yaxis()
        panels[1].legend(frameon=False)
        figure.savefig(path, dpi=100)
