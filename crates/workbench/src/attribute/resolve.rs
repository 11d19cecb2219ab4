//! Reads the rule blocks, ties each name to an occurrence, and finds missing and doubled rules.

use index_vec::{IndexVec, index_vec};

use super::problem::Fault;
use super::{Attribute, Attribution, Effect, Rule, Semantics, Slot, slips};
use crate::limits::Limit;
use crate::model::grammar::{NontermId, ProdId};
use crate::read::Definition;
use crate::read::bnf::subscripts::split_subscript;
use crate::syntax::ast::Word;
use crate::syntax::blocks::ast::{Block, Expr, Kind, Reference, Statement};
use crate::syntax::blocks::parse_blocks;
use crate::trials::diagnose;
use calc_lr_base::diagnostic::{Diagnostic, Explanation, Severity};
use calc_lr_base::source::Source;

/// Missing rules can number attributes × alternatives.
const MOST_FAULTS: usize = 1_000;

impl<'g> Attribution<'g> {
    pub fn new(
        definition: &'g Definition,
        source: &Source,
        start: NontermId,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (attribution, faults) = Self::resolve(definition, source, start);
        let start = &definition.bottom_up.nonterminals[start].name;
        let faults_of = |edited: &Source| {
            let again = definition.read_again(edited).ok()?;
            Some(Attribution::resolve(&again, edited, again.bottom_up.start_named(start)).1)
        };
        let (errors, warnings): (Vec<_>, Vec<_>) = diagnose(&faults, source, faults_of)
            .into_iter()
            .partition(|fault| fault.severity() == Severity::Error);
        if errors.is_empty() { Ok(Self { warnings, ..attribution }) } else { Err(errors) }
    }

    /// With an error among the faults, the attribution is incomplete.
    fn resolve(definition: &'g Definition, source: &Source, start: NontermId) -> (Self, Vec<Explanation>) {
        let grammar = &definition.bottom_up;
        let attribution = Self {
            grammar,
            attributes: index_vec![Vec::new(); grammar.nonterminals.len()],
            semantics: IndexVec::new(),
            warnings: Vec::new(),
        };
        let mut resolver = Resolver { out: attribution, faults: Vec::new() };
        // An `.ag` file has no macros or groups, so its productions are its alternatives, in order.
        let blocks = resolver.read(definition, source);
        let mut slips: Vec<_> =
            blocks.iter().flatten().flat_map(|block| block.slips.iter().copied()).collect();
        for (production, blocks) in blocks.iter_enumerated() {
            for (statement, _) in blocks.iter().flat_map(|block| &block.statements) {
                match statement {
                    Statement::Define(target, _) => resolver.declare(production, target),
                    Statement::Call(name, _) if name.text != "print" => {
                        resolver.faults.push(Fault::UnknownCall(name.span))
                    }
                    _ => {}
                }
            }
        }
        // A rule that could not be read or placed would look missing, and its attribute undefined.
        if resolver.faults.is_empty() {
            for (production, blocks) in blocks.into_iter_enumerated() {
                blocks.into_iter().for_each(|block| resolver.bind(production, block));
            }
            grammar.productions.indices().for_each(|production| resolver.find_missing(production));
            let inherited = resolver.out.attributes[start].iter().filter(|attribute| attribute.is_inherited);
            resolver.faults.extend(inherited.map(|attribute| Fault::InheritedByStart(attribute.span)));
        }
        let mut faults: Vec<Explanation> =
            resolver.faults.iter().map(|fault| fault.explain(source)).collect();
        if faults.is_empty() {
            faults = resolver.out.find_doubts(source, &mut slips);
        }
        slips.sort_by_key(|slip| slip.1);
        faults.extend(slips::explain(&slips, source));
        faults.sort_by_key(|fault| fault.diagnostic.span());
        (resolver.out, faults)
    }
}

struct Resolver<'g> {
    out: Attribution<'g>,
    faults: Vec<Fault>,
}

impl Resolver<'_> {
    fn read(&mut self, definition: &Definition, source: &Source) -> IndexVec<ProdId, Vec<Block>> {
        let mut blocks = IndexVec::new();
        for (rule, alternative) in
            definition.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |each| (rule, each)))
        {
            let spans = [rule.name.span].into_iter().chain(alternative.terms.iter().map(|term| term.span));
            let occurrences = spans.map(|span| source.slice(span).trim_matches('"').to_owned()).collect();
            self.out.semantics.push(Semantics { occurrences, ..Semantics::default() });
            let parsed = parse_blocks(source.text(), alternative);
            blocks.push(
                parsed.map_err(|mistake| self.faults.push(Fault::Unreadable(mistake))).unwrap_or_default(),
            );
        }
        blocks
    }

    fn occurrence(&mut self, production: ProdId, name: &Word) -> Option<usize> {
        let names = &self.out.semantics[production].occurrences;
        // `E1`, `E_1` and `E₁` are one name, unless the alternative tells them apart.
        let is_exact = names.contains(&name.text);
        let is_same = |own: &str| {
            if is_exact { own == name.text } else { split_subscript(own) == split_subscript(&name.text) }
        };
        let mut matches = (0..names.len()).filter(|&occurrence| is_same(&names[occurrence]));
        match (matches.next(), matches.next()) {
            (Some(occurrence), None) => return Some(occurrence),
            (Some(_), Some(_)) => self.faults.push(Fault::AmbiguousOccurrence(name.span)),
            (None, _) => self
                .faults
                .push(Fault::UnknownOccurrence(name.span, names.iter().take(30).cloned().collect())),
        }
        None
    }

    fn declare(&mut self, production: ProdId, target: &Reference) {
        let Some(occurrence) = self.occurrence(production, &target.occurrence) else { return };
        let Some(owner) = self.out.symbol(production, occurrence).nonterm() else {
            return self.faults.push(Fault::DefinesToken(target.span()));
        };
        let (attributes, is_inherited) = (&mut self.out.attributes[owner], occurrence > 0);
        match attributes.iter().find(|known| known.name == target.attribute.text) {
            Some(known) if known.is_inherited != is_inherited => {
                self.faults.push(Fault::BothKinds(target.span(), known.span))
            }
            Some(_) => {}
            None => match Limit::Attributes.check(attributes.len() + 1, target.span()) {
                Ok(()) => attributes.push(Attribute {
                    name: target.attribute.text.clone(),
                    is_inherited,
                    span: target.span(),
                }),
                Err(limit) => self.faults.push(Fault::Unreadable(limit.into())),
            },
        }
    }

    fn slot(&mut self, production: ProdId, reference: &Reference) -> Option<Slot> {
        let occurrence = self.occurrence(production, &reference.occurrence)?;
        let symbol = self.out.symbol(production, occurrence);
        let names = || {
            (0..self.out.attribute_count(symbol)).map(|attribute| self.out.attribute_name(symbol, attribute))
        };
        let attribute = names().position(|name| name == reference.attribute.text);
        if attribute.is_none() {
            self.faults.push(Fault::UnknownAttribute(reference.span(), names().map(str::to_owned).collect()));
        }
        Some(Slot { occurrence, attribute: attribute? })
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
            let semantics = &mut self.out.semantics[production];
            if let Some(Effect::Define(target)) = effect
                && let Some(first) = semantics.defined_by.insert(target, semantics.rules.len())
            {
                self.faults.push(Fault::Doubled(span, semantics.rules[first].span));
            }
            semantics.rules.extend(effect.map(|effect| Rule { effect, expr, reads, span, extent, place }));
        }
    }

    fn bind_reads(&mut self, production: ProdId, root: &mut Expr, reads: &mut Vec<Slot>) {
        let mut pending = vec![root];
        while let Some(expr) = pending.pop() {
            match &mut expr.kind {
                Kind::Attribute(reference, place) if let Some(slot) = self.slot(production, reference) => {
                    *place = reads.iter().position(|&read| read == slot).unwrap_or(reads.len());
                    reads.extend((*place == reads.len()).then_some(slot));
                }
                Kind::Operate(operator, operands) if operands.len() != operator.arity() => {
                    self.faults.push(Fault::Arity(expr.span, operator.spelling(), operator.arity()));
                }
                _ => {}
            }
            pending.extend(expr.kind.inner_mut().iter_mut().rev());
        }
    }

    /// A production defines what its head synthesizes, and what the symbols of its body inherit.
    fn find_missing(&mut self, production: ProdId) {
        let out = &self.out;
        for occurrence in 0..=out.grammar.body(production).len() {
            let attributes =
                out.symbol(production, occurrence).nonterm().map_or(&[][..], |owner| &out.attributes[owner]);
            for (attribute, &Attribute { is_inherited, span: defined, .. }) in attributes.iter().enumerate() {
                let slot = Slot { occurrence, attribute };
                if is_inherited == (occurrence > 0)
                    && !out.semantics[production].defined_by.contains_key(&slot)
                    && self.faults.len() < MOST_FAULTS
                {
                    let (at, name) =
                        (out.grammar.productions[production].span, out.slot_name(production, slot));
                    self.faults.push(Fault::Missing { at, name, is_inherited, defined });
                }
            }
        }
    }
}
