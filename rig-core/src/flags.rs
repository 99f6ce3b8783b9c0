//! The plain facts about a layout, which packing and outer types can ask without evaluating its nodes.

use crate::{Endian, Format, Order};

/// A set of the facts below. It is one number, since a derive writes one for every type.
#[derive(Clone, Copy, Debug)]
pub struct Flags(pub u16);

impl Flags {
    pub const NONE: Self = Self(0);

    /// Something inside it keeps its own bytes.
    pub const PINNED: Self = Self(1);
    /// Some values have several byte strings.
    pub const LOSSY: Self = Self(1 << 1);
    /// Something inside it is not whole bytes.
    pub const BIT_FIELDS: Self = Self(1 << 2);
    /// Something inside it [keeps its order](Self::KEEPS_ORDER).
    pub const KEPT_ORDER: Self = Self(1 << 3);
    /// Packing it runs the user's code, which may panic.
    pub const CODEC: Self = Self(1 << 4);
    /// The user's code may refuse bits somewhere inside it.
    pub const GUARD: Self = Self(1 << 5);
    /// Packing it builds a target type through a `Codec`, which panics if that refuses.
    pub const STAGED_CODEC: Self = Self(1 << 6);
    /// What is true of a field is true of the type around it, for all of the above.
    const INHERITED: u16 = (1 << 7) - 1;

    /// It has no values.
    pub const EMPTY: Self = Self(1 << 7);
    pub const IGNORES_PADDING: Self = Self(1 << 8);
    /// Its parts keep its own bit order wherever it is nested. Which words a catch-all may hold must not
    /// depend on the parent.
    pub const KEEPS_ORDER: Self = Self(1 << 9);
    /// It states a format, and does not inherit one.
    const STATED: Self = Self(1 << 10);
    const BIG: Self = Self(1 << 11);
    const MSB_FIRST: Self = Self(1 << 12);

    /// The top bits count the derived types that lie one inside another, and start again above the deepest.
    const LEVEL: u16 = 1 << 13;
    const LEVELS: u16 = 7 * Self::LEVEL;

    /// Those of a type that states this format, if any.
    pub const fn stating(format: Option<Format>) -> Self {
        let Some(format) = format else { return Self::NONE };
        Self::STATED.and(Self::BIG, format.is_big_endian()).and(Self::MSB_FIRST, format.is_msb_first())
    }

    pub const fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    /// These, and `flag` if it `applies`.
    pub const fn and(self, flag: Self, applies: bool) -> Self {
        if applies { Self(self.0 | flag.0) } else { self }
    }

    /// These, and what follows from having a field with the flags `field` and a width of `bits`.
    pub const fn around(self, field: Self, bits: usize) -> Self {
        let pinned = if field.0 & Self::STATED.0 != 0 { Self::PINNED.0 } else { 0 };
        let kept = if field.0 & Self::KEEPS_ORDER.0 != 0 { Self::KEPT_ORDER.0 } else { 0 };
        let odd = if bits % 8 != 0 { Self::BIT_FIELDS.0 } else { 0 };
        let levels = if field.0 > self.0 && field.0 < Self::LEVELS { field.0 } else { self.0 } & Self::LEVELS;
        Self(self.0 & !Self::LEVELS | field.0 & Self::INHERITED | pinned | kept | odd | levels)
    }

    /// These, for a derived type, once its fields have been counted.
    pub const fn deeper(self) -> Self {
        Self(self.0 + Self::LEVEL)
    }

    pub const fn is_deepest(self) -> bool {
        self.0 >= Self::LEVELS
    }

    pub const fn is_inhabited(self) -> bool {
        self.0 & Self::EMPTY.0 == 0
    }

    /// The format that it has when it is packed on its own.
    pub const fn format(self) -> Format {
        Format {
            endian: if self.has(Self::BIG) { Endian::Big } else { Endian::Little },
            order: if self.has(Self::MSB_FIRST) { Order::MsbFirst } else { Order::LsbFirst },
        }
    }

    pub const fn stated(self) -> Option<Format> {
        if self.has(Self::STATED) { Some(self.format()) } else { None }
    }
}
