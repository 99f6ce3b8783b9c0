//! What each loop may cost.
//!
//! A loop that is known to miss its limit is listed here, and held to what it reaches.

use crate::Member;

/// The instructions of a `match` on a value, against those of a `match` on the bits.
const RATIO: f64 = 1.2;
/// The same under `compact`, `dense` and `ordered`.
const RATIO_OF_CODES: f64 = 1.3;
/// The mispredictions for each value in a loop that does not branch on the variant. One that does has over
/// 0.2.
const MISPREDICTIONS: f64 = 0.02;

/// The instructions that a way takes besides, for work that the loop by hand does not do.
const BESIDES: &[(&str, f64)] = &[
    // A collection checks the index against its length, and then against its bytes.
    ("get", 4.0),
    // A view is validated in full before it is read.
    ("new view", 3.0),
];

/// Each member whose `match` misses its ratio in some ways, with the ratio that it is held to.
const SLOW_MATCHES: &[(&str, &[&str], f64)] = &[
    // The value passes through an `Option`, a `Result` or a call as one integer. LLVM finds its fields too
    // many to put together and take apart in each arm, so it switches twice.
    ("token3_word_tuple", &["unpack", "get", "for", "fold", "from_bits"], 2.30),
    ("bytecode8_tight_inlined", &["call", "unpack", "fold"], 2.60),
    ("bytecode16_big_tuple", &["call", "unpack", "fold"], 2.45),
    ("operands20_patterns_named", &["call", "unpack", "get", "for", "fold", "from_bits"], 2.15),
    ("operands20_dense_named", &["call", "unpack", "fold"], 2.20),
    ("bytecode32_compact_tuple", &["fold"], 1.80),
    // Some shifts or checks come before the branch, where the loop by hand has them in the arms that need
    // them.
    ("settings2_plain_tuple", &["unpack"], 1.25),
    ("either2_compact_named", &["unpack"], 1.45),
    ("event3_tight_inlined", &["unpack"], 1.35),
    ("event3_word_nested", &["from_bits"], 1.25),
    ("event3_compact_named", &["unpack", "new view"], 1.45),
    ("token3_word_tuple", &["in turn"], 1.30),
    (
        "shape4_word_inlined",
        &["packed", "call", "unpack", "new view", "view", "get", "for", "fold", "from_bits"],
        1.50,
    ),
    ("operands20_dense_named", &["in turn"], 1.35),
    ("bytecode32_plain_tuple", &["niched"], 1.25),
    ("bytecode32_compact_tuple", &["in turn"], 1.45),
    ("bytecode48_high_tuple", &["niched"], 1.25),
];

/// The ratios for a `match` on two values. LLVM cannot join the arms that read the first with that `match`,
/// since those that read the second lie between.
const SLOW_PAIRS: &[(&str, f64)] = &[
    ("event3_word_named", 1.85),
    ("event3_plain_tuple", 1.75),
    ("event3_tight_inlined", 1.75),
    ("event3_const_named", 1.85),
    ("event3_big_named", 1.55),
    ("event3_high_tuple", 1.90),
    ("event3_word_nested", 1.80),
    ("event3_compact_named", 1.75),
    ("event3_ordered_tuple", 1.55),
    ("colour3_word_tuple", 1.65),
    ("colour3_dense_tuple", 1.80),
    ("token3_word_tuple", 2.00),
    ("shape4_plain_named", 2.00),
    ("shape4_word_inlined", 2.95),
    ("odd4_bytes_named", 2.50),
    ("odd4_patterns_named", 3.10),
    ("scalar4_plain_tuple", 1.25),
    ("nan_box5_compact_tuple", 1.80),
    ("dynamic6_word_tuple", 1.50),
    ("bytecode8_tight_inlined", 2.65),
    ("wide12_plain_named", 2.80),
    ("registers16_word_named", 1.65),
    ("bytecode16_big_tuple", 2.20),
    ("bytecode16_word_nested", 2.40),
    ("bytecode16_const_tuple", 2.40),
    ("operands20_patterns_named", 2.60),
    ("operands20_dense_named", 2.35),
    ("bytecode32_plain_tuple", 2.80),
    ("bytecode32_word_named", 2.45),
    ("bytecode32_compact_tuple", 3.40),
    ("bytecode48_high_tuple", 2.55),
];

/// Each small member that branches on its variant in some ways.
const BRANCHING: &[(&str, &[&str])] = &[
    // The derive cannot see the fields of a nested type.
    (
        "settings2_tight_nested",
        &["unpack", "slice", "packed", "push", "extend", "lend", "to_bytes", "pack_slice"],
    ),
    (
        "event3_word_nested",
        &[
            "unpack",
            "slice",
            "packed",
            "push",
            "extend",
            "lend",
            "to_bytes",
            "pack_slice",
            "from_bits",
            "to_bits",
        ],
    ),
    // A `const fn` cannot ask for a conditional move.
    ("event3_const_named", &["to_bytes", "pack_slice", "to_bits"]),
    // The variants differ in more places than LLVM turns into conditional moves, or one is a float.
    ("event3_tight_inlined", &["unpack", "packed", "push"]),
    ("shape4_plain_named", &["unpack", "packed", "push", "extend", "lend"]),
    ("shape4_word_inlined", &["unpack", "slice", "packed", "push", "extend", "lend", "from_bits"]),
    ("odd4_bytes_named", &["unpack", "packed", "push", "extend", "lend"]),
    ("odd4_patterns_named", &["unpack", "packed", "push", "extend", "lend", "from_bits"]),
];

/// The most instructions for a `match`, where that on the bits takes `by_hand`.
pub fn instructions(member: &Member, way: &str, by_hand: f64) -> f64 {
    let alone = SLOW_MATCHES.iter().find(|(name, ways, _)| *name == member.name && ways.contains(&way));
    let paired = SLOW_PAIRS.iter().find(|(name, _)| *name == member.name && way == "two");
    let ratio = match (alone, paired) {
        (Some((.., ratio)), _) | (_, Some((_, ratio))) => *ratio,
        _ if member.has_codes => RATIO_OF_CODES,
        _ => RATIO,
    };
    let besides = BESIDES.iter().find(|(name, _)| *name == way).map_or(0.0, |(_, besides)| *besides);
    ratio * by_hand + besides
}

/// The most mispredictions for each value that is packed or unpacked.
pub fn mispredictions(member: &Member, way: &str) -> f64 {
    let branches = BRANCHING.iter().any(|(name, ways)| *name == member.name && ways.contains(&way));
    if branches { 1.0 } else { MISPREDICTIONS }
}
