//! Which fields the skim of a stream must build.

use crate::wire::emit::context::{Var, VariantContext};
use crate::wire::expr::Root;
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::sigma::{Binder, Expr, Role, Use};

/// Whether an expression or a conversion looks at a part of the field that a skim may leave out, unless it
/// surely does not.
pub(super) fn is_inspected(variant: VariantContext<'_>, index: usize) -> Option<TokenStream> {
    let stored = variant.stored(index);
    let field = variant.field(index)?;
    let mut wanted = 0;
    for binder in &variant.term.binders {
        binder.visit_uses(&mut |used, _, how| wanted += usize::from(used == index && how != Use::Number));
    }

    if field.attributes.with.is_some() && variant.binder(index).role == Role::Kept {
        let (Conversion::Codec { codec, ty }, 0) = (&stored.conversion, wanted) else {
            return Some(quote!(true));
        };
        let site = Var::Site.of(index);
        let codec = variant.codec(codec, ty);
        return Some(quote!(#site.must_convert::<#codec, #ty>()));
    }
    if stored.is_total
        || !matches!(stored.conversion, Conversion::None | Conversion::Boxed | Conversion::Array { .. })
    {
        return None;
    }

    let mut members = Vec::new();
    for expr in variant.term.binders.iter().flat_map(Binder::expressions) {
        expr.walk(&mut |part| {
            let Expr::External(name, operands) = part else { return };
            let accesses = variant.lowered.scope.code(name).accesses.iter();
            let of_field = accesses
                .filter(|access| matches!(access.root, Root::Operand(at) if operands[at].reads(index)));
            members.extend(of_field.map(|access| &access.members[..]));
        });
    }

    // Any other use is of the whole field.
    if members.len() < wanted {
        members = vec![&[]];
    }
    let ty = &field.ty;
    let tests =
        members.iter().map(|members| quote!(__w::may_be_hollow(|__value: &#ty| &(*__value) #(.#members)*)));
    (wanted > 0).then(|| quote!(#(#tests)||*))
}
