//! The translator: a function for each rule, whose parameters are the inherited attributes and whose results are
//! the synthesized ones.

use calc_lr_base::text::visible;
use foldhash::HashMap;

use super::expressions;
use super::names::Names;
use super::program::{Program, block};
use crate::analysis::Augmented;
use crate::attribute::schedule::Task;
use crate::attribute::{Attribution, Effect, Rule, Schedule, Slot};
use crate::model::error::GrammarError;
use crate::model::grammar::{NontermId, ProdId, Symbol};
use crate::syntax::blocks::ast::{Expr, Kind};

pub fn translator(grammar: &Augmented, schedule: &Schedule, file: &str) -> Result<String, GrammarError> {
    let program = Program::new(grammar);
    let attribution = schedule.attribution;
    let heads =
        grammar.nonterminals.indices().filter(|&head| grammar.is_reachable[head] && head != grammar.root());
    let functions = heads.flat_map(|head| function(&program, schedule, head)).collect();
    let heading = format!(
        "//! A recursive-descent translator for {}, written by `calc-lr grammar descent --translate`.
//!
//! Compile it with `rustc`. It reads the file named as its argument, or else standard input, and prints what
//! `calc-lr grammar eval` prints. It exits with 1 if the input is refused, a rule fails or a predicate is false.",
        visible(file)
    );
    let results = head_variables(attribution, grammar.start, &mut Names::new());
    let names = attribution.attribute_names(grammar.start);
    let named: Vec<String> =
        names.zip(&results).map(|(name, variable)| format!("({name:?}, {variable})")).collect();
    let whole_input = vec![
        bind(&results, format!("self.{}()?;", program.functions[grammar.start])),
        "self.expect(Token::EndOfInput)?;".into(),
        format!("self.finish(vec![{}])", named.join(", ")),
    ];
    program.file(&heading, whole_input, functions, include_str!("values.rs.in"))
}

/// A variable name for each attribute of a nonterminal.
fn head_variables(attribution: &Attribution, head: NontermId, names: &mut Names) -> Vec<String> {
    let symbol = attribution.grammar.name(Symbol::Nonterm(head));
    attribution.attribute_names(head).map(|attribute| names.variable(symbol, attribute)).collect()
}

/// A single part stands bare.
fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}

fn bind(variables: &[String], call: String) -> String {
    if variables.is_empty() { call } else { format!("let {} = {call}", tuple(variables)) }
}

fn function(program: &Program, schedule: &Schedule, head: NontermId) -> Vec<String> {
    let attribution = schedule.attribution;
    let mut names = Names::new();
    let own = head_variables(attribution, head, &mut names);
    let of_kind = |is_inherited| attribution.attributes_of(Symbol::Nonterm(head), is_inherited);
    let parameters: String = of_kind(true).map(|attribute| format!(", {}: Value", own[attribute])).collect();
    let results = tuple(&of_kind(false).map(|_| "Value".to_owned()).collect::<Vec<_>>());
    let alternative = |production: ProdId| {
        let variables =
            (0..).map(|attribute| Slot { occurrence: 0, attribute }).zip(own.iter().cloned()).collect();
        let body = Body {
            program,
            attribution,
            production,
            names: names.clone(),
            variables,
            uses: HashMap::default(),
        };
        (production, body.lines(&schedule.tasks[production]))
    };
    let mut alternatives: Vec<_> = program.grammar.productions_of(head).map(alternative).collect();
    let body = if alternatives.len() == 1 { alternatives.remove(0).1 } else { program.predict(alternatives) };
    program.function(head, &format!("{parameters}) -> Parsed<{results}>").replace("<()>", ""), body)
}

/// The code of one production.
struct Body<'a> {
    program: &'a Program<'a>,
    attribution: &'a Attribution<'a>,
    production: ProdId,
    names: Names,
    variables: HashMap<Slot, String>,
    /// How often each value is still to be used. The last use moves it, so that it can be changed in place.
    uses: HashMap<Slot, usize>,
}

impl Body<'_> {
    fn lines(mut self, tasks: &[Task]) -> Vec<String> {
        // The occurrences at which a false predicate is reported. The program notes where each starts.
        let mut blamed = Vec::new();
        for &task in tasks {
            let Task::Run(rule) = task else { continue };
            self.count_uses(rule);
            if let Effect::Require(_, occurrence) = rule.effect {
                blamed.push(occurrence);
            }
        }
        let note_start = |occurrence: usize, lines: &mut Vec<String>| {
            if blamed.contains(&occurrence) {
                lines.push(format!("let start{occurrence} = self.start;"));
            }
        };
        let mut lines = Vec::new();
        note_start(0, &mut lines);
        for &task in tasks {
            match task {
                Task::Parse(occurrence) => {
                    note_start(occurrence, &mut lines);
                    lines.push(self.parse(occurrence));
                }
                Task::Run(rule) => lines.extend(self.run(rule)),
            }
        }
        let results = self.slots(0, false).into_iter().map(|slot| self.read(slot)).collect::<Vec<_>>();
        lines.push(format!("Ok({})", tuple(&results)));
        lines
    }

    fn count_uses(&mut self, rule: &Rule) {
        let reads = rule.exprs().flat_map(Expr::flattened).filter_map(|expr| match expr.kind {
            Kind::Attribute(_, place) => Some(rule.reads[place]),
            _ => None,
        });
        // What a rule defines is handed on once, as an argument or as a result.
        for slot in reads.chain(rule.target()) {
            *self.uses.entry(slot).or_default() += 1;
        }
    }

    fn symbol(&self, occurrence: usize) -> Symbol {
        self.attribution.symbol(self.production, occurrence)
    }

    fn slots(&self, occurrence: usize, is_inherited: bool) -> Vec<Slot> {
        self.attribution
            .attributes_of(self.symbol(occurrence), is_inherited)
            .map(|attribute| Slot { occurrence, attribute })
            .collect()
    }

    fn variable(&mut self, slot: Slot) -> String {
        let name = self.attribution.slot_name(self.production, slot);
        let (occurrence, attribute) = name.rsplit_once('.').unwrap_or_default();
        self.variables.entry(slot).or_insert_with(|| self.names.variable(occurrence, attribute)).clone()
    }

    fn read(&mut self, slot: Slot) -> String {
        if self.symbol(slot.occurrence).term().is_some() {
            let text = self.variable(Slot::text_of(slot.occurrence));
            return if slot == Slot::text_of(slot.occurrence) {
                format!("Value::text({text})")
            } else {
                format!("Value::of_token({text})?")
            };
        }
        let left = self.uses.entry(slot).or_default();
        *left = left.saturating_sub(1);
        let copy = if *left > 0 { ".clone()" } else { "" };
        self.variable(slot) + copy
    }

    fn parse(&mut self, occurrence: usize) -> String {
        match self.symbol(occurrence) {
            Symbol::Term(term) => {
                let is_read = self.slots(occurrence, false).iter().any(|slot| self.uses.contains_key(slot));
                let call = format!("self.expect({})?;", self.program.token(term));
                if is_read { bind(&[self.variable(Slot::text_of(occurrence))], call) } else { call }
            }
            Symbol::Nonterm(rule) => {
                let arguments: Vec<String> =
                    self.slots(occurrence, true).into_iter().map(|slot| self.read(slot)).collect();
                let results: Vec<String> =
                    self.slots(occurrence, false).into_iter().map(|slot| self.variable(slot)).collect();
                bind(&results, format!("self.{}({})?;", self.program.functions[rule], arguments.join(", ")))
            }
        }
    }

    fn run(&mut self, rule: &Rule) -> Vec<String> {
        let mut code = |expr: &Expr| expressions::code(expr, &mut |place| self.read(rule.reads[place]));
        match &rule.effect {
            Effect::Define(target) => {
                let value = code(&rule.expr);
                vec![format!("let {} = {value};", self.variable(*target))]
            }
            Effect::Print => rule
                .expr
                .kind
                .inner()
                .iter()
                .map(|argument| format!("self.print({})?;", code(argument)))
                .collect(),
            Effect::Require(message, blamed) => {
                let test = format!("if !{}.holds()? {{", code(&rule.expr));
                block(test, vec![format!("self.violate(start{blamed}, {})?;", code(message))])
            }
        }
    }
}
