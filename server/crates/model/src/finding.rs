use std::sync::Arc;

use crate::{FileSpan, Span, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub const ALL: [Severity; 4] = [Self::Error, Self::Warning, Self::Info, Self::Hint];

    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

/// A kind of finding. Scripts depend on the names: add, never rename.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code {
    name: &'static str,
    default_severity: Severity,
}

impl Code {
    pub const fn new(name: &'static str, default_severity: Severity) -> Self {
        Self {
            name,
            default_severity,
        }
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    pub fn default_severity(self) -> Severity {
        self.default_severity
    }
}

/// The codes of the readers, the reasoner and the other engines. A lint declares its code in its own file.
#[expect(non_upper_case_globals, reason = "they are matched like variants")]
impl Code {
    pub const SyntaxError: Code = Code::new("syntax-error", Severity::Error);
    pub const UndefinedPrefix: Code = Code::new("undefined-prefix", Severity::Error);
    pub const Encoding: Code = Code::new("encoding", Severity::Error);
    pub const LimitExceeded: Code = Code::new("limit-exceeded", Severity::Error);
    pub const UnsupportedSyntax: Code = Code::new("unsupported-syntax", Severity::Error);
    pub const Inconsistency: Code = Code::new("inconsistency", Severity::Error);
    pub const UnsatisfiableClass: Code = Code::new("unsatisfiable-class", Severity::Error);
    pub const ShaclViolation: Code = Code::new("shacl-violation", Severity::Error);
    pub const OutsideProfile: Code = Code::new("outside-profile", Severity::Error);
    pub const InvalidConfig: Code = Code::new("invalid-config", Severity::Error);
    pub const MalformedOwl: Code = Code::new("malformed-owl", Severity::Warning);
    pub const IllegalPunning: Code = Code::new("illegal-punning", Severity::Warning);
    pub const LegacySyntax: Code = Code::new("legacy-syntax", Severity::Warning);
    pub const SuspiciousSyntax: Code = Code::new("suspicious-syntax", Severity::Warning);
    pub const MalformedShape: Code = Code::new("malformed-shape", Severity::Warning);
    pub const UnboundVariable: Code = Code::new("unbound-variable", Severity::Warning);
    pub const SkippedConstraint: Code = Code::new("skipped-constraint", Severity::Info);
    pub const SkippedBuiltin: Code = Code::new("skipped-builtin", Severity::Info);
}

/// Something to tell the author about one place in one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
    /// See [`Self::cause`]. `None` if the message says it all. Behind a thin pointer, since the readers return findings
    /// as errors, which have to stay small.
    pub named_cause: Option<Arc<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub place: FileSpan,
    pub message: String,
}

/// A repair, as edits of the finding's own file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
    /// Whether it can be applied unseen, by fix-all and `check --fix`.
    pub safe: bool,
}

impl Finding {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let severity = code.default_severity();
        Self {
            code,
            severity,
            span,
            message: message.into(),
            related: Vec::new(),
            fixes: Vec::new(),
            named_cause: None,
        }
    }

    /// `cause` is the same in every file and on every line: it has full IRIs and no places.
    pub fn with_cause(mut self, cause: impl Into<String>) -> Self {
        self.named_cause = Some(Arc::new(cause.into()));
        self
    }

    /// What the findings of this code that go back to one mistake share: the undefined term, the declaration, the
    /// constraint, the missing import. `None` for a fault of the text, since each of those is a mistake of its own.
    pub fn cause(&self) -> Option<&str> {
        match self.code {
            Code::SyntaxError
            | Code::UndefinedPrefix
            | Code::Encoding
            | Code::UnsupportedSyntax
            | Code::LimitExceeded
            | Code::InvalidConfig => None,
            _ => Some(self.named_cause.as_deref().unwrap_or(&self.message)),
        }
    }

    pub fn with_related(mut self, place: FileSpan, message: impl Into<String>) -> Self {
        self.related.push(Related {
            place,
            message: message.into(),
        });
        self
    }

    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Fix {
    /// The one repair that the author can have meant.
    pub fn safe(title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        Self {
            title: title.into(),
            edits: edits.into_iter().collect(),
            safe: true,
        }
    }

    /// A likely repair, for the author to judge.
    pub fn suggested(title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        Self {
            safe: false,
            ..Self::safe(title, edits)
        }
    }
}
