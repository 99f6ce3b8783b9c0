//! Makes tokens of a template's text and its values.

use super::lexer::{Lexeme, Lexer};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use rig_rep_core::model::light::Gather;

/// The tokens of `template`, with one of `values` in each hole.
pub fn fill(span: Option<Span>, template: &'static str, values: &[&dyn ToTokens]) -> TokenStream {
    let mut tokens = TokenStream::new();
    Filler::new(span, template, values).append_to(&mut tokens);
    tokens
}

struct Filler<'a> {
    lexer: Lexer,
    span: Span,
    /// The values of the holes that are still to come.
    values: &'a [&'a dyn ToTokens],
}

impl<'a> Filler<'a> {
    fn new(span: Option<Span>, template: &'static str, values: &'a [&'a dyn ToTokens]) -> Self {
        Self { lexer: Lexer::new(template), span: span.unwrap_or_else(Span::call_site), values }
    }

    /// Appends all up to the end of the template, or of the group that it is in.
    fn append_to(&mut self, tokens: &mut TokenStream) {
        loop {
            let (lexeme, text) = self.lexer.next();
            match lexeme {
                Lexeme::Word => tokens.append(Ident::new(text, self.span)),
                Lexeme::RawWord => tokens.append(Ident::new_raw(&text[2..], self.span)),
                Lexeme::Lifetime => {
                    tokens.append(self.punct(b'\'', Spacing::Joint));
                    tokens.append(Ident::new(&text[1..], self.span));
                }
                Lexeme::Literal => tokens.append(self.literal(text)),
                Lexeme::Sign => self.sign_or_hole(text.as_bytes(), tokens),
                Lexeme::Open => tokens.append(self.group(text.as_bytes())),
                Lexeme::Close | Lexeme::End => return,
            }
        }
    }

    fn sign_or_hole(&mut self, mut sign: &[u8], tokens: &mut TokenStream) {
        if matches!(sign, b"#") && self.skip_hole() {
            let [value, later @ ..] = self.values else { unreachable!("`values!` finds every hole") };
            self.values = later;
            return value.to_tokens(tokens);
        }
        while let [first, rest @ ..] = sign {
            let spacing = if rest.is_empty() { Spacing::Alone } else { Spacing::Joint };
            tokens.append(self.punct(*first, spacing));
            sign = rest;
        }
    }

    /// After a `#`, passes the rest of the hole that it starts, and says whether it starts one.
    fn skip_hole(&mut self) -> bool {
        let mut ahead = self.lexer;
        let is_hole = match ahead.next() {
            (Lexeme::Word | Lexeme::RawWord, name) => !matches!(name.as_bytes(), b"_"),
            (Lexeme::Open, "(") => {
                skip_group(&mut ahead);
                // The star may come after a separator.
                ahead.next().1 == "*" || ahead.next().1 == "*"
            }
            _ => false,
        };
        if is_hole {
            self.lexer = ahead;
        }
        is_hole
    }

    fn punct(&self, sign: u8, spacing: Spacing) -> Punct {
        let mut punct = Punct::new(sign as char, spacing);
        punct.set_span(self.span);
        punct
    }

    fn literal(&self, text: &str) -> Literal {
        // Parsing is slow, and most literals are one digit.
        let mut literal = match text.as_bytes() {
            [digit] => Literal::u8_unsuffixed(digit - b'0'),
            _ => text.parse().expect("the compiler has read this literal"),
        };
        literal.set_span(self.span);
        literal
    }

    fn group(&mut self, bracket: &[u8]) -> TokenTree {
        let delimiter = match bracket {
            b"(" => Delimiter::Parenthesis,
            b"[" => Delimiter::Bracket,
            _ => Delimiter::Brace,
        };
        let mut inner = TokenStream::new();
        self.append_to(&mut inner);
        let mut group = Group::new(delimiter, inner);
        group.set_span(self.span);
        group.into()
    }
}

/// Passes the rest of a group that has been opened.
fn skip_group(lexer: &mut Lexer) {
    loop {
        match lexer.next().0 {
            Lexeme::Open => skip_group(lexer),
            Lexeme::Close | Lexeme::End => return,
            _ => {}
        }
    }
}

/// A repetition over an iterator, which it uses up.
pub trait RepeatEach: Iterator<Item: ToTokens> + Sized {
    /// The items, with the token `between` between them and the token `after` after each. Either may be empty.
    fn repeated(self, between: &'static str, after: &'static str) -> TokenStream {
        self.collect_vec().repeated(between, after)
    }
}

impl<I: Iterator<Item: ToTokens>> RepeatEach for I {}

/// A repetition over a slice, an array or a `Vec`, which it borrows.
pub trait RepeatSlice {
    fn repeated(&self, between: &'static str, after: &'static str) -> TokenStream;
}

impl<T: ToTokens> RepeatSlice for [T] {
    fn repeated(&self, between: &'static str, after: &'static str) -> TokenStream {
        let mut list = List::new(between, after);
        for item in self {
            list.push(item);
        }
        list.tokens
    }
}

/// The part of a repetition that is the same for every type.
struct List {
    tokens: TokenStream,
    is_started: bool,
    between: &'static str,
    after: &'static str,
}

impl List {
    fn new(between: &'static str, after: &'static str) -> Self {
        Self { tokens: TokenStream::new(), is_started: false, between, after }
    }

    fn push(&mut self, item: &dyn ToTokens) {
        if self.is_started {
            self.separate(self.between);
        }
        self.is_started = true;
        item.to_tokens(&mut self.tokens);
        self.separate(self.after);
    }

    fn separate(&mut self, separator: &'static str) {
        if !separator.is_empty() {
            Filler::new(None, separator, &[]).append_to(&mut self.tokens);
        }
    }
}
