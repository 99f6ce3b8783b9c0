//! One packed value: as a key, as a field, borrowed, and under lifted functions.

use crate::types::*;
use fastrand::Rng;
use rig_rep::int::*;
use rig_rep::prelude::*;
use rig_rep::{ErrorKind, View};
use std::collections::{BTreeSet, HashMap};

#[test]
fn it_is_a_map_key_where_the_value_is_not() {
    let mut counts = HashMap::new();
    for value in [f32::NAN, 0.0, -0.0, f32::NAN] {
        *counts.entry(value.pack()).or_insert(0) += 1;
    }
    assert_eq!([f32::NAN, 0.0, -0.0].map(|value| counts[&value.pack()]), [2, 1, 1]);
}

#[test]
fn keys_that_differ_in_ignored_padding_are_one_key() {
    let keys: BTreeSet<_> = (0..=255).map(|byte| Packed::<Loose>::from_bytes(&[byte]).unwrap()).collect();
    assert_eq!(keys, (0..8).map(|a| Loose { a: u3::new(a) }.pack()).collect());
}

#[test]
fn as_a_field_it_is_laid_out_like_the_value() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Hand<C> {
        bet: u9,
        card: C,
    }
    let card = Card { suit: Suit::Spades, rank: i5::new(-3) };
    let hand = Hand { bet: u9::new(0x101), card: card.pack() };
    // 100000001, 10, 11101.
    assert_eq!(bytes_of(&hand), [0b1000_0000, 0b1101_1101]);
    assert_eq!(Hand::unpack(&bytes_of(&hand)), Ok(Hand { bet: hand.bet, card }));
    assert_eq!(Hand::unpack(&bytes_of(&hand)), Ok(hand));
    assert_eq!(Hand::<Packed<Card>>::unpack(&[0, 0b0110_0000]).unwrap_err().kind(), ErrorKind::Tag);
    assert_eq!(size_of::<Packed<Card>>(), 1);
}

#[test]
fn a_view_reads_the_buffer_in_place() {
    let bytes = [0x12, 0x34, 0x56, 0x78];
    let (view, rest) = View::<BigWhole>::from_prefix(&bytes).unwrap();
    assert_eq!((view.a(), view.b(), rest), (u4::new(1), u20::new(0x23456), &[0x78][..]));
    assert_eq!(view.as_bytes().as_ptr(), bytes.as_ptr());
    assert_eq!(format!("{view:?}"), format!("{:?}", view.unpack()));
    assert_eq!(View::<BigWhole>::new(&bytes).unwrap_err().kind(), ErrorKind::Length);
    assert_eq!(View::<BigWhole>::from_prefix(&bytes[2..]).unwrap_err().kind(), ErrorKind::Length);
    assert_eq!(View::<Card>::new(&[0b11]).unwrap_err().kind(), ErrorKind::Tag);
}

#[test]
fn setters_update_and_map_agree_with_changing_the_plain_value() {
    macro_rules! check {
        ($($ty:ident)*) => {$(
            let rng = &mut Rng::with_seed(8);
            for value in samples::<$ty>(rng, 200) {
                let new_time = u11::sample(rng);
                let new_bet = Option::<i32>::sample(rng);
                let change = |value: &mut $ty| {
                    let ($ty::Key { time, .. } | $ty::Play { time, .. } | $ty::Idle { time }) = value;
                    *time = new_time;
                    let $ty::Play { bet, .. } = value else { return false };
                    *bet = new_bet;
                    true
                };
                let mut plain = value.clone();
                let mut set = value.pack();
                let mut updated = value.pack();
                let has_bet = change(&mut plain);
                set.set_time(new_time);
                assert_eq!((set.set_bet(new_bet), set), (has_bet, plain.pack()));
                assert_eq!((updated.update(change), updated), (has_bet, plain.pack()));
                assert_eq!(value.pack().map(|mut value| change(&mut value)), has_bet.pack());
            }
        )*};
    }
    check!(Plain FlatSums FlatProds Tight Compact Dense);
}
