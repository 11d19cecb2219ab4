//! The one interface through which a grammar's text is changed.
//!
//! A caller says what is to happen, such as "remove this alternative", and the notation makes the edit. A method
//! gives `None` where the notation cannot say that, so a caller never asks which notation it has.

use calc_lr_base::source::{Edit, Span};

use super::ast::{Alternative, Rule, Side, Term};
use super::document::Document;
use super::item::Associativity;

/// The text of an alternative in a rule that is written anew, with the comments that stood at it.
#[derive(Clone, Default)]
pub(crate) struct Line<'a> {
    pub(crate) comments_above: Vec<&'a str>,
    pub(crate) text: String,
    pub(crate) comments_after: Vec<&'a str>,
}

impl Line<'_> {
    pub(crate) fn plain(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    pub(super) fn above(&self, indentation: &str) -> String {
        self.comments_above.iter().map(|comment| format!("{indentation}{comment}\n")).collect()
    }

    pub(super) fn after(&self) -> String {
        Vec::from_iter(self.comments_after.iter().map(|comment| format!(" {comment}"))).join("\n")
    }
}

/// The level and the side of an alternative under `#[precedence]`, as they are and as they are to be.
pub(crate) struct LevelChange<'a> {
    pub(crate) alternative: &'a Alternative,
    pub(crate) old: (u32, Side),
    pub(crate) new: (u32, Side),
}

#[expect(unused_variables, reason = "a default says that the notation lacks the feature")]
pub(crate) trait Writer {
    fn document(&self) -> Document<'_>;

    // ---- Names ----

    /// Whether no rule or token can be given this name.
    fn is_reserved(&self, name: &str, is_token: bool) -> bool;

    /// Whether the generator itself defines this token.
    fn is_built_in(&self, name: &str) -> bool {
        false
    }

    /// Whether a new symbol of this name would clash with the file's code.
    fn is_used_in_code(&self, name: &str) -> bool {
        false
    }

    /// A name for a rule that comes from the rule `name`. `word` is capitalised.
    fn derived_name(&self, name: &str, word: &str) -> String {
        match name.strip_suffix('>') {
            Some(open) => format!("{open}-{}>", word.to_lowercase()),
            None if name.len() > 1 && name.starts_with(char::is_uppercase) => format!("{name}{word}"),
            None => format!("{name}_{}", word.to_lowercase()),
        }
    }

    /// The words that start with `%`.
    fn directives(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Lets the actions go on calling a symbol by its present name, when it gets another.
    fn keep_name_for_actions(&self, symbol: Span) -> Option<Edit> {
        None
    }

    // ---- Alternatives and rules ----

    /// Whether alternatives can be moved and removed.
    fn can_restructure(&self) -> bool {
        true
    }

    /// Whether every symbol gives its action a typed value, so that a change of symbols changes a type.
    fn has_typed_values(&self) -> bool {
        false
    }

    fn empty_alternative(&self) -> &'static str {
        "ε"
    }

    /// Removes one alternative of a rule that has others.
    fn remove_alternative(&self, rule: &Rule, alternative: &Alternative) -> Option<Edit> {
        if !self.can_restructure() {
            return None;
        }
        let own = self.document().remove_barred_alternative(alternative);
        Some(own.unwrap_or_else(|| self.remove_item(rule.name.span.to(alternative.extent))))
    }

    /// Puts several alternatives in the place of one, with `|` between them, in the layout that it had.
    fn replace_alternative(&self, alternative: &Alternative, texts: &[String]) -> Edit {
        let document = self.document();
        let start = alternative.extent.start();
        let separator = if alternative.action.is_some() || document.source.starts_line(start) {
            let before = document.text(Span::new(document.source.line_around(start).start(), start));
            let margin: String = before.chars().map(|sign| if sign == '\t' { sign } else { ' ' }).collect();
            format!("\n{margin}| ")
        } else {
            " | ".to_owned()
        };
        Edit::replace(document.body(alternative), texts.join(&separator))
    }

    /// Removes a rule or a declaration, with the sign that ends it.
    fn remove_item(&self, extent: Span) -> Edit {
        self.document().source.removal(extent)
    }

    /// Takes rules that are gone out of the declarations. `None` if code of theirs would be lost.
    fn undeclare_rules(&self, is_gone: &dyn Fn(&str) -> bool) -> Option<Vec<Edit>> {
        Some(Vec::new())
    }

    /// Puts new rules, each a name and its lines, in the place of `old`, and in its layout.
    fn replace_rule(&self, old: &Rule, first: &Alternative, new: &[(String, Vec<Line>)]) -> Option<Edit> {
        None
    }

    /// Asks the generator to write a rule out where it is used.
    fn mark_inline(&self, rule: &Rule) -> Option<Edit> {
        None
    }

    /// Whether an action reaches into the rules that use its own, as `$0` does.
    fn has_action_that_looks_back(&self) -> bool {
        false
    }

    /// Keeps each `$n` on its symbol, after the terms of `alternative` have each become `lengths` symbols.
    /// `None` if one of those symbols is gone.
    fn renumber_references(&self, alternative: &Alternative, lengths: &[usize]) -> Option<Vec<Edit>> {
        Some(Vec::new())
    }

    // ---- Precedence by declarations ----

    /// Adds a level just looser than the declaration at `tighter`, or else as the tightest.
    fn declare_level(
        &self,
        associativity: Associativity,
        names: &[String],
        tighter: Option<Span>,
    ) -> Option<Edit> {
        None
    }

    fn extend_level(&self, level: Span, names: &[String]) -> Edit {
        Edit::insert(level.end(), format!(" {}", names.join(" ")))
    }

    /// Gives an alternative the precedence of the token `name`.
    fn set_prec(&self, alternative: &Alternative, name: &str) -> Option<Edit> {
        None
    }

    /// How to declare a level that only ranks its tokens.
    fn no_associativity(&self) -> Associativity {
        Associativity::Unspecified
    }

    // ---- Precedence by attributes ----

    /// `changes` has every alternative of one rule, in order.
    fn set_levels(&self, changes: &[LevelChange]) -> Option<Vec<Edit>> {
        None
    }

    /// Removes the attributes that give an alternative a level or a side.
    fn remove_levels(&self, alternative: &Alternative) -> Vec<Edit> {
        Vec::new()
    }

    /// Adds a rule `name` that is only `rule`.
    fn add_alias(&self, rule: &Rule, name: &str) -> Option<Edit> {
        None
    }

    // ---- Macros ----

    fn add_parameters(&self, rule: &Rule, names: &[String]) -> Option<Edit> {
        None
    }

    fn add_arguments(&self, term: &Term, arguments: &[&str]) -> Option<Edit> {
        None
    }

    /// Makes `rule` a macro called `name`. If that is a new name, the old one stays, for the instance with `argument`.
    fn make_macro(&self, rule: &Rule, name: &str, parameter: &str, argument: &str) -> Option<Edit> {
        None
    }

    /// Makes a term use the macro `name`.
    fn instantiate(&self, term: &Term, name: &str, argument: &str) -> Option<Edit> {
        None
    }

    /// Keeps an alternative only in the instances in which `parameter` is `argument`.
    fn add_condition(&self, alternative: &Alternative, parameter: &str, argument: &str) -> Option<Edit> {
        None
    }

    /// Puts two alternatives in the place of one that has an optional term. Each is the old one with its own edits, and
    /// uses one of two new macros, which match nothing and the term, and still give the action an `Option`.
    fn split_option(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        copies: [Vec<Edit>; 2],
        macros: [&str; 2],
    ) -> Option<Vec<Edit>> {
        None
    }

    // ---- The priorities of tokens ----

    /// Gives the token that is written at `token` a priority of its own, just below that of `block`.
    fn demote_token(&self, token: Span, block: usize) -> Option<Vec<Edit>> {
        None
    }

    /// Gives it a priority of its own, just above that of `block`.
    fn promote_token(&self, token: Span, block: usize) -> Option<Vec<Edit>> {
        None
    }

    /// Skips all white space but line ends.
    fn stop_skipping_line_ends(&self) -> Option<Edit> {
        None
    }
}
