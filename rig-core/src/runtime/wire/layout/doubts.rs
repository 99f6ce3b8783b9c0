//! Finds the declarations that can be meant in two ways, and an `endian` that has no effect.

use super::{Derived, Detail, Structure, WireLayout};
use crate::runtime::layout::facts::Doubt;
use crate::shared::format::Format;
use crate::shared::framing::Plan;

impl WireLayout {
    /// What can be meant in two ways in one of its slots, which has this format.
    pub(crate) const fn doubt_in(&self, arm: usize, index: usize, format: Format) -> Option<Doubt> {
        let Structure::Derived(derived) = &self.structure else { return None };
        derived.detail(arm, index).doubt(format, false)
    }

    /// What in it can be meant in two ways in a field of this format. All but a `Rep` take only the byte
    /// order.
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let inner = Format::of(format.endian);
        match self.structure {
            _ if !self.extent.may_be_in_doubt => None,
            Structure::Fixed(layout) => layout.doubt(format, inherits),
            Structure::Sequence { element, .. } => element.doubt(inner, inherits),
            Structure::Derived(
                derived @ Derived { plan: Plan { stated: None, chooses_order: false, .. }, .. },
            ) => derived.doubt(inner, inherits),
            _ => None,
        }
    }

    /// Whether all of it has a byte order that it chooses itself.
    pub(crate) const fn chooses_order(&self) -> bool {
        match self.structure {
            Structure::Sequence { element, .. } => element.chooses_order(),
            Structure::Derived(derived) => derived.plan.chooses_order,
            _ => false,
        }
    }

    /// Whether all of it keeps the other byte order, whatever is around it.
    pub(crate) const fn overrules_endian(&self, is_big: bool) -> bool {
        match self.structure {
            Structure::Fixed(layout) => layout.overrules_endian(is_big),
            Structure::Sequence { element, .. } => element.overrules_endian(is_big),
            Structure::Derived(Derived { plan: Plan { stated: Some(format), .. }, .. }) => {
                format.is_big_endian() != is_big
            }
            _ => false,
        }
    }
}

impl Derived {
    /// The first doubt among the slots that have no `endian` of their own.
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let mut arm = 0;
        while arm < self.plan.arms.len() {
            let slots = self.plan.arms[arm].slots;
            let mut index = 0;
            while index < slots.len() {
                let doubt = self.detail(arm, index).doubt(format, inherits);
                if doubt.is_some() && !slots[index].has_own_order() {
                    return doubt;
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
        let doubt = match (self.of.doubt(format, inherits), self.terminator) {
            (None, Some(terminator)) => terminator.doubt(format, inherits),
            (doubt, _) => doubt,
        };
        match (doubt, self.fill) {
            (None, Some(fill)) => fill.doubt(format, inherits),
            (doubt, _) => doubt,
        }
    }
}
