//! The hooks by which a reader tells `explain` what it reads.
//!
//! They are methods of the mode, and take their facts as types. So for any other mode no layout is evaluated,
//! and no code is made.

use super::{Checked, Cursor, Silent, Trusted};
use crate::runtime::layout::Layout;
use crate::runtime::wire::error::Names;
use crate::runtime::wire::layout::WireLayout;
use crate::shared::framing::{Place, Whole};
use core::marker::PhantomData;

/// What a mode does with what is read. Call the methods through [`show`] and [`traced`].
pub trait Trace: Copy {
    /// One that tells nobody.
    const UNHEARD: Self;
    /// Whether the methods do anything.
    const TRACES: bool = false;

    /// Whether it tells anybody.
    #[inline(always)]
    fn is_heard(self) -> bool {
        false
    }

    /// A `Rep` is about to be read.
    fn show<S: Subject>(_: &Cursor<'_, Self>) {}

    /// A `T` is about to be read as `S`. If its tag lies elsewhere, it has these bits.
    fn enter<'a, S: Subject, T: Traceable<'a>>(_: &mut Cursor<'a, Self>, _tag: u128) {}

    /// That reading has ended. `outer` is the mode as it was before.
    fn leave<'a, T: Traceable<'a>>(_: &mut Cursor<'a, Self>, _outer: Self, _value: &Option<T>) {}
}

macro_rules! untraced {
    ($($mode:ty)*) => {$(
        impl Trace for $mode {
            const UNHEARD: Self = Self;
        }
    )*};
}
untraced!(Checked Trusted Silent);
#[cfg(feature = "stream")]
untraced!(super::Skimming);

/// A [`Sight`] as a type.
pub trait Subject {
    const SIGHT: Sight;
}

/// What a reader has come to.
#[derive(Clone, Copy, Debug)]
pub enum Sight {
    Slot(SlotOf),
    /// So many magic bytes before an enum's tag.
    Magic(usize),
    /// An enum's own tag.
    Tag(&'static Layout, Place),
    /// A `Rep` that has its bytes to itself.
    Alone(&'static Layout, Place),
    Element,
    /// The value that is not inside another.
    Root,
}

/// One slot of a derived type.
#[derive(Clone, Copy, Debug)]
pub struct SlotOf {
    pub(crate) owner: &'static WireLayout,
    pub(crate) names: &'static Names,
    pub(crate) arm: usize,
    pub(crate) index: usize,
    /// Whether what is around the type is big-endian.
    pub(crate) is_big: bool,
    /// It means nothing unless the slot stores a `Rep`.
    pub(crate) place: Place,
}

/// An element of a sequence or of an array.
#[derive(Debug)]
pub(crate) struct Element;

impl Subject for Element {
    const SIGHT: Sight = Sight::Element;
}

/// The magic bytes before a tag.
#[derive(Debug)]
pub(crate) struct MagicOf<Tag>(PhantomData<Tag>);

/// What the hooks ask of a `Wire`, which is defined later than they are.
pub trait Traceable<'a> {
    const TRACED_LAYOUT: &'static WireLayout;

    /// Its value, if it is one number.
    fn traced_number(&self) -> Option<Whole>;
}

/// Says that the `Rep` at a cursor of the mode `M` is about to be read.
macro_rules! show {
    ($cursor:ident, $subject:ty) => {
        if const { M::TRACES } {
            M::show::<$subject>($cursor);
        }
    };
}
pub(crate) use show;

/// Puts the hooks around an expression that may read a `$ty` from a cursor of the mode `M`.
macro_rules! traced {
    ($cursor:ident, $subject:ty, $ty:ty, $read:expr $(, $tag:expr)?) => {{
        let outer = $cursor.mode;
        if const { M::TRACES } {
            M::enter::<$subject, $ty>($cursor, 0 $(| $tag)?);
        }
        let value = $read;
        if const { M::TRACES } {
            M::leave::<$ty>($cursor, outer, &value);
        }
        value
    }};
}
pub(crate) use traced;
