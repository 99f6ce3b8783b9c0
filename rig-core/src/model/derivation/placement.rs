//! Where a manual says that the bits of a word come from.

use crate::model::light::sort_by_key;
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Mark, TagRange};

/// The pieces of one word. Bits that no piece takes are padding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The pieces, in any order.
    pub pieces: Vec<Piece>,
    /// Where to report a fault of the whole.
    pub mark: Option<Mark>,
}

/// A run of bits in a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The lowest bit, counted from the least significant.
    pub at: Num,
    /// The number of bits.
    pub width: Num,
    /// What the bits hold.
    pub source: Source,
    /// Where to report a fault.
    pub mark: Option<Mark>,
}

/// What a [`Piece`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Bits of a factor's representation.
    Factor {
        /// Which factor.
        index: usize,
        /// The lowest bit taken from it.
        from: usize,
    },
    /// No bits. It says that a factor's bits above its slices are always zero, and so are not stored.
    HighZeros {
        /// Which factor.
        index: usize,
    },
    /// A chosen constant.
    Constant(u128),
    /// The arm's tag, in two's complement.
    Tag(Num),
    /// Bits that are written as zero and may be read as anything.
    Ignored,
    /// Bits that are written as this constant and may be read as anything.
    Preferred(u128),
    /// Bits of a factor that other pieces hold too, and that must agree with those.
    Copy {
        /// Which factor.
        index: usize,
        /// The lowest bit taken from it.
        from: usize,
    },
    /// One of the arm's several tags.
    Tags {
        /// The one that is written. Without it, the bits are the whole of the first factor.
        own: Option<Num>,
        /// The others.
        ranges: Rc<[TagRange]>,
    },
}

impl Source {
    /// The factor and the lowest of its bits, unless it holds none or only a copy.
    pub(crate) fn slice(&self) -> Option<(usize, usize)> {
        match self {
            Self::Factor { index, from } => Some((*index, *from)),
            Self::Tags { own: None, .. } => Some((0, 0)),
            _ => None,
        }
    }

    /// For a tag, the one that is written and the ranges.
    pub(crate) fn tags(&self) -> Option<(Option<&Num>, &[TagRange])> {
        match self {
            Self::Tag(tag) => Some((Some(tag), &[])),
            Self::Tags { own: written, ranges } => Some((written.as_ref(), ranges)),
            _ => None,
        }
    }
}

impl Placement {
    /// Whether the top bits of a factor are left out.
    pub(crate) fn has_high_zeros(&self, index: usize) -> bool {
        self.pieces.iter().any(|piece| piece.source == Source::HighZeros { index })
    }

    /// The pieces that may take bits: those at unknown offsets, and then the others from the lowest up.
    pub(crate) fn upwards(&self) -> Vec<&Piece> {
        let mut pieces = self.pieces.iter().filter(|piece| !piece.width.is(0)).collect_vec();
        sort_by_key(&mut pieces, |piece| piece.at.known());
        pieces
    }

    /// The piece that holds the tag.
    pub(crate) fn tag(&self) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.source.tags().is_some())
    }
}
