//! The rules on what a type says of itself as a whole.

use super::clauses::fault;
use super::{Binder, Choice, Role, Sigma};
use crate::model::check::CheckError;
use crate::model::prelude::*;

/// The faults in a term's own clauses.
pub(super) fn faults(term: &Sigma) -> Vec<CheckError> {
    let mut faults = Vec::new();
    faults.push_some(order_can_be_read_first(term));
    faults.push_some(depth_limits_something(term));
    faults
}

/// The fields that choose the byte order are read ahead of the others, so they can depend on none.
fn order_can_be_read_first(term: &Sigma) -> Option<CheckError> {
    let order = term.order.as_ref()?;
    if term.format.is_some() {
        return fault(
            order.mark,
            "the byte order is chosen at run time, and the order of the bits goes with it".into(),
            "remove `order`",
        );
    }

    order.value.uses().into_iter().find_map(|(index, mark)| {
        let mark = mark.or(order.mark);
        let ([arm], Choice::Untagged) = (&term.arms[..], &term.choice) else {
            let fact = "the byte order of an enum is chosen before its variant is known".into();
            return fault(mark, fact, "take it from a parameter, or put `endian` on the variant's fields");
        };
        let binder = arm.binders.get(index)?;
        (!stands_alone(binder)).then(|| {
            let fact = format!(
                "`{}` chooses the byte order of the whole type, so it must be a plain field that is \
                 always there and depends on no other",
                binder.name
            );
            CheckError::new(fact, mark).help("put `endian` on each later field in place of the type")
        })
    })
}

fn stands_alone(binder: &Binder) -> bool {
    let has_clause = binder.expressions().next().is_some()
        || binder.rest.is_some()
        || binder.until.is_some()
        || binder.recursive.is_some();
    binder.role == Role::Kept && !binder.is_skipped && !binder.is_optional && !has_clause
}

fn depth_limits_something(term: &Sigma) -> Option<CheckError> {
    let depth = term.max_depth.as_ref()?;
    if !depth.value.is_constant() {
        return fault(depth.mark, "`max_depth` needs a constant".into(), "write a number, such as 256");
    }
    if term.is_recursive() {
        return None;
    }
    fault(
        depth.mark,
        "`max_depth` limits the type's `recursive` fields, but it has none".into(),
        "move it to the type that has the field, or remove it",
    )
}
