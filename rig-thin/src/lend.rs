//! Showing a word as the plain value, so that the value's own impls can be called.

use crate::arms::At;
use crate::found::Found;
use crate::layout::Layout;
use crate::pointer::Pointer;
use crate::word::{PointerAt, Word};
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::Deref;

/// A `T` whose pointer belongs to a word that is borrowed for `'a`. It only gives a `&T`.
pub struct Lent<'a, T> {
    /// It is initialised. In this wrapper it is never dropped, and a `Box` in it claims nothing when it
    /// moves.
    value: MaybeUninit<T>,
    word: PhantomData<&'a T>,
}

impl<'a, T> Lent<'a, T> {
    /// A value that has no pointer. It is not dropped.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self { value: MaybeUninit::new(value), word: PhantomData }
    }

    /// Use [`lend!`](crate::lend), which calls this.
    ///
    /// # Safety
    ///
    /// `build` does nothing with its argument but to forget it, or to move it into a field of its result.
    /// The field is not in a cell. `field` does nothing but to give the address of that field, or to panic
    /// if the value lacks it.
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn of<L: Layout<Arms: At<Path>>, Path>(
        word: Found<&'a Word<L>>,
        _: PhantomData<Path>,
        build: impl FnOnce(ManuallyDrop<PointerAt<L, Path>>) -> T,
        field: impl FnOnce(&mut T) -> *mut PointerAt<L, Path>,
    ) -> Self {
        let raw = word.raw::<Path>();
        let mut value = MaybeUninit::uninit();
        let place = |pointer| field(value.write(build(ManuallyDrop::new(pointer))));
        // SAFETY: `place` only moves or forgets the pointer, and gives the address of a field of its type.
        // That is in `value`, which is never dropped or moved as a `T`. It is only borrowed, shared, and so
        // is the field, since it is directly in the `T` and not in a cell. All that is within `'a`, for which
        // the word holds the pointer and gives no exclusive borrow.
        unsafe { PointerAt::<L, Path>::show(raw, place) };
        Self { value, word: PhantomData }
    }
}

impl<T> Deref for Lent<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: `new` initialises it. So does `of`, since `show` has called `place`, and its pointer is
        // valid for `'a`.
        unsafe { self.value.assume_init_ref() }
    }
}

/// A [`Lent`] of the arm at `$path`, as `$variant` of `$ty`, with the word's pointer in `$field`.
///
/// It is a macro because only syntax can show that a constructor runs no code. It is sound for any arguments:
///
/// - The arguments are outside the `unsafe` block, and the caller's expressions cannot name `__pointer`.
/// - The pointer is taken last, so if an expression panics or returns, the pointer is forgotten.
/// - `*mut` is invariant and has no coercion between sized types, so the field has exactly the pointer's
///   type. So a `Box` or a `&mut` is not dereferenced on its way there.
/// - The field is named directly, and no cell has a field that a caller can name.
/// - The pattern does not compile for a union or for an unaligned field.
#[macro_export]
macro_rules! lend {
    (
        $word:expr,
        $path:ty,
        $ty:ty,
        $variant:path { $($other:tt: $value:expr,)* },
        $field:tt: $pointer:ty
    ) => {{
        // A constant of the caller's would turn a binding of its name into a pattern, and not compile.
        let __word = $word;
        let __path = $crate::PhantomData::<$path>;
        let __build = |__pointer: $crate::ManuallyDrop<$pointer>| -> $ty {
            $variant { $($other: $value,)* $field: $crate::ManuallyDrop::into_inner(__pointer) }
        };
        let __field = |__value: &mut $ty| -> *mut $pointer {
            let $variant { $field: ref mut __slot, .. } = *__value else { $crate::unreachable!() };
            &raw mut *__slot
        };
        // SAFETY: See the list above.
        unsafe { $crate::Lent::of(__word, __path, __build, __field) }
    }};
}
