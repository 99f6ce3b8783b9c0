//! The arithmetic that generated code runs, against unbounded integers and against Rust's own.

use rig_rep_core::model::BigInt;
use rig_rep_core::model::sigma::{Operator, Whole, Width};
use rig_rep_core::model::wire::operate;

/// The numbers around each bound at which the arithmetic changes its way.
fn edges() -> Vec<Whole> {
    let mut edges = vec![Whole::unsigned(u128::MAX), Whole::unsigned(u128::MAX - 1), Whole::signed(-7)];
    for power in [0, 1, 3, 7, 31, 32, 63, 64, 126, 127] {
        for near in [(1u128 << power) - 1, 1 << power, (1 << power) + 1] {
            edges.push(Whole::unsigned(near));
            edges.extend(0i128.checked_sub_unsigned(near).map(Whole::signed));
        }
    }
    edges
}

fn unbounded(number: Whole) -> BigInt {
    number.to_string().parse().unwrap()
}

#[test]
fn each_operator_is_exact_or_has_no_value() {
    use Operator::*;
    let arithmetic = [Mul, Div, Rem, Add, Sub, Min, Max, Pow, DivCeil, NextMultipleOf, AbsDiff];
    let others = [Shl, Shr, BitAnd, Without, BitXor, BitOr, Eq, Ne, Lt, Le, Gt, Ge, And, Or];
    let edges = edges();
    for operator in arithmetic.into_iter().chain(others) {
        for (left, right) in edges.iter().flat_map(|left| edges.iter().map(move |right| (*left, *right))) {
            let expected = operate(operator, unbounded(left), || Some(unbounded(right)));
            let found = operator.apply(Some(left), Some(right));
            assert_eq!(found.map(unbounded), expected, "{left} {operator:?} {right}");
        }
    }
}

#[test]
fn a_complement_and_a_cast_are_those_of_the_type() {
    macro_rules! each {
        ($($ty:ident)*) => {$(
            let width = Width::named(stringify!($ty)).unwrap();
            for number in edges() {
                let narrow = $ty::try_from(unbounded(number)).ok();
                assert_eq!(width.complement(number).map(unbounded), narrow.map(|narrow| (!narrow).into()));
                assert_eq!(width.cast(number), (narrow.is_some() || $ty::BITS >= 64).then_some(number));
            }
        )*};
    }
    each!(u8 i8 u32 i32 u64 i64 u128 i128);
}
