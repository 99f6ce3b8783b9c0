//! The paper's `size`: a product's factors lie side by side, and a sum is its tag and its widest payload.

use super::{Head, Term};
use crate::model::number::{Fact, Num};
use crate::shared::arith::{Op, plain_tag_width};

#[derive(Clone)]
pub(super) struct Measure {
    /// It means nothing where there is no value.
    width: Num,
    /// 1 if there is a value, or 0.
    inhabited: Num,
}

impl Term {
    /// The paper's `size`, with none for ⊥. It is zero where an opaque leaf turns out empty.
    pub fn size(&self) -> Option<Num> {
        let Measure { width, inhabited } = self.measure();
        (!inhabited.is(0)).then(|| width.times(inhabited))
    }

    /// 1 if it has a value, or 0.
    pub fn inhabited(&self) -> &Num {
        &self.measure().inhabited
    }

    /// The size, provided that there is a value.
    pub(crate) fn width(&self) -> &Num {
        &self.measure().width
    }

    /// The width of a sum's tag: the paper's 8 bits, growing by whole bytes past 256 arms.
    pub fn tag_width(&self) -> Num {
        match self.tags() {
            Some(tags) => tags.width.clone(),
            None => Num::from(plain_tag_width(self.children().len()) as u128),
        }
    }

    fn measure(&self) -> &Measure {
        self.0.measure.get_or_init(|| Measure::of(self))
    }
}

impl Measure {
    fn of(term: &Term) -> Self {
        let children = term.children();
        let inhabited = |op| Num::apply(op, children.iter().map(|child| child.inhabited().clone()));
        match term.head() {
            Head::Zero => Self { width: 0.into(), inhabited: 0.into() },
            Head::Base(base) => Self { width: Num::from(base.bits() as u128), inhabited: 1.into() },
            Head::Opaque(leaf) => {
                Self { width: Num::fact(leaf, Fact::Bits), inhabited: Num::fact(leaf, Fact::Inhabited) }
            }
            Head::Fin(codes) => Self { width: codes.bits(), inhabited: Num::from(1).at_most(&codes.odd) },
            Head::One | Head::Mul | Head::Prod | Head::Endian(_) => {
                let mut width = Num::from(0);
                for factor in children {
                    width = width.plus(factor.width());
                }
                Self { width, inhabited: inhabited(Op::Mul) }
            }
            Head::Array(len) => {
                let is_empty = len.equals(&0.into());
                let inhabited = Num::apply(Op::Max, [is_empty, inhabited(Op::Mul)]);
                Self { width: children[0].width().times(len), inhabited }
            }
            Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => {
                let payloads = (0..children.len()).filter_map(|arm| term.payload(arm).size());
                let widest = Num::apply(Op::Max, payloads);
                Self { width: term.tag_width().plus(&widest), inhabited: inhabited(Op::Max) }
            }
        }
    }
}
