//! Splits a rule of operators into one rule for each level of precedence. Its alternatives move with their
//! actions and comments. The rule keeps its name, so brackets and other uses still take all of it.

use std::collections::BTreeSet;

use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::quote;
use indexmap::IndexMap;

use super::layout::{Layout, Line};
use super::operators::{Fixity, Operator, UNARY, grouping};
use super::written::{Proposal, Written};
use crate::conflict::ConflictDetails;
use crate::model::precedence::Associativity;
use crate::syntax::ast::{Alternative, Term, find_attribute};

/// How many helper rules may lie between the rule and an operator.
const DEEPEST_HELPER: usize = 3;

/// `None` is the level of the operands, which is the tightest.
type Level = Option<super::operators::Tier>;

enum Part<'a> {
    Operand,
    Operator(Operator),
    /// To a helper rule that holds operators.
    Link(&'a Term, &'a str),
}

struct Splitter<'a> {
    written: Written<'a>,
    name: &'a str,
    /// The rule itself is last.
    family: IndexMap<&'a str, Vec<(&'a Alternative, Part<'a>)>>,
    /// The rules that are being adopted, each a helper of the one before.
    open: Vec<&'a str>,
    /// Prefix operators all go on one tight level, which loses no sentence.
    has_tight_prefixes: bool,
}

pub(super) fn proposals(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    let name = written.reduced(details).into_iter().find_map(|production| written.last_rule(production));
    let Some(name) = name.filter(|name| !written.has_levels(name)) else { return Vec::new() };
    let propose = |has_tight_prefixes| {
        let mut splitter =
            Splitter { written, name, family: IndexMap::new(), open: Vec::new(), has_tight_prefixes };
        splitter.adopt(name).then(|| splitter.split())?
    };
    let mut proposals: Vec<Proposal> = [false, true].into_iter().filter_map(propose).collect();
    proposals.dedup_by(|one, other| one.edits == other.edits);
    proposals
}

impl<'a> Splitter<'a> {
    /// Adds a rule to the family, if it holds operators itself or through its helpers.
    fn adopt(&mut self, name: &'a str) -> bool {
        let is_plain = self.written.rule(name).is_some_and(|rule| rule.parameters.is_empty());
        if self.open.len() > DEEPEST_HELPER
            || !is_plain
            || self.family.contains_key(name)
            || self.open.contains(&name)
        {
            return false;
        }
        self.open.push(name);
        let parts: Vec<_> =
            self.written.alternatives_of(name).into_iter().map(|each| (each, self.part(each))).collect();
        self.open.pop();
        parts.iter().any(|part| !matches!(part.1, Part::Operand)) && self.family.insert(name, parts).is_none()
    }

    fn part(&mut self, alternative: &'a Alternative) -> Part<'a> {
        let written = self.written;
        if let Some(link) = written.link(alternative) {
            let helper = written.used_rule(link).filter(|helper| self.adopt(helper));
            return helper.map_or(Part::Operand, |helper| Part::Link(link, helper));
        }
        let [left, right] = self.operands(alternative).map(|operand| operand.is_some());
        let productions: Vec<_> = written.productions(alternative).collect();
        let operator =
            Fixity::of(left, right).and_then(|fixity| Operator::new(written.grammar, &productions, fixity));
        let Some(mut operator) = operator else { return Part::Operand };
        match find_attribute(&alternative.attributes, "assoc").and_then(|assoc| assoc.argument("side")) {
            _ if operator.fixity == Fixity::Prefix && operator.is_short && self.has_tight_prefixes => {
                operator.tier = UNARY
            }
            Some("left") if operator.fixity == Fixity::Infix => operator.tier.side = Associativity::Left,
            Some("right") if operator.fixity == Fixity::Infix => operator.tier.side = Associativity::Right,
            _ => {}
        }
        Part::Operator(operator)
    }

    fn operands(&self, alternative: &'a Alternative) -> [Option<&'a Term>; 2] {
        let terms = self.written.cores(alternative);
        [terms.first(), terms.last()]
            .map(|term| term.copied().filter(|term| self.written.uses(term, self.name)))
    }

    fn levels_of(&self, name: &str) -> BTreeSet<Level> {
        let levels = self.family[name].iter().flat_map(|(_, part)| match part {
            Part::Operand => BTreeSet::from([None]),
            Part::Operator(operator) => BTreeSet::from([Some(operator.tier)]),
            Part::Link(_, helper) => self.levels_of(helper),
        });
        levels.collect()
    }

    /// A rule's levels, loosest first.
    fn order(&self, name: &str) -> Vec<Level> {
        let mut levels = Vec::from_iter(self.levels_of(name));
        levels.sort_by_key(Option::is_none);
        levels
    }

    /// The rule of operands, if the author has one already.
    fn own_operands(&self) -> Option<&'a str> {
        let mut operands = self.family[self.name].iter().filter(|(_, part)| match part {
            Part::Link(_, helper) => self.levels_of(helper).contains(&None),
            _ => matches!(part, Part::Operand),
        });
        let (only, Part::Operand) = operands.next().filter(|_| operands.next().is_none())? else {
            return None;
        };
        let link = self
            .written
            .link(only)
            .filter(|link| self.written.text(link.span) == self.written.text(self.written.body(only)))?;
        let annotations = [self.name, self.written.used_rule(link)?]
            .map(|name| self.written.rule(name).map(|rule| self.written.annotation(rule)));
        (annotations[0] == annotations[1]).then(|| self.written.text(link.span))
    }

    fn name_at(&self, name: &str, level: Level) -> String {
        let order = self.order(name);
        if order.len() == 1 || name == self.name && order[0] == level {
            return name.to_owned();
        } else if let Some(own) = self.own_operands().filter(|_| name == self.name && level.is_none()) {
            return own.to_owned();
        }
        let word = |level: Level| level.map_or("Operand", |tier| tier.word);
        let namesakes = order
            .iter()
            .take_while(|&&other| other != level)
            .filter(|&&other| word(other) == word(level))
            .count();
        self.written.derived_name(
            name,
            &format!(
                "{}{}",
                word(level),
                if namesakes > 0 { (namesakes + 1).to_string() } else { String::new() }
            ),
        )
    }

    fn split(&self) -> Option<Proposal> {
        let order = self.order(self.name);
        order.last().filter(|tightest| tightest.is_none())?;
        let edits =
            self.family.keys().map(|name| self.rewrite(name, &order)).collect::<Option<Vec<_>>>()?.concat();
        let operators =
            self.family.values().flatten().filter_map(|part| {
                if let Part::Operator(operator) = &part.1 { Some(operator) } else { None }
            });
        Some(Proposal {
            title: format!(
                "give {} a rule for each level, {}",
                quote(self.name),
                grouping(self.written.grammar, operators)
            ),
            edits,
        })
    }

    fn rewrite(&self, name: &'a str, order: &[Level]) -> Option<Vec<Edit>> {
        let (written, layout) = (self.written, Layout::new(self.written, name)?);
        let (own_order, mut rules) = (self.order(name), Vec::new());
        let is_used_elsewhere = written.rule(name)?.is_public || written.uses_of(name).nth(1).is_some();
        if name != self.name && own_order.len() > 1 && is_used_elsewhere {
            rules.push(
                layout.rule(
                    name,
                    own_order.iter().map(|&level| Line::plain(self.name_at(name, level))).collect(),
                ),
            );
        }
        for (index, &level) in order.iter().enumerate().filter(|entry| own_order.contains(entry.1)) {
            if name == self.name && level.is_none() && self.own_operands().is_some() {
                continue;
            }
            let (same, tighter) = (
                self.name_at(self.name, level),
                order.get(index + 1).map(|&next| self.name_at(self.name, next)),
            );
            let mut lines = Vec::new();
            for (alternative, part) in &self.family[name] {
                let Some(renamings) =
                    self.renamings(alternative, part, level, [&same, tighter.as_ref().unwrap_or(&same)])
                else {
                    continue;
                };
                lines.push(layout.line(alternative, renamings)?);
            }
            lines.extend(tighter.filter(|_| name == self.name).map(Line::plain));
            rules.push(layout.rule(&self.name_at(name, level), lines));
        }
        Some(layout.replacement(&rules))
    }

    /// `None` if the alternative has no part in this level.
    fn renamings(
        &self,
        alternative: &'a Alternative,
        part: &Part,
        level: Level,
        [same, tighter]: [&String; 2],
    ) -> Option<Vec<Edit>> {
        let mut edits = match part {
            Part::Operand if level.is_none() => Vec::new(),
            Part::Link(link, helper) if self.levels_of(helper).contains(&level) => {
                vec![Edit::replace(link.span, self.name_at(helper, level))]
            }
            Part::Operator(operator) if level == Some(operator.tier) => {
                let names = match (operator.fixity, operator.tier.side) {
                    (Fixity::Infix, Associativity::Right) => [tighter, same],
                    (Fixity::Infix, _) => [same, tighter],
                    _ => [same, same],
                };
                self.operands(alternative)
                    .into_iter()
                    .zip(names)
                    .filter_map(|(term, name)| Some(Edit::replace(term?.span, name)))
                    .collect()
            }
            _ => return None,
        };
        // The rules now say what these attributes did.
        let said = alternative
            .attributes
            .iter()
            .filter(|attribute| matches!(attribute.name.text.as_str(), "precedence" | "assoc"));
        edits.extend(said.map(|attribute| {
            let rest = &self.written.source.text()[attribute.span.end()..];
            Edit::remove(Span::new(
                attribute.span.start(),
                attribute.span.end() + rest.len() - rest.trim_start().len(),
            ))
        }));
        Some(edits)
    }
}
