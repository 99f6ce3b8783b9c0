//! The types in a bit stream as the descriptors and the rules of any `Wire` see them.

use super::sequence::Sequence;
use super::traits::{BitTagged, BitWire};
use crate::runtime::wire::error::{Names, WireError};
use crate::runtime::wire::field;
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::{Input, Output, Wire};
use crate::shared::arith::Message;
use crate::shared::framing::{Extent, Plan};
use core::convert::Infallible;
use core::marker::PhantomData;

/// The constants of a `T` in a bit stream, under the names that `Wire` gives them. It has no values.
#[derive(Debug)]
pub struct Described<T>(Infallible, PhantomData<T>);

impl<'a, T: BitWire<'a>> Wire<'a> for Described<T> {
    type Args = T::Args;

    const WIRE_NAME: &'static str = T::BIT_NAME;
    const EXTENT: Extent = T::BIT_EXTENT;
    const WIRE_LAYOUT: &'static WireLayout = T::__BIT_LAYOUT;
    const __WIRE_NAMES: &'static Names = T::__WIRE_NAMES;
    const __PLAN: &'static Plan<'static> = T::__PLAN;
    const __SOUND: () = T::__SOUND;

    fn decode_wire(input: &mut Input<'a>, _: T::Args) -> Result<Self, WireError> {
        Err(input.error("the type has no values"))
    }

    fn encode_wire(&self, _: &mut Output<'_>, _: T::Args) -> Result<(), WireError> {
        match self.0 {}
    }
}

/// `T::__NARROWS`, which needs the layout, and which a constant that calls this does not evaluate unasked.
const fn narrows<'a, T: BitWire<'a>>() -> bool {
    T::__NARROWS
}

/// Fails constant evaluation if a slot of a `W`, which stores a `T`, breaks a rule, or if `T` does.
#[track_caller]
pub const fn require_slot<'a, W: BitWire<'a>, T: BitWire<'a>>(plan: &Plan<'_>, arm: usize, index: usize) {
    let slot = &plan.arms[arm].slots[index];
    let fact = if T::__IS_SEQUENCE && slot.ending.is_none() {
        " is a sequence, but nothing says where it ends\nhelp: add `count = ..` or `until = ..`"
    } else if slot.width.is_some() && !narrows::<T>() {
        " is no integer, so `bits` cannot give it a width\n\
         help: make it an integer or a `Vec` of integers, or remove `bits`"
    } else {
        return field::require_slot::<Described<W>, Described<T>>(plan, arm, index);
    };
    panic!("{}", Message::quoted(slot.name).and(fact).as_str());
}

// Naming one of these gives a single error at the type, where naming an item of the trait gives two.
pub const fn is_sequence<T: Sequence<'static>>() {}
pub const fn is_tagged<T: BitTagged<'static>>() {}

/// `BitWire`, with an error that speaks of a field and lists no other types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot start at any bit",
    label = "the type of a field in a bit stream must implement `BitWire` or `Rep`",
    note = "if `{Self}` is yours, derive `Wire` with `#[rep(bit_stream)]`, or `Rep` if its size is fixed",
    note = "a bit stream has no bytes to borrow: in place of a slice or a `List`, use a `Vec` or a `String`",
    note = "for an integer of varying size, use `ExpGolomb<T>` or `#[rep(bits = ..)]`",
    note = "a `Box`, or an array of bit streams, must be a whole field: elsewhere, put it in a struct"
)]
pub trait IsField {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: BitWire<'static>> IsField for T {}
