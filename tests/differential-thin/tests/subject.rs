//! What the generator implements for each type, and how the values of fields are made and looked at.

use crate::ledger::Job;
use bumpalo::Bump;
use fastrand::Rng;
use rig_rep::thin::{Thin, Thinnable};
use rig_rep_core::model::Value;
use std::fmt::Debug;
use std::hash::Hash;

/// A random type, whose references borrow for `'a`.
pub trait Subject<'a>: Thinnable + Debug + Ord + Hash + 'a {
    const CLONING: Option<Cloning<Self>>;
    const SENDING: Option<Sending<Self>>;

    fn make(maker: &mut Maker<'a>) -> Self;

    fn see(&self, by: By) -> Value;
    fn see_ref<'v>(view: &Self::Ref<'v>, by: By) -> Value
    where
        Self: 'v;
    fn see_mut<'v>(view: &Self::Mut<'v>, by: By) -> Value
    where
        Self: 'v;

    /// Changes one field at random, or what it points to. It calls `check` before it assigns a new value.
    fn change(&mut self, maker: &mut Maker<'a>, check: fn(&Maker<'a>));
    /// Makes the same choices, through a view.
    fn change_view<'v>(view: &mut Self::Mut<'v>, maker: &mut Maker<'a>)
    where
        Self: 'v;

    /// Takes the pointer out, if it is in an `Option`.
    fn take_pointer(&mut self) -> Option<Box<dyn See + 'a>>;
}

/// Shows that a type and its `Thin` are `Clone`.
pub struct Cloning<T: Thinnable> {
    pub plain: fn(&T) -> T,
    pub thin: fn(&Thin<T>) -> Thin<T>,
}

impl<T: Thinnable + Clone> Cloning<T> {
    pub const NEW: Self = Self { plain: T::clone, thin: Thin::clone };
}

type Describe<T> = fn(&Thin<T>) -> String;

/// Shows that a `Thin` is `Send` and `Sync`.
pub struct Sending<T: Thinnable> {
    pub share: for<'t> fn(&'t Thin<T>, Describe<T>) -> Job<'t>,
    /// The job drops the value that it takes.
    pub take: for<'t> fn(&'t mut Option<Thin<T>>) -> Job<'t>,
}

impl<T: Thinnable> Sending<T>
where
    Thin<T>: Send + Sync,
{
    pub const NEW: Self = Self {
        share: |thin, job| Box::new(move || job(thin)),
        take: |thin| Box::new(|| format!("{}", thin.take().is_some())),
    };
}

pub const fn is_copy<T: Copy>() {}

/// What is seen of a pointer.
#[derive(Clone, Copy, PartialEq)]
pub enum By {
    /// The value is then one of the oracle's.
    Address,
    Contents,
    /// Those, and how many owners each `Rc` and `Arc` has, which a view does not show.
    ContentsAndCounts,
}

pub trait See {
    fn see(&self, by: By) -> Value;
}

pub fn see_variant(arm: usize, fields: &[&dyn See], by: By) -> Value {
    Value::arm(arm, Value::tuple(fields.iter().map(|field| field.see(by))))
}

pub trait Make<'a> {
    fn make(maker: &mut Maker<'a>) -> Self;
}

/// Makes random values. A clone of it makes the same ones, at other addresses.
#[derive(Clone)]
pub struct Maker<'a> {
    pub rng: Rng,
    /// It holds what is borrowed.
    pub arena: &'a Bump,
    pub address_bits: u32,
    /// The number of the last pointee.
    pub last_id: u32,
    /// How many values are around the one that is being made.
    pub depth: u32,
    /// Whether to make, now and then, a part that cannot be stored.
    pub wants_refused: bool,
    /// Whether it has made such a part. An address on the heap may be one, wanted or not.
    pub has_refused: bool,
}

impl<'a> Maker<'a> {
    pub fn make<T: Make<'a>>(&mut self) -> T {
        T::make(self)
    }

    pub fn make_checked<T: Make<'a>>(&mut self, check: fn(&Self)) -> T {
        let value = self.make();
        check(self);
        value
    }

    /// One of `len` variants, which more often than not is one of those that have fields.
    pub fn variant(&mut self, len: usize, with_fields: &[usize]) -> usize {
        if self.rng.bool() { self.rng.usize(..len) } else { with_fields[self.rng.usize(..with_fields.len())] }
    }

    /// A number of so many bits. It is often small, or at an end of the range.
    pub fn number(&mut self, bits: u32) -> u64 {
        let sign = 1 << (bits - 1);
        let number = match self.rng.u8(..8) {
            0 => self.rng.choice([0, u64::MAX, sign, !sign]).unwrap(),
            1 | 2 => self.rng.u64(..) >> self.rng.u32(64 - bits..64),
            3 => !(self.rng.u64(..) >> self.rng.u32(64 - bits..64)),
            _ => self.rng.u64(..),
        };
        number & u64::MAX >> (64 - bits)
    }

    /// Notes whether the manual lets this address be stored.
    pub fn note_address<T>(&mut self, pointer: *const T) {
        let is_too_wide = pointer.addr() as u128 >> self.address_bits != 0;
        self.has_refused |= is_too_wide || !pointer.is_aligned();
    }
}
