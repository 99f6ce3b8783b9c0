//! A line for each chunk. Text is escaped, so that it cannot steer a terminal.

use super::types::{Body, First, Png};
use rig_rep::wire::Wire;
use std::fmt::{Display, Error, Formatter, Result};

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// The chunk's type and length. Outside a chunk, a body is written with its type in front.
fn heading<'a>(f: &mut Formatter<'_>, body: &impl Wire<'a, Args = ()>) -> Result {
    let bytes = body.to_wire().map_err(|_| Error)?;
    let (kind, data) = bytes.split_at(4);
    write!(f, "{} {:8}", kind.escape_ascii(), data.len())
}

/// The rest of a chunk's line.
fn contents(f: &mut Formatter<'_>, body: Body<'_>) -> Result {
    match body {
        Body::Text { keyword, text } => writeln!(f, "  {:?}: {:?}", latin1(keyword.0), latin1(text)),
        Body::InternationalText { keyword, is_compressed: 0, text, .. } => {
            writeln!(f, "  {:?}: {:?}", latin1(keyword.0), String::from_utf8_lossy(text))
        }
        Body::InternationalText { keyword, .. } | Body::CompressedText { keyword, .. } => {
            writeln!(f, "  {:?}, compressed", latin1(keyword.0))
        }
        Body::Other(..) => writeln!(f),
    }
}

impl Display for Png<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let First::Header { width, height, bit_depth, colour_type, interlace, .. } = self.header.body;
        heading(f, &self.header.body)?;
        writeln!(f, "  {width}x{height} depth={bit_depth} colour_type={colour_type} interlace={interlace}")?;

        for chunk in &self.chunks {
            heading(f, &chunk.body)?;
            contents(f, chunk.body)?;
        }

        write!(f, "IEND {:8}", 0)?;
        match self.trailer.len() {
            0 => Ok(()),
            len => write!(f, "\nand {len} bytes after the end"),
        }
    }
}
