//! The steps from a syntax tree to the model: resolve names, expand, inline.

use calc_lr_base::source::Source;

use super::expand::{Recursion, expand};
use super::problem::ReadProblem;
use super::resolved::{Resolved, TokenBlocks};
use super::{bnf, lalrpop, yacc};
use crate::analysis::{Analysis, Conflicts, CountedCells, Table};
use crate::limits::TooLarge;
use crate::model::error::GrammarError;
use crate::model::grammar::Grammar;
use crate::model::inline::inline;
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::syntax::ast::Rule;
use crate::syntax::blocks::parse_blocks;
use crate::syntax::{self, Dialect, Notation, SyntaxTree};
use crate::tokens::priorities::token_problems;
use crate::tokens::problem::TokenProblem;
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
    pub(crate) tree: SyntaxTree,
    /// The rules of the tree, with their names resolved and before they are expanded.
    pub(crate) rules: Vec<Rule>,
    pub(crate) warnings: Vec<ReadProblem>,
    /// The text itself decided between the strict and the loose reading.
    pub(super) is_detected: bool,
    settings: ReadSettings,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ReadSettings {
    /// The features that `#[cfg]` sees.
    pub(super) features: Vec<String>,
    /// What the generator refuses is only a warning, as long as the grammar is clear.
    pub(super) is_lenient: bool,
}

impl Definition {
    /// The names of the grammar's own start symbols.
    pub fn starts(&self) -> Vec<String> {
        self.bottom_up.starts.iter().map(|&start| self.bottom_up.nonterminals[start].name.clone()).collect()
    }

    /// What an LL parser is built from. It differs only for EBNF, whose repetitions are loops
    /// to their author: they recurse to the right here, and to the left for an LR parser.
    pub(crate) fn top_down(&self) -> &Grammar {
        if self.written.notation == Notation::Ebnf { &self.written } else { &self.bottom_up }
    }

    /// Reads an edited copy of the text in the same way.
    pub(crate) fn read_again(&self, edited: &Source) -> Result<Definition, Vec<ReadProblem>> {
        define(syntax::parse(edited, self.tree.dialect), edited, &self.settings)
    }

    pub(crate) fn token_problems(&self, source: &Source) -> Vec<TokenProblem> {
        token_problems(&self.written, &*syntax::writer(&self.tree, source))
    }

    /// The method that a Yacc file asks for. Any other file leaves the choice of a table open.
    pub(crate) fn own_method(&self) -> Option<Method> {
        (self.written.notation == Notation::Yacc).then_some(self.requirements.method)
    }

    /// LALRPOP refuses some grammars that are LR(1) but not LALR(1), so a fix may not make one.
    pub(crate) fn requirements_for_fixes(&self, asked: Requirements) -> Requirements {
        match (self.written.notation, asked.method) {
            (Notation::Lalrpop, Method::Lr1) => Requirements { method: Method::Lalr1, ..asked },
            _ => asked,
        }
    }

    /// The table whose every action the general parser follows. Without precedence, any method gives the same.
    pub(crate) fn general_table<'a>(&self, analysis: &'a Analysis) -> Result<Table<'a>, TooLarge> {
        if let Some(method) = self.own_method()
            && self.bottom_up.has_precedence()
            && let Ok(table) = Table::complete(analysis, method)
        {
            return Ok(table);
        }
        Table::complete(analysis, Method::Lalr1)
    }

    /// Whether the method's table has only the conflicts that precedence settles or `%expect` allows.
    pub(crate) fn is_content_with(&self, analysis: &Analysis, method: Method) -> Result<bool, TooLarge> {
        let conflicts = Conflicts::new(analysis, method, self.requirements.is_minimal)?;
        if conflicts.resolved.is_some()
            && let Some(counts) = conflicts.counts(&mut CountedCells::default())
        {
            return Ok([[0; 2], self.requirements.expected()].contains(&counts.conflicts()));
        }
        analysis.is_in(method)
    }

    /// The grammar that a parser of this method is built from.
    pub(crate) fn form(&self, method: Method) -> &Grammar {
        if method == Method::Ll1 { self.top_down() } else { &self.bottom_up }
    }
}

/// The definition; or, if the text has an error, all its problems in source order.
pub(super) fn define(
    tree: SyntaxTree,
    source: &Source,
    settings: &ReadSettings,
) -> Result<Definition, Vec<ReadProblem>> {
    let mut resolved = resolve(&tree, source, settings);
    let mut errors = Vec::new();
    let forms = expand_and_inline(&resolved, tree.dialect.notation(), &mut errors);
    errors.extend(forms.as_ref().err().cloned());
    resolved.report_all(errors);
    let Resolved { requirements, unused_on_purpose, blocks, rules, mut problems, .. } = resolved;
    if settings.is_lenient {
        problems = problems.into_iter().map(|problem| problem.tolerated(source)).collect();
    }
    problems.sort_by_key(ReadProblem::span);
    // An error in a macro is found once for each use.
    problems.dedup_by(|one, other| one.span() == other.span() && one.kind() == other.kind());
    match forms {
        Ok((written, bottom_up)) if !problems.iter().any(ReadProblem::is_error) => Ok(Definition {
            written,
            bottom_up,
            requirements,
            unused_on_purpose,
            blocks,
            tree,
            rules,
            warnings: problems,
            is_detected: false,
            settings: settings.clone(),
        }),
        // A grammar with errors gets no check, so the errors that a check would find are added here.
        forms => {
            if let Ok((written, _)) = forms {
                let found = token_problems(&written, &*syntax::writer(&tree, source));
                problems.extend(found.into_iter().filter(TokenProblem::is_error).map(ReadProblem::Token));
            }
            for alternative in rules.iter().flat_map(|rule| &rule.alternatives) {
                problems.extend(parse_blocks(source.text(), alternative).err().map(ReadProblem::Syntax));
            }
            problems.sort_by_key(ReadProblem::span);
            Err(problems)
        }
    }
}

/// For an editor: the grammar of the rules that parse, unless it passes a limit, and the number of errors.
pub(crate) fn expand_what_parses(
    tree: &SyntaxTree,
    source: &Source,
    features: &[String],
) -> (Option<Grammar>, usize) {
    let resolved = resolve(tree, source, &ReadSettings { features: features.to_vec(), is_lenient: false });
    let mut errors = Vec::new();
    let grammar = expand(&resolved, tree.dialect.notation(), Recursion::Left, &mut errors).ok();
    (grammar, errors.len() + resolved.problems.iter().filter(|problem| problem.is_error()).count())
}

fn resolve(tree: &SyntaxTree, source: &Source, settings: &ReadSettings) -> Resolved {
    let mut resolved = Resolved::default();
    resolved.report_all(tree.problems.iter().cloned());
    match tree.dialect {
        Dialect::Lalrpop => lalrpop::resolve(tree, source, settings, resolved),
        Dialect::Yacc => yacc::resolve(tree, source, resolved),
        Dialect::Strict(_) | Dialect::Loose { .. } => bnf::resolve(tree, source, resolved),
    }
}

/// The grammar as written, and for an LR parser. It goes on past what it adds to `errors`.
fn expand_and_inline(
    resolved: &Resolved,
    notation: Notation,
    errors: &mut Vec<GrammarError>,
) -> Result<(Grammar, Grammar), GrammarError> {
    let written = expand(resolved, notation, Recursion::Left, errors)?;
    let bottom_up = match inline(&written, |id| written.nonterminals[id].is_inline) {
        // Inlining only spares an `.ebnf` grammar some conflicts, so it can do without.
        Err(GrammarError::TooLarge(_)) if notation == Notation::Ebnf => written.clone(),
        inlined => inlined?,
    };
    match notation {
        Notation::Ebnf => Ok((expand(resolved, notation, Recursion::Right, errors)?, bottom_up)),
        // Bison drops what derives no sentence before it builds its automaton, and refuses a start that derives none.
        Notation::Yacc => {
            let productive = bottom_up.without_unproductive();
            let mut starts = productive.starts.iter().map(|&start| &productive.nonterminals[start]);
            if resolved.problems.is_empty()
                && let Some(start) = starts.find(|start| start.productions.is_empty())
            {
                return Err(GrammarError::NoSentence(start.span));
            }
            Ok((written, productive))
        }
        Notation::Lalrpop | Notation::Bnf | Notation::Attributed => Ok((written, bottom_up)),
    }
}
