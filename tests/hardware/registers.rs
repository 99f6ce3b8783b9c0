//! `total`, `reset`, access rules, flags that writing clears, and reserved values.

use crate::{has_word, packs};
use rig_rep::register::{Lenient, Total, Writeback};
use rig_rep::{Unknown, ViewMut, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u2, const_fn)]
enum Parity {
    None,
    Even,
    #[rep(tag = 3)]
    Odd,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16, total, padding = keep, reset = 0x8105, const_fn)]
struct Control {
    enable: bool,
    parity: Lenient<Parity>,
    #[rep(at = 8, read_only)]
    busy: bool,
    #[rep(write_only)]
    key: u3,
}

#[test]
fn a_total_type_converts_with_from() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8, total)]
    enum Command {
        Stop,
        Go,
        Other(Unknown<Self, u8>),
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u3, total, padding = ignore)]
    struct Odd(#[rep(at = 1)] u2);

    assert_eq!((Command::from(1), u8::from(Command::Stop)), (Command::Go, 0));
    assert!((0..=255).all(|word| u8::from(Command::from_word(word)) == word));
    assert_eq!(Odd::from(u3::new(5)), Odd(u2::new(2)));
    assert_eq!(Packed::<Odd>::from_word(u3::new(5)).to_bits(), u3::new(4));
}

#[test]
fn the_reset_value_is_a_constant() {
    const ENABLED: bool = Control::RESET.fields().enable();
    const WORD: u16 =
        Control::RESET.fields().with_enable(false).fields().with_key(u3::new(7)).fields().to_bits();
    assert_eq!((ENABLED, WORD), (true, 0x8f04));
    assert_eq!((Control::RESET.to_bits(), Control::RESET.busy()), (0x8105, true));

    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, endian = big, reset = 0x4007)]
    struct Strict {
        parity: Parity,
        #[rep(pad_before = 6)]
        count: u8,
    }
    assert_eq!(Strict::RESET.as_bytes(), [0x40, 7]);
    #[derive(Rep)]
    #[rep(target = u8, reset = 0x02, const_fn)]
    struct Lanes<const N: usize>([bool; N]);
    assert_eq!(Lanes::<8>::RESET._0()[..3], [false, true, false]);

    assert_eq!(Strict::RESET.unpack(), Strict { parity: Parity::Even, count: 7 });
}

#[test]
fn a_plain_value_takes_its_padding_from_the_reset_value() {
    has_word(Control { enable: false, parity: Parity::Odd.into(), busy: false, key: u3::new(0) }, 0x8006);
}

#[test]
fn a_reserved_value_leaves_the_other_fields_readable() {
    let mut control = Packed::<Control>::from_word(0b10_1);
    assert_eq!((control.enable(), control.parity().get()), (true, Err(u2::new(2))));
    assert_eq!(format!("{:?}", control.parity()), "Reserved(2)");
    control.set_enable(false);
    assert_eq!(control.to_bits(), 0b10_0);
    control.set_parity(Parity::Even.into());
    assert_eq!((control.to_bits(), control.parity().get()), (0b01_0, Ok(Parity::Even)));
}

#[derive(Rep, Debug, PartialEq)]
#[rep(target = u16, total, padding = keep)]
struct Status {
    level: u4,
    #[rep(write_one_to_clear)]
    overrun: bool,
    #[rep(write_one_to_clear, at = 8)]
    pending: [bool; 3],
}

#[test]
fn writing_back_leaves_pending_flags_alone() {
    let read = Packed::<Status>::from_word(0xffff);
    assert_eq!((read.overrun(), read.pending()), (true, [true; 3]));
    let mut write = Writeback::new(read);
    assert_eq!(write.to_bits(), 0xf8ef);
    write.set_level(u4::new(2));
    assert_eq!(write.with_overrun(true).to_bits(), 0xf8f2);
    assert_eq!(write.with_pending([false, true, false]).to_bits(), 0xfae2);
    assert_eq!(Writeback::new(Control::RESET).to_bits(), 0x8105);
}

#[test]
fn one_function_changes_registers_with_and_without_flags() {
    fn modify<T: Total<Word = u16>>(read: u16, change: impl FnOnce(&mut T)) -> u16 {
        let mut write = Writeback::new(Packed::<T>::from_word(read));
        write.update(change);
        write.to_bits()
    }

    assert_eq!(modify(0xffff, |status: &mut Status| status.pending[1] = true), 0xfaef);
    assert_eq!(modify(0xffff, |control: &mut Control| control.enable = false), 0xf1fe);
}

#[test]
fn a_struct_of_flags_is_withheld_whole() {
    #[derive(Rep)]
    #[rep(target = u2)]
    struct Channel {
        done: bool,
        failed: bool,
    }
    #[derive(Rep)]
    #[rep(target = u8, total)]
    struct Channels {
        priority: u2,
        #[rep(write_one_to_clear)]
        flags: [Channel; 3],
    }

    assert_eq!(Writeback::new(Packed::<Channels>::from_word(0xff)).to_bits(), 0b11);
}

/// The status register of an STM32's general-purpose timer, whose flags are `rc_w0` in RM0090.
#[derive(Rep)]
#[rep(target = u16, total, padding = keep)]
struct TimerStatus {
    #[rep(write_zero_to_clear)]
    updated: bool,
    #[rep(write_zero_to_clear)]
    captured: [bool; 4],
    #[rep(at = 6, write_zero_to_clear)]
    triggered: bool,
    #[rep(at = 9, write_zero_to_clear)]
    overcaptured: [bool; 4],
}

#[test]
fn a_flag_that_zero_clears_is_written_as_one() {
    let mut write = Writeback::new(Packed::<TimerStatus>::from_word(0b1));
    assert_eq!(write.to_bits(), 0x1e5f);
    assert_eq!(write.with_updated(false).to_bits(), 0x1e5e);
    write.update(|status| status.captured[1] = false);
    assert_eq!(write.to_bits(), 0x1e5b);
}

#[test]
fn an_update_does_not_set_a_flag_through_its_other_tag() {
    #[derive(Rep)]
    #[rep(target = u2)]
    enum Cause {
        #[rep(tag = 1, also(0))]
        None,
        #[rep(tag = 2, also(3))]
        Fault,
    }
    #[derive(Rep)]
    #[rep(target = u8, total)]
    struct Events {
        #[rep(write_one_to_clear)]
        cause: Cause,
        level: u6,
    }

    let mut write = Writeback::new(Packed::<Events>::from_word(0b10));
    write.update(|events| events.level = u6::new(1));
    assert_eq!(write.to_bits(), 0b1_00);
}

#[test]
fn what_was_read_from_a_write_only_field_is_not_written_back() {
    #[derive(Rep, Clone, Copy)]
    #[rep(target = u2)]
    struct Channel {
        on: bool,
        #[rep(write_only)]
        start: bool,
    }
    #[derive(Rep)]
    #[rep(target = u8, total)]
    struct Channels([Channel; 2], #[rep(inline)] [Channel; 2]);
    #[derive(Rep)]
    #[rep(target = u8, total, padding = keep, tag_at = 7)]
    enum Command {
        Read {
            length: u4,
        },
        Erase {
            #[rep(write_only)]
            key: u4,
        },
    }
    #[derive(Rep)]
    #[rep(target = u8, reset = 0x50)]
    struct Watchdog {
        period: u4,
        #[rep(write_only)]
        key: NonZero<u4>,
    }

    assert_eq!(Writeback::new(Packed::<Channels>::from_word(0xff)).to_bits(), 0x55);
    assert_eq!(Writeback::new(Packed::<Command>::from_word(0x7f)).to_bits(), 0x7f);
    assert_eq!(Writeback::new(Packed::<Command>::from_word(0xff)).to_bits(), 0xf0);
    assert_eq!(Writeback::new(Packed::<Watchdog>::from_bits(0xff).unwrap()).to_bits(), 0x5f);
}

#[test]
fn a_nested_write_only_field_starts_as_the_outermost_reset_has_it() {
    #[derive(Rep)]
    #[rep(target = u8, padding = keep, reset = 0x01)]
    struct Core {
        #[rep(write_only)]
        runs: bool,
        #[rep(at = 7)]
        interrupt: bool,
    }
    #[derive(Rep)]
    #[rep(target = u16, padding = keep)]
    struct Cores(Core, Lenient<Core>);
    #[derive(Rep)]
    #[rep(target = u16, padding = keep, reset = 0x0100)]
    struct Halted([Core; 2]);

    assert_eq!(Writeback::new(Packed::<Cores>::from_bits(0x8080).unwrap()).to_bits(), 0x8181);
    assert_eq!(Writeback::new(Packed::<Halted>::from_bits(0x8081).unwrap()).to_bits(), 0x8180);
}

#[test]
fn a_struct_of_flags_keeps_its_reserved_bits() {
    #[derive(Rep)]
    #[rep(target = u4, padding = keep)]
    struct Done(#[rep(at = 0)] bool);
    #[derive(Rep)]
    #[rep(target = u8, total, padding = keep)]
    struct Bank(#[rep(write_one_to_clear)] Done, #[rep(write_zero_to_clear)] Done);

    assert_eq!(Writeback::new(Packed::<Bank>::from_word(0x4b)).to_bits(), 0x5a);
}

#[test]
#[should_panic = "has no value for zeros"]
fn a_write_only_field_needs_a_value_to_start_as() {
    #[derive(Rep)]
    #[rep(target = u8)]
    struct Key(#[rep(write_only)] NonZero<u8>);

    Writeback::new(Packed::<Key>::from_bits(1).unwrap());
}

#[test]
fn a_writeback_has_the_builders_of_any_register() {
    #[derive(Rep)]
    #[rep(target = u8, total)]
    struct Plain {
        low: u4,
        high: u4,
    }

    let plain: Writeback<Plain> = Writeback::new(Packed::<Plain>::from_word(0x21)).with_high(u4::new(7));
    assert_eq!(plain.with_low(u4::new(0)).to_bits(), 0x70);
    let constant: Writeback<Control> = Writeback::new(Control::RESET).with_key(u3::new(7));
    assert_eq!(constant.to_bits(), 0x8f05);
}

#[test]
fn a_reset_value_reaches_the_padding_of_nested_types() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u4, padding = keep, const_fn)]
    struct Lane(#[rep(at = 1)] u2);
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u16, word, padding = keep, reset = 0x8819, const_fn)]
    struct Port(Lane, #[rep(pad_after = 4)] [Lane; 2]);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Big(Port);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    struct Coded(Option<Port>);

    let port = Port(Lane(u2::new(3)), [Lane(u2::new(0)), Lane(u2::new(1))]);
    assert_eq!(Port::RESET.unpack().to_bits(), 0x8819);
    assert_eq!(port.to_bits(), 0x8a1f);
    packs(Big(port), &[0x8a, 0x1f]);
    assert_eq!(Coded(Some(port)).pack().unpack(), Coded(Some(port)));
}

#[test]
fn a_packed_value_prints_its_word() {
    let control = Control::RESET;
    assert_eq!(format!("{control:x} {control:#010X} {control:#b}"), "8105 0x00008105 0b1000000100000101");

    #[derive(Rep)]
    #[rep(endian = big)]
    struct Long(u8, u128);
    assert_eq!(format!("{:#x}", Long(0x0a, 0xbc).pack()), format!("0x0a{:032x}", 0xbc));
}

#[test]
fn masks_are_constants() {
    const KEY: u16 = Packed::<Control>::mask("key") as u16;
    assert_eq!((KEY, Packed::<Control>::mask("parity")), (0x0e00, 0b110));
    assert_eq!(Packed::<Status>::mask("pending[2]"), 1 << 10);
}

#[test]
fn a_view_changes_a_buffer_in_place() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = [u8; 3], endian = big)]
    struct Header {
        parity: Parity,
        ttl: u6,
        length: u16,
    }

    let mut bytes = [0x45, 0, 20, 0xee];
    let (mut header, rest) = ViewMut::<Header>::from_prefix(&mut bytes).unwrap();
    assert_eq!((header.parity(), header.ttl().value(), &*rest), (Parity::Even, 5, &[0xee][..]));
    header.set_length(0x1234);
    header.update(|header| header.ttl -= u6::new(1));
    assert_eq!(bytes, [0x44, 0x12, 0x34, 0xee]);
    assert_eq!(ViewMut::<Header>::new(&mut [0x80, 0, 0]).unwrap_err().path().to_string(), "Header.parity");
    assert!(ViewMut::<Header>::from_prefix(&mut [0, 0]).is_err());
}

#[test]
fn a_skipped_field_takes_no_bits_and_unpacks_as_its_default() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    struct Cached<T> {
        low: u4,
        #[rep(skip)]
        name: String,
        high: u4,
        #[rep(skip)]
        extra: T,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    enum Event {
        Idle(#[rep(skip)] Vec<u8>),
        Key(u7),
    }

    let cached = |name: &str, extra| Cached { low: u4::new(1), name: name.into(), high: u4::new(2), extra };
    assert_eq!(cached("lost", 1.5).to_bits(), 0x21);
    packs(cached("", 0.0), &[0x21]);
    assert_eq!(Event::Idle(vec![1]).pack().unpack(), Event::Idle(Vec::new()));
    assert_eq!(Event::BITS, 8);
}

#[test]
fn field_types_have_defaults() {
    assert_eq!(Ranged::<i8, -5, 5>::default().get(), 0);
    assert_eq!(Ranged::<u4, 3, 9>::default().get().value(), 3);
    assert_eq!(Ranged::<i8, -9, -2>::default().get(), -2);
    assert_eq!(rig_rep::Const::<u4, 6>::default().get().value(), 6);
}

#[test]
fn a_field_with_swapped_bytes_has_a_mask() {
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Network {
        kind: u4,
        length: u12,
    }

    #[derive(Rep)]
    #[rep(target = u32)]
    struct Descriptor {
        flags: u8,
        header: Network,
        spare: u8,
    }

    // Byte 1 has `kind` above the top four bits of `length`, and byte 2 has the rest of that.
    assert_eq!(Packed::<Descriptor>::mask("header.kind"), 0x00_00_f0_00);
    assert_eq!(Packed::<Descriptor>::mask("header.length"), 0x00_ff_0f_00);
    assert_eq!(Descriptor::LAYOUT.bits_of("header.length"), None);
}
