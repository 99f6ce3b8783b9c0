//! Enums that join other enums, against their parts tried one by one.

use core::fmt::Debug;
use rig_rep::__private::{IS_TUNED, Joined};
use rig_rep::int::{NonZero, Ranged, u3, u4, u9, u10, u12};
use rig_rep::prelude::*;
use rig_rep::{Error, Unknown, View};

/// Declares everything twice. A part that states its byte order shows no constant bits to the enum around
/// it, which therefore tries its variants in turn.
macro_rules! twice {
    ($(#[$attribute:meta] enum $part:ident $variants:tt)* ; $($outer:item)*) => {
        mod by_table {
            use super::*;
            $(#[derive(Rep, Clone, Copy, Debug, PartialEq)] #[$attribute] pub enum $part $variants)*
            $(#[derive(Rep, Clone, Copy, Debug, PartialEq)] $outer)*
        }
        mod in_turn {
            use super::*;
            $(
                #[derive(Rep, Clone, Copy, Debug, PartialEq)]
                #[rep(endian = little)]
                #[$attribute]
                pub enum $part $variants
            )*
            $(#[derive(Rep, Clone, Copy, Debug, PartialEq)] $outer)*
        }
    };
}

twice! {
    #[rep(target = u16, const_fn)]
    enum Base {
        #[rep(pattern(imm, 0b0001))]
        Jump { imm: u12 },
        #[rep(pattern(imm, 0b000, 0b0010))]
        Load { imm: u9 },
        #[rep(pattern(0b00000, rd[3:0], 0b001, 0b0010))]
        Pop { rd: NonZero<u4> },
    }
    #[rep(target = u16, const_fn)]
    enum Multiply {
        #[rep(pattern(0b00001, rd, 0b001, 0b0010))]
        Square { rd: u4 },
        #[rep(pattern(0b10000, rd[3:0], 0b001, 0b0010))]
        Cube { rd: Ranged<u4, 1, 9> },
    }
    #[rep(target = u16, const_fn)]
    enum System {
        #[rep(pattern(0x0003))]
        Halt,
        #[rep(pattern(0x8003))]
        Wait,
    }
    #[rep(target = u16, const_fn)]
    enum Hint {
        // Only the value of `rd` tells this from `Pop`.
        #[rep(pattern(0b00000, 0b0000, 0b001, 0b0010))]
        Nop,
    }
    #[rep(target = u16, validate = is_even)]
    enum Picky {
        #[rep(pattern(imm, 0b0100))]
        Even { imm: u12 },
    }
    #[rep(target = u12)]
    enum Low {
        #[rep(pattern(imm, 0b00))]
        Left { imm: u10 },
    }
    #[rep(target = u12)]
    enum High {
        #[rep(pattern(0b0000000, imm, 0b01))]
        Right { imm: u3 },
    };

    #[rep(target = u16, const_fn)]
    pub enum Patterns {
        #[rep(pattern(_0[15:0]))]
        System(System),
        #[rep(pattern(_0[15:0]))]
        Multiply(Multiply),
        #[rep(pattern(_0[15:0]))]
        Base(Base),
    }

    #[rep(target = u16, untagged)]
    pub enum WithHints {
        Hint(Hint),
        Base(Base),
        Multiply(Multiply),
    }

    #[rep(target = u16, untagged)]
    pub enum Nested {
        Picky(Picky),
        Patterns(Patterns),
    }

    #[rep(target = u16, untagged)]
    pub enum Caught {
        Multiply(Multiply),
        Illegal(Unknown<Self, u16>),
        Picky(Picky),
        Base(Base),
    }

    #[rep(target = u16)]
    pub enum Prefixed {
        #[rep(pattern(0xa, _0[11:0]))]
        Low(Low),
        #[rep(pattern(0xa, _0[11:0]))]
        High(High),
        #[rep(pattern(0xb, _0[11:0]))]
        Other(High),
        #[rep(pattern(0xffff))]
        Own,
    }

    #[rep(target = u16, untagged)]
    pub enum Generic<T> {
        System(System),
        Any(T),
    }
}

fn is_even(picky: &impl Debug) -> bool {
    format!("{picky:?}").trim_end_matches([' ', '}']).ends_with(['0', '2', '4', '6', '8'])
}

/// Each word must decode as `expected` says, by every way in, and fail as it does when tried in turn.
fn check<T, InTurn>(expected: impl Fn(u16) -> Option<T>)
where
    T: Bits<Word = u16> + Pack + PartialEq + Debug,
    InTurn: Bits<Word = u16> + Debug,
{
    let shown = |error: Error| format!("{error} {:?}", error.kind());
    for word in 0..=u16::MAX {
        let bytes = word.to_le_bytes();
        let error = InTurn::from_bits(word).err().map(shown);
        assert_eq!(T::from_bits(word).ok(), expected(word), "{word:#06x}");
        assert_eq!(T::from_bits(word).err().map(shown), error, "{word:#06x}");
        assert_eq!(View::<T>::new(&bytes).err().map(shown), error, "{word:#06x}");
        assert_eq!(View::<T>::new(&bytes).ok().map(|view| view.unpack()), expected(word), "{word:#06x}");
    }
}

/// The word as one part, inside a variant.
fn part<P: Bits<Word = u16>, T>(word: u16, variant: fn(P) -> T) -> Option<T> {
    P::from_bits(word).ok().map(variant)
}

#[test]
fn the_two_declarations_take_different_ways() {
    use by_table::*;

    assert_eq!(Joined::<Patterns, 3, 3>::HAS_SWITCH, IS_TUNED);
    assert_eq!(Joined::<WithHints, 3, 3>::HAS_SWITCH, IS_TUNED);
    assert_eq!(Joined::<Nested, 2, 2>::HAS_SWITCH, IS_TUNED);
    assert_eq!(Joined::<Caught, 4, 1>::HAS_SWITCH, IS_TUNED);
    assert_eq!(Joined::<Prefixed, 4, 4>::HAS_SWITCH, IS_TUNED);
    assert_eq!(Joined::<Generic<Base>, 2, 2>::HAS_SWITCH, IS_TUNED);
    assert_eq!(Joined::<Patterns, 3, 3>::LIKELIEST == 2, IS_TUNED);
    const { assert!(!Joined::<WithHints, 3, 3>::IS_SURE) };
    const { assert!(!Joined::<in_turn::Patterns, 3, 3>::HAS_SWITCH) };
}

#[test]
fn a_word_goes_to_the_part_that_has_it() {
    use by_table::{Base, Generic, Patterns};

    check::<_, in_turn::Patterns>(|word| {
        part(word, Patterns::System).or(part(word, Patterns::Multiply)).or(part(word, Patterns::Base))
    });
    check::<Generic<Base>, in_turn::Generic<in_turn::Base>>(|word| {
        part(word, Generic::System).or(part(word, Generic::Any))
    });
}

#[test]
fn fields_decide_where_constant_bits_cannot() {
    use by_table::WithHints;

    check::<_, in_turn::WithHints>(|word| {
        part(word, WithHints::Hint).or(part(word, WithHints::Base)).or(part(word, WithHints::Multiply))
    });
}

#[test]
fn a_part_may_join_others_or_validate() {
    use by_table::Nested;

    check::<_, in_turn::Nested>(|word| part(word, Nested::Picky).or(part(word, Nested::Patterns)));
}

#[test]
fn a_catch_all_takes_what_the_parts_refuse() {
    use by_table::Caught;

    let known =
        |word| part(word, Caught::Multiply).or(part(word, Caught::Picky)).or(part(word, Caught::Base));
    check::<_, in_turn::Caught>(|word| known(word).or(Unknown::new(word).map(Caught::Illegal)));
    for word in 0..=u16::MAX {
        let packed = Caught::from_bits(word).unwrap().pack();
        assert_eq!(packed.is_illegal(), known(word).is_none(), "{word:#06x}");
        assert_eq!(packed.is_base(), matches!(known(word), Some(Caught::Base(_))), "{word:#06x}");
    }
}

#[test]
fn the_outer_enums_own_tags_are_checked() {
    use by_table::{High, Low, Prefixed};

    check::<_, in_turn::Prefixed>(|word| {
        let rest = u12::new(word & 0xfff);
        match word >> 12 {
            0xa => Low::from_bits(rest).map(Prefixed::Low).or(High::from_bits(rest).map(Prefixed::High)).ok(),
            0xb => High::from_bits(rest).map(Prefixed::Other).ok(),
            _ => (word == 0xffff).then_some(Prefixed::Own),
        }
    });
}

#[test]
fn a_constant_can_be_decoded() {
    use by_table::{Patterns, System};

    const WAIT: Result<Patterns, Error> = Patterns::from_bits(0x8003);
    const ILLEGAL: Result<Patterns, Error> = Patterns::from_bits(0x4003);
    assert_eq!(WAIT, Ok(Patterns::System(System::Wait)));
    assert_eq!(ILLEGAL, Patterns::from_bits(0x4003));
    assert!(ILLEGAL.is_err());
}
