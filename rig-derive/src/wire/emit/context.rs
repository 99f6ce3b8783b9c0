//! What the generators share: how emitted code names the item, its binders and their numbers.

use crate::emit::located;
use crate::lower::assertions::{define, gated};
use crate::report::Report;
use crate::syntax::item::{Item, Variant};
use crate::syntax::number::widened;
use crate::syntax::verbatim::refilled;
use crate::syntax::{is_punct, span_of};
use crate::wire::expr::Meaning;
use crate::wire::lower::{self, Lowered};
use crate::wire::stored::{Conversion, Stored};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::Endian;
use rig_rep_core::model::sigma::{Binder, Checked, Dropped, Expr, Iso, Telescope};
use rig_rep_core::model::{Mark, Opaque};
use std::collections::HashSet;
use syn::{GenericParam, Lifetime};

/// The clauses that measure a payload, in the order in which the checker solves them.
pub const MEASURES: [Iso; 3] = [Iso::Sum, Iso::List, Iso::Region];

pub struct Context<'a> {
    pub item: &'a Item,
    pub lowered: &'a Lowered,
    pub checked: &'a Checked,
    report: &'a Report,
    /// That of the input.
    pub lifetime: Lifetime,
    /// The trait, with that lifetime.
    pub wire: TokenStream,
    generics: TokenStream,
}

/// One arm, as all the stages know it.
#[derive(Clone, Copy)]
pub struct Arm<'a> {
    pub cx: &'a Context<'a>,
    pub index: usize,
    pub variant: &'a Variant,
    pub lowered: &'a lower::Arm,
    pub term: &'a Telescope,
    pub dropped: &'a [Dropped],
}

/// The lifetime of the input, and the parameters of an impl.
pub fn lifetime(item: &Item) -> (Lifetime, TokenStream) {
    let own = item.generics.lifetimes().next().map(|own| own.lifetime.clone());
    let (mut generics, fresh) = (item.generics.clone(), Lifetime::new("'__w", Span::call_site()));
    if own.is_none() {
        generics.params.insert(0, GenericParam::Lifetime(syn::LifetimeParam::new(fresh.clone())));
    }
    let bracketed: Vec<_> = generics.split_for_impl().0.into_token_stream().into_iter().collect();
    (own.unwrap_or(fresh), bracketed[1..bracketed.len() - 1].iter().cloned().collect())
}

/// The tokens with each lifetime as `'static`, for an item outside any impl.
fn eternal(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let replaced = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Ident(name) if is_punct(tokens[..index].last(), '\'') => {
            Ident::new("static", name.span()).into()
        }
        TokenTree::Group(group) => refilled(group, eternal(group.stream())),
        _ => token.clone(),
    });
    replaced.collect()
}

/// A variable of a binder.
pub fn variable(letter: char, index: usize) -> Ident {
    format_ident!("__{letter}{index}")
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
        all.map(|(index, ((variant, lowered), term))| Arm {
            cx: self,
            index,
            variant,
            lowered,
            term,
            dropped: self.checked.dropped(index),
        })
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
        let (generics, ty) = (&self.generics, &self.item.ty);
        let written = self.item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let bounds =
            self.arms().flat_map(|arm| (0..arm.term.binders.len()).flat_map(move |index| arm.bounds(index)));
        quote!(impl<#generics> #name for #ty where #(#written,)* #(#bounds,)*)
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

    /// The type that is stored, as code names it.
    pub fn ty(self, index: usize) -> TokenStream {
        let ty = &self.stored(index).ty;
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

    /// Whether some expression takes the binder's number.
    pub fn is_number(self, index: usize) -> bool {
        let mut is_number = false;
        for expr in self.term.binders.iter().flat_map(Binder::expressions) {
            expr.atoms(&mut |atom| is_number |= matches!(atom, Expr::Field(own, _) if *own == index));
        }
        is_number
    }

    /// The traits that the stored type needs beside `Wire`, each with a function that asks for it.
    fn needs(self, index: usize) -> Vec<(TokenStream, TokenStream)> {
        let (binder, lifetime) = (self.binder(index), &self.cx.lifetime);
        let needs = [
            (
                binder.count.is_some() || binder.until.is_some(),
                quote!(__w::Sequence<#lifetime>),
                quote!(is_sequence),
            ),
            (binder.tag.is_some(), quote!(__w::Tagged<#lifetime>), quote!(is_tagged)),
            (binder.is_index() || self.is_number(index), quote!(__w::Index), quote!(is_number)),
        ];
        needs
            .into_iter()
            .filter(|(applies, ..)| *applies)
            .map(|(_, name, function)| (name, function))
            .collect()
    }

    fn bounds(self, index: usize) -> Vec<TokenStream> {
        let (Stored { ty, span, conversion, .. }, lifetime) = (self.stored(index), &self.cx.lifetime);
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
            Conversion::Codec { codec, ty } => vec![quote!(#codec: __rt::Codec<#ty>)],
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
            Conversion::Implied { .. } => quote!(let _ = <#ty as __w::IsField>::HOLDS;),
            _ if needs.len() > 0 && !self.binder(index).is_sequence => needs.collect(),
            _ => quote!(let _ = <#ty as __w::IsField>::HOLDS;),
        })
    }

    /// Whether a binder is big-endian, as a const argument.
    pub fn is_big(self, index: usize) -> TokenStream {
        self.binder(index)
            .endian
            .map_or_else(|| self.cx.is_big(), |endian| (endian == Endian::Big).into_token_stream())
    }

    /// The byte order of the field that a binder's `tag` reads.
    pub fn is_tag_big(self, index: usize) -> TokenStream {
        let first = self.binder(index).tag.as_ref().and_then(|tag| tag.value.uses().first().copied());
        first.map_or_else(|| self.cx.is_big(), |(used, _)| self.is_big(used))
    }

    pub fn site(self, index: usize) -> TokenStream {
        let (arm, outer, own) = (self.index, self.cx.is_big(), self.is_big(index));
        quote!(__w::Site::<Self, #arm, #index, #outer, #own>::NEW)
    }

    /// Declares the sites of all the binders.
    pub fn sites(self) -> TokenStream {
        let site = |index| {
            let (name, site) = (variable('s', index), self.site(index));
            quote!(let #name = #site;)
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
        names.map(|(field, (_, meaning))| match meaning {
            Meaning::Binder(index) => (&field.member, variable('v', *index)),
            _ => (&field.member, format_ident!("__u")),
        })
    }

    /// The user's code as it was written.
    pub fn verbatim(self, name: &Opaque) -> TokenStream {
        self.lowered.scope.code.get(name).cloned().unwrap_or_default()
    }

    /// The user's code, in which each field is a place. `reference` makes a reference of a field's variable.
    fn code(self, name: &Opaque, reference: &TokenStream) -> TokenStream {
        self.lowered.scope.replace(self.verbatim(name), &mut |name, meaning| {
            let mut variable = match meaning {
                Meaning::Binder(index) => variable('v', index),
                Meaning::Raw => format_ident!("__u"),
                Meaning::Parameter => return name.to_token_stream(),
            };
            variable.set_span(located(name.span()));
            quote_spanned!(variable.span()=> (*#reference #variable))
        })
    }

    /// A constant or a literal, as an `i128`.
    pub fn constant(self, atom: &Expr) -> TokenStream {
        match atom {
            Expr::Literal(value) => Literal::i128_suffixed(*value).into_token_stream(),
            Expr::Constant(name) => {
                let wide = widened(&self.verbatim(name), None);
                quote!(const { #wide as __rt::i128 })
            }
            _ => quote!(0),
        }
    }

    /// An expression as an `Option<i128>`.
    pub fn number(self, expr: &Expr, reference: &TokenStream) -> TokenStream {
        match expr {
            Expr::Field(index, _) => variable('n', *index).into_token_stream(),
            Expr::External(name, _) => {
                let (code, is_big) = (self.code(name, reference), self.cx.is_big());
                let span = located(span_of(&self.verbatim(name)).unwrap_or_else(Span::call_site));
                quote_spanned!(span=> __w::number::<_, #is_big>(&(#code)))
            }
            Expr::Binary(operator, operands) => {
                let (name, [left, right]) = (
                    format_ident!("{}", format!("{operator:?}")),
                    operands.each_ref().map(|own| self.number(own, reference)),
                );
                match operator.syntax().0 {
                    // The right side may be code that is safe to run only if the left allows.
                    "&&" | "||" if !expr.is_constant() => quote!({
                        let __l = #left;
                        __w::Operator::#name.apply(__l, __rt::None).or_else(|| __w::Operator::#name.apply(__rt::Some(__l?), #right))
                    }),
                    _ => quote!(__w::Operator::#name.apply(#left, #right)),
                }
            }
            constant => {
                let value = self.constant(constant);
                quote!(__rt::Some(#value))
            }
        }
    }

    /// What a binder passes to its type.
    pub fn args(self, index: usize, reference: &TokenStream) -> TokenStream {
        let args = self.binder(index).args.iter().filter_map(|arg| match arg {
            Expr::External(name, _) => Some(self.code(name, reference)),
            _ => None,
        });
        let span = self.cx.span(self.binder(index).mark);
        if self.binder(index).args.is_empty() {
            quote_spanned!(span=> __w::NoArgs::NONE)
        } else {
            quote_spanned!(span=> (#(#args),*))
        }
    }

    /// The index that a clause of a binder determines.
    pub fn determined(self, by: usize, iso: Iso) -> Option<&'a Dropped> {
        self.dropped.iter().find(|dropped| dropped.by == by && dropped.iso == iso)
    }

    /// For an `Option` with `rest`, whether it is absent where nothing is left. An implied flag alone decides, and so
    /// does a condition on a value that can be empty.
    pub fn ends_with_input(self, index: usize) -> TokenStream {
        let (binder, site) = (self.binder(index), variable('s', index));
        match (&binder.rest, &binder.when) {
            (Some(_), Some(_)) if self.determined(index, Iso::Option).is_some() => quote!(false),
            (Some(_), Some(_)) if self.term.prefix_of(index).is_none() => quote!(#site.takes_bytes()),
            (rest, _) => rest.is_some().into_token_stream(),
        }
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
        let (first, last, ty) = (clause.value.first, clause.value.last, self.ty(index));
        let function = self.verbatim(&clause.value.function);
        if (first..=last).contains(&index) {
            let (before, after) = (
                between(variable('a', first), variable('a', index)),
                between(variable('z', index), variable('z', last)),
            );
            quote_spanned!(self.cx.span(clause.mark)=> __w::sum_around::<#ty>(#function, #before, #after))
        } else {
            let bytes = between(variable('a', first), variable('z', last));
            quote_spanned!(self.cx.span(clause.mark)=> __w::sum::<#ty>(#function, #bytes))
        }
    }
}
