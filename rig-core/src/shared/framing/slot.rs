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
    /// Whether its byte order is chosen at run time.
    pub has_chosen_order: bool,
    /// Whether it chooses the byte order of the whole type.
    pub chooses_order: bool,
    pub is_magic: bool,
    /// Whether it closes a cycle. If so, its extents are those of a [stand-in](Extent::stand_in).
    pub is_recursive: bool,
    pub is_optional: bool,
    pub takes_rest: bool,
    /// What `bytes` says.
    pub region: Option<Size>,
    /// What `bits` says.
    pub width: Option<Size>,
    /// For a sequence: how it ends, and the extent of its elements.
    pub ending: Option<(Ending, Extent)>,
    pub has_outer_tag: bool,
    /// The extent of the constant that fills its region.
    pub fill: Option<Extent>,
    pub align: Option<Size>,
    /// Whether the end of its region may cut off the bytes that align it.
    pub may_end_unpadded: bool,
    /// Whether the bytes that align it, and those after its end in a filled region, may be anything.
    pub ignores_padding: bool,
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
    ChosenOrder,
    ChoosesOrder,
    Magic,
    Recursive,
    Optional,
    Rest,
    /// With its size, if that is a constant.
    Region(Option<N>),
    /// With the width that `bits` gives, if that is a constant.
    Narrowed(Option<N>),
    /// With the count, if that is a constant, and an element.
    Counted(Option<N>, E),
    /// With the terminator and an element.
    Terminated(E, E),
    /// With an element.
    UpToNext(E),
    OuterTag,
    /// With the constant, and whether other bytes are accepted in its place.
    Filled(E, bool),
    /// With the alignment, if that is a constant, and whether the bytes that align it may be anything.
    Aligned(Option<N>, bool),
    UnpaddedEnd,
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

    pub(crate) const fn known(self) -> Option<usize> {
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
            has_chosen_order: false,
            chooses_order: false,
            is_magic: false,
            is_recursive: false,
            is_optional: false,
            takes_rest: false,
            region: None,
            width: None,
            ending: None,
            has_outer_tag: false,
            fill: None,
            align: None,
            may_end_unpadded: false,
            ignores_padding: false,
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
            Layer::ChosenOrder => self.has_chosen_order = true,
            Layer::ChoosesOrder => self.chooses_order = true,
            Layer::Magic => self.is_magic = true,
            Layer::Recursive => self.is_recursive = true,
            Layer::Optional => self.is_optional = true,
            Layer::Rest => self.takes_rest = true,
            Layer::Region(size) => self.region = Some(Size::of(size)),
            Layer::Narrowed(bits) => self.width = Some(Size::of(bits)),
            Layer::Counted(count, element) => self.ending = Some((Ending::Count(Size::of(count)), element)),
            Layer::Terminated(terminator, element) => {
                let bits = if let Some(bits) = terminator.bits { bits } else { 0 };
                let Extent { inherits, may_be_in_doubt, .. } = terminator;
                self.ending = Some((Ending::Terminator { bits, inherits, may_be_in_doubt }, element));
            }
            Layer::UpToNext(element) => self.ending = Some((Ending::Next, element)),
            Layer::OuterTag => self.has_outer_tag = true,
            Layer::Filled(fill, is_ignored) => {
                self.fill = Some(fill);
                self.ignores_padding = is_ignored;
            }
            Layer::Aligned(bytes, is_ignored) => {
                self.align = Some(Size::of(bytes));
                self.ignores_padding = is_ignored;
            }
            Layer::UnpaddedEnd => self.may_end_unpadded = true,
            Layer::Flag => self.is_flag = true,
            Layer::Coefficient(number) => self.coefficient = Some(number),
            Layer::Covers(first, last) => self.covers = Some((first, last)),
        }
    }

    /// Whether its bytes always start with those of its type, in a byte order that is known.
    pub const fn is_direct(&self) -> bool {
        let is_measured = self.region.is_some() || self.ending.is_some() || self.has_outer_tag;
        !self.is_optional && !is_measured && !self.has_chosen_order && self.width.is_none()
    }

    /// Its width, if it packs together with such neighbours.
    pub const fn packed_bits(&self) -> Option<usize> {
        if self.is_direct() && !self.takes_rest && self.align.is_none() { self.of.bits } else { None }
    }

    /// Whether it has a byte order of its own, stated or chosen.
    pub(crate) const fn has_own_order(&self) -> bool {
        self.endian.is_some() || self.has_chosen_order
    }

    /// Whether its bytes depend on the format of the type that it is in.
    pub(super) const fn inherits(&self) -> bool {
        !self.has_own_order() && (self.of.inherits || self.terminator_inherits())
    }

    /// Whether a `Rep` in it or in its terminator may be meant in two ways.
    pub(crate) const fn may_be_in_doubt(&self) -> bool {
        self.of.may_be_in_doubt
            || matches!(self.ending, Some((Ending::Terminator { may_be_in_doubt: true, .. }, _)))
    }

    /// Whether its terminator or its fill depends on the format around it.
    pub(crate) const fn terminator_inherits(&self) -> bool {
        matches!(self.ending, Some((Ending::Terminator { inherits: true, .. }, _)))
            || matches!(self.fill, Some(Extent { inherits: true, .. }))
    }

    /// Whether its end is found by stripping the fill from its region, since nothing else tells.
    pub(crate) const fn is_stripped(&self) -> bool {
        self.fill.is_some() && !self.content().is_delimited
    }

    /// Whether its type says all that there is to say of its size.
    const fn is_bounded_by_itself(&self) -> bool {
        self.of.is_delimited && self.region.is_none() && !self.takes_rest && !self.has_outer_tag
    }

    /// What it takes within its region, if it is there.
    pub(super) const fn content(&self) -> Extent {
        let of = self.of;
        match self.ending {
            None if self.is_recursive && self.is_bounded_by_itself() => of.as_element(),
            None => of,
            Some((Ending::Count(count), element)) => match (count.known(), element.max) {
                (Some(count), Some(max)) => {
                    of.sized(count.saturating_mul(element.min), count.checked_mul(max))
                }
                (Some(count), None) => of.sized(count.saturating_mul(element.min), None),
                (None, _) => of.sized(0, None),
            },
            Some((Ending::Terminator { .. }, _)) if self.fill.is_some() => of.sized(0, None),
            Some((Ending::Terminator { bits, .. }, _)) => of.sized(bits.div_ceil(8), None),
            Some((Ending::Next, _)) => of.sized(0, None),
        }
    }

    /// What it takes with its region and its zeros, if it is there.
    const fn when_there(&self) -> Extent {
        let content = self.content();
        let mut extent = match self.region {
            Some(region) => match region.known() {
                Some(size) => content.sized(size, Some(size)),
                None if self.fill.is_some() => content.sized(content.min, None),
                None => content.sized(content.min, content.max),
            },
            None => content,
        };
        extent.may_be_cut &= self.region.is_none();
        if let Some(align) = self.align {
            let padded = extent.aligned(align.known());
            let unpadded = Extent { min: extent.min, may_be_cut: true, ..padded.lossy() };
            extent = if self.may_end_unpadded { unpadded } else { padded };
        }
        let has_padding = self.align.is_some() || !self.is_stripped();
        extent.lossy_if(self.ignores_padding && has_padding)
    }

    /// Whether it takes bytes wherever it is there, so that it is absent where none are left.
    pub const fn takes_bytes(&self) -> bool {
        self.when_there().min > 0
    }

    /// What it takes in all.
    pub(super) const fn extent(&self) -> Extent {
        let mut extent = self.when_there();
        if self.is_optional {
            extent.min = 0;
        }
        extent.is_delimited &= !self.takes_rest;
        extent.inherits = self.inherits();
        extent.may_be_in_doubt = self.may_be_in_doubt() && !self.has_chosen_order;
        let runs_up_to_next = matches!(self.ending, Some((Ending::Next, _)));
        extent.awaits_proof = (extent.awaits_proof && !self.has_own_order()) || runs_up_to_next;
        extent.may_recur_at_once = self.of.may_recur_at_once;
        extent
    }
}
