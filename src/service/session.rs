//! What a prompt remembers. An entry is checked on a copy, so a refused one changes nothing.

use calc_lr_base::source::{Source, SourceError};

use super::check::Options;
use super::notes::{Note, notes};
use super::run::{Ending, run_in};
use crate::check::{Builtin, Type, Variable};
use crate::pipeline::{self, Checked, Parsed};
use crate::syntax::token::Kind;
use crate::syntax::tree::Func;
use crate::syntax::{Mode, ParseOptions};
use crate::vm::{Console, Limits, Memory};

pub struct Session {
    /// All the entries that were accepted, as one program.
    accepted: Checked,
    memory: Memory,
    is_untyped: bool,
}

impl Session {
    pub fn new(is_untyped: bool) -> Self {
        let accepted = pipeline::parse(Source::empty("<prompt>")).check();
        Self { accepted, memory: Memory::default(), is_untyped }
    }

    /// Forgets all variables and functions.
    pub fn reset(&mut self) {
        *self = Self::new(self.is_untyped);
    }

    /// Parses an entry by itself.
    pub fn parse(&self, entry: Source) -> Parsed {
        Parsed::new(entry, Options { mode: Mode::Text, is_untyped: self.is_untyped }.for_parser())
    }

    /// Checks an entry after those that were accepted.
    pub fn check(&self, entry: &Source, mode: Mode) -> Result<Checked, SourceError> {
        let (source, start) = self.accepted.source().followed_by(entry)?;
        let earlier = self.accepted.diagnosis().as_written.tree.clone();
        let options =
            ParseOptions { mode, is_untyped: self.is_untyped, earlier, start, ..Default::default() };
        Ok(Parsed::new(source, options).check())
    }

    /// The type of an entry that is one valid expression, or a whole array.
    pub fn type_of(entry: &Checked) -> Option<String> {
        let tree = entry.tree();
        let [only] = tree.new_entries() else { return None };
        let ty = entry.decorations().types[tree.written_value(only)?];
        (entry.is_valid() || matches!(ty, Type::Array(_))).then(|| ty.to_string())
    }

    /// What running a valid entry will do to the names, where its text does not say so.
    pub fn notes(&self, entry: &Checked) -> Vec<Note> {
        notes(&self.accepted, entry, self.is_untyped)
    }

    /// What the entry declares is kept even if it stops early. An expression that stops has no value for `ans`.
    pub fn run(&mut self, entry: &Checked, limits: Limits, console: Console) -> Ending {
        let ending = run_in(&mut self.memory, entry, limits, console);
        let is_accepted = match ending {
            Ending::Finished => true,
            Ending::Refused => false,
            Ending::Stopped(_) => !matches!(entry.tree().new_entries(), [only] if only.is_expression),
        };
        if is_accepted {
            self.accepted = entry.clone();
        }
        ending
    }

    /// The names and keywords that an entry can use, sorted.
    pub fn words(&self) -> Vec<String> {
        let variables = self.globals().map(|variable| variable.name);
        let own = variables.chain(self.functions().filter_map(|func| func.signature.name));
        let own = own.map(|name| self.accepted.tree().name(name.id));
        let mut words: Vec<String> = own.map(str::to_owned).collect();
        words.extend(Builtin::names().chain(Kind::keywords().map(Kind::name)).map(str::to_owned));
        words.sort();
        words.dedup();
        words
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.globals().any(|variable| self.accepted.tree().name(variable.name.id) == name)
    }

    /// A line for each variable, with its value, and one for each function.
    pub fn declarations(&self) -> Vec<String> {
        let (tree, decorations) = (self.accepted.tree(), self.accepted.decorations());
        let mut lines = Vec::new();
        // A variable that was declared again is hidden, but still has its register.
        for (register, (id, variable)) in decorations.top_level_variables().enumerate() {
            if decorations.is_global(id) {
                let value = self.memory.global(register, variable.ty);
                lines.push(format!("{} {} = {value}", variable.ty, tree.name(variable.name.id)));
            }
        }
        lines.extend(self.functions().filter_map(|func| crate::check::header(tree, &func.signature)));
        lines
    }

    fn globals(&self) -> impl Iterator<Item = &Variable> {
        let decorations = self.accepted.decorations();
        decorations.globals.iter().map(|&variable| &decorations.variables[variable])
    }

    fn functions(&self) -> impl Iterator<Item = &Func> {
        self.accepted.decorations().functions().filter_map(|stmt| self.accepted.tree().func(stmt))
    }
}
