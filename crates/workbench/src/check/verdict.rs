//! What `grammar check` finds: the classes, and the conflicts for the method that is required.

use calc_lr_base::diagnostic::{Code, Diagnostic, Severity};
use calc_lr_base::source::Source;
use foldhash::HashSet;

use super::precedence::Effects;
use crate::analysis::ll;
use crate::analysis::{Analysis, Augmented, Conflicts, CountedCells, Counts};
use crate::conflict::resolutions::{ResolutionReport, report_resolutions};
use crate::conflict::{self, Budget, Conflict};
use crate::fix::offer_fixes;
use crate::limits::TooLarge;
use crate::model::grammar::NontermId;
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::read::Definition;

/// What a check is asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    /// `None` for the method that the file asks for.
    pub method: Option<Method>,
    /// Count states and conflicts, which may take an automaton that nothing else needs.
    pub counts: bool,
    /// List what precedence decided.
    pub resolved: bool,
    /// Look for fixes even for the conflicts that `%expect` allows.
    pub fixes_expected: bool,
    /// No fix is looked for after the first.
    pub stops_at_first_fix: bool,
}

#[derive(Debug)]
pub struct Verdict {
    pub(crate) requirements: Requirements,
    /// Without precedence, in the order of [`Method::ALL`]. A class holds if it does from every start symbol.
    pub(crate) classes: [bool; 5],
    pub conflicts: Vec<Conflict>,
    /// How many more causes there are than reports.
    pub(crate) unreported: usize,
    /// The states of the LR(0) automata of all the start symbols.
    pub(crate) states: usize,
    /// The sums for the method's automata of all the start symbols.
    pub(crate) counts: Option<Counts>,
    /// The conflicts in `counts`, so that one that several start symbols reach counts once.
    counted: CountedCells,
    /// Only if the table was settled by precedence, or by Yacc's defaults.
    pub(super) effects: Option<Effects>,
    pub(crate) resolutions: Option<Vec<ResolutionReport>>,
    /// The limit for which LALR(1) had to stand in for LR(1).
    approximation: Option<TooLarge>,
}

impl Verdict {
    /// `starts` are names of nonterminals.
    pub fn new(
        definition: &Definition,
        source: &Source,
        starts: &[String],
        request: Request,
    ) -> Result<Self, TooLarge> {
        let mut verdict = Self {
            requirements: definition.requirements.overridden(request.method),
            classes: [true; 5],
            conflicts: Vec::new(),
            unreported: 0,
            states: 0,
            counts: Some(Counts::default()),
            counted: CountedCells::default(),
            effects: None,
            resolutions: request.resolved.then(Vec::new),
            approximation: None,
        };
        let mut budget = Budget::default();
        let (bottom_up, top_down) = (&definition.bottom_up, definition.top_down());
        let (lr_starts, ll_starts): (Vec<_>, Vec<_>) =
            starts.iter().filter_map(|name| bottom_up.find(name).zip(top_down.find(name))).unzip();
        // One automaton for all the remaining starts is quicker than one each. It is tried once.
        let mut may_join = true;
        for (index, (&lr_start, &ll_start)) in lr_starts.iter().zip(&ll_starts).enumerate() {
            if lr_starts.len() - index > 1
                && verdict.only_asks_for_lalr()
                && std::mem::take(&mut may_join)
                && let Some(states) = Analysis::states_if_lalr(bottom_up, &lr_starts[index..])
            {
                verdict.states += states;
                break;
            }
            let mut analysis = Analysis::new(bottom_up, lr_start)?;
            verdict.states += analysis.lr0.states.len();
            let (classes, method) = (classes(definition, &analysis, ll_start)?, verdict.requirements.method);
            verdict.classes = std::array::from_fn(|index| verdict.classes[index] && classes[index]);
            if method == Method::Ll1 && !classes[method as usize] && !std::ptr::eq(bottom_up, top_down) {
                analysis = Analysis::new(top_down, ll_start)?;
            }
            let conflicts = Conflicts::new(&analysis, method, verdict.requirements.is_minimal)?;
            verdict.add_figures(definition, &conflicts, request)?;
            let is_conflict_free = match &conflicts.resolved {
                Some(resolved) => resolved.is_conflict_free(),
                None => classes[method as usize],
            };
            if !is_conflict_free {
                let (reports, unreported) = conflict::explain(
                    definition.form(method),
                    source,
                    &conflicts,
                    &verdict.conflicts,
                    &mut budget,
                )?;
                verdict.unreported = verdict.unreported.max(unreported);
                verdict.conflicts.extend(reports);
            }
        }
        if verdict.is_as_expected() {
            verdict.conflicts.iter_mut().for_each(Conflict::mark_expected);
        }
        if !verdict.is_as_expected() || request.fixes_expected {
            offer_fixes(
                &mut verdict.conflicts,
                definition,
                source,
                starts,
                verdict.requirements,
                request.stops_at_first_fix,
            );
        }
        Ok(verdict)
    }

    /// Whether further starts that are LALR(1) could change nothing but the number of states.
    fn only_asks_for_lalr(&self) -> bool {
        Method::ALL.iter().all(|&method| self.is_in(method) == matches!(method, Method::Lalr1 | Method::Lr1))
            && self.is_in(self.requirements.method)
            && self.counts.is_none()
            && self.effects.is_none()
    }

    fn add_figures(
        &mut self,
        definition: &Definition,
        conflicts: &Conflicts,
        request: Request,
    ) -> Result<(), TooLarge> {
        let needs_counts = request.counts || conflicts.resolved.is_some();
        let counts = if needs_counts { conflicts.counts(&mut self.counted) } else { None };
        self.counts = self.counts.zip(counts).map(|(earlier, own)| earlier + own);
        self.approximation = self.approximation.or(conflicts.approximation);
        let Some(resolved) = &conflicts.resolved else { return Ok(()) };
        self.effects.get_or_insert_with(|| Effects::new(&definition.bottom_up)).add(resolved);
        if let Some(known) = &mut self.resolutions {
            let earlier: HashSet<_> = known.iter().map(ResolutionReport::identity).collect();
            known.extend(
                report_resolutions(resolved)?.into_iter().filter(|own| !earlier.contains(&own.identity())),
            );
        }
        Ok(())
    }

    pub fn is_in(&self, method: Method) -> bool {
        self.classes[method as usize]
    }

    /// Whether the conflicts that are left are those that the file allows, which is none unless it says so.
    pub(crate) fn is_as_expected(&self) -> bool {
        match (&self.effects, self.counts) {
            (Some(_), Some(counts)) => counts.conflicts() == self.requirements.expected(),
            _ => self.is_in(self.requirements.method),
        }
    }

    /// Diagnostics about precedence, a wrong `%expect`, and an LR(1) table that was approximated.
    pub(super) fn diagnostics(&self, definition: &Definition) -> Vec<Diagnostic> {
        let (Some(effects), Some(counts)) = (&self.effects, self.counts) else { return Vec::new() };
        let mut diagnostics = effects.warnings(&definition.bottom_up);
        let expectations = [
            (self.requirements.shift_reduce, "shift/reduce"),
            (self.requirements.reduce_reduce, "reduce/reduce"),
        ];
        for ((expected, kind), found) in expectations.into_iter().zip(counts.conflicts()) {
            // Against `%expect 0`, the conflicts speak for themselves.
            if let Some(expected) = expected
                && expected.count != found
                && expected.count > 0
            {
                let message = format!("{kind} conflicts: {found} found, {} expected", expected.count);
                diagnostics.push(
                    Diagnostic::error(Code::Conflict, expected.span, message)
                        .here("the number must be exact"),
                );
            }
        }
        if let Some(limit) = self.approximation {
            let help =
                "LALR(1) stands in for LR(1), without the conflicts that only its merging of states makes";
            diagnostics.push(Diagnostic::from(limit).with_severity(Severity::Warning).with_help(help));
        }
        diagnostics
    }
}

fn classes(definition: &Definition, analysis: &Analysis, ll_start: NontermId) -> Result<[bool; 5], TooLarge> {
    let mut classes = [false; 5];
    // Each LR class contains the one before it.
    for (index, &method) in Method::ALL[..4].iter().enumerate() {
        classes[index] = classes[..index].contains(&true) || analysis.is_in(method)?;
    }
    classes[Method::Ll1 as usize] = if std::ptr::eq(&definition.bottom_up, definition.top_down()) {
        ll::is_ll1(&analysis.grammar)
    } else {
        ll::is_ll1(&Augmented::new(definition.top_down(), ll_start)?)
    };
    Ok(classes)
}
