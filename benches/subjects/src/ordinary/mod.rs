//! The codecs of [`Ordinary`](crate::Ordinary).

mod cell;
mod control;
mod dns;
mod forecast;
mod instr;
mod ipv4;
mod settings;
mod uart;
