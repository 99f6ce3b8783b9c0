use std::convert::identity;

use arbitrary_int::{i12, u2, u3, u4, u5, u6, u7, u12, u13, u20, u104};
use bitbybit::{bitenum, bitfield};

use super::Bitbybit;
use super::glue::{Columns, ipv4_word, mirror_range, read_control, read_ipv4, widen, write_ipv4};
use crate::operand::{offset_b, offset_j};
use crate::types::{Control, Instr, Ipv4, Range, Settings};
use crate::{Codec, bytes_at, rv64im};

#[bitfield(u104)]
struct Row {
    #[bits(0..=7, rw)]
    tag: u8,
    #[bits(8..=71, rw)]
    size: u64,
    #[bits(72..=103, rw)]
    payload: u32,
}

impl Codec<Settings, 13> for Bitbybit {
    #[inline]
    fn pack(value: &Settings, out: &mut [u8; 13]) {
        let columns = Columns::of(value);
        let row = Row::builder()
            .with_tag(columns.tag)
            .with_size(columns.size)
            .with_payload(columns.payload)
            .build();
        *out = bytes_at(&row.raw_value().value().to_le_bytes(), 0);
    }

    #[inline]
    fn unpack(bytes: &[u8; 13]) -> Option<Settings> {
        let row = Row::new_with_raw_value(u104::new(widen(bytes)));
        Columns { tag: row.tag(), size: row.size(), payload: row.payload() }.settings()
    }
}

#[bitfield(u32)]
struct First {
    #[bits(0..=15, rw)]
    total_len: u16,
    #[bits(16..=17, rw)]
    ecn: u2,
    #[bits(18..=23, rw)]
    dscp: u6,
    #[bits(24..=27, rw)]
    ihl: u4,
    #[bits(28..=31, rw)]
    version: u4,
}

#[bitfield(u32)]
struct Second {
    #[bits(0..=12, rw)]
    frag_offset: u13,
    #[bit(13, rw)]
    mf: bool,
    #[bit(14, rw)]
    df: bool,
    #[bit(15, rw)]
    spare: bool,
    #[bits(16..=31, rw)]
    id: u16,
}

impl Codec<Ipv4, 20> for Bitbybit {
    #[inline]
    fn pack(value: &Ipv4, out: &mut [u8; 20]) {
        let first = First::builder()
            .with_version(value.version)
            .with_ihl(value.ihl)
            .with_dscp(value.dscp)
            .with_ecn(value.ecn)
            .with_total_len(value.total_len)
            .build();
        let second = Second::builder()
            .with_id(value.id)
            .with_spare(value.reserved)
            .with_df(value.df)
            .with_mf(value.mf)
            .with_frag_offset(value.frag_offset)
            .build();
        write_ipv4(value, [first.raw_value(), second.raw_value()], out);
    }

    #[inline]
    fn unpack(bytes: &[u8; 20]) -> Option<Ipv4> {
        let first = First::new_with_raw_value(ipv4_word(bytes, 0));
        Some(read_ipv4!(bytes, first, Second::new_with_raw_value(ipv4_word(bytes, 1)), identity))
    }
}

#[bitenum(u2, exhaustive = false)]
enum Level {
    High = 1,
    Low = 2,
}

mirror_range!(Level);

#[bitfield(u32, default = 0)]
struct Register {
    #[bits(0..=2, rw)]
    mode: u3,
    #[bit(3, rw)]
    enable: bool,
    #[bits(4..=7, rw)]
    divider: u4,
    #[bit(8, rw)]
    unlock: bool,
    #[bits(9..=10, rw)]
    range: Option<Level>,
    #[bits(11..=13, r)]
    gap: u3,
    #[bits(14..=18, rw)]
    channel: u5,
    #[bit(19, rw)]
    interrupt: bool,
    #[bits(20..=27, rw)]
    threshold: u8,
    #[bits(28..=31, rw)]
    gain: u4,
}

impl Codec<Control, 4> for Bitbybit {
    #[inline]
    fn pack(value: &Control, out: &mut [u8; 4]) {
        let register = Register::builder()
            .with_mode(value.mode)
            .with_enable(value.enable)
            .with_divider(value.divider)
            .with_unlock(value.unlock)
            .with_range(value.range.into())
            .with_channel(value.channel)
            .with_interrupt(value.interrupt)
            .with_threshold(value.threshold)
            .with_gain(value.gain)
            .build();
        *out = register.raw_value().to_le_bytes();
    }

    #[inline]
    fn unpack(bytes: &[u8; 4]) -> Option<Control> {
        let register = Register::new_with_raw_value(u32::from_le_bytes(*bytes));
        let range = register.range().ok()?.into();
        (register.gap().value() == 0).then(|| read_control!(register, range, identity))
    }
}

/// Every format at once, since fields may overlap and be split.
#[bitfield(u32)]
struct Word {
    #[bits(0..=6, rw)]
    opcode: u7,
    #[bits(7..=11, rw)]
    rd: u5,
    #[bits(12..=14, rw)]
    funct3: u3,
    #[bits(15..=19, rw)]
    rs1: u5,
    #[bits(20..=24, rw)]
    rs2: u5,
    #[bits(25..=31, rw)]
    funct7: u7,
    #[bits(20..=25, rw)]
    shamt: u6,
    #[bits(20..=31, rw)]
    imm_i: i12,
    #[bits([7..=11, 25..=31], rw)]
    imm_s: u12,
    #[bits([8..=11, 25..=30, 7, 31], rw)]
    half_b: u12,
    #[bits(12..=31, rw)]
    imm_u: u20,
    #[bits([21..=30, 20, 12..=19, 31], rw)]
    half_j: u20,
}

macro_rules! instr {
    (
        register { $($r:ident($r7:tt $r3:tt $r_op:tt))* }
        immediate { $($i:ident($i3:tt $i_op:tt))* }
        shift { $($h:ident($h6:tt $h3:tt $h_op:tt))* }
        shift_word { $($w:ident($w7:tt $w3:tt $w_op:tt))* }
        store { $($s:ident($s3:tt $s_op:tt))* }
        branch { $($b:ident($b3:tt $b_op:tt))* }
        upper { $($u:ident($u_op:tt))* }
        jump { $j:ident($j_op:tt) }
        system { $($e:ident($e12:tt $e_op:tt))* }
    ) => {
        impl Codec<Instr, 4> for Bitbybit {
            #[inline]
            fn pack(value: &Instr, out: &mut [u8; 4]) {
                let op = |opcode, funct3, funct7| {
                    Word::ZERO
                        .with_opcode(u7::new(opcode))
                        .with_funct3(u3::new(funct3))
                        .with_funct7(u7::new(funct7))
                };
                let word = match *value {
                    $(Instr::$r { rd, rs1, rs2 } => {
                        op($r_op, $r3, $r7).with_rd(rd).with_rs1(rs1).with_rs2(rs2)
                    })*
                    $(Instr::$i { rd, rs1, imm } => {
                        op($i_op, $i3, 0).with_rd(rd).with_rs1(rs1).with_imm_i(imm)
                    })*
                    $(Instr::$h { rd, rs1, shamt } => {
                        op($h_op, $h3, $h6 << 1).with_rd(rd).with_rs1(rs1).with_shamt(shamt)
                    })*
                    $(Instr::$w { rd, rs1, shamt } => {
                        op($w_op, $w3, $w7).with_rd(rd).with_rs1(rs1).with_rs2(shamt)
                    })*
                    $(Instr::$s { rs1, rs2, imm } => {
                        op($s_op, $s3, 0).with_rs1(rs1).with_rs2(rs2).with_imm_s(u12::new(imm.to_bits()))
                    })*
                    $(Instr::$b { rs1, rs2, imm } => {
                        let half = u12::new(imm.get().to_bits() >> 1);
                        op($b_op, $b3, 0).with_rs1(rs1).with_rs2(rs2).with_half_b(half)
                    })*
                    $(Instr::$u { rd, imm } => op($u_op, 0, 0).with_rd(rd).with_imm_u(imm),)*
                    Instr::$j { rd, imm } => {
                        op($j_op, 0, 0).with_rd(rd).with_half_j(u20::new(imm.get().to_bits() >> 1))
                    }
                    $(Instr::$e => op($e_op, 0, 0).with_imm_i(i12::new($e12)),)*
                };
                *out = word.raw_value().to_le_bytes();
            }

            #[inline]
            fn unpack(bytes: &[u8; 4]) -> Option<Instr> {
                let word = Word::new_with_raw_value(u32::from_le_bytes(*bytes));
                let rd = word.rd();
                let rs1 = word.rs1();
                let rs2 = word.rs2();
                Some(match (word.opcode().value(), word.funct3().value(), word.funct7().value()) {
                    $(($r_op, $r3, $r7) => Instr::$r { rd, rs1, rs2 },)*
                    $(($i_op, $i3, _) => Instr::$i { rd, rs1, imm: word.imm_i() },)*
                    $(($h_op, $h3, high) if high >> 1 == $h6 => Instr::$h { rd, rs1, shamt: word.shamt() },)*
                    $(($w_op, $w3, $w7) => Instr::$w { rd, rs1, shamt: rs2 },)*
                    $(($s_op, $s3, _) => Instr::$s { rs1, rs2, imm: i12::from_bits(word.imm_s().value()) },)*
                    $(($b_op, $b3, _) => {
                        Instr::$b { rs1, rs2, imm: offset_b(u32::from(word.half_b()) << 1) }
                    })*
                    $(($u_op, ..) => Instr::$u { rd, imm: word.imm_u() },)*
                    ($j_op, ..) => Instr::$j { rd, imm: offset_j(word.half_j().value() << 1) },
                    $(($e_op, ..) if word.raw_value() >> 7 == $e12 << 13 => Instr::$e,)*
                    _ => return None,
                })
            }
        }
    };
}

rv64im!(instr);
