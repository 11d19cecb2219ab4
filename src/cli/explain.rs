//! `calc-lr explain`, which prints one section of the manual's page of codes.

use calc_lr_base::diagnostic::Code;
use calc_lr_base::text::{closest, quote};

use super::outcome::{Failure, Outcome};
use super::output::print;

const PAGE: &str = include_str!("../../docs/codes.md");

pub(super) fn run(name: Option<&str>) -> Outcome {
    let names = || Code::ALL.iter().map(|code| code.as_str());
    let Some(name) = name else { return print(&names().flat_map(|name| [name, "\n"]).collect::<String>()) };
    if let Some(section) = PAGE.split("\n## ").skip(1).find(|section| section.lines().next() == Some(name)) {
        return print(&format!("{}\n", section.trim_end()));
    }
    let advice = match closest(name, names()) {
        Some(close) => format!("did you mean `{close}`?"),
        None => format!("the codes are {}", names().collect::<Vec<_>>().join(", ")),
    };
    Err(Failure::Usage(format!("there is no code {}; {advice}", quote(name))))
}
