//! One descriptor for each field, and the constants that are made from those.

use super::context::{Context, VariantContext};
use super::expr::{constant, literal_arguments};
use super::slots::{option, slot, stand_in};
use super::soundness::sound;
use crate::generated::format_value;
use crate::support::located;
use crate::wire::expr::Scope;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Expr, Piece, Role, Shape, Typing};
use syn::Member;
use syn::ext::IdentExt;

/// The function that gives the descriptors. It is no constant, so that only who asks for layouts
/// evaluates them.
pub fn descriptors(cx: &Context<'_>) -> TokenStream {
    let fields = cx.binders().into_iter().map_to_vec(|(variant, index)| descriptor(variant, index));
    let len = fields.len();
    let generics = &cx.generics;
    let ty = &cx.item.ty;
    let bounds = cx.bounds();
    quote! {
        #[inline]
        const fn __fields<#generics>(
            _: __rt::PhantomData<#ty>,
            __with_layouts: __rt::bool
        ) -> [__w::Field; #len]
        where
            #bounds
        {
            [#(#fields),*]
        }
    }
}

/// The constants of the item's impl.
pub fn constants(cx: &Context<'_>) -> TokenStream {
    let wire = &cx.wire;
    let name = cx.item.name.unraw().to_string();
    let term = cx.checked.term();
    let len: usize = term.arms.iter().map(|variant| variant.binders.len()).sum();
    let table = |table: TokenStream, with_layouts: bool| {
        let fields = quote!(__fields(__rt::PhantomData::<Self>, #with_layouts));
        quote!(const { &__w::#table::<#len>(&#fields) })
    };
    let slots = table(quote!(slots), false);
    let steps = table(quote!(steps), false);
    let details = table(quote!(details), true);

    let variant_names = term.arms.iter().map(|variant| &*variant.name);
    let variant_lens = term.arms.iter().map(|variant| variant.binders.len());
    let stated = option(term.format.map(format_value));
    let memory = option(term.max_memory.as_ref().map(|bytes| {
        let bytes = constant(&cx.lowered.scope, bytes);
        quote_spanned!(located(cx.item.name.span())=> __w::Allowance::of(#bytes))
    }));
    let is_tagged = cx.lowered.tags.is_some();
    let tagging = if is_tagged { quote!(Bits(<__Tag as __rt::Rep>::BITS)) } else { quote!(None) };
    let tag = option(is_tagged.then(|| quote!(<__Tag as __rt::Rep>::LAYOUT)));
    let parameters = cx.lowered.parameters.iter().map(|(name, _)| name.unraw().to_string());
    let is_tag_lossy = if is_tagged { quote!(!<__Tag as __rt::Rep>::CANONICAL) } else { quote!(false) };
    let is_spelled = cx.item.spelled_bits.is_some();
    let chooses_order = term.order.is_some();
    let magic = cx.lowered.magic.as_ref().map(|magic| &magic.ty);
    let magic_len = magic.map_or(quote!(0), |magic| quote!(<#magic as __rt::Rep>::BYTES));
    let magic = option(magic.map(|magic| quote!(<#magic as __rt::Rep>::LAYOUT)));
    let rule = match &cx.lowered.variants[..] {
        [only] if !cx.item.is_enum => pieces(&only.scope, &term.rule()),
        _ => pieces(&cx.lowered.scope, &term.rule()),
    };
    let sound = sound(cx);
    let [name_constant, extent_constant, layout_constant] = cx.constant_names();
    let unit = format_ident!("{}", format!("{:?}", cx.checked.unit()));
    quote! {
        const #name_constant: &'static __rt::str = #name;
        const #extent_constant: __w::Extent = <Self as #wire>::__PLAN.extent();
        const #layout_constant: &'static __w::WireLayout = &__w::WireLayout::__derived(__w::Derived {
            plan: <Self as #wire>::__PLAN,
            magic: #magic,
            tag: #tag,
            details: #details,
            parameters: &[#(#parameters),*],
            rule: #rule,
        });
        const __WIRE_NAMES: &'static __w::Names = &__w::Names::new(#name, #steps);
        const __PLAN: &'static __w::Plan<'static> = &__w::Plan {
            name: #name,
            unit: __w::Unit::#unit,
            stated: #stated,
            chooses_order: #chooses_order,
            magic: #magic_len,
            tagging: __w::Tagging::#tagging,
            is_tag_spelled: #is_spelled,
            is_tag_lossy: #is_tag_lossy,
            memory: #memory,
            arms: &__w::arms(#slots, [#((#variant_names, #variant_lens)),*]),
        };
        const __SOUND: () = {
            #sound
        };
    }
}

/// Defines `__MAX_DEPTH`, if the type states one.
pub fn max_depth(cx: &Context<'_>) -> Option<TokenStream> {
    let limit = cx.checked.term().max_depth.as_ref()?;
    let levels = constant(&cx.lowered.scope, &limit.value);
    Some(quote_spanned!(cx.span(limit.mark)=> const __MAX_DEPTH: __w::Depth = __w::Depth::of(#levels);))
}

fn descriptor(variant: VariantContext<'_>, index: usize) -> TokenStream {
    let binder = variant.binder(index);
    let ty = variant.described(index);
    let name = &*binder.name;
    let step = step(variant, index);
    let text = match variant.term.written_rule(index) {
        rule if rule.is_empty() => binder.leaf.to_string(),
        rule => format!("{}, {rule}", binder.leaf),
    };

    let stand_in = variant.stored(index).recursion.as_ref().map(|recursion| stand_in(variant, recursion));
    let leading_to = stand_in.as_ref().map(|_| quote!(.leading_to::<#ty>()));
    let (of, layers) = slot(variant, index, stand_in.as_ref());
    let ty = stand_in.unwrap_or(ty);

    let constants = variant.shape(index).layers().filter_map(|shape| {
        let (method, constant) = match shape {
            Shape::Terminated(terminator) => (quote!(ended_by), variant.verbatim(terminator)),
            Shape::Filled(_, fill, _) => (quote!(filled_with), variant.verbatim(fill)),
            _ => return None,
        };
        Some(quote!(.#method(const { &{ #constant } }, __with_layouts)))
    });
    let rule = pieces(&variant.lowered.scope, &variant.term.rule(index));
    let word = variant.stored(index).word.as_ref().map(|word| {
        let word = variant.gated(word);
        quote!(.word_of::<#word>(__with_layouts))
    });
    let inherits = variant.inherits(index).then(|| quote!(.inheriting()));
    quote! {
        __w::Field::new::<#ty>(
            __with_layouts,
            __w::Called { name: #name, step: #step, text: #text },
            #of,
            #layers,
            #rule,
        )#word #(#constants)* #inherits #leading_to
    }
}

/// A rule, as a slice of `Piece`s.
fn pieces(scope: &Scope, rule: &[Piece]) -> TokenStream {
    let pieces = rule.iter().map(|term| piece(scope, term));
    if rule.is_empty() { quote!(&[]) } else { quote!(const { &[#(#pieces),*] }) }
}

fn piece(scope: &Scope, piece: &Piece) -> TokenStream {
    let spelling = piece.to_string();
    let (constructor, value) = match piece {
        Piece::Number(value) => (quote!(Number), value),
        Piece::Typed(value) => (quote!(Typed), value),
        Piece::Quoted(value) => (quote!(Quoted), value),
        Piece::Terminator(value) => (quote!(Terminator), value),
        _ => return quote!(__w::Piece::Text(#spelling)),
    };
    let seen = match (value, value.operands()) {
        (Expr::Constant(name), _) => {
            let constant = &scope.code(name).tokens;
            quote!(__w::see!(#constant))
        }
        (_, [Expr::Literal(number)]) if value.typing() == Typing::Truth => {
            let holds = !number.is_zero();
            quote!(__w::Seen::Truth(#holds))
        }
        (Expr::Literal(number), _) | (_, [Expr::Literal(number)]) => {
            let arguments = literal_arguments(*number);
            quote!(__w::Seen::literal(#arguments))
        }
        _ => quote!(__w::Seen::Hidden),
    };
    quote!(__w::Piece::#constructor(#seen, #spelling))
}

/// What a binder adds to an error's path.
fn step(variant: VariantContext<'_>, index: usize) -> String {
    let slots = &variant.lowered.slots;
    let is_before_field = slots.get(index + 1).is_some_and(|next| next.field == slots[index].field);
    let step =
        match variant.field(index).map(|field| (variant.binder(index).role, &field.name, &field.member)) {
            None => ".(magic)".into(),
            Some((Role::Magic, name, _)) => format!(".(magic before {name})"),
            Some((Role::Spare, name, _)) if is_before_field => format!(".(padding before {name})"),
            Some((Role::Spare, name, _)) => format!(".(padding after {name})"),
            Some((_, name, Member::Named(_))) => format!(".{name}"),
            Some((.., Member::Unnamed(nth))) if variant.syntax.fields.len() > 1 => format!(".{}", nth.index),
            Some((.., Member::Unnamed(_))) => String::new(),
        };
    if variant.cx.item.is_enum { format!(".{}{step}", variant.term.name) } else { step }
}
