//! A generated type behind function pointers, so that the checks are compiled once.

use crate::build::Build;
use core::{any::Any, fmt::Debug};
use rig_rep::wire::{Extent, Input, Wire, WireError};
use rig_rep_core::model::Value;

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

impl Args for (u8, u8) {
    fn of(numbers: &[i128]) -> Self {
        (u8::of(numbers), u8::of(&numbers[1..]))
    }
}

/// A value of a generated type.
pub trait Held: Debug {
    fn as_any(&self) -> &dyn Any;
    fn equals(&self, other: &dyn Held) -> bool;
    fn wire_len(&self, args: &[i128]) -> usize;
    fn write(&self, buffer: &mut [u8], args: &[i128]) -> Result<usize, WireError>;
    fn to_wire(&self, args: &[i128]) -> Result<Vec<u8>, WireError>;
}

impl<T: Wire<'static, Args: Args> + Debug + PartialEq + 'static> Held for T {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn equals(&self, other: &dyn Held) -> bool {
        other.as_any().downcast_ref() == Some(self)
    }

    fn wire_len(&self, args: &[i128]) -> usize {
        self.wire_len_with(Args::of(args))
    }

    fn write(&self, buffer: &mut [u8], args: &[i128]) -> Result<usize, WireError> {
        self.write_wire_with(buffer, Args::of(args))
    }

    fn to_wire(&self, args: &[i128]) -> Result<Vec<u8>, WireError> {
        self.to_wire_with(Args::of(args))
    }
}

type Reading<T> = fn(&'static [u8], &[i128]) -> Result<T, WireError>;

/// Reads a value that may borrow from a stream, and prints it.
type Streamed = fn(&mut Input<'_>, &[i128]) -> Result<String, WireError>;

pub struct Subject {
    #[cfg(not(transcript))]
    pub streamed: Streamed,
    #[cfg(not(transcript))]
    pub dump: fn(&'static [u8], &[i128]) -> String,
    pub extent: Extent,
    #[cfg(transcript)]
    pub layout: &'static rig_rep::wire::WireLayout,
    pub build: fn(&Value) -> Box<dyn Held>,
    pub read: Reading<Box<dyn Held>>,
    pub read_prefix: Reading<(Box<dyn Held>, &'static [u8])>,
}

impl Subject {
    pub const fn of<T: Wire<'static, Args: Args> + Held + Build>(
        #[cfg(not(transcript))] streamed: Streamed,
    ) -> Self {
        Self {
            #[cfg(not(transcript))]
            streamed,
            #[cfg(not(transcript))]
            dump: |bytes, args| format!("{:#}", rig_rep::wire::explain_with::<T>(bytes, Args::of(args))),
            extent: T::EXTENT,
            #[cfg(transcript)]
            layout: T::WIRE_LAYOUT,
            build: |value| Box::new(T::build(value)),
            read: |bytes, args| Ok(Box::new(T::from_wire_with(bytes, Args::of(args))?)),
            read_prefix: |bytes, args| {
                let (value, rest) = T::from_wire_prefix_with(bytes, Args::of(args))?;
                Ok((Box::new(value), rest))
            },
        }
    }
}
