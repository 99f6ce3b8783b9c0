//! RV64IM as an emulator's author writes it by hand: a `match` on the opcode, and then on the other fields.

use crate::hart::{Hart, Step, Stop};
use crate::operands::*;

#[inline(always)]
pub fn step(hart: &mut Hart<'_>, word: u32) -> Step {
    let rd = || bits(word, 7, 5);
    let rs1 = || bits(word, 15, 5);
    let rs2 = || bits(word, 20, 5);
    let funct3 = || bits(word, 12, 3);
    let funct7 = || bits(word, 25, 7);
    match word & 0x7f {
        0x03 => match funct3() {
            0 => hart.lb(rd(), rs1(), imm_i(word)),
            1 => hart.lh(rd(), rs1(), imm_i(word)),
            2 => hart.lw(rd(), rs1(), imm_i(word)),
            3 => hart.ld(rd(), rs1(), imm_i(word)),
            4 => hart.lbu(rd(), rs1(), imm_i(word)),
            5 => hart.lhu(rd(), rs1(), imm_i(word)),
            6 => hart.lwu(rd(), rs1(), imm_i(word)),
            _ => Err(Stop::Illegal),
        },
        0x13 => match funct3() {
            0 => hart.addi(rd(), rs1(), imm_i(word)),
            1 if word >> 26 == 0 => hart.slli(rd(), rs1(), bits(word, 20, 6)),
            2 => hart.slti(rd(), rs1(), imm_i(word)),
            3 => hart.sltiu(rd(), rs1(), imm_i(word)),
            4 => hart.xori(rd(), rs1(), imm_i(word)),
            5 if word >> 26 == 0 => hart.srli(rd(), rs1(), bits(word, 20, 6)),
            5 if word >> 26 == 0x10 => hart.srai(rd(), rs1(), bits(word, 20, 6)),
            6 => hart.ori(rd(), rs1(), imm_i(word)),
            7 => hart.andi(rd(), rs1(), imm_i(word)),
            _ => Err(Stop::Illegal),
        },
        0x17 => hart.auipc(rd(), imm_u(word)),
        0x1b => match funct3() {
            0 => hart.addiw(rd(), rs1(), imm_i(word)),
            1 if funct7() == 0 => hart.slliw(rd(), rs1(), rs2()),
            5 if funct7() == 0 => hart.srliw(rd(), rs1(), rs2()),
            5 if funct7() == 0x20 => hart.sraiw(rd(), rs1(), rs2()),
            _ => Err(Stop::Illegal),
        },
        0x23 => match funct3() {
            0 => hart.sb(rs1(), rs2(), imm_s(word)),
            1 => hart.sh(rs1(), rs2(), imm_s(word)),
            2 => hart.sw(rs1(), rs2(), imm_s(word)),
            3 => hart.sd(rs1(), rs2(), imm_s(word)),
            _ => Err(Stop::Illegal),
        },
        0x33 => match (funct7(), funct3()) {
            (0, 0) => hart.add(rd(), rs1(), rs2()),
            (0, 1) => hart.sll(rd(), rs1(), rs2()),
            (0, 2) => hart.slt(rd(), rs1(), rs2()),
            (0, 3) => hart.sltu(rd(), rs1(), rs2()),
            (0, 4) => hart.xor(rd(), rs1(), rs2()),
            (0, 5) => hart.srl(rd(), rs1(), rs2()),
            (0, 6) => hart.or(rd(), rs1(), rs2()),
            (0, 7) => hart.and(rd(), rs1(), rs2()),
            (1, 0) => hart.mul(rd(), rs1(), rs2()),
            (1, 1) => hart.mulh(rd(), rs1(), rs2()),
            (1, 2) => hart.mulhsu(rd(), rs1(), rs2()),
            (1, 3) => hart.mulhu(rd(), rs1(), rs2()),
            (1, 4) => hart.div(rd(), rs1(), rs2()),
            (1, 5) => hart.divu(rd(), rs1(), rs2()),
            (1, 6) => hart.rem(rd(), rs1(), rs2()),
            (1, 7) => hart.remu(rd(), rs1(), rs2()),
            (0x20, 0) => hart.sub(rd(), rs1(), rs2()),
            (0x20, 5) => hart.sra(rd(), rs1(), rs2()),
            _ => Err(Stop::Illegal),
        },
        0x37 => hart.lui(rd(), imm_u(word)),
        0x3b => match (funct7(), funct3()) {
            (0, 0) => hart.addw(rd(), rs1(), rs2()),
            (0, 1) => hart.sllw(rd(), rs1(), rs2()),
            (0, 5) => hart.srlw(rd(), rs1(), rs2()),
            (1, 0) => hart.mulw(rd(), rs1(), rs2()),
            (1, 4) => hart.divw(rd(), rs1(), rs2()),
            (1, 5) => hart.divuw(rd(), rs1(), rs2()),
            (1, 6) => hart.remw(rd(), rs1(), rs2()),
            (1, 7) => hart.remuw(rd(), rs1(), rs2()),
            (0x20, 0) => hart.subw(rd(), rs1(), rs2()),
            (0x20, 5) => hart.sraw(rd(), rs1(), rs2()),
            _ => Err(Stop::Illegal),
        },
        0x63 => match funct3() {
            0 => hart.beq(rs1(), rs2(), imm_b(word)),
            1 => hart.bne(rs1(), rs2(), imm_b(word)),
            4 => hart.blt(rs1(), rs2(), imm_b(word)),
            5 => hart.bge(rs1(), rs2(), imm_b(word)),
            6 => hart.bltu(rs1(), rs2(), imm_b(word)),
            7 => hart.bgeu(rs1(), rs2(), imm_b(word)),
            _ => Err(Stop::Illegal),
        },
        0x67 if funct3() == 0 => hart.jalr(rd(), rs1(), imm_i(word)),
        0x6f => hart.jal(rd(), imm_j(word)),
        0x73 if word == 0x73 => hart.ecall(),
        0x73 if word == 0x10_0073 => hart.ebreak(),
        _ => Err(Stop::Illegal),
    }
}
