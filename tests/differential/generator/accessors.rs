//! Which accessors a type has, and which part of a value each stands for.

use super::item::{Field, Variant};
use super::ty::{Seen, Ty};
use super::{Feature, Item};
use rig_rep_core::model::{Head, Term};
use std::collections::BTreeMap;

/// One step into a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Arm(usize),
    Factor(usize),
}

pub struct Accessor {
    pub name: String,
    /// The way to the field in each variant that has it.
    pub routes: Vec<Vec<Step>>,
    /// Whether every value has the field.
    pub is_total: bool,
    pub has_getter: bool,
    pub has_setter: bool,
}

/// What a variant's `as_` method gives.
pub struct Payload {
    pub arm: usize,
    /// The way to each of its fields.
    pub routes: Vec<Vec<Step>>,
}

#[derive(Clone, Default)]
struct Occurrence {
    route: Vec<Step>,
    ty: String,
    is_guarded: bool,
    access: Option<Feature>,
    /// The route to the inlined type that it is a field of, if it is one's.
    owner: Option<Vec<Step>>,
}

type Found = BTreeMap<String, Vec<Occurrence>>;

impl Occurrence {
    fn then(&self, step: Step) -> Self {
        Self { route: [&self.route[..], &[step]].concat(), ..self.clone() }
    }

    fn factor(&self, index: usize, count: usize) -> Self {
        if count == 1 { self.clone() } else { self.then(Step::Factor(index)) }
    }

    /// A field of the variant whose payload this is.
    fn field(&self, variant: &Variant, index: usize) -> Self {
        let count = variant.fields.len();
        match (variant.holds_tag(), index) {
            (false, _) => self.factor(index, count),
            (true, 0) => self.then(Step::Factor(0)),
            (true, _) => self.then(Step::Factor(1)).factor(index - 1, count - 1),
        }
    }
}

impl Item {
    pub fn accessors(&self) -> Vec<Accessor> {
        let mut found = Found::new();
        let term = self.term(Seen::Own);
        fields_of(self, &Occurrence::default(), &mut found);
        let accessor = |(name, mut all): (String, Vec<Occurrence>)| {
            // A name is ambiguous where it has two types, or its owner is inlined twice.
            all.iter().all(|other| (&other.owner, &other.ty) == (&all[0].owner, &all[0].ty)).then_some(())?;
            all.retain(|occurrence| part(&term, &occurrence.route).is_some_and(has_leaves));
            let routes: Vec<_> = all.iter().map(|occurrence| occurrence.route.clone()).collect();
            let is_total = is_covered(&term, &routes.iter().map(Vec::as_slice).collect::<Vec<_>>());
            let has = |access| all.iter().any(|occurrence| occurrence.access == Some(access));
            let has_setter = self.has_packed_form() && !all.first()?.is_guarded && !has(Feature::ReadOnly);
            (!routes.is_empty()).then_some(Accessor {
                name,
                routes,
                is_total,
                has_getter: !has(Feature::WriteOnly),
                has_setter,
            })
        };
        found.into_iter().filter_map(accessor).collect()
    }

    /// Those of the tuple variants, and of the variants with a field whose name has another type elsewhere.
    pub fn payloads(&self) -> Vec<Payload> {
        let term = self.term(Seen::Own);
        let is_readable = |field: &Field| {
            !matches!(field.ty, Ty::Unit | Ty::Phantom | Ty::Never | Ty::Skipped)
                && field.access != Some(Feature::WriteOnly)
        };
        let lacks_getter = |field: &Field| {
            let clashes = |other: &Field| {
                other.name == field.name && is_readable(other) && other.ty.to_string() != field.ty.to_string()
            };
            is_readable(field) && (field.name.is_none() || self.fields().any(clashes))
        };

        let mut payloads = Vec::new();
        for (arm, variant) in self.variants.iter().enumerate().filter(|_| self.is_enum) {
            let payload = Occurrence::default().then(Step::Arm(arm));
            if part(&term, &payload.route).is_some() && variant.fields.iter().any(lacks_getter) {
                let readable = (0..variant.fields.len()).filter(|&index| is_readable(&variant.fields[index]));
                let routes = readable.map(|index| payload.field(variant, index).route).collect();
                payloads.push(Payload { arm, routes });
            }
        }
        payloads
    }
}

fn fields_of(item: &Item, outer: &Occurrence, found: &mut Found) {
    let outer = Occurrence { is_guarded: outer.is_guarded || item.validate, ..outer.clone() };
    for (arm, variant) in item.variants.iter().enumerate() {
        let payload = if item.is_enum { outer.then(Step::Arm(arm)) } else { outer.clone() };
        for (index, field) in variant.fields.iter().enumerate() {
            let occurrence = payload.field(variant, index);
            let occurrence = Occurrence { access: field.access.or(occurrence.access), ..occurrence };
            let by_number = (!item.is_enum && outer.owner.is_none()).then(|| format!("_{index}"));
            if let Some(name) = field.name.clone().or(by_number) {
                found
                    .entry(name)
                    .or_default()
                    .push(Occurrence { ty: field.ty.to_string(), ..occurrence.clone() });
            }
            inside(&field.ty, &occurrence, found);
        }
    }
}

fn inside(ty: &Ty, outer: &Occurrence, found: &mut Found) {
    match ty {
        Ty::Tuple(parts) => {
            (0..parts.len()).for_each(|at| inside(&parts[at], &outer.factor(at, parts.len()), found))
        }
        Ty::Option(some) => inside(some, &outer.then(Step::Arm(1)), found),
        Ty::Result(arms) => (0..2).for_each(|arm| inside(&arms[arm], &outer.then(Step::Arm(arm)), found)),
        Ty::Inline(case) => {
            fields_of(&case.item, &Occurrence { owner: Some(outer.route.clone()), ..outer.clone() }, found)
        }
        _ => {}
    }
}

/// The term at a route, unless it is plain that no value has that part.
fn part<'a>(term: &'a Term, route: &[Step]) -> Option<&'a Term> {
    match route {
        _ if term.inhabited().is(0) => None,
        [] => Some(term),
        [Step::Arm(index) | Step::Factor(index), rest @ ..] => part(&term.children()[*index], rest),
    }
}

fn has_leaves(term: &Term) -> bool {
    match term.head() {
        Head::Array(len) if len.is(0) => false,
        Head::One | Head::Mul | Head::Prod | Head::Array(_) => term.children().iter().any(has_leaves),
        _ => true,
    }
}

fn is_covered(term: &Term, routes: &[&[Step]]) -> bool {
    let within = |(index, child): (usize, &Term)| {
        let is_here = |route: &&&[Step]| matches!(route[0], Step::Arm(at) | Step::Factor(at) if at == index);
        is_covered(child, &routes.iter().filter(is_here).map(|route| &route[1..]).collect::<Vec<_>>())
    };
    match routes.first().and_then(|route| route.first()) {
        None => !routes.is_empty() || term.inhabited().is(0),
        Some(Step::Arm(_)) => term.children().iter().enumerate().all(within),
        Some(Step::Factor(_)) => term.children().iter().enumerate().any(within),
    }
}
