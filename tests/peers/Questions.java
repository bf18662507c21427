// Asks HermiT many axioms of each of many small ontologies. See Driver.java.

import java.nio.file.*;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.functional.parser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

public class Questions {
    static final OWLOntologyManager manager = OWLManager.createOWLOntologyManager();

    // Each line of the file has documents in functional syntax between tabs: an ontology, and then its questions.
    public static void main(String[] arguments) throws Exception {
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            String[] cells = line.split("\t");
            OWLOntology premise = parse(cells[0]);
            OWLReasoner reasoner = null;
            for (int place = 1; place < cells.length; place++) {
                try {
                    if (reasoner == null) reasoner = hermit(premise);
                    if (!reasoner.isConsistent()) Driver.row("inconsistent");
                    else Driver.row(parse(cells[place]).logicalAxioms().allMatch(reasoner::isEntailed));
                } catch (RuntimeException refusal) {
                    Driver.row("refused");
                    reasoner = null;
                }
            }
            manager.clearOntologies();
        }
        Driver.out.flush();
        System.exit(0);
    }

    static OWLReasoner hermit(OWLOntology ontology) {
        Configuration configuration = new Configuration();
        configuration.individualTaskTimeout = 2000;
        return new Reasoner(configuration, ontology);
    }

    static OWLOntology parse(String text) throws Exception {
        OWLOntology ontology = manager.createOntology();
        new OWLFunctionalSyntaxOWLParser().parse(new StringDocumentSource(text), ontology, manager.getOntologyLoaderConfiguration());
        return ontology;
    }
}
