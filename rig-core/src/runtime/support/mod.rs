//! What generated code names, as `__rt`. None of it is promised.
//!
//! The files here hold what nothing else needs.

mod accessors;
mod apart;
mod bounds;
mod branchless;
mod coded;
mod digits;
mod doubts;
mod fields;
mod inlining;
mod joined;
mod number;
mod pair;
mod reading;
mod registers;
mod spill;
mod validation;

pub use accessors::*;
pub use apart::*;
pub use bounds::*;
pub use branchless::*;
pub use digits::*;
pub use doubts::*;
pub use fields::*;
pub use inlining::*;
pub use joined::*;
pub use number::*;
pub use reading::*;
pub use registers::*;
pub use spill::*;
pub use validation::*;

pub use crate::runtime::bits::*;
pub use crate::runtime::layout::{Layout, facts::require_endian_heeded, node::*};
pub use crate::runtime::register::{Total, Words, Writeback};
pub use crate::runtime::value::codec::Adapted;
pub use crate::runtime::value::decode::{Description, decoded};
pub use crate::runtime::value::error::{Fault, Names, Reason};
pub use crate::runtime::value::packed::{held::*, holder::*, niched::niche_of, store::*, store_mut::*};
pub use crate::runtime::value::tag::Tagged;
pub use crate::runtime::value::types::{Blank, ConstFns, HasConstFns, Known};
pub use crate::runtime::value::{Bits, Char8, Codec, Embed, Error, Pack, Packed, Rep, Unknown};
pub use crate::runtime::value::{entry::*, int::*, nested::*, positions::*};
pub use crate::shared::arith::{Message, Op, Plan, is_among, shl, shr, sign_extend, slice};
pub use crate::shared::flags::Flags;
pub use crate::shared::format::{Endian, Format, Order};
pub use crate::shared::switch::{Key, Switch, UNSURE};
pub use crate::{
    __checked_read as checked_read, __if_wire as if_wire, __number as number, __set_pair as set_pair,
};

pub use core::convert::Infallible;
pub use core::marker::{Copy, PhantomData, Sized};
pub use core::num::{NonZeroI8, NonZeroI16, NonZeroI32, NonZeroI64, NonZeroI128};
pub use core::num::{NonZeroU8, NonZeroU16, NonZeroU32, NonZeroU64, NonZeroU128};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::*;
pub use core::result::Result::{self, Err, Ok};
pub use core::{
    clone::Clone,
    convert::From,
    iter::Iterator,
    matches,
    mem::{needs_drop, size_of},
    ops::FnOnce,
    panic,
};

/// What `derive(Rep)` adds for the expressions of a `Wire`. A build may have the feature in the derive alone.
#[cfg(feature = "wire")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_wire {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "wire"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_wire {
    ($($items:tt)*) => {};
}
