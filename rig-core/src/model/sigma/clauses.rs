//! Which clauses go together, and what they may name.

use super::{Binder, Clause, Expr, Role, Telescope, Typing, Until, Use};
use crate::model::check::CheckError;
use crate::model::prelude::*;
use crate::model::term::Mark;

/// The faults in the form of one binder.
pub(super) fn faults(arm: &Telescope, index: usize) -> Vec<CheckError> {
    let binder = &arm.binders[index];
    let first_of_form = is_plain_where_needed(binder)
        .or_else(|| ends_in_one_way(arm, binder))
        .or_else(|| next_can_begin(arm, index))
        .or_else(|| checksum_has_a_range(arm, binder))
        .or_else(|| slot_has_a_size(arm, binder))
        .or_else(|| alignment_is_known(arm, binder))
        .or_else(|| equals_can_be_computed(arm, binder));

    let mut faults = Vec::from_iter(first_of_form);
    names_are_on_the_wire(arm, index, &mut faults);
    widths_are_known(binder, &mut faults);
    faults.into_iter().map_to_vec(|fault| fault.or_at(binder.mark))
}

/// The mark of a clause, if the clause is there.
fn mark<T>(clause: &Option<Clause<T>>) -> Option<Option<Mark>> {
    clause.as_ref().map(|clause| clause.mark)
}

pub(super) fn fault(mark: Option<Mark>, fact: String, help: &str) -> Option<CheckError> {
    Some(CheckError::new(fact, mark).help(help))
}

fn is_plain_where_needed(binder: &Binder) -> Option<CheckError> {
    let Binder { name, when, rest, bytes, count, until, tag, align, fill, recursive, .. } = binder;
    if binder.role != Role::Kept {
        let ends = [mark(when), mark(rest), mark(bytes), mark(count), mark(until)];
        let others = [mark(tag), mark(align), mark(fill), mark(recursive)];
        let first_clause = ends.into_iter().chain(others).flatten().next();
        if first_clause.is_none() && !binder.is_optional {
            return None;
        }
        return fault(
            first_clause.flatten(),
            format!("`{name}` is implied, so it is one number that is always there"),
            "move this to the field that it describes, or use `prefix(..)` for the length of an `Option`",
        );
    }
    match when {
        Some(when) if !binder.is_optional => fault(
            when.mark,
            format!("`{name}` may be absent, so it must be an `Option`"),
            "wrap its type in `Option<..>`",
        ),
        None if binder.is_optional && rest.is_none() => fault(
            None,
            format!("`{name}` is an `Option`, but nothing says when it is there"),
            "add `when = ..`, or `rest` if it is there while bytes are left",
        ),
        _ => None,
    }
}

fn ends_in_one_way(arm: &Telescope, binder: &Binder) -> Option<CheckError> {
    let Binder { name, rest, bytes, count, until, tag, .. } = binder;
    let both = |first: &str, second: &str, mark| {
        fault(mark, format!("`{first}` and `{second}` both say where `{name}` ends"), "remove one")
    };
    let sizes = [("bytes", mark(bytes)), ("count", mark(count)), ("until", mark(until))];
    let first_size = sizes.into_iter().find_map(|(key, mark)| Some((key, mark?)));
    let is_prefix =
        |(index, _): &(usize, _)| arm.binders.get(*index).is_some_and(|used| used.role == Role::Prefix);

    match (first_size, count, until) {
        (_, Some(_), Some(until)) => both("count", "until", until.mark),
        (Some((key, mark)), ..) if rest.is_some() && !binder.is_optional => both("rest", key, mark),
        (_, Some(count), _) if bytes.is_some() && count.value.uses().iter().any(is_prefix) => fault(
            count.mark,
            format!("the count of `{name}` could lie inside its region or before it"),
            "for inside, move `count` to the field of a struct of its own; for before, use an `Implied` field",
        ),
        _ if tag.is_some() && (binder.is_sequence || count.is_some() || until.is_some()) => fault(
            mark(tag)?,
            format!("`tag` chooses the variant of one enum, but `{name}` is a sequence"),
            "pass the tag to each element with `args(..)`",
        ),
        (None, ..) if binder.is_sequence && rest.is_none() => fault(
            None,
            format!("`{name}` is a sequence, but nothing says where it ends"),
            "add `count = ..`, `bytes = ..`, `until = ..` or `rest`",
        ),
        _ => None,
    }
}

fn next_can_begin(arm: &Telescope, index: usize) -> Option<CheckError> {
    let binder = &arm.binders[index];
    let name = &binder.name;
    let Some(Clause { value: Until::Field(end), mark }) = binder.until else { return None };

    let Some(next) = arm.binders.get(end).filter(|_| end == index + 1) else {
        return fault(
            mark,
            format!("`until` must name the field right after `{name}`, with no prefix or padding between"),
            "move that field there",
        );
    };
    if binder.is_optional || binder.bytes.is_some() || binder.align.is_some() {
        return fault(
            mark,
            format!(
                "`{name}` runs up to the next field, so it cannot have `when`, `rest`, `bytes` or `align` too"
            ),
            "move both fields into a struct, and put that attribute on the struct's field",
        );
    }
    if binder.order.is_some() || next.order.is_some() {
        return fault(
            mark,
            format!("`{name}` runs up to `{}`, so the two must have byte orders that are known", next.name),
            "move both fields into a struct, and put `endian` on the struct's field",
        );
    }
    let Binder { when, bytes, count, until, tag, .. } = next;
    if when.is_some() || bytes.is_some() || count.is_some() || until.is_some() || tag.is_some() {
        return fault(
            mark,
            format!("`{name}` runs up to `{}`, whose first bytes depend on its attributes", next.name),
            "leave that field without attributes, or make it an `Option` with `rest`",
        );
    }
    None
}

fn checksum_has_a_range(arm: &Telescope, binder: &Binder) -> Option<CheckError> {
    let Clause { value: checksum, mark } = binder.checksum.as_ref()?;
    let name = &binder.name;
    if binder.role != Role::Implied {
        fault(
            *mark,
            format!("`{name}` is a plain field, which keeps whatever was there"),
            "make it an `Implied<..>` to have the checksum computed and verified, or remove `checksum`",
        )
    } else if checksum.first > checksum.last || checksum.last >= arm.binders.len() {
        fault(*mark, format!("the range of `{name}` runs backwards"), "name the earlier field first")
    } else {
        None
    }
}

/// The name of the first binder in an expression that `is_wanted`, and where it is used.
fn first_use<'a>(
    arm: &'a Telescope,
    expr: &Expr,
    is_wanted: fn(&Binder) -> bool,
) -> Option<(&'a str, Option<Mark>)> {
    expr.uses().into_iter().find_map(|(index, mark)| {
        let binder = arm.binders.get(index).filter(|binder| is_wanted(binder))?;
        Some((&*binder.name, mark))
    })
}

fn slot_has_a_size(arm: &Telescope, binder: &Binder) -> Option<CheckError> {
    let fill = binder.fill.as_ref()?;
    let name = &binder.name;
    let Some(bytes) = &binder.bytes else {
        return fault(
            fill.mark,
            format!("`fill` takes up the rest of a slot, but nothing says how large that of `{name}` is"),
            "add `bytes = ..`, or use `align` for zeros up to a multiple",
        );
    };
    let (size, mark) = first_use(arm, &bytes.value, Binder::is_index)?;
    fault(
        mark.or(bytes.mark),
        format!("`{size}` is implied, but `{name}` fits a slot of any size and so cannot determine it"),
        "make it a plain field, or remove `fill`",
    )
}

fn alignment_is_known(arm: &Telescope, binder: &Binder) -> Option<CheckError> {
    let Some(align) = &binder.align else {
        let fact = "`unpadded_end` is about the padding of `align`, which this field does not have".into();
        return fault(mark(&binder.unpadded_end)?, fact, "add `align = ..`, or remove it");
    };
    let (implied, mark) = first_use(arm, &align.value, Binder::is_index)?;
    fault(
        mark.or(align.mark),
        format!("`{implied}` is implied, so it has no value when `{}` is aligned", binder.name),
        "make it a plain field",
    )
}

fn equals_can_be_computed(arm: &Telescope, binder: &Binder) -> Option<CheckError> {
    let equals = binder.equals.as_ref()?;
    let name = &binder.name;
    if binder.role != Role::Implied {
        return fault(
            equals.mark,
            format!("`{name}` is a plain field, which keeps whatever was there"),
            "make it an `Implied<..>` to have it computed and verified, or check it in `validate`",
        );
    }
    if binder.checksum.is_some() {
        return fault(
            equals.mark,
            format!("`checksum` and `equals` both say what `{name}` is"),
            "remove one",
        );
    }
    let (checksum, mark) = first_use(arm, &equals.value, |used| used.checksum.is_some())?;
    fault(
        mark.or(equals.mark),
        format!("`{checksum}` is a checksum, which is computed after `{name}`"),
        "give this field a `checksum` of its own",
    )
}

fn names_are_on_the_wire(arm: &Telescope, index: usize, faults: &mut Vec<CheckError>) {
    let binder = &arm.binders[index];
    binder.visit_uses(&mut |used, mark, wanted| {
        faults.push_some(misuse(arm, index, used, wanted).map(|fact| CheckError::new(fact, mark)))
    });
}

fn misuse(arm: &Telescope, index: usize, used: usize, wanted: Use) -> Option<String> {
    let user = &arm.binders[index].name;
    let Some(binder) = arm.binders.get(used) else {
        return Some(format!("`{user}` depends on a field that does not exist"));
    };
    let name = &binder.name;
    Some(if used >= index {
        format!(
            "`{user}` depends on `{name}`, which has not been read by then\n\
             help: an index must come before the field that it describes"
        )
    } else if binder.is_skipped {
        format!(
            "`{name}` has `skip`, so it is not on the wire and a reader of `{user}` cannot know it\n\
             help: remove `skip`, or make `{name}` a parameter with `params(..)`"
        )
    } else if binder.is_index() && wanted == Use::Value {
        format!(
            "`{name}` is implied, so it has no value to pass on when `{user}` is written\n\
             help: use it by its name alone in `bytes`, `count`, `when` or `tag`, or make it a plain field"
        )
    } else if binder.is_optional && wanted == Use::Number {
        format!(
            "`{name}` may be absent, and then has no number\n\
             help: say what it counts as then, as in `{name}.unwrap_or(0)`"
        )
    } else if matches!(binder.role, Role::Spare | Role::Magic)
        || (binder.role == Role::Prefix && used + 1 != index)
    {
        format!("`{user}` depends on padding, or on the prefix of another field")
    } else {
        return None;
    })
}

fn widths_are_known(binder: &Binder, faults: &mut Vec<CheckError>) {
    for expr in binder.expressions() {
        expr.walk(&mut |part| match part {
            Expr::Not(operand, mark) if operand.typing() == Typing::Untyped => faults.push_some(fault(
                *mark,
                "`!` turns each bit of its operand, but nothing says how many this one has".into(),
                "give it a type, as in `!3u8` or `!((1 << n) as u16)`",
            )),
            _ => {}
        });
    }
}
