//! A grammar as it is written, in any notation.

use calc_lr_base::source::Span;

use crate::model::precedence::Level;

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
    /// From its name to its end.
    pub(crate) extent: Span,
    pub(crate) alternatives: Vec<Alternative>,
}

impl Rule {
    pub(crate) fn new(name: Word, alternatives: Vec<Alternative>) -> Self {
        Self {
            extent: alternatives.last().map_or(name.span, |last| name.span.to(last.extent)),
            annotation: None,
            name,
            level: None,
            attributes: Vec::new(),
            is_public: false,
            is_action: false,
            parameters: Vec::new(),
            alternatives,
        }
    }

    /// What terms call it.
    pub(crate) fn key(&self) -> String {
        self.level.map_or(self.name.text.clone(), |level| format!("{}@{level}", self.name.text))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alternative {
    pub(crate) terms: Vec<Term>,
    /// Of its terms.
    pub(crate) span: Span,
    /// With its attributes and action; in strict BNF and in Yacc, with the sign that opens it.
    pub(crate) extent: Span,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) condition: Option<Condition>,
    /// From `=>` to the end of the code; in Yacc, the last block.
    pub(crate) action: Option<Span>,
    /// Blocks of attribute rules, inside their braces.
    pub(crate) blocks: Vec<Span>,
    /// What each `%prec` names. Only one is allowed.
    pub(crate) precs: Vec<Term>,
    /// Nobody wrote it: it links two precedence levels, or stands for a mid-rule action.
    pub(crate) is_implied: bool,
}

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

    pub(crate) fn of_pieces(pieces: Vec<Piece>, mut if_empty: Span) -> Self {
        let (mut terms, mut blocks, mut precs) = (Vec::new(), Vec::new(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Term(term) => terms.push(term),
                Piece::Empty(span) => if_empty = span,
                Piece::Block(span) => blocks.push(span),
                Piece::Prec(term) => precs.push(term),
            }
        }
        Self { blocks, precs, ..Self::new(terms, if_empty) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) kind: TermKind,
    /// Without its binding.
    pub(crate) span: Span,
    /// With it.
    pub(crate) extent: Span,
    pub(crate) binding: Option<Binding>,
}

/// How an action gets a term's value.
#[derive(Clone, Debug)]
pub(crate) enum Binding {
    /// `<X>`.
    Chosen,
    /// `<name:X>`.
    Name(Word),
    /// `<(a, b):X>`.
    Tuple,
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    Name(String),
    Literal(String),
    Pattern(String),
    Macro(String, Vec<Term>),
    Group(Vec<Alternative>),
    Repeated(Box<Term>, Repeat),
    Recovery,
    /// `@L` or `@R`.
    Position(String),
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

    /// Of the rule, macro or token that it names.
    pub(crate) fn name(&self) -> Option<&str> {
        if let TermKind::Name(name) | TermKind::Macro(name, _) = &self.kind { Some(name) } else { None }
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
            TermKind::Group(choices) => choices.iter().flat_map(|choice| &choice.terms).collect(),
            TermKind::Repeated(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    pub(crate) fn inner_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Macro(_, arguments) => arguments.iter_mut().collect(),
            TermKind::Group(choices) => choices.iter_mut().flat_map(|choice| &mut choice.terms).collect(),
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

/// A part of a `.bnf`, `.ebnf` or `.ag` file.
pub(crate) enum Line {
    Token(Term, Word),
    Skip(Word),
    Level(Level<Term>),
    Rule(Rule),
}
