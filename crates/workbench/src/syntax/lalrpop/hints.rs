//! What a syntax error in a `.lalrpop` file most likely means, and what would fix it.

use calc_lr_base::diagnostic::Explanation;
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::quote;

use super::lexer::{KEYWORDS, Lexeme, Terminal, name_end};

/// Sets of expected tokens that a message calls by one name. Each is that name, a token that is expected
/// only where the whole set is, and the set.
const GROUPS: [(&str, &str, &[&str]); 4] = [
    (
        "a rule",
        "extern",
        &["#", "#![", "use", "grammar", "match", "extern", "pub", "a name", "a macro", "a name in backticks"],
    ),
    (
        "a symbol",
        "@L",
        &[
            "!",
            "(",
            "<",
            "@L",
            "#",
            "a name",
            "a macro",
            "a name in backticks",
            "a string",
            "a pattern",
            "mut",
        ],
    ),
    ("a type", "dyn", &["&", "(", "[", "#", "::", "dyn", "a name", "a macro"]),
    (
        "a Rust pattern",
        "a character",
        &["<", "(", "_", "..", "::", "a character", "a string", "a name", "a macro"],
    ),
];
/// These may come in many places, and are never what is missing.
const NOISE: [&str; 7] = ["*", "+", "?", "if", "a macro", "a name in backticks", "::"];

#[derive(Clone, Debug)]
pub enum Hint {
    BarBetweenAlternatives,
    BracketsForOption,
    ArrayType,
    UnreadableType,
    ThinArrowAfterHead,
    FatArrowAfterHead,
    SingleQuotes,
    KeywordAsName(Span),
    /// Each sign that may be missing, with its place. The likeliest is first.
    Missing(Vec<(&'static str, usize)>),
}

impl Hint {
    /// `earlier` are the lexemes of the broken item before the one at `span`, which was refused.
    pub(super) fn new(source: &Source, span: Span, expected: &[&str], earlier: &[Lexeme]) -> Self {
        let found = source.slice(span);
        let follows = |word: &str| earlier.last().is_some_and(|last| source.slice(last.span) == word);
        let wants_symbol = expected.contains(&"@L");
        let is_in_brackets =
            earlier.iter().rev().take(20).any(|lexeme| matches!(lexeme.terminal, Terminal::Sign('[')));
        let is_character = found.len() > 2 && found.starts_with('\'') && found.ends_with('\'');
        let is_keyword = KEYWORDS.contains(&found) || found.starts_with("use");
        match found {
            "|" if wants_symbol => Self::BarBetweenAlternatives,
            "[" if wants_symbol => Self::BracketsForOption,
            ";" if is_in_brackets && expected.contains(&"]") => Self::ArrayType,
            "->" if expected.contains(&"=") => Self::ThinArrowAfterHead,
            _ if is_character && expected.contains(&"a string") => Self::SingleQuotes,
            _ if is_keyword && expected.contains(&"a name") && !source.starts_line(span.start()) => {
                Self::KeywordAsName(Span::new(span.start(), name_end(source.text(), span.start())))
            }
            _ if found.starts_with("=>") && expected.contains(&"=") => Self::FatArrowAfterHead,
            _ if follows("impl") || follows("fn") || found == "*" && expected.contains(&"dyn") => {
                Self::UnreadableType
            }
            _ => Self::Missing(missing_signs(source, span, expected, earlier)),
        }
    }

    pub(in crate::syntax) fn add_to(&self, explanation: Explanation, source: &Source) -> Explanation {
        let span = explanation.diagnostic.span();
        match self {
            Self::BarBetweenAlternatives => {
                explanation.or_else("alternatives stand between `{` and `}`, with commas between them")
            }
            Self::BracketsForOption => {
                explanation.or_else("a `?` after a symbol or a group makes it optional")
            }
            Self::ArrayType => explanation
                .or_else("LALRPOP reads no array types; give this one a name with `type`, and `use` that"),
            Self::UnreadableType => explanation.or_else(
                "LALRPOP reads only a part of Rust's types; give this one a name with `type`, and `use` that",
            ),
            Self::ThinArrowAfterHead => explanation.respell(span, "="),
            Self::FatArrowAfterHead => {
                let arrow = Span::new(span.start(), span.start() + "=>".len());
                explanation.propose("a rule's head is followed by `=`", [Edit::replace(arrow, "=")])
            }
            Self::SingleQuotes => {
                let inside = source.slice(Span::new(span.start() + 1, span.end() - 1));
                let string = format!("\"{}\"", inside.replace("\\'", "'").replace('"', "\\\""));
                explanation.propose("a terminal takes double quotes", [Edit::replace(span, string)])
            }
            Self::KeywordAsName(word) => explanation.or_else(format!(
                "{} is a keyword of LALRPOP, so this needs another name",
                quote(source.slice(*word))
            )),
            Self::Missing(signs) => signs.iter().fold(explanation, |explanation, &(sign, at)| {
                explanation.propose(format!("add `{sign}`"), [Edit::insert(at, sign)])
            }),
        }
    }
}

fn missing_signs(
    source: &Source,
    span: Span,
    expected: &[&str],
    earlier: &[Lexeme],
) -> Vec<(&'static str, usize)> {
    let (found, mut signs) = (source.slice(span), Vec::new());
    let end_of = |lexeme: &Lexeme| source.trimmed(lexeme.span).end();
    // A `;` that is missing at the end of a line shows only a few tokens into the next rule's head.
    if matches!(found, "=" | ":") && expected.contains(&"@L") {
        let line_start = source.line_around(span.start()).start();
        let above = earlier.iter().rfind(|lexeme| lexeme.span.end() <= line_start);
        signs.extend(above.map(|above| (";", end_of(above))));
    }
    let is_gap =
        source.starts_line(span.start()) || matches!(found, "" | ";" | "," | "}") || found.starts_with("=>");
    if is_gap && let Some(last) = earlier.last() {
        let closers = [";", ",", ")", ">", "]", "}"].into_iter().filter(|sign| expected.contains(sign));
        signs.extend(closers.map(|sign| (sign, end_of(last))));
    }
    signs
}

/// The expected terminals, as a message names them.
pub(super) fn summary(expected: &[&str]) -> Vec<String> {
    let mut words = Vec::new();
    let mut rest = expected.to_vec();
    for (name, _, members) in GROUPS.into_iter().filter(|(_, witness, _)| expected.contains(witness)) {
        words.push(name);
        rest.retain(|terminal| !members.contains(terminal));
    }
    let plain = |terminal| if terminal == "an action" { "=>" } else { terminal };
    words.extend(rest.into_iter().filter(|terminal| !NOISE.contains(terminal)).map(plain));
    words.into_iter().map(str::to_owned).collect()
}
