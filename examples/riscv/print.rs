//! Assembly text, with numbered registers, no aliases, and jumps as offsets in bytes.

use super::types::{Compressed, Instr};
use rig_rep::int::{u3, u4};
use std::fmt::{self, Debug, Display, Formatter};

/// A variant's name in lower case.
fn mnemonic(instruction: &dyn Debug) -> String {
    let debug = format!("{instruction:?}");
    let name: String = debug.chars().take_while(char::is_ascii_alphanumeric).collect();
    name.to_lowercase()
}

/// The number of the register that three bits name, which is one of x8 to x15.
fn full(register: u3) -> u8 {
    register.value() + 8
}

/// The kinds of access that a fence orders.
fn accesses(set: u4) -> String {
    let mut letters = String::new();
    for (letter, mask) in [('i', 0b1000), ('o', 0b0100), ('r', 0b0010), ('w', 0b0001)] {
        if set.value() & mask != 0 {
            letters.push(letter);
        }
    }
    if letters.is_empty() { "0".into() } else { letters }
}

impl Display for Instr {
    #[rustfmt::skip]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Instr::*;
        f.write_str(&mnemonic(self))?;
        match *self {
            Lui { rd, imm } | Auipc { rd, imm } => write!(f, " x{rd},{:#x}", imm.value()),
            Jal { rd, offset } => write!(f, " x{rd},{offset}"),
            Beq { rs1, rs2, offset } | Bne { rs1, rs2, offset } | Blt { rs1, rs2, offset }
            | Bge { rs1, rs2, offset } | Bltu { rs1, rs2, offset } | Bgeu { rs1, rs2, offset } => {
                write!(f, " x{rs1},x{rs2},{offset}")
            }
            Jalr { rd, rs1, offset } | Lb { rd, rs1, offset } | Lh { rd, rs1, offset }
            | Lw { rd, rs1, offset } | Ld { rd, rs1, offset } | Lbu { rd, rs1, offset }
            | Lhu { rd, rs1, offset } | Lwu { rd, rs1, offset } => write!(f, " x{rd},{offset}(x{rs1})"),
            Sb { rs1, rs2, offset } | Sh { rs1, rs2, offset } | Sw { rs1, rs2, offset }
            | Sd { rs1, rs2, offset } => write!(f, " x{rs2},{offset}(x{rs1})"),
            Addi { rd, rs1, imm } | Slti { rd, rs1, imm } | Sltiu { rd, rs1, imm } | Xori { rd, rs1, imm }
            | Ori { rd, rs1, imm } | Andi { rd, rs1, imm } | Addiw { rd, rs1, imm } => {
                write!(f, " x{rd},x{rs1},{imm}")
            }
            Slli { rd, rs1, shamt } | Srli { rd, rs1, shamt } | Srai { rd, rs1, shamt } => {
                write!(f, " x{rd},x{rs1},{:#x}", shamt.value())
            }
            Slliw { rd, rs1, shamt } | Srliw { rd, rs1, shamt } | Sraiw { rd, rs1, shamt } => {
                write!(f, " x{rd},x{rs1},{:#x}", shamt.value())
            }
            Add { rd, rs1, rs2 } | Sub { rd, rs1, rs2 } | Sll { rd, rs1, rs2 } | Slt { rd, rs1, rs2 }
            | Sltu { rd, rs1, rs2 } | Xor { rd, rs1, rs2 } | Srl { rd, rs1, rs2 } | Sra { rd, rs1, rs2 }
            | Or { rd, rs1, rs2 } | And { rd, rs1, rs2 } | Addw { rd, rs1, rs2 } | Subw { rd, rs1, rs2 }
            | Sllw { rd, rs1, rs2 } | Srlw { rd, rs1, rs2 } | Sraw { rd, rs1, rs2 } | Mul { rd, rs1, rs2 }
            | Mulh { rd, rs1, rs2 } | Mulhsu { rd, rs1, rs2 } | Mulhu { rd, rs1, rs2 } | Div { rd, rs1, rs2 }
            | Divu { rd, rs1, rs2 } | Rem { rd, rs1, rs2 } | Remu { rd, rs1, rs2 } | Mulw { rd, rs1, rs2 }
            | Divw { rd, rs1, rs2 } | Divuw { rd, rs1, rs2 } | Remw { rd, rs1, rs2 }
            | Remuw { rd, rs1, rs2 } => write!(f, " x{rd},x{rs1},x{rs2}"),
            Fence { fm, pred, succ, .. } => match (fm.value(), pred.value(), succ.value()) {
                (0b1000, 0b0011, 0b0011) => f.write_str(".tso"),
                _ => write!(f, " {},{}", accesses(pred), accesses(succ)),
            },
            Ecall | Ebreak => Ok(()),
        }
    }
}

impl Display for Compressed {
    #[rustfmt::skip]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Compressed::*;
        write!(f, "c.{}", mnemonic(self))?;
        match *self {
            Addi4spn { rd, imm } => write!(f, " x{},x2,{imm}", full(rd)),
            Lw { rd: data, rs1, offset } | Sw { rs2: data, rs1, offset } => {
                write!(f, " x{},{offset}(x{})", full(data), full(rs1))
            }
            Ld { rd: data, rs1, offset } | Sd { rs2: data, rs1, offset } => {
                write!(f, " x{},{offset}(x{})", full(data), full(rs1))
            }
            Addi { rd, imm } | Li { rd, imm } => write!(f, " x{rd},{imm}"),
            Addiw { rd, imm } => write!(f, " x{rd},{imm}"),
            Addi16sp { imm } => write!(f, " x2,{imm}"),
            Lui { rd, imm } => {
                // Assemblers write this as the 20 bits that `lui` would have.
                let upper = i32::from(imm.get().value()).rem_euclid(0x10_0000);
                write!(f, " x{rd},{upper:#x}")
            }
            Srli { rd, shamt } | Srai { rd, shamt } => write!(f, " x{},{:#x}", full(rd), shamt.value()),
            Andi { rd, imm } => write!(f, " x{},{imm}", full(rd)),
            Sub { rd, rs2 } | Xor { rd, rs2 } | Or { rd, rs2 } | And { rd, rs2 } | Subw { rd, rs2 }
            | Addw { rd, rs2 } => write!(f, " x{},x{}", full(rd), full(rs2)),
            J { offset } => write!(f, " {offset}"),
            Beqz { rs1, offset } | Bnez { rs1, offset } => write!(f, " x{},{offset}", full(rs1)),
            Slli { rd, shamt } => write!(f, " x{rd},{:#x}", shamt.value()),
            Lwsp { rd, offset } => write!(f, " x{rd},{offset}(x2)"),
            Ldsp { rd, offset } => write!(f, " x{rd},{offset}(x2)"),
            Jr { rs1 } | Jalr { rs1 } => write!(f, " x{rs1}"),
            Mv { rd, rs2 } | Add { rd, rs2 } => write!(f, " x{rd},x{rs2}"),
            Ebreak => Ok(()),
            Swsp { rs2, offset } => write!(f, " x{rs2},{offset}(x2)"),
            Sdsp { rs2, offset } => write!(f, " x{rs2},{offset}(x2)"),
        }
    }
}
