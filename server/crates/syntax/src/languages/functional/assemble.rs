//! Builds the calls of one unit from its brackets and terms, whether a tree or the recovery supplies them.

use rdf_lsp_model::{Finding, Span};
use rdf_lsp_owl::{Constructor, Sort};

use super::names::{self, Suffix};
use super::{error, recover};
use crate::builder::{BlockBuilder, Node};
use crate::mapping::{self, Argument, Call};

pub(super) struct Assembler<'a, 'b> {
    text: &'a str,
    pub out: &'a mut BlockBuilder<'b>,
    /// Off in a unit whose strings may have been taken for names.
    pub reports_prefixes: bool,
    open: Vec<OpenCall>,
    /// How many calls are open beyond the nesting limit.
    too_deep: usize,
    /// Whether the nesting limit has been reported.
    pub is_cut_off: bool,
    /// The first call that was closed at the top.
    pub call: Option<Call>,
    /// The first mistake in a token.
    pub mistake: Option<Finding>,
}

struct OpenCall {
    constructor: Option<Constructor>,
    name: Span,
    arguments: Vec<Argument>,
    annotations: usize,
}

impl<'a, 'b> Assembler<'a, 'b> {
    pub fn new(text: &'a str, out: &'a mut BlockBuilder<'b>) -> Self {
        Self {
            text,
            out,
            reports_prefixes: true,
            open: Vec::new(),
            too_deep: 0,
            is_cut_off: false,
            call: None,
            mistake: None,
        }
    }

    /// The innermost open constructor, if it can take no further argument.
    pub fn full_call(&self) -> Option<Span> {
        let call = self.open.last()?;
        let count = call.arguments.len() - call.annotations;
        call.constructor?
            .sort_at(count, count + 1)
            .is_none()
            .then_some(call.name)
    }

    /// `name` is a constructor's, or the bracket of a list.
    pub fn open(&mut self, name: Span) {
        if self.open.len() >= self.out.options.limits.nesting as usize {
            if self.too_deep == 0 {
                self.out.report_too_deep(name);
                self.is_cut_off = true;
                self.push(Argument::Broken(name));
            }
            self.too_deep += 1;
            return;
        }
        let word = &self.text[name.range()];
        let constructor = if word == "(" {
            Some(self.list())
        } else {
            Constructor::from_name(word)
        };
        if constructor.is_none() && self.mistake.is_none() {
            let sort = self.expected();
            let fits = |it: Constructor| {
                it == Constructor::Annotation || sort.is_none_or(|sort| sort.includes(it.sort()))
            };
            let meant = mapping::nearest_constructor(word, fits)
                .or_else(|| mapping::nearest_constructor(word, |_| true));
            self.mistake = Some(recover::misspelt(name, word, meant.map(Constructor::name)));
        }
        self.open.push(OpenCall {
            constructor,
            name,
            arguments: Vec::new(),
            annotations: 0,
        });
    }

    pub fn close(&mut self, end: u32) {
        if self.too_deep > 0 {
            self.too_deep -= 1;
            return;
        }
        let Some(OpenCall {
            constructor,
            name,
            arguments,
            ..
        }) = self.open.pop()
        else {
            return;
        };
        let span = Span::new(name.start, end);
        match constructor.map(|constructor| Call {
            constructor,
            name,
            span,
            arguments,
        }) {
            Some(call) if self.open.is_empty() => _ = self.call.get_or_insert(call),
            call => self.push(call.map_or(Argument::Broken(span), Argument::Call)),
        }
    }

    pub fn name(&mut self, span: Span) {
        let read = names::name(self.text, span, self.reports_prefixes, self.out);
        self.term(span, read);
    }

    pub fn literal(&mut self, string: Span, suffix: Suffix) {
        let read = names::literal(self.text, string, suffix, self.reports_prefixes, self.out);
        self.term(string, read);
    }

    pub fn number(&mut self, span: Span) {
        let argument = Argument::number(&self.text[span.range()], span, self.out);
        self.push(argument.unwrap_or(Argument::Broken(span)));
    }

    pub fn push(&mut self, argument: Argument) {
        if let Some(call) = self.open.last_mut().filter(|_| self.too_deep == 0) {
            let is_annotation = matches!(&argument, Argument::Call(it) if it.constructor == Constructor::Annotation);
            call.annotations += usize::from(is_annotation);
            call.arguments.push(argument);
        }
    }

    /// States the unit's triples, or reports its first mistake.
    pub fn finish(&mut self) {
        match (self.mistake.take(), self.call.take()) {
            (Some(finding), _) => self.out.report(finding),
            (None, Some(call)) if call.constructor.name().is_empty() => {
                self.out
                    .report(error(call.name, "expected an axiom, found `(`"));
            }
            (None, Some(call)) => {
                mapping::lower(&call, self.out.environment.functional().ontology, self.out)
            }
            (None, None) => {}
        }
    }

    fn term(&mut self, span: Span, read: Result<Option<Node>, Box<Finding>>) {
        let node = read.unwrap_or_else(|finding| {
            self.mistake.get_or_insert(*finding);
            None
        });
        self.push(node.map_or(Argument::Broken(span), Argument::Term));
    }

    fn expected(&self) -> Option<Sort> {
        let Some(call) = self.open.last() else {
            return Some(Sort::Axiom);
        };
        let count = call.arguments.len() - call.annotations;
        call.constructor?.sort_at(count, count + 1)
    }

    fn list(&self) -> Constructor {
        if self.expected() == Some(Sort::DataKeys) {
            Constructor::DataKeys
        } else {
            Constructor::ObjectKeys
        }
    }
}
