// What the OWL API finds missing in our results, and how long its own modules take. See Driver.java.

import java.io.ByteArrayOutputStream;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.model.*;
import uk.ac.manchester.cs.owlapi.modularity.*;

public class Results {
    static SyntacticLocalityModuleExtractor kept;

    public static void main(String[] arguments) throws Exception {
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            List<String> cells = List.of(line.split("\t"));
            OWLOntology source = Batches.load(cells.get(0));
            if (arguments[0].equals("missing")) missing(source, cells.get(1), cells.get(2));
            else timed(source, cells.subList(1, cells.size()));
        }
        Driver.out.flush();
        System.exit(0);
    }

    // Prints the annotations of terms that the result lacks, and saves the logical axioms that it lacks.
    static void missing(OWLOntology source, String path, String target) throws Exception {
        Set<String> held = Driver.load(path).axioms().map(Results::text).collect(Collectors.toSet());
        List<OWLAnnotationAssertionAxiom> annotations = source.axioms(AxiomType.ANNOTATION_ASSERTION)
            .filter(each -> each.getSubject() instanceof IRI iri && source.containsEntityInSignature(iri)).toList();
        Driver.row(path, "annotations", annotations.size());
        annotations.stream().filter(each -> !held.contains(text(each))).forEach(each -> Driver.row(path, "missing", each));
        Stream<OWLAxiom> lacking = source.axioms().filter(each -> each.isLogicalAxiom() && !held.contains(text(each)));
        IRI name = IRI.create("http://example.org/lacking");
        Driver.save(OWLManager.createOWLOntologyManager().createOntology(lacking, name), target);
    }

    // Each reading of a file gives its anonymous individuals new labels.
    static String text(OWLAxiom axiom) {
        return axiom.toString().replaceAll("_:[\\w-]+", "_:");
    }

    // Prints the seconds until the BOT module is Turtle, with a new extractor and with a kept one, and its classes.
    static void timed(OWLOntology source, List<String> terms) throws Exception {
        if (kept == null) kept = extractor(source);
        Set<OWLEntity> signature = terms.stream()
            .flatMap(term -> source.entitiesInSignature(IRI.create(term))).collect(Collectors.toSet());
        long start = System.nanoTime();
        long classes = written(extractor(source).extract(signature));
        long between = System.nanoTime();
        written(kept.extract(signature));
        Driver.row((between - start) / 1e9, (System.nanoTime() - between) / 1e9, classes);
    }

    static SyntacticLocalityModuleExtractor extractor(OWLOntology source) {
        return new SyntacticLocalityModuleExtractor(OWLManager.createOWLOntologyManager(), source, ModuleType.BOT);
    }

    static long written(Set<OWLAxiom> axioms) throws Exception {
        OWLOntology module = OWLManager.createOWLOntologyManager().createOntology(axioms);
        module.saveOntology(new TurtleDocumentFormat(), new ByteArrayOutputStream());
        return module.classesInSignature().count();
    }
}
