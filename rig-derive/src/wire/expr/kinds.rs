//! What the syntax of an expression tells of it.

use crate::syntax::text_of;
use crate::syntax::types::plain_path;
use proc_macro2::Ident;
use quote::ToTokens;
use rig_rep_core::model::sigma::Operator;
use syn::{BinOp, Expr, Lit, Stmt, Type, UnOp};

/// The expression without parentheses, visible or not.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => bare(&inner.expr),
        Expr::Group(inner) => bare(&inner.expr),
        _ => expr,
    }
}

/// Its name, if it is one alone.
pub fn name_of(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// Whether it is written as a constant or a variant is, and has a type without the code around it.
pub(super) fn is_constant_path(expr: &Expr) -> bool {
    const GENERIC: [&str; 5] = ["None", "Some", "Ok", "Err", "PhantomData"];
    let Expr::Path(path) = expr else { return false };
    let last = path.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    last.chars().any(char::is_uppercase) && !GENERIC.contains(&last.as_str())
}

pub(super) fn operator(sign: &BinOp) -> Option<Operator> {
    Some(match sign {
        BinOp::Mul(_) => Operator::Mul,
        BinOp::Div(_) => Operator::Div,
        BinOp::Rem(_) => Operator::Rem,
        BinOp::Add(_) => Operator::Add,
        BinOp::Sub(_) => Operator::Sub,
        BinOp::Shl(_) => Operator::Shl,
        BinOp::Shr(_) => Operator::Shr,
        BinOp::BitAnd(_) => Operator::BitAnd,
        BinOp::BitXor(_) => Operator::BitXor,
        BinOp::BitOr(_) => Operator::BitOr,
        BinOp::Eq(_) => Operator::Eq,
        BinOp::Ne(_) => Operator::Ne,
        BinOp::Lt(_) => Operator::Lt,
        BinOp::Le(_) => Operator::Le,
        BinOp::Gt(_) => Operator::Gt,
        BinOp::Ge(_) => Operator::Ge,
        BinOp::And(_) => Operator::And,
        BinOp::Or(_) => Operator::Or,
        _ => return None,
    })
}

/// Whether a cast to it may give an integer.
pub(super) fn may_be_integer(ty: &Type) -> bool {
    plain_path(ty).is_some() && !["f32", "f64", "char"].contains(&text_of(&ty.to_token_stream()).as_str())
}

/// Whether a literal or a cast shows that it is a float, whose arithmetic neither panics nor wraps.
pub(super) fn is_float(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match bare(expr) {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Float(_) => return true,
                Lit::Int(int) if int.suffix().starts_with('f') => return true,
                _ => {}
            },
            Expr::Cast(cast) if ["f32", "f64"].contains(&text_of(&cast.ty.to_token_stream()).as_str()) => {
                return true;
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => pending.push(&unary.expr),
            Expr::Binary(binary) if operator(&binary.op).is_some_and(is_arithmetic) => {
                pending.extend([&*binary.left, &*binary.right]);
            }
            _ => {}
        }
    }
    false
}

fn is_arithmetic(operator: Operator) -> bool {
    matches!(operator, Operator::Mul | Operator::Div | Operator::Rem | Operator::Add | Operator::Sub)
}

/// Whether it is a chain of conditions that binds names.
pub(super) fn has_let(expr: &Expr) -> bool {
    let mut left = expr;
    while let Expr::Binary(binary @ syn::ExprBinary { op: BinOp::And(_), .. }) = left {
        if matches!(*binary.right, Expr::Let(_)) {
            return true;
        }
        left = &binary.left;
    }
    matches!(left, Expr::Let(_))
}

/// Whether something in it gives it a type, so that Rust need not fall back on `i32` or `f64`.
pub fn has_type(expr: &Expr) -> bool {
    let of_block = |block: &syn::Block| match &block.stmts[..] {
        [Stmt::Expr(value, None)] => has_type(value),
        _ => true,
    };
    match bare(expr) {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) => !int.suffix().is_empty(),
            Lit::Float(float) => !float.suffix().is_empty(),
            _ => true,
        },
        Expr::Unary(unary) => has_type(&unary.expr),
        Expr::Binary(binary) => match operator(&binary.op) {
            Some(operator) if operator.is_comparison() || operator.is_logical() => true,
            Some(operator) if operator.is_scaling() => has_type(&binary.left),
            _ => has_type(&binary.right) || has_type(&binary.left),
        },
        Expr::Array(array) => array.elems.iter().any(has_type),
        Expr::Repeat(array) => has_type(&array.expr),
        Expr::Tuple(tuple) => tuple.elems.iter().all(has_type),
        Expr::Block(block) => of_block(&block.block),
        Expr::Const(block) => of_block(&block.block),
        Expr::If(choice) => {
            of_block(&choice.then_branch)
                || choice.else_branch.as_ref().is_none_or(|(_, other)| has_type(other))
        }
        Expr::Match(choice) => choice.arms.iter().any(|arm| has_type(&arm.body)),
        _ => true,
    }
}
