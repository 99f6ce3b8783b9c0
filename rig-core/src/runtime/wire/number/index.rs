//! What an `Implied`, a `prefix` or an expression asks of the type of a field.

use super::Number;
use crate::shared::framing::{Whole, Width};

/// A [`Number`], or an [`AnyWidth`](crate::wire::AnyWidth), of which an `Implied` keeps the width.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    label = "an integer, a varint, a `bool` or another `Rep` can stand here",
    note = "to write the expression in plain Rust, put braces around it",
    note = "an `Implied` has no value outside its own type: make it a plain field"
)]
pub trait Index: Sized {
    /// What an `Implied` keeps of it in memory.
    type Kept: Copy;

    /// What a new `Implied` keeps.
    const NOTHING: Self::Kept;
    // These three are as in `Number`.
    const IS_NUMBER: bool;
    const FOLLOWS_ORDER: bool;
    const WIDTH: Option<Width>;
    /// Whether it may write other bytes when it is made again from its number and what is kept.
    const IS_LOSSY_IMPLIED: bool;
    /// The same, if nothing is kept.
    const IS_LOSSY_PREFIX: bool = Self::IS_LOSSY_IMPLIED || size_of::<Self::Kept>() > 0;

    /// Its number, in a slot of this byte order.
    fn number<const BIG: bool>(&self) -> Option<Whole>;

    /// What `as` gives, if that is not its number.
    #[inline(always)]
    fn discriminant(&self) -> Option<Whole> {
        None
    }

    fn kept(&self) -> Self::Kept;

    /// The value that has this number, if one does.
    fn rebuild<const BIG: bool>(number: Whole, kept: Self::Kept) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Number> Index for T {
    type Kept = ();
    const NOTHING: () = ();
    const IS_NUMBER: bool = T::__IS_NUMBER;
    const FOLLOWS_ORDER: bool = T::__FOLLOWS_ORDER;
    const WIDTH: Option<Width> = T::__WIDTH;
    const IS_LOSSY_IMPLIED: bool = !T::__HAS_ONE_FORM;

    #[inline(always)]
    fn number<const BIG: bool>(&self) -> Option<Whole> {
        self.__to_whole::<BIG>()
    }

    #[inline(always)]
    fn discriminant(&self) -> Option<Whole> {
        self.__cast()
    }

    #[inline(always)]
    fn kept(&self) {}

    #[inline(always)]
    fn rebuild<const BIG: bool>(number: Whole, (): ()) -> Option<Self> {
        T::__from_whole::<BIG>(number)
    }
}

/// Fails constant evaluation for a type that has no number.
#[track_caller]
pub(crate) const fn require_number<T: Index>() {
    assert!(
        T::IS_NUMBER,
        "a float, or a type of over 128 bits, is not a number here: \
         put braces around the expression to write it in plain Rust"
    );
}
