//! Reads the grammar out of the syntax tree of a `.lalrpop` file. It finds all that LALRPOP 0.23 refuses, but for
//! Rust code and the inference of types.

mod actions;
mod attributes;
mod names;
pub(crate) mod precedence;
mod problem;
mod token_blocks;

use calc_lr_base::source::{Source, Span};
use foldhash::{HashMap, HashSet};

pub(crate) use attributes::attribute_words;
pub(super) use problem::LalrpopProblem;

use super::definition::ReadSettings;
use super::resolved::{self, Resolved};
use super::tokens::DeclaredTokens;
use crate::model::error::GrammarError;
use crate::model::lexicon::Key;
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::syntax::ast::{Attribute, Rule, Term, TermKind, Word, find_attribute};
use crate::syntax::item::{ExternBlock, Item, ItemKind};
use crate::syntax::{Document, SyntaxTree};
use problem::{Stakes, Vocabulary};

const ASSOCIATED_TYPES: Vocabulary =
    Vocabulary { noun: "a type of an `extern` block", names: &["Location", "Error"], stakes: Stakes::None };

pub(super) fn resolve(
    tree: &SyntaxTree,
    source: &Source,
    settings: &ReadSettings,
    mut out: Resolved,
) -> Resolved {
    out.tokens = DeclaredTokens {
        others: Some(0),
        skips_white_space: true,
        keeps_unsupported_patterns: settings.is_lenient,
        ..DeclaredTokens::default()
    };
    let mut reader = Reader {
        document: Document { tree, source },
        features: &settings.features,
        uncertain: tree.uncertain_words(source),
        header: None,
        place_for_location: None,
        out,
    };
    reader.check_order();
    for item in tree.sound_items() {
        reader.declaration(item);
    }
    reader.check_lexer();
    let mut active = Vec::new();
    for item in tree.sound_items() {
        let ItemKind::Rule(written) = &item.kind else { continue };
        reader.check_as_written(written);
        if attributes::is_rule_active(written, &settings.features) {
            let mut rule = written.clone();
            rule.alternatives.retain(|each| attributes::is_active(&each.attributes, &settings.features));
            active.push(rule);
        }
    }
    reader.check_names(&active);
    reader.split_levels(active);
    let must_be_lalr =
        reader.header.is_some_and(|header| find_attribute(header.attributes, "LALR").is_some());
    Resolved {
        requirements: Requirements::minimal(if must_be_lalr { Method::Lalr1 } else { Method::Lr1 }),
        ..reader.out
    }
}

#[derive(Clone, Copy)]
struct Header<'a> {
    span: Span,
    attributes: &'a [Attribute],
    names: &'a [Word],
}

struct Reader<'a> {
    document: Document<'a>,
    features: &'a [String],
    /// The words of the broken items. Nothing that they could explain is reported.
    uncertain: HashSet<&'a str>,
    header: Option<Header<'a>>,
    /// Where `type Location` would go, in an `extern` lexer that lacks it.
    place_for_location: Option<usize>,
    out: Resolved,
}

impl<'a> Reader<'a> {
    /// Inner attributes come first, and the header before all but `use`.
    fn check_order(&mut self) {
        let items: Vec<&Item> = self.document.tree.sound_items().collect();
        let is_preamble = |item: &Item| matches!(item.kind, ItemKind::InnerAttribute | ItemKind::Use);
        let Some(header) = items.iter().position(|item| matches!(item.kind, ItemKind::Header { .. })) else {
            let place = items.iter().find(|item| !is_preamble(item)).map_or(0, |item| item.span.start());
            let may_be_broken = self.document.tree.broken_items().any(|broken| broken.span.start() <= place);
            if !may_be_broken && !self.uncertain.contains("grammar") {
                self.out.report(LalrpopProblem::NoHeader(place));
            }
            return;
        };
        let opening = items.iter().take_while(|item| matches!(item.kind, ItemKind::InnerAttribute)).count();
        let is_misplaced = |&index: &usize| match items[index].kind {
            ItemKind::InnerAttribute => index >= opening,
            ItemKind::Use => false,
            _ => index < header,
        };
        if let Some(index) = (0..items.len()).find(is_misplaced) {
            self.out.report(LalrpopProblem::Misplaced(items[index].span, items[header].span));
        }
    }

    fn declaration(&mut self, &Item { span, ref kind, .. }: &'a Item) {
        let (earlier, keyword) = match kind {
            ItemKind::Header { attributes, names } => {
                self.out.report_all(attributes::check_header(attributes));
                let earlier = self.header.replace(Header { span, attributes, names });
                (earlier.map(|earlier| earlier.span), "grammar")
            }
            ItemKind::Match(blocks) => {
                let earlier = self.out.blocks.matches.replace(span);
                if earlier.is_none() {
                    self.out.tokens.others = None;
                }
                let errors = token_blocks::declare_matches(self.document.tree, blocks, &mut self.out.tokens);
                self.out.report_all(errors);
                (earlier, "match")
            }
            ItemKind::Extern(block) => {
                self.extern_block(block);
                let types = block.types.iter().map(|name| name.text.clone()).collect();
                let summary = resolved::ExternBlock { span, types, has_tokens: block.conversions.is_some() };
                (self.out.blocks.external.replace(summary).map(|earlier| earlier.span), "extern")
            }
            _ => return,
        };
        self.out.report_all(earlier.map(|earlier| LalrpopProblem::SecondBlock(span, earlier, keyword)));
    }

    fn extern_block(&mut self, ExternBlock { inside, types, conversions }: &ExternBlock) {
        let unknown = types.iter().filter(|name| !ASSOCIATED_TYPES.names.contains(&name.text.as_str()));
        self.out.report_all(unknown.map(|name| LalrpopProblem::Unknown(name.span, ASSOCIATED_TYPES)));
        self.out.report_all(
            names::repeated(types).map(|(again, first)| LalrpopProblem::RepeatedName(again, first)),
        );
        // A misspelt `Location` has an error of its own.
        let lacks_location = conversions.is_some() && types.iter().all(|name| name.text == "Error");
        self.place_for_location = lacks_location.then_some(*inside);
        if let Some(conversions) = conversions {
            self.out.tokens.is_external = true;
            let problems =
                token_blocks::declare_conversions(conversions, self.features, &mut self.out.tokens);
            self.out.report_all(problems);
        }
    }

    fn check_lexer(&mut self) {
        let tokens = &mut self.out.tokens;
        tokens.is_uncertain = ["match", "extern", "else"].iter().any(|word| self.uncertain.contains(word));
        match (self.out.blocks.matches, &self.out.blocks.external) {
            (Some(matches), Some(external)) if tokens.is_external => {
                self.out.report(LalrpopProblem::TwoLexers(matches, external.span))
            }
            (None, Some(_)) if tokens.is_external => {
                tokens.others = None;
                tokens.skips_white_space = false;
            }
            _ if tokens.is_uncertain => {}
            _ => {
                let names = self.header.iter().flat_map(|header| header.names);
                let implicit = names.filter(|name| matches!(name.text.as_str(), "input" | "'input"));
                self.out.report_all(implicit.map(|name| LalrpopProblem::ImplicitName(name.span)));
            }
        }
    }

    /// What LALRPOP checks before it applies `#[cfg]`.
    fn check_as_written(&mut self, rule: &Rule) {
        self.out.report_all(attributes::check_rule(rule, self.document.source));
        self.out.report_all(precedence::check_as_written(rule));
        if rule.is_public && !rule.parameters.is_empty() {
            self.out.report(LalrpopProblem::PublicMacro(rule.name.span));
        }
        for alternative in &rule.alternatives {
            self.out.report_all(actions::check(alternative, self.document));
            self.out.report_all(names::repeated_bindings(&alternative.terms));
            for term in alternative.all_terms() {
                match term.kind {
                    TermKind::Recovery if self.is_recursive_ascent() => {
                        self.out.report(LalrpopProblem::RecoveryInAscent(term.span))
                    }
                    // One error is enough for all the positions.
                    TermKind::Position(_) if let Some(place) = self.place_for_location.take() => {
                        self.out.report(LalrpopProblem::NoLocation(term.span, place));
                    }
                    _ => {}
                }
            }
        }
    }

    /// The last attribute that names a code generator decides.
    fn is_recursive_ascent(&self) -> bool {
        let mut names =
            self.header.iter().flat_map(|header| header.attributes).map(|each| each.name.text.as_str());
        matches!(names.rfind(|&name| name != "LALR"), Some("recursive_ascent" | "test_all"))
    }

    fn check_names(&mut self, rules: &[Rule]) {
        self.out.report_all(names::check(rules, &self.out.tokens, &self.uncertain));
        if !rules.iter().any(|rule| rule.is_public) && !self.uncertain.contains("pub") {
            let first = rules.iter().find(|rule| rule.parameters.is_empty());
            self.out.report(GrammarError::NoStart(first.map(|rule| rule.name.span)));
        }
    }

    /// Adds the rules to the result, with one rule for each level of `#[precedence]`.
    fn split_levels(&mut self, rules: Vec<Rule>) {
        let mut defined: HashMap<String, Span> =
            rules.iter().map(|rule| (rule.name.text.clone(), rule.name.span)).collect();
        let tokens = &self.out.tokens.keys;
        let is_terminal = |term: &Term| match Key::of(&term.kind) {
            Some(key @ Key::Name(_)) => tokens.contains_key(&key),
            key => key.is_some(),
        };
        let mut problems = Vec::new();
        for rule in rules {
            for (used, level) in precedence::bracketed_uses(&rule, is_terminal) {
                let mut names = (1..).map(|count| format!("{}{}", "Any".repeat(count), rule.name.text));
                let alias = names.find(|name| !defined.contains_key(name)).unwrap_or_default();
                problems.push(LalrpopProblem::BracketedLevel {
                    used,
                    level,
                    rule_end: rule.extent.end(),
                    alias,
                });
            }
            for level in precedence::split(rule, &mut problems) {
                if let Some(number) = level.level {
                    let name = format!("{}{number}", level.name.text);
                    let token = tokens.get(&Key::Name(name.clone())).copied();
                    if let Some(other) = defined.insert(name, level.name.span).or(token)
                        && self.document.text(other) != level.name.text
                    {
                        problems.push(LalrpopProblem::LevelName(other, level.name.span));
                    }
                }
                self.out.rules.push(level);
            }
        }
        self.out.report_all(problems);
    }
}
