//! Random values, most of which can be written.

use super::arithmetic::{self, is_true};
use super::frame::{Frame, Setting, expr, measures};
use super::{Glossary, Meaning, Refusal, Varint};
use crate::model::number::Opaque;
use crate::model::oracle::{BigInt, Value, field};
use crate::model::prelude::*;
use crate::model::sigma::{Choice, Expr, Role, Sigma, Telescope};

/// How often a term's fields are drawn again in search of some that agree.
const TRIES: usize = 12;
/// Past what a `u8`, or a varint of one byte, can count.
const LONG: usize = 300;
/// How deep a value nests, if its type allows that much.
const DEEP: usize = 8;
/// How many arms are drawn inside recursive fields, since each level may draw all those below it again.
const FUEL: usize = 300;

impl Glossary {
    /// A value of the type `name` chosen by `random`, if one is found. Some cannot be written.
    pub fn sample(&self, name: &Opaque, args: &[i128], random: &mut dyn FnMut() -> u128) -> Option<Value> {
        let is_careless = random() % 4 == 0;
        let mut sampler = Sampler { glossary: self, random, is_careless, depth: 0, levels: None, fuel: FUEL };
        let setting = Setting { overlooked: Some(Refusal::TooDeep), ..Setting::outermost(args) };
        sampler.value(name, &setting, Hints::default())
    }
}

/// What the plain fields before a field ask of it.
#[derive(Clone, Default)]
struct Hints {
    tag: Option<BigInt>,
    count: Option<usize>,
    bytes: Option<usize>,
    is_recursive: bool,
}

struct Sampler<'a> {
    glossary: &'a Glossary,
    random: &'a mut dyn FnMut() -> u128,
    /// Whether it keeps what cannot be written.
    is_careless: bool,
    /// How many sequences lie around the value.
    depth: usize,
    /// How many recursive fields it aims to put one inside another, once it has met one.
    levels: Option<usize>,
    /// What is left of [`FUEL`].
    fuel: usize,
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
                // The elements of a recursive field are few, so they can afford long payloads.
                let step = usize::from(!hints.is_recursive);
                self.depth += step;
                let elements: Option<_> =
                    (0..len).map(|_| self.value(element, setting, Hints::default())).collect();
                self.depth -= step;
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
        if edge <= most && self.below(4 << (2 * self.depth.min(8))) == 0 { edge } else { self.below(5) }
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

    /// Whether a recursive field should lie at this level. The aim is at most one past the frame's limit.
    fn wants_level(&mut self, frame: &Frame<'_>, level: usize) -> bool {
        let most = (frame.max_depth() + 1).min(DEEP);
        let levels = self.levels.unwrap_or_else(|| self.below(most + 1).max(self.below(most + 1)));
        self.levels = Some(levels);
        level <= levels && self.fuel > FUEL * 3 / 4
    }

    /// An arm, which mostly has a recursive field just where another level is wanted.
    fn any_arm(&mut self, term: &Sigma, setting: &Setting) -> Option<usize> {
        let mut arms = Vec::from_iter(0..term.arms.len());
        let recurs = |arm: &Telescope| arm.binders.iter().any(|binder| binder.recursive.is_some());
        if term.arms.iter().any(recurs) && !term.arms.iter().all(recurs) {
            let frame = Frame::new(self.glossary, term, &term.arms[0], setting.clone());
            let goes_on = self.wants_level(&frame, setting.depth + 1) && self.below(16) > 0;
            arms.retain(|arm| recurs(&term.arms[*arm]) == goes_on);
        }
        arms.get(self.below(arms.len().max(1))).copied()
    }

    fn arm(&mut self, term: &Sigma, setting: &Setting, tag: Option<BigInt>) -> Option<Value> {
        if setting.depth > 0 {
            self.fuel = self.fuel.checked_sub(1)?;
        }
        let mut arm = self.any_arm(term, setting)?;
        let mut raw = None;
        let mut number = None;
        if let Choice::Tagged(tags) = &term.choice {
            let tags = self.glossary.tags(tags).ok()?;
            let any = tags.number(field(&((self.random)() >> (self.below(2) * 125)).into(), 0, tags.width));
            let in_range =
                tags.range_of(arm).map(|range| range.start() + self.below(range.clone().count()) as i128);
            let of_arm = tags.values.get(arm)?.or(in_range).map_or(any, BigInt::from);
            let tag = tag.filter(|tag| tags.select(tag).is_some()).unwrap_or(of_arm);
            (arm, raw) = tags.select(&tag)?;
            number = raw.as_ref().and(Some(tag));
        }

        let mut frame =
            Frame::new(self.glossary, term, term.arms.get(arm)?, setting.within(term, number.as_ref()));
        for index in 0..frame.binders.len() {
            frame.choose_order();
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
        let is_recursive = binder.recursive.is_some();
        let level = frame.setting.depth + 1;
        let is_there = match asked(expr(&binder.when)) {
            Some(when) => is_true(&when),
            None if is_recursive => self.wants_level(frame, level),
            None => self.below(3) > 0,
        };
        if binder.is_optional && !is_there {
            return Some(Value::arm(0, ()));
        }

        if level > 2 * DEEP {
            return None;
        }

        let mut later = frame.binders.iter().flat_map(|later| {
            measures(later)
                .into_iter()
                .chain([&later.when, &later.align].map(expr))
                .flatten()
                .chain(&later.args)
        });
        let is_index = later.any(|expr| expr.uses().iter().any(|(used, _)| *used == index));
        let small =
            (is_index && self.below(8) > 0).then(|| frame.with_number(index, &self.below(7).into(), 0));

        let [tag, count, bytes] = measures(binder).map(asked);
        let tag = tag.and_then(|tag| frame.respelled(index, tag));
        let [mut count, mut bytes] =
            [count, bytes].map(|size| usize::try_from(size?).ok().filter(|size| *size <= 40));
        if binder.fill.is_some() {
            // Values that just fit their slot, and those that just do not, matter most.
            bytes = bytes
                .map(|size| [size, size.saturating_sub(1), size + 1, self.below(size + 1), 1][self.below(5)]);
        }
        if is_recursive && count.is_none() {
            count = Some(if self.wants_level(frame, level + 1) { 1 + self.below(4) / 3 } else { 0 });
        }
        let hints = Hints { tag, count, bytes, is_recursive };
        let mut value =
            small.flatten().or_else(|| self.value(&binder.leaf, &frame.setting_of(index)?, hints))?;
        if self.is_careless && self.below(2) == 0 {
            self.add_part_of_ending(frame, index, &mut value);
        }
        let value = self.glossary.to_field(&binder.leaf, value)?;
        Some(if binder.is_optional { Value::arm(1, value) } else { value })
    }

    /// Bytes that end with the start of their terminator may run on into the real one, and so with a fill.
    fn add_part_of_ending(&mut self, frame: &Frame<'_>, index: usize, value: &mut Value) -> Option<()> {
        let binder = &frame.binders[index];
        let fill = || frame.constant_bytes(index, &binder.fill.as_ref()?.value).ok();
        let ending = frame.terminator(index).ok()?.or_else(fill)?;
        if let (Ok(Meaning::Bytes), Value::Tuple(bytes)) = (self.glossary.meaning(&binder.leaf), value) {
            // Another byte might not fit the slot.
            bytes.truncate(bytes.len().saturating_sub(binder.fill.is_some().into()));
            bytes.push((*ending.first()?).into());
        }
        Some(())
    }
}
