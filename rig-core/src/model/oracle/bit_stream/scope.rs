//! What the expressions of one arm come to.

use super::{Code, Datum, Leaf, Lexicon, Meaning};
use crate::model::oracle::BigInt;
use crate::model::oracle::wire::operate;
use crate::model::prelude::*;
use crate::model::sigma::{Binder, Clause, Expr, Role};

/// What is given to a type from outside.
#[derive(Clone, Default)]
pub(super) struct Given {
    pub(super) args: Vec<i128>,
    /// That of an enum which stores none.
    pub(super) tag: Option<i128>,
    /// What `bits` says.
    pub(super) width: Option<i128>,
}

impl Given {
    /// A leaf as it is stored here, unless it cannot be.
    pub(super) fn leaf(&self, leaf: &Leaf) -> Option<Leaf> {
        self.width.map_or(Some(leaf.clone()), |width| leaf.narrowed(width))
    }
}

/// The binders of an arm, and the numbers that are known of them.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) binders: &'a [Binder],
    pub(super) numbers: Vec<Option<i128>>,
    args: &'a [i128],
}

pub(super) fn expr(clause: &Option<Clause<Expr>>) -> Option<&Expr> {
    clause.as_ref().map(|clause| &clause.value)
}

/// Whether a binder has a place in the value.
pub(super) fn is_field(binder: &Binder) -> bool {
    matches!(binder.role, Role::Kept | Role::Implied)
}

impl<'a> Scope<'a> {
    pub(super) fn new(lexicon: &'a Lexicon, binders: &'a [Binder], args: &'a [i128]) -> Self {
        Self { lexicon, binders, numbers: vec![None; binders.len()], args }
    }

    pub(super) fn note(&mut self, index: usize, datum: &Datum) {
        if let Datum::Number(number) = datum {
            self.numbers[index] = Some(*number);
        }
    }

    pub(super) fn evaluate(&self, expr: &Expr) -> Option<i128> {
        self.exactly(expr)?.try_into().ok()
    }

    fn exactly(&self, expr: &Expr) -> Option<BigInt> {
        match expr {
            Expr::Literal(number) => number.to_string().parse().ok(),
            Expr::Field(index, _) => self.numbers[*index].map(BigInt::from),
            Expr::External(name, _) => match self.lexicon.meaning(name) {
                Meaning::Parameter(position) => Some(self.args[*position].into()),
                _ => panic!("`{name}` is no parameter"),
            },
            Expr::Not(operand, _) => Some(BigInt::from(self.ones(operand)) - self.exactly(operand)?),
            Expr::Binary(operator, operands) => {
                operate(*operator, self.exactly(&operands[0])?, || self.exactly(&operands[1]))
            }
            _ => panic!("the reference of bit streams has no constants and no casts"),
        }
    }

    /// The number with all the bits of an operand of `!` set.
    fn ones(&self, operand: &Expr) -> i128 {
        let Expr::Field(index, _) = operand else { return 1 };
        match self.lexicon.meaning(&self.binders[*index].leaf) {
            Meaning::Leaf(Leaf { is_signed: true, .. }) => -1,
            Meaning::Leaf(Leaf { code: Code::Plain(width), .. }) => (1 << width) - 1,
            _ => panic!("`!` needs a plain integer"),
        }
    }

    /// What a binder gives its type, unless an expression has no value.
    pub(super) fn given(&self, index: usize) -> Option<Given> {
        let binder = &self.binders[index];
        let number = |clause| expr(clause).map_or(Some(None), |expr| self.evaluate(expr).map(Some));
        let args: Option<Vec<_>> = binder.args.iter().map(|arg| self.evaluate(arg)).collect();
        Some(Given { args: args?, tag: number(&binder.tag)?, width: number(&binder.bits)? })
    }

    /// The binder that decides whether this one is there: itself, or the field that it is the prefix of.
    pub(super) fn owner(&self, index: usize) -> &'a Binder {
        &self.binders[index + usize::from(self.binders[index].role == Role::Prefix)]
    }
}
