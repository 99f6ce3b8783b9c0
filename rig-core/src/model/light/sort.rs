//! One stable sort, which works on positions and so serves every type.

use core::cmp::Ordering;
use std::vec::Vec;

/// Sorts `items`. Equal ones keep their order.
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, &T::cmp);
}

/// Sorts `items` by their keys. Those with equal keys keep their order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: fn(&T) -> K) {
    sort_by(items, &|left, right| key(left).cmp(&key(right)));
}

pub(super) fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let order = sorted_positions(items.len(), &|left, right| compare(&items[left], &items[right]));
    arrange(order, &mut |left, right| items.swap(left, right));
}

/// For each position in the sorted list, where its item is now.
fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    // Most lists are in order already, and then nothing need move.
    if (1..len).all(|position| compare(position - 1, position).is_le()) {
        return Vec::new();
    }
    let mut order = Vec::from_iter(0..len);
    order.sort_by(|left, right| compare(*left, *right));
    order
}

/// Brings each item to its position, by following each cycle of `order` once.
fn arrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut position = start;
        while order[position] != start {
            let source = core::mem::replace(&mut order[position], position);
            swap(position, source);
            position = source;
        }
        order[position] = position;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in (0..200).map(|round| round / 4) {
            let items = Vec::from_iter((0..len).map(|_| (random.u8(..8), random.u8(..))));

            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            let mut found = items.clone();
            sort_by_key(&mut found, |item| item.0);
            assert_eq!(found, expected);

            expected.sort();
            sort(&mut found);
            assert_eq!(found, expected);
        }
    }
}
