//! The bits of the word that each arm's tag, fields and address take, and the word that is left spare.

use super::sum::{Arm, Sum};
use super::tags::Tags;
use crate::shared::arith::{ones, shr};

/// How many outputs a [`Seat`] takes.
pub(super) const NUMBERS: usize = 5;

struct Seat {
    tag_mask: u128,
    tag: u128,
    field_mask: u128,
    address_mask: u128,
    /// The least word that is in the arm, if it is a float.
    least: u128,
}

impl Seat {
    const fn of(sum: &Sum<'_>, arm: &Arm, tags: &mut Tags) -> Self {
        let all_bits = ones(sum.word_bits);
        if arm.is_float {
            return Self {
                tag_mask: 0,
                tag: 0,
                field_mask: all_bits,
                address_mask: 0,
                least: sum.capacity(),
            };
        }
        let tag_mask = placed(sum, all_bits & !ones(sum.word_bits - tags.length(arm)));
        Self {
            tag_mask,
            tag: placed(sum, tags.take(sum, arm)),
            field_mask: field_mask(sum, arm, all_bits & !tag_mask & !arm.address_mask),
            address_mask: arm.address_mask,
            least: 0,
        }
    }

    const fn read(seats: &[u128], index: usize) -> Self {
        let &[tag_mask, tag, field_mask, address_mask, least, ..] = seats.split_at(NUMBERS * index).1 else {
            panic!("a plan was given too little room")
        };
        Self { tag_mask, tag, field_mask, address_mask, least }
    }

    const fn write(self, seats: &mut [u128], index: usize) {
        let Some(numbers) = seats.split_at_mut(NUMBERS * index).1.first_chunk_mut::<NUMBERS>() else {
            panic!("a plan was given too little room")
        };
        *numbers = [self.tag_mask, self.tag, self.field_mask, self.address_mask, self.least];
    }
}

/// The arms that get their tags together.
#[derive(Clone, Copy)]
enum Group {
    WithPointer,
    Small,
    Large,
}

impl Group {
    const fn of(arm: &Arm) -> Self {
        match (arm.has_pointer, arm.field_bits) {
            (true, _) => Self::WithPointer,
            (false, ..=8) => Self::Small,
            (false, _) => Self::Large,
        }
    }
}

/// Seats every arm, and gives the spare word or zero.
///
/// Arms with pointers are together, so that one test tells whether there is anything to drop. Tags in the top
/// bits are tested from the highest down, so numbers are found soonest, and the spare word delays none of
/// them.
pub(super) const fn seat_all(sum: &Sum<'_>, tags: &mut Tags, seats: &mut [u128]) -> u128 {
    seat_group(Group::WithPointer, sum, tags, seats);
    let spare_tag = tags.take_spare(sum);
    seat_group(Group::Small, sum, tags, seats);
    seat_group(Group::Large, sum, tags, seats);

    match spare_tag {
        Some(tag) => placed(sum, tag),
        None => null_word(sum, seats),
    }
}

const fn seat_group(group: Group, sum: &Sum<'_>, tags: &mut Tags, seats: &mut [u128]) {
    let mut index = 0;
    while index < sum.len {
        let arm = sum.arm(index);
        if Group::of(&arm) as u8 == group as u8 {
            Seat::of(sum, &arm, tags).write(seats, index);
        }
        index += 1;
    }
}

/// A spare word that has a null address where no value has one, or zero.
const fn null_word(sum: &Sum<'_>, seats: &[u128]) -> u128 {
    let mut index = 0;
    while sum.wants_spare && index < sum.len {
        let seat = Seat::read(seats, index);
        let with_null_address = seat.tag | seat.field_mask;
        if sum.arm(index).is_never_null && with_null_address != 0 {
            return with_null_address;
        }
        index += 1;
    }
    0
}

/// Moves bits from their place in the order of the free bits to their place in the word.
const fn placed(sum: &Sum<'_>, in_order: u128) -> u128 {
    let low = ones(sum.address_bits);
    (in_order & !low) | shr((in_order & low).reverse_bits(), 128 - sum.address_bits)
}

/// Which of the bits that are `left` the fields take. Each choice is one that an instruction reads: a shift,
/// or a move of the low bytes.
const fn field_mask(sum: &Sum<'_>, arm: &Arm, left: u128) -> u128 {
    let above_address = left & !ones(sum.address_bits);
    if !arm.has_pointer && sum.address_bits == sum.word_bits {
        ones(arm.field_bits) << (sum.word_bits - arm.field_bits)
    } else if arm.has_pointer && above_address.count_ones() as usize >= arm.field_bits {
        lowest(above_address, arm.field_bits)
    } else {
        lowest(left, arm.field_bits)
    }
}

/// The lowest `count` of the ones in `mask`.
const fn lowest(mask: u128, mut count: usize) -> u128 {
    let mut higher = mask;
    while count > 0 {
        higher &= higher - 1;
        count -= 1;
    }
    mask & !higher
}
