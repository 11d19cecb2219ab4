//! What can be wrong with attribute rules, and how each problem reads.

use std::mem::{Discriminant, discriminant};

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{clip, count, join_words, quote};

use super::kinds::{Kinds, NUMBER, TERM, TEXT};
use super::lookalikes::Meant;
use crate::limits::TooLarge;
use crate::syntax::SyntaxProblem;
use crate::syntax::blocks::ast::{FUNCTIONS, ForeignSpelling, Operator};
use crate::syntax::blocks::lexer::unquoted;
use crate::trials::Problem;

pub(super) const NUMBER_AS_TEXT: &str = "`str(…)` gives the text of any value, as in `\"t\" + str(1)`";

/// `span` is what the report points at.
#[derive(Debug)]
pub(super) struct AttributeProblem {
    span: Span,
    pub(super) kind: ProblemKind,
}

#[derive(Debug)]
pub(super) enum ProblemKind {
    Unreadable(SyntaxProblem),
    TooLarge(TooLarge),
    /// A spelling from a textbook or another language, with all its places. It is read as meant, so that other
    /// errors still show.
    Habit(ForeignSpelling, Vec<Span>),
    /// With the names that the production has.
    UnknownOccurrence(Vec<String>),
    AmbiguousOccurrence,
    /// With the name after the dot, and the attributes that the symbol has.
    UnknownAttribute(Span, Vec<String>),
    UnknownCall,
    DefinesToken,
    /// With the definition that makes it the other kind.
    InheritedAndSynthesized(Span),
    Arity(Operator),
    /// With the first definition.
    DefinedTwice(Span),
    Missing {
        name: String,
        is_inherited: bool,
        defined: Span,
    },
    InheritedByStart,
    /// A rule reads `val` of the terminal with this spelling.
    NeverANumber(String),
    /// `term` is the name of an operand that is a term.
    AlwaysFails {
        operator: Operator,
        operands: Vec<(Span, Kinds)>,
        term: Option<String>,
    },
    /// A term that looks like something else, with all the places of its name.
    Lookalike(Meant, Vec<Span>),
    /// `cycle` is empty if the search gave up before it found one.
    Circular {
        cycle: Vec<String>,
        is_certain: bool,
    },
    /// A rule of a scheme reads `name` before the rule at `definition` has run.
    ReadBeforeDefined {
        name: String,
        definition: Span,
    },
    ReadBeforeParsed {
        name: String,
        owner: String,
    },
    DefinedAfterParsed {
        name: String,
        owner: String,
    },
    /// A top-down parser would have to run the rule before it knows this attribute.
    NotTopDown(String),
    MarkerConflict {
        lookahead: String,
        production: String,
        is_first: bool,
    },
}

impl ProblemKind {
    pub(super) fn at(self, span: Span) -> AttributeProblem {
        AttributeProblem { span, kind: self }
    }
}

impl Problem for AttributeProblem {
    /// An operation that fails on other kinds of operand is another problem.
    type Kind = (Discriminant<ProblemKind>, Vec<Kinds>);

    fn kind(&self) -> Self::Kind {
        let operands = match &self.kind {
            ProblemKind::AlwaysFails { operands, .. } => operands.iter().map(|&(_, kinds)| kinds).collect(),
            _ => Vec::new(),
        };
        (discriminant(&self.kind), operands)
    }

    fn span(&self) -> Span {
        self.span
    }

    /// Of the problems that reading the rules finds, only this one leaves every rule able to run.
    fn is_serious(&self) -> bool {
        !matches!(self.kind, ProblemKind::Lookalike(..))
    }

    fn explain(&self, source: &Source) -> Explanation {
        use ProblemKind::*;
        let span = self.span;
        let text = quote(source.slice(span));
        let error = |code, message: String| Diagnostic::error(code, span, message);
        let warning = |code, message: String| Diagnostic::warning(code, span, message);
        let diagnostic = match &self.kind {
            Unreadable(error) => error.explain(source).diagnostic,
            TooLarge(limit) => Diagnostic::from(*limit),
            Habit(habit, places) => return explain_habit(*habit, places, source),
            UnknownOccurrence(names) => error(Code::Undefined, format!("this alternative has no {text}"))
                .with_help(format!("it has {}", listed(names))),
            AmbiguousOccurrence => {
                error(Code::InvalidGrammar, format!("{text} occurs more than once in this alternative"))
                    .with_help("tell the occurrences apart with `_1` and `_2`")
            }
            UnknownAttribute(name, known) => return explain_unknown_attribute(span, *name, known, source),
            UnknownCall => return explain_unknown_call(span, source),
            DefinesToken => error(Code::InvalidGrammar, format!("{text} is an attribute of a terminal"))
                .with_help("a terminal has only `text` and `val`, which come from the input"),
            InheritedAndSynthesized(first) => {
                error(Code::InvalidGrammar, format!("{text} is both synthesized and inherited"))
                    .with_label(*first, "defined the other way here")
                    .with_help("use two attributes: one defined on heads, and one on symbols in bodies")
            }
            Arity(function) => error(
                Code::InvalidGrammar,
                format!("`{}` takes {}", function.spelling(), count(function.arity(), "argument")),
            ),
            DefinedTwice(first) => {
                error(Code::DoubledRule, format!("{text} is defined twice in one alternative"))
                    .here("again here")
                    .with_label(*first, "first here")
            }
            Missing { name, is_inherited, defined } => {
                let kind = if *is_inherited { "inherited" } else { "synthesized" };
                error(Code::MissingRule, format!("a rule for {} is missing", quote(name)))
                    .here("needed in this alternative")
                    .with_label(*defined, format!("this makes it {kind}"))
                    .with_help(format!("add `{{ {name} := … }}`"))
            }
            InheritedByStart => {
                let message =
                    format!("{text} is inherited by the start symbol, so a rule is missing at the root");
                error(Code::MissingRule, message).with_help("add a new first rule that gives it a value")
            }
            NeverANumber(terminal) => {
                let message =
                    format!("{} is a terminal that spells no number, so it has no `val`", quote(terminal));
                warning(Code::RuleFailed, message).with_help(
                    "give it a `%token` pattern; \
                     or, for a second occurrence of a nonterminal `E`, write `E_1`",
                )
            }
            AlwaysFails { operator, operands, term } => {
                return explain_failure(span, *operator, operands, term.as_deref());
            }
            Lookalike(meant, places) => return explain_lookalike(*meant, places, source),
            Circular { cycle, is_certain } => {
                let cycle = if cycle.is_empty() {
                    "there are too many to follow".into()
                } else {
                    cycle.join(" needs ")
                };
                let cycle = clip(&cycle, 400);
                if *is_certain {
                    error(Code::Circular, format!("the rules are circular: {cycle}")).here("on the cycle")
                } else {
                    warning(Code::Circular, format!("the rules may be circular: {cycle}"))
                        .with_help("deciding this would take too long; `grammar eval` decides for each tree")
                }
            }
            ReadBeforeDefined { name, definition } => {
                not_ready(span, name).here("needed here").with_label(*definition, "defined later, here")
            }
            ReadBeforeParsed { name, owner } => {
                not_ready(span, name).here(format!("{} is not parsed yet", quote(owner)))
            }
            DefinedAfterParsed { name, owner } => {
                let owner = quote(owner);
                warning(Code::NotReady, format!("{} is defined after {owner} is parsed", quote(name)))
                    .here("too late")
                    .with_help(format!("in a scheme, what {owner} inherits is defined in a block before it"))
            }
            NotTopDown(name) => {
                let message = format!("a top-down parser must run this rule before it knows {}", quote(name));
                error(Code::NotReady, message).here("not ready").with_help(
                    "that needs an L-attributed grammar, with each `print` after its values; \
                     `grammar eval` on the tree takes any",
                )
            }
            MarkerConflict { lookahead, production, is_first } => {
                let place = if *is_first {
                    "a left corner"
                } else {
                    "the left corner, which other alternatives share"
                };
                let message = format!(
                    "a marker for this block would make an LR conflict, because it stands in {place}"
                );
                let label = format!(
                    "before {lookahead}, the parser cannot yet tell whether this is {}",
                    quote(production)
                );
                warning(Code::Conflict, message).here(label).with_help(
                    "`grammar eval` runs it on the finished tree; to act during the parse, \
                     a block must follow what tells its alternative from the others",
                )
            }
        };
        diagnostic.into()
    }
}

impl AttributeProblem {
    /// For a problem that has no proposals to try.
    pub(super) fn diagnostic(&self, source: &Source) -> Diagnostic {
        self.explain(source).in_words()
    }
}

fn listed(names: &[String]) -> String {
    clip(&join_words(&Vec::from_iter(names.iter().map(|name| quote(name))), "and"), 300).into_owned()
}

fn not_ready(span: Span, name: &str) -> Diagnostic {
    let message = format!("{} is not ready where this rule stands", quote(name));
    Diagnostic::warning(Code::NotReady, span, message).with_help(
        "a block runs at its place, so it can use only what its head inherits and what stands to its left",
    )
}

fn explain_unknown_attribute(span: Span, name: Span, known: &[String], source: &Source) -> Explanation {
    let known = if known.is_empty() { "no attributes".into() } else { listed(known) };
    let message = format!("no rule defines {}", quote(source.slice(span)));
    let error =
        Diagnostic::error(Code::Undefined, span, message).with_help(format!("the symbol has {known}"));
    // Textbooks write `digit.lexval` and `id.lexeme`.
    match source.slice(name) {
        "lexval" | "value" => Explanation::from(error).respell(name, "val"),
        "lexeme" | "name" => Explanation::from(error).respell(name, "text"),
        _ => error.into(),
    }
}

fn explain_unknown_call(span: Span, source: &Source) -> Explanation {
    let name = source.slice(span);
    let message = format!("{} cannot stand alone: only `print(…)` has an effect", quote(name));
    let explanation = Explanation::from(Diagnostic::error(Code::Syntax, span, message));
    match name.to_lowercase().as_str() {
        "emit" | "write" | "output" | "display" | "print" => explanation.respell(span, "print"),
        _ => explanation
            .or_else("keep the result in an attribute, as in `L.table := put(L_1.table, id.text, L.type)`"),
    }
}

fn explain_habit(habit: ForeignSpelling, places: &[Span], source: &Source) -> Explanation {
    let written = quote(source.slice(places[0]));
    let error = |message: String| {
        let error = Diagnostic::error(Code::Syntax, places[0], message).here("here");
        Explanation::from(error.with_repeats(places[1..].iter().copied()))
    };
    match habit {
        ForeignSpelling::Quotes => {
            let edits =
                places.iter().map(|&span| Edit::replace(span, format!("{:?}", unquoted(source.slice(span)))));
            error(format!("{written} is in the wrong quotes: a string in a rule takes `\"`"))
                .propose("use double quotes", Vec::from_iter(edits))
        }
        ForeignSpelling::Sign(sign) => {
            let edits = places.iter().map(|&span| replace_sign(span, sign, source));
            error(format!("rules have no {written}: this is written `{sign}`"))
                .propose(format!("use `{sign}`"), Vec::from_iter(edits))
        }
        ForeignSpelling::Bars => error(format!("rules have no {written}")).or_else(
            "`+` joins two strings or two lists, `str(n)` is a number's text, and `or` is for booleans",
        ),
    }
}

/// A word in the place of a sign must not touch its neighbours.
fn replace_sign(span: Span, sign: &str, source: &Source) -> Edit {
    let text = source.text();
    let gap = |touches: bool| if touches && sign.starts_with(char::is_alphabetic) { " " } else { "" };
    let left = gap(text[..span.start()].ends_with(char::is_alphanumeric));
    let right = gap(text[span.end()..].starts_with(char::is_alphanumeric));
    Edit::replace(span, format!("{left}{sign}{right}"))
}

fn explain_failure(
    span: Span,
    operator: Operator,
    operands: &[(Span, Kinds)],
    term: Option<&str>,
) -> Explanation {
    let given: Vec<String> = operands.iter().map(|(_, kinds)| kinds.words()).collect();
    let warning = Diagnostic::warning(Code::RuleFailed, span, operator.wrong_operands(&given));
    let explanation = Explanation::from(warning.here("this fails whenever it runs"));
    if operator == Operator::Add
        && let [(_, TEXT), (other, NUMBER | TERM)] | [(other, NUMBER | TERM), (_, TEXT)] = operands
    {
        let edits = [Edit::insert(other.start(), "str("), Edit::insert(other.end(), ")")];
        return explanation.propose("join its text", edits).or_else(NUMBER_AS_TEXT);
    }
    let Some(term) = term else { return explanation };
    let functions = join_words(&FUNCTIONS.map(|function| quote(function.spelling())), "and");
    explanation.or_else(format!("{} makes a term; the only functions are {functions}", quote(term)))
}

fn explain_lookalike(meant: Meant, places: &[Span], source: &Source) -> Explanation {
    let name = quote(source.slice(places[0]));
    let message = match meant {
        Meant::Boolean(_) => format!("{name} is a term, and no boolean"),
        Meant::FreshName => format!("{name} is a term, so it is the same every time"),
        _ => format!("{name} is no function, so this only builds a term"),
    };
    let warning = Diagnostic::warning(Code::Suspicious, places[0], message)
        .here("a term")
        .with_repeats(places[1..].iter().copied());
    let help = match meant {
        Meant::Boolean(spelling) | Meant::Function(spelling) => {
            let edits = Vec::from_iter(places.iter().map(|&span| Edit::replace(span, spelling)));
            return Explanation::from(warning)
                .propose(format!("use `{spelling}`"), edits)
                .or_else(format!("`{spelling}` may be meant"));
        }
        Meant::FreshName => {
            "rules have no state: pass a counter down and back up, \
             as `calc-lr grammar list three-address` shows"
        }
        Meant::Print => "`print` is a statement, as in `{ print(if c then a else b) }`",
        Meant::Join => "`+` joins two strings or two lists",
        Meant::MapOperation => "a map has `map[key]`, `has(map, key)` and `put(map, key, value)`",
    };
    warning.with_help(help).into()
}
