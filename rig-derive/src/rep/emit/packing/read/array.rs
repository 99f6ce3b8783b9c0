//! Code that unpacks an array: one element's code, in a loop.

use super::Unpacker;
use crate::rep::emit::context::{Position, defined};
use crate::rep::emit::packing::array::{Array, DenseArray};
use crate::rep::emit::packing::failure::{Failure, Reason};
use crate::rep::lower::shape::{Shape, ShapeKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Node, Place};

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
    let mut deepest = 0;
    for node in nodes {
        let is_array = matches!(node, Node::Array { .. } | Node::Powers { .. });
        let inside = node.lists().into_iter().map(depth).max().unwrap_or(0);
        deepest = deepest.max(inside + usize::from(is_array));
    }
    deepest
}

impl Elements<'_> {
    /// The loop that runs `body` for each.
    fn each(&self, body: &TokenStream) -> TokenStream {
        let Self { index, len, digit, .. } = self;
        quote! {
            let mut #index: __rt::usize = 0;
            while #index < #len {
                {
                    let __digit = #digit;
                    #body
                }
                #index += 1;
            }
        }
    }
}

impl Unpacker<'_> {
    pub(super) fn array(&self, array @ Array { place, stride, nodes, .. }: Array<'_>) -> TokenStream {
        let at = self.part(array.at);
        if let Some((place, shape)) = self.built(place).filter(|(_, shape)| array.is_byte_string(shape)) {
            let var = self.values.var(place);
            let ty = &shape.ty;
            return quote!(let #var: #ty = __rt::ByteString::<#at>::read(__s););
        }

        let numbers = self.numbers();
        let (each, arguments) = at.each(stride, numbers);
        let index = format_ident!("__index{}", depth(nodes));
        let len = numbers.size(array.len);
        let offset = Position::offset(array.at, &each, stride, &index, numbers);
        let naming = quote!(__e.in_element::#arguments(#index, #len, #offset););
        let elements = Elements { place, index, len, digit: quote!(0u128), naming, nodes };
        self.elements(&elements, &each, &|inner| {
            let read = inner.moved(each.clone()).read(nodes);
            if read.is_empty() {
                return read;
            }
            quote! {
                let __s = &__s.element::#arguments(#offset);
                #read
            }
        })
    }

    pub(super) fn dense_array(&self, DenseArray { place, at, powers, nodes }: DenseArray<'_>) -> TokenStream {
        let at = self.part(at);
        let numbers = self.numbers();
        let (low, arguments) = at.each(&powers.spill, numbers);
        let index = format_ident!("__index{}", depth(nodes));
        let len = numbers.size(&powers.len);
        let digit = quote!(__digits.pull::<#at>(__radix, #index, __s));
        let naming = quote!(__e.in_element::#arguments(#index, #len, 0););
        let elements = Elements { place, index: index.clone(), len, digit, naming, nodes };
        let read = self.elements(&elements, &low, &|inner| {
            let spill = numbers.size(&powers.spill);
            let integer = at.each_digit(powers, numbers);
            let read =
                inner.in_digit(integer, Some(&powers.width), &defined(nodes), &|inner| inner.read(nodes));
            quote! {
                let __s = &__s.element::#arguments(#index * #spill);
                #read
            }
        });

        let radix = numbers.radix(powers);
        let check = self.check(&quote!(!__digits.valid), &|| self.refuse(place, &at, Reason::PastCodes));
        let vars = self.variables(place.cloned().as_slice());
        quote! {
            let #vars = {
                let __radix = &#radix;
                let mut __digits = __rt::Digits::NEW;
                #read
                #check
                #vars
            };
        }
    }

    /// The array that is built at `place`, if one is.
    fn built<'p>(&self, place: Option<&'p Place>) -> Option<(&'p Place, &Shape)> {
        place.filter(|place| self.wants(place)).map(|place| (place, self.tree().shape_at(place)))
    }

    /// `read` gives the statements that read one element, after which `__s` holds it at `at`.
    fn elements(
        &self,
        elements: &Elements<'_>,
        at: &Position,
        read: &dyn Fn(&Self) -> TokenStream,
    ) -> TokenStream {
        let Elements { place, index, digit, naming, nodes, .. } = elements;
        let failure =
            self.failure.in_element(self.generator, place.map(|place| self.tree().name(place)), naming);
        let Some((place, Shape { kind: ShapeKind::Array(shape, length), ty })) = self.built(*place) else {
            let check = read(&self.failing(failure));
            return if check.is_empty() { check } else { elements.each(&check) };
        };

        let element = |failure: Failure| {
            let inner = self.failing(failure);
            let read = read(&inner);
            let value = inner.moved(at.clone()).build(shape, &place.child(Place::EACH), &defined(*nodes));
            quote! {{
                #read
                #value
            }}
        };
        let array = if length.num.is(0) {
            quote!(let __array = [];)
        } else if Node::is_dead(nodes) {
            self.empty_array(place)
        } else if let Some(blank) = shape.blank().filter(|_| matches!(shape.kind, ShapeKind::Base(_))) {
            let element = element(failure);
            let fill = elements.each(&quote!(__array[#index] = #element;));
            quote! {
                let mut __array: #ty = __rt::repeat(#blank);
                #fill
            }
        } else if self.generator.cx.is_const() {
            // Without closures, an array starts as copies of its first element, if it has one.
            let element = element(failure);
            let fill = elements.each(&quote!(__array[#index] = #element;));
            quote! {
                let mut __array: #ty = match <[_]>::first_chunk(&[]) {
                    __rt::Some(&__array) => __array,
                    __rt::None => __rt::repeat({
                        let #index = 0;
                        let __digit = #digit;
                        #element
                    }),
                };
                #fill
            }
        } else {
            let element = element(failure.in_closure());
            let is_checked = self.is_checked();
            let exit = self.failure.exit();
            quote! {
                let __array = __rt::read_array(
                    #is_checked,
                    #[inline(always)] |#index| (#index, #digit),
                    #[inline(always)] |(#index, __digit)| __rt::Some(#element)
                );
                let __rt::Some(__array) = __array else { #exit };
            }
        };

        let var = self.values.var(place);
        quote! {
            let #var: #ty = {
                #array
                __array
            };
        }
    }

    /// Defines `__array` where the elements have no values. It has one only if its length turns out to be
    /// zero.
    fn empty_array(&self, place: &Place) -> TokenStream {
        let fail = self.fail(Some(place), &quote!(__e.no_values();));
        if self.generator.cx.is_const() {
            quote!(let __rt::Some(&__array) = <[_]>::first_chunk(&[]) else #fail;)
        } else {
            quote!(let __rt::Some(__array) = __rt::empty_array() else #fail;)
        }
    }
}
