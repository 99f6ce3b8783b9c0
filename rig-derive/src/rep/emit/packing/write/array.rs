//! Code that packs an array: one element's code, in a loop.

use super::{Packer, in_sink};
use crate::rep::emit::context::Position;
use crate::rep::emit::packing::array::{Array, DenseArray};
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::Place;

impl Packer<'_> {
    pub(super) fn array(&self, array: Array<'_>) -> TokenStream {
        match array.place {
            Some(place) if array.is_byte_string(self.values.tree.shape_at(place)) => {
                let at = self.part(array.at);
                let var = self.values.var(place);
                quote!(__rt::ByteString::<#at>::write(#var, __s);)
            }
            _ => self.each_element(array, false, &|element, _| element.write(array.nodes)),
        }
    }

    /// The loop that runs `write` on the bits of each element. Unless it `keeps` them, they hold zeros.
    ///
    /// `write` also gets the generic arguments of the methods that reach the element at `__offset`.
    pub fn each_element(
        &self,
        array: Array<'_>,
        keeps: bool,
        write: &dyn Fn(&Self, &TokenStream) -> TokenStream,
    ) -> TokenStream {
        let numbers = self.numbers();
        let (each, arguments) = self.part(array.at).each(array.stride, numbers);
        let offset = Position::offset(array.at, &each, array.stride, &format_ident!("__index"), numbers);
        let open = if keeps { quote!(old_element) } else { quote!(element) };
        let word = in_sink(&quote!(__s.#open::#arguments(__offset)), &write(&self.moved(each), &arguments));
        let bind = self.bind_element(array.place);
        let len = numbers.size(array.len);
        quote! {{
            let mut __index: __rt::usize = 0;
            while __index < #len {
                #bind
                let __offset = #offset;
                let __word = #word;
                __s.end_element::#arguments(__offset, __word);
                __index += 1;
            }
        }}
    }

    pub(super) fn dense_array(&self, DenseArray { place, at, powers, nodes }: DenseArray<'_>) -> TokenStream {
        let at = self.part(at);
        let numbers = self.numbers();
        let bind = self.bind_element(place);
        let (_, arguments) = at.each(&powers.spill, numbers);
        let radix = numbers.radix(powers);
        let head =
            self.head(at.each_digit(powers, numbers), Some(&powers.width), &|inner| inner.write(nodes));
        let word =
            in_sink(&quote!(__s.element::#arguments(__index * __radix.spill)), &quote!(__digit = #head;));
        quote! {{
            let __radix = &#radix;
            let mut __digits = __rt::Digits::NEW;
            let mut __index = __radix.len;
            while __index > 0 {
                __index -= 1;
                #bind
                let __digit;
                let __word = #word;
                __s.end_element::#arguments(__index * __radix.spill, __word);
                __digits.push::<#at>(__radix, __index, __digit, __s);
            }
        }}
    }

    /// Binds the variables of element `__index`.
    fn bind_element(&self, array: Option<&Place>) -> Option<TokenStream> {
        let array = array?;
        let place = array.child(Place::EACH);
        let ShapeKind::Array(element, _) = &self.values.tree.shape_at(array).kind else { return None };
        let array = self.values.var(array);
        let var = self.values.var(&place);
        let parts = self.values.bind(element, &place);
        Some(quote!(let #var = &#array[__index]; #parts))
    }
}
