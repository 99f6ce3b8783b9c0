//! Prints a capture while it is read, so that a pipe works and a large file takes little memory.

use super::file::{Header, LinkType, Record, Resolution, Start};
use super::packet::{End, Packet};
use rig_rep::{Endian, wire::WireReader};
use std::io::{self, ErrorKind, Read, Write};

/// Far more than any packet, so that a damaged length cannot pull a whole file into memory.
const MAX_RECORD: usize = 1 << 24;

/// Gives each bad packet to `report` and goes on. It fails where the file itself can be read no further.
pub fn list(file: impl Read, out: &mut impl Write, mut report: impl FnMut(String)) -> io::Result<()> {
    let mut reader = WireReader::new(file);
    reader.set_limit(MAX_RECORD);
    let (header, endian) = read_header(&mut reader)?;

    for number in 1u64.. {
        let next = reader.read_by(|input| {
            input.set_endian(endian);
            let record: Record = input.read()?;
            let packet = Packet::dissect(record.frame, record.is_snapped());
            let text = format!("{number} {}\n{packet}", summary(&header, &record));
            Ok((text, packet.end))
        });
        let Some((text, end)) = next.map_err(|error| explain(&format!("packet {number}"), error))? else {
            break;
        };

        out.write_all(text.as_bytes())?;
        if let End::Bad { error, layer_at } = end {
            report(format!("packet {number}, in the layer at byte {layer_at}: {error}"));
        }
    }
    Ok(())
}

/// Reads the file's header and its byte order, and refuses a capture that this example cannot print.
fn read_header(reader: &mut WireReader<impl Read>) -> io::Result<(Header, Endian)> {
    let start = match reader.read::<Start>() {
        Ok(Some(start)) => start,
        Ok(None) => return Err(io::Error::other("the file is empty")),
        Err(error) if error.kind() == ErrorKind::InvalidData => {
            return Err(io::Error::other(format!("this is not a pcap file: {error}")));
        }
        Err(error) => return Err(explain("its header", error)),
    };

    let Some((header, endian)) = start.classic() else {
        return Err(io::Error::other("this is a pcapng file: convert it with `editcap -F pcap`"));
    };
    if let LinkType::Other(kind) = header.link.kind {
        return Err(io::Error::other(format!("its link type is {}, and only Ethernet is read", kind.get())));
    }
    Ok((header, endian))
}

fn explain(place: &str, error: io::Error) -> io::Error {
    let fault = match error.kind() {
        ErrorKind::UnexpectedEof => "the file is cut off in",
        _ => "cannot read",
    };
    io::Error::other(format!("{fault} {place}: {error}"))
}

fn summary(header: &Header, record: &Record) -> String {
    let digits = match header.magic {
        Resolution::Microseconds => 6,
        Resolution::Nanoseconds => 9,
    };
    let Record { seconds, fraction, original_len, frame, .. } = record;
    let whole = if record.is_snapped() { format!(" of {original_len}") } else { String::new() };
    format!("at {seconds}.{fraction:0digits$}, {}{whole} bytes", frame.len())
}
