//! The paper's running example, through derivations written out in axioms.

mod support;

use rig_rep_core::model::Axiom::{AssocAdd, AssocMul, BoolSum, CommMul, Distr, Prod, Sum};
use rig_rep_core::model::Derivation::Refl;
use rig_rep_core::model::{Axiom, Base, Derivation, Environment, Operator, OracleError, Rule, Term, Value};
use support::{checked, define, int};

fn by(axiom: Axiom) -> Derivation {
    axiom.into()
}

fn settings() -> Term {
    let flag = || Term::from(Base::Bool);
    let float = || Term::from(Base::F32);
    Term::sum([Term::prod([flag(), int(32), flag(), float()]), Term::prod([float(), int(64), flag()])])
}

/// `A × bool ≅ A + A`.
fn on_flag() -> Derivation {
    let drop_unit = || by(CommMul) >> by(Axiom::IdMul);
    (Refl * by(BoolSum)) >> by(Distr) >> (drop_unit() + drop_unit())
}

/// To a sum of six products, with `narrow` applied to the smaller `size`.
fn six_arms(narrow: Derivation) -> Derivation {
    // ((a × size) × b) × payload, to ((size × payload) × b) × a.
    let flags_last = (by(AssocMul) * Refl) >> by(AssocMul) >> by(CommMul);
    let flags_last = flags_last >> (((by(CommMul) * Refl) >> by(AssocMul) >> by(CommMul)) * Refl);
    let fields = (narrow * Refl) >> by(Prod(Some(2))).sym();
    let set1 =
        by(Prod(None)) >> flags_last >> ((fields * Refl) * Refl) >> on_flag() >> (on_flag() + on_flag());
    let set2 = by(Prod(None)) >> ((by(CommMul) >> by(Prod(Some(2))).sym()) * Refl) >> on_flag();
    by(Sum(None)) >> ((set1 >> by(AssocAdd).sym()) + set2) >> by(AssocAdd).sym() >> by(Sum(None)).sym()
}

fn set1(a: bool, b: bool) -> Value {
    Value::arm(0, Value::tuple([a.into(), (-2i32).into(), b.into(), 1.5f32.into()]))
}

fn set2(a: bool) -> Value {
    Value::arm(1, Value::tuple([1.5f32.into(), 0x0102_0304_0506_0708i64.into(), a.into()]))
}

const NARROW: &[u8] = &[0xFE, 0xFF, 0xFF, 0xFF];
const WIDE: &[u8] = &[8, 7, 6, 5, 4, 3, 2, 1];
const PAYLOAD: &[u8] = &[0, 0, 0xC0, 0x3F];
const ZEROS: &[u8] = &[0; 4];

#[test]
fn as_declared_it_takes_112_bits() {
    let plain = define(&Environment::new(), &settings(), Refl);
    assert_eq!((plain.bits(), settings().size()), (112, Some(112.into())));
    assert_eq!(plain.encode(&set1(true, false)), Ok([&[0, 1], NARROW, &[0], PAYLOAD, &[0; 3]].concat()));
    assert_eq!(plain.encode(&set2(true)), Ok([&[1], PAYLOAD, WIDE, &[1]].concat()));
}

#[test]
fn with_the_flags_in_the_tag_it_takes_104() {
    let flat = define(&Environment::new(), &settings(), six_arms(Refl));
    assert_eq!(flat.bits(), 104);
    assert_eq!(flat.encode(&set1(false, true)), Ok([&[2], NARROW, PAYLOAD, ZEROS].concat()));
}

#[test]
fn padding_aligns_the_payload() {
    let derivation = six_arms(Derivation::pad_right(int(32)));
    let narrow = "Prod(i32 * i32, f32)";
    let wide = "Prod(i64, f32)";
    let target = checked(&settings(), &derivation).target().clone();
    assert_eq!(target.to_string(), format!("Sum({narrow}, {narrow}, {narrow}, {narrow}, {wide}, {wide})"));
    let aligned = define(&Environment::new(), &settings(), derivation);
    assert_eq!((aligned.bits(), target.size()), (104, Some(104.into())));
    let cases =
        [set1(true, true), set1(true, false), set1(false, true), set1(false, false), set2(true), set2(false)];
    for (tag, value) in (0u8..).zip(cases) {
        let size = if tag < 4 { [NARROW, ZEROS].concat() } else { WIDE.to_vec() };
        let bytes = [&[tag], &size[..], PAYLOAD].concat();
        assert_eq!(aligned.encode(&value).as_ref(), Ok(&bytes));
        assert_eq!(aligned.decode(&bytes), Ok(value));
    }
    for bad in [[&[6], WIDE, PAYLOAD].concat(), [&[0], WIDE, PAYLOAD].concat(), [&[4], WIDE].concat()] {
        assert_eq!(aligned.decode(&bad), Err(OracleError::Refused));
    }
}

#[test]
fn defaults_are_zero_true_a_and_the_first_inhabited_arm() {
    let bases = [Base::Signed(8), Base::F32, Base::Bool, Base::Char8, Base::Char, Base::NonZeroSigned(8)];
    let term = Term::sum([Term::zero(), Term::prod(bases.map(Term::from)), Term::one()]);
    let parts = [0i8.into(), 0f32.into(), true.into(), b'a'.into(), 'a'.into(), 1i8.into()];
    assert_eq!(bases.map(|base| Value::Bits(base.default_bits())), parts);
    assert_eq!(term.default_arm(), Some(1));
    assert_eq!(Environment::new().default_value(&term), Ok(Some(Value::arm(1, Value::tuple(parts)))));
}

#[test]
fn empty_arms_keep_their_tags_and_take_no_room() {
    let term = Term::sum([Term::zero() * int(64), int(8)]);
    let sum = define(&Environment::new(), &term, Derivation::Cong(Operator::Sum, vec![Refl; 2]));
    assert_eq!(sum.encode(&Value::arm(1, 7i8)), Ok(vec![1, 7]));
    assert_eq!(sum.decode(&[0, 0]), Err(OracleError::Refused));
    let never = define(&Environment::new(), &Term::zero(), Rule::Absurd(int(8)));
    assert_eq!((never.bits(), never.decode(&[])), (0, Err(OracleError::Refused)));
}
