//! Decides which signs are operators of EBNF, and which are terminals.

use foldhash::HashSet;

use super::layout::{RawRule, all_lexemes, neighbours};
use super::lexemes::{BRACKETS, Kind, Lexeme, only_character};
use super::log::{Assumed, Log, LooseError};
use super::style::Style;
use crate::syntax::ast::Repeat;

/// How far into `[ else … ]` a rule is looked for.
const MAX_TAIL_LEXEMES: usize = 20;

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
    /// Some sign is surely an operator of EBNF, so an ambiguous one is too.
    is_extended: bool,
    repeats_in_braces: bool,
    /// Commas separate symbols, as in ISO's notation.
    has_commas: bool,
    /// Some rule has `=` for an arrow, as in Wirth's and ISO's notations.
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
    has_alternatives: bool,
    /// It holds a `<name>`, at any depth.
    holds_angled: bool,
    /// Its rule has nothing but `<names>`, bars, `[…]` and `{…}`.
    is_among_names: bool,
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
        matches!(self.inside(), [only] if self.rule.is_own(only))
    }

    /// `item { , item }`.
    fn is_list(&self) -> bool {
        let (Some(before), Some(last)) = (self.before(), self.inside().last()) else { return false };
        before.kind == last.kind && !last.is("()[]{}") && !self.holds_own_rule()
    }

    /// `( a b )*`.
    fn is_repeated(&self) -> bool {
        is_attached_postfix(&self.rule.body, self.close + 1) && !self.holds_own_rule()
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
        let is_number = |lexeme: &Lexeme| lexeme.number().is_some();
        self.sign() == '{'
            && self.before().is_some_and(|before| before.touches(&self.rule.body[self.open]))
            && self.inside().first().is_some_and(is_number)
            && self.inside().iter().all(|lexeme| is_number(lexeme) || lexeme.is(","))
    }

    fn after(&self) -> Option<&Lexeme> {
        self.rule.body.get(self.close + 1).filter(|after| !after.is("|"))
    }

    /// `a ( b | c )`, but not `( a | b )` as a whole rule.
    fn is_inner_group(&self) -> bool {
        self.has_alternatives && (self.before().is_some() || self.after().is_some())
    }
}

/// The pairs, inner ones first; and the brackets that have no partner.
fn pairs(rule: &RawRule) -> (Vec<Pair<'_>>, Vec<usize>) {
    struct Open {
        at: usize,
        has_bar: bool,
        has_empty_alternative: bool,
    }
    let (mut pairs, mut strays) = (Vec::new(), Vec::new());
    let mut open: Vec<Open> = Vec::new();
    let is_among_names = rule.body.iter().all(|lexeme| is_angled(lexeme) || lexeme.is("|{}[]"));
    let mut last_angled = 0;
    for (at, lexeme) in rule.body.iter().enumerate() {
        let ends_empty_alternative = at > 0 && rule.body[at - 1].is("|([{");
        if is_angled(lexeme) {
            last_angled = at;
        } else if lexeme.is("([{") {
            open.push(Open { at, has_bar: false, has_empty_alternative: false });
        } else if lexeme.is("|")
            && let Some(inner) = open.last_mut()
        {
            inner.has_bar = true;
            inner.has_empty_alternative |= ends_empty_alternative;
        } else if let Some((opener, _)) = BRACKETS.into_iter().find(|(_, closer)| lexeme.is(closer)) {
            let Some(inner) = open.pop_if(|inner| rule.body[inner.at].is(opener)) else {
                strays.push(at);
                continue;
            };
            let has_alternatives = inner.has_bar && !inner.has_empty_alternative && !ends_empty_alternative;
            let holds_angled = last_angled > inner.at;
            pairs.push(Pair {
                rule,
                open: inner.at,
                close: at,
                has_alternatives,
                holds_angled,
                is_among_names,
            });
        }
    }
    strays.extend(open.into_iter().map(|inner| inner.at));
    if !strays.is_empty() {
        pairs.iter_mut().for_each(|pair| pair.has_alternatives = false);
    }
    (pairs, strays)
}

/// Whether a `*`, `+` or `?` at `at` touches the symbol before it, and none after it.
fn is_attached_postfix(body: &[Lexeme], at: usize) -> bool {
    let ([.., before], [sign, after @ ..]) = body.split_at(at) else { return false };
    let ends_symbol = after.first().is_none_or(|next| !sign.touches(next) || next.is("|)]},;"));
    sign.is("*+?") && before.touches(sign) && !before.is("|([{") && ends_symbol
}

/// Whether the rule is a list already, or may be empty.
fn is_list_rule(rule: &RawRule) -> bool {
    let is_own_or_empty = |lexeme: &Lexeme| rule.is_own(lexeme) || lexeme.name() == Some("ε");
    let is_list_end = |end: Option<&Lexeme>| end.is_none_or(|end| end.is("|*]}") || is_own_or_empty(end));
    let is_beside_bar = |two: &[Lexeme]| two.iter().any(|bar| bar.is("|")) && two.iter().any(is_own_or_empty);
    is_list_end(rule.body.first()) || is_list_end(rule.body.last()) || rule.body.windows(2).any(is_beside_bar)
}

impl<'a> Operators<'a> {
    pub(super) fn new(rules: &'a [RawRule], style: &'a Style, is_like_wirth: bool) -> Self {
        let all: Vec<Pair> = rules.iter().flat_map(|rule| pairs(rule).0).collect();
        let is_long_name =
            |lexeme: &Lexeme| lexeme.name().is_some_and(|name| name.trim_end_matches('\'').len() > 2);
        let has_postfix = rules.iter().any(|RawRule { body, .. }| {
            (1..body.len()).any(|at| is_attached_postfix(body, at) && is_long_name(&body[at - 1]))
        });
        let repeats_in_braces =
            all.iter().any(|pair| pair.sign() == '{' && (pair.is_list() || pair.is_inner_group()));
        let has_group =
            all.iter().any(|pair| pair.is_inner_group() || pair.is_repeated() && pair.inside().len() > 1);
        let has_operator = has_postfix || repeats_in_braces || has_group;
        let is_symbol = |lexeme: &Lexeme| !matches!(lexeme.kind, Kind::Sign(_) | Kind::Ellipsis);
        let count = |signs| all_lexemes(rules).filter(|lexeme| lexeme.is(signs)).count();
        let adjacent = neighbours(rules).filter(|[one, next]| is_symbol(one) && is_symbol(next)).count();
        Self {
            style,
            lists: rules.iter().filter(|rule| is_list_rule(rule)).map(|rule| &*rule.head.name).collect(),
            is_extended: style.is_ebnf || style.quotes_terminals || has_operator,
            repeats_in_braces,
            has_commas: style.quotes(',') && style.quotes_terminals
                || (style.quotes_terminals || is_like_wirth) && count(",") > 2 * adjacent,
            is_like_wirth,
            has_slashes: count("|") == 0 && count("/") > 0 && is_like_wirth && style.quoted_signs > 0,
        }
    }

    /// A role for each lexeme of the rule.
    pub(super) fn roles(&self, rule: &RawRule, log: &mut Log) -> Vec<Role> {
        let (body, style) = (&rule.body, self.style);
        let mut roles = self.bracket_roles(rule, log);
        let has_spaces =
            body.array_windows().any(|[one, next]| !one.touches(next) && !one.is("|") && !next.is("|"));
        let mut skipped_to = 0;
        for (at, lexeme) in body.iter().enumerate() {
            let Kind::Sign(sign) = lexeme.kind else { continue };
            if at < skipped_to || roles[at] != Role::Symbol {
                continue;
            }
            let has_operand =
                at > 0 && matches!(roles[at - 1], Role::Symbol | Role::Close(_) | Role::Postfix(_));
            let follows_count = at > 0 && body[at - 1].number().is_some();
            let needs_quotes = style.quotes_terminals && (style.quoted_signs > 1 || style.quotes(sign));
            if sign == '|' && is_union_sign(rule, at) {
                log.assume(Assumed::Terminal, lexeme.span);
            } else if sign == '|' || sign == '/' && self.has_slashes {
                roles[at] = Role::Bar;
            } else if sign == '?'
                && let Some(close) = self.special_sequence_end(body, at, has_operand)
            {
                log.error(LooseError::SpecialSequence, lexeme.span.to(body[close].span));
                skipped_to = close + 1;
            } else if sign == '*' && follows_count && self.is_like_wirth && self.is_extended {
                log.error(LooseError::Count, body[at - 1].span.to(lexeme.span));
            } else if let Some(repeat) = Repeat::of(sign)
                && has_operand
                && self.is_postfix(body, at, roles[at - 1], has_spaces)
            {
                roles[at] = Role::Postfix(repeat);
                if !style.is_ebnf {
                    log.assume(Assumed::Postfix, lexeme.span);
                }
            } else if sign == ',' && self.has_commas {
                roles[at] = Role::Nothing;
                log.assume(Assumed::Commas, lexeme.span);
            } else if sign == '-' && has_operand && self.takes_exception(&body[at - 1], rule) {
                if !is_range_dash(body, at) {
                    log.error(LooseError::Exception, lexeme.span);
                }
            } else if needs_quotes && !lexeme.is("()[]{}#") {
                log.error(LooseError::BareSign, lexeme.span);
                break;
            } else if style.is_ebnf && lexeme.is("*+?") {
                log.assume(Assumed::Terminal, lexeme.span);
            }
        }
        roles
    }

    /// The roles with only the brackets decided.
    fn bracket_roles(&self, rule: &RawRule, log: &mut Log) -> Vec<Role> {
        let (body, style) = (&rule.body, self.style);
        let mut roles = vec![Role::Symbol; body.len()];
        let (pairs, strays) = pairs(rule);
        for pair in &pairs {
            let (repeat, what) = match pair.sign() {
                '(' => (None, Assumed::Group),
                '[' => (Some(Repeat::Optional), Assumed::Option),
                _ => (Some(Repeat::Any), Assumed::Repetition),
            };
            let is_operator = self.is_operator(pair);
            if pair.is_count() && (self.is_extended || is_operator) {
                log.error(LooseError::Count, body[pair.open].span.to(body[pair.close].span));
            }
            if is_operator {
                (roles[pair.open], roles[pair.close]) = (Role::Open, Role::Close(repeat));
            }
            // Record what differs from the strict reading. Taking `[` or `{` for a terminal is a guess too,
            // in a file with any EBNF and around a `<name>`.
            let is_strict_operator = style.is_ebnf && pair.sign() != '{';
            let is_guess = (self.is_extended || pair.holds_angled) && pair.sign() != '(';
            if is_operator != is_strict_operator || !is_operator && is_guess {
                log.assume(if is_operator { what } else { Assumed::Terminal }, body[pair.open].span);
            }
        }
        let is_error = |&at: &usize| style.quotes_terminals || style.is_ebnf && body[at].is("()[]");
        if let Some(at) = strays.into_iter().find(is_error) {
            log.error(LooseError::UnmatchedBracket, body[at].span);
        }
        roles
    }

    /// The closing `?` of ISO's `? words ?`, if one opens at `at`.
    fn special_sequence_end(&self, body: &[Lexeme], at: usize, has_operand: bool) -> Option<usize> {
        let may_be_iso = self.style.quotes_terminals || self.is_like_wirth || self.style.is_ebnf;
        if !may_be_iso || has_operand && is_attached_postfix(body, at) {
            return None;
        }
        let length = body[at + 1..].iter().position(|next| next.is("?"))?;
        (!has_operand || length > 1 && self.has_commas).then_some(at + 1 + length)
    }

    fn is_operator(&self, pair: &Pair) -> bool {
        let is_group = pair.is_inner_group() || pair.has_alternatives && self.is_extended;
        match pair.sign() {
            sign if self.style.quotes(sign) => true,
            _ if pair.inside().is_empty() => false,
            _ if is_group || self.has_commas => true,
            '(' => self.parentheses_group(pair),
            '[' => self.brackets_make_optional(pair),
            _ => self.braces_repeat(pair),
        }
    }

    fn parentheses_group(&self, pair: &Pair) -> bool {
        let style = self.style;
        let has_postfix = pair.after().is_some_and(|after| after.is("*+?")) && !pair.holds_own_rule();
        self.is_extended && pair.is_repeated()
            || style.quotes_terminals && style.quoted_signs > 2
            || style.is_ebnf && has_postfix && style.quoted_signs > 0
    }

    fn brackets_make_optional(&self, pair: &Pair) -> bool {
        let (style, inside) = (self.style, pair.inside());
        let is_else = inside[0].word().is_some_and(|word| word.eq_ignore_ascii_case("else"));
        let is_tail = (is_else || inside[0].is(",;"))
            && inside[1..].iter().take(MAX_TAIL_LEXEMES).any(|other| style.is_rule(other));
        let is_index =
            inside.len() == 1 && matches!(pair.before().and_then(Lexeme::word), Some("id" | "ID" | "array"));
        // `[<sign>] <digits>`.
        let is_prefix = pair.hugs_names() && pair.before().is_none() && pair.after().is_some_and(is_angled);
        let looks_optional = is_tail || is_prefix || pair.is_list() && inside.len() > 1;
        looks_optional || style.is_ebnf || style.quotes_terminals || self.is_extended && !is_index
    }

    fn braces_repeat(&self, pair: &Pair) -> bool {
        let (style, inside) = (self.style, pair.inside());
        if pair.is_list() || self.is_extended && pair.is_repeated() {
            return true;
        }
        let holds_repetition = matches!(inside, [_, last] if last.is("*+?"))
            || matches!(inside, [first, .., last] if first.is("[{") && last.is("]}") || first.is("(") && last.is("*+"));
        if holds_repetition {
            return false;
        }
        if style.quotes_terminals && self.repeats_in_braces {
            return true;
        }
        if pair.holds_own_rule() {
            return false;
        }
        if matches!(inside, [only] if only.name().is_some_and(|name| self.lists.contains(name))) {
            return style.quotes_terminals && (style.quoted_signs > 1 || self.is_like_wirth);
        }
        // `<letter> {<letter or digit>}`. A block would come with keywords.
        let follows_name = pair.is_among_names && pair.hugs_names() && pair.before().is_some_and(is_angled);
        self.repeats_in_braces
            || self.is_like_wirth
            || style.is_ebnf
            || style.quotes_terminals
            || follows_name
    }

    /// Whether a `-` after `operand` is EBNF's, and no terminal.
    fn takes_exception(&self, operand: &Lexeme, rule: &RawRule) -> bool {
        let is_left_recursive = operand.word() == Some(&rule.head.name);
        self.style.quotes_terminals
            || self.has_commas
            || matches!(operand.kind, Kind::Class(_))
            || self.is_like_wirth && self.is_extended && !self.style.has_bare_signs && !is_left_recursive
    }

    fn is_postfix(&self, body: &[Lexeme], at: usize, before: Role, has_spaces: bool) -> bool {
        let Kind::Sign(sign) = body[at].kind else { return false };
        let (style, operand) = (self.style, &body[at - 1]);
        let looks_infix = body
            .get(at + 1)
            .is_some_and(|next| !next.is("|)]}*+?") && operand.touches(&body[at]) == body[at].touches(next));
        let follows_group = matches!(before, Role::Close(_));
        if style.quotes_terminals || style.is_ebnf && (!looks_infix || follows_group || style.quotes(sign)) {
            return true;
        }
        let stands_apart =
            has_spaces && body[..at - 1].last().is_none_or(|earlier| !earlier.touches(operand));
        let follows_symbol =
            (self.is_extended || stands_apart && style.is_rule(operand)) && !operand.is(")]}");
        is_attached_postfix(body, at) && (follows_group || follows_symbol)
    }
}

fn is_angled(lexeme: &Lexeme) -> bool {
    matches!(&lexeme.kind, Kind::Name(name) if name.starts_with('<'))
}

/// The `-` of `"a" - "z"` is a range, since an exception of one character from another would be pointless.
pub(super) fn is_range_dash(body: &[Lexeme], at: usize) -> bool {
    let is_character = |lexeme: &Lexeme| {
        matches!(lexeme.kind, Kind::Character(_)) || lexeme.quoted().and_then(only_character).is_some()
    };
    body[at].is("-") && at > 0 && is_character(&body[at - 1]) && body.get(at + 1).is_some_and(is_character)
}

/// The `|` of `R -> R|R | RR`, a grammar of regular expressions. As a bar it would give `R -> R`.
fn is_union_sign(rule: &RawRule, at: usize) -> bool {
    let ([before @ .., left], [_, right, after @ ..]) = rule.body.split_at(at) else { return false };
    let is_edge = |outer: Option<&Lexeme>| outer.is_none_or(|outer| outer.is("|"));
    rule.is_own(left) && rule.is_own(right) && is_edge(before.last()) && is_edge(after.first())
}
