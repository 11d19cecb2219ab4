//! The public items of both libraries, with their signatures and traits. Most of this is checked by compiling.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::path::PathBuf;

use calc_lr::{Code, Diagnostic, Edit, Fix, Format, Severity, Source, SourceError, Span};
use calc_lr_workbench::{
    self as workbench, Conflict, Grammar, Method, ParseError, ParseNode, ParseTree, Report,
};

implements! {
    Edit: [Clone + Eq];
    Fix: [Clone + Eq];
    Grammar: ['static];
    Report: ['static];
    Conflict: [Clone];
    Method: [Copy + Eq + Display];
    ParseError: [Clone + Error];
    ParseTree<'static>: [];
    ParseNode<'static>: [Copy];
}

const _: fn(String, String) -> Result<Source, SourceError> = Source::verbatim;
const _: fn(&Diagnostic) -> Option<&Fix> = Diagnostic::fix;
const _: fn(&Fix) -> &str = Fix::title;
const _: fn(&Fix) -> &[Edit] = Fix::edits;
const _: fn(&Edit) -> Span = Edit::span;
const _: fn(&Edit) -> &str = Edit::text;
const _: fn(&'static str) = workbench::check_in_build_script;
const _: fn(PathBuf) = workbench::check_in_build_script;
const _: fn(&Source, &[&str]) -> Result<Grammar, Vec<Diagnostic>> = Grammar::read;
const _: fn(&Grammar) -> &[Diagnostic] = Grammar::warnings;
const _: fn(&Grammar, Option<Method>) -> Report = Grammar::check;
const _: for<'g> fn(&'g Grammar, &Source) -> Result<ParseTree<'g>, ParseError> = Grammar::parse;
const _: fn(&Report) -> bool = Report::passes;
const _: fn(&Report, Method) -> bool = Report::is_in;
const _: fn(&Report) -> &[Conflict] = Report::conflicts;
const _: fn(&Report) -> &[Diagnostic] = Report::diagnostics;
const _: fn(&Report, &Source, Format) -> String = Report::render;
const _: fn(&Conflict) -> &Diagnostic = Conflict::diagnostic;
const _: fn(&Conflict) -> bool = Conflict::is_ambiguous;
const _: fn(&Conflict) -> &[Vec<String>] = Conflict::sentences;
const _: fn(Method) -> &'static str = Method::key;
const _: &[Method] = Method::ALL;
const _: [fn(Diagnostic) -> ParseError; 2] = [ParseError::Grammar, ParseError::Input];
const _: for<'t> fn(&'t ParseTree<'static>) -> ParseNode<'t> = ParseTree::root;
const _: fn(ParseNode<'static>) -> &'static str = ParseNode::symbol;
const _: fn(ParseNode<'static>) -> Option<Span> = ParseNode::token;

/// The workbench exports the very types that `calc_lr` does.
macro_rules! both_export {
    ($($name:ident)*) => {$(const _: fn(calc_lr::$name) -> workbench::$name = |same| same;)*};
}

both_export!(Code Diagnostic Edit Fix Format Position Severity Source SourceError Span);

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

#[test]
fn codes_keep_their_spellings() {
    let codes = [
        (Code::TokenOverlap, "token-overlap"),
        (Code::Suspicious, "suspicious"),
        (Code::TokenShadowed, "token-shadowed"),
        (Code::Notation, "notation"),
        (Code::NeverReduced, "never-reduced"),
        (Code::UselessPrecedence, "useless-precedence"),
        (Code::NotReady, "not-ready"),
    ];
    for (number, (code, spelling)) in (29..).zip(codes) {
        assert_eq!((code.as_str(), code as usize), (spelling, number));
        assert_eq!(super::run(&format!("explain {spelling}")).status, 0);
    }
}

#[test]
fn methods_keep_their_order_and_spellings() {
    let methods = [
        (Method::Lr0, "lr0", "LR(0)"),
        (Method::Slr1, "slr1", "SLR(1)"),
        (Method::Lalr1, "lalr1", "LALR(1)"),
        (Method::Lr1, "lr1", "LR(1)"),
        (Method::Ll1, "ll1", "LL(1)"),
    ];
    for (index, (method, key, name)) in methods.into_iter().enumerate() {
        assert_eq!((Method::ALL[index], method as usize), (method, index));
        assert_eq!((method.key(), method.to_string().as_str()), (key, name));
    }
}

#[test]
fn a_verbatim_source_keeps_its_line_ends() {
    assert_eq!(Source::verbatim("input", "a\r\nb").unwrap().text(), "a\r\nb");
}

#[test]
fn a_program_has_fixes_and_warnings() {
    let mut text = "write 1 + 2.0".to_owned();
    let error = calc_lr::parse(source("t.calc", &text)).check().diagnostics().next().unwrap();
    for edit in error.fix().unwrap().edits().iter().rev() {
        text.replace_range(edit.span().range(), edit.text());
    }
    assert!(calc_lr::parse(source("t.calc", &text)).check().compile().is_ok(), "{text}");

    let checked = calc_lr::parse(source("t.calc", "write 27.0^(1/3)")).check();
    let warning = checked.warnings().next().unwrap();
    assert_eq!(checked.warnings().len(), 1);
    assert_eq!((warning.code(), warning.severity()), (Code::Suspicious, Severity::Warning));
}

#[test]
fn a_grammar_is_read_by_its_name_with_its_features() {
    let text = source("g.lalrpop", r#"grammar; pub S = A; #[cfg(feature = "on")] A = "a";"#);
    assert!(Grammar::read(&text, &["on"]).is_ok());
    assert_eq!(Grammar::read(&text, &[]).unwrap_err()[0].severity(), Severity::Error);
    let loose = Grammar::read(&source("g.bnf", "E -> E+T | T; T -> (E)|id"), &[]).unwrap();
    assert_eq!(
        (loose.warnings()[0].code(), loose.warnings()[0].severity()),
        (Code::Notation, Severity::Note)
    );
}

#[test]
fn a_report_has_classes_conflicts_and_warnings() {
    let text = source("g.bnf", "E -> E + E | n\nSpare -> n");
    let report = Grammar::read(&text, &[]).unwrap().check(Some(Method::Lalr1));
    let conflict = &report.conflicts()[0];
    assert!(!report.passes() && !report.is_in(Method::Lr1) && conflict.is_ambiguous());
    assert_eq!(conflict.sentences()[0], ["n", "+", "n", "+", "n"]);
    assert_eq!(
        (conflict.diagnostic().code(), report.diagnostics()[0].code()),
        (Code::Conflict, Code::Unreachable)
    );
    assert!(report.render(&text, Format::Short).contains("g.bnf:2:1: warning[unreachable]: "));
}

#[test]
fn a_parse_ends_in_one_of_three_ways() {
    let grammar = Grammar::read(&source("g.bnf", "E -> E + n | n"), &[]).unwrap();
    let tree = grammar.parse(&source("input", "n + n")).unwrap();
    let children = tree.root().children();
    assert_eq!(children.len(), 3);
    let children: Vec<_> = children.map(|child| (child.symbol(), child.token().map(Span::range))).collect();
    assert_eq!(children, [("E", None), ("+", Some(2..3)), ("n", Some(4..5))]);

    let refused = grammar.parse(&source("input", "n n"));
    assert!(matches!(refused, Err(ParseError::Input(error)) if error.span().range() == (2..3)));
    let ambiguous = Grammar::read(&source("g.bnf", "E -> E E | n"), &[]).unwrap();
    let conflict = ambiguous.parse(&source("input", "n"));
    assert!(matches!(conflict, Err(ParseError::Grammar(error)) if error.code() == Code::Conflict));
}
