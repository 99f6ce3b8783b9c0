//! From a field's Rust type to the type that is read and written for it.

use crate::support::report::fail;
use crate::syntax::item::{Field, Item};
use crate::syntax::number::Number;
use crate::syntax::types::{bare, is_named, is_sequence, plain_path, shown, wrapped};
use crate::syntax::verbatim::refilled;
use crate::syntax::{is_punct, mentions, span_of};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::Base;
use syn::{GenericParam, Type, TypeArray};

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
    Codec {
        codec: TokenStream,
        ty: TokenStream,
    },
    Boxed,
    /// An array whose elements may be no `Rep`s. `elements` is the type that says which, and `chooser` that as an
    /// `Array` of them.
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
        }
    }

    fn through(self, ty: TokenStream) -> Self {
        Self { ty, is_sequence: false, ..self }
    }

    pub fn prefix(ty: &Type) -> Self {
        Self::of(ty, Conversion::Hidden)
    }

    pub fn padding(bits: TokenStream, is_ignored: bool, span: Span) -> Self {
        let ty = quote!(__w::Zeros<#bits, #is_ignored>);
        Self {
            ty,
            text: "zeros".into(),
            span,
            conversion: Conversion::Hidden,
            is_sequence: false,
            is_total: false,
            word: None,
        }
    }

    /// `ty` is the field's type without its `Option`, and `is_packed` whether it may share bytes with others.
    pub fn new(item: &Item, field: &Field, ty: &Type, is_packed: bool, serial: usize) -> syn::Result<Self> {
        let codec = |codec: &TokenStream| {
            let conversion = Conversion::Codec { codec: codec.clone(), ty: ty.to_token_stream() };
            Self::of(ty, conversion).through(quote!(<#codec as __rt::Codec<#ty>>::Repr))
        };
        if let Some(with) = &field.attributes.with {
            return Ok(Self { is_total: false, span: span_of(with).unwrap_or(field.span), ..codec(with) });
        }
        if field.attributes.skip.is_some() {
            return Ok(codec(&quote!(__w::Skip)).through(quote!(())));
        }
        if let Some(span) = field.attributes.word {
            return match bare(ty) {
                _ if is_sequence(ty) => {
                    fail(span, "a sequence has no integer to store: put `word` on the type of its elements")
                }
                Type::Array(_) | Type::Tuple(_) => Ok(tight(item, ty, serial, Some(span))),
                _ if tightens(ty) && !is_named(ty, "bool") => Ok(tight(item, ty, serial, Some(span))),
                _ => Ok(Self { word: Some(ty.to_token_stream()), ..codec(&quote!(__w::AsWord)) }),
            };
        }
        refuse_recursion(item, ty.to_token_stream(), field.span)?;
        Ok(match (wrapped(ty, "Implied"), wrapped(ty, "Box")) {
            _ if field.attributes.opaque => {
                Self { is_sequence: false, is_total: false, ..Self::of(ty, Conversion::None) }
            }
            (Some(inner), _) if is_named(inner, "bool") => {
                Self::of(inner, Conversion::Implied { keeps: false }).through(quote!(__rt::u1))
            }
            (Some(inner), _) => Self::of(portable(inner)?, Conversion::Implied { keeps: true }),
            (_, Some(inner)) if !is_sequence(ty) => {
                Self { is_total: false, ..Self::of(inner, Conversion::Boxed) }
            }
            _ if is_named(ty, "bool") && is_packed => codec(&quote!(__w::Bit)),
            _ if !is_named(ty, "bool") && tightens(ty) => tight(item, ty, serial, None),
            _ => array(item, ty).map_or_else(|| portable(ty).map(|ty| Self::of(ty, Conversion::None)), Ok)?,
        })
    }
}

pub fn portable(ty: &Type) -> syn::Result<&Type> {
    match span_of(&ty.to_token_stream()).filter(|_| is_named(ty, "usize") || is_named(ty, "isize")) {
        Some(span) => {
            fail(span, "this integer has a different width on different machines: use a 32-bit or 64-bit one")
        }
        None => Ok(ty),
    }
}

fn without_lifetimes(text: &str) -> String {
    let mut parts = text.split('\'');
    let first = parts.next().unwrap_or_default().to_owned();
    parts
        .fold(first, |text, part| {
            text + part
                .trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_')
                .trim_start_matches([',', ' '])
        })
        .replace("<>", "")
}

fn is_total(ty: &Type) -> bool {
    match (bare(ty), plain_path(ty).and_then(|path| path.segments.last())) {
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
fn tightens(ty: &Type) -> bool {
    match bare(ty) {
        Type::Array(array) => tightens(&array.elem),
        Type::Tuple(tuple) => tuple.elems.iter().any(tightens),
        _ => {
            let last = plain_path(ty).and_then(|path| path.segments.last());
            is_named(ty, "bool")
                || last.is_some_and(|last| {
                    (last.ident == "Option" || last.ident == "Result") && !last.arguments.is_none()
                })
        }
    }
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

/// The tokens with each lifetime as `'static`, for a place outside any impl.
pub fn eternal(tokens: TokenStream) -> TokenStream {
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

fn tight(item: &Item, ty: &Type, serial: usize, word: Option<Span>) -> Stored {
    let name = format_ident!("__Tight{serial}");
    let krate = &item.krate;
    let tokens = ty.to_token_stream();
    let used = item.generics.params.iter().filter_map(|parameter| {
        let (own, declared, passed) = match parameter {
            GenericParam::Lifetime(own) => {
                (&own.lifetime.ident, own.lifetime.to_token_stream(), own.lifetime.to_token_stream())
            }
            GenericParam::Type(own) => (&own.ident, own.ident.to_token_stream(), own.ident.to_token_stream()),
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                (ident, quote!(const #ident: #ty), quote!(#ident))
            }
        };
        mentions(&tokens, &|ident| ident == own).then_some((declared, passed))
    });
    let (declared, passed): (Vec<_>, Vec<_>) = used.unzip();
    // Behind the gate, a payload that has no fixed size gives no error of its own. That derive has a gate too.
    let flagged = wrapped(ty, "Option");
    let gated = flagged.filter(|inner| !tightens(inner) && declared.is_empty());
    let inner =
        gated.map_or_else(|| tokens.clone(), |inner| quote!(::core::option::Option<__Flagged<#inner>>));
    let word = word.map(|span| quote::quote_spanned!(span=> #[rep(word)]));
    let definition = quote! {
        #[derive(#krate::Rep)]
        #[rep(crate = #krate, via = tight, opaque)]
        struct #name<#(#declared),*>(#word #inner);
    };
    let flagged = flagged.map(ToTokens::to_token_stream);
    Stored::of(ty, Conversion::Tight { name: quote!(#name), ty: tokens, definition, flagged })
        .through(quote!(#name<#(#passed),*>))
}

/// Refuses a type that names the item itself.
fn refuse_recursion(item: &Item, ty: TokenStream, span: Span) -> syn::Result<()> {
    let tokens: Vec<_> = ty.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let is_in_path = is_punct(tokens[..index].last(), ':')
            || is_punct(tokens[..index].last(), '<') && is_qualified(&tokens[index..]);
        match token {
            TokenTree::Ident(name) if name == "PhantomData" || name == "Unknown" => break,
            TokenTree::Punct(end) if end.as_char() == ';' => break,
            TokenTree::Ident(name)
                if *name == item.name && !is_in_path && !is_punct(tokens.get(index + 1), ':') =>
            {
                return fail(
                    span,
                    format!(
                        "`{name}` contains itself, and recursive types are not supported\nhelp: keep the inner value as `&[u8]` and read that when it is needed, or implement `Wire` by hand with a limit on the depth"
                    ),
                );
            }
            TokenTree::Group(group) => refuse_recursion(item, group.stream(), span)?,
            _ => {}
        }
    }
    Ok(())
}

/// Whether the tokens go on as `Name>::..` or `Name as ..`, which names an item of the type and not the type.
fn is_qualified(tokens: &[TokenTree]) -> bool {
    matches!(tokens.get(1), Some(TokenTree::Ident(word)) if word == "as")
        || is_punct(tokens.get(1), '>') && is_punct(tokens.get(2), ':')
}
