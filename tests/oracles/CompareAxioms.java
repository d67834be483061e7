import java.io.File;
import java.util.Set;
import java.util.TreeSet;

import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;

/**
 * Compares the logical axioms of the first file with those of each other, as the OWL API reads them.
 * Prints a line for each axiom that only one has, and exits with 1 if there is any.
 */
public class CompareAxioms {
    public static void main(String[] paths) throws Exception {
        Set<String> expected = axioms(paths[0]);
        boolean differs = expected.isEmpty();
        for (int index = 1; index < paths.length; index++) {
            Set<String> found = axioms(paths[index]);
            differs |= printSurplus(paths[index] + " lacks ", expected, found);
            differs |= printSurplus(paths[index] + " adds ", found, expected);
        }
        System.out.println(expected.size() + " logical axioms");
        System.exit(differs ? 1 : 0);
    }

    static Set<String> axioms(String path) throws OWLOntologyCreationException {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        // Imports lead to a file that is not there, never to the network.
        manager.clearIRIMappers();
        manager.addIRIMapper(iri -> IRI.create(new File(path, "no-import")));
        var settings = new OWLOntologyLoaderConfiguration()
            .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT);
        OWLOntology ontology = manager.loadOntologyFromOntologyDocument(new FileDocumentSource(new File(path)), settings);
        Set<String> axioms = new TreeSet<>();
        for (OWLAxiom axiom : ontology.getLogicalAxioms()) {
            // The order of two inverses means nothing, and its OWL/XML reader does not keep it.
            String text = axiom instanceof OWLInverseObjectPropertiesAxiom inverses
                ? "InverseObjectProperties" + new TreeSet<>(inverses.getProperties())
                : axiom.getAxiomWithoutAnnotations().toString();
            // This version tells the two spellings of a string apart. RDF 1.1 does not.
            axioms.add(text.replace("^^xsd:string", ""));
        }
        return axioms;
    }

    static boolean printSurplus(String words, Set<String> these, Set<String> those) {
        these.stream().filter(axiom -> !those.contains(axiom)).forEach(axiom -> System.out.println(words + axiom));
        return !those.containsAll(these);
    }
}
