//! Classes of characters, such as `[a-z]`. A lexer gives each character one token, so classes that overlap
//! are cut into parts that do not, and each becomes a rule that lists its parts.

use calc_lr_base::source::Span;
use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::lexemes::hex_character;
use crate::limits::{Limit, TooLarge};
use crate::syntax::ast::{Alternative, Rule, Term, TermKind, Word};
use crate::syntax::item::{Item, ItemKind, Origin};

#[derive(Default)]
pub(super) struct Classes(IndexMap<String, (ClassUnicode, Span)>);

fn class_of(pattern: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => Some(single(str::from_utf8(&literal.0).ok()?.chars().next()?)),
        _ => None,
    }
}

fn single(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

fn intersection(one: &ClassUnicode, other: &ClassUnicode) -> ClassUnicode {
    let mut both = one.clone();
    both.intersect(other);
    both
}

fn only_member(class: &ClassUnicode) -> Option<char> {
    if let [range] = class.ranges() { (range.start() == range.end()).then(|| range.start()) } else { None }
}

/// A class's name, which is also its pattern: `[a-df-z]`, or `[^e]` if it runs to the last character.
fn spelling(class: &ClassUnicode) -> String {
    let mut shown = class.clone();
    let is_negated = class.ranges().last().is_some_and(|last| last.end() == char::MAX);
    if is_negated {
        shown.negate();
    }
    let text = Hir::class(Class::Unicode(shown.clone())).to_string();
    let bracketed = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
    let inside = if only_member(&shown).is_some() { &text } else { bracketed.unwrap_or(&text) };
    let visible = |sign: char| {
        if sign.is_whitespace() || sign.is_control() {
            format!("\\x{{{:X}}}", sign as u32)
        } else {
            sign.to_string()
        }
    };
    let inside: String = inside.chars().map(visible).collect();
    if shown.ranges().is_empty() {
        "[\\s\\S]".into()
    } else {
        format!("[{}{inside}]", if is_negated { "^" } else { "" })
    }
}

impl Classes {
    /// The name for `[inside]`. `None` if it is no class.
    pub(super) fn written(&mut self, inside: &str, span: Span) -> Option<String> {
        let (mut pattern, mut rest) = (String::from("["), inside);
        while let Some(first) = rest.chars().next() {
            let escape = rest.strip_prefix('\\').and_then(|after| after.chars().next());
            let (text, length) = match (hex_character(rest), escape) {
                (Some((character, length)), _) => (format!("\\x{{{:X}}}", character as u32), length),
                (_, Some(next)) if next.is_ascii_graphic() && !matches!(next, '<' | '>') => {
                    (format!("\\{next}"), 2)
                }
                _ if "\\[&~".contains(first) => (format!("\\{first}"), 1),
                _ => (first.to_string(), first.len_utf8()),
            };
            pattern += &text;
            rest = &rest[length..];
        }
        Some(self.name(class_of(&(pattern + "]"))?, span))
    }

    pub(super) fn range(&mut self, first: char, last: char, span: Span) -> String {
        self.name(ClassUnicode::new([ClassUnicodeRange::new(first, last)]), span)
    }

    fn name(&mut self, class: ClassUnicode, span: Span) -> String {
        let name = spelling(&class);
        self.0.entry(name.clone()).or_insert((class, span));
        name
    }

    /// Cuts the classes and `characters` into parts that do not overlap.
    fn disjoint_parts(&self, characters: &IndexSet<char>) -> Result<Vec<ClassUnicode>, TooLarge> {
        let Some((_, &(_, first))) = self.0.first() else { return Ok(Vec::new()) };
        // White space is skipped, so it stays out of a class such as `[^"]` unless the grammar deals in it.
        let blank = class_of(r"\s").unwrap_or(ClassUnicode::empty());
        let is_blank = |class: &ClassUnicode| intersection(class, &blank) == *class;
        let classes = self.0.values().map(|(class, _)| class);
        let has_blanks =
            characters.iter().any(|character| character.is_whitespace()) || classes.clone().any(is_blank);
        let mut parts: Vec<ClassUnicode> = Vec::new();
        for mut new in classes.cloned().chain(characters.iter().copied().map(single)) {
            if !has_blanks {
                new.difference(&blank);
            }
            for index in 0..parts.len() {
                let shared = intersection(&parts[index], &new);
                parts[index].difference(&shared);
                new.difference(&shared);
                parts.push(shared);
            }
            parts.push(new);
            parts.retain(|part| !part.ranges().is_empty());
            Limit::ClassParts.check(parts.len().max(self.0.len()), first)?;
        }
        Ok(parts)
    }

    /// The tokens and rules for all the classes, in a grammar that also has `characters` as terminals.
    pub(super) fn items(self, characters: &IndexSet<char>) -> Result<Vec<Item>, TooLarge> {
        let parts = self.disjoint_parts(characters)?;
        let (mut items, mut declared) = (Vec::new(), IndexSet::new());
        for (name, (class, span)) in self.0 {
            let implied = |kind| Item { span, origin: Origin::Implied, kind };
            let own: Vec<&ClassUnicode> =
                parts.iter().filter(|part| intersection(part, &class) == **part).collect();
            let is_token = matches!(own[..], [part] if only_member(part).is_none() && spelling(part) == name);
            let mut terminal = |part: &ClassUnicode| {
                let text = only_member(part).map_or_else(|| spelling(part), String::from);
                let term = Term::new(span.start(), TermKind::Literal(text), span.end());
                if only_member(part).is_none() && declared.insert(spelling(part)) {
                    items.push(implied(ItemKind::Token(term.clone(), Word { text: spelling(part), span })));
                }
                term
            };
            let alternatives = own.iter().map(|part| Alternative::new(vec![terminal(part)], span)).collect();
            if !is_token {
                items.push(implied(ItemKind::Rule(Rule::new(Word { text: name, span }, alternatives))));
            }
        }
        Ok(items)
    }
}
