//! A field that is stored as its code or its key.

use crate::runtime::bits::{Position, Sink, Source};
use crate::runtime::value::Rep;

impl Source<'_> {
    /// What the code at `P` adds to the `Verbatim` bits of a `T`, unless it is past the last.
    #[inline(always)]
    pub const fn code<P: Position, T: Rep>(&self, is_checked: bool) -> Option<u128> {
        if const { T::BITS > 128 } { Some(0) } else { T::__CODES.decode(self.u128::<P>(), is_checked) }
    }

    /// The same for a key.
    #[inline(always)]
    pub const fn key<P: Position, T: Rep>(&self, is_checked: bool) -> Option<u128> {
        if const { T::BITS > 128 } { Some(0) } else { T::__KEYS.decode(self.u128::<P>(), is_checked) }
    }
}

impl Sink<'_> {
    /// Completes the code at `P`, given the integer of a `T` above its verbatim bits.
    #[inline(always)]
    pub const fn set_code<P: Position, T: Rep>(&mut self, head: u128) {
        if const { T::BITS <= 128 } {
            self.set_u128::<P>(T::__CODES.encode(head));
        }
    }

    /// The same for a key.
    #[inline(always)]
    pub const fn set_key<P: Position, T: Rep>(&mut self, head: u128) {
        if const { T::BITS <= 128 } {
            self.set_u128::<P>(T::__KEYS.encode(head));
        }
    }
}
