//! What all varints have in common. `Value` and `Scheme` are not exported, which seals `Varint`.

use crate::runtime::layout::Layout;
use crate::runtime::value::Rep;
use crate::runtime::value::int::{Integer, Limit, Limited};
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::number::Number;

/// [`Leb128`](super::Leb128), [`Vlq`](super::Vlq), [`ZigZag`](super::ZigZag), [`ProtoInt`](super::ProtoInt)
/// or [`QuicInt`](super::QuicInt).
///
/// ```
/// use rig_rep::wire::{AnyWidth, Leb128, QuicInt, Varint};
///
/// fn shortest<V: Varint>(varint: V) -> usize {
///     AnyWidth::new(varint).width()
/// }
///
/// assert_eq!(shortest(Leb128::new(100u8)), 1); // One byte holds seven bits.
/// assert_eq!(shortest(QuicInt::from(100)), 2); // Here it holds six.
/// ```
pub trait Varint: Number + Copy + Scheme {
    /// The integer that it holds.
    type Value;

    #[doc(hidden)]
    fn __get(self) -> Self::Value;
}

/// What a varint such as `Leb128<T>` can hold.
#[diagnostic::on_unimplemented(
    message = "a varint holds an integer or a limited one, and `{Self}` is neither"
)]
pub trait Value: Rep + Copy {
    /// The integer, without its limits.
    type Int: Integer;

    fn int(self) -> Self::Int;

    /// The value of this integer, if that is within the limits.
    fn of(int: Self::Int) -> Option<Self>;
}

impl<T: Integer> Value for T {
    type Int = T;

    fn int(self) -> T {
        self
    }

    fn of(int: T) -> Option<T> {
        Some(int)
    }
}

impl<T: Integer, L: Limit> Value for Limited<T, L> {
    type Int = T;

    fn int(self) -> T {
        self.get()
    }

    fn of(int: T) -> Option<Self> {
        Self::new(int)
    }
}

/// How a varint lies in bytes. Its width is the number of those.
pub trait Scheme: Sized {
    const NAME: &'static str;
    /// Those of the integer that is stored.
    const BITS: usize;
    /// That of the integer.
    const LAYOUT: &'static Layout;
    const MAX_WIDTH: usize = <Self as Scheme>::BITS.div_ceil(7);

    /// The value at the cursor, which stays, and its width.
    fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)>;

    /// Fills the bytes, which are of a width that it can take.
    fn encode(&self, bytes: &mut [u8]);

    /// Whether any value can take so many bytes.
    fn has_width(width: usize) -> bool {
        (1..=Self::MAX_WIDTH).contains(&width)
    }

    /// The least width that it can take from `least` up, which may be past the most.
    fn width_from(&self, least: usize) -> usize;
}
