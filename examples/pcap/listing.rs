//! Prints a capture while it is read, so that a pipe works and a large file takes little memory.

use super::capture::{Capture, Frame, Kind};
use super::link::LinkType;
use super::packet::{End, Packet};
use rig_rep::wire::WireReader;
use std::io::{self, ErrorKind, Read, Write};

/// Far more than any packet, so that a damaged length cannot pull a whole file into memory.
const MAX_PART: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A line for each layer of each packet.
    Layers,
    /// A line for each field, of the file and of each layer.
    Fields,
}

struct Listing {
    style: Style,
    capture: Capture,
    /// The offset of the next part.
    offset: u64,
    packets: u64,
}

/// Gives each bad packet to `report` and goes on. It fails where the file itself can be read no further.
pub fn list(
    file: impl Read,
    style: Style,
    out: &mut impl Write,
    mut report: impl FnMut(String),
) -> io::Result<()> {
    let mut reader = WireReader::new(file);
    reader.set_limit(MAX_PART);
    let mut listing = Listing { style, capture: Capture::default(), offset: 0, packets: 0 };

    loop {
        let kind = listing.capture.kind;
        let next = reader.read_by(|input| {
            let start = input.remaining();
            let part = kind.read(input)?;
            let bytes = &start[..start.len() - input.remaining().len()];
            let frame = listing.capture.follow(part);
            Ok(listing.describe(kind, bytes, frame))
        });
        match next {
            Ok(Some((text, fault))) => {
                out.write_all(text.as_bytes())?;
                fault.into_iter().for_each(&mut report);
            }
            Ok(None) if kind == Kind::Unknown => return Err(io::Error::other("the file is empty")),
            Ok(None) => return Ok(()),
            Err(error) => {
                out.write_all(listing.dump(kind, reader.buffer()).as_bytes())?;
                return Err(listing.blame(error));
            }
        }

        // A classic file has no packets of any other link.
        if let Kind::Pcap(header) = listing.capture.kind {
            if let LinkType::Other(link) = header.link.kind {
                return Err(io::Error::other(format!("its link type is {}, which is not read", link.get())));
            }
        }
    }
}

impl Listing {
    /// The text for a part of the file, and what is wrong with its packet.
    fn describe(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        frame: Option<Result<Frame, String>>,
    ) -> (String, Option<String>) {
        let mut text = self.dump(kind, bytes);
        let part_at = self.offset;
        self.offset += bytes.len() as u64;

        let Some(frame) = frame else { return (text, None) };
        self.packets += 1;
        let number = self.packets;
        let frame = match frame {
            Ok(frame) => frame,
            Err(fault) => return (text, Some(format!("packet {number}: {fault}"))),
        };

        let packet =
            Packet::dissect(frame.link, frame.bytes, frame.uncaptured(), self.style == Style::Fields);
        if self.style == Style::Layers {
            text += &format!("{number} {}\n{packet}", summary(&frame));
        }
        for (layer, dump) in &packet.dumps {
            let offset = part_at + (layer.as_ptr().addr() - bytes.as_ptr().addr()) as u64;
            text += &format!("packet {number}, from byte {offset}:\n{dump}\n\n");
        }

        let End::Bad { error, layer_at } = packet.end else { return (text, None) };
        (text, Some(format!("packet {number}, in the layer at byte {layer_at}: {error}")))
    }

    /// The fields of the next part, if they are wanted.
    fn dump(&self, kind: Kind, bytes: &[u8]) -> String {
        match self.style {
            Style::Layers => String::new(),
            Style::Fields => format!("from byte {}:\n{}\n\n", self.offset, kind.explain(bytes)),
        }
    }

    /// Says where the file could be read no further.
    fn blame(&self, error: io::Error) -> io::Error {
        let place = match self.capture.kind {
            Kind::Unknown if error.kind() == ErrorKind::InvalidData => {
                return io::Error::other(format!("this is not a pcap or pcapng file: {error}"));
            }
            Kind::Unknown => "its header".into(),
            Kind::Pcap(_) => format!("packet {}", self.packets + 1),
            Kind::Pcapng(_) => format!("the block at byte {}", self.offset),
        };
        let fault = match error.kind() {
            ErrorKind::UnexpectedEof => "the file is cut off in",
            _ => "cannot read",
        };
        io::Error::other(format!("{fault} {place}: {error}"))
    }
}

fn summary(frame: &Frame) -> String {
    let time = frame.time.map_or("no time".into(), |time| time.to_string());
    let whole = if frame.uncaptured() > 0 { format!(" of {}", frame.original_len) } else { String::new() };
    format!("at {time}, {}{whole} bytes", frame.bytes.len())
}
