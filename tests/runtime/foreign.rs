//! Packed forms in the signatures and structs of foreign functions.

#![deny(improper_ctypes_definitions)]

use core::mem::offset_of;
use core::sync::atomic::{AtomicU32, Ordering};
use rig_rep::{atomic::AtomicPacked, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
struct Control {
    channel: u4,
    divider: u12,
}

#[derive(Rep)]
#[rep(via = compact)]
enum Command {
    Stop,
    Go(u4),
}

/// A packed form of each sort: derived, primitive, of an odd width, an array, with a `Codec`, and nested.
#[repr(C)]
struct Message {
    command: Packed<Command>,
    control: Packed<Control>,
    count: Packed<u32>,
    level: Packed<u20>,
    name: Packed<[u8; 5]>,
    address: Packed<core::net::Ipv4Addr>,
    nested: Packed<Packed<Control>>,
}

#[repr(C)]
struct Shared {
    state: AtomicPacked<u20>,
}

extern "C" fn count_by_pointer(message: &Message, _: *mut Packed<Control>) -> u32 {
    message.count.unpack()
}

extern "C" fn control_by_value(message: Message) -> Packed<Control> {
    message.control
}

extern "C" fn state_of(shared: Shared) -> u32 {
    shared.state.load(Ordering::Relaxed).value()
}

#[test]
fn a_packed_value_is_a_struct_of_bytes() {
    assert_eq!(align_of::<Packed<u32>>(), 1);
    assert_eq!(offset_of!(Message, control), 1);
    assert_eq!(offset_of!(Message, count), 1 + 2);
    assert_eq!(offset_of!(Message, level), 1 + 2 + 4);
    assert_eq!(size_of::<Message>(), 1 + 2 + 4 + 3 + 5 + 4 + 2);
}

#[test]
fn a_packed_value_crosses_a_foreign_call() {
    let control = Control { channel: u4::new(3), divider: u12::new(0x456) };
    let message = Message {
        command: Command::Go(u4::new(1)).pack(),
        control: control.pack(),
        count: 70_000_u32.pack(),
        level: u20::new(5).pack(),
        name: b"hello".pack(),
        address: core::net::Ipv4Addr::LOCALHOST.pack(),
        nested: Pack::pack(&control.pack()),
    };
    assert_eq!(count_by_pointer(&message, core::ptr::null_mut()), 70_000);
    assert_eq!(control_by_value(message).as_bytes(), [0x63, 0x45]);
}

#[test]
fn an_atomic_is_laid_out_as_its_integer() {
    assert_eq!(size_of::<Shared>(), size_of::<AtomicU32>());
    assert_eq!(align_of::<Shared>(), align_of::<AtomicU32>());
    assert_eq!(state_of(Shared { state: AtomicPacked::new(u20::new(9)) }), 9);
}
