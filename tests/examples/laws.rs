//! What must hold for any input: what is read writes back as it was, and prints safely.
//!
//! Each check says whether the input was accepted.

use crate::formats::pcap::file::{Record, Start};
use crate::formats::pcap::packet::{End, Layer, Packet};
use crate::formats::{midi::file::Midi, pcap, png, png::types::Png, riscv, riscv::code::Code};
use rig_rep::{Endian, wire::*};
use std::fmt::Display;

fn is_printable(text: impl Display) {
    let text = text.to_string();
    assert!(text.chars().all(|c| c == '\n' || !c.is_control()), "{text:?}");
}

fn is_explained(error: WireError, input: &[u8]) {
    assert!(error.offset() <= input.len() && !error.path().to_string().is_empty(), "{error}");
    is_printable(error);
}

fn whole<'a, T: Wire<'a, Args = ()> + Display>(bytes: &'a [u8]) -> bool {
    let read = T::from_wire(bytes).inspect_err(|error| is_explained(*error, bytes));
    read.map(|value| {
        assert_eq!((value.to_wire().unwrap(), value.wire_len()), (bytes.to_vec(), bytes.len()));
        is_printable(value);
    })
    .is_ok()
}

pub fn midi(bytes: &[u8]) -> bool {
    whole::<Midi>(bytes)
}

pub fn png(bytes: &[u8]) -> bool {
    let is_valid = whole::<Png>(bytes);
    assert_eq!(png::text::add(bytes, "Title", "x").is_ok_and(|longer| whole::<Png>(&longer)), is_valid);
    is_valid
}

pub fn frame(frame: &[u8], is_snapped: bool) -> bool {
    let packet = Packet::dissect(frame, is_snapped);
    for &(layer, bytes) in &packet.layers {
        let written = match layer {
            Layer::Ethernet(value) => value.to_wire(),
            Layer::Vlan(value) => value.to_wire(),
            Layer::Ipv4(value, missing) => value.to_wire_with(missing),
            Layer::Ipv6(value, missing) => value.to_wire_with(missing),
            Layer::Extension(value, kind) => value.to_wire_with(kind),
            Layer::Icmp(value) => value.to_wire(),
            Layer::Tcp(value) => value.to_wire(),
            Layer::TcpStart(value) => value.to_wire(),
            Layer::Udp(value, missing) => value.to_wire_with(missing),
            Layer::Dns(value) => value.to_wire(),
            Layer::DnsStart(value) => value.to_wire(),
            Layer::Tls(value) => value.to_wire(),
        };
        assert_eq!(written.as_deref(), Ok(bytes), "{layer:?}");
    }
    is_printable(&packet);
    if let End::Bad { error, layer_at } = packet.end {
        is_explained(error, &frame[layer_at..]);
        return false;
    }
    true
}

#[derive(Wire)]
#[rep(endian = big)]
struct Big<'a>(#[rep(rest)] Vec<Record<'a>>);

/// The records of a whole capture, once it is seen to write back as it was.
pub fn records(file: &[u8]) -> Option<Vec<Record<'_>>> {
    let (start, rest) = Start::from_wire_prefix(file).ok()?;
    let (written, records) = match start.classic()?.1 {
        Endian::Little => Vec::<Record>::from_wire(rest).map(|records| (records.to_wire(), records)),
        Endian::Big => Big::from_wire(rest).map(|records| (records.to_wire(), records.0)),
    }
    .ok()?;
    assert_eq!([start.to_wire().unwrap(), written.unwrap()].concat(), file);
    Some(records)
}

pub fn capture(file: &[u8]) -> bool {
    let mut out = Vec::new();
    let mut reported = 0;
    let listed = pcap::listing::list(file, &mut out, |_| reported += 1);
    is_printable(String::from_utf8(out).unwrap());
    let records = records(file);
    if let Err(error) = listed {
        is_printable(error);
        return false;
    }
    let bad = records.unwrap().iter().filter(|record| !frame(record.frame, record.is_snapped())).count();
    assert_eq!(reported, bad);
    bad == 0
}

/// Accepts code that has any legal instruction.
pub fn code(bytes: &[u8]) -> bool {
    let Ok(lines) = riscv::listing::binary(bytes.to_vec()) else { return false };
    let mut rest = bytes;
    for line in &lines {
        // The manual's rule for the length, which `Code` does not state.
        let (instruction, after) = rest.split_at(rest.len().min(if rest[0] & 3 == 3 { 4 } else { 2 }));
        let written = Code::from_wire_prefix(rest).map(|(code, _)| code.to_wire().unwrap());
        assert_eq!(written.ok().as_deref(), line.is_ok().then_some(instruction));
        is_printable(line.as_ref().unwrap_or_else(|error| error));
        rest = after;
    }
    assert_eq!(rest, []);
    lines.iter().any(Result::is_ok)
}
