//! A value in one word.

use super::thinnable::Thinnable;
use core::marker::PhantomData;
use core::ops::Deref;

/// A `T` in one word. The rest of the value is in the bits that its pointer leaves free.
///
/// An `Option` of it is no larger. It has `Clone`, `Copy`, `Debug`, `Display`, `Default`, `Eq`, `Ord`,
/// `Hash`,
/// `Send` and `Sync` where `T` has them, and calls `T`'s own impls.
///
/// ```
/// use rig_rep::thin::Thin;
/// use std::rc::Rc;
///
/// #[derive(Thin, Clone, Debug, PartialEq)]
/// enum Value { Nil, Int(i32), Text(Rc<String>), Pair(Box<(Thin<Value>, Thin<Value>)>) }
///
/// let mut value = Thin::new(Value::Int(3));
/// assert_eq!(size_of::<Option<Thin<Value>>>(), 8);
/// assert!(matches!(value.get(), ValueRef::Int(3)));
///
/// value.update(|value| *value = Value::Nil);
/// assert_eq!(value.into_inner(), Value::Nil);
/// ```
#[repr(transparent)]
pub struct Thin<T: Thinnable> {
    word: T::__Word,
    /// The word has the auto traits of the pointers, and this adds those of the other fields.
    value: PhantomData<T>,
}

impl<T: Thinnable> Thin<T> {
    /// Packs the value. Nothing is allocated, and what it points to stays where it is.
    ///
    /// # Panics
    ///
    /// If an address is wider than the type's `address_bits`, a `NonNull` is not aligned, or a `validate`
    /// refuses a field. The value is then dropped.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self { word: value.__pack(), value: PhantomData }
    }

    /// A view to match on, with the same variants and fields. A pointer is a `&` to what it points to, and
    /// any other field is its value.
    ///
    /// ```
    /// use rig_rep::thin::Thin;
    ///
    /// #[derive(Thin)]
    /// struct Line { text: Option<Box<String>>, is_bold: bool }
    ///
    /// let line = Thin::new(Line { text: Some(Box::new("hi".into())), is_bold: true });
    /// let LineRef { text, is_bold } = line.get();
    /// assert_eq!(text.map(String::as_str), Some("hi"));
    /// assert!(is_bold);
    /// ```
    #[inline(always)]
    pub fn get(&self) -> T::Ref<'_> {
        T::__get(&self.word)
    }

    /// A view to change the value through, within its variant. A `Box` or a `&mut` is a `&mut` to what it
    /// points to, and a field that is no pointer is a [`Field`](super::Field).
    ///
    /// ```
    /// use rig_rep::thin::Thin;
    ///
    /// #[derive(Thin, Debug, PartialEq)]
    /// enum Counts { One(u16), Many(Box<Vec<u16>>) }
    ///
    /// let mut counts = Thin::new(Counts::One(1));
    /// match counts.get_mut() {
    ///     CountsMut::One(count) => count.set(count.get() + 1),
    ///     CountsMut::Many(all) => all.iter_mut().for_each(|count| *count += 1),
    /// }
    /// assert_eq!(counts.into_inner(), Counts::One(2));
    /// ```
    #[inline(always)]
    pub fn get_mut(&mut self) -> T::Mut<'_> {
        T::__get_mut(&mut self.word)
    }

    /// Borrows the plain value, to call its methods or to reach an `Rc` itself. Nothing is cloned.
    ///
    /// ```
    /// use rig_rep::thin::Thin;
    /// use std::rc::Rc;
    ///
    /// #[derive(Thin)]
    /// struct Shared { text: Rc<String>, is_bold: bool }
    ///
    /// let text = Rc::new("hi".to_owned());
    /// let shared = Thin::new(Shared { text: text.clone(), is_bold: true });
    /// assert!(Rc::ptr_eq(&shared.peek().text, &text));
    /// ```
    #[inline(always)]
    pub fn peek(&self) -> impl Deref<Target = T> {
        T::__lend(&self.word)
    }

    /// Passes the plain value to `change`, and holds what that leaves, even if it panics.
    ///
    /// ```
    /// use rig_rep::thin::Thin;
    ///
    /// #[derive(Thin)]
    /// struct Slot { item: Option<Box<u64>>, is_used: bool }
    ///
    /// let mut slot = Thin::new(Slot { item: Some(Box::new(7)), is_used: false });
    /// assert_eq!(slot.update(|slot| slot.item.take()), Some(Box::new(7)));
    /// assert_eq!(slot.get().item, None);
    /// ```
    ///
    /// # Panics
    ///
    /// If [`new`](Self::new) would refuse the changed value. That value is dropped, and the old one is gone,
    /// so the `Thin` can then only be dropped or replaced, and any other use of it panics. The process aborts
    /// if the layout has no spare word to mark that with, or if `change` has panicked too.
    #[inline(always)]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        T::__update(&mut self.word, change)
    }

    /// The plain value.
    #[inline(always)]
    pub fn into_inner(self) -> T {
        T::__unpack(self.word)
    }

    /// The word as a number, for tests.
    #[doc(hidden)]
    pub fn __bits(&self) -> u64 {
        T::__bits(&self.word)
    }
}

impl<T: Thinnable + Clone> Clone for Thin<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { word: T::__copy_with(&self.word, T::clone), value: PhantomData }
    }
}

impl<T: Thinnable<__Word: Copy> + Copy> Copy for Thin<T> {}
