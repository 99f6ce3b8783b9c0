//! `quote!` and `quote_spanned!`, with the syntax and the output of the `quote` crate's.
//!
//! That crate's macros compile to a call for each token, which for our templates is a quarter of the time
//! that every user takes to build the derive. These compile to a string, a list of values and one call.

mod fill;
mod lexer;
mod parse;

pub use fill::{RepeatEach, RepeatSlice, fill};

/// The tokens as written, with the value of each `#name`, and each `#(..)*` repeated.
macro_rules! quote {
    () => {
        proc_macro2::TokenStream::new()
    };
    ($($template:tt)*) => {
        $crate::support::template::fill(
            None,
            stringify!($($template)*),
            $crate::support::template::values!([] [] $($template)*),
        )
    };
}

/// The same, where the tokens that are written out have this span.
macro_rules! quote_spanned {
    ($span:expr=> $($template:tt)*) => {{
        let span = $span;
        $crate::support::template::fill(
            Some(span),
            stringify!($($template)*),
            $crate::support::template::values!([span] [] $($template)*),
        )
    }};
}

/// What goes in each hole of a template, in order. It is given the span if there is one, the values so far,
/// and the tokens that are left. A whole repetition is one hole.
macro_rules! values {
    ($span:tt [$($found:tt)*]) => {
        &[$($found)*]
    };

    // The holes.
    ($span:tt [$($found:tt)*] # $name:ident $($rest:tt)*) => {
        $crate::support::template::values!($span [$($found)* &$name,] $($rest)*)
    };
    ($span:tt [$($found:tt)*] # ($($body:tt)*) * $($rest:tt)*) => {
        $crate::support::template::values!(
            $span [$($found)* &$crate::support::template::repeated!($span ($($body)*)),] $($rest)*
        )
    };
    ($span:tt [$($found:tt)*] # ($($body:tt)*) $between:tt * $($rest:tt)*) => {
        $crate::support::template::values!(
            $span [$($found)* &$crate::support::template::repeated!($span ($($body)*) $between),] $($rest)*
        )
    };

    // A group is searched in its place. The `;` keeps a `#` at its end from what follows it.
    ($span:tt $found:tt ($($inner:tt)*) $($rest:tt)*) => {
        $crate::support::template::values!($span $found $($inner)* ; $($rest)*)
    };
    ($span:tt $found:tt [$($inner:tt)*] $($rest:tt)*) => {
        $crate::support::template::values!($span $found $($inner)* ; $($rest)*)
    };
    ($span:tt $found:tt {$($inner:tt)*} $($rest:tt)*) => {
        $crate::support::template::values!($span $found $($inner)* ; $($rest)*)
    };

    ($span:tt $found:tt $plain:tt $($rest:tt)*) => {
        $crate::support::template::values!($span $found $($rest)*)
    };
}

/// The tokens of one repetition. A plain list is a call, and anything else is left to the `quote` crate.
macro_rules! repeated {
    ([] (# $items:ident) $($between:tt)?) => {{
        #[allow(unused_imports)]
        use $crate::support::template::{RepeatEach, RepeatSlice};
        $items.repeated(stringify!($($between)?), "")
    }};
    ([] (# $items:ident,)) => {{
        #[allow(unused_imports)]
        use $crate::support::template::{RepeatEach, RepeatSlice};
        $items.repeated("", ",")
    }};
    ([] $body:tt $($between:tt)?) => {
        ::quote::quote!(# $body $($between)? *)
    };
    ([$span:ident] $body:tt $($between:tt)?) => {
        ::quote::quote_spanned!($span=> # $body $($between)? *)
    };
}

pub(crate) use {quote, quote_spanned, repeated, values};

#[cfg(test)]
mod tests {
    use proc_macro2::{Ident, Span, TokenStream};

    /// Compares with the `quote` crate. `Debug` shows each token, and whether it is joined to the next.
    macro_rules! agree {
        ($($template:tt)*) => {
            let expected = format!("{:?}", ::quote::quote!($($template)*));
            assert_eq!(format!("{:?}", quote!($($template)*)), expected);
            assert_eq!(format!("{:?}", quote_spanned!(Span::call_site()=> $($template)*)), expected);
        };
    }

    #[test]
    fn signs_are_joined_as_the_compiler_joins_them() {
        agree!(+ += & && &= @ ! ^ ^= : :: , / /= . .. ... ..= = == >= > <= < *= != | |= || # ? -> <- % %= =>);
        agree!(; << <<= >> >>= * - -= ~ $);
        agree!(f::<&&'a [Vec<Vec<u8>>]>(&*x, & &y, !-z, a..-b, ||-1, |_|*c)?..=0;);
    }

    #[test]
    fn words_and_literals_are_whole() {
        agree!(_ _x r#type r b größe 'a 'static '_ 'outer: loop {});
        agree!(0 7 007 1_000 0xff_u8 1usize 340282366920938463463374607431768211456);
        agree!(1.5 0..4 x.0.y x.0.1 1.max(2));
        agree!(1. 1e-5 2.5E+3f64 0xe-1 1usize-1);
        agree!("" "a \" ) #x \\" b"\0" c"c" r"\" r#"a "b" c"# br##""#"##);
        agree!('x' '\'' '\\' '"' ')' 'é' b'(' '\u{e9}');
        agree! {
            /// A "comment", with #signs.
            #[inline]
            fn f() {
                #![allow(unused)]
            }
        }
    }

    #[test]
    fn holes_are_filled_in_order() {
        let name = Ident::new("name", Span::call_site());
        let text = "text";
        let nothing: Option<TokenStream> = None;
        agree!(#name);
        agree!(&#name<#text>(#nothing [#name, { #text }] #name) #[#name] # #text (#) name);
    }

    #[test]
    fn repetitions_are_filled() {
        let name = Ident::new("name", Span::call_site());
        let numbers = vec![1_u8, 2, 3];
        let texts = &["a", "b", "c"];
        let none: &[u8] = &[];
        agree!(#(#numbers)* [#(#texts),*] #(#numbers,)* #(#texts)||* #(#none),* #(#numbers)* * #name);
        agree!(#(#name(#numbers, ")") => #texts);* #([#name #numbers])* #name);

        let doubled = numbers.iter().map(|number| 2 * number);
        assert_eq!(quote!(#(#doubled)+*).to_string(), "2u8 + 4u8 + 6u8");
    }
}
