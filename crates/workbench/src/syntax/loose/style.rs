//! What a whole file shows of how its writer uses signs.

use foldhash::HashSet;

use super::layout::RawRule;
use super::lexemes::{Kind, Lexeme};
use crate::syntax::bnf::is_bare;

pub(super) struct Style {
    pub(super) heads: HashSet<String>,
    /// The file's name ends in `.ebnf`.
    pub(super) is_ebnf: bool,
    /// Terminals are in quotes, so a bare sign is an operator.
    pub(super) quotes_terminals: bool,
    /// Some sign that is no operator of EBNF stands without quotes.
    pub(super) has_bare_signs: bool,
    /// How many different signs stand in quotes.
    pub(super) quoted_signs: usize,
    quoted: HashSet<String>,
}

impl Style {
    pub(super) fn new(rules: &[RawRule], is_ebnf: bool) -> Self {
        let lexemes = || rules.iter().flat_map(|rule| &rule.body);
        let quoted: Vec<&String> = lexemes()
            .filter_map(|lexeme| if let Kind::Quoted(text) = &lexeme.kind { Some(text) } else { None })
            .collect();
        // A terminal that could not be written bare does not show that the writer prefers quotes.
        let is_chosen =
            |text: &str| is_bare(text) && !(is_ebnf && text.contains(['(', ')', '[', ']', '*', '+', '?']));
        let chosen = quoted.iter().filter(|text| is_chosen(text)).count()
            + lexemes().filter(|lexeme| matches!(lexeme.kind, Kind::Class(_) | Kind::Character(_))).count();
        let is_infix = |three: &&[Lexeme]| {
            three[1].is("+*")
                && !three[0].touches(&three[1])
                && !three[0].is(")]}")
                && matches!(three[2].kind, Kind::Word(_) | Kind::Name(_))
        };
        let infixes = rules.iter().flat_map(|rule| rule.body.windows(3)).filter(is_infix).count();
        let bare = lexemes()
            .filter(|lexeme| matches!(lexeme.kind, Kind::Sign(_)) && !lexeme.is("|()[]{}*+?,-"))
            .count()
            + infixes;
        Self {
            heads: rules.iter().map(|rule| rule.head.name.clone()).collect(),
            is_ebnf,
            quotes_terminals: chosen > 0 && !quoted.is_empty() && quoted.len() + chosen > 4 * bare,
            has_bare_signs: bare > 0,
            quoted_signs: quoted
                .iter()
                .filter(|text| !text.contains(char::is_alphanumeric))
                .collect::<HashSet<_>>()
                .len(),
            quoted: quoted.into_iter().cloned().collect(),
        }
    }

    pub(super) fn is_rule(&self, lexeme: &Lexeme) -> bool {
        matches!(&lexeme.kind, Kind::Word(name) | Kind::Name(name) if self.heads.contains(name))
    }

    /// Whether the sign stands in quotes somewhere, which makes it an operator where it has none.
    pub(super) fn quotes(&self, sign: char) -> bool {
        self.quoted.contains(sign.encode_utf8(&mut [0; 4]) as &str)
    }
}
