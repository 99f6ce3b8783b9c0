//! Varints that may be padded.

use super::Varint;
use crate::runtime::wire::number::Index;
use crate::runtime::wire::types::Implied;
use crate::shared::framing::{Whole, Width};
use core::fmt;

/// A varint that may be padded, up to the width of its largest value. It keeps its width, and so writes back
/// the bytes that it was read from.
///
/// ```
/// use rig_rep::wire::{AnyWidth, QuicInt, Wire, WireError};
///
/// // RFC 9000 gives this as a second form of 37, which needs only one byte.
/// let padded = [0x40, 0x25];
/// assert!(QuicInt::from_wire(&padded).is_err());
///
/// let number = AnyWidth::<QuicInt>::from_wire(&padded)?;
/// assert_eq!(number.get(), 37);
/// assert_eq!(number.to_wire()?, padded);
/// # Ok::<(), WireError>(())
/// ```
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
    ///
    /// ```
    /// use rig_rep::wire::{AnyWidth, Leb128, Wire, WireError};
    ///
    /// let padded = AnyWidth::with_width(Leb128::new(3u32), 5).unwrap();
    /// assert_eq!(padded.to_wire()?, [0x83, 0x80, 0x80, 0x80, 0x00]);
    /// assert_eq!(AnyWidth::with_width(Leb128::new(128u32), 1), None);
    /// # Ok::<(), WireError>(())
    /// ```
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
    ///
    /// ```
    /// use rig_rep::wire::{AnyWidth, Implied, QuicInt, Wire, WireError};
    ///
    /// #[derive(Wire)]
    /// struct Token<'a> {
    ///     len: Implied<AnyWidth<QuicInt>>,
    ///     #[rep(bytes = len)]
    ///     data: &'a [u8],
    /// }
    ///
    /// let token = Token { len: Implied::with_width(2).unwrap(), data: &[7] };
    /// assert_eq!(token.to_wire()?, [0x40, 0x01, 7]);
    /// # Ok::<(), WireError>(())
    /// ```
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
