//! Recursive types whose every level has a varint length, as in Protocol Buffers.

use std::hint::black_box;

use rig_rep::wire::{Leb128, Wire};

use crate::compare;
use crate::meter::Meter;

/// Each node has so much data that to move it once for each level would show.
static DATA: [u8; 1024] = [7; 1024];

#[derive(Wire, Clone)]
struct Node<'a> {
    #[rep(bytes = prefix(Leb128<u32>))]
    data: &'a [u8],
    #[rep(recursive, bytes = prefix(Leb128<u32>))]
    children: Vec<Node<'a>>,
}

/// A tree and its bytes.
struct Sample {
    tree: Node<'static>,
    bytes: Vec<u8>,
}

impl Sample {
    /// A root with `width` chains of `depth` nodes.
    fn new(width: usize, depth: usize) -> Self {
        let node = |children| Node { data: &DATA, children };
        let chain = (1..depth).fold(node(Vec::new()), |child, _| node(vec![child]));
        let tree = node(vec![chain; width]);
        let bytes = tree.to_wire().expect("it is within the limit on depth");
        Self { tree, bytes }
    }
}

type Job = fn(&Sample, &mut [u8]) -> usize;

const JOBS: [(&str, Job); 2] = [
    ("read", |sample, _| black_box(Node::from_wire(&sample.bytes)).expect("it was written").children.len()),
    ("write", |sample, buffer| sample.tree.write_wire(buffer).expect("it fits")),
];

pub fn run(meter: &Meter) {
    println!("\n### Growth of trees\n\nEach cell is per byte: large over small, then both.\n");
    println!("| | ten times the | {} | peak heap |\n| --- | --- | ---: | ---: |", meter.unit());
    let small = Sample::new(2, 12);
    for (name, large) in [("width", Sample::new(20, 12)), ("depth", Sample::new(2, 120))] {
        let mut buffer = vec![0; large.bytes.len()];
        for (job, work) in JOBS {
            let samples = [&small, &large].map(|sample| (sample, sample.bytes.len()));
            let cells = compare(meter, samples, |sample| work(sample, black_box(&mut buffer)));
            println!("| {job} | {name} | {cells} |");
        }
    }
}
