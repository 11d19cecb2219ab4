//! Shows a fix in a report, as the lines that go and the lines that come.

use calc_lr_base::diff::{self, Line};
use calc_lr_base::text::{clip, count, visible};

const MOST_LINES: usize = 30;
const LONGEST_LINE: usize = 160;

pub(super) fn diff(old: &str, new: &str) -> String {
    let lines = diff::lines(old, new, 0);
    let rest =
        (lines.len() > MOST_LINES).then(|| format!("… and {}", count(lines.len() - MOST_LINES, "more line")));
    let shown = lines.into_iter().take(MOST_LINES).map(|line| match line {
        Line::Header(header) => header,
        Line::Text(sign, text) => {
            format!("{sign}{}", visible(&clip(&text.trim_end().replace('\t', "    "), LONGEST_LINE)))
        }
    });
    shown.chain(rest).map(|line| format!("\n  {line}")).collect()
}
