//! Looking into tokens, and turning them into text.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// Tokens as text with a space only between two words, which is how names are compared and shown.
/// A literal keeps its own spaces.
pub fn text_of(tokens: &TokenStream) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in ungrouped(tokens.clone()) {
        let is_word = matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_));
        if after_word && is_word {
            text.push(' ');
        }
        after_word = is_word;
        text += &match token {
            TokenTree::Group(group) => match (group.delimiter(), text_of(&group.stream())) {
                (Delimiter::Brace, inner) => format!("{{{inner}}}"),
                (Delimiter::Bracket, inner) => format!("[{inner}]"),
                (_, inner) => format!("({inner})"),
            },
            token => token.to_string(),
        };
    }
    text
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

/// A type's text without the paths in front of its names, as another scope might spell it.
pub fn unqualified(text: &str) -> String {
    let mut short = String::new();
    for part in text.split("::") {
        short.truncate(short.trim_end_matches(is_in_word).len());
        short.push_str(part);
    }
    short
}

/// The span of the first token, looking into the invisible groups of `macro_rules!`.
pub fn span_of(tokens: &TokenStream) -> Option<Span> {
    match tokens.clone().into_iter().next()? {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => span_of(&group.stream()),
        token => Some(token.span()),
    }
}

/// The tokens without the invisible groups at their top level.
pub fn ungrouped(tokens: TokenStream) -> Vec<TokenTree> {
    let mut plain = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                plain.extend(ungrouped(group.stream()))
            }
            token => plain.push(token),
        }
    }
    plain
}

/// Whether `test` holds of any identifier, at any depth.
pub fn mentions(tokens: &TokenStream, test: &dyn Fn(&syn::Ident) -> bool) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => mentions(&group.stream(), test),
        _ => false,
    })
}

pub fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

/// A number that stands for a member's name in a const argument: its FNV-1a hash.
#[cfg(feature = "wire")]
pub fn name_hash(member: &syn::Member) -> u64 {
    let name = match member {
        syn::Member::Named(name) => syn::ext::IdentExt::unraw(name).to_string(),
        syn::Member::Unnamed(index) => index.index.to_string(),
    };
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for byte in name.bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    hash
}
