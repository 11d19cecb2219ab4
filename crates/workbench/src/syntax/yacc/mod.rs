//! The syntax of files for POSIX Yacc, Bison, goyacc and grmtools.

mod directives;
mod lexer;
mod writer;

use calc_lr_base::source::Span;

pub(super) use directives::directive_names;
pub(crate) use lexer::Terminal;
pub(super) use writer::YaccWriter;

use super::ast::{Alternative, Piece, Rule};
use super::code::{Code, Language};
use super::item::{Entry, Item, ItemKind, Level, ListKind, Origin};
use super::notation::Dialect;
use super::problem::SyntaxProblem;
use super::tree::SyntaxTree;
use lexer::{Lexer, Spanned};

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/yacc.rs"
);

/// How an empty alternative is customarily written.
pub(super) const EMPTY: &str = "/* empty */";
pub(crate) const ERROR_TOKENS: [&str; 2] = ["error", "YYerror"];
pub(crate) const END_TOKEN: &str = "YYEOF";
pub(crate) const UNDEFINED_TOKEN: &str = "YYUNDEF";

/// What can start an item is never worth naming as expected.
const ITEM_STARTS: [&str; 5] = ["a list of symbols", "a level", "an expectation", "a flag", "%define"];

pub(super) fn parse(text: &str) -> SyntaxTree {
    let is_for_grmtools = directives::is_for_grmtools(text);
    let language = if is_for_grmtools { Language::Rust } else { Language::C };
    let lexer = Lexer::run(Code { text, language });

    let (mut items, mut problems) = (Vec::new(), Vec::new());
    let mut parsed_to = 0;
    // Each item is parsed by itself, so that an error in one hides nothing in the others.
    for mut own in lexer.terminals.chunk_by(|_, (_, next, _)| !next.starts_item()) {
        let is_guess = lexer.cut.is_some_and(|cut| parsed_to >= cut);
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
        let (origin, kind) = match parse_item(own) {
            _ if is_guess => (Origin::Salvaged, salvage(own, span)),
            Ok(kind) => (Origin::Parsed, kind),
            Err(problem) => {
                let next = lexer.terminals.get(parsed_to).map(|(start, _, end)| Span::new(*start, *end));
                problems.push(problem.in_part(next, &ITEM_STARTS));
                (Origin::Salvaged, salvage(own, span))
            }
        };
        items.push(Item { span, origin, kind });
    }

    if !lexer.is_in_rules && lexer.cut.is_none() {
        problems = vec![SyntaxProblem::NoRulesSection];
    }
    problems.splice(0..0, lexer.unknown_directives.into_iter().map(SyntaxProblem::IgnoredDirective));
    SyntaxTree {
        is_for_grmtools,
        is_cut_short: lexer.cut.is_some(),
        ..SyntaxTree::new(Dialect::Yacc, text, lexer.tokens, items, problems)
    }
}

fn parse_item(terminals: &[Spanned]) -> Result<ItemKind, SyntaxProblem> {
    let stream = terminals.iter().cloned().map(|spanned| match spanned {
        (_, Terminal::Broken(problem), _) => Err(problem),
        sound => Ok(sound),
    });
    Ok(parser::ItemParser::new().parse(stream)?)
}

/// The symbols and actions of an item that does not parse.
fn salvage(terminals: &[Spanned], span: Span) -> ItemKind {
    let entries = || lexer::symbols(terminals).map(Entry::from).collect();
    match &terminals[0].1 {
        Terminal::Head(name, label) => {
            let alternatives = terminals.chunk_by(|_, (_, next, _)| !matches!(next, Terminal::Sign('|')));
            let rule = Rule::new(name.clone(), alternatives.map(salvage_alternative).collect());
            ItemKind::Rule(Rule { label: label.clone(), ..rule })
        }
        Terminal::List(kind) => ItemKind::List(*kind, entries()),
        &Terminal::Level(associativity) => ItemKind::Level(Level { associativity, span, tokens: entries() }),
        Terminal::Define => ItemKind::Other,
        _ => ItemKind::List(ListKind::Inert, entries()),
    }
}

fn salvage_alternative(terminals: &[Spanned]) -> Alternative {
    let pieces = terminals.iter().filter_map(|(_, terminal, _)| match terminal {
        Terminal::Symbol(term) | Terminal::Action(term) => Some(Piece::Term(term.clone())),
        _ => None,
    });
    let ((start, _, opened), (.., end)) = (&terminals[0], &terminals[terminals.len() - 1]);
    Alternative::of_pieces(Span::new(*start, *opened), pieces.collect(), *end)
}
