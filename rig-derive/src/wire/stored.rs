//! From a field's Rust type to the type that is read and written for it.

use super::lifetime::{eternal, of_input};
use super::magic::Magic;
use super::recursion::{Recursion, refuse_recursion};
use crate::support::report::fail;
use crate::syntax::item::{Field, Item};
use crate::syntax::meta::find;
use crate::syntax::number::Number;
use crate::syntax::types::{bare, is_named, is_sequence, last_segment, plain_path, shown, wrapped};
use crate::syntax::{mentions, span_of};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::model::Base;
use syn::{ConstParam, GenericParam, LifetimeParam, Type, TypeArray, TypeParam};

/// What is on the wire for one binder.
pub struct Stored {
    pub ty: TokenStream,
    /// The type as a diagram shows it.
    pub text: String,
    pub span: Span,
    pub conversion: Conversion,
    pub is_sequence: bool,
    /// Whether its name says that it has a fixed size, and that all its bits are values.
    pub is_total: bool,
    /// The type whose integer is stored, under `word`.
    pub word: Option<TokenStream>,
    pub recursion: Option<Recursion>,
}

/// How the stored value becomes the field's, or what its `Option` holds.
pub enum Conversion {
    None,
    /// The field has no value but what `Implied` keeps, or nothing if it is stored as another type.
    Implied {
        keeps: bool,
    },
    /// It has no field.
    Hidden,
    /// Nor has this, whose type needs a definition.
    Magic {
        definition: TokenStream,
    },
    /// By a `Convert`, which any `Codec` is.
    Codec {
        codec: TokenStream,
        ty: TokenStream,
    },
    Boxed,
    /// An array whose elements may be no `Rep`s. `elements` is the type that says which, and `chooser`
    /// that as an `Array` of them.
    Array {
        element: TokenStream,
        len: TokenStream,
        elements: TokenStream,
        chooser: TokenStream,
    },
    /// Through a struct that derives `Rep` with `via = tight`, which is defined here.
    Tight {
        name: TokenStream,
        ty: TokenStream,
        definition: TokenStream,
        flagged: Option<TokenStream>,
    },
}

impl Stored {
    fn of(ty: &Type, conversion: Conversion) -> Self {
        let tokens = ty.to_token_stream();
        let text = without_lifetimes(&shown(&tokens));
        let span = span_of(&tokens).unwrap_or_else(Span::call_site);
        Self {
            ty: tokens,
            text,
            span,
            conversion,
            is_sequence: is_sequence(ty),
            is_total: is_total(ty),
            word: None,
            recursion: None,
        }
    }

    /// The same field, stored as another type.
    fn through(self, ty: TokenStream) -> Self {
        Self { ty, is_sequence: false, ..self }
    }

    pub fn prefix(ty: &Type) -> Self {
        Self::of(ty, Conversion::Hidden)
    }

    /// Something that has no field.
    fn hidden(ty: TokenStream, text: String, span: Span, conversion: Conversion) -> Self {
        Self { ty, text, span, conversion, is_sequence: false, is_total: false, word: None, recursion: None }
    }

    pub fn padding(bits: TokenStream, is_ignored: bool, span: Span) -> Self {
        Self::hidden(quote!(__w::Zeros<#bits, #is_ignored>), "zeros".into(), span, Conversion::Hidden)
    }

    pub fn magic(Magic { ty, definition, text, span }: Magic) -> Self {
        Self::hidden(ty, text, span, Conversion::Magic { definition })
    }

    /// For a field whose `recursive` is at `span`.
    fn recursive(field: &Field, ty: &Type, span: Span) -> syn::Result<Self> {
        let recursion = Some(Recursion::new(field, ty, span)?);
        Ok(Self { recursion, ..Self::boxed(ty).unwrap_or_else(|| Self::of(ty, Conversion::None)) })
    }

    fn boxed(ty: &Type) -> Option<Self> {
        let inner = wrapped(ty, "Box").filter(|_| !is_sequence(ty))?;
        Some(Self { is_total: false, ..Self::of(inner, Conversion::Boxed) })
    }

    /// `ty` is the field's type without its `Option`, and `is_packed` whether it may share bytes with others.
    /// `serial` tells its helper type from those of other fields.
    pub fn new(item: &Item, field: &Field, ty: &Type, is_packed: bool, serial: usize) -> syn::Result<Self> {
        let attributes = &field.attributes;
        if let Some(entry) = find(&attributes.wire, "recursive") {
            return Self::recursive(field, ty, entry.word()?);
        }
        if let Some(with) = &attributes.with {
            let span = span_of(with).unwrap_or(field.span);
            let stored = match wrapped(ty, "Implied") {
                Some(number) => {
                    let converted = quote_spanned!(span=> __w::Converted<#with, #number>);
                    Self::of(number, Conversion::Implied { keeps: false }).through(converted)
                }
                None => Self::by_codec(item, ty, with),
            };
            return Ok(Self { is_total: false, span, ..stored });
        }
        if attributes.skip.is_some() {
            return Ok(Self::by_codec(item, ty, &quote!(__w::Skip)).through(quote!(())));
        }
        if let Some(span) = attributes.word {
            return Self::as_word(item, ty, serial, span);
        }

        refuse_recursion(item, ty.to_token_stream(), field.span)?;
        if attributes.opaque {
            return Ok(Self { is_sequence: false, is_total: false, ..Self::of(ty, Conversion::None) });
        }
        if let Some(inner) = wrapped(ty, "Implied") {
            return Self::implied(inner);
        }
        if let Some(boxed) = Self::boxed(ty) {
            return Ok(boxed);
        }

        let is_bool = is_named(ty, "bool");
        if is_bool && is_packed {
            return Ok(Self::by_codec(item, ty, &quote!(__w::Bit)));
        }
        if !is_bool && tightens(ty) {
            return Ok(tight(item, ty, serial, None));
        }
        match array(item, ty) {
            Some(stored) => Ok(stored),
            None => Ok(Self::of(portable(ty)?, Conversion::None)),
        }
    }

    fn by_codec(item: &Item, ty: &Type, codec: &TokenStream) -> Self {
        let conversion = Conversion::Codec { codec: codec.clone(), ty: ty.to_token_stream() };
        let lifetime = of_input(item);
        Self::of(ty, conversion).through(quote!(<#codec as __w::Convert<#lifetime, #ty>>::Stored))
    }

    /// For a field whose `word` is at `span`.
    fn as_word(item: &Item, ty: &Type, serial: usize, span: Span) -> syn::Result<Self> {
        if is_sequence(ty) {
            return fail(span, "a sequence has no integer to store: put `word` on the type of its elements");
        }
        let has_parts = matches!(bare(ty), Type::Array(_) | Type::Tuple(_)) || is_option_or_result(ty);
        if has_parts {
            return Ok(tight(item, ty, serial, Some(span)));
        }
        Ok(Self { word: Some(ty.to_token_stream()), ..Self::by_codec(item, ty, &quote!(__w::AsWord)) })
    }

    /// For an `Implied<inner>`.
    fn implied(inner: &Type) -> syn::Result<Self> {
        if is_named(inner, "bool") {
            return Ok(Self::of(inner, Conversion::Implied { keeps: false }).through(quote!(__rt::u1)));
        }
        Ok(Self::of(portable(inner)?, Conversion::Implied { keeps: true }))
    }
}

/// The type, unless its width depends on the machine.
pub fn portable(ty: &Type) -> syn::Result<&Type> {
    match span_of(&ty.to_token_stream()).filter(|_| is_named(ty, "usize") || is_named(ty, "isize")) {
        Some(span) => {
            fail(span, "this integer has a different width on different machines: use a 32-bit or 64-bit one")
        }
        None => Ok(ty),
    }
}

fn without_lifetimes(text: &str) -> String {
    let mut pieces = text.split('\'');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let after_name = piece.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        plain += after_name.trim_start_matches([',', ' ']);
    }
    plain.replace("<>", "")
}

fn is_total(ty: &Type) -> bool {
    match (bare(ty), last_segment(ty)) {
        (Type::Array(array), _) => is_total(&array.elem),
        (_, Some(last)) if last.arguments.is_none() => {
            let base = Base::named(&last.ident.to_string());
            matches!(base, Some(Base::Unsigned(_) | Base::Signed(_) | Base::F32 | Base::F64 | Base::Bool))
                || last.ident == "Ipv4Addr"
                || last.ident == "Ipv6Addr"
        }
        _ => false,
    }
}

/// Whether a container would store it in fewer bits than it takes alone.
pub fn tightens(ty: &Type) -> bool {
    match bare(ty) {
        Type::Array(array) => tightens(&array.elem),
        Type::Tuple(tuple) => tuple.elems.iter().any(tightens),
        _ => is_named(ty, "bool") || is_option_or_result(ty),
    }
}

fn is_option_or_result(ty: &Type) -> bool {
    last_segment(ty)
        .is_some_and(|last| (last.ident == "Option" || last.ident == "Result") && !last.arguments.is_none())
}

/// An array of what may be a `Wire` alone. The compiler can be asked that only of a type that is not generic.
fn array(item: &Item, ty: &Type) -> Option<Stored> {
    let Type::Array(TypeArray { elem, len, .. }) = bare(ty) else { return None };
    let element = elem.to_token_stream();
    if is_total(elem) || plain_path(elem).is_none() || item.is_generic_in(&element) {
        return None;
    }
    let closed = eternal(element.clone());
    let elements = quote!(__w::Elements<{ __w::Probe::<#closed>::__IS_REP }>);
    let len = Number::new(len.to_token_stream()).tokens;
    let chooser = quote!(<#elements as __w::Array<#element, { #len }>>);
    let stored = quote!(#chooser::Stored);
    Some(Stored::of(ty, Conversion::Array { element, len, elements, chooser }).through(stored))
}

/// Stores a type as a container would, through a struct that derives `Rep`.
fn tight(item: &Item, ty: &Type, serial: usize, word: Option<Span>) -> Stored {
    let name = format_ident!("__Tight{serial}");
    let krate = &item.krate;
    let tokens = ty.to_token_stream();
    let mut declared = Vec::new();
    let mut passed = Vec::new();
    for parameter in &item.generics.params {
        let (ident, argument) = match parameter {
            GenericParam::Lifetime(LifetimeParam { lifetime, .. }) => (&lifetime.ident, quote!(#lifetime)),
            GenericParam::Type(TypeParam { ident, .. }) | GenericParam::Const(ConstParam { ident, .. }) => {
                (ident, quote!(#ident))
            }
        };
        if mentions(&tokens, &|mentioned| mentioned == ident) {
            declared.push(match parameter {
                GenericParam::Const(ConstParam { ty, .. }) => quote!(const #ident: #ty),
                _ => argument.clone(),
            });
            passed.push(argument);
        }
    }

    // Behind the gate, a payload that has no fixed size gives no error of its own. That derive has a gate
    // too.
    let flagged = wrapped(ty, "Option");
    let gated = flagged.filter(|inner| !tightens(inner) && declared.is_empty());
    let inner =
        gated.map_or_else(|| tokens.clone(), |inner| quote!(::core::option::Option<__Flagged<#inner>>));
    let word = word.map(|span| quote_spanned!(span=> #[rep(word)]));
    let definition = quote! {
        #[derive(#krate::Rep)]
        #[rep(crate = #krate, via = tight, opaque)]
        struct #name<#(#declared),*>(#word #inner);
    };

    let flagged = flagged.map(ToTokens::to_token_stream);
    let conversion = Conversion::Tight { name: quote!(#name), ty: tokens, definition, flagged };
    Stored::of(ty, conversion).through(quote!(#name<#(#passed),*>))
}
