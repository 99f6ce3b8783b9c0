//! From bits to a value. With a source of chance, the reader makes up the bits that it lacks.

use super::scope::{Given, Scope, expr, is_field};
use super::{Datum, Leaf, Lexicon, Meaning, bits_of};
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::model::sigma::{Binder, Choice, Role, Sigma, Until};

/// The most elements that are made up for one sequence.
const MOST_MADE_UP: i128 = 40;

impl Lexicon {
    /// The value of the outermost type `name` that `bytes` begin with, and how many bits it takes before
    /// those that fill its last byte.
    pub fn read(&self, name: &Opaque, args: &[i128], bytes: &[u8]) -> Option<(Datum, usize)> {
        let (is_big, ignores_padding) = self.outermost(name);
        let mut reader = Reader { lexicon: self, bits: bits_of(bytes, is_big), at: 0, is_big, random: None };
        let datum = reader.take(name, &Given { args: args.to_vec(), ..Given::default() })?;
        let len = reader.at;
        (ignores_padding || reader.boundary().is_some()).then_some((datum, len))
    }

    /// A value of that type at random, unless the choices lead nowhere. Most such values can be written.
    pub fn sample(&self, name: &Opaque, args: &[i128], random: &mut dyn FnMut() -> u128) -> Option<Datum> {
        let (is_big, _) = self.outermost(name);
        let mut reader = Reader { lexicon: self, bits: Vec::new(), at: 0, is_big, random: Some(random) };
        reader.take(name, &Given { args: args.to_vec(), ..Given::default() })
    }
}

struct Reader<'a, 'r> {
    lexicon: &'a Lexicon,
    bits: Vec<bool>,
    at: usize,
    is_big: bool,
    random: Option<&'r mut dyn FnMut() -> u128>,
}

impl Reader<'_, '_> {
    /// A number below `count`, if the bits are being made up.
    fn chance(&mut self, count: usize) -> Option<usize> {
        self.random.as_mut().map(|random| (random() % count as u128) as usize)
    }

    fn number(&mut self, leaf: &Leaf, must_be_small: bool) -> Option<i128> {
        if let Some(random) = &mut self.random {
            self.bits.extend(leaf.write(leaf.sample(must_be_small, *random)?, self.is_big)?);
        }
        let (number, len) = leaf.read(&self.bits[self.at..], self.is_big)?;
        self.at += len;
        Some(number)
    }

    fn constant(&mut self, width: usize, number: i128) -> Option<i128> {
        self.number(&Leaf { range: number..=number, ..Leaf::integer(width, false) }, false)
    }

    fn boundary(&mut self) -> Option<Datum> {
        self.constant((8 - self.at % 8) % 8, 0).and(Some(Datum::Nothing))
    }

    /// What `read` gives from here. The place stays.
    fn ahead<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let at = self.at;
        let found = read(self);
        self.at = at;
        found
    }

    fn take(&mut self, name: &Opaque, given: &Given) -> Option<Datum> {
        match self.lexicon.meaning(name) {
            Meaning::Leaf(leaf) => self.number(&given.leaf(leaf)?, false).map(Datum::Number),
            Meaning::Boundary => self.boundary(),
            Meaning::Magic(bytes) => {
                let found = bytes.iter().try_for_each(|byte| self.constant(8, (*byte).into()).map(drop));
                found.and(Some(Datum::Nothing))
            }
            Meaning::Array(_, len) => self.elements(name, given, &mut |_, count| Some(count == *len)),
            Meaning::Sigma(checked, validate) => {
                let datum = self.choice(checked.term(), given)?;
                validate.as_ref().is_none_or(|validate| validate(&datum)).then_some(datum)
            }
            _ => panic!("`{name}` cannot be read on its own"),
        }
    }

    /// Elements until `is_over` says so, given how many there are.
    fn elements(
        &mut self,
        name: &Opaque,
        given: &Given,
        is_over: &mut dyn FnMut(&mut Self, usize) -> Option<bool>,
    ) -> Option<Datum> {
        let (Meaning::Sequence(element) | Meaning::Array(element, _)) = self.lexicon.meaning(name) else {
            panic!("`{name}` has no elements")
        };
        let mut elements = Vec::new();
        while !is_over(self, elements.len())? {
            let start = self.at;
            elements.push(self.take(element, given).filter(|_| self.at > start)?);
        }
        Some(Datum::List(elements))
    }

    fn choice(&mut self, term: &Sigma, given: &Given) -> Option<Datum> {
        let Choice::Tagged(tags) = &term.choice else {
            // No bits begin two arms, so at most one can be read.
            let arm = self.chance(term.arms.len()).or_else(|| {
                let is_there = |arm: &usize| self.ahead(|ahead| ahead.arm(term, *arm, None, given)).is_some();
                if term.arms.len() == 1 { Some(0) } else { (0..term.arms.len()).find(is_there) }
            });
            return self.arm(term, arm?, None, given);
        };

        let (leaf, tags) = self.lexicon.tags(tags);
        if let Some(magic) = &term.magic {
            self.take(magic, &Given::default())?;
        }
        let tag = match given.tag {
            Some(tag) => Some(tag).filter(|tag| leaf.range.contains(tag))?,
            None => self.number(&leaf, true)?,
        };
        match tags.iter().position(|arm_tag| *arm_tag == Some(tag)) {
            Some(arm) => self.arm(term, arm, None, given),
            None => self.arm(term, tags.iter().position(Option::is_none)?, Some(tag), given),
        }
    }

    /// `raw` is the tag of a catch-all.
    fn arm(&mut self, term: &Sigma, arm: usize, raw: Option<i128>, given: &Given) -> Option<Datum> {
        let binders = &term.arms[arm].binders;
        let scope = &mut Scope::new(self.lexicon, binders, &given.args);
        let mut fields = Vec::from_iter(raw.map(Datum::Number));
        for (index, binder) in binders.iter().enumerate() {
            let is_there = expr(&scope.owner(index).when).map_or(Some(1), |when| scope.evaluate(when))? != 0;
            let datum = if is_there { Some(self.binder(scope, index)?) } else { None };
            if datum.is_none() && !says_nothing(scope, binder) {
                return None;
            }

            datum.iter().for_each(|datum| scope.note(index, datum));
            fields.push_some(is_field(binder).then(|| match datum {
                _ if binder.is_optional => Datum::Optional(datum.map(Box::new)),
                Some(datum) if binder.role == Role::Kept => datum,
                _ => Datum::Nothing,
            }));
        }
        Some(Datum::Arm(arm, fields))
    }

    /// Reads a binder that is there.
    fn binder(&mut self, scope: &Scope<'_>, index: usize) -> Option<Datum> {
        let binder = &scope.binders[index];
        let name = &binder.leaf;
        let given = &scope.given(index)?;
        if let Some(count) = expr(&binder.count) {
            let most = if self.random.is_some() { MOST_MADE_UP } else { i128::MAX };
            let count = scope.evaluate(count).filter(|count| (0..=most).contains(count))?;
            return self.elements(name, given, &mut |_, read| Some(read as i128 == count));
        }

        match (binder.until.as_ref().map(|until| &until.value), self.lexicon.meaning(name)) {
            (Some(Until::Constant(terminator)), _) => {
                let terminator = &self.lexicon.terminator(terminator);
                let list = self.up_to(name, given, &|ahead| ahead.number(terminator, false).is_some())?;
                self.number(terminator, false).and(Some(list))
            }
            (Some(Until::Field(next)), _) => {
                self.up_to(name, given, &|ahead| ahead.binder(scope, *next).is_some())
            }
            (None, Meaning::Leaf(leaf)) => {
                let mut leaf = given.leaf(leaf)?;
                if let Some(equals) = expr(&binder.equals) {
                    let number = scope.evaluate(equals).filter(|number| leaf.range.contains(number))?;
                    leaf.range = number..=number;
                }
                let is_named =
                    scope.binders.iter().flat_map(Binder::expressions).any(|expr| expr.reads(index));
                self.number(&leaf, is_named).map(Datum::Number)
            }
            (None, _) => self.take(name, given),
        }
    }

    /// Elements until the end is ahead.
    fn up_to(&mut self, name: &Opaque, given: &Given, is_end: &dyn Fn(&mut Self) -> bool) -> Option<Datum> {
        self.elements(name, given, &mut |reader, _| match reader.chance(3) {
            Some(choice) => Some(choice == 0),
            None => reader.ahead(|ahead| Some(is_end(ahead))),
        })
    }
}

/// Whether each count or tag that an implied field gives an absent binder is zero.
fn says_nothing(scope: &Scope<'_>, binder: &Binder) -> bool {
    [&binder.count, &binder.tag].into_iter().filter_map(expr).all(|measure| {
        let has = |role| measure.uses().iter().any(|(index, _)| scope.binders[*index].role == role);
        !has(Role::Implied) || has(Role::Prefix) || scope.evaluate(measure) == Some(0)
    })
}
