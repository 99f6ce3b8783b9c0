//! Our field types in a type that derives serde's traits.

use rig_rep::{Char8, Const, OneNan, Unknown, int::*, prelude::*, register::Lenient};
use serde::{Deserialize, Serialize};

#[derive(Rep, Serialize, Deserialize, Debug, PartialEq)]
#[rep(target = u4)]
enum Kind {
    Data,
    Other(Unknown<Self, u4>),
}

#[derive(Rep, Serialize, Deserialize, Debug, PartialEq)]
#[rep(target = u2)]
enum Speed {
    Slow,
    Fast,
}

#[derive(Rep, Serialize, Deserialize, Debug, PartialEq)]
struct Header {
    version: Const<u4, 6>,
    step: i3,
    month: Ranged<u4, 1, 12>,
    kind: Kind,
    speed: Lenient<Speed>,
    letter: Char8,
}

const JSON: &str = r#"{"version":6,"step":-4,"month":12,"kind":{"Other":9},"speed":3,"letter":65}"#;

#[test]
fn a_float_with_one_nan_is_a_float_and_is_folded_on_the_way_in() {
    use serde::de::{
        IntoDeserializer,
        value::{Error, F64Deserializer},
    };

    assert_eq!(serde_json::to_string(&OneNan::new(1.5)).unwrap(), "1.5");
    let other_nan: F64Deserializer<Error> = f64::from_bits(u64::MAX).into_deserializer();
    assert_eq!(OneNan::<f64>::deserialize(other_nan).unwrap().get().to_bits(), 0x7ff8 << 48);
}

#[test]
fn each_is_its_number() {
    let header = Header {
        version: Const::new(),
        step: i3::new(-4),
        month: Ranged::new(u4::new(12)).unwrap(),
        kind: Kind::Other(Unknown::new(u4::new(9)).unwrap()),
        speed: Lenient::from_bits(u2::new(3)),
        letter: Char8(b'A'),
    };
    assert_eq!(serde_json::to_string(&header).unwrap(), JSON);
    assert_eq!(serde_json::from_str::<Header>(JSON).unwrap(), header);
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&header).unwrap()), Ok(header));
}

#[test]
fn a_number_that_the_type_rules_out_is_refused() {
    for (good, bad, cause) in [
        (":6,", ":4,", "must be 0x6"),
        (":-4", ":-5", "-4"),
        (":12", ":13", "must be from 1 to 12"),
        (":9", ":0", "belongs to another variant"),
        (":3", ":4", "3"),
    ] {
        let error = serde_json::from_str::<Header>(&JSON.replace(good, bad)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
