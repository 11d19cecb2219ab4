//! The library's stable face: read a grammar, check it, and parse with it.

use std::fmt;
use std::sync::Arc;

use calc_lr_base::diagnostic::{Diagnostic, Severity};
use calc_lr_base::source::{Source, Span};
use foldhash::HashMap;

use crate::analysis::{Forest, NodeId};
use crate::check::{Report, Request};
use crate::model::method::Method;
use crate::read::{Definition, Options, ReadOutcome, read_file};
use crate::service::{self, Diagnostics, Parse};

/// A grammar that was read without an error. It may still have conflicts.
#[derive(Debug)]
pub struct Grammar {
    source: Source,
    definition: Arc<Definition>,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar in the notation that its name ends in: `.lalrpop`, `.y`, `.ebnf`, `.ag`, or else `.bnf`.
    /// `features` are those that `#[cfg]` sees.
    ///
    /// # Errors
    /// The errors in the text, in source order.
    pub fn read(source: &Source, features: &[&str]) -> Result<Self, Vec<Diagnostic>> {
        let options =
            Options { features: features.iter().map(ToString::to_string).collect(), notation: None };
        let ReadOutcome { definition, warnings } = read_file(source, &options);
        Ok(Self { source: source.clone(), definition: Arc::new(definition?), warnings })
    }

    /// What reading found doubtful, such as a character that a wrong encoding explains; and the note that
    /// says what was assumed, if the text was read loosely.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Checks it from every start symbol. With no method, it must be LR(1), or LALR(1) if marked `#[LALR]`;
    /// a Yacc file says its own.
    pub fn check(&self, method: Option<Method>) -> Report {
        let request = Request { method, counts: true, ..Request::default() };
        Report::new(&self.definition, &self.source, &self.definition.starts(), request)
    }

    /// Parses `input` from the first start symbol, with the grammar's own tokens. Each call builds the table.
    ///
    /// Input from [`Source::verbatim`] keeps its carriage returns, as it does for a compiled parser.
    ///
    /// # Errors
    /// If the input is no sentence, or the grammar has a conflict that it does not expect.
    pub fn parse(&self, input: &Source) -> Result<ParseTree<'_>, ParseError> {
        let refused = |error| ParseError::new(error, input);
        let grammar =
            service::Grammar::new(&self.source, Arc::clone(&self.definition), self.definition.starts());
        let parser = grammar.parser(None).map_err(refused)?;
        let is_conflict_free = parser.table.analysis.is_conflict_free(parser.table.method);
        if !is_conflict_free.map_err(|limit| ParseError::Grammar(limit.into()))?
            && let Some(conflict) = self.check(None).conflicts().first()
            && conflict.diagnostic().severity() == Severity::Error
        {
            return Err(ParseError::Grammar(conflict.diagnostic().clone()));
        }
        let Parse { run, error, .. } = Parse::new(&grammar, parser, input).map_err(refused)?;
        if let Some(error) = error {
            return Err(ParseError::Input(error));
        }
        let root = run.roots[0];
        let leaves = run.forest.preorder(root).filter(|&node| run.forest.nodes[node].symbol.term().is_some());
        let tokens = leaves.zip(run.tokens.iter().map(|token| token.span)).collect();
        Ok(ParseTree { grammar: self, forest: run.forest, root, tokens })
    }
}

/// Why [`Grammar::parse`] gave no tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ParseError {
    /// The grammar has a conflict, or passes a limit. Render this against the grammar's source.
    Grammar(Diagnostic),
    /// The input is refused. Render this against the input.
    Input(Diagnostic),
}

impl ParseError {
    fn new(mut errors: Diagnostics, input: &Source) -> Self {
        let error = errors.list.swap_remove(0);
        if std::ptr::eq(errors.source, input) { Self::Input(error) } else { Self::Grammar(error) }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Grammar(diagnostic) | Self::Input(diagnostic)) = self;
        diagnostic.fmt(out)
    }
}

impl std::error::Error for ParseError {}

/// The derivation of one input. Rules that are inlined have no node.
#[derive(Debug)]
pub struct ParseTree<'g> {
    grammar: &'g Grammar,
    forest: Forest,
    root: NodeId,
    tokens: HashMap<NodeId, Span>,
}

impl ParseTree<'_> {
    /// The node of the start symbol.
    pub fn root(&self) -> ParseNode<'_> {
        ParseNode { tree: self, id: self.root }
    }
}

/// A node of a [`ParseTree`].
#[derive(Clone, Copy, Debug)]
pub struct ParseNode<'t> {
    tree: &'t ParseTree<'t>,
    id: NodeId,
}

impl<'t> ParseNode<'t> {
    /// The name of its terminal or nonterminal.
    pub fn symbol(self) -> &'t str {
        self.tree.grammar.definition.bottom_up.name(self.tree.forest.nodes[self.id].symbol)
    }

    /// For a terminal, its place in the input.
    pub fn token(self) -> Option<Span> {
        self.tree.tokens.get(&self.id).copied()
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl ExactSizeIterator<Item = ParseNode<'t>> {
        self.tree.forest.children(self.id).iter().map(move |&id| ParseNode { id, ..self })
    }
}
