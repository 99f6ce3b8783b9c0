//! Frames and captures, put together byte by byte from their specifications.

pub fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

pub fn frame(rest: &str) -> Vec<u8> {
    hex(&format!("020000000002 020000000001 {rest}"))
}

/// 192.0.2.1 and 192.0.2.2, and 2001:db8::1 and 2001:db8::2.
pub const V4: &str = "c0000201 c0000202";
pub const V6: &str = "20010db8000000000000000000000001 20010db8000000000000000000000002";

/// Two VLAN tags, IPv4 with a router alert, and TCP with options, whose end is followed by a stray byte.
pub fn syn() -> Vec<u8> {
    frame(&format!(
        "88a8 0064 8100 a005 0800  4600 004c 0007 4000 4006 219d {V4} 94040000
         c000 0050 00000001 00000000 d002 ffff 0000 0000
         020405b4 0402 080a0000000300000004 01 030307 050a0000000500000009 00ff"
    ))
}

/// IPv6 with hop-by-hop, routing, authentication and destination headers, UDP, and a trailer.
pub fn extensions() -> Vec<u8> {
    frame(&format!(
        "86dd 60000000 0032 00 40 {V6}  2b00 05020000 0100  3300 fd00 00000000
         3c02 0000 00000100 00000002 aabbccdd  1100 00 0103000000  0007 0009 000a 0000 6869  deadbeef"
    ))
}

/// IPv6, and UDP from port 53.
pub fn over_udp(message: &[u8]) -> Vec<u8> {
    let len = 8 + message.len();
    [frame(&format!("86dd 60000000 {len:04x} 11 40 {V6} 0035 c000 {len:04x} 0000")), message.into()].concat()
}

/// IPv6, and TCP to a port.
pub fn over_tcp(port: u16, data: &[u8]) -> Vec<u8> {
    let len = 20 + data.len();
    let tcp = format!("c000 {port:04x} 00000001 00000001 5018 ffff 0000 0000");
    [frame(&format!("86dd 60000000 {len:04x} 06 40 {V6} {tcp}")), data.into()].concat()
}

/// Names with pointers, text with an escape sequence, and a record without data.
pub fn answer() -> Vec<u8> {
    hex("1234 8180 0001 0004 0001 0000  03777777 076578616d706c65 03636f6d 00 0001 0001
         c00c 0005 0001 0000003c 0006 03776562 c010
         c02d 0001 0001 0000003c 0004 c0000250
         c010 0010 0001 0000003c 0005 041b5b324a
         c010 000f 0001 0000003c 0004 000a c02d
         c010 0001 00ff 00000000 0000")
}

/// A record with a server name and two protocols.
pub fn hello() -> Vec<u8> {
    let random = "00".repeat(32);
    hex(&format!(
        "16 0301 004b 01 000047 0303 {random} 00 0004 1301 c02f 01 00 001a
         0000 0008 0006 00 0003 611b62  0010 000a 0008 026832 0468747470"
    ))
}

/// ICMP's "time exceeded", with the header and 8 bytes of a TCP packet of 60.
pub fn quote() -> Vec<u8> {
    frame(&format!(
        "0800 4500 0038 0001 0000 4001 f6c0 {V4}  0b00 34ae 00000000
         4500 003c 0002 0000 0106 35b7 {V4}  c000 0050 00000001"
    ))
}

/// A total length of 0, and no checksum yet.
pub fn offloaded() -> Vec<u8> {
    frame(&format!(
        "0800 4500 0000 0001 4000 4006 0000 {V4} c000 0050 00000001 00000001 5010 ffff 0000 0000 616263"
    ))
}

/// The two fragments of a UDP datagram of 20 bytes.
pub fn fragments() -> [Vec<u8>; 2] {
    [
        frame(&format!("0800 4500 0024 0003 2000 4011 d6c2 {V4} 0007 0009 0014 0000 0102030405060708")),
        frame(&format!("0800 4500 0018 0003 0002 4011 f6cc {V4} 090a0b0c")),
    ]
}

pub fn all() -> Vec<Vec<u8>> {
    let [first, last] = fragments();
    vec![syn(), extensions(), over_udp(&answer()), over_tcp(443, &hello()), quote(), offloaded(), first, last]
}

fn file(header: &str, word: fn(u32) -> [u8; 4], frames: &[Vec<u8>]) -> Vec<u8> {
    let record = |frame: &Vec<u8>| {
        [&[7, 5, frame.len() as u32, frame.len() as u32].map(word).concat(), &frame[..]].concat()
    };
    hex(header).into_iter().chain(frames.iter().flat_map(record)).collect()
}

/// Little-endian, with microseconds.
pub fn capture(frames: &[Vec<u8>]) -> Vec<u8> {
    file("d4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000000", u32::to_le_bytes, frames)
}

/// Big-endian, with nanoseconds.
pub fn big_capture(frames: &[Vec<u8>]) -> Vec<u8> {
    file("a1b23c4d 0002 0004 00000000 00000000 0000ffff 00000001", u32::to_be_bytes, frames)
}
