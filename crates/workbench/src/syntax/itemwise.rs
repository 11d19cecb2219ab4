//! What the parsers of BNF and of Yacc share. Each item is parsed by itself, so that an error in one hides nothing
//! in the others.

use calc_lr_base::source::Span;

use super::ast::{Alternative, Piece, Repeat, Rule, Term, Word};
use super::item::{Associativity, ConflictKind, Entry, Item, ItemKind, Level, ListKind, Origin};
use super::notation::Dialect;
use super::problem::SyntaxProblem;

#[derive(Clone, Debug)]
pub(crate) enum Terminal {
    /// The name that starts a rule. In Yacc it may have a label.
    Head(Word, Option<Word>),
    Symbol(Term),
    Level(Associativity),
    Prec,
    Empty,
    Sign(char),
    /// What could not be read.
    Broken(SyntaxProblem),

    // BNF.
    Pattern(Word),
    /// `%token`.
    Declare,
    Skip,
    Arrow,
    Repeat(Repeat),
    /// What is inside `{ … }`.
    Block(Span),
    /// From a `{` with no partner to the end of its line.
    UnclosedBlock(SyntaxProblem),

    // Yacc.
    Number(Word),
    Action(Term),
    List(ListKind),
    Expect(ConflictKind),
    Define,
    /// A directive with no arguments.
    Flag(Box<ItemKind>),
    /// An item that the lexer read whole, because no error in it can affect the grammar.
    Whole(Box<ItemKind>),
}

impl Terminal {
    fn starts_item(&self) -> bool {
        use Terminal::{Broken, Declare, Define, Expect, Flag, Head, Level, List, Skip, Whole};
        matches!(
            self,
            Head(..) | Level(_) | Declare | Skip | List(_) | Expect(_) | Define | Flag(_) | Whole(_)
        ) || matches!(self, Broken(SyntaxProblem::MissingArrow(_) | SyntaxProblem::UnknownDirective(_)))
    }
}

pub(super) type Spanned = (usize, Terminal, usize);

/// A parser's input.
type Stream<'a> = &'a mut dyn Iterator<Item = Result<Spanned, SyntaxProblem>>;

pub(super) struct ItemParser<'a> {
    pub(super) dialect: Dialect,
    pub(super) text: &'a str,
    pub(super) parse_item: fn(Stream) -> Result<ItemKind, SyntaxProblem>,
    /// The terminals that no error names as expected.
    pub(super) unhelpful: &'a [&'a str],
}

impl ItemParser<'_> {
    /// The terminals from the index `cut` on are guesses, so their items are only salvaged, and have no errors.
    pub(super) fn parse(&self, terminals: &[Spanned], cut: Option<usize>) -> (Vec<Item>, Vec<SyntaxProblem>) {
        let (mut items, mut problems) = (Vec::new(), Vec::new());
        let mut parsed_to = 0;
        for mut own in terminals.chunk_by(|_, (_, next, _)| !next.starts_item()) {
            let is_guess = cut.is_some_and(|cut| parsed_to >= cut);
            parsed_to += own.len();
            if let [(start, Terminal::Whole(kind), end), rest @ ..] = own {
                let origin = if is_guess { Origin::Salvaged } else { Origin::Parsed };
                items.push(Item { span: Span::new(*start, *end), origin, kind: *kind.clone() });
                own = rest;
            }
            while let [(_, Terminal::Sign(';'), _), rest @ ..] = own {
                own = rest;
            }
            let (Some((start, ..)), Some((.., end))) = (own.first(), own.last()) else { continue };
            let span = Span::new(*start, *end);
            let mut stream = own.iter().cloned().map(|spanned| match spanned {
                (_, Terminal::Broken(problem) | Terminal::UnclosedBlock(problem), _) => Err(problem),
                sound => Ok(sound),
            });
            let (origin, kind) = match (self.parse_item)(&mut stream) {
                _ if is_guess => (Origin::Salvaged, self.salvage(own, span)),
                Ok(kind) => (Origin::Parsed, kind),
                Err(problem) => {
                    let next = terminals.get(parsed_to).map(|(start, _, end)| Span::new(*start, *end));
                    problems.push(problem.in_part(next, self.unhelpful));
                    (Origin::Salvaged, self.salvage(own, span))
                }
            };
            items.push(Item { span, origin, kind });
        }
        (items, problems)
    }

    /// The symbols and the code of an item that does not parse.
    fn salvage(&self, terminals: &[Spanned], span: Span) -> ItemKind {
        let rule = |name, label| {
            let alternatives = terminals.chunk_by(|_, (_, next, _)| !matches!(next, Terminal::Sign('|')));
            ItemKind::Rule(Rule { label, ..Rule::new(name, alternatives.map(salvage_alternative).collect()) })
        };
        match terminals[0].1.clone() {
            Terminal::Head(name, label) => rule(name, label),
            Terminal::Broken(SyntaxProblem::MissingArrow(span)) => {
                rule(Word { text: self.text[span.range()].to_owned(), span }, None)
            }
            Terminal::Level(associativity) => {
                ItemKind::Level(Level { associativity, span, tokens: entries(terminals) })
            }
            Terminal::Declare if let Some(name) = entries(terminals).into_iter().next() => {
                ItemKind::Token(name.symbol, Word { text: String::new(), span: Span::empty(span.end()) })
            }
            Terminal::List(kind) => ItemKind::List(kind, entries(terminals)),
            Terminal::Define => ItemKind::Other,
            _ if self.dialect == Dialect::Yacc => ItemKind::List(ListKind::Inert, entries(terminals)),
            _ => ItemKind::Other,
        }
    }
}

fn salvage_alternative(terminals: &[Spanned]) -> Alternative {
    let pieces = terminals.iter().filter_map(|(start, terminal, end)| match terminal {
        Terminal::Symbol(term) | Terminal::Action(term) => Some(Piece::Term(term.clone())),
        Terminal::Block(inside) => Some(Piece::Block(*inside)),
        Terminal::UnclosedBlock(_) => Some(Piece::Block(Span::new(start + 1, *end))),
        _ => None,
    });
    let ((start, _, opened), (.., end)) = (&terminals[0], &terminals[terminals.len() - 1]);
    Alternative::of_pieces(Span::new(*start, *opened), pieces.collect(), *end)
}

/// The symbols among `terminals`.
pub(super) fn entries(terminals: &[Spanned]) -> Vec<Entry> {
    let entries = terminals.iter().filter_map(|(_, terminal, _)| match terminal {
        Terminal::Symbol(term) => Some(Entry::from(term.clone())),
        _ => None,
    });
    entries.collect()
}
