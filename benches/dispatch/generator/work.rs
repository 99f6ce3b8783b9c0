//! What the arms of a `match` do. They mix their fields into a state, each in its own way.

use crate::member::Member;

/// How many variants a `match` on two values tells apart, as an interpreter does for its numbers.
const PAIRED: usize = 3;

/// The expression for the next state, from the `u64`s of some fields.
pub fn mixed(arm: usize, fields: &[String]) -> String {
    let turn = arm % 60 + 1;
    let factor = 2 * arm + 77;
    let mut state = String::from("state");
    for (index, field) in fields.iter().enumerate() {
        state = match (arm + index) % 3 {
            0 => format!("{state}.wrapping_add({field}).rotate_left({turn})"),
            1 => format!("({state} ^ {field}).wrapping_mul({factor})"),
            _ => format!("{state}.rotate_left({turn}).wrapping_sub({field})"),
        };
    }
    if fields.is_empty() { format!("(state ^ state >> {turn})") } else { state }
}

/// The pairs of variants that a `match` on two values has arms for.
pub fn pairs(member: &Member) -> Vec<(usize, usize)> {
    let mut pairs = vec![(0, 1), (1, 0)];
    pairs.extend((0..member.variants.len().min(PAIRED)).map(|arm| (arm, arm)));
    pairs
}
