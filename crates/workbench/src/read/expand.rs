//! Expands macros, groups and repetitions into plain productions. Each distinct use becomes one
//! nonterminal, as in LALRPOP: `X+` is a recursive rule, and the others are marked for inlining.

use std::collections::VecDeque;

use foldhash::HashMap;
use index_vec::IndexVec;
use indexmap::IndexMap;

use super::resolved::Resolved;
use super::tokens::bad_pattern;
use crate::limits::Limit;
use crate::model::error::GrammarError;
use crate::model::grammar::{
    AltId, Grammar, NontermId, Nonterminal, Production, Symbol, TermId, WrittenAlternative,
};
use crate::model::lexicon::{Key, Lexicon};
use crate::model::precedence::{LevelId, Precedence};
use crate::syntax::Notation;
use crate::syntax::ast::{Alternative, Condition, Repeat, Rule, Term, TermKind, find_attribute};
use crate::syntax::item::Level;
use crate::syntax::quoting::is_word_character;
use calc_lr_base::source::Span;
use calc_lr_base::text::clip;

/// A generated name is cut here, since nested macros can double it at each step.
const MAX_NAME_LENGTH: usize = 120;

/// How the rule for a repetition recurses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Recursion {
    Left,
    Right,
}

/// What makes two uses the same nonterminal.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Rule(String, Vec<Symbol>),
    /// To LALRPOP, groups that choose different values are different rules.
    Group(Vec<Vec<(Symbol, bool)>>),
    Repeated(Symbol, Repeat),
    Position(String),
}

/// A rule with its arguments.
struct Instance<'a> {
    rule: &'a Rule,
    head: NontermId,
    arguments: Vec<Symbol>,
    /// How many expansions led to it.
    depth: usize,
}

struct Expander<'a> {
    recursion: Recursion,
    rules: HashMap<String, &'a Rule>,
    grammar: Grammar,
    terminals: IndexMap<Key, Span>,
    made: HashMap<Shape, NontermId>,
    /// How many nonterminals asked for each name. Those after the first get a number.
    name_uses: HashMap<String, usize>,
    alternatives: HashMap<Span, AltId>,
    pending: VecDeque<Instance<'a>>,
    /// How many symbols all the productions have.
    size: usize,
    errors: &'a mut Vec<GrammarError>,
}

/// Goes on past what it adds to `errors`, and past names that are undefined or misused.
pub(super) fn expand(
    resolved: &Resolved,
    notation: Notation,
    recursion: Recursion,
    errors: &mut Vec<GrammarError>,
) -> Result<Grammar, GrammarError> {
    let grammar = Grammar {
        notation,
        terminals: IndexVec::new(),
        nonterminals: IndexVec::new(),
        productions: IndexVec::new(),
        alternatives: IndexVec::new(),
        starts: Vec::new(),
        recovery: None,
        lexicon: Lexicon::default(),
        precedence: Precedence::default(),
    };
    let mut expander = Expander {
        recursion,
        rules: resolved.rules.iter().map(|rule| (rule.key(), rule)).collect(),
        grammar,
        terminals: IndexMap::new(),
        made: HashMap::default(),
        name_uses: HashMap::default(),
        alternatives: HashMap::default(),
        pending: VecDeque::new(),
        size: 0,
        errors,
    };
    for rule in resolved.rules.iter().filter(|rule| rule.parameters.is_empty()) {
        let (head, _) = expander.head_of(rule, &[]);
        if rule.is_public {
            expander.grammar.starts.push(head);
        }
        expander.pending.push_back(Instance { rule, head, arguments: Vec::new(), depth: 0 });
    }
    while let Some(instance) = expander.pending.pop_front() {
        expander.instantiate(&instance)?;
    }
    expander.grammar.precedence = Precedence::new(expander.levels(&resolved.levels)?, resolved.settings);
    expander.errors.extend(resolved.tokens.install(expander.terminals, &mut expander.grammar));
    Ok(expander.grammar)
}

impl<'a> Expander<'a> {
    fn instantiate(&mut self, instance: &Instance<'a>) -> Result<(), GrammarError> {
        for alternative in &instance.rule.alternatives {
            match alternative.condition.as_ref().map_or(Ok(true), |condition| self.holds(condition, instance))
            {
                Ok(true) => {}
                Ok(false) => continue,
                Err(error) => {
                    self.errors.push(error);
                    continue;
                }
            }
            let body = self.symbols_of(&alternative.terms, instance)?;
            let written = (!alternative.is_implied).then(|| self.alternative(alternative, instance));
            self.produce(instance.head, body, alternative.span, written)?;
            self.apply_prec(alternative)?;
        }
        Ok(())
    }

    fn holds(&self, condition: &Condition, instance: &Instance) -> Result<bool, GrammarError> {
        let argument = instance.argument(&condition.parameter.text).and_then(Symbol::term);
        let Some((Key::Literal(given), _)) = argument.and_then(|term| self.terminals.get_index(term.index()))
        else {
            return Err(GrammarError::BadCondition(condition.parameter.span));
        };
        let matches = match &condition.text {
            text if condition.comparison.is_pattern => {
                regex::Regex::new(&text.text).map_err(|error| bad_pattern(text.span, &error))?.is_match(given)
            }
            text => *given == text.text,
        };
        Ok(matches != condition.comparison.is_negated)
    }

    fn alternative(&mut self, alternative: &Alternative, instance: &Instance) -> AltId {
        let written = || WrittenAlternative { rule: instance.rule.name.text.clone(), span: alternative.span };
        *self
            .alternatives
            .entry(alternative.span)
            .or_insert_with(|| self.grammar.alternatives.push(written()))
    }

    fn produce(
        &mut self,
        head: NontermId,
        body: Vec<Symbol>,
        span: Span,
        written: Option<AltId>,
    ) -> Result<(), GrammarError> {
        self.size += body.len();
        self.grammar.add_production(Production {
            alternatives: written.into_iter().collect(),
            ..Production::new(head, body, span)
        });
        Limit::Symbols.check(self.size, span)?;
        Ok(Limit::Productions
            .check(self.grammar.productions.len().max(self.grammar.nonterminals.len()), span)?)
    }

    fn symbols_of(&mut self, terms: &[Term], instance: &Instance<'a>) -> Result<Vec<Symbol>, GrammarError> {
        terms.iter().map(|term| self.symbol(term, instance)).collect()
    }

    fn symbol(&mut self, term: &Term, instance: &Instance<'a>) -> Result<Symbol, GrammarError> {
        let head = match &term.kind {
            TermKind::Name(name) if let Some(argument) = instance.argument(name) => return Ok(argument),
            TermKind::Name(name) if let Some(&rule) = self.rules.get(name) => self.head_of(rule, &[]).0,
            TermKind::Macro(name, arguments)
                if let Some(&rule) =
                    self.rules.get(name).filter(|rule| rule.parameters.len() == arguments.len()) =>
            {
                let arguments = self.symbols_of(arguments, instance)?;
                let (head, is_new) = self.head_of(rule, &arguments);
                if is_new {
                    self.grammar.nonterminals[head].used_at = Some(term.span);
                    Limit::MacroDepth.check(instance.depth + 1, term.span)?;
                    self.pending.push_back(Instance { rule, head, arguments, depth: instance.depth + 1 });
                }
                head
            }
            TermKind::Group(alternatives) => return self.group(alternatives, term.span, instance),
            TermKind::Repeated(inner, repeat) => {
                let inner = self.symbol(inner, instance)?;
                self.repeated(inner, *repeat, term.span)?
            }
            TermKind::Position(name) => {
                let (head, is_new) =
                    self.helper(Shape::Position(name.clone()), name.clone(), "position".into(), term.span);
                if is_new {
                    self.produce(head, Vec::new(), term.span, None)?;
                }
                head
            }
            _ => return self.terminal(term).map(Symbol::Term),
        };
        Ok(Symbol::Nonterm(head))
    }

    fn terminal(&mut self, term: &Term) -> Result<TermId, GrammarError> {
        let entry = self.terminals.entry(Key::of(&term.kind).unwrap_or(Key::Recovery));
        let id = TermId::new(entry.index());
        entry.or_insert(term.span);
        Limit::Terminals.check(self.terminals.len(), term.span)?;
        Ok(id)
    }

    /// The terminal that `%prec` or a level names, unless that is a rule.
    fn ranked_terminal(&mut self, term: &Term) -> Result<Option<TermId>, GrammarError> {
        if matches!(&term.kind, TermKind::Name(name) if self.rules.contains_key(name)) {
            self.errors.push(GrammarError::PrecedenceOfRule(term.span));
            return Ok(None);
        }
        self.terminal(term).map(Some)
    }

    /// Gives the latest production the `%prec` of its alternative.
    fn apply_prec(&mut self, alternative: &Alternative) -> Result<(), GrammarError> {
        let Some((first, others)) = alternative.precs.split_first() else { return Ok(()) };
        self.errors.extend(others.first().map(|second| GrammarError::SecondPrec(second.span)));
        let latest = self.grammar.productions.last_idx();
        self.grammar.productions[latest].prec = self.ranked_terminal(first)?;
        Ok(())
    }

    fn levels(
        &mut self,
        written: &[Level<Term>],
    ) -> Result<IndexVec<LevelId, Level<(TermId, Span)>>, GrammarError> {
        let (mut levels, mut ranked) = (IndexVec::new(), HashMap::default());
        for level in written {
            let mut tokens = Vec::new();
            for term in &level.tokens {
                let Some(id) = self.ranked_terminal(term)? else { continue };
                match *ranked.entry(id).or_insert(term.span) {
                    first if first == term.span => tokens.push((id, term.span)),
                    first => self.errors.push(GrammarError::SecondPrecedence(term.span, first)),
                }
            }
            levels.push(level.with_tokens(tokens));
        }
        Ok(levels)
    }

    /// The nonterminal for a rule with these arguments, and whether it is new.
    fn head_of(&mut self, rule: &Rule, arguments: &[Symbol]) -> (NontermId, bool) {
        let shape = Shape::Rule(rule.key(), arguments.to_vec());
        if let Some(&head) = self.made.get(&shape) {
            return (head, false);
        }
        let (mut name, mut plain) = (rule.key(), rule.key().replace('@', ""));
        if !arguments.is_empty() {
            name += &format!("<{}>", self.names(arguments, ", "));
            for word in arguments.iter().filter_map(|&argument| self.plain(argument)) {
                plain += &format!("_{word}");
            }
        }
        let (head, _) = self.helper(shape, name, plain, rule.name.span);
        let nonterminal = &mut self.grammar.nonterminals[head];
        nonterminal.rule = Some(rule.name.text.clone());
        nonterminal.is_action = rule.is_action;
        nonterminal.is_inline = find_attribute(&rule.attributes, "inline").is_some();
        (head, true)
    }

    fn group(
        &mut self,
        alternatives: &[Alternative],
        span: Span,
        instance: &Instance<'a>,
    ) -> Result<Symbol, GrammarError> {
        let named =
            alternatives.iter().flat_map(|alternative| &alternative.terms).filter(|term| term.is_named());
        self.errors.extend(named.take(1).map(|term| GrammarError::NameInGroup(term.extent)));
        let bodies: Vec<Vec<Symbol>> = alternatives
            .iter()
            .map(|alternative| self.symbols_of(&alternative.terms, instance))
            .collect::<Result<_, _>>()?;
        if let ([only], Recursion::Right) = (&bodies[..], self.recursion)
            && let [symbol] = only[..]
        {
            return Ok(symbol);
        }
        let bound = |(body, alternative): (&Vec<Symbol>, &Alternative)| {
            body.iter().copied().zip(alternative.terms.iter().map(|term| term.binding.is_some())).collect()
        };
        let shape = Shape::Group(bodies.iter().zip(alternatives).map(bound).collect());
        let name =
            format!("({})", Vec::from_iter(bodies.iter().map(|body| self.names(body, " "))).join(" | "));
        let (head, is_new) = self.helper(shape, name, format!("{}_part", instance.rule.name.text), span);
        if !is_new {
            return Ok(Symbol::Nonterm(head));
        }
        for (body, alternative) in bodies.into_iter().zip(alternatives) {
            let written = (alternatives.len() > 1).then(|| self.alternative(alternative, instance));
            self.produce(head, body, alternative.span, written)?;
            self.apply_prec(alternative)?;
        }
        Ok(Symbol::Nonterm(head))
    }

    fn repeated(&mut self, item: Symbol, repeat: Repeat, span: Span) -> Result<NontermId, GrammarError> {
        let suffix = ["star", "list", "opt"][repeat as usize];
        let plain = format!("{}_{suffix}", self.plain(item).unwrap_or("token".into()));
        let name = format!("{}{}", self.name(item), repeat.sign());
        let (head, is_new) = self.helper(Shape::Repeated(item, repeat), name, plain, span);
        if !is_new {
            return Ok(head);
        }
        let own = Symbol::Nonterm(head);
        let bodies = match (repeat, self.recursion) {
            (Repeat::Optional, _) => vec![vec![item], vec![]],
            (Repeat::Any, Recursion::Left) => {
                vec![vec![], vec![Symbol::Nonterm(self.repeated(item, Repeat::AtLeastOnce, span)?)]]
            }
            (Repeat::AtLeastOnce, Recursion::Left) => vec![vec![item], vec![own, item]],
            (Repeat::Any, Recursion::Right) => vec![vec![item, own], vec![]],
            (Repeat::AtLeastOnce, Recursion::Right) => {
                vec![vec![item, Symbol::Nonterm(self.repeated(item, Repeat::Any, span)?)]]
            }
        };
        self.grammar.nonterminals[head].is_inline = !bodies.iter().any(|body| body.contains(&own));
        bodies.into_iter().try_for_each(|body| self.produce(head, body, span, None))?;
        Ok(head)
    }

    /// The nonterminal for `shape`, and whether it is new.
    fn helper(&mut self, shape: Shape, name: String, plain: String, span: Span) -> (NontermId, bool) {
        if let Some(&head) = self.made.get(&shape) {
            return (head, false);
        }
        let is_written = matches!(&shape, Shape::Rule(_, arguments) if arguments.is_empty());
        let cut = |name: String| if is_written { name } else { clip(&name, MAX_NAME_LENGTH).into_owned() };
        let (mut name, plain) = (cut(name), cut(plain));
        let uses = *self.name_uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        if uses > 1 {
            name += &format!("#{uses}");
        }
        let head = self.grammar.nonterminals.push(Nonterminal {
            name,
            plain,
            span,
            is_inline: true,
            ..Nonterminal::default()
        });
        self.made.insert(shape, head);
        (head, true)
    }

    fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterm(nonterm) => self.grammar.nonterminals[nonterm].name.clone(),
            Symbol::Term(term) => match self.terminals.get_index(term.index()) {
                Some((Key::Literal(text), _)) if !text.chars().all(char::is_alphanumeric) => {
                    format!("\"{text}\"")
                }
                key => key.map(|(key, _)| key.name()).unwrap_or_default(),
            },
        }
    }

    fn names(&self, symbols: &[Symbol], separator: &str) -> String {
        Vec::from_iter(symbols.iter().map(|&symbol| self.name(symbol))).join(separator)
    }

    /// A name for the symbol that is one word, if it has one.
    fn plain(&self, symbol: Symbol) -> Option<String> {
        match symbol {
            Symbol::Nonterm(nonterm) => Some(self.grammar.nonterminals[nonterm].plain.clone()),
            Symbol::Term(_) => Some(self.name(symbol)).filter(|name| name.chars().all(is_word_character)),
        }
    }
}

impl Instance<'_> {
    fn argument(&self, parameter: &str) -> Option<Symbol> {
        Some(self.arguments[self.rule.parameters.iter().position(|own| own.text == parameter)?])
    }
}
