//! `grammar check`.

use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{fs, thread};

use serde_json::{Map, Value, json};

use super::args::Check;
use super::load::Loaded;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::cli::output::{self, DataFormat};
use crate::cli::print;
use crate::cli::reporter::Reporter;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Source;
use crate::text::{count, join_words, quote, visible};
use crate::workbench::analysis::Method;
use crate::workbench::attribute::{Attribution, Summary};
use crate::workbench::grammar::Notation;
use crate::workbench::health;
use crate::workbench::scanner::Scanner;
use crate::workbench::verdict::Verdict;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

pub(super) fn run(check: &Check, reporter: Reporter) -> Outcome {
    let which = &check.plain.which;
    if !check.watch {
        return once(check, reporter);
    } else if which.built_in_name().is_some() || !which.grammar.is_file() {
        return Err(Failure::Usage("`--watch` needs a file".into()));
    }
    // Comparing the contents works however an editor saves, and whatever the clock's resolution.
    let (mut checked, mut previous) = (None, fs::read(&which.grammar).ok());
    loop {
        let current = fs::read(&which.grammar).ok();
        // A save in progress is left to finish.
        if current.is_some() && current == previous && current != checked {
            checked.clone_from(&current);
            if check.plain.format == DataFormat::Text {
                print(if io::stdout().is_terminal() { "\x1b[2J\x1b[H" } else { "\n" })?;
            }
            match once(check, reporter) {
                Err(failure @ Failure::Output(_)) => return Err(failure),
                outcome => outcome.unwrap_or_else(Failure::report),
            };
        }
        previous = current;
        thread::sleep(WATCH_INTERVAL);
    }
}

struct Findings {
    required: Method,
    verdict: Option<Verdict>,
    attributes: Option<Summary>,
    /// All but the conflicts.
    diagnostics: Vec<Diagnostic>,
}

fn once(check: &Check, reporter: Reporter) -> Outcome {
    let (source, definition) = check.plain.which.read(reporter)?;
    let as_json = check.plain.format == DataFormat::Json;
    let definition = match definition {
        Ok(definition) => definition,
        Err(mistakes) if !as_json => return Err(reporter.refuse_all(mistakes, &source)),
        Err(diagnostics) => {
            let findings = Findings {
                required: check.method.unwrap_or(Method::Lr1),
                verdict: None,
                attributes: None,
                diagnostics,
            };
            return output::write_json(&findings.json(&source)).map(|()| Status::Refused);
        }
    };
    let loaded = check.plain.which.choose_starts(source, definition, reporter)?;
    let findings = examine(&loaded, check.method)?;
    if as_json {
        output::write_json(&findings.json(&loaded.source))?;
    } else {
        let conflicts = findings
            .verdict
            .iter()
            .flat_map(|verdict| &verdict.conflicts)
            .map(|conflict| &conflict.diagnostic);
        reporter.all(findings.diagnostics.iter().cloned(), &loaded.source)?;
        reporter.all(conflicts.cloned().collect::<Vec<_>>().into_iter(), &loaded.source)?;
        print(&findings.text(&loaded))?;
    }
    Ok(Status::of(findings.passes()))
}

fn examine(loaded: &Loaded, method: Option<Method>) -> Result<Findings, Failure> {
    let Loaded { definition, source, .. } = loaded;
    let required = method.unwrap_or(if definition.demands_lalr { Method::Lalr1 } else { Method::Lr1 });
    let written = &definition.written;
    let mut diagnostics =
        health::warnings(written, &[&written.starts[..], &[loaded.start_in(written)]].concat());
    diagnostics.extend(Scanner::new(written).err().map(|mistake| mistake.diagnostic(source)));
    let verdict = Verdict::new(definition, &loaded.starts, required)
        .map_err(|limit| diagnostics.push(limit.into()))
        .ok();
    let mut attributes = None;
    if written.notation == Notation::Attributed {
        let rooted = loaded.rooted(&definition.bottom_up)?;
        match Attribution::new(definition, source, rooted.start) {
            Ok(attribution) => {
                diagnostics.append(&mut attributes.insert(attribution.summary(&rooted, source)).diagnostics)
            }
            Err(faults) => diagnostics.extend(faults),
        }
    }
    Ok(Findings { required, verdict, attributes, diagnostics })
}

impl Findings {
    fn passes(&self) -> bool {
        let is_in_class = self.verdict.as_ref().is_some_and(|verdict| verdict.is_in(self.required));
        is_in_class && self.diagnostics.iter().all(|diagnostic| diagnostic.severity() == Severity::Warning)
    }

    fn json(&self, source: &Source) -> Value {
        let classes = self.verdict.as_ref().map(|verdict| {
            Map::from_iter(Method::ALL.map(|method| (method.key().into(), verdict.is_in(method).into())))
        });
        let conflicts = self.verdict.iter().flat_map(|verdict| &verdict.conflicts).map(|conflict| {
            let mut json = conflict.json.clone();
            json["diagnostic"] = conflict.diagnostic.to_json(source);
            json
        });
        json!({
            "ok": self.passes(),
            "method": self.required.key(),
            "classes": classes,
            "conflicts": conflicts.collect::<Vec<_>>(),
            "attributes": self.attributes.as_ref().map(Summary::json),
            "diagnostics": self.diagnostics.iter().map(|diagnostic| diagnostic.to_json(source)).collect::<Vec<_>>(),
        })
    }

    fn text(&self, loaded: &Loaded) -> String {
        let Some(verdict) = &self.verdict else { return String::new() };
        let grammar = &loaded.definition.bottom_up;
        let starts: Vec<String> = loaded.starts.iter().map(|start| quote(start)).collect();
        let sizes = [
            (grammar.productions.len(), "production"),
            (grammar.used_terminals().len() - 1, "terminal"),
            (verdict.states, "LR(0) state"),
        ];
        let sizes = sizes.map(|(number, noun)| count(number, noun)).join(", ");
        let mut text =
            format!("{}: {sizes}, from {}\n", visible(loaded.source.name()), join_words(&starts, "and"));
        text += &Method::ALL
            .map(|method| format!("{method}: {}", if verdict.is_in(method) { "yes" } else { "no" }))
            .join("   ");
        text += "\n";
        if !verdict.is_in(self.required) {
            let total = count(verdict.conflicts.len() + verdict.unreported, "conflict");
            let shown = if verdict.unreported > 0 {
                format!(", of which the first {} are shown", verdict.conflicts.len())
            } else {
                String::new()
            };
            text += &format!("not {}: {total}{shown}\n", self.required);
        } else if self.required == Method::Lr1 && !verdict.is_in(Method::Lalr1) {
            text += "only merging states makes conflicts; `--method lalr1` shows them\n";
        }
        text + &self.attributes.as_ref().map(Summary::text).unwrap_or_default()
    }
}
