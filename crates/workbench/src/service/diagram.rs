//! `grammar diagram`.

use calc_lr_base::text::closest;

use super::answer::Answer;
use super::grammar::Grammar;
use super::print::{OutputFormat, Print, PrintError, Printer};
use super::usage::UsageError;
use crate::views::diagram::Diagrams;

/// Railroad diagrams of `rules`, or of every rule if there are none.
pub fn diagram<'a>(grammar: &'a Grammar, rules: &[String]) -> Answer<'a, Diagrams<'a>> {
    Answer::of(|_| {
        let mut diagrams = Diagrams::new(&grammar.definition, grammar.source);
        if let Some(name) = rules.iter().find(|&name| diagrams.names().all(|known| known != name)) {
            let closest = closest(name, diagrams.names()).map(str::to_owned);
            return Err(UsageError::UnknownRule { name: name.clone(), closest }.into());
        }
        if !rules.is_empty() {
            diagrams.retain(|name| rules.iter().any(|wanted| wanted == name));
        }
        Ok(diagrams)
    })
}

impl Print for Diagrams<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let text = if printer.format == OutputFormat::Html { self.page() } else { self.picture() };
        printer.write_text(&text)
    }
}
