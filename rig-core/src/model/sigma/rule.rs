//! A binder's clauses as text.
//!
//! The schema hashes this text, and its values are promised. So this printer is frozen: what it gives for a
//! term that could be written before must never change, down to its spaces and brackets.

use super::{Checksum, Expr, Operator, Role, Sigma, Telescope, Typing, Until, Width};
use crate::model::prelude::*;
use core::fmt;

/// A part of the text. The schema puts a value in the place of each literal and constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece {
    /// Names and signs.
    Text(String),
    /// A constant operand.
    Number(Expr),
    /// One whose width matters, since it is under a `!`.
    Typed(Expr),
    /// One in an argument, or in other code.
    Quoted(Expr),
    /// The constant of `until` or `fill`.
    Terminator(Expr),
}

/// How an operator is written.
enum Syntax {
    /// With its sign, and how tightly that binds.
    Infix(&'static str, u8),
    Method(&'static str),
}

/// How tightly a comparison binds, then a cast, then `!`, and then a method.
const COMPARISON: u8 = 3;
const CAST: u8 = 10;
const PREFIX: u8 = 11;
const POSTFIX: u8 = 12;

fn syntax(operator: Operator) -> Syntax {
    use {Operator::*, Syntax::*};
    match operator {
        Mul => Infix("*", 9),
        Div => Infix("/", 9),
        Rem => Infix("%", 9),
        Add => Infix("+", 8),
        Sub => Infix("-", 8),
        Shl => Infix("<<", 7),
        Shr => Infix(">>", 7),
        BitAnd | Without => Infix("&", 6),
        BitXor => Infix("^", 5),
        BitOr => Infix("|", 4),
        Eq => Infix("==", COMPARISON),
        Ne => Infix("!=", COMPARISON),
        Lt => Infix("<", COMPARISON),
        Le => Infix("<=", COMPARISON),
        Gt => Infix(">", COMPARISON),
        Ge => Infix(">=", COMPARISON),
        And => Infix("&&", 2),
        Or => Infix("||", 1),
        Min => Method("min"),
        Max => Method("max"),
        Pow => Method("pow"),
        DivCeil => Method("div_ceil"),
        NextMultipleOf => Method("next_multiple_of"),
        AbsDiff => Method("abs_diff"),
    }
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Number,
    Condition,
    Complemented,
    Code,
}

struct Printer<'a> {
    arm: &'a Telescope,
    pieces: Vec<Piece>,
}

impl Printer<'_> {
    fn text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(before)) => before.push_str(text),
            _ => self.pieces.push(Piece::Text(text.into())),
        }
    }

    fn begin_clause(&mut self, text: &str) {
        if !self.pieces.is_empty() {
            self.text(", ");
        }
        self.text(text);
    }

    fn name(&mut self, index: usize) {
        match self.arm.binders.get(index) {
            Some(binder) if binder.role == Role::Prefix => self.text("prefix"),
            Some(binder) => self.text(&binder.name),
            None => self.text(&format!("#{index}")),
        }
    }

    fn bracketed(&mut self, needs_brackets: bool, inside: impl FnOnce(&mut Self)) {
        self.text(if needs_brackets { "(" } else { "" });
        inside(self);
        self.text(if needs_brackets { ")" } else { "" });
    }

    /// Prints an expression, in brackets if it binds less tightly than `least`.
    fn expr(&mut self, expr: &Expr, context: Context, least: u8) {
        let inner = if context == Context::Condition { Context::Number } else { context };
        match expr {
            Expr::Literal(_) | Expr::Constant(_) => self.constant(expr, context),
            Expr::Field(index, _) => self.name(*index),
            Expr::External(code, operands) => self.code(&code.name, operands),
            Expr::Not(operand, _) => self.complement(operand, context, least),
            Expr::Cast(operand, ty) => {
                let is_literal = matches!(**operand, Expr::Literal(_));
                let is_value = is_literal || matches!(**operand, Expr::Constant(_));
                let is_idle = is_value || Width::named(&ty.name).is_some_and(|width| !width.checks_casts());
                match inner {
                    Context::Code if is_literal => self.constant(expr, inner),
                    Context::Number if is_idle => self.expr(operand, inner, least),
                    _ => self.bracketed(CAST < least, |printer| {
                        printer.expr(operand, inner, CAST);
                        printer.text(&format!(" as {ty}"));
                    }),
                }
            }
            Expr::Binary(Operator::Without, operands) => {
                let [kept, cleared] = (**operands).clone();
                let mask = cleared.with(Operator::BitXor, (-1).into());
                self.operation(Operator::BitAnd, &[kept, mask], inner, least);
            }
            Expr::Binary(operator, operands) => self.operation(*operator, operands, inner, least),
        }
    }

    fn constant(&mut self, expr: &Expr, context: Context) {
        self.pieces.push(match context {
            Context::Number | Context::Condition => Piece::Number(expr.clone()),
            Context::Complemented => Piece::Typed(expr.clone()),
            Context::Code => Piece::Quoted(expr.clone()),
        });
    }

    fn complement(&mut self, operand: &Expr, context: Context, least: u8) {
        if context == Context::Code {
            self.text("!");
            self.expr(operand, context, PREFIX);
        } else if context == Context::Condition || operand.typing() == Typing::Truth {
            self.bracketed(COMPARISON < least, |printer| {
                printer.expr(operand, Context::Condition, COMPARISON);
                printer.text(" == ");
                printer.constant(&0.into(), Context::Number);
            });
        } else {
            self.bracketed(PREFIX < least, |printer| {
                printer.text("!");
                printer.expr(operand, Context::Complemented, PREFIX);
            });
        }
    }

    fn operation(&mut self, operator: Operator, [left, right]: &[Expr; 2], context: Context, least: u8) {
        match syntax(operator) {
            Syntax::Infix(sign, binding) => self.bracketed(binding < least, |printer| {
                let is_code = context == Context::Code;
                let context = if operator.is_logical() && !is_code { Context::Condition } else { context };
                printer.expr(left, context, binding);
                printer.text(&if is_code { sign.into() } else { format!(" {sign} ") });
                printer.expr(right, context, binding + 1);
            }),
            Syntax::Method(name) => {
                let context = if context == Context::Complemented { context } else { Context::Code };
                self.expr(left, context, POSTFIX);
                self.text(&format!(".{name}("));
                self.expr(right, context, 0);
                self.text(")");
            }
        }
    }

    fn code(&mut self, text: &str, operands: &[Expr]) {
        let mut parts = text.split(Expr::HOLE);
        self.text(parts.next().unwrap_or_default());
        for part in parts {
            let after = part.trim_start_matches(|letter: char| letter.is_ascii_digit());
            let position = part[..part.len() - after.len()].parse::<usize>().ok();
            if let Some(operand) = position.and_then(|position| operands.get(position)) {
                self.expr(operand, Context::Code, 0);
            }
            self.text(after);
        }
    }
}

impl Telescope {
    /// The clauses of a binder, in the syntax of attributes.
    pub fn rule(&self, index: usize) -> Vec<Piece> {
        let binder = &self.binders[index];
        let mut printer = Printer { arm: self, pieces: Vec::new() };
        let measures = [
            ("when = ", &binder.when, Context::Condition),
            ("tag = ", &binder.tag, Context::Number),
            ("count = ", &binder.count, Context::Number),
            ("bytes = ", &binder.bytes, Context::Number),
            ("bits = ", &binder.bits, Context::Number),
            ("align = ", &binder.align, Context::Number),
            ("equals = ", &binder.equals, Context::Number),
            ("endian = ", &binder.order, Context::Code),
        ];
        for (key, clause, context) in measures {
            if let Some(clause) = clause {
                printer.begin_clause(key);
                printer.expr(&clause.value, context, 0);
            }
        }
        if binder.rest.is_some() {
            printer.begin_clause("rest");
        }
        if let Some(until) = &binder.until {
            printer.begin_clause("until = ");
            match &until.value {
                Until::Constant(name) => printer.pieces.push(Piece::Terminator(Expr::Constant(name.clone()))),
                Until::Field(next) => printer.name(*next),
            }
        }
        if let Some(fill) = &binder.fill {
            printer.begin_clause("fill = ");
            printer.pieces.push(Piece::Terminator(Expr::Constant(fill.value.clone())));
        }
        if binder.recursive.is_some() {
            printer.begin_clause("recursive");
        }
        for (position, arg) in binder.args.iter().enumerate() {
            if position == 0 {
                printer.begin_clause("args(")
            } else {
                printer.text(", ")
            }
            printer.expr(arg, Context::Code, 0);
            printer.text(if position + 1 == binder.args.len() { ")" } else { "" });
        }
        if let Some(Checksum { first, last, .. }) = binder.checksum.as_ref().map(|clause| &clause.value) {
            let first = &self.binders[*first].name;
            let last = &self.binders[*last].name;
            printer.begin_clause(&format!("checksum of {first}..={last}"));
        }
        printer.pieces
    }

    /// The same, with constants as they were written.
    pub fn written_rule(&self, index: usize) -> String {
        self.rule(index).iter().map(Piece::to_string).collect()
    }
}

impl Sigma {
    /// The clause that chooses its byte order, if it has one.
    pub fn rule(&self) -> Vec<Piece> {
        let (Some(order), Some(arm)) = (&self.order, self.arms.first()) else { return Vec::new() };
        let mut printer = Printer { arm, pieces: Vec::new() };
        printer.begin_clause("endian = ");
        printer.expr(&order.value, Context::Code, 0);
        printer.pieces
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number(expr) | Self::Typed(expr) | Self::Quoted(expr) | Self::Terminator(expr) => {
                match (expr, expr.operands()) {
                    (Expr::Constant(name), _) => name.fmt(f),
                    (Expr::Literal(value), _) | (_, [Expr::Literal(value)]) => value.fmt(f),
                    _ => Ok(()),
                }
            }
        }
    }
}
