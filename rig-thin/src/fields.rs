//! Changing the bits beside a pointer, while what it points to is borrowed.

use crate::layout::Seat;
use crate::store::Store;
use core::cell::Cell;

/// The bits of an arm's fields, in a word that is borrowed exclusively.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    store: &'a dyn StoreCell,
    mask: u64,
    least: u64,
}

impl<'a> Fields<'a> {
    /// `seat` is that of the arm that `store` holds.
    #[inline(always)]
    pub(crate) fn new(store: &'a mut impl Store, seat: Seat) -> Self {
        Self { store: Cell::from_mut(store), mask: seat.field_mask, least: seat.least }
    }

    /// The bits, where they lie in the word.
    #[inline(always)]
    pub fn get(self) -> u64 {
        self.store.bits() & self.mask
    }

    /// Replaces the bits. The tag and the address stay.
    ///
    /// # Panics
    ///
    /// If the word would then leave its arm. It is unchanged.
    #[inline(always)]
    pub fn set(self, fields: u64) {
        let word = (self.store.bits() & !self.mask) | (fields & self.mask);
        if word < self.least || !self.store.set_bits(word) {
            refuse_fields();
        }
    }
}

/// Hides which store it is, so that the types of views need not name that.
trait StoreCell {
    fn bits(&self) -> u64;

    /// Keeps the provenance, and says whether the store can hold the bits.
    fn set_bits(&self, bits: u64) -> bool;
}

impl<S: Store> StoreCell for Cell<S> {
    #[inline(always)]
    fn bits(&self) -> u64 {
        self.get().bits()
    }

    #[inline(always)]
    fn set_bits(&self, bits: u64) -> bool {
        S::new(bits, self.get().provenance()).map(|store| self.set(store)).is_some()
    }
}

#[cold]
pub(crate) fn refuse_fields() -> ! {
    panic!("a value was not made thin: its fields pack to bits that their layout does not have")
}
