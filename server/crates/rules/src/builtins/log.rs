use rdf_lsp_model::vocab::{log, rdf, xsd};
use rdf_lsp_model::{Term, TermData, Triple};

use super::How::{Conclusion, Function, Invertible, Query, Refused, Test};
use super::Query::{CollectAllIn, ForAllIn, Includes, NotIncludes, Supports};
use crate::values::Values;

super::table! {
    "log#equalTo", "The two sides are the same term.", Invertible(|_, it| Some(it), |_, it| Some(it));
    "log#notEqualTo", "The two sides are not the same term.", Test(|v, a, b| Some(!v.are_same(a, b)));
    "log#includes", "The object matches within the subject: a formula, or with a free variable all that is known.",
        Query(Includes);
    "log#notIncludes", "The object does not match within the subject: a formula, or with a free variable all that is known.",
        Query(NotIncludes);
    "log#supports", "The object matches what follows from the formula by its own rules.", Query(Supports);
    "log#collectAllIn", "For (template {pattern} list), the list has the template for each match in the object's scope.",
        Query(CollectAllIn);
    "log#forAllIn", "For ({a} {b}), b holds for each match of a in the object's scope.", Query(ForAllIn);
    "log#conclusion", "The object is the formula with all that follows from it by its own rules.", Conclusion;
    "log#conjunction", "The object is the formula with the triples of a list of formulae.", Function(conjunction);
    "log#dtlit", "For (text datatype), the object is that literal.", Invertible(typed, |v, it| {
        v.terms.as_literal(it).filter(|it| it.language.is_none()).map(|it| v.list(&[v.terms.string(it.lexical), it.datatype]))
    });
    "log#langlit", "For (text language), the object is that literal.", Invertible(tagged, |v, it| {
        v.terms.as_literal(it).and_then(|it| Some(v.list(&[v.string(it.lexical)?, v.string(it.language?)?])))
    });
    "log#uri", "The object is the subject's IRI, as a string.", Invertible(|v, it| v.string(v.terms.as_iri(it)?), iri);
    "log#localName", "The object is the subject's IRI after its last # or /.",
        Function(|v, it| v.string(rdf_lsp_model::split_iri(v.terms.as_iri(it)?).1));
    "log#rawType", "The object is log:Formula, log:Literal, rdf:List or log:Other, as the subject is.", Function(raw_type);
    "log#skolem", "The object is an IRI that stands for the subject: the same IRI for the same subject.", Function(skolem);
    "log#parsedAsN3", "The object is the formula that a string spells in N3.", Function(parsed);
    "log#content", "The text of a document. Never run, as it reads files or the network.", Refused;
    "log#semantics", "The formula of a document. Never run, as it reads files or the network.", Refused;
    "log#semanticsOrError", "The formula of a document, or an error. Never run, as it reads files or the network.", Refused;
    "os#environ", "The value of an environment variable. Never run, as it reads the environment.", Refused;
    "os#argv", "An argument of the command. Never run, as it reads the environment.", Refused;
    "os#baseAbsolute", "A file's absolute IRI. Never run, as it reads the environment.", Refused;
    "os#baseRelative", "A file's relative IRI. Never run, as it reads the environment.", Refused;
}

fn conjunction(values: &Values<'_>, list: Term) -> Option<Term> {
    let triples = |formula| {
        values
            .triples(formula)
            .filter(|triples| values.spend(triples.len()).is_some())
    };
    let parts: Vec<&[Triple]> = values
        .items(list)?
        .into_iter()
        .map(triples)
        .collect::<Option<_>>()?;
    Some(values.formula(parts.concat()))
}

fn typed(values: &Values<'_>, pair: Term) -> Option<Term> {
    let [text, datatype] = values.tuple(pair)?;
    let is_datatype =
        datatype.is_iri() && !matches!(datatype, rdf::LANG_STRING | rdf::DIR_LANG_STRING);
    Some(
        values
            .terms
            .typed(&values.text(text).filter(|_| is_datatype)?, datatype),
    )
}

fn tagged(values: &Values<'_>, pair: Term) -> Option<Term> {
    let [text, language] = values.tuple(pair)?;
    let language = values
        .text(language)
        .filter(|tag| rdf_lsp_model::xsd::parse(tag, xsd::LANGUAGE).is_ok())?;
    Some(values.terms.tagged(&values.text(text)?, &language, None))
}

fn iri(values: &Values<'_>, text: Term) -> Option<Term> {
    let text = values.terms.as_literal(text)?.lexical;
    oxiri::Iri::parse(text).ok().map(|_| values.terms.iri(text))
}

fn raw_type(values: &Values<'_>, term: Term) -> Option<Term> {
    let name = match values.terms.get(term) {
        _ if values.is_list(term) => return Some(rdf::LIST),
        TermData::Formula(_) => "Formula",
        TermData::Literal(_) => "Literal",
        _ => "Other",
    };
    Some(values.terms.iri(&[log::NAMESPACE, name].concat()))
}

fn skolem(values: &Values<'_>, term: Term) -> Option<Term> {
    let mut text = String::new();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        let before = text.len();
        if let Some((first, rest)) = values.split(term) {
            pending.extend([rest, first]);
        } else {
            // It is counted before it is written, as a formula can be far longer than the work that built it.
            values.unfold(Triple::new(term, rdf::TYPE, rdf::NIL), &|_| true)?;
            values.terms.write(term, &mut text, &mut |blank, text| {
                *text += &blank.id().to_string()
            });
        }
        text.push(' ');
        values.spend(text.len() - before)?;
    }
    Some(values.terms.iri(&format!(
        "urn:skolem:{}",
        super::crypto::hexadecimal::<sha1::Sha1>(&text)
    )))
}

fn parsed(values: &Values<'_>, text: Term) -> Option<Term> {
    let text = values.terms.as_literal(text)?.lexical;
    values.spend(500 + text.len())?;
    Some(values.fold(values.formula((values.run.parse)(text)?)))
}
