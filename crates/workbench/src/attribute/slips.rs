//! Spellings from textbooks and other languages. Each is an error, but is read as meant, so that other errors still show.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::quote;
use indexmap::IndexMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slip {
    /// A string in other quotes than `"`.
    Quotes,
    /// With the sign that the rules have for it.
    Sign(&'static str),
    /// `||` between operands that could be strings or booleans.
    Bars,
}

/// One error for each kind of slip, with an edit for all its places.
pub(super) fn explain(slips: &[(Slip, Span)], source: &Source) -> Vec<Explanation> {
    let mut kinds: IndexMap<(Slip, &str), Vec<Span>> = IndexMap::new();
    for &(slip, span) in slips {
        kinds
            .entry((slip, if slip == Slip::Quotes { "" } else { source.slice(span) }))
            .or_default()
            .push(span);
    }
    kinds.into_iter().map(|((slip, _), places)| slip.explain(&places, source)).collect()
}

impl Slip {
    fn explain(self, places: &[Span], source: &Source) -> Explanation {
        let written = quote(source.slice(places[0]));
        let error = |message: String| {
            let error = Diagnostic::error(Code::Syntax, places[0], message).here("here");
            Explanation::from(error.with_repeats(places[1..].iter().copied()))
        };
        let edits = |text: &dyn Fn(Span) -> String| {
            Vec::from_iter(places.iter().map(|&span| Edit::replace(span, text(span))))
        };
        let respell = |advice: Explanation, sign: &str| {
            advice.propose(format!("use `{sign}`"), edits(&|span| apart(sign, span, source)))
        };
        match self {
            Self::Quotes => error(format!("{written} is in the wrong quotes: a string in a rule takes `\"`"))
                .propose("use double quotes", edits(&|span| format!("{:?}", unquoted(source.slice(span))))),
            Self::Sign(sign) => {
                respell(error(format!("rules have no {written}: this is written `{sign}`")), sign)
            }
            Self::Bars => error(format!("rules have no {written}")).or_else(
                "`+` joins two strings or two lists, `str(n)` is a number's text, and `or` is for booleans",
            ),
        }
    }
}

/// A word in the place of a sign must not touch its neighbours.
fn apart(sign: &str, span: Span, source: &Source) -> String {
    let gap = |neighbour: Option<char>| {
        if sign.starts_with(char::is_alphabetic) && neighbour.is_some_and(char::is_alphanumeric) {
            " "
        } else {
            ""
        }
    };
    let text = source.text();
    format!(
        "{}{sign}{}",
        gap(text[..span.start()].chars().next_back()),
        gap(text[span.end()..].chars().next())
    )
}

/// Without its first and last character.
pub(crate) fn unquoted(quoted: &str) -> String {
    let mut inside = quoted.chars();
    inside.next();
    inside.next_back();
    crate::syntax::rust_code::unescape(inside.as_str()).unwrap_or_else(|| inside.as_str().to_owned())
}
