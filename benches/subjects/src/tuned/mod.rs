//! The codecs of [`Tuned`](crate::Tuned). Their forms are fragile: read the assembly after any edit.

mod cell;
mod control;
mod dns;
mod forecast;
mod instr;
mod ipv4;
mod settings;
mod uart;
