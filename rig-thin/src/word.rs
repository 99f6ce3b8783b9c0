//! Storing a pointer in a word, and getting it back.

use crate::arms::At;
use crate::fields::{Fields, refuse_fields};
use crate::layout::{Arm, Layout, Seat};
use crate::pointer::Pointer;
use crate::store::Store;
use core::marker::PhantomData;

/// The pointer of the arm at `Path`.
pub(crate) type PointerAt<L, Path> = <<L as Layout>::Arms as At<Path>>::Pointer;

/// A pointer of one of the arms of `L`, and that arm's fields. It never drops the pointer, and an
/// [`Owner`](crate::Owner) does.
///
/// The methods that take the path of an arm panic unless the word [`holds`](Self::holds) that arm.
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
        let seat = const { Arm::of::<L>(L::Arms::NUMBER).seat };
        let raw = pointer.into_raw();
        let address = raw.addr() as u64;
        let word = seat.tag | (fields & seat.field_mask) | address;

        let strays = const { stray_bits::<PointerAt<L, Path>>(Arm::of::<L>(L::Arms::NUMBER).seat) };
        match L::Store::new(word, raw) {
            Some(store) if address & strays == 0 && word >= seat.least => {
                Self { store, pointers: PhantomData }
            }
            // SAFETY: It has just come from `into_raw`, and was not stored.
            _ => refuse(unsafe { PointerAt::<L, Path>::from_raw(raw) }, address & strays, address),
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

    /// Whether it holds the arm at `Path`.
    #[inline(always)]
    pub fn holds<Path>(&self) -> bool
    where
        L::Arms: At<Path>,
    {
        const { Arm::of::<L>(L::Arms::NUMBER) }.holds(self.bits())
    }

    /// The raw pointer, which this word holds as one of the arm's type.
    #[inline(always)]
    pub(crate) fn raw<Path>(&self) -> *mut ()
    where
        L::Arms: At<Path>,
    {
        assert!(self.holds::<Path>(), "the word holds another arm");
        self.store.provenance().with_addr(const { Arm::of::<L>(L::Arms::NUMBER) }.address(self.bits()))
    }

    /// Borrows what the arm points to.
    #[inline(always)]
    pub fn get<Path>(&self) -> <PointerAt<L, Path> as Pointer>::Ref<'_>
    where
        L::Arms: At<Path>,
    {
        let raw = self.raw::<Path>();
        // SAFETY: The word holds it for as long as it is borrowed, and gives no exclusive borrow meanwhile.
        unsafe { PointerAt::<L, Path>::as_ref(raw) }
    }

    /// Borrows what the arm points to, and its fields.
    #[inline(always)]
    pub fn get_mut<Path>(&mut self) -> (<PointerAt<L, Path> as Pointer>::Mut<'_>, Fields<'_>)
    where
        L::Arms: At<Path>,
    {
        let raw = self.raw::<Path>();
        // SAFETY: The word holds it for as long as it is borrowed, since `Fields` cannot change the address
        // or the arm. It gives no other borrow meanwhile. A copy of the word could, but only of a pointer
        // that is `Copy`, and those give no exclusive borrow.
        let borrowed = unsafe { PointerAt::<L, Path>::as_mut(raw) };
        (borrowed, Fields::new(&mut self.store, const { Arm::of::<L>(L::Arms::NUMBER).seat }))
    }

    /// Takes the arm's pointer back.
    #[inline(always)]
    pub fn into_pointer<Path>(self) -> PointerAt<L, Path>
    where
        L::Arms: At<Path>,
    {
        let raw = self.raw::<Path>();
        // SAFETY: The word held it, and is gone, as is every borrow of it.
        unsafe { PointerAt::<L, Path>::from_raw(raw) }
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
