//! Turns what would panic in an expression's code into an error, outside plain Rust.

use crate::support::located;
use proc_macro2::TokenStream;
use quote::{format_ident, quote_spanned};
use rig_rep_core::model::light::Gather;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprIndex, ExprMethodCall};

/// The methods of integers that the runtime's `Receiver` checks, each with its number of arguments.
const METHODS: [(&str, usize); 12] = [
    ("abs", 0),
    ("clamp", 2),
    ("div_ceil", 1),
    ("div_euclid", 1),
    ("ilog", 1),
    ("ilog10", 0),
    ("ilog2", 0),
    ("isqrt", 0),
    ("next_multiple_of", 1),
    ("next_power_of_two", 0),
    ("pow", 1),
    ("rem_euclid", 1),
];

pub(super) struct Guards;

impl VisitMut for Guards {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if !matches!(expr, Expr::Closure(_)) {
            visit_mut::visit_expr_mut(self, expr);
        }
        match expr {
            Expr::Index(index) => *expr = Expr::Verbatim(checked_index(index)),
            Expr::MethodCall(call) if may_panic(call) => *expr = Expr::Verbatim(checked_call(call)),
            _ => {}
        }
    }

    fn visit_block_mut(&mut self, _: &mut syn::Block) {}

    fn visit_arm_mut(&mut self, _: &mut syn::Arm) {}
}

fn checked_index(ExprIndex { expr: base, index, bracket_token, .. }: &ExprIndex) -> TokenStream {
    let span = located(bracket_token.span.join());
    quote_spanned!(span=> (*#base.get(#index)?))
}

fn may_panic(call: &ExprMethodCall) -> bool {
    call.turbofish.is_none()
        && METHODS.iter().any(|(name, len)| call.method == name && call.args.len() == *len)
}

fn checked_call(ExprMethodCall { receiver, method, args, .. }: &ExprMethodCall) -> TokenStream {
    let span = located(method.span());
    let names = (0..args.len()).map_to_vec(|position| format_ident!("__argument{position}"));
    let args = args.iter();
    quote_spanned! {span=>
        (match &(#receiver) {
            __receiver => {
                let (#(#names,)*) = __w::Receiver(__receiver).#method((#(#args,)*))?;
                (*__receiver).#method(#(#names),*)
            }
        })
    }
}
