//! The constant functions, against plain arithmetic.

use rig_rep_core::model::{BigInt, BigUint};
use rig_rep_core::shared::arith::{Count, Message, Op, bit_len, log2_ceil, ones, shl, shr, sign_extend};

const MAX: u128 = u128::MAX;

fn signed(value: i128) -> u128 {
    value as u128
}

#[test]
fn shifts_and_masks_work_at_every_width() {
    let word = BigUint::from(1u8) << 128;
    let sample = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835u128;
    for width in 0..=130usize {
        let power = BigUint::from(1u8) << width;
        assert_eq!(BigUint::from(ones(width)), (&power - 1u8) % &word);
        assert_eq!(BigUint::from(shl(sample, width)), sample * &power % &word);
        assert_eq!(BigUint::from(shr(sample, width)), sample / &power);
        for raw in [0, 1, sample, !sample, MAX] {
            let modulus = BigInt::from(1) << width.min(128);
            let low = raw % &modulus;
            let wanted = if &low * 2 >= modulus { low - modulus } else { low };
            assert_eq!(BigInt::from(sign_extend(raw, width)), wanted, "{raw:#x} in {width} bits");
        }
    }
}

#[test]
fn logarithms_turn_at_powers_of_two() {
    assert_eq!([0, 1, 2, MAX].map(log2_ceil), [0, 0, 1, 128]);
    for exponent in 2..128 {
        let around = [(1 << exponent) - 1, 1 << exponent, (1 << exponent) + 1];
        assert_eq!(around.map(log2_ceil), [exponent, exponent, exponent + 1]);
        assert_eq!(around.map(bit_len), [exponent, exponent + 1, exponent + 1]);
    }
}

#[test]
fn counts_are_an_odd_number_and_an_exponent() {
    assert_eq!(Count::new(24, 2), Count { odd: 3, shift: 5 });
    assert_eq!(Count::new(0, 9), Count::ZERO);
    assert_eq!(Count::up_to(11, 1), Count { odd: 3, shift: 3 });
    assert_eq!(Count::up_to(MAX, 3), Count { odd: 1, shift: 131 });
    assert_eq!([Count::ZERO, Count::new(8, 0), Count::new(5, 200)].map(Count::bits), [0, 3, 203]);
}

#[test]
fn each_operator_has_its_table() {
    let table: &[(Op, &[u128], u128)] = &[
        (Op::Add, &[], 0),
        (Op::Add, &[2, 3, 4], 9),
        (Op::Add, &[MAX, 1], MAX),
        (Op::Sub, &[5, 3], 2),
        (Op::Sub, &[3, 5], 0),
        (Op::Mul, &[], 1),
        (Op::Mul, &[2, 3, 4], 24),
        (Op::Mul, &[MAX, 2], MAX),
        (Op::Max, &[], 0),
        (Op::Max, &[2, 7, 4], 7),
        (Op::Equal, &[4, 4], 1),
        (Op::Equal, &[4, 5], 0),
        (Op::AtMost, &[3, 4], 1),
        (Op::AtMost, &[4, 4], 1),
        (Op::AtMost, &[5, 4], 0),
        (Op::WholeBytes, &[0], 1),
        (Op::WholeBytes, &[24], 1),
        (Op::WholeBytes, &[4], 0),
        (Op::Bits, &[5, 10], 13),
        (Op::Bits, &[1, 10], 10),
        (Op::TagWidth, &[], 0),
        (Op::TagWidth, &[0], 0),
        (Op::TagWidth, &[255, 255], 8),
        (Op::TagWidth, &[256, 1], 9),
        (Op::TagWidth, &[MAX], 1),
        (Op::TagWidth, &[signed(-128), signed(-2), 127], 8),
        (Op::TagWidth, &[signed(-129)], 9),
        (Op::TagWidth, &[signed(-1), 128], 9),
        (Op::Truncate, &[signed(-2), 8], 0xFE),
        (Op::Truncate, &[0x1F0, 8], 0xF0),
        (Op::Truncate, &[MAX, 128], MAX),
    ];
    for (op, args, result) in table {
        assert_eq!(op.of(args), *result, "{op:?} of {args:?}");
    }
}

#[test]
fn a_tag_fits_as_an_unsigned_or_a_negative_number() {
    for (width, tag) in (1..5).flat_map(|width| (-20..20).map(move |tag| (width, tag))) {
        let fits = (-(1 << (width - 1))..1 << width).contains(&tag);
        assert_eq!(Op::TagFits.of(&[signed(tag), width]), fits.into(), "{tag} in {width} bits");
    }
}

#[test]
fn apart_and_repeat_agree_with_search_on_every_small_input() {
    for digits in 0..256u128 {
        let args @ [a, b, c, d] = [0, 2, 4, 6].map(|at| digits >> at & 3);
        assert_eq!(
            Op::Apart.of(&args),
            (!(a..a + b).any(|bit| (c..c + d).contains(&bit))).into(),
            "{args:?}"
        );
        let repeat = (0..4).find(|&i| args[..i].contains(&args[i])).map_or(0, |i| i + 1);
        assert_eq!(Op::Repeat.of(&args), repeat as u128, "{args:?}");
    }
}

#[test]
fn a_message_fills_its_holes() {
    for number in [0, 1, 9, 10, 15, 16, 100, signed(-1), signed(i128::MIN), 0xABCD_EF01_2345_6789] {
        let wanted = format!("é {number}, {} and {number:#x}!", number.cast_signed());
        assert_eq!(Message::new("é {}, {i} and {x}", &[number; 3]).and("!").as_str(), wanted);
    }
    assert_eq!(Message::new("{y} {} {}", &[1]).as_str(), "{y} 1 {}");
}

#[test]
fn a_long_message_is_cut_between_characters() {
    let long = format!("a{}", "é".repeat(1000));
    assert_eq!(Message::new(&long, &[]).as_str(), &long[..767]);
    assert_eq!(Message::new("", &[]).and(&long[1..]).as_str(), &long[1..769]);
}
