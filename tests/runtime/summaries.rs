//! Types whose trees are too large to walk in a constant, so that these compile only by way of summaries.

use rig_rep::Unknown;
use rig_rep::int::{Except, Ranged, u1, u3};
use rig_rep::prelude::*;

/// Each type has the one before it four times, which makes 4^8 ways through the last. In an
/// incremental build the compiler hashes each of them, so the chain cannot be much longer.
macro_rules! chain {
    (#[$attribute:meta] $first:ty) => {
        chain!(#[$attribute] $first, A B C D E F G Last);
    };
    (#[$attribute:meta] $inner:ty, $($name:ident $($rest:ident)*)?) => {$(
        #[derive(Rep)]
        #[$attribute]
        enum $name {
            First($inner),
            Second($inner),
            Third($inner),
            Fourth($inner),
        }
        chain!(#[$attribute] $name, $($rest)*);
    )?};
}

/// `None` takes the code after the leaf's last, so its number is how many codes the leaf has.
#[derive(Rep)]
#[rep(via = compact)]
enum Probe<T> {
    Some(T),
    None,
}

fn codes<T: Rep>() -> u128 {
    let mut bytes = [0; 16];
    Probe::<T>::None.pack_into(&mut bytes[..Probe::<T>::BYTES]).unwrap();
    u128::from_le_bytes(bytes)
}

#[test]
fn codes_of_a_chain() {
    chain!(#[rep(via = compact)] Ranged<u8, 3, 7>);
    assert_eq!(Last::BITS, (5 * 4u64.pow(8)).ilog2() as usize + 1);
}

#[test]
fn codes_follow_the_order_of_the_outer_type() {
    /// The tag is lowest under one order, and highest under the other.
    #[derive(Rep)]
    #[rep(tag_bits = 3)]
    enum Inner {
        A(Ranged<u3, 1, 2>),
        B(Ranged<u3, 1, 5>),
        C(Ranged<u3, 2, 3>),
        D(Ranged<u3, 2, 3>),
        E(Ranged<u3, 2, 3>),
    }
    #[derive(Rep)]
    struct Low(Inner, u1);
    #[derive(Rep)]
    #[rep(order = msb_first)]
    struct High(Inner, u1);

    assert_eq!(codes::<Low>(), 0b1_101_001 - 0b0_001_000 + 1);
    assert_eq!(codes::<High>(), (4 << 4 | 3 << 1 | 1) - (1 << 1) + 1);
}

#[test]
fn a_large_type_without_values_can_be_a_field() {
    #[derive(Rep)]
    struct Never<T>([u8; 30], T);
    assert_eq!(codes::<(u8, Never<core::convert::Infallible>)>(), 0);
}

#[test]
fn a_chain_that_has_its_lowest_and_highest_word_but_not_all() {
    chain!(#[rep(tag_bits = 2)] Except<u3, 4>);
    assert_eq!(Probe::<Last>::BITS, 8 * 2 + 3 + 1);
}

#[test]
fn alignment_of_a_chain() {
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Port(u16);
    chain!(
        #[rep(tag_bits = 8)]
        Port
    );
    assert_eq!(Last::BITS, 8 * 8 + 16);
}

#[test]
fn a_chain_that_no_order_moves_is_not_in_doubt() {
    #[derive(Rep)]
    #[rep(target = u8)]
    enum Word {
        #[rep(pattern(0x01))]
        Known,
        Other(Unknown<Self, u8>),
    }
    chain!(
        #[rep(tag_bits = 2)]
        Word
    );
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Outer(Last);
    assert_eq!(Outer::BITS, 8 * 2 + 8);
}

#[test]
fn codes_follow_an_order_that_runs_against_the_bytes() {
    /// Three of these make a type large enough to have a summary.
    #[derive(Rep)]
    struct Byte(u1, u1, u1, u1, u1, u1, u1, u1);
    #[derive(Rep)]
    struct Inner(Ranged<u8, 0, 1>, #[rep(endian = little)] u16, Byte, Byte, Byte);
    #[derive(Rep)]
    #[rep(endian = big, order = lsb_first)]
    struct Low(Inner);
    #[derive(Rep)]
    #[rep(endian = little, order = msb_first)]
    struct High(Inner);

    // The greatest integers have the `Ranged` in their lowest byte, and in their highest.
    assert_eq!((codes::<Low>(), codes::<High>()), (0xffff_ffff_ff01 + 1, 0x01ff_ffff_ffff + 1));
}
