//! Random terms, and opaque leaves of every kind for them to use.

use super::define;
use fastrand::Rng;
use rig_rep_core::Format;
use rig_rep_core::model::{Base, Codes, Derivation, Environment, Limited, Num, Opaque, Rule, Tag, Term};

pub fn uint(bits: u8) -> Term {
    Base::Unsigned(bits).into()
}

pub fn int(bits: u8) -> Term {
    Base::Signed(bits).into()
}

pub fn fin(count: u128) -> Term {
    Term::fin(Codes::exactly(count))
}

pub fn leaf(name: &str) -> Term {
    Term::opaque(Opaque::new(name))
}

pub fn tag(value: i128) -> Tag {
    Tag { value: Some((value as u128).into()), mark: None }
}

pub fn catch_all() -> Tag {
    Tag { value: None, mark: None }
}

/// Defines the leaves that [`Terms::with_leaves`] uses, and the constant `N`.
pub fn leaves() -> Environment {
    let mut env = Environment::new();
    let name = Opaque::new;
    env.set_constant(name("N"), 2);
    env.define(name("Never"), define(&env, &Term::zero(), Derivation::Refl));
    env.define(name("Three"), define(&env, &Term::sum(vec![Term::one(); 3]), Rule::Retag(None)));
    let sparse = Term::tagged(3.into(), true, [2, 3, 6].map(|value| (tag(value), Term::one())));
    env.define(name("Sparse"), define(&env, &sparse, Derivation::Refl));
    env.define_limited(name("Offset"), Limited::new(Base::Signed(5)).range(-4..=6).step(2).excluding(0));
    env.define_fixed(name("Magic"), Base::Unsigned(3), 5);
    env.define(name("Pair"), define(&env, &(leaf("Three") * uint(1)), Derivation::Refl));
    let port = Term::prod([leaf("Three"), uint(14)]);
    env.define(name("Port"), define(&env, &port, Derivation::Refl).with_format(Some(Format::BIG)));
    env.define(
        name("Long"),
        define(&env, &Term::prod([uint(128), uint(9), leaf("Three")]), Derivation::Refl),
    );
    env
}

/// Which terms to generate.
#[derive(Clone)]
pub struct Terms {
    pub leaves: Vec<Term>,
    /// The lengths that arrays may have. With none there are no arrays.
    pub lengths: Vec<Num>,
    /// Whether sums may have chosen tags and catch-alls.
    pub tagged: bool,
}

impl Terms {
    /// The paper's operators, over leaves with so few values that all can be tried.
    pub fn small() -> Self {
        let one = Term::one();
        let flag = Term::from(Base::Bool);
        let leaves = vec![Term::zero(), one.clone(), one, flag.clone(), flag, uint(1), uint(2), int(2)];
        Self { leaves, lengths: Vec::new(), tagged: false }
    }

    /// With base types of every kind, up to 128 bits.
    pub fn with_wide_bases(mut self) -> Self {
        use Base::{Bit, Char, Char8, F32, F64, NonZeroSigned, NonZeroUnsigned};
        let bases = [Bit, Char, Char8, F32, F64, NonZeroSigned(8), NonZeroUnsigned(64), NonZeroUnsigned(128)];
        self.leaves.extend(bases.map(Term::from));
        self.leaves.extend([uint(8), uint(13), uint(128), int(16), int(65), int(128)]);
        self
    }

    /// With arrays and chosen tags.
    pub fn with_arrays_and_tags(mut self) -> Self {
        self.lengths.extend((0..4).map(Num::from));
        Self { tagged: true, ..self }
    }

    /// With the names that [`leaves`] defines.
    pub fn with_leaves(mut self) -> Self {
        self.leaves.extend(["Never", "Three", "Sparse", "Offset", "Magic", "Pair", "Port", "Long"].map(leaf));
        self.lengths.push(Num::constant(Opaque::new("N")));
        self
    }

    pub fn all() -> Self {
        let mut all = Self::small().with_wide_bases().with_arrays_and_tags().with_leaves();
        all.leaves.extend([fin(0), fin(3), fin(12)]);
        all
    }

    /// A term nested at most `depth` deep.
    pub fn term(&self, rng: &mut Rng, depth: usize) -> Term {
        let part = |rng: &mut Rng| self.term(rng, depth - 1);
        let parts = |rng: &mut Rng| {
            let count = rng.choice([0, 1, 2, 2, 2, 3, 3, 4]).unwrap();
            (0..count).map(|_| part(rng)).collect::<Vec<_>>()
        };
        match if depth == 0 { 0 } else { rng.u8(..13) } {
            2 | 3 => part(rng) + part(rng),
            4 | 5 => part(rng) * part(rng),
            6 | 7 => Term::sum(parts(rng)),
            8 | 9 => Term::prod(parts(rng)),
            10 if !self.lengths.is_empty() => part(rng).array(rng.choice(&self.lengths).unwrap().clone()),
            11 if self.tagged => {
                let mut tags: Vec<i128> = if rng.bool() { 0..8 } else { -4..4 }.collect();
                rng.shuffle(&mut tags);
                let mut arms: Vec<_> = tags.into_iter().map(tag).zip(parts(rng)).collect();
                if rng.u8(..3) == 0 {
                    arms.insert(rng.usize(..=arms.len()), (catch_all(), uint(3) * part(rng)));
                }
                Term::tagged(3.into(), rng.bool(), arms)
            }
            // Chance alone would seldom give the right side of `distr`.
            12 => {
                let common = self.term(rng, 0);
                common.clone() * part(rng) + common * part(rng)
            }
            _ => rng.choice(&self.leaves).unwrap().clone(),
        }
    }
}
