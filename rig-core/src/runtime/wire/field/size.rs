//! Reading a field's length or count, and the region that a length makes.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::error::{Cause, Measure};
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Whole;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// A length or a count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn size(
        &self,
        measure: Measure,
        number: Option<Whole>,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<usize> {
        let Some(number) = number.and_then(Whole::to_i128) else {
            return self.refuse(Cause::Overflow, at, cursor);
        };
        match usize::try_from(number) {
            Ok(size) => Some(size),
            Err(_) if number < 0 => {
                self.refuse(Cause::Negative(measure, number.unsigned_abs() as u64), at, cursor)
            }
            Err(_) => self.refuse(Cause::Overflow, at, cursor),
        }
    }

    /// Checks that an implied index has the one value that is written for an absent field. If only a lack of
    /// bytes makes it absent, it `could_come` at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_nothing(
        &self,
        (measure, number): (Measure, Option<Whole>),
        at: usize,
        could_come: bool,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<()> {
        match number {
            Some(number) if number.is_zero() => Some(()),
            Some(number) if !number.is_negative() || measure == Measure::Tag => {
                if could_come {
                    self.refuse(Cause::Short(1), cursor.here(), cursor)
                } else {
                    self.refuse(Cause::Absent(measure, number.bits() as u64), at, cursor)
                }
            }
            // It is negative or has no value, which `size` refuses.
            _ => self.size(measure, number, at, cursor).map(drop),
        }
    }

    /// Confines the cursor to the next `len` bytes, and gives those after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(
        &self,
        len: Option<Whole>,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<&'a [u8]> {
        // As a `usize`, a negative length is longer than any input, so one test serves for both.
        let narrow = len.and_then(Whole::to_isize).unwrap_or(-1);
        let Some((region, after)) = cursor.rest().split_at_checked(narrow as usize) else {
            let needed = self.size(Measure::Bytes, len, at, cursor)?.wrapping_sub(cursor.rest().len());
            return self.refuse(Cause::Short(needed), cursor.here(), cursor);
        };
        cursor.go_to(region);
        Some(after)
    }

    /// What came of reading a region. The cursor goes on with the bytes `after` it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close<T, M: Mode>(
        &self,
        value: Option<T>,
        after: &'a [u8],
        cursor: &mut Cursor<'a, M>,
    ) -> Option<T> {
        let value = match value {
            _ if !M::CHECKS => value,
            Some(_) => self.blame(cursor.close(value), &mut cursor.fault),
            None => cursor.close(value),
        };
        cursor.go_to(after);
        value
    }

    /// The bytes after a field with `rest`, which belong to the later fields.
    const FOOTER: usize = match W::__PLAN.footer(ARM, INDEX) {
        Some(footer) if Self::SLOT.takes_rest => footer,
        _ => 0,
    };

    /// Whether nothing is left for a field with `rest`.
    #[inline(always)]
    pub fn is_at_end(&self, cursor: &Cursor<'a, impl Mode>) -> bool {
        cursor.rest().len() <= Self::FOOTER
    }

    /// Confines the cursor to what a field with `rest` takes, and gives the footer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold_back(&self, cursor: &mut Cursor<'a, impl Mode>) -> Option<&'a [u8]> {
        let all = cursor.rest();
        let Some(len) = all.len().checked_sub(Self::FOOTER) else {
            return self.refuse(Cause::Short(Self::FOOTER - all.len()), cursor.here(), cursor);
        };
        let (region, footer) = all.split_at(len);
        cursor.go_to(region);
        Some(footer)
    }

    /// Checks that a field with `rest` has left nothing, and goes on with the `footer`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_last(&self, footer: &'a [u8], cursor: &mut Cursor<'a, impl Mode>) -> Option<()> {
        self.close(Some(()), footer, cursor)
    }
}
