import java.io.File;
import java.util.HashSet;
import java.util.Set;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;

/** Prints what HermiT infers of the names in each file, as the file and a triple, or the file and a verdict. */
class Classify {
    static final String SUBCLASS = "http://www.w3.org/2000/01/rdf-schema#subClassOf";
    static final String SUBPROPERTY = "http://www.w3.org/2000/01/rdf-schema#subPropertyOf";
    static final String TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(path));
            Configuration configuration = new Configuration();
            configuration.ignoreUnsupportedDatatypes = true;
            configuration.individualTaskTimeout = 1000 * Long.getLong("patience");
            Reasoner reasoner;
            try {
                reasoner = new Reasoner(configuration, ontology);
            } catch (IllegalArgumentException outsideOwlDl) {
                System.out.println(path + "\trefused");
                continue;
            }
            try {
                if (reasoner.isConsistent()) {
                    print(path, ontology, reasoner);
                } else {
                    System.out.println(path + "\tinconsistent");
                }
            } catch (RuntimeException timeOutOrFault) {
                System.out.println(path + "\tundecided");
            }
        }
    }

    static void print(String path, OWLOntology ontology, Reasoner reasoner) {
        for (OWLClass narrow : ontology.getClassesInSignature()) {
            print(path, narrow, SUBCLASS, reasoner.getSuperClasses(narrow, false).getFlattened());
            print(path, narrow, SUBCLASS, reasoner.getEquivalentClasses(narrow).getEntities());
        }
        if (Boolean.getBoolean("properties")) {
            for (OWLObjectProperty narrow : ontology.getObjectPropertiesInSignature()) {
                Set<OWLObjectPropertyExpression> above = new HashSet<>();
                above.addAll(reasoner.getSuperObjectProperties(narrow, false).getFlattened());
                above.addAll(reasoner.getEquivalentObjectProperties(narrow).getEntities());
                above.removeIf(OWLObjectPropertyExpression::isAnonymous);
                print(path, narrow, SUBPROPERTY, above.stream().map(it -> it.asOWLObjectProperty()).toList());
            }
        }
        for (OWLNamedIndividual individual : ontology.getIndividualsInSignature()) {
            print(path, individual, TYPE, reasoner.getTypes(individual, false).getFlattened());
        }
    }

    static void print(String path, OWLEntity subject, String predicate, Iterable<? extends OWLEntity> objects) {
        for (OWLEntity object : objects) {
            System.out.println(path + "\t" + subject.getIRI() + "\t" + predicate + "\t" + object.getIRI());
        }
    }
}
