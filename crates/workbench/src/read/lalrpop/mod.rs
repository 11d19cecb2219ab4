//! Reads `.lalrpop` text, and refuses what LALRPOP 0.23 does, but for Rust code and the inference of types.

mod actions;
mod attributes;
pub(super) mod marks;
mod names;
pub(crate) mod precedence;
pub(crate) mod problem;
mod token_blocks;

use calc_lr_base::source::{Source, Span};
use foldhash::{HashMap, HashSet};
use unicode_xid::UnicodeXID;

use crate::model::error::GrammarError;
use crate::model::grammar::Notation;
use crate::model::lexicon::Key;
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::read::text::{ExternBlock, Text, TokenBlocks};
use crate::read::tokens::Declared;
use crate::syntax::ast::{Attribute, Rule, Term, TermKind, Word, find_attribute};
use crate::syntax::lalrpop::items::Item;
use crate::syntax::lalrpop::recovery;
pub(crate) use attributes::attribute_words;
use problem::Misuse;

const ASSOCIATED_TYPES: &[&str] = &["Location", "Error"];

pub(super) fn read(source: &Source, features: &[String]) -> Text {
    let recovery::Parsed { items, lost, mut faults } = recovery::parse(source);
    let words = lost.iter().flat_map(|&span| source.slice(span).split(|sign: char| !sign.is_xid_continue()));
    let mut reader = Reader {
        source,
        features,
        uncertain: words.collect(),
        header: None,
        blocks: TokenBlocks::default(),
        tokens: Declared { others: Some(0), skips_white_space: true, ..Declared::default() },
        misuses: Vec::new(),
        mistakes: Vec::new(),
    };
    reader.check_order(&items, lost.first().copied());
    let mut rules: Vec<(Span, Rule)> =
        items.into_iter().filter_map(|(span, item)| reader.item(span, item)).collect();
    reader.check_lexer();
    rules.iter().for_each(|(_, rule)| reader.check_as_written(rule));
    rules.retain_mut(|(_, rule)| {
        rule.alternatives.retain(|alternative| attributes::is_active(&alternative.attributes, features));
        attributes::is_rule_active(rule, features)
    });
    let rules = reader.resolve(rules);
    faults.extend(reader.misuses.into_iter().map(|misuse| misuse.explain(source)));
    faults.extend(reader.mistakes.iter().map(|mistake| mistake.explain(source)));
    let demands_lalr =
        reader.header.is_some_and(|header| find_attribute(&header.attributes, "LALR").is_some());
    Text {
        blocks: reader.blocks,
        requirements: Requirements::minimal(if demands_lalr { Method::Lalr1 } else { Method::Lr1 }),
        ..Text::new(Notation::Lalrpop, rules, reader.tokens, faults)
    }
}

struct Header {
    span: Span,
    attributes: Vec<Attribute>,
    names: Vec<Word>,
}

struct Reader<'a> {
    source: &'a Source,
    features: &'a [String],
    /// The words of the text that a syntax error hid. Nothing that they could explain is reported.
    uncertain: HashSet<&'a str>,
    header: Option<Header>,
    blocks: TokenBlocks,
    tokens: Declared,
    misuses: Vec<Misuse>,
    mistakes: Vec<GrammarError>,
}

impl Reader<'_> {
    fn check_order(&mut self, items: &[(Span, Item)], first_lost: Option<Span>) {
        let rank = |item: &Item| match item {
            Item::InnerAttribute => 0,
            Item::Use => 1,
            _ => 2,
        };
        let Some(header) = items.iter().position(|item| matches!(item.1, Item::Header { .. })) else {
            let first = items.iter().find(|item| rank(&item.1) == 2).map_or(0, |item| item.0.start());
            let is_hidden =
                self.uncertain.contains("grammar") || first_lost.is_some_and(|lost| lost.start() <= first);
            return self.misuses.extend((!is_hidden).then_some(Misuse::NoHeader(first)));
        };
        let opening = items.iter().take_while(|item| rank(&item.1) == 0).count();
        let is_misplaced = |&(index, item): &(usize, &(Span, Item))| match rank(&item.1) {
            0 => index >= opening,
            rank => rank == 2 && index < header,
        };
        let misplaced = items.iter().enumerate().find(is_misplaced);
        self.misuses.extend(misplaced.map(|(_, item)| Misuse::Misplaced(item.0, items[header].0)));
    }

    /// Takes in any item but a rule, which it hands back.
    fn item(&mut self, span: Span, item: Item) -> Option<(Span, Rule)> {
        let (first, keyword) = match item {
            Item::Rule(rule) => return Some((span, rule)),
            Item::InnerAttribute | Item::Use => return None,
            Item::Header { attributes, names } => {
                self.misuses.extend(attributes::check_header(&attributes));
                self.tokens.layout.header_end = span.end();
                (self.header.replace(Header { span, attributes, names }).map(|first| first.span), "grammar")
            }
            Item::Match(blocks) => {
                let first = self.blocks.matches.replace(span);
                self.tokens.others = self.tokens.others.filter(|_| first.is_some());
                self.mistakes.extend(token_blocks::declare_matches(&blocks, &mut self.tokens));
                (first, "match")
            }
            Item::Extern(types, conversions) => {
                let strangers = types.iter().filter(|name| !ASSOCIATED_TYPES.contains(&name.text.as_str()));
                self.misuses.extend(
                    strangers.map(|name| {
                        Misuse::Unknown(name.span, "a type of an `extern` block", ASSOCIATED_TYPES)
                    }),
                );
                self.mistakes.extend(names::repeated(&types));
                if let Some(conversions) = &conversions {
                    self.tokens.is_external = true;
                    self.mistakes.extend(token_blocks::declare_conversions(
                        conversions,
                        self.features,
                        &mut self.tokens,
                    ));
                }
                let types = types.into_iter().map(|name| name.text).collect();
                let block = ExternBlock { span, types, has_tokens: conversions.is_some() };
                (self.blocks.external.replace(block).map(|first| first.span), "extern")
            }
        };
        self.misuses.extend(first.map(|first| Misuse::SecondBlock(span, first, keyword)));
        None
    }

    fn check_lexer(&mut self) {
        let is_uncertain = ["match", "extern", "else"].iter().any(|word| self.uncertain.contains(word));
        match (self.blocks.matches, self.blocks.external.as_ref().filter(|_| self.tokens.is_external)) {
            (Some(matches), Some(external)) => self.misuses.push(Misuse::TwoLexers(matches, external.span)),
            (None, Some(_)) => (self.tokens.others, self.tokens.skips_white_space) = (None, false),
            (_, None) if is_uncertain => {}
            (_, None) => {
                let names = self.header.iter().flat_map(|header| &header.names);
                let implicit = names.filter(|name| matches!(name.text.as_str(), "input" | "'input"));
                self.misuses.extend(implicit.map(|name| Misuse::ImplicitName(name.span)));
            }
        }
        self.tokens.is_uncertain = is_uncertain;
    }

    /// What LALRPOP checks before it applies `#[cfg]`.
    fn check_as_written(&mut self, rule: &Rule) {
        self.misuses.extend(attributes::check_rule(rule, self.source));
        self.misuses.extend(precedence::check_as_written(rule));
        self.misuses.extend(
            (rule.is_public && !rule.parameters.is_empty()).then_some(Misuse::PublicMacro(rule.name.span)),
        );
        let generators = self
            .header
            .iter()
            .flat_map(|header| &header.attributes)
            .map(|attribute| attribute.name.text.as_str());
        let is_ascent = generators
            .rev()
            .find(|&name| name != "LALR")
            .is_some_and(|name| matches!(name, "recursive_ascent" | "test_all"));
        for alternative in &rule.alternatives {
            self.misuses.extend(actions::check(alternative, self.source));
            self.mistakes.extend(names::repeated_bindings(&alternative.terms));
            for term in alternative.terms.iter().flat_map(Term::flattened) {
                match &term.kind {
                    TermKind::Recovery if is_ascent => self.misuses.push(Misuse::RecoveryInAscent(term.span)),
                    TermKind::Position(_) => self.check_location(term.span),
                    _ => {}
                }
            }
        }
    }

    fn check_location(&mut self, position: Span) {
        let Some(block) = self.blocks.external.as_mut().filter(|block| block.has_tokens) else { return };
        // A misspelt name has an error of its own, and one error is enough for all the positions.
        if block.types.iter().all(|name| name == "Error") {
            let inside =
                block.span.start() + self.source.slice(block.span).find('{').map_or(0, |brace| brace + 1);
            self.misuses.push(Misuse::NoLocation(position, inside));
            block.types.push("Location".into());
        }
    }

    /// Checks the names of the active rules, and splits those with precedence into their levels.
    fn resolve(&mut self, rules: Vec<(Span, Rule)>) -> Vec<Rule> {
        let all: Vec<&Rule> = rules.iter().map(|rule| &rule.1).collect();
        self.mistakes.extend(names::check(&all, &self.tokens, &self.uncertain));
        if !all.iter().any(|rule| rule.is_public) && !self.uncertain.contains("pub") {
            self.mistakes.push(GrammarError::NoStart(
                all.iter().find(|rule| rule.parameters.is_empty()).map(|rule| rule.name.span),
            ));
        }
        let mut defined: HashMap<String, Span> =
            all.iter().map(|rule| (rule.name.text.clone(), rule.name.span)).collect();
        let is_terminal = |term: &Term| match Key::of(term) {
            Some(key @ Key::Name(_)) => self.tokens.keys.contains_key(&key),
            key => key.is_some(),
        };
        let mut levels = Vec::new();
        for (span, rule) in rules {
            for (used, level) in precedence::bracketed_uses(&rule, is_terminal) {
                let names = (1..).map(|count| format!("{}{}", "Any".repeat(count), rule.name.text));
                let alias = names.into_iter().find(|name| !defined.contains_key(name)).unwrap_or_default();
                self.misuses.push(Misuse::BracketedLevel { used, level, rule_end: span.end(), alias });
            }
            for level in precedence::split(rule, &mut self.misuses) {
                let Some(name) = level.level.map(|number| format!("{}{number}", level.name.text)) else {
                    levels.push(level);
                    continue;
                };
                let token = self.tokens.keys.get(&Key::Name(name.clone())).copied();
                let namesake = defined
                    .insert(name, level.name.span)
                    .or(token)
                    .filter(|&other| self.source.slice(other) != level.name.text);
                self.misuses.extend(namesake.map(|other| Misuse::LevelName(other, level.name.span)));
                levels.push(level);
            }
        }
        levels
    }
}
