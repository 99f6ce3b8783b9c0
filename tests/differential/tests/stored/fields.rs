//! The library's field types, in a type that derives serde's traits. The random types derive none.

use super::formats::{Cbor, Format, Json, Postcard, Yaml};
use super::{line, released};
use rig_rep::{Char8, Const, OneNan, Unknown, int::*, prelude::*, register::Lenient};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::fmt::Debug;

#[derive(Rep, Serialize, Deserialize, Debug)]
#[rep(target = u12)]
enum Kind {
    Data,
    Other(Unknown<Self, u12>),
}

#[derive(Rep, Debug)]
#[rep(target = u2)]
enum Speed {
    Slow,
    Fast,
}

#[derive(Serialize, Deserialize, Debug)]
struct Fields {
    narrow: u4,
    signed: i11,
    wide: u100,
    version: Const<u4, 6>,
    mark: Const<i16, -300>,
    month: Ranged<u4, 1, 12>,
    offset: Ranged<i32, -70_000, 70_000>,
    kind: Kind,
    speed: Lenient<Speed>,
    letter: Char8,
    single: OneNan<f32>,
    double: OneNan<f64>,
}

fn samples() -> Vec<Fields> {
    let mut rng = fastrand::Rng::with_seed(crate::types::SEED);
    let sample = |_| Fields {
        narrow: u4::new(rng.u8(..16)),
        signed: i11::new(rng.i16(-1024..1024)),
        wide: u100::new(rng.u128(..) >> rng.u32(28..128)),
        version: Const::new(),
        mark: Const::new(),
        month: Ranged::new(u4::new(rng.u8(1..=12))).expect("it is in range"),
        offset: Ranged::new(rng.i32(-70_000..=70_000)).expect("it is in range"),
        kind: Kind::from_bits(u12::new(rng.u16(..4096) >> rng.u32(..12))).expect("it takes every word"),
        speed: Lenient::from_bits(u2::new(rng.u8(..4))),
        letter: Char8(rng.u8(..)),
        // These have few digits, since serde_json may round others.
        single: OneNan::new(f32::from(rng.i8(..)) / 4.0),
        double: OneNan::new(f64::from(rng.i16(..)) / 8.0),
    };
    (0..40).map(sample).collect()
}

fn transcribe_in<F: Format, T: Serialize + DeserializeOwned + Debug>(what: &str, value: &T) -> String {
    let name = format!("{what}.{}", F::NAME);
    let written = F::write(value).unwrap_or_else(|error| panic!("writing {name}: {error}"));
    let read = F::read::<T>(&released(&name, &written));
    // As text, in which a NaN equals itself.
    assert_eq!(format!("{read:?}"), format!("Ok({value:?})"), "reading the release's {name}");
    line(&name, &written)
}

/// Reads what the release stored, and gives the lines for what this library stores.
pub fn transcribe() -> Vec<String> {
    let fields = samples();
    // JSON has none of these.
    let not_finite = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(OneNan::new);
    vec![
        transcribe_in::<Json, _>("fields", &fields),
        transcribe_in::<Yaml, _>("fields", &fields),
        transcribe_in::<Cbor, _>("fields", &fields),
        transcribe_in::<Postcard, _>("fields", &fields),
        transcribe_in::<Yaml, _>("not_finite", &not_finite),
        transcribe_in::<Cbor, _>("not_finite", &not_finite),
        transcribe_in::<Postcard, _>("not_finite", &not_finite),
    ]
}
