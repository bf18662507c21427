// Tasks for the OWL API and HermiT that the tests repeat many times, each as the lines of one file. See Driver.java.

import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import uk.ac.manchester.cs.owlapi.modularity.*;

public class Batches {
    static String loadedPath;
    static OWLOntology loaded;

    public static void main(String[] arguments) throws Exception {
        if (arguments[0].equals("extract")) {
            List<String> terms = Arrays.asList(arguments).subList(4, arguments.length);
            Set<OWLAxiom> module = module(load(arguments[1]), arguments[3], terms);
            Driver.save(OWLManager.createOWLOntologyManager().createOntology(module), arguments[2]);
        } else {
            for (String line : Files.readAllLines(Path.of(arguments[1]))) {
                List<String> cells = List.of(line.split("\t"));
                if (arguments[0].equals("modules")) compare(cells);
                else if (arguments[0].equals("convert")) Driver.save(Driver.load(cells.get(0)), cells.get(1));
                else entails(load(cells.get(0)), Driver.load(cells.get(1)));
            }
        }
        Driver.out.flush();
        System.exit(0);
    }

    static OWLOntology load(String path) throws Exception {
        if (!path.equals(loadedPath)) loaded = Driver.load(loadedPath = path);
        return loaded;
    }

    static Set<OWLAxiom> module(OWLOntology ontology, String method, List<String> terms) {
        Set<OWLEntity> signature = terms.stream()
            .flatMap(term -> ontology.entitiesInSignature(IRI.create(term))).collect(Collectors.toSet());
        ModuleType type = ModuleType.valueOf(method.toUpperCase(Locale.ROOT));
        return new SyntacticLocalityModuleExtractor(OWLManager.createOWLOntologyManager(), ontology, type)
            .extract(signature);
    }

    // The cells are an ontology, a file with our module, the method and the terms.
    static void compare(List<String> cells) throws Exception {
        Set<String> theirs = texts(module(load(cells.get(0)), cells.get(2), cells.subList(3, cells.size())).stream());
        Set<String> ours = texts(Driver.load(cells.get(1)).axioms());
        Driver.row(cells.get(1), "axioms", theirs.size());
        theirs.stream().filter(each -> !ours.contains(each)).forEach(each -> Driver.row(cells.get(1), "missing", each));
        ours.stream().filter(each -> !theirs.contains(each)).forEach(each -> Driver.row(cells.get(1), "extra", each));
    }

    // Each reading of a file gives its anonymous individuals new labels.
    static Set<String> texts(Stream<OWLAxiom> axioms) {
        return axioms.filter(OWLAxiom::isLogicalAxiom)
            .map(each -> text(each).replaceAll("_:[\\w-]+", "_:")).collect(Collectors.toSet());
    }

    // The two properties of an inverse have no order.
    static String text(OWLAxiom axiom) {
        if (!(axiom instanceof OWLInverseObjectPropertiesAxiom inverse)) return axiom.toString();
        return "Inverse" + inverse.properties().sorted().toList() + inverse.annotationsAsList();
    }

    static void entails(OWLOntology premise, OWLOntology conclusion) {
        try {
            OWLReasoner reasoner = Driver.hermit(premise);
            if (!reasoner.isConsistent()) Driver.row("inconsistent");
            else Driver.row(conclusion.logicalAxioms().allMatch(reasoner::isEntailed));
        } catch (RuntimeException refusal) {
            Driver.row("refused");
        }
    }
}
