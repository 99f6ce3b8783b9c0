//! Getting a pointer back from a word.

use crate::arms::At;
use crate::fields::Fields;
use crate::layout::{Arm, Layout};
use crate::pointer::Pointer;
use crate::search::arm_of;
use crate::store::Store;
use crate::word::{PointerAt, Word};

/// A word, or a borrow of one, with the number of its arm.
///
/// The methods that take the path of an arm panic unless it is that one. Inside a `match` on
/// [`arm`](Self::arm), that test costs nothing.
#[derive(Clone, Copy)]
pub struct Found<W> {
    word: W,
    /// The word holds this arm, or else is vacant and this is no arm's number.
    arm: usize,
}

impl<L: Layout> Word<L> {
    #[inline(always)]
    fn arm(&self) -> usize {
        // SAFETY: It is this word's.
        unsafe { arm_of::<L>(self.store) }
    }

    /// Finds its arm, to borrow from it.
    #[inline(always)]
    pub fn find(&self) -> Found<&Self> {
        Found { arm: self.arm(), word: self }
    }

    /// Finds its arm, to change it.
    #[inline(always)]
    pub fn find_mut(&mut self) -> Found<&mut Self> {
        Found { arm: self.arm(), word: self }
    }

    /// Finds its arm, to take the pointer.
    #[inline(always)]
    pub fn into_found(self) -> Found<Self> {
        Found { arm: self.arm(), word: self }
    }
}

impl<W> Found<W> {
    /// The number of the arm, or the number of arms if the word is vacant.
    #[inline(always)]
    pub fn arm(&self) -> usize {
        self.arm
    }
}

/// The raw pointer in a word that holds arm number `found`. It is held as one of the type at `Path`.
#[inline(always)]
fn raw<L: Layout<Arms: At<Path>>, Path>(word: &Word<L>, found: usize) -> *mut () {
    assert!(found == L::Arms::NUMBER, "the word holds another arm");
    word.store.provenance().with_addr(const { Arm::of::<L>(L::Arms::NUMBER) }.address(word.bits()))
}

impl<'a, L: Layout> Found<&'a Word<L>> {
    /// The raw pointer, which the word holds for `'a` as one of the arm's type.
    #[inline(always)]
    pub(crate) fn raw<Path>(self) -> *mut ()
    where
        L::Arms: At<Path>,
    {
        raw(self.word, self.arm)
    }

    /// Borrows what the arm points to.
    #[inline(always)]
    pub fn get<Path>(self) -> <PointerAt<L, Path> as Pointer>::Ref<'a>
    where
        L::Arms: At<Path>,
    {
        let raw = self.raw::<Path>();
        // SAFETY: The word holds it for as long as it is borrowed, and gives no exclusive borrow meanwhile.
        unsafe { PointerAt::<L, Path>::as_ref(raw) }
    }

    /// The same as [`Word::new`]. Where this word has that arm, address and fields, the optimiser sees that
    /// the result is a copy, which it could not tell otherwise.
    #[inline(always)]
    pub fn new_like<Path>(self, pointer: PointerAt<L, Path>, fields: u64) -> Word<L>
    where
        L::Arms: At<Path>,
    {
        let raw = pointer.into_raw();
        let (raw, like) = if self.arm != L::Arms::NUMBER {
            (raw, None)
        } else if const { size_of::<PointerAt<L, Path>>() == 0 } {
            (self.word.store.provenance(), Some(self.word.bits()))
        } else {
            (raw, (raw == self.raw::<Path>()).then_some(self.word.bits()))
        };
        // SAFETY: It has just come from `into_raw`, or else is that of `()`, for which any will do. `like`
        // holds this arm and this address.
        unsafe { Word::of_raw::<Path>(raw, fields, like) }
    }
}

impl<'a, L: Layout> Found<&'a mut Word<L>> {
    /// Borrows what the arm points to, and its fields.
    #[inline(always)]
    pub fn get_mut<Path>(self) -> (<PointerAt<L, Path> as Pointer>::Mut<'a>, Fields<'a>)
    where
        L::Arms: At<Path>,
    {
        let raw = raw(self.word, self.arm);
        // SAFETY: The word holds it for as long as it is borrowed, since `Fields` cannot change the address
        // or the arm. It gives no other borrow meanwhile. A copy of the word could, but only of a pointer
        // that is `Copy`, and those give no exclusive borrow.
        let borrowed = unsafe { PointerAt::<L, Path>::as_mut(raw) };
        (borrowed, Fields::new(&mut self.word.store, const { Arm::of::<L>(L::Arms::NUMBER).seat }))
    }
}

impl<L: Layout> Found<Word<L>> {
    /// Takes the arm's pointer back.
    #[inline(always)]
    pub fn into_pointer<Path>(self) -> PointerAt<L, Path>
    where
        L::Arms: At<Path>,
    {
        let raw = raw(&self.word, self.arm);
        // SAFETY: The word held it, and is gone, as is every borrow of it.
        unsafe { PointerAt::<L, Path>::from_raw(raw) }
    }
}
