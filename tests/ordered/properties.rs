//! Bytes against `derive(Ord)`, on random values.

use fastrand::Rng;
use rig_rep::{Char8, OneNan, int::*, prelude::*};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::fmt::Debug;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::{NonZeroI16, NonZeroU8};

/// Bits that are often at an edge, so that values often agree in their first fields.
fn bits(rng: &mut Rng, width: u32) -> u128 {
    let half = 1 << (width - 1);
    let edges = [0, 1, half - 1, half, half + 1, u128::MAX, rng.u128(..), rng.u128(..)];
    edges[rng.usize(..edges.len())] & u128::MAX >> (128 - width)
}

fn sometimes<T>(rng: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..4) > 0).then(|| make(rng))
}

#[track_caller]
fn compares_as<T: Pack + Debug>(make: fn(&mut Rng) -> T, compare: fn(&T, &T) -> Ordering) {
    let mut rng = Rng::with_seed(14);
    let values: Vec<T> = (0..300).map(|_| make(&mut rng)).collect();
    let packed: Vec<Packed<T>> = values.iter().map(Pack::pack).collect();
    for (a, first) in values.iter().zip(&packed) {
        assert_eq!(compare(a, &T::unpack(first.as_bytes()).unwrap()), Ordering::Equal, "{a:?}");
        for (b, second) in values.iter().zip(&packed) {
            assert_eq!(first.as_bytes().cmp(second.as_bytes()), compare(a, b), "{a:?} and {b:?}");
            assert_eq!(first.cmp(second), compare(a, b), "{a:?} and {b:?}");
        }
    }
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
struct UserId(u20);

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(i8)]
enum Priority {
    Urgent(bool) = 9,
    Low = -4,
    Normal,
    High(u2) = 0,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
enum Event {
    Start,
    Login { user: UserId, retries: Option<NonZeroU8> },
    Never(Infallible),
    Move(i13, i13),
    Key(char),
    Task(#[rep(inline)] Priority, Result<i8, bool>),
    Stop,
}

fn event(rng: &mut Rng) -> Event {
    let signed = |rng: &mut Rng| i13::new((bits(rng, 13) as i16) << 3 >> 3);
    let priorities =
        [Priority::Urgent(rng.bool()), Priority::Low, Priority::Normal, Priority::High(u2::new(rng.u8(..4)))];
    match rng.u8(..12) {
        0 => Event::Start,
        1..4 => Event::Login {
            user: UserId(u20::new(bits(rng, 20) as u32)),
            retries: NonZeroU8::new(bits(rng, 8) as u8),
        },
        4..7 => Event::Move(signed(rng), signed(rng)),
        7 => Event::Key(char::from_u32(bits(rng, 21) as u32).unwrap_or(char::MAX)),
        8..11 => Event::Task(
            priorities[rng.usize(..4)],
            sometimes(rng, |rng| bits(rng, 8) as i8).ok_or(rng.bool()),
        ),
        _ => Event::Stop,
    }
}

#[test]
fn an_enum_with_nested_and_inlined_types() {
    compares_as(event, Ord::cmp);
}

#[test]
fn limits_aliases_and_packed_fields() {
    type Offset = i16;

    #[derive(Rep, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(ordered)]
    struct Mixed(Option<NonZeroI16>, Option<Multiple<i8, 4>>, Offset, Packed<Event>, Char8, ());

    let make = |rng: &mut Rng| {
        let first = NonZeroI16::new(bits(rng, 16) as i16);
        let second = Multiple::new(bits(rng, 8) as i8);
        Mixed(first, second, bits(rng, 16) as i16, event(rng).pack(), Char8(rng.u8(..)), ())
    };
    compares_as(make, Ord::cmp);
}

#[test]
fn keys_of_more_than_128_bits() {
    #[derive(Rep, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(ordered)]
    enum Peer {
        Unknown,
        V4(Ipv4Addr, u16),
        V6(Ipv6Addr, u16),
        Named([u8; 20]),
        Numbered(i128),
    }

    #[derive(Rep, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(ordered)]
    struct Flow(bool, Option<Peer>, [Option<Event>; 2]);

    fn peer(rng: &mut Rng) -> Peer {
        match rng.u8(..5) {
            0 => Peer::Unknown,
            1 => Peer::V4((bits(rng, 32) as u32).into(), bits(rng, 16) as u16),
            2 => Peer::V6(bits(rng, 128).into(), bits(rng, 16) as u16),
            3 => Peer::Named(std::array::from_fn(|_| if rng.u8(..20) == 0 { 0 } else { 0xff })),
            _ => Peer::Numbered(bits(rng, 128) as i128),
        }
    }
    compares_as(peer, Ord::cmp);
    compares_as(
        |rng| Flow(rng.bool(), sometimes(rng, peer), [(); 2].map(|()| sometimes(rng, event))),
        Ord::cmp,
    );
}

#[test]
fn floats_go_by_total_cmp() {
    #[derive(Rep, Debug)]
    #[rep(ordered)]
    struct Point(f32, f64);

    #[derive(Rep, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(ordered, size = 96)]
    struct Reading(Option<OneNan<f32>>, Option<OneNan<f64>>);

    fn point(rng: &mut Rng) -> Point {
        let special = [f32::INFINITY, f32::NEG_INFINITY, f32::from_bits(bits(rng, 32) as u32)];
        Point(special[rng.usize(..6).min(2)], f64::from_bits(bits(rng, 64) as u64))
    }
    compares_as(point, |a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let reading = |rng: &mut Rng| {
        Reading(
            sometimes(rng, |rng| OneNan::new(point(rng).0)),
            sometimes(rng, |rng| OneNan::new(point(rng).1)),
        )
    };
    compares_as(reading, Ord::cmp);
}

#[test]
fn a_range_of_keys_is_a_range_of_values() {
    let mut rng = Rng::with_seed(1);
    let plain: BTreeMap<Event, usize> = (0..500).map(|index| (event(&mut rng), index)).collect();
    let packed: BTreeMap<Packed<Event>, usize> =
        plain.iter().map(|(key, index)| (key.pack(), *index)).collect();
    let from = Event::Move(i13::new(-1), i13::new(0));
    let to = Event::Key('a');
    assert!(plain.range(from..to).count() > 10);
    assert!(
        packed
            .range(from.pack()..to.pack())
            .map(|(_, index)| index)
            .eq(plain.range(from..to).map(|(_, index)| index))
    );
}

#[test]
fn all_bytes_that_unpack_pack_again() {
    let mut rng = Rng::with_seed(2);
    rig_rep::check_law((0..200).map(|_| event(&mut rng))).unwrap();
}
