//! Reading what a recursive field holds, which a stream's skim may pass at once.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::traits::{Tagged, Wire};
#[cfg(feature = "stream")]
use crate::runtime::wire::{context::Key, traits::pass_subtree};
use crate::shared::framing::Whole;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// As [`take`](Self::take). What allocates nothing is a tree of `List`s, which keep their own notes.
    #[inline(always)]
    pub fn take_subtree<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>, args: T::Args) -> Option<T> {
        #[cfg(feature = "stream")]
        if const { M::SKIMS && T::EXTENT.allocates } {
            let key = Key { offset: cursor.offset(), ending: 0, is_big: BIG, types: Key::types_of::<T>() };
            return pass_subtree(cursor, key, |cursor| self.take(cursor, args));
        }
        self.take(cursor, args)
    }

    /// As [`take_tagged`](Self::take_tagged). Only a body with the same tag can stand in for another.
    #[inline(always)]
    pub fn take_tagged_subtree<T: Tagged<'a>, M: Mode>(
        &self,
        tag: (Option<Whole>, usize),
        cursor: &mut Cursor<'a, M>,
        args: T::Args,
    ) -> Option<T> {
        #[cfg(feature = "stream")]
        if const { M::SKIMS } {
            if let Some(number) = tag.0.and_then(Whole::to_isize) {
                let types = Key::types_of::<(T, T::Tag)>();
                let key = Key { offset: cursor.offset(), ending: number as u64, is_big: BIG, types };
                return pass_subtree(cursor, key, |cursor| self.take_tagged(tag, cursor, args));
            }
        }
        self.take_tagged(tag, cursor, args)
    }
}
