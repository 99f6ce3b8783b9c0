//! One field, as far as its size goes.

use super::{Extent, Whole};
use crate::Endian;

/// A field, a length prefix or some padding.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'a> {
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
    /// The rules refuse the zero that stands for an impossible alignment.
    pub align: Option<usize>,
    /// Whether the bytes that align it may be anything.
    pub ignores_alignment: bool,
    /// Whether it is an `Implied` that says if an `Option` is there.
    pub is_flag: bool,
    /// For an `Implied` that is solved for, the number that multiplies it, unless that overflows.
    pub coefficient: Option<Option<Whole>>,
    /// For a checksum, the first and the last slot that it covers.
    pub covers: Option<(usize, usize)>,
}

/// One fact about a [`Slot`].
/// In the model, `E` and `N` are terms for an extent and a constant, and here they are values.
#[derive(Clone, Copy, Debug)]
pub enum Layer<E = Extent, N = Option<Whole>> {
    Endian(Endian),
    Optional,
    Rest,
    /// With its size, if that is a constant.
    Region(Option<N>),
    /// With the count, if that is a constant, and an element.
    Counted(Option<N>, E),
    /// With the terminator and an element.
    Terminated(E, E),
    /// With an element.
    UpToNext(E),
    OuterTag,
    /// With whether the bytes that align it may be anything.
    Aligned(N, bool),
    Flag,
    Coefficient(N),
    Covers(usize, usize),
}

/// A number of bytes or of elements.
#[derive(Clone, Copy, Debug)]
pub enum Size {
    Varies,
    /// A constant, unless it overflows.
    Is(Option<Whole>),
}

/// How a sequence ends, if not with its region.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Count(Size),
    /// At a constant of so many bits, which may inherit its format.
    Terminator {
        bits: usize,
        inherits: bool,
        may_be_in_doubt: bool,
    },
    /// Where the next slot can begin.
    Next,
}

impl Size {
    const fn of(constant: Option<Option<Whole>>) -> Self {
        if let Some(size) = constant { Self::Is(size) } else { Self::Varies }
    }

    pub(super) const fn known(self) -> Option<usize> {
        let Self::Is(Some(size)) = self else { return None };
        if let Some(size @ 0..) = size.to_isize() { Some(size as usize) } else { None }
    }

    pub(super) const fn is_impossible(self) -> bool {
        matches!(self, Self::Is(_)) && self.known().is_none()
    }
}

impl<'a> Slot<'a> {
    /// The slot that stores a type of the extent `of`.
    pub const fn new(name: &'a str, of: Extent, mut layers: &[Layer]) -> Self {
        let mut slot = Self {
            name,
            of,
            endian: None,
            is_optional: false,
            takes_rest: false,
            region: None,
            ending: None,
            has_outer_tag: false,
            align: None,
            ignores_alignment: false,
            is_flag: false,
            coefficient: None,
            covers: None,
        };
        while let [layer, rest @ ..] = layers {
            slot.add(*layer);
            layers = rest;
        }
        slot
    }

    const fn add(&mut self, layer: Layer) {
        match layer {
            Layer::Endian(endian) => self.endian = Some(endian),
            Layer::Optional => self.is_optional = true,
            Layer::Rest => self.takes_rest = true,
            Layer::Region(size) => self.region = Some(Size::of(size)),
            Layer::Counted(count, element) => self.ending = Some((Ending::Count(Size::of(count)), element)),
            Layer::Terminated(terminator, element) => {
                let bits = if let Some(bits) = terminator.bits { bits } else { 0 };
                let Extent { inherits, may_be_in_doubt, .. } = terminator;
                self.ending = Some((Ending::Terminator { bits, inherits, may_be_in_doubt }, element));
            }
            Layer::UpToNext(element) => self.ending = Some((Ending::Next, element)),
            Layer::OuterTag => self.has_outer_tag = true,
            Layer::Aligned(bytes, is_ignored) => {
                self.align = Some(if let Some(bytes) = Size::Is(bytes).known() { bytes } else { 0 });
                self.ignores_alignment = is_ignored;
            }
            Layer::Flag => self.is_flag = true,
            Layer::Coefficient(number) => self.coefficient = Some(number),
            Layer::Covers(first, last) => self.covers = Some((first, last)),
        }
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
        self.endian.is_none() && (self.of.inherits || self.terminator_inherits())
    }

    /// Whether a `Rep` in it or in its terminator may be meant in two ways.
    pub(crate) const fn may_be_in_doubt(&self) -> bool {
        self.of.may_be_in_doubt
            || matches!(self.ending, Some((Ending::Terminator { may_be_in_doubt: true, .. }, _)))
    }

    pub(crate) const fn terminator_inherits(&self) -> bool {
        matches!(self.ending, Some((Ending::Terminator { inherits: true, .. }, _)))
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
            Some((Ending::Terminator { bits, .. }, _)) => of.sized(bits.div_ceil(8), None),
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
        extent.lossy_if(self.ignores_alignment)
    }

    /// What it takes in all.
    pub(super) const fn extent(&self) -> Extent {
        let mut extent = self.when_there();
        if self.is_optional {
            extent.min = 0;
        }
        extent.is_delimited &= !self.takes_rest;
        extent.inherits = self.inherits();
        extent.may_be_in_doubt = self.may_be_in_doubt();
        let runs_up_to_next = matches!(self.ending, Some((Ending::Next, _)));
        extent.awaits_proof = (extent.awaits_proof && self.endian.is_none()) || runs_up_to_next;
        extent
    }
}
