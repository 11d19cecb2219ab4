//! Diagnostics and their fixes, in the protocol's terms.

use calc_lr_base::diagnostic::{Code, Diagnostic, Severity};
use calc_lr_base::text::{visible, visible_lines};
use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, DiagnosticSeverity, TextEdit,
};

use super::client::Client;
use super::snapshot::{Snapshot, View};

pub(super) struct Finding {
    pub(super) diagnostic: lsp::Diagnostic,
    /// Its title and its edits.
    fix: Option<(String, Vec<TextEdit>)>,
}

/// This can take seconds.
pub(super) fn analyse(snapshot: &Snapshot) -> Vec<Finding> {
    let view = match snapshot.view() {
        Ok(view) => view,
        Err(error) => {
            return vec![Finding {
                diagnostic: bare(Code::Limit, Severity::Error, error.to_string()),
                fix: None,
            }];
        }
    };
    let finding = |found: &Diagnostic| Finding {
        diagnostic: convert(found, view),
        fix: found.fix().map(|fix| (visible(fix.title()).into_owned(), view.text_edits(fix.edits()))),
    };
    snapshot.language.diagnostics(&view.source, &snapshot.settings).iter().map(finding).collect()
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
    let labels = found.labels().iter().filter(|label| !label.1.is_empty());
    let (own, others): (Vec<_>, Vec<_>) = labels.partition(|label| label.0 == found.span());
    let mut lines = vec![found.message().to_owned()];
    lines.extend(own.iter().map(|label| label.1.clone()));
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
    findings: &[Finding],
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
    let action = |Finding { diagnostic, fix }: &Finding| {
        let (title, edits) = fix.as_ref().filter(|_| is_meant(diagnostic))?;
        Some(CodeAction {
            title: title.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostic.clone()]),
            is_preferred: Some(true),
            edit: Some(client.workspace_edit(snapshot, edits.clone())),
            ..CodeAction::default()
        })
    };
    findings.iter().filter_map(action).collect()
}
