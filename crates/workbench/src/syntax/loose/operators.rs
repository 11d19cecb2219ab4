//! Decides which signs are operators of EBNF, and which are terminals.

use foldhash::HashSet;

use super::layout::RawRule;
use super::lexemes::{Kind, Lexeme};
use super::log::{Assumed, Remarks, Unreadable};
use super::style::Style;
use crate::syntax::ast::Repeat;

/// How far into `[ else … ]` a rule is looked for.
const LONGEST_OPTION: usize = 20;

/// What a lexeme does in its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Symbol,
    Bar,
    Open,
    /// With the repetition that the pair of brackets stands for.
    Close(Option<Repeat>),
    Postfix(Repeat),
    Nothing,
}

pub(super) struct Operators<'a> {
    style: &'a Style,
    /// The rules that are lists already, or may be empty. Nobody repeats those.
    lists: HashSet<&'a str>,
    /// Some sign is surely an operator of EBNF, so a doubtful one is too.
    is_extended: bool,
    repeats_in_braces: bool,
    has_commas: bool,
    /// Its rules have `=` for an arrow, as Wirth's and ISO's do.
    is_like_wirth: bool,
    /// ABNF's `/` stands for `|`.
    has_slashes: bool,
}

/// A pair of brackets in a body.
struct Pair<'a> {
    rule: &'a RawRule,
    open: usize,
    close: usize,
    /// It holds a `|`, and none of its alternatives is empty.
    has_choices: bool,
}

impl Pair<'_> {
    fn sign(&self) -> char {
        if let Kind::Sign(sign) = self.rule.body[self.open].kind { sign } else { ' ' }
    }

    fn inside(&self) -> &[Lexeme] {
        &self.rule.body[self.open + 1..self.close]
    }

    fn before(&self) -> Option<&Lexeme> {
        self.rule.body[..self.open].last().filter(|before| !before.is("|"))
    }

    fn holds_own_rule(&self) -> bool {
        matches!(self.inside(), [Lexeme { kind: Kind::Word(name) | Kind::Name(name), .. }] if *name == self.rule.head.name)
    }

    /// `item { , item }`.
    fn is_list(&self) -> bool {
        self.before()
            .zip(self.inside().last())
            .is_some_and(|(before, last)| before.kind == last.kind && !last.is("()[]{}"))
            && !self.holds_own_rule()
    }

    /// `[<a>]`, with no spaces inside the brackets.
    fn hugs_names(&self) -> bool {
        let body = &self.rule.body;
        body[self.open].touches(&body[self.open + 1])
            && body[self.close - 1].touches(&body[self.close])
            && self.inside().iter().all(is_angled)
    }

    /// The `{2,3}` of a regular expression.
    fn is_count(&self) -> bool {
        let is_number =
            |lexeme: &Lexeme| matches!(&lexeme.kind, Kind::Word(word) if word.parse::<u32>().is_ok());
        self.sign() == '{'
            && self.before().is_some_and(|before| before.touches(&self.rule.body[self.open]))
            && self.inside().first().is_some_and(is_number)
            && self.inside().iter().all(|lexeme| is_number(lexeme) || lexeme.is(","))
    }

    fn after(&self) -> Option<&Lexeme> {
        self.rule.body.get(self.close + 1).filter(|after| !after.is("|"))
    }

    /// `a ( b | c )`, but not `( a | b )` as a whole rule.
    fn is_inner_choice(&self) -> bool {
        self.has_choices && (self.before().is_some() || self.after().is_some())
    }
}

/// The pairs, inner ones first; and the brackets that have no partner.
fn pairs(rule: &RawRule) -> (Vec<Pair<'_>>, Vec<usize>) {
    let (mut pairs, mut strays) = (Vec::new(), Vec::new());
    // For each open bracket: its place, and whether it has had a `|`, and an empty alternative.
    let mut open: Vec<(usize, bool, bool)> = Vec::new();
    for (at, lexeme) in rule.body.iter().enumerate() {
        let follows_nothing = at > 0 && rule.body[at - 1].is("|([{");
        let partner = ["(", "[", "{"]
            .into_iter()
            .zip([")", "]", "}"])
            .find(|signs| lexeme.is(signs.1))
            .map(|signs| signs.0);
        if lexeme.is("([{") {
            open.push((at, false, false));
        } else if let Some(inner) = open.last_mut().filter(|_| lexeme.is("|")) {
            *inner = (inner.0, true, inner.2 || follows_nothing);
        } else if let Some(partner) = partner {
            match open.pop_if(|inner| rule.body[inner.0].is(partner)) {
                Some((open, has_bar, has_empty)) => pairs.push(Pair {
                    rule,
                    open,
                    close: at,
                    has_choices: has_bar && !has_empty && !follows_nothing,
                }),
                None => strays.push(at),
            }
        }
    }
    strays.extend(open.into_iter().map(|inner| inner.0));
    if !strays.is_empty() {
        pairs.iter_mut().for_each(|pair| pair.has_choices = false);
    }
    (pairs, strays)
}

/// Whether the `*`, `+` or `?` at `at` clings to what is before it, and to nothing after it.
fn clings(body: &[Lexeme], at: usize) -> bool {
    let is_free = body.get(at + 1).is_none_or(|next| !body[at].touches(next) || next.is("|)]},;"));
    body.get(at).is_some_and(|sign| sign.is("*+?"))
        && at > 0
        && body[at - 1].touches(&body[at])
        && is_free
        && !body[at - 1].is("|([{")
}

impl<'a> Operators<'a> {
    pub(super) fn new(rules: &'a [RawRule], style: &'a Style, is_like_wirth: bool) -> Self {
        let all: Vec<Pair> = rules.iter().flat_map(|rule| pairs(rule).0).collect();
        let is_list = |rule: &&RawRule| {
            let is_own = |lexeme: &Lexeme| matches!(&lexeme.kind, Kind::Word(name) | Kind::Name(name) if *name == rule.head.name || name == "ε");
            let ends = [rule.body.first(), rule.body.last()];
            ends.iter().any(|end| end.is_none_or(|end| end.is("|*]}") || is_own(end)))
                || rule.body.windows(2).any(|two| two.iter().any(|bar| bar.is("|")) && two.iter().any(is_own))
        };
        let is_long_name = |lexeme: &Lexeme| matches!(&lexeme.kind, Kind::Word(name) | Kind::Name(name) if name.trim_end_matches('\'').len() > 2);
        let has_postfix = rules.iter().any(|rule| {
            (1..rule.body.len()).any(|at| clings(&rule.body, at) && is_long_name(&rule.body[at - 1]))
        });
        let repeats_in_braces =
            all.iter().any(|pair| pair.sign() == '{' && (pair.is_list() || pair.is_inner_choice()));
        let has_group = all.iter().any(|pair| {
            pair.is_inner_choice()
                || clings(&pair.rule.body, pair.close + 1)
                    && !pair.holds_own_rule()
                    && pair.inside().len() > 1
        });
        let is_symbol = |lexeme: &Lexeme| !matches!(lexeme.kind, Kind::Sign(_) | Kind::Ellipsis);
        let count =
            |signs| rules.iter().flat_map(|rule| &rule.body).filter(|lexeme| lexeme.is(signs)).count();
        let adjacent = rules
            .iter()
            .flat_map(|rule| rule.body.windows(2))
            .filter(|two| two.iter().all(is_symbol))
            .count();
        Self {
            style,
            lists: rules.iter().filter(is_list).map(|rule| rule.head.name.as_str()).collect(),
            is_extended: style.is_ebnf
                || style.quotes_terminals
                || has_postfix
                || repeats_in_braces
                || has_group,
            repeats_in_braces,
            has_commas: style.quotes(',') && style.quotes_terminals
                || (style.quotes_terminals || is_like_wirth) && count(",") > 2 * adjacent,
            is_like_wirth,
            has_slashes: count("|") == 0 && count("/") > 0 && is_like_wirth && style.quoted_signs > 0,
        }
    }

    /// A role for each lexeme of the rule.
    pub(super) fn roles(&self, rule: &RawRule, remarks: &mut Remarks) -> Vec<Role> {
        let (body, style) = (&rule.body, self.style);
        let mut roles = vec![Role::Symbol; body.len()];
        let (pairs, strays) = pairs(rule);
        for pair in &pairs {
            let (repeat, what) = match pair.sign() {
                '(' => (None, Assumed::Group),
                '[' => (Some(Repeat::Optional), Assumed::Option),
                _ => (Some(Repeat::Any), Assumed::Repetition),
            };
            let (is_operator, is_strict) = (self.is_operator(pair), style.is_ebnf && pair.sign() != '{');
            if pair.is_count() && (self.is_extended || is_operator) {
                remarks.refuse(Unreadable::Count, body[pair.open].span.to(body[pair.close].span));
            }
            if is_operator {
                (roles[pair.open], roles[pair.close]) = (Role::Open, Role::Close(repeat));
            }
            // Record what differs from the strict reading. Taking `[` or `{` for a terminal is a guess too,
            // in a file with any EBNF and around a `<name>`.
            let is_guess = (self.is_extended || pair.inside().iter().any(is_angled)) && pair.sign() != '(';
            if is_operator != is_strict || !is_operator && is_guess {
                remarks.assume(if is_operator { what } else { Assumed::Terminal }, body[pair.open].span);
            }
        }
        let is_refused = |&at: &usize| style.quotes_terminals || style.is_ebnf && body[at].is("()[]");
        strays
            .into_iter()
            .filter(is_refused)
            .take(1)
            .for_each(|at| remarks.refuse(Unreadable::UnmatchedBracket, body[at].span));
        let has_spaces =
            body.windows(2).any(|two| !two[0].touches(&two[1]) && !two.iter().any(|bar| bar.is("|")));
        let mut skipped_to = 0;
        for (at, lexeme) in body.iter().enumerate() {
            let Kind::Sign(sign) = lexeme.kind else { continue };
            let has_operand =
                at > 0 && matches!(roles[at - 1], Role::Symbol | Role::Close(_) | Role::Postfix(_));
            let is_special = sign == '?'
                && !(has_operand && clings(body, at))
                && (style.quotes_terminals || self.is_like_wirth || style.is_ebnf);
            if at < skipped_to || roles[at] != Role::Symbol {
                continue;
            } else if sign == '|' && is_union_sign(rule, at) {
                remarks.assume(Assumed::Terminal, lexeme.span);
            } else if sign == '|' || sign == '/' && self.has_slashes {
                roles[at] = Role::Bar;
            } else if let Some(length) = is_special
                .then(|| body[at + 1..].iter().position(|next| next.is("?")))
                .flatten()
                .filter(|&length| !has_operand || length > 1 && self.has_commas)
            {
                remarks.refuse(Unreadable::SpecialSequence, lexeme.span.to(body[at + 1 + length].span));
                skipped_to = at + length + 2;
            } else if sign == '*'
                && at > 0
                && self.is_like_wirth
                && matches!(&body[at - 1].kind, Kind::Word(count) if count.parse::<u32>().is_ok())
                && self.is_extended
            {
                remarks.refuse(Unreadable::Count, body[at - 1].span.to(lexeme.span));
            } else if let Some(repeat) = Repeat::of(sign)
                && has_operand
                && self.is_postfix(body, at, roles[at - 1], has_spaces)
            {
                roles[at] = Role::Postfix(repeat);
                if !style.is_ebnf {
                    remarks.assume(Assumed::Postfix, lexeme.span);
                }
            } else if sign == ',' && self.has_commas {
                roles[at] = Role::Nothing;
                remarks.assume(Assumed::Commas, lexeme.span);
            } else if sign == '-' && has_operand && self.takes_exception(&body[at - 1], rule) {
                if !is_range_dash(body, at) {
                    remarks.refuse(Unreadable::Exception, lexeme.span);
                }
            } else if style.quotes_terminals
                && !lexeme.is("()[]{}#")
                && (style.quoted_signs > 1 || style.quotes(sign))
            {
                remarks.refuse(Unreadable::BareSign, lexeme.span);
                skipped_to = body.len();
            } else if style.is_ebnf && lexeme.is("*+?") {
                remarks.assume(Assumed::Terminal, lexeme.span);
            }
        }
        roles
    }

    fn is_operator(&self, pair: &Pair) -> bool {
        let (style, sign, inside) = (self.style, pair.sign(), pair.inside());
        let is_repeated =
            clings(&pair.rule.body, pair.close + 1) && !pair.holds_own_rule() && self.is_extended;
        let is_choice = pair.is_inner_choice() || pair.has_choices && self.is_extended;
        let is_list_rule = matches!(inside, [Lexeme { kind: Kind::Word(name) | Kind::Name(name), .. }] if self.lists.contains(name.as_str()));
        let is_repetition = matches!(inside, [_, last] if last.is("*+?"))
            || matches!(inside, [first, .., last] if first.is("[{") && last.is("]}") || first.is("(") && last.is("*+"));
        match sign {
            _ if inside.is_empty() && !style.quotes(sign) => false,
            _ if is_choice || style.quotes(sign) || self.has_commas => true,
            '(' => {
                is_repeated
                    || style.quotes_terminals && style.quoted_signs > 2
                    || style.is_ebnf
                        && pair.rule.body.get(pair.close + 1).is_some_and(|after| after.is("*+?"))
                        && !pair.holds_own_rule()
                        && style.quoted_signs > 0
            }
            '[' => {
                let is_tail = inside.len() > 1
                    && (inside[0].is(",;") || is_else(&inside[0]))
                    && inside[1..].iter().take(LONGEST_OPTION).any(|other| style.is_rule(other));
                let is_index = inside.len() == 1 && pair.before().is_some_and(|before| matches!(&before.kind, Kind::Word(word) if ["id", "ID", "array"].contains(&word.as_str())));
                style.is_ebnf
                    || style.quotes_terminals
                    || self.is_extended && !is_index
                    || pair.is_list() && inside.len() > 1
                    || is_tail
                    || pair.hugs_names() && pair.before().is_none() && pair.after().is_some_and(is_angled)
            }
            _ if pair.is_list() || is_repeated => true,
            _ if style.quotes_terminals && self.repeats_in_braces && !is_repetition => true,
            _ if is_repetition || pair.holds_own_rule() => false,
            // `<letter> {<letter or digit>}`. A block would come with keywords.
            _ if pair.hugs_names()
                && !is_list_rule
                && pair.before().is_some_and(is_angled)
                && pair.rule.body.iter().all(|lexeme| is_angled(lexeme) || lexeme.is("|{}[]")) =>
            {
                true
            }
            _ => {
                style.quotes_terminals && (style.quoted_signs > 1 || self.is_like_wirth)
                    || !is_list_rule
                        && (self.repeats_in_braces
                            || self.is_like_wirth
                            || style.is_ebnf
                            || style.quotes_terminals)
            }
        }
    }

    /// Whether a `-` after `operand` is EBNF's, and no terminal.
    fn takes_exception(&self, operand: &Lexeme, rule: &RawRule) -> bool {
        let is_left_recursive = matches!(&operand.kind, Kind::Word(name) if *name == rule.head.name);
        self.style.quotes_terminals
            || self.has_commas
            || matches!(operand.kind, Kind::Class(_))
            || self.is_like_wirth && self.is_extended && !self.style.has_bare_signs && !is_left_recursive
    }

    fn is_postfix(&self, body: &[Lexeme], at: usize, before: Role, has_spaces: bool) -> bool {
        let Kind::Sign(sign) = body[at].kind else { return false };
        let is_between = body.get(at + 1).is_some_and(|next| !next.is("|)]}*+?"))
            && body[at - 1].touches(&body[at]) == body[at].touches(&body[at + 1]);
        let follows_group = matches!(before, Role::Close(_));
        let is_on_rule = self.style.is_rule(&body[at - 1])
            && body[..at - 1].last().is_none_or(|earlier| !earlier.touches(&body[at - 1]));
        let is_spaced_out = is_on_rule && has_spaces;
        self.style.quotes_terminals
            || self.style.is_ebnf && (!is_between || follows_group || self.style.quotes(sign))
            || clings(body, at)
                && (follows_group || (self.is_extended || is_spaced_out) && !body[at - 1].is(")]}"))
    }
}

fn is_angled(lexeme: &Lexeme) -> bool {
    matches!(&lexeme.kind, Kind::Name(name) if name.starts_with('<'))
}

fn is_else(lexeme: &Lexeme) -> bool {
    matches!(&lexeme.kind, Kind::Word(word) if word.eq_ignore_ascii_case("else"))
}

/// The `-` of `"a" - "z"` is a range, since an exception of one character from another would be pointless.
pub(super) fn is_range_dash(body: &[Lexeme], at: usize) -> bool {
    let is_character = |lexeme: &Lexeme| {
        matches!(&lexeme.kind, Kind::Character(_))
            || matches!(&lexeme.kind, Kind::Quoted(text) if text.chars().count() == 1)
    };
    body[at].is("-") && at > 0 && is_character(&body[at - 1]) && body.get(at + 1).is_some_and(is_character)
}

/// The `|` of `R -> R|R | RR`, a grammar of regular expressions. As a choice it would give `R -> R`.
fn is_union_sign(rule: &RawRule, at: usize) -> bool {
    let is_own = |lexeme: &Lexeme| matches!(&lexeme.kind, Kind::Word(name) | Kind::Name(name) if *name == rule.head.name);
    let stands_apart = |outer: Option<&Lexeme>| outer.is_none_or(|outer| outer.is("|"));
    at > 0
        && matches!(rule.body.get(at - 1..at + 2), Some([left, _, right]) if is_own(left) && is_own(right))
        && stands_apart(rule.body[..at - 1].last())
        && stands_apart(rule.body.get(at + 2))
}
