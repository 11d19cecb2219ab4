//! Shows a fix in a report, as the lines that go and the lines that come.

use calc_lr_base::diff::{self, Line};
use calc_lr_base::text::{clip, count, visible};

const MAX_LINES: usize = 30;
const MAX_LINE_LENGTH: usize = 160;

pub(super) fn diff(old: &str, new: &str) -> String {
    let lines = diff::lines(old, new, 0);
    let hidden = lines.len().saturating_sub(MAX_LINES);
    let rest = (hidden > 0).then(|| format!("… and {}", count(hidden, "more line")));
    let shown = lines.into_iter().take(MAX_LINES).map(|line| match line {
        Line::Header(header) => header,
        Line::Text(sign, text) => {
            format!("{sign}{}", visible(&clip(&text.trim_end().replace('\t', "    "), MAX_LINE_LENGTH)))
        }
    });
    shown.chain(rest).map(|line| format!("\n  {line}")).collect()
}
