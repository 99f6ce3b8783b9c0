//! `OneNan`, against the bits of IEEE 754.

use rig_rep::{ErrorKind, OneNan, check_law, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(via = compact, size = 64, target = u64, const_fn)]
enum Value {
    Number(OneNan<f64>),
    Int(i32),
    Object(u48),
    Bool(bool),
    Nil,
}

const QUIET_NAN: u64 = 0x7ff8 << 48;
const NANS: [u64; 5] = [QUIET_NAN, (0x7ff0 << 48) + 1, 0xfff8 << 48, u64::MAX >> 1, u64::MAX];
const NUMBERS: [f64; 7] = [0.0, -0.0, 1.5, f64::MIN, 5e-324, f64::INFINITY, f64::NEG_INFINITY];

#[test]
fn every_nan_becomes_one_and_other_numbers_stay() {
    for bits in NANS {
        assert_eq!(OneNan::new(f64::from_bits(bits)).get().to_bits(), QUIET_NAN);
    }
    for number in NUMBERS {
        assert_eq!(OneNan::new(number).get().to_bits(), number.to_bits());
        assert_eq!(OneNan::new(number).to_bytes(), number.to_le_bytes());
    }
    assert_eq!(OneNan::new(-f32::NAN).get().to_bits(), 0x7fc0_0000);
    assert_eq!(OneNan::new(f32::NAN), OneNan::new(-f32::NAN));
    assert_ne!(OneNan::new(0.0_f32), OneNan::new(-0.0));
}

#[test]
fn the_other_nans_do_not_unpack() {
    for bits in &NANS[1..] {
        assert_eq!(OneNan::<f64>::unpack(&bits.to_le_bytes()).unwrap_err().kind(), ErrorKind::Value);
    }
    let error = Value::from_bits(QUIET_NAN + 1).unwrap_err().to_string();
    assert!(error.contains("0x7ff8000000000001, which this `OneNan<f64>` does not allow"), "{error}");
    // These lie between minus infinity and the first variant that is boxed.
    assert!(Value::from_bits((0xfff0 << 48) + 1).is_err());
}

#[test]
fn a_boxed_number_is_its_own_bits_and_the_rest_are_nans() {
    const NAN: u64 = Value::Number(OneNan::<f64>::const_new(-f64::NAN)).to_bits();
    assert_eq!(NAN, QUIET_NAN);
    for number in NUMBERS {
        assert_eq!(Value::Number(number.into()).to_bits(), number.to_bits());
    }
    assert_eq!(Value::Object(u48::new(5)).to_bits(), (0xfff1 << 48) + 5);
    assert_eq!(Value::Int(-1).to_bits(), (0xfff2 << 48) + 0xffff_ffff);
    assert_eq!(Value::Bool(true).to_bits(), (0xfff2 << 48) + (1 << 32) + 1);
    assert_eq!(Value::Nil.to_bits(), (0xfff2 << 48) + (1 << 32) + 2);
    let numbers = NUMBERS.into_iter().chain([f64::NAN]).map(|number| Value::Number(number.into()));
    check_law(numbers.chain([Value::Int(i32::MIN), Value::Object(u48::new(1 << 47)), Value::Nil])).unwrap();
}

#[test]
fn there_is_room_for_fifteen_pointers() {
    #[derive(Rep)]
    #[rep(via = compact)]
    struct Boxed<F, Kind, Payload>(Result<F, (Payload, Kind)>);

    assert_eq!(Boxed::<OneNan<f64>, Ranged<u4, 0, 14>, u48>::BITS, 64);
    assert_eq!(Boxed::<OneNan<f64>, u4, u48>::BITS, 65);
    assert_eq!(Boxed::<OneNan<f32>, Ranged<u7, 0, 126>, u16>::BITS, 32);
    assert_eq!(Boxed::<f64, (), ()>::BITS, 65);
}
