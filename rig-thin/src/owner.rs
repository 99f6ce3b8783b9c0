//! Dropping the pointer in a word.

use crate::arms::{Arms, Number, Visitor, Zero};
use crate::layout::{Arm, Layout};
use crate::pointer::Pointer;
use crate::store::Store;
use crate::word::Word;
use core::mem::{ManuallyDrop, needs_drop};
use core::ops::{Deref, DerefMut};
use core::ptr;

/// A word that drops its pointer. A bare [`Word`] has no destructor, so that it can be `Copy`.
#[repr(transparent)]
pub struct Owner<L: Layout>(Word<L>);

impl<L: Layout> From<Word<L>> for Owner<L> {
    #[inline(always)]
    fn from(word: Word<L>) -> Self {
        Self(word)
    }
}

impl<L: Layout> From<Owner<L>> for Word<L> {
    #[inline(always)]
    fn from(owner: Owner<L>) -> Self {
        let owner = ManuallyDrop::new(owner);
        // SAFETY: This moves the word, since the owner is not dropped or used again.
        unsafe { ptr::read(&owner.0) }
    }
}

impl<L: Layout> Deref for Owner<L> {
    type Target = Word<L>;

    #[inline(always)]
    fn deref(&self) -> &Word<L> {
        &self.0
    }
}

impl<L: Layout> DerefMut for Owner<L> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Word<L> {
        &mut self.0
    }
}

impl<L: Layout> Drop for Owner<L> {
    #[inline(always)]
    fn drop(&mut self) {
        // Apart, so that a value without a pointer is dropped in line, even if its type is recursive.
        #[inline(never)]
        fn release<L: Layout>(store: L::Store) {
            L::Arms::any::<Zero>(&Release::<L>(store));
        }

        if may_own::<L>(self.0.store) {
            release::<L>(self.0.store);
        }
    }
}

// A debug build does not inline these tests, so that their frames are gone before a long list is dropped.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn may_own<L: Layout>(store: L::Store) -> bool {
    match const { highest_pointer::<L>() } {
        Some(highest) => store.bits() <= highest,
        None => L::Arms::any::<Zero>(&Owns::<L>(store)),
    }
}

/// The highest word with a pointer, if there are arms without one and all those lie above it.
const fn highest_pointer<L: Layout>() -> Option<u64> {
    let mut highest_with = 0;
    let mut lowest_without = u64::MAX;
    let mut number = 0;
    while number < L::Arms::LEN {
        let seat = Arm::of::<L>(number).seat;
        let (lowest, highest) = seat.bounds();
        if seat.address_mask != 0 && highest > highest_with {
            highest_with = highest;
        } else if seat.address_mask == 0 && lowest < lowest_without {
            lowest_without = lowest;
        }
        number += 1;
    }
    if highest_with < lowest_without && lowest_without != u64::MAX { Some(highest_with) } else { None }
}

/// The raw pointer that a word holds in arm number `N`, if that is there to be dropped.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn owned<L: Layout, N: Number, P: Pointer>(store: L::Store) -> Option<*mut ()> {
    let arm = const { Arm::of::<L>(N::VALUE) };
    if const { !needs_drop::<P>() } || !arm.holds(store.bits()) {
        return None;
    }
    let address = arm.address(store.bits());
    if P::IS_NULLABLE && address == 0 { None } else { Some(store.provenance().with_addr(address)) }
}

/// Stops at an arm that has a pointer to drop.
struct Owns<L: Layout>(L::Store);

impl<L: Layout> Visitor for Owns<L> {
    #[inline(always)]
    fn visit<N: Number, P: Pointer>(&self) -> bool {
        owned::<L, N, P>(self.0).is_some()
    }
}

/// Drops that pointer. It has the store of an owner that is being dropped, and visits the arms of `L`.
struct Release<L: Layout>(L::Store);

impl<L: Layout> Visitor for Release<L> {
    #[inline(always)]
    fn visit<N: Number, P: Pointer>(&self) -> bool {
        let Some(raw) = owned::<L, N, P>(self.0) else { return false };
        // SAFETY: The word holds this arm, whose pointer is a `P`. Its owner is being dropped, so it has no
        // borrow and is not used again, and the visit stops here.
        let _pointer = unsafe { P::from_raw(raw) };
        true
    }
}
