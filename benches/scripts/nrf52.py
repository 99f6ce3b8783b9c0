"""The source of a microcontroller's registers, from nrf52-registers.tsv."""

from collections import defaultdict

import vectors

DERIVE = "#[derive(Rep, Clone, Copy, Debug, PartialEq)]"


def read(folder):
    """Each register's name and the rows of its fields."""
    registers = defaultdict(list)
    for row in vectors.read(folder, "nrf52-registers.tsv"):
        registers[f"{row['peripheral']}_{row['register']}"].append(row)
    return list(registers.items())


def field_enum(name, row):
    # The table gives some numbers two names, and Rust allows a variant one.
    names = {}
    for label, number in (value.split("=") for value in row["values"].split(",")):
        names.setdefault(int(number), label if label[0].isalpha() else f"_{label}")
    variants = ", ".join(f"{label} = {number}" for number, label in names.items())
    return f"{DERIVE} #[rep(target = u{row['width']})] #[repr(u32)] pub enum {name} {{ {variants} }}\n"


def register(name, rows):
    enums, fields = "", []
    for row in rows:
        low, width = int(row["lsb"]), int(row["width"])
        if row["values"] == "-":
            ty = "bool" if width == 1 else f"u{width}"
        else:
            ty = f"{name}_{row['field']}"
            enums += field_enum(ty, row)
        fields.append(f"#[rep(at = {low}..{low + width})] pub r#{row['field'].lower()}: {ty}")
    return f"{enums}{DERIVE} #[rep(target = u32)] pub struct {name} {{ {', '.join(fields)} }}\n"


def source(registers):
    return "".join(register(name, rows) for name, rows in registers)
