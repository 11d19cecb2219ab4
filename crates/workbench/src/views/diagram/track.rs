//! A rule as a railroad track: what is drawn, apart from how.

use calc_lr_base::source::Source;

use crate::syntax::ast::{Alternative, Repeat, Term, TermKind};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Track {
    Terminal(String),
    /// The label of a macro's use has its arguments, and the name does not.
    Rule {
        label: String,
        name: String,
    },
    Comment(String),
    Sequence(Vec<Track>),
    OneOf(Vec<Track>),
    Optional(Box<Track>),
    /// The body at least once, with the separator on the way back.
    Loop {
        body: Box<Track>,
        separator: Box<Track>,
    },
}

const NOTHING: Track = Track::Sequence(Vec::new());

/// What a name in a body stands for.
pub(super) enum Meaning {
    Rule,
    Token,
    /// A mid-rule action.
    Nothing,
}

pub(super) struct TrackBuilder<'a> {
    pub(super) source: &'a Source,
    pub(super) meaning: &'a dyn Fn(&str) -> Meaning,
}

impl TrackBuilder<'_> {
    pub(super) fn steps(&self, alternative: &Alternative) -> Vec<Track> {
        let condition = alternative.condition.as_ref().map(|condition| {
            let span = condition.parameter.span.to(condition.text.span);
            Track::Comment(format!("if {}", self.source.slice(span)))
        });
        condition.into_iter().chain(alternative.terms.iter().filter_map(|term| self.track(term))).collect()
    }

    /// `None` for a term that matches no input.
    fn track(&self, term: &Term) -> Option<Track> {
        Some(match &term.kind {
            TermKind::Name(name) => match (self.meaning)(name) {
                Meaning::Rule => Track::Rule { label: name.clone(), name: name.clone() },
                Meaning::Token => Track::Terminal(name.clone()),
                Meaning::Nothing => return None,
            },
            TermKind::Literal(text) | TermKind::Character(text) => Track::Terminal(text.clone()),
            TermKind::Pattern(_) => Track::Terminal(self.source.slice(term.span).into()),
            TermKind::Macro(name, _) => {
                Track::Rule { label: self.source.slice(term.span).into(), name: name.clone() }
            }
            TermKind::Group(alternatives) => {
                one_of(alternatives.iter().map(|each| self.steps(each)).collect())
            }
            TermKind::Repeated(inner, Repeat::Optional) => Track::Optional(self.track(inner)?.into()),
            TermKind::Repeated(inner, Repeat::AtLeastOnce) => repeated(self.track(inner)?, NOTHING),
            TermKind::Repeated(inner, Repeat::Any) => any_number(self.track(inner)?),
            TermKind::Recovery => Track::Comment("error".into()),
            TermKind::Position(_) | TermKind::Action => return None,
        })
    }
}

fn sequence(mut steps: Vec<Track>) -> Track {
    if steps.len() == 1 { steps.remove(0) } else { Track::Sequence(steps) }
}

fn one_of(mut alternatives: Vec<Vec<Track>>) -> Track {
    let is_optional = alternatives.iter().any(Vec::is_empty);
    alternatives.retain(|steps| !steps.is_empty());
    let track = match alternatives.len() {
        0 => return NOTHING,
        1 => sequence(alternatives.remove(0)),
        _ => Track::OneOf(alternatives.into_iter().map(sequence).collect()),
    };
    if is_optional { Track::Optional(track.into()) } else { track }
}

fn repeated(body: Track, separator: Track) -> Track {
    Track::Loop { body: body.into(), separator: separator.into() }
}

fn any_number(track: Track) -> Track {
    Track::Optional(repeated(track, NOTHING).into())
}

/// The track of a rule, which `own` stands for in its alternatives. Left recursion and lists become loops.
pub(super) fn of_rule(own: &Track, alternatives: Vec<Vec<Track>>) -> Track {
    let recurses_left = alternatives.iter().any(|steps| steps.first() == Some(own));
    let recurses_right = alternatives.iter().any(|steps| steps.last() == Some(own));
    if recurses_left == recurses_right || alternatives.iter().all(|steps| steps.contains(own)) {
        return one_of(alternatives);
    }
    // An increment is what a recursive alternative adds to the rule.
    let mut bases = Vec::new();
    let mut increments = Vec::new();
    for steps in &alternatives {
        let split = if recurses_left { steps.split_first() } else { steps.split_last() };
        match split {
            Some((end, rest)) if end == own => increments.push(rest.to_vec()),
            _ => bases.push(steps.clone()),
        }
    }
    if let [base] = &bases[..] {
        if base.is_empty() {
            return any_number(one_of(increments));
        }
        let separator = |steps: &Vec<Track>| {
            let rest =
                if recurses_left { steps.strip_suffix(&base[..]) } else { steps.strip_prefix(&base[..]) }?;
            // The way back is read from right to left, so it takes only one symbol.
            if rest.len() > 1 { None } else { Some(rest.to_vec()) }
        };
        if let Some(separators) = increments.iter().map(separator).collect() {
            return repeated(one_of(bases), one_of(separators));
        }
    }
    // `if E then S else S` ends with itself, but is no list.
    if recurses_right {
        return one_of(alternatives);
    }
    Track::Sequence(vec![one_of(bases), any_number(one_of(increments))])
}
