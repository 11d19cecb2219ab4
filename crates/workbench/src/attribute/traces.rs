//! An evaluation as it would go during the parse: bottom-up on a stack of values, or top-down with actions on the stack.

use calc_lr_base::render::Grid;
use calc_lr_base::source::Source;
use calc_lr_base::text::{clip, clip_start, excerpt};
use foldhash::HashMap;
use serde_json::{Value as Json, json};

use super::schedule::{Schedule, Task};
use super::value::Value;
use super::{Effect, Evaluation, Rule};
use crate::analysis::NodeId;
use crate::model::grammar::ProdId;
use crate::parse::Step;
use crate::views::trace::Trace;

/// A row shows the end of the output, and the start of the input.
const OUTPUT_SHOWN: usize = 40;
const TOKENS_SHOWN: usize = 15;

/// The columns that attributes add to one step of a bottom-up trace.
pub struct ValueRow {
    /// The top of the stack before the step.
    pub values: Vec<String>,
    /// The output after the step, if the grammar prints.
    pub output: Option<String>,
}

/// One step of a top-down parse.
pub struct ActionRow {
    stack: Vec<String>,
    input: Vec<String>,
    action: String,
    line: Option<usize>,
    output: Option<String>,
}

#[derive(Clone, Copy)]
enum Entry<'a> {
    Symbol(NodeId),
    Action(NodeId, ProdId, &'a Rule),
}

/// Keeps only the end of the output.
fn append(output: &mut Option<String>, text: &str) {
    if let Some(output) = output {
        *output =
            clip_start(&format!("{output}{}", clip_start(text, OUTPUT_SHOWN + 1)), OUTPUT_SHOWN).into_owned();
    }
}

impl<'a> Evaluation<'a> {
    pub fn value_rows(&self, trace: &Trace) -> Vec<ValueRow> {
        let mut printed: HashMap<NodeId, String> = HashMap::default();
        self.printed.iter().for_each(|(node, text)| *printed.entry(*node).or_default() += text);
        let mut stack = Vec::new();
        let mut output = self.attribution.prints().then(String::new);
        let mut made = self.run.forest.nodes.indices();
        trace.replay(|moment| {
            let values = Trace::top_of(&stack, String::clone);
            if matches!(moment.step, Step::Shift(_) | Step::Reduce(..))
                && let Some(node) = made.next()
            {
                stack.truncate(stack.len() - self.run.forest.children(node).len());
                stack.push(match &self.known(node, false).collect::<Vec<_>>()[..] {
                    [] => "_".into(),
                    &[(_, only)] => self.brief(only),
                    several => format!("({})", self.listed(several)),
                });
                append(&mut output, printed.get(&node).map_or("", String::as_str));
            }
            ValueRow { values, output: output.clone() }
        })
    }

    fn listed(&self, values: &[(&str, Value)]) -> String {
        let pairs = values.iter().map(|&(name, value)| format!("{name} = {}", self.brief(value)));
        pairs.collect::<Vec<_>>().join(", ")
    }

    /// How many rows [`Self::action_rows`] gives at most.
    pub fn action_count(&self) -> usize {
        let productions = self.run.forest.nodes.iter().filter_map(|node| node.production);
        self.run.steps.len()
            + productions.map(|production| self.attribution.semantics[production].rules.len()).sum::<usize>()
    }

    /// If the evaluation stopped, the rows end at the first rule without a result.
    pub fn action_rows(&self, schedule: &Schedule<'a>, trace: &Trace) -> Vec<ActionRow> {
        let grammar = self.attribution.grammar;
        let forest = &self.run.forest;
        let mut stack = vec![Entry::Symbol(self.run.roots[0])];
        let mut rows = Vec::new();
        let mut position = 0;
        let mut printed = self.printed.iter();
        let mut output = self.attribution.prints().then(String::new);
        loop {
            let shown = self.stack_words(&stack);
            let input = trace.remaining(position, TOKENS_SHOWN);
            let top = stack.pop();
            // Where the step's rule is written, and what the step does. A rule that failed does nothing.
            let (place, action) = match top {
                None => (None, Some("accept".to_owned())),
                Some(Entry::Symbol(node)) if let Some(production) = forest.nodes[node].production => {
                    stack.extend(schedule.tasks[production].iter().rev().map(|&task| match task {
                        Task::Parse(occurrence) => Entry::Symbol(forest.children(node)[occurrence - 1]),
                        Task::Run(rule) => Entry::Action(node, production, rule),
                    }));
                    (
                        Some(grammar.productions[production].span),
                        Some(format!("predict {}", grammar.show(production, None))),
                    )
                }
                Some(Entry::Symbol(_)) => {
                    position += 1;
                    (None, Some(format!("match {}", trace.token_text(self.run.tokens[position - 1]))))
                }
                Some(Entry::Action(node, _, rule)) => {
                    let mut outcome = self.outcome(node, rule, trace.written);
                    if rule.is_print() {
                        match printed.next() {
                            Some((_, text)) => append(&mut output, text),
                            None => outcome = None,
                        }
                    }
                    (Some(rule.extent), outcome)
                }
            };
            let is_last = top.is_none() || action.is_none();
            let action = action.unwrap_or_else(|| "error".to_owned());
            let line = place.map(|place| trace.written.position(place.start()).line);
            rows.push(ActionRow { stack: shown, input, action, line, output: output.clone() });
            if is_last {
                return rows;
            }
        }
    }

    /// A rule's text, with the value that it gives.
    fn outcome(&self, owner: NodeId, rule: &Rule, written: &Source) -> Option<String> {
        let text = excerpt(written.slice(rule.extent));
        let Some(target) = rule.target() else { return Some(text) };
        let value = self.value((self.occurrence(owner, target.occurrence), target.attribute))?;
        Some(format!("{text}  ⇒ {}", self.brief(value)))
    }

    /// The symbol on top shows what it inherits.
    fn stack_words(&self, stack: &[Entry]) -> Vec<String> {
        let word = |entry: &Entry| match *entry {
            Entry::Symbol(node) => self.attribution.grammar.name(self.symbol(node)).to_owned(),
            Entry::Action(_, production, rule) => match rule.effect {
                Effect::Define(target) => format!("{{{}}}", self.attribution.slot_name(production, target)),
                Effect::Require(..) => "{require}".into(),
                Effect::Print => "{print}".into(),
            },
        };
        let mut words = Trace::top_of(stack, word);
        if stack.len() <= Trace::SHOWN {
            words.insert(0, "$".to_owned());
        }
        if let (Some(&Entry::Symbol(node)), Some(last)) = (stack.last(), words.last_mut()) {
            let inherited: Vec<_> = self.known(node, true).collect();
            if !inherited.is_empty() {
                *last += &format!("({})", clip(&self.listed(&inherited), 80));
            }
        }
        words
    }
}

impl ActionRow {
    pub fn grid(rows: &[Self]) -> Grid {
        let columns = 3 + usize::from(rows.iter().any(|row| row.output.is_some()));
        let cells = |row: &Self| {
            [row.stack.join(" "), row.input.join(" "), row.action.clone()]
                .into_iter()
                .chain(row.output.clone())
                .collect()
        };
        Grid::new(["stack", "input", "action", "output"].into_iter().take(columns), rows.iter().map(cells))
    }

    pub fn json(&self) -> Json {
        let mut step = json!({ "action": self.action, "stack": self.stack, "states": [], "input": self.input, "line": self.line });
        if let Some(output) = &self.output {
            step["output"] = json!(output);
        }
        step
    }
}
