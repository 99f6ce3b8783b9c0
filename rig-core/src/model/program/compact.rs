//! `compact`, `dense` and `ordered`. Stored bytes depend on every choice made here.

use super::Rep;
use super::library::{Nest, is_product, is_sum};
use crate::model::arrange::{distribute, product_of, regroup};
use crate::model::{CheckError, Head, Pattern, Rule, Term, prelude::*};

/// The rules in which `compact` and `dense` differ.
pub(super) struct Numbering {
    pub(super) name: &'static str,
    leaf: Rule,
    product: Rule,
}

impl Numbering {
    pub(super) const COMPACT: Self = Self { name: "compact", leaf: Rule::Code, product: Rule::ShiftCodes };
    pub(super) const DENSE: Self = Self { name: "dense", leaf: Rule::Rank, product: Rule::MulCodes };

    pub(super) fn aligning(self, fields: &[&str]) -> impl Fn(&mut Rep) -> Result<(), CheckError> + use<> {
        let mut names: Vec<Rc<str>> = Vec::new();
        for &field in fields {
            if !names.iter().any(|name| **name == *field) {
                names.push(field.into());
            }
        }
        move |rep| self.root(rep, &names)
    }

    fn root(&self, rep: &mut Rep, fields: &[Rc<str>]) -> Result<(), CheckError> {
        let root = rep.target().clone();
        let tagged = matches!(root.head(), Head::Tagged(_) | Head::Ranged(_));
        // A sum that is named as a field is the one field of a struct.
        let is_enum = (tagged || is_sum(&root)) && root.label().field.is_none();
        let aligned = is_enum && !fields.is_empty() && !root.children().is_empty();
        if aligned {
            let mut first = Vec::new();
            rep.under(&mut |arm, payload| take_out(payload, fields, &mut first, &root, arm))?;
        }
        if tagged {
            rep.under(&mut |_, payload| if aligned { self.apart(payload) } else { self.number(payload) })?;
            return rep.step(Rule::Retag(None));
        }
        if aligned {
            rep.step(distribute(&root).sym())?;
        }
        self.number(rep)
    }

    /// Numbers each field of `Prod(fields..) * rest`, and the rest, by itself.
    fn apart(&self, rep: &mut Rep) -> Result<(), CheckError> {
        let count = rep.target().children()[0].children().len();
        let variables = |count| (0..count).map(Pattern::Var).collect();
        let pair = Pattern::Prod(variables(count)) * Pattern::Var(count);
        rep.step(regroup(pair, Pattern::Prod(variables(count + 1))))?;
        rep.under(&mut |_, part| self.number(part))
    }

    /// Goes on to a `Fin`.
    fn number(&self, rep: &mut Rep) -> Result<(), CheckError> {
        let rule = match rep.target().head() {
            Head::Fin(_) => return Ok(()),
            Head::Zero | Head::One | Head::Base(_) | Head::Opaque(_) => &self.leaf,
            Head::Add | Head::Sum => &Rule::AddCodes,
            Head::Mul | Head::Prod | Head::Array(_) => &self.product,
            Head::Tagged(_) | Head::Ranged(_) | Head::Endian(_) => return Err(self.refusal(rep.target())),
        };
        if is_product(rep.target()) && rep.target().children().iter().any(is_product) {
            unnest(rep)?;
        }
        rep.under(&mut |_, child| self.number(child))?;
        rep.step(rule.clone())
    }

    fn refusal(&self, term: &Term) -> CheckError {
        let program = self.name;
        let part = match (&term.label().field, term.head()) {
            (Some(name), _) => format!("`{name}`"),
            (None, Head::Endian(_)) => format!("the field of type `{:#}`", term.children()[0]),
            (None, _) => format!("{term:#}"),
        };
        let fact = match term.head() {
            Head::Endian(_) => format!(
                "{part} has its own `endian`, which has no meaning under `{program}`, where fields share their bytes\nhelp: remove it, or use `tight`"
            ),
            _ => format!(
                "`{program}` keeps chosen tags only on the outermost sum, but {part} has them inside\nhelp: remove the `tight` or `retag` before `{program}`"
            ),
        };
        CheckError::new(fact, None)
    }
}

/// Numbers every part in the order of its values, from the leaves up.
pub(super) fn ordered(rep: &mut Rep) -> Result<(), CheckError> {
    if matches!(rep.target().head(), Head::Fin(_)) {
        return Ok(());
    }
    rep.under(&mut |_, child| ordered(child))?;
    rep.step(Rule::Ordered)
}

fn unnest(rep: &mut Rep) -> Result<(), CheckError> {
    let nest = Nest::new(rep.target(), &is_product);
    let flat = Pattern::Prod(nest.variables());
    rep.step(regroup(nest.shape, flat))
}

/// Turns an arm of `sum` into `Prod(fields..) * rest`. `first` holds the fields of the first arm.
fn take_out(
    rep: &mut Rep,
    fields: &[Rc<str>],
    first: &mut Vec<Term>,
    sum: &Term,
    arm: usize,
) -> Result<(), CheckError> {
    let wanted = |term: &Term| term.label().field.as_ref().is_some_and(|name| fields.contains(name));
    let nest = Nest::new(rep.target(), &|term| is_product(term) && !wanted(term));
    let mut taken = Vec::new();
    for name in fields {
        let named = |(_, (term, _)): &(usize, &(Term, usize))| term.label().field.as_ref() == Some(name);
        let found = nest.operands.iter().enumerate().filter(named).min_by_key(|(_, (_, depth))| *depth);
        let Some((index, (field, _))) = found else {
            // A part of a field that is aligned is aligned with it.
            if nest.operands.iter().any(|(term, _)| holds(term, name)) {
                continue;
            }
            let variant = sum.variant_name(arm);
            let fact = format!(
                "`{name}` cannot be aligned: {variant} has no such field, and every variant needs it"
            );
            return Err(CheckError::new(fact, None));
        };
        if arm == 0 {
            first.push(field.clone());
        }
        if first.get(taken.len()) != Some(field) {
            let here = sum.variant_name(arm);
            let there = sum.variant_name(0);
            let fact = format!(
                "`{name}` cannot be aligned: it is {field:#} in {here} but not in {there}, and it needs one type"
            );
            return Err(CheckError::new(fact, None));
        }
        taken.push(index);
    }
    let rest = product_of((0..nest.operands.len()).filter(|index| !taken.contains(index)));
    rep.step(regroup(nest.shape, Pattern::Prod(taken.into_iter().map(Pattern::Var).collect()) * rest))
}

fn holds(term: &Term, name: &Rc<str>) -> bool {
    term.label().field.as_ref() == Some(name)
        || (is_product(term) && term.children().iter().any(|child| holds(child, name)))
}
