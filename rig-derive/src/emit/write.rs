//! Code that packs.

use super::{Emitter, Mode, format_tokens};
use crate::lower::shape::{Kind, Shape};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::Format;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Arm, Coding, Digit, Node, Place, Powers, Span};

impl Emitter<'_> {
    /// Writes the whole value, which `__v` refers to.
    pub(super) fn write_value(&self) -> TokenStream {
        self.numbered(|| {
            let (pin, bind, write) = (
                self.item
                    .attributes
                    .format()
                    .map(|format| self.pin_sink(&quote!(__f), format))
                    .or_else(|| self.keep_order()),
                self.bind(self.shape, &Place::ROOT),
                self.write(self.nodes),
            );
            quote!(#pin #bind #write)
        })
    }

    /// Makes `__s` and `__f` those of `frame`, in its own format.
    pub(super) fn pin_sink(&self, frame: &TokenStream, format: Format) -> TokenStream {
        let format = format_tokens(format);
        let pinned = if self.mode == Mode::Const {
            quote!(__s.pinned(#frame, #format))
        } else {
            quote!(__rt::Swap::new(&mut *__s, #frame, #format))
        };
        quote!(let (mut __o, __f) = #pinned; let __s = &mut __o;)
    }

    pub(super) fn write(&self, nodes: &[Node]) -> TokenStream {
        nodes.iter().map(|node| self.write_node(node)).collect()
    }

    pub(super) fn write_node(&self, node: &Node) -> TokenStream {
        match node {
            Node::Padding { .. } | Node::Live(_) => quote!(),
            Node::Fixed { value, .. } if value.is(0) => quote!(),
            Node::Fixed { at, value, .. } => {
                let (frame, value) = (self.frame(at), self.wide(value));
                quote!(__s.put(#frame, #value);)
            }
            Node::Leaf { place, at, coding } => self.write_leaf(place, &self.frame(at), *coding),
            Node::Flag { place, at, bit, inverted } => {
                let (var, frame) = (self.scrutinee(self.shape_at(place), place), self.frame(at));
                quote!(__s.put(#frame, ((*#var != #inverted) as __rt::u128) << #bit);)
            }
            Node::Choice { place, arms, .. } => self.write_choice(place, arms),
            Node::Array { place, at, stride, len, nodes } => {
                let (frame, len, element) = (self.frame(at), self.size(len), self.element_frame(at, stride));
                let (bind, write) = (self.bind_element(place.as_ref()), self.write(nodes));
                quote!({ let __f = #frame; let mut __i: __rt::usize = 0; while __i < #len { { let __f = #element; #bind #write } __i += 1; } })
            }
            Node::Frame { at, endian, nodes } => self.in_sink_frame(at, *endian, &self.write(nodes)),
            Node::Scatter { width, pieces, nodes } => {
                let word = self.write_word(width, &self.write(nodes));
                let pieces = pieces.iter().map(|piece| {
                    let (frame, from, width) =
                        (self.frame(&piece.at), piece.from, self.size(&piece.at.width));
                    quote!(__s.put(#frame, __rt::slice(__w, #from, #width));)
                });
                quote!({ let __w = #word; #(#pieces)* })
            }
            Node::Number { at, bias, digits, .. } => {
                let (frame, bias, digits) = (
                    self.frame(at),
                    self.wide(bias),
                    digits.iter().rev().map(|digit| self.write_digit(digit)),
                );
                quote!({ let __x: __rt::u128 = 0; #(#digits)* __s.put(#frame, __x + #bias); })
            }
            Node::Powers { place, at, powers, nodes } => self.write_powers(place.as_ref(), at, powers, nodes),
        }
    }

    pub(super) fn in_sink_frame(
        &self,
        at: &Span,
        endian: Option<rig_rep_core::Endian>,
        body: &TokenStream,
    ) -> TokenStream {
        let frame = self.frame(at);
        let enter = endian
            .map_or_else(|| quote!(let __f = #frame;), |endian| self.pin_sink(&frame, Format::of(endian)));
        quote!({ #enter #body })
    }

    /// The frame of element `__i`, within that of the array.
    pub(super) fn element_frame(&self, array: &Span, stride: &Num) -> TokenStream {
        let stride = self.size(stride);
        if array.absolute {
            quote!(__f.abs(__i * #stride, #stride))
        } else {
            quote!(__f.seq(__i * #stride, #stride))
        }
    }

    fn bind_element(&self, array: Option<&Place>) -> Option<TokenStream> {
        let (array, place) = (array?, array?.child(Place::EACH));
        let Kind::Array(element, _) = &self.shape_at(array).kind else { return None };
        let (array, var, parts) = (self.var(array), self.var(&place), self.bind(element, &place));
        Some(quote!(let #var = &#array[__i]; #parts))
    }

    /// The type whose bits a leaf stores.
    pub(super) fn stored(shape: &Shape) -> TokenStream {
        match &shape.kind {
            Kind::Opaque(leaf) => leaf.repr(),
            Kind::Unknown(raw) => raw.ty.clone(),
            _ => shape.ty.clone(),
        }
    }

    fn write_leaf(&self, place: &Place, frame: &TokenStream, coding: Coding) -> TokenStream {
        let (shape, var) = (self.shape_at(place), self.var(place));
        let (ty, stored) = (&shape.ty, Self::stored(shape));
        let value = match &shape.kind {
            Kind::Unknown(_) => quote!(&__rt::Unknown::get(*#var)),
            Kind::Opaque(leaf) => leaf
                .codec
                .as_ref()
                .map_or_else(|| quote!(#var), |codec| quote!(&<#codec as __rt::Codec<#ty>>::encode(#var))),
            _ => quote!(#var),
        };
        let twin = || quote!(<<#stored as __rt::Twinned>::Twin>::__const_write);
        match (coding, self.mode) {
            (Coding::Rank, _) => quote!(__s.set(#frame, __rt::rank_of_char(#value));),
            (Coding::Plain, Mode::Traits) => quote!(<#stored as __rt::Rep>::__write(#value, __s, #frame);),
            (Coding::Code, Mode::Traits) => quote!(__rt::write_code::<#stored, _>(#value, __s, #frame);),
            (Coding::Plain, Mode::Const) => {
                let twin = twin();
                quote!(#twin(#value, __s, #frame);)
            }
            (Coding::Code, Mode::Const) => {
                let twin = twin();
                let raw = Self::write_const_word(
                    &quote!(__rt::Frame::stored(<#stored as __rt::Rep>::LAYOUT, false)),
                    &quote!(#twin(#value, __s, __f);),
                );
                quote!(__s.set(#frame, <#stored as __rt::Rep>::__CODES.encode(#raw));)
            }
        }
    }

    /// The integer, of at most 128 bits, that `body` writes.
    pub(super) fn write_word(&self, width: &Num, body: &TokenStream) -> TokenStream {
        let (word, width) = (word_for(width), self.size(width));
        match self.mode {
            Mode::Const => Self::write_const_word(&quote!(__f.fresh(#width)), body),
            Mode::Traits => {
                quote!({ let mut __o = __rt::Word::<#word>(0); { let (__s, __f) = (&mut __o, __f.fresh(#width)); #body } __o.0 as __rt::u128 })
            }
        }
    }

    pub(super) fn write_const_word(frame: &TokenStream, body: &TokenStream) -> TokenStream {
        quote!({ let (mut __b, __f) = ([0; 16], #frame); { let __s = &mut __rt::BytesMut::new(&mut __b, __f.format); #body } __rt::word_of(__b, __f) })
    }

    /// Writes the low bits of an integer at `low`, and gives the rest.
    fn write_head(&self, width: &Num, low: &TokenStream, body: &TokenStream) -> TokenStream {
        if self.mode == Mode::Const {
            let word = self.write_word(width, body);
            return quote!({ let (__w, __l) = (#word, #low); __s.put(__l, __rt::slice(__w, 0, __l.bits)); __rt::shr(__w, __l.bits) });
        }
        let width = self.size(width);
        quote!({ let mut __o = __rt::Spill::new(&mut *__s, #low, 0); { let (__s, __f) = (&mut __o, __f.fresh(#width)); #body } __o.head })
    }

    fn write_digit(&self, digit: &Digit) -> TokenStream {
        let carry = (!digit.carry.width.is(0)).then(|| {
            let (frame, width) = (self.frame(&digit.carry), self.size(&digit.carry.width));
            quote!(__s.put(#frame, __rt::slice(__x, 0, #width)); let __x = __rt::shr(__x, #width);)
        });
        let (radix, head) = (
            self.wide(&digit.radix),
            self.write_head(&digit.width, &self.frame(&digit.low), &self.write(&digit.nodes)),
        );
        quote!(#carry let __x = __x * #radix + #head;)
    }

    /// The runtime's `Radix`, as a constant.
    pub(super) fn radix(
        &self,
        Powers { len, spill, radix, per_block, block_bits, .. }: &Powers,
    ) -> TokenStream {
        let new = self.numbered(|| {
            let ([len, spill, per_block, block_bits], radix) =
                ([len, spill, per_block, block_bits].map(|num| self.size(num)), self.wide(radix));
            quote!(__rt::Radix::new(#len, #spill, #radix, #per_block, #block_bits))
        });
        quote!(const { #new })
    }

    fn write_powers(&self, place: Option<&Place>, at: &Span, powers: &Powers, nodes: &[Node]) -> TokenStream {
        let (frame, radix, bind) = (self.frame(at), self.radix(powers), self.bind_element(place));
        let head = self.write_head(&powers.width, &quote!(__r.low(__f, __i)), &self.write(nodes));
        quote!({
            let (__f, __r, mut __g) = (#frame, &#radix, __rt::Digits::NEW);
            let mut __i = __r.len;
            while __i > 0 {
                __i -= 1;
                #bind
                if let __rt::Some(__x) = __g.push(__r, __i, #head) {
                    __s.put(__r.block(__f, __i).0, __x);
                }
            }
        })
    }

    fn write_choice(&self, place: &Place, arms: &[Arm]) -> TokenStream {
        let shape = self.shape_at(place);
        if let Some(code) =
            self.write_by_form(shape, place, arms).or_else(|| self.write_blended(shape, place, arms))
        {
            return code;
        }
        let value = self.scrutinee(shape, place);
        let arms = arms.iter().enumerate().map(|(index, arm)| {
            let ((pattern, bind), write) = (self.arm_pattern(shape, place, index), self.write(&arm.nodes));
            quote!(#pattern => { #bind #write })
        });
        quote!(match #value { #(#arms)* })
    }

    /// The index of the arm that the value at `place` is, as a `usize`. It costs no branch, and a
    /// table that is indexed by it cannot be merged into a later `match`.
    pub(super) fn arm_index(&self, shape: &Shape, place: &Place, count: usize) -> TokenStream {
        let arms = (0..count).map(|arm| {
            let pattern = match &shape.kind {
                Kind::Adt(adt) => Self::variant(adt, arm, adt.variants[arm].fields.iter().map(|_| quote!(_))),
                _ => self.arm_pattern(shape, place, arm).0,
            };
            quote!(#pattern => #arm,)
        });
        let value = self.scrutinee(shape, place);
        quote!(match #value { #(#arms)* })
    }

    /// The tag of arm `__j`.
    pub(super) fn tag_of_arm(at: &Span, tags: impl Iterator<Item = impl quote::ToTokens>) -> TokenStream {
        let word = word_for(&at.width);
        quote!(({ let __w: &[#word] = &[#(#tags),*]; __w[__j] }))
    }
}

/// The narrowest of the runtime's words that has `width` bits.
pub fn word_for(width: &Num) -> TokenStream {
    match width.known() {
        Some(0..=32) => quote!(__rt::u32),
        Some(33..=64) => quote!(__rt::u64),
        _ => quote!(__rt::u128),
    }
}
