//! Patterns as the manuals of ARM and RISC-V print them. The words are those of the manuals.

use crate::has_word;
use rig_rep::{int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32, const_fn)]
enum Thumb {
    #[rep(pattern(0xfab, rm, 0xf, rd, 0x8, copy(rm)))]
    Clz { rd: u4, rm: u4 },
    #[rep(pattern(0xfa9, copy(rm[3:0]), 0xf, rd, 0x8, rm))]
    Rev { rd: u4, rm: u4 },
}

#[test]
fn a_field_can_be_stored_twice() {
    let clz = Thumb::Clz { rd: u4::new(0), rm: u4::new(1) };
    has_word(clz, 0xfab1_f081);
    has_word(Thumb::Rev { rd: u4::new(8), rm: u4::new(9) }, 0xfa99_f889);
    assert_eq!(clz.pack().with_rm(u4::new(6)).to_bits(), 0xfab6_f086);
    const { assert!(Thumb::CANONICAL && Thumb::from_bits(0xfab1_f082).is_err()) };
}

#[test]
fn copies_that_disagree_are_an_error() {
    let error = Thumb::from_bits(0xfab1_f082).unwrap_err();
    assert_eq!(error.bits(), Some(0..4), "{error}");
    assert!(Packed::<Thumb>::from_bits(0xfa91_f082).is_err());
}

#[test]
fn ignored_bits_can_be_written_as_ones() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32, pattern(cond, 0x12, _(0xfff), 0x1, rm))]
    struct Bx {
        cond: u4,
        rm: u4,
    }

    let bx_lr = || Bx { cond: u4::new(0xe), rm: u4::new(14) };
    has_word(bx_lr(), 0xe12f_ff1e);
    assert_eq!(Bx::from_bits(0xe120_501e), Ok(bx_lr()));
    assert_eq!(Packed::<Bx>::from_bits(0xe120_501e).unwrap().to_bits(), 0xe12f_ff1e);
}

#[test]
fn a_path_names_a_part_of_a_shared_struct() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    struct R {
        rd: u5,
        rs1: u5,
        rs2: u5,
    }
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    struct S {
        base: (u5, i12),
        from: u5,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32)]
    enum Instr {
        #[rep(pattern(0b0000000, r.rs2, r.rs1, 0b000, r.rd, 0b0110011))]
        Add { r: R },
        #[rep(pattern(0b0100000, _0.rs2, _0.rs1, 0b000, _0.rd, 0b0110011))]
        Sub(R),
        #[rep(pattern(s.base.1[11:5], s.from, s.base.0, 0b010, s.base.1[4:0], 0b0100011))]
        Sw { s: S },
    }

    let r = R { rd: u5::new(10), rs1: u5::new(11), rs2: u5::new(12) };
    has_word(Instr::Add { r }, 0x00c5_8533);
    has_word(Instr::Sub(r), 0x40c5_8533);
    has_word(Instr::Sw { s: S { base: (u5::new(8), i12::new(-20)), from: u5::new(10) } }, 0xfea4_2623);
    assert_eq!(Packed::<Instr>::from_bits(0x00c5_8533).unwrap().r(), Some(r));
}
