//! A word that holds one of several pointers, and other bits beside it.
//!
//! This is all the `unsafe` code of rig-rep. Depend on that crate with its feature `thin`, and not on
//! this one, whose interface is not promised.
//!
//! # Why it is sound
//!
//! Nothing outside this package is trusted: not the derive, not the plan that places the bits, and not
//! the code that packs the other fields. Anyone may implement [`Layout`] and call what is public here.
//! A wrong caller gets a compile error, a panic or a leak.
//!
//! - The traits that `unsafe` code relies on are sealed: [`Pointer`], [`Arms`], [`At`] and [`Store`]. Each
//!   has a seal of its own, since a user may implement our traits for a `Box` or a `&` of the user's types.
//! - A layout is checked in constant evaluation before any word of it is made or read. No word can be
//!   in two arms, and an arm's tag, fields and address share no bit.
//! - An address is checked when it is stored, so it comes back exactly, with its provenance.
//! - A [`Word`] takes its auto traits and `Copy` from the pointers that it may hold. It is invariant in
//!   its layout, since a subtype could have another impl, with other pointers.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

// Each module uses only those before it.
mod pointer;
mod store;

mod arms;

mod layout;

mod fields;
mod search;

mod word;

mod found;

mod lend;
mod owner;
mod update;

pub use arms::{Arms, At, Here, Left, Right};
pub use fields::Fields;
pub use found::Found;
pub use layout::{Layout, Seat};
pub use lend::Lent;
pub use owner::Owner;
pub use pointer::Pointer;
pub use store::{Narrow, Store, Wide};
pub use word::Word;

/// What `lend!` names.
#[doc(hidden)]
pub use core::{marker::PhantomData, mem::ManuallyDrop, unreachable};
