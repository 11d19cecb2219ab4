//! What to say about a name that is not declared, and how to declare it or put the right one.

use foldhash::HashMap;

use super::Builtin;
use super::errors::Hint;
use super::undeclared::{StatementIndex, Undeclared, UndeclaredNames};
use crate::syntax::tree::{Scalar, StmtId, Tree};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::excerpt;

/// Where and how each undeclared variable of a text could be declared.
#[derive(Debug)]
pub(crate) struct Declarations(HashMap<Box<str>, Usage>);

#[derive(Debug)]
struct Usage {
    uses: Vec<Span>,
    scalar: Scalar,
    /// Empty if nothing gives it a value: then a declaration would only hide a misspelling.
    sites: Vec<Site>,
    /// Its first use gives it a value, and takes none.
    is_stored_first: bool,
}

#[derive(Clone, Copy, Debug)]
enum Site {
    /// The type can go before the name here.
    InPlace(usize),
    /// A statement of its own can go here.
    Before(usize),
}

impl Declarations {
    pub(crate) fn new(tree: &Tree, names: UndeclaredNames) -> Self {
        let top_level = StatementIndex::new(tree, tree.new_statements());
        let body_of =
            |stmt| Some((stmt, StatementIndex::new(tree, tree[tree.func(stmt)?.body].iter().copied())));
        let bodies = tree.new_statements().filter_map(body_of).collect();
        let usage = |name: Undeclared| {
            let can_be_declared = name.can_be_implicit() && !name.stores.is_empty();
            let sites = if can_be_declared {
                sites(tree, &top_level, &bodies, &name).unwrap_or_default()
            } else {
                Vec::new()
            };
            let is_stored_first = name.first_store(tree).is_some();
            (
                tree.name(name.name.id).into(),
                Usage { uses: name.uses, scalar: name.scalar, sites, is_stored_first },
            )
        };
        Self(names.into_values().map(usage).collect())
    }
}

/// Where to declare a name. It is local to each function if all its uses are in functions that give it a value
/// first, and is otherwise global. In text from Python, such functions have their own beside the global one.
fn sites(
    tree: &Tree,
    top_level: &StatementIndex,
    function_bodies: &HashMap<StmtId, StatementIndex>,
    name: &Undeclared,
) -> Option<Vec<Site>> {
    let site = |level: &StatementIndex, first_use: Span, next_use: Option<&Span>| {
        let stmt = level.around(first_use)?;
        let is_used_again = next_use.is_some_and(|next| next.start() < tree[stmt].span.end());
        let is_stored = !is_used_again && stored_place(tree, stmt) == Some(first_use);
        Some(if is_stored { Site::InPlace(first_use.start()) } else { Site::Before(tree[stmt].span.start()) })
    };
    let local = |uses: &[Span]| {
        let body = function_bodies.get(&top_level.around(uses[0])?)?;
        let store = name
            .stores
            .get(name.stores.partition_point(|&store| tree[store].span.end() <= uses[0].start()))?;
        let is_stored_first = tree[*store].span.start() <= uses[0].start()
            && uses.get(1).is_none_or(|next| next.start() >= tree[*store].span.end());
        let is_alone = uses.len() == name.uses.len();
        if is_stored_first || is_alone { site(body, uses[0], uses.get(1)) } else { None }
    };
    let by_statement = name.uses.chunk_by(|one, next| top_level.around(*one) == top_level.around(*next));
    let mut sites = Vec::new();
    let mut others: Vec<Span> = Vec::new();
    for uses in by_statement {
        match local(uses) {
            Some(site) => sites.push(site),
            None => others.extend(uses),
        }
    }
    if !others.is_empty() && !tree.conventions.assigns_locally {
        sites.clear();
        others.clone_from(&name.uses);
    }
    if let Some(&first) = others.first() {
        sites.push(site(top_level, first, others.get(1))?);
    }
    Some(sites)
}

/// The one place that a statement assigns to or reads.
fn stored_place(tree: &Tree, stmt: StmtId) -> Option<Span> {
    let &[place] = tree.store(stmt)?.places else { return None };
    Some(tree[place].span)
}

pub(super) fn unknown_function(source: &Source, span: Span, hint: Option<&Hint>) -> Explanation {
    let name = excerpt(source.slice(span));
    let error = Diagnostic::error(Code::Undefined, span, format!("there is no function `{name}`"));
    let explanation = Explanation::from(error.here("unknown here"));
    match hint {
        Some(Hint::CloseTo(close)) => misspelt(explanation, source, &[span], close),
        Some(Hint::OtherKind) => explanation.or_else(format!(
            "`{name}` is a variable; an element takes square brackets, and a product needs its `*`"
        )),
        _ => explanation,
    }
}

pub(super) fn unknown_variable(
    source: &Source,
    span: Span,
    hint: Option<&Hint>,
    all: &Declarations,
) -> Explanation {
    let name = excerpt(source.slice(span));
    let usage = all.0.get(source.slice(span));
    let error =
        Diagnostic::error(Code::Undefined, span, format!("`{name}` is not declared")).here("unknown here");
    let uses = usage.map_or(std::slice::from_ref(&span), |usage| &usage.uses);
    let is_stored = usage.is_some_and(|usage| !usage.sites.is_empty());
    let is_new = usage.is_some_and(|usage| usage.is_stored_first && uses.len() > 1);
    match hint {
        Some(&Hint::OutOfScope(declared)) => {
            let error = error.with_label(declared, "this one ended with its body");
            Explanation::from(error).or_else("declare it before that body")
        }
        Some(Hint::CloseTo(close)) if !is_new || close.eq_ignore_ascii_case(&name) => {
            misspelt(error.into(), source, uses, close)
        }
        Some(Hint::OtherKind) if !is_stored => {
            let explanation = Explanation::from(error);
            let edit = [Edit::insert(span.end(), "()")];
            let title = format!("`{name}` is a function");
            match Builtin::named(&name) {
                Some(Builtin::Pi) => explanation.propose_routine(&title, edit),
                _ => explanation.propose(&title, edit),
            }
            .or_else(format!("{title}, and its arguments go in brackets"))
        }
        _ => {
            let explanation =
                Explanation::from(error).or_else("a variable is declared before its use, with its type");
            match usage {
                Some(usage) => propose_declaration(explanation, source, span, usage),
                None => explanation,
            }
        }
    }
}

/// A short name, or one that differs in a digit, is as likely another variable as a misspelling.
fn misspelt(explanation: Explanation, source: &Source, uses: &[Span], close: &str) -> Explanation {
    let typed = source.slice(uses[0]);
    let digits = |name: &str| name.chars().filter(char::is_ascii_digit).collect::<String>();
    let is_clear = typed.eq_ignore_ascii_case(close)
        || close.len() > 3 && typed.len() > 3 && digits(typed) == digits(close);
    let question = format!("did you mean `{close}`?");
    if !is_clear {
        return explanation.or_else(question);
    }
    let edits: Vec<Edit> = uses.iter().map(|&span| Edit::replace(span, close)).collect();
    Explanation::from(explanation.diagnostic.with_help(question))
        .propose(format!("use `{close}` here"), edits)
}

fn propose_declaration(explanation: Explanation, source: &Source, span: Span, usage: &Usage) -> Explanation {
    let name = source.slice(span);
    let edits = |scalar: Scalar| -> Vec<Edit> {
        let ty = scalar.spelling();
        let edit = |&site: &Site| match site {
            Site::InPlace(at) => Edit::insert(at, format!("{ty} ")),
            Site::Before(at) if source.starts_line(at) => {
                Edit::insert(at, format!("{ty} {name}\n{}", source.indentation(at)))
            }
            Site::Before(at) => Edit::insert(at, format!("{ty} {name}; ")),
        };
        usage.sites.iter().map(edit).collect()
    };
    let title = format!("declare `{}`", excerpt(name));
    let others = [Scalar::Real, Scalar::Bool].into_iter().filter(|&other| other != usage.scalar);
    others.fold(explanation.propose_routine(&title, edits(usage.scalar)), |explanation, other| {
        explanation.propose(&title, edits(other))
    })
}
