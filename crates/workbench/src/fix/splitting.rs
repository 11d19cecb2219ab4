//! Splits a rule of operators into one rule for each level of precedence. Its alternatives move with their
//! actions and comments. The rule keeps its name, so brackets and other uses still take all of it.

use std::collections::BTreeSet;

use calc_lr_base::source::Edit;
use calc_lr_base::text::quote;
use indexmap::IndexMap;

use super::comments::Comments;
use super::operators::{Fixity, Operator, UNARY, grouping};
use super::rules::Rules;
use crate::conflict::ConflictDetails;
use crate::model::precedence::Associativity;
use crate::syntax::Line;
use crate::syntax::ast::{Alternative, Rule, Term, find_attribute};
use calc_lr_base::diagnostic::Proposal;

/// How many helper rules may lie between the rule and an operator.
const MAX_HELPER_DEPTH: usize = 3;

/// `None` is the level of the operands, which is the tightest.
type Level = Option<super::operators::Precedence>;

enum Role<'a> {
    Operand,
    Operator(Operator),
    /// It is only a helper rule that holds operators: the term, and that rule.
    Helper(&'a Term, &'a str),
}

struct Splitter<'a> {
    rules: Rules<'a>,
    name: &'a str,
    /// The rule and its helpers, with the role of each alternative. The rule itself is last.
    family: IndexMap<&'a str, Vec<(&'a Alternative, Role<'a>)>>,
    /// The rules that are being added, each a helper of the one before.
    open: Vec<&'a str>,
    /// Prefix operators all go on one tight level, which loses no sentence.
    has_tight_prefixes: bool,
}

pub(super) fn proposals(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    let name = rules.reduced(details).into_iter().find_map(|production| rules.last_rule(production));
    let Some(name) = name.filter(|name| !rules.has_levels(name)) else { return Vec::new() };
    let propose = |has_tight_prefixes| {
        let mut splitter =
            Splitter { rules, name, family: IndexMap::new(), open: Vec::new(), has_tight_prefixes };
        if splitter.add_to_family(name) { splitter.split() } else { None }
    };
    let mut proposals: Vec<Proposal> = [false, true].into_iter().filter_map(propose).collect();
    proposals.dedup_by(|one, other| one.patch == other.patch);
    proposals
}

impl<'a> Splitter<'a> {
    /// Adds a rule to the family, if it holds operators itself or through its helpers.
    fn add_to_family(&mut self, name: &'a str) -> bool {
        let is_plain = self.rules.rule(name).is_some_and(|rule| rule.parameters.is_empty());
        if self.open.len() > MAX_HELPER_DEPTH
            || !is_plain
            || self.family.contains_key(name)
            || self.open.contains(&name)
        {
            return false;
        }
        self.open.push(name);
        let roles: Vec<_> =
            self.rules.alternatives_of(name).into_iter().map(|each| (each, self.role(each))).collect();
        self.open.pop();
        roles.iter().any(|(_, role)| !matches!(role, Role::Operand))
            && self.family.insert(name, roles).is_none()
    }

    fn role(&mut self, alternative: &'a Alternative) -> Role<'a> {
        let rules = self.rules;
        if let Some(term) = rules.unit_term(alternative) {
            let helper = rules.used_rule(term).filter(|helper| self.add_to_family(helper));
            return helper.map_or(Role::Operand, |helper| Role::Helper(term, helper));
        }
        let [left, right] = self.operands(alternative).map(|operand| operand.is_some());
        let productions: Vec<_> = rules.productions(alternative).collect();
        let operator =
            Fixity::of(left, right).and_then(|fixity| Operator::new(rules.grammar, &productions, fixity));
        let Some(mut operator) = operator else { return Role::Operand };
        match find_attribute(&alternative.attributes, "assoc").and_then(|assoc| assoc.argument("side")) {
            _ if operator.fixity == Fixity::Prefix && operator.is_short && self.has_tight_prefixes => {
                operator.precedence = UNARY
            }
            Some("left") if operator.fixity == Fixity::Infix => {
                operator.precedence.side = Associativity::Left
            }
            Some("right") if operator.fixity == Fixity::Infix => {
                operator.precedence.side = Associativity::Right
            }
            _ => {}
        }
        Role::Operator(operator)
    }

    fn operands(&self, alternative: &'a Alternative) -> [Option<&'a Term>; 2] {
        let terms = self.rules.unwrapped_symbols(alternative);
        [terms.first(), terms.last()]
            .map(|term| term.copied().filter(|term| self.rules.uses(term, self.name)))
    }

    fn levels_of(&self, name: &str) -> BTreeSet<Level> {
        let levels = self.family[name].iter().flat_map(|(_, role)| match role {
            Role::Operand => BTreeSet::from([None]),
            Role::Operator(operator) => BTreeSet::from([Some(operator.precedence)]),
            Role::Helper(_, helper) => self.levels_of(helper),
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
        let mut operands = self.family[self.name].iter().filter(|(_, role)| match role {
            Role::Helper(_, helper) => self.levels_of(helper).contains(&None),
            _ => matches!(role, Role::Operand),
        });
        let (Some((only, Role::Operand)), None) = (operands.next(), operands.next()) else { return None };
        let term = self.rules.unit_term(only)?;
        let is_bare = term.span == self.rules.document().body(only);
        let has_same_type = self.rules.type_of(self.name) == self.rules.type_of(self.rules.used_rule(term)?);
        (is_bare && has_same_type).then(|| self.rules.text(term.span))
    }

    /// The name of the rule that holds the alternatives of `name` on one level.
    fn name_at(&self, name: &str, level: Level) -> String {
        let order = self.order(name);
        if order.len() == 1 || name == self.name && order[0] == level {
            return name.to_owned();
        } else if name == self.name
            && level.is_none()
            && let Some(own) = self.own_operands()
        {
            return own.to_owned();
        }
        let word = |level: Level| level.map_or("Operand", |precedence| precedence.word);
        let namesakes = order
            .iter()
            .take_while(|&&other| other != level)
            .filter(|&&other| word(other) == word(level))
            .count();
        let number = if namesakes > 0 { (namesakes + 1).to_string() } else { String::new() };
        self.rules.derived_name(name, &format!("{}{number}", word(level)))
    }

    fn split(&self) -> Option<Proposal> {
        let order = self.order(self.name);
        // Without an operand, the rule derives no sentence.
        if !order.contains(&None) {
            return None;
        }
        let mut edits = Vec::new();
        for name in self.family.keys() {
            edits.extend(self.rewrite(name, &order)?);
        }
        let operators = self.family.values().flatten().filter_map(|(_, role)| match role {
            Role::Operator(operator) => Some(operator),
            _ => None,
        });
        let title = format!(
            "give {} a rule for each level, {}",
            quote(self.name),
            grouping(self.rules.grammar, operators)
        );
        Proposal::new(title, edits)
    }

    /// Puts a rule for each level in the place of the rule `name`.
    fn rewrite(&self, name: &'a str, order: &[Level]) -> Option<Vec<Edit>> {
        let rules = self.rules;
        let mut parts: Vec<&Rule> = rules.parts(name).collect();
        parts.dedup_by_key(|rule| rule.extent);
        let alternatives = rules.alternatives_of(name);
        let comments = Comments::new(rules, &parts, &alternatives)?;
        let own_order = self.order(name);

        let mut new_rules = Vec::new();
        let is_used_elsewhere = parts[0].is_public || rules.uses_of(name).nth(1).is_some();
        if name != self.name && own_order.len() > 1 && is_used_elsewhere {
            let levels = own_order.iter().map(|&level| Line::plain(self.name_at(name, level)));
            new_rules.push((name.to_owned(), levels.collect()));
        }
        for (index, &level) in order.iter().enumerate().filter(|(_, level)| own_order.contains(level)) {
            if name == self.name && level.is_none() && self.own_operands().is_some() {
                continue;
            }
            let same = self.name_at(self.name, level);
            let tighter = order.get(index + 1).map(|&next| self.name_at(self.name, next));
            let mut lines = Vec::new();
            for (alternative, role) in &self.family[name] {
                if let Some(edits) =
                    self.renamings(alternative, role, level, [&same, tighter.as_ref().unwrap_or(&same)])
                {
                    lines.push(comments.line(alternative, edits)?);
                }
            }
            if name == self.name {
                lines.extend(tighter.map(Line::plain));
            }
            new_rules.push((self.name_at(name, level), lines));
        }
        let mut edits = vec![rules.writer.replace_rule(parts[0], alternatives.first()?, &new_rules)?];
        edits.extend(parts[1..].iter().map(|part| rules.writer.remove_item(part.extent)));
        Some(edits)
    }

    /// `None` if the alternative has no part in this level.
    fn renamings(
        &self,
        alternative: &'a Alternative,
        role: &Role,
        level: Level,
        [same, tighter]: [&String; 2],
    ) -> Option<Vec<Edit>> {
        let mut edits = match role {
            Role::Operand if level.is_none() => Vec::new(),
            Role::Helper(term, helper) if self.levels_of(helper).contains(&level) => {
                vec![Edit::replace(term.span, self.name_at(helper, level))]
            }
            Role::Operator(operator) if level == Some(operator.precedence) => {
                let names = match (operator.fixity, operator.precedence.side) {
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
        edits.extend(self.rules.writer.remove_levels(alternative));
        Some(edits)
    }
}
