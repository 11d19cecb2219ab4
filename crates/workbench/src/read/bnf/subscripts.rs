//! Which names in an `.ag` file are occurrences of other symbols.
//!
//! `E_1` always is. `E1` and `E₁` can also be symbols of their own, and are taken for that unless the
//! rules show otherwise.

use calc_lr_base::source::Source;
use foldhash::{HashMap, HashSet};

use crate::read::warning::ReadWarning;
use crate::syntax::ast::{Rule, Term};
use crate::syntax::blocks::ast::Statement;
use crate::syntax::blocks::parse_blocks;

fn digit(character: char) -> Option<u32> {
    character.to_digit(10).or_else(|| ('₀'..='₉').contains(&character).then(|| character as u32 - '₀' as u32))
}

/// `E` and the digit 1, for `E_1`, `E1` or `E₁`.
pub(crate) fn split_subscript(name: &str) -> (&str, Vec<u32>) {
    let stem = name.trim_end_matches(|character| digit(character).is_some());
    let digits: Vec<u32> = name[stem.len()..].chars().filter_map(digit).collect();
    let stem = if digits.is_empty() { stem } else { stem.strip_suffix('_').unwrap_or(stem) };
    (stem, digits)
}

/// `E` for `E_1`.
fn without_underscore(name: &str) -> &str {
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    stem.strip_suffix('_').filter(|bare| stem.len() < name.len() && !bare.is_empty()).unwrap_or(name)
}

#[derive(Default)]
pub(super) struct Occurrences {
    /// The symbol for each name with a bare subscript.
    symbols: HashMap<String, String>,
    pub(super) warnings: Vec<ReadWarning>,
}

impl Occurrences {
    /// `tokens` are the names that `%token` declares.
    pub(super) fn new(rules: &[&Rule], tokens: &HashSet<&str>, source: &Source) -> Self {
        let heads: HashSet<&str> = rules.iter().map(|rule| without_underscore(&rule.name.text)).collect();
        let is_symbol = |name: &str| heads.contains(name) || tokens.contains(name);
        // The shortest symbol that leaves only digits of the name.
        let stem = |name: &str| {
            if without_underscore(name) != name {
                return None;
            }
            let cuts = name.char_indices().rev().take_while(|&(_, character)| digit(character).is_some());
            cuts.map(|(at, _)| &name[..at]).filter(|stem| is_symbol(stem)).last().map(str::to_owned)
        };
        let bodies = || rules.iter().copied().flat_map(names_in);
        let (mut symbols, mut as_terminals) = (HashMap::default(), Vec::new());
        for (name, term) in bodies().filter(|(name, _)| !is_symbol(name)) {
            if let Some(symbol) = stem(name)
                && symbols.insert(name.to_owned(), symbol.clone()).is_none()
            {
                as_terminals.push(ReadWarning::SubscriptAsTerminal(term.span, symbol));
            }
        }
        if symbols.is_empty() || !cannot_be_terminals(rules, &symbols, source) {
            return Self { warnings: as_terminals, ..Self::default() };
        }

        let in_bodies: HashSet<&str> = bodies().map(|(name, _)| without_underscore(name)).collect();
        let mut warnings = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let name = &rule.name.text;
            let Some(symbol) = stem(name).filter(|stem| heads.contains(stem.as_str())) else { continue };
            let has_sibling = names_in(rule).any(|(other, _)| symbols.get(other) == Some(&symbol));
            if in_bodies.contains(name.as_str()) {
                if has_sibling {
                    warnings.push(ReadWarning::SubscriptAsRule(rule.name.span, symbol));
                }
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
    terms.filter_map(|term| Some((term.name()?, term)))
}

/// Whether the rules want more of one of `names` than its text, or are otherwise no plain attribute grammar.
fn cannot_be_terminals(rules: &[&Rule], names: &HashMap<String, String>, source: &Source) -> bool {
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
