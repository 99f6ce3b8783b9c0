//! The loops that read and write elements, whatever holds them.

use super::End;
use crate::runtime::wire::Wire;
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::out::Out;
use crate::runtime::wire::traits::Start;

/// The bytes of an element that is a `Rep`.
pub(super) const fn stride<'a, T: Wire<'a>>() -> Option<usize> {
    match T::EXTENT.bits {
        Some(bits @ 8..) => Some(bits / 8),
        _ => None,
    }
}

/// Gives `each` the elements in turn, and returns their bytes.
#[inline(always)]
pub(super) fn read<'a, T: Wire<'a>, const BIG: bool, const CHECK: bool>(
    input: &mut &'a [u8],
    end: impl End,
    args: T::Args,
    fault: &mut Fault,
    mut each: impl FnMut(T),
) -> Option<&'a [u8]> {
    let all = *input;
    if let Some(stride) = const { stride::<T>() } {
        if let Some(count) = end.count(stride, all.len()) {
            let (whole, size) = (all.len() / stride, count.saturating_mul(stride));
            let own = match all.split_at_checked(size) {
                Some((own, rest)) if !end.is_rest() || rest.is_empty() => {
                    *input = rest;
                    own
                }
                _ => {
                    let needed = size.max((whole + 1).saturating_mul(stride)) - all.len();
                    fault.raise::<()>(Cause::Short(needed), all.get(whole * stride..).unwrap_or(all));
                    return fault.in_element(whole);
                }
            };
            for (index, mut bytes) in own.chunks_exact(stride).enumerate() {
                let Some(element) = T::__take::<BIG, CHECK>(&mut bytes, args, fault) else {
                    return fault.in_element(index);
                };
                each(element);
            }
            return Some(own);
        }
    }
    let (mut rest, mut index) = (all, 0);
    loop {
        let (before, is_end) = (rest, end.is_at(rest, index));
        if is_end == Start::Yes {
            *input = rest;
            return all.get(..all.len().saturating_sub(rest.len()));
        }
        match T::__take::<BIG, CHECK>(&mut rest, args, fault) {
            Some(element) => each(element),
            // These bytes are no element, but with more they may be the end.
            None if is_end != Start::No => return fault.raise(Cause::Short(1), before),
            None => {
                fault.expect(end.after(index).saturating_mul(const { T::EXTENT.min() }));
                return fault.in_element(index);
            }
        }
        index += 1;
    }
}

/// Writes the element `index`.
#[inline(always)]
pub(super) fn write_one<'a, T: Wire<'a>, const BIG: bool, const REAL: bool>(
    (index, element): (usize, &T),
    forbidden: &[u8],
    out: &mut Out<'_>,
    args: T::Args,
    fault: &mut Fault,
) -> Option<()> {
    let start = out.at;
    let mut written = element.__put::<BIG, REAL>(out, args, fault);
    if REAL && written.is_some() && !forbidden.is_empty() && out.between(start, out.at).starts_with(forbidden)
    {
        written = fault.raise_at(Cause::Terminator, start);
    }
    written.or_else(|| fault.in_element(index))
}

#[inline(always)]
pub(super) fn write<'a, T: Wire<'a>, const BIG: bool, const REAL: bool>(
    elements: &[T],
    forbidden: &[u8],
    out: &mut Out<'_>,
    args: T::Args,
    fault: &mut Fault,
) -> Option<()> {
    let (Some(stride), true) = (const { stride::<T>() }, forbidden.is_empty()) else {
        for element in elements.iter().enumerate() {
            write_one::<T, BIG, REAL>(element, forbidden, out, args, fault)?;
        }
        return Some(());
    };
    // With one check of the room, the loop can be vector code.
    let (start, size) = (out.at, elements.len().saturating_mul(stride));
    if REAL {
        let chunks = out.next(size, fault)?.chunks_exact_mut(stride);
        for (index, (element, bytes)) in elements.iter().zip(chunks).enumerate() {
            if element.__put::<BIG, true>(&mut Out { bytes, at: 0 }, args, fault).is_none() {
                fault.raise_at::<()>(Cause::Refused, start + index * stride);
                return fault.in_element(index);
            }
        }
    }
    out.skip::<REAL>(size);
    Some(())
}
