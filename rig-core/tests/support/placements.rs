//! Bit patterns, written out and at random.

use fastrand::Rng;
use rig_rep_core::model::{Environment, Head, Piece, Placement, Rule, Source, Term};
use std::ops::Range;

pub fn piece(bits: Range<u128>, source: Source) -> Piece {
    Piece { at: bits.start.into(), width: (bits.end - bits.start).into(), source, mark: None }
}

/// The factor `index`, from its bit `from` upwards, in these bits of the word.
pub fn factor(bits: Range<u128>, index: usize, from: usize) -> Piece {
    piece(bits, Source::Factor { index, from })
}

pub fn constant(bits: Range<u128>, value: u128) -> Piece {
    piece(bits, Source::Constant(value))
}

pub fn placement(pieces: impl IntoIterator<Item = Piece>) -> Placement {
    Placement { pieces: pieces.into_iter().collect(), mark: None }
}

pub fn place(width: u128, pieces: impl IntoIterator<Item = Piece>) -> Rule {
    Rule::Place(width.into(), placement(pieces).into())
}

pub fn join(width: u128, catch_all: Option<usize>, arms: impl IntoIterator<Item = Vec<Piece>>) -> Rule {
    Rule::Join { width: width.into(), arms: arms.into_iter().map(placement).collect(), catch_all }
}

/// The factors of `product`, sliced and shuffled among gaps, copies and constants, from bit `at` up to the
/// bit that is returned.
fn scatter(rng: &mut Rng, env: &Environment, product: &Term, mut at: u128) -> (Vec<Piece>, u128) {
    let mut runs = Vec::new();
    for (index, child) in product.children().iter().enumerate() {
        let width = env.size(child).unwrap().unwrap_or(0);
        let cut = if (2..=128).contains(&width) && rng.bool() { rng.usize(1..width) } else { width };
        runs.push((cut, Source::Factor { index, from: 0 }));
        runs.extend((cut < width).then_some((width - cut, Source::Factor { index, from: cut })));
        if matches!(child.head(), Head::Base(_)) && rng.u8(..3) == 0 {
            let from = rng.usize(..width);
            runs.push((rng.usize(1..=width - from), Source::Copy { index, from }));
        }
    }
    runs.extend(rng.bool().then(|| (2, Source::Constant(rng.u128(..4)))));

    rng.shuffle(&mut runs);
    let mut pieces = Vec::new();
    for (width, source) in runs {
        at += u128::from(rng.u8(..5) == 0);
        pieces.push(piece(at..at + width as u128, source));
        at += width as u128;
    }
    (pieces, at)
}

/// A `Place` for a `Prod`, or a `Join` for a `Sum` of them.
pub(super) fn pattern(rng: &mut Rng, env: &Environment, term: &Term) -> Rule {
    if *term.head() == Head::Prod {
        let (pieces, end) = scatter(rng, env, term, 0);
        return place(end + rng.u128(..2), pieces);
    }
    let by_tag = rng.bool();
    let first = rng.u128(..8);
    let mut arms = Vec::new();
    let mut width = 3;
    for (arm, product) in term.children().iter().enumerate() {
        let (mut pieces, end) = scatter(rng, env, product, 3);
        let code = (first + 3 * arm as u128) % 8;
        pieces.push(piece(0..3, if by_tag { Source::Tag(code.into()) } else { Source::Constant(code) }));
        width = width.max(end);
        arms.push(pieces);
    }
    join(width, None, arms)
}
