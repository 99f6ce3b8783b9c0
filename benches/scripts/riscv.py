"""The source of RISC-V instruction sets, from rv64-all.tsv."""

from collections import defaultdict
from functools import reduce
from operator import and_
from typing import NamedTuple

import vectors

DERIVES = "Clone, Copy, Debug, PartialEq"
REGISTER_FILES = {"X": ("rd", "rs1", "rs2", "rs3"), "V": ("vd", "vs1", "vs2", "vs3")}


class Operand(NamedTuple):
    name: str
    low: int
    width: int

    @property
    def file(self):
        return next((file for file, names in REGISTER_FILES.items() if self.name in names), None)

    @property
    def type(self):
        return self.file or ("bool" if self.width == 1 else f"u{self.width}")


class Instruction(NamedTuple):
    name: str
    extension: str
    mask: int
    match: int
    operands: list

    def variant(self, part=lambda operand: f"{operand.name}: {operand.type}"):
        return f"{self.name} {{ {', '.join(map(part, self.operands))} }}" if self.operands else self.name


def camel_case(name):
    return "".join(part.capitalize() for part in name.replace("_", ".").split("."))


def read(folder):
    def operand(field):
        name, high, low = field.split(":")
        return Operand(name, int(low), int(high) - int(low) + 1)

    return [
        Instruction(
            # The dots stay as underscores, since `add.w` and `addw` may both exist.
            row["name"].capitalize().replace(".", "_"),
            row["extension"],
            int(row["mask"], 16),
            int(row["match"], 16),
            [operand(field) for field in row["fields"].split(",") if field != "-"],
        )
        for row in vectors.read(folder, "rv64-all.tsv")
    ]


def grouped(instructions, key):
    groups = defaultdict(list)
    for instruction in instructions:
        groups[key(instruction)].append(instruction)
    return groups


def register_enum(head, file):
    return f"{head} pub enum {file} {{ {', '.join(f'{file}{number}' for number in range(32))} }}\n"


def piece(operand):
    return f"{operand.name}[4:0]" if operand.file else operand.name


def attribute(instruction, piece=piece):
    parts, top = [], 32
    for operand in sorted(instruction.operands, key=lambda operand: -operand.low) + [None]:
        low = operand.low + operand.width if operand else 0
        if low < top:
            parts.append("0b" + f"{instruction.match:032b}"[32 - top : 32 - low])
        if operand:
            parts.append(piece(operand))
            top = operand.low
    return f"#[rep(pattern({', '.join(parts)}))]"


def pattern(instruction):
    return f"{attribute(instruction)} {instruction.variant()}"


def derived_enum(name, variants):
    body = "".join(f"    {variant},\n" for variant in variants)
    return f"#[derive(Rep, {DERIVES})]\n#[rep(target = u32)]\npub enum {name} {{\n{body}}}\n"


def derived_registers():
    head = f"#[derive(Rep, {DERIVES})] #[rep(target = u5)]"
    return "".join(register_enum(head, file) for file in REGISTER_FILES)


def flat(instructions, catch_all=False, pattern=pattern):
    extra = ["Illegal(rig_rep::Unknown<Self, u32>)"] if catch_all else []
    return derived_registers() + derived_enum("Instr", [*map(pattern, instructions), *extra])


def extensions(instructions):
    return grouped(instructions, lambda instruction: camel_case(instruction.extension))


def by_extension(instructions, pattern=pattern, outer_attribute=""):
    groups = extensions(instructions)
    inner = "".join(derived_enum(f"Ext{name}", map(pattern, group)) for name, group in groups.items())
    outer = derived_enum("Instr", [f"#[rep(pattern(_0[31:0]))] {name}(Ext{name})" for name in groups])
    return derived_registers() + inner + outer_attribute + outer


def decoded(instruction):
    def field(operand):
        bits = f"word >> {operand.low} & {(1 << operand.width) - 1:#x}"
        if operand.file:
            return f"{operand.name}: {operand.file}::new({bits})"
        if operand.width == 1:
            return f"{operand.name}: {bits} != 0"
        primitive = next(width for width in (8, 16, 32) if operand.width <= width)
        return f"{operand.name}: {operand.type}::new(({bits}) as u{primitive})"

    return f"Some(Instr::{instruction.variant(field)})"


def guarded_match(instructions):
    """One `match` with an arm for each mask, as the table has them."""
    arms = "".join(f"_ if word & {i.mask:#x} == {i.match:#x} => {decoded(i)},\n" for i in instructions)
    return f"match word {{\n{arms}_ => None,\n}}"


def nested_match(instructions, known=0):
    """A `match` on the bits that all have fixed, such as the opcode, and so on within each arm."""
    mask = reduce(and_, (instruction.mask for instruction in instructions)) & ~known
    if not mask:
        return decoded(instructions[0]) if len(instructions) == 1 else guarded_match(instructions)
    groups = grouped(instructions, lambda instruction: instruction.match & mask)
    arms = "".join(f"{bits:#x} => {nested_match(group, known | mask)},\n" for bits, group in groups.items())
    return f"match word & {mask:#x} {{\n{arms}_ => None,\n}}"


def encoded(instruction):
    terms = [f"{instruction.match:#x}"]
    for operand in instruction.operands:
        number = f"{operand.name} as u32" if operand.file else f"u32::from({operand.name})"
        terms.append(f"({number}) << {operand.low}")
    return f"Instr::{instruction.variant(lambda operand: operand.name)} => {' | '.join(terms)},\n"


def hand_written(instructions, decoder):
    """The enum of `flat`, with a decoder and an encoder that need no macro."""
    source = ""
    for file in REGISTER_FILES:
        arms = "".join(f"{number} => Self::{file}{number}, " for number in range(31))
        source += register_enum(f"#[derive({DERIVES})]", file)
        source += f"impl {file} {{ fn new(bits: u32) -> Self {{ match bits {{ {arms}_ => Self::{file}31 }} }} }}\n"
    variants = "".join(f"    {instruction.variant()},\n" for instruction in instructions)
    return (
        f"{source}#[derive({DERIVES})]\npub enum Instr {{\n{variants}}}\n"
        f"pub fn decode(word: u32) -> Option<Instr> {{\n{decoder(instructions)}\n}}\n"
        f"pub fn encode(instr: Instr) -> u32 {{\nmatch instr {{\n{''.join(map(encoded, instructions))}}}\n}}\n"
    )
