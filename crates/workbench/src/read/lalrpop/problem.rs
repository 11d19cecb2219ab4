//! What parses as a `.lalrpop` file, but LALRPOP refuses or misreads; and how each reads.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{closest, count, join_words, quote};

use crate::model::error::GrammarError;
use crate::syntax::lalrpop::RunOn;

#[derive(Clone, Debug)]
pub(crate) enum LalrpopProblem {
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
    /// A name that is not allowed where it stands.
    Unknown(Span, Vocabulary),
    /// A second value, type or pattern of one name, and the first.
    RepeatedName(Span, Span),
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
        unchoose: Vec<Edit>,
    },
    /// A term with a name, and the edits that drop all the names.
    NameWithoutAction(Span, Vec<Edit>),
    /// The `<>` of `{ <> }`.
    FieldsWithoutNames(Span),
    /// The first `<>` of an action, how many it has, and the count of values.
    PlaceholderCount(Span, usize, usize),
    RunOnAction(RunOn),
    RecoveryInAscent(Span),
    /// With the place inside the `extern` block.
    NoLocation(Span, usize),
    NoArguments(Span),

    /// A use of a rule in its own level, that level's attribute, the end of the rule, and a free name.
    BracketedLevel {
        used: Span,
        level: Span,
        rule_end: usize,
        alias: String,
    },
}

/// The names that LALRPOP allows in one kind of place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vocabulary {
    /// What such a name is, with its article.
    pub(super) noun: &'static str,
    pub(super) names: &'static [&'static str],
    pub(super) stakes: Stakes,
}

/// What an unknown name does to the grammar.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stakes {
    /// Nothing: the names there only concern the generated code.
    None,
    /// It is ignored, which is wrong only if it is a misspelling.
    IfMisspelt,
    /// It decides whether a rule exists.
    Always,
}

impl Vocabulary {
    /// The name that `typed` is most likely a misspelling or an abbreviation of.
    fn closest(self, typed: &str) -> Option<&'static str> {
        let mut names = self.names.iter().copied();
        closest(typed, names.clone())
            .or_else(|| names.find(|name| name.starts_with(typed) || typed.starts_with(name)))
    }
}

impl LalrpopProblem {
    pub(in crate::read) fn span(&self) -> Span {
        match *self {
            Self::NoHeader(at) => Span::empty(at),
            Self::Misplaced(span, _)
            | Self::ImplicitName(span)
            | Self::SecondBlock(span, ..)
            | Self::TwoLexers(span, _)
            | Self::Unknown(span, _)
            | Self::RepeatedName(span, _)
            | Self::RepeatedAttribute(span, _)
            | Self::Malformed(span, ..)
            | Self::PublicMacro(span)
            | Self::PublicInline(span)
            | Self::AttributeOnNothing(span)
            | Self::NoFirstLevel(span)
            | Self::AssocOnTightest(span)
            | Self::LevelsInMacro(span)
            | Self::LevelName(span, _)
            | Self::MixedBindings { chosen: span, .. }
            | Self::NameWithoutAction(span, _)
            | Self::FieldsWithoutNames(span)
            | Self::PlaceholderCount(span, ..)
            | Self::RunOnAction(RunOn { line: span, .. })
            | Self::RecoveryInAscent(span)
            | Self::NoLocation(span, _)
            | Self::NoArguments(span)
            | Self::BracketedLevel { used: span, .. } => span,
        }
    }

    /// Otherwise it is a trap: LALRPOP takes the file, but not as its author would expect.
    pub(in crate::read) fn is_error(&self) -> bool {
        !matches!(self, Self::PlaceholderCount(..) | Self::RunOnAction(_) | Self::BracketedLevel { .. })
    }

    /// Whether the rules and the tokens are beyond doubt all the same.
    pub(in crate::read) fn leaves_grammar_clear(&self, source: &Source) -> bool {
        match *self {
            Self::Unknown(name, vocabulary) => match vocabulary.stakes {
                Stakes::None => true,
                Stakes::IfMisspelt => vocabulary.closest(source.slice(name)).is_none(),
                Stakes::Always => false,
            },
            Self::TwoLexers(..)
            | Self::Malformed(..)
            | Self::PublicMacro(_)
            | Self::NoFirstLevel(_)
            | Self::AssocOnTightest(_)
            | Self::NoArguments(_)
            | Self::PlaceholderCount(..)
            | Self::RunOnAction(_)
            | Self::BracketedLevel { .. } => false,
            Self::NoHeader(_)
            | Self::Misplaced(..)
            | Self::ImplicitName(_)
            | Self::SecondBlock(..)
            | Self::RepeatedName(..)
            | Self::RepeatedAttribute(..)
            | Self::PublicInline(_)
            | Self::AttributeOnNothing(_)
            | Self::LevelsInMacro(_)
            | Self::LevelName(..)
            | Self::MixedBindings { .. }
            | Self::NameWithoutAction(..)
            | Self::FieldsWithoutNames(_)
            | Self::RecoveryInAscent(_)
            | Self::NoLocation(..) => true,
        }
    }

    pub(in crate::read) fn explain(&self, source: &Source) -> Explanation {
        let span = self.span();
        let (text, quoted) = (source.slice(span), quote(source.slice(span)));
        let error = |code, message: &str| Diagnostic::error(code, span, message);
        let invalid = |message: &str| error(Code::InvalidGrammar, message);
        let trap = |message: &str| Diagnostic::warning(Code::Suspicious, span, message);
        let removing = |error| Explanation::from(error).propose("remove it", [source.removal(span)]);
        match self.clone() {
            Self::NoHeader(at) => {
                let error =
                    error(Code::Syntax, "the file has no `grammar;` line").here("expected before this");
                Explanation::from(error).propose("add it", [Edit::insert(at, "grammar;\n\n")])
            }
            Self::Misplaced(item, header) => {
                let message = match item < header {
                    true if text.starts_with("#!") => "an attribute with `#!` comes before any `use`",
                    true => "only attributes and `use` items can come before `grammar`",
                    false => "an attribute with `#!` comes at the top of the file",
                };
                error(Code::Syntax, message).with_label(header, "the header").into()
            }
            Self::ImplicitName(_) => {
                invalid(&format!("{quoted} is declared already, for LALRPOP's own lexer"))
                    .with_help("leave it out: the actions can use it as it is")
                    .into()
            }
            Self::SecondBlock(_, first, keyword) => {
                let what = if keyword == "grammar" { "line" } else { "block" };
                let error = invalid(&format!("a grammar has only one `{keyword}` {what}"));
                let explanation =
                    Explanation::from(error.here("a second one").with_label(first, "the first"));
                let keyword_span = Span::new(span.start(), span.start() + keyword.len());
                match keyword {
                    "match" => explanation
                        .propose("give these tokens a lower priority", [Edit::replace(keyword_span, "else")])
                        .or_else("tokens of a lower priority follow the first as `else { … }`"),
                    _ => explanation,
                }
            }
            Self::TwoLexers(_, external) => {
                invalid("a grammar has either a `match` block or an `extern` lexer")
                    .here("tokens for the built-in lexer")
                    .with_label(external, "tokens from another lexer")
                    .into()
            }
            Self::Unknown(_, vocabulary) => {
                let error = invalid(&format!("{quoted} is not {}", vocabulary.noun)).here("unknown here");
                let explanation = Explanation::from(error);
                let all: Vec<String> = vocabulary.names.iter().map(|known| quote(known)).collect();
                let known = format!("LALRPOP knows {} here", join_words(&all, "and"));
                match vocabulary.closest(text) {
                    Some(close) => {
                        explanation.respell(span, close).or_else(format!("did you mean `{close}`? {known}"))
                    }
                    None => explanation.or_else(known),
                }
            }
            Self::RepeatedName(_, first) => GrammarError::Redefined(span, first).explain(source),
            Self::RepeatedAttribute(_, first) => {
                let error = invalid("a rule has each attribute only once");
                let error = error.here("again here").with_label(first, "first here");
                let explanation = if text == source.slice(first) { removing(error) } else { error.into() };
                explanation.or_else("`all(…)` joins two conditions")
            }
            Self::Malformed(_, form, meant) => {
                let error = Explanation::from(invalid(&format!("this must have the form {form}")));
                error.propose("write it so", Vec::from_iter(meant.map(|meant| Edit::replace(span, meant))))
            }
            Self::PublicMacro(_) => invalid(&format!("the macro {quoted} cannot be `pub`"))
                .with_help("give its arguments in a rule of its own, and make that one `pub`")
                .into(),
            Self::PublicInline(_) => removing(invalid("a `pub` rule cannot be inlined")),
            Self::AttributeOnNothing(_) => {
                Explanation::from(error(Code::Syntax, "an alternative with attributes needs a symbol"))
                    .propose("an empty group is one", [Edit::insert(span.start(), "() ")])
            }
            Self::NoFirstLevel(_) => {
                let error = invalid("this rule has precedence, so its first alternative needs a level");
                let level = format!("#[precedence(level=\"0\")]\n{}", source.indentation(span.start()));
                Explanation::from(error).propose("make it the tightest", [Edit::insert(span.start(), level)])
            }
            Self::AssocOnTightest(_) => invalid("the tightest level has no tighter one to group against")
                .with_help("put the operands on a level with a lower number, and the operators above it")
                .into(),
            Self::LevelsInMacro(_) => invalid(&format!("the macro {quoted} cannot have precedence levels"))
                .here("LALRPOP would not pass its arguments from one level to the next")
                .with_help("write one macro for each level, which uses the next tighter one")
                .into(),
            Self::LevelName(_, rule) => {
                let name = quote(source.slice(rule));
                let message = format!("{quoted} is also LALRPOP's name for a precedence level of {name}");
                error(Code::Redefinition, &message)
                    .here("defined here")
                    .with_label(rule, "this has that level")
                    .with_help("rename this rule, or renumber the level")
                    .into()
            }
            Self::MixedBindings { named, unchoose, .. } => {
                let error = invalid("an alternative either names its values or chooses them, not both");
                Explanation::from(error.here("chosen, with no name").with_label(named, "named"))
                    .propose("the action does not use it, so leave out the brackets", unchoose)
                    .or_else("give each value that the action uses a name")
            }
            Self::NameWithoutAction(_, edits) => {
                Explanation::from(invalid("this value has a name, but there is no action to use it"))
                    .propose("only choose it", edits)
            }
            Self::FieldsWithoutNames(_) => {
                invalid("`{ <> }` fills a struct's fields by name, but these values have no names")
                    .with_help("name each value for its field, as in `<left:Expr>`")
                    .into()
            }
            Self::PlaceholderCount(_, written, values) => {
                let values = count(values, "value");
                trap(&format!("LALRPOP 0.23 refuses an action with {written} `<>` for {values}"))
                    .here("earlier versions put all the values in each")
                    .with_help("give the values names, and use those")
                    .into()
            }
            Self::RunOnAction(RunOn { end, is_rule, .. }) => {
                let (what, sign) = if is_rule { ("rule", ";") } else { ("alternative", ",") };
                let warning = trap(&format!("this {what} is read as part of the Rust code above it"));
                Explanation::from(warning.here("not seen by LALRPOP"))
                    .propose(format!("end that action with `{sign}`"), [Edit::insert(end, sign)])
                    .or_else(format!("that action needs a `{sign}` after it"))
            }
            Self::RecoveryInAscent(_) => invalid("a recursive-ascent parser cannot recover with `!`")
                .with_help("the default, table-driven parser can")
                .into(),
            Self::NoLocation(_, inside) => {
                let error = invalid(&format!("{quoted} needs a `Location` type in the `extern` block"));
                let edit = Edit::insert(inside, " type Location = usize;");
                Explanation::from(error).propose("declare the type of your lexer's positions", [edit])
            }
            Self::NoArguments(_) => invalid("a macro needs at least one argument").into(),
            Self::BracketedLevel { level, rule_end, alias, .. } => {
                let warning =
                    trap(&format!("inside its own precedence level, {quoted} admits no looser one"));
                let definition = Edit::insert(rule_end, format!("\n\n{alias} = {text};"));
                Explanation::from(warning.here("not the whole rule").with_label(level, "its level"))
                    .propose("reach the whole rule through another", [Edit::replace(span, alias), definition])
                    .or_else("to admit all levels there, use another rule that is only this one")
            }
        }
    }
}
