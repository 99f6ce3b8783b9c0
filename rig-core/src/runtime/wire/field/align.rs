//! The padding that `align` puts after a field.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Whole;

/// How many bytes pad `len` to a multiple of `align`.
#[inline(always)]
fn padding(len: usize, align: Option<Whole>) -> Result<usize, Cause> {
    match align.and_then(Whole::to_isize) {
        Some(align @ 1..) => Ok((align as usize - len % align as usize) % align as usize),
        Some(_) => Err(Cause::NO_ALIGNMENT),
        None => Err(Cause::Overflow),
    }
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Reads the padding after a field that began at the address `start`. The alignment was found `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_alignment<M: Mode>(
        &self,
        align: Option<Whole>,
        at: usize,
        start: usize,
        cursor: &mut Cursor<'a, M>,
    ) -> Option<()> {
        let len = match padding(cursor.here().wrapping_sub(start), align) {
            Ok(len) => len,
            Err(cause) => return self.refuse(cause, at, cursor),
        };
        let len = if const { Self::SLOT.may_end_unpadded } { len.min(cursor.rest().len()) } else { len };
        let padding = self.blame(cursor.take(len), &mut cursor.fault)?;
        if const { !M::VERIFIES || Self::SLOT.ignores_padding } {
            return Some(());
        }
        match padding.iter().position(|byte| *byte != 0) {
            Some(index) => self.refuse(Cause::ALIGNMENT, padding.as_ptr().addr() + index, cursor),
            None => Some(()),
        }
    }

    /// Writes the zeros after a field that began `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_alignment<const REAL: bool>(
        &self,
        align: Option<Whole>,
        at: usize,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<()> {
        match padding(out.at.wrapping_sub(at), align) {
            Ok(len) => self.blame(out.push::<REAL>(len, fault, |zeros| zeros.fill(0)), fault),
            Err(cause) => self.fail(cause, at, fault),
        }
    }
}
