//! The public items, with their signatures and traits. Most of this is checked by compiling.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::Range;
use std::process::ExitCode;

use calc_lr::{
    Checked, Code, Diagnostic, Format, Node, Parsed, Position, Program, Refused, RunError, Severity, Source,
    SourceError, Span,
};

macro_rules! implements {
    ($($ty:ty: [$($bounds:tt)*];)*) => {$(
        const _: fn() = || {
            fn holds<T: Debug + Send + Sync + Unpin + $($bounds)*>() {}
            holds::<$ty>();
        };
    )*};
}

implements! {
    Source: [Clone];
    SourceError: [Copy + Eq + Error];
    Span: [Copy + Default + Ord + Hash];
    Position: [Copy + Ord];
    Code: [Copy + Eq + Hash + Display];
    Severity: [Copy + Eq];
    Format: [Copy + Eq];
    Diagnostic: [Clone + Eq + Error];
    Node<'static>: [Copy];
    Parsed: ['static];
    Checked: [Clone + 'static];
    Program: ['static];
    Refused: [Copy + Error];
    RunError: [Error];
}

const _: fn() -> ExitCode = calc_lr::command_line;
const _: fn(Source) -> Parsed = calc_lr::parse;
const _: fn(String, String) -> Result<Source, SourceError> = Source::new;
const _: fn(String, Vec<u8>) -> Result<Source, SourceError> = Source::decode;
const _: [fn(&Source) -> &str; 2] = [Source::name, Source::text];
const _: fn(&Source, usize) -> Position = Source::position;
const _: [fn(Span) -> usize; 2] = [Span::start, Span::end];
const _: fn(Span) -> Range<usize> = Span::range;
const _: fn(Code) -> &'static str = Code::as_str;
const _: fn(&Diagnostic) -> Code = Diagnostic::code;
const _: fn(&Diagnostic) -> Severity = Diagnostic::severity;
const _: fn(&Diagnostic) -> Span = Diagnostic::span;
const _: fn(&Diagnostic) -> &str = Diagnostic::message;
const _: fn(&Diagnostic) -> Option<&str> = Diagnostic::help;
const _: fn(&Diagnostic, &Source, Format) -> String = Diagnostic::render;
const _: fn(&Node<'static>) -> Cow<'static, str> = Node::label;
const _: fn(&Node<'static>) -> Span = Node::span;
const _: fn(&Node<'static>) -> Vec<Node<'static>> = Node::children;
const _: fn(&Parsed) -> &Source = Parsed::source;
const _: fn(&Parsed) -> Node<'_> = Parsed::root;
const _: fn(Parsed) -> Checked = Parsed::check;
const _: fn(&Checked) -> &Source = Checked::source;
const _: fn(&Checked) -> Node<'_> = Checked::root;
const _: fn(&Checked) -> Result<Program, Refused> = Checked::compile;
const _: fn(&Checked, u64) -> Result<Program, Refused> = Checked::compile_with_max_steps;
const _: fn(&Program, io::Empty, io::Sink) -> Result<(), RunError> = Program::run;

fn parse(text: &str) -> Parsed {
    calc_lr::parse(Source::new("t.calc", text).unwrap())
}

#[test]
fn codes_keep_their_spellings() {
    let codes = [
        (Code::Syntax, "syntax"),
        (Code::ReservedWord, "reserved-word"),
        (Code::LiteralRange, "literal-range"),
        (Code::Redefinition, "redefinition"),
        (Code::Undefined, "undefined"),
        (Code::TypeClash, "type-clash"),
        (Code::FloatOfNonInt, "float-of-non-int"),
        (Code::TruncOfNonReal, "trunc-of-non-real"),
        (Code::ReadOnly, "read-only"),
        (Code::ArgumentMismatch, "argument-mismatch"),
        (Code::MissingReturn, "missing-return"),
        (Code::Misplaced, "misplaced"),
        (Code::Overflow, "overflow"),
        (Code::Domain, "domain"),
        (Code::DivisionByZero, "division-by-zero"),
        (Code::IndexOutOfRange, "index-out-of-range"),
        (Code::BadInput, "bad-input"),
        (Code::EndOfInput, "end-of-input"),
        (Code::Limit, "limit"),
        (Code::Conflict, "conflict"),
        (Code::InvalidGrammar, "invalid-grammar"),
        (Code::Unreachable, "unreachable"),
        (Code::Unproductive, "unproductive"),
        (Code::Cycle, "cycle"),
        (Code::MissingRule, "missing-rule"),
        (Code::DoubledRule, "doubled-rule"),
        (Code::Circular, "circular"),
        (Code::RuleFailed, "rule-failed"),
        (Code::Predicate, "predicate"),
    ];
    for (index, (code, spelling)) in codes.into_iter().enumerate() {
        assert_eq!((code.as_str(), code.to_string(), code as usize), (spelling, spelling.to_owned(), index));
        assert_eq!(crate::run(&format!("explain {spelling}")).status, 0);
    }
}

#[test]
fn a_source_is_decoded_and_indexed() {
    let source = Source::decode("a", b"\xEF\xBB\xBFx\r\n\xC3\xA9y".to_vec()).unwrap();
    assert_eq!((source.name(), source.text()), ("a", "x\néy"));
    let Position { line, column, .. } = source.position(4);
    assert_eq!((line, column), (2, 2));
    assert_eq!(Source::decode("b", vec![0, 1, 2]).err(), Some(SourceError::Binary));
    assert_eq!(Source::decode("c", vec![0xFF, 0xFE, 0, 0]).err(), Some(SourceError::Utf32));
    assert_ne!(SourceError::TooLarge, SourceError::Binary);
}

#[test]
fn the_tree_keeps_its_labels_and_spans() {
    fn bracketed(node: Node) -> String {
        let children: String =
            node.children().into_iter().map(|child| format!(" {}", bracketed(child))).collect();
        if children.is_empty() { node.label().into() } else { format!("({}{children})", node.label()) }
    }
    let parsed = parse("int n := 2 while n > 0 do write -(n + 1) * f(n) end");
    assert_eq!(
        bracketed(parsed.root()),
        "(program (int (:= n 2)) (while (> n 0) (body (write (* (- (+ n 1)) (call f n))))))"
    );
    assert_eq!(parsed.root().children()[0].span().range(), 0..10);
}

#[test]
fn diagnostics_are_the_errors_with_one_for_each_use() {
    let parsed = parse("write x + x\nwrite 1 + * 2");
    assert_eq!(parsed.diagnostics().len(), 1);
    let checked = parsed.check();
    let found: Vec<_> =
        checked.diagnostics().map(|error| (error.code(), error.severity(), error.span().range())).collect();
    let expected = [(Code::Undefined, 6..7), (Code::Undefined, 10..11), (Code::Syntax, 22..23)];
    assert_eq!(found, expected.map(|(code, range)| (code, Severity::Error, range)));
    assert!(checked.compile().is_err());
    assert_ne!(Severity::Warning, Severity::Error);

    let render = |format| checked.diagnostics().next().unwrap().render(checked.source(), format);
    assert!(render(Format::Short).starts_with("t.calc:1:7: error[undefined]: "));
    assert!(render(Format::Json).starts_with('{') && render(Format::Json).ends_with("}\n"));
    assert!(render(Format::Human).contains("t.calc:1:7") && render(Format::HumanColored).contains('\x1b'));
    assert_eq!(parse("write 27.0 ^ (1 / 3)").check().diagnostics().len(), 0);
}

#[test]
fn a_run_ends_in_one_of_four_ways() {
    struct Broken;
    impl io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }
    let program = parse("read int n  write 10 / n").check().compile().unwrap();
    let mut output = Vec::new();
    assert!(program.run(&b"5"[..], &mut output).is_ok() && output == b"2\n");
    let fault = program.run(&b"0"[..], io::sink());
    assert!(matches!(fault, Err(RunError::Fault(error)) if error.code() == Code::DivisionByZero));
    assert!(matches!(program.run(Broken, io::sink()), Err(RunError::Input(_))));
    assert!(matches!(program.run(&b"5"[..], &mut [0u8; 0][..]), Err(RunError::Output(_))));

    let endless = parse("do od").check().compile_with_max_steps(10).unwrap().run(io::empty(), io::sink());
    assert!(matches!(endless, Err(RunError::Fault(error)) if error.code() == Code::Limit));
}
