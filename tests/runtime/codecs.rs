//! Codecs that misbehave: one that panics, and conversions that take many numbers to one value.

use core::num::NonZeroU8;
use rig_rep::checked::TryPack;
use rig_rep::int::u3;
use rig_rep::{As, AsLossy, ErrorKind, check_law, prelude::*};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Zero cannot be encoded, and does not unpack.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Touchy(u8);

impl Codec for Touchy {
    type Repr = NonZeroU8;

    fn encode(value: &Self) -> NonZeroU8 {
        NonZeroU8::new(value.0).expect("zero")
    }

    fn decode(repr: NonZeroU8) -> Option<Self> {
        Some(Self(repr.get()))
    }
}

#[track_caller]
fn survives<T: Clone + PartialEq + Debug, R>(old: &T, change: impl FnOnce(&mut T) -> R) {
    let mut changed = old.clone();
    assert!(catch_unwind(AssertUnwindSafe(|| change(&mut changed))).is_err());
    assert_eq!(&changed, old);
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
struct Record {
    head: u64,
    touchy: Touchy,
    pair: [Touchy; 2],
}

const RECORD: Record = Record { head: u64::MAX, touchy: Touchy(1), pair: [Touchy(2), Touchy(3)] };

#[test]
fn the_old_value_survives_a_panic_in_encode() {
    survives(&RECORD.pack(), |packed| packed.set_touchy(Touchy(0)));
    survives(&RECORD.pack(), |packed| packed.set_pair([Touchy(9), Touchy(0)]));
    survives(&RECORD.pack(), |packed| packed.update(|record| (record.head, record.touchy) = (5, Touchy(0))));

    #[derive(Rep, Debug)]
    enum Either {
        Left { id: u8, touchy: Touchy },
        Right { record: Record },
    }
    let left = Either::Left { id: 4, touchy: Touchy(1) }.pack();
    survives(&left, |packed| packed.set_touchy(Touchy(0)));
    for new in [
        Either::Left { id: 5, touchy: Touchy(0) },
        Either::Right { record: Record { touchy: Touchy(0), ..RECORD } },
    ] {
        survives(&left, |packed| packed.update(|either| *either = new));
    }

    #[derive(Rep, Debug)]
    #[rep(via = dense)]
    struct Digits {
        wide: [u64; 2],
        first: Touchy,
        second: Touchy,
    }
    survives(&Digits { wide: [1, 2], first: Touchy(3), second: Touchy(4) }.pack(), |packed| {
        packed.set_second(Touchy(0))
    });
}

#[test]
fn a_vector_survives_a_panic_in_encode() {
    fn holds<T: Rep + Copy + Debug>(good: T, bad: T) {
        let vec = PackedVec::from([good; 3]);
        survives(&vec, |vec| vec.set(1, bad));
        survives(&vec, |vec| vec.update(1, |value| *value = bad));
        survives(&vec, |vec| vec.push(bad));
        survives(&vec, |vec| vec.insert(1, bad));
    }
    let bad = Record { head: 0, touchy: Touchy(0), ..RECORD };
    let odd = u3::new(5);
    holds(RECORD, bad);
    holds((odd, RECORD), (odd, bad));
    holds((odd, RECORD, RECORD), (odd, RECORD, bad));
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Level {
    Off,
    On,
}

impl From<u8> for Level {
    fn from(byte: u8) -> Self {
        if byte == 0 { Self::Off } else { Self::On }
    }
}

impl From<Level> for u8 {
    fn from(level: Level) -> Self {
        level as u8
    }
}

#[derive(Rep, Debug, PartialEq)]
struct Strict(#[rep(with = As<u8>)] Level);

#[derive(Rep, Debug, PartialEq)]
struct Lenient(#[rep(with = AsLossy<u8>)] Level);

#[test]
fn as_accepts_only_the_number_that_it_writes() {
    const { assert!(Strict::CANONICAL) };
    assert_eq!(Strict::unpack(&[1]), Ok(Strict(Level::On)));
    assert_eq!(Strict::unpack(&[200]).unwrap_err().kind(), ErrorKind::Refused);
    check_law([Strict(Level::Off), Strict(Level::On)]).unwrap();
}

#[test]
fn as_lossy_accepts_every_number_and_says_so() {
    const { assert!(!Lenient::CANONICAL && Lenient::FINGERPRINT == Strict::FINGERPRINT) };
    assert_eq!(Lenient::unpack(&[200]), Ok(Lenient(Level::On)));
    assert_eq!(Packed::<Lenient>::from_bytes(&[200]).unwrap().as_bytes(), [1]);
    check_law([Lenient(Level::Off), Lenient(Level::On)]).unwrap();
}

#[test]
fn checked_packing_refuses_what_a_codec_would_not_decode() {
    struct Small(u8);

    impl Codec for Small {
        type Repr = u8;

        fn encode(value: &Self) -> u8 {
            value.0
        }

        fn decode(repr: u8) -> Option<Self> {
            (repr < 10).then_some(Self(repr))
        }
    }
    assert!(Small(9).try_pack().is_ok_and(|packed| packed.as_bytes() == [9]));
    assert!(Small(10).try_pack().is_err_and(|error| error.kind() == ErrorKind::Refused));

    #[derive(Rep)]
    #[rep(endian = big)]
    struct Stored(u16, Small);
    #[derive(Rep)]
    #[rep(target = Stored)]
    struct Converted(Small, u16);
    assert!(Converted(Small(9), 0x0102).try_pack().is_ok_and(|packed| packed.as_bytes() == [1, 2, 9]));
    let refusal = Converted(Small(10), 0).try_pack().err().map(|error| error.to_string());
    assert_eq!(refusal.as_deref(), Some("Converted: the type's own check refuses the value"));
}
