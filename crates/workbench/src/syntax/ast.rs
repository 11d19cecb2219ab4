//! The rules of a grammar as they are written, in any notation.

use calc_lr_base::source::Span;

/// A name or a string. Its text has no quotes or escapes, and its span has both.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) name: Word,
    /// For a level of a rule with precedence, other than the loosest: that level.
    pub(crate) level: Option<u32>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) is_public: bool,
    /// It stands for a mid-rule action.
    pub(crate) is_action: bool,
    pub(crate) parameters: Vec<Word>,
    /// The type of its value.
    pub(crate) annotation: Option<Span>,
    /// The parameters and the symbols that this type mentions.
    pub(crate) terms_in_annotation: Vec<Term>,
    /// What Yacc's actions call the head, as in `head[label]:`.
    pub(crate) label: Option<Word>,
    /// From its name to its end.
    pub(crate) extent: Span,
    pub(crate) alternatives: Vec<Alternative>,
}

impl Rule {
    pub(crate) fn new(name: Word, alternatives: Vec<Alternative>) -> Self {
        Self {
            extent: alternatives.last().map_or(name.span, |last| name.span.to(last.extent)),
            annotation: None,
            terms_in_annotation: Vec::new(),
            label: None,
            name,
            level: None,
            attributes: Vec::new(),
            is_public: false,
            is_action: false,
            parameters: Vec::new(),
            alternatives,
        }
    }

    /// Its name, as a term.
    pub(crate) fn head(&self) -> Term {
        Term::word(TermKind::Name, self.name.clone())
    }

    pub(crate) fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.text == name)
    }

    /// Whether [`Rule::key`] is `key`.
    pub(crate) fn has_key(&self, key: &str) -> bool {
        key.starts_with(&self.name.text) && key == self.key()
    }

    /// The name by which terms refer to it. Each level of precedence has its own.
    pub(crate) fn key(&self) -> String {
        self.level.map_or(self.name.text.clone(), |level| format!("{}@{level}", self.name.text))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alternative {
    pub(crate) terms: Vec<Term>,
    /// From its first term to its last. Diagnostics point here.
    pub(crate) span: Span,
    /// All of it, with its opener, its attributes and its action.
    pub(crate) extent: Span,
    /// The arrow, `:` or `|` before it, in strict BNF and in Yacc.
    pub(crate) opener: Option<Span>,
    /// The `ε` or `%empty` in it.
    pub(crate) empty_sign: Option<Span>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) condition: Option<Condition>,
    /// From `=>` to the end of the code; in Yacc, the last block.
    pub(crate) action: Option<Span>,
    /// The inside of each block of attribute rules.
    pub(crate) blocks: Vec<Span>,
    /// What each `%prec` names. Only one is allowed.
    pub(crate) precs: Vec<Term>,
    /// Nobody wrote it: it links two precedence levels, or stands for a mid-rule action.
    pub(crate) is_implied: bool,
}

/// A part of an alternative in BNF or Yacc.
pub(crate) enum Piece {
    Term(Term),
    Empty(Span),
    Block(Span),
    Prec(Term),
}

impl Alternative {
    /// With no terms, it stands at `if_empty`.
    pub(crate) fn new(mut terms: Vec<Term>, if_empty: Span) -> Self {
        terms.shrink_to_fit();
        let span =
            terms.first().zip(terms.last()).map_or(if_empty, |(first, last)| first.extent.to(last.extent));
        Self { terms, span, extent: span, ..Self::default() }
    }

    /// How many terms stand before one of its blocks.
    pub(crate) fn place_of(&self, block: Span) -> usize {
        self.terms.partition_point(|term| term.span.start() < block.start())
    }

    /// An alternative of strict BNF or of Yacc, which runs from `opener` to `end`.
    pub(crate) fn of_pieces(opener: Span, pieces: Vec<Piece>, end: usize) -> Self {
        let mut own =
            Self { opener: Some(opener), extent: Span::new(opener.start(), end), ..Self::default() };
        for piece in pieces {
            match piece {
                Piece::Term(term) => own.terms.push(term),
                Piece::Empty(span) => own.empty_sign = Some(span),
                Piece::Block(span) => own.blocks.push(span),
                Piece::Prec(term) => own.precs.push(term),
            }
        }
        own.action = own.terms.pop_if(|last| matches!(last.kind, TermKind::Action)).map(|last| last.span);
        own.terms.shrink_to_fit();
        own.span = match (own.terms.first(), own.terms.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => own.empty_sign.unwrap_or(opener),
        };
        own
    }

    /// Its terms, and all the terms inside them, in the order of the text.
    pub(crate) fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().flat_map(Term::flattened)
    }

    /// Its terms without `@L` and `@R`, which match no text.
    pub(crate) fn symbols(&self) -> Vec<&Term> {
        self.terms.iter().filter(|term| !matches!(term.kind, TermKind::Position(_))).collect()
    }

    /// Its mid-rule actions, its last action and its blocks of attribute rules.
    pub(crate) fn code(&self) -> impl Iterator<Item = Span> {
        let mid_rule = self.terms.iter().filter(|term| matches!(term.kind, TermKind::Action));
        mid_rule.map(|term| term.span).chain(self.action).chain(self.blocks.iter().copied())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) kind: TermKind,
    /// Without its binding.
    pub(crate) span: Span,
    /// With its binding.
    pub(crate) extent: Span,
    pub(crate) binding: Option<Binding>,
}

/// How an action gets a term's value.
#[derive(Clone, Debug)]
pub(crate) enum Binding {
    /// `<X>`.
    Chosen,
    /// `<name:X>`, or Yacc's `X[name]`.
    Name(Word),
    /// `<(a, b):X>`.
    Tuple,
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    Name(String),
    Literal(String),
    /// Yacc's `'c'`, which is not the token `"c"`.
    Character(String),
    Pattern(String),
    Macro(String, Vec<Term>),
    Group(Vec<Alternative>),
    Repeated(Box<Term>, Repeat),
    Recovery,
    /// `@L` or `@R`.
    Position(String),
    /// A mid-rule action of Yacc.
    Action,
}

impl Term {
    pub(crate) fn new(start: usize, kind: TermKind, end: usize) -> Self {
        Self { kind, span: Span::new(start, end), extent: Span::new(start, end), binding: None }
    }

    pub(crate) fn word(kind: fn(String) -> TermKind, word: Word) -> Self {
        Self::new(word.span.start(), kind(word.text), word.span.end())
    }

    pub(crate) fn repeated(self, repeat: Repeat, end: usize) -> Self {
        Self::new(self.span.start(), TermKind::Repeated(Box::new(self), repeat), end)
    }

    pub(crate) fn bound(self, binding: Binding, start: usize, end: usize) -> Self {
        Self { binding: Some(binding), extent: Span::new(start, end), ..self }
    }

    /// Its name, or the text between its quotes.
    pub(crate) fn text(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Literal(text) | TermKind::Character(text) => Some(text),
            _ => self.name(),
        }
    }

    /// The name of the rule, macro or token, if it is written as one.
    pub(crate) fn name(&self) -> Option<&str> {
        if let TermKind::Name(name) | TermKind::Macro(name, _) = &self.kind { Some(name) } else { None }
    }

    /// The name by which its action knows it.
    pub(crate) fn label(&self) -> Option<&Word> {
        if let Some(Binding::Name(name)) = &self.binding { Some(name) } else { None }
    }

    pub(crate) fn is_named(&self) -> bool {
        matches!(self.binding, Some(Binding::Name(_) | Binding::Tuple))
    }

    /// Itself and all the terms inside it, in the order of the text.
    pub(crate) fn flattened(&self) -> Vec<&Term> {
        [self].into_iter().chain(self.inner().into_iter().flat_map(Term::flattened)).collect()
    }

    /// The terms directly inside it.
    pub(crate) fn inner(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Macro(_, arguments) => arguments.iter().collect(),
            TermKind::Group(alternatives) => alternatives.iter().flat_map(|each| &each.terms).collect(),
            TermKind::Repeated(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    pub(crate) fn inner_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Macro(_, arguments) => arguments.iter_mut().collect(),
            TermKind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|each| &mut each.terms).collect()
            }
            TermKind::Repeated(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Repeat {
    Any,
    AtLeastOnce,
    Optional,
}

impl Repeat {
    pub(crate) fn of(sign: char) -> Option<Self> {
        [Self::Any, Self::AtLeastOnce, Self::Optional].into_iter().find(|repeat| repeat.sign() == sign)
    }

    pub(crate) fn sign(self) -> char {
        ['*', '+', '?'][self as usize]
    }
}

/// `name`, `name = "value"` or `name(inner, …)`.
#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub(crate) name: Word,
    pub(crate) value: Option<Word>,
    pub(crate) inner: Vec<Attribute>,
    /// With its `#[` and `]`, if it has them.
    pub(crate) span: Span,
}

impl Attribute {
    pub(crate) fn new(name: Word, value: Option<Word>, inner: Vec<Attribute>, end: usize) -> Self {
        Self { span: Span::new(name.span.start(), end), name, value, inner }
    }

    /// The value in `attribute(name = "value")`.
    pub(crate) fn argument(&self, name: &str) -> Option<&str> {
        Some(&self.inner.first().filter(|first| first.name.text == name)?.value.as_ref()?.text)
    }
}

pub(crate) fn find_attribute<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.text == name)
}

#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(crate) parameter: Word,
    pub(crate) comparison: Comparison,
    pub(crate) text: Word,
}

/// `==`, `!=`, `~~` or `!~`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison {
    pub(crate) is_pattern: bool,
    pub(crate) is_negated: bool,
}

/// What `#[assoc]` says: which uses of the rule in an alternative stay on its level. The others go one tighter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    None,
    All,
}

impl Side {
    pub(crate) const NAMES: [&str; 4] = ["left", "right", "none", "all"];

    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Left, Self::Right, Self::None, Self::All].into_iter().find(|side| side.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}
