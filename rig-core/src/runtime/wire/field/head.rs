//! Whether some bytes begin with a field, which chooses an untagged variant or ends a sequence.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode, Silent, Window};
use crate::runtime::wire::traits::{Start, Wire};

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Whether the slot is a `Rep` and all of its arm. To ask if that begins the input would decode it twice.
    pub const IS_WHOLE_HEAD: bool =
        W::__PLAN.arms[ARM].slots.len() == 1 && Self::SLOT.packed_bits().is_some();

    /// Whether the bytes at the start of its arm have this slot as they must.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn heads<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>) -> Start {
        if const { !W::__PLAN.is_in_head(ARM, INDEX) } {
            return Start::Yes;
        }

        let start = self.begins::<T, M>(cursor);
        if M::EXPLAINS && start == Start::No {
            self.blame(None::<()>, &mut cursor.fault);
        }
        start
    }

    #[inline(always)]
    fn begins<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>) -> Start {
        if const { Self::IS_FIXED } {
            T::__has_bits::<Self, M>(cursor)
        } else {
            T::__begins::<BIG, M>(cursor)
        }
    }

    /// Whether the slot can begin at these bytes, and so end the sequence before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follows<T: Wire<'a>>(&self, bytes: &'a [u8]) -> Start {
        if const { Self::SLOT.is_optional } && bytes.is_empty() {
            return Start::Yes;
        }
        let cursor = &mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory }));
        self.begins::<T, Silent>(cursor)
    }
}
