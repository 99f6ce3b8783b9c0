//! A file of elevations that is read and changed through a memory map.
//!
//! ```sh
//! cargo run --release -p rig-rep-example-mapped -- create heights.bin 10000000
//! cargo run --release -p rig-rep-example-mapped -- get heights.bin 1234567
//! cargo run --release -p rig-rep-example-mapped -- peek heights.bin 1234567
//! ```

use memmap2::{Mmap, MmapMut};
use rig_rep::collections::file;
use rig_rep::int::{i15, u4};
use rig_rep::{PackedSlice, PackedSliceMut, prelude::*};
use std::{env, error::Error, fs::File, process::ExitCode};

const USAGE: &str =
    "usage: mapped create FILE COUNT | get FILE INDEX | peek FILE INDEX | sort FILE | verify FILE";

/// Any 19 bits are a valid `Point`, so `peek` takes constant time in a file of any length.
#[derive(Rep, Debug)]
struct Point {
    metres: i15,
    terrain: u4,
}

/// A made-up point, from 400 metres below the sea to 8,599 above it.
fn survey(index: usize) -> Point {
    let above_lowest = (index % 9000 * 37 % 9000) as i16;
    let terrain = (index % 16) as u8;
    Point { metres: i15::new(above_lowest - 400), terrain: u4::new(terrain) }
}

fn map(path: &str) -> std::io::Result<Mmap> {
    let file = File::open(path)?;
    // SAFETY: no other program may change the file while this one runs.
    unsafe { Mmap::map(&file) }
}

fn map_mut(path: &str) -> std::io::Result<MmapMut> {
    let file = File::options().read(true).write(true).open(path)?;
    // SAFETY: no other program may use the file while this one runs.
    unsafe { MmapMut::map_mut(&file) }
}

fn print_point(points: PackedSlice<'_, Point>, index: &str) -> Result<(), Box<dyn Error>> {
    let index = index.parse()?;
    let point = points.get(index).ok_or_else(|| format!("there are only {} points", points.len()))?;
    println!("{point:?}");
    Ok(())
}

fn run(args: &[&str]) -> Result<(), Box<dyn Error>> {
    match *args {
        ["create", path, count] => {
            let points: PackedVec<Point> = (0..count.parse()?).map(survey).collect();
            points.save(File::create(path)?)?;
            println!("{} points in {} bytes", points.len(), points.saved_len());
        }
        ["get", path, index] => print_point(PackedSlice::open(&map(path)?)?, index)?,
        // This reads only the pages that hold the header, the last byte and the point, so it misses damage.
        ["peek", path, index] => print_point(PackedSlice::open_without_checksum(&map(path)?)?, index)?,
        ["sort", path] => {
            let mut bytes = map_mut(path)?;
            PackedSliceMut::<Point>::edit(&mut bytes, |mut points| {
                points.sort_unstable_by_key(|point| (point.metres, point.terrain));
            })?;
            bytes.flush()?;
        }
        ["verify", path] => {
            file::verify(&map(path)?)?;
            println!("intact");
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    match run(&args) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
