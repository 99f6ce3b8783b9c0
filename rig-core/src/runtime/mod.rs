//! What users' programs link against.

#[doc(hidden)]
mod bits;
mod bulk;
mod codec;
mod display;
mod error;
mod interop;
mod law;
#[doc(hidden)]
mod number;
#[doc(hidden)]
mod open;
mod packed;
mod scratch;
mod traits;
mod types;

pub mod atomic;
pub mod checked;
pub mod collections;
#[cfg(feature = "std")]
pub mod io;
pub mod layout;
pub mod register;
pub mod tag;
#[cfg(feature = "wire")]
pub mod wire;

pub use bulk::{pack_slice, unpack_slice};
pub use codec::{As, AsLossy, Codec};
pub use error::{Error, ErrorKind};
#[cfg(feature = "arbitrary")]
pub use interop::arbitrary::arbitrary_value;
#[cfg(feature = "bitvec")]
pub use interop::bitvec::{BitSliceError, BitSliceExt};
pub use law::{Counterexample, check_law};
pub use layout::Layout;
pub use packed::{Packed, View, ViewMut};
pub use traits::{Bits, Embed, Pack, Rep};
pub use types::{Char8, Const, OneNan, Unknown, int};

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

/// What generated code names. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use super::bits::*;
    pub use super::checked::{is_valid_unpacked, refuse_to_pack};
    pub use super::codec::Adapted;
    pub use super::error::{Fault, Names, Reason};
    pub use super::int::*;
    pub use super::layout::facts::{check_nesting, overlaps, overrules_endian, require_apart};
    pub use super::layout::facts::{
        gives_reset, require_idle, require_no_nested_flags, require_reset, require_total, starts_from_reset,
    };
    pub use super::layout::facts::{
        require_clear_order, require_endian_heeded, require_one_tag, share_a_bit,
    };
    pub use super::layout::node::*;
    pub use super::number::*;
    pub use super::open::*;
    pub use super::packed::held::*;
    pub use super::register::{Total, Words, Writeback};
    pub use super::tag::Tagged;
    pub use super::types::{ConstFns, HasConstFns, Known};
    pub use super::{Bits, Char8, Codec, Embed, Error, Layout, Pack, Packed, Rep, Unknown};
    pub use crate::shared::arith::{Message, Op, Plan, is_among, shl, shr, sign_extend, slice};
    pub use crate::shared::flags::Flags;
    pub use crate::{__checked_read as checked_read, __if_wire as if_wire, __number as number};
    pub use crate::{Endian, Format, Order};

    pub use core::convert::Infallible;
    pub use core::marker::{Copy, PhantomData, Sized};
    pub use core::num::{NonZeroI8, NonZeroI16, NonZeroI32, NonZeroI64, NonZeroI128};
    pub use core::num::{NonZeroU8, NonZeroU16, NonZeroU32, NonZeroU64, NonZeroU128};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::*;
    pub use core::result::Result::{self, Err, Ok};
    pub use core::{clone::Clone, convert::From, iter::Iterator, matches, ops::FnOnce, panic};
}
