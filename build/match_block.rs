//! Reads the `match` block of `calc.lalrpop`, the one home of the tokens.

use std::ops::Range;

use regex_automata::meta::Regex;

use crate::Fallible;

/// One entry of the block.
pub struct Pattern {
    pub regex: String,
    /// Index into `Tokens::terminals`; `None` for text that is skipped.
    pub terminal: Option<usize>,
    /// Among matches of one length the lowest wins: the earlier block, then a literal.
    pub rank: (usize, bool),
}

pub struct Tokens {
    /// As the rules spell them: `"+"` or `Name`.
    pub terminals: Vec<String>,
    pub patterns: Vec<Pattern>,
    place: Range<usize>,
}

const PIECE: &str = r##"\s+|//.*|r#"(?s:.*?)"#|r"[^"]*"|"(?:[^"\\]|\\.)*"|\w+|=>|."##;

pub fn read(grammar: &str) -> Fallible<Tokens> {
    let start = grammar.find("\nmatch").ok_or("1: no `match` block")? + 1;
    let piece = Regex::new(PIECE)?;
    let (places, pieces): (Vec<_>, Vec<_>) = piece
        .find_iter(&grammar[start..])
        .map(|found| (start + found.end(), &grammar[start..][found.range()]))
        .filter(|(_, text)| !text.trim().is_empty() && !text.starts_with("//"))
        .unzip();
    let mut tokens = Tokens { terminals: Vec::new(), patterns: Vec::new(), place: start..start };
    let (mut at, mut block) = (2, 0);
    loop {
        let line = grammar[..places[at.min(places.len() - 1)]].lines().count();
        let (pattern, terminal, length) = match pieces[at.min(pieces.len())..] {
            [",", ..] => {
                at += 1;
                continue;
            }
            ["}", "else", "{", ..] => {
                (at, block) = (at + 3, block + 1);
                continue;
            }
            ["}", ..] => break,
            [pattern, "=>", "{", "}", ..] => (pattern, None, 4),
            [pattern, "=>", terminal, ..] => (pattern, Some(terminal), 3),
            [pattern, ..] => (pattern, Some(pattern), 1),
            [] => return Err(format!("{line}: the `match` block is never closed").into()),
        };
        let regex = regex_of(pattern).map_err(|error| format!("{line}: {error}"))?;
        let terminal = terminal.map(|name| tokens.terminal(name));
        let rank = (block, pattern.starts_with('r'));
        tokens.patterns.push(Pattern { regex, terminal, rank });
        at += length;
    }
    tokens.place.end = places[at];
    Ok(tokens)
}

fn regex_of(pattern: &str) -> Fallible<String> {
    let (Some(open), Some(close)) = (pattern.find('"'), pattern.rfind('"')) else {
        return Err(format!("expected a quoted token or a pattern, found `{pattern}`").into());
    };
    let inside = pattern.get(open + 1..close).ok_or("a quote is never closed")?;
    let regex = if open == 0 {
        regex_syntax::escape(&inside.replace("\\\"", "\"").replace("\\\\", "\\"))
    } else {
        inside.to_owned()
    };
    let parsed = regex_syntax::parse(&regex).map_err(|_| format!("{pattern} is not a valid pattern"))?;
    if parsed.properties().minimum_len() == Some(0) {
        return Err(format!("{pattern} matches the empty string").into());
    }
    Ok(regex)
}

impl Tokens {
    fn terminal(&mut self, name: &str) -> usize {
        self.terminals.iter().position(|known| known == name).unwrap_or_else(|| {
            self.terminals.push(name.to_owned());
            self.terminals.len() - 1
        })
    }

    /// The grammar as LALRPOP gets it: fed by our lexer, with every rule still on its own line.
    pub fn with_extern_block(&self, grammar: &str) -> String {
        let conversions: String = (self.terminals.iter().enumerate())
            .map(|(index, name)| format!("{name} => Token {{ kind: Kind::T{index}, .. }}, "))
            .collect();
        format!(
            "{}extern {{ type Location = u32; type Error = std::convert::Infallible; \
             enum Token {{ {conversions} }} }}{}{}",
            &grammar[..self.place.start],
            "\n".repeat(grammar[self.place.clone()].matches('\n').count()),
            &grammar[self.place.end..],
        )
    }
}
