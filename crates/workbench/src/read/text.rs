//! What a notation's reader finds, before names are resolved.

use super::ast::Rule;
use super::tokens::Declared;
use crate::model::grammar::Notation;

pub(super) struct Text {
    pub(super) notation: Notation,
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: Declared,
    pub(super) demands_lalr: bool,
}
