//! IPv4 packets with TCP options.

use fastrand::Rng;
use formats::tcp::hand::{self, Packet, Segment, TcpOption};
use formats::tcp::ours;
use rig_rep::int::{u2, u6, u13};
use rig_rep::wire::Wire;
#[cfg(feature = "peers")]
use subjects::peers::wire as peers;

use super::{Contest, compare_on_damage, copy, encode, leak, random_bytes};
use crate::meter::Meter;
use crate::table::{OURS, TUNED};

const PACKETS: usize = 32_768;

pub fn run(meter: &Meter) {
    let mut rng = Rng::with_seed(0);
    let plain: Vec<_> = (0..PACKETS).map(|_| packet(&mut rng)).collect();
    let write = |packet: &Packet, buffer: &mut [u8]| hand::write(packet, buffer).ok();
    let messages: Vec<_> = plain.iter().map(|packet| encode(packet, write)).collect();
    let read = |bytes: &[u8]| ours::read(bytes).ok();

    let mut contest = Contest::new("IPv4 and TCP with options", &messages);
    contest.reader(TUNED, hand::read);
    contest.writer(TUNED, |index| copied(&plain[index]), write);
    contest.reader(OURS, read);
    contest.writer(
        OURS,
        |index| derived(&copied(&plain[index])),
        |packet, buffer| packet.write_wire(buffer).ok(),
    );
    compare_on_damage(&messages, |bytes| ours::read(bytes).ok() == hand::read(bytes));
    #[cfg(feature = "peers")]
    {
        contest.reader("etherparse", peers::etherparse::read);
        contest.reader("smoltcp", peers::smoltcp::read);
        contest.owner::<peers::binrw_tcp::Packet>("binrw");
        contest.owner::<peers::deku_tcp::Packet>("deku");
    }
    contest.table.run(meter);
}

fn copied(plain: &Packet<'static>) -> Packet<'static> {
    let options = leak(plain.segment.options.iter().map(|option| match *option {
        TcpOption::Sack(blocks) => TcpOption::Sack(copy(blocks)),
        TcpOption::Other(kind, data) => TcpOption::Other(kind, copy(data)),
        other => other,
    }));
    let segment = Segment { options, payload: copy(plain.segment.payload), ..plain.segment };
    Packet { options: copy(plain.options), segment, ..*plain }
}

fn derived(plain: &Packet<'static>) -> ours::Packet<'static> {
    let option = |option| ours::TcpOption::from_plain(option).expect("its kind is unknown");
    ours::Packet::from_plain(plain, leak(plain.segment.options.iter().map(option)))
}

fn packet(rng: &mut Rng) -> Packet<'static> {
    let (options, end) = options(rng);
    let ip_options = if rng.u8(..100) < 5 { 4 * rng.usize(1..=3) } else { 0 };
    // Long payloads would time `memcpy`, and charge the crates that cannot borrow for it.
    let payload = if rng.bool() { rng.usize(1..=64) } else { 0 };
    Packet {
        dscp: u6::new(rng.u8(..64)),
        ecn: u2::new(rng.u8(..4)),
        id: rng.u16(..),
        df: rng.u8(..10) != 0,
        mf: false,
        frag_offset: u13::new(0),
        ttl: rng.u8(1..),
        checksum: rng.u16(..),
        src: rng.u32(..),
        dst: rng.u32(..),
        options: random_bytes(rng, ip_options),
        segment: Segment {
            src_port: rng.u16(1..),
            dst_port: rng.u16(1..),
            seq: rng.u32(..),
            ack: rng.u32(..),
            flags: rng.u8(..),
            window: rng.u16(..),
            checksum: rng.u16(..),
            urgent: rng.u16(..),
            options,
            end,
            payload: random_bytes(rng, payload),
        },
    }
}

/// The lists that common stacks send, and the padding after their end.
fn options(rng: &mut Rng) -> (&'static [TcpOption<'static>], Option<&'static [u8]>) {
    use TcpOption::{Mss, Nop, Other, Sack, SackPermitted, Timestamps, WindowScale};
    let mss = Mss(rng.u16(536..=1460));
    let scale = WindowScale(rng.u8(..15));
    let time = Timestamps(rng.u32(..), rng.u32(..));
    let blocks = |rng: &mut Rng| Sack(leak((0..rng.u8(1..=3)).map(|_| (rng.u32(..), rng.u32(..)))));
    match rng.u8(..100) {
        0..15 => (&[], None),
        15..60 => (leak([Nop, Nop, time]), None),
        60..70 => (leak([Nop, Nop, time, Nop, Nop, blocks(rng)]), None),
        70..75 => (leak([Nop, Nop, blocks(rng)]), None),
        75..85 => (leak([mss, SackPermitted, time, Nop, scale]), None),
        85..90 => (leak([mss, Nop, scale, Nop, Nop, SackPermitted]), None),
        90..95 => (leak([mss, Nop, scale, Nop, Nop, time, SackPermitted]), Some(&[0])),
        // A Fast Open cookie.
        _ => (leak([mss, SackPermitted, time, Nop, scale, Other(34, random_bytes(rng, 8)), Nop, Nop]), None),
    }
}
