//! `tight`, `compact` and `dense`: their sizes, and their bytes, which may never change.

mod support;

use fastrand::Rng;
use rig_rep_core::Endian;
use rig_rep_core::model::{BigUint, Checked, Definition, Head, Prog, Rule, Term, Value};
use support::*;

fn laid_out(program: &Prog, source: &Term) -> Definition {
    Definition::new(&run(program, source), &leaves()).unwrap()
}

/// The layout's bits as one little-endian number.
fn word(layout: &Definition, value: Value) -> u128 {
    layout.encode(&value).unwrap().iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte))
}

fn log2_ceil(count: &BigUint) -> usize {
    if *count == BigUint::ZERO { 0 } else { (count - 1u8).bits() as usize }
}

/// The number of values, or with `codes` the number of codes that `compact` may use.
fn count(term: &Term, codes: bool) -> BigUint {
    let mut parts: Vec<_> = term.children().iter().map(|child| count(child, codes)).collect();
    match term.head() {
        Head::Base(base) => {
            let total = if codes { base.codes() } else { base.values() };
            return BigUint::from(total.odd.known().unwrap()) << total.shift.known().unwrap();
        }
        Head::Zero | Head::Add | Head::Sum => {
            // Past 128 bits, arms are rounded up so that one machine integer tells them apart.
            let total = |unit: usize| -> BigUint {
                parts.iter().map(|arm| (arm + (BigUint::from(1u8) << unit) - 1u8) >> unit << unit).sum()
            };
            let fits = |unit: &usize| !codes || log2_ceil(&total(*unit)) <= unit + 128;
            return total((0..).find(fits).unwrap());
        }
        Head::Array(len) => parts = vec![parts[0].clone(); len.known().unwrap() as usize],
        _ => {}
    }
    let rounded = |exact: usize| -> BigUint {
        let round = |part: &BigUint| BigUint::from(u8::from(*part != BigUint::ZERO)) << log2_ceil(part);
        parts
            .iter()
            .enumerate()
            .map(|(at, part)| if codes && at != exact { round(part) } else { part.clone() })
            .product()
    };
    (0..parts.len().max(1)).map(rounded).min().unwrap()
}

#[test]
fn sizes_meet_their_bounds() {
    let mut rng = Rng::with_seed(1);
    let env = leaves();
    let terms = Terms { lengths: [0, 1, 3, 11].map(Into::into).into(), ..Terms::small().with_wide_bases() };
    let sized = Floor::new("terms of at least one bit", 40);
    let wide = Floor::new("terms past 128 bits", 20);
    let tried = Floor::new("embeddings tried on values", 40);
    for round in 0..support::rounds(200) {
        let source = terms.term(&mut rng, 3);
        let compact = run(&Prog::compact(), &source);
        let dense = run(&Prog::dense(), &source);
        let bits = |checked: &Checked| env.size(checked.target()).unwrap().unwrap_or(0);
        assert!(bits(&compact) <= log2_ceil(&count(&source, true)), "{source}");
        let least = log2_ceil(&count(&source, false));
        sized.count(least > 0);
        wide.count(least > 128);
        let most = if least <= 128 { least } else { least + least / 64 };
        assert!((least..=most).contains(&bits(&dense)), "{source}: {} against {least}", bits(&dense));
        if round % 10 == 0 {
            for checked in [compact, dense, run(&Prog::tight(), &source)] {
                tried.count(assert_partial_isomorphism(&mut rng, &env, &checked, 8));
            }
        }
    }
}

#[test]
fn real_shapes_have_the_least_sizes() {
    let colour = "Sum(1, u8, Prod(u8, u8, u8))";
    for (source, compact, dense) in [
        (SETTINGS, 98, 98),
        ("Sum(Prod(NonZeroU64, NonZeroU64), 1, 1)", 128, 128),
        // The least is 237. Blocks of 34 and 30 squares take 126 and 112.
        ("[Sum(1, Prod(Sum(1, 1), Sum(1, 1, 1, 1, 1, 1))); 64]", 256, 126 + 112),
        (&format!("Prod(char, {colour}, {colour}, bool, bool, bool)"), 74, 72),
        ("Sum(char, char, char, char, 1, 1)", 23, 23),
        ("[Sum(1, bool); 20]", 40, 32),
        ("Sum(1, Three)", 2, 2),
        ("[Three; N]", 4, 4),
    ] {
        let bits = [Prog::compact(), Prog::dense()].map(|program| laid_out(&program, &term(source)).bits());
        assert_eq!(bits, [compact, dense], "{source}");
    }
    let units = |count| laid_out(&Prog::tight(), &Term::sum(vec![Term::one(); count])).bits();
    assert_eq!([units(256), units(257)], [8, 9]);
}

#[test]
fn the_bits_are_as_the_rules_say() {
    let source = term("Prod(Sum(1, 1, 1), Prod(bool, Sum(1, u2)))");
    let value = || Value::tuple([Value::arm(2, ()), Value::tuple([true.into(), Value::arm(1, 3u8)])]);
    let bits = |program| word(&laid_out(&program, &source), value());
    assert_eq!(bits(Prog::tight()), 2 | 1 << 2 | 1 << 3 | 3 << 4);
    // The `u2` takes the codes 0 to 3 of five, and five is furthest below a power of two.
    assert_eq!(bits(Prog::compact()), 2 | 1 << 2 | 3 << 3);
    // The `bool` is a bit field, below the digits of radix three and five.
    assert_eq!(bits(Prog::dense()), 1 | (2 + 3 * 3) << 1);
}

#[test]
fn chosen_tags_stay_at_the_root_and_are_refused_inside() {
    let tagged = Term::tagged(8.into(), false, [(tag(5), term("Sum(1, bool)")), (tag(2), Term::one())]);
    for program in [Prog::compact(), Prog::dense()] {
        let layout = laid_out(&program, &tagged);
        assert_eq!((layout.bits(), word(&layout, Value::arm(0, Value::arm(0, ())))), (5, 5 | 2 << 3));
        assert!(
            refusal(&(Prog::tight() >> program.clone()), &term("Prod(x: Sum(1, u8))"))
                .contains("`x` has them inside")
        );
        let big = Prog::from(Rule::Endian(Endian::Big)) * Prog::refl();
        assert!(
            refusal(&(big >> program.clone()), &term("(port: u16) * u8"))
                .contains("`port` has its own `endian`")
        );
        assert_eq!(laid_out(&(program.clone() >> program), &term("Sum(1, bool)")).bits(), 2);
    }
}

#[test]
fn an_aligned_field_is_at_one_offset() {
    let payload = || Value::Bits(0xDEAD_BEEF);
    let set1 = Value::arm(0, Value::tuple([true.into(), 7i32.into(), false.into(), payload()]));
    let set2 = Value::arm(1, Value::tuple([payload(), 7i64.into(), true.into()]));
    let plain = term(SETTINGS);
    let tagged = Term::tagged(8.into(), false, [tag(1), tag(6)].into_iter().zip(plain.children().to_vec()));
    for program in
        [Prog::compact_aligned(&["payload", "flag_a"]), Prog::dense_aligned(&["payload", "flag_a"])]
    {
        for (source, bits, offset) in [(&plain, 98, 0), (&tagged, 100, 3)] {
            let layout = laid_out(&program, source);
            assert_eq!(layout.bits(), bits);
            for value in [&set1, &set2] {
                assert_eq!(word(&layout, value.clone()) >> offset & 0x1_FFFF_FFFF, 0x1_DEAD_BEEF);
            }
        }
    }
    let by_x = Prog::compact_aligned(&["x"]);
    let nested = laid_out(&by_x, &term("Sum(A = x: u8, B = Prod(u1, p: Prod(u2, x: u8)))"));
    let inner = Value::tuple([1u8.into(), Value::tuple([3u8.into(), 0xABu8.into()])]);
    assert_eq!(
        [Value::arm(0, 0xABu8), Value::arm(1, inner)].map(|value| word(&nested, value) as u8),
        [0xAB; 2]
    );
    assert_eq!(laid_out(&by_x, &Term::sum(vec![term("Prod(bool, x: u8)"); 1000])).bits(), 19);
    assert_eq!(laid_out(&by_x, &term("x: Sum(1, bool)")).bits(), 2);
    assert!(refusal(&by_x, &term("Sum(A = x: u8, B = y: u8)")).contains("`B` has no such field"));
    assert!(refusal(&by_x, &term("Sum(A = x: u8, B = x: u9)")).contains("u9 in `B` but not in `A`"));
}
