//! The size that rustc gives a type, its size under `compact` and `dense`, and the least possible.

mod types;

use rig_rep::prelude::*;
use types::*;

fn row<T: Rep, Compact: Rep, Dense: Rep>(shape: &str) {
    let rustc = 8 * size_of::<T>();
    let least = T::LAYOUT.least_bits();
    println!("{shape:<42}{rustc:>6}{:>9}{:>7}{least:>7}", Compact::BITS, Dense::BITS);
}

fn main() {
    println!("{:<42} rustc  compact  dense  least", "size in bits");
    row::<Edge, CompactEdge, DenseEdge>("two NonZeroU64, or one of two units");
    row::<Board, CompactBoard, DenseBoard>("a chess board");
    row::<Cell, CompactCell, DenseCell>("a terminal cell");
    row::<Key, CompactKey, DenseKey>("four kinds of char, or one of two units");
    row::<Answers, CompactAnswers, DenseAnswers>("[Option<bool>; 20]");
}
