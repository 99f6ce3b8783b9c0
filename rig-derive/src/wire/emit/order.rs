//! The code for a byte order that is chosen at run time. What depends on it is emitted for both orders.

use super::context::{Context, Var, VariantContext};
use super::expr::Held;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::sigma::{Expr, Measure};

/// Has `emit` give the type's code for each order that it may choose. `is_big` gives the choice as a `bool`.
pub fn in_type_order(
    cx: &Context<'_>,
    is_big: &dyn Fn(&Expr) -> TokenStream,
    emit: &dyn Fn(&Context<'_>) -> TokenStream,
) -> TokenStream {
    let Some(order) = cx.checked.term().order.as_ref().filter(|_| !cx.item.variants.is_empty()) else {
        return emit(cx);
    };
    let is_big = is_big(&order.value);
    let big = emit(&cx.in_order(true));
    let little = emit(&cx.in_order(false));
    quote! {
        if #is_big {
            #big
        } else {
            #little
        }
    }
}

impl VariantContext<'_> {
    /// Runs `code`, which names the site of a binder, in that binder's byte order.
    pub fn in_own_order(self, index: usize, held: Held, code: TokenStream) -> TokenStream {
        let Some(order) = &self.binder(index).order else { return code };
        let site = Var::Site.of(index);
        let big_site = self.site_type_in(index, &quote!(true));
        let choice = self.choice_of_order(&order.value, held);
        let is_big = match held {
            Held::Values => quote!(#site.evaluated(#choice, __cursor.here(), __cursor)?),
            Held::References => quote!(#site.given(#choice, __out, __fault)?),
        };
        quote! {
            (if #is_big {
                let #site = <#big_site>::NEW;
                #code
            } else {
                #code
            })
        }
    }

    /// What a binder's tag comes to, as an `Option<Whole>`. A field that is all of a tag stores that, and so
    /// its bytes count.
    pub fn stated_tag(self, tag: &Measure, held: Held) -> TokenStream {
        let number = self.measured(tag, held);
        if let Expr::Field(holder, _) = tag.expr { self.in_own_order(holder, held, number) } else { number }
    }

    /// Turns the `number` of a field that is all of a binder's tag into the tag, or back.
    pub fn respelled(self, index: usize, tag: &Measure, held: Held, number: TokenStream) -> TokenStream {
        let Expr::Field(holder, _) = tag.expr else { return number };
        let site = Var::Site.of(holder);
        let ty = self.ty(index);
        self.in_own_order(holder, held, quote!(#site.respelled::<#ty>(#number)))
    }
}
