//! Every RV64 instruction, as one enum for each extension, against the masks of the table.

use crate::floor::Floor;
use crate::program::{DERIVE, integer, ones, run};
use crate::table::{Row, rows};
use std::collections::BTreeMap;

const WORDS: usize = 1_000_000;

struct Operand {
    name: String,
    low: u32,
    width: u32,
}

struct Instruction {
    name: String,
    extension: String,
    mask: u32,
    fixed: u32,
    /// From the highest bits down.
    operands: Vec<Operand>,
}

impl Operand {
    /// The enum of registers that it names, if it names one.
    fn file(&self) -> Option<char> {
        match &*self.name {
            "rd" | "rs1" | "rs2" | "rs3" => Some('X'),
            "vd" | "vs1" | "vs2" | "vs3" => Some('V'),
            _ => None,
        }
    }

    fn shown(&self, word: u32) -> String {
        match (self.file(), word >> self.low & ones(self.width)) {
            (Some(file), number) => format!("{file}{number}"),
            (None, number) if self.width == 1 => (number == 1).to_string(),
            (None, number) => number.to_string(),
        }
    }
}

impl Instruction {
    fn new(row: &Row) -> Self {
        let operand = |text: &str| {
            let [name, high, low] = text.split(':').collect::<Vec<_>>()[..] else {
                panic!("{text} is no operand")
            };
            let [high, low] = [high, low].map(|bit| bit.parse::<u32>().unwrap());
            Operand { name: name.into(), low, width: high - low + 1 }
        };
        let mut operands: Vec<_> =
            row["fields"].split(',').filter(|text| *text != "-").map(operand).collect();
        operands.sort_by_key(|operand| !operand.low);
        let [name, extension] =
            ["name", "extension"].map(|column| row[column].replace('.', "_").to_uppercase());
        let [mask, fixed] = ["mask", "match"].map(|column| u32::from_str_radix(&row[column], 16).unwrap());
        Self { name, extension, mask, fixed, operands }
    }

    fn variant(&self, field: impl Fn(&Operand) -> String) -> String {
        let fields: Vec<_> =
            self.operands.iter().map(|operand| format!("{}: {}", operand.name, field(operand))).collect();
        if fields.is_empty() {
            self.name.clone()
        } else {
            format!("{} {{ {} }}", self.name, fields.join(", "))
        }
    }

    fn declaration(&self) -> String {
        let mut parts = Vec::new();
        let mut top = 32;
        for operand in self.operands.iter().map(Some).chain([None]) {
            let width = top - operand.map_or(0, |operand| operand.low + operand.width);
            if width > 0 {
                parts.push(format!("0b{:01$b}", self.fixed >> (top - width) & ones(width), width as usize));
            }
            parts.extend(operand.map(|operand| format!("{}[{}:0]", operand.name, operand.width - 1)));
            top = operand.map_or(0, |operand| operand.low);
        }
        let variant =
            self.variant(|operand| operand.file().map_or_else(|| integer(operand.width), String::from));
        format!("#[rep(pattern({}))] {variant},\n", parts.join(", "))
    }
}

fn source(table: &[Instruction]) -> String {
    let mut extensions = BTreeMap::<_, String>::new();
    for instruction in table {
        *extensions.entry(&instruction.extension).or_default() += &instruction.declaration();
    }
    let file = |file| {
        let registers: String = (0..32).map(|number| format!("{file}{number}, ")).collect();
        format!("{DERIVE} #[rep(target = u5)] enum {file} {{ {registers} }}\n")
    };
    let inner = extensions
        .iter()
        .map(|(name, body)| format!("{DERIVE} #[rep(target = u32)] enum Ext{name} {{\n{body}}}\n"));
    let types: String = ['X', 'V'].map(file).into_iter().chain(inner).collect();
    let outer: String = extensions.keys().map(|name| format!("{name}(Ext{name}), ")).collect();
    format!(
        r#"#![allow(non_camel_case_types)]
use rig_rep::{{int::*, prelude::*}};
use std::io::Write;
{types}
{DERIVE} #[rep(target = u32, untagged)] enum Instr {{ {outer} }}

fn main() {{
    let mut out = std::io::BufWriter::new(std::io::stdout());
    for line in std::io::stdin().lines() {{
        match Instr::from_bits(line.unwrap().parse().unwrap()) {{
            Ok(instr) => writeln!(out, "{{instr:?}} {{}}", instr.to_bits()).unwrap(),
            Err(_) => writeln!(out, "illegal").unwrap(),
        }}
    }}
}}"#
    )
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn an_untagged_enum_of_all_extensions_agrees_with_the_masks() {
    let table: Vec<_> = rows("rv64-all.tsv", 806).iter().map(Instruction::new).collect();
    let mut rng = fastrand::Rng::with_seed(64);
    // In turn: an instruction with random operands, the same with a bit flipped, and any word.
    let word = |index: usize| {
        let instruction = &table[index / 3 % table.len()];
        let valid = instruction.fixed | rng.u32(..) & !instruction.mask;
        [valid, valid ^ 1 << rng.u32(..32), rng.u32(..)][index % 3]
    };
    let words: Vec<u32> = (0..WORDS).map(word).collect();
    let by_opcode: Vec<Vec<_>> = (0..0x80)
        .map(|opcode| {
            table
                .iter()
                .filter(|instruction| (opcode ^ instruction.fixed) & instruction.mask & 0x7f == 0)
                .collect()
        })
        .collect();
    let output =
        run("extensions", &source(&table), &words.iter().map(|word| format!("{word}\n")).collect::<String>());
    assert_eq!(output.lines().count(), WORDS);
    let legal = Floor::new("words that are instructions", 20);
    let illegal = Floor::new("words that are illegal", 10);
    for (word, found) in words.iter().zip(output.lines()) {
        let listed = by_opcode[*word as usize & 0x7f]
            .iter()
            .find(|instruction| word & instruction.mask == instruction.fixed);
        legal.count(listed.is_some());
        illegal.count(listed.is_none());
        let shown = |instruction: &&Instruction| {
            format!(
                "{}({}) {word}",
                instruction.extension,
                instruction.variant(|operand| operand.shown(*word))
            )
        };
        assert_eq!(found, listed.map_or("illegal".into(), shown), "{word:#010x}");
    }
}
