//! The constant that works out the numbers that the model knows only as symbols.

use crate::support::located;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::model::light::{Gather, Map};
use rig_rep_core::model::{Fact, Num, Opaque, Symbol};
use rig_rep_core::shared::arith::Op;

/// Gives the expression for a constant.
type Constants<'a> = &'a dyn Fn(&Opaque) -> TokenStream;
/// Gives the expression for a fact of a leaf, if it knows the leaf.
type Facts<'a> = &'a dyn Fn(&Opaque, Fact) -> Option<TokenStream>;

/// The expression for a slice of these numbers, as `u128`s.
pub fn worked_out(nums: &[Num], constant: Constants<'_>, fact: Facts<'_>) -> TokenStream {
    let mut workings = Workings { constant, fact, names: Map::new(), statements: quote!() };
    let values = workings.nums(nums);
    let statements = workings.statements;
    quote! {{
        #statements
        &[#(#values),*]
    }}
}

/// The expression for a fact of a type that implements `Rep`.
pub fn fact_of_rep(ty: &TokenStream, fact: Fact, span: Span) -> TokenStream {
    let constant = match fact {
        Fact::Bits => quote!(BITS),
        Fact::Inhabited => quote!(__FLAGS.is_inhabited()),
        Fact::CodesOdd => quote!(__CODES.count.odd),
        Fact::CodesShift => quote!(__CODES.count.shift),
        Fact::HasOrder => quote!(__FLAGS.has(__rt::Flags::HAS_ORDER)),
        Fact::KeysOdd => quote!(__KEYS.count.odd),
        Fact::KeysShift => quote!(__KEYS.count.shift),
        Fact::Least => quote!(__CODES.ends.0),
        Fact::Greatest => quote!(__CODES.ends.1),
        _ => quote!(__CODES.low_zeros),
    };
    quote_spanned!(located(span)=> <#ty as __rt::Rep>::#constant as __rt::u128)
}

struct Workings<'a> {
    constant: Constants<'a>,
    fact: Facts<'a>,
    names: Map<u128, Ident>,
    statements: TokenStream,
}

impl Workings<'_> {
    fn nums(&mut self, nums: &[Num]) -> Vec<TokenStream> {
        nums.iter().map_to_vec(|num| self.num(num))
    }

    /// The expression for a number. Each symbol is worked out once, into a variable.
    fn num(&mut self, num: &Num) -> TokenStream {
        let (symbol, added) = num.parts();
        let Some((digest, symbol)) = symbol else { return Literal::u128_suffixed(added).into_token_stream() };
        if !self.names.contains_key(digest) {
            let value = self.symbol(symbol);
            let name = format_ident!("__symbol{}", self.names.len());
            self.statements.extend(quote!(let #name = #value;));
            self.names.insert(*digest, name);
        }
        let name = self.names.get(digest);
        if added == 0 { quote!(#name) } else { quote!(#name.wrapping_add(#added)) }
    }

    fn symbol(&mut self, symbol: &Symbol) -> TokenStream {
        match symbol {
            Symbol::Op(Op::Add, args) => {
                let args = self.nums(args);
                quote!(#(#args)+*)
            }
            Symbol::Op(op, args) => {
                let op = format_ident!("{}", format!("{op:?}"));
                let args = self.nums(args);
                quote!(__rt::Op::#op.of(&[#(#args),*]))
            }
            Symbol::Plan(plan, args, outputs) => {
                let plan = format_ident!("{}", format!("{plan:?}"));
                let args = self.nums(args);
                quote!(__rt::Plan::#plan.of::<#outputs>(&[#(#args),*]))
            }
            Symbol::Output(plan, index) => {
                let plan = self.num(plan);
                quote!(#plan[#index])
            }
            Symbol::Constant(name) => (self.constant)(name),
            Symbol::Fact(leaf, fact) => (self.fact)(leaf, *fact).unwrap_or_default(),
            _ => quote!(),
        }
    }
}
