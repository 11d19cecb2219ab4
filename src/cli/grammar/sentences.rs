//! `grammar coverage` and `generate`.

use std::io::{self, IsTerminal};

use fastrand::Rng;
use serde_json::json;

use super::args::{self, Generate};
use super::load::Loaded;
use crate::cli::outcome::{Failure, Outcome, Status, to_stderr};
use crate::cli::output::{self, DataFormat, print};
use crate::cli::reporter::Reporter;
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::write_json_list;
use calc_lr_base::text::{count, excerpt, picture, visible};
use calc_lr_workbench::Method;
use calc_lr_workbench::model::error::GrammarError;
use calc_lr_workbench::model::grammar::{Grammar, TermId};
use calc_lr_workbench::sentences::coverage::Coverage;
use calc_lr_workbench::sentences::generate::Generator;
use calc_lr_workbench::tokens::spelling::{Speller, Spelt};

/// How often a random sentence is drawn again because it cannot be spelt, or was already given.
const MOST_DRAWS: usize = 8;
/// And how often because the parser refuses it.
const MOST_REFUSED: usize = 500;
/// Past this many sentences, repeats are allowed, so that memory stays bounded.
const MOST_REMEMBERED: usize = 10_000;

pub(super) fn coverage(arguments: &args::Coverage, reporter: Reporter) -> Outcome {
    let loaded = arguments.reading.which.load(reporter)?;
    let analysis = loaded.analysis(arguments.reading.method.unwrap_or(Method::Lalr1))?;
    let (mut parser, mut scanner) =
        (loaded.parser(&analysis, arguments.reading.method)?, loaded.scanner(&analysis.grammar)?);
    let mut coverage = Coverage::new(&analysis.grammar);
    let texts = arguments.text.iter().map(|text| loaded.line_ends().load_text(text, reporter));
    let mut worst = Status::Success;
    for input in arguments.files.iter().map(|file| loaded.line_ends().load_file(file, reporter)).chain(texts)
    {
        let recorded = input.and_then(|input| {
            let run = scanner
                .scan(input.text())
                .and_then(|tokens| parser.parse(tokens))
                .map_err(|limit| reporter.refuse(limit, &input))?;
            if let Some(refusal) = &run.error {
                return Err(reporter.refuse(
                    refusal.diagnostic(&analysis.grammar, &input, &run.tokens, &mut scanner),
                    &input,
                ));
            }
            run.forest
                .nodes
                .iter()
                .filter_map(|node| node.production)
                .for_each(|production| coverage.record(production));
            Ok(Status::Success)
        });
        worst = worst.max(recorded.unwrap_or_else(Failure::report));
    }
    let percent = write_coverage(&loaded, &analysis.grammar, &coverage, arguments.format)?;
    Ok(worst.max(Status::of(arguments.fail_under.is_none_or(|least| percent >= least))))
}

/// Returns the share that is used, in percent.
fn write_coverage(
    loaded: &Loaded,
    grammar: &Grammar,
    coverage: &Coverage,
    format: DataFormat,
) -> Result<f64, Failure> {
    let source = &loaded.source;
    let (total, unused) = (coverage.total(), coverage.unused());
    let used = total - unused.len();
    let percent = if total == 0 { 100.0 } else { 100.0 * used as f64 / total as f64 };
    let unused = unused.iter().map(|&alternative| {
        let written = &grammar.alternatives[alternative];
        let text = Some(source.slice(written.span))
            .filter(|text| !["=>", "|", "->", "→", "::=", ":"].contains(text))
            .unwrap_or("ε");
        (source.position(written.span.start()), &written.rule, excerpt(text))
    });
    if format == DataFormat::Json {
        let entries = unused.map(|(at, rule, text)| json!({ "line": at.line, "column": at.column, "rule": rule, "alternative": text }));
        output::to_stdout(|out| {
            write_json_list(
                out,
                json!({ "used": used, "total": total, "percent": percent }),
                "unused",
                entries,
            )
        })?;
    } else {
        let lines: String = unused
            .map(|(at, rule, text)| {
                format!("{}:{}: unused: {} → {text}\n", visible(source.name()), at.line, visible(rule))
            })
            .collect();
        // Rounded down, so that 100% means all.
        print(&format!(
            "{lines}{used} of {total} alternatives used ({}%)\n",
            (percent * 10.0).floor() / 10.0
        ))?;
    }
    Ok(percent)
}

pub(super) fn generate(arguments: &Generate, reporter: Reporter) -> Outcome {
    let loaded = arguments.plain.which.load(reporter)?;
    let grammar = loaded.rooted(&loaded.definition.bottom_up)?;
    let mut speller = Speller::new(&grammar, loaded.scanner(&grammar)?);
    let generator = Generator::new(&grammar, speller.awkward())
        .ok_or_else(|| loaded.refuse(GrammarError::NoSentence(grammar.span())))?;
    let mut random = Rng::with_seed(arguments.seed);
    let unspellable = |term: TermId| {
        let rule = grammar.lexicon.rules.iter().find(|rule| rule.terminal == Some(term));
        loaded.refuse(GrammarError::Unspellable(rule.map_or(grammar.span(), |rule| rule.span)))
    };
    let mut covering =
        if arguments.cover { generator.cover().map_err(|limit| loaded.refuse(limit))? } else { Vec::new() };
    // Precedence can make the parser refuse a sentence of the bare grammar.
    let analysis = grammar.has_precedence().then(|| loaded.analysis(Method::Lalr1)).transpose()?;
    let mut parser = analysis.as_ref().map(|analysis| loaded.parser(analysis, None)).transpose()?;
    let mut is_taken = |terms: &[TermId]| parser.as_mut().is_none_or(|parser| parser.accepts(terms));
    let offered = covering.len();
    covering.retain(|terms| is_taken(terms));
    if covering.len() < offered {
        let message = format!(
            "{} left out, which precedence makes the parser refuse",
            count(offered - covering.len(), "sentence")
        );
        reporter.one(Diagnostic::note(Code::Conflict, grammar.span(), message), &loaded.source)?;
    }
    let mut draw = |random: &mut Rng| {
        for _ in 0..MOST_REFUSED {
            let terms = generator.random(random).map_err(|limit| loaded.refuse(limit))?;
            if is_taken(&terms) {
                return Ok(terms);
            }
        }
        Err(loaded.refuse(GrammarError::AllRefused(grammar.span())))
    };
    let mut given = foldhash::HashSet::default();
    let mut sentence = |index: usize| -> Result<Spelt, Failure> {
        let mut spelt = Err(grammar.end());
        for _ in 0..MOST_DRAWS {
            let terms = covering.get(index).cloned().map_or_else(|| draw(&mut random), Ok)?;
            let drawn = speller.spell(&terms, &mut random);
            let is_new = drawn.is_ok() && (given.len() > MOST_REMEMBERED || given.insert(terms));
            spelt = drawn.or_else(|term| spelt.or(Err(term)));
            if is_new {
                break;
            }
        }
        spelt.map_err(unspellable)
    };
    let mut failure = None;
    let wanted = if arguments.cover { covering.len() } else { arguments.count };
    let is_terminal = io::stdout().is_terminal();
    let is_kept = |sign: char| matches!(sign, '\n' | '\t') || sign == '\r' && !is_terminal;
    let sentences = (0..wanted).map_while(|index| sentence(index).map_err(|why| failure = Some(why)).ok());
    let mut is_disguised = false;
    output::to_stdout(|out| match arguments.plain.format {
        DataFormat::Json => {
            write_json_list(out, json!({}), "sentences", sentences.map(|spelt| spelt.text.into()))
        }
        DataFormat::Text => sentences.enumerate().try_for_each(|(index, spelt)| {
            let shown: String =
                spelt.text.chars().map(|sign| if is_kept(sign) { sign } else { picture(sign) }).collect();
            is_disguised |= shown != spelt.text;
            let is_parted = spelt.takes_line_end || index + 1 < wanted && !shown.ends_with('\n');
            write!(out, "{shown}{}", if is_parted { "\n" } else { "" })
        }),
    })?;
    if is_disguised {
        to_stderr("note: control characters are shown as pictures; `--format json` gives them as they are\n");
    }
    failure.map_or(Ok(Status::Success), Err)
}
