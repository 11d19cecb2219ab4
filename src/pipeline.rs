//! The public steps from text to a run. Each owns the one before, so errors can be worded late.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::{error, fmt};

use crate::assist::diagnosis::Diagnosis;
use crate::assist::fix::Trials;
use crate::check::{Analysis, Decorations};
use crate::syntax::tree::Tree;
use crate::syntax::{Node, ParseOptions, SyntaxError};
use crate::vm::code::Bytecode;
use crate::vm::{self, Console, Halt, Limits, Memory};
use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;

/// Parses a program. There is always a tree; what did not parse is an `error` node in it.
pub fn parse(source: Source) -> Parsed {
    Parsed::new(source, ParseOptions::default())
}

/// A source, its syntax tree and its syntax errors.
#[derive(Debug)]
pub struct Parsed {
    source: Source,
    options: ParseOptions,
    tree: Tree,
    errors: Vec<SyntaxError>,
}

impl Parsed {
    pub(crate) fn new(source: Source, options: ParseOptions) -> Self {
        let (tree, errors) = options.parse(source.text());
        Self { source, options, tree, errors }
    }

    /// What was parsed.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The root of the tree.
    pub fn root(&self) -> Node<'_> {
        Node::root(&self.source, &self.tree)
    }

    /// The syntax errors, in source order. Fixes need a check, so [`Checked::diagnostics`] has them.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic> {
        self.errors.iter().map(|error| error.explain(&self.source).in_words())
    }

    /// Checks names and types, in all the statements that did parse.
    pub fn check(self) -> Checked {
        Checked::new(Diagnosis::new(Analysis::check(self.source, self.options, self.tree, self.errors)))
    }
}

/// A parsed program with its types and all its errors. Clones share their contents.
#[derive(Clone, Debug)]
pub struct Checked(Arc<Diagnosis>);

impl Checked {
    pub(crate) fn new(diagnosis: Diagnosis) -> Self {
        Self(Arc::new(diagnosis))
    }

    /// What was checked.
    pub fn source(&self) -> &Source {
        &self.0.as_written.source
    }

    /// The root of the tree.
    pub fn root(&self) -> Node<'_> {
        Node::root(self.source(), self.tree())
    }

    /// The errors of syntax, names and types together, in source order.
    ///
    /// Each is worded, and its [fix](Diagnostic::fix) is tried, when the iterator comes to it.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic> {
        let trials = Trials::new(&self.0);
        self.0.errors.iter().map(move |error| trials.diagnostic(error))
    }

    /// What is legal but surely not meant, in source order. A program with warnings still compiles.
    pub fn warnings(&self) -> impl ExactSizeIterator<Item = Diagnostic> {
        let trials = Trials::new(&self.0);
        self.0.warnings().into_iter().map(move |warning| trials.diagnostic(&warning))
    }

    /// Whether it has no errors.
    #[doc(hidden)]
    pub fn is_valid(&self) -> bool {
        self.0.errors.is_empty()
    }

    pub(crate) fn diagnosis(&self) -> &Diagnosis {
        &self.0
    }

    pub(crate) fn into_diagnosis(self) -> Arc<Diagnosis> {
        self.0
    }

    /// Compiles the program.
    ///
    /// # Errors
    /// If it has any diagnostics.
    pub fn compile(&self) -> Result<Program, Refused> {
        self.compile_within(Limits::default())
    }

    /// Compiles the program so that it stops after `max_steps` loop iterations and calls.
    ///
    /// # Errors
    /// If it has any diagnostics.
    pub fn compile_with_max_steps(&self, max_steps: u64) -> Result<Program, Refused> {
        self.compile_within(Limits { max_steps: Some(max_steps), interrupt: None })
    }

    pub(crate) fn compile_within(&self, limits: Limits) -> Result<Program, Refused> {
        if !self.is_valid() {
            return Err(Refused { errors: self.0.errors.len() });
        }
        let code = vm::compile(self.tree(), self.source().text(), self.decorations(), limits.counts_steps());
        Ok(Program { checked: self.clone(), code, limits })
    }

    pub(crate) fn tree(&self) -> &Tree {
        &self.0.as_written.tree
    }

    pub(crate) fn decorations(&self) -> &Decorations {
        &self.0.as_written.decorations
    }
}

/// A program with errors does not compile. [`Checked::diagnostics`] lists them.
#[derive(Clone, Copy, Debug)]
pub struct Refused {
    errors: usize,
}

impl fmt::Display for Refused {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the program has {}", calc_lr_base::text::count(self.errors, "error"))
    }
}

impl error::Error for Refused {}

/// A compiled program, which can run any number of times.
#[derive(Debug)]
pub struct Program {
    checked: Checked,
    pub(crate) code: Bytecode,
    limits: Limits,
}

impl Program {
    /// Runs with all variables at zero. Both streams are buffered here, and `output` is flushed
    /// before waiting for `input` and at the end.
    ///
    /// # Errors
    /// If the program hits a run-time error, or a stream fails.
    pub fn run(&self, mut input: impl Read, mut output: impl Write) -> Result<(), RunError> {
        let console =
            Console { input: &mut input, output: &mut output, flush_lines: false, prompt: &mut |_| {} };
        self.run_in(&mut Memory::default(), console)
    }

    /// An interrupt counts as a normal end.
    pub(crate) fn run_in(&self, memory: &mut Memory, console: Console) -> Result<(), RunError> {
        match vm::run(&self.code, self.checked.tree(), memory, console, self.limits) {
            Ok(()) | Err(Halt::Interrupted) => Ok(()),
            Err(Halt::Error(error)) => {
                Err(RunError::Fault(error.diagnostic(self.checked.source(), self.checked.tree(), &self.code)))
            }
            Err(Halt::Input(error)) => Err(RunError::Input(error)),
            Err(Halt::Output(error)) => Err(RunError::Output(error)),
        }
    }
}

/// Why a run stopped early.
#[derive(Debug)]
#[non_exhaustive]
pub enum RunError {
    /// A run-time error in the program. Render it against [`Checked::source`].
    Fault(Diagnostic),
    /// The reader failed.
    Input(io::Error),
    /// The writer failed.
    Output(io::Error),
}

impl fmt::Display for RunError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(diagnostic) => diagnostic.fmt(out),
            Self::Input(error) => write!(out, "cannot read the input: {error}"),
            Self::Output(error) => write!(out, "cannot write the output: {error}"),
        }
    }
}

impl error::Error for RunError {}
