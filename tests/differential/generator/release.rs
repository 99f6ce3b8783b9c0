//! Which library the types must compile with.

use super::feature::{Feature, Features};
use super::item::Item;
use super::ty::{Contents, Traits, Ty};

/// A release, by its line in `.ci/releases`, or today's library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Release {
    Past(u64),
    Today,
}

impl Release {
    /// Whether it has `schema`, `AsLossy`, the checked ways to pack and what hardware needs, reads any
    /// expression, and pairs named lengths.
    pub fn is_past_the_first(self) -> bool {
        self > Self::Past(1)
    }

    /// Whether a signed target gives `to_bits` also to a type that reaches it as a term.
    pub fn has_every_signed_word(self) -> bool {
        self > Self::Past(2)
    }

    /// Whether it has `write_zero_to_clear`.
    pub fn has_flags_that_zero_clears(self) -> bool {
        self > Self::Past(2)
    }

    /// Whether `at` and `pattern` may leave out the top bits of a limited integer.
    pub fn can_leave_out_high_zeros(self) -> bool {
        self == Self::Today
    }

    /// Whether it has `Niched`, and `tag` and the `as_` methods on packed forms.
    pub fn has_niched(self) -> bool {
        self == Self::Today
    }

    /// Whether variants with the same fields may hold an array.
    /// The second release's code for that does not compile.
    pub fn can_share_arrays(self) -> bool {
        self != Self::Past(2)
    }

    /// Whether it can report that such a type refuses a value. The first overflows its stack.
    pub fn survives_refusal_by(self, traits: Traits) -> bool {
        self.is_past_the_first() || !(traits.converted && traits.guarded)
    }

    /// The first cannot open a type that holds a `Packed`, or pair a target's named lengths.
    pub fn can_nest(self, outer: Features, inner: Features) -> bool {
        let has_type_target = outer.has_any(&[Feature::PlainTarget, Feature::ConvertedTarget]);
        let fails = (outer.has(Feature::Inline) && inner.has(Feature::Packed))
            || (has_type_target && outer.and(inner).has_any(&[Feature::Packed, Feature::NamedLength]));
        self.is_past_the_first() || !fails
    }

    /// In the first, a struct that ends in a `Packed` can be a cycle for the compiler.
    pub fn can_declare(self, item: &Item) -> bool {
        let ends_in_packed =
            !item.is_enum && item.fields().last().is_some_and(|last| is_or_ends_in_packed(&last.ty));
        self.is_past_the_first() || !ends_in_packed
    }

    pub fn has(self, feature: Feature) -> bool {
        (feature != Feature::Lossy && !feature.is_recent()) || self.is_past_the_first()
    }
}

fn is_or_ends_in_packed(ty: &Ty) -> bool {
    match ty {
        Ty::Tuple(parts) => parts.last().is_some_and(is_or_ends_in_packed),
        Ty::Leaf(leaf) => match &leaf.contents {
            Contents::Case(_) => leaf.kind == Feature::Packed,
            Contents::Like(aliased) => is_or_ends_in_packed(aliased),
        },
        _ => false,
    }
}
