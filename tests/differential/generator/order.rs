//! What `ordered` asks of an item, and how `derive(Ord)` compares its values.

use super::item::{Item, Target, Variant, WrittenTag};
use super::ty::{Contents, Ty};
use rig_rep_core::Format;
use rig_rep_core::model::{Base, Value};
use std::cmp::Ordering;

/// What stands in an item's `via` for the attribute.
pub const ORDERED: &str = "ordered";

impl Item {
    pub fn is_ordered(&self) -> bool {
        self.via.as_ref().is_some_and(|(via, _)| via == ORDERED)
    }

    /// Whether it has none of what `ordered` refuses, leaving aside the types of its fields.
    pub fn may_be_ordered(&self) -> bool {
        let has_tag = |variant: &Variant| {
            matches!(variant.written_tag, Some(WrittenTag::Attribute(_)))
                || variant.holds_tag()
                || !variant.also.is_empty()
        };
        let is_arranged = self.is_placed() || self.tag_bits.is_some() || self.aligned.is_some();
        self.format == Some(Format::BIG)
            && !matches!(self.target, Some(Target::Term(..) | Target::Type(_)))
            && !self.ignores_padding
            && !is_arranged
            && !self.variants.iter().any(has_tag)
            && self.fields().all(|field| field.endian.is_none() && field.pad_before + field.pad_after == 0)
            && self.fields().all(|field| field.ty.shows_its_discriminants())
    }

    /// Rust's own, which owe nothing to `tag`.
    pub fn discriminants(&self) -> Vec<i128> {
        let next = |next: &mut i128, variant: &Variant| {
            let discriminant =
                if let Some(WrittenTag::Discriminant(_)) = variant.written_tag { variant.tag } else { *next };
            *next = discriminant + 1;
            Some(discriminant)
        };
        self.variants.iter().scan(0, next).collect()
    }

    pub fn compare(&self, a: &Value, b: &Value) -> Ordering {
        let (arm, a, b) = match (a, b) {
            (Value::Arm(first, a), Value::Arm(second, b)) if self.is_enum && first == second => {
                (*first, &**a, &**b)
            }
            (Value::Arm(first, _), Value::Arm(second, _)) if self.is_enum => {
                return self.discriminants()[*first].cmp(&self.discriminants()[*second]);
            }
            _ => (0, a, b),
        };
        let variant = &self.variants[arm];
        let types: Vec<&Ty> = variant.fields.iter().map(|field| &field.ty).collect();
        match (variant.holds_tag(), a, b) {
            (true, Value::Tuple(a), Value::Tuple(b)) => {
                types[0].compare(&a[0], &b[0]).then_with(|| in_turn(&types[1..], &a[1], &b[1]))
            }
            _ => in_turn(&types, a, b),
        }
    }
}

fn in_turn(types: &[&Ty], a: &Value, b: &Value) -> Ordering {
    match (types, a, b) {
        ([only], ..) => only.compare(a, b),
        (_, Value::Tuple(a), Value::Tuple(b)) => first_difference(types.iter().copied(), a, b),
        _ => unreachable!("the values are of one type"),
    }
}

fn first_difference<'a>(types: impl Iterator<Item = &'a Ty>, a: &[Value], b: &[Value]) -> Ordering {
    types
        .zip(a.iter().zip(b))
        .fold(Ordering::Equal, |found, (ty, (a, b))| found.then_with(|| ty.compare(a, b)))
}

impl Ty {
    /// Whether each enum that it inlines has only literals for discriminants.
    pub fn shows_its_discriminants(&self) -> bool {
        let is_literal = |variant: &Variant| match &variant.written_tag {
            Some(WrittenTag::Discriminant(text)) => text.parse::<i128>().is_ok(),
            _ => true,
        };
        self.all().into_iter().all(|ty| match ty {
            Self::Inline(case) => {
                case.item.variants.iter().all(is_literal)
                    && case.item.fields().all(|field| field.ty.shows_its_discriminants())
            }
            _ => true,
        })
    }

    fn compare(&self, a: &Value, b: &Value) -> Ordering {
        match (self, a, b) {
            (Self::Base(base), Value::Bits(a), Value::Bits(b)) => numbers(*base, *a, *b),
            (Self::Tuple(parts), ..) => in_turn(&Vec::from_iter(parts), a, b),
            (Self::Array(element, _), Value::Tuple(a), Value::Tuple(b)) => {
                first_difference(std::iter::repeat(&**element), a, b)
            }
            (Self::Option(_) | Self::Result(_), Value::Arm(first, a), Value::Arm(second, b)) => {
                let payload = || {
                    if a == b {
                        Ordering::Equal
                    } else {
                        self.parts()[first % self.parts().len()].compare(a, b)
                    }
                };
                first.cmp(second).then_with(payload)
            }
            (Self::Leaf(leaf), ..) => match &leaf.contents {
                Contents::Case(case) => case.item.compare(a, b),
                Contents::Like(ty) => ty.compare(a, b),
            },
            (Self::Parameter(_, argument), ..) => argument.compare(a, b),
            (Self::Inline(case), ..) => case.item.compare(a, b),
            _ => Ordering::Equal,
        }
    }
}

fn numbers(base: Base, a: u128, b: u128) -> Ordering {
    match base {
        Base::F32 => f32::from_bits(a as u32).total_cmp(&f32::from_bits(b as u32)),
        Base::F64 => f64::from_bits(a as u64).total_cmp(&f64::from_bits(b as u64)),
        Base::Signed(bits) | Base::NonZeroSigned(bits) => {
            ((a << (128 - bits)) as i128).cmp(&((b << (128 - bits)) as i128))
        }
        _ => a.cmp(&b),
    }
}
