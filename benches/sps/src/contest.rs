//! What each contestant must do, and the loops that measure it.

use std::hint::black_box;

use crate::table::{OURS, Table};

/// The sets that passes go round, so that the branch predictor cannot learn them.
pub const POOL: usize = 8192;
/// The sets in one pass.
const WINDOW: usize = 512;
/// More bytes than any set takes.
const ROOM: usize = 2048;

/// A crate's own value for a NAL unit that has no escapes.
pub trait Contestant: Sized {
    fn read(bytes: &[u8]) -> Option<Self>;

    fn write(&self, buffer: &mut [u8]) -> Option<usize>;

    /// Three fields from the start, the middle and the end: the profile, the width and the time scale.
    fn landmarks(&self) -> [u32; 3];
}

pub struct Contest<'a> {
    pub table: Table<'a>,
    sets: &'a [Vec<u8>],
    /// According to the first contestant.
    landmarks: Vec<[u32; 3]>,
}

/// The sets of one pass.
fn window(sets: &[Vec<u8>], pass: usize) -> &[Vec<u8>] {
    &sets[pass * WINDOW % sets.len()..][..WINDOW]
}

/// Builds the whole value and drops it.
fn is_read<T: Contestant>(bytes: &[u8]) -> bool {
    black_box(&T::read(bytes)).is_some()
}

impl<'a> Contest<'a> {
    pub fn new(title: &'a str, sets: &'a [Vec<u8>]) -> Self {
        Self { table: Table::against(OURS, title), sets, landmarks: Vec::new() }
    }

    /// To write each set back shows that the contestant's value holds all of it.
    fn check<T: Contestant>(&mut self, name: &str) {
        let mut landmarks = Vec::new();
        for set in self.sets {
            let value = T::read(set).unwrap_or_else(|| panic!("{name} refuses {set:02x?}"));
            let buffer = &mut [0xa5; ROOM];
            let written = value.write(buffer).map(|len| &buffer[..len]);
            assert!(written == Some(set), "{name} writes other bytes for {set:02x?}");
            assert!(value.write(&mut buffer[..set.len() - 1]).is_none(), "{name} misses a short buffer");
            assert!(T::read(&set[..set.len() - 1]).is_none(), "{name} accepts a part of {set:02x?}");
            landmarks.push(value.landmarks());
        }
        assert!(self.landmarks.is_empty() || self.landmarks == landmarks, "{name} reads other values");
        self.landmarks = landmarks;
    }

    pub fn enter<T: Contestant + 'a>(&mut self, name: &'static str) {
        self.check::<T>(name);
        let sets = self.sets;
        self.table.row(name, sets.iter().map(Vec::len).sum::<usize>() as f64 / sets.len() as f64);

        // One call for each set, so that no contestant is inlined into the loop while another is not.
        let read: fn(&[u8]) -> bool = black_box(is_read::<T>);
        self.table.cell(name, "read", move |pass, meter| {
            // The copy is in the cache, as a set that has just arrived is.
            let sets = window(sets, pass).to_vec();
            meter.measure(WINDOW, || sets.iter().for_each(|set| _ = black_box(read(set))))
        });

        let write: fn(&T, &mut [u8]) -> Option<usize> = black_box(T::write);
        self.table.cell(name, "write", move |pass, meter| {
            let values: Vec<_> = window(sets, pass).iter().filter_map(|set| T::read(set)).collect();
            let buffer = &mut [0; ROOM];
            meter.measure(WINDOW, || values.iter().for_each(|value| _ = black_box(write(value, buffer))))
        });
    }
}
