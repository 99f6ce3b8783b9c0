//! The numbers in an expression, and their arithmetic.

use crate::runtime::value::int::u1;
use crate::runtime::wire::number::{Index, Number, require_number};
use crate::shared::framing::{Operator, Whole, Width};
use core::marker::PhantomData;

/// The exact number of an expression, unless a step had none. `T` is the type that Rust would give it.
#[derive(Debug)]
pub struct Operand<T>(pub Option<Whole>, PhantomData<fn() -> T>);

/// The type of a literal.
#[derive(Debug)]
pub struct Untyped;

impl Operand<Untyped> {
    #[inline(always)]
    pub const fn literal(bits: u128, is_negative: bool) -> Self {
        Self::new(Some(Whole::of_bits(bits, is_negative)))
    }

    /// The number, in whatever type is wanted of it.
    #[inline(always)]
    pub fn inferred<T: Primitive>(self) -> Option<T> {
        Operand::new(self.0).value()
    }
}

impl<T> Operand<T> {
    #[inline(always)]
    pub const fn new(number: Option<Whole>) -> Self {
        Self(number, PhantomData)
    }

    /// That of a field, or of another value.
    #[inline(always)]
    pub fn of(value: &T) -> Self
    where
        T: Index,
    {
        const { require_one_number::<T>() };
        Self::new(value.number::<false>())
    }

    /// That of a constant, whose `bits` are what `as` makes of it. Unlike [`of`](Self::of), it runs at
    /// compile time.
    #[inline(always)]
    pub const fn constant(_: &T, bits: u128) -> Self
    where
        T: Primitive,
    {
        Self::new(Some(Whole::of_bits(bits, const { width::<T>().is_signed })))
    }

    /// An operation that has the type of its left operand.
    #[inline(always)]
    pub const fn with<R>(self, operator: Operator, right: Operand<R>) -> Self {
        Self::new(operator.apply(self.0, right.0))
    }

    /// One that has the type of its right operand.
    #[inline(always)]
    pub const fn onto<R>(self, operator: Operator, right: Operand<R>) -> Operand<R> {
        Operand::new(operator.apply(self.0, right.0))
    }

    /// One whose width matters, so that its operands must have one type.
    #[inline(always)]
    pub const fn with_same<R: SameWidth<T>>(self, operator: Operator, right: Operand<R>) -> Self {
        self.with(operator, right)
    }

    /// One that gives a `bool`.
    #[inline(always)]
    pub const fn test<R>(self, operator: Operator, right: Operand<R>) -> Operand<bool> {
        Operand::new(operator.apply(self.0, right.0))
    }

    /// Whether `&&` or `||` goes on to its right operand, which may be safe to evaluate only then.
    #[inline(always)]
    pub const fn leaves_open(&self, operator: Operator) -> bool {
        matches!(self.0, Some(left) if left.is_zero() == matches!(operator, Operator::Or))
    }

    /// `!`, which turns each bit in the width of `T`.
    #[inline(always)]
    pub const fn complement(self) -> Self
    where
        T: Index,
    {
        let Some(number) = self.0 else { return Self::new(None) };
        Self::new(const { width::<T>() }.complement(number))
    }

    /// `!`, where a condition is wanted.
    #[inline(always)]
    pub const fn negation(self) -> Self
    where
        T: Truth,
    {
        let Some(number) = self.0 else { return Self::new(None) };
        Self::new(Width::BOOL.complement(number))
    }

    /// `as U`.
    #[inline(always)]
    pub const fn cast<U: Primitive>(self) -> Operand<U> {
        let Some(number) = self.0 else { return Operand::new(None) };
        Operand::new(const { width::<U>() }.cast(number))
    }

    /// The number in its own type, for the user's code.
    #[inline(always)]
    pub fn value(self) -> Option<T>
    where
        T: Number,
    {
        T::__from_whole::<false>(self.0?)
    }
}

/// Fails constant evaluation unless the values of a type have numbers that no byte order changes.
#[track_caller]
pub const fn require_one_number<T: Index>() {
    require_number::<T>();
    assert!(
        !T::FOLLOWS_ORDER,
        "this type has several parts and no integer as its target, \
         so its number would depend on the order around it\n\
         help: name one of its members, or convert it as in `u32::from_be_bytes(id)`, \
         or give the type a `target` and `word`"
    );
}

/// The width of a type. It fails constant evaluation if that is not known.
pub(super) const fn width<T: Index>() -> Width {
    match T::WIDTH {
        Some(width) => width,
        None => panic!(
            "`!` turns each bit of its operand, but this type does not say how many it has: \
             cast it, as in `!(n as u16)`"
        ),
    }
}

/// A type that `as` converts to an integer and back.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a primitive integer",
    label = "a cast and a constant size need one",
    note = "cast a variant, as in `Kind::A as usize`, or put braces around the expression to write it in plain Rust"
)]
pub trait Primitive: Number {}

macro_rules! primitives {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Primitive for $ty {}
    )*};
}
primitives!(bool char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// A type for which the logical and the bitwise `!` are the same.
#[diagnostic::on_unimplemented(
    message = "`!` turns each bit of a `{Self}`, but here it stands as a condition",
    label = "this could mean that the number is zero, or that some bit of it is clear",
    note = "for the first, write `n == 0`; for the second, write `!n != 0`"
)]
pub trait Truth {}

#[diagnostic::do_not_recommend]
impl Truth for bool {}

#[diagnostic::do_not_recommend]
impl Truth for u1 {}

/// The type `T` itself, with an error that speaks of `!`.
#[diagnostic::on_unimplemented(
    message = "`!` turns each bit of its operand, but this one mixes `{T}` and `{Self}`",
    label = "this has no one width",
    note = "cast the operand, as in `!((a | b) as u16)`"
)]
pub trait SameWidth<T> {}

#[diagnostic::do_not_recommend]
impl<T> SameWidth<T> for T {}

/// Runs the code of an expression, in which `?` stands for a step that has no value.
#[inline(always)]
pub fn evaluate<T>(code: impl FnOnce() -> Option<T>) -> Option<T> {
    code()
}
