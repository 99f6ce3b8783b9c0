//! What a failing check says of itself.
//!
//! It is all arithmetic on constants, in cold code. So where the error is dropped, none of it is left.

use super::ErrorKind;
use crate::runtime::bits::{Numeral, Position, Slack, Source, cold_path};
use crate::runtime::layout::node::Scalar;
use crate::runtime::value::Rep;
use crate::shared::arith::{bit_len, ones};
use crate::shared::flags::Flags;

/// What is wrong with some bits.
///
/// It holds nothing but integers. A `Result` then keeps its value clear of the error's pointer, and the
/// optimiser can hold that value in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The steps to the field, the outermost lowest. [`Names`](super::Names) has their meanings.
    pub(super) route: u64,
    pub(super) found: u64,
    pub(super) at: u32,
    pub(super) bits: u8,
    pub(super) reason: Reason,
}

/// The rule that the bits break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(u8);

macro_rules! reasons {
    ($($(#[$doc:meta])* $name:ident = $number:literal $kind:ident;)*) => {
        impl Reason {
            $($(#[$doc])* pub const $name: Self = Self($number);)*

            #[inline]
            pub(super) const fn kind(self) -> ErrorKind {
                match self.0 {
                    $($number => ErrorKind::$kind,)*
                    _ => ErrorKind::Length,
                }
            }
        }
    };
}
reasons! {
    LENGTH = 0 Length;
    NO_VALUES = 1 Tag;
    TAG = 2 Tag;
    CONSTANT = 3 Constant;
    /// A number's type has one value, which is another.
    ONLY_VALUE = 4 Constant;
    PADDING = 5 Padding;
    /// Padding that holds a default value has another.
    DEFAULT = 6 Padding;
    SLACK = 7 Padding;
    /// A number is not one of its type's.
    LIMIT = 8 Value;
    PAST_CODES = 9 Value;
    /// The second copy of a field differs from the first.
    COPY = 10 Value;
    /// A value of a target type stands for none.
    NO_IMAGE = 11 Value;
    REFUSED = 12 Refused;
}

impl Reason {
    #[inline(always)]
    const fn is_refusal(self) -> bool {
        self.0 >= Self::NO_IMAGE.0
    }

    /// For a number that is not in this set.
    pub(crate) const fn outside(scalar: &Scalar) -> Self {
        if scalar.is_constant() { Self::ONLY_VALUE } else { Self::LIMIT }
    }
}

/// The bits that the width of an array's index takes in a route.
pub(super) const INDEX_WIDTH: u32 = 5;

impl Fault {
    const NONE: Self = Self::whole(Reason::LENGTH, 0);

    /// What a read starts with. Until a check fails, its reason is `LENGTH`, which no check gives.
    #[inline(always)]
    pub const fn none() -> Self {
        Self::NONE
    }

    /// For what has no bits to blame.
    #[inline(always)]
    pub(super) const fn whole(reason: Reason, found: u64) -> Self {
        Self { route: 0, found, at: 0, bits: 0, reason }
    }

    /// Whether the bits are well formed as far as they were read, and a conversion or a check refused them.
    #[inline(always)]
    pub const fn is_refusal(&self) -> bool {
        self.reason.is_refusal()
    }

    /// Why a value of a target type was not projected, given this fault in its bits.
    #[inline(always)]
    pub const fn of_target(&self) -> Reason {
        if self.reason.0 == Reason::REFUSED.0 { Reason::REFUSED } else { Reason::NO_IMAGE }
    }

    /// Puts `width` bits before the route. One too long to keep is cut short there.
    #[inline(always)]
    const fn push(&mut self, step: u64, width: u32) {
        self.route = if self.route >> (63 - width) > 1 { step } else { self.route << width | step };
    }

    /// Notes that the fault lies behind a step of the names of `T`.
    #[inline(always)]
    pub const fn within<T: Rep>(&mut self, step: u32) {
        self.push(step as u64, const { T::__NAMES.step_width() });
    }

    /// Notes that it lies in the only field of a type, and gives nothing.
    #[inline(always)]
    pub(crate) const fn in_repr<T>(&mut self) -> Option<T> {
        self.push(2, 2);
        None
    }

    /// Notes that it lies in an element of the array at `P`, `offset` from the least significant end.
    #[inline(always)]
    pub const fn in_element<P: Position, Stride: Numeral>(
        &mut self,
        index: usize,
        len: usize,
        offset: usize,
    ) {
        let width = bit_len(len as u128 & ones(31)) as u32;
        self.push((index as u64 & ones(31) as u64) << INDEX_WIDTH | width as u64, width + INDEX_WIDTH);
        let direction = const { P::CURSOR.direction(Stride::VALUE) as u32 };
        self.at = self.at.wrapping_add((offset as u32).wrapping_mul(direction));
    }

    /// Keeps the better explanation of why no variant at `P` has the bits. A nested type that knows none
    /// of them explains nothing.
    #[inline(always)]
    pub const fn prefer<P: Position>(&mut self, other: &Self) {
        let is_tag = other.reason.0 == Reason::TAG.0;
        let is_better = self.reason.0 == Reason::LENGTH.0 || (self.reason.0 == Reason::TAG.0 && !is_tag);
        if is_better && !(is_tag && other.bits as usize == P::BITS) && other.reason.0 != Reason::NO_VALUES.0 {
            *self = *other;
        }
    }

    /// [`prefer`](Self::prefer) for an `untagged` enum, where a variant's constants are all that it has for a
    /// tag.
    #[inline(always)]
    pub const fn prefer_untagged<P: Position>(&mut self, other: &Self) {
        if !matches!(other.reason.kind(), ErrorKind::Constant) {
            self.prefer::<P>(other);
        }
    }

    /// Gives way to `better`, if that is a fault.
    #[inline(always)]
    pub const fn unless(&mut self, better: &Self) {
        if better.reason.0 != Reason::LENGTH.0 {
            *self = *better;
        }
    }

    /// Blames `bits` bits that are `offset` from the least significant end of `P`.
    #[inline(always)]
    pub(crate) const fn raise<P: Position>(
        &mut self,
        reason: Reason,
        offset: usize,
        bits: usize,
        found: u64,
    ) {
        cold_path();
        let (at, bits) =
            const { P::CURSOR.origin }.locate(offset.wrapping_add(const { P::CURSOR.frame.at }), bits);
        let bits = if bits > 255 { 255 } else { bits as u8 };
        *self = Self { route: 0, found, at: at as u32, bits, reason };
    }

    /// Blames a type for having no values.
    #[inline(always)]
    pub const fn no_values(&mut self) {
        *self = Self::whole(Reason::NO_VALUES, 0);
    }
}

impl Source<'_> {
    /// Blames the bits at `P`. Of more than 64, those are the highest that hold anything.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn blame<P: Position>(&self, fault: &mut Fault, reason: Reason) {
        // If a layout refuses what takes no bits, there is nothing that it accepts.
        if const { P::BITS == 0 } && !reason.is_refusal() {
            return fault.no_values();
        }
        if const { P::BITS <= 64 } {
            return fault.raise::<P>(reason, 0, P::BITS, self.u64::<P>());
        }
        let mut end = P::BITS;
        loop {
            let start = end.saturating_sub(64);
            let found = self.get_at::<P>(start, 64) as u64 & u64::MAX >> (64 - (end - start));
            if found != 0 || start == 0 {
                return fault.raise::<P>(reason, start, end - start, found);
            }
            end = start;
        }
    }

    /// Blames the bits at `P`, and gives nothing.
    #[inline(always)]
    pub const fn refuse<P: Position, T>(&self, fault: &mut Fault, reason: Reason) -> Option<T> {
        self.blame::<P>(fault, reason);
        None
    }

    /// Blames the lowest run of the bits `mask` at `P` that differs from `value`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn blame_run<P: Position>(&self, fault: &mut Fault, reason: Reason, mask: u128, value: u128) {
        macro_rules! in_word {
            ($word:ident) => {{
                let found = self.$word::<P>();
                let mask = (mask & P::MASK) as $word;
                let wrong = (found ^ value as $word) & mask;
                // The run starts just above the last gap in the mask below the lowest wrong bit.
                let gaps_below = !mask & !wrong & wrong.wrapping_sub(1);
                let start = ($word::BITS - gaps_below.leading_zeros()) % $word::BITS;
                let bits = (mask >> start).trailing_ones();
                (start as usize, bits as usize, (found >> start) as u64)
            }};
        }

        let (start, bits, found) = if const { P::BITS <= 32 } { in_word!(u32) } else { in_word!(u128) };
        fault.raise::<P>(reason, start, bits, found & ones(bits) as u64);
    }

    /// Whether the bits after the last field of a `T`, whose bytes are at `P`, are as they should be.
    #[inline(always)]
    pub const fn has_valid_slack<T: Rep, P: Position>(&self, fault: &mut Fault) -> bool {
        if const { T::BITS % 8 == 0 || T::__FLAGS.has(Flags::IGNORES_PADDING) } || self.u8::<Slack<P>>() == 0
        {
            return true;
        }
        self.blame::<Slack<P>>(fault, Reason::SLACK);
        false
    }
}
