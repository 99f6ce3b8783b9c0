//! The numbers that only the compiler can evaluate.

use crate::shared::arith::Message;

/// Fails with `message` if the entry `test` of a derive's table is zero. The entries `shown` fill its holes.
#[track_caller]
pub const fn require<const N: usize>(table: &[u128], test: usize, message: &str, shown: [usize; N]) {
    if table[test] == 0 {
        let mut numbers = [0; N];
        let mut index = 0;
        while index < N {
            numbers[index] = table[shown[index]];
            index += 1;
        }
        panic!("{}", Message::new(message, &numbers).as_str());
    }
}

/// A constant expression as a `u128`, with the type that is given or else its own.
///
/// Left alone, literals without a suffix would be `i32`s, and `1 << 31` negative. The closure is
/// never called. Looking its method up makes them `i128`s, and refuses a float.
#[doc(hidden)]
#[macro_export]
macro_rules! __number {
    ([$ty:ty] $value:expr) => {{
        let __value: $ty = $value;
        __value as $crate::support::u128
    }};
    ([] $value:expr) => {{
        let __value = $value;
        let _ = || {
            use $crate::support::{OtherNumber as _, SingleNumber as _};
            $crate::support::whole($crate::support::Undecided(&__value).__kind())
        };
        __value as $crate::support::u128
    }};
    ($($other:tt)*) => {
        ::core::compile_error!("expected an integer, or a constant expression such as `BASE + 1`")
    };
}

/// A number whose type may be undecided. Its own methods are tried first, then those of
/// [`SingleNumber`], and last, by reference, those of [`OtherNumber`].
pub struct Undecided<'a, T>(pub &'a T);

impl Undecided<'_, i128> {
    pub fn __kind(self) {}
}

impl Undecided<'_, f64> {
    pub fn __kind(self) -> f64 {
        *self.0
    }
}

pub trait SingleNumber {
    fn __kind(self) -> f32;
}

impl SingleNumber for Undecided<'_, f32> {
    fn __kind(self) -> f32 {
        *self.0
    }
}

pub trait OtherNumber {
    fn __kind(&self) {}
}

impl<T> OtherNumber for Undecided<'_, T> {}

/// What `__kind` gives for a number that is no float.
#[diagnostic::on_unimplemented(
    message = "this number is an `{Self}`, but a tag, a width or an offset is an integer",
    label = "write an integer here, or round this with `as`"
)]
pub trait Whole {}

#[diagnostic::do_not_recommend]
impl Whole for () {}

pub fn whole(_: impl Whole) {}
