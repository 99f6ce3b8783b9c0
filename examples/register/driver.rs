//! The converter's driver. On a chip, a pointer to its address would give the `Registers`.

use super::types::{Control, Gain, Sample, Status};
use rig_rep::int::u4;
use rig_rep::prelude::*;
use rig_rep::register::Writeback;
use vcell::VolatileCell;

#[repr(C)]
pub struct Registers {
    pub control: VolatileCell<u32>,
    pub status: VolatileCell<u32>,
    pub sample: VolatileCell<u32>,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    Busy,
    Overrun,
}

impl Registers {
    fn control(&self) -> Packed<Control> {
        Packed::from_word(self.control.get())
    }

    fn status(&self) -> Packed<Status> {
        Packed::from_word(self.status.get())
    }

    pub fn init(&self, divider: u8) {
        let control = Control::RESET.with_divider(divider).with_enable(true);
        self.control.set(control.to_bits());

        // A `Writeback` has zero in each flag, so this clears none that is pending.
        let status = Writeback::new(self.status()).with_interrupt(true);
        self.status.set(status.to_bits());
    }

    pub fn start(&self, channel: u4, gain: Gain) -> Result<(), Fault> {
        if self.status().busy() {
            return Err(Fault::Busy);
        }
        let control = Writeback::new(self.control());
        self.control.set(control.with_channel(channel).with_gain(gain.into()).with_start(true).to_bits());
        Ok(())
    }

    /// The gain that is set, unless its code is reserved.
    pub fn gain(&self) -> Option<Gain> {
        self.control().gain().get().ok()
    }

    /// Takes the latest sample, if there is a new one. An overrun is reported once, and leaves the sample.
    pub fn poll(&self) -> Result<Option<Sample>, Fault> {
        let status = self.status();
        if status.overrun() {
            self.status.set(Writeback::new(status).with_overrun(true).to_bits());
            return Err(Fault::Overrun);
        }
        if !status.done() {
            return Ok(None);
        }

        let sample = Sample::from(self.sample.get());
        self.status.set(Writeback::new(status).with_done(true).to_bits());
        Ok(Some(sample))
    }
}
