//! Words a syntax error in a `.lalrpop` file, and proposes what would mend it.

use calc_lr_base::diagnostic::Explanation;
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::quote;

use super::lexer::KEYWORDS;
use crate::model::error::GrammarError;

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

/// `tokens` are those of the broken item, up to the one that was refused.
pub(crate) fn explain(mistake: &GrammarError, source: &Source, tokens: &[Span]) -> Explanation {
    let GrammarError::Unexpected(span, expected) = mistake else { return mistake.diagnostic(source).into() };
    let expected: Vec<&str> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let advice = Explanation::from(GrammarError::Unexpected(*span, summary(&expected)).diagnostic(source));
    let (found, earlier) =
        (source.slice(*span), &tokens[..tokens.partition_point(|token| token.start() < span.start())]);
    let follows = |word: &str| earlier.last().is_some_and(|&last| source.slice(last) == word);
    let wants_symbol = expected.contains(&"@L");
    match found {
        "|" if wants_symbol => {
            return advice.or_else("alternatives stand between `{` and `}`, with commas between them");
        }
        "[" if wants_symbol => return advice.or_else("a `?` after a symbol or a group makes it optional"),
        ";" if earlier.iter().rev().take(20).any(|&token| source.slice(token) == "[")
            && expected.contains(&"]") =>
        {
            return advice
                .or_else("LALRPOP reads no array types; give this one a name with `type`, and `use` that");
        }
        "->" if expected.contains(&"=") => return advice.respell(*span, "="),
        _ if found.starts_with('\'')
            && found.len() > 2
            && found.ends_with('\'')
            && expected.contains(&"a string") =>
        {
            let inside = found[1..found.len() - 1].replace("\\'", "'").replace('"', "\\\"");
            return advice
                .propose("a terminal takes double quotes", [Edit::replace(*span, format!("\"{inside}\""))]);
        }
        _ if (KEYWORDS.contains(&found) || found.starts_with("use"))
            && expected.contains(&"a name")
            && !starts_line(source, *span) =>
        {
            let word =
                found.split(|sign: char| !sign.is_alphanumeric() && sign != '_').next().unwrap_or(found);
            return advice
                .or_else(format!("{} is a keyword of LALRPOP, so this needs another name", quote(word)));
        }
        _ if found.starts_with("=>") && expected.contains(&"=") => {
            return advice.propose(
                "a rule's head is followed by `=`",
                [Edit::replace(Span::new(span.start(), span.start() + 2), "=")],
            );
        }
        _ if follows("impl") || follows("fn") || found == "*" && expected.contains(&"dyn") => {
            return advice.or_else(
                "LALRPOP reads only a part of Rust's types; give this one a name with `type`, and `use` that",
            );
        }
        _ => {}
    }
    // What is missing at the end of a line shows only in the next, perhaps a few tokens into it.
    let line_start = source.line_around(span.start()).start();
    let above = earlier
        .iter()
        .rfind(|token| token.end() <= line_start)
        .filter(|_| matches!(found, "=" | ":") && wants_symbol);
    let add = |advice: Explanation, (token, sign): (&Span, &str)| {
        let end = token.start() + source.slice(*token).trim_end().len();
        advice.propose(format!("add `{sign}`"), [Edit::insert(end, sign)])
    };
    let signs = [";", ",", ")", ">", "]", "}"].into_iter().filter(|sign| expected.contains(sign));
    let is_gap =
        starts_line(source, *span) || matches!(found, "" | ";" | "," | "}") || found.starts_with("=>");
    let here = signs.filter_map(|sign| Some((earlier.last().filter(|_| is_gap)?, sign)));
    above.map(|token| (token, ";")).into_iter().chain(here).fold(advice, add)
}

fn starts_line(source: &Source, span: Span) -> bool {
    source.line_around(span.start()).start() + source.indentation(span.start()).len() == span.start()
}

fn summary(expected: &[&str]) -> Vec<String> {
    let (mut words, mut rest) = (Vec::new(), expected.to_vec());
    for (name, _, members) in GROUPS.into_iter().filter(|group| expected.contains(&group.1)) {
        words.push(name);
        rest.retain(|terminal| !members.contains(terminal));
    }
    let plain = |terminal| if terminal == "an action" { "=>" } else { terminal };
    words.extend(rest.into_iter().filter(|terminal| !NOISE.contains(terminal)).map(plain));
    words.into_iter().map(str::to_owned).collect()
}
