//! What must hold for any input: what is read writes back as it was, and prints safely.
//!
//! Each check says whether the input was accepted.

use crate::formats::pcap::capture::{Capture, Frame, Kind, Part, Start};
use crate::formats::pcap::packet::{End, Layer, Packet};
use crate::formats::pcap::{file::Record, link::LinkType, listing::Style, pcapng::Block};
use crate::formats::{midi::file::Midi, pcap, png, png::types::Png, riscv, riscv::code::Code};
use rig_rep::wire::*;
use std::fmt::Display;

fn is_printable(text: impl Display) {
    let text = text.to_string();
    assert!(text.chars().all(|c| c == '\n' || !c.is_control()), "{text:?}");
}

fn is_explained(error: WireError, input: &[u8]) {
    assert!(error.offset() <= input.len() && !error.path().to_string().is_empty(), "{error}");
    is_printable(error);
}

/// A dump ends with the error, and otherwise accounts for every byte.
fn is_dumped<'a, T: Wire<'a, Args = ()>>(bytes: &'a [u8]) {
    let dump = explain::<T>(bytes).to_string();
    is_printable(&dump);
    match T::from_wire(bytes) {
        Ok(_) => assert!(!dump.contains("  (not read)") && !dump.contains("\nerror: "), "{dump}"),
        Err(error) => assert!(dump.ends_with(&format!("error: {error}")), "{dump}"),
    }
}

fn whole<'a, T: Wire<'a, Args = ()> + Display>(bytes: &'a [u8]) -> bool {
    is_dumped::<T>(bytes);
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

pub fn frame(link: LinkType, frame: &[u8], uncaptured: usize) -> bool {
    let packet = Packet::dissect(link, frame, uncaptured, false);
    for &(layer, bytes) in &packet.layers {
        let written = match layer {
            Layer::Ethernet(value) => value.to_wire(),
            Layer::Cooked(value) => value.to_wire(),
            Layer::Cooked2(value) => value.to_wire(),
            Layer::Loopback(value) => value.to_wire(),
            Layer::Vlan(value) => value.to_wire(),
            Layer::Ipv4(value, size) => value.to_wire_with(size.missing),
            Layer::Ipv6(value, size) => value.to_wire_with(size.missing),
            Layer::Extension(value, kind) => value.to_wire_with(kind),
            Layer::Icmp(value) => value.to_wire(),
            Layer::Tcp(value) => value.to_wire(),
            Layer::TcpStart(value) => value.to_wire(),
            Layer::Udp(value, size) => value.to_wire_with(size.missing),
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

/// Requires that a part of a capture writes back as it was, but for any padding of a block that was not zero.
fn writes_back(part: Part, kind: Kind, bytes: &[u8]) {
    let written = match (part, kind) {
        (Part::Start(start), _) => start.to_wire(),
        (Part::Record(record), Kind::Pcap(header)) => record.to_wire_with(header.magic.into()),
        (Part::Block(block), Kind::Pcapng(order)) => block.to_wire_with(order),
        _ => panic!("{part:?} is no part of {kind:?}"),
    };
    let written = written.unwrap();
    assert_eq!(written.len(), bytes.len());

    let cleared = bytes.iter().zip(&written).enumerate().filter(|(_, (before, after))| before != after);
    for (offset, _) in cleared {
        let is_pcapng = matches!(part, Part::Start(Start::Pcapng(_)) | Part::Block(_));
        let up_to_word = &written[offset..offset.next_multiple_of(4)];
        assert!(is_pcapng && offset % 4 != 0 && up_to_word.iter().all(|byte| *byte == 0), "{bytes:02x?}");
    }
}

/// The frames of a whole capture, once it is seen to write back.
pub fn frames(mut file: &[u8]) -> Option<Vec<Result<Frame<'_>, String>>> {
    let mut capture = Capture::default();
    let mut frames = Vec::new();
    while !file.is_empty() {
        let (part, rest) = match capture.kind {
            Kind::Unknown => Start::from_wire_prefix(file).map(|(start, rest)| (Part::Start(start), rest)),
            Kind::Pcap(header) => Record::from_wire_prefix_with(file, header.magic.into())
                .map(|(record, rest)| (Part::Record(record), rest)),
            Kind::Pcapng(order) => {
                Block::from_wire_prefix_with(file, order).map(|(block, rest)| (Part::Block(block), rest))
            }
        }
        .ok()?;
        writes_back(part, capture.kind, &file[..file.len() - rest.len()]);
        frames.extend(capture.follow(part));
        file = rest;
    }
    Some(frames)
}

pub fn capture(file: &[u8]) -> bool {
    let list = |style| {
        let mut out = Vec::new();
        let mut reports = Vec::new();
        let listed = pcap::listing::list(file, style, &mut out, |report| reports.push(report));
        is_printable(String::from_utf8(out).unwrap());
        (listed.map_err(|error| error.to_string()), reports)
    };
    let (listed, reports) = list(Style::Layers);
    assert_eq!(list(Style::Fields), (listed.clone(), reports.clone()));

    let frames = frames(file);
    if let Err(error) = listed {
        is_printable(error);
        return false;
    }
    let is_good = |found: &Frame| frame(found.link, found.bytes, found.uncaptured());
    let bad = frames.unwrap().iter().filter(|found| !found.as_ref().is_ok_and(is_good)).count();
    assert_eq!(reports.len(), bad);
    bad == 0
}

/// Accepts code that has any legal instruction.
pub fn code(bytes: &[u8]) -> bool {
    let Ok(lines) = riscv::listing::binary(bytes.to_vec()) else { return false };
    is_dumped::<List<Code>>(bytes);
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
