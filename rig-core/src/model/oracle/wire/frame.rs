//! One arm's fields, as far as they are known, and the expressions over them.

use super::{Fixed, Glossary, Meaning, Refusal, Result, Tags, arithmetic, require};
use crate::Format;
use crate::model::number::Opaque;
use crate::model::oracle::{BigInt, Value, two_to};
use crate::model::prelude::*;
use crate::model::sigma::{Binder, Checksum, Choice, Clause, Expr, Role, Sigma, Telescope};
use core::ops::Range;

/// What a type takes from the field that holds it.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub(super) format: Format,
    pub(super) args: Vec<i128>,
    /// How many recursive fields lie around it.
    pub(super) depth: usize,
    /// A reason to refuse a value that does not count.
    pub(super) overlooked: Option<Refusal>,
}

impl Setting {
    pub(super) fn outermost(args: &[i128]) -> Self {
        Self { format: Format::LITTLE, args: args.to_vec(), depth: 0, overlooked: None }
    }

    pub(super) fn require(&self, holds: bool, otherwise: Refusal) -> Result<()> {
        require(holds || self.overlooked == Some(otherwise), otherwise)
    }

    /// That of an arm, in a term that may state a format. `raw` is the tag that it keeps.
    pub(super) fn within(&self, term: &Sigma, raw: Option<&BigInt>) -> Self {
        let raw = raw.and_then(|raw| i128::try_from(raw).ok());
        // An order that goes against the byte order passes only to fields of fixed size.
        let format = term.format.unwrap_or(Format::of(self.format.endian));
        Self { format, args: self.args.iter().copied().chain(raw).collect(), ..*self }
    }
}

#[derive(Clone)]
pub(super) struct Frame<'a> {
    pub(super) glossary: &'a Glossary,
    pub(super) term: &'a Sigma,
    pub(super) binders: &'a [Binder],
    pub(super) setting: Setting,
    /// What each binder stores, with its `Option` if it has one.
    pub(super) values: Vec<Option<Value>>,
    /// The bytes that each binder lies in.
    pub(super) spans: Vec<Range<usize>>,
}

/// The clauses that give a number for a field's value.
pub(super) fn measures(binder: &Binder) -> [Option<&Expr>; 3] {
    [&binder.tag, &binder.count, &binder.bytes].map(expr)
}

pub(super) fn expr(clause: &Option<Clause<Expr>>) -> Option<&Expr> {
    clause.as_ref().map(|clause| &clause.value)
}

pub(super) fn is_field(binder: &Binder) -> bool {
    matches!(binder.role, Role::Kept | Role::Implied)
}

impl<'a> Frame<'a> {
    pub(super) fn new(glossary: &'a Glossary, term: &'a Sigma, arm: &'a Telescope, setting: Setting) -> Self {
        let len = arm.binders.len();
        Self {
            glossary,
            term,
            binders: &arm.binders,
            setting,
            values: vec![None; len],
            spans: vec![0..0; len],
        }
    }

    pub(super) fn setting_of(&self, index: usize) -> Option<Setting> {
        let args = self.binders[index].args.iter().map(|arg| self.evaluate(arg)?.try_into().ok());
        Some(Setting {
            format: self.format(index)?,
            args: args.collect::<Option<_>>()?,
            depth: self.setting.depth + usize::from(self.binders[index].recursive.is_some()),
            overlooked: self.setting.overlooked,
        })
    }

    /// The binder whose presence decides whether this one is there.
    pub(super) fn owner(&self, index: usize) -> usize {
        index + usize::from(self.binders[index].role == Role::Prefix)
    }

    pub(super) fn has_prefix(&self, index: usize) -> bool {
        index > 0 && self.binders[index - 1].role == Role::Prefix
    }

    /// The type of a binder that shares bytes with its neighbours.
    pub(super) fn packed(&self, index: usize) -> Option<&'a Fixed> {
        let binder = self.binders.get(index)?;
        let is_bare = binder.rest.is_none()
            && binder.bytes.is_none()
            && binder.align.is_none()
            && binder.order.is_none();
        match self.glossary.meaning(&binder.leaf) {
            Ok(Meaning::Fixed(fixed)) if is_bare && !self.binders[self.owner(index)].is_optional => {
                Some(fixed)
            }
            _ => None,
        }
    }

    /// The binders from `first` on that pack together. This notes their spans, for a run that has `lead`
    /// bits of a tag and starts at the byte `start`.
    pub(super) fn run(&mut self, first: usize, start: usize, lead: usize) -> Vec<(usize, &'a Fixed)> {
        let run: Vec<_> = (first..).map_while(|index| Some((index, self.packed(index)?))).collect();
        let mut at = 8 * start + lead;
        for (index, fixed) in &run {
            self.spans[*index] = at / 8..(at + fixed.width).div_ceil(8);
            at += fixed.width;
        }
        run
    }

    /// Whether an expression names an index that the value drops, other than a prefix.
    pub(super) fn names_implied(&self, expr: &Expr) -> bool {
        expr.uses().iter().any(|(index, _)| self.binders[*index].role == Role::Implied)
    }

    pub(super) fn evaluate(&self, expr: &Expr) -> Option<BigInt> {
        self.evaluate_at(expr, None)
    }

    /// The number of an expression, unless a step has none. `guess` stands in for one binder.
    pub(super) fn evaluate_at(&self, expr: &Expr, guess: Option<(usize, u8)>) -> Option<BigInt> {
        Some(match (expr, guess) {
            (Expr::Literal(number), _) => number.to_string().parse().ok()?,
            (Expr::Field(index, _), Some((guessed, number))) if *index == guessed => number.into(),
            (Expr::Field(index, _), _) => self.number(*index)?,
            (Expr::Constant(name), _) => self.named(name, &[])?.into(),
            (Expr::External(name, _), _) => {
                let uses = expr.uses();
                let values: Option<Vec<_>> =
                    uses.iter().map(|(index, _)| self.values[*index].as_ref()).collect();
                self.named(name, &values?)?.into()
            }
            (Expr::Not(operand, _), _) => {
                let (width, is_signed) = self.width(operand)?;
                let bits = arithmetic::bits(&self.evaluate_at(operand, guess)?, width, is_signed)?;
                arithmetic::number(two_to(width) - 1u8 - bits, width, is_signed)
            }
            (Expr::Cast(operand, ty), _) => {
                let (width, is_signed) = arithmetic::primitive(&ty.name)?;
                // A guess only finds a line, which is checked once it is solved.
                let is_exempt = width >= 64 || guess.is_some_and(|(index, _)| operand.reads(index));
                let fits =
                    |number: &BigInt| is_exempt || arithmetic::bits(number, width, is_signed).is_some();
                self.evaluate_at(operand, guess).filter(fits)?
            }
            (Expr::Binary(operator, operands), _) => {
                let left = self.evaluate_at(&operands[0], guess)?;
                arithmetic::operate(*operator, left, || self.evaluate_at(&operands[1], guess))?
            }
        })
    }

    /// The width and the sign of an operand of `!`, which is a cast, a field of fixed size or a condition.
    fn width(&self, operand: &Expr) -> Option<(usize, bool)> {
        match operand {
            Expr::Cast(_, ty) => arithmetic::primitive(&ty.name),
            Expr::Field(index, _) => self.fixed(*index).map(|fixed| (fixed.width, fixed.is_signed)),
            _ => Some((1, false)),
        }
    }

    fn fixed(&self, index: usize) -> Option<&'a Fixed> {
        if let Ok(Meaning::Fixed(fixed)) = self.glossary.meaning(&self.binders[index].leaf) {
            Some(fixed)
        } else {
            None
        }
    }

    fn named(&self, name: &Opaque, values: &[&Value]) -> Option<i128> {
        match self.glossary.meaning(name).ok()? {
            Meaning::Constant(number) => Some(*number),
            Meaning::External(function) => Some(function(values, &self.setting.args)),
            _ => None,
        }
    }

    fn number(&self, index: usize) -> Option<BigInt> {
        let value = self.values[index].as_ref()?;
        match self.glossary.meaning(&self.binders[index].leaf).ok()? {
            Meaning::Fixed(fixed) => fixed.number(value, self.format(index)?),
            Meaning::Varint(varint) => Some(varint.open(value)?.0),
            _ => None,
        }
    }

    /// The value of a binder that has this number. A varint takes at least `width` bytes.
    pub(super) fn with_number(&self, index: usize, number: &BigInt, width: usize) -> Option<Value> {
        match self.glossary.meaning(&self.binders[index].leaf).ok()? {
            Meaning::Fixed(fixed) => fixed.with_number(number, self.format(index)?),
            Meaning::Varint(varint) => varint.with_number(number, width),
            _ => None,
        }
    }

    /// The tags of the enum that a binder stores.
    pub(super) fn tags_of(&self, index: usize) -> Option<&'a Tags> {
        let Ok(Meaning::Sigma(checked, _)) = self.glossary.meaning(&self.binders[index].leaf) else {
            return None;
        };
        let Choice::Tagged(tags) = &checked.term().choice else { return None };
        self.glossary.tags(tags).ok()
    }

    /// A string of bytes is in stream order, whichever field holds it. This turns the number of such an outer
    /// tag from its enum's byte order to that field's, or back.
    /// Any other expression gives the enum's own number.
    pub(super) fn respelled(&self, index: usize, tag: BigInt) -> Option<BigInt> {
        let binder = &self.binders[index];
        let Some(Expr::Field(holder, _)) = expr(&binder.tag) else { return Some(tag) };
        let Ok(Meaning::Sigma(checked, _)) = self.glossary.meaning(&binder.leaf) else { return Some(tag) };
        let Some(fixed) = self.fixed(*holder).filter(|fixed| fixed.width > 8) else { return Some(tag) };
        let held = fixed.counting_format(self.format(*holder)?);
        let tags = self.tags_of(index)?;
        tags.respelled(tag, held, tags.format(checked.term(), checked.term().format.unwrap_or(held)))
    }

    /// How many zeros follow a field of `len` bytes, unless it has an alignment that no field can.
    pub(super) fn slack(&self, index: usize, len: usize) -> Option<usize> {
        let Some(align) = expr(&self.binders[index].align) else { return Some(0) };
        Some(len.checked_next_multiple_of(self.evaluate(align)?.try_into().ok()?)? - len)
    }

    /// The bytes of a binder's terminator or fill.
    pub(super) fn constant_bytes(&self, index: usize, name: &Opaque) -> Result<Vec<u8>> {
        let Meaning::Terminator(fixed, value) = self.glossary.meaning(name)? else {
            return Err(Refusal::IllTyped);
        };
        fixed.bytes(value, self.format(index).ok_or(Refusal::IllTyped)?)
    }

    /// Each checksum's binder, with the value that the arm's `bytes` give it.
    pub(super) fn checksums(&self, bytes: &[u8]) -> Result<Vec<(usize, Value)>> {
        let mut sums = Vec::new();
        for (index, binder) in self.binders.iter().enumerate() {
            let Some(Clause { value: Checksum { function, first, last }, .. }) = &binder.checksum else {
                continue;
            };
            let Meaning::Checksum(function) = self.glossary.meaning(function)? else {
                return Err(Refusal::IllTyped);
            };
            let start = self.spans[*first].start;
            let hole = &self.spans[index];
            let end = self.spans[*last].end;
            let covered = if (*first..=*last).contains(&index) {
                vec![&bytes[start..hole.start], &bytes[hole.end..end]]
            } else {
                vec![&bytes[start..end]]
            };
            sums.push((index, function(&covered, &self.setting.args)));
        }
        Ok(sums)
    }

    /// The value of the arm, which drops the indices. `raw` is the tag that it keeps.
    pub(super) fn finish(self, arm: usize, raw: Option<Value>) -> Value {
        let mut fields = Vec::from_iter(raw);
        for (binder, value) in self.binders.iter().zip(self.values) {
            let kept = match (binder.role, self.glossary.meaning(&binder.leaf)) {
                _ if !is_field(binder) => continue,
                (Role::Kept, _) => value,
                (_, Ok(Meaning::Varint(varint))) => {
                    let padded_width = value.and_then(|value| varint.open(&value)?.1);
                    padded_width.map(|width| Value::Bits(width as u128))
                }
                _ => None,
            };
            fields.push(kept.unwrap_or(Value::UNIT));
        }
        Value::arm(arm, Value::Tuple(fields))
    }
}
