//! The tokens that a grammar declares, and the terminals that its rules turn out to use.

use index_vec::IndexVec;
use indexmap::{IndexMap, IndexSet};

use regex_syntax::hir::{Hir, HirKind};

use crate::model::error::{GrammarError, Unsupported};
use crate::model::grammar::{Grammar, Notation, Symbol, TermId};
use crate::model::lexicon::{Key, Lexicon, Matcher, Rank, TokenRule, WHITE_SPACE};
use crate::syntax::ast::TermKind;
use calc_lr_base::source::Span;

impl Key {
    pub(super) fn of(term: &TermKind) -> Option<Self> {
        match term {
            TermKind::Name(name) => Some(Self::Name(name.clone())),
            TermKind::Literal(text) => Some(Self::Literal(text.clone())),
            TermKind::Pattern(pattern) => Some(Self::Pattern(pattern.clone())),
            TermKind::Recovery => Some(Self::Recovery),
            _ => None,
        }
    }
}

pub(super) struct TokenDeclaration {
    pub(super) matcher: Matcher,
    /// `None` for text that is skipped.
    pub(super) key: Option<Key>,
    /// Which `match` block it is in.
    pub(super) block: usize,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct DeclaredTokens {
    pub(super) rules: Vec<TokenDeclaration>,
    pub(super) keys: IndexMap<Key, Span>,
    /// The block that takes the quoted terminals that nothing declares, if any does.
    pub(super) others: Option<usize>,
    pub(super) is_external: bool,
    /// Other ways to type the name of an external token.
    pub(super) aliases: Vec<(String, Key)>,
    /// Names for the end of input.
    pub(super) ends: Vec<Key>,
    pub(super) skips_white_space: bool,
    /// A syntax error may have hidden some tokens.
    pub(super) is_uncertain: bool,
    /// A pattern stays in the lexicon even if LALRPOP would refuse it.
    pub(super) keeps_unsupported_patterns: bool,
    /// For each `match` block: from its `{` to the token after that.
    pub(super) block_openings: Vec<Span>,
}

impl DeclaredTokens {
    pub(super) fn add(&mut self, declaration: TokenDeclaration) {
        if let Some(key) = &declaration.key {
            self.keys.entry(key.clone()).or_insert(declaration.span);
        }
        self.rules.push(declaration);
    }

    /// Names the terminals and builds the lexicon, without the tokens that have errors. `used` is in order of first use.
    pub(super) fn install(&self, mut used: IndexMap<Key, Span>, grammar: &mut Grammar) -> Vec<GrammarError> {
        for (key, &span) in &self.keys {
            used.entry(key.clone()).or_insert(span);
        }
        let id = |key: &Key| used.get_index_of(key).map(TermId::new);
        let mut errors = Vec::new();
        grammar.lexicon = Lexicon {
            rules: self.token_rules(&used, grammar, &mut errors),
            keys: used.keys().cloned().collect(),
            is_external: self.is_external,
            aliases: self.aliases.iter().filter_map(|(alias, key)| Some((alias.clone(), id(key)?))).collect(),
            mentions: used.values().copied().collect(),
        };
        grammar.recovery = id(&Key::Recovery);
        grammar.terminals = terminal_names(grammar);
        for end in self.ends.iter().filter_map(id) {
            take_for_end(grammar, end);
        }
        errors
    }

    /// In order of rank.
    fn token_rules(
        &self,
        used: &IndexMap<Key, Span>,
        grammar: &Grammar,
        errors: &mut Vec<GrammarError>,
    ) -> Vec<TokenRule> {
        let new_rule = |matcher: Matcher, terminal, block, span| {
            let rank = Rank::Declared { block, is_pattern: matches!(matcher, Matcher::Pattern(_)) };
            TokenRule { matcher, terminal, rank, span }
        };
        let mut rules = Vec::new();
        for own in &self.rules {
            let terminal = own.key.as_ref().and_then(|key| used.get_index_of(key)).map(TermId::new);
            rules.push(new_rule(own.matcher.clone(), terminal, own.block, own.span));
        }
        let symbols = grammar.productions.iter().flat_map(|production| &production.body);
        let in_bodies: foldhash::HashSet<TermId> = symbols.filter_map(|symbol| symbol.term()).collect();
        for (index, (key, &span)) in used.iter().enumerate() {
            let term = TermId::new(index);
            if self.is_uncertain || self.keys.contains_key(key) || !in_bodies.contains(&term) {
                continue;
            }
            let Some(matcher) = key.matcher() else { continue };
            match self.others {
                Some(block) => rules.push(new_rule(matcher, Some(term), block, span)),
                None => errors.push(GrammarError::UndeclaredToken(span, self.block_openings.last().copied())),
            }
        }
        rules.retain(|rule| {
            let Err(error) = check(rule, grammar.notation) else { return true };
            let is_kept =
                self.keeps_unsupported_patterns && matches!(error, GrammarError::UnsupportedPattern(..));
            errors.push(error);
            is_kept
        });

        let is_lalrpop = grammar.notation == Notation::Lalrpop;
        if self.skips_white_space {
            rules.push(TokenRule {
                matcher: Matcher::Pattern(WHITE_SPACE.into()),
                terminal: None,
                rank: if is_lalrpop { Rank::First } else { Rank::Last },
                span: Span::default(),
            });
        }
        if is_lalrpop {
            // Where LALRPOP misses that two patterns tie, its lexer takes the one that sorts last.
            rules.sort_by(|one, other| other.matcher.cmp(&one.matcher));
        }
        rules.sort_by_key(|rule| rule.rank);
        rules
    }
}

/// A quoted terminal goes by its bare text, unless something else has that name or it cannot be seen.
fn terminal_names(grammar: &Grammar) -> IndexVec<TermId, String> {
    let keys = &grammar.lexicon.keys;
    let rule_names = grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.clone());
    let unquoted = keys.iter().filter(|key| !matches!(key, Key::Literal(_))).map(Key::name);
    let taken: IndexSet<String> = rule_names.chain(unquoted).chain(["$".into(), String::new()]).collect();
    let name = |key: &Key| match key {
        Key::Literal(text) if taken.contains(text) => format!("\"{text}\""),
        Key::Literal(text) if text.contains(['\n', '\r', '\t']) => format!("{text:?}"),
        Key::Recovery if grammar.notation == Notation::Yacc => "error".into(),
        _ => key.name(),
    };
    keys.iter().map(name).chain(["$".into()]).collect()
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

pub(super) fn bad_pattern(span: Span, error: &dyn std::error::Error) -> GrammarError {
    let report = error.to_string();
    GrammarError::BadPattern(
        span,
        report.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned(),
    )
}
