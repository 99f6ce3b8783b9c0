//! Code that unpacks an array: one element's code, in a loop.

use super::Unpacker;
use crate::rep::emit::context::{Position, defined};
use crate::rep::emit::packing::failure::Reason;
use crate::rep::emit::packing::leaf;
use crate::rep::lower::shape::{Kind, Shape};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Node, Place, Powers, Span};

/// How the elements of one array are reached.
struct Elements<'n> {
    place: Option<&'n Place>,
    /// The variable for an element's index. Those of the arrays around it stay in scope, for errors.
    index: Ident,
    len: TokenStream,
    /// The expression for the next element's digit, `__digit`.
    digit: TokenStream,
    /// The statement that adds the element to a fault's route.
    naming: TokenStream,
    nodes: &'n [Node],
}

/// How deeply arrays nest in the nodes.
fn depth(nodes: &[Node]) -> usize {
    let own = |node: &Node| usize::from(matches!(node, Node::Array { .. } | Node::Powers { .. }));
    nodes
        .iter()
        .map(|node| own(node) + node.lists().into_iter().map(depth).max().unwrap_or(0))
        .max()
        .unwrap_or(0)
}

impl Unpacker<'_> {
    pub(super) fn array(
        &self,
        place: Option<&Place>,
        span: &Span,
        stride: &Num,
        len: &Num,
        nodes: &[Node],
    ) -> TokenStream {
        let at = self.part(span);
        let numbers = self.numbers();
        if let Some((place, Shape { kind: Kind::Array(element, _), ty })) = self.built(place) {
            if leaf::is_byte_string(element, span, stride, nodes) {
                let var = self.values.var(place);
                return quote!(let #var: #ty = __rt::ByteString::<#at>::read(__s););
            }
        }
        let (each, arguments) = at.each(stride, numbers);
        let index = format_ident!("__index{}", depth(nodes));
        let len = numbers.size(len);
        let offset = Position::offset(span, &each, stride, &index, numbers);
        let naming = quote!(__e.in_element::#arguments(#index, #len, #offset););
        self.elements(
            &Elements { place, index, len, digit: quote!(0u128), naming, nodes },
            &|inner, index| {
                let offset = Position::offset(span, &each, stride, index, numbers);
                let read = inner.moved(each.clone()).read(nodes);
                let source = (!read.is_empty()).then(|| quote!(let __s = &__s.element::#arguments(#offset);));
                (quote!(#source #read), each.clone())
            },
        )
    }

    pub(super) fn powers(
        &self,
        place: Option<&Place>,
        span: &Span,
        powers: &Powers,
        nodes: &[Node],
    ) -> TokenStream {
        let at = self.part(span);
        let numbers = self.numbers();
        let (low, arguments) = at.each(&powers.spill, numbers);
        let index = format_ident!("__index{}", depth(nodes));
        let len = numbers.size(&powers.len);
        let digit = quote!(__digits.pull::<#at>(__radix, #index, __s));
        let naming = quote!(__e.in_element::#arguments(#index, #len, 0););
        let read = self.elements(&Elements { place, index, len, digit, naming, nodes }, &|inner, index| {
            let spill = numbers.size(&powers.spill);
            let integer = at.each_digit(powers, numbers);
            let read =
                inner.in_digit(integer, Some(&powers.width), &defined(nodes), |inner| inner.read(nodes));
            (quote!(let __s = &__s.element::#arguments(#index * #spill); #read), low.clone())
        });
        let radix = numbers.radix(powers);
        let check = self.check(&quote!(!__digits.valid), || self.refuse(place, &at, Reason::PastCodes));
        let vars = self.variables(place.cloned().as_slice());
        quote!(let #vars = { let (__radix, mut __digits) = (&#radix, __rt::Digits::NEW); #read #check #vars };)
    }

    /// The array that is built at `place`, if one is.
    fn built<'p>(&self, place: Option<&'p Place>) -> Option<(&'p Place, &Shape)> {
        place.filter(|place| self.wants(place)).map(|place| (place, self.tree().shape_at(place)))
    }

    /// `element` gives the statements that read one, and the position that `__s` then holds.
    fn elements(
        &self,
        elements: &Elements<'_>,
        element: &dyn Fn(&Self, &Ident) -> (TokenStream, Position),
    ) -> TokenStream {
        let Elements { place, index, len, digit, naming, nodes } = elements;
        let failure =
            self.failure.in_element(self.generator, place.map(|place| self.tree().name(place)), naming);
        let each = |body: TokenStream| quote!(let mut #index: __rt::usize = 0; while #index < #len { { let __digit = #digit; #body } #index += 1; });
        let Some((place, Shape { kind: Kind::Array(shape, length), ty })) = self.built(*place) else {
            let (read, _) = element(&Self { failure, ..self.clone() }, index);
            return if read.is_empty() { read } else { each(read) };
        };
        let value = |inner: Self| {
            let (read, at) = element(&inner, index);
            let value = inner.moved(at).build(shape, &place.child(Place::EACH), &defined(*nodes));
            quote!({ #read #value })
        };
        let var = self.values.var(place);
        let exit = self.failure.exit();
        let is_checked = self.is_checked();
        let array = if length.num.is(0) {
            quote!(let __array = [];)
        } else if Node::is_dead(nodes) {
            // Its elements have no values, so it has one only if it is empty.
            let fail = self.fail(Some(place), &quote!(__e.no_values();));
            if self.generator.cx.is_const() {
                quote!(let __rt::Some(&__array) = <[_]>::first_chunk(&[]) else #fail;)
            } else {
                quote!(let __rt::Some(__array) = __rt::empty_array() else #fail;)
            }
        } else if let Some(blank) = shape.blank().filter(|_| matches!(shape.kind, Kind::Base(_))) {
            let value = value(Self { failure, ..self.clone() });
            let each = each(quote!(__array[#index] = #value;));
            quote!(let mut __array: #ty = __rt::repeat(#blank); #each)
        } else if self.generator.cx.is_const() {
            // Without closures, an array starts as copies of its first element, if it has one.
            let value = value(Self { failure, ..self.clone() });
            let each = each(quote!(__array[#index] = #value;));
            quote! {
                let mut __array: #ty = match <[_]>::first_chunk(&[]) {
                    __rt::Some(&__array) => __array,
                    __rt::None => __rt::repeat({ let #index = 0; let __digit = #digit; #value }),
                };
                #each
            }
        } else {
            let value = value(Self { failure: failure.in_closure(), ..self.clone() });
            quote! {
                let __array = __rt::read_array(#is_checked, #[inline(always)] |#index| (#index, #digit), #[inline(always)] |(#index, __digit)| __rt::Some(#value));
                let __rt::Some(__array) = __array else { #exit };
            }
        };
        quote!(let #var: #ty = { #array __array };)
    }
}
