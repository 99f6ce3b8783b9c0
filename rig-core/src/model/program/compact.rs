//! `compact`, `dense` and `ordered`. Stored bytes depend on every choice made here.

use super::Rep;
use super::library::{Nest, is_product, is_sum};
use crate::model::check::CheckError;
use crate::model::derivation::Rule;
use crate::model::derivation::arrange::{distribute, product_of, regroup};
use crate::model::prelude::*;
use crate::model::term::{Head, Pattern, Term};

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
        let tagged = root.tags().is_some();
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
        let variables = |count| (0..count).map_to_vec(Pattern::Var);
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
        if matches!(term.head(), Head::Endian(_)) {
            let fact = format!(
                "{part} has its own `endian`, which has no meaning under `{program}`, where fields share their bytes"
            );
            return CheckError::new(fact, None).help("remove it, or use `tight`");
        }
        let fact =
            format!("`{program}` keeps chosen tags only on the outermost sum, but {part} has them inside");
        CheckError::new(fact, None).help(&format!("remove the `tight` or `retag` before `{program}`"))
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
        let refusal = |reason: String| CheckError::new(format!("`{name}` cannot be aligned: {reason}"), None);
        let Some(index) = outermost_named(&nest, name) else {
            // A part of a field that is aligned is aligned with it.
            if nest.operands.iter().any(|operand| holds(&operand.term, name)) {
                continue;
            }
            let variant = sum.variant_name(arm);
            return Err(refusal(format!("{variant} has no such field, and every variant needs it")));
        };

        let field = &nest.operands[index].term;
        if arm == 0 {
            first.push(field.clone());
        }
        if first.get(taken.len()) != Some(field) {
            let here = sum.variant_name(arm);
            let there = sum.variant_name(0);
            let reason = format!("it is {field:#} in {here} but not in {there}, and it needs one type");
            return Err(refusal(reason));
        }
        taken.push(index);
    }

    let rest = product_of((0..nest.operands.len()).filter(|index| !taken.contains(index)));
    let taken = Pattern::Prod(taken.into_iter().map_to_vec(Pattern::Var));
    rep.step(regroup(nest.shape, taken * rest))
}

/// The first of the least deep operands that are the field `name`.
fn outermost_named(nest: &Nest, name: &Rc<str>) -> Option<usize> {
    let named = (0..nest.operands.len()).filter(|&index| is_named(&nest.operands[index].term, name));
    named.min_by_key(|&index| nest.operands[index].depth)
}

fn is_named(term: &Term, name: &Rc<str>) -> bool {
    term.label().field.as_ref() == Some(name)
}

/// Whether it is the field `name`, or a product with that somewhere inside.
fn holds(term: &Term, name: &Rc<str>) -> bool {
    is_named(term, name) || (is_product(term) && term.children().iter().any(|child| holds(child, name)))
}
