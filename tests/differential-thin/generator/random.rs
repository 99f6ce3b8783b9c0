//! Draws a type: first a prefix code, and then for each tag a variant that leaves room for it.

use super::feature::{Kind, MOST_LOW_ZEROS, Pointee};
use super::item::{Item, Member, TOO_FEW_ADDRESS_BITS, Variant};
use super::plain::{Draw, Plain};
use super::pointer::Pointer;
use rig_rep_core::model::Base;

/// The top bits that keep other variants below a `OneNan<f64>`.
const FLOAT_TAG_BITS: u32 = 13;

/// A `Thin` may be aligned to 8 bytes, and so is what holds one.
const LOW_ZEROS_OF_THIN: u32 = 3;

struct Builder {
    draw: Draw,
    /// The word that the variants are made for. A type may end up with another.
    word_bits: u32,
    address_bits: u32,
    /// The most low zeros of an address that the tag and the fields may take.
    usable_zeros: u32,
    /// Whether each variant takes every bit that its tag leaves.
    is_tight: bool,
    kinds: &'static [Kind],
}

/// The type of this seed, unless it does not fit. A long one has 256 variants.
pub fn item(seed: u64, is_long: bool, usize_bits: u32) -> Option<Item> {
    let mut draw = Draw::new(seed);
    draw.may_be_generic &= !is_long;
    let dice = &mut draw.dice;
    let word_bits = if dice.bool() { usize_bits } else { 64 };
    let has_float = word_bits == 64 && dice.one_in(8);

    // Between the least and 48, some addresses on the heap would fit and others would not.
    let any_kind = Kind::ALL;
    let (stated_address_bits, kinds) = match dice.u32(..12) {
        0 if !is_long => (Some(TOO_FEW_ADDRESS_BITS), any_kind),
        1 => (Some(dice.u32(TOO_FEW_ADDRESS_BITS..=48)), &[Kind::NonNull][..]),
        2 | 3 => (Some(48), any_kind),
        _ if has_float => (Some(48), any_kind),
        4 => (Some(dice.u32(49..=64)), any_kind),
        _ => (None, any_kind),
    };

    let len = if is_long { 256 } else { dice.choice(&[1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 9]) };
    let mut tag_lengths = vec![if has_float { FLOAT_TAG_BITS } else { 0 }];
    while tag_lengths.len() + usize::from(has_float) < len {
        let split = dice.index(tag_lengths.len());
        tag_lengths[split] += 1;
        tag_lengths.push(tag_lengths[split]);
    }

    let mut builder = Builder {
        word_bits,
        address_bits: stated_address_bits.unwrap_or(64).min(usize_bits),
        usable_zeros: if word_bits < 64 { (word_bits / 8).ilog2() } else { MOST_LOW_ZEROS },
        is_tight: !is_long && dice.one_in(3),
        kinds,
        draw,
    };
    let mut variants = Vec::new();
    for length in tag_lengths {
        let is_unit = is_long && !builder.draw.dice.one_in(10);
        variants.push(if is_unit { Variant::default() } else { builder.variant(length) });
    }
    if has_float {
        let members = vec![Member::Plain(builder.draw.float(Base::F64), 64)];
        variants.push(Variant { is_named: builder.draw.dice.bool(), members, is_float: true });
    }

    let Draw { mut dice, env, .. } = builder.draw;
    dice.shuffle(&mut variants);
    let item = Item {
        seed,
        usize_bits,
        stated_address_bits,
        is_enum: variants.len() > 1 || dice.one_in(4),
        names_self: dice.bool(),
        has_clause: dice.bool(),
        variants,
        env,
    };
    (item.pointers().next().is_some() && item.slack().is_some()).then_some(item)
}

impl Builder {
    fn variant(&mut self, tag_length: u32) -> Variant {
        let pointer = if self.draw.dice.u32(..5) < 3 { self.pointer(tag_length) } else { None };
        let free = match &pointer {
            Some(pointer) => self.word_bits - self.address_bits + pointer.low_zeros.min(self.usable_zeros),
            None => self.word_bits,
        };

        let mut members = self.fields(free.saturating_sub(tag_length));
        members.extend(pointer.map(Member::Pointer));
        self.draw.dice.shuffle(&mut members);
        Variant { is_named: self.draw.dice.bool(), members, is_float: false }
    }

    /// A pointer that leaves room for the tag, if one can.
    fn pointer(&mut self, tag_length: u32) -> Option<Pointer> {
        let dice = &mut self.draw.dice;
        let kind = dice.choice(self.kinds);
        let is_optional = dice.one_in(3);
        let pointee = Some(dice.choice(Pointee::ALL)).filter(|pointee| kind.may_point_to(*pointee));
        let pointee = pointee.unwrap_or(Pointee::Small);
        let is_recursive = pointee == Pointee::Recursive;

        let for_tag = tag_length.saturating_sub(self.word_bits - self.address_bits);
        if for_tag > self.usable_zeros {
            return None;
        }
        let low_zeros =
            dice.u32(for_tag.max(if is_recursive { LOW_ZEROS_OF_THIN } else { 0 })..=MOST_LOW_ZEROS);
        let is_generic = self.draw.may_be_generic && !is_recursive && dice.bool();
        let parameter = is_generic.then(|| self.draw.name("P"));
        Some(Pointer { kind, is_optional, pointee, low_zeros, parameter })
    }

    /// Fields of at most `left` bits in all.
    fn fields(&mut self, mut left: u32) -> Vec<Member> {
        let mut members = Vec::new();
        for _ in 0..self.draw.dice.u32(..5) {
            let aim = self.draw.dice.u32(..=left);
            let plain = self.draw.field(aim);
            let bits = plain.bits(&self.draw.env);
            if bits <= left {
                left -= bits;
                members.push(Member::Plain(plain, bits));
            }
        }
        if self.is_tight && left > 0 {
            members.push(Member::Plain(Plain::integer(left, self.draw.dice.bool()), left));
        }
        members
    }
}
