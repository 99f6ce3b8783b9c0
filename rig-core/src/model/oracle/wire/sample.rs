//! Random values, most of which can be written.

use super::arithmetic::{self, is_true};
use super::frame::{Frame, Setting, expr, measures};
use super::{Glossary, Meaning, Varint};
use crate::model::number::Opaque;
use crate::model::oracle::{BigInt, Value, field};
use crate::model::prelude::*;
use crate::model::sigma::{Choice, Expr, Role, Sigma, Until};

/// How often a term's fields are drawn again in search of some that agree.
const TRIES: usize = 12;
/// Past what a `u8`, or a varint of one byte, can count.
const LONG: usize = 300;

impl Glossary {
    /// A value of the type `name` chosen by `random`, if one is found. Some cannot be written.
    pub fn sample(&self, name: &Opaque, args: &[i128], random: &mut dyn FnMut() -> u128) -> Option<Value> {
        let is_careless = random() % 4 == 0;
        let mut sampler = Sampler { glossary: self, random, is_careless, depth: 0 };
        sampler.value(name, &Setting::outermost(args), Hints::default())
    }
}

/// What the plain fields before a field ask of it.
#[derive(Clone, Default)]
struct Hints {
    tag: Option<BigInt>,
    count: Option<usize>,
    bytes: Option<usize>,
}

struct Sampler<'a> {
    glossary: &'a Glossary,
    random: &'a mut dyn FnMut() -> u128,
    /// Whether it keeps what cannot be written.
    is_careless: bool,
    /// How many sequences lie around the value.
    depth: usize,
}

impl Sampler<'_> {
    fn below(&mut self, limit: usize) -> usize {
        ((self.random)() % limit as u128) as usize
    }

    fn value(&mut self, name: &Opaque, setting: &Setting, hints: Hints) -> Option<Value> {
        let glossary = self.glossary;
        match glossary.meaning(name).ok()? {
            Meaning::Fixed(fixed) => fixed.sample(setting.format, self.random),
            Meaning::Varint(varint) => self.varint(varint),
            Meaning::Sigma(checked, _) => {
                let mut last = None;
                for _ in 0..TRIES {
                    last = self.arm(checked.term(), setting, hints.tag.clone()).or(last);
                    let is_writable = |value| glossary.put(name, setting, false, value).is_ok();
                    if last.as_ref().is_some_and(|value| self.is_careless || is_writable(value)) {
                        break;
                    }
                }
                last
            }
            Meaning::Array(element, len) => (0..*len)
                .map(|_| self.value(element, setting, Hints::default()))
                .collect::<Option<_>>()
                .map(Value::Tuple),
            Meaning::Sequence(element) => {
                let is_flat = !matches!(glossary.meaning(element), Ok(Meaning::Sigma(..)));
                let size = if let Ok(Meaning::Fixed(fixed)) = glossary.meaning(element) {
                    fixed.width / 8
                } else {
                    2
                };
                let len = hints.count.or(hints.bytes.map(|bytes| bytes / size.max(1)));
                let len = len.unwrap_or_else(|| self.len(if is_flat { 70 } else { 0 }));
                self.depth += 1;
                let elements: Option<_> =
                    (0..len).map(|_| self.value(element, setting, Hints::default())).collect();
                self.depth -= 1;
                elements.map(Value::Tuple)
            }
            bytes => {
                let len = hints.count.or(hints.bytes).unwrap_or_else(|| self.len(LONG));
                let bytes = self.bytes(len, matches!(bytes, Meaning::Text));
                Some(Value::tuple(bytes.into_iter().map(Value::from)))
            }
        }
    }

    /// Mostly short, and now and then near a power of two of up to `most`.
    fn len(&mut self, most: usize) -> usize {
        let edge = [8, 16, 64, 128, 128, 256][self.below(6)] + self.below(5) - 2;
        if edge <= most && self.below(4 << (2 * self.depth)) == 0 { edge } else { self.below(5) }
    }

    fn bytes(&mut self, len: usize, is_text: bool) -> Vec<u8> {
        let alphabet =
            [&["a", "b", "z"][..], &["a", "é", "€", "🦀"], &["a", "\0", "\r", "\n"]][self.below(3)];
        if !is_text && self.below(2) == 0 {
            return (0..len).map(|_| self.below(256) as u8).collect();
        }
        let mut bytes = Vec::new();
        while bytes.len() < len {
            let letter = alphabet[self.below(alphabet.len())];
            bytes.extend(if bytes.len() + letter.len() <= len { letter } else { "a" }.bytes());
        }
        bytes
    }

    fn varint(&mut self, varint: &Varint) -> Option<Value> {
        let width = 1 + self.below(varint.bits);
        let bits = [(self.random)(), u128::MAX, 1 << (width - 1), 0][self.below(4)];
        let number = arithmetic::number(field(&bits.into(), 0, width), width, varint.is_signed);
        let widths = varint.widths(&number);
        varint.with_number(&number, widths[self.below(widths.len())])
    }

    fn arm(&mut self, term: &Sigma, setting: &Setting, tag: Option<BigInt>) -> Option<Value> {
        let mut arm = self.below(term.arms.len().max(1));
        let mut raw = None;
        let mut number = None;
        if let Choice::Tagged(tags) = &term.choice {
            let tags = self.glossary.tags(tags).ok()?;
            let any = tags.number(field(&((self.random)() >> (self.below(2) * 125)).into(), 0, tags.width));
            let of_arm = tags.values.get(arm)?.map_or(any, BigInt::from);
            let tag = tag.filter(|tag| tags.select(tag).is_some()).unwrap_or(of_arm);
            (arm, raw) = tags.select(&tag)?;
            number = raw.as_ref().and(Some(tag));
        }

        let mut frame = Frame::new(self.glossary, term.arms.get(arm)?, setting.within(term, number.as_ref()));
        for index in 0..frame.binders.len() {
            frame.values[index] = match frame.binders[index].role {
                Role::Kept => Some(self.field(&frame, index)?),
                // All that is left of it is a varint's width.
                Role::Implied if self.below(2) == 0 => frame.with_number(index, &BigInt::ZERO, self.below(4)),
                _ => None,
            };
        }
        Some(frame.finish(arm, raw))
    }

    fn field(&mut self, frame: &Frame<'_>, index: usize) -> Option<Value> {
        let binder = &frame.binders[index];
        let heeds = !self.is_careless || self.below(4) > 0;
        let asked = |clause: Option<&Expr>| {
            frame.evaluate(clause.filter(|expr| heeds && !frame.names_implied(expr))?)
        };
        let is_there = asked(expr(&binder.when)).map_or_else(|| self.below(3) > 0, |when| is_true(&when));
        if binder.is_optional && !is_there {
            return Some(Value::arm(0, ()));
        }

        let mut later = frame.binders.iter().flat_map(|later| {
            measures(later).into_iter().chain([expr(&later.when)]).flatten().chain(&later.args)
        });
        let is_index = later.any(|expr| expr.uses().iter().any(|(used, _)| *used == index));
        let small =
            (is_index && self.below(8) > 0).then(|| frame.with_number(index, &self.below(7).into(), 0));

        let [tag, count, bytes] = measures(binder).map(asked);
        let tag = tag.and_then(|tag| frame.respelled(index, tag));
        let [count, bytes] =
            [count, bytes].map(|size| usize::try_from(size?).ok().filter(|size| *size <= 40));
        let mut value = small
            .flatten()
            .or_else(|| self.value(&binder.leaf, &frame.setting_of(index)?, Hints { tag, count, bytes }))?;
        if self.is_careless && self.below(2) == 0 {
            self.add_part_of_terminator(frame, index, &mut value);
        }
        Some(if binder.is_optional { Value::arm(1, value) } else { value })
    }

    /// Bytes that end with the start of their terminator may run on into the real one.
    fn add_part_of_terminator(&mut self, frame: &Frame<'_>, index: usize, value: &mut Value) -> Option<()> {
        let binder = &frame.binders[index];
        if let (Until::Constant(name), Ok(Meaning::Bytes), Value::Tuple(bytes)) =
            (&binder.until.as_ref()?.value, self.glossary.meaning(&binder.leaf), value)
        {
            bytes.push((*frame.terminator(index, name).ok()?.first()?).into());
        }
        Some(())
    }
}
