//! The rules on `Fin`, by their plans.

use super::lay::{fixed, framed};
use super::node::tidy;
use super::sym::{Lead, Sym};
use super::{Builder, Built, Coding, Digit, Node, Powers, Role, Span};
use crate::model::digest::mix;
use crate::model::num::Planned;
use crate::model::{Base, CheckError, Head, Num, Proof, Rule, Term, prelude::*};
use crate::shared::arith::{ones, shl};

impl Builder<'_> {
    pub(super) fn coded(
        self,
        rule: &Rule,
        planned: Option<&Planned>,
        proof: &Proof,
        value: &Sym,
    ) -> Built<Sym> {
        let source = &proof.source;
        let whole = Span::abs(&0.into(), proof.target.width());
        let mut nodes = Vec::new();
        let mut lead = None;
        match (planned, value, source.head()) {
            (None, ..) => self.leaf(rule, source, value, whole, &mut nodes),
            (Some(planned), Sym::Inj(arm, payload), _) => {
                nodes = self.range(planned, source, *arm, payload, &whole.width)?;
                lead = Some(Lead { sum: 0, arm: *arm });
            }
            (Some(planned), _, Head::Array(len)) if *rule == Rule::MulCodes && !planned.total().odd.is(1) => {
                nodes = self.powers(planned, &source.children()[0], len, value, whole)?;
            }
            // The first element is highest, as it is in the format that keeps order.
            (Some(_), Sym::Each(..), _) if *rule == Rule::Ordered => {
                let mut elements = Vec::new();
                self.array(value, source, Span::seq(&0.into(), &whole.width), &mut elements)?;
                framed(whole, elements, &mut nodes);
            }
            (Some(_), Sym::Each(..), _) => self.array(value, source, whole, &mut nodes)?,
            (Some(planned), _, Head::Mul | Head::Prod) if *rule == Rule::MulCodes => {
                nodes = self.digits(planned, source, value.parts(), &whole.width)?
            }
            (Some(planned), _, head) => {
                for (index, (part, factor)) in
                    value.parts().iter().zip(source.children().iter().cycle()).enumerate()
                {
                    let [offset] = if matches!(head, Head::Array(_)) {
                        let below =
                            if *rule == Rule::Ordered { value.parts().len() - 1 - index } else { index };
                        [factor.width().times(&(below as u128).into())]
                    } else {
                        planned.part(index)
                    };
                    nodes.append(&mut self.shifted(part, factor, &offset)?);
                    lead =
                        lead.or(part.lead().map(|lead| Lead { sum: mix(lead.sum, index as u128), ..lead }));
                }
            }
        }
        Ok(Sym::Laid(nodes.into(), lead))
    }

    pub(super) fn shifted(self, value: &Sym, term: &Term, by: &Num) -> Built<Vec<Node>> {
        let mut nodes = self.lay_frame(value, term)?;
        nodes.iter_mut().for_each(|node| node.shift(by));
        Ok(nodes)
    }

    fn leaf(self, rule: &Rule, term: &Term, value: &Sym, at: Span, out: &mut Vec<Node>) {
        let coding = match term.head() {
            Head::Base(Base::Char) if *rule == Rule::Rank => Coding::Rank,
            Head::Base(Base::Signed(_) | Base::NonZeroSigned(_) | Base::F32 | Base::F64)
            | Head::Opaque(_)
                if *rule == Rule::Ordered =>
            {
                Coding::Key
            }
            Head::Base(Base::NonZeroUnsigned(_) | Base::NonZeroSigned(_)) | Head::Opaque(_) => Coding::Code,
            _ => Coding::Plain,
        };
        match value {
            Sym::Leaf(place) => out.push(Node::Leaf { place: place.clone(), at, coding }),
            // A default is the least value that is not negative, which starts the upper half of the keys.
            Sym::Const { padding, .. } if coding == Coding::Key => {
                self.constant(shl(1, term.width().known().unwrap_or(1) as usize - 1), *padding, at, out)
            }
            // Only a non-zero type has both a default and a first value above zero.
            Sym::Const { bits, padding } => {
                self.constant(bits - u128::from(coding == Coding::Code), *padding, at, out)
            }
            _ => {}
        }
    }

    /// An arm in its range of a sum's codes.
    fn range(self, planned: &Planned, sum: &Term, arm: usize, payload: &Sym, bits: &Num) -> Built<Vec<Node>> {
        let term = &sum.children()[arm];
        let [spill, bias, radix] = planned.part(arm);
        let mut nodes = self.lay_frame(payload, term)?;
        nodes.push(self.zeros(Span::abs(term.width(), &spill.minus(term.width()))));
        let (Some(1), Some(spill), Some(bias), Some(total)) =
            (radix.known(), spill.known(), bias.known(), bits.known())
        else {
            let low = Span::abs(&0.into(), &spill);
            let none = Span::abs(&0.into(), &0.into());
            let digit = Digit {
                width: term.width().clone(),
                low,
                limit: radix.clone(),
                radix,
                carry: none,
                nodes: tidy(nodes),
            };
            let number = Node::Number {
                at: Span::abs(&spill, &bits.minus(&spill)),
                bias,
                digits: vec![digit],
                selects: true,
            };
            return Ok(vec![Node::Live(term.inhabited().clone()), number]);
        };
        // A range of one is a tag. The arms share its span, so that one read picks among them.
        let lowest = planned.lowest_spill().unwrap_or(spill);
        let mask = ones((total - spill) as usize);
        let up = (spill - lowest) as usize;
        let at = Span::abs(&lowest.into(), &(total - lowest).into());
        nodes.insert(0, fixed(at, shl(mask, up), shl(bias, up).into(), Role::Tag));
        Ok(nodes)
    }

    /// The factors of a product as digits. A power of two is all bit field, and no digit.
    fn digits(self, planned: &Planned, product: &Term, parts: &[Sym], bits: &Num) -> Built<Vec<Node>> {
        let mut nodes = Vec::new();
        let mut digits = Vec::new();
        for (index, (part, factor)) in parts.iter().zip(product.children()).enumerate() {
            let [spill_at, spill, radix, carry_at, carry, limit] = planned.part(index);
            if matches!(factor.head(), Head::Fin(codes) if codes.odd.is(1)) {
                nodes.append(&mut self.shifted(part, factor, &spill_at)?);
            } else {
                let low = Span::abs(&spill_at, &spill);
                let carry = Span::abs(&carry_at, &carry);
                digits.push(Digit {
                    width: factor.width().clone(),
                    low,
                    radix,
                    limit,
                    carry,
                    nodes: tidy(self.lay_frame(part, factor)?),
                });
            }
        }
        let [at] = planned.whole();
        if !digits.is_empty() {
            nodes.push(Node::Number {
                at: Span::abs(&at, &bits.minus(&at)),
                bias: 0.into(),
                digits,
                selects: false,
            });
        }
        Ok(nodes)
    }

    fn powers(self, planned: &Planned, element: &Term, len: &Num, value: &Sym, at: Span) -> Built<Vec<Node>> {
        let (Sym::Each(place, each), Head::Fin(codes)) = (value, element.head()) else {
            let help = "leave out `sym(unroll)`: the product has as many codes";
            return Err(CheckError::new(
                format!("an array that was rolled up from a product cannot be dense\nhelp: {help}"),
                None,
            ));
        };
        let [per_block, block_bits] = planned.whole();
        let spill = codes.shift.clone();
        let radix = codes.odd.clone();
        let powers = Box::new(Powers {
            len: len.clone(),
            width: element.width().clone(),
            spill,
            radix,
            per_block,
            block_bits,
        });
        Ok(vec![Node::Powers {
            place: place.clone(),
            at,
            powers,
            nodes: tidy(self.lay_frame(each, element)?),
        }])
    }
}
