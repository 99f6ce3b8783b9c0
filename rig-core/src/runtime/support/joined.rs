//! Finds the variant of an enum that joins other enums, by the constant bits of their variants.
//!
//! Only a tuned build has the table, so neither a microcontroller nor `cargo check` pays for it.

use crate::runtime::bits::{Cursor, IS_TUNED, Position, Source, positions};
use crate::runtime::layout::facts::{Cases, MAX_CASES};
use crate::runtime::layout::node::Tags;
use crate::runtime::value::Rep;
use crate::shared::disjoint::Case;
use crate::shared::flags::Flags;
use crate::shared::switch::{Builder, MAX_ENTRIES, Switch, UNSURE};
use core::marker::PhantomData;

/// A 16-bit target limits the size of an array, even one that is not used.
const ROOM: usize = if IS_TUNED { MAX_ENTRIES } else { 1 };

positions! {
    /// The bits of a part `T`, once they have been verified if that spares its reader every check.
    Verified<P: Position, T: Rep> = match Self::SKIPS_CHECKS {
        true => Cursor { is_checked: false, validates: false, ..P::CURSOR },
        false => P::CURSOR,
    };
}

impl<P: Position, T: Rep> Verified<P, T> {
    /// To verify runs none of the user's code, so a part that has some is checked as it is read.
    pub const SKIPS_CHECKS: bool = IS_TUNED && P::IS_CHECKED && !T::__FLAGS.has(Flags::GUARD);
}

/// An enum of at most 64 bits with `N` variants. `CATCH_ALL` is `N` if it has none.
#[derive(Debug)]
pub struct Joined<T, const N: usize, const CATCH_ALL: usize>(PhantomData<T>);

/// A switch that owns its entries, of which the first `len` count.
struct Built {
    switch: Option<Switch<'static>>,
    entries: [u32; ROOM],
    len: usize,
    is_sure: bool,
    likeliest: usize,
}

impl<T: Rep, const N: usize, const CATCH_ALL: usize> Joined<T, N, CATCH_ALL> {
    const BUILT: &'static Built = &Built::new(T::__TAGS, CATCH_ALL);

    /// A program keeps all of any array that it points into, so the entries move to one of their own length.
    const SWITCH: Option<Switch<'static>> = {
        macro_rules! entries {
            ($($len:literal)*) => {
                match Self::BUILT.len {
                    $(..=$len => Self::entries::<$len>(),)*
                    _ => Self::entries::<ROOM>(),
                }
            };
        }
        match Self::BUILT.switch {
            Some(switch) => Some(Switch { entries: entries!(64 256 512 1024 2048 4096 8192), ..switch }),
            None => None,
        }
    };

    /// The mask and the value of each variant's own constant bits, if any has some.
    const OWN_BITS: Option<&'static [(u64, u64)]> = match const { &own_bits::<N>(T::__TAGS) } {
        Some(own_bits) => Some(own_bits),
        None => None,
    };

    const fn entries<const LEN: usize>() -> &'static [u32] {
        const {
            &match Self::BUILT.entries.first_chunk::<LEN>() {
                Some(entries) => *entries,
                None => [0; LEN],
            }
        }
    }

    /// Whether there is a table. The rest is of no use without one.
    pub const HAS_SWITCH: bool = Self::BUILT.switch.is_some();
    /// Whether it never gives [`UNSURE`].
    pub const IS_SURE: bool = Self::BUILT.is_sure;
    /// The variant to try before the table, or else `N`.
    pub const LIKELIEST: u32 = Self::BUILT.likeliest as u32;

    /// The only variant that the bits at `P` can be, or `N`, or [`UNSURE`]. It has yet to check them.
    #[inline(always)]
    pub const fn variant<P: Position>(source: &Source<'_>) -> u32 {
        match Self::SWITCH {
            Some(switch) => switch.variant(source.u64::<P>()),
            None => UNSURE,
        }
    }

    /// `variant` if the bits at `P` have its own tag, which the code that reads it does not check. Else `N`.
    #[inline(always)]
    pub const fn if_tagged<P: Position>(variant: u32, source: &Source<'_>) -> u32 {
        match Self::OWN_BITS {
            Some(own_bits) if (variant as usize) < N => {
                let (mask, value) = own_bits[variant as usize];
                if source.u64::<P>() & mask == value { variant } else { N as u32 }
            }
            _ => variant,
        }
    }
}

impl Built {
    const fn new(variants: &[Tags], catch_all: usize) -> Self {
        let mut built =
            Self { switch: None, entries: [0; ROOM], len: 0, is_sure: false, likeliest: variants.len() };
        if !IS_TUNED || variants.len() > MAX_CASES {
            return built;
        }
        let list = &mut [Case::BLANK; MAX_CASES];
        let mut cases = Cases { list, len: 0, spare: MAX_CASES - variants.len() };
        let mut variant = 0;
        while variant < variants.len() {
            if variant != catch_all {
                cases.add_tags(Case { variant, ..Case::BLANK }, &variants[variant], 0, 0);
            }
            variant += 1;
        }
        // Where no enum was opened, the derive's own tests know as much.
        if cases.spare == MAX_CASES - variants.len() {
            return built;
        }

        let likeliest = likeliest(cases.found());
        let Some(switch) = Builder::switch(cases.found(), variants.len(), &mut built.entries) else {
            return built;
        };
        built.is_sure = switch.is_sure();
        match likeliest {
            Some(variant) if built.is_sure => built.likeliest = variant,
            _ => {}
        }
        built.len = switch.entries.len();
        built.switch = Some(Switch { root: switch.root, depth: switch.depth, entries: &[] });
        built
    }
}

/// The variant that has the most words, if it has a quarter of all. The designers of an instruction set give
/// the most bits of operands to the instructions that run most. Each variant's cases must be together.
const fn likeliest(mut cases: &[Case]) -> Option<usize> {
    let mut total = 0;
    let mut words = 0;
    let mut most_words = 0;
    let mut likeliest = 0;
    while let [case, rest @ ..] = cases {
        let share = 1u128 << (case.mask as u64).count_zeros();
        total += share;
        words += share;
        if words > most_words {
            most_words = words;
            likeliest = case.variant;
        }
        if matches!(rest, [next, ..] if next.variant != case.variant) {
            words = 0;
        }
        cases = rest;
    }
    if 4 * most_words >= total { Some(likeliest) } else { None }
}

const fn own_bits<const N: usize>(variants: &[Tags]) -> Option<[(u64, u64); N]> {
    let mut own_bits = [(0, 0); N];
    let mut has_any = false;
    let mut variant = 0;
    while IS_TUNED && variant < variants.len() {
        let Tags(mask, value, ..) = variants[variant];
        own_bits[variant] = (mask as u64, value as u64);
        has_any |= mask != 0;
        variant += 1;
    }
    if has_any { Some(own_bits) } else { None }
}
