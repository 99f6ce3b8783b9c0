//! A field beside a pointer, in a mutable view.

use core::fmt;
use rig_rep_thin::Fields;

/// A field in the view that [`Thin::get_mut`](super::Thin::get_mut) gives. It is some bits of the word, so
/// there can be no `&mut` to it.
///
/// ```
/// use rig_rep::thin::Thin;
///
/// #[derive(Thin)]
/// struct Cached { text: Box<String>, is_dirty: bool }
///
/// let mut cached = Thin::new(Cached { text: Box::default(), is_dirty: false });
/// let CachedMut { text, is_dirty } = cached.get_mut();
/// text.push('!');
/// is_dirty.set(!is_dirty.get());
/// assert!(cached.get().is_dirty);
/// ```
pub struct Field<'a, T> {
    fields: Fields<'a>,
    read: fn(u64) -> T,
    /// Gives the bits of all the fields, with this one replaced.
    write: fn(u64, T) -> u64,
}

impl<'a, T> Field<'a, T> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn __new(fields: Fields<'a>, read: fn(u64) -> T, write: fn(u64, T) -> u64) -> Self {
        Self { fields, read, write }
    }

    /// The field's value.
    #[inline(always)]
    pub fn get(&self) -> T {
        (self.read)(self.fields.get())
    }

    /// Changes the field, in the `Thin`.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value. The old one then stays.
    #[inline(always)]
    pub fn set(&self, value: T) {
        self.fields.set((self.write)(self.fields.get(), value));
    }
}

impl<T: fmt::Debug> fmt::Debug for Field<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
