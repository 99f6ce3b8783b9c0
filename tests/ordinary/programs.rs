//! `via`, and programs that users write.

use crate::packs;
use rig_rep::prelude::*;

mod library {
    rig_rep::program! {
        pub spread = post_map(bool_sum) >> repeat(post_map(distr));
        pub mirror = match { A * B => mirror * mirror >> comm_mul, _ => refl };
        pub twice(p) = p >> p;
        pub leaves(p) = match { Prod(..) => Prod(leaves(p), ..), [A; _] => each(leaves(p)), _ => p };

        /// Makes each nest of sums binary, turns it to lean left, and gathers it again.
        pub flat = match {
            Sum(A, ..) => spine >> sym(sum),
            A + B => spine >> sym(sum),
            Prod(..) => Prod(flat, ..),
            A * B => flat * flat,
            [A; _] => each(flat),
            _ => refl,
        };
        spine = match {
            Sum(A, ..) => sum >> spine,
            A + Sum(B, ..) => refl + sum >> spine,
            A + (B + C) => sym(assoc_add) >> spine,
            A + B => spine + flat,
            _ => flat,
        };
    }
}

rig_rep::program! {
    shrink = library::leaves(attempt(bit));
    odd = match { A * B => even * refl >> comm_mul, _ => refl };
    even = match { A * B => odd * refl, _ => refl };
}

#[test]
fn axioms_and_combinators() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = prod >> refl * bool_sum >> distr
        >> (comm_mul >> id_mul) + (comm_mul >> id_mul >> pad_left(u8)))]
    struct Steps(u8, bool);
    packs(Steps(7, true), &[0, 7, 0]);
    packs(Steps(7, false), &[1, 0, 7]);
}

#[test]
fn a_program_recurses() {
    use library::mirror;
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = prod >> mirror)]
    struct Reversed(u8, u8, u8, u8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = to(((u8 * u8) * u8) * u8) >> odd)]
    struct Mutual(u8, u8, u8, u8);
    packs(Reversed(1, 2, 3, 4), &[4, 3, 2, 1]);
    packs(Mutual(1, 2, 3, 4), &[4, 2, 1, 3]);
}

#[test]
fn a_program_takes_programs() {
    use library::{mirror as flip, twice};
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = prod >> twice(flip))]
    struct Same(u8, u8, u8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = twice(twice(pad_left(u8))))]
    struct Padded(u8);
    packs(Same(1, 2, 3), &[1, 2, 3]);
    packs(Padded(1), &[0, 0, 0, 0, 1]);
}

#[test]
fn a_program_calls_one_of_another_module() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = shrink)]
    struct Flags(bool, (bool, [bool; 2]), u8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = prod >> library::spread)]
    struct Spread(u8, bool);
    packs(Flags(true, (false, [true, true]), 0x21), &[0x1d, 2]);
    packs(Spread(7, false), &[1, 7]);
}

#[test]
fn clauses_bind_terms() {
    rig_rep::program! {
        square = match {
            Prod(A, A) => refl,
            Prod(A, B) => to(Prod(B, A)),
            Prod(u8, A, ..) => pad_left(A),
            Sum(1, A) => Sum(point(A), refl),
        };
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = Prod(square, ..))]
    struct All((u8, u8), (u8, u16), (u8, u16, u8), Option<u8>);
    packs(All((1, 2), (3, 4), (5, 6, 7), None), &[1, 2, 4, 0, 3, 0, 0, 5, 6, 0, 7, 0, 0]);
}

#[test]
fn flatten_sums_can_be_written_as_a_program() {
    #[derive(Rep, Debug, PartialEq)]
    enum Three {
        A(u8),
        B,
        C(Option<bool>),
    }
    macro_rules! same {
        ($($ty:ty => $bits:literal;)*) => {$({
            #[derive(Rep, Debug)]
            #[rep(via = flatten_sums)]
            struct Library(#[rep(inline)] $ty);
            #[derive(Rep, Debug)]
            #[rep(via = library::flat)]
            struct Written(#[rep(inline)] $ty);
            assert_eq!((Library::BITS, Written::BITS), ($bits, $bits), stringify!($ty));
            assert_eq!(Library::FINGERPRINT, Written::FINGERPRINT, stringify!($ty));
            for number in 0..8u32.pow(Library::BYTES as u32) {
                let bytes: Vec<u8> = (0..Library::BYTES).map(|at| (number >> (3 * at)) as u8 & 7).collect();
                let library = Library::unpack(&bytes);
                let written = Written::unpack(&bytes);
                assert_eq!(library.ok().map(|value| value.0), written.ok().map(|value| value.0));
            }
        })*};
    }
    same! {
        Option<Option<Option<u8>>> => 16;
        Result<Result<u8, bool>, Result<(), u16>> => 24;
        Result<Result<Option<u8>, ()>, u8> => 16;
        Result<u8, Three> => 16;
        Result<Three, Three> => 16;
        Option<(Option<Option<()>>, Three)> => 32;
        [Option<Option<bool>>; 2] => 32;
        u8 => 8;
    }
}
