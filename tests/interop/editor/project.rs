//! The file that the editor has open. The tests find places in it by their text.

use rig_rep::{ViewMut, int::*, prelude::*};

#[derive(Rep, Clone, Copy)]
#[rep(target = u2)]
pub enum Parity {
    None,
    Even,
}

#[derive(Rep)]
#[rep(target = u8, padding = keep)]
pub struct Control {
    /// Turns the port on.
    pub enable: bool,
    /// Divides the clock.
    #[rep(at = 2..=4)]
    pub divider: u3,
    pub parity: Parity,
}

#[derive(Rep)]
pub struct Operands {
    pub source: u3,
}

#[derive(Rep)]
#[rep(target = u8)]
pub enum Instr {
    #[rep(pattern(0b1, offset[6:4], offset[3:0]))]
    Jump { offset: u7 },
    #[rep(pattern(0b00000, operands.source))]
    Push { operands: Operands },
}

pub fn drive(mut control: Packed<Control>, mut view: ViewMut<Control>, instr: Packed<Instr>) -> bool {
    control.set_divider(u3::new(1));
    view.set_divider(control.with_divider(u3::new(2)).divider());
    instr.offset().is_some() && instr.is_push() && control.enable()
}
