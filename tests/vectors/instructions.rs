//! RISC-V instructions, against objdump.

use crate::formats::riscv::listing;
use crate::formats::riscv::types::{Compressed, Instr, Parcel};
use crate::laws;
use crate::table::{Row, rows};
use rig_rep::prelude::*;

/// A row of rv64.tsv as the disassembler should print it.
fn assembly(row: &Row) -> String {
    let [name, rd, rs1, rs2, imm] = ["mnemonic", "rd", "rs1", "rs2", "imm"].map(|column| &*row[column]);
    let hex = || format!("{:#x}", imm.parse::<u32>().unwrap());
    match name {
        "ecall" | "ebreak" => name.into(),
        "lui" | "auipc" => format!("{name} x{rd},{}", hex()),
        "jal" => format!("{name} x{rd},{imm}"),
        "jalr" | "lb" | "lh" | "lw" | "ld" | "lbu" | "lhu" | "lwu" => format!("{name} x{rd},{imm}(x{rs1})"),
        "sb" | "sh" | "sw" | "sd" => format!("{name} x{rs2},{imm}(x{rs1})"),
        "slli" | "srli" | "srai" | "slliw" | "srliw" | "sraiw" => format!("{name} x{rd},x{rs1},{}", hex()),
        _ if rd == "-" => format!("{name} x{rs1},x{rs2},{imm}"),
        _ if rs2 == "-" => format!("{name} x{rd},x{rs1},{imm}"),
        _ => format!("{name} x{rd},x{rs1},x{rs2}"),
    }
}

fn short_assembly(row: &Row) -> String {
    format!("{} {}", row["mnemonic"], row["operands"]).trim_end_matches(" -").into()
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn rv64_words() {
    for row in rows("rv64.tsv", 4000) {
        let word = u32::from_str_radix(&row["word"], 16).unwrap();
        let instruction = Instr::from_bits(word).unwrap_or_else(|error| panic!("{word:08x}: {error}"));
        assert_eq!((instruction.to_string(), instruction.to_bits()), (assembly(&row), word));
        assert_eq!(Parcel::unpack_prefix(&instruction.to_bytes()).unwrap().0.quadrant.value(), 3);
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn rv64_invalid_words() {
    for row in rows("rv64-invalid.tsv", 1000) {
        let word = u32::from_str_radix(&row["word"], 16).unwrap();
        assert_eq!(Instr::from_bits(word).ok(), None, "{word:08x}");
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn compressed_halfwords() {
    for row in rows("rvc.tsv", 1500) {
        let half = u16::from_str_radix(&row["half"], 16).unwrap();
        let instruction = Compressed::from_bits(half).unwrap_or_else(|error| panic!("{half:04x}: {error}"));
        assert_eq!((instruction.to_string(), instruction.to_bits()), (short_assembly(&row), half));
    }
}

/// The instructions of both lengths and the illegal words, shuffled. Each has its bytes and any line.
pub fn mixed() -> Vec<(Vec<u8>, Option<String>)> {
    let entry = |hex: &str, text: Option<String>| {
        let bytes = u32::from_str_radix(hex, 16).unwrap().to_le_bytes()[..hex.len() / 2].to_vec();
        (bytes, text.map(|text| format!("{hex:8}  {text}")))
    };
    let mut all = Vec::new();
    all.extend(rows("rv64.tsv", 4000).iter().map(|row| entry(&row["word"], Some(assembly(row)))));
    all.extend(rows("rvc.tsv", 1500).iter().map(|row| entry(&row["half"], Some(short_assembly(row)))));
    all.extend(rows("rv64-invalid.tsv", 1000).iter().map(|row| entry(&row["word"], None)));
    fastrand::Rng::with_seed(1).shuffle(&mut all);
    all
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn a_mixed_stream_keeps_its_step() {
    let all = mixed();
    let code: Vec<u8> = all.iter().flat_map(|(bytes, _)| bytes).copied().collect();
    assert!(laws::code(&code));
    let lines = listing::binary(code).unwrap();
    let mut at = 0;
    assert_eq!(lines.len(), all.len());
    for (line, (bytes, expected)) in lines.into_iter().zip(all) {
        match expected {
            Some(text) => assert_eq!(line, Ok(format!("{at:6x}:  {text}"))),
            None => assert!(line.unwrap_err().starts_with(&format!("offset {at:#x}: Instr"))),
        }
        at += bytes.len();
    }
}
