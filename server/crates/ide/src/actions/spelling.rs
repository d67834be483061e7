//! Shortening a full IRI, and writing a short name in full.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{TextEdit, split_iri};
use rdf_lsp_syntax::{DeclarationKind, Environment, Mention, Spelling};

use super::{Action, Effect};
use crate::markdown::shorten;
use crate::prefixes::new_prefix;
use crate::trial::Trial;

pub(super) fn actions(snapshot: &Snapshot, mention: &Mention) -> Vec<Action> {
    let mut actions: Vec<Action> = shortened(snapshot, mention)
        .into_iter()
        .chain(expanded(snapshot, mention))
        .collect();
    if actions.is_empty() {
        return actions;
    }
    let mut document = snapshot.document().clone();
    document.settle();
    // Without its brackets a name may run into its neighbour, as in `<p>1`.
    actions.retain(|action| match &action.effect {
        Effect::Edit(edits) => {
            Trial::new(&document, edits).is_some_and(|trial| trial.only_respells())
        }
        _ => true,
    });
    actions
}

fn shortened(snapshot: &Snapshot, mention: &Mention) -> Option<Action> {
    let document = snapshot.document();
    let iri = snapshot.terms().as_iri(mention.term)?;
    let syntax = document.syntax()?;
    let environment = document.environment_at(mention.span.start);
    let replaced = |text: String, declaration: Option<TextEdit>, title_end: &str| {
        let title = format!("Shorten to `{}`{title_end}", shorten(&text, 60));
        Action::refactor(
            title,
            declaration
                .into_iter()
                .chain([TextEdit::replace(mention.span, text)])
                .collect(),
        )
    };
    if mention.spelling.takes_entity() {
        // A base that an inner element sets is not in the environment, so only an entity is sure to mean the same here.
        let mut entities = environment.clone();
        entities.base = None;
        let text = syntax
            .spell(iri, mention.spelling, &entities)
            .filter(|it| it.len() < mention.span.len() as usize)?;
        return Some(replaced(text, None, ""));
    }
    if mention.spelling != Spelling::Iri
        || !syntax.has_prefixes()
        || is_in_declaration(snapshot, mention)
    {
        return None;
    }
    if let Some(text) = syntax.spell(iri, Spelling::Prefixed, environment) {
        return Some(replaced(text, None, ""));
    }
    let (namespace, _) = Some(split_iri(iri))
        .filter(|(namespace, local)| !local.is_empty() && !namespace.ends_with("//"))?;
    let used = document.used_names(DeclarationKind::Prefix);
    let is_free =
        |name: &str| !used.contains(name) && document.declarations().all(|it| it.name != name);
    let prefix = new_prefix(snapshot, namespace, is_free);
    let mut environment = Environment::new(None);
    environment.set_prefix(&prefix, namespace);
    let text = syntax.spell(iri, Spelling::Prefixed, &environment)?;
    let declaration = document.declare_prefix(&prefix, namespace, mention.span.start)?;
    Some(replaced(
        text,
        Some(declaration),
        &format!(" and declare `{prefix}:`"),
    ))
}

fn expanded(snapshot: &Snapshot, mention: &Mention) -> Option<Action> {
    let document = snapshot.document();
    let iri = snapshot.terms().as_iri(mention.term)?;
    let syntax = document.syntax()?;
    let spelling = mention.spelling.in_full()?;
    let text = syntax
        .spell(iri, spelling, &Environment::new(None))
        .filter(|it| *it != document.slice(mention.span))?;
    Some(Action::refactor(
        "Write the full IRI",
        vec![TextEdit::replace(mention.span, text)],
    ))
}

fn is_in_declaration(snapshot: &Snapshot, mention: &Mention) -> bool {
    let mut before = snapshot
        .document()
        .declarations()
        .take_while(|it| it.span.start <= mention.span.start);
    before.any(|it| it.kind != DeclarationKind::Opening && it.span.contains(mention.span))
}
