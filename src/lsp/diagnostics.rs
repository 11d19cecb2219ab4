//! Diagnostics and their fixes, in the protocol's terms.

use calc_lr_base::diagnostic::{Code, Diagnostic, Severity};
use calc_lr_base::text::{visible, visible_lines};
use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, DiagnosticSeverity, TextEdit,
};

use super::client::Client;
use super::snapshot::{Snapshot, View};

/// A diagnostic and its fix, ready to send.
pub(super) struct Report {
    pub(super) diagnostic: lsp::Diagnostic,
    fix: Option<QuickFix>,
}

struct QuickFix {
    title: String,
    edits: Vec<TextEdit>,
}

/// This can take seconds.
pub(super) fn analyse(snapshot: &Snapshot) -> Vec<Report> {
    let view = match snapshot.view() {
        Ok(view) => view,
        Err(error) => {
            return vec![Report {
                diagnostic: bare(Code::Limit, Severity::Error, error.to_string()),
                fix: None,
            }];
        }
    };
    let report = |found: &Diagnostic| Report {
        diagnostic: convert(found, view),
        fix: found.fix().map(|fix| QuickFix {
            title: visible(fix.title()).into_owned(),
            edits: view.text_edits(fix.edits()),
        }),
    };
    snapshot.language.diagnostics(&view.source, &snapshot.settings).iter().map(report).collect()
}

fn bare(code: Code, severity: Severity, message: String) -> lsp::Diagnostic {
    lsp::Diagnostic {
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            _ => DiagnosticSeverity::Information,
        }),
        code: Some(lsp::Code::String(code.as_str().to_owned())),
        source: Some("calc-lr".to_owned()),
        message: lsp::Message::String(message),
        ..lsp::Diagnostic::default()
    }
}

/// The label of its own place, and its help, follow the message. The other labels are related places.
fn convert(found: &Diagnostic, view: &View) -> lsp::Diagnostic {
    let labels = found.labels().iter().filter(|(_, text)| !text.is_empty());
    let (own, others): (Vec<_>, Vec<_>) = labels.partition(|(span, _)| *span == found.span());
    let mut lines = vec![found.message().to_owned()];
    lines.extend(own.iter().map(|(_, text)| text.clone()));
    lines.extend(found.help().map(|help| format!("help: {help}")));
    let related = others.iter().map(|(span, label)| lsp::DiagnosticRelatedInformation {
        location: view.location(*span),
        message: visible_lines(label).trim_end().to_owned(),
    });
    lsp::Diagnostic {
        range: view.range(found.span()),
        related_information: (!others.is_empty()).then(|| related.collect()),
        ..bare(found.code(), found.severity(), visible_lines(&lines.join("\n")).trim_end().to_owned())
    }
}

/// The fixes of the diagnostics that touch the range, or that the editor sends with the request. The latter
/// are matched by line and message, since Neovim sends their columns back in bytes.
pub(super) fn quick_fixes(
    reports: &[Report],
    params: &CodeActionParams,
    snapshot: &Snapshot,
    client: Client,
) -> Vec<CodeAction> {
    let allows = |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if params.context.only.as_ref().is_some_and(|only| !only.iter().any(allows)) {
        return Vec::new();
    }
    let order = |position: lsp::Position| (position.line, position.character);
    let is_meant = |own: &lsp::Diagnostic| {
        order(own.range.start) <= order(params.range.end) && order(params.range.start) <= order(own.range.end)
            || params
                .context
                .diagnostics
                .iter()
                .any(|named| named.range.start.line == own.range.start.line && named.message == own.message)
    };
    let action = |Report { diagnostic, fix }: &Report| {
        let QuickFix { title, edits } = fix.as_ref()?;
        if !is_meant(diagnostic) {
            return None;
        }
        Some(CodeAction {
            title: title.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostic.clone()]),
            is_preferred: Some(true),
            edit: Some(client.workspace_edit(snapshot, edits.clone())),
            ..CodeAction::default()
        })
    };
    reports.iter().filter_map(action).collect()
}
