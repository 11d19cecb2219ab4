//! What a hover says of a symbol.

use calc_lr_base::navigation::{Symbol as Named, SymbolId, SymbolKind};
use calc_lr_base::source::Source;
use calc_lr_base::text::{clip, count, thousands};

use super::index::GrammarIndex;
use super::symbols::Identity;
use crate::analysis::{Augmented, RECOVERY_LENGTH, TermSet, members};
use crate::model::grammar::{Grammar, NontermId, Nonterminal, Production, Symbol};
use crate::tokens::words::Words;

const MAX_MEMBERS: usize = 60;
const MAX_SENTENCE_LENGTH: u64 = 100;
const MAX_INSTANCES: usize = 5;
const MAX_DECLARATIONS: usize = 5;
const MAX_LINE_LENGTH: usize = 200;

/// Nullable, FIRST and FOLLOW, from all the start symbols at once.
pub(super) struct Sets {
    grammar: Augmented,
    words: Words,
}

impl Sets {
    pub(super) fn new(written: &Grammar) -> Option<Self> {
        let mut grammar = written.clone();
        let first = written.nonterminals.indices().take(usize::from(written.starts.is_empty()));
        let any_start = grammar.nonterminals.push(Nonterminal::default());
        for start in written.starts.iter().copied().chain(first) {
            grammar.add_production(Production::new(
                any_start,
                vec![Symbol::Nonterm(start)],
                Default::default(),
            ));
        }
        Some(Self { grammar: Augmented::new(&grammar, any_start).ok()?, words: Words::new(written) })
    }

    fn describe(&self, head: NontermId) -> String {
        let grammar = &self.grammar;
        let nullable = if grammar.shortest.is_nullable(Symbol::Nonterm(head)) { "yes" } else { "no" };
        let unreached = if grammar.is_reachable[head] { "" } else { ", since no start symbol reaches it" };
        format!(
            "{}\nnullable: {nullable}\nFIRST: {}\nFOLLOW: {}{unreached}\nshortest sentence: {}",
            clip(&grammar.nonterminals[head].name, MAX_LINE_LENGTH),
            self.braced(&grammar.first[head]),
            self.braced(&grammar.follow[head]),
            self.shortest(&[Symbol::Nonterm(head)]),
        )
    }

    fn braced(&self, set: &TermSet) -> String {
        let shown = members(set)
            .take(MAX_MEMBERS)
            .map(|term| format!(" {}", clip(&self.grammar.typed(term), MAX_LINE_LENGTH)));
        let rest = set.count_ones(..).saturating_sub(MAX_MEMBERS);
        let rest = (rest > 0).then(|| format!(" … and {} more", thousands(rest)));
        format!("{{{} }}", shown.chain(rest).collect::<String>())
    }

    fn shortest(&self, symbols: &[Symbol]) -> String {
        let grammar = &self.grammar;
        match grammar.shortest.length(symbols) {
            _ if !grammar.shortest.is_productive(symbols) => "none, since it derives no sentence".into(),
            0 => "ε".into(),
            1..=MAX_SENTENCE_LENGTH => {
                self.words.sentence(&grammar.shortest_for_examples().sentence(grammar, symbols))
            }
            RECOVERY_LENGTH.. => "none that is short and free of error recovery".into(),
            length => format!("one of {}", count(length as usize, "token")),
        }
    }

    /// The instances of a macro, or the one nonterminal of any other rule.
    fn of_rule(&self, name: &str, kind: SymbolKind) -> Vec<NontermId> {
        let is_own = |own: &Nonterminal| {
            own.rule.as_deref() == Some(name) && (kind == SymbolKind::Macro || own.name == name)
        };
        self.grammar.nonterminals.iter_enumerated().filter(|(_, own)| is_own(own)).map(|(id, _)| id).collect()
    }
}

pub(super) fn describe<'a>(
    id: SymbolId,
    source: &Source,
    GrammarIndex { index, identities }: &GrammarIndex,
    has_errors: bool,
    sets: impl FnOnce() -> Option<&'a Sets>,
) -> String {
    let Named { name, kind, detail, scope, is_built_in } = &index.symbols[id];
    let name = clip(name, MAX_LINE_LENGTH);
    match (&identities[id.index()], kind) {
        (Identity::Attribute(_, owner), _) => match detail {
            Some(direction) => format!("{}.{name}: {direction} attribute", owner.name()),
            None if *is_built_in => format!("{}.{name}: attribute of a token", owner.name()),
            None => format!("{}.{name}: no rule defines it", owner.name()),
        },
        _ if scope.is_none() => format!("{name}: not defined"),
        (Identity::Parameter(..), _) => format!("{name}: parameter of this macro"),
        (_, SymbolKind::Token) => {
            let declared = index.mentions_of(id).filter(|mention| mention.definition.is_some());
            let lines = declared
                .take(MAX_DECLARATIONS)
                .map(|mention| source.slice(source.line_around(mention.span.start())));
            lines.fold(format!("{name}: token"), |text, line| {
                format!("{text}\n{}", clip(line.trim(), MAX_LINE_LENGTH))
            })
        }
        (Identity::Symbol(key), _) => {
            let Some(sets) = sets() else { return format!("{name}: the grammar is too large to analyse") };
            describe_rule(&key.name(), *kind, sets, has_errors)
        }
    }
}

fn describe_rule(name: &str, kind: SymbolKind, sets: &Sets, has_errors: bool) -> String {
    let heads = sets.of_rule(name, kind);
    let mut parts: Vec<String> = heads.iter().take(MAX_INSTANCES).map(|&head| sets.describe(head)).collect();
    match heads.len() {
        0 if has_errors => return format!("{name}: its sets are unknown until the errors are mended"),
        0 if kind == SymbolKind::Macro => return format!("{name}: a macro that no rule uses"),
        0 => return format!("{name}: `#[cfg]` leaves it out"),
        more if more > MAX_INSTANCES => {
            parts.push(format!("… and {}", count(more - MAX_INSTANCES, "more instance")))
        }
        _ => {}
    }
    if has_errors {
        parts.push("The grammar has errors, so these may be incomplete.".to_owned());
    }
    parts.join("\n\n")
}
