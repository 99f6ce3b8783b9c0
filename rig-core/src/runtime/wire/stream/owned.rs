//! The types that a reader can hand out, although its buffer is used again.

use crate::runtime::wire::error::WireError;
use crate::runtime::wire::traits::{Input, Wire};

/// A [`Wire`] that borrows nothing, and takes the parameters `A`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a stream with the parameters `{A}`",
    note = "a type that borrows is read and used inside the closure of `read_by`",
    note = "a type with `params` is read by `read_with`"
)]
pub trait Owned<A>: Sized {
    #[doc(hidden)]
    const IS_DELIMITED: bool;

    #[doc(hidden)]
    fn read(input: &mut Input<'_>, args: A) -> Result<Self, WireError>;
}

#[diagnostic::do_not_recommend]
impl<A, T: for<'a> Wire<'a, Args = A>> Owned<A> for T {
    const IS_DELIMITED: bool = T::EXTENT.is_delimited();

    fn read(input: &mut Input<'_>, args: A) -> Result<Self, WireError> {
        input.read_with(args)
    }
}

/// Fails constant evaluation for a type that cannot be followed by another value.
#[track_caller]
pub(crate) const fn require_delimited<T: Owned<A>, A>() {
    assert!(
        T::IS_DELIMITED,
        "this type takes all that is left, so a stream cannot tell where it ends: \
         use `read_to_end` and `from_wire`"
    );
}
