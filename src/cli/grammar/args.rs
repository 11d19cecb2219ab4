//! The arguments of `calc-lr grammar`. Their doc comments are the help text.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};

use crate::cli::options::Input;
use crate::cli::output::one_of;
use calc_lr_workbench::Method;
use calc_lr_workbench::service::{self, OutputFormat};

#[derive(Subcommand)]
#[command(defer = true)]
pub(in crate::cli) enum Command {
    /// Say which classes the grammar is in, and explain its conflicts
    Check(Check),
    /// Print nullable, FIRST and FOLLOW
    Sets(Plain),
    /// Print the item sets and their transitions
    States(States),
    /// Print ACTION and GOTO, or the LL(1) table
    Table(Table),
    /// List the tokens of an input, with the losers of each tie
    Tokens(Tokens),
    /// Parse an input, showing every step
    Trace(Trace),
    /// Parse an input, and print its tree
    Parse(Parse),
    /// Write an HTML page that steps through the parse of an input
    Page(Page),
    /// Draw railroad diagrams of the rules
    Diagram(Diagram),
    /// List the alternatives that no file uses
    Coverage(Coverage),
    /// Look for a sentence that only one of two grammars accepts
    Compare(Compare),
    /// Print sentences of the grammar
    Generate(Generate),
    /// Rewrite the grammar as an equivalent .bnf, or a scheme with markers
    Transform(Transform),
    /// Write a recursive-descent recogniser or translator in Rust, for an LL(1) grammar
    Descent(Descent),
    /// Evaluate an attribute grammar on an input
    Eval(Eval),
    /// List the built-in grammars, or print one
    List(List),
}

#[derive(Args)]
pub(in crate::cli) struct Which {
    /// A .lalrpop, .y, .bnf, .ebnf or .ag file, or @NAME for a built-in grammar (in PowerShell, '@NAME')
    pub(super) grammar: PathBuf,
    /// The start symbol [default: the first; for `check`, every `pub` one]
    #[arg(long, value_name = "SYMBOL")]
    pub(super) start: Option<String>,
    /// The features that `#[cfg]` sees, with commas between
    #[arg(long, value_delimiter = ',')]
    pub(super) features: Vec<String>,
    /// How to read the file [default: by its name, and strictly unless that is plainly wrong]
    #[arg(long)]
    pub(super) notation: Option<Notation>,
}

#[derive(Args)]
pub(in crate::cli) struct Plain {
    #[command(flatten)]
    pub(super) which: Which,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_DATA))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct Check {
    #[command(flatten)]
    pub(super) plain: Plain,
    /// The class that the grammar must be in [default: lr1; lalr1 for a file marked #[LALR]; a Yacc file's own]
    #[arg(long, value_parser = method())]
    pub(super) method: Option<Method>,
    /// List what precedence decided, each decision with a sentence that shows it
    #[arg(long)]
    pub(super) resolved: bool,
    /// Make the fixes that were tried, show the diff, and report what is left
    #[arg(long, conflicts_with = "watch")]
    pub(super) fix: bool,
    /// Check again whenever the file is saved
    #[arg(long)]
    pub(super) watch: bool,
}

#[derive(Args)]
pub(in crate::cli) struct Automaton {
    #[command(flatten)]
    pub(super) which: Which,
    /// How to build the table [default: lalr1, or a Yacc file's own]
    #[arg(long, value_parser = method())]
    pub(super) method: Option<Method>,
}

#[derive(Args)]
pub(in crate::cli) struct States {
    #[command(flatten)]
    pub(super) automaton: Automaton,
    /// Show only this state, those that lead to it, and those that it leads to
    #[arg(long, value_name = "STATE")]
    pub(super) around: Option<usize>,
    /// How to print the automaton
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_GRAPHS))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct Table {
    #[command(flatten)]
    pub(super) automaton: Automaton,
    /// How to print the table
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_TABLES))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct ParserOptions {
    #[command(flatten)]
    pub(super) which: Which,
    /// How to parse [default: lalr1, or lr1 if only merging states makes conflicts; a Yacc file's own]
    #[arg(long, value_parser = method())]
    pub(super) method: Option<Method>,
}

#[derive(Args)]
pub(in crate::cli) struct Subject {
    #[command(flatten)]
    pub(super) parser: ParserOptions,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Args)]
pub(in crate::cli) struct Tokens {
    #[command(flatten)]
    pub(super) plain: Plain,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Args)]
pub(in crate::cli) struct Trace {
    #[command(flatten)]
    pub(super) subject: Subject,
    /// Show the sentential forms instead, with their handles marked
    #[arg(long)]
    pub(super) derivation: bool,
    /// How to print the steps
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_DATA))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct Parse {
    #[command(flatten)]
    pub(super) subject: Subject,
    /// Show every tree of an ambiguous input, with a parser for any grammar
    #[arg(long, conflicts_with = "method")]
    pub(super) all: bool,
    /// The most trees that `--all` shows
    #[arg(long, value_name = "N", default_value_t = 20, requires = "all", value_parser = clap::value_parser!(u16).range(1..))]
    pub(super) max_trees: u16,
    /// How to print the tree
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_TREES))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct Page {
    #[command(flatten)]
    pub(super) subject: Subject,
    /// Where to write the page [default: standard output]
    #[arg(short, long, value_name = "OUT.html")]
    pub(super) output: Option<PathBuf>,
    /// How to print diagnostics
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_DATA))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct Diagram {
    #[command(flatten)]
    pub(super) which: Which,
    /// Draw only this rule; may be repeated
    #[arg(long, value_name = "NAME")]
    pub(super) rule: Vec<String>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// One picture, or a page with links [default: `html` if the output's name ends so, or else `svg`]
    #[arg(long)]
    pub(super) format: Option<DiagramFormat>,
}

#[derive(Args)]
pub(in crate::cli) struct Coverage {
    #[command(flatten)]
    pub(super) parser: ParserOptions,
    /// The inputs
    #[arg(value_name = "FILE", required_unless_present = "text")]
    pub(super) files: Vec<PathBuf>,
    /// Take this text as an input
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) text: Vec<String>,
    /// Fail if less than this share of the alternatives is used
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub(super) fail_under: Option<f64>,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_DATA))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct Compare {
    #[command(flatten)]
    pub(super) plain: Plain,
    /// The second grammar, in any notation
    pub(super) other: PathBuf,
    /// Its start symbol [default: that of `--start`, or else each that both have]
    #[arg(long, value_name = "SYMBOL")]
    pub(super) other_start: Option<String>,
    /// How to read it [default: that of `--notation`, or else by its name]
    #[arg(long, value_name = "NOTATION")]
    pub(super) other_notation: Option<Notation>,
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    match text.trim_end_matches('%').parse() {
        Ok(share) if (0.0..=100.0).contains(&share) => Ok(share),
        _ => Err("expected a number from 0 to 100"),
    }
}

#[derive(Args)]
pub(in crate::cli) struct Generate {
    #[command(flatten)]
    pub(super) plain: Plain,
    /// How many random sentences
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub(super) count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(super) seed: u64,
    /// Instead, a small set that uses every alternative
    #[arg(long, conflicts_with = "count")]
    pub(super) cover: bool,
}

#[derive(Args)]
pub(in crate::cli) struct Transform {
    #[command(flatten)]
    pub(super) plain: Plain,
    /// First: remove direct, indirect and hidden left recursion
    #[arg(long)]
    pub(super) remove_left_recursion: bool,
    /// Second: factor out common beginnings
    #[arg(long)]
    pub(super) left_factor: bool,
    /// Third: replace this nonterminal by its alternatives; may be repeated
    #[arg(long, value_name = "NAME")]
    pub(super) inline: Vec<String>,
    /// Last: drop unproductive and unreachable symbols
    #[arg(long)]
    pub(super) remove_useless: bool,
    /// Instead, replace the blocks inside bodies by marker nonterminals, and give an .ag
    #[arg(long, conflicts_with_all = ["remove_left_recursion", "left_factor", "inline", "remove_useless"])]
    pub(super) markers: bool,
}

#[derive(Args)]
pub(in crate::cli) struct Descent {
    #[command(flatten)]
    pub(super) plain: Plain,
    /// Evaluate the rules of an L-attributed .ag grammar, and print what `eval` prints
    #[arg(long)]
    pub(super) translate: bool,
}

#[derive(Args)]
pub(in crate::cli) struct Eval {
    #[command(flatten)]
    pub(super) subject: Subject,
    /// What to show
    #[arg(long, alias = "show", default_value = "root")]
    pub(super) view: EvalView,
    /// Print only this attribute of the root, with its own line ends
    #[arg(long, value_name = "NAME", conflicts_with = "view")]
    pub(super) attribute: Option<String>,
    /// `dot` and `svg` are for the tree, the flow and the graph, and `sexp` for the tree
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_TREES))]
    pub(super) format: OutputFormat,
}

#[derive(Args)]
pub(in crate::cli) struct List {
    /// A built-in grammar, whose text is then printed
    pub(super) name: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = one_of(OutputFormat::OF_DATA))]
    pub(super) format: OutputFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Notation {
    /// BNF in which white space parts the symbols
    Strict,
    /// BNF and EBNF as people type them
    Loose,
    /// LALRPOP's
    Lalrpop,
    /// That of Yacc, Bison, goyacc and grmtools
    Yacc,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum EvalView {
    /// The root's attributes
    Root,
    /// The tree with every attribute
    Tree,
    /// The tree with inherited attributes on the left, synthesized on the right, and arrows
    Flow,
    /// The dependency graph, in the order of evaluation
    Graph,
    /// The parse with its value stack; with `--method ll1`, with its actions on the stack
    Trace,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum DiagramFormat {
    Svg,
    #[value(alias = "page")]
    Html,
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.key()))
        .try_map(|key| Method::ALL.iter().copied().find(|method| method.key() == key).ok_or("not a method"))
}

impl From<EvalView> for service::EvalView {
    fn from(view: EvalView) -> Self {
        match view {
            EvalView::Root => Self::Root,
            EvalView::Tree => Self::Tree,
            EvalView::Flow => Self::Flow,
            EvalView::Graph => Self::Graph,
            EvalView::Trace => Self::Trace,
        }
    }
}

impl Diagram {
    fn format(&self) -> OutputFormat {
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        let is_named_as_page =
            extension.eq_ignore_ascii_case("html") || extension.eq_ignore_ascii_case("htm");
        match self.format {
            Some(DiagramFormat::Html) => OutputFormat::Html,
            None if is_named_as_page => OutputFormat::Html,
            Some(DiagramFormat::Svg) | None => OutputFormat::Svg,
        }
    }
}

impl Command {
    pub(super) fn format(&self) -> OutputFormat {
        match self {
            Self::Check(Check { plain, .. })
            | Self::Compare(Compare { plain, .. })
            | Self::Generate(Generate { plain, .. })
            | Self::Transform(Transform { plain, .. })
            | Self::Tokens(Tokens { plain, .. })
            | Self::Descent(Descent { plain, .. })
            | Self::Sets(plain) => plain.format,
            Self::States(States { format, .. })
            | Self::Table(Table { format, .. })
            | Self::Trace(Trace { format, .. })
            | Self::Parse(Parse { format, .. })
            | Self::Page(Page { format, .. })
            | Self::Coverage(Coverage { format, .. })
            | Self::Eval(Eval { format, .. })
            | Self::List(List { format, .. }) => *format,
            Self::Diagram(diagram) => diagram.format(),
        }
    }

    /// The file that `-o` names.
    pub(super) fn output(&self) -> Option<&Path> {
        match self {
            Self::Page(Page { output, .. }) | Self::Diagram(Diagram { output, .. }) => output.as_deref(),
            _ => None,
        }
    }
}
