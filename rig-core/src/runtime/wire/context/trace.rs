//! The hooks by which a reader tells `explain` what it reads.
//!
//! They are methods of the mode, and take their facts as types. So for any other mode no layout is evaluated,
//! and no code is made.

use super::{Checked, Silent, Trusted};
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
    #[cfg(feature = "explain_by_hand")]
    #[inline(always)]
    fn is_heard(self) -> bool {
        false
    }

    /// A `Rep` is about to be read.
    fn show<S: Subject>(self, _: Point<'_>) {}

    /// A `T` is about to be read as `S`. If its tag lies elsewhere, it has these bits.
    fn enter<'a, S: Subject, T: Traceable<'a>>(&mut self, _: Point<'_>, _tag: u128) {}

    /// That reading has ended. `outer` is the mode as it was before.
    fn leave<'a, T: Traceable<'a>>(&mut self, _: Point<'_>, _outer: Self, _value: &Option<T::Value>) {}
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
    /// A `Rep` that takes so many bits of a bit stream.
    Streamed(&'static Layout, usize),
    Element,
    /// Something that is no field.
    Remark(&'static str),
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

/// What the hooks ask of a `Wire` or a `BitWire`, which are defined later than they are.
pub trait Traceable<'a> {
    type Value;

    const TRACED_LAYOUT: &'static WireLayout;

    /// The value, if it is one number.
    fn traced_number(value: &Self::Value) -> Option<Whole>;
}

/// The place of a cursor.
#[derive(Clone, Copy, Debug)]
pub struct Point<'a> {
    /// What is left of the region, but for so many bits before it that a bit stream has loaded.
    pub(crate) rest: &'a [u8],
    pub(crate) loaded: u32,
    /// In a bit stream, whether the highest bit of a byte comes first.
    pub(crate) is_big: Option<bool>,
}

impl<'a> Point<'a> {
    #[inline]
    pub(crate) const fn of_bytes(rest: &'a [u8]) -> Self {
        Self { rest, loaded: 0, is_big: None }
    }

    /// The address of the next bit.
    #[inline]
    pub(crate) fn address(&self) -> u128 {
        (8 * self.rest.as_ptr().addr() as u128).saturating_sub(self.loaded.into())
    }
}

/// Says that the `Rep` at a cursor of the mode `M` is about to be read.
macro_rules! show {
    ($cursor:ident, $subject:ty) => {
        if const { M::TRACES } {
            let point = $crate::runtime::wire::context::Point::of_bytes($cursor.window.rest);
            $cursor.mode.show::<$subject>(point);
        }
    };
}
pub(crate) use show;

/// Puts the hooks around an expression that may read a `$ty` from a cursor of the mode `M`.
macro_rules! traced {
    ($cursor:ident, $subject:ty, $ty:ty, $read:expr $(, $tag:expr)?) => {
        $crate::runtime::wire::context::traced_at!(
            $cursor.mode,
            $crate::runtime::wire::context::Point::of_bytes($cursor.window.rest),
            $subject,
            $ty,
            $read
            $(, $tag)?
        )
    };
}
pub(crate) use traced;

/// The same for any cursor, given its mode and its place.
macro_rules! traced_at {
    ($mode:expr, $point:expr, $subject:ty, $ty:ty, $read:expr $(, $tag:expr)?) => {{
        let outer = $mode;
        if const { M::TRACES } {
            $mode.enter::<$subject, $ty>($point, 0 $(| $tag)?);
        }
        let value = $read;
        if const { M::TRACES } {
            $mode.leave::<$ty>($point, outer, &value);
        }
        value
    }};
}
pub(crate) use traced_at;
