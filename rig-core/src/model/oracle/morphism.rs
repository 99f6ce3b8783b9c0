//! A proof as a pair of functions on values.

use super::base::{bounds, is_valid};
use super::bits::{Context, Padding};
use super::leaf::{Leaf, Span};
use super::numbering::Numbering;
use super::order::Keys;
use super::scatter::{Join, Word};
use super::shape::{Shape, Structure};
#[cfg(feature = "thin")]
use super::steal::SharedWord;
use super::{BigUint, Environment, OracleError, Result, Value, axioms, field, low_word, two_to};
use crate::Endian;
use crate::model::check::{Proof, Step};
use crate::model::derivation::{Axiom, Rule};
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Term};
use core::ops::Range;

const SURROGATES: Range<u128> = 0xD800..0xE000;

#[derive(Debug)]
pub(super) enum Morphism {
    Chain(Vec<Morphism>),
    Arms(Vec<Morphism>),
    Factors(Vec<Morphism>),
    Elements(Box<Morphism>),
    Within(Endian, Box<Morphism>),
    Axiom(Axiom, bool),
    Absurd,
    Point(Value),
    Widen(Base, Base),
    UnitCode,
    /// A base type's code, which leaves out this range of its bits.
    BaseCode(Base, Range<u128>),
    LeafCode(Leaf, Span),
    BaseKey(Base, Keys),
    LeafKey(Leaf, Keys),
    Numbered(Numbering),
    Place(Word),
    Join(Join),
    #[cfg(feature = "thin")]
    Steal(SharedWord),
}

impl Morphism {
    pub(super) fn new(env: &Environment, proof: &Proof) -> Result<Self> {
        let all = |proofs: &[Proof]| proofs.iter().map(|proof| Self::new(env, proof)).collect::<Result<_>>();
        Ok(match (&proof.step, proof.source.head()) {
            (Step::Refl, _) => Self::Chain(Vec::new()),
            (Step::Trans(steps), _) => Self::Chain(all(steps)?),
            (Step::Cong(_, parts), Head::Mul | Head::Prod) => Self::Factors(all(parts)?),
            (Step::Cong(_, parts), Head::Array(_)) => Self::Elements(Box::new(Self::Chain(all(parts)?))),
            (Step::Cong(_, parts), Head::Endian(endian)) => {
                Self::Within(*endian, Box::new(Self::Chain(all(parts)?)))
            }
            (Step::Cong(_, parts), _) => Self::Arms(all(parts)?),
            (Step::Axiom { axiom, reversed, .. }, _) => Self::Axiom(axiom.clone(), *reversed),
            (Step::Rule(rule), _) => {
                let morphism = Self::of_rule(env, rule, &proof.source)?;
                morphism.confirm_count(env, &proof.target)?;
                morphism
            }
        })
    }

    fn of_rule(env: &Environment, rule: &Rule, source: &Term) -> Result<Self> {
        let shape = env.shape(source)?;
        let counts = || counts_of_parts(&shape);
        Ok(match (rule, &shape.structure) {
            (Rule::Bit | Rule::Retag(_) | Rule::Untag | Rule::Endian(_), _) => Self::Chain(Vec::new()),
            (Rule::Absurd(_), _) | (Rule::Code | Rule::Rank, Structure::Sum(_)) => Self::Absurd,
            (Rule::Point(target), _) => Self::Point(env.default_value(target)?.ok_or(OracleError::IllTyped)?),
            (Rule::Widen(wider), Structure::Base(base)) => Self::Widen(*base, *wider),
            (Rule::Widen(_), _) => return Err(OracleError::IllTyped),
            (Rule::Rank, Structure::Base(Base::Char)) => Self::BaseCode(Base::Char, SURROGATES),
            (Rule::Code | Rule::Rank, Structure::Base(base)) => Self::BaseCode(*base, 0..bounds(*base).0),
            (Rule::Code | Rule::Rank, Structure::Leaf(leaf)) => Self::LeafCode(leaf.clone(), leaf.span()?),
            (Rule::Code | Rule::Rank, _) => Self::UnitCode,
            (Rule::Ordered, Structure::Base(base)) => Self::BaseKey(*base, Keys::of_base(*base)),
            (Rule::Ordered, Structure::Leaf(leaf)) => match leaf.keys() {
                Some(keys) => Self::LeafKey(leaf.clone(), keys),
                None => Self::LeafCode(leaf.clone(), leaf.span()?),
            },
            (Rule::Ordered, Structure::Sum(sum)) => {
                let tag = |arm: usize| match source.tags().and_then(|table| table.tags[arm].value.as_ref()) {
                    Some(tag) => env.number(tag).map(|tag| tag as i128),
                    None => Ok(arm as i128),
                };
                let tags = (0..sum.arms.len()).map(tag).collect::<Result<Vec<_>>>()?;
                Self::Numbered(Numbering::ascending(counts()?, &tags))
            }
            (Rule::Ordered, _) => Self::Numbered(Numbering::lexicographic(counts()?)),
            (Rule::AddCodes, _) => Self::Numbered(Numbering::sum(counts()?)),
            (Rule::ShiftCodes, _) => Self::Numbered(Numbering::fields(counts()?)),
            (Rule::MulCodes, _) if matches!(source.head(), Head::Array(_)) => {
                Self::Numbered(Numbering::blocks(counts()?))
            }
            (Rule::MulCodes, _) => Self::Numbered(Numbering::radix(counts()?)),
            (Rule::Place(width, placement), _) => {
                Self::Place(Word::new(env, source, env.extent(width)?, placement)?)
            }
            (Rule::Join { width, arms, catch_all }, _) => {
                let arm = |(product, placement)| Word::new(env, product, env.extent(width)?, placement);
                let arms = source.children().iter().zip(arms.iter()).map(arm).collect::<Result<_>>()?;
                Self::Join(Join { arms, catch_all: *catch_all })
            }
            #[cfg(feature = "thin")]
            (Rule::Steal(stealing), _) => Self::Steal(SharedWord::new(env, &shape, stealing)?),
        })
    }

    /// The checker's count of codes came from a plan, so it is compared and not relied on.
    fn confirm_count(&self, env: &Environment, target: &Term) -> Result<()> {
        let count = match self {
            Self::Numbered(numbering) => numbering.total.clone(),
            Self::BaseKey(_, keys) => keys.count.clone(),
            Self::BaseCode(base, skipped) => {
                BigUint::from(bounds(*base).1 - (skipped.end - skipped.start)) + 1u8
            }
            #[cfg(feature = "thin")]
            Self::Steal(word) => word.count(),
            _ => return Ok(()),
        };
        match target.head() {
            Head::Fin(codes) if env.count(codes)? == count => Ok(()),
            _ => Err(OracleError::Unmet(format!("the checker gives {target} where there are {count} codes"))),
        }
    }

    pub(super) fn embed(&self, value: Value, context: Context) -> Result<Value> {
        match self {
            Self::Chain(steps) => steps.iter().try_fold(value, |value, step| step.embed(value, context)),
            Self::Arms(_) | Self::Factors(_) | Self::Elements(_) | Self::Within(..) => {
                self.congruence(value, context, Self::embed)
            }
            Self::Axiom(axiom, reversed) => axioms::apply(axiom, *reversed, value),
            Self::Absurd => Err(OracleError::IllTyped),
            Self::Point(padding) => Ok(padding.clone()),
            Self::Widen(base, wider) => Ok(Value::Bits(widen(value.into_bits()?, *base, *wider))),
            Self::UnitCode => Ok(Value::fin(0u8)),
            Self::BaseCode(_, skipped) => {
                let bits = value.into_bits()?;
                Ok(Value::fin(if bits >= skipped.end { bits - skipped.end + skipped.start } else { bits }))
            }
            Self::LeafCode(leaf, span) => leaf.code(span, &value).map(Value::Fin),
            Self::BaseKey(_, keys) | Self::LeafKey(_, keys) => Ok(Value::Fin(keys.key(value.into_bits()?))),
            Self::Numbered(numbering) => numbering.number(value).map(Value::Fin),
            Self::Place(word) => word.write(value, context.ambient).map(Value::Fin),
            Self::Join(join) => join.write(value, context).map(Value::Fin),
            #[cfg(feature = "thin")]
            Self::Steal(word) => word.write(value).map(Value::Fin),
        }
    }

    /// A rule on codes settles the leaf that it reads, so no padding inside it is ever ignored.
    pub(super) fn project(&self, value: Value, context: Context) -> Result<Value> {
        let padding = if matches!(value, Value::Loose(_)) { Padding::Ignored } else { Padding::Checked };
        let only_if = |holds: bool, value: Value| if holds { Ok(value) } else { Err(OracleError::Refused) };
        match self {
            Self::Chain(steps) => {
                steps.iter().rev().try_fold(value, |value, step| step.project(value, context))
            }
            Self::Arms(_) | Self::Factors(_) | Self::Elements(_) | Self::Within(..) => {
                self.congruence(value, context, Self::project)
            }
            Self::Axiom(axiom, reversed) => axioms::apply(axiom, !reversed, value),
            Self::Absurd => Err(OracleError::Refused),
            Self::Point(default) => only_if(value.passes_for(default), Value::UNIT),
            Self::Widen(base, wider) => {
                let narrow = |bits: u128| {
                    let low = low_word(&field(&bits.into(), 0, base.bits()));
                    (widen(low, *base, *wider) == bits).then_some(Value::Bits(low))
                };
                padding.leaf(value.into_bits().ok().and_then(narrow))
            }
            Self::UnitCode => only_if(value.into_fin()? == BigUint::ZERO, Value::UNIT),
            Self::BaseCode(base, skipped) => {
                let code = low_word(&value.into_fin()?);
                let bits = if code >= skipped.start {
                    (code - skipped.start).saturating_add(skipped.end)
                } else {
                    code
                };
                only_if(is_valid(*base, bits), Value::Bits(bits))
            }
            Self::LeafCode(leaf, span) => leaf.value_of(span, &value.into_fin()?),
            Self::BaseKey(base, keys) => {
                let bits = keys.bits(&value.into_fin()?).ok_or(OracleError::Refused)?;
                only_if(is_valid(*base, bits), Value::Bits(bits))
            }
            Self::LeafKey(leaf, keys) => {
                leaf.with_integer(&keys.bits(&value.into_fin()?).ok_or(OracleError::Refused)?.into())
            }
            Self::Numbered(numbering) => numbering.value_of(&value.into_fin()?),
            Self::Place(word) => word.read(&value.into_fin()?, context.ambient, padding),
            Self::Join(join) => join.read(&value.into_fin()?, context, padding),
            #[cfg(feature = "thin")]
            Self::Steal(word) => word.read(&value.into_fin()?),
        }
    }

    fn congruence(
        &self,
        value: Value,
        context: Context,
        run: fn(&Self, Value, Context) -> Result<Value>,
    ) -> Result<Value> {
        let parts: Result<_> = match self {
            Self::Within(endian, inside) => return run(inside, value, context.within(*endian)),
            Self::Arms(arms) => {
                let (arm, payload) = value.into_arm()?;
                let morphism = arms.get(arm).ok_or(OracleError::IllTyped)?;
                return Ok(Value::arm(arm, run(morphism, payload, context)?));
            }
            Self::Factors(factors) => {
                let parts = factors.iter().zip(value.into_tuple()?);
                parts.map(|(factor, part)| run(factor, part, context)).collect()
            }
            Self::Elements(each) => {
                value.into_tuple()?.into_iter().map(|part| run(each, part, context)).collect()
            }
            _ => Err(OracleError::IllTyped),
        };
        parts.map(Value::Tuple)
    }

    /// The spare word of its last step, if that is a `Steal`.
    #[cfg(feature = "thin")]
    pub(super) fn spare_word(&self) -> Result<Option<BigUint>> {
        match self {
            Self::Chain(steps) => steps.last().map_or(Ok(None), Self::spare_word),
            Self::Steal(word) => word.spare_word(),
            _ => Ok(None),
        }
    }

    /// A word that two arms of some `Join` in it both accept.
    pub(super) fn overlap(&self, context: Context) -> Result<Option<BigUint>> {
        match self {
            Self::Chain(parts) | Self::Arms(parts) | Self::Factors(parts) => {
                parts.iter().find_map(|part| part.overlap(context).transpose()).transpose()
            }
            Self::Elements(each) => each.overlap(context),
            Self::Within(endian, inside) => inside.overlap(context.within(*endian)),
            Self::Join(join) => join.overlap(context),
            _ => Ok(None),
        }
    }
}

/// How many codes each part has, of a sum or a product of `Fin`s.
fn counts_of_parts(shape: &Shape) -> Result<Vec<BigUint>> {
    let parts = match &shape.structure {
        Structure::Sum(sum) => &sum.arms,
        Structure::Product(factors) => factors,
        _ => return Err(OracleError::IllTyped),
    };
    let count = |part: &Rc<Shape>| match &part.structure {
        Structure::Fin(count) => Ok(count.clone()),
        _ => Err(OracleError::IllTyped),
    };
    parts.iter().map(count).collect()
}

fn widen(bits: u128, base: Base, wider: Base) -> u128 {
    let negative = matches!(base, Base::Signed(_)) && bits >> (base.bits() - 1) == 1;
    if negative { bits | low_word(&(two_to(wider.bits()) - two_to(base.bits()))) } else { bits }
}
