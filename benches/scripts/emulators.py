"""Prints the emulators that come from rv64-all.tsv, for the build script of `emulator`."""

import argparse
import zlib
from functools import reduce
from operator import and_
from typing import NamedTuple

import riscv
import vectors

# The opcode, funct3, funct7, rs2, rs1 and rd, each as its lowest bit and its width.
FIELDS = [(0, 7), (12, 3), (25, 7), (20, 5), (15, 5), (7, 5)]


class Immediate(NamedTuple):
    """As an emulator's author would declare it: signed and in one field, where the table has pieces."""

    type: str
    # From the table's pieces to those of a pattern.
    pieces: dict
    # Its number, from the field and from the word.
    of_field: str
    of_word: str


SIGNED = "imm.value().into()"
EVEN = "imm.get().value().into()"
IMMEDIATES = [
    Immediate("i12", {"imm12": "imm"}, SIGNED, "imm_i(word)"),
    Immediate("i12", {"imm12hi": "imm[11:5]", "imm12lo": "imm[4:0]"}, SIGNED, "imm_s(word)"),
    Immediate(
        "Multiple<i13, 2>", {"bimm12hi": "imm[12|10:5]", "bimm12lo": "imm[4:1|11]"}, EVEN, "imm_b(word)"
    ),
    Immediate("u20", {"imm20": "imm"}, "(imm.value() << 12).cast_signed().into()", "imm_u(word)"),
    Immediate("Multiple<i21, 2>", {"jimm20": "imm[20|10:1|11|19:12]"}, EVEN, "imm_j(word)"),
]
PIECES = {name: piece for immediate in IMMEDIATES for name, piece in immediate.pieces.items()}


class Field(NamedTuple):
    name: str
    type: str
    of_field: str
    of_word: str


def fields(instruction):
    found = []
    for operand in instruction.operands:
        if operand.name not in PIECES:
            number = f"{operand.name} as i64" if operand.file else f"u32::from({operand.name}).into()"
            bits = f"bits(word, {operand.low}, {operand.width})"
            found.append(Field(operand.name, operand.type, number, bits))
    for immediate in IMMEDIATES:
        if any(operand.name in immediate.pieces for operand in instruction.operands):
            found.append(Field("imm", immediate.type, immediate.of_field, immediate.of_word))
    return found


def variant(instruction, part):
    return f"{instruction.name} {{ {', '.join(map(part, fields(instruction)))} }}"


def declaration(instruction):
    attribute = riscv.attribute(instruction, lambda operand: PIECES.get(operand.name) or riscv.piece(operand))
    return f"{attribute} {variant(instruction, lambda field: f'{field.name}: {field.type}')}"


def is_rv64im(instruction):
    return instruction.extension in ("i", "m") and instruction.name != "Fence"


def call(instruction, number):
    operands = ", ".join(map(number, fields(instruction)))
    if is_rv64im(instruction):
        return f"hart.{instruction.name.lower()}({operands})"
    return f"hart.other({zlib.crc32(instruction.name.encode()) >> 1:#x}, [{operands}])"


def arms(instructions, enum):
    return "".join(
        f"{enum}::{variant(instruction, lambda field: field.name)} => "
        f"{call(instruction, lambda field: field.of_field)},\n"
        for instruction in instructions
    )


def derived(types, arms):
    return f"""use rig_rep::{{int::*, prelude::*}};
{types}
#[inline(always)]
pub fn step(hart: &mut Hart<'_>, word: u32) -> Step {{
    let Ok(instr) = Instr::from_bits(word) else {{ return Err(Stop::Illegal) }};
    match instr {{
{arms}    }}
}}
"""


def flat(instructions):
    return derived(riscv.flat(instructions, pattern=declaration), arms(instructions, "Instr"))


def by_extension(instructions, outer_attribute=""):
    outer = "".join(
        f"Instr::{name}(instr) => match instr {{\n{arms(group, f'Ext{name}')}}},\n"
        for name, group in riscv.extensions(instructions).items()
    )
    return derived(riscv.by_extension(instructions, declaration, outer_attribute), outer)


def nested_match(instructions, known=0):
    """A `match` on one field at a time, so that each is a jump table, and then a test of the other bits."""
    if len(instructions) == 1:
        [only] = instructions
        execute = call(only, lambda field: field.of_word)
        rest = only.mask & ~known
        if not rest:
            return execute
        return f"if word & {rest:#x} == {only.match & rest:#x} {{ {execute} }} else {{ Err(Stop::Illegal) }}"

    fixed = reduce(and_, (instruction.mask for instruction in instructions)) & ~known
    masks = (fixed & ((1 << width) - 1) << low for low, width in FIELDS)
    mask = next(mask for mask in masks if len({instruction.match & mask for instruction in instructions}) > 1)
    low = (mask & -mask).bit_length() - 1
    groups = riscv.grouped(instructions, lambda instruction: (instruction.match & mask) >> low)
    cases = "".join(f"{bits:#x} => {nested_match(group, known | mask)},\n" for bits, group in groups.items())
    return f"match word >> {low} & {mask >> low:#x} {{\n{cases}_ => Err(Stop::Illegal),\n}}"


def on_bits(instructions):
    return f"""use crate::operands::*;
#[inline(always)]
pub fn step(hart: &mut Hart<'_>, word: u32) -> Step {{
{nested_match(instructions)}
}}
"""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    vectors.add_option(parser)
    instructions = riscv.read(parser.parse_args().vectors)
    rv64im = list(filter(is_rv64im, instructions))
    modules = {
        "on_bits": on_bits(instructions),
        "flat": flat(instructions),
        "by_extension": by_extension(instructions),
        "i_and_m": by_extension(rv64im),
        "with_repr": by_extension(rv64im, "#[repr(u8)]\n"),
    }
    for name, source in modules.items():
        print(f"pub mod {name} {{\nuse crate::hart::{{Hart, Step, Stop}};\n{source}}}")
    encodings = "".join(f"({instruction.mask:#x}, {instruction.match:#x}),\n" for instruction in instructions)
    print(f"pub const ENCODINGS: &[(u32, u32)] = &[\n{encodings}];")


if __name__ == "__main__":
    main()
