//! Ten million chess moves, kept packed and queried, beside the same moves in a `Vec`.
//!
//! ```text
//! cargo run --release --example moves [COUNT]
//! ```

use rig_rep::int::u6;
use rig_rep::prelude::*;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
enum Piece {
    Pawn,
    Knight,
    Bishop,
    Rook,
    Queen,
    King,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(via = compact)]
struct Move {
    /// 0 is a1, and 63 is h8.
    from: u6,
    to: u6,
    piece: Piece,
    captured: Option<Piece>,
    promoted: Option<Piece>,
    check: bool,
}

/// Random fields, with no regard for the rules of the game.
fn random_move(rng: &mut fastrand::Rng) -> Move {
    use Piece::*;
    const PIECES: [Piece; 6] = [Pawn, Knight, Bishop, Rook, Queen, King];
    let piece = PIECES[rng.usize(..6)];
    Move {
        from: u6::new(rng.u8(..64)),
        to: u6::new(rng.u8(..64)),
        piece,
        captured: (rng.u8(..4) == 0).then(|| PIECES[rng.usize(..5)]),
        promoted: (piece == Pawn && rng.u8(..50) == 0).then(|| PIECES[rng.usize(1..5)]),
        check: rng.u8(..16) == 0,
    }
}

fn is_central(square: u6) -> bool {
    matches!(square.value(), 27 | 28 | 35 | 36)
}

/// It uses `&` and not `&&`, so that the timings do not measure mispredicted branches.
fn wins_queen_with_check(played: Move) -> bool {
    (played.captured == Some(Piece::Queen)) & (played.piece != Piece::Queen) & played.check
}

/// The result of `work`, and its best time of five in nanoseconds per element.
fn timed<R>(count: usize, mut work: impl FnMut() -> R) -> (R, f64) {
    let run = |_| {
        let start = Instant::now();
        let result = black_box(work());
        let nanoseconds = start.elapsed().as_secs_f64() * 1e9;
        (result, nanoseconds / count as f64)
    };
    (0..5).map(run).min_by(|(_, left), (_, right)| left.total_cmp(right)).expect("there are five runs")
}

/// Prints a query that both collections must answer alike.
fn compare(query: &str, count: usize, packed: impl FnMut() -> usize, plain: impl FnMut() -> usize) {
    let (answer, packed_time) = timed(count, packed);
    let (expected, plain_time) = timed(count, plain);
    assert_eq!(answer, expected, "{query}");
    println!("  {query:<36}{packed_time:>12.2}{plain_time:>12.2}{answer:>12}");
}

fn report(count: usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let moves: Vec<Move> = (0..count).map(|_| random_move(&mut rng)).collect();
    let indices: Vec<usize> = (0..count.min(1_000_000)).map(|_| rng.usize(..count)).collect();

    let (packed, packing) = timed(count, || black_box(&moves).iter().copied().collect::<PackedVec<Move>>());
    let (plain, copying) = timed(count, || black_box(&moves).clone());

    println!("\n{:<38}{:>12}{:>12}{:>12}", format!("{count} moves"), "PackedVec", "Vec", "answer");
    let packed_bytes = packed.capacity() * Move::BITS / 8;
    let plain_bytes = plain.capacity() * size_of::<Move>();
    println!("  {:<36}{packed_bytes:>12}{plain_bytes:>12}", "bytes");
    println!("  {:<36}{packing:>12.2}{copying:>12.2}", "build, ns per move");

    compare(
        "scan one field, ns per move",
        count,
        || black_box(&packed).views().filter(|played| is_central(played.to())).count(),
        || black_box(&plain).iter().filter(|played| is_central(played.to)).count(),
    );
    compare(
        "scan whole values, ns per move",
        count,
        || black_box(&packed).iter().filter(|played| wins_queen_with_check(*played)).count(),
        || black_box(&plain).iter().filter(|played| wins_queen_with_check(**played)).count(),
    );
    compare(
        "get at random, ns per get",
        indices.len(),
        || indices.iter().filter_map(|&index| packed.get(index)).filter(|played| played.check).count(),
        || indices.iter().filter_map(|&index| plain.get(index)).filter(|played| played.check).count(),
    );
}

fn main() -> ExitCode {
    let count = match std::env::args().nth(1) {
        Some(argument) => argument.parse::<usize>(),
        None => Ok(10_000_000),
    };
    let Ok(count @ 1..) = count else {
        eprintln!("usage: moves [COUNT], where COUNT is a number from 1 up");
        return ExitCode::FAILURE;
    };

    println!("A move takes {} bits packed, and {} as a Rust value.", Move::BITS, 8 * size_of::<Move>());
    if cfg!(debug_assertions) {
        println!("This is a debug build: add --release for times that mean something.");
    }

    report(count.div_ceil(10));
    report(count);
    ExitCode::SUCCESS
}
