//! Storing a pointer in a word.

use crate::arms::At;
use crate::fields::refuse_fields;
use crate::layout::{Arm, Layout, Seat};
use crate::pointer::Pointer;
use crate::store::Store;
use core::marker::PhantomData;

/// The pointer of the arm at `Path`.
pub(crate) type PointerAt<L, Path> = <<L as Layout>::Arms as At<Path>>::Pointer;

/// A pointer of one of the arms of `L`, and that arm's fields. It never drops the pointer, and an
/// [`Owner`](crate::Owner) does.
#[repr(transparent)]
pub struct Word<L: Layout> {
    /// Either the vacant word, or else `tag | fields | address` for some arm's seat, and at least its
    /// `least`. The address and the provenance are those of a raw pointer of that arm's type. It is held by
    /// this word alone, unless the type is `Copy`.
    pub(crate) store: L::Store,
    pointers: PhantomData<L::Arms>,
}

impl<L: Layout<Arms: Copy>> Clone for Word<L> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Layout<Arms: Copy>> Copy for Word<L> {}

impl<L: Layout> Word<L> {
    /// Holds the arm at `Path`. `fields` has its bits where they lie in the word.
    ///
    /// # Panics
    ///
    /// If the address or the fields do not fit. The pointer is then dropped.
    #[inline(always)]
    pub fn new<Path>(pointer: PointerAt<L, Path>, fields: u64) -> Self
    where
        L::Arms: At<Path>,
    {
        // SAFETY: It has just come from `into_raw`.
        unsafe { Self::of_raw::<Path>(pointer.into_raw(), fields, None) }
    }

    /// The same, for a raw pointer.
    ///
    /// # Safety
    ///
    /// `raw` is held as one of the arm's type, and is given up to this word. `like`, if there is one, is a
    /// word that holds this arm and this address.
    #[inline(always)]
    pub(crate) unsafe fn of_raw<Path>(raw: *mut (), fields: u64, like: Option<u64>) -> Self
    where
        L::Arms: At<Path>,
    {
        let seat = const { Arm::of::<L>(L::Arms::NUMBER).seat };
        let stray_mask = const { stray_bits::<PointerAt<L, Path>>(Arm::of::<L>(L::Arms::NUMBER).seat) };
        let address = raw.addr() as u64;
        let (without_fields, strays) = match like {
            Some(like) => (like & !seat.field_mask, 0),
            None => (seat.tag | address, address & stray_mask),
        };

        let word = without_fields | (fields & seat.field_mask);
        match L::Store::new(word, raw) {
            Some(store) if strays == 0 && word >= seat.least => Self { store, pointers: PhantomData },
            // SAFETY: It is held, and was not stored.
            _ => refuse(unsafe { PointerAt::<L, Path>::from_raw(raw) }, strays, address),
        }
    }

    /// The word that holds nothing, if the layout has one.
    #[inline(always)]
    pub(crate) fn vacant() -> Option<Self> {
        let store = L::Store::new(L::VACANT?, core::ptr::null_mut())?;
        Some(Self { store, pointers: PhantomData })
    }

    /// The word as a number.
    #[inline(always)]
    pub fn bits(&self) -> u64 {
        self.store.bits()
    }
}

/// The bits that an address of a `P` may have, and that the seat has no room for.
const fn stray_bits<P: Pointer>(seat: Seat) -> u64 {
    let always_zero = if P::IS_ALIGNED { P::ALIGN as u64 - 1 } else { 0 };
    usize::MAX as u64 & !always_zero & !seat.address_mask
}

#[cold]
#[inline(never)]
fn refuse<P: Pointer>(pointer: P, strays: u64, address: u64) -> ! {
    drop(pointer);
    if strays == 0 {
        refuse_fields()
    } else if strays % P::ALIGN as u64 != 0 {
        panic!("a value was not made thin: the address {address:#x} is not aligned to {} bytes", P::ALIGN)
    } else {
        panic!("a value was not made thin: the address {address:#x} is wider than its `address_bits`")
    }
}
