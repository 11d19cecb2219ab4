//! What parses as a `.lalrpop` file, but LALRPOP refuses or misreads; and how each reads.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{closest, count, join_words, quote};

use crate::syntax::rust_code::unescape;

pub(crate) enum Misuse {
    /// With the place for it.
    NoHeader(usize),
    /// An item that is on the wrong side of the header, and that header.
    Misplaced(Span, Span),
    /// A name that LALRPOP's own lexer declares.
    ImplicitName(Span),
    /// A second `match`, `extern` or `grammar`, the first, and that keyword.
    SecondBlock(Span, Span, &'static str),
    /// A `match` block, and an `extern` block with an `enum`.
    TwoLexers(Span, Span),
    /// A name, what it should name, and the names that are allowed there.
    Unknown(Span, &'static str, &'static [&'static str]),
    /// A whole attribute, and the first of its name.
    RepeatedAttribute(Span, Span),
    /// An attribute or a part of one, the form that it must have, and what may have been meant.
    Malformed(Span, &'static str, Option<String>),
    PublicMacro(Span),
    PublicInline(Span),
    /// The `=>` of an empty alternative that has attributes.
    AttributeOnNothing(Span),
    NoFirstLevel(Span),
    AssocOnTightest(Span),
    LevelsInMacro(Span),
    /// A rule, and the one with precedence whose level LALRPOP gives the same name.
    LevelName(Span, Span),
    /// A term in `<…>`, and one with a name.
    MixedBindings {
        chosen: Span,
        named: Span,
        unused_names: Vec<Edit>,
    },
    /// A term with a name, and the edits that drop all the names.
    NameWithoutAction(Span, Vec<Edit>),
    /// The `<>` of `{ <> }`.
    FieldsWithoutNames(Span),
    /// The first `<>` of an action, how many it has, and the count of values.
    PlaceholderCount(Span, usize, usize),
    /// What seems to start the next alternative or rule, the end of the code before it, and the missing sign.
    RunOnAction(Span, usize, &'static str),
    RecoveryInAscent(Span),
    /// With the place inside the `extern` block.
    NoLocation(Span, usize),
    NoArguments(Span),
    /// An escape, and its string.
    BadEscape(Span, Span),
    /// A use of a rule in its own level, that level's attribute, the end of the rule, and a free name.
    BracketedLevel {
        used: Span,
        level: Span,
        rule_end: usize,
        alias: String,
    },
}

impl Misuse {
    /// The first escape in `string` that LALRPOP does not know.
    pub(crate) fn of_escapes(source: &Source, string: Span) -> Option<Self> {
        let mut rest = source.slice(string);
        while let Some((_, escape)) = rest.split_once('\\') {
            let length = match escape.as_bytes() {
                [b'\\' | b'"' | b'n' | b'r' | b't' | b'0', ..] => 1,
                [b'x', b'0'..=b'7', low, ..] if low.is_ascii_hexdigit() => 3,
                bytes => {
                    let length = match bytes {
                        [b'u', b'{', ..] => escape.find('}').map_or(1, |close| close + 1),
                        [b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
                        _ => escape.ceil_char_boundary(1),
                    };
                    let start = string.end() - escape.len() - 1;
                    return Some(Self::BadEscape(Span::new(start, start + 1 + length), string));
                }
            };
            rest = &escape[length..];
        }
        None
    }

    pub(crate) fn explain(self, source: &Source) -> Explanation {
        let text = |span: Span| quote(source.slice(span));
        let invalid = |span, message: &str| Diagnostic::error(Code::InvalidGrammar, span, message);
        let doubtful = |span, message: &str| Diagnostic::warning(Code::Suspicious, span, message);
        let removing =
            |error: Diagnostic, span| Explanation::from(error).propose("remove it", [source.removal(span)]);
        match self {
            Self::NoHeader(at) => {
                let error =
                    Diagnostic::error(Code::Syntax, Span::empty(at), "the file has no `grammar;` line");
                Explanation::from(error.here("expected before this"))
                    .propose("add it", [Edit::insert(at, "grammar;\n\n")])
            }
            Self::Misplaced(item, header) => {
                let message = match item < header {
                    true if source.slice(item).starts_with("#!") => {
                        "an attribute with `#!` comes before any `use`"
                    }
                    true => "only attributes and `use` items can come before `grammar`",
                    false => "an attribute with `#!` comes at the top of the file",
                };
                Diagnostic::error(Code::Syntax, item, message).with_label(header, "the header").into()
            }
            Self::ImplicitName(name) => {
                invalid(name, &format!("{} is declared already, for LALRPOP's own lexer", text(name)))
                    .with_help("leave it out: the actions can use it as it is")
                    .into()
            }
            Self::SecondBlock(span, first, keyword) => {
                let what = if keyword == "grammar" { "line" } else { "block" };
                let error = invalid(span, &format!("a grammar has only one `{keyword}` {what}"));
                let advice = Explanation::from(error.here("a second one").with_label(first, "the first"));
                let keyword_span = Span::new(span.start(), span.start() + keyword.len());
                match keyword {
                    "match" => advice
                        .propose("give these tokens a lower priority", [Edit::replace(keyword_span, "else")])
                        .or_else("tokens of a lower priority follow the first as `else { … }`"),
                    _ => advice,
                }
            }
            Self::TwoLexers(span, external) => {
                invalid(span, "a grammar has either a `match` block or an `extern` lexer")
                    .here("tokens for the built-in lexer")
                    .with_label(external, "tokens from another lexer")
                    .into()
            }
            Self::Unknown(name, what, known) => {
                let error = Explanation::from(
                    invalid(name, &format!("{} is not {what}", text(name))).here("unknown here"),
                );
                let typed = source.slice(name);
                let abbreviated = || {
                    known.iter().copied().find(|known| known.starts_with(typed) || typed.starts_with(known))
                };
                let close = closest(typed, known.iter().copied()).or_else(abbreviated);
                let all: Vec<String> = known.iter().map(|known| quote(known)).collect();
                let guess = close.map_or(String::new(), |close| format!("did you mean `{close}`? "));
                let error = error.or_else(format!("{guess}LALRPOP knows {} here", join_words(&all, "and")));
                close.into_iter().fold(error, |error, close| error.respell(name, close))
            }
            Self::RepeatedAttribute(span, first) => {
                let error = invalid(span, "a rule has each attribute only once")
                    .here("again here")
                    .with_label(first, "first here");
                let advice = if source.slice(span) == source.slice(first) {
                    removing(error, span)
                } else {
                    error.into()
                };
                advice.or_else("`all(…)` joins two conditions")
            }
            Self::Malformed(span, form, meant) => {
                let error = Explanation::from(invalid(span, &format!("this must have the form {form}")));
                meant
                    .into_iter()
                    .fold(error, |error, meant| error.propose("write it so", [Edit::replace(span, meant)]))
            }
            Self::PublicMacro(name) => invalid(name, &format!("the macro {} cannot be `pub`", text(name)))
                .with_help("give its arguments in a rule of its own, and make that one `pub`")
                .into(),
            Self::PublicInline(span) => removing(invalid(span, "a `pub` rule cannot be inlined"), span),
            Self::AttributeOnNothing(arrow) => {
                let error =
                    Diagnostic::error(Code::Syntax, arrow, "an alternative with attributes needs a symbol");
                Explanation::from(error)
                    .propose("an empty group is one", [Edit::insert(arrow.start(), "() ")])
            }
            Self::NoFirstLevel(span) => {
                let error = invalid(span, "this rule has precedence, so its first alternative needs a level");
                let level = format!("#[precedence(level=\"0\")]\n{}", source.indentation(span.start()));
                Explanation::from(error).propose("make it the tightest", [Edit::insert(span.start(), level)])
            }
            Self::AssocOnTightest(span) => {
                invalid(span, "the tightest level has no tighter one to group against")
                    .with_help("put the operands on a level with a lower number, and the operators above it")
                    .into()
            }
            Self::LevelsInMacro(name) => {
                invalid(name, &format!("the macro {} cannot have precedence levels", text(name)))
                    .here("LALRPOP would not pass its arguments from one level to the next")
                    .with_help("write one macro for each level, which uses the next tighter one")
                    .into()
            }
            Self::LevelName(name, rule) => {
                let message =
                    format!("{} is also LALRPOP's name for a precedence level of {}", text(name), text(rule));
                let error = Diagnostic::error(Code::Redefinition, name, message).here("defined here");
                error
                    .with_label(rule, "this has that level")
                    .with_help("rename this rule, or renumber the level")
                    .into()
            }
            Self::MixedBindings { chosen, named, unused_names } => {
                let error =
                    invalid(chosen, "an alternative either names its values or chooses them, not both");
                Explanation::from(error.here("chosen, with no name").with_label(named, "named"))
                    .propose("the action does not use it, so leave out the brackets", unused_names)
                    .or_else("give each value that the action uses a name")
            }
            Self::NameWithoutAction(term, edits) => {
                Explanation::from(invalid(term, "this value has a name, but there is no action to use it"))
                    .propose("only choose it", edits)
            }
            Self::FieldsWithoutNames(span) => {
                invalid(span, "`{ <> }` fills a struct's fields by name, but these values have no names")
                    .with_help("name each value for its field, as in `<left:Expr>`")
                    .into()
            }
            Self::PlaceholderCount(span, written, values) => {
                let message = format!(
                    "LALRPOP 0.23 refuses an action with {written} `<>` for {}",
                    count(values, "value")
                );
                doubtful(span, &message)
                    .here("earlier versions put all the values in each")
                    .with_help("give the values names, and use those")
                    .into()
            }
            Self::RunOnAction(span, end, sign) => {
                let what = if sign == ";" { "rule" } else { "alternative" };
                let warning =
                    doubtful(span, &format!("this {what} is read as part of the Rust code above it"));
                Explanation::from(warning.here("not seen by LALRPOP"))
                    .propose(format!("end that action with `{sign}`"), [Edit::insert(end, sign)])
                    .or_else(format!("that action needs a `{sign}` after it"))
            }
            Self::RecoveryInAscent(span) => {
                invalid(span, "a recursive-ascent parser cannot recover with `!`")
                    .with_help("the default, table-driven parser can")
                    .into()
            }
            Self::NoLocation(span, inside) => Explanation::from(invalid(
                span,
                &format!("{} needs a `Location` type in the `extern` block", text(span)),
            ))
            .propose(
                "declare the type of your lexer's positions",
                [Edit::insert(inside, " type Location = usize;")],
            ),
            Self::NoArguments(span) => invalid(span, "a macro needs at least one argument").into(),
            Self::BadEscape(escape, string) => bad_escape(source, escape, string),
            Self::BracketedLevel { used, level, rule_end, alias } => {
                let name = source.slice(used);
                let warning = doubtful(
                    used,
                    &format!("inside its own precedence level, {} admits no looser one", text(used)),
                )
                .here("not the whole rule")
                .with_label(level, "its level");
                let edits =
                    [Edit::replace(used, &alias), Edit::insert(rule_end, format!("\n\n{alias} = {name};"))];
                Explanation::from(warning)
                    .propose("reach the whole rule through another", edits)
                    .or_else("to admit all levels there, use another rule that is only this one")
            }
        }
    }
}

fn bad_escape(source: &Source, escape: Span, string: Span) -> Explanation {
    let written = source.slice(escape);
    let error =
        Diagnostic::error(Code::Syntax, escape, format!("{} is not an escape of LALRPOP", quote(written)));
    let advice = Explanation::from(error.here("unknown escape"))
        .or_else("the escapes are `\\n`, `\\r`, `\\t`, `\\0`, `\\\"`, `\\\\`, and `\\x00` to `\\x7F`");
    match unescape(written) {
        Some(character) => advice.propose("write the character itself", [Edit::replace(escape, character)]),
        None => advice.propose("a pattern starts with `r`", [Edit::insert(string.start(), "r")]),
    }
}
