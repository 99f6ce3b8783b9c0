//! Values at any bit offset of a `BitSlice`.

use crate::runtime::bits::Frame;
use crate::runtime::value::admission::admit;
use crate::runtime::value::{Error, Rep, scratch};
use crate::shared::flags::Flags;
use bitvec::field::BitField;
use bitvec::prelude::{BitSlice, BitStore, Lsb0, Msb0};
use core::{fmt, ops::Range};

/// Reads and writes values at any offset of a `bitvec` slice.
///
/// A value takes [`BITS`](Rep::BITS) bits, which are its layout's integer: lowest bit first under
/// `Lsb0`, and highest first under `Msb0`, whatever the slice is stored in. Byte order plays no
/// part. So on a byte boundary of `u8`s, a type of the default format has its own bytes under
/// `Lsb0`, and an `endian = big` one has them under `Msb0`.
///
/// ```
/// use bitvec::prelude::*;
/// use rig_rep::{BitSliceExt, int::u12};
///
/// let mut bytes = [0_u8; 2];
/// let bits = bytes.view_bits_mut::<Lsb0>();
/// bits.pack_at(4, &u12::new(0xabc))?;
/// assert_eq!(bits.unpack_at::<u12>(4)?, u12::new(0xabc));
/// assert_eq!(bytes, [0xc0, 0xab]);
/// # Ok::<(), rig_rep::BitSliceError>(())
/// ```
pub trait BitSliceExt: sealed::Sealed {
    /// Writes `value` over the bits from `at` on. No other bit changes.
    ///
    /// # Errors
    ///
    /// If the slice ends too soon, or a `validate` refuses the value. The slice is then left untouched.
    fn pack_at<T: Rep>(&mut self, at: usize, value: &T) -> Result<(), BitSliceError>;

    /// Reads a value from the bits from `at` on.
    ///
    /// # Errors
    ///
    /// If the slice ends too soon, or no value packs to those bits.
    fn unpack_at<T: Rep>(&self, at: usize) -> Result<T, BitSliceError>;
}

mod sealed {
    pub trait Sealed {}
}

/// Why a [`BitSliceExt`] method failed.
///
/// ```
/// use bitvec::prelude::*;
/// use rig_rep::{BitSliceError, BitSliceExt};
///
/// let bits = [0_u8; 2].view_bits::<Lsb0>();
/// assert_eq!(bits.unpack_at::<u8>(9), Err(BitSliceError::OutOfBounds { at: 9, bits: 8, len: 16 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BitSliceError {
    /// The value does not end within the slice.
    OutOfBounds {
        /// Where the value starts.
        at: usize,
        /// The bits that it takes.
        bits: usize,
        /// The bits that the slice has.
        len: usize,
    },
    /// No value packs to the bits, or `validate` refuses the value. The error counts bits within the value.
    Invalid(Error),
}

impl fmt::Display for BitSliceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfBounds { at, bits, len } => {
                write!(f, "a {bits}-bit value at bit {at} does not fit in a slice of length {len}")
            }
            Self::Invalid(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for BitSliceError {}

/// The indices of a `T` that starts at `at` among `len` bits.
fn extent<T: Rep>(at: usize, len: usize) -> Result<Range<usize>, BitSliceError> {
    match at.checked_add(T::BITS) {
        Some(end) if end <= len => Ok(at..end),
        _ => Err(BitSliceError::OutOfBounds { at, bits: T::BITS, len }),
    }
}

/// The indices of a frame among the `len` bits of one value.
#[inline(always)]
fn indices(frame: Frame, len: usize, is_msb_first: bool) -> Range<usize> {
    let start = if is_msb_first { len - frame.at - frame.bits } else { frame.at };
    start..start + frame.bits
}

macro_rules! orders {
    ($($order:ident $is_msb_first:literal $load:ident $store:ident;)*) => {$(
        impl<S: BitStore> sealed::Sealed for BitSlice<S, $order> {}

        impl<S: BitStore> BitSliceExt for BitSlice<S, $order> {
            #[inline]
            fn pack_at<T: Rep>(&mut self, at: usize, value: &T) -> Result<(), BitSliceError> {
                let extent = extent::<T>(at, self.len())?;
                if const { T::__FLAGS.has(Flags::VALIDATES) } {
                    admit(value).map_err(BitSliceError::Invalid)?;
                }
                let bits = &mut self[extent];
                scratch::pieces(value, |frame, piece| {
                    bits[indices(frame, T::BITS, $is_msb_first)].$store(piece)
                });
                Ok(())
            }

            #[inline]
            fn unpack_at<T: Rep>(&self, at: usize) -> Result<T, BitSliceError> {
                let bits = &self[extent::<T>(at, self.len())?];
                scratch::zeros::<T, _>(|bytes| {
                    scratch::join::<T>(bytes, |frame| bits[indices(frame, T::BITS, $is_msb_first)].$load());
                    T::unpack(bytes).map_err(BitSliceError::Invalid)
                })
            }
        }
    )*};
}
orders! {
    Lsb0 false load_le store_le;
    Msb0 true load_be store_be;
}
