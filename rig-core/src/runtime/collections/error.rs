//! Why bytes are not a sequence of values.

use crate::runtime::value::Error;
use core::fmt;

/// Bytes that are not a sequence of values, or that have no room for one.
///
/// ```
/// use rig_rep::{PackedSlice, SliceError};
///
/// let too_short = PackedSlice::<u16>::from_bytes(&[0; 3], 2).unwrap_err();
/// assert_eq!(too_short, SliceError::Length { expected: 4, found: 3 });
///
/// let invalid = PackedSlice::<bool>::from_bytes(&[0, 1, 9], 3).unwrap_err();
/// assert_eq!(invalid.index(), Some(2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SliceError {
    /// The buffer has the wrong length for this many elements.
    Length {
        /// The bytes that the elements take.
        expected: usize,
        /// The bytes that the buffer has.
        found: usize,
    },
    /// The size of this many elements does not fit in a `usize`.
    Overflow {
        /// The number of elements.
        len: usize,
    },
    /// The bits of the last byte that come after the last element are not zero.
    TrailingBits,
    /// An element is not the packed form of any value, or is a value that `validate` refuses.
    Element {
        /// The first such element.
        index: usize,
        /// What is wrong with it. Bits count within the element.
        error: Error,
    },
}

impl SliceError {
    /// The index of the element at fault, if one is.
    pub const fn index(&self) -> Option<usize> {
        match self {
            Self::Element { index, .. } => Some(*index),
            _ => None,
        }
    }
}

impl fmt::Display for SliceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length { expected, found } => {
                let plural = if *expected == 1 { "" } else { "s" };
                write!(f, "the elements take {expected} byte{plural}, but the buffer has {found}")
            }
            Self::Overflow { len } => write!(f, "the size of {len} elements overflows `usize`"),
            Self::TrailingBits => f.write_str("the bits after the last element must be zero"),
            Self::Element { index, error } => write!(f, "element {index}: {error}"),
        }
    }
}

impl core::error::Error for SliceError {}
