//! Seeded fuzzing of the readers. Set `RIG_REP_FUZZ` to a number to try that many times more cases.

use crate::floor::Floor;
use crate::formats::pcap::link::LinkType;
use crate::laws;
use fastrand::Rng;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{thread, time::Duration};

const PATIENCE: Duration = Duration::from_secs(60);

pub fn cases() -> usize {
    2000 * std::env::var("RIG_REP_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

pub fn mutate(rng: &mut Rng, seeds: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = seeds[rng.usize(..seeds.len())].clone();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let span = at..bytes.len().min(at + rng.usize(1..16));
        match (rng.u8(..16), bytes.get_mut(at)) {
            (0..4, Some(byte)) => *byte ^= 1 << rng.u8(..8),
            (4..7, Some(byte)) => *byte = rng.u8(..),
            (7..10, Some(byte)) => *byte = rng.choice([0, 1, 0x1b, 0x7f, 0x80, 0x9b, 0xc0, 0xff]).unwrap(),
            (10, _) => bytes.truncate(at),
            (11, _) => drop(bytes.drain(span)),
            (12, _) => drop(bytes.splice(at..at, bytes[span].to_vec())),
            (13, _) => rng.fill(&mut bytes[span]),
            (14, _) => rng.fill(&mut bytes[at..]),
            _ => bytes = (0..rng.usize(..100)).map(|_| rng.u8(..)).collect(),
        }
    }
    bytes
}

/// Checks damaged copies of the seeds, on a thread of their own so that a hang names its input too.
pub fn fuzz(seeds: Vec<Vec<u8>>, check: fn(&[u8]) -> bool) {
    let cases = cases();
    let (sender, receiver) = mpsc::sync_channel(1024);
    let worker = thread::spawn(move || {
        let mut rng = Rng::with_seed(seeds.len() as u64);
        let accepted = Floor::new("damaged inputs that are accepted", 4);
        let refused = Floor::new("damaged inputs that are refused", 0);
        for _ in 0..cases {
            let bytes = mutate(&mut rng, &seeds);
            sender.send(bytes.clone()).unwrap();
            let is_accepted = check(&bytes);
            accepted.count(is_accepted);
            refused.count(!is_accepted);
        }
        // The floors are judged by the caller, which would else blame the last input.
        (accepted, refused)
    });
    let mut last = Vec::new();
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok(bytes) => last = bytes,
            Err(RecvTimeoutError::Timeout) => panic!("it hangs on {last:02x?}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let _floors = worker.join().unwrap_or_else(|_| panic!("it fails on {last:02x?}"));
}

/// A frame as a whole packet, and as the start of a longer one.
pub fn frame(bytes: &[u8]) -> bool {
    laws::frame(LinkType::Ethernet, bytes, 100) & laws::frame(LinkType::Ethernet, bytes, 0)
}

/// A PNG file as it is, and with its CRCs put right so that the damage gets past them.
pub fn png(bytes: &[u8]) -> bool {
    let mut fixed = bytes.to_vec();
    let mut at = 8;
    while let Some(len) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let end = (at + 8).saturating_add(u32::from_be_bytes(*len) as usize);
        let Some(crc) = fixed.get_mut(end..).and_then(<[u8]>::first_chunk_mut) else { break };
        *crc = crc32fast::hash(&bytes[at + 4..end]).to_be_bytes();
        at = end + 4;
    }
    laws::png(bytes) | laws::png(&fixed)
}
