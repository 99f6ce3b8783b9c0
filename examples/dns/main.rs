//! A DNS header, whose opcode has a catch-all for codes that are newer than the program.

mod types;

use rig_rep::int::u4;
use rig_rep::{Error, prelude::*};
use types::{Header, Opcode};

const NOT_IMPLEMENTED: u4 = u4::new(4);

fn main() -> Result<(), Error> {
    println!("{}\n", Header::LAYOUT);

    let query: &[u8] = b"\xbe\xef\x01\x00\x00\x01\0\0\0\0\0\0\x07example\x03com\0\x00\x01\x00\x01";
    let from_the_future: &[u8] = b"\x12\x34\x48\x00\0\0\0\0\0\0\0\0";
    for message in [query, from_the_future] {
        let (header, body) = Header::unpack_prefix(message)?;
        println!("id {:#06x}: {:?}, and {} more bytes", header.id, header.opcode, body.len());
        if let Opcode::Other(_) = header.opcode {
            let reply = Header { qr: true, rcode: NOT_IMPLEMENTED, ..header };
            println!("    reply with {:02x?}", reply.to_bytes());
        }
    }
    Ok(())
}
