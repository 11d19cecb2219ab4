//! Writes a draft as `.bnf` text that reads back as the same grammar, with the same tokens.

use foldhash::HashSet;

use super::{Body, Draft};
use crate::limits::Limit;
use crate::model::error::GrammarError;
use crate::model::grammar::{Symbol, TermId};
use crate::model::lexicon::{Matcher, TokenRule, WHITE_SPACE};
use crate::model::precedence::Level;
use crate::read::is_plainly_strict;
use crate::syntax::bnf::is_bare;
use crate::tokens::engine::Engine;
use crate::tokens::scanner::Scanner;
use calc_lr_base::text::is_hidden;

/// A longer rule gets a line for each alternative.
const LONGEST_LINE: usize = 90;

/// `name` as one unquoted symbol.
pub(super) fn as_symbol(name: &str) -> String {
    let joined = if name.starts_with('<') { name.replace(' ', "_") } else { name.to_owned() };
    if is_bare(&joined) { joined } else { format!("_{}", name.replace(|c: char| !c.is_alphanumeric(), "_")) }
}

fn escaped(text: &str, special: &[char]) -> String {
    let escape = |character: char| match character {
        _ if is_hidden(character) => format!("\\u{{{:x}}}", character as u32),
        _ if special.contains(&character) => format!("\\{character}"),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A pattern on one line, between slashes.
fn slashed(pattern: &str) -> String {
    let normal = pattern
        .contains('\n')
        .then(|| regex_syntax::parse(pattern).ok())
        .flatten()
        .map(|parsed| parsed.to_string());
    let (mut text, mut is_escaped) = (String::from("/"), false);
    for character in normal.as_deref().unwrap_or(pattern).chars() {
        text += &escaped(&character.to_string(), if is_escaped { &[] } else { &['/'] });
        is_escaped = !is_escaped && character == '\\';
    }
    text + "/"
}

impl Draft {
    pub(super) fn print(&self) -> Result<String, GrammarError> {
        let mut rules: Vec<_> =
            self.rules.iter_enumerated().filter(|(_, rule)| !rule.bodies.is_empty()).collect();
        Limit::Productions.check(
            rules.iter().map(|(_, rule)| rule.bodies.len()).sum(),
            self.rules[self.start].about.span,
        )?;
        rules.sort_by_key(|&(id, rule)| {
            (id != self.start, rule.family != self.rules[self.start].family, rule.family)
        });
        let terminals: Vec<String> =
            self.original.terminals.indices().map(|term| self.terminal(term)).collect();
        let words = |body: &Body| {
            let word = |symbol: &Symbol| match *symbol {
                Symbol::Term(term) => terminals[term.index()].as_str(),
                Symbol::Nonterm(nonterm) => &self.rules[nonterm].about.name,
            };
            if body.is_empty() {
                "ε".to_owned()
            } else {
                body.iter().map(word).collect::<Vec<_>>().join(" ")
            }
        };
        let mut text = self.directives(&terminals)? + &self.levels(&terminals);
        for (head, rule) in rules {
            let prec = |body: &Body| {
                self.precs.get(&(head, body.clone())).filter(|_| self.original.has_precedence())
            };
            let with_prec = |body| {
                words(body)
                    + &prec(body).map_or(String::new(), |&term| format!(" %prec {}", terminals[term.index()]))
            };
            let bodies: Vec<String> = rule.bodies.iter().map(with_prec).collect();
            let is_long = bodies.iter().map(|body| body.len() + 3).sum::<usize>() > LONGEST_LINE;
            let between = if is_long {
                format!("\n{}  | ", " ".repeat(rule.about.name.chars().count()))
            } else {
                " | ".into()
            };
            text += &format!("{} -> {}\n", rule.about.name, bodies.join(&between));
        }
        Ok(if is_plainly_strict(&text) { text } else { format!("%notation strict\n{text}") })
    }

    fn levels(&self, terminals: &[String]) -> String {
        let line = |level: &Level| {
            let names: Vec<&str> =
                level.tokens.iter().map(|token| terminals[token.0.index()].as_str()).collect();
            format!("{} {}\n", level.associativity.directive(), names.join(" "))
        };
        let text: String = self.original.precedence.levels.iter().map(line).collect();
        if text.is_empty() { text } else { text + "\n" }
    }

    /// What stands for a terminal. One that is named in quotes has its text back.
    fn terminal(&self, term: TermId) -> String {
        let name = &self.original.terminals[term];
        let inside = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
        match inside.filter(|&inside| self.original.lexicon.spelling(term) == Some(inside)) {
            None if is_bare(name) => name.clone(),
            inside => format!("\"{}\"", escaped(inside.unwrap_or(name), &['"', '\\'])),
        }
    }

    /// A terminal needs no `%token` if its name alone, as a spelling, does the same.
    fn directives(&self, terminals: &[String]) -> Result<String, GrammarError> {
        let grammar = &self.original;
        let used: HashSet<TermId> = self
            .rules
            .iter()
            .flat_map(|rule| &rule.bodies)
            .flatten()
            .filter_map(|symbol| symbol.term())
            .collect();
        let mut scanner = Scanner::new(grammar)?;
        let mut is_implied = |rule: &TokenRule, term: TermId| {
            let Matcher::Spelling(spelling) = &rule.matcher else { return false };
            let is_named_so =
                [spelling.clone(), format!("\"{spelling}\"")].contains(&grammar.terminals[term]);
            used.contains(&term)
                && is_named_so
                && scanner.scan(spelling).is_ok_and(|tokens| tokens[0].terminal == Some(term))
        };
        // A spelling that no rule uses any more matters only if it keeps a word from being a pattern's.
        let patterns = (0..grammar.lexicon.rules.len())
            .filter(|&rule| matches!(grammar.lexicon.rules[rule].matcher, Matcher::Pattern(_)));
        let mut patterns = Engine::new(grammar, patterns.collect())?;
        let mut text = String::new();
        for rule in &grammar.lexicon.rules {
            let pattern = match (&rule.matcher, rule.terminal) {
                (_, Some(term)) if is_implied(rule, term) => continue,
                (Matcher::Spelling(word), Some(term))
                    if !used.contains(&term) && !patterns.matches_start_of(word) =>
                {
                    continue;
                }
                (Matcher::Pattern(pattern), None) if pattern == WHITE_SPACE => continue,
                (matcher, _) => slashed(&matcher.regex()),
            };
            text += &rule.terminal.map_or(format!("%skip {pattern}\n"), |term| {
                format!("%token {} {pattern}\n", terminals[term.index()])
            });
        }
        Ok(if text.is_empty() { text } else { text + "\n" })
    }
}
