//! Reads the rule blocks, ties each name to an occurrence, and finds missing and doubled rules.

use calc_lr_base::diagnostic::{Diagnostic, Severity};
use calc_lr_base::source::{Source, Span};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexMap;

use super::problem::{AttributeProblem, ProblemKind};
use super::{Attribute, Attribution, Effect, Rule, Semantics, Slot};
use crate::limits::Limit;
use crate::model::grammar::{NontermId, ProdId};
use crate::read::Definition;
use crate::read::bnf::subscripts::split_subscript;
use crate::syntax::Document;
use crate::syntax::ast::Word;
use crate::syntax::blocks::ast::{Block, Expr, ForeignSpelling, Kind, Reference, Statement};
use crate::syntax::blocks::parse_blocks;
use crate::trials::{Problem, diagnose};

/// Missing rules can number attributes × alternatives.
const MAX_PROBLEMS: usize = 1_000;
const MAX_NAMES_LISTED: usize = 30;

impl<'g> Attribution<'g> {
    pub fn new(
        definition: &'g Definition,
        source: &Source,
        start: NontermId,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (attribution, problems) = Self::resolve(definition, source, start);
        let start = &definition.bottom_up.nonterminals[start].name;
        let problems_of = |edited: &Source| {
            let again = definition.read_again(edited).ok()?;
            Some(Attribution::resolve(&again, edited, again.bottom_up.start_named(start)).1)
        };
        let (errors, warnings): (Vec<_>, Vec<_>) = diagnose(&problems, source, problems_of)
            .into_iter()
            .partition(|problem| problem.severity() == Severity::Error);
        if errors.is_empty() { Ok(Self { warnings, ..attribution }) } else { Err(errors) }
    }

    /// With an error among the problems, the attribution is incomplete.
    fn resolve(
        definition: &'g Definition,
        source: &Source,
        start: NontermId,
    ) -> (Self, Vec<AttributeProblem>) {
        let grammar = &definition.bottom_up;
        let attribution = Self {
            grammar,
            attributes: index_vec![Vec::new(); grammar.nonterminals.len()],
            semantics: IndexVec::new(),
            warnings: Vec::new(),
        };
        let mut resolver = Resolver { attribution, problems: Vec::new() };
        // An `.ag` file has no macros or groups, so its productions are its alternatives, in order.
        let blocks = resolver.read(definition, source);
        let mut habits: Vec<_> =
            blocks.iter().flatten().flat_map(|block| block.foreign_spellings.iter().copied()).collect();
        for (production, blocks) in blocks.iter_enumerated() {
            for (statement, _) in blocks.iter().flat_map(|block| &block.statements) {
                match statement {
                    Statement::Define(target, _) => resolver.declare(production, target),
                    Statement::Call(name, _) if name.text != "print" => {
                        resolver.problems.push(ProblemKind::UnknownCall.at(name.span))
                    }
                    _ => {}
                }
            }
        }
        // A rule that could not be read or placed would look missing, and its attribute undefined.
        if resolver.problems.is_empty() {
            for (production, blocks) in blocks.into_iter_enumerated() {
                blocks.into_iter().for_each(|block| resolver.bind(production, block));
            }
            grammar.productions.indices().for_each(|production| resolver.find_missing(production));
            let inherited =
                resolver.attribution.attributes[start].iter().filter(|attribute| attribute.is_inherited);
            resolver
                .problems
                .extend(inherited.map(|attribute| ProblemKind::InheritedByStart.at(attribute.span)));
        }
        let Resolver { attribution, mut problems } = resolver;
        if problems.is_empty() {
            problems = attribution.lint(Document { tree: &definition.tree, source }, &mut habits);
        }
        problems.extend(habit_problems(habits, source));
        problems.sort_by_key(Problem::span);
        (attribution, problems)
    }
}

/// One problem for all the places of one foreign sign, and one for all the strings in foreign quotes.
fn habit_problems(
    mut habits: Vec<(ForeignSpelling, Span)>,
    source: &Source,
) -> impl Iterator<Item = AttributeProblem> {
    habits.sort_by_key(|&(_, span)| span);
    let mut places: IndexMap<(ForeignSpelling, &str), Vec<Span>> = IndexMap::new();
    for (habit, span) in habits {
        let sign = if habit == ForeignSpelling::Quotes { "" } else { source.slice(span) };
        places.entry((habit, sign)).or_default().push(span);
    }
    places.into_iter().map(|((habit, _), places)| {
        let first = places[0];
        ProblemKind::Habit(habit, places).at(first)
    })
}

struct Resolver<'g> {
    attribution: Attribution<'g>,
    problems: Vec<AttributeProblem>,
}

impl Resolver<'_> {
    fn read(&mut self, definition: &Definition, source: &Source) -> IndexVec<ProdId, Vec<Block>> {
        let mut blocks = IndexVec::new();
        for (rule, alternative) in
            definition.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |each| (rule, each)))
        {
            let spans = [rule.name.span].into_iter().chain(alternative.terms.iter().map(|term| term.span));
            let occurrences = spans.map(|span| source.slice(span).trim_matches('"').to_owned()).collect();
            self.attribution.semantics.push(Semantics { occurrences, ..Semantics::default() });
            match parse_blocks(source.text(), alternative) {
                Ok(parsed) => blocks.push(parsed),
                Err(error) => {
                    let span = error.span();
                    self.problems.push(ProblemKind::Unreadable(error).at(span));
                    blocks.push(Vec::new())
                }
            };
        }
        blocks
    }

    fn occurrence(&mut self, production: ProdId, name: &Word) -> Option<usize> {
        let names = &self.attribution.semantics[production].occurrences;
        // `E1`, `E_1` and `E₁` are one name, unless the alternative tells them apart.
        let is_exact = names.contains(&name.text);
        let is_same = |own: &str| {
            if is_exact { own == name.text } else { split_subscript(own) == split_subscript(&name.text) }
        };
        let mut matches = (0..names.len()).filter(|&occurrence| is_same(&names[occurrence]));
        let problem = match (matches.next(), matches.next()) {
            (Some(occurrence), None) => return Some(occurrence),
            (Some(_), Some(_)) => ProblemKind::AmbiguousOccurrence,
            (None, _) => {
                ProblemKind::UnknownOccurrence(names.iter().take(MAX_NAMES_LISTED).cloned().collect())
            }
        };
        self.problems.push(problem.at(name.span));
        None
    }

    /// An attribute exists by being defined: on a head it is synthesized, and in a body inherited.
    fn declare(&mut self, production: ProdId, target: &Reference) {
        let span = target.span();
        let Some(occurrence) = self.occurrence(production, &target.occurrence) else { return };
        let Some(owner) = self.attribution.symbol(production, occurrence).nonterm() else {
            return self.problems.push(ProblemKind::DefinesToken.at(span));
        };
        let is_inherited = occurrence > 0;
        let attributes = &mut self.attribution.attributes[owner];
        if let Some(known) = attributes.iter().find(|known| known.name == target.attribute.text) {
            if known.is_inherited != is_inherited {
                self.problems.push(ProblemKind::InheritedAndSynthesized(known.span).at(span));
            }
        } else if let Err(limit) = Limit::Attributes.check(attributes.len() + 1, span) {
            self.problems.push(ProblemKind::TooLarge(limit).at(span));
        } else {
            attributes.push(Attribute { name: target.attribute.text.clone(), is_inherited, span });
        }
    }

    fn slot(&mut self, production: ProdId, reference: &Reference) -> Option<Slot> {
        let occurrence = self.occurrence(production, &reference.occurrence)?;
        let symbol = self.attribution.symbol(production, occurrence);
        let names = || {
            (0..self.attribution.attribute_count(symbol))
                .map(|attribute| self.attribution.attribute_name(symbol, attribute))
        };
        let Some(attribute) = names().position(|name| name == reference.attribute.text) else {
            let known = names().map(str::to_owned).collect();
            self.problems
                .push(ProblemKind::UnknownAttribute(reference.attribute.span, known).at(reference.span()));
            return None;
        };
        Some(Slot { occurrence, attribute })
    }

    fn bind(&mut self, production: ProdId, Block { place, statements, .. }: Block) {
        for (statement, extent) in statements {
            let mut reads = Vec::new();
            let (effect, mut expr, span) = match statement {
                Statement::Define(target, expr) => {
                    (self.slot(production, &target).map(Effect::Define), expr, target.span())
                }
                Statement::Require(condition, mut message, blamed) => {
                    self.bind_reads(production, &mut message, &mut reads);
                    let blamed = blamed.map_or(Some(0), |name| self.occurrence(production, &name));
                    let span = condition.span;
                    (blamed.map(|blamed| Effect::Require(message, blamed)), condition, span)
                }
                Statement::Call(_, arguments) => (Some(Effect::Print), arguments, extent),
            };
            self.bind_reads(production, &mut expr, &mut reads);
            let semantics = &mut self.attribution.semantics[production];
            if let Some(Effect::Define(target)) = effect
                && let Some(first) = semantics.defined_by.insert(target, semantics.rules.len())
            {
                self.problems.push(ProblemKind::DefinedTwice(semantics.rules[first].span).at(span));
            }
            semantics.rules.extend(effect.map(|effect| Rule { effect, expr, reads, span, extent, place }));
        }
    }

    /// Adds the attributes that `root` reads to `reads`, and gives each reference its place there.
    fn bind_reads(&mut self, production: ProdId, root: &mut Expr, reads: &mut Vec<Slot>) {
        let mut pending = vec![root];
        while let Some(expr) = pending.pop() {
            match &mut expr.kind {
                Kind::Attribute(reference, place) if let Some(slot) = self.slot(production, reference) => {
                    if !reads.contains(&slot) {
                        reads.push(slot);
                    }
                    *place = reads.iter().take_while(|&&read| read != slot).count();
                }
                Kind::Operate(operator, operands) if operands.len() != operator.arity() => {
                    self.problems.push(ProblemKind::Arity(*operator).at(expr.span));
                }
                _ => {}
            }
            pending.extend(expr.kind.inner_mut().iter_mut().rev());
        }
    }

    /// A production defines what its head synthesizes, and what the symbols of its body inherit.
    fn find_missing(&mut self, production: ProdId) {
        let attribution = &self.attribution;
        for occurrence in 0..=attribution.grammar.body(production).len() {
            let Some(owner) = attribution.symbol(production, occurrence).nonterm() else { continue };
            for (attribute, &Attribute { is_inherited, span: defined, .. }) in
                attribution.attributes[owner].iter().enumerate()
            {
                let slot = Slot { occurrence, attribute };
                if is_inherited == (occurrence > 0)
                    && attribution.semantics[production].definition(slot).is_none()
                    && self.problems.len() < MAX_PROBLEMS
                {
                    let missing = ProblemKind::Missing {
                        name: attribution.slot_name(production, slot),
                        is_inherited,
                        defined,
                    };
                    self.problems.push(missing.at(attribution.grammar.productions[production].span));
                }
            }
        }
    }
}
