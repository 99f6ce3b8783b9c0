//! Code that unpacks a mixed-radix number, one digit at a time.

use super::Unpacker;
use crate::rep::emit::context::{Position, defined};
use crate::rep::emit::packing::failure::Reason;
use crate::rep::emit::packing::leaf;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Digit, Place, Span};

impl Unpacker<'_> {
    pub(super) fn number(&self, span: &Span, bias: &Num, digits: &[Digit]) -> TokenStream {
        let limit = digits.first().map(|digit| self.numbers().wide(&digit.limit));
        let at = self.part(span);
        let bias = self.numbers().wide(bias);
        // A lone digit is the range of codes of an arm.
        let reason = if digits.len() == 1 { Reason::Tag } else { Reason::PastCodes };
        let digits = digits.iter().map(|digit| self.digit(digit, span, reason));
        quote! {
            let mut __number = __rt::Number::new(__s.above::<#at>(#bias), #limit);
            #(#digits)*
        }
    }

    fn digit(&self, digit: &Digit, number: &Span, reason: Reason) -> TokenStream {
        let numbers = self.numbers();
        let radix = numbers.wide(&digit.radix);
        let limit = numbers.wide(&digit.limit);
        let carry = (!digit.carry.width.is(0)).then(|| {
            let at = self.part(&digit.carry);
            let width = numbers.size(&digit.carry.width);
            quote!(__number.carry(__s.u128::<#at>(), #width);)
        });
        let check = self
            .check(&quote!(!__number.is_below(#limit)), &|| self.refuse(None, &self.part(number), reason));
        let integer = self.at.digit(digit, number, numbers);
        let inner = self
            .in_digit(integer, Some(&digit.width), &defined(&digit.nodes), &|inner| inner.read(&digit.nodes));
        quote! {
            #check
            let __digit = __number.take(#radix, #limit);
            #carry
            #inner
        }
    }

    /// Runs `read`, which defines the variables for `places`, in the integer `whole`. Its low bits lie at
    /// `low`, and its rest is `__digit`.
    pub(super) fn in_digit(
        &self,
        (low, whole): (Position, Position),
        width: Option<&Num>,
        places: &[Place],
        read: &dyn Fn(&Self) -> TokenStream,
    ) -> TokenStream {
        let inner = self.moved(whole.clone());
        if leaf::is_in_word(self.generator.cx, width) {
            return self.scoped(&quote!(&__s.extended::<#low, #whole>(__digit)), &read(&inner), places);
        }

        let read = read(&inner.failing(self.failure.in_closure()));
        if read.is_empty() {
            return quote!();
        }
        let vars = self.variables(places);
        let exit = self.failure.exit();
        quote! {
            let __rt::Some(#vars) = __rt::read_digit::<#low, #whole, _>(
                __s,
                __digit,
                #[inline(always)] |__s| {
                    #read
                    __rt::Some(#vars)
                }
            ) else {
                #exit
            };
        }
    }
}
