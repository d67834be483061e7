//! The command line. Scripts depend on it: add, never rename.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use rdf_lsp_syntax::Syntax;

use super::report;

const EXIT_CODES: &str = "Exit codes: 0 no errors, 1 errors in the input, 2 could not run.";

/// A language server and command line for RDF and OWL files
///
/// With no command, it is a language server on standard input and output.
#[derive(Parser)]
#[command(name = "rdf-lsp", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Run the language server on standard input and output (the default)
    #[arg(long)]
    pub stdio: bool,
    /// Some editors add this flag. The process that `initialize` names is the one watched.
    #[arg(long = "clientProcessId", hide = true)]
    pub client_process_id: Option<u32>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Read the input as this syntax, whatever its extension and content
    #[arg(long, global = true, value_parser = syntax(|_| true))]
    pub syntax: Option<Syntax>,
    /// The base of relative IRIs [default: the file's own address]
    #[arg(long, global = true, value_name = "IRI", value_parser = absolute_iri)]
    pub base: Option<String>,
    /// How much to infer [default: owl]
    #[arg(long, global = true, value_name = "LEVEL", value_parser = ["none", "rdfs", "owl-fast", "owl"])]
    pub reasoning: Option<String>,
    /// Use this file in place of the nearest rdf-lsp.toml
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report syntax errors, contradictions, shape violations and lints
    Check(Check),
    /// Print a file's asserted graph in another syntax
    Convert {
        /// A file, or - for standard input
        file: PathBuf,
        /// The syntax to write
        #[arg(long, value_name = "SYNTAX", value_parser = syntax(Syntax::can_be_written))]
        to: Syntax,
    },
    /// Print asserted and inferred triples as N-Triples
    Infer {
        /// A file, or - for standard input
        file: PathBuf,
    },
    /// Show why a triple holds; exit 1 if it does not follow
    Explain(Explain),
    /// Lay files out, in place
    Fmt(Fmt),
    /// Run a SPARQL query over asserted and inferred triples
    Query(Query),
    /// Download missing imports and vocabularies into the cache
    Fetch {
        /// Files or folders
        #[arg(required = true)]
        paths: Vec<PathBuf>,
        /// Also download again what the files take from the cache
        #[arg(long)]
        refresh: bool,
    },
    /// Look at a repository and propose an rdf-lsp.toml for it
    Init {
        /// The repository's folder
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// Save it in that folder, which must have none, in place of printing it
        #[arg(long)]
        write: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

#[derive(Args)]
pub struct Check {
    /// Files or folders, or - for standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, default_value = "full")]
    pub format: report::Format,
    /// In the full format, print every place of a cause, and hints too
    #[arg(long)]
    pub all: bool,
    /// Exit 1 on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Apply the safe fixes in place, and report what is left
    #[arg(long)]
    pub fix: bool,
    /// Leave out the files that the configuration excludes, even if they are named
    #[arg(long)]
    pub force_exclude: bool,
    /// Validate against the SHACL shapes of this file too; may be repeated
    #[arg(long, value_name = "FILE")]
    pub shapes: Vec<PathBuf>,
    /// Write the SHACL validation report to this file, as Turtle
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Report each axiom outside this OWL profile
    #[arg(long, value_parser = ["el", "ql", "rl", "dl", "lite"], ignore_case = true)]
    pub profile: Option<String>,
}

#[derive(Args)]
pub struct Explain {
    /// A file, or - for standard input
    pub file: PathBuf,
    /// A term as in Turtle, with the file's prefixes, or a bare IRI
    pub subject: String,
    /// The same, or `a`
    pub predicate: String,
    /// The same, or a literal
    #[arg(allow_negative_numbers = true)]
    pub object: String,
}

#[derive(Args)]
pub struct Fmt {
    /// Files or folders, or - to format standard input to standard output
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Change nothing; name the files that would change, and exit 1 if there is one
    #[arg(long)]
    pub check: bool,
    /// Like --check, with the changes as a unified diff
    #[arg(long)]
    pub diff: bool,
    /// Leave out the files that the configuration excludes, even if they are named
    #[arg(long)]
    pub force_exclude: bool,
    /// Spaces in one level, or `tab` [default: 4]
    #[arg(long, value_name = "N")]
    pub indent: Option<String>,
    /// The width that lines are kept within where they can be [default: 100]
    #[arg(long, value_name = "N")]
    pub line_width: Option<u32>,
}

#[derive(Args)]
pub struct Query {
    /// Files or folders, or - for standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// The query, or the name of a file that holds it. The files' prefixes are declared already
    #[arg(
        long,
        value_name = "TEXT",
        required_unless_present = "query_file",
        conflicts_with = "query_file"
    )]
    pub query: Option<String>,
    /// A file that holds the query
    #[arg(long, value_name = "FILE")]
    pub query_file: Option<PathBuf>,
    /// How to print solutions [default: table on a terminal, else tsv]
    #[arg(long)]
    pub format: Option<ResultFormat>,
    /// The syntax of a CONSTRUCT or DESCRIBE result [default: turtle on a terminal, else ntriples]
    #[arg(long, value_name = "SYNTAX", value_parser = syntax(Syntax::can_be_written))]
    pub to: Option<Syntax>,
    /// How much memory the query may take, beyond that of the files and what follows from them
    #[arg(long, value_name = "MEGABYTES", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: u32,
}

fn syntax(is_offered: fn(Syntax) -> bool) -> impl TypedValueParser<Value = Syntax> {
    let offered = Syntax::ALL.into_iter().filter(|&syntax| is_offered(syntax));
    PossibleValuesParser::new(offered.map(Syntax::name))
        .try_map(|name| Syntax::from_name(&name).ok_or("unknown"))
}

fn absolute_iri(text: &str) -> Result<String, oxiri::IriParseError> {
    oxiri::Iri::parse(text).map(|_| text.into())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ResultFormat {
    /// Aligned, with the files' prefixes
    Table,
    /// SPARQL 1.1 Query Results CSV
    Csv,
    /// SPARQL 1.1 Query Results TSV
    Tsv,
    /// SPARQL 1.1 Query Results JSON
    Json,
}
