//! A byte order that is chosen at run time.

use super::Site;
use crate::runtime::wire::context::{Checked, Cursor, Mode};
use crate::runtime::wire::traits::Wire;
use crate::shared::format::Endian;

/// What `endian` can take a byte order from.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` does not say which byte order it means",
    label = "`endian` needs an `Endian`, or a type that is `Clone` and converts to one",
    note = "implement `From<{Self}>` for `Endian`, or work the order out in braces"
)]
pub trait ByteOrder {
    fn endian(&self) -> Endian;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Into<Endian>> ByteOrder for T {
    #[inline(always)]
    fn endian(&self) -> Endian {
        self.clone().into()
    }
}

/// Whether a value chooses big-endian.
#[inline(always)]
pub fn is_big(order: &impl ByteOrder) -> bool {
    order.endian() == Endian::Big
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// The bytes before a field that chooses the byte order of the whole type.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        const { W::__PLAN.extent_between(ARM, 0, INDEX).min() }
    }

    /// Reads that field ahead. The cursor stays at the type's start.
    #[inline(always)]
    pub fn peek<T: Wire<'a>>(&self, cursor: &mut Cursor<'a, impl Mode>, args: T::Args) -> Option<T> {
        let ahead = &mut cursor.fork::<Checked>();
        let value = ahead.take(self.offset()).and_then(|_| T::__take::<BIG, _>(ahead, args));
        if value.is_none() {
            cursor.fault = ahead.fault;
        }
        self.blame(value, &mut cursor.fault)
    }
}
