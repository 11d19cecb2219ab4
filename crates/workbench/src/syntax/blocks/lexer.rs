//! The lexer of a block of attribute rules.

use calc_lr_base::source::Span;

use super::ast::ForeignSpelling;
use crate::limits::Limit;
use crate::syntax::ast::Word;
use crate::syntax::problem::SyntaxProblem;
use crate::syntax::quoting::{is_word_character, line_end, string_end, unescape};
use crate::syntax::token::{Token, TokenKind};

#[derive(Clone, Debug)]
pub(crate) enum Terminal {
    Name(Word),
    Number(f64),
    Text(String),
    /// A keyword or a sign.
    Fixed(&'static str),
}

impl Terminal {
    fn can_end_a_rule(&self) -> bool {
        !matches!(self, Self::Fixed(sign) if !["true", "false", ")", "]", "}"].contains(sign))
    }
}

type Spanned = (usize, Terminal, usize);

pub(crate) const KEYWORDS: [&str; 11] =
    ["require", "at", "if", "then", "else", "or", "and", "not", "mod", "true", "false"];
const SIGNS: [&str; 22] = [
    ":=", "==", "<>", "<=", ">=", "<", ">", "+", "-", "*", "/", "^", ".", ",", ":", ";", "(", ")", "[", "]",
    "{", "}",
];
const OTHER_SPELLINGS: [(&str, &str); 8] =
    [("!=", "<>"), ("≠", "<>"), ("≤", "<="), ("≥", ">="), ("×", "*"), ("÷", "/"), ("−", "-"), ("–", "-")];

/// Signs of other languages, each with what it is read as.
const FOREIGN_SIGNS: [(&str, &str); 6] =
    [("&&", "and"), ("!", "not"), ("%", "mod"), ("←", ":="), ("&", "+"), ("=", "==")];
const FOREIGN_QUOTES: [(char, char); 5] = [('\'', '\''), ('‘', '’'), ('’', '’'), ('′', '′'), ('“', '”')];
pub(crate) const BARS: [&str; 3] = ["||", "‖", "∥"];

#[derive(Default)]
pub(super) struct Lexed {
    pub(super) tokens: Vec<Token>,
    /// Each with whether it starts a line.
    terminals: Vec<(Spanned, bool)>,
    pub(super) foreign_spellings: Vec<(ForeignSpelling, Span)>,
    first_error: Option<SyntaxProblem>,
}

/// Goes on past what it cannot read, so that an editor still finds the names after it.
pub(super) fn lex(text: &str, block: Span) -> Lexed {
    let text = &text[..block.end()];
    let (mut lexed, mut at, mut starts_line) = (Lexed::default(), block.start(), false);
    while let Some(first) = text[at..].chars().next() {
        if first.is_whitespace() {
            starts_line |= first == '\n';
            at += first.len_utf8();
            continue;
        }
        let (kind, end) = match first {
            '#' => (TokenKind::Comment, line_end(text, at)),
            _ => lexed.push_terminal(text, at, first, std::mem::take(&mut starts_line)),
        };
        lexed.tokens.push(Token::new(kind, at, end));
        at = end;
    }
    lexed
}

impl Lexed {
    /// Returns the kind of its token, and its end.
    fn push_terminal(&mut self, text: &str, at: usize, first: char, starts_line: bool) -> (TokenKind, usize) {
        let follows_dot = matches!(self.terminals.last(), Some(((_, Terminal::Fixed("."), _), _)));
        let (terminal, end) = match terminal(text, at, first, follows_dot) {
            Ok(found) => found,
            Err(_)
                if let Some((spelling, terminal, length)) = foreign(&text[at..], self.follows_target()) =>
            {
                self.foreign_spellings.push((spelling, Span::new(at, at + length)));
                (terminal, at + length)
            }
            Err(problem) => {
                let end =
                    if let SyntaxProblem::Unclosed(..) = problem { text.len() } else { problem.span().end() };
                self.first_error.get_or_insert(problem);
                return (TokenKind::Unknown, end);
            }
        };
        let kind = match terminal {
            Terminal::Name(_) => TokenKind::Name,
            Terminal::Number(_) => TokenKind::Number,
            Terminal::Text(_) => TokenKind::String,
            Terminal::Fixed(_) if first.is_alphabetic() => TokenKind::Keyword,
            Terminal::Fixed(_) => TokenKind::Punctuation,
        };
        self.terminals.push(((at, terminal, end), starts_line));
        (kind, end)
    }

    /// Whether the terminals so far end in an attribute that starts a rule.
    fn follows_target(&self) -> bool {
        let [earlier @ .., (_, starts_line), ((_, Terminal::Fixed("."), _), _), _] = &self.terminals[..]
        else {
            return false;
        };
        earlier.last().is_none_or(|((_, last, _), _)| {
            matches!(last, Terminal::Fixed(";")) || *starts_line && last.can_end_a_rule()
        })
    }

    /// The parser's input. A line end becomes `;` if a rule starts after it, so that one rule can take many lines.
    pub(super) fn with_separators(&self) -> Result<Vec<Spanned>, SyntaxProblem> {
        if let Some(error) = &self.first_error {
            return Err(error.clone());
        }
        let (mut all, mut rule_length) = (Vec::<Spanned>::new(), 0);
        for (index, (spanned @ (start, terminal, end), starts_line)) in self.terminals.iter().enumerate() {
            let ahead =
                |distance: usize| self.terminals.get(index + distance).map(|((_, later, _), _)| later);
            let starts_call = matches!((terminal, ahead(1)), (Terminal::Name(_), Some(Terminal::Fixed("("))))
                && all.last().is_some_and(|(_, last, _)| last.can_end_a_rule());
            let starts_rule = matches!(terminal, Terminal::Fixed("require"))
                || matches!(ahead(3), Some(Terminal::Fixed(":=")));
            if *starts_line && (starts_rule || starts_call) {
                all.push((*start, Terminal::Fixed(";"), *end));
                rule_length = 0;
            }
            rule_length = if matches!(terminal, Terminal::Fixed(";")) { 0 } else { rule_length + 1 };
            Limit::RuleTokens.check(rule_length, Span::new(*start, *end))?;
            all.push(spanned.clone());
        }
        Ok(all)
    }
}

/// The foreign spelling at the start of `rest`, what it is read as, and its length.
fn foreign(rest: &str, follows_target: bool) -> Option<(ForeignSpelling, Terminal, usize)> {
    if let Some((written, sign)) = FOREIGN_SIGNS.into_iter().find(|(written, _)| rest.starts_with(written)) {
        let sign = if written == "=" && follows_target { ":=" } else { sign };
        return Some((ForeignSpelling::Sign(sign), Terminal::Fixed(sign), written.len()));
    }
    let (opener, closer) = FOREIGN_QUOTES.into_iter().find(|&(opener, _)| rest.starts_with(opener))?;
    let after = &rest[opener.len_utf8()..];
    let inside = after.find([closer, '\n']).filter(|&end| after[end..].starts_with(closer))?;
    let length = opener.len_utf8() + inside + closer.len_utf8();
    Some((ForeignSpelling::Quotes, Terminal::Text(unquoted(&rest[..length])), length))
}

/// The text of a string in any kind of quotes.
pub(crate) fn unquoted(quoted: &str) -> String {
    let mut inside = quoted.chars();
    inside.next();
    inside.next_back();
    unescape(inside.as_str()).unwrap_or_else(|| inside.as_str().to_owned())
}

fn terminal(
    text: &str,
    start: usize,
    first: char,
    follows_dot: bool,
) -> Result<(Terminal, usize), SyntaxProblem> {
    let rest = &text[start..];
    if first == '"' {
        let end = string_end(text, start)?;
        let inside =
            unescape(&text[start + 1..end - 1]).ok_or(SyntaxProblem::BadEscape(Span::new(start, end)))?;
        return Ok((Terminal::Text(inside), end));
    }
    if is_word_character(first) {
        let is_number = first.is_ascii_digit();
        let continues = |c: char| {
            is_word_character(c) || if is_number { c == '.' } else { matches!(c, '\'' | '′' | '’') }
        };
        let word = rest.split(|c| !continues(c)).next().unwrap_or(rest);
        let span = Span::new(start, start + word.len());
        // A symbol or an attribute may be spelt like a keyword.
        let is_name = follows_dot || text[span.end()..].starts_with('.');
        let terminal = match KEYWORDS.iter().find(|keyword| **keyword == word && !is_name) {
            Some(keyword) => Terminal::Fixed(keyword),
            None if is_number => {
                Terminal::Number(number(word).ok_or(SyntaxProblem::unexpected(span, &["a number"]))?)
            }
            None => Terminal::Name(Word { text: word.to_owned(), span }),
        };
        return Ok((terminal, span.end()));
    }
    let mut signs = OTHER_SPELLINGS
        .into_iter()
        .chain(BARS.map(|bars| (bars, "||")))
        .chain(SIGNS.map(|sign| (sign, sign)));
    let unexpected = || SyntaxProblem::unexpected(Span::new(start, start + first.len_utf8()), &[]);
    let (spelling, sign) = signs.find(|sign| rest.starts_with(sign.0)).ok_or_else(unexpected)?;
    Ok((Terminal::Fixed(sign), start + spelling.len()))
}

/// The number that `text` spells. `inf` and `nan` are words.
pub(crate) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}
