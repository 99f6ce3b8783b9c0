//! Contestants are checked against the ordinary code, so this pins that code to outside facts.

use std::fmt::Debug;

use arbitrary_int::{i12, i13, u5};
use subjects::types::*;
use subjects::{Codec, Ordinary, packed};

fn holds<T: PartialEq + Debug, const N: usize>(value: T, bytes: &[u8])
where
    Ordinary: Codec<T, N>,
{
    let found = packed::<Ordinary, T, N>(&value);
    assert_eq!(found, bytes[..N]);
    assert_eq!(Ordinary::unpack(&found), Some(value));
}

#[test]
fn settings_have_the_papers_tag_order() {
    let set1 = Set1 { flag_a: true, size: -2, flag_b: false, payload: 1.0 };
    holds(Settings::Set1(set1), &[1, 0xfe, 0xff, 0xff, 0xff, 0, 0, 0, 0, 0, 0, 0x80, 0x3f]);
    let set2 = Set2 { payload: -2.0, size: 1 << 56, flag_a: false };
    holds(Settings::Set2(set2), &[5, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0xc0]);
}

#[test]
fn instructions_follow_the_manual() {
    let sp = u5::new(2);
    let ra = u5::new(1);
    holds(Instr::Addi { rd: sp, rs1: sp, imm: i12::new(-16) }, &0xff01_0113_u32.to_le_bytes());
    holds(Instr::Sd { rs1: sp, rs2: ra, imm: i12::new(8) }, &0x0011_3423_u32.to_le_bytes());
    let back = Multiple::<i13, 2>::new(i13::new(-4)).unwrap();
    holds(Instr::Bne { rs1: ra, rs2: sp, imm: back }, &0xfe20_9ee3_u32.to_le_bytes());
}

#[test]
fn a_dns_reply_follows_the_rfc() {
    let flags = DnsFlags {
        authoritative: true,
        truncated: false,
        recursion_desired: true,
        recursion_available: true,
        authentic: false,
        checking_disabled: true,
    };
    let counts = Counts { questions: 1, answers: 2, authorities: 3, additionals: 4 };
    let opcode = Opcode::Notify;
    let rcode = Rcode::NameError;
    let reply = Dns { id: QueryId(0x1234), response: true, opcode, flags, rcode, counts };
    holds(reply, &[0x12, 0x34, 0xa5, 0x93, 0, 1, 0, 2, 0, 3, 0, 4]);
}

#[test]
fn the_last_forecast_has_the_last_code() {
    let last = Forecast {
        day: Weekday::Sun,
        month: Month::Dec,
        sky: Sky::Snow,
        wind: Wind::NorthWest,
        frost: None,
        celsius: -1,
    };
    holds(last, &(7 * 12 * 5 * 9 * 3 * 256 - 1_u32).to_le_bytes());
}
