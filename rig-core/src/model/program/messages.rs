//! What the interpreter says when a program goes wrong.

use super::context::{Context, Outcome};
use super::{DefId, Definitions, Prog};
use crate::model::check::CheckError;
use crate::model::prelude::*;
use crate::model::term::{Pattern, Term};

/// The most definitions that one message lists.
const MAX_NAMES: usize = 8;

pub(super) fn no_argument(index: usize, context: Context<'_>) -> Outcome {
    Err(context.fault(format!("parameter {} has no argument: give one for each parameter", index + 1)))
}

pub(super) fn no_clause(clauses: &[(Pattern, Prog)], term: &Term, context: Context<'_>) -> CheckError {
    let forms = clauses.iter().map_to_vec(|(pattern, _)| format!("{pattern:#}"));
    let wanted = if forms.is_empty() {
        "a clause".into()
    } else {
        format!("a term of the form {}", forms.join(" or "))
    };
    context.fault(format!("`match` needs {wanted}")).about(term, Some("add a last clause `_ => refl`".into()))
}

pub(super) fn no_whole_term(pattern: &Pattern, context: Context<'_>) -> CheckError {
    let help = "use only variables that a match clause binds, and no `..` or `_`";
    context.fault(format!("{pattern} is not a whole term here")).help(help)
}

pub(super) fn undefined(name: &str, context: Context<'_>) -> CheckError {
    context.fault(format!("the program `{name}` is declared but not defined"))
}

/// Says which definition `error` is in. Its steps are then counted in that one's chain, and not its callers'.
pub(super) fn in_definition(error: &CheckError, name: &str) -> CheckError {
    let placed = CheckError::new(format!("{error}\nnote: this is in the program `{name}`"), error.mark());
    if error.is_limit() { placed.limit() } else { placed }
}

/// For a run that has passed a limit, at this `depth` and inside these `calls`.
pub(super) fn endless(
    definitions: &Definitions,
    calls: &[DefId],
    depth: usize,
    context: Context<'_>,
) -> CheckError {
    let mut names = Vec::new();
    for &id in calls {
        let name = format!("`{}`", definitions.name(id));
        if names.len() < MAX_NAMES && !names.contains(&name) {
            names.push(name);
        }
    }
    let program = match &names[..] {
        [] => "this program".into(),
        [only] => format!("the program {only}"),
        [first, rest @ ..] => format!("the program {first}, which calls {},", rest.join(" and ")),
    };
    let limit = if depth > Prog::MAX_DEPTH {
        format!("{} levels of nesting", Prog::MAX_DEPTH)
    } else {
        format!("{} steps", Prog::MAX_STEPS)
    };
    let help = "recurse only on smaller terms, and `repeat` only what comes to rest";
    context.fault(format!("{program} does not end within {limit}")).help(help).limit()
}
