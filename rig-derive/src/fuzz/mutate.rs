//! Small random changes to sound input.

use super::generate::{Generator, LIBRARY, tokens};
use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Changes a token or two. A derive sees only items that the compiler has parsed, so outside a
/// block and outside `rep` a change must leave one.
pub fn mutate(rng: &mut Rng, sound: TokenStream, is_block: bool) -> TokenStream {
    loop {
        let mut changed = sound.clone();
        for _ in 0..rng.u8(1..=2) {
            let mut position = rng.usize(..flattened(changed.clone()).len());
            changed = change(rng, changed, &mut position);
        }
        // Going through text joins the signs as the compiler would.
        let Ok(changed) = changed.to_string().parse::<TokenStream>() else { continue };
        // The compiler refuses a parameter named `_`, which syn reads.
        let is_item =
            |item: syn::DeriveInput| item.generics.type_params().all(|parameter| parameter.ident != "_");
        if is_block || syn::parse2(changed.clone()).is_ok_and(is_item) {
            return changed;
        }
    }
}

fn flattened(stream: TokenStream) -> Vec<TokenTree> {
    let with_contents = |token: TokenTree| match &token {
        TokenTree::Group(group) => [vec![token.clone()], flattened(group.stream())].concat(),
        _ => vec![token],
    };
    stream.into_iter().flat_map(with_contents).collect()
}

/// Replaces the token that is `position` from here, in the order of [`flattened`].
fn change(rng: &mut Rng, stream: TokenStream, position: &mut usize) -> TokenStream {
    let visit = |token: TokenTree| {
        let is_chosen = *position == 0;
        *position = position.wrapping_sub(1);
        match token {
            // A lone quote is no token.
            TokenTree::Punct(ref quote) if quote.as_char() == '\'' => token.into(),
            _ if is_chosen => replacement(rng, token),
            TokenTree::Group(group) => {
                TokenTree::from(Group::new(group.delimiter(), change(rng, group.stream(), position))).into()
            }
            _ => token.into(),
        }
    };
    stream.into_iter().map(visit).collect()
}

fn replacement(rng: &mut Rng, token: TokenTree) -> TokenStream {
    let others = flattened(tokens(LIBRARY[rng.usize(..LIBRARY.len())].1));
    let other = others[rng.usize(..others.len())].clone();
    match (rng.u8(..8), &token) {
        (0..5, TokenTree::Literal(_)) => tokens(&Generator(rng).number()),
        (0, _) => TokenStream::new(),
        (1, _) => [token.clone(), token].into_iter().collect(),
        (2, _) => tokens(
            &Generator(rng).pick(&["Self", "r#fn", "_", "$", "\"text\"", "1.5", "b'x'", "::", "é", "crate"]),
        ),
        (3, _) => TokenTree::from(Group::new(Delimiter::Parenthesis, token.into())).into(),
        _ if other.to_string() == "'" => token.into(),
        (4, _) => [token, other].into_iter().collect(),
        _ => other.into(),
    }
}
