//! Shows a fix in a report, as the lines that go and the lines that come.

use calc_lr_base::text::{clip, count, visible};
use similar::{ChangeTag, TextDiff};

const MOST_LINES: usize = 30;
const LONGEST_LINE: usize = 160;

pub(super) fn diff(old: &str, new: &str) -> String {
    let mut lines = Vec::new();
    let diff = TextDiff::from_lines(old, new);
    for hunk in diff.unified_diff().context_radius(0).iter_hunks() {
        lines.push(hunk.header().to_string());
        for change in hunk.iter_changes() {
            let sign = if change.tag() == ChangeTag::Delete { '-' } else { '+' };
            lines.push(format!(
                "{sign}{}",
                visible(&clip(&change.value().trim_end().replace('\t', "    "), LONGEST_LINE))
            ));
        }
    }
    let rest = lines
        .len()
        .checked_sub(MOST_LINES)
        .filter(|&rest| rest > 0)
        .map(|rest| format!("… and {}", count(rest, "more line")));
    lines.into_iter().take(MOST_LINES).chain(rest).map(|line| format!("\n  {line}")).collect()
}
