//! Takes rules that are gone out of the declarations of a Yacc file.

use calc_lr_base::source::{Edit, Span};
use indexmap::IndexSet;
use regex::Regex;

use super::written::Written;

/// A tag, or a whole directive, goes with its last symbol. `None` if a rule has code of its own, as by `%printer`.
pub(super) fn removals(written: Written, rules: &IndexSet<String>) -> Option<Vec<Edit>> {
    let header = &written.source.text()[..written.grammar.lexicon.layout.header_end];
    let directives = Regex::new(r#"(%(?:type|nterm|printer|destructor)\b(?:[^%"]|"[^"\n]*")*)"#).ok()?;
    let pieces = Regex::new(r"(?s)%\w+|/\*.*?\*/|//[^\n]*|\{.*\}|(<[^>]*>+|[\w.-]+)").ok()?;
    let is_gone = |span: &Span| rules.contains(written.text(*span));
    let is_tag = |span: &Span| written.text(*span).starts_with('<');
    let mut edits = Vec::new();
    for directive in directives.captures_iter(header).filter_map(|found| found.get(1)) {
        let place = |piece: regex::Match| {
            Span::new(directive.start() + piece.start(), directive.start() + piece.end())
        };
        let own: Vec<Span> =
            pieces.captures_iter(directive.as_str()).filter_map(|found| found.get(1).map(place)).collect();
        let Some(last) = own.iter().rfind(|span| is_gone(span)) else { continue };
        if directive.as_str().contains('{') {
            return None;
        } else if own.iter().all(|span| is_tag(span) || is_gone(span)) {
            edits.push(written.rule_removal(Span::new(directive.start(), last.end())));
            continue;
        }
        for group in own.chunk_by(|_, next| !is_tag(next)) {
            if group.iter().all(|span| is_tag(span) || is_gone(span)) {
                edits.push(written.source.removal(group[0].to(group[group.len() - 1])));
            } else {
                edits.extend(
                    group.iter().filter(|span| is_gone(span)).map(|&span| written.source.removal(span)),
                );
            }
        }
    }
    Some(edits)
}
