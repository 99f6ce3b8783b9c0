//! Finding that a stream's value has not all arrived, without reading again what has.
//!
//! A skim is the type's own reader in another mode. Each sequence goes on from where it got the last time,
//! and leaves text and owned elements out. So a skim costs only the new bytes, and a value is built once it
//! is whole.

use super::Wire;
use crate::runtime::wire::context::{Checked, Cursor, Skimming};

/// A type of at most so many bytes is read afresh each time.
const SHORT: usize = 256;

/// Whether the bytes are known to end within a `T`. If so, the fault is set.
#[inline(always)]
pub(crate) fn is_cut<'a, T: Wire<'a>, const BIG: bool>(
    cursor: &mut Cursor<'a, Checked>,
    args: T::Args,
) -> bool {
    if const { matches!(T::EXTENT.max(), Some(..=SHORT)) } {
        return false;
    }
    cursor.window.progress.is_some() && skim::<T, BIG>(cursor, args)
}

#[inline(never)]
fn skim<'a, T: Wire<'a>, const BIG: bool>(cursor: &mut Cursor<'a, Checked>, args: T::Args) -> bool {
    let mut ahead = cursor.fork::<Skimming>();
    let is_cut = T::__take::<BIG, _>(&mut ahead, args).is_none() && ahead.fault.is_short();
    cursor.fault = ahead.fault;
    is_cut
}
