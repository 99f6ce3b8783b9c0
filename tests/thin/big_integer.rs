//! An integer that is small or big, as in OCaml's Zarith.

use rig_rep::{int::i63, thin::Thin};
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// A derived order would put every small number before every big one.
#[derive(Thin, Clone, Debug, PartialEq, Eq)]
enum Integer {
    Small(i63),
    /// The limbs of its two's complement, from the lowest. It is outside the range of `Small`.
    Big(Box<Vec<u32>>),
}

const SMALL: std::ops::Range<i128> = -(1 << 62)..1 << 62;

impl Integer {
    fn small(value: i128) -> Option<Self> {
        SMALL.contains(&value).then(|| Self::Small(i63::new(value as i64)))
    }

    fn from_limbs(mut limbs: Vec<u32>) -> Self {
        while let [.., below, top] = limbs[..] {
            if top != sign_of(below) {
                break;
            }
            limbs.pop();
        }
        let small = (limbs.len() <= 2).then(|| Self::small(value_of(&limbs))).flatten();
        small.unwrap_or_else(|| Self::Big(Box::new(limbs)))
    }

    fn limbs(&self) -> Vec<u32> {
        match self {
            Self::Small(small) => vec![small.value() as u32, (small.value() >> 32) as u32],
            Self::Big(limbs) => limbs.to_vec(),
        }
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        let len = self.limbs().len().max(other.limbs().len());
        let from_the_top = |integer: &Self| {
            let mut limbs = extended(&integer.limbs(), len);
            limbs.reverse();
            limbs[0] ^= 1 << 31;
            limbs
        };
        from_the_top(self).cmp(&from_the_top(other))
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The limb that would follow the top one.
fn sign_of(top: u32) -> u32 {
    (top as i32 >> 31) as u32
}

fn extended(limbs: &[u32], len: usize) -> Vec<u32> {
    let mut extended = limbs.to_vec();
    extended.resize(len, sign_of(limbs[limbs.len() - 1]));
    extended
}

fn value_of(limbs: &[u32]) -> i128 {
    assert!(limbs.len() <= 4);
    extended(limbs, 4).iter().rev().fold(0, |value, limb| value << 32 | i128::from(*limb))
}

fn integer(value: i128) -> Thin<Integer> {
    Thin::new(Integer::from_limbs((0..4).map(|limb| (value >> (32 * limb)) as u32).collect()))
}

/// Adds `limbs * factor` to `sum`, and drops what overflows.
fn add_multiple(sum: &mut [u32], limbs: &[u32], factor: u32) {
    let mut carry = 0;
    for (place, limb) in sum.iter_mut().zip(limbs) {
        carry += u64::from(*place) + u64::from(*limb) * u64::from(factor);
        *place = carry as u32;
        carry >>= 32;
    }
}

/// `a * b + c`.
fn multiply_add(a: &Thin<Integer>, b: &Thin<Integer>, c: &Thin<Integer>) -> Thin<Integer> {
    if let [IntegerRef::Small(a), IntegerRef::Small(b), IntegerRef::Small(c)] = [a, b, c].map(Thin::get) {
        let [a, b, c] = [a, b, c].map(|small| i128::from(small.value()));
        if let Some(small) = Integer::small(a * b + c) {
            return small.into();
        }
    }

    let [a, b, c] = [a, b, c].map(|integer| integer.peek().limbs());
    let len = a.len() + b.len() + c.len();
    let mut sum = extended(&c, len);
    for (shift, factor) in extended(&b, len).into_iter().enumerate() {
        add_multiple(&mut sum[shift..], &extended(&a, len), factor);
    }
    Integer::from_limbs(sum).into()
}

/// Numbers on both sides of each end of the small range, and of a limb.
fn samples() -> Vec<i128> {
    let centres = [0, 1 << 31, 1 << 32, 1 << 62, 1 << 63, 3 << 90];
    centres.into_iter().flat_map(|centre| [centre - 1, centre, -centre, -centre - 1]).collect()
}

#[track_caller]
fn agree(found: &Thin<Integer>, wanted: i128) {
    assert_eq!(value_of(&found.peek().limbs()), wanted);
    assert_eq!(matches!(found.get(), IntegerRef::Small(_)), SMALL.contains(&wanted));
}

#[test]
fn it_takes_64_bits() {
    assert_eq!(size_of::<Thin<Integer>>(), 8);
    assert_eq!(size_of::<Option<Thin<Integer>>>(), 8);
}

#[test]
fn sums_and_products_cross_over_in_both_directions() {
    for a in samples() {
        for b in samples() {
            agree(&multiply_add(&integer(a), &integer(1), &integer(b)), a + b);
            if let Some(product) = a.checked_mul(b) {
                agree(&multiply_add(&integer(a), &integer(b), &integer(0)), product);
            }
        }
    }
}

#[test]
fn a_factorial_outgrows_the_word() {
    let mut factorial = integer(1);
    for factor in 1..=33 {
        factorial = multiply_add(&factorial, &integer(factor), &integer(0));
        agree(&factorial, (1..=factor).product());
    }
}

#[test]
fn its_own_order_is_honoured() {
    for a in samples() {
        for b in samples() {
            assert_eq!(integer(a).cmp(&integer(b)), a.cmp(&b));
            assert_eq!(integer(a).partial_cmp(&integer(b)), a.partial_cmp(&b));
            assert_eq!(integer(a) == integer(b), a == b);
        }
    }
    let thin: BTreeSet<_> = samples().into_iter().map(integer).collect();
    let plain: BTreeSet<_> = samples().into_iter().collect();
    assert!(thin.iter().map(|integer| value_of(&integer.peek().limbs())).eq(plain));
}
