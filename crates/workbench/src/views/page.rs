//! What the page that steps through a parse needs to know.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use serde_json::{Map, Value, json};

use super::states::item_lines;
use super::table::Layout;
use super::trace::{Configuration, Trace};
use crate::analysis::{Item, NodeId, StateId, Table};
use crate::model::grammar::{Symbol, TermId};
use crate::model::method::Method;
use crate::parse::Step;
use calc_lr_base::render::Tree;

/// A table with more rows is cut down to the rows and columns that this parse uses.
const MAX_WHOLE_ROWS: usize = 30;

/// The tree, and the data that `render/page/page.js` reads.
pub fn page<'a>(trace: &Trace<'a>, table: &Table, error: Option<&str>) -> (Tree<'a>, Value) {
    let layout = Layout::new(table);
    let mut stepper = Stepper {
        trace,
        table,
        layout: &layout,
        stack: Vec::new(),
        used_rows: BTreeSet::new(),
        used_columns: BTreeSet::from([0]),
    };
    let steps = trace.replay(|at| stepper.step(&at));
    let Stepper { used_rows: mut rows, used_columns: mut columns, .. } = stepper;
    let items: Map<_, _> =
        rows.iter().map(|&row| (row.to_string(), json!(row_items(table, &layout, row)))).collect();
    let is_whole = layout.rows() <= MAX_WHOLE_ROWS && table.states().all(|state| table.is_prepared(state));
    let mut legend = Vec::new();
    if is_whole {
        rows.extend(0..layout.rows());
        columns.extend(0..layout.header().len());
        legend = layout.legend();
    }
    let shown =
        |cells: Vec<String>| -> Vec<String> { columns.iter().map(|&column| cells[column].clone()).collect() };
    let (tree, origins) = super::tree::tree(trace.grammar, trace.run, trace.input, |_| Vec::new());
    let data = json!({
        "grammar": trace.written.name(),
        "method": trace.method.to_string(),
        "bottomUp": trace.method != Method::Ll1,
        "tokens": trace.run.tokens.iter().map(|&token| trace.token_text(token)).collect::<Vec<_>>(),
        "steps": steps,
        "error": error,
        "items": items,
        "isWhole": is_whole,
        "columns": columns,
        "header": shown(layout.header()),
        "rows": rows.iter().map(|&row| json!([row, shown(layout.row(row))])).collect::<Vec<_>>(),
        "legend": legend,
        "births": births(trace, &origins),
    });
    (tree, data)
}

/// Describes one step after another, and notes which cells of the table they use.
struct Stepper<'a> {
    trace: &'a Trace<'a>,
    table: &'a Table<'a>,
    layout: &'a Layout<'a>,
    /// The stack of the step before. A step holds only how its own differs.
    stack: Vec<Value>,
    used_rows: BTreeSet<usize>,
    used_columns: BTreeSet<usize>,
}

impl Stepper<'_> {
    fn step(&mut self, at: &Configuration) -> Value {
        let grammar = self.trace.grammar;
        let lookahead = self.trace.run.tokens[at.position].terminal;
        let row = match at.states.last() {
            Some(state) => Some(state.index()),
            None => at.symbols.last().and_then(|&top| self.layout.top_down_row(top)),
        };
        let column = lookahead.and_then(|term| self.layout.column(Symbol::Term(term)));
        self.used_rows.extend(row);
        self.used_columns.extend(column);

        let mut handle_length = 0;
        let mut goto_cell = None;
        if let Step::Reduce(production, _) = at.step {
            handle_length = grammar.body(production).len();
            let uncovered = at.states[at.states.len() - 1 - handle_length];
            if let Some(column) = self.layout.column(Symbol::Nonterm(grammar.head(production))) {
                goto_cell = Some([uncovered.index(), column]);
                self.used_columns.insert(column);
            }
        }
        let production = match at.step {
            Step::Reduce(production, _) | Step::Predict(production) => Some(grammar.show(production, None)),
            _ => None,
        };

        let entry = |(index, &symbol): (usize, &Symbol)| {
            json!([grammar.name(symbol), at.states.get(index + 1).map(|state| state.index())])
        };
        let stack: Vec<Value> = at.symbols.iter().enumerate().map(entry).collect();
        let kept = self.stack.iter().zip(&stack).take_while(|(old, new)| old == new).count();
        self.stack = stack;
        json!({
            "action": self.trace.action(at),
            "position": at.position,
            "kept": kept,
            "pushed": self.stack[kept..],
            "handle": handle_length,
            "row": row,
            "column": column,
            "goto": goto_cell,
            "inUse": items_in_use(self.table, at, lookahead),
            "production": production,
        })
    }
}

/// Among the lines of [`row_items`], those that call for the step.
fn items_in_use(table: &Table, at: &Configuration, lookahead: Option<TermId>) -> Vec<usize> {
    let grammar = &table.analysis.grammar;
    if let Step::Predict(production) = at.step {
        return Vec::from_iter(
            grammar.productions_of(grammar.head(production)).position(|own| own == production),
        );
    }
    let is_in_use = |item: &Item| match (at.step, item.next(grammar)) {
        (Step::Shift(_), Some(next)) => Some(next) == lookahead.map(Symbol::Term),
        (Step::Reduce(production, _), None) => item.production == production,
        (Step::Accept, None) => item.production == grammar.accept,
        _ => false,
    };
    let items = at.states.last().into_iter().flat_map(|&state| table.core(state).items(grammar));
    items.enumerate().filter(|(_, item)| is_in_use(item)).map(|(index, _)| index).collect()
}

fn row_items(table: &Table, layout: &Layout, row: usize) -> Vec<String> {
    let grammar = &table.analysis.grammar;
    match table.method {
        Method::Ll1 => grammar
            .productions_of(layout.heads[row])
            .map(|production| grammar.show(production, None))
            .collect(),
        _ => item_lines(table, StateId::new(row)),
    }
}

/// For each node of the plain tree, how many steps are taken before it shows.
fn births(trace: &Trace, origins: &[Option<NodeId>]) -> Vec<usize> {
    let forest = &trace.run.forest;
    // Bottom-up, each step makes the next node.
    let mut born: IndexVec<NodeId, usize> = forest.nodes.indices().map(|node| node.index() + 1).collect();
    let mut expanded = born.clone();
    if trace.method == Method::Ll1 {
        // Top-down, the predictions expand the nodes in preorder.
        born = index_vec![0; forest.nodes.len()];
        let predictions = (1..).zip(&trace.run.steps).filter(|(_, step)| matches!(step, Step::Predict(_)));
        let parents =
            forest.preorder(trace.run.roots[0]).filter(|&node| forest.nodes[node].production.is_some());
        for (parent, (steps_taken, _)) in parents.zip(predictions) {
            expanded[parent] = steps_taken;
            for &child in forest.children(parent) {
                born[child] = steps_taken;
            }
        }
    }
    let birth = |(index, origin): (usize, &Option<NodeId>)| match *origin {
        // The `error` root.
        None => trace.run.steps.len() - 1,
        // An `ε`, which has its parent's origin.
        Some(node) if index > 0 && origins[index - 1] == Some(node) => expanded[node],
        Some(node) => born[node],
    };
    origins.iter().enumerate().map(birth).collect()
}
