//! The reasoner's rules in words.

use rdf_lsp_reason::Rule;

/// What the rule says, and its standard name if it has one.
pub(super) fn in_words(rule: Rule) -> String {
    match rule.standard_name() {
        Some(name) => format!("{} ({name})", meaning(rule)),
        None => meaning(rule).to_owned(),
    }
}

fn meaning(rule: Rule) -> &'static str {
    match rule {
        Rule::CaxSco | Rule::Rdfs9 => "a member of a class is in its superclasses",
        Rule::ScmSco | Rule::Rdfs11 => "a class is under the superclasses of its superclasses",
        Rule::ScmEqc1 => "a class is under what it is equivalent to",
        Rule::ScmEqc2 => "classes that are under each other are equivalent",
        Rule::ScmEqp2 => "properties that are under each other are equivalent",
        Rule::ScmCls => "the empty class is under every class",
        Rule::PrpDom | Rule::Rdfs2 => "whatever has a value for a property is in its domain",
        Rule::PrpRng | Rule::Rdfs3 => "the values of a property are in its range",
        Rule::PrpSpo1 | Rule::Rdfs7 => "what holds by a property holds by those above it",
        Rule::PrpSpo2 => "the steps of a chain make its property hold",
        Rule::PrpTrp => "a transitive property carries over several steps",
        Rule::PrpInv => "an inverse property holds the other way round",
        Rule::PrpSymp => "a symmetric property holds both ways",
        Rule::PrpFp => "a functional property has one value",
        Rule::PrpIfp => "only one thing has a given value of an inverse-functional property",
        Rule::PrpKey => "members of a class with the same key are one",
        Rule::PrpIrp => "nothing is its own value of an irreflexive property",
        Rule::PrpAsyp => "an asymmetric property never holds both ways",
        Rule::PrpPdw => "disjoint properties never join the same two things",
        Rule::PrpNpa => "a negative assertion denies the value",
        Rule::CaxDw | Rule::CaxAdc => "disjoint classes share no member",
        Rule::ClsCom => "nothing is in a class and in its complement",
        Rule::ClsInt1 => "what is in each part is in the intersection",
        Rule::ClsSvf1 => "it has such a value",
        Rule::ScmSvf1 => "the value that it must have is such a value",
        Rule::ClsAvf => "`only` holds for every value",
        Rule::ScmAvf1 | Rule::ScmAvf2 => "a stricter `only` implies a looser one",
        Rule::ClsHv1 => "a `value` restriction gives the value",
        Rule::ClsHv2 => "it has this value",
        Rule::ClsMaxc2 => "there is at most one such value",
        Rule::ClsOo => "a class of one individual holds only that one",
        Rule::EqRef => "everything is itself",
        Rule::EqTrans => "`owl:sameAs` carries over several steps",
        Rule::EqRepS | Rule::EqRepO | Rule::EqRep => {
            "what holds of one name of a thing holds of the others"
        }
        Rule::EqDiff1 | Rule::EqDiff2 => "nothing differs from itself",
        Rule::DtType2 => "the value is in the data range",
        Rule::DtEq => "the two literals have one value",
        Rule::DtDiff => "different values cannot be the only one",
        Rule::DtNotType => "the value is outside the data range",
        Rule::RdfD2 => "a predicate is a property",
        Rule::Rdfs4 => "everything is a resource",
        Rule::Rdfs5 => "a property is under the superproperties of its superproperties",
        Rule::Rdfs6 => "a property is under itself",
        Rule::Rdfs8 => "every class is under the class of everything",
        Rule::Rdfs10 => "a class is under itself",
        Rule::Rdfs13 => "a datatype is a class of literals",
        Rule::Axiomatic => "this is part of the language",
        Rule::Tautology => "this follows from its form",
        Rule::Restatement => "this says the same",
        Rule::ScmDom => "a domain holds for subproperties and widens to superclasses",
        Rule::ScmRng => "a range holds for subproperties and widens to superclasses",
        Rule::InverseRoles => "each property is the other turned round",
        Rule::InheritedCharacteristic => "the property takes this from the other",
        Rule::Reflexivity => "everything is its own value of a reflexive property",
        Rule::SelfElimination => "a `Self` restriction makes it its own value",
        Rule::UsedAsClass => "the axiom uses it as a class",
        Rule::SelfIntroduction => "it is its own value",
        Rule::RangeIntersection => "the values that these ranges share are all in it",
        Rule::Nominal => "the class holds only that individual",
        Rule::BottomPropagation => "the value that it must have cannot exist",
        Rule::UniversalPropagation => "the value that it must have obeys `only` too",
        Rule::AtMostOne => "there is at most one value, so all of this holds of that one",
        Rule::CardinalityClash => "it needs more values than it may have",
        Rule::AtMostClash => "it has more different values than it may have",
        Rule::EmptyDataRange => "no value is in all of these data ranges",
        Rule::CaseSplit => "one of the cases of a union must hold",
        Rule::UnionElimination => "this holds in every case that is possible",
        Rule::Assumption => "suppose so",
        Rule::Refutation => "the opposite is impossible",
        Rule::Asserted => "this is stated",
        Rule::N3 => "by the N3 rule",
    }
}
