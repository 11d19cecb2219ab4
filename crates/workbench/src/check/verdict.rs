//! What `grammar check` finds: the classes, and the conflicts for the class that is required.

use crate::analysis::classes::Analysis;
use crate::analysis::ll;
use crate::analysis::sets::Rooted;
use crate::conflict::{self, Budget, Conflict};
use crate::model::limits::TooLarge;
use crate::model::method::Method;
use crate::read::Definition;

#[derive(Debug)]
pub struct Verdict {
    /// Beside [`Method::ALL`]. A class holds if it does from every start symbol.
    pub(crate) classes: [bool; 5],
    pub conflicts: Vec<Conflict>,
    /// Causes past the most that are reported.
    pub(crate) unreported: usize,
    /// Of the LR(0) automata together.
    pub(crate) states: usize,
}

impl Verdict {
    /// `starts` are names of nonterminals.
    pub fn new(definition: &Definition, starts: &[String], required: Method) -> Result<Self, TooLarge> {
        let mut verdict = Self { classes: [true; 5], conflicts: Vec::new(), unreported: 0, states: 0 };
        let mut budget = Budget::default();
        let (bottom_up, top_down) = (&definition.bottom_up, definition.top_down());
        for (lr_start, ll_start) in
            starts.iter().filter_map(|name| bottom_up.find(name).zip(top_down.find(name)))
        {
            let mut analysis = Analysis::new(bottom_up, lr_start)?;
            verdict.states += analysis.lr0.states.len();
            let mut classes = [false; 5];
            // Each LR class holds the one before it.
            for (index, &method) in Method::ALL[..4].iter().enumerate() {
                classes[index] = classes[..index].contains(&true) || analysis.is_in(method)?;
            }
            let is_one_form = std::ptr::eq(bottom_up, top_down);
            classes[Method::Ll1 as usize] = if is_one_form {
                ll::is_ll1(&analysis.grammar)
            } else {
                ll::is_ll1(&Rooted::new(top_down, ll_start)?)
            };
            verdict.classes = std::array::from_fn(|index| verdict.classes[index] && classes[index]);
            if classes[required as usize] {
                continue;
            }
            if required == Method::Ll1 && !is_one_form {
                analysis = Analysis::new(top_down, ll_start)?;
            }
            let (reports, total) = conflict::explain(
                definition.form(required),
                &analysis,
                required,
                &verdict.conflicts,
                &mut budget,
            )?;
            verdict.unreported = verdict.unreported.max(total - reports.len());
            verdict.conflicts.extend(reports);
        }
        Ok(verdict)
    }

    pub fn is_in(&self, method: Method) -> bool {
        self.classes[method as usize]
    }
}
