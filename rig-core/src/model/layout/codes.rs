//! The rules on `Fin`, by their plans.

use super::lay::{fixed, framed};
use super::node::tidy;
use super::sym::{Lead, Sym};
use super::{Builder, Built, Coding, Digit, Node, Powers, Role, Span};
use crate::model::check::{CheckError, Proof};
use crate::model::derivation::Rule;
use crate::model::number::{Num, Planned, mix};
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Term};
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
            (None, ..) => nodes.push_some(self.leaf(rule, source, value, whole)),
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
            (Some(planned), ..) => return self.bit_fields(rule, planned, source, value.parts()),
        }
        Ok(Sym::Laid(nodes.into(), lead))
    }

    /// The factors of a product, or the elements of an unrolled array, side by side.
    fn bit_fields(self, rule: &Rule, planned: &Planned, product: &Term, parts: &[Sym]) -> Built<Sym> {
        let mut nodes = Vec::new();
        let mut lead = None;
        for (index, (part, factor)) in parts.iter().zip(product.children().iter().cycle()).enumerate() {
            let offset = if matches!(product.head(), Head::Array(_)) {
                let below = if *rule == Rule::Ordered { parts.len() - 1 - index } else { index };
                factor.width().times(&Num::from(below as u128))
            } else {
                let [offset] = planned.part(index);
                offset
            };
            nodes.append(&mut self.shifted(part, factor, &offset)?);

            if lead.is_none() {
                lead = part.lead().map(|inner| Lead { sum: mix(inner.sum, index as u128), ..inner });
            }
        }
        Ok(Sym::Laid(nodes.into(), lead))
    }

    fn shifted(self, value: &Sym, term: &Term, by: &Num) -> Built<Vec<Node>> {
        let mut nodes = self.lay_frame(value, term)?;
        for node in nodes.iter_mut() {
            node.shift(by);
        }
        Ok(nodes)
    }

    fn leaf(self, rule: &Rule, term: &Term, value: &Sym, at: Span) -> Option<Node> {
        let coding = coding(rule, term);
        match value {
            Sym::Leaf(place) => Some(Node::Leaf { place: place.clone(), at, coding }),
            // A default is the least value that is not negative, which starts the upper half of the keys.
            Sym::Const { padding, .. } if coding == Coding::Key => {
                let width = term.width().known().unwrap_or(1) as usize;
                Some(self.constant(shl(1, width - 1), *padding, at))
            }
            // Only a non-zero type has both a default and a first value above zero.
            Sym::Const { bits, padding } => {
                let first_value = u128::from(coding == Coding::Code);
                Some(self.constant(bits - first_value, *padding, at))
            }
            _ => None,
        }
    }

    /// An arm in its range of a sum's codes.
    fn range(self, planned: &Planned, sum: &Term, arm: usize, payload: &Sym, bits: &Num) -> Built<Vec<Node>> {
        let term = &sum.children()[arm];
        let [spill, bias, radix] = planned.part(arm);
        let mut nodes = self.lay_frame(payload, term)?;
        nodes.push(self.zeros(Span::abs(term.width(), &spill.minus(term.width()))));

        if let Some(tag) = range_as_tag(planned, arm, bits) {
            nodes.insert(0, tag);
            return Ok(nodes);
        }
        let digit = Digit {
            width: term.width().clone(),
            low: Span::abs(&0.into(), &spill),
            limit: radix.clone(),
            radix,
            carry: Span::empty(),
            nodes: tidy(nodes),
        };
        let number = Node::Number { at: Span::above(&spill, bits), bias, digits: vec![digit], selects: true };
        Ok(vec![Node::Live(term.inhabited().clone()), number])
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
                digits.push(Digit {
                    width: factor.width().clone(),
                    low: Span::abs(&spill_at, &spill),
                    radix,
                    limit,
                    carry: Span::abs(&carry_at, &carry),
                    nodes: tidy(self.lay_frame(part, factor)?),
                });
            }
        }

        if !digits.is_empty() {
            let [offset] = planned.whole();
            let at = Span::above(&offset, bits);
            nodes.push(Node::Number { at, bias: 0.into(), digits, selects: false });
        }
        Ok(nodes)
    }

    /// The elements of an array as digits.
    fn powers(self, planned: &Planned, element: &Term, len: &Num, value: &Sym, at: Span) -> Built<Vec<Node>> {
        let (Sym::Each(place, each), Head::Fin(codes)) = (value, element.head()) else {
            let fact = "an array that was rolled up from a product cannot be dense";
            let help = "leave out `sym(unroll)`: the product has as many codes";
            return Err(CheckError::new(fact.into(), None).help(help));
        };
        let [per_block, block_bits] = planned.whole();
        let powers = Box::new(Powers {
            len: len.clone(),
            width: element.width().clone(),
            spill: codes.shift.clone(),
            radix: codes.odd.clone(),
            per_block,
            block_bits,
        });
        let nodes = tidy(self.lay_frame(each, element)?);
        Ok(vec![Node::Powers { place: place.clone(), at, powers, nodes }])
    }
}

/// How `rule` stores a leaf. It is plain wherever the code is the leaf's own bits.
fn coding(rule: &Rule, leaf: &Term) -> Coding {
    let has_sign =
        matches!(leaf.head(), Head::Base(Base::Signed(_) | Base::NonZeroSigned(_) | Base::F32 | Base::F64));
    match (rule, leaf.head()) {
        (Rule::Rank, Head::Base(Base::Char)) => Coding::Rank,
        (Rule::Ordered, Head::Opaque(_)) => Coding::Key,
        (Rule::Ordered, _) if has_sign => Coding::Key,
        (_, Head::Base(Base::NonZeroUnsigned(_) | Base::NonZeroSigned(_)) | Head::Opaque(_)) => Coding::Code,
        _ => Coding::Plain,
    }
}

/// A known range of one is a tag. The arms share its span, so that one read picks among them.
fn range_as_tag(planned: &Planned, arm: usize, bits: &Num) -> Option<Node> {
    let [spill, bias, radix] = planned.part(arm);
    if !radix.is(1) {
        return None;
    }
    let spill = spill.known()?;
    let bias = bias.known()?;
    let bits = bits.known()?;

    let lowest = planned.lowest_spill().unwrap_or(spill);
    let at = Span::abs(&lowest.into(), &(bits - lowest).into());
    let shift = (spill - lowest) as usize;
    let mask = ones((bits - spill) as usize);
    Some(fixed(at, shl(mask, shift), shl(bias, shift).into(), Role::Tag))
}
