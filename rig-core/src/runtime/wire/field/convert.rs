//! Converting between a field and what is stored for it.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::traits::Wire;
use crate::runtime::wire::types::convert::Convert;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Converts what was read at the address `at` to the field's own type.
    #[inline(always)]
    pub fn decode<C: Convert<'a, T>, T>(
        &self,
        stored: C::Stored,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<T> {
        if let (true, Some(hollow)) = (cursor.is_hollow(), C::__HOLLOW) {
            return Some(hollow());
        }
        match C::from_stored(stored) {
            Ok(value) => Some(value),
            Err(reason) => self.refuse(Cause::Custom(reason), at, cursor),
        }
    }

    /// Whether a skim must convert the field, although no expression names it.
    #[inline(always)]
    pub const fn must_convert<C: Convert<'a, T>, T>(&self) -> bool {
        C::__HOLLOW.is_none()
    }

    /// Converts a field to what is written.
    #[inline(always)]
    pub fn encode<'v, C: Convert<'v, T>, T, const REAL: bool>(
        &self,
        value: &'v T,
        out: &Out<'_>,
        fault: &mut Fault,
    ) -> Option<C::Stored> {
        if REAL && !C::__admits(value) {
            return self.fail(Cause::REFUSED, self.start(out.at), fault);
        }
        match C::to_stored(value) {
            Ok(stored) => Some(stored),
            Err(reason) => self.fail(Cause::Custom(reason), self.start(out.at), fault),
        }
    }
}
