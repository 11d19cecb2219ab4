//! Reads the grammar out of the syntax tree of a Yacc file.

mod symbols;

use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::closest;
use foldhash::HashSet;

pub(super) use symbols::Symbols;

use super::resolved::Resolved;
use super::warning::ReadWarning;
use crate::model::error::{GrammarError, MAX_SUGGESTIONS};
use crate::model::method::Method;
use crate::model::requirements::{ExpectedCount, Requirements};
use crate::syntax::ast::{Alternative, Rule, TermKind, Word};
use crate::syntax::item::{ConflictKind, Entry, ItemKind, ListKind};
use crate::syntax::{SyntaxProblem, SyntaxTree};

pub(super) fn resolve(tree: &SyntaxTree, source: &Source, mut out: Resolved) -> Resolved {
    out.requirements = Requirements::minimal(if tree.is_for_grmtools { Method::Lr1 } else { Method::Lalr1 });
    let mut reader = Reader {
        source,
        symbols: Symbols::new(tree.sound_items(), tree.is_for_grmtools),
        out,
        starts: Vec::new(),
        declared_rules: Vec::new(),
        heeds_expect_rr: tree.is_for_grmtools,
    };
    if !tree.is_for_grmtools {
        reader.out.report_all(long_character(tree));
    }
    for item in tree.sound_items() {
        reader.item(&item.kind);
    }
    reader.choose_starts(tree);

    let Reader { symbols, mut out, declared_rules, heeds_expect_rr, .. } = reader;
    if !heeds_expect_rr && let Some(idle) = out.requirements.reduce_reduce.take() {
        out.report(ReadWarning::IdleExpectRr(idle.span));
    }
    out.rules.extend(declared_rules.into_iter().map(|name| Rule::new(name, Vec::new())));
    let uncertain = tree.uncertain_words(source);
    let (tokens, errors) = symbols.finish(|name| tree.is_cut_short || uncertain.contains(name));
    out.tokens = tokens;
    out.report_all(errors);
    out
}

fn number(text: &str) -> Option<usize> {
    match text.strip_prefix("0x") {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

fn long_character(tree: &SyntaxTree) -> Option<ReadWarning> {
    tree.sound_items().flat_map(symbols::mentions).find_map(|term| match &term.kind {
        TermKind::Character(text) if text.chars().nth(1).is_some() => {
            Some(ReadWarning::LongCharacter(term.span, text.clone()))
        }
        _ => None,
    })
}

/// The entries that are names.
fn names(entries: &[Entry]) -> impl Iterator<Item = Word> {
    entries
        .iter()
        .filter_map(|Entry { symbol, .. }| Some(Word { text: symbol.name()?.to_owned(), span: symbol.span }))
}

struct Reader<'a> {
    source: &'a Source,
    symbols: Symbols,
    out: Resolved,
    starts: Vec<Word>,
    /// The names after `%nterm`. Such a rule may have no alternatives.
    declared_rules: Vec<Word>,
    heeds_expect_rr: bool,
}

impl Reader<'_> {
    fn item(&mut self, item: &ItemKind) {
        match item {
            ItemKind::Rule(rule) => self.rule(rule),
            ItemKind::List(ListKind::Nonterminals, entries) => self.declared_rules.extend(names(entries)),
            ItemKind::List(ListKind::Starts, entries) => self.starts.extend(names(entries)),
            ItemKind::List(ListKind::Unused, entries) => {
                self.out.unused_on_purpose.extend(names(entries).map(|name| name.text))
            }
            ItemKind::Level(level) => {
                let mut tokens = Vec::new();
                for Entry { symbol, .. } in &level.tokens {
                    if !self.symbols.is_rule(symbol) {
                        tokens.push(self.symbols.resolve(symbol));
                    }
                }
                self.out.levels.push(level.with_tokens(tokens));
            }
            ItemKind::Expect(kind, count) => self.expect(*kind, count),
            ItemKind::Define(name, value) => self.define(name, *value),
            ItemKind::GlrParser => self.heeds_expect_rr = true,
            ItemKind::DefaultPrec(is_on) => self.out.settings.needs_prec = !is_on,
            _ => {}
        }
    }

    fn expect(&mut self, kind: ConflictKind, word: &Word) {
        let expected = number(&word.text).map(|count| ExpectedCount { count, span: word.span });
        if expected.is_none() {
            self.out.report(SyntaxProblem::unexpected(word.span, &["a number"]));
        }
        match kind {
            ConflictKind::ShiftReduce => self.out.requirements.shift_reduce = expected,
            ConflictKind::ReduceReduce => self.out.requirements.reduce_reduce = expected,
        }
    }

    fn define(&mut self, name: &Word, value_span: Option<Span>) {
        let value = value_span.map_or("", |span| self.source.slice(span).trim_matches(['"', '{', '}', ' ']));
        match (name.text.replace('_', "-").as_str(), value) {
            ("lr.type", "lalr") => self.out.requirements.method = Method::Lalr1,
            ("lr.type", "ielr" | "canonical-lr") => {
                self.out.requirements.method = Method::Lr1;
                self.out.requirements.is_minimal = value == "ielr";
            }
            ("lr.type", _) => {
                self.out.report(SyntaxProblem::unexpected(
                    value_span.unwrap_or(name.span),
                    &["lalr", "ielr", "canonical-lr"],
                ));
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", _) => {
                self.out.settings.keeps_unreachable_states = value != "false";
            }
            _ => {}
        }
    }

    /// Bison numbers the rule of a mid-rule action just before its alternative, so the written rule is cut there.
    fn rule(&mut self, written: &Rule) {
        let new_part = || Rule::new(written.name.clone(), Vec::new());
        let mut part = new_part();
        for alternative in &written.alternatives {
            let (alternative, actions) = self.alternative(alternative);
            if !actions.is_empty() {
                self.out.rules.push(std::mem::replace(&mut part, new_part()));
                self.out.rules.extend(actions);
            }
            part.alternatives.push(alternative);
        }
        part.alternatives.shrink_to_fit();
        self.out.rules.push(part);
    }

    /// Also gives the rules of its mid-rule actions.
    fn alternative(&mut self, written: &Alternative) -> (Alternative, Vec<Rule>) {
        let (mut alternative, mut actions) = (written.clone(), Vec::new());
        for term in &mut alternative.terms {
            if matches!(term.kind, TermKind::Action) {
                let rule = self.action_rule(term.span);
                term.kind = TermKind::Name(rule.name.text.clone());
                actions.push(rule);
            } else {
                *term = self.symbols.resolve_use(term);
            }
        }
        for term in &mut alternative.precs {
            if !self.symbols.is_declared(term) {
                self.out.report(ReadWarning::UndeclaredPrec(term.span));
            }
            *term = self.symbols.resolve(term);
        }
        if let Some(sign) = alternative.empty_sign
            && !alternative.terms.is_empty()
        {
            self.out.report(GrammarError::NotEmpty(sign));
        }
        (alternative, actions)
    }

    fn action_rule(&self, code: Span) -> Rule {
        let at = self.source.position(code.start());
        let span = Span::new(code.start(), code.end().min(self.source.line_around(code.start()).end()));
        let empty = Alternative { is_implied: true, ..Alternative::new(Vec::new(), span) };
        let name = Word { text: format!("action@{}:{}", at.line, at.column), span };
        Rule { is_action: true, ..Rule::new(name, vec![empty]) }
    }

    /// With no `%start`, the first rule is the start.
    fn choose_starts(&mut self, tree: &SyntaxTree) {
        let mut starts = std::mem::take(&mut self.starts);
        if starts.is_empty() {
            starts.extend(self.out.rules.first().map(|first| first.name.clone()));
        }
        if starts.is_empty() && !self.out.problems.iter().any(|problem| problem.is_error()) {
            self.out.report(GrammarError::NoStart(None));
        }
        let mut unmatched: HashSet<&str> = starts.iter().map(|start| start.text.as_str()).collect();
        for rule in &mut self.out.rules {
            rule.is_public = unmatched.remove(rule.name.text.as_str());
        }
        if tree.broken_items().next().is_some() {
            return;
        }
        for (index, start) in
            starts.iter().filter(|start| unmatched.contains(start.text.as_str())).enumerate()
        {
            let names = self.out.rules.iter().map(|rule| rule.name.text.as_str());
            let close = if index < MAX_SUGGESTIONS { closest(&start.text, names) } else { None };
            self.out.report(GrammarError::Undefined(vec![start.span], close.map(str::to_owned)));
        }
    }
}
