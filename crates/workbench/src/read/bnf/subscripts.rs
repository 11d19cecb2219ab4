//! Which names in an `.ag` file are occurrences of other symbols.
//!
//! `E_1` always is. `E1` and `E₁` can also be symbols of their own, and are taken for that unless the
//! rules show otherwise.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::Source;
use calc_lr_base::text::quote;
use foldhash::{HashMap, HashSet};

use crate::syntax::ast::{Rule, Term, TermKind};
use crate::syntax::blocks::ast::Statement;
use crate::syntax::blocks::parse_blocks;

fn digit(character: char) -> Option<u32> {
    character.to_digit(10).or_else(|| ('₀'..='₉').contains(&character).then(|| character as u32 - '₀' as u32))
}

/// `E` and the digit 1, for `E_1`, `E1` or `E₁`.
pub(crate) fn split_subscript(name: &str) -> (&str, Vec<u32>) {
    let stem = name.trim_end_matches(|character| digit(character).is_some());
    let digits: Vec<u32> = name[stem.len()..].chars().filter_map(digit).collect();
    (stem.strip_suffix('_').filter(|_| !digits.is_empty()).unwrap_or(stem), digits)
}

/// `E` for `E_1`.
pub(super) fn without_underscore(name: &str) -> &str {
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    stem.strip_suffix('_').filter(|bare| stem.len() < name.len() && !bare.is_empty()).unwrap_or(name)
}

#[derive(Default)]
pub(super) struct Occurrences {
    /// The symbol for each name with a bare subscript.
    symbols: HashMap<String, String>,
    pub(super) warnings: Vec<Explanation>,
}

impl Occurrences {
    /// `tokens` are the names that `%token` declares.
    pub(super) fn new(rules: &[Rule], tokens: &HashSet<&str>, source: &Source) -> Self {
        let heads: HashSet<&str> = rules.iter().map(|rule| without_underscore(&rule.name.text)).collect();
        let is_symbol = |name: &str| heads.contains(name) || tokens.contains(name);
        let stem = |name: &str| {
            let cuts = name.char_indices().rev().take_while(|&(_, character)| digit(character).is_some());
            let found = cuts.map(|(at, _)| &name[..at]).filter(|stem| is_symbol(stem)).last();
            found.filter(|_| without_underscore(name) == name).map(str::to_owned)
        };
        let bodies = || rules.iter().flat_map(names_in);
        let candidates: Vec<(&str, &Term, String)> = bodies()
            .filter(|(name, _)| !is_symbol(name))
            .filter_map(|(name, term)| Some((name, term, stem(name)?)))
            .collect();
        let mut symbols: HashMap<String, String> =
            candidates.iter().map(|(name, _, stem)| ((*name).to_owned(), stem.clone())).collect();
        if symbols.is_empty() || !cannot_be_terminals(rules, &symbols, source) {
            return Self { warnings: taken_for_terminals(&candidates), ..Self::default() };
        }
        let in_bodies: HashSet<&str> = bodies().map(|(name, _)| without_underscore(name)).collect();
        let mut warnings = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let name = &rule.name.text;
            let Some(symbol) = stem(name).filter(|stem| heads.contains(stem.as_str())) else { continue };
            let has_sibling = names_in(rule).any(|(other, _)| symbols.get(other) == Some(&symbol));
            if in_bodies.contains(name.as_str()) {
                warnings.extend(has_sibling.then(|| own_symbol(rule, &symbol)));
            } else if has_sibling || index > 0 && *name != rules[0].name.text {
                symbols.insert(name.clone(), symbol);
            }
        }
        Self { symbols, warnings }
    }

    pub(super) fn symbol<'a>(&'a self, name: &'a str) -> &'a str {
        self.symbols.get(name).map_or_else(|| without_underscore(name), String::as_str)
    }
}

/// The symbols without quotes in a rule's bodies.
fn names_in(rule: &Rule) -> impl Iterator<Item = (&str, &Term)> {
    let terms = rule.alternatives.iter().flat_map(|alternative| &alternative.terms);
    terms.filter_map(
        |term| if let TermKind::Name(name) = &term.kind { Some((name.as_str(), term)) } else { None },
    )
}

/// Whether the rules want more of one of `names` than its text, or are otherwise no plain attribute grammar.
fn cannot_be_terminals(rules: &[Rule], names: &HashMap<String, String>, source: &Source) -> bool {
    let names: HashSet<_> = names.keys().map(|name| split_subscript(name)).collect();
    let shows_it = |(statement, _): &(Statement, _)| {
        matches!(statement, Statement::Call(..))
            || statement.references().any(|used| {
                used.attribute.text != "text" && names.contains(&split_subscript(&used.occurrence.text))
            })
    };
    rules.iter().flat_map(|rule| &rule.alternatives).any(|alternative| {
        parse_blocks(source.text(), alternative)
            .map_or(true, |blocks| blocks.iter().flat_map(|block| &block.statements).any(shows_it))
    })
}

fn taken_for_terminals(candidates: &[(&str, &Term, String)]) -> Vec<Explanation> {
    let mut seen = HashSet::default();
    let warn = |(name, term, symbol): &(&str, &Term, String)| {
        let message =
            format!("{} is read as a terminal, since no rule treats it as {}", quote(name), quote(symbol));
        let digits: String = split_subscript(&name[symbol.len()..]).1.iter().map(u32::to_string).collect();
        let help =
            format!("an occurrence can always be written `{symbol}_{digits}`, and a terminal `\"{name}\"`");
        Explanation::from(Diagnostic::warning(Code::Notation, term.span, message).with_help(help))
    };
    candidates.iter().filter(|candidate| seen.insert(candidate.0)).map(warn).collect()
}

fn own_symbol(rule: &Rule, symbol: &str) -> Explanation {
    let name = quote(&rule.name.text);
    let message =
        format!("{name} is read as a symbol of its own, since it heads a rule and stands in a body");
    let help = format!("if it is an occurrence of {}, put `_` before its number", quote(symbol));
    Diagnostic::warning(Code::Notation, rule.name.span, message).with_help(help).into()
}
