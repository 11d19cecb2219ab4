//! Reading the commands that the documentation shows.

/// The fenced blocks of a page: the word after each opening fence, and the lines inside.
pub fn fenced_blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// The commands of a `console` block, which follow `$ `, each with the output that is shown under it.
pub fn commands(block: &str) -> impl Iterator<Item = (&str, &str)> {
    let sessions = block.strip_prefix("$ ").unwrap().split("\n$ ");
    sessions.map(|session| session.split_once('\n').unwrap_or((session, "")))
}

/// Whether a command printed what is shown. A line that is just `…` stands for any lines.
pub fn is_as_shown(printed: &str, shown: &str) -> bool {
    let pattern: String = shown
        .lines()
        .map(|line| if line == "…" { "(?:.*\n)*".into() } else { regex::escape(line) + "\n" })
        .collect();
    regex::Regex::new(&format!("^{pattern}$")).unwrap().is_match(printed)
}
