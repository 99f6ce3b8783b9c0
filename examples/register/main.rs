//! A driver over volatile registers. Memory stands in for the device, and `main` plays its part.

mod driver;
mod types;

use driver::{Fault, Registers};
use rig_rep::{int::u4, prelude::*};
use types::{Control, Gain};
use vcell::VolatileCell;

fn main() -> Result<(), Fault> {
    println!("{}\n", Control::LAYOUT);
    let adc = Registers {
        control: VolatileCell::new(Control::RESET.to_bits()),
        status: VolatileCell::new(0),
        sample: VolatileCell::new(0),
    };

    adc.init(64);
    println!("init writes control {:#010x}", adc.control.get());

    // The device sets a reserved bit, and a gain that the datasheet does not list.
    adc.control.set(adc.control.get() | 0x8000_0020);
    println!("the gain is {:?} in {:?}", adc.gain(), Control::from(adc.control.get()));
    adc.start(u4::new(9), Gain::Eight)?;
    println!("start writes control {:#010x}", adc.control.get());

    // Two conversions end. The driver clears one flag at a time, and leaves the other pending.
    adc.sample.set(0x0009_0abc);
    for pending in [0x106, 0x102] {
        adc.status.set(pending);
        let outcome = adc.poll();
        println!("poll reads status {pending:#x}, writes {:#x} and gives {outcome:?}", adc.status.get());
    }
    Ok(())
}
