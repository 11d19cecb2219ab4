//! Finds every name that is undefined, doubled or misused, before anything is expanded.

use calc_lr_base::source::Span;
use calc_lr_base::text::closest;
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use crate::model::error::GrammarError;
use crate::model::lexicon::Key;
use crate::read::tokens::Declared;
use crate::syntax::ast::{Binding, Rule, Term, TermKind, Word};

const MOST_SUGGESTIONS: usize = 100;

/// `uncertain` are the names that text with a syntax error may define.
pub(super) fn check(rules: &[&Rule], tokens: &Declared, uncertain: &HashSet<&str>) -> Vec<GrammarError> {
    let mut resolver =
        Resolver { arities: IndexMap::new(), undefined: IndexMap::new(), mistakes: Vec::new() };
    for (key, &span) in &tokens.keys {
        if let Key::Name(name) = key {
            resolver.arities.insert(name, (0, span));
        }
    }
    for rule in rules {
        let (name, span) = (&rule.name.text, rule.name.span);
        let (_, first) = *resolver.arities.entry(name).or_insert((rule.parameters.len(), span));
        resolver
            .mistakes
            .extend((first != span).then(|| GrammarError::Redefined(span.max(first), span.min(first))));
    }
    for rule in rules {
        resolver.mistakes.extend(repeated(&rule.parameters));
        for alternative in &rule.alternatives {
            alternative.terms.iter().flat_map(Term::flattened).for_each(|term| resolver.term(term, rule));
            let tested = alternative.condition.as_ref().map(|condition| &condition.parameter);
            let stranger = tested.filter(|tested| !is_parameter(rule, &tested.text));
            resolver.mistakes.extend(stranger.map(|tested| GrammarError::BadCondition(tested.span)));
        }
    }
    let undefined = resolver.undefined.into_iter().filter(|(name, _)| !uncertain.contains(name));
    resolver.mistakes.extend(undefined.enumerate().map(|(index, (name, uses))| {
        let close =
            (index < MOST_SUGGESTIONS).then(|| closest(name, resolver.arities.keys().copied())).flatten();
        GrammarError::Undefined(uses, close.map(str::to_owned))
    }));
    resolver.mistakes
}

/// The values of one alternative or group that have the same name.
pub(super) fn repeated_bindings(terms: &[Term]) -> Vec<GrammarError> {
    repeated(
        terms
            .iter()
            .filter_map(|term| if let Some(Binding::Name(name)) = &term.binding { Some(name) } else { None }),
    )
}

pub(super) fn repeated<'a>(words: impl IntoIterator<Item = &'a Word>) -> Vec<GrammarError> {
    let mut firsts: HashMap<&str, Span> = HashMap::default();
    let again = |word: &'a Word| {
        let first = *firsts.entry(&word.text).or_insert(word.span);
        (first != word.span).then_some(GrammarError::Redefined(word.span, first))
    };
    words.into_iter().filter_map(again).collect()
}

fn is_parameter(rule: &Rule, name: &str) -> bool {
    rule.parameters.iter().any(|parameter| parameter.text == name)
}

struct Resolver<'a> {
    /// For each rule and token: how many arguments it takes, and its definition.
    arities: IndexMap<&'a str, (usize, Span)>,
    undefined: IndexMap<&'a str, Vec<Span>>,
    mistakes: Vec<GrammarError>,
}

impl<'a> Resolver<'a> {
    fn term(&mut self, term: &'a Term, rule: &Rule) {
        let (name, given, span) = match &term.kind {
            TermKind::Name(name) => (name, 0, term.span),
            // With no arguments it has an error of its own.
            TermKind::Macro(name, arguments) if !arguments.is_empty() => {
                (name, arguments.len(), Span::new(term.span.start(), term.span.start() + name.len()))
            }
            _ => return,
        };
        let wanted = if is_parameter(rule, name) {
            Some(0)
        } else {
            self.arities.get(name.as_str()).map(|known| known.0)
        };
        match wanted {
            Some(wanted) if wanted == given => {}
            Some(wanted) => self.mistakes.push(GrammarError::Arity { name: span, wanted, given }),
            None => self.undefined.entry(name).or_default().push(span),
        }
    }
}
