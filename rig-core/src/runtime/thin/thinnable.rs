//! The trait that `derive(Thin)` implements.

use rig_rep_thin::Lent;

/// A type that a [`Thin`](super::Thin) can hold. Get it from `#[derive(Thin)]`.
///
/// ```
/// use rig_rep::thin::{Thin, Thinnable};
///
/// #[derive(Thin)]
/// enum Name { Anonymous, Known(Box<String>) }
///
/// fn thin_all<T: Thinnable>(values: Vec<T>) -> Vec<Thin<T>> {
///     values.into_iter().map(Thin::new).collect()
/// }
///
/// let names = thin_all(vec![Name::Anonymous, Name::Known(Box::new("Ada".into()))]);
/// assert_eq!(size_of_val(&names[..]), 2 * size_of::<usize>());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be made thin",
    label = "this needs to implement `Thinnable`",
    note = "if `{Self}` is yours, add `#[derive(Thin)]` to it"
)]
pub trait Thinnable: Sized {
    /// What [`Thin::get`](super::Thin::get) gives. For a type `Value`, it is `ValueRef`.
    type Ref<'a>
    where
        Self: 'a;
    /// What [`Thin::get_mut`](super::Thin::get_mut) gives. For a type `Value`, it is `ValueMut`.
    type Mut<'a>
    where
        Self: 'a;

    /// Wraps the word, whose type may name private ones.
    #[doc(hidden)]
    type __Word;

    #[doc(hidden)]
    fn __pack(self) -> Self::__Word;

    #[doc(hidden)]
    fn __unpack(word: Self::__Word) -> Self;

    #[doc(hidden)]
    fn __get(word: &Self::__Word) -> Self::Ref<'_>;

    #[doc(hidden)]
    fn __get_mut(word: &mut Self::__Word) -> Self::Mut<'_>;

    #[doc(hidden)]
    fn __lend(word: &Self::__Word) -> Lent<'_, Self>;

    /// Lends the value to `copy`, and packs the result.
    #[doc(hidden)]
    fn __copy_with(word: &Self::__Word, copy: impl FnOnce(&Self) -> Self) -> Self::__Word;

    #[doc(hidden)]
    fn __update<R>(word: &mut Self::__Word, change: impl FnOnce(&mut Self) -> R) -> R;

    #[doc(hidden)]
    fn __bits(word: &Self::__Word) -> u64;
}
