//! Instruction sets that are decoded through a tree of tables, which chance would not give.

use super::super::feature::{Feature, Features};
use super::super::item::Item;
use super::super::ty::Ty;
use super::positions::{Bit, fix, piece};
use super::{Generator, Scale};
use fastrand::Rng;
use rig_rep_core::model::Source;

/// How many enums are joined.
pub const PARTS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub enum Set {
    /// It has its share of the words that the seed `family` gives.
    Part { family: u64, index: usize },
    /// It joins the parts that come just before it.
    Joined,
    /// Its variants are told apart by too many bits for one table.
    Scattered,
}

impl Generator {
    pub(super) fn special_set(&mut self) -> Option<Item> {
        self.style.scale = Scale::Tiny;
        self.style.is_generic = false;
        self.add_wish(Feature::Enum);
        match self.wish.set? {
            Set::Part { family, index } => self.part(family, index),
            Set::Joined => self.joined(),
            Set::Scattered => {
                let total = self.pick(&[32, 32, 48, 64]);
                let words = self.disjoint_words(32, total, 1);
                self.instruction_set(words)
            }
        }
    }

    fn part(&mut self, family: u64, index: usize) -> Option<Item> {
        let own_rng = std::mem::replace(&mut self.rng, Rng::with_seed(family));
        let total = self.pick(&[10, 12, 16, 32, 62]);
        let mut words = self.disjoint_words(3 * PARTS, total, 2);
        self.rng.shuffle(&mut words);
        self.rng = own_rng;

        // A catch-all or another byte order would take the words of the other parts.
        let item = self.instruction_set(words.into_iter().skip(index).step_by(PARTS).collect())?;
        (item.catch_all().is_none() && item.format.is_none()).then_some(item)
    }

    fn joined(&mut self) -> Option<Item> {
        let parts = self.suite.cases.last_chunk::<PARTS>()?.clone();
        let width = parts[0].description.bits();
        let tag_width = self.pick(&[0, 0, 2]);
        let total = width + tag_width;
        let mut item = Item { is_enum: true, target: self.container_of(total), ..Item::default() };
        for (index, part) in parts.iter().enumerate() {
            let mut word = Vec::from_iter((0..width).map(|bit| Bit::Field(0, bit)));
            word.resize(total, Bit::Free);
            // At least two parts share a tag, so that the tags alone do not tell them apart.
            fix(&mut word, width, tag_width, self.rng.usize(1..3));
            let ty = Ty::Leaf(self.as_leaf(part.item.ty(), Feature::Nested, part));
            let is_named = self.one_in(3);
            let field = self.field(is_named, ty);
            item.variants.push(self.patterned(index, word, vec![field]));
        }
        if self.gives(Feature::CatchAll, 3) {
            self.add_catch_all(&mut item, total, false);
            let arm = item.catch_all()?;
            item.variants[arm].pieces = Some(vec![piece(0, total, Source::Factor { index: 0, from: 0 })]);
        }
        self.decorate(&mut item);
        if tag_width == 0 && self.rng.bool() {
            item.variants.iter_mut().for_each(|variant| variant.pattern = Some(String::new()));
            item.marks = item.marks.and(Features::of(&[Feature::Untagged]));
        }
        Some(item)
    }
}
