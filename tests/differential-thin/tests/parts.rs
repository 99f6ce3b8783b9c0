//! The types of the fields that are no pointers. `generator/plain.rs` has their terms.

use crate::subject::{By, Make, Maker, See};
use arbitrary_int::{Int, UInt};
use rig_rep::int::{Integer, Limit, Limited, u2, u3, u5};
use rig_rep::thin::Field;
use rig_rep::{Codec, OneNan, Rep};
use rig_rep_core::model::Value;
use std::marker::PhantomData;
use std::num::NonZeroU8;
use std::time::Duration;

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Three {
    Red,
    Green,
    Blue,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[rep(target = u3)]
pub enum Sparse {
    #[rep(tag = 2)]
    Two,
    Three,
    #[rep(tag = 6)]
    Six,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[rep(via = compact)]
pub enum Reading {
    Off,
    Level(u3),
    Flags(bool, bool),
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    pub is_set: bool,
    pub level: u2,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[rep(validate = Self::is_odd)]
pub struct Odd(u3);

impl Odd {
    fn is_odd(&self) -> bool {
        self.0.value() % 2 == 1
    }
}

pub mod namesake {
    /// It is no pointer.
    #[derive(rig_rep::Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Rc<T>(pub T);
}

/// A codec for a whole number of seconds below 32.
pub struct Seconds;

impl Codec<Duration> for Seconds {
    type Repr = u5;

    fn encode(duration: &Duration) -> u5 {
        u5::new(duration.as_secs() as u8)
    }

    fn decode(seconds: u5) -> Option<Duration> {
        Some(Duration::from_secs(seconds.value().into()))
    }
}

/// Implements `Make` and `See`. The parameters before the semicolon get that trait as their bound.
macro_rules! parts {
    ($(
        [$($part:ident),* ; $($generics:tt)*] $ty:ty {
            make($maker:ident) $make:block
            see($value:pat, $by:pat) $see:block
        }
    )*) => {$(
        impl<'a, $($part: Make<'a>,)* $($generics)*> Make<'a> for $ty {
            fn make($maker: &mut Maker<'a>) -> Self $make
        }

        impl<$($part: See,)* $($generics)*> See for $ty {
            fn see(&self, $by: By) -> Value {
                let $value = self;
                $see
            }
        }
    )*};
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident),*) => {$(parts! {
        [;] $unsigned {
            make(maker) { maker.number(Self::BITS) as Self }
            see(number, _) { (*number).into() }
        }
        [;] $signed {
            make(maker) { maker.number(Self::BITS) as Self }
            see(number, _) { (*number).into() }
        }
        [; const BITS: usize] UInt<$unsigned, BITS> {
            make(maker) { Self::new(maker.number(BITS as u32) as $unsigned) }
            see(number, _) { number.value().into() }
        }
        [; const BITS: usize] Int<$signed, BITS> {
            make(maker) {
                let unused = 64 - BITS;
                Self::new(((maker.number(BITS as u32) as i64) << unused >> unused) as $signed)
            }
            see(number, _) { Value::signed(number.value().into(), BITS as u8) }
        }
    })*};
}
integers!(u8 i8, u16 i16, u32 i32, u64 i64);

parts! {
    [;] () {
        make(_maker) {}
        see(_, _) { Value::UNIT }
    }
    [; T] PhantomData<T> {
        make(_maker) { Self }
        see(_, _) { Value::UNIT }
    }
    [;] bool {
        make(maker) { maker.rng.bool() }
        see(flag, _) { (*flag).into() }
    }
    [;] char {
        make(maker) { Self::from_u32(maker.number(21) as u32).unwrap_or(Self::MAX) }
        see(letter, _) { (*letter).into() }
    }
    [;] NonZeroU8 {
        make(maker) { Self::new(maker.make()).unwrap_or(Self::MIN) }
        see(number, _) { number.get().into() }
    }
    [;] OneNan<f32> {
        make(maker) {
            let any = f32::from_bits(maker.make());
            Self::new(maker.rng.choice([any, any, any, f32::INFINITY, f32::NEG_INFINITY]).unwrap())
        }
        see(float, _) { float.get().into() }
    }
    [;] OneNan<f64> {
        make(maker) {
            let any = f64::from_bits(maker.make());
            Self::new(maker.rng.choice([any, any, any, f64::INFINITY, f64::NEG_INFINITY]).unwrap())
        }
        see(float, _) { float.get().into() }
    }
    [;] Duration {
        make(maker) { Self::from_secs(maker.number(5)) }
        see(duration, _) { duration.as_secs().into() }
    }
    [A, B;] (A, B) {
        make(maker) { (maker.make(), maker.make()) }
        see((a, b), by) { Value::tuple([a.see(by), b.see(by)]) }
    }
    [A, B, C;] (A, B, C) {
        make(maker) { (maker.make(), maker.make(), maker.make()) }
        see((a, b, c), by) { Value::tuple([a.see(by), b.see(by), c.see(by)]) }
    }
    [T; const LEN: usize] [T; LEN] {
        make(maker) { std::array::from_fn(|_| maker.make()) }
        see(elements, by) { Value::tuple(elements.iter().map(|element| element.see(by))) }
    }
    [T;] Option<T> {
        make(maker) { if maker.rng.u8(..3) == 0 { None } else { Some(maker.make()) } }
        see(option, by) { option.as_ref().map_or(Value::arm(0, ()), |some| Value::arm(1, some.see(by))) }
    }
    [T, E;] Result<T, E> {
        make(maker) { if maker.rng.bool() { Ok(maker.make()) } else { Err(maker.make()) } }
        see(result, by) {
            match result {
                Ok(ok) => Value::arm(0, ok.see(by)),
                Err(error) => Value::arm(1, error.see(by)),
            }
        }
    }
    [;] Three {
        make(maker) { maker.rng.choice([Self::Red, Self::Green, Self::Blue]).unwrap() }
        see(variant, _) { Value::arm(*variant as usize, ()) }
    }
    [;] Sparse {
        make(maker) { maker.rng.choice([Self::Two, Self::Three, Self::Six]).unwrap() }
        see(variant, _) { Value::arm(*variant as usize, ()) }
    }
    [;] Reading {
        make(maker) {
            let variants = [Self::Off, Self::Level(maker.make()), Self::Flags(maker.make(), maker.make())];
            maker.rng.choice(variants).unwrap()
        }
        see(reading, by) {
            match *reading {
                Self::Off => Value::arm(0, ()),
                Self::Level(level) => Value::arm(1, level.see(by)),
                Self::Flags(first, second) => Value::arm(2, (first, second).see(by)),
            }
        }
    }
    [;] Pair {
        make(maker) { Self { is_set: maker.make(), level: maker.make() } }
        see(pair, by) { (pair.is_set, pair.level).see(by) }
    }
    [;] Odd {
        make(maker) {
            let is_refused = maker.wants_refused && maker.rng.u8(..4) > 0;
            maker.has_refused |= is_refused;
            Self(u3::new(2 * maker.rng.u8(..4) + u8::from(!is_refused)))
        }
        see(Self(number), by) { number.see(by) }
    }
    [T;] namesake::Rc<T> {
        make(maker) { Self(maker.make()) }
        see(Self(inside), by) { inside.see(by) }
    }
}

impl<'a, T: Integer + Make<'a>, L: Limit> Make<'a> for Limited<T, L> {
    fn make(maker: &mut Maker<'a>) -> Self {
        loop {
            if let Some(limited) = Self::new(maker.make()) {
                return limited;
            }
        }
    }
}

impl<T: Integer + See, L: Limit> See for Limited<T, L> {
    fn see(&self, by: By) -> Value {
        self.get().see(by)
    }
}

impl<T: See> See for Field<'_, T> {
    fn see(&self, by: By) -> Value {
        self.get().see(by)
    }
}
