//! Errors that only the compiler can decide.

mod aligned;
mod conditions;
mod doubts;
mod overlaps;
mod pins;
mod registers;

pub use conditions::conditions;
pub use registers::reset_is_accepted;

use crate::support::located;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// The expression that fails a constant, with numbers in its message.
fn panic(span: Span, message: &str, numbers: &[TokenStream]) -> TokenStream {
    quote_spanned! {located(span)=>
        __rt::panic!("{}", __rt::Message::new(#message, &[#(#numbers),*]).as_str())
    }
}
