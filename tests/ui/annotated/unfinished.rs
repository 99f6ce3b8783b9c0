use rig_rep::{prelude::*, wire::Wire};

#[derive(Rep)]
#[rep(target = u16)]
struct Header { length: u8, extra: } //~ expected type

#[derive(Rep)]
enum Message<T> { Empty, Full { body: T, extra: , last: u8 } } //~ expected type

#[derive(Wire)]
struct Packet { length: u8, extra } //~ expected `:`

#[derive(Rep)]
struct Outer(Header, Message<u8>);

fn main() {
    let _ = Header::from_bits(0).unwrap().pack().length();
    let _ = Packet::from_wire(&[]);
}
