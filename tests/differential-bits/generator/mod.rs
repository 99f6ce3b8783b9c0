//! Random bit streams, each as Rust and as a Σ term that owes nothing to the derive's lowering.
//!
//! One seed always gives the same suite.

mod fields;
mod items;
mod types;

use fastrand::Rng;
use rig_rep_core::Endian;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::bit_stream::{Lexicon, Meaning};
use std::collections::BTreeSet;

/// What some type of every suite has, unless the suite is empty.
pub const FEATURES: [&str; 39] = [
    "big-endian",
    "little-endian",
    "inherited order",
    "ignored padding",
    "parameter",
    "validate",
    "tags",
    "catch-all",
    "untagged",
    "magic before a tag",
    "magic before a field",
    "padding",
    "boundary",
    "code",
    "signed code",
    "integer of over 56 bits",
    "array of over 128 bits",
    "own byte order",
    "nested",
    "boxed",
    "nested array",
    "nested elements",
    "argument",
    "implied flag",
    "plain condition",
    "implied count",
    "implied count of an option",
    "two implied counts",
    "prefix count",
    "plain count",
    "implied tag",
    "prefix tag",
    "plain tag",
    "terminator",
    "up to the next field",
    "width",
    "width of elements",
    "width of an index",
    "equals",
];

/// What each `validate` asks of a number.
pub fn is_lucky(number: i128) -> bool {
    number % 5 != 4
}

/// One random type.
pub struct Case {
    pub name: Opaque,
    /// Its declaration, and the function that builds it from a `Datum`.
    pub source: String,
    pub has_parameter: bool,
    pub features: BTreeSet<&'static str>,
    endian: Option<Endian>,
    /// Whether its tag can be another field.
    is_tagged: bool,
    /// How many derived types lie one inside another in it.
    depth: usize,
}

pub struct Suite {
    pub cases: Vec<Case>,
    pub lexicon: Lexicon,
}

impl Case {
    pub fn sample_args(&self, rng: &mut Rng) -> Vec<i128> {
        Vec::from_iter(self.has_parameter.then(|| rng.i128(0..5)))
    }
}

impl Suite {
    /// `count` types at random, and then those that bring a feature which is still missing.
    pub fn new(seed: u64, count: usize) -> Self {
        let mut suite = Self { cases: Vec::new(), lexicon: Lexicon::default() };
        suite.lexicon.define(Opaque::new("p"), Meaning::Parameter(0));
        let rng = &mut Rng::with_seed(seed);
        let mut missing = BTreeSet::from_iter(FEATURES.into_iter().filter(|_| count > 0));

        for proposal in 1..1000 * (count + 10) {
            let is_full = suite.cases.len() >= count;
            if is_full && missing.is_empty() {
                break;
            }
            let case = items::propose(&mut suite, rng);
            // What is missing may have to nest a kind of type that the suite lacks.
            let is_wanted = !is_full || !missing.is_disjoint(&case.features) || proposal % 500 == 0;
            if is_wanted && suite.can_write(&case, rng) {
                missing.retain(|feature| !case.features.contains(feature));
                suite.cases.push(case);
            }
        }
        suite
    }

    /// Whether enough of its values have bits for the test to say something.
    fn can_write(&self, case: &Case, rng: &mut Rng) -> bool {
        let is_written = |_: &usize| {
            let args = case.sample_args(rng);
            let datum = self.lexicon.sample(&case.name, &args, &mut || rng.u128(..));
            datum.is_some_and(|datum| self.lexicon.write(&case.name, &args, &datum).is_some())
        };
        (0..12).filter(is_written).count() >= 4
    }

    pub fn source(&self) -> String {
        let declarations: String = self.cases.iter().map(|case| &*case.source).collect();
        let subjects = self.cases.iter().map(|case| format!("Subject::of::<{}>()", case.name));
        format!(
            "{declarations}pub const SUBJECTS: &[Subject] = &[{}];\n",
            Vec::from_iter(subjects).join(", ")
        )
    }
}
