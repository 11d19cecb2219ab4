//! The steps from text to the model: parse, resolve names, expand, inline.

use calc_lr_base::diagnostic::{Explanation, Severity};
use calc_lr_base::source::Source;

use super::expand::{self, Repetition};
use super::text::{Text, TokenBlocks};
use super::{bnf, lalrpop, yacc};
use crate::analysis::{Analysis, Conflicts, CountedCells, Table};
use crate::limits::TooLarge;
use crate::model::error::GrammarError;
use crate::model::grammar::{Grammar, Notation};
use crate::model::inline::inline;
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::syntax::ast::Rule;
use crate::syntax::blocks::parse_blocks;
use crate::syntax::loose;
use crate::tokens::priorities::token_problems;
use crate::trials::Problem;

/// A grammar file, read.
#[derive(Debug)]
pub struct Definition {
    /// With macros and repetitions expanded, and nothing inlined.
    pub(crate) written: Grammar,
    /// What an LR parser is built from.
    pub bottom_up: Grammar,
    pub(crate) requirements: Requirements,
    /// Rules that need no warning if nothing reaches them.
    pub(crate) unused_on_purpose: Vec<String>,
    pub blocks: TokenBlocks,
    /// The rules as they stand in the file, for their attribute blocks.
    pub(crate) rules: Vec<Rule>,
    /// What reading found doubtful, for `check` to report.
    pub(crate) warnings: Vec<Explanation>,
    pub(super) syntax: Syntax,
    /// The text itself decided between the strict and the loose reading.
    pub(super) is_chosen: bool,
    features: Vec<String>,
}

impl Definition {
    /// The names of the grammar's own start symbols.
    pub fn starts(&self) -> Vec<String> {
        self.bottom_up.starts.iter().map(|&start| self.bottom_up.nonterminals[start].name.clone()).collect()
    }

    /// What an LL parser is built from. It differs only for EBNF, whose repetitions are loops
    /// to their author: they recurse to the right here, and to the left for an LR parser.
    pub fn top_down(&self) -> &Grammar {
        if self.written.notation == Notation::Ebnf { &self.written } else { &self.bottom_up }
    }

    /// Reads an edited copy of the text in the same way.
    pub(crate) fn read_again(&self, edited: &Source) -> Result<Definition, Vec<Explanation>> {
        read(edited, self.syntax, &self.features)
    }

    pub(crate) fn is_loose(&self) -> bool {
        matches!(self.syntax, Syntax::Loose { .. })
    }

    /// The method that a Yacc file asks for. Any other file leaves the choice of a table open.
    pub fn own_method(&self) -> Option<Method> {
        (self.written.notation == Notation::Yacc).then_some(self.requirements.method)
    }

    /// The table whose every action the general parser follows. Without precedence, any method gives the same.
    pub fn general_table<'a>(&self, analysis: &'a Analysis) -> Result<Table<'a>, TooLarge> {
        let own = self.own_method().filter(|_| self.bottom_up.has_precedence());
        own.and_then(|method| Table::complete(analysis, method).ok())
            .map_or_else(|| Table::complete(analysis, Method::Lalr1), Ok)
    }

    /// Whether the method's table has only the conflicts that precedence settles or `%expect` allows.
    pub fn is_content_with(&self, analysis: &Analysis, method: Method) -> Result<bool, TooLarge> {
        let survey = Conflicts::new(analysis, method, self.requirements.is_minimal)?;
        match survey.resolved.as_ref().and_then(|_| survey.counts(&mut CountedCells::default())) {
            Some(counts) => Ok([[0; 2], self.requirements.expected()].contains(&counts.conflicts())),
            None => analysis.is_in(method),
        }
    }

    pub fn form(&self, method: Method) -> &Grammar {
        if method == Method::Ll1 { self.top_down() } else { &self.bottom_up }
    }
}

/// Which reader takes a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Lalrpop,
    Yacc,
    Strict(Notation),
    Loose { is_ebnf: bool },
}

/// The definition; or, if the text has an error, all of its faults in source order.
pub(crate) fn read(
    source: &Source,
    syntax: Syntax,
    features: &[String],
) -> Result<Definition, Vec<Explanation>> {
    define(text_of(source, syntax, features), source, syntax, features)
}

pub(super) fn text_of(source: &Source, syntax: Syntax, features: &[String]) -> Text {
    match syntax {
        Syntax::Lalrpop => lalrpop::read(source, features),
        Syntax::Yacc => yacc::read(source),
        Syntax::Strict(notation) => bnf::read(source, notation),
        Syntax::Loose { is_ebnf } => loose::read(source, is_ebnf).text,
    }
}

pub(super) fn define(
    mut text: Text,
    source: &Source,
    syntax: Syntax,
    features: &[String],
) -> Result<Definition, Vec<Explanation>> {
    let mut mistakes = Vec::new();
    let forms = lower(&text, &mut mistakes).map_err(|mistake| mistakes.push(mistake));
    let mut faults = std::mem::take(&mut text.faults);
    faults.extend(mistakes.iter().map(|mistake| mistake.explain(source)));
    let is_error = |fault: &Explanation| fault.diagnostic.severity() == Severity::Error;
    match forms {
        Ok((written, bottom_up)) if !faults.iter().any(is_error) => {
            let Text { requirements, unused_on_purpose, blocks, rules, .. } = text;
            let (warnings, features) = (in_order(faults), features.to_vec());
            Ok(Definition {
                written,
                bottom_up,
                requirements,
                unused_on_purpose,
                blocks,
                rules,
                warnings,
                syntax,
                is_chosen: false,
                features,
            })
        }
        // These are otherwise found by a check, which a grammar with errors does not get.
        forms => {
            let of_tokens = forms.iter().flat_map(|forms| token_problems(&forms.0, source));
            faults.extend(
                of_tokens.filter(|problem| problem.is_error()).map(|problem| problem.explain(source)),
            );
            let alternatives = text.rules.iter().flat_map(|rule| &rule.alternatives);
            faults.extend(
                alternatives
                    .filter_map(|each| parse_blocks(source.text(), each).err())
                    .map(|mistake| mistake.explain(source)),
            );
            Err(in_order(faults))
        }
    }
}

/// Also drops repeats, since a mistake in a macro is found once for each use.
fn in_order(mut faults: Vec<Explanation>) -> Vec<Explanation> {
    faults.sort_by_key(|fault| fault.diagnostic.span());
    faults.dedup_by(|one, other| one.diagnostic == other.diagnostic);
    faults
}

/// The grammar as written, and for an LR parser.
fn lower(text: &Text, mistakes: &mut Vec<GrammarError>) -> Result<(Grammar, Grammar), GrammarError> {
    let mut written = expand::expand(text, Repetition::LeftRecursive, mistakes)?;
    let bottom_up = match inline(&written, |id| written.nonterminals[id].is_inline) {
        // Inlining only spares an `.ebnf` grammar some conflicts, so it can do without.
        Err(GrammarError::TooLarge(_)) if text.notation == Notation::Ebnf => written.clone(),
        inlined => inlined?,
    };
    if text.notation == Notation::Yacc {
        let productive = without_unproductive(bottom_up, text.faults.is_empty())?;
        return Ok((written, productive));
    } else if text.notation == Notation::Ebnf {
        written = expand::expand(text, Repetition::RightRecursive, mistakes)?;
    }
    Ok((written, bottom_up))
}

/// Bison drops what derives no sentence before it builds its automaton, and refuses a start that derives none.
fn without_unproductive(grammar: Grammar, is_whole: bool) -> Result<Grammar, GrammarError> {
    let grammar = grammar.without_unproductive();
    let barren = grammar
        .starts
        .iter()
        .map(|&start| &grammar.nonterminals[start])
        .find(|start| is_whole && start.productions.is_empty());
    barren.map(|start| GrammarError::NoSentence(start.span)).map_or(Ok(grammar), Err)
}
