//! From a value to bits.

use super::scope::{Given, Scope, expr, is_field};
use super::{Datum, Leaf, Lexicon, Meaning, bytes_of};
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::model::sigma::{Binder, Choice, Expr, Role, Sigma, Until};

impl Lexicon {
    /// The bytes of a value of the outermost type `name`, unless it would not read back from them.
    pub fn write(&self, name: &Opaque, args: &[i128], datum: &Datum) -> Option<Vec<u8>> {
        let (is_big, _) = self.outermost(name);
        let mut writer = Writer { lexicon: self, bits: Vec::new(), is_big };
        writer.put(name, &Given { args: args.to_vec(), ..Given::default() }, datum)?;

        let bytes = bytes_of(&writer.bits, is_big);
        (self.read(name, args, &bytes)? == (datum.clone(), writer.bits.len())).then_some(bytes)
    }

    /// The tag of a value of the enum `name`.
    fn tag_of(&self, name: &Opaque, datum: &Datum) -> i128 {
        let (Meaning::Sigma(checked, _), Datum::Arm(arm, fields)) = (self.meaning(name), datum) else {
            panic!("{datum:?} is no variant of `{name}`")
        };
        let Choice::Tagged(tags) = &checked.term().choice else { panic!("`{name}` has no tags") };
        match (self.tags(tags).1[*arm], fields.first()) {
            (Some(tag), _) | (None, Some(&Datum::Number(tag))) => tag,
            _ => panic!("a catch-all begins with its tag"),
        }
    }
}

struct Writer<'a> {
    lexicon: &'a Lexicon,
    bits: Vec<bool>,
    is_big: bool,
}

impl Writer<'_> {
    fn number(&mut self, leaf: &Leaf, number: i128) -> Option<()> {
        self.bits.extend(leaf.write(number, self.is_big)?);
        Some(())
    }

    fn put(&mut self, name: &Opaque, given: &Given, datum: &Datum) -> Option<()> {
        match (self.lexicon.meaning(name), datum) {
            (Meaning::Leaf(leaf), Datum::Number(number)) => self.number(&given.leaf(leaf)?, *number),
            (Meaning::Leaf(padding), Datum::Nothing) => self.number(padding, 0),
            (Meaning::Boundary, _) => self.number(&Leaf::integer((8 - self.bits.len() % 8) % 8, false), 0),
            (Meaning::Magic(bytes), _) => {
                bytes.iter().try_for_each(|byte| self.number(&Leaf::integer(8, false), (*byte).into()))
            }
            (Meaning::Sequence(element) | Meaning::Array(element, _), Datum::List(elements)) => {
                elements.iter().try_for_each(|datum| self.put(element, given, datum))
            }
            (Meaning::Sigma(checked, _), Datum::Arm(arm, fields)) => {
                let term = checked.term();
                if let (Choice::Tagged(tags), None) = (&term.choice, given.tag) {
                    term.magic.iter().try_for_each(|magic| self.put(magic, given, &Datum::Nothing))?;
                    self.number(&self.lexicon.tags(tags).0, self.lexicon.tag_of(name, datum))?;
                }
                self.arm(term, *arm, fields, given)
            }
            _ => panic!("{datum:?} is no value of `{name}`"),
        }
    }

    fn arm(&mut self, term: &Sigma, arm: usize, fields: &[Datum], given: &Given) -> Option<()> {
        let binders = &term.arms[arm].binders;
        let data = by_binder(binders, fields);
        let scope = &mut Scope::new(self.lexicon, binders, &given.args);
        for (index, datum) in data.iter().enumerate() {
            datum.iter().for_each(|datum| scope.note(index, datum));
        }
        solve_all(scope, &data);

        for (index, binder) in binders.iter().enumerate() {
            let owner = index + usize::from(binder.role == Role::Prefix);
            let (Some(_), Some(datum)) = (data[owner], data[index]) else { continue };
            let datum = if binder.is_index() { &Datum::Number(scope.numbers[index]?) } else { datum };
            self.put(&binder.leaf, &scope.given(index)?, datum)?;

            if let Some(Until::Constant(name)) = binder.until.as_ref().map(|until| &until.value) {
                let terminator = self.lexicon.terminator(name);
                self.number(&terminator, *terminator.range.start())?;
            }
        }
        Some(())
    }
}

/// The value of each binder, or none for an optional one that is absent.
fn by_binder<'d>(binders: &[Binder], fields: &'d [Datum]) -> Vec<Option<&'d Datum>> {
    // A catch-all has its tag before these.
    let mut fields = fields[fields.len() - binders.iter().filter(|binder| is_field(binder)).count()..].iter();
    binders.iter().map_to_vec(|binder| match is_field(binder).then(|| fields.next()).flatten() {
        Some(Datum::Optional(datum)) => datum.as_deref(),
        Some(datum) => Some(datum),
        None => Some(&Datum::Nothing),
    })
}

/// Gives each index the number that describes the data, if it has one.
fn solve_all(scope: &mut Scope<'_>, data: &[Option<&Datum>]) {
    for (binder, datum) in scope.binders.iter().zip(data) {
        if let Some(when) = expr(&binder.when) {
            solve(scope, when, datum.is_some().into());
        }
        if let Some(tag) = expr(&binder.tag) {
            solve(scope, tag, datum.map_or(0, |datum| scope.lexicon.tag_of(&binder.leaf, datum)));
        }
        if let Some(count) = expr(&binder.count) {
            solve(
                scope,
                count,
                if let Some(Datum::List(elements)) = datum { elements.len() as i128 } else { 0 },
            );
        }
    }
    for (index, binder) in scope.binders.iter().enumerate() {
        if let Some(equals) = expr(&binder.equals) {
            scope.numbers[index] = scope.evaluate(equals);
        }
    }
}

/// Finds the index in an expression that has no number yet, from two points on its line. If no number is
/// exact, the value will not read back.
fn solve(scope: &mut Scope<'_>, expr: &Expr, wanted: i128) {
    let is_unknown = |index: &usize| scope.binders[*index].is_index() && scope.numbers[*index].is_none();
    let Some(index) = expr.uses().into_iter().map(|(index, _)| index).find(is_unknown) else { return };
    let mut at = |guess: i128| {
        scope.numbers[index] = Some(guess);
        scope.evaluate(expr)
    };
    let line = at(0).zip(at(1));
    scope.numbers[index] = line.and_then(|(offset, next)| (wanted - offset).checked_div(next - offset));
}
