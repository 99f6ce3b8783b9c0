//! How many codes a term has, and the plans that number them.

use super::{Num, Symbol, run};
use crate::model::prelude::*;
use crate::shared::arith::{Count, Op, Plan};
use core::cell::OnceCell;

/// A number of codes, `odd * 2^shift`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Codes {
    /// An odd number, or zero where there is no code.
    pub odd: Num,
    /// The exponent of two.
    pub shift: Num,
}

impl Codes {
    /// Exactly `count` codes.
    pub fn exactly(count: u128) -> Self {
        let Count { odd, shift } = Count::new(count, 0);
        Self { odd: odd.into(), shift: (shift as u128).into() }
    }

    /// Every pattern of `width` bits.
    pub fn of_width(width: Num) -> Self {
        Self { odd: 1.into(), shift: width }
    }

    /// The bits that these codes take.
    pub fn bits(&self) -> Num {
        Num::apply(Op::Bits, [self.odd.clone(), self.shift.clone()])
    }
}

/// A [`Plan`] worked out for some parts.
pub(crate) struct Planned {
    plan: Plan,
    outputs: Vec<Num>,
    lowest_spill: OnceCell<Option<u128>>,
}

impl Planned {
    /// `more` is what the plan takes after the parts' codes: a length, or tags.
    pub(crate) fn new(plan: Plan, parts: &[&Codes], more: &[Num]) -> Self {
        let mut input = Vec::new();
        for part in parts {
            input.push(part.odd.clone());
            input.push(part.shift.clone());
        }
        input.extend_from_slice(more);

        let (for_whole, for_each_part) = plan.outputs();
        let count = for_whole + for_each_part * parts.len();
        let outputs = match input.iter().map(Num::known).collect_some() {
            Some(known) => run(plan, &known, count).into_iter().map_to_vec(Num::from),
            None => {
                let call = Num::symbolic(Symbol::Plan(plan, input, count));
                (0..count).map_to_vec(|index| Num::symbolic(Symbol::Output(call.clone(), index)))
            }
        };
        Self { plan, outputs, lowest_spill: OnceCell::new() }
    }

    /// The lowest bit that tells any arms of a sum apart, if it is known.
    pub(crate) fn lowest_spill(&self) -> Option<u128> {
        *self.lowest_spill.get_or_init(|| {
            let mut lowest = None;
            for arm in self.outputs[2..].chunks(3) {
                let [spill, _, radix] = arm else { continue };
                if !radix.is(0) {
                    lowest = Some(spill.known()?.min(lowest.unwrap_or(u128::MAX)));
                }
            }
            lowest
        })
    }

    pub(crate) fn total(&self) -> Codes {
        Codes { odd: self.outputs[0].clone(), shift: self.outputs[1].clone() }
    }

    /// What the plan lists for the whole, after its codes.
    pub(crate) fn whole<const N: usize>(&self) -> [Num; N] {
        core::array::from_fn(|i| self.outputs[2 + i].clone())
    }

    /// What the plan lists for one part.
    pub(crate) fn part<const N: usize>(&self, index: usize) -> [Num; N] {
        let (for_whole, _) = self.plan.outputs();
        core::array::from_fn(|i| self.outputs[for_whole + N * index + i].clone())
    }
}
