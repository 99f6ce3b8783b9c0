//! Random expressions in attributes, against rustc's evaluation of them on wide integers.

mod fields;
mod wide;

#[allow(clippy::all, non_snake_case, unused)]
mod types {
    use super::{Floors, Shown, Trial, fields::*, wide::*};
    use fastrand::Rng;
    use rig_rep::{int::*, prelude::*, wire::*};

    include!(concat!(env!("OUT_DIR"), "/expressions.rs"));
}

use crate::floor::Floor;
use crate::generator::expressions::PROBES;
use fastrand::Rng;
use rig_rep::{ErrorKind, wire::*};
use std::fmt::Debug;
use wide::{Wide, evaluate};

/// How many values of each type are tried.
const ROUNDS: usize = 300;
/// The bytes after the fields, for a probe to take.
const SPARE: usize = 40;
/// The first parameter, where no probe is there.
const NO_PROBE: u8 = u8::MAX;

/// The argument that it is given. It takes no bytes, and is written only with the same.
#[derive(Clone, Copy, Debug)]
pub struct Shown(i128);

impl<'a> Wire<'a> for Shown {
    type Args = i128;
    const WIRE_NAME: &'static str = "Shown";
    const EXTENT: Extent = Extent::new(0, Some(0));

    fn decode_wire(_: &mut Input<'a>, argument: i128) -> Result<Self, WireError> {
        Ok(Self(argument))
    }

    fn encode_wire(&self, output: &mut Output<'_>, argument: i128) -> Result<(), WireError> {
        if argument == self.0 { Ok(()) } else { Err(output.error("the writer has another argument")) }
    }
}

/// How many evaluations must have a value, and how many none.
pub struct Floors {
    values: Floor,
    refusals: Floor,
}

/// One value of a random type.
pub struct Trial<'t, T> {
    fields: T,
    bytes: &'static [u8],
    parameter: u16,
    floors: &'t Floors,
}

impl<'t, T: Wire<'static, Args = (u8, u16)> + Debug> Trial<'t, T> {
    fn new(fields: T, parameter: u16, floors: &'t Floors) -> Self {
        let mut bytes = fields.to_wire_with((NO_PROBE, parameter)).expect("no expression is evaluated");
        bytes.extend([0; SPARE]);
        Self { fields, bytes: bytes.leak(), parameter, floors }
    }

    /// Reads the value with one probe, and requires that it writes back.
    fn read(&self, probe: u8) -> Result<T, WireError> {
        let args = (probe, self.parameter);
        let (value, rest) = T::from_wire_prefix_with(self.bytes, args)?;
        assert_eq!(value.to_wire_with(args).as_deref(), Ok(&self.bytes[..self.bytes.len() - rest.len()]));
        Ok(value)
    }

    fn agree<V: PartialEq + Debug>(&self, found: Result<V, WireError>, expected: Option<V>, text: &str) {
        self.floors.values.count(expected.is_some());
        self.floors.refusals.count(expected.is_none());
        let found = found.map_err(|error| error.kind());
        let Self { fields, parameter, .. } = self;
        assert_eq!(found, expected.ok_or(ErrorKind::Length), "{text}, with p = {parameter} in {fields:?}");
    }

    fn size(&self, probe: u8, field: fn(T) -> Option<&'static [u8]>, plain: impl Fn() -> Wide, text: &str) {
        let found = self.read(probe).map(|value| field(value).map(<[u8]>::len));
        let found = found.or_else(|error| error.needed().map(|needed| Some(SPARE + needed)).ok_or(error));
        self.agree(found, evaluate(|| Some(plain().to())), text);
    }

    fn number(&self, probe: u8, field: fn(T) -> Option<Shown>, plain: impl Fn() -> Wide, text: &str) {
        let found = self.read(probe).map(|value| field(value).map(|shown| shown.0));
        self.agree(found, evaluate(|| Some(plain().to())), text);
    }

    fn condition(&self, probe: u8, field: fn(T) -> Option<u8>, plain: impl Fn() -> bool, text: &str) {
        let found = self.read(probe).map(|value| field(value).is_some());
        self.agree(found, evaluate(plain), text);
    }
}

#[test]
fn expressions_have_the_values_that_rust_gives_them() {
    let mut rng = Rng::with_seed(crate::types::SEED);
    // The draws of one type tend to hit or miss together, so a share needs ten types.
    let enough = 10 * ROUNDS * PROBES;
    let floors = Floors {
        values: Floor::once_drawn(enough, "expressions with a value", 30),
        refusals: Floor::once_drawn(enough, "expressions without a value", 1),
    };
    for check in types::CHECKS {
        (0..ROUNDS).for_each(|_| check(&mut rng, &floors));
    }
}
