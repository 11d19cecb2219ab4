//! Edits of a `.lalrpop` file.

use calc_lr_base::source::{Edit, Span};

use super::lexer::KEYWORDS;
use crate::syntax::ast::{Alternative, Rule, Side, Term, TermKind, find_attribute};
use crate::syntax::document::Document;
use crate::syntax::item::{ItemKind, MatchBlock, MatchEntry};
use crate::syntax::writer::{LevelChange, Line, Writer};

const INDENTATION: &str = "    ";

pub(in crate::syntax) struct LalrpopWriter<'a>(pub(in crate::syntax) Document<'a>);

impl Writer for LalrpopWriter<'_> {
    fn document(&self) -> Document<'_> {
        self.0
    }

    fn is_reserved(&self, name: &str, _is_token: bool) -> bool {
        KEYWORDS.contains(&name) || name == "use"
    }

    fn derived_name(&self, name: &str, word: &str) -> String {
        format!("{name}{word}")
    }

    fn has_typed_values(&self) -> bool {
        true
    }

    fn remove_alternative(&self, _: &Rule, alternative: &Alternative) -> Option<Edit> {
        Some(self.0.source.removal(self.0.with_separator(alternative.extent, ",")))
    }

    fn replace_rule(&self, old: &Rule, first: &Alternative, new: &[(String, Vec<Line>)]) -> Option<Edit> {
        let (source, start) = (self.0.source, first.extent.start());
        let indentation = if source.starts_line(start) { source.indentation(start) } else { INDENTATION };
        let line_text =
            |line: &Line| format!("{}{indentation}{},{}\n", line.above(indentation), line.text, line.after());
        let rule_text = |(name, lines): &(String, Vec<Line>)| {
            format!(
                "{name}{} = {{\n{}}};",
                self.annotation(old),
                String::from_iter(lines.iter().map(line_text))
            )
        };
        Some(Edit::replace(old.extent, Vec::from_iter(new.iter().map(rule_text)).join("\n\n")))
    }

    fn mark_inline(&self, rule: &Rule) -> Option<Edit> {
        let (source, start) = (self.0.source, rule.name.span.start());
        let gap = if source.starts_line(start) {
            format!("\n{}", source.indentation(start))
        } else {
            " ".to_owned()
        };
        Some(Edit::insert(start, format!("#[inline]{gap}")))
    }

    /// An alternative with no attribute takes the level and the side of the one before, so only changes are written.
    fn set_levels(&self, changes: &[LevelChange]) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        let (mut previous_level, mut previous_side) = (0, Side::All);
        for &LevelChange { alternative, old: (old_level, old_side), new: (level, side) } in changes {
            let start = alternative.extent.start();
            let precedence = find_attribute(&alternative.attributes, "precedence");
            let attribute = format!("#[precedence(level=\"{level}\")]");
            match precedence {
                Some(old) if old_level != level => edits.push(Edit::replace(old.span, attribute)),
                None if previous_level != level => edits.push(Edit::insert(start, attribute + " ")),
                _ => {}
            }
            let inherited =
                if precedence.is_some() || previous_level != level { Side::All } else { previous_side };
            let attribute = format!("#[assoc(side=\"{}\")]", side.name());
            match (find_attribute(&alternative.attributes, "assoc"), precedence) {
                (Some(old), _) if old_side != side => edits.push(Edit::replace(old.span, attribute)),
                (None, Some(before)) if inherited != side => {
                    edits.push(Edit::insert(before.span.end(), format!(" {attribute}")))
                }
                (None, None) if inherited != side => edits.push(Edit::insert(start, attribute + " ")),
                _ => {}
            }
            (previous_level, previous_side) = (level, side);
        }
        Some(edits)
    }

    fn remove_levels(&self, alternative: &Alternative) -> Vec<Edit> {
        let own = alternative
            .attributes
            .iter()
            .filter(|each| matches!(each.name.text.as_str(), "precedence" | "assoc"));
        let up_to_next_token = |span: Span| {
            let next = self.0.tree.tokens.from(span.end()).first();
            Span::new(span.start(), next.map_or(span.end(), |next| next.span.start()))
        };
        own.map(|attribute| Edit::remove(up_to_next_token(attribute.span))).collect()
    }

    fn add_alias(&self, rule: &Rule, name: &str) -> Option<Edit> {
        Some(Edit::insert(
            rule.extent.end(),
            format!("\n\n{name}{} = {};", self.annotation(rule), rule.name.text),
        ))
    }

    fn add_parameters(&self, rule: &Rule, names: &[String]) -> Option<Edit> {
        Some(append(rule.name.span, rule.parameters.last().map(|last| last.span), &names.join(", ")))
    }

    fn add_arguments(&self, term: &Term, arguments: &[&str]) -> Option<Edit> {
        let last = match &term.kind {
            TermKind::Macro(_, arguments) => arguments.last().map(|last| last.extent),
            _ => None,
        };
        Some(append(term.span, last, &arguments.join(", ")))
    }

    fn make_macro(&self, rule: &Rule, name: &str, parameter: &str, argument: &str) -> Option<Edit> {
        let mut head = format!("{name}<{parameter}>");
        if name != rule.name.text {
            let inline =
                if find_attribute(&rule.attributes, "inline").is_some() { "#[inline]\n" } else { "" };
            head = format!(
                "{}{} = {name}<{argument}>;\n\n{inline}{head}",
                rule.name.text,
                self.annotation(rule)
            );
        }
        Some(Edit::replace(rule.name.span, head))
    }

    fn instantiate(&self, term: &Term, name: &str, argument: &str) -> Option<Edit> {
        Some(Edit::replace(term.span, format!("{name}<{argument}>")))
    }

    fn add_condition(&self, alternative: &Alternative, parameter: &str, argument: &str) -> Option<Edit> {
        Some(Edit::insert(alternative.span.end(), format!(" if {parameter} == {argument}")))
    }

    fn split_option(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        copies: [Vec<Edit>; 2],
        [absent, present]: [&str; 2],
    ) -> Option<Vec<Edit>> {
        let body = self.0.body(alternative);
        let [without, with] = copies.map(|edits| self.0.edited(body, edits));
        let is_in_braces = self.0.words(Span::new(rule.extent.start(), body.start())).any(|word| word == "{");
        let indentation = if is_in_braces { self.0.source.indentation(body.start()) } else { INDENTATION };
        let both = format!("{},\n{indentation}{}", without?, with?);
        let macros = format!(
            "\n\n#[inline]\n{present}<T>: Option<T> = T => Some(<>);\n\n#[inline]\n{absent}<T>: Option<T> = => None;"
        );
        Some(vec![
            Edit::replace(body, if is_in_braces { both } else { format!("{{\n{indentation}{both},\n}}") }),
            Edit::insert(rule.extent.end(), macros),
        ])
    }

    fn demote_token(&self, token: Span, block: usize) -> Option<Vec<Edit>> {
        let (entry, mut edits) = self.take_entry(token);
        edits.push(match self.match_blocks().nth(block) {
            Some(own) => Edit::insert(own.span.end(), format!(" else {{ {entry} }}")),
            None => Edit::insert(self.header_end()?, format!("\n\nmatch {{ _ }} else {{ {entry} }}")),
        });
        Some(edits)
    }

    fn promote_token(&self, token: Span, block: usize) -> Option<Vec<Edit>> {
        let (entry, mut edits) = self.take_entry(token);
        edits
            .push(Edit::insert(self.match_blocks().nth(block)?.span.start(), format!("{{ {entry} }} else ")));
        Some(edits)
    }

    fn stop_skipping_line_ends(&self) -> Option<Edit> {
        let skip = r#"r"[^\S\n]+" => { }"#;
        Some(match self.match_blocks().last() {
            Some(last) => Edit::insert(last.span.end(), format!(" else {{ {skip} }}")),
            None => Edit::insert(self.header_end()?, format!("\n\nmatch {{ {skip}, _ }}")),
        })
    }
}

impl<'a> LalrpopWriter<'a> {
    /// `: Type`, or nothing.
    fn annotation(&self, rule: &Rule) -> String {
        rule.annotation.map_or(String::new(), |span| format!(": {}", self.0.text(span)))
    }

    fn header_end(&self) -> Option<usize> {
        let header =
            self.0.tree.sound_items().filter(|item| matches!(item.kind, ItemKind::Header { .. })).last();
        Some(header?.span.end())
    }

    /// In order of priority.
    fn match_blocks(&self) -> impl Iterator<Item = &'a MatchBlock> {
        self.0.tree.sound_items().flat_map(|item| match &item.kind {
            ItemKind::Match(blocks) => &blocks[..],
            _ => &[],
        })
    }

    /// The text of a token's entry in a `match` block, and the edit that removes it. A token with none is its own entry.
    fn take_entry(&self, token: Span) -> (&'a str, Vec<Edit>) {
        for entry in self.match_blocks().flat_map(|block| &block.entries) {
            if let MatchEntry::Token { term, span, .. } = entry
                && term.span == token
            {
                return (self.0.text(*span), vec![self.0.source.removal(self.0.with_separator(*span, ","))]);
            }
        }
        (self.0.text(token), Vec::new())
    }
}

/// Adds `words` to the list in angle brackets that ends with `last`, or else gives `name` such a list.
fn append(name: Span, last: Option<Span>, words: &str) -> Edit {
    match last {
        Some(last) => Edit::insert(last.end(), format!(", {words}")),
        None => Edit::insert(name.end(), format!("<{words}>")),
    }
}
