//! Numbers as tokens. Those that are not literals are worked out once, in one constant table.

use super::tokens::literal;
use crate::generated::workings::{fact_of_rep, worked_out};
use crate::rep::elaborate::Design;
use crate::rep::lower::Lowered;
use crate::support::located;
use crate::syntax::item::Item;
use crate::syntax::number::widened;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::model::layout::Powers;
use rig_rep_core::model::light::Map;
use rig_rep_core::model::{Num, Opaque};
use std::cell::{Cell, RefCell};

pub struct Numbers<'a> {
    item: &'a Item,
    lowered: &'a Lowered,
    design: &'a Design,
    entries: RefCell<Vec<Num>>,
    indices: RefCell<Map<u128, usize>>,
    /// How many times code has looked into the table.
    uses: Cell<usize>,
}

/// A number as one of the runtime's `Numeral`s.
fn numeral(value: u128) -> TokenStream {
    let low = format_ident!("N{}", (value % 64) as u8);
    if value < 64 {
        return quote!(__rt::#low);
    }
    let high = numeral(value / 64);
    quote!(__rt::Base64<#high, __rt::#low>)
}

impl<'a> Numbers<'a> {
    pub(super) fn new(item: &'a Item, lowered: &'a Lowered, design: &'a Design) -> Self {
        Self {
            item,
            lowered,
            design,
            entries: RefCell::default(),
            indices: RefCell::default(),
            uses: Cell::new(0),
        }
    }

    /// Where a number is in the table.
    pub fn index(&self, num: &Num) -> usize {
        let mut entries = self.entries.borrow_mut();
        *self.indices.borrow_mut().get_or_make(num.digest(), |_| {
            entries.push(num.clone());
            entries.len() - 1
        })
    }

    /// A number as a `u128`.
    pub fn wide(&self, num: &Num) -> TokenStream {
        if let Some(known) = num.known() {
            return Literal::u128_suffixed(known).into_token_stream();
        }
        let index = self.index(num);
        self.uses.set(self.uses.get() + 1);
        quote!(__numbers[#index])
    }

    /// A number as a type.
    pub fn numeral(&self, num: &Num) -> TokenStream {
        if let Some(known) = num.known() {
            return numeral(known);
        }
        let ty = &self.item.ty;
        let index = numeral(self.index(num) as u128);
        quote!(__rt::Entry<#ty, #index>)
    }

    /// A number as a `usize`.
    pub fn size(&self, num: &Num) -> TokenStream {
        if let Some(known) = num.known() {
            return literal(known).into_token_stream();
        }
        let wide = self.wide(num);
        quote!((#wide as __rt::usize))
    }

    /// The width of the type as a `usize`, which fails to evaluate if it is past the limit. That is
    /// lower on a 16-bit target.
    pub fn bits(&self) -> TokenStream {
        let bits = &self.design.bits;
        if bits.known().is_some_and(|bits| bits <= i16::MAX as u128) {
            return self.size(bits);
        }
        let wide = self.wide(bits);
        quote_spanned!(located(self.item.name.span())=> __rt::width(#wide))
    }

    /// The runtime's `Radix`, as a constant.
    pub fn radix(&self, powers: &Powers) -> TokenStream {
        let new = self.scope(&|| {
            let len = self.size(&powers.len);
            let spill = self.size(&powers.spill);
            let per_block = self.size(&powers.per_block);
            let block_bits = self.size(&powers.block_bits);
            let radix = self.wide(&powers.radix);
            quote!(__rt::Radix::new(#len, #spill, #radix, #per_block, #block_bits))
        });
        quote!(const { #new })
    }

    /// The expression or statements that `emit` gives, with the table in scope if they use it.
    pub fn scope(&self, emit: &dyn Fn() -> TokenStream) -> TokenStream {
        self.scope_of(&self.item.ty, emit)
    }

    /// The same where the item is called `ty`.
    pub fn scope_of(&self, ty: &TokenStream, emit: &dyn Fn() -> TokenStream) -> TokenStream {
        let uses_before = self.uses.get();
        let code = emit();
        if self.uses.get() == uses_before { code } else { with_table(ty, &code) }
    }

    /// The table itself.
    pub fn table(&self) -> TokenStream {
        let entries = self.entries.borrow();
        if entries.is_empty() {
            return quote!();
        }
        let mut leaves = Map::new();
        for (name, ty) in &self.lowered.resolved.leaves {
            leaves.insert(name, (ty.clone(), self.item.name.span()));
        }
        for leaf in self.lowered.leaves() {
            leaves.insert(&leaf.name, (leaf.repr(), leaf.span));
        }

        let fact = |leaf: &Opaque, fact| {
            let (ty, span) = leaves.get(leaf)?;
            Some(fact_of_rep(ty, fact, *span))
        };
        let table = worked_out(&entries, &|name| self.constant(name), &fact);
        quote!(const __NUMS: &'static [__rt::u128] = #table;)
    }

    fn constant(&self, name: &Opaque) -> TokenStream {
        if let Some(value) = self.design.constants.get(name) {
            return value.clone();
        }
        let length = self.lowered.context.lengths.get(name);
        widened(&quote!(#length), Some(&quote!(__rt::usize)))
    }
}

fn with_table(ty: &TokenStream, code: &TokenStream) -> TokenStream {
    quote! {{
        let __numbers = <#ty as __rt::Rep>::__NUMS;
        #code
    }}
}
