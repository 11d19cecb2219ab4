//! Reads the grammar out of a file for POSIX Yacc, Bison, goyacc or grmtools.

pub(super) mod marks;
mod symbols;

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{closest, quote};
use foldhash::HashSet;

use super::text::Text;
use super::tokens::Declared;
use crate::model::error::GrammarError;
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::model::precedence::Level;
use crate::model::requirements::{ExpectedCount, Requirements};
use crate::syntax::ast::{Alternative, Rule, Term, TermKind, Word};
use crate::syntax::rust_code::is_word_character;
pub(crate) use crate::syntax::yacc::items::directives;
use crate::syntax::yacc::items::{Choice, Entry, Expectation, Flag, Item, Listing, Mention, Part, Quotes};
use crate::syntax::yacc::lexer::{Lexed, Spanned, Token};
use crate::syntax::yacc::{code, lexer};
pub(crate) use symbols::BUILT_IN;
use symbols::Symbols;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/yacc.rs"
);

/// What can start an item is never worth naming as expected.
const ITEM_STARTS: [&str; 5] = ["a list of symbols", "a level", "an expectation", "a flag", "%define"];

pub(super) fn read(source: &Source) -> Text {
    let is_for_grmtools = lexer::is_for_grmtools(source.text());
    let Lexed { tokens, unknown_directives, rules_start, is_cut_short, .. } =
        lexer::lex(code::Code { text: source.text(), is_rust: is_for_grmtools }, 0);
    let (mut mistakes, mut lost) = (Vec::new(), Vec::new());
    let items = parse(tokens, &mut mistakes, &mut lost);
    if rules_start.is_none() && !is_cut_short {
        mistakes = vec![GrammarError::NoRulesSection];
    }
    let mut text = Text::new(Notation::Yacc, Vec::new(), Declared::default(), Vec::new());
    text.requirements = Requirements::minimal(if is_for_grmtools { Method::Lr1 } else { Method::Lalr1 });
    text.faults.extend(unknown_directives.into_iter().map(|span| unknown_directive(source, span)));
    text.faults.extend(long_character(&items).filter(|_| !is_for_grmtools));
    let symbols = Symbols::new(&items, is_for_grmtools);
    let mut reader = Reader {
        source,
        symbols,
        text,
        mistakes,
        starts: Vec::new(),
        declared_rules: Vec::new(),
        counts_reductions: is_for_grmtools,
    };
    let first_head =
        items.iter().find_map(|item| if let Item::Rule(head, _) = item { Some(head.clone()) } else { None });
    items.into_iter().for_each(|item| reader.item(item));
    reader.choose_starts(first_head, lost.is_empty() && !is_cut_short);
    reader.drop_idle_allowance();
    let Reader { symbols, mut text, mut mistakes, declared_rules, .. } = reader;
    text.rules.extend(declared_rules.into_iter().map(|name| Rule::new(name, Vec::new())));
    let hidden: HashSet<&str> = lost
        .iter()
        .flat_map(|&span| source.slice(span).split(|sign| !is_word_character(sign) && !".-".contains(sign)))
        .collect();
    let (tokens, undefined) = symbols.finish(|name| is_cut_short || hidden.contains(name));
    mistakes.extend(undefined);
    text.tokens = tokens;
    text.tokens.layout.header_end = rules_start.unwrap_or_default();
    text.faults.extend(mistakes.iter().map(|mistake| mistake.explain(source)));
    text
}

/// Parses each item by itself, so that a mistake in one hides nothing in the others.
fn parse(tokens: Vec<Spanned>, mistakes: &mut Vec<GrammarError>, lost: &mut Vec<Span>) -> Vec<Item> {
    let (mut tokens, mut items) = (tokens.into_iter().peekable(), Vec::new());
    while let Some(first) = tokens.next() {
        if matches!(first.1, Token::Divider | Token::Sign(';')) {
            continue;
        }
        let own: Vec<_> =
            std::iter::successors(Some(first), |_| tokens.next_if(|next| !next.1.starts_item())).collect();
        let span = Span::new(own[0].0, own[own.len() - 1].2);
        let stream = own
            .into_iter()
            .map(|token| if let Token::Broken(mistake) = token.1 { Err(mistake) } else { Ok(token) });
        match parser::ItemParser::new().parse(stream).map_err(GrammarError::from) {
            Ok(item) => items.push(item),
            Err(mut mistake) => {
                if let GrammarError::Unexpected(place, expected) = &mut mistake {
                    expected.retain(|terminal| !ITEM_STARTS.contains(&terminal.trim_matches('"')));
                    *place = tokens
                        .peek()
                        .filter(|_| place.range().is_empty())
                        .map_or(*place, |next| Span::new(next.0, next.2));
                }
                mistakes.push(mistake);
                lost.push(span);
            }
        }
    }
    items
}

fn number(text: &str) -> Option<usize> {
    text.strip_prefix("0x").map_or(text.parse().ok(), |digits| usize::from_str_radix(digits, 16).ok())
}

fn unknown_directive(source: &Source, span: Span) -> Explanation {
    let name = source.slice(span);
    let advice = Explanation::from(Diagnostic::warning(
        Code::Syntax,
        span,
        format!("{} is not a known directive, and is ignored", quote(name)),
    ));
    closest(name, directives()).into_iter().fold(advice, |advice, close| advice.respell(span, close))
}

/// The first `'=='` or the like, which Bison refuses.
fn long_character(items: &[Item]) -> Option<Explanation> {
    let is_long =
        |mention: &&Mention| mention.quotes == Quotes::Single && mention.word.text.chars().nth(1).is_some();
    let word = &items.iter().flat_map(Item::mentions).find(is_long)?.word;
    let message = format!("{} is read as one token, as grmtools would", quote(&word.text));
    let help = "for Yacc and Bison, single quotes hold one character; declare a `%token` instead";
    Some(Diagnostic::warning(Code::Suspicious, word.span, message).with_help(help).into())
}

struct Reader<'a> {
    source: &'a Source,
    symbols: Symbols,
    text: Text,
    mistakes: Vec<GrammarError>,
    starts: Vec<Word>,
    /// By `%nterm`. Such a name may have no alternatives.
    declared_rules: Vec<Word>,
    /// `%expect-rr` has a meaning.
    counts_reductions: bool,
}

impl Reader<'_> {
    fn item(&mut self, item: Item) {
        let words = |entries: Vec<Entry>| {
            entries
                .into_iter()
                .filter(|entry| entry.symbol.quotes == Quotes::None)
                .map(|entry| entry.symbol.word)
        };
        match item {
            Item::List(Listing::Tokens, _) => {}
            Item::List(Listing::Nonterminals, entries) => self.declared_rules.extend(words(entries)),
            Item::List(Listing::Starts, entries) => self.starts.extend(words(entries)),
            Item::List(Listing::Unused, entries) => {
                self.text.unused_on_purpose.extend(words(entries).map(|word| word.text))
            }
            Item::Level(Level { associativity, span, mut tokens }) => {
                tokens.retain(|entry| !self.symbols.is_rule(&entry.symbol));
                let tokens = tokens.iter().map(|entry| self.symbols.term(&entry.symbol)).collect();
                self.text.levels.push(Level { associativity, span, tokens });
            }
            Item::Expect(kind, word) => {
                let allowance = number(&word.text).map(|count| ExpectedCount { count, span: word.span });
                self.mistakes.extend(
                    allowance.is_none().then(|| GrammarError::Unexpected(word.span, vec!["a number".into()])),
                );
                match kind {
                    Expectation::ShiftReduce => self.text.requirements.shift_reduce = allowance,
                    Expectation::ReduceReduce => self.text.requirements.reduce_reduce = allowance,
                }
            }
            Item::Define(name, value) => self.define(&name, value),
            Item::Flag(Flag::Glr) => self.counts_reductions = true,
            Item::Flag(Flag::DefaultPrec(is_on)) => self.text.settings.needs_prec = !is_on,
            Item::Rule(head, choices) => self.rule(&head, choices),
        }
    }

    fn define(&mut self, name: &Word, value: Option<Span>) {
        let said = value.map_or("", |value| self.source.slice(value).trim_matches(['"', '{', '}', ' ']));
        let requirements = &mut self.text.requirements;
        match (name.text.replace('_', "-").as_str(), said) {
            ("lr.type", "lalr") => requirements.method = Method::Lalr1,
            ("lr.type", "ielr" | "canonical-lr") => {
                (requirements.method, requirements.is_minimal) = (Method::Lr1, said == "ielr")
            }
            ("lr.type", _) => {
                let known = ["lalr", "ielr", "canonical-lr"].map(String::from).into();
                self.mistakes.push(GrammarError::Unexpected(value.unwrap_or(name.span), known));
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", _) => {
                self.text.settings.keeps_unreachable_states = said != "false";
            }
            _ => {}
        }
    }

    /// A mid-rule action is a rule that comes just before its alternative, so the head's rule is cut there.
    fn rule(&mut self, head: &Word, choices: Vec<Choice>) {
        let mut own = Rule::new(head.clone(), Vec::new());
        for choice in choices {
            let (alternative, actions) = self.alternative(choice);
            if !actions.is_empty() {
                self.text.rules.push(std::mem::replace(&mut own, Rule::new(head.clone(), Vec::new())));
                self.text.rules.extend(actions);
            }
            own.alternatives.push(alternative);
        }
        own.alternatives.shrink_to_fit();
        self.text.rules.push(own);
    }

    /// With the rules of its mid-rule actions.
    fn alternative(&mut self, choice: Choice) -> (Alternative, Vec<Rule>) {
        let (mut terms, mut precs, mut rules) = (Vec::new(), Vec::new(), Vec::new());
        let (mut action, mut empty) = (None, None);
        for part in choice.parts {
            if matches!(part, Part::Symbol(_) | Part::Action(_))
                && let Some(span) = action.take()
            {
                let rule = self.action_rule(span);
                terms.push(Term::new(span.start(), TermKind::Name(rule.name.text.clone()), span.end()));
                rules.push(rule);
            }
            match part {
                Part::Symbol(mention) => terms.push(self.symbols.used(&mention)),
                Part::Action(span) => action = Some(span),
                Part::Empty(span) => empty = Some(span),
                Part::Prec(mention) => {
                    if !self.symbols.is_declared(&mention) {
                        let message = format!(
                            "{} is not declared, so it has no precedence to give",
                            quote(&mention.word.text)
                        );
                        self.text
                            .faults
                            .push(Diagnostic::warning(Code::Undefined, mention.word.span, message).into());
                    }
                    precs.push(self.symbols.term(&mention));
                }
            }
        }
        self.mistakes.extend(empty.filter(|_| !terms.is_empty()).map(GrammarError::NotEmpty));
        let extent = Span::new(choice.opener.start(), choice.end);
        (
            Alternative { action, precs, extent, ..Alternative::new(terms, empty.unwrap_or(choice.opener)) },
            rules,
        )
    }

    fn action_rule(&self, code: Span) -> Rule {
        let at = self.source.position(code.start());
        let span = Span::new(code.start(), code.end().min(self.source.line_around(code.start()).end()));
        let empty = Alternative { is_implied: true, ..Alternative::new(Vec::new(), span) };
        Rule {
            is_action: true,
            ..Rule::new(Word { text: format!("action@{}:{}", at.line, at.column), span }, vec![empty])
        }
    }

    fn choose_starts(&mut self, first_head: Option<Word>, is_whole: bool) {
        let starts = if self.starts.is_empty() {
            Vec::from_iter(first_head)
        } else {
            std::mem::take(&mut self.starts)
        };
        self.mistakes
            .extend((starts.is_empty() && self.mistakes.is_empty()).then_some(GrammarError::NoStart(None)));
        for start in starts {
            match self.text.rules.iter_mut().find(|rule| rule.name.text == start.text) {
                Some(rule) => rule.is_public = true,
                None if is_whole => {
                    let close =
                        closest(&start.text, self.text.rules.iter().map(|rule| rule.name.text.as_str()));
                    self.mistakes.push(GrammarError::Undefined(vec![start.span], close.map(str::to_owned)));
                }
                None => {}
            }
        }
    }

    fn drop_idle_allowance(&mut self) {
        if let Some(idle) = self.text.requirements.reduce_reduce.take_if(|_| !self.counts_reductions) {
            let message = "`%expect-rr` counts only with `%glr-parser`, and is ignored";
            self.text.faults.push(Diagnostic::warning(Code::Suspicious, idle.span, message).into());
        }
    }
}
