//! What a run of bits is for.

/// What a [`Part`](super::Part) holds.
///
/// ```
/// use rig_rep::{int::u4, layout::Content, prelude::*};
///
/// #[derive(Rep)]
/// #[rep(target = u8)]
/// struct Volume { #[rep(at = 0..4)] level: u4 }
///
/// let volume = Volume::LAYOUT.variants().next().unwrap();
/// let contents: Vec<_> = volume.parts().map(|part| part.content()).collect();
/// assert_eq!(contents, [Content::Field, Content::Padding]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// A number, a `bool` or a `char`, as it is.
    Field,
    /// A `bool`, as 0 for `true` and 1 for `false`.
    Inverted,
    /// This value, which marks the variant.
    Tag(u128),
    /// This value, always.
    Constant(u128),
    /// No data. Unpacking checks that the bits are as packing writes them.
    Padding,
    /// No data. Unpacking accepts anything.
    Ignored,
    /// An enum within the variant. [`Part::inside`](super::Part::inside) has its variants.
    Choice,
    /// Elements of equal width. [`Part::inside`](super::Part::inside) has them.
    Array {
        /// How many there are.
        len: usize,
    },
    /// A number that `compact` or `dense` works out from the named fields. In an enum, its range
    /// marks the variant.
    Number {
        /// The lowest that it can be.
        first: u128,
        /// The highest that it can be.
        last: u128,
    },
    /// Any other code of `compact` or `dense`, such as a non-zero integer less one.
    Code,
}
