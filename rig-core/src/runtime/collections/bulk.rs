//! Many values at once, at a stride of whole bytes.

use super::SliceError;
use crate::runtime::bits::IS_TUNED;
use crate::runtime::value::admission::admit;
use crate::runtime::value::{Error, Rep, entry};
use crate::shared::flags::Flags;

/// The elements that are validated together. Their bytes stay in the first-level cache.
const BLOCK: usize = 64;

fn size<T: Rep>(len: usize) -> Result<usize, SliceError> {
    len.checked_mul(T::BYTES).ok_or(SliceError::Overflow { len })
}

/// Fails for the first of `values` that a `validate` refuses.
#[inline]
pub(crate) fn admit_all<T: Rep>(values: &[T]) -> Result<(), SliceError> {
    if const { T::__FLAGS.has(Flags::VALIDATES) } {
        for (index, value) in values.iter().enumerate() {
            admit(value).map_err(|error| SliceError::Element { index, error })?;
        }
    }
    Ok(())
}

/// Writes `values` over the start of `bytes`, each in [`T::BYTES`](Rep::BYTES) bytes.
///
/// ```
/// use rig_rep::{int::u12, pack_slice};
///
/// let mut bytes = [0; 4];
/// pack_slice(&[u12::new(0x123), u12::new(0x456)], &mut bytes)?;
/// assert_eq!(bytes, [0x23, 0x01, 0x56, 0x04]);
/// # Ok::<(), rig_rep::SliceError>(())
/// ```
///
/// # Errors
///
/// If `bytes` is too short, or a `validate` refuses a value. `bytes` is then left untouched.
#[inline]
pub fn pack_slice<T: Rep>(values: &[T], bytes: &mut [u8]) -> Result<(), SliceError> {
    let expected = size::<T>(values.len())?;
    let found = bytes.len();
    let bytes = bytes.get_mut(..expected).ok_or(SliceError::Length { expected, found })?;
    admit_all(values)?;
    store_all(values, bytes);
    Ok(())
}

/// Writes valid `values` over the start of `bytes`, which has room for them.
#[inline(always)]
pub(crate) fn store_all<T: Rep>(values: &[T], bytes: &mut [u8]) {
    if T::BYTES > 0 {
        for (value, record) in values.iter().zip(bytes.chunks_exact_mut(T::BYTES)) {
            entry::store(value, record);
            if const { suffers_from_vectors::<T>() } {
                core::hint::black_box(());
            }
        }
    }
}

/// Whether the optimiser would gather the many fields of a word into vectors, which is slower than a plain
/// loop.
const fn suffers_from_vectors<T: Rep>() -> bool {
    IS_TUNED && size_of::<T>() > 8 && T::BYTES <= 8 && T::__FLAGS.has(Flags::BIT_FIELDS)
}

/// Fills `values` from exactly [`T::BYTES`](Rep::BYTES) bytes each.
///
/// ```
/// use rig_rep::unpack_slice;
///
/// let mut numbers = [0_u16; 2];
/// unpack_slice(&[0x34, 0x12, 0x78, 0x56], &mut numbers)?;
/// assert_eq!(numbers, [0x1234, 0x5678]);
/// # Ok::<(), rig_rep::SliceError>(())
/// ```
///
/// # Errors
///
/// If the length is wrong, `values` is left untouched. If an element is invalid, the error has the
/// index of the first such: the values before it are filled, and it and the rest are untouched.
#[inline]
pub fn unpack_slice<T: Rep>(bytes: &[u8], values: &mut [T]) -> Result<(), SliceError> {
    let expected = size::<T>(values.len())?;
    let found = bytes.len();
    if found != expected {
        return Err(SliceError::Length { expected, found });
    }
    if T::BYTES == 0 {
        for (index, value) in values.iter_mut().enumerate() {
            *value = T::unpack(bytes).map_err(|error| SliceError::Element { index, error })?;
        }
        return Ok(());
    }

    let done = if const { suits_blocks::<T>() } { unpack_blocks(bytes, values) } else { 0 };
    let records = bytes[done * T::BYTES..].chunks_exact(T::BYTES);
    for (index, (value, record)) in values[done..].iter_mut().zip(records).enumerate() {
        let Some(read) = by_value(record) else {
            return Err(SliceError::Element { index: done + index, error: Error::explain::<T>(record) });
        };
        *value = read;
    }
    Ok(())
}

/// Whether it pays to validate a block of `T`s before any of them is read.
const fn suits_blocks<T: Rep>() -> bool {
    matches!(T::BYTES, 1 | 2 | 4 | 8) && T::LAYOUT.is_straight() && !T::__FLAGS.has(Flags::GUARD)
}

/// Unpacks whole blocks up to the first with an invalid element, and says how many values that filled.
#[inline(always)]
fn unpack_blocks<T: Rep>(bytes: &[u8], values: &mut [T]) -> usize {
    let mut done = 0;
    // Neither inner loop has an early exit, so both can become vector code.
    for (block, values) in bytes.chunks_exact(BLOCK * T::BYTES).zip(values.chunks_exact_mut(BLOCK)) {
        let records = block.chunks_exact(T::BYTES);
        let are_valid = records
            .clone()
            .fold(true, |are_valid, record| are_valid & entry::validate_bytes::<T>(record).is_ok());
        if !are_valid {
            break;
        }
        for (value, record) in values.iter_mut().zip(records) {
            *value = entry::load(record).0;
        }
        done += BLOCK;
    }
    done
}

/// Optimised on its own first, a read gives whole words and can choose a small enum's variant
/// without a branch. Inlined at once, each variant would store its own fields.
#[inline]
fn by_value<T: Rep>(bytes: &[u8]) -> Option<T> {
    Some(entry::unpack_in_bulk(bytes.get(..T::BYTES)?).ok()?.0)
}
