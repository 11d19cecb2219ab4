//! As much as can be read of a grammar that is being written.

use calc_lr_base::diagnostic::Severity;
use calc_lr_base::source::Source;

use super::definition::{Syntax, text_of};
use super::detect::choose;
use super::expand::{Repetition, expand};
use super::file::{Options, Undecided, syntax_of};
use super::marks::{Marked, Marks};
use super::{bnf, lalrpop, yacc};
use crate::model::grammar::{Grammar, Notation};
use crate::syntax::loose;

pub(crate) struct Draft {
    pub(crate) syntax: Syntax,
    pub(crate) marked: Marked,
    /// The rules that parse. `None` if they pass a limit.
    pub(crate) grammar: Option<Grammar>,
    pub(crate) error_count: usize,
}

impl Draft {
    pub(crate) fn read(source: &Source, options: &Options) -> Self {
        let syntax = match syntax_of(source, options.notation) {
            Ok(syntax) => syntax,
            Err(Undecided::Either(notation)) => choose(source, notation).syntax,
            Err(Undecided::LooseAttributes) => Syntax::Strict(Notation::Attributed),
        };
        let (text, mut marks) = (text_of(source, syntax, &options.features), Marks::new(source));
        match syntax {
            Syntax::Lalrpop => lalrpop::marks::mark(&mut marks),
            Syntax::Yacc => yacc::marks::mark(&mut marks),
            Syntax::Strict(notation) => bnf::marks::mark_strict(&mut marks, &text.rules, notation),
            Syntax::Loose { .. } => {
                bnf::marks::mark_loose(&mut marks, &text.rules, &loose::directives(source))
            }
        }
        let mut mistakes = Vec::new();
        let grammar = expand(&text, Repetition::LeftRecursive, &mut mistakes).ok();
        let errors = text.faults.iter().filter(|fault| fault.diagnostic.severity() == Severity::Error);
        Self { syntax, marked: marks.finish(), grammar, error_count: errors.count() + mistakes.len() }
    }
}
