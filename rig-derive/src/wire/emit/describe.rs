//! One descriptor for each field, the constants that are made from those, and the rules that only the compiler can
//! apply.

use super::context::{Arm, Context};
use super::expr::{constant, literal_arguments};
use crate::generated::format_value;
use crate::support::located;
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use rig_rep_core::model::sigma::{Expr, ExtentOf, Layer, Piece, Role, Shape, SlotTerm, Typing, Use};
use syn::Member;
use syn::ext::IdentExt;

fn each<'a>(cx: &'a Context<'a>, item: impl Fn(Arm<'a>, usize) -> TokenStream) -> Vec<TokenStream> {
    let binders = cx.arms().flat_map(|arm| (0..arm.term.binders.len()).map(move |index| (arm, index)));
    binders.map(|(arm, index)| item(arm, index)).collect()
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

fn variant(owner: &str, value: impl std::fmt::Debug) -> TokenStream {
    let owner = format_ident!("{owner}");
    let name = format_ident!("{}", format!("{value:?}"));
    quote!(__rt::#owner::#name)
}

/// The function that gives the descriptors. It is no constant, so that only who asks for layouts evaluates them.
pub fn descriptors(cx: &Context<'_>) -> TokenStream {
    let fields = each(cx, descriptor);
    let len = fields.len();
    let generics = &cx.generics;
    let ty = &cx.item.ty;
    let bounds = cx.bounds();
    quote! {
        #[inline]
        const fn __fields<#generics>(_: __rt::PhantomData<#ty>, __with_layouts: __rt::bool) -> [__w::Field; #len]
        where
            #bounds
        {
            [#(#fields),*]
        }
    }
}

pub fn constants(cx: &Context<'_>) -> TokenStream {
    let wire = &cx.wire;
    let name = cx.item.name.unraw().to_string();
    let term = cx.checked.term();
    let len: usize = term.arms.iter().map(|arm| arm.binders.len()).sum();
    let table = |table: TokenStream, with_layouts: bool| quote!(const { &__w::#table::<#len>(&__fields(__rt::PhantomData::<Self>, #with_layouts)) });
    let slots = table(quote!(slots), false);
    let steps = table(quote!(steps), false);
    let details = table(quote!(details), true);
    let arm_names = term.arms.iter().map(|arm| &*arm.name);
    let arm_lens = term.arms.iter().map(|arm| arm.binders.len());
    let stated = option(term.format.map(format_value));
    let memory = option(term.max_memory.as_ref().map(|bytes| {
        let bytes = constant(&cx.lowered.scope, bytes);
        quote_spanned!(located(cx.item.name.span())=> __w::Allowance::of(#bytes))
    }));
    let is_tagged = cx.lowered.tags.is_some();
    let tagging = if is_tagged { quote!(Bits(<__Tag as __rt::Rep>::BITS)) } else { quote!(None) };
    let tag = option(is_tagged.then(|| quote!(<__Tag as __rt::Rep>::LAYOUT)));
    let parameters = cx.lowered.parameters.iter().map(|(name, _)| name.unraw().to_string());
    let sound = sound(cx);
    quote! {
        const WIRE_NAME: &'static __rt::str = #name;
        const EXTENT: __w::Extent = <Self as #wire>::__PLAN.extent();
        const WIRE_LAYOUT: &'static __w::WireLayout =
            &__w::WireLayout::__derived(#name, <Self as #wire>::__PLAN, #tag, #details, &[#(#parameters),*]);
        const __WIRE_NAMES: &'static __w::Names = &__w::Names::new(#name, #steps);
        const __PLAN: &'static __w::Plan<'static> = &__w::Plan {
            stated: #stated,
            tagging: __w::Tagging::#tagging,
            memory: #memory,
            arms: &__w::arms(#slots, [#((#arm_names, #arm_lens)),*]),
        };
        const __SOUND: () = { #sound };
    }
}

/// Fails the build even if nothing uses the type, unless it is generic.
pub fn forced(cx: &Context<'_>) -> Option<TokenStream> {
    cx.item.concrete().map(|ty| quote!(const _: () = <#ty as __w::Wire<'static>>::__SOUND;))
}

/// A call for each plain field that a binder's expressions take as a number.
fn numbers_are_clear(arm: Arm<'_>, index: usize) -> TokenStream {
    let binder = arm.binder(index);
    // A field that is all of a tag stands for its bytes.
    let holder = match binder.tag.as_ref().map(|tag| &tag.value) {
        Some(Expr::Field(holder, _)) => Some(*holder),
        _ => None,
    };
    let mut calls = TokenStream::new();
    binder.visit_uses(&mut |used, mark, how| {
        if how == Use::Number && Some(used) != holder && !arm.binder(used).is_index() && arm.is_number(used) {
            let ty = arm.ty(used);
            calls.extend(quote_spanned!(arm.cx.span(mark)=> __w::require_one_number::<#ty>();));
        }
    });
    calls
}

/// A call for each rule, with the span to blame.
fn sound(cx: &Context<'_>) -> TokenStream {
    let wire = &cx.wire;
    let layout = quote!(<Self as #wire>::WIRE_LAYOUT);
    let slots = each(cx, |arm, index| {
        let binder = arm.binder(index);
        let span = cx.span(binder.mark);
        let ty = arm.ty(index);
        let nth = arm.index;
        let has_clear_end = matches!(arm.shape(index).content(), Shape::UpTo(_))
            .then(|| quote_spanned!(span=> __w::require_apart(#layout, #nth, __rt::Some(#index));));
        // A field's `endian` is its prefix's too.
        let has_own_endian =
            binder.role != Role::Prefix && binder.endian.is_some() && arm.term.prefix_of(index).is_none();
        let endian = arm.field(index).attributes.endian.filter(|_| has_own_endian);
        let is_heeded = endian.map(
            |endian| quote_spanned!(located(endian.span)=> __w::require_heeded::<#ty>(__plan, #nth, #index);),
        );
        let numbers = numbers_are_clear(arm, index);
        quote_spanned! {span=>
            __w::require_slot::<Self, #ty>(__plan, #nth, #index);
            #has_clear_end
            #is_heeded
            #numbers
        }
    });
    let arms = cx.arms().map(|Arm { index, term, .. }| {
        let span = cx.span(term.mark);
        if cx.lowered.tags.is_none() {
            return (index > 0)
                .then(|| quote_spanned!(span=> __w::require_apart(#layout, #index, __rt::None);));
        }
        Some(quote_spanned!(span=> __w::require_tag(__plan, #index);))
    });
    let pinned = cx.item.attributes.schema.as_ref().map(|pinned| {
        let value = pinned.literal.map_or_else(|| pinned.widened(None), |value| quote!(#value));
        quote_spanned!(located(pinned.span)=> __w::require_schema(#layout, #value);)
    });
    quote! {
        let __plan = <Self as #wire>::__PLAN;
        #(#slots)*
        #(#arms)*
        #pinned
    }
}

fn descriptor(arm: Arm<'_>, index: usize) -> TokenStream {
    let binder = arm.binder(index);
    let ty = arm.ty(index);
    let name = &*binder.name;
    let step = step(arm, index);
    let text = match arm.term.written_rule(index) {
        rule if rule.is_empty() => binder.leaf.to_string(),
        rule => format!("{}, {rule}", binder.leaf),
    };
    let SlotTerm { of, layers, .. } = arm.cx.checked.slot(arm.index, index);
    let of = extent(arm, index, of);
    let terminator = layers.iter().find_map(|layer| match layer {
        Layer::Terminated(ExtentOf::Terminator(name), _) => {
            let terminator = arm.verbatim(name);
            Some(quote!(.ended_by(const { &{ #terminator } }, __with_layouts)))
        }
        _ => None,
    });
    let number = |expr| constant(&arm.lowered.scope, expr);
    let layers = layers.into_iter().map(|term| layer(term.map(&|of| extent(arm, index, of), &number)));
    let pieces: Vec<_> = arm.term.rule(index).iter().map(|term| piece(arm, term)).collect();
    let rule = if pieces.is_empty() { quote!(&[]) } else { quote!(const { &[#(#pieces),*] }) };
    let word = arm.stored(index).word.as_ref().map(|word| {
        let word = arm.gated(word);
        quote!(.word_of::<#word>(__with_layouts))
    });
    let inherits = arm.inherits(index).then(|| quote!(.inheriting()));
    quote! {
        __w::Field::new::<#ty>(
            __with_layouts,
            __w::Called { name: #name, step: #step, text: #text },
            #of,
            &[#(#layers),*],
            #rule,
        )#word #terminator #inherits
    }
}

fn extent(arm: Arm<'_>, index: usize, of: ExtentOf<'_>) -> TokenStream {
    let ty = arm.ty(index);
    let lifetime = &arm.cx.lifetime;
    let whole = quote!(<#ty as __w::Wire<#lifetime>>::EXTENT);
    let is_boxed = matches!(arm.stored(index).conversion, Conversion::Boxed);
    let boxed = is_boxed.then(|| quote!(.allocating_if(true)));
    match (of, &arm.stored(index).conversion) {
        (ExtentOf::Type, Conversion::Codec { codec, ty: value }) => {
            let codec = arm.codec(codec, value);
            quote!(__w::Extent::fixed(<#ty as __rt::Rep>::BITS, __rt::Adapted::<#codec>::FLAGS))
        }
        (ExtentOf::Type, _) => quote!(#whole #boxed),
        (ExtentOf::Implied, _) => quote!(#whole.lossy_if(<#ty as __w::Index>::IS_LOSSY_IMPLIED)),
        (ExtentOf::Prefix, _) => quote!(#whole.lossy_if(<#ty as __w::Index>::IS_LOSSY_PREFIX)),
        (ExtentOf::Untagged, _) => quote!(<#ty as __w::Tagged<#lifetime>>::BODY #boxed),
        (ExtentOf::Element, _) => quote!(<#ty as __w::Sequence<#lifetime>>::ELEMENT),
        (ExtentOf::Terminator(name), _) => {
            let terminator = arm.verbatim(name);
            quote!(const { __w::extent_of(&{ #terminator }) })
        }
    }
}

fn layer(layer: Layer<TokenStream, TokenStream>) -> TokenStream {
    let layer = match layer {
        Layer::Endian(endian) => {
            let endian = variant("Endian", endian);
            quote!(Endian(#endian))
        }
        Layer::Optional => quote!(Optional),
        Layer::Rest => quote!(Rest),
        Layer::Region(size) => {
            let size = option(size.map(|size| quote!(const { #size })));
            quote!(Region(#size))
        }
        Layer::Counted(count, element) => {
            let count = option(count.map(|count| quote!(const { #count })));
            quote!(Counted(#count, #element))
        }
        Layer::Terminated(terminator, element) => quote!(Terminated(#terminator, #element)),
        Layer::UpToNext(element) => quote!(UpToNext(#element)),
        Layer::OuterTag => quote!(OuterTag),
        Layer::Aligned(bytes, is_ignored) => quote!(Aligned(#bytes, #is_ignored)),
        Layer::Flag => quote!(Flag),
        Layer::Coefficient(number) => quote!(Coefficient(#number)),
        Layer::Covers(first, last) => quote!(Covers(#first, #last)),
    };
    quote!(__w::Layer::#layer)
}

fn piece(arm: Arm<'_>, piece: &Piece) -> TokenStream {
    let spelling = piece.to_string();
    let (kind, value) = match piece {
        Piece::Number(value) => (quote!(Number), value),
        Piece::Typed(value) => (quote!(Typed), value),
        Piece::Quoted(value) => (quote!(Quoted), value),
        Piece::Terminator(value) => (quote!(Terminator), value),
        _ => return quote!(__w::Piece::Text(#spelling)),
    };
    let seen = match (value, value.operands()) {
        (Expr::Constant(name), _) => {
            let constant = arm.verbatim(name);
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
    quote!(__w::Piece::#kind(#seen, #spelling))
}

/// What a binder adds to an error's path.
fn step(arm: Arm<'_>, index: usize) -> String {
    let field = arm.field(index);
    let slots = &arm.lowered.slots;
    let is_before_field = slots.get(index + 1).is_some_and(|next| next.field == slots[index].field);
    let step = match (arm.binder(index).role, &field.member) {
        (Role::Spare, _) if is_before_field => format!(".(padding before {})", field.name),
        (Role::Spare, _) => format!(".(padding after {})", field.name),
        (_, Member::Named(_)) => format!(".{}", field.name),
        (_, Member::Unnamed(nth)) if arm.variant.fields.len() > 1 => format!(".{}", nth.index),
        (_, Member::Unnamed(_)) => String::new(),
    };
    if arm.cx.item.is_enum { format!(".{}{step}", arm.term.name) } else { step }
}
