//! RV64IM through the enum that the other benchmarks pack and unpack.

use rig_rep::prelude::*;

use crate::hart::{Hart, Step, Stop};
use crate::instr::Instr;

/// Calls an instruction with each of its operands as a number.
macro_rules! execute {
    ($hart:ident.$name:ident($($operand:expr),*)) => {
        $hart.$name($($operand.value().into()),*)
    };
}

#[inline(always)]
pub fn step(hart: &mut Hart<'_>, word: u32) -> Step {
    let Ok(instr) = Instr::from_bits(word) else { return Err(Stop::Illegal) };
    execute(hart, &instr)
}

/// The same, where the instruction is moved from one `Result` to another on its way.
#[inline(always)]
pub fn step_by_map_err(hart: &mut Hart<'_>, word: u32) -> Step {
    execute(hart, &Instr::from_bits(word).map_err(|_| Stop::Illegal)?)
}

#[inline(always)]
fn execute(hart: &mut Hart<'_>, instr: &Instr) -> Step {
    match *instr {
        Instr::Add { rd, rs1, rs2 } => execute!(hart.add(rd, rs1, rs2)),
        Instr::Sub { rd, rs1, rs2 } => execute!(hart.sub(rd, rs1, rs2)),
        Instr::Sll { rd, rs1, rs2 } => execute!(hart.sll(rd, rs1, rs2)),
        Instr::Slt { rd, rs1, rs2 } => execute!(hart.slt(rd, rs1, rs2)),
        Instr::Sltu { rd, rs1, rs2 } => execute!(hart.sltu(rd, rs1, rs2)),
        Instr::Xor { rd, rs1, rs2 } => execute!(hart.xor(rd, rs1, rs2)),
        Instr::Srl { rd, rs1, rs2 } => execute!(hart.srl(rd, rs1, rs2)),
        Instr::Sra { rd, rs1, rs2 } => execute!(hart.sra(rd, rs1, rs2)),
        Instr::Or { rd, rs1, rs2 } => execute!(hart.or(rd, rs1, rs2)),
        Instr::And { rd, rs1, rs2 } => execute!(hart.and(rd, rs1, rs2)),
        Instr::Mul { rd, rs1, rs2 } => execute!(hart.mul(rd, rs1, rs2)),
        Instr::Mulh { rd, rs1, rs2 } => execute!(hart.mulh(rd, rs1, rs2)),
        Instr::Mulhsu { rd, rs1, rs2 } => execute!(hart.mulhsu(rd, rs1, rs2)),
        Instr::Mulhu { rd, rs1, rs2 } => execute!(hart.mulhu(rd, rs1, rs2)),
        Instr::Div { rd, rs1, rs2 } => execute!(hart.div(rd, rs1, rs2)),
        Instr::Divu { rd, rs1, rs2 } => execute!(hart.divu(rd, rs1, rs2)),
        Instr::Rem { rd, rs1, rs2 } => execute!(hart.rem(rd, rs1, rs2)),
        Instr::Remu { rd, rs1, rs2 } => execute!(hart.remu(rd, rs1, rs2)),
        Instr::Addw { rd, rs1, rs2 } => execute!(hart.addw(rd, rs1, rs2)),
        Instr::Subw { rd, rs1, rs2 } => execute!(hart.subw(rd, rs1, rs2)),
        Instr::Sllw { rd, rs1, rs2 } => execute!(hart.sllw(rd, rs1, rs2)),
        Instr::Srlw { rd, rs1, rs2 } => execute!(hart.srlw(rd, rs1, rs2)),
        Instr::Sraw { rd, rs1, rs2 } => execute!(hart.sraw(rd, rs1, rs2)),
        Instr::Mulw { rd, rs1, rs2 } => execute!(hart.mulw(rd, rs1, rs2)),
        Instr::Divw { rd, rs1, rs2 } => execute!(hart.divw(rd, rs1, rs2)),
        Instr::Divuw { rd, rs1, rs2 } => execute!(hart.divuw(rd, rs1, rs2)),
        Instr::Remw { rd, rs1, rs2 } => execute!(hart.remw(rd, rs1, rs2)),
        Instr::Remuw { rd, rs1, rs2 } => execute!(hart.remuw(rd, rs1, rs2)),
        Instr::Addi { rd, rs1, imm } => execute!(hart.addi(rd, rs1, imm)),
        Instr::Slti { rd, rs1, imm } => execute!(hart.slti(rd, rs1, imm)),
        Instr::Sltiu { rd, rs1, imm } => execute!(hart.sltiu(rd, rs1, imm)),
        Instr::Xori { rd, rs1, imm } => execute!(hart.xori(rd, rs1, imm)),
        Instr::Ori { rd, rs1, imm } => execute!(hart.ori(rd, rs1, imm)),
        Instr::Andi { rd, rs1, imm } => execute!(hart.andi(rd, rs1, imm)),
        Instr::Addiw { rd, rs1, imm } => execute!(hart.addiw(rd, rs1, imm)),
        Instr::Lb { rd, rs1, imm } => execute!(hart.lb(rd, rs1, imm)),
        Instr::Lh { rd, rs1, imm } => execute!(hart.lh(rd, rs1, imm)),
        Instr::Lw { rd, rs1, imm } => execute!(hart.lw(rd, rs1, imm)),
        Instr::Ld { rd, rs1, imm } => execute!(hart.ld(rd, rs1, imm)),
        Instr::Lbu { rd, rs1, imm } => execute!(hart.lbu(rd, rs1, imm)),
        Instr::Lhu { rd, rs1, imm } => execute!(hart.lhu(rd, rs1, imm)),
        Instr::Lwu { rd, rs1, imm } => execute!(hart.lwu(rd, rs1, imm)),
        Instr::Jalr { rd, rs1, imm } => execute!(hart.jalr(rd, rs1, imm)),
        Instr::Slli { rd, rs1, shamt } => execute!(hart.slli(rd, rs1, shamt)),
        Instr::Srli { rd, rs1, shamt } => execute!(hart.srli(rd, rs1, shamt)),
        Instr::Srai { rd, rs1, shamt } => execute!(hart.srai(rd, rs1, shamt)),
        Instr::Slliw { rd, rs1, shamt } => execute!(hart.slliw(rd, rs1, shamt)),
        Instr::Srliw { rd, rs1, shamt } => execute!(hart.srliw(rd, rs1, shamt)),
        Instr::Sraiw { rd, rs1, shamt } => execute!(hart.sraiw(rd, rs1, shamt)),
        Instr::Sb { rs1, rs2, imm } => execute!(hart.sb(rs1, rs2, imm)),
        Instr::Sh { rs1, rs2, imm } => execute!(hart.sh(rs1, rs2, imm)),
        Instr::Sw { rs1, rs2, imm } => execute!(hart.sw(rs1, rs2, imm)),
        Instr::Sd { rs1, rs2, imm } => execute!(hart.sd(rs1, rs2, imm)),
        Instr::Beq { rs1, rs2, imm } => execute!(hart.beq(rs1, rs2, imm.get())),
        Instr::Bne { rs1, rs2, imm } => execute!(hart.bne(rs1, rs2, imm.get())),
        Instr::Blt { rs1, rs2, imm } => execute!(hart.blt(rs1, rs2, imm.get())),
        Instr::Bge { rs1, rs2, imm } => execute!(hart.bge(rs1, rs2, imm.get())),
        Instr::Bltu { rs1, rs2, imm } => execute!(hart.bltu(rs1, rs2, imm.get())),
        Instr::Bgeu { rs1, rs2, imm } => execute!(hart.bgeu(rs1, rs2, imm.get())),
        Instr::Lui { rd, imm } => hart.lui(rd.value().into(), (imm.value() << 12).cast_signed().into()),
        Instr::Auipc { rd, imm } => hart.auipc(rd.value().into(), (imm.value() << 12).cast_signed().into()),
        Instr::Jal { rd, imm } => execute!(hart.jal(rd, imm.get())),
        Instr::Ecall => hart.ecall(),
        Instr::Ebreak => hart.ebreak(),
    }
}
