//! Tokens. `T!["while"]` and `T![Id]` name a kind as the grammar spells it, and a wrong name does not compile.

use calc_lr_base::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Category {
    Keyword,
    Sign,
    /// It stands for many spellings, as `Id` does.
    Class,
}

include!(concat!(env!("OUT_DIR"), "/tokens.rs"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

impl Token {
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.kind == kind
    }
}

/// A statement that has a body.
struct Block {
    opener: Kind,
    /// The word that ends its header.
    header_end: Option<Kind>,
    /// The words that end one of its bodies and start another.
    dividers: &'static [Kind],
    /// The usual one comes first.
    closers: &'static [Kind],
}

/// The grammar's blocks, for error recovery, the prompt, habits and editors.
const BLOCKS: &[Block] = &[
    Block {
        opener: T!["if"],
        header_end: Some(T!["then"]),
        dividers: &[T!["elsif"], T!["else"]],
        closers: &[T!["end"], T!["fi"]],
    },
    Block { opener: T!["while"], header_end: Some(T!["do"]), dividers: &[], closers: &[T!["end"]] },
    Block { opener: T!["for"], header_end: Some(T!["do"]), dividers: &[], closers: &[T!["end"]] },
    Block { opener: T!["func"], header_end: None, dividers: &[], closers: &[T!["end"]] },
    Block { opener: T!["do"], header_end: None, dividers: &[], closers: &[T!["od"]] },
];

impl Kind {
    pub(crate) fn all() -> impl Iterator<Item = Kind> {
        KINDS.iter().map(|row| row.0)
    }

    pub(crate) fn keywords() -> impl Iterator<Item = Kind> {
        Self::all().filter(|kind| kind.is_keyword())
    }

    /// As the grammar spells it, without quotes.
    pub(crate) fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub(crate) fn is_keyword(self) -> bool {
        KINDS[self as usize].2 == Category::Keyword
    }

    pub(crate) fn is_class(self) -> bool {
        KINDS[self as usize].2 == Category::Class
    }

    /// Whether it is no token of calc, and is recognised only in order to explain it.
    pub(crate) fn is_error_token(self) -> bool {
        matches!(
            self,
            T!["="] | T!["&&"] | T!["||"] | T!["!"] | T!["%"] | T!["**"] | T![BadAssign] | T![BadRelation]
        ) || matches!(self, T![BadNumber] | T![OpenString] | T![CurlyString] | T![OpenComment] | T![Stray])
    }

    pub(crate) fn is_type(self) -> bool {
        matches!(self, T!["int"] | T!["real"] | T!["bool"])
    }

    /// Whether it never occurs in an expression, not even in one that an error production accepts.
    pub(crate) fn is_statement_word(self) -> bool {
        self.is_statement_keyword() || matches!(self, T![":="] | T![BadAssign])
    }

    pub(crate) fn is_statement_keyword(self) -> bool {
        self.is_block_word()
            || self.ends_header()
            || matches!(self, T!["read"] | T!["write"] | T!["check"] | T!["break"] | T!["return"])
    }

    pub(crate) fn is_block_word(self) -> bool {
        self.is_block_opener() || self.ends_body()
    }

    pub(crate) fn is_block_opener(self) -> bool {
        self.block().is_some()
    }

    pub(crate) fn is_block_closer(self) -> bool {
        BLOCKS.iter().any(|block| block.closers.contains(&self))
    }

    pub(crate) fn is_block_divider(self) -> bool {
        BLOCKS.iter().any(|block| block.dividers.contains(&self))
    }

    pub(crate) fn ends_body(self) -> bool {
        self.is_block_closer() || self.is_block_divider()
    }

    pub(crate) fn ends_header(self) -> bool {
        BLOCKS.iter().any(|block| block.header_end == Some(self))
    }

    /// Whether it opens a block whose header ends in `do`. That `do` opens no loop of its own.
    pub(crate) fn takes_do(self) -> bool {
        self.block().is_some_and(|block| block.header_end == Some(T!["do"]))
    }

    /// Whether it can stand for `end`, as `fi` can.
    pub(crate) fn is_like_end(self) -> bool {
        BLOCKS.iter().any(|block| block.closers[0] == T!["end"] && block.closers.contains(&self))
    }

    /// What usually closes the block or the bracket that it opens.
    pub(crate) fn closer(self) -> Option<Kind> {
        match self {
            T!["("] => Some(T![")"]),
            T!["["] => Some(T!["]"]),
            _ => Some(self.block()?.closers[0]),
        }
    }

    /// The closers that blocks usually have, each once.
    pub(crate) fn block_closers() -> impl Iterator<Item = Kind> {
        Self::all().filter(|&kind| BLOCKS.iter().any(|block| block.closers[0] == kind))
    }

    fn block(self) -> Option<&'static Block> {
        BLOCKS.iter().find(|block| block.opener == self)
    }

    /// Whether it stands between two operands, in calc or in an error production.
    pub(crate) fn is_infix(self) -> bool {
        matches!(self, T!["+"] | T!["-"] | T!["*"] | T!["/"] | T!["mod"] | T!["%"] | T!["^"] | T!["**"])
            || matches!(self, T!["=="] | T!["<>"] | T!["<"] | T!["<="] | T![">"] | T![">="] | T!["="])
            || matches!(self, T![BadRelation] | T!["and"] | T!["or"] | T!["&&"] | T!["||"])
    }

    /// Whether an expression must come next.
    pub(crate) fn awaits_operand(self) -> bool {
        self.is_infix()
            || matches!(self, T![":="] | T![BadAssign] | T!["("] | T!["["] | T![","] | T!["not"] | T!["!"])
            || matches!(self, T!["if"] | T!["elsif"] | T!["while"] | T!["to"] | T!["downto"])
            || matches!(self, T!["write"] | T!["read"] | T!["check"])
    }

    pub(crate) fn starts_operand(self) -> bool {
        self.is_leaf() || matches!(self, T!["("] | T!["-"] | T!["not"] | T!["!"] | T!["float"] | T!["trunc"])
    }

    pub(crate) fn ends_operand(self) -> bool {
        self.is_leaf() || matches!(self, T![")"] | T!["]"])
    }

    /// Whether it is an operand by itself.
    pub(crate) fn is_leaf(self) -> bool {
        self.is_string()
            || matches!(
                self,
                T![Id] | T![IntConst] | T![RealConst] | T![BadNumber] | T!["true"] | T!["false"]
            )
    }

    pub(crate) fn is_string(self) -> bool {
        matches!(self, T![StringConst] | T![CurlyString])
    }

    /// Whether it closes a block or a bracket.
    pub(crate) fn is_closer(self) -> bool {
        self.is_block_closer() || matches!(self, T![")"] | T!["]"])
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use regex::Regex;
    use serde_json::Value;

    use super::*;
    use crate::syntax::parser::{Form, reach};
    use crate::syntax::repair::Reach;

    fn names(wanted: fn(Kind) -> bool) -> BTreeSet<&'static str> {
        Kind::all().filter(|&kind| wanted(kind)).map(Kind::name).collect()
    }

    /// The patterns with which VS Code colours the scopes that start with `prefix`.
    fn editor_patterns(prefix: &str) -> Vec<String> {
        let syntax: Value =
            serde_json::from_str(include_str!("../../editors/vscode/syntaxes/calc.tmLanguage.json")).unwrap();
        let rules = syntax["patterns"].as_array().unwrap().iter();
        let rules = rules.filter(|rule| rule["name"].as_str().unwrap().starts_with(prefix));
        rules.filter_map(|rule| Some(rule["match"].as_str()?.to_owned())).collect()
    }

    fn words(patterns: &[String]) -> BTreeSet<&str> {
        let lists = patterns.iter().filter_map(|pattern| pattern.strip_prefix(r"\b(")?.strip_suffix(r")\b"));
        lists.flat_map(|list| list.split('|')).collect()
    }

    #[test]
    fn the_editor_colours_the_keywords_of_the_grammar() {
        assert_eq!(words(&editor_patterns("")), names(Kind::is_keyword));
        assert_eq!(words(&editor_patterns("storage.type")), names(Kind::is_type));
    }

    #[test]
    fn the_editor_colours_the_operators_of_the_grammar() {
        let operator = Regex::new(&format!("^({})$", editor_patterns("keyword.operator").join("|"))).unwrap();
        let mut uncoloured = names(|kind| kind.is_infix() && !kind.is_error_token());
        uncoloured.retain(|name| !operator.is_match(name));
        assert_eq!(uncoloured, BTreeSet::new());
    }

    #[test]
    fn the_manual_lists_the_keywords_of_the_grammar() {
        let row =
            include_str!("../../docs/language.md").lines().find(|line| line.starts_with("| Reserved |"));
        let listed: BTreeSet<&str> = row.unwrap().split('`').nth(1).unwrap().split(' ').collect();
        assert_eq!(listed, names(Kind::is_keyword));
    }

    #[test]
    fn a_keyword_that_starts_a_statement_is_listed_or_is_a_type() {
        let starts_statement = |kind: &Kind| reach(kind.name(), 0, Form::Program) != Reach::Token(0);
        let others = Kind::keywords().filter(starts_statement).filter(|kind| !kind.is_statement_keyword());
        assert_eq!(BTreeSet::from_iter(others.map(Kind::name)), ["bool", "float", "int", "real"].into());
    }

    #[test]
    fn the_block_words_are_the_keywords_around_the_bodies_of_the_grammar() {
        let keyword = Regex::new(r#""([a-z]+)""#).unwrap();
        let has_body = |line: &&str| ["Body>", "<Arm", "EndIf"].iter().any(|symbol| line.contains(symbol));
        let lines = include_str!("../../grammar/calc.lalrpop").lines().filter(has_body);
        let around_bodies: BTreeSet<&str> = lines
            .flat_map(|line| keyword.captures_iter(line))
            .map(|found| found.extract::<1>().1[0])
            .collect();
        assert_eq!(around_bodies, names(|kind| kind.is_block_word() || kind.ends_header()));
    }
}
