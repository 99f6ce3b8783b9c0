//! `compact` against rustc, on the shapes where rustc's niches do best.

use core::convert::Infallible;
use core::num::{NonZeroI8, NonZeroU8, NonZeroU64, NonZeroU128};
use rig_rep::prelude::*;

#[derive(Rep)]
enum Shared {
    Large(NonZeroU8, u8, [u8; 30]),
    Small([u8; 31]),
}

#[derive(Rep)]
enum ManyInOneNiche {
    Text(char, u32),
    A(u32),
    B(u16, u16),
    C([bool; 4]),
    D,
}

#[derive(Rep)]
enum TagAsNiche {
    Inner(#[rep(inline)] Result<u8, i8>, u8),
    Pair(u8, u8),
    Never(Infallible),
}

macro_rules! never_larger {
    ($($ty:ty,)*) => {$({
        #[derive(Rep)]
        #[rep(via = compact)]
        struct Compact(#[rep(inline)] $ty);

        let ours = Compact::BITS;
        let rustc = 8 * size_of::<$ty>();
        assert!(ours <= rustc, "{} takes {ours} bits against rustc's {rustc}", stringify!($ty));
    })*};
}

#[test]
fn compact_is_never_larger_than_rustc() {
    never_larger! {
        Option<NonZeroU128>,
        Option<(NonZeroU128, u128)>,
        Option<([u8; 112], NonZeroU128, [u128; 3])>,
        Result<(NonZeroU128, u128), u128>,
        Result<(NonZeroU64, u64), (u32, u32)>,
        Option<[NonZeroI8; 40]>,
        Option<Option<Option<(u8, bool, [u8; 64])>>>,
        Option<Option<(NonZeroU8, char, u8, u16)>>,
        [Option<NonZeroU8>; 33],
        (Option<NonZeroU64>, Option<NonZeroU64>, Option<NonZeroU64>),
        Result<u64, Infallible>,
        Option<Infallible>,
        Shared,
        Option<ManyInOneNiche>,
        Option<Option<TagAsNiche>>,
    }
}

/// The cases that the manual names, where a size is more than it might be.
#[test]
fn gaps_between_a_leafs_values_and_chosen_places_cost_bits() {
    use rig_rep::int::{Except, Multiple};

    #[derive(Rep)]
    #[rep(via = dense)]
    struct Thousands(Multiple<u16, 1000>);
    #[derive(Rep)]
    #[rep(via = dense)]
    struct Holed(Option<Except<u8, 7>>);
    // 65,000 / 8 + 1 codes for 66 values, and 256 + 1 for 256.
    assert_eq!([Thousands::BITS, Thousands::LAYOUT.least_bits()], [13, 7]);
    assert_eq!([Holed::BITS, Holed::LAYOUT.least_bits()], [9, 8]);

    #[derive(Rep)]
    #[rep(via = compact)]
    enum Tagged {
        #[rep(tag = 1)]
        None,
        Some(NonZeroU8),
    }
    #[derive(Rep)]
    #[rep(via = compact, aligned(id))]
    enum Aligned {
        Short { id: NonZeroU8 },
        Long { id: NonZeroU8, more: u8 },
    }
    // Two bits of tag beside the byte, and one beside the two bytes.
    assert_eq!([Tagged::BITS, Aligned::BITS], [10, 17]);
    assert_eq!([size_of::<Tagged>(), size_of::<Aligned>()], [1, 2]);
}
