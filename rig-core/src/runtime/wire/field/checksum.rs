//! Computing and verifying a checksum.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::error::{Cause, Wording};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::traits::Wire;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// The bytes of `all` between two addresses.
    #[inline(always)]
    pub fn between(&self, all: &'a [u8], start: usize, end: usize) -> &'a [u8] {
        let base = all.as_ptr().addr();
        all.get(start.wrapping_sub(base)..end.wrapping_sub(base)).unwrap_or(&[])
    }

    /// Checks the checksum that was found at the address `at` against that of the bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn verify<T: Index + PartialEq>(
        &self,
        found: &T,
        computed: T,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<()> {
        if *found == computed {
            return Some(());
        }

        let shown = |sum: &T| u64::try_from(sum.number::<BIG>()?.to_i128()?).ok();
        let cause = match (shown(found), shown(&computed)) {
            (Some(found), Some(computed)) => Cause::Rare(Wording::CHECKSUM, found, computed),
            _ => Cause::WIDE_CHECKSUM,
        };
        self.refuse(cause, at, cursor)
    }
}

/// Calls a checksum's function. If that is a closure, this gives its parameter a type.
#[inline(always)]
pub fn sum<T>(function: impl FnOnce(&[u8]) -> T, bytes: &[u8]) -> T {
    function(bytes)
}

/// The same for one that lies in its own range.
#[inline(always)]
pub fn sum_around<T>(function: impl FnOnce(&[u8], &[u8]) -> T, before: &[u8], after: &[u8]) -> T {
    function(before, after)
}
