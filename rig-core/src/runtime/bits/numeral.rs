//! Numbers as types. The compiler checks each const generic argument as a body of its own, which would
//! double the time that a derive takes.

use core::marker::PhantomData;

/// A number as a type.
pub trait Numeral {
    const VALUE: usize;
}

pub struct Literal<const VALUE: usize>;

impl<const VALUE: usize> Numeral for Literal<VALUE> {
    const VALUE: usize = VALUE;
}

macro_rules! digits {
    ($($name:ident $value:literal)*) => {$(
        pub type $name = Literal<$value>;
    )*};
}
digits! {
    N0 0 N1 1 N2 2 N3 3 N4 4 N5 5 N6 6 N7 7 N8 8 N9 9 N10 10 N11 11 N12 12
    N13 13 N14 14 N15 15 N16 16 N17 17 N18 18 N19 19 N20 20 N21 21 N22 22 N23 23 N24 24 N25 25
    N26 26 N27 27 N28 28 N29 29 N30 30 N31 31 N32 32 N33 33 N34 34 N35 35 N36 36 N37 37 N38 38
    N39 39 N40 40 N41 41 N42 42 N43 43 N44 44 N45 45 N46 46 N47 47 N48 48 N49 49 N50 50 N51 51
    N52 52 N53 53 N54 54 N55 55 N56 56 N57 57 N58 58 N59 59 N60 60 N61 61 N62 62 N63 63
}

/// `64 * High + Low`.
pub struct Base64<High, Low>(PhantomData<(High, Low)>);

impl<High: Numeral, Low: Numeral> Numeral for Base64<High, Low> {
    const VALUE: usize = High::VALUE.wrapping_mul(64) | Low::VALUE;
}
