//! A type that derives `Thin`: its word by the manual's rules, its features, and its meaning to the oracle.

use super::feature::{Feature, Field, Kind, Pointee, Whole};
use super::kraft::{Demand, Kraft};
use super::plain::{Parameter, Plain};
use super::pointer::Pointer;
use rig_rep_core::model::thin::Seating;
use rig_rep_core::model::{Definition, Environment, Opaque, Stealing, Term};
use std::collections::BTreeSet;

/// So few that no address on the heap has them.
pub const TOO_FEW_ADDRESS_BITS: u32 = 20;

/// How many codes a `OneNan<f64>` has: those up to the top 16 bits of minus infinity.
const FLOAT_CODES: u128 = 0xfff1 << 48;

pub struct Item {
    /// What it was drawn from.
    pub seed: u64,
    pub usize_bits: u32,
    pub stated_address_bits: Option<u32>,
    pub is_enum: bool,
    /// Whether it calls itself `Self`, if it is recursive.
    pub names_self: bool,
    /// Whether its bounds are in a `where` clause.
    pub has_clause: bool,
    pub variants: Vec<Variant>,
    /// It has the leaves of the plain fields.
    pub env: Environment,
}

#[derive(Default)]
pub struct Variant {
    pub is_named: bool,
    pub members: Vec<Member>,
    /// It has only a `OneNan<f64>`.
    pub is_float: bool,
}

pub enum Member {
    Pointer(Pointer),
    /// A field, and the bits of its code.
    Plain(Plain, u32),
}

impl Variant {
    pub fn pointer_index(&self) -> Option<usize> {
        self.members.iter().position(|member| matches!(member, Member::Pointer(_)))
    }

    pub fn pointer(&self) -> Option<&Pointer> {
        let Member::Pointer(pointer) = &self.members[self.pointer_index()?] else { return None };
        Some(pointer)
    }

    fn plain(&self) -> impl Iterator<Item = (&Plain, u32)> {
        self.members.iter().filter_map(|member| match member {
            Member::Plain(plain, bits) => Some((plain, *bits)),
            Member::Pointer(_) => None,
        })
    }
}

impl Item {
    pub fn pointers(&self) -> impl Iterator<Item = &Pointer> {
        self.variants.iter().filter_map(Variant::pointer)
    }

    fn plain(&self) -> impl Iterator<Item = &Plain> {
        self.variants.iter().flat_map(Variant::plain).map(|(plain, _)| plain)
    }

    fn has_field(&self, features: &[Field]) -> bool {
        self.plain().any(|plain| features.iter().any(|feature| plain.has(*feature)))
    }

    fn has_pointer(&self, kinds: &[Kind]) -> bool {
        self.pointers().any(|pointer| kinds.contains(&pointer.kind))
    }

    /// Those of types and of constants.
    pub fn parameters(&self) -> Vec<Parameter> {
        let of_fields = self.plain().flat_map(|plain| plain.parameters.clone());
        self.pointers().filter_map(Pointer::parameter).chain(of_fields).collect()
    }

    pub fn has_lifetime(&self) -> bool {
        self.pointers().any(|pointer| pointer.kind.is_borrowed())
    }

    pub fn is_recursive(&self) -> bool {
        self.pointers().any(|pointer| pointer.pointee == Pointee::Recursive)
    }

    pub fn is_clone(&self) -> bool {
        !self.has_pointer(&[Kind::Exclusive])
    }

    /// A derived `Copy` would ask for that of a generic pointee too.
    pub fn is_copy(&self) -> bool {
        self.is_clone() && self.pointers().all(|pointer| !pointer.kind.owns() && pointer.parameter.is_none())
    }

    pub fn is_send_and_sync(&self) -> bool {
        !self.has_pointer(&[Kind::Rc, Kind::NonNull])
    }

    pub fn address_bits(&self) -> u32 {
        self.stated_address_bits.unwrap_or(u32::MAX).min(self.usize_bits)
    }

    /// "A `Thin` is as wide as a pointer if the value fits in that, and otherwise takes 64 bits."
    pub fn word_bits(&self) -> u32 {
        let assumed_zeros =
            if self.stated_address_bits.is_some() { 0 } else { (self.usize_bits / 8).ilog2() };
        let is_generic = self.has_field(&[Field::Parameter, Field::ConstParameter]);
        let fits_pointer = || self.kraft(self.usize_bits, Some(assumed_zeros)).fits();
        if !is_generic && !self.has_float() && fits_pointer() { self.usize_bits } else { 64 }
    }

    fn has_float(&self) -> bool {
        self.variants.iter().any(|variant| variant.is_float)
    }

    fn kraft(&self, word_bits: u32, assumed_zeros: Option<u32>) -> Kraft {
        let demand = |variant: &Variant| {
            let of_fields: u32 = variant.plain().map(|(_, bits)| bits).sum();
            let of_address =
                |pointer: &Pointer| self.address_bits() - assumed_zeros.unwrap_or(pointer.low_zeros);
            Demand {
                bits: of_fields + variant.pointer().map_or(0, of_address),
                is_never_null: variant.pointer().is_some_and(|pointer| !pointer.is_optional),
            }
        };
        Kraft {
            word_bits,
            address_bits: self.address_bits(),
            is_split: word_bits > self.usize_bits,
            float: self.has_float().then_some(FLOAT_CODES),
            arms: self.variants.iter().filter(|variant| !variant.is_float).map(demand).collect(),
        }
    }

    /// How many words are in no variant, if it fits.
    pub fn slack(&self) -> Option<u128> {
        self.kraft(self.word_bits(), None).slack()
    }

    /// Whether some value may fail to be stored.
    fn may_refuse(&self) -> bool {
        let may_be_unaligned = |pointer: &Pointer| pointer.kind == Kind::NonNull && pointer.low_zeros > 0;
        self.address_bits() < self.usize_bits
            || self.pointers().any(may_be_unaligned)
            || self.has_field(&[Field::Validate, Field::With])
    }

    /// Its values are an arm for each variant, which holds a tuple of the fields.
    pub fn definition(&self) -> Definition {
        let mut env = self.env.clone();
        let mut term = |member: &Member| match member {
            Member::Plain(plain, _) => plain.term.clone(),
            Member::Pointer(pointer) => {
                let name = Opaque::new(&format!("Pointer{}", pointer.low_zeros));
                env.define_limited(name.clone(), pointer.addresses(self.address_bits()));
                if pointer.is_optional { Term::one() + Term::opaque(name) } else { Term::opaque(name) }
            }
        };
        let sum =
            Term::sum(self.variants.iter().map(|variant| Term::prod(variant.members.iter().map(&mut term))));

        let pointers: Vec<_> = self.variants.iter().map(Variant::pointer_index).collect();
        let stealing = Stealing {
            word_bits: u128::from(self.word_bits()).into(),
            is_split: u128::from(self.word_bits() > self.usize_bits).into(),
            wants_spare: u128::from(self.may_refuse()).into(),
            marks: Vec::new(),
        };
        let seating = Seating::of(&sum, &pointers, stealing).expect("it has the form that the rule needs");
        Definition::new(seating.checked(), &env).expect("its leaves are defined")
    }

    pub fn features(&self) -> BTreeSet<Feature> {
        let mut features = BTreeSet::from([Feature::WordBits(self.word_bits())]);
        for &Pointer { kind, is_optional, pointee, low_zeros, .. } in self.pointers() {
            features.insert(Feature::Pointer { kind, is_optional });
            features.insert(Feature::Pointee(kind, pointee));
            features.insert(Feature::LowZeros(low_zeros));
        }
        features.extend(self.plain().flat_map(|plain| &plain.features).copied().map(Feature::Field));
        features.extend(Whole::ALL.iter().copied().filter(|whole| self.has(*whole)).map(Feature::Whole));
        features
    }

    fn has(&self, feature: Whole) -> bool {
        let any_variant = |test: &dyn Fn(&Variant) -> bool| self.variants.iter().any(test);
        let any_with_fields =
            |is_named| any_variant(&|variant| variant.is_named == is_named && !variant.members.is_empty());
        match feature {
            Whole::TupleStruct => !self.is_enum && any_with_fields(false),
            Whole::NamedStruct => !self.is_enum && any_with_fields(true),
            Whole::Enum => self.is_enum,
            Whole::UnitVariant => any_variant(&|variant| variant.members.is_empty()),
            Whole::TupleVariant => self.is_enum && any_with_fields(false),
            Whole::NamedVariant => self.is_enum && any_with_fields(true),
            Whole::MostVariants => self.variants.len() == 256,
            Whole::PointerFirst => any_variant(&|variant| variant.pointer_index() == Some(0)),
            Whole::PointerLater => any_variant(&|variant| variant.pointer_index() > Some(0)),
            Whole::PointeeParameter => self.pointers().any(|pointer| pointer.parameter.is_some()),
            Whole::WhereClause => self.has_clause && self.has_field(&[Field::Parameter]),
            Whole::GenericAndRecursive => self.is_recursive() && !self.parameters().is_empty(),
            Whole::NamesSelf => self.is_recursive() && self.names_self,
            Whole::AddressBits => self.stated_address_bits.is_some(),
            Whole::TooFewAddressBits => {
                self.address_bits() == TOO_FEW_ADDRESS_BITS && self.has_pointer(&[Kind::Rc, Kind::Arc])
            }
            Whole::Float => self.has_float(),
            Whole::SplitField => any_variant(&|variant| self.splits_a_field(variant)),
            Whole::ExactlyFull => self.slack() == Some(0),
            Whole::NoAnchor => self.pointers().all(|pointer| pointer.is_optional),
            Whole::Copy => self.is_copy(),
            Whole::NotClone => !self.is_clone(),
            Whole::Send => self.is_send_and_sync() && self.has_pointer(&[Kind::Arc]),
        }
    }

    /// Whether a field is too wide to lie all above the address, or all below it.
    fn splits_a_field(&self, variant: &Variant) -> bool {
        let above = self.word_bits() - self.address_bits();
        let is_split =
            |pointer: &Pointer| variant.plain().any(|(_, bits)| bits > above.max(pointer.low_zeros));
        variant.pointer().is_some_and(is_split)
    }
}
