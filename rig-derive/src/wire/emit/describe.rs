//! One descriptor for each field, the constants that are made from those, and the rules that only the
//! compiler can apply.

use super::context::{Context, Var, VariantContext};
use super::expr::{constant, literal_arguments};
use crate::generated::format_value;
use crate::support::located;
use crate::syntax::types::{bare, is_named};
use crate::wire::expr::Scope;
use crate::wire::recursion::{Container, Recursion};
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{
    Expr, ExtentOf, Layer, Piece, Presence, Role, Shape, SlotTerm, Typing, Use,
};
use syn::ext::IdentExt;
use syn::{Member, Type};

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

fn enum_value(owner: &str, value: impl std::fmt::Debug) -> TokenStream {
    let owner = format_ident!("{owner}");
    let name = format_ident!("{}", format!("{value:?}"));
    quote!(__rt::#owner::#name)
}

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

/// Fails the build even if nothing uses the type, unless it is generic.
pub fn forced(cx: &Context<'_>) -> Option<TokenStream> {
    cx.item.concrete().map(|ty| quote!(const _: () = <#ty as __w::Wire<'static>>::__SOUND;))
}

/// A call for each plain field that a binder's expressions take as a number.
fn numbers_are_clear(variant: VariantContext<'_>, index: usize) -> TokenStream {
    let binder = variant.binder(index);
    // A field that is all of a tag stands for its bytes.
    let holder = match binder.tag.as_ref().map(|tag| &tag.value) {
        Some(Expr::Field(holder, _)) => Some(*holder),
        _ => None,
    };
    let mut calls = TokenStream::new();
    binder.visit_uses(&mut |used, mark, how| {
        if how == Use::Number
            && Some(used) != holder
            && !variant.binder(used).is_index()
            && variant.is_number(used)
        {
            let ty = variant.ty(used);
            calls.extend(quote_spanned!(variant.cx.span(mark)=> __w::require_one_number::<#ty>();));
        }
    });
    calls
}

/// A call for each rule, with the span to blame.
fn sound(cx: &Context<'_>) -> TokenStream {
    let wire = &cx.wire;
    let [.., layout_constant] = cx.constant_names();
    let layout = quote!(<Self as #wire>::#layout_constant);
    let mut calls = TokenStream::new();
    for (variant, index) in cx.binders() {
        calls.extend(binder_is_sound(variant, index, &layout));
    }
    for VariantContext { index, term, .. } in cx.variants() {
        let span = cx.span(term.mark);
        if cx.lowered.tags.is_some() {
            calls.extend(quote_spanned!(span=> __w::require_tag(__plan, #index);));
        } else if index > 0 {
            calls.extend(quote_spanned!(span=> __w::require_apart(#layout, #index, __rt::None);));
        }
    }
    let pinned = cx.item.attributes.schema.as_ref().map(|pinned| {
        let value = pinned.literal.map_or_else(|| pinned.widened(None), |value| quote!(#value));
        quote_spanned!(located(pinned.span)=> __w::require_schema(#layout, #value);)
    });
    quote! {
        let __plan = <Self as #wire>::__PLAN;
        #calls
        #pinned
    }
}

/// The calls for the rules on one binder.
fn binder_is_sound(variant: VariantContext<'_>, index: usize, layout: &TokenStream) -> TokenStream {
    let binder = variant.binder(index);
    let span = variant.cx.span(binder.mark);
    let ty = variant.ty(index);
    let nth = variant.index;
    let mut calls = if binder.recursive.is_some() {
        let real = real_slot(variant, index);
        quote_spanned!(span=> __w::require_cycle::<Self, #ty>(__plan, #nth, #index, &#real);)
    } else {
        quote_spanned!(span=> __w::require_slot::<Self, #ty>(__plan, #nth, #index);)
    };

    if matches!(variant.shape(index).content(), Shape::UpTo(_)) {
        calls.extend(quote_spanned!(span=> __w::require_apart(#layout, #nth, __rt::Some(#index));));
    }

    // A field's `endian` is its prefix's too.
    let is_alone = binder.role != Role::Prefix && variant.term.prefix_of(index).is_none();
    let stated = binder.endian.and(variant.field(index)).and_then(|field| field.attributes.endian);
    let chosen = binder.order.as_ref().map(|order| variant.cx.span(order.mark));
    if let Some(span) = stated.map(|endian| located(endian.span)).or(chosen).filter(|_| is_alone) {
        calls.extend(quote_spanned!(span=> __w::require_heeded::<#ty>(__plan, #nth, #index);));
    }

    calls.extend(numbers_are_clear(variant, index));
    calls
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

/// The type that the constants have in place of a recursive field's.
fn stand_in(variant: VariantContext<'_>, Recursion { held, container }: &Recursion) -> TokenStream {
    let held = variant.gated(held);
    let is_sequence = *container != Container::Box;
    quote!(__w::StandIn<#held, #is_sequence>)
}

/// The extent and the layers of a binder's slot.
fn slot(
    variant: VariantContext<'_>,
    index: usize,
    stand_in: Option<&TokenStream>,
) -> (TokenStream, TokenStream) {
    let SlotTerm { of, layers, .. } = variant.cx.checked.slot(variant.index, index);
    let extent = |of| extent(variant, index, stand_in, of);
    let number = |expr| constant(&variant.lowered.scope, expr);
    let layers = layers.into_iter().map(|term| layer(term.map(&extent, &number)));
    (extent(of), quote!(&[#(#layers),*]))
}

/// The slot of a recursive binder, without its stand-in.
fn real_slot(variant: VariantContext<'_>, index: usize) -> TokenStream {
    let name = &*variant.binder(index).name;
    let (of, layers) = slot(variant, index, None);
    quote!(__w::Slot::new(#name, #of, #layers))
}

/// Whether an `Option` is absent where nothing is left.
pub fn ends_with_input(variant: VariantContext<'_>, index: usize, presence: &Presence) -> TokenStream {
    match presence {
        Presence::When(_) => quote!(false),
        Presence::BytesLeft => quote!(true),
        Presence::Both(_) if variant.term.prefix_of(index).is_some() => quote!(true),
        Presence::Both(_) if variant.binder(index).recursive.is_some() => {
            let real = real_slot(variant, index);
            quote!(const { #real.takes_bytes() })
        }
        Presence::Both(_) => {
            let site = Var::Site.of(index);
            quote!(#site.takes_bytes())
        }
    }
}

/// Whether a binder is an array of bytes that chooses the type's byte order. Its extent cannot tell that those
/// are the same in both orders.
fn chooses_by_bytes(variant: VariantContext<'_>, index: usize) -> bool {
    let ty = variant.field(index).map(|field| bare(&field.ty));
    let is_bytes = matches!(ty, Some(Type::Array(array)) if is_named(&array.elem, "u8"));
    is_bytes && variant.cx.checked.term().is_ordered_by(index)
}

fn extent(
    variant: VariantContext<'_>,
    index: usize,
    stand_in: Option<&TokenStream>,
    of: ExtentOf<'_>,
) -> TokenStream {
    let stored = variant.stored(index);
    let ty = stand_in.cloned().unwrap_or_else(|| variant.ty(index));
    let lifetime = &variant.cx.lifetime;
    let [_, extent_constant, _] = variant.cx.constant_names();
    let whole = quote!(<#ty as __w::Wire<#lifetime>>::#extent_constant);
    let body = quote!(<#ty as __w::Tagged<#lifetime>>::BODY);
    let is_owned = stored.recursion.as_ref().is_some_and(|recursion| recursion.container == Container::Owned);
    let allocates = is_owned || matches!(stored.conversion, Conversion::Boxed);
    let allocating = allocates.then(|| quote!(.allocating_if(true)));
    match (of, &stored.conversion) {
        (ExtentOf::Type | ExtentOf::Untagged, Conversion::Codec { codec, ty: value }) => {
            let codec = variant.codec(codec, value);
            let convert = quote!(<#codec as __w::Convert<#lifetime, #value>>);
            match of {
                ExtentOf::Type if variant.cx.is_bit_stream() => quote!(#whole.converted(#convert::__EXTENT)),
                ExtentOf::Type => quote!(#convert::__EXTENT),
                _ => quote!(#body.lossy_if(#convert::LOSSY)),
            }
        }
        (ExtentOf::Type, Conversion::Magic { .. }) => quote!(#whole.in_any_format()),
        (ExtentOf::Type, Conversion::None) if chooses_by_bytes(variant, index) => {
            quote!(#whole.in_any_format())
        }
        (ExtentOf::Untagged, _) if stand_in.is_none() => quote!(#body #allocating),
        (ExtentOf::Type | ExtentOf::Untagged, _) => quote!(#whole #allocating),
        (ExtentOf::Implied, _) => quote!(#whole.as_index(<#ty as __w::Index>::IS_LOSSY_IMPLIED)),
        (ExtentOf::Prefix, _) => quote!(#whole.as_index(<#ty as __w::Index>::IS_LOSSY_PREFIX)),
        (ExtentOf::Element, _) if stand_in.is_some() => quote!(<#ty>::ELEMENT),
        (ExtentOf::Element, _) => quote!(<#ty as __w::Sequence<#lifetime>>::ELEMENT),
        (ExtentOf::Terminator(name), _) => {
            let terminator = variant.verbatim(name);
            quote!(const { __w::extent_of(&{ #terminator }) })
        }
    }
}

fn layer(layer: Layer<TokenStream, TokenStream>) -> TokenStream {
    let layer = match layer {
        Layer::Endian(endian) => {
            let endian = enum_value("Endian", endian);
            quote!(Endian(#endian))
        }
        Layer::ChosenOrder => quote!(ChosenOrder),
        Layer::ChoosesOrder => quote!(ChoosesOrder),
        Layer::Magic => quote!(Magic),
        Layer::Recursive => quote!(Recursive),
        Layer::Filled(fill, is_ignored) => quote!(Filled(#fill, #is_ignored)),
        Layer::Optional => quote!(Optional),
        Layer::Rest => quote!(Rest),
        Layer::Region(size) => {
            let size = option(size.map(|size| quote!(const { #size })));
            quote!(Region(#size))
        }
        Layer::Narrowed(bits) => {
            let bits = option(bits.map(|bits| quote!(const { #bits })));
            quote!(Narrowed(#bits))
        }
        Layer::Counted(count, element) => {
            let count = option(count.map(|count| quote!(const { #count })));
            quote!(Counted(#count, #element))
        }
        Layer::Terminated(terminator, element) => quote!(Terminated(#terminator, #element)),
        Layer::UpToNext(element) => quote!(UpToNext(#element)),
        Layer::OuterTag => quote!(OuterTag),
        Layer::Aligned(bytes, is_ignored) => {
            let bytes = option(bytes);
            quote!(Aligned(#bytes, #is_ignored))
        }
        Layer::UnpaddedEnd => quote!(UnpaddedEnd),
        Layer::Flag => quote!(Flag),
        Layer::Coefficient(number) => quote!(Coefficient(#number)),
        Layer::Covers(first, last) => quote!(Covers(#first, #last)),
    };
    quote!(__w::Layer::#layer)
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
