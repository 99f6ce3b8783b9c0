//! Ranges of bits as types, each made from the one around it.
//!
//! None may name that one twice, or the types of nested parts would double in length at each level.

use super::{Carrier, Cursor, Frame, IS_TUNED, Numeral, Origin};
use crate::shared::arith::ones;
use crate::shared::flags::Flags;
use crate::shared::format::{Endian, Format, Order};
use core::marker::PhantomData;

/// The values of [`Position::CARRIER`] that are not the width of a word.
pub(crate) const BYTES: u8 = 0;
pub(super) const UNALIGNED: u8 = 1;

/// Some bits of a source or a sink.
///
/// The constants after the first are its parts as plain numbers, which even a debug build folds.
pub trait Position {
    const CURSOR: Cursor;

    const BITS: usize = Self::CURSOR.frame.bits;
    const MASK: u128 = ones(Self::BITS);
    const IS_BIG: bool = Self::CURSOR.frame.format.is_big_endian();
    /// All ones if it is big-endian.
    #[cfg(debug_assertions)]
    const FLIP: usize = if Self::IS_BIG { usize::MAX } else { 0 };
    const IS_CHECKED: bool = Self::CURSOR.is_checked;
    /// Whether the checks that a tuned build makes in one test, its screen, are made one by one.
    const IS_UNSCREENED: bool = Self::IS_CHECKED && !IS_TUNED;
    const IS_VALIDATED: bool = Self::CURSOR.validates;
    const REPLACES: bool = Self::CURSOR.replaces;
    const IS_CODED: bool = Self::CURSOR.is_coded;
    const IS_BULK: bool = Self::CURSOR.is_bulk;
    const SOUGHT: Flags = Self::CURSOR.sought;
    const CARRIER: u8 = match Self::CURSOR.carrier {
        Carrier::Word(width) => width,
        Carrier::Bytes(_) => BYTES,
        Carrier::Unaligned { .. } => UNALIGNED,
    };
    /// The first of the bytes that one access takes, and then their number.
    const START: usize = Self::CURSOR.window().start;
    const SIZE: usize = Self::CURSOR.window().size;
    /// The bits to clear before a number is written. Clearing whole bytes makes it a plain store.
    const STALE: u128 = if Self::CARRIER == BYTES && Self::SIZE * 8 == Self::BITS { Self::MASK } else { 0 };
    /// Where the bits start in their word, or in the integer of those bytes.
    const SHIFT: u32 = Self::CURSOR.window().shift;
}

/// How far bits are checked as they are read.
pub trait Mode {
    const IS_CHECKED: bool;
    const IS_VALIDATED: bool;
}

/// A [`Mode`].
pub struct Checks<const IS_CHECKED: bool, const IS_VALIDATED: bool>;
/// For bits that are known to be valid, and for writing.
pub type Trusted = Checks<false, false>;
/// `validate` is not asked.
pub type Unvalidated = Checks<true, false>;
/// Every check is made.
pub type Validated = Checks<true, true>;

impl<const IS_CHECKED: bool, const IS_VALIDATED: bool> Mode for Checks<IS_CHECKED, IS_VALIDATED> {
    const IS_CHECKED: bool = IS_CHECKED;
    const IS_VALIDATED: bool = IS_VALIDATED;
}

/// The mode of a position.
pub struct ModeOf<P>(PhantomData<P>);

impl<P: Position> Mode for ModeOf<P> {
    const IS_CHECKED: bool = P::IS_CHECKED;
    const IS_VALIDATED: bool = P::IS_VALIDATED;
}

/// A [`Format`] as a type.
pub trait StatedFormat {
    const FORMAT: Format;
}

macro_rules! formats {
    ($($name:ident $endian:ident $order:ident;)*) => {$(
        pub struct $name;

        impl StatedFormat for $name {
            const FORMAT: Format = Format { endian: Endian::$endian, order: Order::$order };
        }
    )*};
}
formats! {
    LittleLsbFirst Little LsbFirst;
    LittleMsbFirst Little MsbFirst;
    BigLsbFirst Big LsbFirst;
    BigMsbFirst Big MsbFirst;
}

/// Declares types that are positions, each with the expression for its cursor.
macro_rules! positions {
    ($($(#[$doc:meta])* $name:ident<$($parameter:ident: $bound:ident),*> = $cursor:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name<$($parameter),*>(core::marker::PhantomData<($($parameter,)*)>);

        impl<$($parameter: $bound),*> Position for $name<$($parameter),*> {
            const CURSOR: Cursor = $cursor;
        }
    )*};
}
pub(crate) use positions;

positions! {
    /// The bytes that a value crosses on its way to or from a Rust type as its target.
    Scratch<Bits: Numeral, M: Mode> = {
        let carrier = Carrier::Bytes(Bits::VALUE.div_ceil(8));
        Cursor::root(Frame::new(Bits::VALUE, Format::LITTLE), carrier, M::IS_CHECKED, M::IS_VALIDATED)
    };

    /// Bits that are counted from the end that the first field takes.
    Seq<P: Position, Offset: Numeral, Width: Numeral> =
        P::CURSOR.at(P::CURSOR.frame.seq(Offset::VALUE, Width::VALUE));

    /// Bits that are counted from the least significant end.
    Abs<P: Position, Offset: Numeral, Width: Numeral> =
        P::CURSOR.at(P::CURSOR.frame.abs(Offset::VALUE, Width::VALUE));

    /// The same bits, in another mode.
    In<P: Position, M: Mode> = Cursor { is_checked: M::IS_CHECKED, validates: M::IS_VALIDATED, ..P::CURSOR };

    /// The same bits, for the parts of a value that is being replaced.
    Parts<P: Position> = Cursor { replaces: false, ..P::CURSOR };

    /// The same bits, for something that keeps its own format.
    Pinned<P: Position, F: StatedFormat> = P::CURSOR.pinned(F::FORMAT);

    /// The same bits, with the first field lowest.
    Ascending<P: Position> = {
        let frame = P::CURSOR.frame;
        P::CURSOR.at(frame.formatted(Format { order: Order::LsbFirst, ..frame.format }))
    };

    /// Any element of the array at `P`.
    Each<P: Position, Stride: Numeral> = P::CURSOR.element(Stride::VALUE);

    /// An integer of `Width` bits. Its low bits lie at one offset from the least significant end of `P`, and
    /// its rest is a digit of the number at another.
    DigitOf<
        P: Position,
        Width: Numeral,
        Low: Numeral,
        LowWidth: Numeral,
        Number: Numeral,
        NumberWidth: Numeral
    > = {
        let number = Abs::<P, Number, NumberWidth>::CURSOR;
        Abs::<P, Low, LowWidth>::CURSOR.extended(Width::VALUE, number.frame.format, &number)
    };

    /// The same for any element of the dense array at `P`, whose low bits are `Each<P, LowWidth>`.
    EachDigit<P: Position, Width: Numeral, LowWidth: Numeral> = Cursor {
        origin: Origin::derived(P::CURSOR.located()),
        ..Each::<P, LowWidth>::CURSOR.extended(Width::VALUE, P::CURSOR.frame.format, &P::CURSOR)
    };

    /// An integer that is worked out from the bits at `P`.
    Derived<P: Position, Width: Numeral> = Cursor {
        frame: P::CURSOR.frame.fresh(Width::VALUE),
        carrier: Carrier::of(Width::VALUE),
        origin: Origin::derived(P::CURSOR.located()),
        ..P::CURSOR
    };

    /// The same bits, once they have been taken out into a word.
    Extracted<P: Position> = Cursor {
        carrier: Carrier::of(P::BITS),
        ..P::CURSOR.at(P::CURSOR.frame.fresh(P::BITS))
    };

    /// All the bytes that the outermost position `P` lies in.
    AllBytes<P: Position> = {
        let len = P::BITS.div_ceil(8);
        Cursor { carrier: Carrier::Bytes(len), ..P::CURSOR.at(P::CURSOR.frame.fresh(8 * len)) }
    };

    /// The bits of those bytes that come after the last field.
    Slack<P: Position> = {
        let all = AllBytes::<P>::CURSOR.frame;
        Cursor::root(all, P::CURSOR.carrier, true, false).at(all.after(P::BITS))
    };
}
