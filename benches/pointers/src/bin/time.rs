//! The time that the interpreter and the tree take.

#[path = "../../../src/meter.rs"]
mod meter;
#[path = "../../../src/table.rs"]
#[allow(dead_code)]
mod table;

use meter::Meter;
use pointers::interpreter::{self, INTERPRETERS};
use pointers::tree::{ByHand, Link, Node, PlainLink, ThinLink, Tree, keys};
use pointers::{BY_HAND, PLAIN, THIN};
use std::collections::BTreeSet;
use std::hint::black_box;
use std::process::ExitCode;
use table::Table;

/// The keys in a tree that stays in the cache, and in one that does not.
const FEW_KEYS: usize = 4096;
const MANY_KEYS: usize = 1_000_000;

fn main() -> Result<ExitCode, String> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    if args.iter().any(|arg| arg != "--instructions") {
        return Err("the only option is `--instructions`".into());
    }
    meter::with_meter(!args.is_empty(), &args, |meter| {
        println!("Each cell is the ratio to hand-written code, then {} for each run or key.", meter.unit());
        interpreters(meter);
        trees(meter);
    })
}

fn interpreters(meter: &Meter) {
    let programs = [
        ("calls", interpreter::calls()),
        ("floats", interpreter::floats()),
        ("lists", interpreter::lists(2000)),
    ];
    let mut table = Table::against(BY_HAND, "The interpreter, and the bytes in a value");
    for interpreter in &INTERPRETERS {
        table.row(interpreter.name, interpreter.value_bytes as f64);
        for (column, program) in &programs {
            table.cell(interpreter.name, column, |_, meter| meter.measure(1, || interpreter.output(program)));
        }
    }
    table.run(meter);
}

fn trees(meter: &Meter) {
    // The cache plays no part in a count of instructions.
    let many_keys = (!meter.is_exact()).then(|| keys(MANY_KEYS, 0));
    let mut table = Table::against(BY_HAND, "The tree, and the bytes in a node");
    enter::<ByHand>(&mut table, BY_HAND, many_keys.as_deref());
    enter::<ThinLink>(&mut table, THIN, many_keys.as_deref());
    enter::<PlainLink>(&mut table, PLAIN, many_keys.as_deref());
    table.run(meter);
}

fn enter<'a, L: Link + 'a>(table: &mut Table<'a>, name: &'static str, many_keys: Option<&'a [u64]>) {
    let few_keys = keys(FEW_KEYS, 0);
    let tree = Tree::<L>::of(&few_keys);
    let in_order = coloured_keys(&tree);
    assert!(in_order.iter().map(|(key, _)| key).eq(BTreeSet::from_iter(&few_keys)), "{name} has other keys");
    assert_eq!(in_order, coloured_keys(&Tree::<PlainLink>::of(&few_keys)), "{name} has other colours");

    table.row(name, size_of::<Node<L>>() as f64);
    table.cell(name, "build and drop", |pass, meter| {
        let keys = keys(FEW_KEYS, pass as u64);
        meter.measure(FEW_KEYS, || Tree::<L>::of(black_box(&keys)))
    });
    table.cell(name, "find", move |pass, meter| find(&tree, &few_keys, pass, meter));
    if let Some(many_keys) = many_keys {
        let tree = Tree::<L>::of(many_keys);
        table.cell(name, "find in a million", move |pass, meter| find(&tree, many_keys, pass, meter));
    }
}

fn coloured_keys<L: Link>(tree: &Tree<L>) -> Vec<(u64, bool)> {
    let mut keys = Vec::new();
    tree.walk(&mut |key, is_red| keys.push((key, is_red)));
    keys
}

/// Looks up keys of the tree, in random order.
fn find<L: Link>(tree: &Tree<L>, keys: &[u64], pass: usize, meter: &Meter) -> f64 {
    let mut rng = fastrand::Rng::with_seed(pass as u64);
    let wanted: Vec<u64> = (0..FEW_KEYS).map(|_| keys[rng.usize(..keys.len())]).collect();
    meter.measure(FEW_KEYS, || assert!(black_box(&wanted).iter().all(|&key| tree.contains(key))))
}
