//! These must call nothing, even on a refusal.

use subjects::ours::{Lifted, RigRep};
use subjects::types::{Cell, Control, Instr, Ipv4, Settings};
use subjects::{Access, Codec};

type Stored = <RigRep as Access>::Stored;

#[inline(never)]
pub fn pack_settings(value: &Settings, out: &mut [u8; 13]) {
    RigRep::pack(value, out);
}

#[inline(never)]
pub fn unpack_settings(bytes: &[u8; 13]) -> Option<Settings> {
    RigRep::unpack(bytes)
}

#[inline(never)]
pub fn pack_ipv4(value: &Ipv4, out: &mut [u8; 20]) {
    RigRep::pack(value, out);
}

#[inline(never)]
pub fn unpack_ipv4(bytes: &[u8; 20]) -> Option<Ipv4> {
    RigRep::unpack(bytes)
}

#[inline(never)]
pub fn pack_register(value: &Control, out: &mut [u8; 4]) {
    RigRep::pack(value, out);
}

#[inline(never)]
pub fn unpack_register(bytes: &[u8; 4]) -> Option<Control> {
    RigRep::unpack(bytes)
}

#[inline(never)]
pub fn pack_rv64im(value: &Instr, out: &mut [u8; 4]) {
    RigRep::pack(value, out);
}

#[inline(never)]
pub fn unpack_rv64im(bytes: &[u8; 4]) -> Option<Instr> {
    RigRep::unpack(bytes)
}

#[inline(never)]
pub fn pack_compact(value: &Cell, out: &mut [u8; 10]) {
    RigRep::pack(value, out);
}

#[inline(never)]
pub fn unpack_compact(bytes: &[u8; 10]) -> Option<Cell> {
    RigRep::unpack(bytes)
}

#[inline(never)]
pub fn getter(stored: &Stored) -> f32 {
    RigRep::payload(stored)
}

#[inline(never)]
pub fn setter(stored: &mut Stored, payload: f32) {
    RigRep::set_payload(stored, payload);
}

#[inline(never)]
pub fn update(stored: &mut Stored, payload: f32) {
    Lifted::set_payload(stored, payload);
}
