//! Random Rust types, each with a description of its layout that owes nothing to the derive.
//!
//! `random` proposes an [`Item`], `describe` turns it into the model's terms or turns it down, and
//! `source` prints it. `plan` chooses what to propose, so that each `goal` is met. One seed always
//! gives the same suite.

mod accessors;
mod describe;
mod feature;
mod goal;
mod item;
mod names;
mod order;
mod plan;
mod random;
mod release;
mod source;
#[path = "../../../rig-core/tests/support/mod.rs"]
mod support;
mod ty;

pub use accessors::{Accessor, Payload, Step};
pub use describe::{Description, tag_width};
pub use feature::{Feature, Features};
pub use goal::Goal;
pub use item::{Item, Kinship, Spelling};
pub use names::Names;
pub use plan::Planner;
pub use random::{Attempt, Set};
pub use release::Release;
pub use source::{Depth, Share};
pub use support::Floor;

use item::Target;
use rig_rep_core::model::{Base, Environment};
use std::rc::Rc;
use ty::{Contents, Ty};

/// Heavier types are not generated, and those past half of this are not nested.
const MAX_WEIGHT: usize = 90;
/// Wider types are not nested.
const MAX_NESTED_BITS: usize = 400;
/// Finding the padding takes a decoding for each bit, so setters of wider types are not asked to keep it.
pub const MAX_PADDED_BITS: usize = 80;

/// A type, and what its bits must be.
pub struct Case {
    pub item: Item,
    pub description: Description,
    pub accessors: Vec<Accessor>,
    pub features: Features,
    /// Its word after a reset, if it states one.
    pub reset: Option<u128>,
    /// The aliases and constants that it mentions.
    declarations: String,
}

impl Case {
    fn is_nestable(&self) -> bool {
        let description = &self.description;
        description.whole.is_some()
            && description.traits.weight <= MAX_WEIGHT / 2
            && description.bits() <= MAX_NESTED_BITS
            && self.item.kin.is_none()
            && !self.item.has_flags()
    }

    /// Whether a type that has it as its target can have these features.
    fn suits_as_target(&self, wish: Features) -> bool {
        let is_plain = self.item.is_plain();
        !wish.has(if is_plain { Feature::ConvertedTarget } else { Feature::PlainTarget })
            && (!wish.has(Feature::ConstFn) || (is_plain && self.item.const_fn))
    }

    /// Its features and those of each type inside it. Of the ways to nest, only that type's own counts.
    fn nestings(&self) -> impl Iterator<Item = (Features, Features)> {
        let nested = self.item.fields().flat_map(|field| field.ty.all()).filter_map(|ty| match ty {
            Ty::Inline(case) => Some((Feature::Inline, &**case)),
            Ty::Leaf(leaf) => Some((Feature::Nested, leaf.case()?)),
            _ => None,
        });
        let target = match &self.item.target {
            Some(Target::Type(case)) if case.item.is_plain() => Some((Feature::PlainTarget, &**case)),
            Some(Target::Type(case)) => Some((Feature::ConvertedTarget, &**case)),
            _ => None,
        };
        nested.chain(target).map(|(way, inner)| {
            (
                self.features.iter().filter(|feature| !feature.is_nesting() || *feature == way).collect(),
                inner.features,
            )
        })
    }

    /// Whether a setter must leave each bit of its padding as it is, while the variants stay the same.
    pub fn setters_keep_padding(&self) -> bool {
        // A nested type keeps only its own padding, and a code has none of its own.
        let derivation = self.description.derivation.as_ref();
        let is_coded = derivation.is_some_and(|steps| steps.contains("code") || steps.contains("rank"));
        self.item.marks.has(Feature::KeepsPadding)
            && !self.item.contents().loose
            && !is_coded
            && !self.features.has(Feature::Also)
    }

    /// Whether an `update` must leave each bit that plays no part as it is, while the variants stay the same.
    pub fn updates_keep_spare_bits(&self) -> bool {
        let traits = self.description.traits;
        !traits.lossy && !traits.picky && !traits.rearranged
    }

    /// Whether the manual promises that its niche is found, if the reference leaves it one.
    pub fn shows_every_niche(&self) -> bool {
        let traits = self.description.traits;
        let hides_unpacked_words = |item: &Item| item.catch_all().is_some() || item.marks.has(Feature::Reset);
        let may_hide_one = traits.loose && self.is_or_holds(&hides_unpacked_words);
        !(traits.converted || traits.lossy || may_hide_one)
    }

    /// Whether `test` holds of its item, or of one at any depth in its fields.
    fn is_or_holds(&self, test: &dyn Fn(&Item) -> bool) -> bool {
        fn holds(ty: &Ty, test: &dyn Fn(&Item) -> bool) -> bool {
            ty.all().into_iter().any(|ty| match ty {
                Ty::Inline(case) => case.is_or_holds(test),
                Ty::Leaf(leaf) | Ty::Parameter(leaf, _) => match &leaf.contents {
                    Contents::Case(case) => case.is_or_holds(test),
                    Contents::Like(ty) => holds(ty, test),
                },
                _ => false,
            })
        }
        test(&self.item) || self.item.fields().any(|field| holds(&field.ty, test))
    }

    /// Whether writing out its aliases would leave its bits as they are.
    pub fn hides_nothing(&self) -> bool {
        let item = &self.item;
        let is_numbered = item.via.as_ref().is_some_and(|(via, _)| via != "tight");
        let is_tight = !is_numbered && (item.via.is_some() || item.target.is_some());
        let is_inert = |ty: &Ty| match ty {
            Ty::Base(Base::Char) => !is_numbered,
            Ty::Base(Base::Bool) | Ty::Option(_) | Ty::Result(_) if is_tight || item.ignores_padding => false,
            Ty::Option(_) | Ty::Result(_) | Ty::Tuple(_) | Ty::Array(..) => !is_numbered,
            _ => true,
        };
        let aliases = item.fields().flat_map(|field| field.ty.all()).filter_map(Ty::alias_of);
        aliases.flat_map(Ty::all).all(is_inert)
    }
}

/// The types of one plan.
pub struct Suite {
    pub cases: Vec<Rc<Case>>,
    pub env: Environment,
    pub release: Release,
}

impl Suite {
    pub fn new(plan: &[Attempt], release: Release) -> Self {
        let mut generator = random::Generator::new(release);
        for attempt in plan {
            let case = generator.attempt(*attempt).expect("a planned attempt gives the same type again");
            generator.keep(case);
        }
        generator.suite
    }
}
