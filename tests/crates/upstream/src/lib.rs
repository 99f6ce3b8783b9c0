//! Types, terms and programs for another crate to use.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]
#![deny(unused_results, trivial_casts, trivial_numeric_casts, rust_2018_idioms, clippy::pedantic)]

pub mod tour;

use bits::thin::Thin;
use bits::Rep;

const LEN: usize = 2;

#[derive(Rep, Debug, PartialEq, Clone, Copy)]
#[rep(crate = bits)]
struct Secret(u8);

/// Only this crate can build it, or name what it holds.
#[derive(Rep, Debug, PartialEq, Clone, Copy)]
#[rep(crate = bits)]
#[non_exhaustive]
pub struct Record {
    secrets: [Secret; LEN],
    /// Its name is a keyword in later editions.
    pub gen: bool,
}

/// A record.
pub const RECORD: Record = Record { secrets: [Secret(1), Secret(2)], gen: true };

/// Its length is private.
#[derive(Rep, Debug)]
#[rep(crate = bits, const_fn)]
pub struct Ranges(pub [tour::Range; LEN]);

/// Other crates cannot match it without a wildcard.
#[derive(Rep, Debug, PartialEq)]
#[rep(crate = ::bits)]
#[non_exhaustive]
pub enum Event<T> {
    /// Nothing happened.
    Idle,
    /// Something did.
    Data(T),
}

/// Only this crate can name what it points to.
#[derive(Thin, Debug)]
#[rep(crate = bits)]
#[non_exhaustive]
pub struct Ticket {
    secrets: Box<(Secret, u32)>,
    /// Its name is a keyword in later editions.
    pub gen: bool,
}

/// A ticket.
#[must_use]
pub fn ticket() -> Thin<Ticket> {
    Thin::new(Ticket { secrets: Box::new((Secret(1), 2)), gen: true })
}

/// What travels.
#[derive(Rep, Debug, PartialEq)]
#[rep(crate = bits, endian = big)]
pub struct Wire(pub u16, pub u8);

bits::layout! {
    type Half = Prod(u8, u8);
    /// A term that uses a private one.
    pub type Either = Sum(Half, Half);
}

bits::program! {
    swap = prod >> comm_mul;
    /// A program that uses a private one.
    pub swap_then(next) = swap >> next;
}

/// Declares a type in the caller's crate, which need not depend on rig-rep.
#[macro_export]
macro_rules! flags {
    ($name:ident) => {
        #[derive($crate::__bits::Rep)]
        #[rep(crate = $crate::__bits, via = tight)]
        struct $name(bool, #[rep(inline)] $crate::Event<bool>);
    };
}

#[doc(hidden)]
pub use bits as __bits;
