//! The statements that write an implied index, or check a plain one against the data.

use super::{WriteBody, found};
use crate::wire::emit::bit_stream;
use crate::wire::emit::context::{Var, measure};
use crate::wire::emit::expr::Held;
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::sigma::{Expr, Iso, Linear, Measure, Shape, Width};

impl WriteBody<'_> {
    /// Leaves room for an index, whose number is known only once its data is written.
    pub(super) fn reserve(&mut self, index: usize) -> TokenStream {
        if let Some(rebuilt) = bit_stream::rebuilt(self.variant, index, &self.implied(index)) {
            let put = self.shape(index, &Shape::Bare, &mut Vec::new());
            return quote!({ #rebuilt #put });
        }
        let [site, number, room] = [Var::Site, Var::Number, Var::Room].map(|var| var.of(index));
        let room = self.mark(index.checked_sub(1), room, &quote!(#site.reserve::<__REAL>(__out, __fault)?));
        quote! {
            #room
            let #number: __rt::Option<__w::Whole>;
        }
    }

    /// Settles the index that a clause of the binder determines, or else checks the clause.
    pub(super) fn relate(&self, binder: usize, clause: &Measure) -> TokenStream {
        let site = Var::Site.of(binder);
        let measure = measure(clause.iso);
        let found = found(clause.iso);
        let stated = match clause.iso {
            Iso::Sum => self.stated_tag(binder, clause),
            _ => self.variant.measured(clause, Held::References),
        };
        let agrees = quote! {
            if __REAL {
                #site.agrees((#measure, #found), #stated, __at, __fault)?;
            }
        };
        let Some((index, linear)) = &clause.solves else { return agrees };

        // Solving ignores a cast of the index, which a reader may refuse.
        let may_refuse = |part: &Expr| match part {
            Expr::Cast(operand, ty) => {
                operand.reads(*index) && Width::named(&ty.name).is_none_or(Width::checks_casts)
            }
            _ => false,
        };
        let settle =
            (!self.variant.cx.is_bit_stream()).then(|| self.settle(*index, linear, binder, clause.iso));
        let check = clause.expr.any(&may_refuse).then_some(agrees);
        quote! {
            #settle
            #check
        }
    }

    /// What a binder's tag is stated to be, as it would be written if that is one of a variant's `also`.
    fn stated_tag(&self, index: usize, tag: &Measure) -> TokenStream {
        let variant = self.variant;
        let ty = variant.ty(index);
        let stated =
            variant.respelled(index, tag, Held::References, variant.stated_tag(tag, Held::References));
        variant.respelled(index, tag, Held::References, quote!(__w::Tag::<#ty, false>::usual(#stated)))
    }

    /// Solves for an index from what was found of the `payload`, and writes it in its room.
    fn settle(&self, index: usize, linear: &Linear, payload: usize, iso: Iso) -> TokenStream {
        let variant = self.variant;
        let [site, number, room] = [Var::Site, Var::Number, Var::Room].map(|var| var.of(index));
        let coefficient = variant.number(&linear.coefficient, Held::References);
        let offset = variant.number(&linear.offset, Held::References);
        let payload_site = Var::Site.of(payload);
        let ty = variant.ty(index);
        let measure = measure(iso);
        let found = found(iso);

        let implied = self.implied(index);
        let settle = quote! {
            #site.settle::<#ty, __REAL>((#implied, #number), (#measure, #found), #room, __out, __fault)
        };
        let settle = variant.in_own_order(index, Held::References, settle);
        let moved = self.move_marks(index);
        quote! {
            #number = #site.solve(#found, #coefficient, #offset);
            let __growth = #settle;
            let __growth = #payload_site.blame(__growth, __fault)?;
            #moved
        }
    }

    /// Computes an `Implied` from its `equals`, and writes it in its room.
    pub(super) fn equal(&self, index: usize) -> Option<TokenStream> {
        let variant = self.variant;
        let [site, number, room] = [Var::Site, Var::Number, Var::Room].map(|var| var.of(index));
        let computed = variant.number(&variant.binder(index).equals.as_ref()?.value, Held::References);
        let ty = variant.ty(index);
        let implied = self.implied(index);
        let put = quote!(#site.put_equal::<#ty, __REAL>(#implied, #number, #room, __out, __fault));
        let put = variant.in_own_order(index, Held::References, put);
        let moved = self.move_marks(index);
        let equals = variant.dropped_by(Iso::Equal).map(|index| Var::Site.of(index));
        Some(quote! {
            #number = if __REAL #(|| #equals.varies())* { #computed } else { __rt::None };
            let __growth = #put?;
            #moved
        })
    }

    /// What the value keeps of an index.
    fn implied(&self, index: usize) -> TokenStream {
        let value = Var::Value.of(index);
        match self.variant.stored(index).conversion {
            Conversion::Implied { keeps: true } => quote!(*#value),
            _ => quote!(__w::Implied::new()),
        }
    }

    /// Moves the offsets that lie after an index by its `__growth`.
    fn move_marks(&self, index: usize) -> TokenStream {
        let moved = self.marks.iter().filter(|(before, _)| *before >= Some(index)).map(|(_, mark)| mark);
        quote!(#(#moved = #moved.wrapping_add(__growth);)*)
    }
}
