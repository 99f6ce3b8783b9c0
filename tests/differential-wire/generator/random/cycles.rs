//! Types that hold themselves, directly or through a partner.

use super::super::item::Item;
use super::{Feature as F, Field, Formula, Proposer, Ty};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::wire::{Meaning, Scheme, Varint};

/// Stands in a field's type for the next type of its cycle, whose generics are not known yet.
const HELD: &str = "@";

/// The step of a cycle that a type must make.
#[derive(Clone)]
pub struct Step {
    /// The name of the type that it holds.
    pub held: String,
    pub parameters: usize,
    /// Whether its fields have `recursive`, which one step of a cycle needs.
    pub is_marked: bool,
    /// Whether each level has a varint length, around a payload that may be long.
    pub is_measured: bool,
}

/// Writes the names of the types of a cycle into their fields. Each holds the next, and the last the first.
pub fn close(items: &mut [&mut Item], says_self: bool) {
    // Each type of a cycle has the lifetime if one does.
    let borrows = items.iter().any(|item| item.borrows());
    let name = |item: &Item| match items.len() {
        1 if says_self => "Self".into(),
        1 => item.with_generics("T", "N"),
        _ => format!("{}{}", item.name, if borrows { "<'a>" } else { "" }),
    };
    let mut names: Vec<_> = items.iter().map(|item| name(item)).collect();
    names.rotate_left(1);
    for (item, name) in items.iter_mut().zip(names) {
        for field in item.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            field.ty.text = field.ty.text.replace(HELD, &name);
        }
    }
}

impl Proposer<'_> {
    /// Adds a field that holds the next type of the cycle, and says whether it takes the rest.
    /// Unless the variant `has_rival`, the field must be able to hold none.
    pub(super) fn step(&mut self, step: &Step, is_last: bool, has_rival: bool) -> bool {
        let held = Opaque::new(&step.held);
        let list = ["List<'a, @>", "List<'a, @, u8>", "List<'a, @, (u8, u8)>"][step.parameters];
        let (feature, text) = match self.rng.usize(..7) {
            0 | 1 => (F::CycleThroughVec, "Vec<@>"),
            // A generic one would need a bound on `T`.
            2 | 3 if self.item.generic.is_none() => (F::CycleThroughList, list),
            4 if !step.is_marked => (F::CycleByValue, HELD),
            _ => (F::CycleThroughBox, "Box<@>"),
        };
        let is_sequence = matches!(feature, F::CycleThroughVec | F::CycleThroughList);
        let leaf = if is_sequence { self.world.sequence_in_cycle(&held) } else { held };
        let args: Vec<_> = (0..step.parameters).map(|_| self.argument()).collect();
        let ty = self.with(feature, Ty { leaf, ..Ty::named(text, None) });
        let mut field =
            Field { is_sequence, is_step: true, is_recursive: step.is_marked, args, ..self.field(ty) };

        let needs_option = !is_sequence && !has_rival && step.is_marked;
        if needs_option || self.one_in(5) {
            field.is_optional = self.with(F::CycleThroughOption, true);
            field.rest = is_last && !step.is_measured && self.one_in(3);
            field.when = (!field.rest || self.one_in(3)).then(|| self.condition());
        }
        let is_direct = step.held == self.item.name;
        let tags = self.item.tags.clone().filter(|tags| is_direct && !is_sequence && tags.width % 8 == 0);
        if let Some(tags) = tags.filter(|_| self.maybe(3, F::CycleWithOuterTag)) {
            field.tag = Some(self.outer_tag(&mut field, &tags, self.item.format));
        }
        if is_direct && self.item.format.is_none() && self.item.order.is_none() {
            field.endian = self.endian();
            self.order_field(&mut field);
        }
        let is_open = if step.is_measured && field.prefix.is_none() {
            self.measure_level(&mut field);
            false
        } else {
            self.size(&mut field, None, is_last)
        };
        self.note(&[(F::CycleWithArgs, step.parameters > 0), (F::CycleUntil, field.until.is_some())]);
        self.place(field);
        is_open
    }

    /// Gives a level a varint length, and bytes before it that may make that of the level above grow.
    fn measure_level(&mut self, field: &mut Field) {
        let byte = self.world.uint(8);
        let ty = self.world.sequence("Vec<u8>", Meaning::Bytes, &byte);
        let prefix = Some(self.world.uint(16));
        let bytes = Some(Formula::Prefix);
        let payload = Field { is_sequence: true, prefix, bytes, ..self.field(ty) };
        self.arm.chunks.push(vec![payload]);

        let (scheme, bits) = self.pick(&[(Scheme::Leb128, 32), (Scheme::Vlq, 28), (Scheme::Quic, 62)]);
        let varint = Varint { scheme, bits, is_signed: false, may_be_padded: self.one_in(3) };
        field.bytes = Some(if self.rng.bool() {
            field.prefix = Some(self.world.forgetful(varint));
            self.with(F::CycleOfVarintPrefixes, Formula::Prefix)
        } else {
            let ty = self.world.varint(varint);
            let length = self.implied(ty);
            self.with(F::CycleOfImpliedVarints, length)
        });
    }
}
