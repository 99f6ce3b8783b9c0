//! One large value that arrives in packets.

use std::hint::black_box;
use std::io::{self, ErrorKind, Read};

use rig_rep::wire::{Wire, WireReader};

use crate::meter::Meter;
use crate::{ROUNDS, figure};

const PACKET: usize = 1460;
const LARGE: usize = 4 << 20;

#[derive(Wire)]
struct Line(#[rep(until = b"\r\n")] String);

#[derive(Wire)]
struct Counted<T>(#[rep(count = prefix(u32))] Vec<T>);

/// Gives a packet at a time, and has nothing between them.
struct Socket<'a> {
    bytes: &'a [u8],
    is_ready: bool,
}

impl Read for Socket<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        if !self.is_ready {
            return Err(ErrorKind::WouldBlock.into());
        }
        let len = buffer.len().min(PACKET);
        self.bytes.read(&mut buffer[..len])
    }
}

fn receive<T: for<'a> Wire<'a, Args = ()>>(bytes: &[u8]) -> T {
    let mut reader = WireReader::new(Socket { bytes, is_ready: false });
    loop {
        match reader.read() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result.expect("it was written").expect("the stream is not empty"),
        }
    }
}

fn line(len: usize) -> Line {
    Line("a".repeat(len - 2))
}

fn lines(len: usize) -> Counted<Line> {
    Counted((0..len / 32).map(|_| line(32)).collect())
}

/// `value` makes one of about so many bytes.
fn row<T: for<'a> Wire<'a, Args = ()>>(meter: &Meter, name: &str, value: impl Fn(usize) -> T) {
    let samples = [LARGE / 10, LARGE].map(|len| value(len).to_wire().expect("the counts fit"));
    let cost = |bytes: &Vec<u8>| meter.measure(bytes.len(), || receive::<T>(black_box(bytes)));
    let rounds = if meter.is_exact() { 1 } else { ROUNDS };
    let costs: Vec<_> = (0..rounds).map(|_| samples.each_ref().map(cost)).collect();
    let heap = samples.each_ref().map(|bytes| {
        let heap = allocation_counter::measure(|| _ = black_box(receive::<T>(bytes)));
        heap.bytes_max as f64 / bytes.len() as f64
    });
    println!("| {name} | {} | {} |", figure(&costs), figure(&[heap]));
}

pub fn run(meter: &Meter) {
    println!("\n### Growth of a value in a stream\n\nEach cell is per byte: large over small, then both.\n");
    println!("| | {} | peak heap |\n| --- | ---: | ---: |", meter.unit());
    row(meter, "Text before a terminator", line);
    row(meter, "A counted list of lines", lines);
    row(meter, "Four such lists in another", |len| Counted((0..4).map(|_| lines(len / 4)).collect()));
}
