// Keeps the OWL API and HermiT running, and answers one tab-separated request a line. A full stop ends each answer.

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.*;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.model.parameters.Imports;
import org.semanticweb.owlapi.profiles.OWL2DLProfile;
import org.semanticweb.owlapi.reasoner.TimeOutException;

public class Judge {
    static final PrintStream OUT =
            new PrintStream(new BufferedOutputStream(System.out), false, StandardCharsets.UTF_8);
    static OWLOntology ontology;
    static Reasoner hermit;
    static boolean gaveUp;

    public static void main(String[] arguments) throws IOException {
        var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = requests.readLine()) != null; ) {
            String[] words = line.split("\t");
            try {
                switch (words[0]) {
                    case "load" -> load(new File(words[1]), format(words[2]));
                    case "profile" -> profile();
                    case "forget facts" -> ontology.remove(ontology.aboxAxioms(Imports.EXCLUDED).toList());
                    case "save" -> ontology.saveOntology(format(words[2]), IRI.create(new File(words[1])));
                    case "entails" -> entails(Long.parseLong(words[1]), words[2]);
                    default -> throw new IllegalArgumentException(words[0]);
                }
            } catch (Exception | StackOverflowError error) {
                tell("error", error.getClass().getSimpleName() + ": " + error.getMessage());
            }
            OUT.println(".");
            OUT.flush();
        }
    }

    static OWLDocumentFormat format(String name) {
        return switch (name) {
            case "turtle" -> new TurtleDocumentFormat();
            case "rdfxml" -> new RDFXMLDocumentFormat();
            case "owlxml" -> new OWLXMLDocumentFormat();
            case "functional" -> new FunctionalSyntaxDocumentFormat();
            case "manchester" -> new ManchesterSyntaxDocumentFormat();
            case "obo" -> new OBODocumentFormat();
            default -> throw new IllegalArgumentException(name);
        };
    }

    static OWLOntology read(OWLOntologyDocumentSource source) throws OWLOntologyCreationException {
        var manager = OWLManager.createOWLOntologyManager();
        // Every import leads to a file that is not there, so nothing is fetched.
        manager.getIRIMappers().add(iri -> IRI.create(new File("no such folder", "no import")));
        var settings = new OWLOntologyLoaderConfiguration()
                .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT)
                .setRepairIllegalPunnings(false);
        return manager.loadOntologyFromOntologyDocument(source, settings);
    }

    static OWLOntology parsed(String axioms) throws OWLOntologyCreationException {
        return read(new StringDocumentSource("Ontology(" + axioms + ")", "urn:axioms", format("functional"), null));
    }

    static void load(File file, OWLDocumentFormat format) throws OWLOntologyCreationException {
        hermit = null;
        gaveUp = false;
        ontology = null;
        ontology = read(new FileDocumentSource(file, format));
        ontology.getFormat().getOntologyLoaderMetaData()
                .ifPresent(data -> data.getUnparsedTriples().forEach(triple -> tell("unparsed", triple)));
        ontology.signature().forEach(entity -> tell(entity.getEntityType().getName(), entity.getIRI()));
    }

    static void profile() {
        for (var violation : new OWL2DLProfile().checkOntology(ontology).getViolations()) {
            tell("violation", violation.toString().replaceFirst(" in OntologyID.*", "]"));
        }
    }

    /** Each question is an axiom whose label is its number. */
    static void entails(long milliseconds, String questions) throws OWLOntologyCreationException {
        var asked = parsed(questions);
        for (OWLAxiom labelled : asked.logicalAxioms().sorted().toList()) {
            var number = labelled.annotations().findFirst().orElseThrow().getValue().asLiteral().orElseThrow();
            tell(verdict(labelled.getAxiomWithoutAnnotations(), milliseconds), number.getLiteral());
        }
    }

    static String verdict(OWLAxiom axiom, long milliseconds) {
        if (ontology.containsAxiom(axiom)) {
            return "stated";
        }
        if (gaveUp) {
            return "timeout";
        }
        if (hermit == null) {
            var settings = new Configuration();
            settings.ignoreUnsupportedDatatypes = true;
            settings.individualTaskTimeout = milliseconds;
            hermit = new Reasoner(settings, ontology);
        }
        try {
            return !hermit.isConsistent() ? "inconsistent" : hermit.isEntailed(axiom) ? "yes" : "no";
        } catch (TimeOutException error) {
            // The other questions about this ontology would mostly be as slow.
            gaveUp = true;
            return "timeout";
        }
    }

    static void tell(String key, Object value) {
        OUT.println(key + "\t" + value.toString().replaceAll("\\s+", " "));
    }
}
