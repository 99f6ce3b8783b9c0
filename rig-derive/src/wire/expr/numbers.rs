//! From Rust's arithmetic to the model's.

use super::kinds::{bare, has_let, is_constant_path, is_float, may_be_integer, name_of, operator};
use super::{Code, Meaning, PREFIX, Translator};
use crate::support::misspelling::suggest;
use crate::support::report::fail;
use crate::syntax::{span_of, text_of};
use proc_macro2::{Ident, Span};
use quote::{ToTokens, quote};
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Expr, Operator, Whole, Width};
use rig_rep_core::model::{Base, Opaque};
use syn::{ExprCast, ExprMethodCall, Lit, UnOp};

/// The most operators one inside another. The tree is walked by recursion.
const MAX_DEPTH: usize = 256;

/// The methods of integers that are arithmetic, with the operator for each argument.
const METHODS: [(&str, &[Operator]); 7] = [
    ("min", &[Operator::Min]),
    ("max", &[Operator::Max]),
    ("clamp", &[Operator::Max, Operator::Min]),
    ("pow", &[Operator::Pow]),
    ("div_ceil", &[Operator::DivCeil]),
    ("next_multiple_of", &[Operator::NextMultipleOf]),
    ("abs", &[]),
];

fn span(expr: &syn::Expr) -> Span {
    let blamed = match expr {
        syn::Expr::Binary(binary) => binary.op.to_token_stream(),
        _ => expr.to_token_stream(),
    };
    span_of(&blamed).unwrap_or_else(Span::call_site)
}

impl Translator<'_> {
    /// An expression whose number is wanted.
    pub(super) fn number(&mut self, expr: &syn::Expr) -> syn::Result<Expr> {
        let expr = bare(expr);
        if self.depth == MAX_DEPTH {
            let help = "help: move a part of it into a function";
            return fail(
                span(expr),
                format!("this is past the limit of {MAX_DEPTH} operators, one inside another\n{help}"),
            );
        }
        self.depth += 1;
        let number = if self.is_arithmetic(expr) { self.arithmetic(expr) } else { self.operand(expr) };
        self.depth -= 1;
        number
    }

    /// An expression whose value goes to the user's code.
    pub(super) fn value(&mut self, expr: &syn::Expr) -> syn::Result<Expr> {
        let expr = bare(expr);
        match self.variable(expr)? {
            Some(variable) => Ok(variable),
            None if self.is_operand_of_code(expr) => self.number(expr),
            None => self.code(expr),
        }
    }

    /// Whether it is lifted out of the code around it: a constant, or arithmetic that may fail.
    pub(super) fn is_operand_of_code(&self, expr: &syn::Expr) -> bool {
        match expr {
            syn::Expr::Lit(_) => !is_float(expr),
            syn::Expr::Path(_) => is_constant_path(expr),
            _ => self.may_fail(expr),
        }
    }

    /// Whether it is arithmetic, other than on bits alone, which a user's type may have too.
    fn may_fail(&self, expr: &syn::Expr) -> bool {
        let mut pending = vec![expr];
        while let Some(part) = pending.pop().filter(|part| self.is_arithmetic(part)) {
            let operands = match part {
                syn::Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => vec![&unary.expr],
                syn::Expr::Binary(binary) => match operator(&binary.op) {
                    Some(Operator::BitAnd | Operator::BitXor | Operator::BitOr) => {
                        vec![&binary.left, &binary.right]
                    }
                    _ => return true,
                },
                _ => return true,
            };
            for operand in operands {
                let operand = bare(operand);
                if !matches!(operand, syn::Expr::Lit(_)) && self.is_arithmetic(operand) {
                    pending.push(operand);
                }
            }
        }
        false
    }

    /// Whether the model has its outermost step.
    fn is_arithmetic(&self, expr: &syn::Expr) -> bool {
        match expr {
            syn::Expr::Lit(literal) => {
                matches!(literal.lit, Lit::Int(_) | Lit::Byte(_) | Lit::Bool(_)) && !is_float(expr)
            }
            syn::Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_) | UnOp::Not(_)) && !is_float(expr),
            syn::Expr::Binary(binary) => {
                operator(&binary.op).is_some()
                    && !has_let(expr)
                    && !is_float(&binary.left)
                    && !is_float(&binary.right)
            }
            syn::Expr::Cast(cast) => may_be_integer(&cast.ty) && !is_float(&cast.expr),
            syn::Expr::MethodCall(call) => method(call).is_some() && self.is_integer(bare(&call.receiver)),
            _ => false,
        }
    }

    fn is_integer(&self, expr: &syn::Expr) -> bool {
        match name_of(expr) {
            Some(name) if self.locals.contains(name) => false,
            Some(name) => self.scope.find(name).is_some_and(|name| name.is_integer),
            None => self.is_arithmetic(expr),
        }
    }

    fn arithmetic(&mut self, expr: &syn::Expr) -> syn::Result<Expr> {
        Ok(match expr {
            syn::Expr::Lit(literal) => self::literal(&literal.lit)?,
            syn::Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                let mark = self.report.mark(span(expr));
                Expr::Not(self.number(&unary.expr)?.into(), Some(mark))
            }
            syn::Expr::Unary(unary) => match (self.number(&unary.expr)?, bare(&unary.expr)) {
                // The type in `-128i8` is that of the negative number.
                (Expr::Cast(magnitude, ty), syn::Expr::Lit(_)) => Expr::Cast(negated(*magnitude).into(), ty),
                (operand, _) => negated(operand),
            },
            syn::Expr::Binary(binary) => match operator(&binary.op) {
                Some(operator) if operator.is_comparison() => {
                    self.compared(&binary.left)?.with(operator, self.compared(&binary.right)?)
                }
                Some(operator) => self.number(&binary.left)?.with(operator, self.number(&binary.right)?),
                None => self.code(expr)?,
            },
            syn::Expr::Cast(cast) => self.cast(cast)?,
            syn::Expr::MethodCall(call) => {
                let mut result = self.number(&call.receiver)?;
                for (operator, argument) in method(call).unwrap_or_default().iter().zip(&call.args) {
                    result = result.with(*operator, self.number(argument)?);
                }
                if call.method == "abs" { result.with(Operator::AbsDiff, 0.into()) } else { result }
            }
            _ => self.code(expr)?,
        })
    }

    fn cast(&mut self, cast: &ExprCast) -> syn::Result<Expr> {
        let ty = cast.ty.to_token_stream();
        let operand = match self.number(&cast.expr)? {
            // It may be a variant of any enum, which only Rust's own cast turns into a number.
            Expr::Constant(name) => {
                let constant = &self.scope.code(&name).tokens;
                let wide = if text_of(&ty) == "u128" { quote!(u128) } else { quote!(i128) };
                let tokens = quote!((__w::constant!(#constant) as __rt::#wide));
                Expr::Constant(self.scope.keep_as(&name.name, Code { tokens, ..Code::default() }))
            }
            operand => operand,
        };
        let name = match Width::named(&text_of(&ty)) {
            Some(_) => Opaque::new(&text_of(&ty)),
            None => self.scope.keep(ty),
        };
        Ok(Expr::Cast(operand.into(), name))
    }

    /// A side of a comparison. It may have any type, and take its type from the other.
    fn compared(&mut self, expr: &syn::Expr) -> syn::Result<Expr> {
        let expr = bare(expr);
        let is_name = name_of(expr).is_some_and(|name| !name.to_string().chars().any(char::is_uppercase));
        if is_name || self.is_arithmetic(expr) { self.number(expr) } else { self.value(expr) }
    }

    /// An operand of arithmetic. Code that names nothing of the value is a constant.
    fn operand(&mut self, expr: &syn::Expr) -> syn::Result<Expr> {
        if let Some(variable) = self.variable(expr)? {
            return Ok(variable);
        }
        if let Some(name) = name_of(expr).filter(|_| self.code_depth == 0) {
            self.refuse_unknown(name)?;
        }
        let variables = self.variables;
        if !matches!(expr, syn::Expr::Lit(_) | syn::Expr::Path(_)) {
            let code = self.code(expr)?;
            if self.variables > variables {
                return Ok(code);
            }
        }
        Ok(Expr::Constant(self.scope.keep(expr.to_token_stream())))
    }

    fn refuse_unknown(&self, name: &Ident) -> syn::Result<()> {
        let text = name.to_string();
        if Base::named(&text).is_some() {
            let help =
                format!("help: for a number of that type just before this field, write `prefix({name})`");
            return fail(name.span(), format!("`{name}` is a type, and no field\n{help}"));
        }
        if text.chars().any(char::is_uppercase) {
            return Ok(());
        }
        let known = self.scope.names.iter().map_to_vec(|name| name.text.as_str());
        fail(name.span(), format!("there is no field or parameter `{name}`\n{}", suggest(&text, &known)))
    }

    /// The field, the prefix, the parameter or the local that it names, if any.
    pub(super) fn variable(&mut self, expr: &syn::Expr) -> syn::Result<Option<Expr>> {
        let Some(name) = name_of(expr) else { return Ok(None) };
        let is_local = self.locals.contains(name);
        let known = if is_local { None } else { self.scope.resolve(name)? };
        if known.is_none() && !is_local && name != PREFIX {
            return Ok(None);
        }

        self.variables += 1;
        let mark = Some(self.report.mark(name.span()));
        let tokens = match known.map(|known| (known, known.meaning)) {
            None if is_local => name.to_token_stream(),
            None => return Ok(Some(Expr::Field(self.prefix_binder(name.span())?, mark))),
            Some((_, Meaning::Binder(index))) => return Ok(Some(Expr::Field(index, mark))),
            Some((_, Meaning::Raw)) => quote!((*__raw)),
            Some((parameter, Meaning::Parameter)) => parameter.used_as(name).into_token_stream(),
        };
        let code = self.scope.keep_as(&name.to_string(), Code { tokens, ..Code::default() });
        Ok(Some(Expr::External(code, Vec::new())))
    }

    fn prefix_binder(&self, span: Span) -> syn::Result<usize> {
        match self.prefix {
            None => fail(
                span,
                "`prefix` gives a field's `bytes`, `count` or `tag`, and means nothing here\n\
                 help: add an earlier field, and name that",
            ),
            Some(_) if self.code_depth > 0 => fail(
                span,
                "a prefix is worked out from its data, so this expression must be solved for it\n\
                 help: only add to it, subtract, and multiply it by constants",
            ),
            Some(index) => Ok(index),
        }
    }
}

/// The operators of a call, if it is to a method of integers.
fn method(call: &ExprMethodCall) -> Option<&'static [Operator]> {
    let (_, operators) = METHODS.iter().find(|(name, _)| call.method == name)?;
    (call.turbofish.is_none() && call.args.len() == operators.len()).then_some(operators)
}

fn literal(literal: &Lit) -> syn::Result<Expr> {
    Ok(match literal {
        Lit::Bool(truth) => Expr::from(i128::from(truth.value)).cast("bool"),
        Lit::Byte(byte) => Expr::from(i128::from(byte.value())).cast("u8"),
        Lit::Int(int) => {
            let number = Expr::Literal(Whole::unsigned(int.base10_parse()?));
            match int.suffix() {
                "" => number,
                ty if Width::named(ty).is_some() => number.cast(ty),
                ty => return fail(int.span(), format!("`{ty}` is no suffix of an integer: remove it")),
            }
        }
        _ => return fail(literal.span(), "expected an integer"),
    })
}

fn negated(operand: Expr) -> Expr {
    let is_literal = matches!(operand, Expr::Literal(_));
    let negation = Expr::from(0).with(Operator::Sub, operand);
    negation.evaluate(&|_| None).filter(|_| is_literal).map_or(negation, Expr::Literal)
}
