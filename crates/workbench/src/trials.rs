//! Tries the edits proposed for a grammar's faults, so that only those that hold are shown.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation, Fix, Severity};
use calc_lr_base::source::Source;
use foldhash::HashMap;

/// Each trial reads the grammar again, so both their number and the bytes that they read are limited.
const MOST_TRIALS: usize = 40;
const MOST_BYTES: usize = 4 << 20;

/// What tells a fault from the others, wherever an edit moves it: its words, and the text that it marks.
type Identity = (Code, String, String);

fn identity(fault: &Diagnostic, source: &Source) -> Identity {
    (fault.code(), fault.message().to_owned(), source.slice(fault.span()).to_owned())
}

/// Gives each fault the first of its proposals after which `faults_of` finds that fault no more, and
/// nothing new that matters.
pub(crate) fn tried(
    faults: Vec<Explanation>,
    source: &Source,
    faults_of: impl Fn(&Source) -> Vec<Explanation>,
) -> Vec<Diagnostic> {
    let counts = |faults: &[Explanation], source: &Source| {
        let mut counts: HashMap<Identity, (usize, bool)> = HashMap::default();
        for Explanation { diagnostic, .. } in faults {
            let matters = diagnostic.severity() == Severity::Error
                || matches!(diagnostic.code(), Code::TokenShadowed | Code::RuleFailed);
            counts.entry(identity(diagnostic, source)).or_insert((0, matters)).0 += 1;
        }
        counts
    };
    let before = counts(&faults, source);
    let mut allowance = 0..MOST_TRIALS.min(MOST_BYTES / source.text().len().max(1));
    let mut settle = |fault: Explanation| {
        let target = identity(&fault.diagnostic, source);
        for (proposal, _) in fault.proposals.iter().zip(&mut allowance) {
            let Ok(edited) = source.patched(&proposal.patch) else { continue };
            let is_allowed = |(fault, (count, matters)): (Identity, (usize, bool))| {
                let earlier = before.get(&fault).map_or(0, |earlier| earlier.0);
                if fault == target { count < earlier } else { count <= earlier || !matters }
            };
            if counts(&faults_of(&edited), &edited).into_iter().all(is_allowed) {
                let fix = Fix::new(&proposal.title, proposal.patch.clone());
                return fault.diagnostic.with_help(fix.to_help(&edited)).with_fix(fix);
            }
        }
        fault.in_words()
    };
    faults.into_iter().map(&mut settle).collect()
}
