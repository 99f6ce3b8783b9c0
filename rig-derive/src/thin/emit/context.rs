//! What the parts of the code share: the generics, the types that fields are stored as, and the table.

use crate::generated::gate::gated;
use crate::support::located;
use crate::syntax::item::Item;
use crate::syntax::types::is_named;
use crate::thin::lower::{Arm, ArmField, parts};
use crate::thin::pointer::Pointer;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::model::Num;
use rig_rep_core::model::light::{Gather, PushAll};
use rig_rep_core::model::thin::Seating;
use std::cell::RefCell;

pub struct Context<'a> {
    pub item: &'a Item,
    pub arms: &'a [Arm<'a>],
    pub seating: &'a Seating,
    /// The item's, as an impl declares them.
    pub parameters: TokenStream,
    /// The item's `where` clause, and the bounds of its generic fields.
    pub clause: TokenStream,
    /// `__Layout` and `__Word`, with the item's arguments.
    pub layout: TokenStream,
    pub word: TokenStream,
    /// The entries of `__Layout::NUMBERS`.
    pub numbers: RefCell<Vec<Num>>,
}

impl<'a> Context<'a> {
    pub fn new(item: &'a Item, arms: &'a [Arm<'a>], seating: &'a Seating) -> Self {
        let (parameters, arguments, _) = item.generics.split_for_impl();
        let mut cx = Self {
            item,
            arms,
            seating,
            parameters: parameters.into_token_stream(),
            clause: quote!(),
            layout: quote!(__Layout #arguments),
            word: quote!(__Word #arguments),
            numbers: RefCell::default(),
        };

        let written = item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let mut bounds = Vec::new();
        for field in cx.plain() {
            let stored = cx.stored(field);
            if item.is_generic_in(&stored) {
                bounds.push(quote_spanned!(located(field.type_span())=> #stored: __rt::Rep));
            }
        }
        // A parameter may be declared `?Sized` for the sake of other uses.
        for (_, Pointer { pointee, .. }) in cx.pointers() {
            if item.generics.type_params().any(|declared| is_named(pointee, &declared.ident.to_string())) {
                bounds.push(quote!(#pointee: __rt::Sized));
            }
        }
        cx.clause = quote!(where #(#written,)* #(#bounds,)*);
        cx
    }

    /// The pointers of all arms.
    pub fn pointers(&self) -> Vec<(&'a ArmField<'a>, &'a Pointer<'a>)> {
        self.arms.iter().filter_map(Arm::pointer).collect_vec()
    }

    /// The other fields of all arms.
    pub fn plain(&self) -> Vec<&'a ArmField<'a>> {
        let mut fields = Vec::new();
        for arm in self.arms {
            fields.push_all(arm.plain());
        }
        fields
    }

    /// Where a number is in the table.
    pub fn entry(&self, number: &Num) -> usize {
        let mut numbers = self.numbers.borrow_mut();
        numbers.push(number.clone());
        numbers.len() - 1
    }

    /// A number as a `u128`.
    pub fn number(&self, number: &Num) -> TokenStream {
        let layout = &self.layout;
        let entry = self.entry(number);
        quote!(<#layout>::NUMBERS[#entry])
    }

    /// Whether a plain field's type and codec need none of the item's parameters.
    pub fn is_closed(&self, field: &ArmField<'_>) -> bool {
        let ty = &field.field.ty;
        let codec = &field.field.attributes.with;
        self.item.is_closed(&quote!(#ty #codec))
    }

    /// The type whose code is stored for a plain field.
    pub fn stored(&self, field: &ArmField<'_>) -> TokenStream {
        let ty = field.field.ty.to_token_stream();
        let (_, arguments, _) = self.item.generics.split_for_impl();
        match wrapper(field) {
            Some(wrapper) if self.is_closed(field) => quote!(#wrapper),
            Some(wrapper) => quote!(#wrapper #arguments),
            None if self.item.is_generic_in(&ty) => ty,
            None => gated(&ty),
        }
    }
}

/// The name of a plain field's wrapper. It has one if `compact` would look inside it, or it has a codec.
pub fn wrapper(field: &ArmField<'_>) -> Option<Ident> {
    let attributes = &field.field.attributes;
    let has_parts = parts(&field.field.ty).is_some();
    let is_wrapped =
        attributes.with.is_some() || attributes.inline.is_some() || (has_parts && !attributes.opaque);
    is_wrapped.then(|| format_ident!("__Field{}", field.number))
}
