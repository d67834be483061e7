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

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        /// A kind of finding. Scripts depend on the names: add, never rename.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($variant),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }

            pub fn default_severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity),* }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" Error,
    UndefinedPrefix "undefined-prefix" Error,
    Encoding "encoding" Error,
    LimitExceeded "limit-exceeded" Error,
    UnsupportedSyntax "unsupported-syntax" Error,
    Inconsistency "inconsistency" Error,
    UnsatisfiableClass "unsatisfiable-class" Error,
    ShaclViolation "shacl-violation" Error,
    OutsideProfile "outside-profile" Error,
    InvalidConfig "invalid-config" Error,
    InvalidLiteral "invalid-literal" Warning,
    RangeMismatch "range-mismatch" Warning,
    UnknownTerm "unknown-term" Warning,
    DeprecatedTerm "deprecated-term" Warning,
    SuspiciousNamespace "suspicious-namespace" Warning,
    UnresolvedImport "unresolved-import" Warning,
    MalformedOwl "malformed-owl" Warning,
    IllegalPunning "illegal-punning" Warning,
    SubclassCycle "subclass-cycle" Warning,
    LegacySyntax "legacy-syntax" Warning,
    SuspiciousSyntax "suspicious-syntax" Warning,
    MalformedShape "malformed-shape" Warning,
    UnboundVariable "unbound-variable" Warning,
    SkippedConstraint "skipped-constraint" Info,
    SkippedBuiltin "skipped-builtin" Info,
    UnusedPrefix "unused-prefix" Hint,
    DuplicatePrefix "duplicate-prefix" Hint,
    DuplicateTriple "duplicate-triple" Hint,
    MultipleDomains "multiple-domains" Hint,
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }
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
