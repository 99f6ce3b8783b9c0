//! Varints that may be padded.

use super::Varint;
use crate::runtime::wire::number::Index;
use crate::runtime::wire::types::Implied;
use crate::shared::framing::{Whole, Width};
use core::fmt;

/// A varint that may be padded, up to the width of its largest value. It keeps its width, and so writes back
/// the bytes that it was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnyWidth<V> {
    pub(super) varint: V,
    pub(super) width: u8,
}

impl<V: Varint> AnyWidth<V> {
    /// The varint in its shortest form.
    pub fn new(varint: V) -> Self {
        Self { varint, width: varint.width_from(0) as u8 }
    }

    /// The varint padded to `width` bytes, if it has such a form.
    pub fn with_width(varint: V, width: usize) -> Option<Self> {
        let fits = V::has_width(width) && varint.width_from(width) == width;
        fits.then_some(Self { varint, width: width as u8 })
    }

    /// The integer.
    pub fn get(self) -> V::Value {
        self.varint.__get()
    }

    /// How many bytes it takes.
    pub const fn width(self) -> usize {
        self.width as usize
    }
}

impl<V: Varint> Implied<AnyWidth<V>> {
    /// One that is written in at least `width` bytes, if the varint has such a width.
    pub fn with_width(width: usize) -> Option<Self> {
        V::has_width(width).then_some(Self::keeping(width as u8))
    }
}

impl<V: Varint + Default> Default for AnyWidth<V> {
    fn default() -> Self {
        Self::new(V::default())
    }
}

impl<V: Varint> From<V> for AnyWidth<V> {
    fn from(varint: V) -> Self {
        Self::new(varint)
    }
}

impl<V: fmt::Display> fmt::Display for AnyWidth<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.varint.fmt(f)
    }
}

impl<V: Varint> Index for AnyWidth<V> {
    /// The width if it is padded, or else zero. Data that shrinks then gets a shorter length.
    type Kept = u8;
    const NOTHING: u8 = 0;
    const IS_NUMBER: bool = true;
    const FOLLOWS_ORDER: bool = false;
    const WIDTH: Option<Width> = V::__WIDTH;
    const IS_LOSSY_IMPLIED: bool = false;

    #[inline(always)]
    fn number<const BIG: bool>(&self) -> Option<Whole> {
        self.varint.__to_whole::<BIG>()
    }

    #[inline(always)]
    fn kept(&self) -> u8 {
        if self.width() == self.varint.width_from(0) { 0 } else { self.width }
    }

    #[inline(always)]
    fn rebuild<const BIG: bool>(number: Whole, width: u8) -> Option<Self> {
        let varint = V::__from_whole::<BIG>(number)?;
        let width = varint.width_from(width.into());
        Some(Self { varint, width: width as u8 })
    }
}
