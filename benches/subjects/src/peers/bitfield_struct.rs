//! The setters are not inlined across crates, so `pack` is not `#[inline]`: one call is cheaper than many.

use bitfield_struct::bitfield;

use super::BitfieldStruct;
use super::glue::{Columns, Fields, ipv4_word, narrow, read_control, read_ipv4, widen, write_ipv4};
use crate::types::{Control, Instr, Ipv4, Range, Settings};
use crate::{Codec, bytes_at};

#[bitfield(u128)]
struct Row {
    tag: u8,
    size: u64,
    payload: u32,
    #[bits(24)]
    __: u32,
}

impl Codec<Settings, 13> for BitfieldStruct {
    fn pack(value: &Settings, out: &mut [u8; 13]) {
        let columns = Columns::of(value);
        let row = Row::new().with_tag(columns.tag).with_size(columns.size).with_payload(columns.payload);
        *out = bytes_at(&row.into_bits().to_le_bytes(), 0);
    }

    #[inline]
    fn unpack(bytes: &[u8; 13]) -> Option<Settings> {
        let row = Row::from_bits(widen(bytes));
        Columns { tag: row.tag(), size: row.size(), payload: row.payload() }.settings()
    }
}

#[bitfield(u32, order = Msb)]
struct First {
    #[bits(4)]
    version: u8,
    #[bits(4)]
    ihl: u8,
    #[bits(6)]
    dscp: u8,
    #[bits(2)]
    ecn: u8,
    total_len: u16,
}

#[bitfield(u32, order = Msb)]
struct Second {
    id: u16,
    spare: bool,
    df: bool,
    mf: bool,
    #[bits(13)]
    frag_offset: u16,
}

impl Codec<Ipv4, 20> for BitfieldStruct {
    fn pack(value: &Ipv4, out: &mut [u8; 20]) {
        let first = First::new()
            .with_version(value.version.value())
            .with_ihl(value.ihl.value())
            .with_dscp(value.dscp.value())
            .with_ecn(value.ecn.value())
            .with_total_len(value.total_len);
        let second = Second::new()
            .with_id(value.id)
            .with_spare(value.reserved)
            .with_df(value.df)
            .with_mf(value.mf)
            .with_frag_offset(value.frag_offset.value());
        write_ipv4(value, [first.into_bits(), second.into_bits()], out);
    }

    #[inline]
    fn unpack(bytes: &[u8; 20]) -> Option<Ipv4> {
        let first = ipv4_word(bytes, 0);
        let second = ipv4_word(bytes, 1);
        Some(read_ipv4!(bytes, First::from_bits(first), Second::from_bits(second), narrow))
    }
}

/// Conversions of fields cannot fail in this crate, so `range` is an integer.
#[bitfield(u32)]
struct Register {
    #[bits(3)]
    mode: u8,
    enable: bool,
    #[bits(4)]
    divider: u8,
    unlock: bool,
    #[bits(2)]
    range: u8,
    #[bits(3)]
    gap: u8,
    #[bits(5)]
    channel: u8,
    interrupt: bool,
    threshold: u8,
    #[bits(4)]
    gain: u8,
}

impl Codec<Control, 4> for BitfieldStruct {
    fn pack(value: &Control, out: &mut [u8; 4]) {
        let register = Register::new()
            .with_mode(value.mode.value())
            .with_enable(value.enable)
            .with_divider(value.divider.value())
            .with_unlock(value.unlock)
            .with_range(value.range as u8)
            .with_channel(value.channel.value())
            .with_interrupt(value.interrupt)
            .with_threshold(value.threshold)
            .with_gain(value.gain.value());
        *out = register.into_bits().to_le_bytes();
    }

    #[inline]
    fn unpack(bytes: &[u8; 4]) -> Option<Control> {
        let register = Register::from_bits(u32::from_le_bytes(*bytes));
        let range = match register.range() {
            1 => Range::High,
            2 => Range::Low,
            _ => return None,
        };
        (register.gap() == 0).then(|| read_control!(register, range, narrow))
    }
}

#[bitfield(u32)]
struct Word {
    #[bits(7)]
    opcode: u8,
    #[bits(5)]
    rd: u8,
    #[bits(3)]
    funct3: u8,
    #[bits(5)]
    rs1: u8,
    #[bits(5)]
    rs2: u8,
    #[bits(7)]
    funct7: u8,
}

impl Codec<Instr, 4> for BitfieldStruct {
    fn pack(value: &Instr, out: &mut [u8; 4]) {
        let fields = Fields::of(value);
        let word = Word::new()
            .with_opcode(fields.opcode.value())
            .with_rd(fields.rd.value())
            .with_funct3(fields.funct3.value())
            .with_rs1(fields.rs1.value())
            .with_rs2(fields.rs2.value())
            .with_funct7(fields.funct7.value());
        *out = word.into_bits().to_le_bytes();
    }

    #[inline]
    fn unpack(bytes: &[u8; 4]) -> Option<Instr> {
        let word = Word::from_bits(u32::from_le_bytes(*bytes));
        Fields {
            opcode: narrow(word.opcode()),
            rd: narrow(word.rd()),
            funct3: narrow(word.funct3()),
            rs1: narrow(word.rs1()),
            rs2: narrow(word.rs2()),
            funct7: narrow(word.funct7()),
        }
        .instr()
    }
}
