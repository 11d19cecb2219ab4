//! The tokens that a grammar declares, and the terminals that its rules turn out to use.

use indexmap::{IndexMap, IndexSet};

use regex_syntax::hir::{Hir, HirKind};

use crate::model::error::{GrammarError, Unsupported};
use crate::model::grammar::{Grammar, Notation, Symbol, TermId};
use crate::model::lexicon::{Key, Layout, Lexicon, Matcher, Rank, TokenRule, WHITE_SPACE};
use crate::syntax::ast::{Term, TermKind};
use calc_lr_base::source::Span;

impl Key {
    pub(crate) fn of(term: &Term) -> Option<Self> {
        match &term.kind {
            TermKind::Name(name) => Some(Self::Name(name.clone())),
            TermKind::Literal(text) => Some(Self::Literal(text.clone())),
            TermKind::Pattern(pattern) => Some(Self::Pattern(pattern.clone())),
            TermKind::Recovery => Some(Self::Recovery),
            _ => None,
        }
    }
}

pub(crate) struct Declaration {
    pub(crate) matcher: Matcher,
    /// `None` for text that is skipped.
    pub(crate) key: Option<Key>,
    /// Which `match` block it is in.
    pub(crate) block: usize,
    pub(crate) span: Span,
    pub(crate) entry: Option<Span>,
}

#[derive(Default)]
pub(crate) struct Declared {
    pub(crate) rules: Vec<Declaration>,
    pub(crate) keys: IndexMap<Key, Span>,
    /// The block that takes the quoted terminals that nothing declares, if any does.
    pub(crate) others: Option<usize>,
    pub(crate) is_external: bool,
    /// Other ways to type the name of an external token.
    pub(crate) aliases: Vec<(String, Key)>,
    /// Names for the end of input.
    pub(crate) ends: Vec<Key>,
    pub(crate) skips_white_space: bool,
    /// A syntax error may have hidden some.
    pub(crate) is_uncertain: bool,
    pub(crate) layout: Layout,
}

impl Declared {
    pub(crate) fn add(&mut self, declaration: Declaration) {
        if let Some(key) = &declaration.key {
            self.keys.entry(key.clone()).or_insert(declaration.span);
        }
        self.rules.push(declaration);
    }

    /// Names the terminals and builds the lexicon, without the tokens that have mistakes. `used` is in
    /// order of first use.
    pub(crate) fn install(&self, mut used: IndexMap<Key, Span>, grammar: &mut Grammar) -> Vec<GrammarError> {
        let mut mistakes = Vec::new();
        for (key, &span) in &self.keys {
            used.entry(key.clone()).or_insert(span);
        }
        let id = |key: &Key| used.get_index_of(key).map(TermId::new);
        let rule = |matcher: Matcher, terminal, block, span, entry| {
            let rank = Rank::Declared { block, is_pattern: matches!(matcher, Matcher::Pattern(_)) };
            TokenRule { matcher, terminal, rank, span, entry }
        };
        let mut rules: Vec<TokenRule> = (self.rules.iter())
            .map(|own| {
                rule(own.matcher.clone(), own.key.as_ref().and_then(id), own.block, own.span, own.entry)
            })
            .collect();
        let in_bodies = grammar.productions.iter().flat_map(|production| &production.body);
        let in_bodies: foldhash::HashSet<TermId> = in_bodies.filter_map(|symbol| symbol.term()).collect();
        for (key, &span) in used.iter().filter(|(key, _)| !self.keys.contains_key(*key)) {
            if let Some((matcher, term)) =
                key.matcher().zip(id(key)).filter(|(_, term)| in_bodies.contains(term))
            {
                match self.others {
                    _ if self.is_uncertain => {}
                    Some(block) => rules.push(rule(matcher, Some(term), block, span, None)),
                    None => {
                        mistakes.push(GrammarError::UndeclaredToken(span, self.layout.blocks.last().copied()))
                    }
                }
            }
        }
        rules.retain(|rule| check(rule, grammar.notation).map_err(|mistake| mistakes.push(mistake)).is_ok());
        if self.skips_white_space {
            rules.push(TokenRule {
                matcher: Matcher::Pattern(WHITE_SPACE.into()),
                terminal: None,
                rank: if grammar.notation == Notation::Lalrpop { Rank::First } else { Rank::Last },
                span: Span::default(),
                entry: None,
            });
        }
        if grammar.notation == Notation::Lalrpop {
            // Where LALRPOP misses that two patterns tie, its lexer takes the one that sorts last.
            rules.sort_by(|one, other| other.matcher.cmp(&one.matcher));
        }
        rules.sort_by_key(|rule| rule.rank);
        grammar.lexicon = Lexicon {
            rules,
            keys: used.keys().cloned().collect(),
            is_external: self.is_external,
            aliases: self.aliases.iter().filter_map(|(alias, key)| Some((alias.clone(), id(key)?))).collect(),
            mentions: used.values().copied().collect(),
            layout: self.layout.clone(),
        };
        grammar.recovery = id(&Key::Recovery);
        // A quoted terminal goes by its bare text, unless something else has that name or it cannot be seen.
        let rule_names = grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.clone());
        let unquoted = used.keys().filter(|key| !matches!(key, Key::Literal(_))).map(Key::name);
        let taken: IndexSet<String> = rule_names.chain(unquoted).chain(["$".into(), String::new()]).collect();
        let name = |key: &Key| match key {
            Key::Literal(text) if taken.contains(text) => format!("\"{text}\""),
            Key::Literal(text) if text.contains(['\n', '\r', '\t']) => format!("{text:?}"),
            Key::Recovery if grammar.notation == Notation::Yacc => "error".into(),
            _ => key.name(),
        };
        grammar.terminals = used.keys().map(name).chain(["$".into()]).collect();
        self.ends.iter().filter_map(id).for_each(|end| take_for_end(grammar, end));
        mistakes
    }
}

/// Makes `term` another name for the end of input.
fn take_for_end(grammar: &mut Grammar, term: TermId) {
    let end = grammar.end();
    let symbols = grammar.productions.iter_mut().flat_map(|production| &mut production.body);
    symbols.filter(|symbol| **symbol == Symbol::Term(term)).for_each(|symbol| *symbol = Symbol::Term(end));
    let aliases = &mut grammar.lexicon.aliases;
    aliases.iter_mut().filter(|alias| alias.1 == term).for_each(|alias| alias.1 = end);
    aliases.push((grammar.terminals[term].clone(), end));
}

fn check(rule: &TokenRule, notation: Notation) -> Result<(), GrammarError> {
    let Matcher::Pattern(pattern) = &rule.matcher else { return Ok(()) };
    let parsed = regex_syntax::parse(pattern).map_err(|error| bad_pattern(rule.span, &error))?;
    if notation == Notation::Lalrpop {
        // LALRPOP allows a token that can be empty. Here it only ever matches something longer.
        return unsupported(&parsed)
            .map_or(Ok(()), |feature| Err(GrammarError::UnsupportedPattern(rule.span, feature)));
    }
    let can_be_empty = parsed.properties().minimum_len() == Some(0) && rule.terminal.is_some();
    if can_be_empty { Err(GrammarError::EmptyMatch(rule.span)) } else { Ok(()) }
}

fn unsupported(pattern: &Hir) -> Option<Unsupported> {
    match pattern.kind() {
        HirKind::Look(_) => Some(Unsupported::Anchor),
        HirKind::Repetition(repetition) if !repetition.greedy => Some(Unsupported::LazyRepetition),
        HirKind::Capture(group) if group.name.is_some() => Some(Unsupported::NamedGroup),
        kind => kind.subs().iter().find_map(unsupported),
    }
}

pub(crate) fn bad_pattern(span: Span, error: &dyn std::error::Error) -> GrammarError {
    let report = error.to_string();
    GrammarError::BadPattern(
        span,
        report.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned(),
    )
}
