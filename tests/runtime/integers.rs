//! `Limited`, `Const` and `Unknown`.

use rig_rep::int::{Between, Except, Limited, Multiple, NonZero, Not, Ranged, Step, i4, u3, u4, u12};
use rig_rep::int::{Limit, traits::Integer};
use rig_rep::{Const, Unknown, prelude::*};

/// Holds building, packing and unpacking against `allows`, for every `i8`.
fn has_just<L: Limit>(allows: fn(i8) -> bool) {
    for number in i8::MIN..=i8::MAX {
        let built = Limited::<i8, L>::new(number);
        let expected = allows(number).then_some(number);
        assert_eq!(built.map(Limited::get), expected);
        assert_eq!(Limited::<i8, L>::const_new(number).map(Limited::get), expected);
        assert_eq!(Limited::<i8, L>::unpack(&number.to_le_bytes()).ok().map(Limited::get), expected);
        assert_eq!(built.map(|value| value.to_bytes()), expected.map(i8::to_le_bytes));
    }
}

#[test]
fn a_limit_allows_just_its_values() {
    has_just::<Between<-3, 100>>(|number| (-3..=100).contains(&number));
    has_just::<Not<-128>>(|number| number != -128);
    has_just::<Step<6>>(|number| number % 6 == 0);
    has_just::<Step<4>>(|number| number % 4 == 0);
    has_just::<(Step<4>, Between<-11, -3>)>(|number| [-8, -4].contains(&number));
    has_just::<(Step<4>, Step<6>)>(|number| number % 12 == 0);
    has_just::<(Between<-20, 9>, Between<-7, 30>)>(|number| (-7..=9).contains(&number));
    has_just::<(Between<-9, 9>, (Step<3>, (Not<0>, Not<-9>)))>(|number| [-6, -3, 3, 6, 9].contains(&number));
}

#[test]
fn limits_reach_the_ends_of_the_widest_integers() {
    assert!(NonZero::<u128>::new(u128::MAX).is_some() && NonZero::<u128>::new(0).is_none());
    assert!(Except::<i128, { i128::MIN }>::new(i128::MIN).is_none());
    assert!(Multiple::<i128, { 1 << 127 }>::new(i128::MIN).is_some());
    assert!(Ranged::<u128, 1, { i128::MAX }>::new(1 << 127).is_none());
    assert!(NonZero::<u3>::new(u3::MAX).is_some());
}

#[test]
fn a_constant_is_written_and_checked() {
    #[derive(Rep, Debug, Default, PartialEq)]
    struct Magic(Const<i4, -3>, Const<u4, 6>);

    assert_eq!(Magic::default().to_bytes(), [0x6d]);
    assert_eq!((size_of::<Magic>(), Magic::default().0.get()), (0, i4::new(-3)));
    assert_eq!((0..=255).filter(|byte| Magic::unpack(&[*byte]).is_ok()).collect::<Vec<u8>>(), [0x6d]);
}

#[test]
fn a_catch_all_holds_just_what_is_left() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u4)]
    enum Op {
        #[rep(tag = 0)]
        Query,
        #[rep(tag = 2)]
        Status,
        Other(Unknown<Self, u4>),
    }

    for tag in (0..16).map(u4::new) {
        let unknown = Unknown::<Op, u4>::new(tag);
        let op = Op::from_bits(tag).unwrap();
        match tag.value() {
            0 => assert_eq!((unknown, &op), (None, &Op::Query)),
            2 => assert_eq!((unknown, &op), (None, &Op::Status)),
            _ => assert_eq!((unknown.map(Unknown::get), &op), (Some(tag), &Op::Other(unknown.unwrap()))),
        }
        assert_eq!(op.to_bits(), tag);
    }
}

#[test]
fn an_odd_width_that_overflowed_stays_in_its_own_bits() {
    #[derive(Rep)]
    #[rep(const_fn, target = u16)]
    struct Pair {
        low: u4,
        high: u12,
    }
    #[derive(Rep)]
    #[rep(via = dense)]
    struct Coded(Option<u4>, Option<u4>);
    #[derive(Rep)]
    #[rep(via = Prod(widen(u8), widen(i8)))]
    struct Widened(u4, i4);

    // arbitrary-int 2.2 leaves 16 in this, where the wrapped result is 0.
    let overflowed = u4::new(2).overflowing_shl(3).0;
    let pair = Pair { low: overflowed, high: u12::new(0x120) };
    assert_eq!((pair.to_bits(), Bits::to_bits(&pair)), (0x1200, 0x1200));
    let mut packed = Pair { low: u4::new(7), ..pair }.pack();
    packed.set_low(overflowed);
    assert_eq!(packed.to_bits(), 0x1200);
    assert_eq!(Coded(Some(overflowed), None).to_bytes(), Coded(Some(u4::new(0)), None).to_bytes());
    assert_eq!(Widened(overflowed, i4::new(-2)).to_bytes(), [0, 0xfe]);
    let mut vec = PackedVec::from([u4::new(0); 2]);
    vec.set(0, overflowed);
    assert_eq!(vec.as_bytes(), [0]);
}

#[test]
#[allow(clippy::unusual_byte_groupings)]
fn fields_that_share_a_mask_keep_their_stray_bits_to_themselves() {
    macro_rules! check {
        ($order:ident, $expected:literal) => {{
            #[derive(Rep)]
            #[rep(target = u32, order = $order)]
            struct Word(u4, u3, u4, i4, u12, u3, bool, bool);

            // arbitrary-int 2.2 leaves the bits that were shifted out above the wrapped result.
            let short = u3::new(7).overflowing_shl(2).0;
            let nibble = u4::new(15).overflowing_shl(3).0;
            let long = u12::new(0xfff).overflowing_shl(11).0;
            assert!(short.value() > 7 && nibble.value() > 15 && long.value() > 0xfff);
            let word = Word(nibble, short, nibble, i4::new(-8), long, short, false, false);
            assert_eq!(word.to_bits(), $expected);
        }};
    }
    check!(lsb_first, 0b0_0_100_100000000000_1000_1000_100_1000);
    check!(msb_first, 0b1000_100_1000_1000_100000000000_100_0_0);
}
