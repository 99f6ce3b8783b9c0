//! The codes of an opaque leaf run from its lowest integer to its highest, however it is written.

use rig_rep::int::{Multiple, Ranged, i4, u2, u4};
use rig_rep::prelude::*;

/// `None` takes the code after the leaf's last, so its byte is how many codes the leaf has.
#[derive(Rep)]
#[rep(via = compact)]
enum Probe<T> {
    Some(T),
    None,
}

fn codes<T: Rep>() -> u8 {
    let mut byte = [0];
    Probe::<T>::None.pack_into(&mut byte).unwrap();
    byte[0]
}

/// The span of the bytes that unpack.
fn span<T: Rep>() -> u8 {
    let mut valid = (0..=255).filter(|byte| T::unpack(&[*byte]).is_ok());
    let first = valid.next().unwrap();
    valid.next_back().unwrap() - first + 1
}

#[derive(Rep)]
#[rep(via = compact)]
enum Three {
    A,
    B,
    C,
}

#[test]
fn the_last_arm_of_a_sum_ends_at_its_highest_value() {
    /// The pair has 3 * 4 codes and the other arm 16, but the pair's highest value is 2 * 4 + 2.
    #[derive(Rep)]
    #[rep(via = compact)]
    enum Pairs {
        Many(u4),
        Pair(Three, Three),
    }

    assert_eq!((codes::<Pairs>(), span::<Pairs>()), (16 + 11, 16 + 11));
}

#[test]
fn an_arm_with_room_to_spare_ends_at_its_highest_value() {
    /// The constant takes one of four codes, whether or not the derive can see the widths.
    #[derive(Rep)]
    #[rep(via = Sum(refl, pad_right(u2)) >> compact)]
    enum Padded<T> {
        Wide(u4),
        Narrow(T),
    }

    assert_eq!((codes::<Padded<bool>>(), span::<Padded<bool>>()), (16 + 2, 16 + 2));
}

#[test]
fn digits_end_at_their_highest_values() {
    #[derive(Rep)]
    #[rep(via = each(pad_right(Fin(3)) >> compact) >> mul_codes)]
    struct Digits([bool; 2]);

    // Each element is one low bit under a digit that is always zero.
    assert_eq!((codes::<Digits>(), span::<Digits>()), (4, 4));
}

#[test]
fn a_lone_integer_keeps_its_savings_through_any_wrapper() {
    type Small = Ranged<i4, -1, 1>;
    type Nothing = ();

    #[derive(Rep)]
    struct Beside(Nothing, Small);

    #[derive(Rep)]
    #[rep(via = tight)]
    enum Only {
        One([Small; 1]),
    }

    assert_eq!([codes::<Small>(), codes::<Beside>(), codes::<Only>(), codes::<(Small, ())>()], [3; 4]);
    assert_eq!(codes::<[Multiple<u4, 4>; 1]>(), 4);
    // Only a signed range wraps.
    assert_eq!(codes::<Multiple<u2, 3>>(), 4);
}

/// The digits of a small number are read with reciprocals of 24 bits, and those of a larger one with 32.
#[test]
fn every_digit_is_exact_on_both_sides_of_the_narrow_reciprocal() {
    #[derive(Rep)]
    #[rep(via = dense)]
    struct Digits<const LOW: i128, const HIGH: i128>(Ranged<u16, 0, LOW>, Ranged<u16, 0, HIGH>);

    fn check<const LOW: i128, const HIGH: i128>() {
        let radix = LOW as u16 + 1;
        for code in 0..radix * (HIGH as u16 + 1) {
            let found = Digits::<LOW, HIGH>::unpack(&code.to_le_bytes()).unwrap();
            assert_eq!((found.0.get(), found.1.get()), (code % radix, code / radix));
        }
    }
    check::<62, 64>();
    check::<64, 64>();
    check::<254, 256>();
    check::<256, 14>();
}
