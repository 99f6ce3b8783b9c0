//! Finds the declarations that can be meant in two ways, and an `endian` that has no effect.

use super::{Derived, Detail, Kind, WireLayout};
use crate::runtime::layout::facts::Doubt;
use crate::shared::format::Format;
use crate::shared::framing::Plan;

impl WireLayout {
    /// What can be meant in two ways in one of its slots, which has this format.
    pub(crate) const fn doubt_in(&self, arm: usize, index: usize, format: Format) -> Option<Doubt> {
        let Kind::Derived(derived) = &self.kind else { return None };
        derived.detail(arm, index).doubt(format, false)
    }

    /// What in it can be meant in two ways in a field of this format. All but a `Rep` take only the byte order.
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let inner = Format::of(format.endian);
        match self.kind {
            _ if !self.extent.may_be_in_doubt => None,
            Kind::Fixed(layout) => layout.doubt(format, inherits),
            Kind::Sequence { element, .. } => element.doubt(inner, inherits),
            Kind::Derived(derived @ Derived { plan: Plan { stated: None, .. }, .. }) => {
                derived.doubt(inner, inherits)
            }
            _ => None,
        }
    }

    /// Whether all of it keeps the other byte order, whatever is around it.
    pub(crate) const fn overrules_endian(&self, is_big: bool) -> bool {
        match self.kind {
            Kind::Fixed(layout) => layout.overrules_endian(is_big),
            Kind::Sequence { element, .. } => element.overrules_endian(is_big),
            Kind::Derived(Derived { plan: Plan { stated: Some(format), .. }, .. }) => {
                format.is_big_endian() != is_big
            }
            _ => false,
        }
    }
}

impl Derived {
    /// The first among the slots that have no `endian` of their own.
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let mut arm = 0;
        while arm < self.plan.arms.len() {
            let slots = self.plan.arms[arm].slots;
            let mut index = 0;
            while index < slots.len() {
                let detail = self.detail(arm, index);
                if let (None, Some(doubt)) = (slots[index].endian, detail.doubt(format, inherits)) {
                    return Some(doubt);
                }
                index += 1;
            }
            arm += 1;
        }
        None
    }
}

impl Detail {
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let inherits = inherits || self.inherits;
        match (self.of.doubt(format, inherits), self.terminator) {
            (None, Some(terminator)) => terminator.doubt(format, inherits),
            (doubt, _) => doubt,
        }
    }
}
