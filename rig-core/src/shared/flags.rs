//! The plain facts about a layout, which packing and outer types can ask without evaluating its nodes.

use crate::{Endian, Format, Order};

/// A set of the facts below. It is one number, since a derive writes one for every type.
#[derive(Clone, Copy, Debug)]
pub struct Flags(pub u64);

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
    pub const TARGET_CODEC: Self = Self(1 << 6);
    /// It has a `validate`, or something inside it has.
    pub const VALIDATES: Self = Self(1 << 25);
    /// A field inside it has `skip`.
    pub const SKIPS: Self = Self(1 << 26);
    /// A field inside it is `write_only`.
    pub const WRITE_ONLY: Self = Self(1 << 27);
    /// A field inside it is `write_one_to_clear`.
    pub const CLEARED_BY_ONE: Self = Self(1 << 28);
    /// A field inside it is `write_zero_to_clear`.
    pub const CLEARED_BY_ZERO: Self = Self(1 << 29);
    /// Somewhere inside it, a `reset` decides the padding of a nested type, which no node shows.
    pub const RESETS_INSIDE: Self = Self(1 << 30);
    /// A struct inside it has a `reset`.
    pub const HAS_RESET: Self = Self(1 << 31);
    /// It is or holds a type with an integer target, and nothing says whether that is stored as the integer.
    pub const UNDECIDED: Self = Self(1 << 32);
    /// What is true of a field is true of the type around it, for all of the above.
    /// These three stop at a word.
    const OF_FORMATS: u64 = Self::PINNED.0 | Self::KEPT_ORDER.0 | Self::UNDECIDED.0;
    const INHERITED: u64 = (((1 << 7) - 1) | ((1 << 32) - (1 << 25))) & !Self::OF_FORMATS;

    /// It has no values.
    pub const EMPTY: Self = Self(1 << 7);
    /// Its padding may hold anything when it is read.
    pub const IGNORES_PADDING: Self = Self(1 << 8);
    /// Its parts keep its own bit order wherever it is nested. Which words a catch-all may hold must not
    /// depend on the parent.
    pub const KEEPS_ORDER: Self = Self(1 << 9);
    /// It states a format, and does not inherit one.
    const STATED: Self = Self(1 << 10);
    const BIG: Self = Self(1 << 11);
    const MSB_FIRST: Self = Self(1 << 12);
    /// The format that it states is only an `order`.
    pub const ONLY_ORDER: Self = Self(1 << 13);
    /// A parent stores its integer as an unsigned field, whatever the formats of the two.
    pub const WORD: Self = Self(1 << 14);
    /// Its packed forms carry its padding along.
    pub const KEEPS_PADDING: Self = Self(1 << 15);
    /// Its errors count bits from the most significant.
    pub const COUNTS_DOWN: Self = Self(1 << 16);
    /// Its target is an integer.
    pub const HAS_WORD: Self = Self(1 << 17);
    /// A field of its own is a flag that writing clears.
    pub const CLEARS: Self = Self(1 << 18);
    /// A field of some type inside it is.
    pub const HOLDS_CLEARS: Self = Self(1 << 19);
    /// Its integer in its own format, read as unsigned, grows as its values do.
    pub const ASCENDS: Self = Self(1 << 20);
    /// It is a signed number or a float, whose values are in the order of those numbers.
    pub const BY_NUMBER: Self = Self(1 << 21);
    /// It is at most 16 octets, and its values are in the order of those.
    pub const BY_OCTETS: Self = Self(1 << 22);
    /// Any of those three: an `ordered` type can have it as a field.
    pub const HAS_ORDER: Self = Self(Self::ASCENDS.0 | Self::BY_NUMBER.0 | Self::BY_OCTETS.0);
    /// Its target is a signed integer.
    pub const SIGNED_WORD: Self = Self(1 << 23);
    /// It is an `Option`.
    pub const OPTION: Self = Self(1 << 24);
    /// It is a tuple struct with one field.
    pub const NEWTYPE: Self = Self(1 << 33);

    /// One of these is in whatever may be stored in other bits than it packs to.
    /// A `Codec` may be lossy and not say so.
    pub const MAY_HAVE_SPARE_BITS: Self = Self(Self::LOSSY.0 | Self::CODEC.0);
    /// One of these is in whatever may have ignored padding.
    pub const MAY_HAVE_PADDING: Self = Self(Self::LOSSY.0 | Self::IGNORES_PADDING.0);

    /// The top bits count the derived types that lie one inside another, and start again above the deepest.
    const LEVEL: u64 = 1 << 61;
    const LEVELS: u64 = 7 * Self::LEVEL;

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

    /// These, for a type that has the same layout but other values, which have no order and are no `Option`.
    pub const fn unordered(self) -> Self {
        Self(self.0 & !Self::HAS_ORDER.0 & !Self::OPTION.0)
    }

    /// These, where `order = inherit` has said how everything inside is stored.
    pub const fn decided(self) -> Self {
        Self(self.0 & !Self::UNDECIDED.0)
    }

    /// Whether a type inside may be meant in two ways under a parent that has a format.
    pub const fn may_be_in_doubt(self) -> bool {
        self.0 & (Self::UNDECIDED.0 | Self::KEEPS_ORDER.0 | Self::KEPT_ORDER.0) != 0
            && self.0 & (Self::STATED.0 | Self::WORD.0) == 0
    }

    /// These, and what follows from having a field with the flags `field` and a width of `bits`.
    pub const fn around(self, field: Self, bits: usize) -> Self {
        let formats = if field.0 & Self::WORD.0 != 0 {
            0
        } else if field.0 & Self::STATED.0 != 0 {
            field.decided().0 & Self::OF_FORMATS | Self::PINNED.0
        } else if field.0 & Self::KEEPS_ORDER.0 != 0 {
            field.0 & Self::OF_FORMATS | Self::KEPT_ORDER.0
        } else {
            field.0 & Self::OF_FORMATS
        };
        let bit_fields = if bits % 8 != 0 { Self::BIT_FIELDS.0 } else { 0 };
        let field_clears = field.0 & (Self::CLEARS.0 | Self::HOLDS_CLEARS.0) != 0;
        let clears = if field_clears { Self::HOLDS_CLEARS.0 } else { 0 };
        let gained = field.0 & Self::INHERITED | formats | bit_fields | clears;

        // The levels are the top bits, so the greater number has the deeper nest.
        let deeper = if field.0 > self.0 && field.0 < Self::LEVELS { field.0 } else { self.0 };
        Self(self.0 & !Self::LEVELS | gained | deeper & Self::LEVELS)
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

    /// The format whose bytes it keeps inside another type. A word has no bytes of its own there.
    pub const fn stated(self) -> Option<Format> {
        if self.has(Self::STATED) && !self.has(Self::WORD) { Some(self.format()) } else { None }
    }

    /// Whether a type of this width must be whole bytes on a byte boundary where the other byte order is
    /// around it. A byte has no byte order, and `order` alone asks for none where there are no bytes to keep.
    pub const fn needs_own_bytes(self, bits: usize) -> bool {
        let has_no_bytes_to_keep = self.has(Self::ONLY_ORDER) && bits % 8 != 0 && bits <= 128;
        self.stated().is_some() && bits > 8 && !has_no_bytes_to_keep
    }
}
