//! The reference encoder and decoder, against bytes worked out from the rules.

mod support;

use fastrand::Rng;
use rig_rep_core::model::Derivation::Refl;
use rig_rep_core::model::OracleError::{IllTyped, Refused, Taken, Undefined, Unmet};
use rig_rep_core::model::{
    Axiom, Base, Definition, Derivation, Environment, Limited, Num, Opaque, Operator, Rule, Source, Term,
    Value,
};
use rig_rep_core::{Endian, Format};
use support::*;

fn plain(term: &Term, derivation: impl Into<Derivation>) -> Definition {
    define(&leaves(), term, derivation)
}

fn numbers<const N: usize>(bits: [u128; N]) -> Value {
    Value::tuple(bits.map(Value::Bits))
}

#[track_caller]
fn stores(definition: &Definition, value: Value, bytes: &[u8]) {
    assert_eq!(definition.encode(&value).as_deref(), Ok(bytes));
    assert_eq!(definition.decode(bytes), Ok(value));
}

/// The bits of the bytes of `value` that can each be flipped without changing what is decoded.
fn ignored(definition: Definition, value: Value) -> Vec<u8> {
    let bytes = definition.encode(&value).unwrap();
    let lenient = definition.ignoring_padding(true);
    let mut mask = vec![0; bytes.len()];
    for bit in 0..bytes.len() * 8 {
        let mut flipped = bytes.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        mask[bit / 8] |= u8::from(lenient.decode(&flipped).as_ref() == Ok(&value)) << (bit % 8);
    }
    mask
}

#[test]
fn order_places_the_fields_and_endian_the_bytes() {
    let fields = plain(&(uint(4) * uint(8)), Refl);
    // Little, big, little from the top, big from the bottom.
    for (format, bytes) in FORMATS.into_iter().zip([[0xB1, 0x0A], [0x1A, 0xB0], [0xB0, 0x1A], [0x0A, 0xB1]]) {
        stores(&fields.clone().with_format(Some(format)), numbers([1, 0xAB]), &bytes);
    }
    stores(&plain(&(uint(20) * uint(12)), Refl), numbers([0x12345, 0x678]), &[0x45, 0x23, 0x81, 0x67]);
    stores(&plain(&int(4), Refl), Value::signed(-3, 4), &[0b1101]);
    let sum = plain(&(uint(16) + Base::Bool.into()), Refl).with_format(Some(Format::BIG));
    stores(&sum, Value::arm(1, true), &[1, 1, 0]);
}

#[test]
fn a_tag_grows_by_whole_bytes_unless_it_is_narrowed() {
    for (arms, wide, narrow) in [(1, 8, 0), (256, 8, 8), (257, 16, 9)] {
        let sum = Term::sum(vec![Term::one(); arms]);
        assert_eq!((plain(&sum, Refl).bits(), plain(&sum, Rule::Retag(None)).bits()), (wide, narrow));
        assert_eq!(sum.size(), Some((wide as u128).into()));
    }
}

#[test]
fn a_nested_type_inherits_the_format_unless_it_states_one() {
    let inner = plain(&(uint(4) * uint(12)), Refl);
    let value = || Value::tuple([numbers([1, 0x234]), 0x0506u16.into()]);
    for (stated, bytes) in [(None, [0x12, 0x34, 5, 6]), (Some(Format::LITTLE), [0x41, 0x23, 5, 6])] {
        let mut env = Environment::new();
        env.define(Opaque::new("T"), inner.clone().with_format(stated));
        stores(&define(&env, &(leaf("T") * uint(16)), Refl).with_format(Some(Format::BIG)), value(), &bytes);
    }
    let field = Derivation::from(Rule::Endian(Endian::Big)) * Refl;
    stores(&plain(&((uint(4) * uint(12)) * uint(16)), field), value(), &[0x12, 0x34, 6, 5]);
}

#[test]
fn chosen_tags_are_truncated_and_a_catch_all_takes_the_rest() {
    let arms = [(tag(-2), Term::one()), (catch_all(), uint(4) * uint(4)), (tag(3), Term::zero())];
    let sum = plain(&Term::tagged(4.into(), true, arms), Refl);
    stores(&sum, Value::arm(0, ()), &[0x0E]);
    stores(&sum, Value::arm(1, numbers([5, 9])), &[0x95]);
    assert_eq!((sum.decode(&[0x1E]), sum.decode(&[0x03])), (Err(Refused), Err(Refused)));
    assert_eq!(sum.encode(&Value::arm(1, numbers([14, 0]))), Err(IllTyped));
}

#[test]
fn widening_keeps_the_number() {
    let signed = plain(&int(4), Rule::Widen(Base::Signed(16)));
    stores(&signed, Value::signed(-3, 4), &[0xFD, 0xFF]);
    assert_eq!(signed.decode(&[0x0D, 0]), Err(Refused));
    stores(&plain(&uint(4), Rule::Widen(Base::Signed(8))), Value::Bits(13), &[13]);
}

#[test]
fn patterns_count_bits_from_the_least_significant() {
    let gaps =
        plain(&Term::prod([uint(11), uint(4)]), place(16, [factor(0..11, 0, 0), factor(12..16, 1, 0)]));
    stores(&gaps, numbers([5, 9]), &[0x05, 0x90]);
    stores(&gaps.clone().with_format(Some(Format::BIG)), numbers([5, 9]), &[0x90, 0x05]);
    assert_eq!(gaps.decode(&[0x05, 0x98]), Err(Refused));
    let pieces = [factor(0..4, 0, 1), piece(4..6, Source::Ignored), constant(6..8, 0b10)];
    let offset = plain(&Term::prod([leaf("Offset")]), place(8, pieces));
    let minus_four = Value::tuple([Value::signed(-4, 5)]);
    stores(&offset, minus_four.clone(), &[0b1000_1110]);
    assert_eq!(
        (offset.decode(&[0b1011_1110]), offset.decode(&[0b0000_1110])),
        (Ok(minus_four), Err(Refused))
    );
}

#[test]
fn a_patterns_catch_all_takes_other_tags_or_other_words() {
    let sum = |raw| Term::sum([Term::prod([uint(raw)]), Term::prod([leaf("Three")])]);
    let known = |source| vec![piece(0..2, source), factor(2..4, 0, 0)];
    let by_tag = plain(&sum(2), join(4, Some(0), [vec![factor(0..2, 0, 0)], known(Source::Tag(1.into()))]));
    let by_word = plain(&sum(4), join(4, Some(0), [vec![factor(0..4, 0, 0)], known(Source::Constant(1))]));
    for either in [&by_tag, &by_word] {
        stores(either, Value::arm(1, Value::tuple([Value::arm(2, ())])), &[0b1001]);
        stores(either, Value::arm(0, numbers([2])), &[2]);
        assert_eq!(either.encode(&Value::arm(0, numbers([1]))), Err(Taken));
    }
    assert_eq!(by_tag.decode(&[0b1101]), Err(Refused));
    stores(&by_word, Value::arm(0, numbers([0b1101])), &[0b1101]);
    assert_eq!([&by_tag, &by_word].map(|either| either.values(99).unwrap().len()), [6, 16]);
}

#[test]
fn a_whole_word_catch_all_keeps_its_own_format_when_nested() {
    let arms = Term::sum([Term::prod([uint(4) * uint(4)]), Term::prod([uint(16)])]);
    let rule = join(16, Some(1), [vec![factor(0..8, 0, 0), constant(8..16, 7)], vec![factor(0..16, 0, 0)]]);
    let mut env = Environment::new();
    env.define(Opaque::new("T"), plain(&arms, rule));
    let outer = define(&env, &leaf("T"), Refl).with_format(Some(Format::BIG));
    stores(&outer, Value::arm(0, Value::tuple([numbers([1, 2])])), &[7, 0x21]);
}

#[test]
fn ignoring_padding_frees_just_the_padding() {
    let flag = || Term::from(Base::Bool);
    let unit = Term::one();
    assert_eq!(ignored(plain(&(flag() + uint(12)), Refl), Value::arm(0, true)), [0, 0xFE, 0xFF]);
    let point = |term: Term, then: Derivation| {
        ignored(plain(&unit, Derivation::from(Rule::Point(term)) >> then), Value::UNIT)
    };
    assert_eq!(point(Term::from(Base::NonZeroUnsigned(8)) * fin(129), Refl), [0xFF, 0xFF]);
    assert_eq!(point(uint(8) + flag(), Refl), [0, 0xFF]);
    assert_eq!(point(uint(4), Rule::Widen(Base::Unsigned(8)).into()), [0xFF]);
    assert_eq!(point(flag(), Axiom::BoolSum.into()), [0]);
    assert_eq!(point(uint(8), Rule::Code.into()), [0]);
    let placed = Derivation::from(place(16, [factor(0..8, 0, 0), constant(8..12, 3)]));
    assert_eq!(point(Term::prod([uint(8)]), placed.clone()), [0xFF, 0xF0]);
    assert_eq!(ignored(plain(&Term::prod([flag()]), placed.clone()), numbers([1])), [0xFE, 0xF0]);
    let coded = placed >> Derivation::from(Axiom::Prod(Some(1))).sym() >> Rule::ShiftCodes.into();
    assert_eq!(ignored(plain(&Term::prod([flag()]), coded), numbers([1])), [0, 0]);
    assert_eq!(
        plain(&Base::NonZeroUnsigned(8).into(), Refl).ignoring_padding(true).decode(&[0]),
        Err(Refused)
    );
    let mut env = Environment::new();
    env.define(Opaque::new("T"), plain(&flag(), Refl));
    assert_eq!(ignored(define(&env, &leaf("T"), Refl), true.into()), [0]);
}

#[track_caller]
fn has_code(env: &Environment, term: Term, rule: Rule, value: impl Into<Value>, code: u128) {
    let coded = define(env, &term, rule);
    let value = value.into();
    assert_eq!(coded.embed(&value), Ok(Value::fin(code)));
    assert_eq!(coded.project(&Value::fin(code)), Ok(Some(value)));
}

#[test]
fn codes_count_from_the_lowest_value() {
    let env = &leaves();
    has_code(env, Base::Bool.into(), Rule::Code, true, 1);
    has_code(env, Base::NonZeroSigned(8).into(), Rule::Code, -1i8, 254);
    has_code(env, Base::Char.into(), Rule::Code, '\u{E000}', 0xE000);
    has_code(env, Base::Char.into(), Rule::Rank, '\u{E000}', 0xD800);
    assert_eq!(plain(&Base::Char.into(), Rule::Code).project(&Value::fin(0xD800u32)), Ok(None));
    has_code(env, leaf("Sparse"), Rule::Code, Value::arm(2, ()), 4);
    has_code(env, leaf("Magic"), Rule::Code, (), 0);
    has_code(env, leaf("Offset"), Rule::Code, Value::signed(-4, 5), 0);
    has_code(env, leaf("Offset"), Rule::Code, Value::signed(6, 5), 5);
    has_code(env, leaf("Port"), Rule::Code, Value::tuple([Value::arm(2, ()), Value::Bits(1)]), 0x8001);
}

/// The odd factor and the exponent of two in the number of a leaf's codes.
fn codes(env: &Environment, name: &str) -> [u128; 2] {
    use rig_rep_core::model::Fact::{CodesOdd, CodesShift};
    [CodesOdd, CodesShift].map(|fact| env.number(&Num::fact(&Opaque::new(name), fact)).unwrap())
}

#[test]
fn a_leaf_has_the_codes_between_its_ends() {
    let mut env = leaves();
    let name = Opaque::new;
    let all =
        ["Never", "Three", "Sparse", "Offset", "Magic", "Pair", "Port", "Long"].map(|name| codes(&env, name));
    assert_eq!(all, [[0, 0], [3, 0], [5, 0], [3, 1], [1, 0], [7, 0], [3, 14], [3, 137]]);
    env.define(name("Newtype"), define(&env, &Term::prod([leaf("Offset")]), Refl));
    assert_eq!(codes(&env, "Newtype"), [3, 1]);
    env.define_limited(name("Tie"), Limited::new(Base::Signed(8)).step(128));
    has_code(&env, leaf("Tie"), Rule::Code, i8::MIN, 1);
    env.set_span(&name("Sparse"), 1, 7).unwrap();
    has_code(&env, leaf("Sparse"), Rule::Code, Value::arm(2, ()), 5);
    // Too many arms to try together: each is at most `Some(2)`, 0b10_1, and the lowest is zero.
    let each = Derivation::Cong(Operator::Each, vec![Rule::Retag(None).into()]);
    env.define(name("Many"), define(&env, &(Term::one() + leaf("Three")).array(20.into()), each));
    assert_eq!(codes(&env, "Many"), [0o55_555_555_555_555_555_556 / 2, 1]);
    let rest = Term::tagged(2.into(), true, [(tag(3), Term::one()), (catch_all(), uint(2) * uint(14))]);
    env.define(name("Rest"), define(&env, &rest, Refl));
    assert_eq!(codes(&env, "Rest"), [0xFFFF, 0]);
}

#[test]
fn the_ends_of_a_leaf_are_the_least_and_greatest_of_its_integers() {
    let mut rng = Rng::with_seed(1);
    let mut env = leaves();
    let sized = Floor::new("terms with a fitting number of values", 10);
    let narrow = Floor::new("types within 128 bits", 50);
    for _ in 0..60 {
        // More values than are tried whole when the ends are sought.
        let source = Terms::small().with_arrays_and_tags().term(&mut rng, 2) * uint(7);
        let all = env.values(&source, 2500).unwrap().filter(|all| all.len() > 1024);
        let Some(all) = sized.keep(all) else { continue };
        let inner = define(&env, &source, isomorphism(&mut rng, &source, 6));
        if narrow.count(inner.bits() < 128) {
            let integer =
                |value| inner.encode(value).unwrap().iter().rfold(0, |high, byte| high << 8 | *byte as u128);
            let integers: Vec<u128> = all.iter().map(integer).collect();
            env.define(Opaque::new("T"), inner);
            let [odd, shift] = codes(&env, "T");
            assert_eq!(
                odd << shift,
                integers.iter().max().unwrap() - integers.iter().min().unwrap() + 1,
                "{source}"
            );
        }
    }
}

#[test]
fn what_is_missing_or_false_is_an_error() {
    assert_eq!(Environment::new().size(&leaf("T")), Err(Undefined(Opaque::new("T"))));
    let swapped = plain(&leaf("Three"), Rule::Endian(Endian::Big));
    assert!(matches!(swapped.conditions(), Err(Unmet(message)) if message.contains("is 2 bits wide")));
    assert_eq!(swapped.encode(&Value::arm(0, ())).err(), swapped.conditions().err());
    for (term, value) in
        [(uint(3), Value::Bits(8)), (Base::Char.into(), Value::Bits(0xD800)), (fin(3), Value::fin(3u8))]
    {
        assert_eq!(plain(&term, Refl).encode(&value), Err(IllTyped));
    }
}
