//! Which arm a word holds, by tests that the optimiser can merge with the caller's `match`.

use crate::arms::{Arms, Number, Visitor, Zero};
use crate::layout::{Arm, Layout};
use crate::pointer::Pointer;
use crate::store::Store;
use core::cell::Cell;
use core::hint::unreachable_unchecked;
use core::marker::PhantomData;

/// The number of the arm that a word holds, or the number of arms if it is vacant.
///
/// # Safety
///
/// `store` is that of a `Word<L>`.
#[inline(always)]
pub(crate) unsafe fn arm_of<L: Layout>(store: L::Store) -> usize {
    let word = store.bits();
    if const { Of::<L>::LADDER.len > 0 } {
        return climb_down::<L>(word);
    }

    // Tests under one mask become a switch if they are together, so the longest tags come last.
    if let Some(arm) = Search::<L, false>::run(word) {
        return arm;
    }
    match Search::<L, true>::run(word) {
        Some(arm) => arm,
        None if const { L::VACANT.is_some() } => L::Arms::LEN,
        // SAFETY: The word is in some arm, since it cannot be vacant, and each arm has been tried.
        None => unsafe { unreachable_unchecked() },
    }
}

struct Of<L>(PhantomData<L>);

impl<L: Layout> Of<L> {
    const LADDER: Ladder = Ladder::of::<L>();

    const LONGEST_TAG: u32 = {
        let mut longest = 0;
        let mut number = 0;
        while number < L::Arms::LEN {
            let length = Arm::of::<L>(number).seat.tag_mask.count_ones();
            longest = if length > longest { length } else { longest };
            number += 1;
        }
        longest
    };
}

/// Stops at the arm that a word holds, among those whose tags are the longest, or among the others.
struct Search<L, const IS_LONGEST: bool> {
    word: u64,
    found: Cell<usize>,
    layout: PhantomData<L>,
}

impl<L: Layout, const IS_LONGEST: bool> Search<L, IS_LONGEST> {
    #[inline(always)]
    fn run(word: u64) -> Option<usize> {
        let search = Self { word, found: Cell::new(0), layout: PhantomData };
        if L::Arms::any::<Zero>(&search) { Some(search.found.get()) } else { None }
    }
}

impl<L: Layout, const IS_LONGEST: bool> Visitor for Search<L, IS_LONGEST> {
    #[inline(always)]
    fn visit<N: Number, P: Pointer>(&self) -> bool {
        let is_longest = const { Arm::of::<L>(N::VALUE).seat.tag_mask.count_ones() == Of::<L>::LONGEST_TAG };
        let is_found = is_longest == IS_LONGEST && const { Arm::of::<L>(N::VALUE) }.holds(self.word);
        if is_found {
            self.found.set(N::VALUE);
        }
        is_found
    }
}

/// The most rungs in a ladder. Beyond that, a jump through a table is quicker.
const RUNGS: usize = 10;

/// For tags in the top bits: the words of each arm, and the vacant one, from the highest down.
///
/// A switch on those bits would become a jump through a table, even where the caller wants one variant.
struct Ladder {
    /// Zero if there are too many, or their ranges overlap.
    len: usize,
    rungs: [Rung; RUNGS],
}

#[derive(Clone, Copy)]
struct Rung {
    arm: usize,
    lowest: u64,
    highest: u64,
}

impl Ladder {
    const NONE: Self = Self { len: 0, rungs: [Rung { arm: 0, lowest: 0, highest: 0 }; RUNGS] };

    const fn of<L: Layout>() -> Self {
        let mut ladder = Self::NONE;
        while ladder.len < L::Arms::LEN + L::VACANT.is_some() as usize {
            let arm = ladder.len;
            let (lowest, highest) = match L::VACANT {
                Some(vacant) if arm == L::Arms::LEN => (vacant, vacant),
                _ => Arm::of::<L>(arm).seat.bounds(),
            };
            if arm == RUNGS || !ladder.insert(Rung { arm, lowest, highest }) {
                return Self::NONE;
            }
        }
        ladder
    }

    /// Says whether the rung is apart from the others.
    const fn insert(&mut self, rung: Rung) -> bool {
        let mut index = self.len;
        while index > 0 && self.rungs[index - 1].highest < rung.lowest {
            self.rungs[index] = self.rungs[index - 1];
            index -= 1;
        }
        self.rungs[index] = rung;
        self.len += 1;
        index == 0 || self.rungs[index - 1].lowest > rung.highest
    }
}

/// The arm of the first rung that the word reaches. It is within some rung, so the last needs no test.
#[inline(always)]
fn climb_down<L: Layout>(word: u64) -> usize {
    macro_rules! rungs {
        ($($index:literal)*) => {$(
            let rung = const { Of::<L>::LADDER.rungs[$index] };
            if const { Of::<L>::LADDER.len == $index + 1 } || word >= rung.lowest {
                return rung.arm;
            }
        )*};
    }
    rungs!(0 1 2 3 4 5 6 7 8);
    const { Of::<L>::LADDER.rungs[RUNGS - 1].arm }
}
