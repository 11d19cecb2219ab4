//! The subcommands. Their doc comments are the help text.

use clap::{Parser, Subcommand};

use super::options::{Check, Color, Run};

const AFTER_HELP: &str = "\
With no arguments: a prompt on a terminal, and otherwise the program on standard input.

Exit status: 0 success; 1 the program was refused; 2 bad usage, or a file that cannot be read
or written; 3 a run-time error.";

/// Checks and runs programs in calc, a typed calculator language, and explores grammars
#[derive(Parser)]
#[command(name = "calc-lr", bin_name = "calc-lr", version, after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) run: Run,
    /// When to colour diagnostics; `auto` respects NO_COLOR and pipes
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub(super) color: Color,
}

impl Arguments {
    /// Whether something stands before a subcommand that has no use for it.
    pub(super) fn has_ignored_parts(&self) -> bool {
        let has_options = self.run.format.is_some() || self.run.max_steps.is_some();
        match self.command {
            None => false,
            Some(Command::Run(_) | Command::Check(_)) => !self.run.input.is_absent(),
            Some(Command::Show(_)) => has_options || !self.run.input.is_absent(),
            Some(_) => has_options || self.run.language.untyped || !self.run.input.is_absent(),
        }
    }
}

// Building the options of every subcommand would take a third of the time of a short program.
#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Command {
    /// Check a program, then run it
    Run(Run),
    /// Check programs without running them; silent when all is well
    Check(Check),
    /// Show the rule behind a diagnostic's code, or list the codes
    Explain {
        /// Such as `type-clash`
        code: Option<String>,
    },
    /// Show one phase of a program: its tokens, parse, tree, types or bytecode
    Show(super::show::Show),
    /// Work on a grammar: conflicts, tables, traces, attributes
    #[command(subcommand)]
    Grammar(super::grammar::Command),
    /// Serve an editor, with the Language Server Protocol on standard input and output
    #[cfg(feature = "lsp")]
    Lsp(super::lsp::Lsp),
    /// Print a shell's completion script
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page, for `man`
    Man,
}
