//! Where each arm lies in a word, and the check that no word is in two.

use crate::arms::Arms;
use crate::store::Store;
use core::marker::PhantomData;

/// The arms of a word, and their bits. It is not trusted.
pub trait Layout {
    /// The pointer of each arm.
    type Arms: Arms;
    /// The memory.
    type Store: Store;
    /// The bits of each arm.
    const SEATS: &'static [Seat];
    /// The word that is left where [`update`](crate::Word::update) cannot store its result. It is in no arm,
    /// so a value that is stored as this word is lost, and its pointer leaks.
    const VACANT: Option<u64>;
}

/// The bits of one arm. Those in none of its masks are zero.
#[derive(Clone, Copy, Debug)]
pub struct Seat {
    /// The bits that tell it from other arms.
    pub tag_mask: u64,
    /// What those hold.
    pub tag: u64,
    /// The bits of its other fields.
    pub field_mask: u64,
    /// The bits of its address, which lie where they do in the pointer.
    pub address_mask: u64,
    /// Its least word. That tells a float, which has no room for a tag, from the arms below it.
    pub least: u64,
}

impl Seat {
    #[inline(always)]
    const fn contains(self, word: u64) -> bool {
        word & self.tag_mask == self.tag && word >= self.least
    }

    /// No word that is stored in it is below the first or above the second.
    pub(crate) const fn bounds(self) -> (u64, u64) {
        let lowest = if self.tag > self.least { self.tag } else { self.least };
        (lowest, self.tag | self.field_mask | self.address_mask)
    }

    /// Whether it contains only words below those of `other`.
    const fn is_below(&self, other: &Self, all_bits: u64) -> bool {
        (self.tag | !self.tag_mask) & all_bits < other.least
    }

    /// Whether no word is in both.
    const fn is_apart_from(&self, other: &Self, all_bits: u64) -> bool {
        let tags_differ = (self.tag ^ other.tag) & self.tag_mask & other.tag_mask != 0;
        tags_differ || self.is_below(other, all_bits) || other.is_below(self, all_bits)
    }

    const fn check(self, all_bits: u64) {
        let used = self.tag_mask | self.field_mask | self.address_mask;
        assert!(used & !all_bits == 0, "an arm lies outside the word");
        assert!(self.tag & !self.tag_mask == 0, "a tag lies outside its mask");
        assert!(self.bounds().0 <= self.bounds().1, "an arm has no word");
        assert!(self.tag_mask & self.field_mask == 0, "a tag shares a bit with the fields");
        assert!((self.tag_mask | self.field_mask) & self.address_mask == 0, "an address shares a bit");
    }
}

/// An arm of a layout that has been checked. Every use of a seat goes through one.
#[derive(Clone, Copy)]
pub(crate) struct Arm {
    pub(crate) seat: Seat,
    is_only: bool,
    /// The vacant word, if the seat contains it.
    vacant: Option<u64>,
}

impl Arm {
    pub(crate) const fn of<L: Layout>(number: usize) -> Self {
        let seat = Checked::<L>::SEATS[number];
        let vacant = match L::VACANT {
            Some(vacant) if seat.contains(vacant) => Some(vacant),
            _ => None,
        };
        Self { seat, is_only: L::Arms::LEN == 1 && L::VACANT.is_none(), vacant }
    }

    /// Whether `word`, which is vacant or was stored in some arm, was stored in this one.
    #[inline(always)]
    pub(crate) const fn holds(self, word: u64) -> bool {
        let is_vacant = matches!(self.vacant, Some(vacant) if vacant == word);
        self.is_only || (self.seat.contains(word) && !is_vacant)
    }

    /// The address in a word that it holds.
    #[inline(always)]
    pub(crate) const fn address(self, word: u64) -> usize {
        // A processor subtracts for nothing on its way to memory. But a mask shows the optimiser that the
        // address is narrow enough to be stored again.
        let has_only_low_tag = self.seat.field_mask == 0 && self.seat.tag_mask < self.seat.address_mask;
        let address =
            if has_only_low_tag { word.wrapping_sub(self.seat.tag) } else { word & self.seat.address_mask };
        address as usize
    }
}

struct Checked<L>(PhantomData<L>);

impl<L: Layout> Checked<L> {
    #[allow(long_running_const_eval, reason = "it compares each pair of arms")]
    const SEATS: &'static [Seat] = {
        let seats = L::SEATS;
        let all_bits = u64::MAX >> (64 - L::Store::BITS);
        assert!(seats.len() == L::Arms::LEN, "each arm needs one seat");
        if let Some(vacant) = L::VACANT {
            assert!(vacant & !all_bits == 0, "the vacant word lies outside the word");
        }

        let mut rest = seats;
        while let [seat, later @ ..] = rest {
            seat.check(all_bits);
            let mut others = later;
            while let [other, further @ ..] = others {
                assert!(seat.is_apart_from(other, all_bits), "a word is in two arms");
                others = further;
            }
            rest = later;
        }
        seats
    };
}
