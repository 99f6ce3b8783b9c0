//! Lists that are nested three deep.

use std::hint::black_box;

use rig_rep::wire::{Leb128, List, Wire};

use crate::compare;
use crate::meter::Meter;

#[derive(Wire, Clone)]
struct Borrowed<'a, T: Clone>(#[rep(bytes = prefix(Leb128<u32>))] List<'a, T>);

#[derive(Wire)]
struct Owned<T>(#[rep(bytes = prefix(Leb128<u32>))] Vec<T>);

type Leaf = Leb128<u32>;
type Lists<'a> = Borrowed<'a, Borrowed<'a, Borrowed<'a, Leaf>>>;
type Vecs = Owned<Owned<Owned<Leaf>>>;

/// The same numbers in both kinds of list, and their bytes.
struct Sample {
    lists: Lists<'static>,
    vecs: Vecs,
    bytes: Vec<u8>,
}

impl Sample {
    fn new([outer, middle, inner]: [usize; 3]) -> Self {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut row = || Owned((0..inner).map(|_| Leb128::new(rng.u32(128..16_384))).collect());
        let vecs: Vecs = Owned((0..outer).map(|_| Owned((0..middle).map(|_| row()).collect())).collect());
        let row = |row: &Owned<Leaf>| Borrowed(List::new(row.0.clone().leak()));
        let planes =
            vecs.0.iter().map(|plane| Borrowed(List::new(Vec::from_iter(plane.0.iter().map(row)).leak())));
        let lists = Borrowed(List::new(Vec::from_iter(planes).leak()));
        let bytes = vecs.to_wire().expect("the lengths fit");
        assert!(lists.to_wire().is_ok_and(|written| written == bytes), "the two kinds write other bytes");
        let sample = Self { lists, vecs, bytes };
        assert_eq!(read_lists(&sample, &mut []), read_vecs(&sample, &mut []));
        sample
    }
}

type Job = fn(&Sample, &mut [u8]) -> usize;

const JOBS: [(&str, Job); 4] = [
    ("`List`, read", read_lists),
    ("`List`, write", |sample, buffer| sample.lists.write_wire(buffer).expect("it fits")),
    ("`Vec`, read", read_vecs),
    ("`Vec`, write", |sample, buffer| sample.vecs.write_wire(buffer).expect("it fits")),
];

fn read_lists(sample: &Sample, _: &mut [u8]) -> usize {
    let lists = Lists::from_wire(&sample.bytes).expect("it was written");
    lists.0.iter().flat_map(|plane| plane.0).flat_map(|row| row.0).map(|leaf| leaf.get() as usize).sum()
}

fn read_vecs(sample: &Sample, _: &mut [u8]) -> usize {
    let vecs = Vecs::from_wire(&sample.bytes).expect("it was written");
    vecs.0.iter().flat_map(|plane| &plane.0).flat_map(|row| &row.0).map(|leaf| leaf.get() as usize).sum()
}

pub fn run(meter: &Meter) {
    println!("\n### Growth of nested lists\n\nEach cell is per byte: large over small, then both.\n");
    println!("| | ten times the | {} | peak heap |\n| --- | --- | ---: | ---: |", meter.unit());
    let small = Sample::new([16; 3]);
    for (level, name) in ["outer list", "middle lists", "inner lists"].into_iter().enumerate() {
        let mut shape = [16; 3];
        shape[level] *= 10;
        let large = Sample::new(shape);
        let mut buffer = vec![0; large.bytes.len()];
        for (job, work) in JOBS {
            let samples = [&small, &large].map(|sample| (sample, sample.bytes.len()));
            let cells = compare(meter, samples, |sample| work(sample, black_box(&mut buffer)));
            println!("| {job} | {name} | {cells} |");
        }
    }
}
