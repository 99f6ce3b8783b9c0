//! Where a member's bits lie, by the rules of docs/format.md. Nothing here comes from the library.

use crate::member::{Field, Member, Scheme};
use std::cmp::Reverse;
use std::ops::RangeInclusive;

pub struct Layout {
    pub bits: u32,
    pub is_big_endian: bool,
    /// The offset and the width of the tag. Without one, each variant is a range of whole words.
    pub key: Option<(u32, u32)>,
    pub arms: Vec<Arm>,
}

pub struct Arm {
    /// Its tags, or else its words.
    pub keys: RangeInclusive<u128>,
    /// Its least word. Without a tag, the fields lie in what is above that.
    pub lowest: u128,
    pub fields: Vec<Placed>,
    /// The bits that must be zero.
    pub spare: u128,
    /// Bits that may be anything.
    pub drawn: u128,
}

#[derive(Clone, Copy)]
pub struct Placed {
    pub field: Field,
    pub at: u32,
    /// The bits that are stored inverted.
    pub flipped: u128,
}

pub fn ones(bits: u32) -> u128 {
    u128::MAX.checked_shr(128 - bits).unwrap_or(0)
}

fn bits_to_count(count: u128) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

fn width(fields: &[Field]) -> u32 {
    fields.iter().map(|field| field.bits()).sum()
}

/// Fields side by side, with the first at bit `at`.
fn upwards(fields: &[Field], mut at: u32, bool_bits: u32) -> Vec<Placed> {
    let place = |&field| {
        let placed = Placed { field, at, flipped: 0 };
        at += if field == Field::Bool { bool_bits } else { field.bits() };
        placed
    };
    fields.iter().map(place).collect()
}

/// Fields side by side, with the first just below bit `at`.
fn downwards(fields: &[Field], mut at: u32) -> Vec<Placed> {
    let place = |&field: &Field| {
        at -= field.bits();
        Placed { field, at, flipped: 0 }
    };
    fields.iter().map(place).collect()
}

fn drawn(fields: &[Placed]) -> u128 {
    let bits = |field| match field {
        Field::Char => 15,
        // Without the top bit of its exponent, a float is no NaN.
        Field::F32 => 30,
        Field::F64 | Field::OneNan => 62,
        _ => field.bits(),
    };
    fields.iter().fold(0, |mask, placed| mask | ones(bits(placed.field)) << placed.at)
}

impl Layout {
    fn tagged(bits: u32, key: (u32, u32), arms: Vec<(RangeInclusive<u128>, Vec<Placed>)>) -> Self {
        let (key_at, key_bits) = key;
        let arm = |(keys, fields): (RangeInclusive<u128>, Vec<Placed>)| {
            let mut spare = ones(bits.next_multiple_of(8)) & !(ones(key_bits) << key_at);
            for placed in &fields {
                spare &= !(ones(placed.field.bits()) << placed.at);
            }
            Arm { lowest: keys.start() << key_at, keys, spare, drawn: drawn(&fields), fields }
        };
        Self { bits, is_big_endian: false, key: Some(key), arms: arms.into_iter().map(arm).collect() }
    }

    pub fn bytes(&self) -> u32 {
        self.bits.div_ceil(8)
    }
}

impl Member {
    pub fn layout(&self) -> Layout {
        let tag_bits = bits_to_count(self.variants.len() as u128);
        let widest = self.variants.iter().map(|fields| width(fields)).max().unwrap_or(0);
        let tagged = |bits, key, step: u128, place: &dyn Fn(&[Field]) -> Vec<Placed>| {
            let arms =
                (0..).zip(&self.variants).map(|(arm, fields)| (arm * step..=arm * step, place(fields)));
            Layout::tagged(bits, key, arms.collect())
        };
        let tight = |bits| tagged(bits, (0, tag_bits), 1, &|fields| upwards(fields, tag_bits, 1));

        match self.scheme {
            Scheme::Plain => {
                let widths =
                    self.variants.iter().map(|fields| fields.iter().map(|field| field.bits().max(8)).sum());
                tagged(8 + widths.max().unwrap_or(0u32), (0, 8), 1, &|fields| upwards(fields, 8, 8))
            }
            Scheme::Tight => tight(tag_bits + widest),
            Scheme::Word(bits) | Scheme::ConstWord(bits) | Scheme::Bytes(bits) => tight(bits),
            Scheme::BigEndian(bits) => {
                let key_at = bits - tag_bits;
                let layout = tagged(bits, (key_at, tag_bits), 1, &|fields| downwards(fields, key_at));
                Layout { is_big_endian: true, ..layout }
            }
            Scheme::HighTags(bits) => tagged(bits, (bits - 8, 8), 2, &|fields| upwards(fields, 0, 1)),
            Scheme::Patterns(bits) => tagged(bits, (0, 7), 3, &|fields| upwards(fields, 7, 1)),
            Scheme::Compact | Scheme::Dense | Scheme::Ordered => self.codes(),
            Scheme::Paper => self.paper(),
        }
    }

    fn codes(&self) -> Layout {
        let is_ordered = self.scheme == Scheme::Ordered;
        let count =
            |fields: &[Field]| if fields == [Field::OneNan] { 0xfff1 << 48 } else { 1u128 << width(fields) };
        let mut ranked: Vec<_> = self.variants.iter().enumerate().collect();
        if !is_ordered {
            ranked.sort_by_key(|(_, fields)| Reverse(count(fields).trailing_zeros()));
        }

        let mut next = 0;
        let mut arms = Vec::new();
        for (index, variant) in ranked {
            let mut fields =
                if is_ordered { downwards(variant, width(variant)) } else { upwards(variant, 0, 1) };
            for placed in fields.iter_mut().filter(|_| is_ordered) {
                if let Field::I(bits) = placed.field {
                    placed.flipped = 1 << (bits - 1);
                }
            }
            let lowest = next;
            next += count(variant);
            arms.push((
                index,
                Arm { keys: lowest..=next - 1, lowest, spare: 0, drawn: drawn(&fields), fields },
            ));
        }
        arms.sort_by_key(|(index, _)| *index);
        let arms = arms.into_iter().map(|(_, arm)| arm).collect();
        Layout { bits: bits_to_count(next), is_big_endian: is_ordered, key: None, arms }
    }

    /// A byte for the variant and its flags, eight for the size, and then the float. `true` comes first.
    fn paper(&self) -> Layout {
        let place = |arm: usize, offsets: &[u32]| {
            let placed = |(&field, &at)| Placed { field, at, flipped: u128::from(field == Field::Bool) };
            self.variants[arm].iter().zip(offsets).map(placed).collect()
        };
        Layout::tagged(104, (0, 8), vec![(0..=3, place(0, &[1, 8, 0, 72])), (4..=5, place(1, &[72, 8, 0]))])
    }
}
