//! Finds every name that is undefined, doubled or misused, before anything is expanded.

use calc_lr_base::source::Span;
use calc_lr_base::text::closest;
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::problem::LalrpopProblem;
use crate::model::error::{GrammarError, MAX_SUGGESTIONS};
use crate::model::lexicon::Key;
use crate::read::tokens::DeclaredTokens;
use crate::syntax::ast::{Rule, Term, TermKind, Word};

/// `uncertain` are the names that text with a syntax error may define.
pub(super) fn check(rules: &[Rule], tokens: &DeclaredTokens, uncertain: &HashSet<&str>) -> Vec<GrammarError> {
    let mut resolver = Resolver::default();
    for (key, &span) in &tokens.keys {
        if let Key::Name(name) = key {
            resolver.arities.insert(name, (0, span));
        }
    }
    for rule in rules {
        let (name, span) = (&rule.name.text, rule.name.span);
        let (_, first) = *resolver.arities.entry(name).or_insert((rule.parameters.len(), span));
        if first != span {
            resolver.errors.push(GrammarError::Redefined(span.max(first), span.min(first)));
        }
    }
    for rule in rules {
        resolver
            .errors
            .extend(repeated(&rule.parameters).map(|(again, first)| GrammarError::Redefined(again, first)));
        for alternative in &rule.alternatives {
            for term in alternative.all_terms() {
                resolver.term(term, rule);
            }
            if let Some(condition) = &alternative.condition
                && !rule.has_parameter(&condition.parameter.text)
            {
                resolver.errors.push(GrammarError::BadCondition(condition.parameter.span));
            }
        }
    }
    let Resolver { arities, undefined, mut errors } = resolver;
    for (index, (name, uses)) in
        undefined.into_iter().filter(|(name, _)| !uncertain.contains(name)).enumerate()
    {
        let close = if index < MAX_SUGGESTIONS { closest(name, arities.keys().copied()) } else { None };
        errors.push(GrammarError::Undefined(uses, close.map(str::to_owned)));
    }
    errors
}

/// The values of one alternative that have the same name.
pub(super) fn repeated_bindings(terms: &[Term]) -> impl Iterator<Item = LalrpopProblem> {
    let names = terms.iter().filter_map(Term::label);
    repeated(names).map(|(again, first)| LalrpopProblem::RepeatedName(again, first))
}

/// Each word that is not the first of its text, with that first one.
pub(super) fn repeated<'a>(words: impl IntoIterator<Item = &'a Word>) -> impl Iterator<Item = (Span, Span)> {
    let mut firsts: HashMap<&str, Span> = HashMap::default();
    let with_first =
        words.into_iter().map(move |word| (word.span, *firsts.entry(&word.text).or_insert(word.span)));
    with_first.filter(|(own, first)| own != first)
}

#[derive(Default)]
struct Resolver<'a> {
    /// For each rule and token: how many arguments it takes, and its definition.
    arities: IndexMap<&'a str, (usize, Span)>,
    undefined: IndexMap<&'a str, Vec<Span>>,
    errors: Vec<GrammarError>,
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
        let wanted = if rule.has_parameter(name) {
            Some(0)
        } else {
            self.arities.get(name.as_str()).map(|&(arity, _)| arity)
        };
        match wanted {
            Some(wanted) if wanted == given => {}
            Some(wanted) => self.errors.push(GrammarError::Arity { name: span, wanted, given }),
            None => self.undefined.entry(name).or_default().push(span),
        }
    }
}
