//! What `calc-lr explain` prints: one section of the manual's page of codes.

use super::Code;

const PAGE: &str = include_str!("../../docs/codes.md");

pub(crate) fn explain(code: Code) -> String {
    let section = PAGE.split("\n## ").find(|section| section.lines().next() == Some(code.as_str()));
    format!("{}\n", section.unwrap_or(code.as_str()).trim_end())
}
