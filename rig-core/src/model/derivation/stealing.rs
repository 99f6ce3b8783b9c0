//! The word that a sum shares with its pointers.

use crate::model::number::{Fact, Num, Planned};
use crate::model::prelude::*;
use crate::model::term::{Head, Mark, Term};
use crate::shared::arith::steal::Pointing;
use crate::shared::arith::{Op, Plan};

/// What [`Rule::Steal`](super::Rule::Steal) needs to know of the word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stealing {
    /// Its width, which is at most 64.
    pub word_bits: Num,
    /// 1 if its top 32 bits must never be all zero, or 0. The low bits are then a pointer of their own.
    pub is_split: Num,
    /// 1 if a second word, beside zero, should be left without a value, or 0.
    pub wants_spare: Num,
    /// Where to report that each arm does not fit.
    pub marks: Vec<Mark>,
}

/// The first factor of an arm.
pub(crate) struct Pointer {
    pub(crate) pointing: Pointing,
    pub(crate) low_zeros: Num,
    pub(crate) address_bits: Num,
}

impl Pointer {
    pub(crate) fn of(arm: &Term) -> Option<Self> {
        let first = arm.children().first()?;
        let (pointing, leaf) = match (first.head(), first.children()) {
            (Head::One, _) => {
                return Some(Self { pointing: Pointing::Never, low_zeros: 0.into(), address_bits: 0.into() });
            }
            (Head::Add, [none, some]) if *none.head() == Head::One => (Pointing::Optionally, some),
            _ => (Pointing::Always, first),
        };
        let Head::Opaque(leaf) = leaf.head() else { return None };
        Some(Self {
            pointing,
            low_zeros: Num::fact(leaf, Fact::LowZeros),
            address_bits: Num::fact(leaf, Fact::Bits),
        })
    }
}

impl Stealing {
    /// The width of the widest address in `sum`.
    pub(crate) fn address_bits(sum: &Term) -> Num {
        Num::apply(Op::Max, sum.children().iter().filter_map(Pointer::of).map(|pointer| pointer.address_bits))
    }

    /// Where the arms of `sum` go, if each has the form that the rule needs.
    pub(crate) fn planned(&self, sum: &Term) -> Option<Planned> {
        let mut parts = Vec::new();
        let mut more = Vec::new();
        for arm in sum.children() {
            let Head::Mul = arm.head() else { return None };
            let [_, fields] = arm.children() else { return None };
            let Head::Fin(codes) = fields.head() else { return None };
            let pointer = Pointer::of(arm)?;
            parts.push(codes);
            more.push(Num::from(pointer.pointing as u128));
            more.push(pointer.low_zeros);
        }

        more.push(self.word_bits.clone());
        more.push(Self::address_bits(sum));
        more.push(self.is_split.clone());
        more.push(self.wants_spare.clone());
        (!parts.is_empty()).then(|| Planned::new(Plan::Steal, &parts, &more))
    }
}
