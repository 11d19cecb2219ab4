//! Finds every name that is undefined, doubled or misused, before anything is expanded.

use indexmap::IndexMap;

use crate::model::grammar::Notation;
use crate::model::lexicon::Key;
use crate::model::mistakes::Mistake;
use crate::read::ast::{Rule, Term, TermKind};
use crate::read::text::Text;
use calc_lr_base::source::Span;
use calc_lr_base::text::closest;

const MOST_SUGGESTIONS: usize = 100;

pub(in crate::read) fn check_names(text: &Text) -> Vec<Mistake> {
    let mut resolver = Resolver {
        text,
        rules: IndexMap::new(),
        reported: foldhash::HashSet::default(),
        mistakes: Vec::new(),
    };
    for rule in &text.rules {
        let first = resolver.rules.entry(rule.key()).or_insert(rule).name.span;
        let first = text.tokens.keys.get(&Key::Name(rule.key())).copied().unwrap_or(first);
        // In the other notations, a second rule adds alternatives.
        if first != rule.name.span && text.notation == Notation::Lalrpop && rule.level.is_none() {
            resolver.mistakes.push(Mistake::Redefined(rule.name.span, first));
        }
        if rule.is_public && !rule.parameters.is_empty() {
            resolver.mistakes.push(Mistake::PublicMacro(rule.name.span));
        }
    }
    for rule in &text.rules {
        for alternative in &rule.alternatives {
            alternative.terms.iter().for_each(|term| resolver.term(term, rule));
            let tested = alternative.condition.as_ref().map(|condition| &condition.parameter);
            resolver.mistakes.extend(
                tested
                    .filter(|tested| !is_parameter(rule, &tested.text))
                    .map(|tested| Mistake::BadCondition(tested.span)),
            );
        }
    }
    if !text.rules.iter().any(|rule| rule.is_public) {
        resolver.mistakes.push(Mistake::NoStart);
    }
    resolver.mistakes
}

fn is_parameter(rule: &Rule, name: &str) -> bool {
    rule.parameters.iter().any(|parameter| parameter.text == name)
}

struct Resolver<'a> {
    text: &'a Text,
    rules: IndexMap<String, &'a Rule>,
    reported: foldhash::HashSet<Key>,
    mistakes: Vec<Mistake>,
}

impl Resolver<'_> {
    fn term(&mut self, term: &Term, rule: &Rule) {
        match &term.kind {
            TermKind::Name(name) if is_parameter(rule, name) => {}
            TermKind::Name(name) => self.name(name, 0, term.span),
            TermKind::Macro(name, arguments) => self.name(name, arguments.len(), term.span),
            TermKind::Literal(_) | TermKind::Pattern(_) if self.text.tokens.others.is_none() => {
                let undeclared = Key::of(term).filter(|key| !self.text.tokens.keys.contains_key(key));
                let is_first = undeclared.is_some_and(|key| self.reported.insert(key));
                self.mistakes.extend(is_first.then_some(Mistake::UndeclaredToken(term.span)));
            }
            _ => {}
        }
        // A quoted argument may only be there for a condition to test, and then it is no token.
        let is_flag =
            |inner: &&Term| matches!((&term.kind, &inner.kind), (TermKind::Macro(..), TermKind::Literal(_)));
        term.inner().into_iter().filter(|inner| !is_flag(inner)).for_each(|inner| self.term(inner, rule));
    }

    fn name(&mut self, name: &str, arguments: usize, span: Span) {
        let key = Key::Name(name.to_owned());
        let wanted = self.rules.get(name).map(|rule| rule.parameters.len());
        match wanted.or_else(|| self.text.tokens.keys.contains_key(&key).then_some(0)) {
            Some(wanted) if wanted == arguments => {}
            Some(wanted) => self.mistakes.push(Mistake::Arity(span, wanted)),
            None if self.reported.insert(key) => {
                let tokens = self
                    .text
                    .tokens
                    .keys
                    .keys()
                    .filter_map(|key| if let Key::Name(name) = key { Some(name) } else { None });
                let known = self.rules.keys().chain(tokens).map(String::as_str);
                let close = (self.reported.len() <= MOST_SUGGESTIONS).then(|| closest(name, known)).flatten();
                self.mistakes.push(Mistake::Undefined(span, close.map(str::to_owned)));
            }
            None => {}
        }
    }
}
