//! The commands whose result is a file: `grammar transform`, `descent`, `diagram` and `list`.

use std::path::Path;

use serde_json::json;

use super::args::{Descent, Diagram, DiagramFormat, List, Transform};
use super::load::find_built_in;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::cli::output::{self, DataFormat, print};
use crate::cli::reporter::Reporter;
use crate::service::gallery::BuiltIn;
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::{Grid, write_json_list};
use calc_lr_base::source::Span;
use calc_lr_base::text::{closest, quote};
use calc_lr_workbench::Method;
use calc_lr_workbench::check::verdict::{Request, Verdict};
use calc_lr_workbench::rewrite::descent::{recogniser, translator};
use calc_lr_workbench::rewrite::transform::{self, Refused, Steps};
use calc_lr_workbench::views::diagram::Diagrams;

fn print_as(format: DataFormat, key: &str, text: &str) -> Outcome {
    if format == DataFormat::Json {
        output::write_json(&json!({ key: text })).map(|()| Status::Success)
    } else {
        print(text)
    }
}

pub(super) fn transform(arguments: &Transform, reporter: Reporter) -> Outcome {
    let loaded = arguments.plain.which.load(reporter)?;
    if arguments.markers {
        let attribution = loaded.attribution("`--markers`")?;
        let conflicts = attribution.marker_conflicts(&loaded.rooted(&loaded.definition.bottom_up)?);
        reporter.all(conflicts.map_err(|limit| loaded.refuse(limit))?.into_iter(), &loaded.source)?;
        return print_as(
            arguments.plain.format,
            "grammar",
            &attribution.with_markers_text(&loaded.definition, &loaded.source),
        );
    }
    let Transform { remove_left_recursion, left_factor, ref inline, remove_useless, .. } = *arguments;
    let (grammar, steps) =
        (loaded.definition.top_down(), Steps { remove_left_recursion, left_factor, inline, remove_useless });
    for loss in steps.losses(grammar) {
        reporter.one(Diagnostic::note(Code::Notation, Span::default(), loss), &loaded.source)?;
    }
    match transform::transform(grammar, loaded.start_in(grammar), &steps) {
        Ok(text) => print_as(arguments.plain.format, "grammar", &text),
        Err(Refused::NoSuchRule(name)) => {
            Err(Failure::Usage(format!("the grammar has no rule {} to inline", quote(&name))))
        }
        Err(Refused::GrammarError(mistake)) => Err(loaded.refuse(mistake)),
    }
}

pub(super) fn descent(Descent { plain: arguments, translate }: &Descent, reporter: Reporter) -> Outcome {
    let loaded = arguments.which.load(reporter)?;
    let grammar = loaded.rooted(loaded.definition.top_down())?;
    let name = arguments.which.grammar.to_string_lossy();
    let attribution = translate.then(|| loaded.attribution("`--translate`")).transpose()?;
    let verdict = Verdict::new(
        &loaded.definition,
        &loaded.source,
        &loaded.starts[..1],
        Request { method: Some(Method::Ll1), ..Request::default() },
    )
    .map_err(|limit| loaded.refuse(limit))?;
    if verdict.is_in(Method::Ll1) {
        let program = match &attribution {
            Some(attribution) => translator(&grammar, &loaded.schedule(attribution)?, &name),
            None => recogniser(&grammar, &name),
        };
        return print_as(arguments.format, "source", &program.map_err(|mistake| loaded.refuse(mistake))?);
    }
    let mut conflicts: Vec<_> =
        verdict.conflicts.iter().map(|conflict| conflict.diagnostic().clone()).collect();
    let advice = if *translate {
        "recursive descent needs LL(1); `calc-lr grammar list value-ll` shows how a left-recursive rule becomes one that inherits".into()
    } else {
        format!(
            "recursive descent needs LL(1); try `calc-lr grammar transform {name} --remove-left-recursion --left-factor`"
        )
    };
    let last = conflicts.pop().map(|last| last.with_help(advice));
    conflicts.extend(last);
    Err(reporter.refuse_all(conflicts, &loaded.source))
}

pub(super) fn diagram(arguments: &Diagram, reporter: Reporter) -> Outcome {
    let loaded = arguments.which.load(reporter)?;
    let mut diagrams = Diagrams::new(&loaded.definition, &loaded.source);
    if let Some(unknown) = arguments.rule.iter().find(|name| !diagrams.names().any(|known| known == *name)) {
        let advice =
            closest(unknown, diagrams.names()).map(|close| format!("; did you mean {}?", quote(close)));
        return Err(Failure::Usage(format!(
            "the grammar has no rule {}{}",
            quote(unknown),
            advice.unwrap_or_default()
        )));
    }
    diagrams.retain(|name| arguments.rule.is_empty() || arguments.rule.iter().any(|wanted| wanted == name));
    let file = arguments.output.as_deref();
    let is_named_as_page = file
        .and_then(Path::extension)
        .is_some_and(|end| ["html", "htm"].iter().any(|page| end.eq_ignore_ascii_case(page)));
    let is_page = arguments.format.map_or(is_named_as_page, |format| format == DiagramFormat::Html);
    output::write_file(if is_page { diagrams.page() } else { diagrams.picture() }.as_bytes(), file)
        .map(|()| Status::Success)
}

pub(super) fn list(arguments: &List) -> Outcome {
    if let Some(name) = &arguments.name {
        return print_as(arguments.format, "grammar", find_built_in(name.trim_start_matches('@'))?.text);
    }
    output::to_stdout(|out| match arguments.format {
        DataFormat::Json => {
            let entries = BuiltIn::all()
                .map(|each| json!({ "name": each.name(), "file": each.path, "summary": each.summary() }));
            write_json_list(out, json!({}), "grammars", entries)
        }
        DataFormat::Text => Grid::new(
            ["name", "what it is"],
            BuiltIn::all().map(|each| vec![format!("@{}", each.name()), each.summary().into()]),
        )
        .write_text(out),
    })?;
    Ok(Status::Success)
}
