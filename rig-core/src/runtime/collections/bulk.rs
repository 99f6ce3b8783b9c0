//! Many values at once, at a stride of whole bytes.

use super::SliceError;
use crate::runtime::bits;
use crate::runtime::layout::node::Node;
use crate::runtime::value::checked::admit;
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
            // The optimiser would gather the many fields of a word into vectors, which is slower than this loop.
            if const { bits::IS_TUNED && size_of::<T>() > 8 && T::BYTES <= 8 && T::__FLAGS.has(Flags::BIT_FIELDS) }
            {
                core::hint::black_box(());
            }
        }
    }
}

/// Fills `values` from exactly [`T::BYTES`](Rep::BYTES) bytes each.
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
    let mut done = 0;
    if const { matches!(T::BYTES, 1 | 2 | 4 | 8) && is_straight(T::LAYOUT.nodes) && !T::__FLAGS.has(Flags::GUARD) }
    {
        // Neither loop has an early exit, so both can become vector code.
        for (block, values) in bytes.chunks_exact(BLOCK * T::BYTES).zip(values.chunks_exact_mut(BLOCK)) {
            let elements = block.chunks_exact(T::BYTES);
            if !elements.clone().fold(true, |valid, own| valid & entry::validate_bytes::<T>(own).is_ok()) {
                break;
            }
            for (value, own) in values.iter_mut().zip(elements) {
                *value = entry::load(own);
            }
            done += BLOCK;
        }
    }
    let rest = values[done..].iter_mut().zip(bytes[done * T::BYTES..].chunks_exact(T::BYTES));
    for (index, (value, own)) in rest.enumerate() {
        let Some(read) = by_value(own) else {
            return Err(SliceError::Element { index: done + index, error: Error::explain::<T>(own) });
        };
        *value = read;
    }
    Ok(())
}

/// Optimised on its own first, a read gives whole words and can choose a small enum's variant
/// without a branch. Inlined at once, each variant would store its own fields.
#[inline]
fn by_value<T: Rep>(bytes: &[u8]) -> Option<T> {
    T::unpack(bytes.get(..T::BYTES)?).ok()
}

/// Whether reading takes no branch, no division and none of the user's code, so that validating
/// apart from it repeats no costly work.
const fn is_straight(mut nodes: &[Node]) -> bool {
    while let [node, rest @ ..] = nodes {
        let straight = match *node {
            Node::Scalar(_)
            | Node::Flag { .. }
            | Node::Fixed { .. }
            | Node::Tags { .. }
            | Node::Padding { .. }
            | Node::Live(_) => true,
            Node::Leaf { of, .. } => is_straight(of.nodes),
            Node::Array { nodes, .. } | Node::Frame { nodes, .. } | Node::Scatter { nodes, .. } => {
                is_straight(nodes)
            }
            Node::Choice { mut arms, .. } => {
                while let [arm, rest @ ..] = arms {
                    if !holds_nothing(arm.nodes) {
                        return false;
                    }
                    arms = rest;
                }
                true
            }
            Node::Number { .. } | Node::Powers { .. } => false,
        };
        if !straight {
            return false;
        }
        nodes = rest;
    }
    true
}

const fn holds_nothing(mut nodes: &[Node]) -> bool {
    while let [Node::Fixed { .. } | Node::Padding { .. } | Node::Live(_), rest @ ..] = nodes {
        nodes = rest;
    }
    nodes.is_empty()
}
