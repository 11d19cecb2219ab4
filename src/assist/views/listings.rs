//! The views that are lists: tokens, postfix and bytecode.

use std::io::{self, Write};

use serde_json::json;

use crate::pipeline::{Checked, Program};
use crate::syntax::lexer::Lexer;
use crate::syntax::tree::{ExprKind, UnOp};
use crate::syntax::{Node, Part};
use calc_lr_base::render::write_json_list;
use calc_lr_base::source::Source;
use calc_lr_base::text::{clip, visible};

pub(crate) fn tokens(source: &Source, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
    let tokens = Lexer::new(source.text(), 0, None);
    let mut tokens = tokens
        .map(|token| (token.kind.name(), source.slice(token.span), source.position(token.span.start())));
    if as_json {
        let entries = tokens.map(
            |(kind, text, at)| json!({ "kind": kind, "text": text, "line": at.line, "column": at.column }),
        );
        return write_json_list(out, json!({}), "tokens", entries);
    }
    tokens.try_for_each(|(kind, text, at)| {
        writeln!(out, "{:8} {kind:12} {}", format!("{}:{}", at.line, at.column), visible(text))
    })
}

/// A line for each top-level statement. Prefix minus is `neg`, since nothing else shows its arity.
pub(crate) fn postfix(checked: &Checked, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
    let line = |top: Node| {
        let (mut words, mut pending) = (Vec::new(), vec![top]);
        while let Some(node) = pending.pop() {
            let negates = matches!(node.part, Part::Expr(expr) if matches!(checked.tree()[expr].kind, ExprKind::Unary(UnOp::Negate, _)));
            words.push(if negates { "neg".into() } else { node.label() });
            pending.extend(node.children());
        }
        words.reverse();
        words.join(" ")
    };
    let root = checked.root().without_wrapper();
    let mut lines =
        if matches!(root.part, Part::Program) { root.children() } else { vec![root] }.into_iter().map(line);
    if as_json {
        return write_json_list(out, json!({}), "postfix", lines.map(Into::into));
    }
    lines.try_for_each(|line| writeln!(out, "{}", visible(&line)))
}

pub(crate) fn bytecode(program: &Program, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
    let (checked, code) = (&program.checked, &program.code);
    let source = checked.source();
    let instrs = code.instrs.indices().map(|at| {
        (at, code.describe(at, checked.tree(), checked.decorations()), code.offset(at, checked.tree()))
    });
    if as_json {
        let entries = instrs.map(|(at, (name, operands), offset)| {
            json!({ "address": at.index(), "op": name, "operands": operands, "line": offset.map(|offset| source.position(offset).line) })
        });
        return write_json_list(out, json!({}), "instructions", entries);
    }
    let mut shown_line = None;
    for (at, (name, operands), offset) in instrs {
        let instr = format!("{:>5}  {name:15} {:22}", format!("{at:?}"), visible(&operands));
        let line = offset.map(|offset| source.line_around(offset));
        match line.filter(|_| std::mem::replace(&mut shown_line, line) != line) {
            Some(line) => {
                let text = clip(source.slice(line), 200).replace('\t', " ");
                writeln!(
                    out,
                    "{instr} {:>4} | {}",
                    source.position(line.start()).line,
                    visible(&clip(text.trim_end(), 80))
                )?;
            }
            None => writeln!(out, "{}", instr.trim_end())?,
        }
    }
    Ok(())
}
