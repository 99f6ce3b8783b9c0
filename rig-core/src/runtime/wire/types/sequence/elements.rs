//! The loops that read and write elements, whatever holds them.

use super::End;
use super::end::missing_element;
use crate::runtime::wire::context::{Cursor, Element, Mode, Out, traced};
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::traits::{Start, Wire};

/// The bytes of an element that is a `Rep`.
pub(super) const fn stride<'a, T: Wire<'a>>() -> Option<usize> {
    match T::EXTENT.bits {
        Some(bits @ 8..) => Some(bits / 8),
        _ => None,
    }
}

/// Where a reader keeps elements, which decides how they count against the limit on memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeping {
    /// It drops each, with whatever that allocated.
    Nothing,
    /// In an array, which counts only for what its elements allocate.
    InPlace,
    /// In a `Vec`, which counts for its own room too.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    Allocated,
}

impl Keeping {
    /// The bytes that are allocated to hold one `T`.
    #[inline(always)]
    fn room_for<T>(self) -> usize {
        if self == Self::Allocated { size_of::<T>() } else { 0 }
    }
}

/// Checks the elements, and gives their bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn check<'a, T: Wire<'a>, const BIG: bool, M: Mode>(
    cursor: &mut Cursor<'a, M>,
    end: impl End<'a>,
    args: T::Args,
) -> Option<&'a [u8]> {
    let all = cursor.rest();

    // Elements of one size that need no search for their end are measured all at once. A dump shows those
    // before a cut, so it takes them one by one.
    let counted = const { if M::TRACES { None } else { stride::<T>() } }
        .and_then(|stride| Some((stride, end.count(stride, all.len())?)));
    if let Some((stride, count)) = counted {
        let size = count.saturating_mul(stride);
        let split = all.split_at_checked(size).filter(|(_, after)| !end.is_rest() || after.is_empty());
        let Some((bytes, after)) = split else { return blame_cut(cursor, all, stride, size) };

        if const { !M::SKIMS } {
            for (index, element) in bytes.chunks_exact(stride).enumerate() {
                cursor.go_to(element);
                if T::__take::<BIG, M>(cursor, args).is_none() {
                    return cursor.fault.in_element(index);
                }
            }
            cursor.go_to(after);
            return Some(bytes);
        }
    }

    #[cfg(feature = "stream")]
    if const { M::SKIMS } {
        return super::skim::elements::<T, BIG, M, _>(cursor, &end, args);
    }

    let memory = cursor.window.memory;
    read::<T, M>(
        cursor,
        end,
        #[inline(always)]
        |cursor| {
            traced!(cursor, Element, T, T::__take::<BIG, M>(cursor, args))?;
            // The element is dropped, with whatever it allocated.
            cursor.window.memory = memory;
            Some(())
        },
    )
}

/// Blames the first element of `stride` bytes that is not whole in `all`, where the elements take `size`
/// bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn blame_cut<R>(cursor: &mut Cursor<'_, impl Mode>, all: &[u8], stride: usize, size: usize) -> Option<R> {
    let whole = all.len() / stride;
    let needed = size.max((whole + 1).saturating_mul(stride)) - all.len();
    let cut = all.get(whole * stride..).unwrap_or(all);
    cursor.fault.raise::<()>(Cause::Short(needed), cut);
    cursor.fault.in_element(whole)
}

/// Has `take` read one `T` after another, and gives their bytes.
#[inline(always)]
pub(super) fn read<'a, T: Wire<'a>, M: Mode>(
    cursor: &mut Cursor<'a, M>,
    end: impl End<'a>,
    mut take: impl FnMut(&mut Cursor<'a, M>) -> Option<()>,
) -> Option<&'a [u8]> {
    let all = cursor.rest();
    let mut index = 0;
    loop {
        let before = cursor.rest();
        let is_end = end.is_at(before, index);
        if is_end == Start::Yes {
            return cursor.since(all);
        }
        if take(cursor).is_none() {
            return missing_element::<T, M, _>(cursor, &end, is_end, before, index);
        }
        index += 1;
    }
}

/// Writes the element `index`. It fails if that begins with `forbidden`, unless that is empty.
#[inline(always)]
pub(super) fn write_one<'a, T: Wire<'a>, const BIG: bool, const REAL: bool>(
    index: usize,
    element: &T,
    keeping: Keeping,
    forbidden: &[u8],
    out: &mut Out<'_>,
    args: T::Args,
    fault: &mut Fault,
) -> Option<()> {
    let start = out.at;
    out.spend(keeping.room_for::<T>());
    let held = out.memory.held;

    let mut written = element.__put::<BIG, REAL>(out, args, fault);
    if keeping == Keeping::Nothing && out.memory.held != held {
        out.memory.release(held);
    }

    let must_look = REAL && written.is_some() && !forbidden.is_empty();
    if must_look && out.between(start, out.at).starts_with(forbidden) {
        written = fault.raise_at(Cause::TERMINATOR, start);
    }
    written.or_else(|| fault.in_element(index))
}

/// Writes all the elements, in the same way.
#[inline(always)]
pub(crate) fn write<'a, T: Wire<'a>, const BIG: bool, const REAL: bool>(
    elements: &[T],
    keeping: Keeping,
    forbidden: &[u8],
    out: &mut Out<'_>,
    args: T::Args,
    fault: &mut Fault,
) -> Option<()> {
    let stride = match const { stride::<T>() } {
        Some(stride) if forbidden.is_empty() => stride,
        _ => {
            for (index, element) in elements.iter().enumerate() {
                write_one::<T, BIG, REAL>(index, element, keeping, forbidden, out, args, fault)?;
            }
            return Some(());
        }
    };

    // The product can overflow only if the elements take less in memory than on the wire.
    let size =
        if size_of::<T>() < stride { elements.len().saturating_mul(stride) } else { elements.len() * stride };

    // With one check of the room, the loop can be vector code.
    let start = out.at;
    if REAL {
        let chunks = out.next(size, fault)?.chunks_exact_mut(stride);
        for (index, (element, bytes)) in elements.iter().zip(chunks).enumerate() {
            if element.__put::<BIG, true>(&mut Out::new(bytes, 0), args, fault).is_none() {
                fault.raise_at::<()>(Cause::REFUSED, start + index * stride);
                return fault.in_element(index);
            }
        }
    }

    out.spend(if keeping == Keeping::Allocated { size_of_val(elements) } else { 0 });
    out.skip::<REAL>(size);
    Some(())
}
