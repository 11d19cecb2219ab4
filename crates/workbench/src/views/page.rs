//! What the page that steps through a parse needs to know.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use serde_json::{Map, Value, json};

use super::states::item_lines;
use super::table::Layout;
use super::trace::{Moment, Trace};
use crate::analysis::{Item, NodeId, StateId, Table};
use crate::model::grammar::{Symbol, TermId};
use crate::model::method::Method;
use crate::parse::Step;
use calc_lr_base::render::Tree;

/// A table with more rows is cut down to the rows and columns that this parse uses.
const MOST_WHOLE_ROWS: usize = 30;

/// The tree, and the data that `render/page/page.js` reads.
pub fn page<'a>(trace: &Trace<'a>, table: &Table, error: Option<&str>) -> (Tree<'a>, Value) {
    let (grammar, layout) = (trace.grammar, Layout::new(table));
    let column = |symbol: Symbol| match symbol {
        Symbol::Term(term) => layout.terms.iter().position(|&known| known == term).map(|at| 1 + at),
        Symbol::Nonterm(head) => {
            layout.heads.iter().position(|&known| known == head).map(|at| 1 + layout.terms.len() + at)
        }
    };
    let row = |moment: &Moment| match moment.states.last() {
        Some(state) => Some(state.index()),
        None => layout.heads.iter().position(|&head| moment.symbols.last() == Some(&Symbol::Nonterm(head))),
    };
    let (mut rows, mut columns) = (BTreeSet::new(), BTreeSet::from([0]));
    let mut before: Vec<Value> = Vec::new();
    let steps = trace.replay(|moment| {
        let token = trace.run.tokens[moment.position].terminal;
        let lookahead = token.and_then(|term| column(Symbol::Term(term)));
        let production = match moment.step {
            Step::Reduce(production, _) | Step::Predict(production) => Some(grammar.show(production, None)),
            _ => None,
        };
        let goto = match moment.step {
            Step::Reduce(production, _) => {
                let below = moment.states[moment.states.len() - 1 - grammar.body(production).len()];
                column(Symbol::Nonterm(grammar.head(production))).map(|column| (below.index(), column))
            }
            _ => None,
        };
        rows.extend(row(&moment));
        columns.extend(lookahead.into_iter().chain(goto.map(|goto| goto.1)));
        // Each step holds only how the stack differs from the step before.
        let entry = |(at, &symbol): (usize, &Symbol)| json!([grammar.name(symbol), moment.states.get(at + 1).map(|state| state.index())]);
        let stack: Vec<Value> = moment.symbols.iter().enumerate().map(entry).collect();
        let kept = before.iter().zip(&stack).take_while(|(old, new)| old == new).count();
        let handle = if let Step::Reduce(production, _) = moment.step { grammar.body(production).len() } else { 0 };
        let step = json!({
            "action": trace.action(&moment), "position": moment.position, "kept": kept, "pushed": stack[kept..],
            "handle": handle, "row": row(&moment), "column": lookahead, "goto": goto,
            "inUse": items_in_use(table, &moment, token), "production": production,
        });
        before = stack;
        step
    });
    let items: Map<_, _> =
        rows.iter().map(|&row| (row.to_string(), json!(row_items(table, &layout, row)))).collect();
    let is_whole = layout.rows() <= MOST_WHOLE_ROWS && table.states().all(|state| table.is_prepared(state));
    if is_whole {
        (rows, columns) = ((0..layout.rows()).collect(), (0..layout.header().len()).collect());
    }
    let chosen =
        |cells: Vec<String>| -> Vec<String> { columns.iter().map(|&column| cells[column].clone()).collect() };
    let (tree, origins) = super::tree::tree(grammar, trace.run, trace.input, |_| Vec::new());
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
        "header": chosen(layout.header()),
        "rows": rows.iter().map(|&row| json!([row, chosen(layout.row(row))])).collect::<Vec<_>>(),
        "legend": layout.legend().into_iter().filter(|_| is_whole).collect::<Vec<_>>(),
        "births": births(trace, &origins),
    });
    (tree, data)
}

/// Among the lines of [`row_items`], those that call for the step.
fn items_in_use(table: &Table, moment: &Moment, lookahead: Option<TermId>) -> Vec<usize> {
    let grammar = &table.analysis.grammar;
    if let Step::Predict(production) = moment.step {
        return Vec::from_iter(
            grammar.productions_of(grammar.head(production)).position(|own| own == production),
        );
    }
    let is_in_use = |item: &Item| match (moment.step, grammar.body(item.production).get(item.dot())) {
        (Step::Shift(_), Some(next)) => next.term() == lookahead && lookahead.is_some(),
        (Step::Reduce(production, _), None) => item.production == production,
        (Step::Accept, None) => item.production == grammar.accept,
        _ => false,
    };
    let items = moment.states.last().into_iter().flat_map(|&state| table.core(state).items(grammar));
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
    let mut born: IndexVec<NodeId, usize> = forest.nodes.indices().map(|node| node.index() + 1).collect();
    let mut expanded = born.clone();
    if trace.method == Method::Ll1 {
        born = index_vec![0; forest.nodes.len()];
        let predictions =
            trace.run.steps.iter().enumerate().filter(|step| matches!(step.1, Step::Predict(_)));
        let parents =
            forest.preorder(trace.run.roots[0]).filter(|&node| forest.nodes[node].production.is_some());
        for (parent, (step, _)) in parents.zip(predictions) {
            expanded[parent] = step + 1;
            forest.children(parent).iter().for_each(|&child| born[child] = step + 1);
        }
    }
    let birth = |(index, origin): (usize, &Option<NodeId>)| match *origin {
        None => trace.run.steps.len() - 1,
        Some(node) if index > 0 && origins[index - 1] == Some(node) => expanded[node],
        Some(node) => born[node],
    };
    origins.iter().enumerate().map(birth).collect()
}
