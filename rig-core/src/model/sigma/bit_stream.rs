//! Which clauses go in a bit stream, and which only there.
//!
//! A bit stream is the same Σ term over bits. Each isomorphism that drops an index holds whatever the unit
//! is, but for that of a region, whose payload need not be whole bytes.

use super::{Binder, Clause, Role, Sigma, Telescope, Unit, Until};
use crate::model::check::CheckError;
use crate::model::prelude::*;
use crate::model::term::Mark;

/// The faults of a term that is read in this unit.
pub(super) fn faults(term: &Sigma, unit: Unit) -> Vec<CheckError> {
    let mut faults = Vec::new();
    if unit == Unit::Bit {
        faults.push_some(runs_forwards(term));
        faults.push_some(order_is_known(term));
    }
    for arm in &term.arms {
        for (index, binder) in arm.binders.iter().enumerate() {
            let fault = match unit {
                Unit::Byte => has_no_width(binder),
                Unit::Bit => needs_no_bytes(binder).or_else(|| width_stands_alone(arm, index)),
            };
            faults.push_some(fault.map(|fault| fault.or_at(binder.mark)));
        }
    }
    faults
}

fn mark<T>(clause: &Option<Clause<T>>) -> Option<Option<Mark>> {
    clause.as_ref().map(|clause| clause.mark)
}

fn runs_forwards(term: &Sigma) -> Option<CheckError> {
    term.format.filter(|format| format.is_big_endian() != format.is_msb_first())?;
    let fact =
        "this `order` goes against the byte order, so the stream would run backwards through its bytes";
    let help = "write only `endian = big` to take the highest bit of each byte first, \
        or `endian = little` to take the lowest";
    Some(CheckError::new(fact.into(), None).help(help))
}

fn order_is_known(term: &Sigma) -> Option<CheckError> {
    let fault = CheckError::new("a bit stream cannot choose its own order".into(), mark(&term.order)?);
    Some(fault.help("leave its `endian` out, and choose that on the field or the type around it"))
}

fn has_no_width(binder: &Binder) -> Option<CheckError> {
    let fault = CheckError::new("`bits` needs a bit stream".into(), mark(&binder.bits)?);
    Some(
        fault.help(
            "put `#[rep(bit_stream)]` on the type, or give the field a type of that width, such as `u4`",
        ),
    )
}

fn needs_no_bytes(binder: &Binder) -> Option<CheckError> {
    let endian = mark(&binder.order).or(binder.endian.map(|_| None)).filter(|_| binder.role != Role::Prefix);
    let refusals = [
        (
            mark(&binder.fill),
            "`fill` takes up the rest of a slot of bytes, which a bit stream does not have",
            "use an array of a fixed length, or move the field to a type without `bit_stream`",
        ),
        (
            mark(&binder.recursive),
            "a bit stream cannot contain itself",
            "list the nodes in a `Vec`, or implement `BitWire` by hand with a limit on the depth",
        ),
        (
            mark(&binder.bytes),
            "`bytes` counts whole bytes, but a field of a bit stream need not fill them",
            "write `count` for a sequence, or `bits` for an integer; \
             for a region, make this bit stream a field of a type without `bit_stream`",
        ),
        (
            mark(&binder.rest),
            "`rest` could not tell data from the zeros that fill the last byte of a bit stream",
            "write `count`, `until` or `when`, or move the field to a type without `bit_stream`",
        ),
        (
            mark(&binder.align).or(mark(&binder.unpadded_end)),
            "`align` counts from the start of its field, which in a bit stream may be any bit",
            "for zeros up to the next byte, add a field of type `ByteBoundary`",
        ),
        (
            mark(&binder.checksum),
            "a checksum is of whole bytes, but the fields of a bit stream need not fill them",
            "make this bit stream a field of a type without `bit_stream`, and put the checksum there",
        ),
        (
            endian,
            "a bit stream has one order, so a field in it cannot have `endian`",
            "for bytes in the other order, give the field a type that derives `Rep` and states `endian`",
        ),
    ];
    refusals.into_iter().find_map(|(mark, fact, help)| Some(CheckError::new(fact.into(), mark?).help(help)))
}

fn width_stands_alone(arm: &Telescope, index: usize) -> Option<CheckError> {
    let binder = &arm.binders[index];
    let name = &binder.name;
    let mark = mark(&binder.bits)?;
    let runs_up_to_next =
        |binder: &Binder| matches!(binder.until, Some(Clause { value: Until::Field(_), .. }));

    let (fact, help) = if binder.tag.is_some() || !binder.args.is_empty() {
        (format!("`bits` is for an integer, but `{name}` has `tag` or `args`"), "remove one")
    } else if runs_up_to_next(binder) || arm.binders[..index].last().is_some_and(runs_up_to_next) {
        (
            format!("the first bits of `{name}` tell where a sequence ends, so `bits` cannot change them"),
            "give it a type of a fixed width, or end the sequence with `count` or a constant",
        )
    } else {
        return None;
    };
    Some(CheckError::new(fact, mark).help(help))
}
