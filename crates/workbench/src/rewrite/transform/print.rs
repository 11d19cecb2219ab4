//! Writes a draft as `.bnf` text that reads back as the same grammar, with the same tokens.

use foldhash::HashSet;
use index_vec::IndexVec;

use super::{Body, Draft};
use crate::limits::Limit;
use crate::model::error::GrammarError;
use crate::model::grammar::{NontermId, Symbol, TermId};
use crate::model::lexicon::{Matcher, WHITE_SPACE};
use crate::model::precedence::Level;
use crate::read::is_plainly_strict;
use crate::syntax::bnf::is_bare;
use crate::tokens::engine::Engine;
use crate::tokens::scanner::Scanner;
use calc_lr_base::text::is_hidden;

/// A longer rule gets a line for each alternative.
const MAX_LINE_LENGTH: usize = 90;

/// How each terminal is written.
type Terminals = IndexVec<TermId, String>;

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
    let mut one_line = pattern.to_owned();
    if pattern.contains('\n')
        && let Ok(parsed) = regex_syntax::parse(pattern)
    {
        one_line = parsed.to_string();
    }
    let mut text = String::from("/");
    let mut is_escaped = false;
    for character in one_line.chars() {
        text += &escaped(&character.to_string(), if is_escaped { &[] } else { &['/'] });
        is_escaped = !is_escaped && character == '\\';
    }
    text + "/"
}

impl Draft {
    pub(super) fn print(&self) -> Result<String, GrammarError> {
        let start = &self.rules[self.start];
        let productions = self.rules.iter().map(|rule| rule.bodies.len()).sum();
        Limit::Productions.check(productions, start.nonterminal.span)?;
        let mut heads: Vec<_> =
            self.rules.indices().filter(|&head| !self.rules[head].bodies.is_empty()).collect();
        // `.bnf` starts from its first rule.
        heads.sort_by_key(|&head| {
            let origin = self.rules[head].origin;
            (head != self.start, origin != start.origin, origin)
        });
        let terminals: Terminals =
            self.original.terminals.indices().map(|term| self.terminal(term)).collect();
        let mut text = self.token_directives(&terminals)? + &self.levels(&terminals);
        text.extend(heads.into_iter().map(|head| self.rule(head, &terminals)));
        Ok(if is_plainly_strict(&text) { text } else { format!("%notation strict\n{text}") })
    }

    fn rule(&self, head: NontermId, terminals: &Terminals) -> String {
        let name = &self.rules[head].nonterminal.name;
        let bodies: Vec<_> =
            self.rules[head].bodies.iter().map(|body| self.body(head, body, terminals)).collect();
        let mut separator = " | ".to_owned();
        if bodies.iter().map(|body| body.len() + separator.len()).sum::<usize>() > MAX_LINE_LENGTH {
            separator = format!("\n{}  | ", " ".repeat(name.chars().count()));
        }
        format!("{name} -> {}\n", bodies.join(&separator))
    }

    fn body(&self, head: NontermId, body: &Body, terminals: &Terminals) -> String {
        let word = |symbol: &Symbol| match *symbol {
            Symbol::Term(term) => terminals[term].as_str(),
            Symbol::Nonterm(nonterm) => &self.rules[nonterm].nonterminal.name,
        };
        let mut words: Vec<&str> = body.iter().map(word).collect();
        if words.is_empty() {
            words.push("ε");
        }
        if self.original.has_precedence()
            && let Some(&term) = self.precs.get(&(head, body.clone()))
        {
            words.extend(["%prec", &terminals[term]]);
        }
        words.join(" ")
    }

    fn levels(&self, terminals: &Terminals) -> String {
        let line = |level: &Level| {
            let names: Vec<&str> = level.tokens.iter().map(|&(term, _)| terminals[term].as_str()).collect();
            format!("{} {}\n", level.associativity.directive(), names.join(" "))
        };
        let text: String = self.original.precedence.levels.iter().map(line).collect();
        if text.is_empty() { text } else { text + "\n" }
    }

    /// What stands for a terminal in a body.
    fn terminal(&self, term: TermId) -> String {
        let quoted = |text: &str| format!("\"{}\"", escaped(text, &['"', '\\']));
        let name = &self.original.terminals[term];
        match self.original.lexicon.spelling(term) {
            Some(spelling) if *name == format!("\"{spelling}\"") => quoted(spelling),
            _ if is_bare(name) => name.clone(),
            _ => quoted(name),
        }
    }

    /// The `%token` and `%skip` lines, but for those that change nothing.
    fn token_directives(&self, terminals: &Terminals) -> Result<String, GrammarError> {
        let grammar = &self.original;
        let rules = &grammar.lexicon.rules;
        let symbols = self.rules.iter().flat_map(|rule| &rule.bodies).flatten();
        let used: HashSet<TermId> = symbols.filter_map(|symbol| symbol.term()).collect();
        let mut scanner = Scanner::new(grammar)?;
        let patterns = (0..rules.len()).filter(|&rule| matches!(rules[rule].matcher, Matcher::Pattern(_)));
        let mut patterns = Engine::new(grammar, patterns.collect())?;
        let mut text = String::new();
        for rule in rules {
            let is_needless = match (&rule.matcher, rule.terminal) {
                // A name with no `%token` is its own spelling.
                (Matcher::Spelling(word), Some(term)) if used.contains(&term) => {
                    [word.clone(), format!("\"{word}\"")].contains(&grammar.terminals[term])
                        && scanner.scan(word).is_ok_and(|tokens| tokens[0].terminal == Some(term))
                }
                // An unused spelling matters only if it keeps a word from a pattern.
                (Matcher::Spelling(word), Some(_)) => !patterns.matches_start_of(word),
                (Matcher::Pattern(pattern), None) => pattern == WHITE_SPACE,
                _ => false,
            };
            if is_needless {
                continue;
            }
            let pattern = slashed(&rule.matcher.regex());
            text += &match rule.terminal {
                Some(term) => format!("%token {} {pattern}\n", terminals[term]),
                None => format!("%skip {pattern}\n"),
            };
        }
        Ok(if text.is_empty() { text } else { text + "\n" })
    }
}
