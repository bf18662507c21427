"""The OWL API and HermiT, in one Java process: a new one for each of thousands of files would take hours."""

import subprocess
from collections import defaultdict
from pathlib import Path

from tests.peers.files import JARS

SECONDS_FOR_A_QUESTION = 2


class Refused(Exception):
    """The OWL API or HermiT could not do what was asked."""


class Judge:
    """Holds one ontology at a time, the last that was loaded."""

    def __init__(self):
        source = Path(__file__).with_name("Judge.java")
        options = [
            "-Xss16m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
        ]
        command = ["java", *options, "-cp", JARS / "*", source]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.communicate()

    def load(self, path, syntax):
        """The IRIs of each kind of entity, such as "DataProperty", and under "unparsed" the triples left over."""
        return self._ask("load", path, syntax)

    def violations(self):
        """Why the ontology is not in OWL 2 DL."""
        return self._ask("profile")["violation"]

    def forget_facts(self):
        """Drop what is said of individuals. What follows from the rest follows from the whole."""
        self._ask("forget facts")

    def save(self, path, syntax):
        self._ask("save", path, syntax)

    def entails(self, axioms):
        """For each axiom in functional syntax: "stated", "yes", "no", "inconsistent" or "timeout"."""
        label = "<http://www.w3.org/2000/01/rdf-schema#label>"
        numbered = [axiom.replace("(", f'(Annotation({label} "{n}") ', 1) for n, axiom in enumerate(axioms)]
        answers = self._ask("entails", SECONDS_FOR_A_QUESTION * 1000, " ".join(numbered) + " ")
        verdicts = {int(number): verdict for verdict, numbers in answers.items() for number in numbers}
        return [verdicts[number] for number in range(len(axioms))]

    def _ask(self, *words):
        print(*words, sep="\t", file=self._process.stdin, flush=True)
        answer = defaultdict(list)
        for line in self._process.stdout:
            if line == ".\n":
                break
            key, _, value = line.rstrip("\n").partition("\t")
            answer[key].append(value)
        else:
            raise RuntimeError("the Java process ended; its message is above")
        if "error" in answer:
            raise Refused(answer["error"][0][:300])
        return answer
