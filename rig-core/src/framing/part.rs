//! One field, as far as its size goes.

use super::Extent;
use crate::Endian;

/// A field, a length prefix or some padding.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub name: &'a str,
    /// That of the type that is stored. With a `tag` elsewhere, it leaves the tag out.
    pub of: Extent,
    pub endian: Option<Endian>,
    pub is_optional: bool,
    pub takes_rest: bool,
    /// What `bytes` says.
    pub region: Option<Size>,
    /// For a sequence: how it ends, and the extent of its elements.
    pub ending: Option<(Ending, Extent)>,
    pub has_outer_tag: bool,
    pub align: Option<usize>,
    /// Whether it is an `Implied` that says if an `Option` is there.
    pub is_flag: bool,
    /// For an `Implied` that is solved for, the number that multiplies it.
    pub coefficient: Option<Option<i128>>,
    /// For a checksum, the first and the last part that it covers.
    pub covers: Option<(usize, usize)>,
}

/// A number of bytes or of elements.
#[derive(Clone, Copy, Debug)]
pub enum Size {
    Varies,
    /// A constant, unless it overflows.
    Is(Option<i128>),
}

/// How a sequence ends, if not with its region.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Count(Size),
    /// At a constant of so many bits.
    Terminator(usize),
    /// Where the next part can begin.
    Next,
}

impl Size {
    pub(super) const fn known(self) -> Option<usize> {
        match self {
            Self::Is(Some(size)) if size >= 0 && size <= isize::MAX as i128 => Some(size as usize),
            _ => None,
        }
    }

    pub(super) const fn is_impossible(self) -> bool {
        matches!(self, Self::Is(_)) && self.known().is_none()
    }
}

impl<'a> Part<'a> {
    /// A field without attributes.
    pub const fn new(name: &'a str, of: Extent) -> Self {
        Self {
            name,
            of,
            endian: None,
            is_optional: false,
            takes_rest: false,
            region: None,
            ending: None,
            has_outer_tag: false,
            align: None,
            is_flag: false,
            coefficient: None,
            covers: None,
        }
    }

    /// What `align` comes to. The rules refuse the zero that stands for an impossible one.
    pub const fn alignment(bytes: Option<i128>) -> usize {
        if let Some(bytes) = Size::Is(bytes).known() { bytes } else { 0 }
    }

    /// Whether its bytes always start with those of its type.
    pub const fn is_direct(&self) -> bool {
        !self.is_optional && self.region.is_none() && self.ending.is_none() && !self.has_outer_tag
    }

    /// Its width, if it packs together with such neighbours.
    pub const fn packed_bits(&self) -> Option<usize> {
        if self.is_direct() && !self.takes_rest && self.align.is_none() { self.of.bits } else { None }
    }

    /// Whether its bytes depend on the format of the type that it is in.
    pub(super) const fn inherits(&self) -> bool {
        let has_wide_terminator = matches!(self.ending, Some((Ending::Terminator(9..), _)));
        self.endian.is_none() && (self.of.inherits || has_wide_terminator)
    }

    /// What it takes within its region, if it is there.
    pub(super) const fn content(&self) -> Extent {
        let of = self.of;
        match self.ending {
            None => of,
            Some((Ending::Count(count), element)) => match (count.known(), element.max) {
                (Some(count), Some(max)) => {
                    of.sized(count.saturating_mul(element.min), count.checked_mul(max))
                }
                (Some(count), None) => of.sized(count.saturating_mul(element.min), None),
                (None, _) => of.sized(0, None),
            },
            Some((Ending::Terminator(bits), _)) => of.sized(bits.div_ceil(8), None),
            Some((Ending::Next, _)) => of.sized(0, None),
        }
    }

    /// What it takes with its region and its zeros, if it is there.
    pub(crate) const fn when_there(&self) -> Extent {
        let content = self.content();
        let mut extent = match self.region {
            Some(region) => match region.known() {
                Some(size) => content.sized(size, Some(size)),
                None => content.sized(content.min, content.max),
            },
            None => content,
        };
        if let Some(align @ 1..) = self.align {
            extent.min = extent.min.div_ceil(align).saturating_mul(align);
            if let Some(max) = extent.max {
                extent.max = max.checked_next_multiple_of(align);
            }
        }
        extent
    }

    /// What it takes in all.
    pub(super) const fn extent(&self) -> Extent {
        let mut extent = self.when_there();
        if self.is_optional {
            extent.min = 0;
        }
        extent.is_delimited &= !self.takes_rest;
        extent.inherits = self.inherits();
        extent.awaits_proof =
            extent.awaits_proof && self.endian.is_none() || matches!(self.ending, Some((Ending::Next, _)));
        extent
    }
}
