//! The strict syntax of `.bnf`, `.ebnf` and `.ag` files.

mod lexer;
mod writer;

use calc_lr_base::source::Span;

pub(super) use lexer::{ARROWS, EMPTY_SIGNS, declares_precedence};
pub(crate) use lexer::{Terminal, is_bare, notation_directive};
pub(super) use writer::BnfWriter;

use super::ast::{Alternative, Piece, Rule, Word};
use super::item::{Entry, Item, ItemKind, Level, Origin};
use super::notation::{Dialect, Notation};
use super::problem::SyntaxProblem;
use super::tree::SyntaxTree;
use lexer::Spanned;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/bnf.rs"
);

pub(super) fn parse(text: &str, notation: Notation) -> SyntaxTree {
    let (tokens, terminals) = lexer::lex(text, notation);
    let unhelpful: &[&str] =
        if notation == Notation::Attributed { &["%left", "%prec"] } else { &["%left", "%prec", "{"] };
    let (mut items, mut problems) = (Vec::new(), Vec::new());
    let mut parsed_to = 0;
    // Each item is parsed by itself, so that an error in one hides nothing in the others.
    for own in terminals.chunk_by(|_, (_, next, _)| !next.starts_item()) {
        parsed_to += own.len();
        let span = Span::new(own[0].0, own[own.len() - 1].2);
        items.push(match parse_item(own) {
            Ok(kind) => Item { span, origin: Origin::Parsed, kind },
            Err(problem) => {
                let next = terminals.get(parsed_to).map(|(start, _, end)| Span::new(*start, *end));
                problems.push(problem.in_part(next, unhelpful));
                Item { span, origin: Origin::Salvaged, kind: salvage(text, own, span) }
            }
        });
    }
    SyntaxTree::new(Dialect::Strict(notation), text, tokens, items, problems)
}

fn parse_item(terminals: &[Spanned]) -> Result<ItemKind, SyntaxProblem> {
    let stream = terminals.iter().cloned().map(|spanned| match spanned {
        (_, Terminal::Broken(problem) | Terminal::UnclosedBlock(problem), _) => Err(problem),
        sound => Ok(sound),
    });
    Ok(parser::ItemParser::new().parse(stream)?)
}

/// The symbols and blocks of an item that does not parse.
fn salvage(text: &str, terminals: &[Spanned], span: Span) -> ItemKind {
    let mut symbols = terminals.iter().filter_map(|(_, terminal, _)| match terminal {
        Terminal::Symbol(term) => Some(term.clone()),
        _ => None,
    });
    match terminals[0].1 {
        Terminal::Head(Word { span: head, .. }) | Terminal::Broken(SyntaxProblem::MissingArrow(head)) => {
            let alternatives = terminals.chunk_by(|_, (_, next, _)| !matches!(next, Terminal::Sign('|')));
            let name = Word { text: text[head.range()].to_owned(), span: head };
            ItemKind::Rule(Rule::new(name, alternatives.map(salvage_alternative).collect()))
        }
        Terminal::Level(associativity) => {
            ItemKind::Level(Level { associativity, span, tokens: symbols.map(Entry::from).collect() })
        }
        Terminal::Declare if let Some(name) = symbols.next() => {
            ItemKind::Token(name, Word { text: String::new(), span: Span::empty(span.end()) })
        }
        _ => ItemKind::Other,
    }
}

fn salvage_alternative(terminals: &[Spanned]) -> Alternative {
    let pieces = terminals.iter().filter_map(|(start, terminal, end)| match terminal {
        Terminal::Symbol(term) => Some(Piece::Term(term.clone())),
        Terminal::Block(inside) => Some(Piece::Block(*inside)),
        Terminal::UnclosedBlock(_) => Some(Piece::Block(Span::new(start + 1, *end))),
        _ => None,
    });
    let ((start, _, opened), (.., end)) = (&terminals[0], &terminals[terminals.len() - 1]);
    Alternative::of_pieces(Span::new(*start, *opened), pieces.collect(), *end)
}
