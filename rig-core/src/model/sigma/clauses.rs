//! Which clauses go together, and what they may name.

use super::{Binder, Clause, Expr, Role, Telescope, Typing, Until, Use};
use crate::model::{CheckError, Mark, prelude::*};

fn mark<T>(clause: &Option<Clause<T>>) -> Option<Option<Mark>> {
    clause.as_ref().map(|clause| clause.mark)
}

/// The faults in the form of one binder.
pub(super) fn faults(arm: &Telescope, index: usize) -> Vec<CheckError> {
    let binder = &arm.binders[index];
    let rules = [
        is_plain_where_needed(binder),
        ends_in_one_way(arm, binder),
        next_can_begin(arm, index),
        checksum_has_a_range(arm, binder),
    ];
    let form = rules.into_iter().flatten().next();
    let faults = form.into_iter().chain(names_are_on_the_wire(arm, index)).chain(widths_are_known(binder));
    faults.map(|(mark, fact)| CheckError::new(fact, mark.or(binder.mark))).collect()
}

type Fault = (Option<Mark>, String);

fn is_plain_where_needed(binder: &Binder) -> Option<Fault> {
    let Binder { name, when, rest, bytes, count, until, tag, align, .. } = binder;
    if binder.role != Role::Kept {
        let clauses = [mark(when), mark(rest), mark(bytes), mark(count), mark(until), mark(tag), mark(align)];
        let mark = clauses.into_iter().flatten().next().or(binder.is_optional.then_some(None))?;
        return Some((
            mark,
            format!(
                "`{name}` is implied, so it is one number that is always there\nhelp: move this to the field that it describes, or use `prefix(..)` for the length of an `Option`"
            ),
        ));
    }
    match (mark(when), binder.is_optional) {
        (Some(mark), false) => Some((
            mark,
            format!("`{name}` may be absent, so it must be an `Option`\nhelp: wrap its type in `Option<..>`"),
        )),
        (None, true) if rest.is_none() => Some((
            None,
            format!(
                "`{name}` is an `Option`, but nothing says when it is there\nhelp: add `when = ..`, or `rest` if it is there while bytes are left"
            ),
        )),
        _ => None,
    }
}

fn ends_in_one_way(arm: &Telescope, binder: &Binder) -> Option<Fault> {
    let Binder { name, rest, bytes, count, until, tag, .. } = binder;
    let both = |a: &str, b: &str, mark| {
        Some((mark, format!("`{a}` and `{b}` both say where `{name}` ends\nhelp: remove one")))
    };
    let sized = [("bytes", mark(bytes)), ("count", mark(count)), ("until", mark(until))];
    let sized = sized.into_iter().find_map(|(key, mark)| Some((key, mark?)));
    let is_prefix =
        |(index, _): &(usize, _)| arm.binders.get(*index).is_some_and(|own| own.role == Role::Prefix);
    match (sized, count, until) {
        (_, Some(_), Some(until)) => both("count", "until", until.mark),
        (Some((key, mark)), ..) if rest.is_some() && !binder.is_optional => both("rest", key, mark),
        (_, Some(count), _) if bytes.is_some() && count.value.uses().iter().any(is_prefix) => Some((
            count.mark,
            format!(
                "the count of `{name}` could lie inside its region or before it\nhelp: for inside, move `count` to the field of a struct of its own; for before, use an `Implied` field"
            ),
        )),
        _ if tag.is_some() && (binder.is_sequence || count.is_some() || until.is_some()) => Some((
            mark(tag)?,
            format!(
                "`tag` chooses the variant of one enum, but `{name}` is a sequence\nhelp: pass the tag to each element with `args(..)`"
            ),
        )),
        (None, ..) if binder.is_sequence && rest.is_none() => Some((
            None,
            format!(
                "`{name}` is a sequence, but nothing says where it ends\nhelp: add `count = ..`, `bytes = ..`, `until = ..` or `rest`"
            ),
        )),
        _ => None,
    }
}

fn next_can_begin(arm: &Telescope, index: usize) -> Option<Fault> {
    let binder = &arm.binders[index];
    let Some(Clause { value: Until::Field(end), mark }) = binder.until else { return None };
    let name = &binder.name;
    let next = arm.binders.get(end).filter(|_| end == index + 1);
    let fact = match next {
        None => format!(
            "`until` must name the field right after `{name}`, with no prefix or padding between\nhelp: move that field there"
        ),
        Some(_) if binder.is_optional || binder.bytes.is_some() || binder.align.is_some() => {
            format!(
                "`{name}` runs up to the next field, so it cannot have `when`, `rest`, `bytes` or `align` too\nhelp: move both fields into a struct, and put that attribute on the struct's field"
            )
        }
        Some(end)
            if end.when.is_some()
                || end.bytes.is_some()
                || end.count.is_some()
                || end.until.is_some()
                || end.tag.is_some() =>
        {
            format!(
                "`{name}` runs up to `{}`, whose first bytes depend on its attributes\nhelp: leave that field without attributes, or make it an `Option` with `rest`",
                end.name
            )
        }
        Some(_) => return None,
    };
    Some((mark, fact))
}

fn checksum_has_a_range(arm: &Telescope, binder: &Binder) -> Option<Fault> {
    let Clause { value: checksum, mark } = binder.checksum.as_ref()?;
    let name = &binder.name;
    let fact = if binder.role != Role::Implied {
        format!(
            "`{name}` is a plain field, which keeps whatever was there\nhelp: make it an `Implied<..>` to have the checksum computed and verified, or remove `checksum`"
        )
    } else if checksum.first > checksum.last || checksum.last >= arm.binders.len() {
        format!("the range of `{name}` runs backwards\nhelp: name the earlier field first")
    } else {
        return None;
    };
    Some((*mark, fact))
}

fn names_are_on_the_wire(arm: &Telescope, index: usize) -> Vec<Fault> {
    let binder = &arm.binders[index];
    let mut faults = Vec::new();
    binder.visit_uses(&mut |used, mark, wanted| {
        faults.extend(misuse(arm, index, used, wanted).map(|fact| (mark, fact)))
    });
    let align = binder.align.as_ref().filter(|align| !align.value.is_constant());
    faults.extend(align.map(|align| (align.mark, "`align` needs a constant".into())));
    faults
}

fn misuse(arm: &Telescope, index: usize, used: usize, wanted: Use) -> Option<String> {
    let user = &arm.binders[index].name;
    let Some(binder) = arm.binders.get(used) else {
        return Some(format!("`{user}` depends on a field that does not exist"));
    };
    let name = &binder.name;
    Some(if used >= index {
        format!(
            "`{user}` depends on `{name}`, which has not been read by then\nhelp: an index must come before the field that it describes"
        )
    } else if binder.is_skipped {
        format!(
            "`{name}` has `skip`, so it is not on the wire and a reader of `{user}` cannot know it\nhelp: remove `skip`, or make `{name}` a parameter with `params(..)`"
        )
    } else if binder.is_index() && wanted == Use::Value {
        format!(
            "`{name}` is implied, so it has no value to pass on when `{user}` is written\nhelp: use it by its name alone in `bytes`, `count`, `when` or `tag`, or make it a plain field"
        )
    } else if binder.is_optional && wanted == Use::Number {
        format!(
            "`{name}` may be absent, and then has no number\nhelp: say what it counts as then, as in `{name}.unwrap_or(0)`"
        )
    } else if binder.role == Role::Spare || (binder.role == Role::Prefix && used + 1 != index) {
        format!("`{user}` depends on padding, or on the prefix of another field")
    } else {
        return None;
    })
}

fn widths_are_known(binder: &Binder) -> Vec<Fault> {
    let mut faults = Vec::new();
    for expr in binder.expressions().chain(binder.align.as_ref().map(|align| &align.value)) {
        expr.walk(&mut |part| match part {
            Expr::Not(operand, mark) if operand.typing() == Typing::Untyped => faults.push((
                *mark,
                "`!` turns each bit of its operand, but nothing says how many this one has\nhelp: give it a type, as in `!3u8` or `!((1 << n) as u16)`".into(),
            )),
            _ => {}
        });
    }
    faults
}
