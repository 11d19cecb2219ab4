//! Rewrites a scheme's text with markers. Its comments and its layout stay.
//!
//! A marker inherits a copy of each value that its rules read, and synthesizes each that they define.

use calc_lr_base::source::{Edit, Patch, Source, Span};
use foldhash::HashSet;
use indexmap::IndexMap;

use super::Marker;
use crate::attribute::{Attribution, Rule, Slot};
use crate::read::Definition;
use crate::syntax::Document;
use crate::syntax::ast::Alternative;
use crate::syntax::blocks::ast::Kind;

/// What one marker adds to the text.
struct Replacement {
    name: String,
    /// Its own production.
    rule: String,
    /// The rules that hand it values, and take its results.
    copies: Vec<String>,
}

impl Attribution<'_> {
    /// The text of the same grammar, with no block inside a body.
    pub fn with_markers_text(&self, definition: &Definition, source: &Source) -> String {
        let document = Document { tree: &definition.tree, source };
        let mut names = self.marker_names();
        let markers = self.markers();
        let mut edits = Vec::new();
        let mut added = String::new();
        let alternatives = definition.rules.iter().flat_map(|rule| &rule.alternatives);
        for (production, alternative) in self.grammar.productions.indices().zip(alternatives) {
            // The rules that go to the block at the end.
            let mut moved = Vec::new();
            for place in 0..alternative.terms.len() {
                let marker = Marker { production, place };
                let kept =
                    self.semantics[production].rules_at(place).iter().filter(|rule| !rule.needs_marker());
                moved.extend(kept.map(|rule| source.slice(rule.extent).to_owned()));
                let mut name = None;
                if markers.binary_search(&marker).is_ok() {
                    let replacement = self.replacement(marker, names.next().unwrap_or_default(), document);
                    added += &replacement.rule;
                    moved.extend(replacement.copies);
                    name = Some(replacement.name);
                }
                // The marker takes the place of the first block, and any others go.
                edits.extend(
                    blocks_at(alternative, place).map(|block| replace_block(block, name.take(), document)),
                );
            }
            edits.extend(add_rules(alternative, &moved, document));
        }
        let text = Patch::new(edits).unwrap_or_default().apply(source.text());
        format!("{}\n{}{added}", text.trim_end_matches('\n'), if added.is_empty() { "" } else { "\n" })
    }

    /// `M1`, `M2` and so on, with another stem if those could be taken for the grammar's own symbols.
    fn marker_names(&self) -> impl Iterator<Item = String> {
        let grammar = self.grammar;
        let symbols =
            grammar.nonterminals.iter().map(|nonterminal| &nonterminal.name).chain(&grammar.terminals);
        let stems: HashSet<&str> =
            symbols.map(|name| name.trim_end_matches(|last: char| last.is_ascii_digit())).collect();
        let mut candidates =
            ["M".to_owned()].into_iter().chain((0..).map(|extra| format!("Marker{}", "X".repeat(extra))));
        let stem = candidates.find(|stem| !stems.contains(stem.as_str())).unwrap_or_default();
        (1..).map(move |number| format!("{stem}{number}"))
    }

    fn replacement(&self, marker: Marker, name: String, document: Document) -> Replacement {
        let rules = self.rules_of(marker);
        let defined: Vec<Slot> = rules.clone().filter_map(Rule::target).collect();
        // The marker's own attribute for each that its rules name.
        let mut own: IndexMap<Slot, String> = IndexMap::new();
        for slot in rules.clone().flat_map(|rule| &rule.reads).chain(&defined).copied() {
            let mut attribute =
                format!("{name}.{}", self.slot_name(marker.production, slot).replace('.', "_"));
            while own.iter().any(|(&other, taken)| other != slot && *taken == attribute) {
                attribute.push('_');
            }
            own.entry(slot).or_insert(attribute);
        }
        let copy = |(&slot, attribute): (&Slot, &String)| {
            let original = self.slot_name(marker.production, slot);
            if defined.contains(&slot) {
                format!("{original} := {attribute}")
            } else {
                format!("{attribute} := {original}")
            }
        };
        let rules: Vec<String> = rules.map(|rule| renamed(rule, &own, document)).collect();
        Replacement {
            rule: format!("{name} -> ε {{ {} }}\n", rules.join("; ")),
            copies: own.iter().map(copy).collect(),
            name,
        }
    }
}

/// A rule's text, with the marker's attributes in place of those that it named.
fn renamed(rule: &Rule, own: &IndexMap<Slot, String>, document: Document) -> String {
    let read = rule.expr.flattened().filter_map(|expr| match expr.kind {
        Kind::Attribute(_, place) => Some((expr.span, rule.reads[place])),
        _ => None,
    });
    let named = rule.target().map(|target| (rule.span, target)).into_iter().chain(read);
    let edits = named.map(|(span, slot)| Edit::replace(span, &own[&slot])).collect();
    document.edited(rule.extent, edits).unwrap_or_default()
}

/// The blocks after the first `place` symbols. Each span is the inside of the braces.
fn blocks_at(alternative: &Alternative, place: usize) -> impl Iterator<Item = Span> {
    alternative.blocks.iter().copied().filter(move |&block| alternative.place_of(block) == place)
}

/// Removes a block or puts a marker in its place, and keeps the tokens on either side apart.
fn replace_block(inside: Span, marker: Option<String>, document: Document) -> Edit {
    let block = Span::new(inside.start() - 1, inside.end() + 1);
    let tokens = &document.tree.tokens;
    let touches_left =
        tokens.before(block.start()).last().is_some_and(|last| last.span.end() == block.start());
    let touches_right = tokens.from(block.end()).first().is_some_and(|next| next.span.start() == block.end());
    let [left, right] = [touches_left, touches_right].map(|touches| if touches { " " } else { "" });
    if let Some(name) = marker {
        return Edit::replace(block, format!("{left}{name}{right}"));
    }
    let space = usize::from(document.source.text()[block.end()..].starts_with(' '));
    Edit::replace(Span::new(block.start(), block.end() + space), left)
}

/// Puts rules at the start of the alternative's last block, which may have to be made.
fn add_rules(alternative: &Alternative, rules: &[String], document: Document) -> Option<Edit> {
    if rules.is_empty() {
        return None;
    }
    let rules = rules.join("; ");
    Some(match blocks_at(alternative, alternative.terms.len()).next() {
        Some(block) if document.tokens(block).is_empty() => Edit::replace(block, format!(" {rules} ")),
        Some(block) => Edit::insert(block.start(), format!(" {rules};")),
        None => Edit::insert(alternative.extent.end(), format!(" {{ {rules} }}")),
    })
}
