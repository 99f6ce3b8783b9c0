//! What the plan of a word needs to know of the target and of the fields' types.

use crate::runtime::value::Rep;
use crate::shared::arith::Message;
use crate::shared::arith::steal::{MAX_ARMS, fits};
use crate::shared::flags::Flags;
use rig_rep_thin::{Narrow, Pointer, Store, Wide};

/// What a field that is no pointer must be.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no layout in bits, and is not written as a pointer",
    label = "this needs to implement `Rep`",
    note = "if `{Self}` is small and yours, add `#[derive(Rep)]` to it, and otherwise put it in a `Box`",
    note = "a small type from another crate can have `#[rep(with = ..)]`, which names a `Codec`",
    note = "a pointer must be written out, as `Box<T>`, `Rc<T>`, `Arc<T>`, `&T` or `NonNull<T>`, \
            and not by an alias"
)]
pub trait Plain {
    const FLAW: &'static Option<Message>;
}

#[diagnostic::do_not_recommend]
impl<T: Rep> Plain for T {
    const FLAW: &'static Option<Message> = T::__FLAW;
}

pub const fn require_pointer<P: Pointer>() {}

/// Fails with `message` if a pointer to a `T` needs a second word.
#[track_caller]
pub const fn require_one_word<T: ?Sized>(message: &str) {
    assert!(size_of::<*const T>() == size_of::<*const ()>(), "{}", message);
}

/// The width of an address, where the type may state that it has fewer bits than a `usize`.
pub const fn address_bits(stated: Option<u128>) -> u128 {
    match stated {
        Some(stated) if stated < usize::BITS as u128 => stated,
        _ => usize::BITS as u128,
    }
}

/// The low bits that are zero in the address of a `P`.
pub const fn low_zeros<P: Pointer>() -> u128 {
    P::ALIGN.trailing_zeros() as u128
}

/// Whether there may be a `P` that cannot be stored.
pub const fn may_refuse_pointer<P: Pointer>(stated_address_bits: Option<u128>) -> bool {
    !P::IS_ALIGNED || address_bits(stated_address_bits) < usize::BITS as u128
}

/// Whether the user's code runs when a `T` is packed or unpacked, so that either may panic.
pub const fn may_refuse_field<T: Rep>() -> bool {
    T::__FLAGS.has(Flags::CODEC) || T::__FLAGS.has(Flags::GUARD) || T::__FLAGS.has(Flags::VALIDATES)
}

/// The width of a field's code.
pub const fn code_bits<T: Rep>() -> u128 {
    T::__CODES.count.bits() as u128
}

/// Whether a value needs 64 bits on a target whose pointers have fewer. `arms` has each one's `Pointing` and
/// the bits of its fields.
///
/// It cannot ask for the pointers' alignments, since what they point to may hold this very word. So it takes
/// them to be that of a `usize`, or to be 1 if the type has `address_bits`, which may be what makes it fit.
pub const fn needs_wide(stated_address_bits: Option<u128>, arms: &[(u128, u128)]) -> bool {
    if Narrow::BITS == Wide::BITS {
        return false;
    }
    let low_zeros =
        if stated_address_bits.is_some() { 0 } else { align_of::<usize>().trailing_zeros() as u128 };

    let mut input = [0; 4 * MAX_ARMS + 4];
    let mut arm = 0;
    while arm < arms.len() {
        let (pointing, field_bits) = arms[arm];
        input[2 * arm] = 1;
        input[2 * arm + 1] = field_bits;
        input[2 * (arms.len() + arm)] = pointing;
        input[2 * (arms.len() + arm) + 1] = low_zeros;
        arm += 1;
    }
    input[4 * arms.len()] = Narrow::BITS as u128;
    input[4 * arms.len() + 1] = address_bits(stated_address_bits);
    !fits(input.split_at(4 * arms.len() + 4).0)
}

/// Chooses the memory of a word.
pub struct Width<const IS_WIDE: bool>;

pub trait Chooses {
    type Store: Store;
}

impl Chooses for Width<false> {
    type Store = Narrow;
}

impl Chooses for Width<true> {
    type Store = Wide;
}
