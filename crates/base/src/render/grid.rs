//! A table, as text, CSV, Markdown or LaTeX.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::text::visible;

/// A longer cell pushes its row's later cells along, instead of widening its whole column.
const MAX_COLUMN_WIDTH: usize = 100;

pub struct Grid {
    /// The header first.
    pub rows: Vec<Vec<String>>,
    /// The columns that have a vertical rule before them.
    pub dividers: Vec<usize>,
}

impl Grid {
    pub fn new(
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let header = header.into_iter().map(Into::into).collect();
        Self { rows: [header].into_iter().chain(rows).collect(), dividers: Vec::new() }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut widths = vec![0; self.rows[0].len()];
        for (column, cell) in self.rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(visible(cell).width().min(MAX_COLUMN_WIDTH));
        }
        for row in &self.rows {
            let mut line = String::new();
            for (column, cell) in row.iter().map(|cell| visible(cell)).enumerate() {
                line += if self.dividers.contains(&column) { "│ " } else { "" };
                line += &cell;
                line.extend(std::iter::repeat_n(' ', widths[column].saturating_sub(cell.width()) + 2));
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.rows.iter().try_for_each(|row| writeln!(out, "{}", cells(row, csv).join(",")))
    }

    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, row) in self.rows.iter().enumerate() {
            writeln!(out, "| {} |", cells(row, markdown).join(" | "))?;
            if index == 0 {
                writeln!(out, "|{}", "---|".repeat(row.len()))?;
            }
        }
        Ok(())
    }

    pub fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let columns: String = (0..self.rows[0].len())
            .map(|column| if self.dividers.contains(&column) { "|l" } else { "l" })
            .collect();
        writeln!(out, "\\begin{{tabular}}{{{columns}}}")?;
        for (index, row) in self.rows.iter().enumerate() {
            let rule = if index == 0 { " \\hline" } else { "" };
            writeln!(out, "{} \\\\{rule}", cells(row, latex).join(" & "))?;
        }
        writeln!(out, "\\end{{tabular}}")
    }
}

fn cells(row: &[String], escape: fn(&str) -> String) -> Vec<String> {
    row.iter().map(|cell| escape(&visible(cell))).collect()
}

/// A spreadsheet would run `=A1` or `+x` as a formula, and shows it as text after a `'`.
fn csv(cell: &str) -> String {
    let is_formula = cell.len() > 1 && cell.trim_start().starts_with(['=', '+', '-', '@']);
    let cell = format!("{}{cell}", if is_formula { "'" } else { "" });
    if cell.contains([',', '"', ';']) || cell.trim() != cell {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

fn markdown(cell: &str) -> String {
    let escape = |character: char| match character {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '|' | '`' | '*' | '_' | '[' | ']' | '$' | '~' => format!("\\{character}"),
        _ => character.to_string(),
    };
    cell.chars().map(escape).collect()
}

fn latex(cell: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '`' => "\\textasciigrave{}".into(),
        // Bare, these would join into ligatures, or be taken as arguments of the `\\` before.
        '-' | '[' | '*' => format!("{{{character}}}"),
        '→' => "$\\rightarrow$".into(),
        'ε' => "$\\varepsilon$".into(),
        '•' => "$\\bullet$".into(),
        '\u{2400}'..='\u{2420}' => format!("\\texttt{{U+{:04X}}}", character as u32 - 0x2400),
        '␡' => "\\texttt{U+007F}".into(),
        _ => character.to_string(),
    };
    cell.chars().map(escape).collect()
}
