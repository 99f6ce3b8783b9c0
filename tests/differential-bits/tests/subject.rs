//! A generated type behind function pointers, so that the checks are compiled once, and how it is built.

use core::fmt::Debug;
use rig_rep::Rep;
use rig_rep::int::u24;
use rig_rep::wire::{BitWire, Extent, Input, Number, Wire, WireError};
use rig_rep_core::model::bit_stream::Datum;

#[derive(Rep, Debug)]
#[rep(endian = big)]
pub struct Big24(u24);

#[derive(Rep, Debug)]
#[rep(endian = little)]
pub struct Little24(u24);

/// Makes the value that a datum stands for, unless one of its numbers or lengths is not of its type.
pub trait Build: Sized {
    fn build(datum: &Datum) -> Option<Self>;
}

type Builder<T> = fn(&Datum) -> Option<T>;

pub fn part<T>(datum: &Datum, build: Builder<T>) -> Option<T> {
    build(datum)
}

pub fn nothing<T: Default>(_: &Datum) -> Option<T> {
    Some(T::default())
}

pub fn number<T: Number>(datum: &Datum) -> Option<T> {
    if let Datum::Number(number) = datum { T::from_number(*number) } else { None }
}

pub fn list<T, S: FromIterator<T>>(datum: &Datum, build: Builder<T>) -> Option<S> {
    if let Datum::List(elements) = datum { elements.iter().map(build).collect() } else { None }
}

pub fn array<T, const N: usize>(datum: &Datum, build: Builder<T>) -> Option<[T; N]> {
    list::<T, Vec<T>>(datum, build)?.try_into().ok()
}

pub fn boxed<T>(datum: &Datum, build: Builder<T>) -> Option<Box<T>> {
    build(datum).map(Box::new)
}

pub fn optional<T>(datum: &Datum, build: Builder<T>) -> Option<Option<T>> {
    if let Datum::Optional(Some(datum)) = datum { build(datum).map(Some) } else { Some(None) }
}

/// A type's parameters.
pub trait Args {
    fn of(numbers: &[i128]) -> Self;
}

impl Args for () {
    fn of(_: &[i128]) {}
}

impl Args for u8 {
    fn of(numbers: &[i128]) -> Self {
        numbers[0] as u8
    }
}

/// A value of a generated type. Values are compared by what `Debug` prints.
pub trait Held: Debug {
    fn wire_len(&self, args: &[i128]) -> usize;
    fn write(&self, buffer: &mut [u8], args: &[i128]) -> Result<usize, WireError>;
}

impl<T: Wire<'static, Args: Args> + Debug> Held for T {
    fn wire_len(&self, args: &[i128]) -> usize {
        self.wire_len_with(Args::of(args))
    }

    fn write(&self, buffer: &mut [u8], args: &[i128]) -> Result<usize, WireError> {
        self.write_wire_with(buffer, Args::of(args))
    }
}

type Reading = fn(&[u8], &[i128]) -> Result<(String, usize), WireError>;

pub struct Subject {
    pub in_bits: Extent,
    pub in_bytes: Extent,
    pub build: Builder<Box<dyn Held>>,
    /// Prints the value that some bytes begin with, and gives its length.
    pub read: Reading,
    pub streamed: fn(&mut Input<'_>, &[i128]) -> Result<String, WireError>,
}

impl Subject {
    pub const fn of<T>() -> Self
    where
        T: for<'a> Wire<'a, Args: Args> + BitWire<'static> + Build + Debug + 'static,
    {
        Self {
            in_bits: T::BIT_EXTENT,
            in_bytes: T::EXTENT,
            build: |datum| Some(Box::new(T::build(datum)?)),
            read: |bytes, args| {
                let (value, rest) = T::from_wire_prefix_with(bytes, Args::of(args))?;
                Ok((format!("{value:?}"), bytes.len() - rest.len()))
            },
            streamed: |input, args| Ok(format!("{:?}", input.read_with::<T>(Args::of(args))?)),
        }
    }
}
