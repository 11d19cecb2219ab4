//! A rule as a railroad track: what is drawn, apart from how.

use calc_lr_base::source::Source;

use crate::syntax::ast::{Alternative, Repeat, Term, TermKind};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Track {
    Terminal(String),
    /// What it shows, and the rule that it leads to.
    Rule(String, String),
    Remark(String),
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    Optional(Box<Track>),
    /// At least once, with the second on the way back.
    Loop(Box<Track>, Box<Track>),
}

const NOTHING: Track = Track::Sequence(Vec::new());

/// What a name in a body stands for.
pub(super) enum Named {
    Rule,
    Token,
    /// A mid-rule action.
    Nothing,
}

pub(super) struct Tracer<'a> {
    pub(super) source: &'a Source,
    pub(super) meaning: &'a dyn Fn(&str) -> Named,
}

impl Tracer<'_> {
    pub(super) fn steps(&self, alternative: &Alternative) -> Vec<Track> {
        let condition = alternative.condition.as_ref().map(|condition| {
            Track::Remark(format!(
                "if {}",
                self.source.slice(condition.parameter.span.to(condition.text.span))
            ))
        });
        condition.into_iter().chain(alternative.terms.iter().filter_map(|term| self.track(term))).collect()
    }

    fn track(&self, term: &Term) -> Option<Track> {
        Some(match &term.kind {
            TermKind::Name(name) => match (self.meaning)(name) {
                Named::Rule => Track::Rule(name.clone(), name.clone()),
                Named::Token => Track::Terminal(name.clone()),
                Named::Nothing => return None,
            },
            TermKind::Literal(text) | TermKind::Character(text) => Track::Terminal(text.clone()),
            TermKind::Pattern(_) => Track::Terminal(self.source.slice(term.span).into()),
            TermKind::Macro(name, _) => Track::Rule(self.source.slice(term.span).into(), name.clone()),
            TermKind::Group(choices) => choice(choices.iter().map(|choice| self.steps(choice)).collect()),
            TermKind::Repeated(inner, Repeat::Optional) => Track::Optional(self.track(inner)?.into()),
            TermKind::Repeated(inner, Repeat::AtLeastOnce) => {
                Track::Loop(self.track(inner)?.into(), NOTHING.into())
            }
            TermKind::Repeated(inner, Repeat::Any) => any_number(self.track(inner)?),
            TermKind::Recovery => Track::Remark("error".into()),
            TermKind::Position(_) | TermKind::Action => return None,
        })
    }
}

fn sequence(mut steps: Vec<Track>) -> Track {
    if steps.len() == 1 { steps.remove(0) } else { Track::Sequence(steps) }
}

fn choice(mut ways: Vec<Vec<Track>>) -> Track {
    let count = ways.len();
    ways.retain(|way| !way.is_empty());
    let is_optional = ways.len() < count;
    match ways.len() {
        0 => NOTHING,
        _ if is_optional => Track::Optional(choice(ways).into()),
        1 => sequence(ways.remove(0)),
        _ => Track::Choice(ways.into_iter().map(sequence).collect()),
    }
}

fn any_number(track: Track) -> Track {
    Track::Optional(Track::Loop(track.into(), NOTHING.into()).into())
}

/// The track of a rule, which `own` stands for in its `ways`. Left recursion and lists become loops.
pub(super) fn of_rule(own: &Track, ways: Vec<Vec<Track>>) -> Track {
    let recurses = |end: fn(&[Track]) -> Option<&Track>| ways.iter().any(|way| end(way) == Some(own));
    let is_left = recurses(<[Track]>::first);
    if is_left == recurses(<[Track]>::last) || ways.iter().all(|way| way.contains(own)) {
        return choice(ways);
    }
    let (mut bases, mut turns) = (Vec::new(), Vec::new());
    for way in &ways {
        let split = if is_left { way.split_first() } else { way.split_last() };
        match split.filter(|(end, _)| *end == own) {
            Some((_, rest)) => turns.push(rest.to_vec()),
            None => bases.push(way.clone()),
        }
    }
    if let [base] = &bases[..] {
        // The way back is read from right to left, so it takes only one symbol.
        let separator = |turn: &Vec<Track>| {
            let rest = if is_left { turn.strip_suffix(&base[..]) } else { turn.strip_prefix(&base[..]) };
            rest.filter(|rest| rest.len() < 2).map(<[Track]>::to_vec)
        };
        if base.is_empty() {
            return any_number(choice(turns));
        } else if let Some(separators) = turns.iter().map(separator).collect() {
            return Track::Loop(choice(bases).into(), choice(separators).into());
        }
    }
    // `if E then S else S` ends with itself, but is no list.
    if !is_left {
        return choice(ways);
    }
    Track::Sequence(vec![choice(bases), any_number(choice(turns))])
}
