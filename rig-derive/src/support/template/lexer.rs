//! Splits the text of a template into the tokens that the compiler made it from.

/// One token, or half of a pair of brackets.
#[derive(Clone, Copy)]
pub enum Lexeme {
    Word,
    RawWord,
    Lifetime,
    Literal,
    /// An operator or other punctuation, of up to three characters.
    Sign,
    Open,
    Close,
    End,
}

/// A place in text that `stringify!` gave, which is therefore valid.
#[derive(Clone, Copy)]
pub struct Lexer {
    text: &'static str,
    rest: &'static [u8],
}

impl Lexer {
    pub fn new(text: &'static str) -> Self {
        Self { text, rest: text.as_bytes() }
    }

    /// The next lexeme, and its text.
    pub fn next(&mut self) -> (Lexeme, &'static str) {
        while let [b' ' | b'\n', rest @ ..] = self.rest {
            self.rest = rest;
        }
        let start = self.text.len() - self.rest.len();
        let (lexeme, rest) = after_lexeme(self.rest);
        self.rest = rest;
        (lexeme, &self.text[start..self.text.len() - rest.len()])
    }
}

/// The lexeme that `text` starts with, and what follows it.
fn after_lexeme(text: &[u8]) -> (Lexeme, &[u8]) {
    match text {
        [] => (Lexeme::End, text),
        [b'(' | b'[' | b'{', rest @ ..] => (Lexeme::Open, rest),
        [b')' | b']' | b'}', rest @ ..] => (Lexeme::Close, rest),

        [b'0'..=b'9', ..] => (Lexeme::Literal, after_number(text)),
        [b'"', rest @ ..] | [b'b' | b'c', b'"', rest @ ..] => (Lexeme::Literal, after_quoted(rest, b'"')),
        [b'r', b'#', rest @ ..] if !matches!(rest, [b'"' | b'#', ..]) => (Lexeme::RawWord, after_word(rest)),
        [b'r', b'"' | b'#', ..] => (Lexeme::Literal, after_raw_string(&text[1..])),
        [b'b' | b'c', b'r', b'"' | b'#', ..] => (Lexeme::Literal, after_raw_string(&text[2..])),
        [b'b', b'\'', rest @ ..] => (Lexeme::Literal, after_quoted(rest, b'\'')),
        [b'\'', rest @ ..] => match after_word(rest) {
            after if after.len() < rest.len() && !matches!(after, [b'\'', ..]) => (Lexeme::Lifetime, after),
            _ => (Lexeme::Literal, after_quoted(rest, b'\'')),
        },
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.., ..] => (Lexeme::Word, after_word(text)),

        [b'.', b'.', b'.' | b'=', rest @ ..]
        | [b'<', b'<', b'=', rest @ ..]
        | [b'>', b'>', b'=', rest @ ..]
        | [b':', b':', rest @ ..]
        | [b'.', b'.', rest @ ..]
        | [b'&', b'&', rest @ ..]
        | [b'|', b'|', rest @ ..]
        | [b'<', b'<' | b'-', rest @ ..]
        | [b'>' | b'-' | b'=', b'>', rest @ ..]
        | [
            b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|',
            b'=',
            rest @ ..,
        ]
        | [_, rest @ ..] => (Lexeme::Sign, rest),
    }
}

fn after_word(mut text: &[u8]) -> &[u8] {
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80.., rest @ ..] = text {
        text = rest;
    }
    text
}

fn after_number(text: &[u8]) -> &[u8] {
    let rest = after_word(text);
    match rest {
        // A range, a field or a method.
        [b'.', b'.' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'#', ..] => rest,
        [b'.', fraction @ ..] => after_exponent(fraction),
        _ => after_exponent(text),
    }
}

/// What follows the digits and the suffix of a number, where an exponent may have a sign.
fn after_exponent(text: &[u8]) -> &[u8] {
    let rest = after_word(text);
    match (&text[..text.len() - rest.len()], rest) {
        ([b'0', b'x', ..], _) => rest,
        ([.., b'0'..=b'9', b'e' | b'E'], [b'+' | b'-', exponent @ ..]) => after_word(exponent),
        _ => rest,
    }
}

/// What follows the first `quote` that is not escaped.
fn after_quoted(mut text: &[u8], quote: u8) -> &[u8] {
    loop {
        match text {
            [byte, rest @ ..] if *byte == quote => return rest,
            [b'\\', _, rest @ ..] | [_, rest @ ..] => text = rest,
            [] => return text,
        }
    }
}

/// What follows a raw string, given from after its `r`.
fn after_raw_string(text: &[u8]) -> &[u8] {
    let mut count = 0;
    while text[count] == b'#' {
        count += 1;
    }
    let (hashes, mut rest) = text.split_at(count);
    loop {
        rest = &rest[1..];
        if rest[0] == b'"' && rest[1..].starts_with(hashes) {
            return &rest[1 + count..];
        }
    }
}
