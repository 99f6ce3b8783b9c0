//! The hand-written half of a codec whose peer knows only fixed bit fields.

use arbitrary_int::traits::Integer;
use arbitrary_int::{i12, u3, u5, u6, u7, u20};

use crate::operand::{offset_b, offset_j};
use crate::types::{Instr, Ipv4, Set1, Set2, Settings};
use crate::{bytes_at, rv64im};

/// A narrow integer from the primitive that a peer holds it in.
#[inline(always)]
pub fn narrow<T: Integer>(value: impl Integer) -> T {
    T::masked_new(value)
}

/// The three columns of packed [`Settings`].
pub struct Columns {
    pub tag: u8,
    pub size: u64,
    pub payload: u32,
}

impl Columns {
    #[inline]
    pub fn of(value: &Settings) -> Self {
        match *value {
            Settings::Set1(Set1 { flag_a, size, flag_b, payload }) => {
                let tag = u8::from(!flag_a) << 1 | u8::from(!flag_b);
                Self { tag, size: u64::from(size as u32), payload: payload.to_bits() }
            }
            Settings::Set2(Set2 { payload, size, flag_a }) => {
                Self { tag: 4 | u8::from(!flag_a), size: size as u64, payload: payload.to_bits() }
            }
        }
    }

    #[inline]
    pub fn settings(self) -> Option<Settings> {
        let tag = self.tag;
        let payload = f32::from_bits(self.payload);
        match tag {
            0..=3 => {
                let size = u32::try_from(self.size).ok()? as i32;
                Some(Settings::Set1(Set1 { flag_a: tag & 2 == 0, size, flag_b: tag & 1 == 0, payload }))
            }
            4..=5 => Some(Settings::Set2(Set2 { payload, size: self.size as i64, flag_a: tag == 4 })),
            _ => None,
        }
    }
}

/// Thirteen little-endian bytes as an integer.
#[inline]
pub fn widen(bytes: &[u8; 13]) -> u128 {
    let mut wide = [0; 16];
    wide[..13].copy_from_slice(bytes);
    u128::from_le_bytes(wide)
}

/// Writes the header's first two words, and the whole-byte fields that need no bit-field crate.
#[inline]
pub fn write_ipv4(value: &Ipv4, words: [u32; 2], out: &mut [u8; 20]) {
    let [high, low] = value.checksum.to_be_bytes();
    let third = [value.ttl, value.protocol, high, low];
    let rows = [
        words[0].to_be_bytes(),
        words[1].to_be_bytes(),
        third,
        value.src.to_be_bytes(),
        value.dst.to_be_bytes(),
    ];
    out.copy_from_slice(rows.as_flattened());
}

/// Word `index` of a header.
#[inline]
pub fn ipv4_word(bytes: &[u8; 20], index: usize) -> u32 {
    u32::from_be_bytes(bytes_at(bytes, 4 * index))
}

/// An [`Ipv4`] from the getters of its first two words. `$lift` makes narrow integers of their results.
macro_rules! read_ipv4 {
    ($bytes:ident, $first:expr, $second:expr, $lift:path) => {{
        let first = $first;
        let second = $second;
        Ipv4 {
            version: $lift(first.version()),
            ihl: $lift(first.ihl()),
            dscp: $lift(first.dscp()),
            ecn: $lift(first.ecn()),
            total_len: first.total_len(),
            id: second.id(),
            reserved: second.spare(),
            df: second.df(),
            mf: second.mf(),
            frag_offset: $lift(second.frag_offset()),
            ttl: $bytes[8],
            protocol: $bytes[9],
            checksum: u16::from_be_bytes([$bytes[10], $bytes[11]]),
            src: ipv4_word($bytes, 3),
            dst: ipv4_word($bytes, 4),
        }
    }};
}

/// A `Control` from a register's getters, likewise.
macro_rules! read_control {
    ($register:ident, $range:expr, $lift:path) => {
        Control {
            mode: $lift($register.mode()),
            enable: $register.enable(),
            divider: $lift($register.divider()),
            unlock: $register.unlock(),
            range: $range,
            channel: $lift($register.channel()),
            interrupt: $register.interrupt(),
            threshold: $register.threshold(),
            gain: $lift($register.gain()),
        }
    };
}

/// Converts `Range` to and from a peer's own enum with the same variants.
macro_rules! mirror_range {
    ($peer:ident) => {
        impl From<Range> for $peer {
            #[inline]
            fn from(range: Range) -> Self {
                match range {
                    Range::High => Self::High,
                    Range::Low => Self::Low,
                }
            }
        }

        impl From<$peer> for Range {
            #[inline]
            fn from(range: $peer) -> Self {
                match range {
                    $peer::High => Self::High,
                    $peer::Low => Self::Low,
                }
            }
        }
    };
}

pub(super) use {mirror_range, read_control, read_ipv4};

/// The six fields of an R-type word. The other formats keep their immediates in these.
#[derive(Clone, Copy)]
pub struct Fields {
    pub opcode: u7,
    pub rd: u5,
    pub funct3: u3,
    pub rs1: u5,
    pub rs2: u5,
    pub funct7: u7,
}

impl Fields {
    #[inline]
    fn new(opcode: u32, rd: u32, funct3: u32, rs1: u32, rs2: u32, funct7: u32) -> Self {
        Self {
            opcode: u7::extract_u32(opcode, 0),
            rd: u5::extract_u32(rd, 0),
            funct3: u3::extract_u32(funct3, 0),
            rs1: u5::extract_u32(rs1, 0),
            rs2: u5::extract_u32(rs2, 0),
            funct7: u7::extract_u32(funct7, 0),
        }
    }
}

macro_rules! fields {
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
        impl Fields {
            #[inline(always)]
            pub fn of(value: &Instr) -> Self {
                match *value {
                    $(Instr::$r { rd, rs1, rs2 } => {
                        Self::new($r_op, rd.into(), $r3, rs1.into(), rs2.into(), $r7)
                    })*
                    $(Instr::$i { rd, rs1, imm } => {
                        let imm = imm.value() as u32;
                        Self::new($i_op, rd.into(), $i3, rs1.into(), imm, imm >> 5)
                    })*
                    $(Instr::$h { rd, rs1, shamt } => {
                        let shamt = u32::from(shamt);
                        Self::new($h_op, rd.into(), $h3, rs1.into(), shamt, $h6 << 1 | shamt >> 5)
                    })*
                    $(Instr::$w { rd, rs1, shamt } => {
                        Self::new($w_op, rd.into(), $w3, rs1.into(), shamt.into(), $w7)
                    })*
                    $(Instr::$s { rs1, rs2, imm } => {
                        let imm = imm.value() as u32;
                        Self::new($s_op, imm, $s3, rs1.into(), rs2.into(), imm >> 5)
                    })*
                    $(Instr::$b { rs1, rs2, imm } => {
                        let imm = imm.get().value() as u32;
                        let low = imm & 0x1e | imm >> 11 & 1;
                        let high = imm >> 6 & 0x40 | imm >> 5 & 0x3f;
                        Self::new($b_op, low, $b3, rs1.into(), rs2.into(), high)
                    })*
                    $(Instr::$u { rd, imm } => {
                        let imm = imm.value();
                        Self::new($u_op, rd.into(), imm, imm >> 3, imm >> 8, imm >> 13)
                    })*
                    Instr::$j { rd, imm } => {
                        let imm = imm.get().value() as u32;
                        let low = imm & 0x1e | imm >> 11 & 1;
                        let high = imm >> 14 & 0x40 | imm >> 5 & 0x3f;
                        Self::new($j_op, rd.into(), imm >> 12, imm >> 15, low, high)
                    }
                    $(Instr::$e => Self::new($e_op, 0, 0, 0, $e12, 0),)*
                }
            }

            #[inline(always)]
            pub fn instr(self) -> Option<Instr> {
                let Self { opcode, rd, funct3, rs1, rs2, funct7 } = self;
                let f3 = u32::from(funct3);
                let f7 = u32::from(funct7);
                let imm = |low: u5| i12::from_bits((f7 << 5) as u16 | u16::from(low));
                let middle = || f3 | u32::from(rs1) << 3;
                let low_12 = |low: u5| (u32::from(low) & 1) << 11 | (f7 & 0x3f) << 5 | u32::from(low) & 0x1e;
                Some(match (opcode.value(), f3, f7) {
                    $(($r_op, $r3, $r7) => Instr::$r { rd, rs1, rs2 },)*
                    $(($i_op, $i3, _) => Instr::$i { rd, rs1, imm: imm(rs2) },)*
                    $(($h_op, $h3, _) if f7 >> 1 == $h6 => {
                        Instr::$h { rd, rs1, shamt: u6::extract_u32(f7 << 5 | u32::from(rs2), 0) }
                    })*
                    $(($w_op, $w3, $w7) => Instr::$w { rd, rs1, shamt: rs2 },)*
                    $(($s_op, $s3, _) => Instr::$s { rs1, rs2, imm: imm(rd) },)*
                    $(($b_op, $b3, _) => Instr::$b { rs1, rs2, imm: offset_b(f7 >> 6 << 12 | low_12(rd)) },)*
                    $(($u_op, ..) => {
                        Instr::$u { rd, imm: u20::extract_u32(f7 << 13 | u32::from(rs2) << 8 | middle(), 0) }
                    })*
                    ($j_op, ..) => {
                        Instr::$j { rd, imm: offset_j(f7 >> 6 << 20 | middle() << 12 | low_12(rs2)) }
                    }
                    $(($e_op, 0, 0) if (rd.value(), rs1.value(), rs2.value()) == (0, 0, $e12) => Instr::$e,)*
                    _ => return None,
                })
            }
        }
    };
}

rv64im!(fields);
