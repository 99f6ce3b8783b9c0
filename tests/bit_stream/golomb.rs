//! Exp-Golomb codes, against section 9.1 of H.264.

use crate::{agrees, big, little, refusal};
use rig_rep::{int::*, wire::*};

#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
struct Big<T>(T);

#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream, endian = little)]
struct Little<T>(T);

/// Table 9-2, with the signed values of table 9-3.
const TABLE: [(&str, u8, i8); 10] = [
    ("1", 0, 0),
    ("010", 1, 1),
    ("011", 2, -1),
    ("00100", 3, 2),
    ("00101", 4, -2),
    ("00110", 5, 3),
    ("00111", 6, -3),
    ("0001000", 7, 4),
    ("0001001", 8, -4),
    ("0001010", 9, 5),
];

/// The code of a rank, as section 9.1 defines it.
fn code(rank: u128) -> String {
    let digits = format!("{:b}", rank + 1);
    "0".repeat(digits.len() - 1) + &digits
}

#[test]
fn the_first_codes_are_those_of_the_standard() {
    for (bits, unsigned, signed) in TABLE {
        agrees(Big(ExpGolomb::new(unsigned)), &big(bits));
        agrees(Big(ExpGolomb::new(i32::from(signed))), &big(bits));
    }
}

#[test]
fn the_last_bits_are_a_number_in_the_order_of_the_stream() {
    agrees(Little(ExpGolomb::new(4u8)), &little("001 10"));
    agrees(Little(ExpGolomb::new(8u8)), &little("0001 100"));
    let zeros = "0".repeat(40);
    agrees(Little(ExpGolomb::new((1u64 << 40) + 1)), &little(&format!("{zeros}1 01{}", &zeros[2..])));
}

#[test]
fn every_length_of_code_works_from_every_bit() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Shifted {
        #[rep(count = prefix(u3))]
        lead: Vec<bool>,
        code: ExpGolomb<u64>,
    }

    for lead in 0..8 {
        for number in (0..64).flat_map(|power| [1u64 << power, (1 << power) - 1]).chain([u64::MAX]) {
            let value = Shifted { lead: vec![true; lead], code: number.into() };
            let bytes = big(&format!("{lead:03b}{}{}", "1".repeat(lead), code(number.into())));
            assert_eq!(value.to_wire().unwrap(), bytes);
            assert_eq!(Shifted::from_wire(&bytes), Ok(value));
        }
    }
}

#[test]
fn a_type_holds_its_extremes_and_no_more() {
    agrees(Big(ExpGolomb::new(u32::MAX)), &big(&code(u32::MAX.into())));
    agrees(Big(ExpGolomb::new(i64::MIN)), &big(&code(1 << 64)));
    agrees(Big(ExpGolomb::new(i64::MAX)), &big(&code((1 << 64) - 3)));
    agrees(Big(ExpGolomb::new(i8::MIN)), &big(&code(256)));

    let too_large = "Big at byte 0: the number is too large for its type";
    assert_eq!(refusal::<Big<ExpGolomb<u8>>>(&big(&code(256))), too_large);
    assert_eq!(refusal::<Big<ExpGolomb<i8>>>(&big(&code(255))), too_large);
    assert_eq!(refusal::<Big<ExpGolomb<u64>>>(&big(&code(1 << 64))), too_large);
    assert_eq!(
        refusal::<Big<ExpGolomb<Ranged<u8, 0, 31>>>>(&big(&code(32))),
        "Big at byte 0: the number is outside the limits of its type"
    );
}

#[test]
fn endless_zeros_are_wrong_and_not_incomplete() {
    assert_eq!(Big::<ExpGolomb<u32>>::from_wire(&[0; 4]).unwrap_err().needed(), Some(5));
    assert_eq!(Big::<ExpGolomb<u32>>::from_wire(&[0; 5]).unwrap_err().needed(), None);
}

#[test]
fn a_code_can_be_implied_a_prefix_or_an_operand() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Counted {
        count_minus1: Implied<ExpGolomb<Ranged<u8, 0, 3>>>,
        width_minus4: ExpGolomb<u8>,
        #[rep(count = count_minus1 + 1, bits = width_minus4 + 4)]
        first: Vec<u16>,
        #[rep(when = width_minus4 == 1, count = prefix(ExpGolomb<u32>))]
        second: Option<Vec<ExpGolomb<i16>>>,
    }

    let counted = |first: &[u16]| Counted {
        count_minus1: Implied::new(),
        width_minus4: 1.into(),
        first: first.to_vec(),
        second: Some(vec![(-1).into()]),
    };
    agrees(counted(&[1, 30, 7]), &big("011 010 00001 11110 00111 010 011"));
    for first in [&[][..], &[0; 5]] {
        let expected =
            format!("Counted.first at byte 0: `count_minus1` cannot describe {} elements", first.len());
        assert_eq!(counted(first).to_wire().unwrap_err().to_string(), expected);
    }
}
