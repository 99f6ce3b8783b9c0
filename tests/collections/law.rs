//! `check_law` on codecs that keep the law, and on each way of breaking it.

use crate::types::*;
use fastrand::Rng;
use rig_rep::prelude::*;
use rig_rep::{Const, check_law};

macro_rules! codec {
    (
        $name:ident($inner:ty) as $repr:ty, $lossy:literal,
        |$value:ident| $encode:expr,
        |$raw:pat_param| $decode:expr
    ) => {
        #[derive(Debug, PartialEq)]
        struct $name($inner);

        impl Codec for $name {
            type Repr = $repr;
            const LOSSY: bool = $lossy;

            fn encode(&Self($value): &Self) -> $repr {
                $encode
            }

            fn decode($raw: $repr) -> Option<Self> {
                $decode.map(Self)
            }
        }
    };
}

#[test]
fn lawful_types_pass() {
    let rng = &mut Rng::with_seed(12);
    codec!(Truthy(bool) as u8, true, |value| value.into(), |raw| Some(raw != 0));
    check_law([Truthy(true), Truthy(false)]).unwrap();
    check_law([()]).unwrap();
    check_law([f32::NAN, -0.0]).unwrap();
    check_law(samples::<Dense>(rng, 10)).unwrap();
    check_law(samples::<LooseWide>(rng, 10)).unwrap();
}

#[test]
fn a_value_that_changes_is_found() {
    codec!(Cut(u16) as u8, false, |value| value as u8, |raw| Some(raw.into()));
    let found = check_law([Cut(1), Cut(0x1ab)]).unwrap_err();
    assert_eq!(found.value(), &Cut(0x1ab));
    assert_eq!(format!("{found:?}"), "Cut(427) packs to [ab], which unpacks as Cut(171)");
}

#[test]
fn a_value_that_is_refused_is_found() {
    codec!(Small(u8) as u8, false, |value| value, |raw| (raw < 10).then_some(raw));
    let found = check_law([Small(10)]).unwrap_err().to_string();
    assert!(found.starts_with("Small(10) packs to [0a], which does not unpack: "), "{found}");
}

#[test]
fn one_second_spelling_in_16_bits_is_found() {
    codec!(Alias(u16) as u16, false, |value| value, |raw| Some(if raw == 0xbeef { 1 } else { raw }));
    assert_eq!(
        check_law::<Alias>([]).unwrap_err().to_string(),
        "[ef, be] unpacks as Alias(1), which packs to [01, 00]: refuse the first in `decode`, or set `LOSSY`"
    );
}

#[test]
fn lossy_excuses_no_value_that_changes() {
    codec!(Drift(u8) as u8, true, |value| value, |raw| Some(raw / 2));
    assert_eq!(check_law::<Drift>([]).unwrap_err().value(), &Drift(1));
}

#[test]
fn edges_of_a_wide_type_are_tried() {
    codec!(Clamp(u64) as u64, false, |value| value, |raw| Some(raw.min(u64::MAX - 1)));
    codec!(Floor(u64) as u64, false, |value| value, |raw| Some(if raw == 7 { 0 } else { raw }));
    assert_eq!(check_law::<Clamp>([]).unwrap_err().value(), &Clamp(u64::MAX - 1));
    assert_eq!(check_law::<Floor>([]).unwrap_err().value(), &Floor(0));
}

#[test]
fn a_sparse_format_is_tried_near_the_given_values() {
    type Magic = Const<u128, 0x0123_4567_89ab_cdef>;
    codec!(Framed(u8) as (Magic, u8), false, |value| (Magic::new(), value), |(_, raw)| Some(raw & 0x7f));
    let found = check_law([Framed(1)]).unwrap_err().to_string();
    assert!(
        found.starts_with("[81] (from byte 16 of 17) unpacks as Framed(1), which packs to [01]"),
        "{found}"
    );
}
