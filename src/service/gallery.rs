//! The grammars that are built in, as `@NAME`.

use calc_lr_base::source::Source;

include!(concat!(env!("OUT_DIR"), "/gallery.rs"));

pub struct BuiltIn {
    /// Its path in the source tree, whose extension tells the notation.
    pub path: &'static str,
    pub text: &'static str,
}

impl BuiltIn {
    pub fn all() -> impl Iterator<Item = &'static BuiltIn> {
        BUILT_IN.iter()
    }

    pub(super) fn calc() -> &'static BuiltIn {
        Self::all().find(|grammar| grammar.name() == "calc").expect("the build adds calc's own grammar")
    }

    pub fn source(&self) -> Source {
        Source::new(self.path, self.text).expect("a built-in grammar is small")
    }

    pub fn name(&self) -> &'static str {
        let file = self.path.rsplit('/').next().unwrap_or(self.path);
        file.split('.').next().unwrap_or(file)
    }

    /// The first line of its opening comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['#', '/', ' '])
    }
}
