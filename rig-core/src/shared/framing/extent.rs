//! What an outer type needs to know of a nested one.

use super::{Allowance, Cycle};
use crate::Format;
use crate::shared::flags::Flags;

/// How many bytes a `Wire` type takes, and whether it can tell where it ends.
///
/// ```
/// use rig_rep::wire::{Leb128, Wire};
///
/// let extent = Leb128::<u32>::EXTENT;
/// assert_eq!(extent.min(), 1);
/// assert_eq!(extent.max(), Some(5)); // Five groups of seven bits hold 32.
/// assert!(extent.is_delimited());
///
/// // A slice takes all that is left.
/// assert!(!<&[u8]>::EXTENT.is_delimited());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub(crate) min: usize,
    pub(crate) max: Option<usize>,
    pub(crate) is_delimited: bool,
    /// Whether it also accepts its bytes without their last padding. It then finds its end only in a region.
    pub(crate) may_be_cut: bool,
    pub(crate) is_canonical: bool,
    /// Whether its bytes depend on the format around it.
    pub(crate) inherits: bool,
    /// Whether it tells something apart by its first bytes, in a byte order that it inherits. The proof of
    /// that waits until the order is known.
    pub(crate) awaits_proof: bool,
    /// Whether a `Rep` in it may be meant in two ways, in a format that it inherits.
    pub(crate) may_be_in_doubt: bool,
    /// The width of a `Rep`, which can share bytes with its neighbours.
    pub(crate) bits: Option<usize>,
    /// The format that a `Rep` states.
    pub(crate) stated: Option<Format>,
    /// Whether a `Rep`, or something in it, states a format.
    pub(crate) keeps_bytes: bool,
    /// Whether it is an `Option` with a tag of its own.
    pub(crate) is_option: bool,
    /// Whether reading it takes memory that counts against the limit.
    pub(crate) allocates: bool,
    pub(crate) memory: Allowance,
    /// For a sequence, the size of its elements if they all have one.
    pub(crate) stride: Option<usize>,
    pub(crate) cycle: Cycle,
    /// Whether a reader can come to a recursive field before it has taken a byte.
    pub(crate) may_recur_at_once: bool,
    /// Whether it has an implied index whose size varies, so that writing may move bytes.
    pub(crate) may_move: bool,
    pub(crate) flaw: Option<Flaw>,
}

/// Why a type cannot be read in the way that was asked. The field that asked is blamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    ElementTakesRest,
    ElementMayBeEmpty,
    ElementIsBits,
    /// An enum's tag is not whole bytes, and its variants are.
    TagNeedsField,
    /// An enum's tag shares a byte with its variants' fields.
    TagIsJoined,
    /// An enum has magic bytes before its tag.
    TagHasMagic,
    /// An `Implied` is converted to a type that is not whole bytes.
    IndexIsBits,
}

impl Extent {
    /// That of a type which takes from `min` to `max` bytes, and finds its own end. With no `max` there
    /// is no limit.
    pub const fn new(min: usize, max: Option<usize>) -> Self {
        Self {
            min,
            max,
            is_delimited: true,
            may_be_cut: false,
            is_canonical: true,
            inherits: true,
            awaits_proof: false,
            may_be_in_doubt: false,
            bits: None,
            stated: None,
            keeps_bytes: false,
            is_option: false,
            allocates: false,
            memory: Allowance::DEFAULT,
            stride: None,
            cycle: Cycle::Closed,
            may_recur_at_once: false,
            may_move: false,
            flaw: None,
        }
    }

    /// The same, for a type that reads up to the end of its region.
    pub const fn taking_the_rest(self) -> Self {
        Self { is_delimited: false, ..self }
    }

    /// The same, for a type that may write other bytes than it read.
    pub const fn lossy(self) -> Self {
        self.lossy_if(true)
    }

    /// The fewest bytes that a value can take, or a lower bound on that.
    pub const fn min(&self) -> usize {
        self.min
    }

    /// The most bytes that a value can take, if a bound is known.
    pub const fn max(&self) -> Option<usize> {
        self.max
    }

    /// Whether a value finds its own end, so that other bytes can follow it.
    pub const fn is_delimited(&self) -> bool {
        self.is_delimited && !self.may_be_cut
    }

    /// Whether bytes that were read always write back the same.
    pub const fn is_canonical(&self) -> bool {
        self.is_canonical && !self.cycle.is_open()
    }

    #[doc(hidden)]
    pub const fn lossy_if(self, is_lossy: bool) -> Self {
        Self { is_canonical: self.is_canonical && !is_lossy, ..self }
    }

    #[doc(hidden)]
    pub const fn allocating_if(self, allocates: bool) -> Self {
        Self { allocates: self.allocates || allocates, ..self }
    }

    /// The same, for a type that shares no byte with its neighbours.
    #[doc(hidden)]
    pub const fn in_own_bytes(self) -> Self {
        let is_ragged = matches!(self.bits, Some(bits) if bits % 8 != 0);
        Self { bits: None, flaw: if is_ragged { Some(Flaw::IndexIsBits) } else { self.flaw }, ..self }
    }

    /// That of an implied index of this type.
    #[doc(hidden)]
    pub const fn as_index(self, is_lossy: bool) -> Self {
        Self { may_move: self.exact().is_none(), ..self.lossy_if(is_lossy) }
    }

    /// That of a type whose bytes are the same in every format.
    #[doc(hidden)]
    pub const fn in_any_format(self) -> Self {
        Self { inherits: false, awaits_proof: false, may_be_in_doubt: false, ..self }
    }

    /// That of a `Rep` of this width, with these flags.
    #[doc(hidden)]
    pub const fn fixed(bits: usize, flags: Flags) -> Self {
        let bytes = bits.div_ceil(8);
        let stated = flags.stated();
        let holds_pinned = stated.is_none() && flags.has(Flags::PINNED) && !flags.has(Flags::WORD);
        Self {
            inherits: stated.is_none() && (bits > 8 || flags.has(Flags::BIT_FIELDS)),
            may_be_in_doubt: flags.may_be_in_doubt(),
            bits: Some(bits),
            stated,
            keeps_bytes: flags.needs_own_bytes(bits) || holds_pinned,
            is_option: flags.has(Flags::OPTION),
            ..Self::new(bytes, Some(bytes)).lossy_if(flags.has(Flags::LOSSY))
        }
    }

    /// That of as many of these as there are in a region.
    #[doc(hidden)]
    pub const fn repeated(self) -> Self {
        let flaw = match self.bits {
            _ if self.flaw.is_some() => self.flaw,
            _ if !self.is_delimited => Some(Flaw::ElementTakesRest),
            _ if self.min == 0 => Some(Flaw::ElementMayBeEmpty),
            Some(bits) if bits % 8 != 0 => Some(Flaw::ElementIsBits),
            _ => None,
        };
        Self { flaw, stride: self.exact(), ..self.sized(0, None).taking_the_rest() }
    }

    /// That of `count` of these, one after another.
    #[doc(hidden)]
    pub const fn times(self, count: usize) -> Self {
        let max = if let Some(max) = self.max { max.checked_mul(count) } else { None };
        let flaw = match self.repeated().flaw {
            Some(Flaw::ElementMayBeEmpty) => None,
            flaw => flaw,
        };
        Self { flaw, ..self.sized(self.min.saturating_mul(count), max) }
    }

    /// The same, with zeros up to a multiple of `align`, which is given if it is a constant.
    pub(super) const fn aligned(self, align: Option<usize>) -> Self {
        let Some(align @ 1..) = align else { return Self { max: None, ..self } };
        let max = if let Some(max) = self.max { max.checked_next_multiple_of(align) } else { None };
        Self { min: self.min.div_ceil(align).saturating_mul(align), max, ..self }
    }

    /// The same contents in another number of bytes.
    pub(super) const fn sized(self, min: usize, max: Option<usize>) -> Self {
        Self {
            inherits: self.inherits,
            awaits_proof: self.awaits_proof,
            may_be_in_doubt: self.may_be_in_doubt,
            allocates: self.allocates,
            memory: self.memory.max(Allowance::DEFAULT),
            may_be_cut: self.may_be_cut,
            cycle: self.cycle,
            may_recur_at_once: self.may_recur_at_once,
            may_move: self.may_move,
            ..Self::new(min, max).lossy_if(!self.is_canonical)
        }
    }

    /// This, followed by `next`.
    pub(super) const fn then(self, next: Self) -> Self {
        let max = match (self.max, next.max) {
            (Some(max), Some(more)) => max.checked_add(more),
            _ => None,
        };
        let may_recur_at_once = self.may_recur_at_once || (self.min == 0 && next.may_recur_at_once);
        Self { may_recur_at_once, ..self.with(next, self.min.saturating_add(next.min), max) }
    }

    /// This, or else `other`.
    pub(super) const fn or(self, other: Self) -> Self {
        let max = match (self.max, other.max) {
            (Some(max), Some(other_max)) => Some(if max > other_max { max } else { other_max }),
            _ => None,
        };
        let min = if self.min < other.min { self.min } else { other.min };
        self.with(other, min, max)
    }

    /// The contents of both, in from `min` to `max` bytes.
    const fn with(self, other: Self, min: usize, max: Option<usize>) -> Self {
        Self {
            is_delimited: self.is_delimited && other.is_delimited,
            inherits: self.inherits || other.inherits,
            awaits_proof: self.awaits_proof || other.awaits_proof,
            may_be_in_doubt: self.may_be_in_doubt || other.may_be_in_doubt,
            allocates: self.allocates || other.allocates,
            memory: self.memory.max(other.memory),
            may_be_cut: self.may_be_cut || other.may_be_cut,
            cycle: self.cycle.and(other.cycle),
            may_recur_at_once: self.may_recur_at_once || other.may_recur_at_once,
            may_move: self.may_move || other.may_move,
            ..self.sized(min, max).lossy_if(!other.is_canonical)
        }
    }

    /// Its size, if every value has the same.
    pub(crate) const fn exact(&self) -> Option<usize> {
        match self.max {
            Some(max) if max == self.min => Some(max),
            _ => None,
        }
    }
}

impl Flaw {
    /// What follows the name of the field.
    pub(crate) const fn text(self) -> &'static str {
        match self {
            Self::ElementTakesRest => {
                " has elements that read to the end of their region, so the first would take them all\n\
                 help: give the element's last field a `bytes`, `count` or `until`"
            }
            Self::ElementMayBeEmpty => {
                " has elements that may take no bytes, so no input can say how many there are\n\
                 help: give the element a field that is always there"
            }
            Self::ElementIsBits => {
                " has elements that are not whole bytes\n\
                 help: put `#[rep(bit_stream)]` on the type, or group the elements in whole bytes"
            }
            Self::TagNeedsField => {
                " is an enum whose tag does not fill a byte\n\
                 help: keep the tag in an earlier field and name that in `tag = ..`, or widen `tag_bits`"
            }
            Self::TagIsJoined => {
                " is an enum whose tag shares a byte with its fields, so the tag cannot lie elsewhere\n\
                 help: remove `tag`, or make each variant whole bytes"
            }
            Self::IndexIsBits => {
                " is an `Implied` with a conversion, so it must be stored as whole bytes\n\
                 help: write the conversion as arithmetic where the field is named, or make it a plain field"
            }
            Self::TagHasMagic => {
                " is an enum whose `magic` comes before its tag, so the tag cannot lie elsewhere\n\
                 help: remove `tag`, or move `magic` to the field that holds the tag"
            }
        }
    }
}
