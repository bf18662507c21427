// Runs the OWL API, HermiT and ELK for the tests and benchmarks. It prints tab-separated rows, and reads no import.

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.*;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.profiles.OWL2DLProfile;
import org.semanticweb.owlapi.reasoner.*;
import uk.ac.manchester.cs.owlapi.modularity.*;

public class Driver {
    static final PrintStream out = new PrintStream(
        new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, StandardCharsets.UTF_8);

    public static void main(String[] arguments) throws Exception {
        List<String> rest = Arrays.asList(arguments).subList(1, arguments.length);
        switch (arguments[0]) {
            case "convert" -> save(load(rest.get(0)), rest.get(1));
            case "merge" -> save(merged(load(rest.get(0)), load(rest.get(1))), rest.get(2));
            case "hermit" -> classify(hermit(load(rest.get(0))), rest.contains("realize"));
            case "elk" -> classify(new ElkReasonerFactory().createReasoner(load(rest.get(0))), false);
            case "entails" -> entails(load(rest.get(0)), Files.readAllLines(Path.of(rest.get(1))));
            case "module" -> module(load(rest.get(0)), rest.get(1), rest.subList(2, rest.size()));
            case "profile" -> { for (String path : rest) profile(path); }
            default -> throw new IllegalArgumentException("there is no task " + arguments[0]);
        }
        out.flush();
        System.exit(0);
    }

    static OWLOntology load(String path) throws Exception {
        return load(new FileDocumentSource(new File(path)));
    }

    static OWLOntology load(OWLOntologyDocumentSource source) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        // Every import is sent to a file that does not exist, and is then passed over.
        manager.getIRIMappers().set(iri -> IRI.create("file:/dev/null/import"));
        manager.setOntologyLoaderConfiguration(manager.getOntologyLoaderConfiguration()
            .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT));
        return manager.loadOntologyFromOntologyDocument(source, manager.getOntologyLoaderConfiguration());
    }

    static void save(OWLOntology ontology, String path) throws Exception {
        OWLDocumentFormat format = switch (path.substring(path.lastIndexOf('.') + 1)) {
            case "owx" -> new OWLXMLDocumentFormat();
            case "ofn" -> new FunctionalSyntaxDocumentFormat();
            case "omn" -> new ManchesterSyntaxDocumentFormat();
            case "obo" -> new OBODocumentFormat();
            case "ttl" -> new TurtleDocumentFormat();
            default -> new RDFXMLDocumentFormat();
        };
        try (OutputStream file = new BufferedOutputStream(new FileOutputStream(path))) {
            ontology.saveOntology(format, file);
        }
    }

    static OWLOntology merged(OWLOntology first, OWLOntology second) {
        first.addAxioms(second.axioms());
        return first;
    }

    static OWLReasoner hermit(OWLOntology ontology) {
        Configuration configuration = new Configuration();
        configuration.ignoreUnsupportedDatatypes = true;
        return new Reasoner(configuration, ontology);
    }

    static void row(Object... cells) {
        out.println(Stream.of(cells)
            .map(cell -> (cell instanceof HasIRI named ? named.getIRI() : cell).toString().replaceAll("\\s+", " "))
            .collect(Collectors.joining("\t")));
    }

    static void classify(OWLReasoner reasoner, boolean realize) {
        row("consistent", reasoner.isConsistent());
        if (!reasoner.isConsistent()) return;
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        OWLOntology ontology = reasoner.getRootOntology();
        ontology.classesInSignature().filter(each -> !each.isBuiltIn()).forEach(each -> {
            row("class", each);
            if (!reasoner.isSatisfiable(each)) {
                row("empty", each);
                return;
            }
            Stream.concat(reasoner.getSuperClasses(each, true).entities(), reasoner.equivalentClasses(each))
                .filter(upper -> !upper.isBuiltIn() && !upper.equals(each)).forEach(upper -> row("below", each, upper));
        });
        if (!realize) return;
        reasoner.precomputeInferences(InferenceType.CLASS_ASSERTIONS);
        ontology.individualsInSignature().forEach(each -> {
            row("individual", each);
            reasoner.types(each, false).filter(type -> !type.isBuiltIn()).forEach(type -> row("type", each, type));
        });
    }

    static void entails(OWLOntology ontology, List<String> axioms) throws Exception {
        OWLReasoner reasoner = hermit(ontology);
        for (String axiom : axioms) {
            String text = "Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Ontology(" + axiom + ")";
            OWLOntology asked = load(new StringDocumentSource(text, "string:axiom", new FunctionalSyntaxDocumentFormat(), null));
            row(!reasoner.isConsistent() || asked.logicalAxioms().allMatch(reasoner::isEntailed));
        }
    }

    static void module(OWLOntology ontology, String path, List<String> terms) throws Exception {
        Set<OWLEntity> signature = terms.stream()
            .flatMap(term -> ontology.entitiesInSignature(IRI.create(term))).collect(Collectors.toSet());
        OWLOntologyManager manager = ontology.getOWLOntologyManager();
        OWLOntology module = OWLManager.createOWLOntologyManager().createOntology(
            new SyntacticLocalityModuleExtractor(manager, ontology, ModuleType.BOT).extract(signature));
        save(module, path);
        module.classesInSignature().filter(each -> !each.isBuiltIn()).forEach(each -> row(each));
    }

    static void profile(String path) throws Exception {
        OWLOntology ontology = load(path);
        row(path, "axioms", ontology.getLogicalAxiomCount());
        new OWL2DLProfile().checkOntology(ontology).getViolations().forEach(each -> row(path, "violation", each));
        ontology.getFormat().getOntologyLoaderMetaData().ifPresent(
            data -> data.getUnparsedTriples().forEach(triple -> row(path, "unparsed", triple.toString())));
    }
}
