//! The rules that only the compiler can apply.

use crate::runtime::layout::facts::require_endian_heeded;
use crate::runtime::value::Rep;
use crate::runtime::wire::layout::require_end_of_cycle;
use crate::runtime::wire::number::Index;
use crate::runtime::wire::traits::{Tagged, Wire, overlap, wire_layout};
use crate::runtime::wire::types::convert::Convert;
use crate::runtime::wire::types::sequence::Sequence;
use crate::shared::format::{Endian, Format};
use crate::shared::framing::{Plan, Slot};

/// Fails constant evaluation if a slot of a `W`, which stores a `T`, breaks a rule, or if `T` does.
#[track_caller]
pub const fn require_slot<'a, W: Wire<'a>, T: Wire<'a>>(plan: &Plan<'_>, arm: usize, index: usize) {
    let () = T::__SOUND;
    if let Some(message) = plan.misfit(arm, index) {
        panic!("{}", message.as_str());
    }
    require_clear::<W, T>(plan, arm, index);
}

/// The same for a recursive slot, given the `real` one. `T` answers for itself, since it may be in the cycle.
#[track_caller]
pub const fn require_cycle<'a, W: Wire<'a>, T: Wire<'a>>(
    plan: &Plan<'_>,
    arm: usize,
    index: usize,
    real: &Slot<'_>,
) {
    if let Some(message) = plan.misfit(arm, index) {
        panic!("{}", message.as_str());
    }
    if let Some(message) = plan.cycle_misfit(arm, index, real) {
        panic!("{}", message.as_str());
    }
    require_clear::<W, T>(plan, arm, index);
    require_end_of_cycle(wire_layout::<W>(), arm, index, wire_layout::<T>());
}

/// Fails constant evaluation if a slot can be read in two ways, in a format that it is known to have.
#[track_caller]
const fn require_clear<'a, W: Wire<'a>, T: Wire<'a>>(plan: &Plan<'_>, arm: usize, index: usize) {
    let slot = &plan.arms[arm].slots[index];
    let mut formats: &[Format] = match (slot.endian, plan.stated) {
        (Some(endian), _) => &[Format::of(endian)],
        _ if slot.has_chosen_order || plan.chooses_order => &[Format::LITTLE, Format::BIG],
        (None, Some(format)) if slot.packed_bits().is_some() => &[format],
        (None, Some(format)) => &[Format::of(format.endian)],
        // The rest waits for the type around it.
        (None, None) => &[],
    };

    while let [format, rest @ ..] = formats {
        if let Some(message) = overlap::<T>(format.is_big_endian()) {
            panic!("{}", message.as_str());
        }
        if slot.may_be_in_doubt() {
            if let Some(doubt) = wire_layout::<W>().doubt_in(arm, index, *format) {
                doubt.report();
            }
        }
        formats = rest;
    }
}

/// Fails constant evaluation if the `endian` of a slot without a prefix, which stores a `T`, has no effect.
#[track_caller]
pub const fn require_heeded<'a, T: Wire<'a>>(plan: &Plan<'_>, arm: usize, index: usize) {
    let slot = &plan.arms[arm].slots[index];
    let layout = wire_layout::<T>();
    assert!(
        slot.terminator_inherits() || !layout.chooses_order(),
        "this `endian` has no effect, since the field's type chooses its own byte order\nhelp: remove it"
    );
    let is_overruled = match slot.endian {
        Some(endian) => layout.overrules_endian(matches!(endian, Endian::Big)),
        None => layout.overrules_endian(true) || layout.overrules_endian(false),
    };
    require_endian_heeded(!slot.terminator_inherits() && is_overruled);
}

/// Fails constant evaluation unless it is clear which number each tag of a `T` is, for an expression to give.
#[track_caller]
pub const fn require_numbered<'a, T: Wire<'a>>() {
    assert!(
        !T::__PLAN.is_tag_spelled || T::__PLAN.stated.is_some(),
        "this gives a number, but the enum's tags are bytes, which are a different number in each byte order\n\
         help: name the field that holds them by itself, or state `endian` on the enum"
    );
}

/// Fails constant evaluation if an arm's tag breaks a rule.
#[track_caller]
pub const fn require_tag(plan: &Plan<'_>, arm: usize) {
    if let Some(message) = plan.tag_misfit(arm) {
        panic!("{}", message.as_str());
    }
}

// Naming one of these gives a single error at the type, where naming an item of the trait gives two.
pub const fn is_sequence<T: Sequence<'static>>() {}
pub const fn is_tagged<T: Tagged<'static>>() {}
pub const fn is_number<T: Index>() {}
pub const fn converts<C: Convert<'static, T>, T>() {}

/// `Wire`, with an error that speaks of a field and lists no other types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from bytes",
    label = "the type of a field must implement `Wire` or `Rep`",
    note = "if `{Self}` is yours, add `#[derive(Wire)]` to it, or `#[derive(Rep)]` if its size is fixed",
    note = "if it is not, put `#[rep(with = ..)]` on the field and name a `Codec` or a `Convert` for it",
    note = "an `ExpGolomb`, or another `BitWire`, needs `#[rep(bit_stream)]` on the type that holds it",
    note = "a slice is `&[u8]`, or `List<T>` for other elements; a tuple needs `Rep`s",
    note = "a `Box`, or an array of `Wire`s, must be a whole field: inside another type, put it in a struct"
)]
pub trait IsField {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Wire<'static>> IsField for T {}

/// What an `Option` can hold behind a tag of its own.
#[diagnostic::on_unimplemented(
    message = "nothing says when this `Option<{Self}>` is there",
    label = "only an `Option` of fixed size has a tag of its own",
    note = "add `#[rep(when = ..)]`, or `#[rep(rest)]` if it is there while bytes are left"
)]
pub trait IsFlagged {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Rep> IsFlagged for T {}
