use rdf_lsp_model::Term;
use rustc_hash::FxHashSet;

use super::How::{Function, Invertible, MemberAt, Relation, Test};
use crate::values::Values;

super::table! {
    "list#append", "The object is the lists of a list, one after the other. Given only the object, each way to cut it in two.",
        Relation(Some(append), Some(cuts));
    "list#first", "The object is the first item of the list.", Function(|v, it| Some(v.split(v.as_list(it)?)?.0));
    "list#rest", "The object is the list without its first item.", Function(|v, it| Some(v.split(v.as_list(it)?)?.1));
    "list#firstRest", "The object is (first rest) of the list.", Invertible(
        |v, it| v.split(v.as_list(it)?).map(|(first, rest)| v.list(&[first, rest])),
        |v, it| v.tuple(it).and_then(|[first, rest]| Some(v.cell(first, v.as_list(rest)?))),
    );
    "list#last", "The object is the last item of the list.", Function(|v, it| v.items(it)?.pop());
    "list#length", "The object is the number of items in the list.", Function(length);
    "list#member", "The object is an item of the list.", Relation(Some(|v, it| v.items(it)), None);
    "list#notMember", "The object is no item of the list.", Test(|v, list, item| Some(!v.items(list)?.contains(&item)));
    "list#in", "The subject is an item of the list that is the object.", Relation(None, Some(|v, it| v.items(it)));
    "list#iterate", "The object is (index item) for each item of the list, counted from 0.", Relation(Some(iterate), None);
    "list#memberAt", "For (list index), the object is the item there, counted from 0.", MemberAt;
    "list#remove", "For (list item), the object is the list without that item, wherever it stands.", Function(remove);
    "list#removeDuplicates", "The object is the list with each item once.", Function(distinct);
    "list#reverse", "Each side is the other, back to front.", Invertible(reverse, reverse);
    "list#sort", "The object is the list in order: numbers by value, then the rest by text.", Function(sort);
}

pub(super) fn length(values: &Values<'_>, list: Term) -> Option<Term> {
    Some(values.integer(values.items(list)?.len() as i64))
}

fn append(values: &Values<'_>, lists: Term) -> Option<Vec<Term>> {
    let parts: Vec<Vec<Term>> = values
        .items(lists)?
        .into_iter()
        .map(|it| values.items(it))
        .collect::<Option<_>>()?;
    Some(vec![values.list(&parts.concat())])
}

fn cuts(values: &Values<'_>, list: Term) -> Option<Vec<Term>> {
    let items = values.items(list)?;
    let cut = |at| {
        values
            .spend(1)
            .map(|()| values.list(&[values.list(&items[..at]), values.list(&items[at..])]))
    };
    (0..=items.len()).map(cut).collect()
}

fn iterate(values: &Values<'_>, list: Term) -> Option<Vec<Term>> {
    Some(
        values
            .items(list)?
            .into_iter()
            .zip(0..)
            .map(|(item, at)| values.list(&[values.integer(at), item]))
            .collect(),
    )
}

fn remove(values: &Values<'_>, arguments: Term) -> Option<Term> {
    let [list, unwanted] = values.tuple(arguments)?;
    edited(values, list, |items| {
        items.retain(|&item| !values.are_same(item, unwanted))
    })
}

fn distinct(values: &Values<'_>, list: Term) -> Option<Term> {
    let mut seen = FxHashSet::default();
    edited(values, list, |items| {
        items.retain(|&item| seen.insert(item))
    })
}

fn reverse(values: &Values<'_>, list: Term) -> Option<Term> {
    edited(values, list, |items| items.reverse())
}

fn sort(values: &Values<'_>, list: Term) -> Option<Term> {
    let mut keyed: Vec<_> = values
        .items(list)?
        .into_iter()
        .map(|it| (values.number(it).map(|n| n.to_f64()), it))
        .collect();
    keyed.sort_by(|a, b| {
        let by_value =
            a.0.zip(b.0)
                .map_or(b.0.is_some().cmp(&a.0.is_some()), |(a, b)| a.total_cmp(&b));
        by_value.then_with(|| values.terms.compare(a.1, b.1))
    });
    Some(values.list(&keyed.into_iter().map(|it| it.1).collect::<Vec<_>>()))
}

fn edited(values: &Values<'_>, list: Term, edit: impl FnOnce(&mut Vec<Term>)) -> Option<Term> {
    let mut items = values.items(list)?;
    edit(&mut items);
    Some(values.list(&items))
}
