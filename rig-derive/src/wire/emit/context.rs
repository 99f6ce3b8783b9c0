//! What the generators share: how emitted code names the item, its binders and their numbers.

use crate::generated::gate::{define, gated};
use crate::support::located;
use crate::support::report::Report;
use crate::syntax::item::{Field, Item, Variant};
use crate::wire::expr::Meaning;
use crate::wire::lower::{self, Lowered};
use crate::wire::stored::{Conversion, Stored, eternal};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::Endian;
use rig_rep_core::model::sigma::{Binder, Checked, Expr, Iso, Measure, Presence, Shape, Telescope, Use};
use rig_rep_core::model::{Mark, Opaque};
use std::collections::HashSet;
use syn::{GenericParam, Lifetime};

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
}

/// One arm, as all the stages know it.
#[derive(Clone, Copy)]
pub struct Arm<'a> {
    pub cx: &'a Context<'a>,
    pub index: usize,
    pub variant: &'a Variant,
    pub lowered: &'a lower::Arm,
    pub term: &'a Telescope,
}

/// The lifetime of the input, and the parameters of an impl.
pub fn lifetime(item: &Item) -> (Lifetime, TokenStream) {
    let own = item.generics.lifetimes().next().map(|own| own.lifetime.clone());
    let mut generics = item.generics.clone();
    let fresh = Lifetime::new("'__w", Span::call_site());
    if own.is_none() {
        generics.params.insert(0, GenericParam::Lifetime(syn::LifetimeParam::new(fresh.clone())));
    }
    let bracketed: Vec<_> = generics.split_for_impl().0.into_token_stream().into_iter().collect();
    (own.unwrap_or(fresh), bracketed[1..bracketed.len() - 1].iter().cloned().collect())
}

/// The variables that emitted code has for a binder.
#[derive(Clone, Copy, Debug)]
pub enum Var {
    Site,
    /// What is on the wire.
    Stored,
    /// The field.
    Value,
    /// That of an index.
    Number,
    Start,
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
        Self { item, lowered, checked, report, wire: quote!(__w::Wire<#lifetime>), lifetime, generics }
    }

    pub fn arms(&'a self) -> impl Iterator<Item = Arm<'a>> {
        let all =
            self.item.variants.iter().zip(&self.lowered.arms).zip(&self.checked.term().arms).enumerate();
        all.map(|(index, ((variant, lowered), term))| Arm { cx: self, index, variant, lowered, term })
    }

    pub fn span(&self, mark: Option<Mark>) -> Span {
        located(self.report.span(mark, self.item.name.span()))
    }

    /// Whether the item is big-endian, as a const argument.
    pub fn is_big(&self) -> TokenStream {
        self.item
            .attributes
            .format()
            .map_or(quote!(__BIG), |format| format.is_big_endian().into_token_stream())
    }

    /// `impl<..> #name for the item where ..`.
    pub fn implement(&'a self, name: &TokenStream) -> TokenStream {
        let generics = &self.generics;
        let ty = &self.item.ty;
        let bounds = self.bounds();
        quote!(impl<#generics> #name for #ty where #bounds)
    }

    /// What follows that `where`.
    pub fn bounds(&'a self) -> TokenStream {
        let written = self.item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let bounds =
            self.arms().flat_map(|arm| (0..arm.term.binders.len()).flat_map(move |index| arm.bounds(index)));
        quote!(#(#written,)* #(#bounds,)*)
    }

    /// Defines `__Gated`, through which a field's wrong type gives one error.
    pub fn gate(&'a self) -> TokenStream {
        let all = self
            .arms()
            .flat_map(|arm| (0..arm.term.binders.len()).filter_map(move |index| arm.assertion(index)));
        let mut seen = HashSet::new();
        define(&all.map(eternal).filter(|assertion| seen.insert(assertion.to_string())).collect())
    }
}

impl<'a> Arm<'a> {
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
    pub fn field(self, index: usize) -> &'a Field {
        &self.variant.fields[self.lowered.slots[index].field]
    }

    /// The type that is stored, as code names it.
    pub fn ty(self, index: usize) -> TokenStream {
        self.gated(&self.stored(index).ty)
    }

    pub fn gated(self, ty: &TokenStream) -> TokenStream {
        if self.cx.item.is_generic_in(ty) { ty.clone() } else { gated(ty) }
    }

    /// The codec of a field and the type that it is for, as generic arguments.
    pub fn codec(self, codec: &TokenStream, ty: &TokenStream) -> TokenStream {
        if self.cx.item.is_generic_in(&quote!(#codec #ty)) {
            quote!(#codec, #ty)
        } else {
            gated(codec).into_iter().chain(quote!(, #ty)).collect()
        }
    }

    /// Whether some expression wants this of a binder.
    fn is_used(self, index: usize, wanted: Use) -> bool {
        let mut is_used = false;
        for binder in &self.term.binders {
            binder.visit_uses(&mut |used, _, how| is_used |= used == index && how == wanted);
        }
        is_used
    }

    /// Whether the stored type must be a number. A generic one is compared as that, unless it has other bounds too.
    pub fn is_number(self, index: usize) -> bool {
        let stored = self.stored(index);
        let may_be_value = self.is_used(index, Use::Either) && !self.binder(index).is_optional;
        let is_wanted =
            self.is_used(index, Use::Number) || may_be_value && self.cx.item.is_generic_in(&stored.ty);
        self.binder(index).is_index()
            || is_wanted && matches!(stored.conversion, Conversion::None | Conversion::Boxed)
    }

    /// The traits that the stored type needs beside `Wire`, each with a function that asks for it.
    fn needs(self, index: usize) -> Vec<(TokenStream, TokenStream)> {
        let shape = self.shape(index);
        let lifetime = &self.cx.lifetime;
        let needs = [
            (shape.has_ending(), quote!(__w::Sequence<#lifetime>), quote!(is_sequence)),
            (matches!(shape.content(), Shape::Tagged(_)), quote!(__w::Tagged<#lifetime>), quote!(is_tagged)),
            (self.is_number(index), quote!(__w::Index), quote!(is_number)),
        ];
        needs
            .into_iter()
            .filter(|(applies, ..)| *applies)
            .map(|(_, name, function)| (name, function))
            .collect()
    }

    fn bounds(self, index: usize) -> Vec<TokenStream> {
        let Stored { ty, span, conversion, .. } = self.stored(index);
        let lifetime = &self.cx.lifetime;
        if !self.cx.item.is_generic_in(ty) {
            return Vec::new();
        }
        let args = self.binder(index).args.is_empty().then(|| quote!(, Args = ()));
        // An `Implied` has its bound already, and a second would hide what the first says.
        let needs = self
            .needs(index)
            .into_iter()
            .map(|(name, _)| name)
            .filter(|_| !matches!(conversion, Conversion::Implied { .. }));
        let own = quote_spanned!(located(*span)=> #ty: __w::Wire<#lifetime #args> #(+ #needs)*);
        match conversion {
            Conversion::Codec { codec, ty } => {
                let is_number = self.is_used(index, Use::Number).then(|| quote!(#ty: __w::Index));
                let is_word = self.stored(index).word.as_ref().map(|_| quote!(#ty: __rt::Rep));
                [Some(quote!(#codec: __rt::Codec<#ty>)), is_number, is_word].into_iter().flatten().collect()
            }
            // Only its length is generic.
            Conversion::Array { .. } => Vec::new(),
            Conversion::Tight { ty, .. } => vec![own, quote!(#ty: __rt::Clone)],
            _ => vec![own],
        }
    }

    fn assertion(self, index: usize) -> Option<TokenStream> {
        let Stored { ty, conversion, .. } = self.stored(index);
        if self.cx.item.is_generic_in(ty) {
            return None;
        }
        let needs = self.needs(index).into_iter().map(|(_, function)| quote!(let _ = __w::#function::<#ty>;));
        Some(match conversion {
            Conversion::Codec { codec, ty } => quote!(let _ = <#codec as __rt::CodecFor<#ty>>::HOLDS;),
            Conversion::Tight { flagged: Some(inner), .. } => {
                quote!(let _ = <#inner as __w::IsFlagged>::HOLDS;)
            }
            Conversion::Array { element, .. } if needs.len() == 0 => {
                quote!(let _ = <#element as __w::IsField>::HOLDS;)
            }
            Conversion::Implied { .. } => quote!(let _ = <#ty as __w::IsField>::HOLDS;),
            _ if needs.len() > 0 && !self.binder(index).is_sequence => needs.collect(),
            _ => quote!(let _ = <#ty as __w::IsField>::HOLDS;),
        })
    }

    /// Whether a binder's field or type says `order = inherit`.
    pub fn inherits(self, index: usize) -> bool {
        self.field(index).attributes.inherits.or(self.cx.item.attributes.inherits).is_some()
    }

    /// Whether a binder is big-endian, as a const argument.
    pub fn is_big(self, index: usize) -> TokenStream {
        self.binder(index)
            .endian
            .map_or_else(|| self.cx.is_big(), |endian| (endian == Endian::Big).into_token_stream())
    }

    pub fn site_type(self, index: usize) -> TokenStream {
        let arm = self.index;
        let is_type_big = self.cx.is_big();
        let is_field_big = self.is_big(index);
        quote!(__w::Site<Self, #arm, #index, #is_type_big, #is_field_big>)
    }

    /// Declares the sites of all the binders.
    pub fn sites(self) -> TokenStream {
        let site = |index| {
            let name = Var::Site.of(index);
            let ty = self.site_type(index);
            quote!(let #name = <#ty>::NEW;)
        };
        (0..self.term.binders.len()).map(site).collect()
    }

    /// The path that builds and matches the arm.
    pub fn path(self) -> TokenStream {
        let name = &self.variant.name;
        if self.cx.item.is_enum { quote!(Self::#name) } else { quote!(Self) }
    }

    /// Each field's member, with its variable.
    pub fn fields(self) -> impl Iterator<Item = (&'a syn::Member, Ident)> {
        let names = self.variant.fields.iter().zip(&self.lowered.scope.names);
        names.map(|(field, name)| match name.meaning {
            Meaning::Binder(index) => (&field.member, Var::Value.of(index)),
            _ => (&field.member, format_ident!("__unknown")),
        })
    }

    /// The user's code as it was written.
    pub fn verbatim(self, name: &Opaque) -> &'a TokenStream {
        &self.lowered.scope.code(name).tokens
    }

    /// Turns the `number` of a field that is all of a binder's tag into the tag, or back.
    pub fn respelled(self, index: usize, tag: &Measure, number: TokenStream) -> TokenStream {
        let Expr::Field(holder, _) = tag.expr else { return number };
        let site = Var::Site.of(holder);
        let ty = self.ty(index);
        quote!(#site.respelled::<#ty>(#number))
    }

    /// Whether an `Option` is absent where nothing is left.
    pub fn ends_with_input(self, index: usize, presence: &Presence) -> TokenStream {
        let site = Var::Site.of(index);
        match presence {
            Presence::When(_) => quote!(false),
            Presence::Both(_) if self.term.prefix_of(index).is_none() => quote!(#site.takes_bytes()),
            Presence::Both(_) | Presence::BytesLeft => quote!(true),
        }
    }

    /// The binders that are checksums, each after those that it covers.
    pub fn checksums(self) -> impl Iterator<Item = usize> {
        let dropped = self.cx.checked.dropped(self.index).iter();
        dropped.filter(|dropped| dropped.iso == Iso::Graph).map(|dropped| dropped.index)
    }

    /// Whether a checksum needs to know where a binder starts, and where it ends.
    pub fn is_summed(self, index: usize) -> (bool, bool) {
        let sums = self
            .term
            .binders
            .iter()
            .enumerate()
            .filter_map(|(own, binder)| Some((own, &binder.checksum.as_ref()?.value)));
        sums.fold((false, false), |(start, end), (own, sum)| {
            (start || own == index || sum.first == index, end || own == index || sum.last == index)
        })
    }

    /// The checksum of a binder, where `between` gives the bytes between two variables.
    pub fn checksum(self, index: usize, between: &dyn Fn(Ident, Ident) -> TokenStream) -> TokenStream {
        let Some(clause) = &self.binder(index).checksum else { return quote!() };
        let first = clause.value.first;
        let last = clause.value.last;
        let ty = self.ty(index);
        let function = self.verbatim(&clause.value.function);
        if (first..=last).contains(&index) {
            let before = between(Var::Start.of(first), Var::Start.of(index));
            let after = between(Var::End.of(index), Var::End.of(last));
            quote_spanned!(self.cx.span(clause.mark)=> __w::sum_around::<#ty>(#function, #before, #after))
        } else {
            let bytes = between(Var::Start.of(first), Var::End.of(last));
            quote_spanned!(self.cx.span(clause.mark)=> __w::sum::<#ty>(#function, #bytes))
        }
    }
}
