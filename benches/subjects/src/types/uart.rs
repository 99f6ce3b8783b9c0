use arbitrary_int::{u4, u5, u12};
use rig_rep::Rep;

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u2)]
pub enum DataBits {
    Five,
    Six,
    Seven,
    Eight,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u2)]
pub enum Parity {
    None = 0,
    Even = 2,
    Odd = 3,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u1)]
pub enum StopBits {
    One,
    Two,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u3)]
pub enum FifoLevel {
    Eighth,
    Quarter,
    Half,
    ThreeQuarters,
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
pub struct Prescaler(pub u4);

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
pub struct Pin(pub u5);

#[derive(Clone, Copy, Debug, PartialEq, Rep)]
pub struct Divisor(pub u12);

/// A register whose fields are enums and newtypes. Its top two bits must be zero.
#[derive(Clone, Copy, Debug, PartialEq, Rep)]
#[rep(target = u32)]
pub struct Uart {
    pub enable: bool,
    pub data_bits: DataBits,
    pub parity: Parity,
    pub stop_bits: StopBits,
    pub fifo_level: FifoLevel,
    pub prescaler: Prescaler,
    pub pin: Pin,
    #[rep(pad_after = 2)]
    pub divisor: Divisor,
}
