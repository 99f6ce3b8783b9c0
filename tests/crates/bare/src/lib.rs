//! Firmware: no standard library and no allocator.

#![no_std]

#[allow(dead_code)]
mod expressions;

use core::fmt::{self, Write};
use rig_rep::collections::file::FileError;
use rig_rep::int::{u3, u30};
use rig_rep::prelude::*;
use rig_rep::thin::Thin;
use rig_rep::wire::{Leb128, List, Wire, WireError};
use rig_rep::{Niched, PackedSliceMut};

#[derive(Rep, Clone)]
enum Command {
    Stop,
    Run { speed: u3 },
}

#[derive(Rep)]
#[rep(via = tight)]
struct Frame {
    urgent: bool,
    #[rep(inline)]
    command: Command,
}

/// Says what speed the bytes ask for, or what is wrong with them.
pub fn report(bytes: &[u8], out: &mut impl Write) -> fmt::Result {
    match Packed::<Frame>::from_bytes(bytes) {
        Ok(frame) => write!(out, "{}", frame.speed().map_or(0, u3::value)),
        Err(error) => write!(out, "{}", error.path()),
    }
}

/// How many lines a stream has, if none is longer than 80 bytes.
#[cfg(feature = "stream")]
pub fn count_lines(stream: &[u8]) -> Option<usize> {
    #[derive(Wire)]
    struct Line<'a>(#[rep(until = b'\n')] &'a str);

    let mut reader = rig_rep::wire::EmbeddedReader::new(stream, [0; 80]);
    let mut count = 0;
    while reader.read_by(|input| input.read::<Line>().map(drop)).ok()?.is_some() {
        count += 1;
    }
    Some(count)
}

/// Remembers the latest order, and says whether it is new.
pub fn is_new(latest: &mut Option<Niched<Order>>, order: &Order) -> bool {
    let order = Niched::new(order);
    latest.replace(order) != Some(order)
}

/// It fills its integer, so its niche is searched for.
#[derive(Rep)]
#[rep(target = u32)]
pub enum Order {
    /// Goes to a position.
    Seek(u30),
    /// Waits for so many ticks.
    Wait(u30),
    /// Stops.
    Halt,
}

// A `Niched` as a field is searched even by `cargo check`.
#[derive(Rep)]
#[allow(dead_code)]
struct Queued(Niched<Order>);

const _: () = assert!(size_of::<Option<Niched<Order>>>() == 4);

/// Sorts a saved log of speeds in place, and gives the median.
pub fn median(file: &mut [u8]) -> Result<Option<u3>, FileError> {
    PackedSliceMut::<u3>::edit(file, |mut speeds| {
        speeds.sort_unstable();
        speeds.get(speeds.len() / 2)
    })
}

#[derive(Wire, Clone)]
struct Step<'a> {
    command: Command,
    #[rep(pad_before = 5, bytes = prefix(Leb128<u16>))]
    note: &'a str,
}

/// Copies the steps that have a note, and says how many bytes those take.
pub fn noted(bytes: &[u8], buffer: &mut [u8]) -> Result<usize, WireError> {
    let mut steps = List::<Step<'_>>::from_wire(bytes)?.into_iter().filter(|step| !step.note.is_empty());
    steps.try_fold(0, |len, step| Ok(len + step.write_wire(&mut buffer[len..])?))
}

/// A counter in the caller's memory, and whether it is running.
#[derive(Thin, PartialEq)]
pub struct Timer<'a>(pub Option<&'a mut u32>, pub bool);

/// Counts a tick, unless the timer is stopped or is equal to `limit`.
pub fn tick<'a>(timer: &mut Thin<Timer<'a>>, limit: &Thin<Timer<'a>>) {
    let is_due = timer == limit;
    if let (TimerMut(Some(ticks), is_running), false) = (timer.get_mut(), is_due) {
        *ticks += u32::from(is_running.get());
    }
}

/// A value that is wider than a pointer on a small target.
#[derive(Thin, Clone, Copy)]
pub enum Setting<'a> {
    Fixed(u32),
    Shared(&'a u16),
}

const _: () = assert!(size_of::<Option<Thin<Setting<'_>>>>() == 8);

/// The number that a setting stands for.
pub fn current(setting: Thin<Setting<'_>>) -> u32 {
    match setting.get() {
        SettingRef::Fixed(number) => number,
        SettingRef::Shared(number) => u32::from(*number),
    }
}

/// This clashes with the one in `std`, if anything links that.
#[cfg(alone)]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
