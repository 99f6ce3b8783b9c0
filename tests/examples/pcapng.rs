//! The `pcap` example on pcapng files and on each link. The blocks are put together as the IETF's draft of
//! the format lays them out.

use crate::formats::pcap::pcapng::Block;
use crate::laws;
use crate::packets::{V4, V6, hex, quote, syn};
use crate::pcap::list;
use rig_rep::Endian::{self, Big, Little};
use rig_rep::wire::Wire;

fn number(order: Endian, value: u64, len: usize) -> Vec<u8> {
    match order {
        Big => value.to_be_bytes()[8 - len..].into(),
        Little => value.to_le_bytes()[..len].into(),
    }
}

fn padded(bytes: &[u8]) -> Vec<u8> {
    let mut padded = bytes.to_vec();
    padded.resize(bytes.len().next_multiple_of(4), 0);
    padded
}

fn option(order: Endian, code: u64, value: &[u8]) -> Vec<u8> {
    [number(order, code, 2), number(order, value.len() as u64, 2), padded(value)].concat()
}

fn block(order: Endian, kind: u64, body: &[Vec<u8>]) -> Vec<u8> {
    let body = body.concat();
    let len = number(order, body.len() as u64 + 12, 4);
    [number(order, kind, 4), len.clone(), body, len].concat()
}

fn section(order: Endian) -> Vec<u8> {
    let version = [number(order, 1, 2), number(order, 0, 2)].concat();
    let options = [option(order, 1, b"\x1b[2J"), option(order, 2989, b"custom"), option(order, 0, b"")];
    block(order, 0x0a0d_0d0a, &[number(order, 0x1a2b_3c4d, 4), version, vec![0xff; 8], options.concat()])
}

fn interface(order: Endian, link: u64, snap_len: u64, options: &[Vec<u8>]) -> Vec<u8> {
    block(order, 1, &[number(order, link, 2), vec![0; 2], number(order, snap_len, 4), options.concat()])
}

fn enhanced(order: Endian, interface: u64, time: u64, frame: &[u8]) -> Vec<u8> {
    let len = frame.len() as u64;
    let head = [interface, time >> 32, time, len, len].map(|word| number(order, word, 4));
    block(order, 6, &[head.concat(), padded(frame), option(order, 1, b"a comment")])
}

fn simple(order: Endian, original_len: u64, frame: &[u8]) -> Vec<u8> {
    block(order, 3, &[number(order, original_len, 4), padded(frame)])
}

/// UDP from port 7, in IPv4 and in IPv6.
fn datagrams() -> [Vec<u8>; 2] {
    let udp = "0007 0009 0009 0000 61";
    [
        hex(&format!("4500 001d 0000 0000 4011 f6cc {V4} {udp}")),
        hex(&format!("60000000 0009 11 40 {V6} {udp}")),
    ]
}

fn mixed_blocks() -> Vec<(Endian, Vec<u8>)> {
    let [v4, v6] = datagrams();
    let nanoseconds = [option(Little, 9, &[9]), option(Little, 14, &number(Little, -10i64 as u64, 8))];
    let obsolete = [1, 0].map(|half| number(Little, half, 2)).concat();
    let stamp = [0, 7, 29, 29].map(|word| number(Little, word, 4)).concat();
    let little = [
        section(Little),
        interface(Little, 1, 0, &[]),
        enhanced(Little, 0, 5_000_000_007, &quote()),
        // An interface may be declared after a packet.
        interface(Little, 101, 0, &nanoseconds),
        block(Little, 0x8000_0001, &[b"ours".into()]),
        enhanced(Little, 1, 15_000_000_007, &v6),
        block(Little, 2, &[obsolete, stamp, padded(&v4)]),
        simple(Little, 98, &syn()),
    ];
    let big = [
        section(Big),
        interface(Big, 228, 27, &[option(Big, 9, &[0x82])]),
        enhanced(Big, 0, 13, &v4),
        simple(Big, 29, &v4[..27]),
    ];
    little.map(|block| (Little, block)).into_iter().chain(big.map(|block| (Big, block))).collect()
}

/// Two sections in different byte orders, with each kind of block.
pub fn mixed() -> Vec<u8> {
    mixed_blocks().into_iter().flat_map(|(_, block)| block).collect()
}

/// A packet on each kind of link.
pub fn links() -> Vec<u8> {
    let [v4, v6] = datagrams();
    let frames = [
        (113, "0004 0001 0006 0200000000010000 0800", &v4),
        (276, "86dd 0000 00000003 0304 00 06 0000000000000000", &v6),
        (0, "02000000", &v4),
        (0, "0000001e", &v6),
        (108, "00000018", &v6),
        (0, "0f000800", &v4),
        (101, "", &v4),
        (12, "", &v6),
        (229, "", &v6),
        (105, "", &v4),
    ];
    let mut file = section(Big);
    for (index, (link, header, packet)) in (0..).zip(frames) {
        file.extend(interface(Big, link, 0, &[]));
        file.extend(enhanced(Big, index, 0, &[&hex(header), &packet[..]].concat()));
    }
    file
}

#[test]
fn each_section_has_its_own_order_and_interfaces() {
    assert!(laws::capture(&mixed()));
    list(mixed()).prints(&[
        "1 at 5000.000007, 70 bytes\n  Ethernet",
        "2 at 5.000000007, 49 bytes\n  IPv6",
        "3 at -9.999999993, 29 bytes\n  IPv4",
        "4 at no time, 98 bytes\n  Ethernet",
        "5 at 3.250000000, 29 bytes\n  IPv4",
        "6 at no time, 27 of 29 bytes\n  IPv4",
        "id=0 payload=7 (and 2 not here)",
    ]);
}

#[test]
fn unknown_blocks_and_options_write_back() {
    for (order, bytes) in mixed_blocks() {
        let block = Block::from_wire_with(&bytes, order).unwrap();
        assert_eq!(block.to_wire_with(order).unwrap(), bytes);
    }
}

#[test]
fn padding_that_is_not_zero_is_read_and_written_as_zeros() {
    let clean = enhanced(Little, 0, 0, &[1]);
    let mut dirty = clean.clone();
    dirty[29] = 0xff;
    dirty[clean.len() - 5] = 0xff;
    assert_eq!(Block::from_wire_with(&dirty, Little).unwrap().to_wire_with(Little).unwrap(), clean);
}

#[test]
fn each_link_leads_to_ip() {
    assert!(laws::capture(&links()));
    let result = list(links());
    result.prints(&[
        "45 bytes\n  Linux cooked out type=0x0800\n  IPv4",
        "69 bytes\n  Linux cooked in interface=3 type=0x86dd\n  IPv6",
        "  Loopback family=2\n  IPv4",
        "  Loopback family=30\n  IPv6",
        "  Loopback family=24\n  IPv6",
        "10 at 0.000000, 29 bytes\n  its link type is 105, which is not read\n",
    ]);
    assert_eq!(result.out.matches("UDP 7 > 9 payload=1\n").count(), 9);
}

#[test]
fn a_packet_without_its_interface_is_reported_and_the_rest_go_on() {
    let [v4, _] = datagrams();
    let raw = interface(Big, 101, 0, &[]);
    let packet = enhanced(Big, 0, 0, &v4);
    // The second section does not inherit the interface of the first.
    let blocks = [section(Big), raw.clone(), section(Big), packet.clone(), raw, simple(Big, 99, &v4), packet];
    let result = list(blocks.concat());
    result
        .fails(&["packet 1: its section has no interface 0", "packet 2: its block has no room for 99 bytes"]);
    assert!(result.out.starts_with("3 at 0.000000, 29 bytes"), "{}", result.out);
}

#[test]
fn a_damaged_block_is_named_by_its_offset() {
    let start = [section(Little), interface(Little, 1, 0, &[])].concat();
    let mut file = [start.clone(), enhanced(Little, 0, 0, &syn())].concat();
    let place = format!("the block at byte {}", start.len());
    list(&file[..file.len() - 1]).fails(&["the file is cut off in", &place]);

    *file.last_mut().unwrap() = 1;
    list(&file).fails(&["cannot read", &place, "Block.Within.len_again"]);
}
