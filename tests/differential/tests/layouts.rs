//! What `LAYOUT` says about where bits are, against where the reference puts them.

use crate::checks::Trial;
use crate::generator::Names;
use rig_rep::layout::{Content, Layout, Part, Variant};
use rig_rep_core::model::Value;

/// Probing a layout is slow, so wider types and further values are left out.
const MAX_BITS: usize = 1200;
const MAX_VALUES: usize = 8;

/// One value, and the bits of its integer from the lowest.
struct Witness<'a> {
    layout: &'static Layout,
    names: Names,
    bits: &'a [bool],
}

impl Trial<'_> {
    pub fn layout(&self, values: &[Value]) {
        if !self.floors.layouts.count(self.subject.bits <= MAX_BITS && !values.is_empty()) {
            return;
        }
        for value in values.iter().take(MAX_VALUES) {
            let bits = self.bits_of(&self.case.description.encode(value).unwrap());
            let witness =
                Witness { layout: self.subject.layout, names: Names::of(self.case, value), bits: &bits };
            if let Err(fault) = witness.is_one_of(witness.layout.variants()) {
                panic!("LAYOUT is wrong about {value:?}: {fault}\n{}", witness.layout);
            }
        }
    }
}

impl Witness<'_> {
    /// Variants of different enums may share a name, so any of the value's names will do.
    fn is_one_of(&self, variants: impl Iterator<Item = Variant>) -> Result<(), String> {
        let mut faults = Vec::new();
        for variant in variants
            .filter(|variant| variant.name().is_empty() || self.names.variants.contains(variant.name()))
        {
            match variant.parts().try_for_each(|part| self.has(&part)) {
                Ok(()) => return Ok(()),
                Err(fault) => faults.push(format!("as `{}`, {fault}", variant.name())),
            }
        }
        Err(format!("it is no variant ({})", faults.join("; ")))
    }

    /// The low 128 bits of the number in a part.
    fn held(&self, part: &Part) -> u128 {
        let mut bytes: Vec<&[bool]> = self.bits[part.bits()].chunks(8).collect();
        if part.is_swapped() {
            bytes.reverse();
        }
        bytes.concat().iter().take(128).rfold(0, |number, bit| number << 1 | u128::from(*bit))
    }

    fn has(&self, part: &Part) -> Result<(), String> {
        let held = self.held(part);
        let is_right = match part.content() {
            Content::Tag(value) | Content::Constant(value) => held == value,
            Content::Number { first, last } => (first..=last).contains(&held),
            Content::Choice | Content::Array { .. } => return self.is_one_of(part.inside()),
            Content::Field => return self.has_field(part, held),
            Content::Inverted => return self.has_field(part, held ^ 1),
            _ => true,
        };
        if is_right { Ok(()) } else { Err(format!("{part:?} holds {held:#x}")) }
    }

    fn has_field(&self, part: &Part, held: u128) -> Result<(), String> {
        let name = part.name().to_string();
        let within = |variant: &String| {
            let dot = if name.is_empty() || name.starts_with('[') { "" } else { "." };
            format!("{variant}{dot}{name}")
        };
        let mut paths = self.names.outermost.iter().rev().map(within).chain([name.clone()]);
        let Some((path, (number, width))) = paths.find_map(|path| self.names.numbers.get_key_value(&path))
        else {
            return Err(format!("the value has no {part:?}"));
        };
        // A part may be a slice of the number, or wider than it.
        let from = part.slice().map_or(0, |slice| slice.start);
        let mut compared = (from..*width).zip(0..part.bits().len());
        if compared.any(|(bit, stored)| number >> bit & 1 != held >> stored & 1) {
            return Err(format!("{part:?} holds {held:#x}, but `{path}` is {number:#x}"));
        }
        match self.layout.bits_of(path) {
            Some(range) if range.start > part.bits().start || range.end < part.bits().end => {
                Err(format!("`bits_of` has `{path}` at {range:?}, but it is in {part:?}"))
            }
            _ => Ok(()),
        }
    }
}
