//! What accessors are called, where their plain names are taken.

use crate::support::located;
use proc_macro2::{Ident, Span};
use rig_rep_core::model::light::{Gather, Set};
use syn::ext::IdentExt;

/// Whether a packed form has a method of this name, of its own or from a trait. Getters are reached through
/// `Deref`, so a call finds that method first. None starts with `set_`, `with_` or `is_`, and none is `tag`.
pub fn is_method_of_packed_form(name: &str) -> bool {
    match name {
        // The inherent methods of `Packed`, `Niched`, `View`, `ViewMut`, `Writeback` and `Element`.
        "as_bytes" | "fields" | "into_bytes" | "map" | "to_bits" | "unpack" | "update" => true,
        // Those of this library's traits.
        "pack" | "pack_into" | "to_bytes" | "to_words" | "try_pack" | "try_pack_into" | "try_update" => true,
        "encode_wire" | "to_wire" | "wire_len" | "write_wire" => true,
        "to_wire_with" | "wire_len_with" | "write_wire_with" => true,
        // Those of the standard library's.
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "cmp" | "partial_cmp" | "min" | "max" | "clamp" => true,
        "clone" | "clone_from" | "clone_into" | "to_owned" | "into" | "try_into" | "as_ref" => true,
        "borrow" | "borrow_mut" | "deref" | "deref_mut" | "fmt" | "hash" | "type_id" => true,
        // Those of serde's and defmt's.
        "serialize" | "format" => true,
        _ => false,
    }
}

/// The span for an accessor of the field or variant at `span`. Only the user's own makes that the one
/// definition that an editor shows, but it would bring a lint on a name that is not in snake case.
pub fn home(name: &str, span: Span) -> Span {
    if name.contains("__") || name.contains(char::is_uppercase) { located(span) } else { span }
}

/// A name that no method has yet: getters come first, and a later one gains underscores.
pub fn claim(mut name: String, span: Span, taken: &mut Set<String>) -> Ident {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    Ident::new(&name, home(&name, span))
}

/// The name for an accessor of a variant, such as `is_foo` for `Foo`, where `prefix` is `is`.
pub fn claim_for_variant(prefix: &str, variant: &Ident, taken: &mut Set<String>) -> Ident {
    let mut name = format!("{prefix}_{}", snake_case(&variant.unraw().to_string()));
    if is_method_of_packed_form(&name) {
        name.push('_');
    }
    claim(name, variant.span(), taken)
}

fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect_vec();
    let mut snake = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| letters[before]);
        let after = letters.get(index + 1);
        let starts_word = before.is_some_and(|before| {
            before != '_' && (!before.is_uppercase() || after.is_some_and(|after| after.is_lowercase()))
        });
        if letter.is_uppercase() && starts_word {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
