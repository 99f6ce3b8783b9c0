//! The names that terms and programs give a meaning of their own.

use rig_rep_core::model::Base;

/// The steps that are a word alone.
pub(super) const WORDS: &[&str] = &[
    "refl",
    "id_add",
    "assoc_add",
    "comm_add",
    "id_mul",
    "assoc_mul",
    "comm_mul",
    "absorb",
    "distr",
    "sum",
    "prod",
    "bool_sum",
    "unroll",
    "bit",
    "retag",
    "untag",
    "code",
    "rank",
    "add_codes",
    "shift_codes",
    "mul_codes",
    "flatten_sums",
    "flatten_prods",
    "tight",
    "compact",
    "dense",
    "auto",
];

/// The steps that take arguments, each with an example of them.
pub(super) const CALLS: &[(&str, &str)] = &[
    ("sym", "distr"),
    ("attempt", "distr"),
    ("repeat", "distr"),
    ("pre_map", "distr"),
    ("post_map", "distr"),
    ("each", "tight"),
    ("Sum", "refl, prod"),
    ("Prod", "refl, bool_sum"),
    ("absurd", "u8"),
    ("point", "u8"),
    ("pad_left", "u8"),
    ("pad_right", "u8"),
    ("to", "u8 * u8"),
    ("widen", "i64"),
    ("regroup", "A * B => B * A"),
    ("absorb", "u8"),
    ("sum", "3"),
    ("prod", "3"),
    ("retag", "4"),
];

/// The names of the built-in steps.
pub(super) fn built_in_steps() -> impl Iterator<Item = &'static str> {
    WORDS.iter().copied().chain(CALLS.iter().map(|(name, _)| *name))
}

pub fn is_built_in_term(name: &str) -> bool {
    let words = ["Sum", "Prod", "Fin", "opaque", "bit", "Option", "Result", "Infallible", "usize", "isize"];
    words.contains(&name) || Base::named(name).is_some()
}
