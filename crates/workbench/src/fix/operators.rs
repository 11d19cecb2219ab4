//! How operators usually group. A fix must choose for the author, and chooses as most languages do.

use std::collections::BTreeMap;

use calc_lr_base::text::join_first;

use crate::analysis::{Augmented, members};
use crate::model::grammar::{ProdId, Symbol, TermId};
use crate::model::precedence::Associativity::{self, Left, Right};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

impl Fixity {
    pub(super) fn of(has_left_operand: bool, has_right_operand: bool) -> Option<Self> {
        match (has_left_operand, has_right_operand) {
            (true, true) => Some(Self::Infix),
            (false, true) => Some(Self::Prefix),
            (true, false) => Some(Self::Postfix),
            (false, false) => None,
        }
    }
}

/// A usual level of precedence. A greater one binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Precedence {
    rank: u8,
    /// Among operators that are not in `USUAL_OPERATORS`, those of an earlier rule bind tighter.
    order: std::cmp::Reverse<usize>,
    pub(super) side: Associativity,
    /// For the name of its rule.
    pub(super) word: &'static str,
}

const fn precedence(rank: u8, side: Associativity, word: &'static str) -> Precedence {
    Precedence { rank, order: std::cmp::Reverse(0), side, word }
}

impl Precedence {
    /// A declaration can make `-a ^ b` the negation of a power and still allow `a ^ -b`. A rule for each level cannot.
    pub(super) fn declared(self) -> Self {
        if self == POWER { Self { rank: UNARY.rank + 1, ..self } } else { self }
    }
}

/// `if c then x`, or `fn x => y`, which reach as far to the right as they can.
pub(super) const PHRASE: Precedence = precedence(1, Right, "Phrase");
const NOT: Precedence = precedence(35, Right, "Not");
const COMPARISON: Precedence = precedence(45, Left, "Comparison");
const OTHER: Precedence = precedence(56, Left, "Operation");
const POWER: Precedence = precedence(80, Right, "Power");
const APPLICATION: Precedence = precedence(85, Left, "Application");
pub(super) const UNARY: Precedence = precedence(90, Right, "Unary");
pub(super) const POSTFIX: Precedence = precedence(95, Left, "Postfix");

const USUAL_OPERATORS: [(Precedence, &str); 17] = [
    (precedence(5, Left, "Sequence"), "; , comma"),
    (precedence(10, Right, "Assignment"), "= := += -= *= /= <- assign"),
    (precedence(12, Right, "Arrow"), "-> => <| arrow"),
    (precedence(15, Right, "Conditional"), "? if question"),
    (precedence(18, Left, "Pipe"), "|>"),
    (precedence(20, Right, "Fallback"), "?? ?:"),
    (precedence(25, Left, "Or"), "|| or ∨"),
    (precedence(27, Left, "Xor"), "xor"),
    (precedence(30, Left, "And"), "&& and ∧"),
    (COMPARISON, "== != <> < > <= >= === !== <=> eq ne neq lt gt le ge in is"),
    (precedence(50, Left, "Union"), "|"),
    (precedence(54, Left, "Intersection"), "&"),
    (precedence(58, Left, "Range"), ".. ..= ..."),
    (precedence(60, Left, "Shift"), "<< >> >>>"),
    (precedence(70, Left, "Sum"), "+ - plus minus add sub"),
    (precedence(75, Left, "Product"), "* / % // × ÷ @ times mul mult star div divide slash mod"),
    (POWER, "^ ** pow power caret"),
];

/// The usual precedence of a token between two operands.
pub(super) fn usual_precedence(grammar: &Augmented, term: TermId) -> Option<Precedence> {
    let aliases =
        grammar.lexicon.aliases.iter().filter(|alias| alias.1 == term).map(|alias| alias.0.as_str());
    let own =
        [grammar.terminals[term].as_str()].into_iter().chain(grammar.lexicon.spelling(term)).chain(aliases);
    own.map(str::to_lowercase).find_map(|name| {
        let compares = name == "=" && !grammar.terminals.iter().any(|other| other == "==" || other == "EQ");
        if compares {
            return Some(COMPARISON);
        }
        let (usual, _) =
            USUAL_OPERATORS.into_iter().find(|(_, signs)| signs.split(' ').any(|sign| sign == name))?;
        Some(usual)
    })
}

#[derive(Clone, Debug)]
pub(super) struct Operator {
    pub(super) fixity: Fixity,
    pub(super) precedence: Precedence,
    /// What it can begin with. Two operands side by side have none.
    pub(super) tokens: Vec<TermId>,
    /// A sign or a cast, which would be no surprise on a tight level.
    pub(super) is_short: bool,
    /// Like `E + T`: it is postfix in form, since only its left operand is the rule, but is named as infix.
    pub(super) has_tighter_right_operand: bool,
}

impl Operator {
    /// `productions` are those of one alternative.
    pub(super) fn new(grammar: &Augmented, productions: &[ProdId], fixity: Fixity) -> Option<Self> {
        let body = grammar.body(*productions.first()?);
        let sign = |production| grammar.body(production).get(usize::from(fixity != Fixity::Prefix)).copied();
        let is_application = fixity == Fixity::Infix && body.len() == 2;
        let mut first = grammar.empty_set();
        if !is_application {
            for sign in productions.iter().filter_map(|&production| sign(production)) {
                grammar.add_first(&[sign], &mut first);
            }
        }
        let tokens: Vec<TermId> = members(&first).collect();
        let is_named = |symbol: Option<&Symbol>, name: &str| {
            symbol.is_some_and(|&symbol| grammar.name(symbol).eq_ignore_ascii_case(name))
        };
        let is_short = fixity != Fixity::Prefix || body.len() == 2 || is_named(body.first(), "(");
        let usual = tokens.iter().find_map(|&term| usual_precedence(grammar, term));
        let precedence = match fixity {
            Fixity::Infix if is_application => APPLICATION,
            Fixity::Infix => usual.unwrap_or(Precedence {
                order: std::cmp::Reverse(sign(productions[0])?.nonterm().map_or(0, |rule| rule.index())),
                ..OTHER
            }),
            Fixity::Prefix if is_named(body.first(), "not") => NOT,
            Fixity::Prefix if is_short && !grammar.name(body[0]).starts_with(char::is_lowercase) => UNARY,
            Fixity::Prefix => PHRASE,
            Fixity::Postfix => POSTFIX,
        };
        let has_tighter_right_operand =
            fixity == Fixity::Postfix && usual.is_some() && matches!(body, [_, _, .., Symbol::Nonterm(_)]);
        Some(Self { fixity, precedence, tokens, is_short, has_tighter_right_operand })
    }

    fn words(&self, grammar: &Augmented) -> Vec<String> {
        let before = if self.has_tighter_right_operand {
            ""
        } else {
            ["", "prefix ", "postfix "][self.fixity as usize]
        };
        let signs: Vec<String> =
            self.tokens.iter().map(|&term| format!("{before}{}", grammar.term_words(term))).collect();
        if signs.is_empty() { vec!["two operands side by side".to_owned()] } else { signs }
    }
}

/// How they were made to group, as "grouping, tightest first, `*` to the left; then `+` to the left".
pub(super) fn grouping<'a>(grammar: &Augmented, operators: impl Iterator<Item = &'a Operator>) -> String {
    const MAX_NAMED: usize = 6;
    let mut levels: BTreeMap<Precedence, (indexmap::IndexSet<String>, bool)> = BTreeMap::new();
    for operator in operators {
        let (signs, has_side) = levels.entry(operator.precedence).or_default();
        signs.extend(operator.words(grammar));
        *has_side |= operator.fixity == Fixity::Infix;
    }
    let words = |(precedence, (signs, has_side)): (&Precedence, &(indexmap::IndexSet<String>, bool))| {
        let signs = join_first(signs.iter().cloned(), MAX_NAMED);
        if *has_side { format!("{signs} to the {}", side_word(precedence.side)) } else { signs }
    };
    let listed: Vec<String> = levels.iter().rev().map(words).collect();
    format!("grouping{} {}", if listed.len() > 1 { ", tightest first," } else { "" }, listed.join("; then "))
}

pub(super) fn side_word(side: Associativity) -> &'static str {
    if side == Right { "right" } else { "left" }
}
