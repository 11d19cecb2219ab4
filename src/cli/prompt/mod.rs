//! The prompt: reads entries from the terminal, and hands them to a session.

mod completion;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config};

use completion::Completion;

use super::files::LineEnds;
use super::options::{Color, Run};
use super::outcome::{Failure, Outcome, Status, to_stderr};
use super::output::{print, to_stdout};
use super::program;
use super::reporter::Reporter;
use crate::pipeline::Checked;
use crate::service::{self, Console, Limits, Mode, Session};
use calc_lr_base::source::Source;
use calc_lr_base::text::quote;
use calc_lr_workbench::service::{OutputFormat, write_tree};

type Editor = rustyline::Editor<Completion, FileHistory>;

static INTERRUPT: AtomicBool = AtomicBool::new(false);

const HELP: &str = "\
Type statements to run them, or an expression to see its value; `ans` is the last one.
Assigning to a new name declares it, and any name can be declared again.

  :type EXPR   the type of an expression, without running it
  :tree EXPR   the syntax tree of an expression or a statement
  :vars        the variables and functions so far
  :load FILE   run a file, and keep what it declares
  :reset       forget all variables and functions
  :help        this text
  :quit        leave; so does Ctrl-D

Tab completes a name. Ctrl-C stops a running program, or drops what you were typing.
";

pub(super) fn run(arguments: &Run, color: Color) -> Outcome {
    let terminal_failure =
        |error: ReadlineError| Failure::Unreadable("the terminal".into(), io::Error::other(error));
    let config = Config::builder().completion_type(CompletionType::List).build();
    let mut editor = Editor::with_config(config).map_err(terminal_failure)?;
    // Without the handler Ctrl-C leaves, and without the file there is no history: neither is fatal.
    let _ = ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed));
    let history = history_file();
    if let Some(file) = &history {
        let _ = editor.load_history(file);
    }
    let reporter = Reporter::new(arguments.format, color);
    let session = Session::new(arguments.language.untyped);
    let mut prompt = Prompt { editor, session, reporter, max_steps: arguments.max_steps };
    print(&format!("calc-lr {}. Type :help for help, Ctrl-D to leave.\n", env!("CARGO_PKG_VERSION")))?;
    while let Some(entry) = prompt.read_entry().map_err(terminal_failure)? {
        let command = prompt.command(&entry);
        if matches!(command, Some("quit" | "q" | "exit")) {
            break;
        }
        let _ = prompt.editor.add_history_entry(&entry);
        if let Some(file) = &history {
            let _ = prompt.editor.append_history(file);
        }
        match prompt.handle(&entry, command) {
            Err(failure @ Failure::Output(_)) => return Err(failure),
            outcome => outcome.unwrap_or_else(Failure::report),
        };
    }
    Ok(Status::Success)
}

fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("calc-lr");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

struct Prompt {
    editor: Editor,
    session: Session,
    reporter: Reporter,
    max_steps: Option<u64>,
}

impl Prompt {
    /// Reads lines until they finish a construct. `None` at the end of the input.
    fn read_entry(&mut self) -> Result<Option<String>, ReadlineError> {
        self.editor.set_helper(Some(Completion { words: self.session.words() }));
        let mut entry = String::new();
        loop {
            match self.editor.readline(if entry.is_empty() { "> " } else { "... " }) {
                Ok(line) => entry += &line,
                Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    to_stderr("error: the terminal sent text that is not UTF-8\n");
                    return Ok(Some(String::new()));
                }
                Err(error) => return Err(error),
            }
            if !service::is_unfinished(&entry) {
                return Ok(Some(entry));
            }
            entry.push('\n');
        }
    }

    /// What follows the `:` of a command. A few need no `:`, unless they are the names of variables.
    fn command<'a>(&self, entry: &'a str) -> Option<&'a str> {
        let word = entry.trim();
        let is_bare = matches!(word, "help" | "quit" | "exit") && !self.session.has_variable(word);
        if is_bare { Some(word) } else { word.strip_prefix(':') }
    }

    fn handle(&mut self, entry: &str, command: Option<&str>) -> Outcome {
        let typed =
            |text: &str| Source::new("<prompt>", text).map_err(|error| Failure::Usage(error.to_string()));
        let Some(command) = command else { return self.execute(&typed(entry)?, Mode::Prompt) };
        let (name, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        match (name, argument.trim()) {
            ("help" | "h" | "?", _) => print(HELP),
            ("vars", _) => self.show_declarations(),
            ("reset", _) => {
                self.session.reset();
                Ok(Status::Success)
            }
            ("type" | "tree", "") => Err(Failure::Usage(format!("`:{name}` needs an expression"))),
            ("tree", text) => self.show_tree(typed(text)?),
            ("load", "") => Err(Failure::Usage("`:load` needs the name of a file".into())),
            ("type", text) => self.show_type(&typed(text)?),
            ("load", path) => self.execute(
                &LineEnds::Normalised.load_file(&completion::file_named(path), self.reporter)?,
                Mode::File,
            ),
            _ => Err(Failure::Usage(format!(
                "there is no command {}; try `:help`",
                quote(&format!(":{name}"))
            ))),
        }
    }

    fn check(&self, entry: &Source, mode: Mode) -> Result<Checked, Failure> {
        self.session.check(entry, mode).map_err(|error| Failure::Usage(error.to_string()))
    }

    fn show_declarations(&self) -> Outcome {
        let lines = self.session.declarations();
        if lines.is_empty() { print("nothing is declared yet\n") } else { print(&(lines.join("\n") + "\n")) }
    }

    fn show_type(&self, entry: &Source) -> Outcome {
        let checked = self.check(entry, Mode::Prompt)?;
        match Session::type_of(&checked) {
            Some(ty) => print(&format!("{ty}\n")),
            None if checked.is_valid() => Err(Failure::Usage("`:type` needs one expression".into())),
            None => program::report(&checked, self.reporter),
        }
    }

    fn show_tree(&self, entry: Source) -> Outcome {
        let parsed = self.session.parse(entry);
        to_stdout(|out| write_tree(&service::syntax_tree(&parsed), OutputFormat::Text, out))?;
        self.reporter.all(parsed.diagnostics(), parsed.source()).map(|()| Status::Success)
    }

    fn execute(&mut self, entry: &Source, mode: Mode) -> Outcome {
        let checked = self.check(entry, mode)?;
        program::report(&checked, self.reporter)?;
        if !checked.is_valid() {
            return Ok(Status::Refused);
        }
        if self.reporter.format().is_human() {
            for note in self.session.notes(&checked) {
                to_stderr(&format!("note: {note}\n"));
            }
        }
        INTERRUPT.store(false, Ordering::Relaxed);
        self.editor.set_helper(None);
        let question = RefCell::new(String::new());
        let console = Console {
            input: &mut Answers { editor: &mut self.editor, question: &question, typed: VecDeque::new() },
            output: &mut io::stdout(),
            flush_lines: true,
            prompt: &mut |name| *question.borrow_mut() = format!("{name}? "),
        };
        let limits = Limits { max_steps: self.max_steps, interrupt: Some(&INTERRUPT) };
        let ending = self.session.run(&checked, limits, console);
        if INTERRUPT.load(Ordering::Relaxed) {
            to_stderr("\ninterrupted\n");
            return Ok(Status::RunTimeError);
        }
        program::report_ending(ending, checked.source(), self.reporter)
    }
}

/// Input for `read`, through the line editor so that Ctrl-C stops the wait.
struct Answers<'a> {
    editor: &'a mut Editor,
    question: &'a RefCell<String>,
    typed: VecDeque<u8>,
}

impl Read for Answers<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.typed.is_empty() {
            match self.editor.readline(self.question.borrow().as_str()) {
                Ok(line) => self.typed = format!("{line}\n").into_bytes().into(),
                Err(ReadlineError::Eof) => {}
                Err(error) => {
                    INTERRUPT.store(matches!(error, ReadlineError::Interrupted), Ordering::Relaxed);
                    return Err(io::Error::other(error));
                }
            }
        }
        self.typed.read(buffer)
    }
}
