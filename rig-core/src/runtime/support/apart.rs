//! Errors for variants that only the compiler can find to overlap.

use crate::runtime::layout::facts::{Overlaps, are_apart};
use crate::runtime::value::Rep;
use crate::runtime::value::nested::layout_of;
use crate::shared::arith::Message;

/// `Layout::overlaps`. Where constant bits tell the arms apart, no layout is evaluated.
pub const fn overlaps<T: Rep, const N: usize>(suspects: [usize; N]) -> Overlaps<N> {
    if are_apart(T::__TAGS, suspects) { [None; N] } else { layout_of::<T>().overlaps(suspects) }
}

/// Fails constant evaluation if a variant overlaps another. The message is that one's head, and then `tail`.
#[track_caller]
pub const fn require_apart(overlap: Option<(usize, u128)>, heads: &[&str], tail: &str) {
    if let Some((other, word)) = overlap {
        let head = Message::new(heads[other], &[]);
        let tail = Message::new(tail, &[word]);
        panic!("{}", head.and(tail.as_str()).as_str());
    }
}
