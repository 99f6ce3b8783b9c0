//! TLS records with a ClientHello.

use fastrand::Rng;
use formats::hello::hand::{self, Extension, Record};
use formats::hello::ours::{self, Body};
use rig_rep::wire::{Implied, List, Wire};
use rig_rep::{Const, Unknown};
#[cfg(feature = "peers")]
use subjects::peers::wire as peers;

use super::{Contest, compare_on_damage, copy, encode, leak, random_bytes};
use crate::meter::Meter;
use crate::table::{OURS, TUNED};

const RECORDS: usize = 8192;

/// Common extensions that are kept as bytes: the kind, the size, and how many hellos in 100 have it.
const OTHERS: [(u16, usize, u8); 11] = [
    (5, 5, 70),
    (11, 2, 90),
    (13, 18, 100),
    (18, 0, 50),
    (21, 120, 20),
    (23, 0, 90),
    (35, 0, 70),
    (43, 5, 85),
    (45, 2, 85),
    (51, 38, 85),
    (0xff01, 1, 80),
];

pub fn run(meter: &Meter) {
    let mut rng = Rng::with_seed(0);
    let plain: Vec<_> = (0..RECORDS).map(|_| record(&mut rng)).collect();
    let write = |record: &Record, buffer: &mut [u8]| hand::write(record, buffer).ok();
    let messages: Vec<_> = plain.iter().map(|record| encode(record, write)).collect();

    let mut contest = Contest::new("TLS ClientHello", &messages);
    contest.reader(TUNED, hand::read);
    contest.writer(TUNED, |index| copied(&plain[index]), write);
    contest.reader(OURS, |bytes| ours::read(bytes).ok());
    contest.writer(OURS, |index| derived(&plain[index]), |record, buffer| record.write_wire(buffer).ok());
    compare_on_damage(&messages, |bytes| ours::read(bytes).ok() == hand::read(bytes));
    #[cfg(feature = "peers")]
    {
        contest.reader("tls-parser", peers::tls_parser::read);
        contest.owner::<peers::binrw_hello::Record>("binrw");
        contest.owner::<peers::deku_hello::Record>("deku");
    }
    contest.table.run(meter);
}

fn copied(plain: &Record<'static>) -> Record<'static> {
    let extensions = plain.extensions.iter().map(|extension| match *extension {
        Extension::ServerName(names) => {
            Extension::ServerName(leak(names.iter().map(|&(kind, name)| (kind, copy(name)))))
        }
        Extension::Groups(groups) => Extension::Groups(copy(groups)),
        Extension::Alpn(names) => Extension::Alpn(leak(names.iter().map(|name| copy(name)))),
        Extension::Other(kind, data) => Extension::Other(kind, copy(data)),
    });
    Record {
        random: copy(plain.random).try_into().expect("there are 32"),
        session_id: copy(plain.session_id),
        suites: copy(plain.suites),
        extensions: leak(extensions),
        ..*plain
    }
}

fn derived(plain: &Record<'static>) -> ours::Record<'static> {
    let extensions = plain.extensions.iter().map(|extension| {
        let body = match *extension {
            Extension::ServerName(names) => Body::ServerName(List::new(leak(
                names.iter().map(|&(kind, name)| ours::Name(kind, copy(name))),
            ))),
            Extension::Groups(groups) => Body::Groups(List::new(copy(groups))),
            Extension::Alpn(names) => {
                Body::Alpn(List::new(leak(names.iter().map(|name| ours::Protocol(copy(name))))))
            }
            Extension::Other(kind, data) => {
                Body::Other(Unknown::new(kind).expect("it is unknown"), copy(data))
            }
        };
        ours::Extension { kind: Implied::new(), body }
    });
    let hello = ours::ClientHello {
        version: plain.version,
        random: copy(plain.random),
        session_id: copy(plain.session_id),
        suites: List::new(copy(plain.suites)),
        compression: plain.compression,
        extensions: List::new(leak(extensions)),
    };
    let handshake = ours::Handshake { kind: Const::new(), hello };
    ours::Record { kind: Const::new(), version: plain.record_version, handshake }
}

fn record(rng: &mut Rng) -> Record<'static> {
    let words = |rng: &mut Rng, counts| leak((0..rng.u8(counts)).map(|_| rng.u16(..)));
    let mut extensions = vec![Extension::Groups(words(rng, 3..9))];
    if rng.u8(..100) < 95 {
        let name = leak((0..rng.u8(8..32)).map(|_| rng.lowercase() as u8));
        extensions.push(Extension::ServerName(leak([(0, name)])));
    }
    if rng.u8(..100) < 80 {
        let names: &[&[u8]] = &[b"h2", b"http/1.1"];
        extensions.push(Extension::Alpn(&names[usize::from(rng.u8(..4) == 0)..]));
    }
    for (kind, len, share) in OTHERS {
        if rng.u8(..100) < share {
            extensions.push(Extension::Other(kind, random_bytes(rng, len)));
        }
    }
    // Browsers shuffle them too.
    rng.shuffle(&mut extensions);
    let session_id = if rng.u8(..100) < 85 { 32 } else { 0 };
    Record {
        record_version: 0x0301,
        version: 0x0303,
        random: random_bytes(rng, 32).try_into().expect("there are 32"),
        session_id: random_bytes(rng, session_id),
        suites: words(rng, 9..32),
        compression: &[0],
        extensions: leak(extensions),
    }
}
