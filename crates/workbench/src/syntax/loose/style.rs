//! What a whole file shows of how its writer uses signs.

use foldhash::HashSet;

use super::layout::{RawRule, all_lexemes, neighbours};
use super::lexemes::{Kind, Lexeme, only_character};
use crate::syntax::ast::Term;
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
        let count = |is_counted: fn(&&Lexeme) -> bool| all_lexemes(rules).filter(is_counted).count();
        let strings = all_lexemes(rules).filter_map(Lexeme::quoted);
        let quoted: HashSet<String> = strings.clone().map(str::to_owned).collect();
        // A terminal that could not be written bare does not show that the writer prefers quotes.
        let could_be_bare =
            |text: &&str| is_bare(text) && !(is_ebnf && text.contains(['(', ')', '[', ']', '*', '+', '?']));
        let freely_quoted = strings.clone().filter(could_be_bare).count()
            + count(|lexeme| matches!(lexeme.kind, Kind::Class(_) | Kind::Character(_)));
        let is_infix = |[left, sign, right]: &&[Lexeme; 3]| {
            sign.is("+*") && !left.touches(sign) && !left.is(")]}") && right.name().is_some()
        };
        let bare_signs = count(|lexeme| matches!(lexeme.kind, Kind::Sign(_)) && !lexeme.is("|()[]{}*+?,-"))
            + neighbours(rules).filter(is_infix).count();
        Self {
            heads: rules.iter().map(|rule| rule.head.name.clone()).collect(),
            is_ebnf,
            quotes_terminals: freely_quoted > 0
                && !quoted.is_empty()
                && strings.count() + freely_quoted > 4 * bare_signs,
            has_bare_signs: bare_signs > 0,
            quoted_signs: quoted.iter().filter(|text| !text.contains(char::is_alphanumeric)).count(),
            quoted,
        }
    }

    pub(super) fn is_rule(&self, lexeme: &Lexeme) -> bool {
        lexeme.name().is_some_and(|name| self.heads.contains(name))
    }

    /// The character that `term` stands for, if it is a terminal of one character.
    pub(super) fn character_of(&self, term: &Term) -> Option<char> {
        let is_rule = term.name().is_some_and(|name| self.heads.contains(name));
        if is_rule { None } else { only_character(term.text()?) }
    }

    /// Whether the sign stands in quotes somewhere, which makes it an operator where it has none.
    pub(super) fn quotes(&self, sign: char) -> bool {
        self.quoted.contains(sign.encode_utf8(&mut [0; 4]) as &str)
    }
}
