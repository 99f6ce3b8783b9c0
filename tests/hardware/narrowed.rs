//! A limited integer in fewer bits than its type has, where all its values fit.

use crate::has_word;
use rig_rep::{int::*, prelude::*};

/// SysTick's reload register, in the ARMv7-M manual: bits 23 to 0, and the rest is reserved.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32, const_fn)]
struct Reload {
    #[rep(at = 0..24)]
    ticks: Ranged<u32, 0, 0xff_ffff>,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16, endian = big)]
struct Date {
    #[rep(at = 0..5)]
    day: Ranged<u8, 1, 31>,
    #[rep(at = 5..9)]
    month: Ranged<i32, 1, 12>,
    #[rep(at = 9..16)]
    year: u7,
}

fn date(day: u8, month: i32) -> Date {
    Date { day: Ranged::new(day).unwrap(), month: Ranged::new(month).unwrap(), year: u7::new(0x7f) }
}

#[test]
fn at_takes_a_range_whose_values_all_fit() {
    for ticks in [0, 0x12_3456, 0xff_ffff] {
        has_word(Reload { ticks: Ranged::new(ticks).unwrap() }, ticks);
    }
    const { assert!(Reload::CANONICAL && Reload::from_bits(0x100_0000).is_err()) };
}

#[test]
fn just_the_words_within_the_limits_unpack() {
    for word in 0..=u16::MAX {
        let is_date = word & 0x1f != 0 && (1..=12).contains(&(word >> 5 & 0xf));
        assert_eq!(Date::from_bits(word).ok().map(|date| date.to_bits()), is_date.then_some(word));
    }
}

#[test]
fn accessors_keep_to_the_bits_of_the_field() {
    let packed = date(31, 12).pack().with_month(Ranged::new(1).unwrap());
    assert_eq!(packed.to_bits(), 0x7f << 9 | 1 << 5 | 31);
    assert_eq!(packed.month().get(), 1);
    assert_eq!(Date::LAYOUT.bits_of("month"), Some(5..9));
}

#[test]
fn it_has_the_fingerprint_of_the_narrower_integer() {
    #[derive(Rep)]
    #[rep(target = u32)]
    struct Narrow {
        #[rep(at = 0..24)]
        ticks: Ranged<u24, 0, 0xff_ffff>,
    }
    assert_eq!(Reload::FINGERPRINT, Narrow::FINGERPRINT);
}

#[test]
fn it_can_be_total() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32, total)]
    struct Address(#[rep(at = 0..24)] Ranged<u32, 0, 0xff_ffff>, u8);
    assert_eq!(Address::from(0xabff_ffff), Address(Ranged::new(0xff_ffff).unwrap(), 0xab));
}

#[test]
fn a_pattern_need_not_place_the_high_zeros() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u16)]
    enum Op {
        #[rep(pattern(0xa, _0[7:0], 0x0))]
        Low(Ranged<u32, 0, 9>),
        #[rep(pattern(0xa, _0[7:0], 0x0))]
        High(Ranged<u32, 10, 255>),
        #[rep(pattern(0xb, _0[5:2], 0x0, _0[9:6]))]
        Jump(Limited<u16, (Between<0, 1023>, Step<4>)>),
    }
    has_word(Op::Low(Ranged::new(9).unwrap()), 0xa090);
    has_word(Op::High(Ranged::new(255).unwrap()), 0xaff0);
    has_word(Op::Jump(Limited::new(0b11_0001_0100).unwrap()), 0xb50c);
}
