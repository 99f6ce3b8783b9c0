//! Byte order and bit order.

/// How the bytes of a layout's integer are stored.
///
/// ```
/// use rig_rep::{Endian, prelude::*};
///
/// assert_eq!(u16::LAYOUT.format().endian, Endian::Little);
/// assert_eq!(0x1234_u16.to_bytes(), [0x34, 0x12]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Endian {
    /// The least significant byte comes first.
    Little,
    /// The most significant byte comes first.
    Big,
}

/// Which end of a layout's integer its first field takes.
///
/// ```
/// use rig_rep::{Order, int::u4, prelude::*};
///
/// #[derive(Rep)]
/// #[rep(order = msb_first)]
/// struct Nibbles(u4, u4);
///
/// assert_eq!(Nibbles::LAYOUT.format().order, Order::MsbFirst);
/// assert_eq!(Nibbles(u4::new(1), u4::new(2)).to_bytes(), [0x12]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The first field takes the least significant bits.
    LsbFirst,
    /// The first field takes the most significant bits.
    MsbFirst,
}

/// A byte order with a bit order.
///
/// ```
/// use rig_rep::{Endian, Format, Order, prelude::*};
///
/// #[derive(Rep)]
/// #[rep(endian = big)]
/// struct Port(u16);
///
/// assert_eq!(Port::LAYOUT.format(), Format { endian: Endian::Big, order: Order::MsbFirst });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    /// How the bytes are stored.
    pub endian: Endian,
    /// Which end the first field takes.
    pub order: Order,
}

impl Format {
    /// Little-endian with the first field lowest: the default.
    pub const LITTLE: Self = Self { endian: Endian::Little, order: Order::LsbFirst };
    /// Big-endian with the first field highest, as RFC diagrams read.
    pub const BIG: Self = Self { endian: Endian::Big, order: Order::MsbFirst };

    /// What `endian = ..` means when no order is stated.
    #[inline]
    pub const fn of(endian: Endian) -> Self {
        match endian {
            Endian::Little => Self::LITTLE,
            Endian::Big => Self::BIG,
        }
    }

    /// Whether the most significant byte comes first.
    #[inline]
    pub const fn is_big_endian(self) -> bool {
        matches!(self.endian, Endian::Big)
    }

    /// Whether the first field takes the most significant bits.
    #[inline]
    pub const fn is_msb_first(self) -> bool {
        matches!(self.order, Order::MsbFirst)
    }
}
