//! Recursive terms: the proof that each cycle takes a byte, and the limit on depth.

use crate::extents::of;
use crate::files::strings;
use crate::floor::Floor;
use crate::meanings::{Type, fields, glossary, option};
use crate::notation::*;
use fastrand::Rng;
use rig_rep_core::model::sigma::{Binder, Expr, Extent, Leaves, Sigma, Whole, check};
use rig_rep_core::model::wire::{Meaning, Refusal};
use rig_rep_core::model::{CheckError, Opaque, Value};
use std::collections::HashMap;

/// The names of the terms of a family, in order.
const NAMES: [&str; 3] = ["A", "B", "C"];

/// The terms of a family whose extents are known by now, and the one that is being checked.
#[derive(Default)]
struct Family {
    extents: HashMap<Opaque, Extent>,
    name: &'static str,
}

impl Leaves for Family {
    fn extent(&self, leaf: &Opaque) -> Extent {
        match self.extents.get(leaf) {
            Some(extent) => *extent,
            None if leaf.name.starts_with('[') => self.element(leaf).repeated(),
            None => Named.extent(leaf),
        }
    }

    fn untagged_extent(&self, leaf: &Opaque) -> Extent {
        Named.untagged_extent(leaf)
    }

    fn element(&self, leaf: &Opaque) -> Extent {
        self.extent(&self.held(leaf))
    }

    fn name(&self) -> &str {
        self.name
    }

    fn held(&self, leaf: &Opaque) -> Opaque {
        Opaque::new(leaf.name.trim_matches(['[', ']']))
    }

    fn constant(&self, name: &Opaque) -> Option<Whole> {
        Named.constant(name)
    }
}

/// The extents of terms that are called by [`NAMES`]. Only a recursive binder may hold a later one.
fn extents(terms: &[Sigma]) -> Result<Vec<Extent>, CheckError> {
    let checked = terms.iter().map(check).collect::<Result<Vec<_>, _>>()?;
    let mut family = Family::default();
    for (name, checked) in NAMES.into_iter().zip(&checked) {
        family.name = name;
        let extent = checked.extent(&family)?;
        family.extents.insert(Opaque::new(name), extent);
    }
    let mut extents = Vec::new();
    for (name, checked) in NAMES.into_iter().zip(&checked) {
        family.name = name;
        checked.cycles(&family)?;
        extents.push(family.extent(&Opaque::new(name)));
    }
    Ok(extents)
}

/// The first of such terms.
fn first_of(terms: &[Sigma]) -> Type {
    let mut glossary = glossary();
    for (name, term) in NAMES.into_iter().zip(terms) {
        glossary.define(Opaque::new(name), Meaning::Sigma(check(term).unwrap(), None));
        glossary.define(Opaque::new(&format!("[{name}]")), Meaning::Sequence(Opaque::new(name)));
    }
    Type(glossary, Opaque::new(NAMES[0]))
}

fn limited(levels: impl Into<Expr>, term: Sigma) -> Sigma {
    Sigma { max_depth: Some(levels.into().into()), ..term }
}

fn holds(leaf: &str) -> Binder {
    of(leaf).recursive()
}

/// A count, and so many of itself.
fn tree() -> Sigma {
    record(&[prefix("u8"), holds("[A]").count(at(0))])
}

const ENDLESS: &str = "without taking a byte";

#[test]
fn each_cycle_takes_a_byte() {
    let maybe = |leaf| holds(leaf).optional().rest();
    for family in [
        &[tree()][..],
        &[record(&[of("u8"), maybe("A")])],
        &[choice(None, Some("u8"), &[&[], &[holds("A"), holds("A")]])],
        &[record(&[maybe("B")]), record(&[of("u8"), of("A")])],
    ] {
        extents(family).unwrap();
    }
    for family in [
        &[record(&[maybe("A")])][..],
        &[record(&[holds("A"), of("u8")])],
        &[record(&[of("maybe empty"), holds("[A]").count(1), of("u8")])],
        &[record(&[of("u8").optional().when(1.into()), maybe("A")])],
        &[record(&[maybe("B")]), record(&[of("A").bytes(1)])],
    ] {
        assert_refused(extents(family), ENDLESS);
    }
}

#[test]
fn what_a_cycle_holds_can_lie_where_it_does() {
    let tagged = |binders: &[Binder]| [choice(None, Some("u8"), &[&[data().rest()], binders])];
    extents(&tagged(&[holds("A").rest()])).unwrap();
    extents(&tagged(&[holds("A").bytes(4), of("u8")])).unwrap();
    assert_refused(extents(&tagged(&[holds("A"), of("u8")])), "holds a type that takes all that is left");
    assert_refused(
        extents(&tagged(&[holds("A").bytes(4).fill("zero")])),
        "holds a type that takes all that is left",
    );
    assert_refused(extents(&tagged(&[holds("[A]").count(2)])), "the first would take them all");
    assert_refused(extents(&tagged(&[holds("A").bytes(0)])), "at least 1 bytes");

    let closed = [choice(None, Some("u8"), &[&[], &[holds("[A]").until("u16")]])];
    assert_refused(extents(&closed), "may be as short as 1");
    let hollow = [record(&[of("u8"), holds("[B]").count(2)]), record(&[of("A").optional().when(0.into())])];
    assert_refused(extents(&hollow), "may take no bytes");
    assert_refused(
        extents(&[record(&[implied("len", "u8").recursive()])]),
        "one number that is always there",
    );
}

#[test]
fn a_namesake_is_not_taken_for_the_type() {
    let checked = check(&record(&[of("u8"), holds("A").optional().when(at(0))])).unwrap();
    let namesake = |extent| Family { extents: [(Opaque::new("A"), extent)].into(), name: "A" };
    checked.cycles(&namesake(Extent::new(1, None))).unwrap();
    assert_refused(checked.cycles(&namesake(Extent::new(1, None).lossy())), "has the name of this one");
}

#[test]
fn only_a_type_that_sees_its_whole_cycle_is_canonical() {
    let claims =
        |terms: &[Sigma]| extents(terms).unwrap().iter().map(Extent::is_canonical).collect::<Vec<_>>();
    let value = || record(&[prefix("u8"), holds("[B]").count(at(0))]);
    assert_eq!(claims(&[tree()]), [true]);
    assert_eq!(claims(&[value(), record(&[of("A"), of("A")])]), [false, true]);
    assert_eq!(claims(&[value(), record(&[of("A"), of("lossy")])]), [false, false]);
}

#[test]
fn a_limit_on_depth_is_a_constant_that_limits_something() {
    extents(&[limited(3, tree())]).unwrap();
    assert_refused(extents(&[limited(at(0), tree())]), "needs a constant");
    assert_refused(extents(&[limited(3, record(&[of("u8")]))]), "but it has none");
}

#[test]
fn an_empty_sequence_is_a_level_and_an_absent_option_is_not() {
    let nested = |levels| (1..levels).fold(fields([Value::UNIT]), |inner, _| fields([Value::tuple([inner])]));
    let shallow = first_of(&[limited(3, tree())]);
    shallow.frames(nested(3), &[1, 1, 0]);
    assert_eq!(shallow.0.depth(&shallow.1, &nested(3)), 3);
    assert_eq!(shallow.write(nested(4)), Err(Refusal::TooDeep));
    assert_eq!(shallow.read(&[1, 1, 1, 0]), Err(Refusal::TooDeep));

    let chain = first_of(&[limited(1, record(&[of("u8"), holds("A").optional().rest()]))]);
    let link = |next| fields([7u8.into(), option(next)]);
    chain.stores(link(Some(link(None))), &[7, 7]);
    assert_eq!(chain.read(&[7, 7, 7]), Err(Refusal::TooDeep));
}

#[test]
fn the_usual_limit_is_128() {
    let depth_of = |levels: usize| {
        let tree = first_of(&[tree()]);
        tree.read(&[vec![1; levels - 1], vec![0]].concat()).map(|(value, _)| tree.0.depth(&tree.1, &value))
    };
    // The reference is in no hurry, and its frames are large.
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(move || [128, 129].map(depth_of));
    assert_eq!(thread.unwrap().join().unwrap(), [Ok(128), Err(Refusal::TooDeep)]);
}

/// A binder of the term at `place` in a family of `len`.
fn any_binder(rng: &mut Rng, place: usize, len: usize) -> Binder {
    let held = rng.usize(..len);
    let name = NAMES[held];
    let sequence = format!("[{name}]");
    let binder = match rng.usize(..11) {
        0..3 => return of("u8"),
        3 => return of("u8").optional().when(rng.i128(0..2).into()),
        4 => return data().count(rng.i128(0..2)),
        5 => of(name),
        6 => of(name).optional().rest(),
        7 => of(name).bytes(rng.i128(0..3)),
        8 => of(&sequence).count(rng.i128(0..3)),
        9 => of(&sequence).until("zero"),
        _ => of(&sequence).rest(),
    };
    if held >= place || rng.bool() { binder.recursive() } else { binder }
}

/// The longest input that is tried, and the most levels that it can pay for. The proof allows one field
/// with no byte before it between two that have one.
const LEN: u32 = 4;
const LEVELS: i128 = 2 * LEN as i128 + 1;

fn any_family(rng: &mut Rng) -> Vec<Sigma> {
    let len = rng.usize(1..=NAMES.len());
    let mut term = |place| {
        let is_enum = rng.usize(..3) == 0;
        let mut arm = || (0..rng.usize(1..4)).map(|_| any_binder(rng, place, len)).collect::<Vec<_>>();
        let term = if is_enum { choice(None, Some("tags"), &[&arm(), &arm(), &[]]) } else { record(&arm()) };
        if term.is_recursive() { limited(LEVELS, term) } else { term }
    };
    (0..len).map(&mut term).collect()
}

#[test]
fn reading_an_accepted_family_ends_and_keeps_to_its_extent() {
    let accepted = Floor::new("families that are accepted", 3);
    let recurring = Floor::new("accepted families that read a recursive field", 20);
    let endless = Floor::new("refused families that would never end", 10);
    let inputs: Vec<_> = (0..=LEN).flat_map(|len| strings(&[0, 1, 2], len)).collect();
    for seed in 0..3000 {
        let terms = any_family(&mut Rng::with_seed(seed));
        let verdict = extents(&terms);
        accepted.count(verdict.is_ok());
        let extent = match verdict {
            Ok(extents) => extents[0],
            // Other faults could keep the reference from ending, and only a lone term has them all listed.
            Err(error)
                if terms.len() == 1 && error.others().is_empty() && error.to_string().contains(ENDLESS) =>
            {
                let first = first_of(&terms);
                endless.count(inputs.iter().any(|bytes| first.read(bytes) == Err(Refusal::TooDeep)));
                continue;
            }
            Err(_) => continue,
        };

        let first = first_of(&terms);
        let mut deepest = 0;
        for bytes in &inputs {
            let (value, len) = match first.read(bytes) {
                Ok(read) => read,
                Err(Refusal::Incomplete | Refusal::Wrong) => continue,
                Err(refusal) => panic!("with seed {seed}, {bytes:?} are {refusal:?}"),
            };
            deepest = deepest.max(first.0.depth(&first.1, &value));
            assert!(
                extent.min() <= len && extent.max().is_none_or(|max| len <= max),
                "seed {seed}: {bytes:?}"
            );
            if extent.is_delimited() {
                assert_eq!(first.read(&bytes[..len]), Ok((value.clone(), len)), "seed {seed}: {bytes:?}");
            }
            assert_eq!(first.write(value).as_deref(), Ok(&bytes[..len]), "seed {seed}");
        }
        recurring.count(deepest > 0);
    }
}
