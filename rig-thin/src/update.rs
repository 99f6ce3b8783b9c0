//! Taking a word's value out to change it, and putting it back whatever happens.

use crate::layout::Layout;
use crate::word::Word;
use core::mem::ManuallyDrop;
use core::ptr;

impl<L: Layout> Word<L> {
    /// Turns the word into a value, lets `change` change that, and stores it again, even after a panic.
    ///
    /// If `unpack` or `pack` panics, the word is left vacant. If the layout has no vacant word, the process
    /// aborts.
    #[inline(always)]
    pub fn update<T, R>(
        &mut self,
        unpack: impl FnOnce(Self) -> T,
        pack: impl FnOnce(T) -> Self,
        change: impl FnOnce(&mut T) -> R,
    ) -> R {
        // SAFETY: This moves the word. Nothing can see its old place before the hole is filled or dropped,
        // and either writes a word there or aborts. The hole never leaves this module, so it cannot leak.
        let word = unsafe { ptr::read(self) };
        let hole = Hole(self);
        let value = unpack(word);

        let mut guard = Refill(Some((value, pack, hole)));
        let (value, ..) = guard.0.as_mut().expect("it has just been set");
        let result = change(value);
        guard.run();
        result
    }
}

/// The place of a word that has been moved out.
struct Hole<'a, L: Layout>(&'a mut Word<L>);

impl<L: Layout> Hole<'_, L> {
    #[inline(always)]
    fn fill(self, word: Word<L>) {
        // A word has no destructor, so the stale one is only overwritten.
        *ManuallyDrop::new(self).0 = word;
    }
}

impl<L: Layout> Drop for Hole<'_, L> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.0 = Word::vacant().unwrap_or_else(|| abort());
    }
}

/// A panic cannot leave a function of this ABI, so nothing goes on to see the stale word.
#[cold]
extern "C" fn abort() -> ! {
    panic!("a `Thin` has lost its value, and has no spare word to show that")
}

/// A value, the function that packs it, and the place for the result.
struct Refill<'a, L: Layout, T, Pack: FnOnce(T) -> Word<L>>(Option<(T, Pack, Hole<'a, L>)>);

impl<L: Layout, T, Pack: FnOnce(T) -> Word<L>> Refill<'_, L, T, Pack> {
    #[inline(always)]
    fn run(&mut self) {
        if let Some((value, pack, hole)) = self.0.take() {
            let word = pack(value);
            hole.fill(word);
        }
    }
}

impl<L: Layout, T, Pack: FnOnce(T) -> Word<L>> Drop for Refill<'_, L, T, Pack> {
    #[inline(always)]
    fn drop(&mut self) {
        self.run();
    }
}
