//! Firmware: no standard library and no allocator.

#![no_std]

#[allow(dead_code)]
mod expressions;

use core::fmt::{self, Write};
use rig_rep::int::u3;
use rig_rep::prelude::*;

#[derive(Rep)]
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

/// This clashes with the one in `std`, if anything links that.
#[cfg(alone)]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
