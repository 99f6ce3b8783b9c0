//! What the generators share: how emitted code names the item, its binders and their numbers.

use crate::generated::gate::gated;
use crate::support::gather::GatherTokens;
use crate::support::located;
use crate::support::report::Report;
use crate::syntax::item::{Field, Item, Variant};
use crate::syntax::span_of;
use crate::syntax::types::wrapped;
use crate::wire::expr::Meaning;
use crate::wire::lifetime::of_input;
use crate::wire::lower::{Lowered, LoweredVariant};
use crate::wire::stored::{Conversion, Stored};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::Endian;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Binder, Checked, Iso, Shape, Telescope};
use rig_rep_core::model::{Mark, Opaque};
use syn::{GenericParam, Lifetime, LifetimeParam};

#[derive(Clone)]
pub struct Context<'a> {
    pub item: &'a Item,
    pub lowered: &'a Lowered,
    pub checked: &'a Checked,
    report: &'a Report,
    /// That of the input.
    pub lifetime: Lifetime,
    /// The trait, with that lifetime.
    pub wire: TokenStream,
    /// The parameters of an impl.
    pub generics: TokenStream,
    /// Where the type chooses its byte order: whether the code is for big-endian.
    is_chosen_big: bool,
}

/// One variant, or the struct, as all the stages know it.
#[derive(Clone, Copy)]
pub struct VariantContext<'a> {
    pub cx: &'a Context<'a>,
    pub index: usize,
    pub syntax: &'a Variant,
    pub lowered: &'a LoweredVariant,
    pub term: &'a Telescope,
}

/// The lifetime of the input, and the parameters of an impl.
pub fn lifetime(item: &Item) -> (Lifetime, TokenStream) {
    let mut generics = item.generics.clone();
    let lifetime = of_input(item);
    if item.generics.lifetimes().next().is_none() {
        generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime.clone())));
    }
    let (bracketed, ..) = generics.split_for_impl();
    let bracketed = bracketed.into_token_stream().into_iter().collect_vec();
    (lifetime, bracketed[1..bracketed.len() - 1].iter().cloned().collect())
}

/// The variables that emitted code has for a binder.
#[derive(Clone, Copy, Debug)]
pub enum Var {
    /// The `Site` that says where it lies.
    Site,
    /// What is on the wire.
    Stored,
    /// The field.
    Value,
    /// That of an index.
    Number,
    /// Where its bytes begin.
    Start,
    /// Where they end.
    End,
    /// The bytes that a field is loaded from later.
    Run,
    /// Where an index is written later.
    Room,
}

impl Var {
    pub fn of(self, binder: usize) -> Ident {
        format_ident!("__{}{binder}", format!("{self:?}").to_lowercase())
    }
}

pub fn measure(iso: Iso) -> TokenStream {
    match iso {
        Iso::Option => quote!(__w::Measure::Presence),
        Iso::Sum => quote!(__w::Measure::Tag),
        Iso::List => quote!(__w::Measure::Count),
        _ => quote!(__w::Measure::Bytes),
    }
}

impl<'a> Context<'a> {
    pub fn new(item: &'a Item, lowered: &'a Lowered, checked: &'a Checked, report: &'a Report) -> Self {
        let (lifetime, generics) = lifetime(item);
        let wire = quote!(__w::Wire<#lifetime>);
        Self { item, lowered, checked, report, wire, lifetime, generics, is_chosen_big: false }
    }

    /// The same, for the code of one of the byte orders that the type may choose.
    pub fn in_order(&self, is_chosen_big: bool) -> Self {
        Self { is_chosen_big, ..self.clone() }
    }

    /// What the type's `validate` says of a reference to a value, if it has one.
    pub fn verdict(&self, value: &TokenStream) -> Option<TokenStream> {
        let validate = self.lowered.validate.as_ref()?;
        let span = span_of(validate).map_or_else(Span::call_site, located);
        Some(quote_spanned!(span=> __w::judge(#value, #validate)))
    }

    /// The limit on the depth of its recursive fields.
    pub fn max_depth(&self) -> TokenStream {
        if self.checked.term().max_depth.is_some() {
            quote!(__MAX_DEPTH)
        } else {
            quote!(__w::Depth::DEFAULT)
        }
    }

    /// Gives some code for a variant a stack frame of its own in a debug build. In a cycle, each level would
    /// else pay for the frames of all the variants.
    pub fn apart(&self, body: TokenStream) -> TokenStream {
        let is_flat = |variant: &LoweredVariant| variant.slots.iter().all(|slot| slot.stored.is_total);
        if !self.item.is_enum || self.lowered.variants.iter().all(is_flat) {
            return body;
        }
        quote! {
            __w::evaluate(#[cfg_attr(not(debug_assertions), inline(always))] || {
                #body
            })
        }
    }

    pub fn variants(&'a self) -> impl Iterator<Item = VariantContext<'a>> {
        (0..self.item.variants.len()).map(|index| VariantContext {
            cx: self,
            index,
            syntax: &self.item.variants[index],
            lowered: &self.lowered.variants[index],
            term: &self.checked.term().arms[index],
        })
    }

    /// Each binder of each variant, by its index there.
    pub fn binders(&'a self) -> Vec<(VariantContext<'a>, usize)> {
        let mut binders = Vec::new();
        for variant in self.variants() {
            for index in 0..variant.term.binders.len() {
                binders.push((variant, index));
            }
        }
        binders
    }

    pub fn span(&self, mark: Option<Mark>) -> Span {
        located(self.report.span(mark, self.item.name.span()))
    }

    /// Whether the item is big-endian, as a const argument.
    pub fn is_big(&self) -> TokenStream {
        match self.item.attributes.format() {
            Some(format) => format.is_big_endian().into_token_stream(),
            None if self.checked.term().order.is_some() => self.is_chosen_big.into_token_stream(),
            None => quote!(__BIG),
        }
    }
}

impl<'a> VariantContext<'a> {
    pub fn binder(self, index: usize) -> &'a Binder {
        &self.term.binders[index]
    }

    pub fn stored(self, index: usize) -> &'a Stored {
        &self.lowered.slots[index].stored
    }

    pub fn shape(self, index: usize) -> &'a Shape {
        self.cx.checked.shape(self.index, index)
    }

    /// The field that a binder is, or belongs to.
    pub fn field(self, index: usize) -> Option<&'a Field> {
        Some(&self.syntax.fields[self.lowered.slots[index].field?])
    }

    /// The type that is stored, as code names it.
    pub fn ty(self, index: usize) -> TokenStream {
        let is_converted = self.field(index).is_some_and(|field| field.attributes.with.is_some());
        match &self.stored(index).conversion {
            // The gate must come before the trait is looked for.
            Conversion::Codec { codec, ty } if is_converted => {
                let codec = self.codec(codec, ty);
                let lifetime = &self.cx.lifetime;
                quote!(<#codec as __w::Convert<#lifetime, #ty>>::Stored)
            }
            _ => self.gated(&self.stored(index).ty),
        }
    }

    pub fn gated(self, ty: &TokenStream) -> TokenStream {
        if self.cx.item.is_generic_in(ty) { ty.clone() } else { gated(ty) }
    }

    /// The type that is written. A conversion's may borrow from the value, so its lifetime is inferred.
    pub fn written_ty(self, index: usize) -> TokenStream {
        if matches!(self.stored(index).conversion, Conversion::Codec { .. }) {
            quote!(_)
        } else {
            self.ty(index)
        }
    }

    /// The conversion for a field of the type `ty`, as code names it.
    pub fn codec(self, codec: &TokenStream, ty: &TokenStream) -> TokenStream {
        if self.cx.item.is_generic_in(&quote!(#codec #ty)) { codec.clone() } else { gated(codec) }
    }

    /// Whether a binder's field or type says `order = inherit`.
    pub fn inherits(self, index: usize) -> bool {
        self.field(index)
            .and_then(|field| field.attributes.inherits)
            .or(self.cx.item.attributes.inherits)
            .is_some()
    }

    /// Whether a binder is big-endian, as a const argument.
    pub fn is_big(self, index: usize) -> TokenStream {
        match self.binder(index).endian {
            Some(endian) => (endian == Endian::Big).into_token_stream(),
            None if self.binder(index).order.is_some() => quote!(false),
            None => self.cx.is_big(),
        }
    }

    pub fn site_type(self, index: usize) -> TokenStream {
        self.site_type_in(index, &self.is_big(index))
    }

    /// The same, given whether the binder is big-endian.
    pub fn site_type_in(self, index: usize, is_field_big: &TokenStream) -> TokenStream {
        let nth = self.index;
        let is_type_big = self.cx.is_big();
        let narrow = self.binder(index).bits.as_ref().map(|_| quote!(, __w::Narrow));
        quote!(__w::Site<Self, #nth, #index, #is_type_big, #is_field_big #narrow>)
    }

    /// Declares the sites of all the binders.
    pub fn sites(self) -> TokenStream {
        let site = |index| {
            let name = Var::Site.of(index);
            let ty = self.site_type(index);
            quote!(let #name = <#ty>::NEW;)
        };
        (0..self.term.binders.len()).map_to_tokens(site)
    }

    /// The path that builds and matches the variant.
    pub fn path(self) -> TokenStream {
        let name = &self.syntax.name;
        if self.cx.item.is_enum { quote!(Self::#name) } else { quote!(Self) }
    }

    /// Each field's member, with its variable.
    pub fn fields(self) -> impl Iterator<Item = (&'a syn::Member, Ident)> {
        let names = self.syntax.fields.iter().zip(&self.lowered.scope.names);
        names.map(|(field, name)| match name.meaning {
            Meaning::Binder(index) => (&field.member, Var::Value.of(index)),
            _ => (&field.member, format_ident!("__unknown")),
        })
    }

    /// The user's code as it was written.
    pub fn verbatim(self, name: &Opaque) -> &'a TokenStream {
        &self.lowered.scope.code(name).tokens
    }

    /// The binders that are dropped in this way, each after those that it is computed from.
    pub fn dropped_by(self, iso: Iso) -> impl Iterator<Item = usize> {
        let dropped = self.cx.checked.dropped(self.index).iter();
        dropped.filter(move |dropped| dropped.iso == iso).map(|dropped| dropped.index)
    }

    /// Whether a checksum needs to know where a binder starts, and where it ends.
    pub fn is_summed(self, index: usize) -> (bool, bool) {
        let mut needs_start = false;
        let mut needs_end = false;
        for (holder, binder) in self.term.binders.iter().enumerate() {
            let Some(checksum) = &binder.checksum else { continue };
            needs_start |= holder == index || checksum.value.first == index;
            needs_end |= holder == index || checksum.value.last == index;
        }
        (needs_start, needs_end)
    }

    /// The checksum of a binder, where `between` gives the bytes between two variables.
    pub fn checksum(self, index: usize, between: &dyn Fn(Ident, Ident) -> TokenStream) -> TokenStream {
        let Some(clause) = &self.binder(index).checksum else { return quote!() };
        let first = clause.value.first;
        let last = clause.value.last;
        let stored = self.ty(index);
        let converted = self.field(index).filter(|field| field.attributes.with.is_some());
        let number = converted.and_then(|field| wrapped(&field.ty, "Implied"));
        let ty = number.map_or(stored.clone(), ToTokens::to_token_stream);
        let function = self.verbatim(&clause.value.function);
        let sum = if (first..=last).contains(&index) {
            let before = between(Var::Start.of(first), Var::Start.of(index));
            let after = between(Var::End.of(index), Var::End.of(last));
            quote_spanned!(self.cx.span(clause.mark)=> __w::sum_around::<#ty>(#function, #before, #after))
        } else {
            let bytes = between(Var::Start.of(first), Var::End.of(last));
            quote_spanned!(self.cx.span(clause.mark)=> __w::sum::<#ty>(#function, #bytes))
        };
        if number.is_some() { quote!(<#stored as ::core::convert::From<#ty>>::from(#sum)) } else { sum }
    }
}
