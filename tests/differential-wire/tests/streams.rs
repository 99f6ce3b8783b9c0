//! Bytes that arrive in random pieces.

use fastrand::Rng;
use rig_rep::wire::{Input, WireError, WireReader};
use std::io::{self, ErrorKind, Read};

/// A reader goes on from where it got only once it has some bytes, so this many come before the value.
const LEAD: usize = 200;

/// Gives what has arrived, and then blocks until it has ended.
struct Socket {
    arrived: Vec<u8>,
    has_ended: bool,
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.arrived.is_empty() && !self.has_ended {
            return Err(ErrorKind::WouldBlock.into());
        }
        let len = (&self.arrived[..]).read(buffer)?;
        self.arrived.drain(..len);
        Ok(len)
    }
}

/// What `read` gives and how many bytes it takes, unless it refuses them. It must not wait for bytes that it
/// does not take, nor for the end of the stream if it `is_delimited`.
pub fn read_in_pieces<T>(
    bytes: &[u8],
    is_delimited: bool,
    rng: &mut Rng,
    read: impl Fn(&mut Input<'_>) -> Result<T, WireError>,
) -> Option<(T, usize)> {
    let mut reader = WireReader::new(Socket { arrived: vec![0; LEAD], has_ended: false });
    let longest = 1 << rng.usize(..7);
    let mut sent = 0;
    let mut sent_before = None;
    loop {
        match reader.read_by(|input| input.take(LEAD).and_then(|_| read(input))) {
            Ok(value) => {
                let len = sent - reader.buffer().len() - reader.get_ref().arrived.len();
                assert!(
                    !is_delimited || sent_before < Some(len),
                    "{len} bytes were not read from {sent_before:?}"
                );
                return Some((value.expect("some bytes came first"), len));
            }
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(_) => return None,
        }
        let piece = rng.usize(1..=longest).min(bytes.len() - sent);
        reader.get_mut().arrived.extend(&bytes[sent..sent + piece]);
        reader.get_mut().has_ended = piece == 0;
        sent_before = Some(sent);
        sent += piece;
    }
}
