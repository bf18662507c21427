"""The parts of the benchmark. Each yields the rows of one table, with the goal beside what was measured."""

import re
from statistics import median

from tests.benchmarks import (
    against_peers,
    answering,
    el_layer,
    endpoint,
    federation,
    fragments,
    history,
    last_release,
    loading,
    matching,
    merging,
    modules,
    publishing,
    reading,
    reasoning,
    releasing,
    scaling,
    three_way,
    upgrading,
    validation,
    warm,
    workbench,
    writing,
)
from tests.benchmarks.against_peers import CORPUS
from tests.peers import files
from tests.peers.results import RESULTS

PARTS = {
    "peers": (CORPUS, files.DRIVER, files.HPO, files.HPO_OBO),
    "loading": (files.DRIVER, files.HPO, files.HPO_OBO),
    "writing": (files.DRIVER, files.HPO),
    "stored": (files.HPO,),
    "scaling": (),
    "releases": (CORPUS,),
    "merging": (files.DRIVER, files.HPO),
    "three_way": (CORPUS,),
    "publishing": (CORPUS, files.HPO, files.PYLODE),
    "fragments": (RESULTS, files.HPO),
    "reading": (CORPUS, files.HPO),
    "endpoint": (),
    "validation": (),
    "answering": (CORPUS,),
    "federation": (CORPUS, files.COMUNICA, "node"),
    "federation_growth": (CORPUS,),
    "reasoning": (CORPUS, files.DRIVER, files.HPO, "Konclude"),
    "el": (CORPUS, files.DRIVER),
    "el_growth": (),
    "releasing": (CORPUS, files.DRIVER),
    "releasing_growth": (),
    "matching": (CORPUS, files.DRIVER),
    "matching_growth": (),
    "upgrading": (files.HPO,),
    "modules": (CORPUS, files.BATCHES, files.HPO),
    "last_release": (CORPUS, files.HPO, "Konclude", "git"),
    "workbench": (CORPUS, files.HPO, "chromium"),
}
"""Each with what it needs."""
_SHORT = ("Work", "Measured", "Ratio", "Goal")


def _time(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.1 else f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"


def _ratio(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 3 else f"{value:.2f}"


def _goal(text, is_missed):
    return f"{text}, **missed**" if is_missed else text


def _at_least(value, goal):
    return _goal(f"≥ {goal:,}", value < goal)


def _at_most(value, goal):
    return _goal(f"≤ {goal:.3g}", value > goal)


def _compared(work, ours, other, judge, goal):
    """A row for two times. The ratio is how much faster we are for a least goal, and how much slower for a most."""
    value = other / ours if judge is _at_least else ours / other
    return work, f"{_time(ours)} against {_time(other)}", _ratio(value), judge(value, goal)


def _judged(work, measured, value, judge, goal):
    return work, measured, _ratio(value), judge(value, goal)


class Benchmark:
    def __init__(self, folder, rounds):
        self.folder, self.rounds = folder, rounds
        self.races = []

    def lacks(self, part):
        needs = PARTS[part]
        reasons = ["the corpus is not at ../shared/corpus"] if CORPUS in needs and not CORPUS.is_dir() else []
        return reasons + list(filter(None, (files.absent(need) for need in needs if need != CORPUS)))

    def _races(self):
        """Each race with a peer, how many times faster we should be, and whether its memory has a goal."""
        for race in against_peers.projections(self.folder, self.rounds):
            yield race, 5, "DBpedia" in race.work
        for syntax, goal in {"RDF/XML": 10, "Turtle": 10, "OBO": 4, "functional syntax": 3}.items():
            yield against_peers.projection_of_hpo(syntax, self.folder, self.rounds), goal, True
        yield from ((race, 3, False) for race in against_peers.checks(self.folder, self.rounds))
        yield from ((race, 1, False) for race in against_peers.against_parsing(self.folder, self.rounds))

    def peers(self):
        yield "Work", "Peer", "Ours", "The peer's", "Times faster", "Goal", "Share of its memory", "Results"
        for race, goal, is_bounded in self._races():
            self.races.append(race)
            speed, share = race.theirs.seconds / race.ours.seconds, race.ours.megabytes / race.theirs.megabytes
            costs = (f"{_time(cost.seconds)}, {cost.megabytes:,.0f} MB" for cost in (race.ours, race.theirs))
            memory = f"{share:.2f} ({_at_most(share, 1 / 3)})" if is_bounded else f"{share:.2f}"
            yield race.work, race.peer, *costs, _ratio(speed), _at_least(speed, goal), memory, race.note

    def loading(self):
        yield _SHORT
        ours, theirs = loading.storing(self.folder, self.rounds)
        yield _compared("storing HPO, against pyoxigraph's bulk load", ours.seconds, theirs.seconds, _at_most, 2)
        for syntax, size, whole, tenth in loading.growth(self.folder, self.rounds):
            work = f"a cold projection from {syntax}: HPO against a file {size:.1f} times smaller"
            yield _compared(work, whole.seconds, tenth.seconds, _at_most, 13)
            sizes = f"{whole.megabytes:.0f} MB against {tenth.megabytes:.0f} MB"
            yield _judged("its peak memory", sizes, whole.megabytes / tenth.megabytes, _at_most, 13)

    def writing(self):
        yield _SHORT
        for syntax in writing.SYNTAXES:
            if syntax.name != "obographs":  # The OWL API has no writer for it.
                ours, theirs = writing.against_the_owl_api(syntax, self.folder, self.rounds)
                work = f"HPO from RDF/XML to {syntax.title}, against the OWL API"
                yield _compared(work, ours.seconds, theirs.seconds, _at_least, 2.5)
            large, small = writing.growth(syntax, self.folder, max(self.rounds // 3, 1))
            work = f"{syntax.title} of {writing.SIZES[0]:,} classes, against {writing.SIZES[1]:,}"
            yield _compared(work, large.seconds, small.seconds, _at_most, 13)
            sizes = f"{large.megabytes:.0f} MB against {small.megabytes:.0f} MB"
            yield _judged("its peak memory", sizes, large.megabytes / small.megabytes, _at_most, 13)

    def stored(self):
        yield _SHORT
        found = warm.projections(self.folder)
        (large, triples), (small, fewer) = found["n200000"], found["n2000"]
        work = "a new 10-term projection in SPARQL"
        sizes = f"200,000 classes against 2,000 ({triples:.0f} triples against {fewer:.0f})"
        yield _compared(f"{work}: {sizes}", large, small, _at_most, 2)
        yield f"{work}: HPO ({found['hpo'][1]:.0f} triples)", _time(found["hpo"][0]), "", ""
        work = "lw:subClassOf over 20,000 rows of HPO, against a function that does nothing"
        yield _compared(work, *warm.filters(self.folder), _at_most, 1.5)
        load, update, loading, updating = warm.updates(self.folder, self.rounds)
        work = "one new axiom in HPO and a projection, against loading it"
        yield _compared(f"{work}: in one process", update, load, _at_most, 0.1)
        yield _compared(f"{work}: as commands", updating, loading, _at_most, 0.1)

    def scaling(self):
        yield "Shape", "Work", "At full size", "Time grows", "Memory grows", "Output grows", "Goal"
        for shape, work, small, large in scaling.measure(self.folder, max(self.rounds // 3, 1)):
            growth = [after / before if before else 1 for before, after in zip(small, large, strict=True)]
            goal = _goal("≤ 13, under 2 GB", max(growth[:2]) > 13 or large.megabytes > 2000)
            yield shape, work, f"{_time(large.seconds)}, {large.megabytes:,.0f} MB", *map(_ratio, growth), goal

    def releases(self):
        yield _SHORT
        (race,) = against_peers.diff_against_reading(self.folder, self.rounds)
        yield _compared(f"{race.work}, against {race.peer}", race.ours.seconds, race.theirs.seconds, _at_most, 2)
        found = history.measure()
        sizes = f"{found['bytes_of_all_revisions'] / 1e6:.1f} MB against {found['bytes_of_one_revision'] / 1e6:.1f} MB"
        yield _judged("the disk of 100 revisions of DBpedia, against one", sizes, found["disk_ratio"], _at_most, 5)
        work = "a write beside a million unversioned triples, against one alone"
        yield _compared(work, found["seconds_beside"], found["seconds_alone"], _at_most, 2)

    def merging(self):
        yield _SHORT
        (work, ours, theirs), (other, *costs) = merging.measure(self.folder, self.rounds)
        yield _compared(f"{work}, against the OWL API", ours.seconds, theirs.seconds, _at_least, 5)
        yield *_compared(f"{other}, against the OWL API", *(cost.seconds for cost in costs), _at_least, 1)[:3], ""

    def three_way(self):
        yield _SHORT
        for name, reading_alone, with_the_merge in three_way.measure(self.rounds):
            work = f"reading and merging RO at {name}, against reading its three files"
            yield _compared(work, with_the_merge, reading_alone, _at_most, 2)

    def fragments(self):
        yield _SHORT
        ours, of_a_tenth, new, kept, sizes = fragments.measure(self.folder)
        yield _compared(f"a stored fragment of HPO, against the OWL API ({sizes})", ours, new, _at_least, 5)
        yield *_compared("the same, where the OWL API keeps its extractor", ours, kept, _at_least, 1)[:3], ""
        yield _compared("the same fragments, of HPO against a tenth of it", ours, of_a_tenth, _at_most, 1.5)

    def reading(self):
        yield "Syntax", "Files", "Median ratio", "Goal", "Files past the goal"
        for syntax, suffixes in reading.SYNTAXES.items():
            paths = [path for path in (files.HPO, *sorted(CORPUS.iterdir())) if path.suffix in suffixes]
            ratios = {path.name: reading.measure(path) for path in paths}
            middle = median(ratios.values())
            past = ", ".join(f"{name} {_ratio(ratio)}" for name, ratio in ratios.items() if ratio > 1.3)
            yield syntax, str(len(paths)), _ratio(middle), _at_most(middle, 1.3), past

    def endpoint(self):
        yield _SHORT
        found = endpoint.measure()
        for how, told in (("", "evaluated each time"), ("_cached", "repeated")):
            for case, rows in (("plain", "100 rows"), ("point", "one row")):
                times = found[f"{case}{how}_ms"] / 1000, found[f"{case}_oxigraph_ms"] / 1000
                yield _compared(f"a SELECT of {rows}, {told}, against `oxigraph serve`", *times, _at_most, 3)
        times = found["derived_ms"] / 1000, found["alike_ms"] / 1000
        yield _compared("a query on a fragment, evaluated each time, against our plain one", *times, _at_most, 2)
        sizes = f"{found['memory_end_mb']:.0f} MB against {found['memory_warm_mb']:.0f} MB"
        yield _judged("memory after 10,000 projections, against 1,000", sizes, found["memory_ratio"], _at_most, 1.1)

    def validation(self):
        yield _SHORT
        found = validation.measure()
        work = "validate on a million triples, against"
        yield _compared(f"{work} pySHACL", found["seconds"], found["seconds_of_pyshacl"], _at_least, 10)
        yield _compared(f"{work} 100,000", found["seconds"], found["seconds_of_a_tenth"], _at_most, 13)
        sizes = f"{found['endpoint_megabytes']:.0f} MB against {found['endpoint_megabytes_of_a_tenth']:.0f} MB"
        yield _judged("the same for its memory with `--endpoint`", sizes, found["memory_ratio"], _at_most, 1.1)

    def answering(self):
        yield _SHORT
        ours, theirs, one, ten = answering.measure()
        yield _compared(
            "LUBM's 14 queries, against loading and materialising in reasonable", ours, theirs, _at_most, 0.5
        )
        others = one.keys() - set(answering.ABOUT_ONE)
        for what, numbers, goal in (
            ("about one course or department", answering.ABOUT_ONE, 2),
            ("about more", others, 13),
        ):
            worst = max(numbers, key=lambda number: ten[number] / one[number])
            work = f"ten copies of the data against one: the worst query {what}, number {worst}"
            yield _compared(work, ten[worst], one[worst], _at_most, goal)

    def federation(self):
        yield _SHORT
        for name, rows, sizes, (ours, theirs) in federation.against_comunica(self.folder, self.rounds):
            work, measured = f"{name}, {rows:,} rows", "{:,} against {:,}".format(*sizes)
            yield (
                f"{work}: bytes of the replies, against Comunica's",
                measured,
                f"{(share := sizes[0] / sizes[1]):.2g}",
                _at_most(share, 1.1),
            )
            yield _compared("its time", ours.seconds, theirs.seconds, _at_most, 0.5)

    def federation_growth(self):
        yield _SHORT
        one, ten = (federation.rows_moved(self.folder, count) for count in (1, 10))
        for name in federation.SELECTIVE:
            work, measured = f"{name}: rows moved for ten times the data", f"{ten[name]:,} against {one[name]:,}"
            yield _judged(work, measured, ten[name] / one[name], _at_most, 1)
        for name, cost in federation.one_row(self.folder, self.rounds):
            measured = f"{cost.megabytes:.0f} MB, {_time(cost.seconds)}"
            yield f"one row from a million triples, by {name}", measured, "", _goal("< 100 MB", cost.megabytes >= 100)

    def reasoning(self):
        yield "Work", "Ratio", "Goal"
        for name, value in reasoning.measure(self.folder, self.rounds).items():
            work, bound, goal = re.fullmatch(r"(.*), at (least|most) (\d+)", reasoning.GOALS[name]).groups()
            yield work, _ratio(value), (_at_least if bound == "least" else _at_most)(value, int(goal))

    def modules(self):
        yield _SHORT
        for name in (*modules.PUBLISHED, "HPO"):
            ours, theirs = modules.cold(name, self.folder, self.rounds)
            yield _compared(
                f"a cold star module of {name}, against the OWL API", ours.seconds, theirs.seconds, _at_least, 5
            )
        work = "a new 10-term module in SPARQL: 200,000 classes against 20,000"
        yield _compared(work, *modules.growth(self.folder), _at_most, 2)

    def el(self):
        yield _SHORT
        for name, (_, goal) in el_layer.PUBLISHED.items():
            ours, elk = el_layer.against_elk(name, self.folder, self.rounds)
            yield _compared(
                f"classify {name}, against the OWL API with ELK", ours.seconds, elk.seconds, _at_least, goal
            )
            sizes = f"{ours.megabytes:.0f} MB against {elk.megabytes:.0f} MB"
            yield _judged("its peak memory", sizes, ours.megabytes / elk.megabytes, _at_most, 1)

    def el_growth(self):
        yield _SHORT
        times = el_layer.classify_growth(self.folder, self.rounds)
        yield _compared("classify, 200,000 classes against 20,000", *times, _at_most, 13)
        yield _compared("a stored 10-term projection, the same", *el_layer.projection_growth(self.folder), _at_most, 2)

    def releasing(self):
        yield _SHORT
        *ours, elk = releasing.against_elk(self.folder, self.rounds)
        for work, cost in zip(releasing.WORKS, ours, strict=True):
            yield _compared(f"{work} on PATO, against ELK's classification", cost.seconds, elk.seconds, _at_most, 1)

    def releasing_growth(self):
        yield _SHORT
        for work in releasing.WORKS:
            large, small = releasing.growth(work, self.folder, self.rounds)
            classes = "{:,} classes against {:,}".format(*releasing.SIZES)
            yield _compared(f"{work}, {classes}", large.seconds, small.seconds, _at_most, 13)
            sizes = f"{large.megabytes:.0f} MB against {small.megabytes:.0f} MB"
            yield _judged("its peak memory", sizes, large.megabytes / small.megabytes, _at_most, 13)

    def upgrading(self):
        yield _SHORT
        ours, diff = upgrading.against_a_diff(self.folder, self.rounds)
        work = f"the impact on {upgrading.QUERIES} queries under HPO, against a diff"
        yield _compared(work, ours.seconds, diff.seconds, _at_most, 1)
        for syntax, ours, theirs in upgrading.against_copying(self.folder, self.rounds):
            work = f"migrating a million triples of {syntax}, against pyoxigraph's reading and writing"
            yield _compared(work, ours.seconds, theirs.seconds, _at_most, 3)

    def matching(self):
        yield _SHORT
        ours, elk = matching.against_elk(self.folder, self.rounds)
        yield _compared(
            "match and repair anatomy, against ELK's classification", ours.seconds, elk.seconds, _at_most, 1
        )

    def matching_growth(self):
        yield _SHORT
        large, small = matching.growth(self.folder, self.rounds)
        classes = "{:,} classes a side against {:,}".format(*matching.SIZES)
        yield _compared(f"match and repair, {classes}", large.seconds, small.seconds, _at_most, 15)
        sizes = f"{large.megabytes:.0f} MB against {small.megabytes:.0f} MB"
        yield _judged("its peak memory", sizes, large.megabytes / small.megabytes, _at_most, 15)

    def publishing(self):
        yield _SHORT
        ours, theirs = publishing.against_pylode(self.folder, self.rounds)
        yield _compared("publish DBpedia, against pyLODE", ours.seconds, theirs.seconds, _at_least, 5)
        pages = publishing.term_pages(self.folder / "published")
        yield _compared("a term's page of HPO, against one of FOAF", *pages["later"], _at_most, 2)
        yield _compared("the same, for the first page after a start", *pages["first"], _at_most, 2)

    def workbench(self):
        yield _SHORT
        found = workbench.measure(files.HPO)
        for visit in ("first_visit", "later_visit"):
            work = f"opening and searching HPO's tree, against FOAF's: a {visit.replace('_', ' ')}"
            yield _compared(work, found[f"{visit}_seconds_hpo"], found[f"{visit}_seconds_foaf"], _at_most, 3)
        sizes = f"{found['bytes_sent_of_hpo'] / 1e3:.0f} kB of {found['bytes_of_hpo'] / 1e6:.0f} MB"
        yield "what the browser is sent of HPO", sizes, "", ""

    def last_release(self):
        yield _SHORT
        for work, now, then in last_release.measure(self.folder, self.rounds):
            yield _compared(f"{work}, against {last_release.COMMIT}", now.seconds, then.seconds, _at_most, 1.1)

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
