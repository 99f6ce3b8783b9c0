//! Computing and verifying an `Implied` that has `equals`.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode, Out, Room};
use crate::runtime::wire::error::{Cause, Fault, Wording};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::traits::Wire;
use crate::runtime::wire::types::Implied;
use crate::shared::framing::Whole;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Checks the number that was found at the address `at` against what it must equal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_equal<M: Mode>(
        &self,
        found: Option<Whole>,
        computed: Option<Whole>,
        at: usize,
        cursor: &mut Cursor<'a, M>,
    ) -> Option<()> {
        let computed = self.evaluated(computed, at, cursor)?;
        if found == Some(computed) {
            return Some(());
        }

        let shown = |number: Whole| u64::try_from(number.to_i128()?).ok();
        let cause = match (found.and_then(shown), shown(computed)) {
            (Some(found), Some(computed)) => Cause::Rare(Wording::UNEQUAL, found, computed),
            _ => Cause::WIDE_UNEQUAL,
        };
        self.refuse(cause, at, cursor)
    }

    /// Whether its size depends on its number, which a count must then work out.
    #[inline(always)]
    pub fn varies(&self) -> bool {
        const { Self::SLOT.of.may_move }
    }

    /// Writes the number in its room, and gives how far that moved the bytes after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_equal<T: Wire<'a, Args = ()> + Index, const REAL: bool>(
        &self,
        implied: Implied<T>,
        number: Option<Whole>,
        room: Room,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<usize> {
        match number.map(|number| T::rebuild::<BIG>(number, implied.kept())) {
            Some(Some(value)) => self.blame(self.patch::<T, REAL>(&value, room, out, fault), fault),
            _ if !REAL => Some(0),
            Some(None) => self.fail(Cause::UNFIT_EQUALS, self.start(room.at), fault),
            None => self.fail(Cause::Overflow, self.start(room.at), fault),
        }
    }
}
