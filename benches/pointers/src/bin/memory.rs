//! The most heap that the interpreter and the tree use, at two sizes.
//!
//! It is a program of its own, since counting allocations would hide part of the differences in time.

use pointers::interpreter::{self, INTERPRETERS};
use pointers::tree::{ByHand, Link, PlainLink, ThinLink, Tree, keys};

const SIZES: [usize; 2] = [100_000, 1_000_000];

fn main() {
    println!("Each cell is the peak of the heap, in bytes for each row or key.\n");
    println!("| | {0} rows | {1} rows | {0} keys | {1} keys |", SIZES[0], SIZES[1]);
    println!("| --- |{}", " ---: |".repeat(4));

    let programs = SIZES.map(|rows| (rows, interpreter::lists(rows)));
    let trees = [tree::<ByHand>, tree::<ThinLink>, tree::<PlainLink>];
    for (interpreter, tree) in INTERPRETERS.iter().zip(trees) {
        print!("| {} |", interpreter.name);
        for (rows, program) in &programs {
            print!(" {:.1} |", peak(*rows, || interpreter.output(program)));
        }
        for count in SIZES {
            print!(" {:.1} |", tree(count));
        }
        println!();
    }
}

fn tree<L: Link>(count: usize) -> f64 {
    let keys = keys(count, 0);
    peak(count, || Tree::<L>::of(&keys))
}

fn peak<R>(elements: usize, work: impl FnOnce() -> R) -> f64 {
    let counted = allocation_counter::measure(|| drop(std::hint::black_box(work())));
    counted.bytes_max as f64 / elements as f64
}
