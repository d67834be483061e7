//! Configurations and catalogs among the files that they apply to.

use rdf_lsp_analysis::Target;
use rdf_lsp_fixture::Fixture;
use rdf_lsp_reason::Level;

#[test]
fn the_nearest_file_applies_and_its_exclusions_are_relative_to_it() {
    let fixture = Fixture::new(
        "//- a.ttl\n//- old/b.ttl\n//- inner/old/c.ttl\n//- inner/d.nt\n//- ignored.ttl\n//- .gitignore\nignored.ttl\n\
         //- rdf-lsp.toml\nreasoning = 'none'\nexclude = ['/old']\n//- inner/rdf-lsp.toml\nexclude = '*.nt'",
    );
    let levels =
        ["a.ttl", "inner/old/c.ttl"].map(|name| fixture.snapshot_of(name).config().reasoning);
    assert_eq!(levels, [Level::None, Level::Owl]);
    assert_eq!(
        fixture.batch.files_of(&fixture.path("")),
        ["a.ttl", "inner/old/c.ttl"].map(|name| fixture.path(name))
    );
}

#[test]
fn delegates_are_asked_longest_first_and_alone() {
    let catalogs = [
        (
            "catalog-v001.xml",
            "<nextCatalog catalog='next.xml'/>
                 <delegateURI uriStartString='urn:a' catalog='short.xml'/>
                 <delegateURI uriStartString='urn:a:b' catalog='long.xml'/>",
        ),
        (
            "long.xml",
            "<uri name='urn:a:b:1' uri='long.ttl'/><nextCatalog catalog='long.xml'/>",
        ),
        (
            "short.xml",
            "<uri name='urn:a:b:1' uri='short.ttl'/><uri name='urn:a:b:2' uri='short.ttl'/>",
        ),
        (
            "next.xml",
            "<uri name='urn:a:b:3' uri='next.ttl'/><uri name='urn:c' uri='next.ttl'/>",
        ),
    ];
    let mut text = String::from(
        "//- main.ttl\n<urn:main> owl:imports <urn:a:b:1>, <urn:a:b:2>, <urn:a:b:3>, <urn:c> .\n//- long.ttl\n//- short.ttl\n//- next.ttl\n",
    );
    for (name, entries) in catalogs {
        text += &format!("//- {name}\n<catalog>{entries}</catalog>\n");
    }
    let fixture = Fixture::with_prefixes(&text);
    let imports = fixture.snapshot.analysis().unwrap().scope().imports();
    let mapped = |iri| {
        let import = imports
            .iter()
            .find(|import| import.iri == fixture.snapshot.terms().iri(iri));
        match import.unwrap().target {
            Target::File(file) => Some(file),
            _ => None,
        }
    };
    assert_eq!(mapped("urn:a:b:1"), Some(fixture.file("long.ttl")));
    assert_eq!(mapped("urn:a:b:2"), Some(fixture.file("short.ttl")));
    assert_eq!(mapped("urn:a:b:3"), None);
    assert_eq!(mapped("urn:c"), Some(fixture.file("next.ttl")));
}
