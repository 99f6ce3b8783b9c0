//! The types of `deranged` and `bitflags` as fields.

use deranged::{RangedI8, RangedI128, RangedU8, RangedU16, RangedU128};
use rig_rep::int::u3;
use rig_rep::prelude::*;
use rig_rep::{ErrorKind, check_law};

#[test]
fn a_ranged_integer_is_its_primitive_with_fewer_values() {
    assert_eq!(RangedU16::<1, 999>::new_static::<0x123>().to_bytes(), [0x23, 1]);
    for byte in 0..=255 {
        assert_eq!(RangedI8::<-3, 4>::unpack(&[byte]).ok(), RangedI8::new(byte as i8));
    }
    assert_eq!(RangedU8::<1, 12>::unpack(&[13]).unwrap_err().kind(), ErrorKind::Value);
}

#[test]
fn at_leaves_out_the_bits_that_a_range_never_sets() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    struct Month(#[rep(at = 4..8)] RangedU16<1, 12>);

    assert_eq!(Month(RangedU16::MAX).to_bits(), 0xc0);
    assert_eq!(Month::from_bits(0x10), Ok(Month(RangedU16::MIN)));
    assert_eq!((0..=255).filter(|word| Month::from_bits(*word).is_ok()).count(), 12);
}

#[test]
fn a_range_leaves_its_spare_codes_to_programs() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact, const_fn)]
    struct Month(Option<RangedU8<1, 12>>);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = dense)]
    struct Far(RangedU128<{ u128::MAX - 2 }, { u128::MAX }>, RangedI128<-2, 2>);

    // 13 values, and 15.
    assert_eq!((Month::BITS, Far::BITS), (4, 4));
    assert_eq!((0..=255).filter(|byte| Month::unpack(&[*byte]).is_ok()).count(), 13);
    assert_eq!((0..=255).filter(|byte| Far::unpack(&[*byte]).is_ok()).count(), 15);
    check_law([Month(None), Month(Some(RangedU8::MAX))]).unwrap();
    check_law([Far(RangedU128::MAX, RangedI128::MIN)]).unwrap();
    const DECEMBER: Month = Month(Some(RangedU8::MAX));
    assert_eq!(const { DECEMBER.to_bytes() }, Pack::to_bytes(&DECEMBER));
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Mode: u8 {
        const READ = 0b100;
        const WRITE = 0b010;
    }
}

/// Flags may retain unknown bits, which this drops.
struct ThreeBits;

impl Codec<Mode> for ThreeBits {
    type Repr = u3;

    fn encode(mode: &Mode) -> u3 {
        u3::new((*mode & Mode::all()).bits())
    }

    fn decode(bits: u3) -> Option<Mode> {
        Mode::from_bits(bits.value())
    }
}

impl Codec for Mode {
    type Repr = u8;

    fn encode(mode: &Self) -> u8 {
        mode.bits()
    }

    fn decode(bits: u8) -> Option<Self> {
        Some(Self::from_bits_retain(bits))
    }
}

#[test]
fn flags_go_through_a_codec() {
    #[derive(Rep, Debug, PartialEq)]
    struct Access {
        #[rep(with = ThreeBits)]
        owner: Mode,
        others: Mode,
    }
    let mut packed = Access { owner: Mode::all(), others: Mode::READ }.pack();
    assert_eq!(packed.as_bytes(), [0b0010_0110, 0]);
    packed.set_owner(Mode::WRITE);
    assert_eq!((packed.owner(), packed.others()), (Mode::WRITE, Mode::READ));
    let error = Access::unpack(&[0b001, 0]).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Refused, "Access.owner".into()));
    check_law([packed.unpack()]).unwrap();
    assert!(check_law([Access { owner: Mode::from_bits_retain(1), others: Mode::READ }]).is_err());
}
