//! Each kind of layout gets the narrowest integer, and loses no value to its niche.

use core::convert::Infallible;
use core::fmt::Debug;
use core::num::{NonZeroU8, NonZeroU16, NonZeroU32, NonZeroU64, NonZeroU128};
use rig_rep::int::*;
use rig_rep::{AsLossy, Const, Nichable, Niched, OneNan, Unknown, prelude::*};

/// Asserts that a `Niched<T>` and its `Option` are laid out as a `W`.
#[track_caller]
fn is_kept_in<T: Nichable, W>() {
    let expected = (size_of::<W>(), align_of::<W>());
    assert_eq!((size_of::<Niched<T>>(), align_of::<Niched<T>>()), expected);
    assert_eq!((size_of::<Option<Niched<T>>>(), align_of::<Option<Niched<T>>>()), expected);
}

/// The same, and that each value comes back.
#[track_caller]
fn holds<T: Nichable + PartialEq + Debug, W>(values: impl IntoIterator<Item = T>) {
    is_kept_in::<T, W>();
    for value in values {
        assert_eq!(Some(Niched::new(&value)).map(|niched| niched.unpack()), Some(value));
    }
}

/// Takes every `Packed` of a type of one or two bytes there and back, and gives how many strings are valid.
#[track_caller]
fn every_packed<T: Nichable + Pack + PartialEq + Debug>() -> usize {
    assert_eq!(size_of::<Option<Niched<T>>>(), T::BYTES);
    let mut valid = 0;
    for number in 0..1_u32 << (8 * T::BYTES) {
        let Ok(packed) = Packed::<T>::from_bytes(&number.to_le_bytes()[..T::BYTES]) else { continue };
        let niched = Niched::<T>::from(packed);
        assert_eq!(Packed::<T>::from(niched).as_bytes(), packed.as_bytes());
        assert_eq!(niched.unpack(), packed.unpack());
        valid += 1;
    }
    valid
}

#[test]
fn scalars() {
    holds::<_, u8>([()]);
    holds::<_, u8>([false, true]);
    holds::<_, u32>(['\0', 'a', '\u{d7ff}', '\u{e000}', char::MAX]);
    holds::<_, u8>([NonZeroU8::MIN, NonZeroU8::MAX]);
    holds::<_, u16>([NonZeroU16::MIN, NonZeroU16::MAX]);
    holds::<_, u32>([NonZeroU32::MIN, NonZeroU32::MAX]);
    holds::<_, u64>([NonZeroU64::MIN, NonZeroU64::MAX]);
    holds::<_, u128>([NonZeroU128::MIN, NonZeroU128::MAX]);
    holds::<_, u64>([0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, f64::MIN].map(OneNan::new));
    holds::<_, u64>([0, 6, 8, u64::MAX].map(|number| Except::<u64, 7>::new(number).unwrap()));
    holds::<_, u128>([0, u128::MAX].map(|number| Except::<u128, { i128::MAX / 3 }>::new(number).unwrap()));
    holds::<_, u32>([Const::<u32, 0>::new()]);
    holds::<Infallible, u8>([]);
}

#[test]
fn bits_that_do_not_fill_the_integer_always_leave_a_niche() {
    holds::<_, u8>([0, 127].map(u7::new));
    holds::<_, u16>([-256, -1, 0, 255].map(i9::new));
    holds::<_, u32>([[0_u8; 3], [0xff; 3]]);
    holds::<_, u64>([0, (1 << 33) - 1].map(u33::new));
    holds::<_, u64>([0, (1 << 63) - 1].map(u63::new));
    holds::<_, u128>([0, (1 << 65) - 1].map(u65::new));
    holds::<_, u128>([0, u128::MAX >> 1].map(u127::new));
}

#[test]
fn options_results_and_tuples() {
    holds::<_, u32>([None, Some(0), Some(u16::MAX)]);
    holds::<_, u16>([None, Some(0), Some(u8::MAX)]);
    holds::<_, u32>([None, Some(None), Some(Some(0)), Some(Some(u16::MAX))]);
    holds::<_, u128>([None, Some(0), Some(u64::MAX)]);
    holds::<_, u32>([Ok(0), Ok(u8::MAX), Err([0_u8; 3]), Err([0xff; 3])]);
    holds::<_, u64>([Ok(u32::MAX), Err(u8::MAX)]);
    holds::<_, u8>([(false,), (true,)]);
    holds::<_, u32>([(0, 0), (u8::MAX, u16::MAX)]);
    holds::<_, u64>([(0, '\0'), (u32::MAX, char::MAX)]);
    holds::<_, u128>([(0, 0, (0, None)), (u64::MAX, u32::MAX, (u8::MAX, Some(u16::MAX)))]);
    holds::<_, u128>([(0_u8, 1_u8, 2_u8, 3_u8, 4_u8, 5_u8, 6_u8, 7_u8, 8_u8, 9_u8, 10_u8, 11_u8)]);
    // Each field of a tuple counts as whole bytes.
    holds::<_, u16>([(u3::new(7), u3::new(7))]);
}

#[test]
fn padding_that_is_kept_is_no_niche() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u2)]
    enum Parity {
        None = 0,
        Even = 2,
        Odd = 3,
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, padding = keep)]
    struct Control {
        #[rep(at = 1)]
        is_on: bool,
        #[rep(at = 6)]
        parity: Parity,
    }
    assert_eq!(every_packed::<Control>(), (1 << 16) / 4 * 3);

    let mut control = Niched::<Control>::from_bits(0xff3d).unwrap();
    control.set_is_on(true);
    assert_eq!(control.to_bits(), 0xff3f);
    control.update(|control| control.parity = Parity::Even);
    assert_eq!(control.to_bits(), 0xffbf);
    assert_eq!(control.with_is_on(false).to_bits(), 0xffbd);
}

#[test]
fn what_a_packed_form_clears_is_a_niche() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8, padding = ignore)]
    struct Ignoring(u3, #[rep(at = 4)] u4);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    enum Aliased {
        #[rep(tag = 0)]
        Off,
        #[rep(tag = 255, also(1..=254))]
        On,
    }

    assert_eq!(every_packed::<Ignoring>(), 256);
    assert_eq!(every_packed::<Aliased>(), 256);
}

#[test]
fn padding_from_an_outer_reset_is_no_niche() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u4, padding = keep)]
    struct Inner(#[rep(at = 0)] bool);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8, padding = keep, reset = 0xe0)]
    struct Register(Ranged<u4, 0, 9>, Inner);

    #[derive(Rep, Debug, PartialEq)]
    struct Outer(Register);

    assert_eq!(every_packed::<Register>(), 160);
    assert_eq!(every_packed::<Outer>(), 160);
}

#[test]
fn a_catch_all_leaves_only_what_payloads_refuse() {
    #[derive(Rep, Debug, PartialEq)]
    enum Message {
        Data(u8),
        Flag(bool),
        Other(Unknown<Self, u8>, u8),
    }
    assert_eq!(every_packed::<Message>(), 255 * 256 + 2);
}

#[test]
fn the_users_code_has_no_say() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Switch(bool);

    impl From<u8> for Switch {
        fn from(byte: u8) -> Self {
            Self(byte != 0)
        }
    }

    impl From<Switch> for u8 {
        fn from(switch: Switch) -> u8 {
            if switch.0 { 0xff } else { 0 }
        }
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(validate = Self::is_sound)]
    struct Lamp(#[rep(with = AsLossy<u8>)] Switch, Ranged<u8, 0, 254>);

    impl Lamp {
        fn is_sound(&self) -> bool {
            self.1.get() != 3
        }
    }

    #[derive(Debug, PartialEq)]
    struct Countdown(u8);

    impl Codec for Countdown {
        type Repr = NonZeroU8;

        fn encode(value: &Self) -> NonZeroU8 {
            NonZeroU8::new(!value.0).unwrap()
        }

        fn decode(repr: NonZeroU8) -> Option<Self> {
            Some(Self(!repr.get()))
        }
    }

    assert_eq!(every_packed::<Lamp>(), 256 * 254);
    assert_eq!(every_packed::<Countdown>(), 255);
}

#[test]
fn byte_orders_and_generic_types() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Big(u8, Except<u8, 9>);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = little)]
    struct Swapped(Big);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big, via = tight)]
    struct Slack(u4, u9);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16)]
    struct Pair<T>(u8, T);

    assert_eq!(every_packed::<Big>(), 256 * 255);
    assert_eq!(every_packed::<Swapped>(), 256 * 255);
    assert_eq!(every_packed::<Slack>(), 1 << 13);
    assert_eq!(every_packed::<Pair<NonZeroU8>>(), 256 * 255);
    assert_eq!(every_packed::<Pair<Ranged<i8, -128, 126>>>(), 256 * 255);
}

#[test]
fn codes_and_patterns() {
    type Digit = Ranged<u8, 0, 39>;

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = dense)]
    struct Radix50([Digit; 3]);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    enum AllButOne {
        Low(u15),
        High(Ranged<u16, 0, 32765>),
        Last,
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered)]
    struct Key(i8, Option<u7>);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    enum Opcode {
        #[rep(pattern(0b0, _0))]
        Load(u7),
        #[rep(pattern(0b1, _0, 0b0))]
        Jump(u6),
        #[rep(pattern(0b11, _0, 0b1))]
        Call(u5),
    }

    assert_eq!(every_packed::<Radix50>(), 40 * 40 * 40);
    assert_eq!(every_packed::<AllButOne>(), (1 << 16) - 1);
    assert_eq!(every_packed::<Key>(), 256 * 129);
    assert_eq!(every_packed::<Opcode>(), 128 + 64 + 32);
}

/// No search could try all their words.
#[test]
fn wide_types_with_few_niches() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    enum Slot {
        Used(Ranged<u64, 0, { u64::MAX as i128 - 2 }>),
        Free,
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = dense)]
    struct Trits([Ranged<u8, 0, 2>; 40]);

    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = dense)]
    struct Holed(Except<u32, 77_777>, u32);

    #[derive(Rep, Debug, PartialEq)]
    struct Last([u8; 14], Except<u16, 0x1234>);

    let used = |number| Slot::Used(Ranged::new(number).unwrap());
    let trits = |digit| Trits([Ranged::new(digit).unwrap(); 40]);
    let holed = |number| Holed(Except::new(number).unwrap(), number);
    let last = |number| Last([number as u8; 14], Except::new(number).unwrap());
    holds::<_, u64>([used(0), used(u64::MAX - 2), Slot::Free]);
    holds::<_, u64>([0, 1, 2].map(trits));
    holds::<_, u64>([0, 77_776, u32::MAX].map(holed));
    holds::<_, u128>([0, 0x1200, u16::MAX].map(last));
}
