"""The source of types that grow along one axis."""


def wide_struct(count):
    types = ["u3", "bool", "u16", "i12", "u8"]
    fields = ", ".join(f"pub field{index}: {types[index % len(types)]}" for index in range(count))
    return f"#[derive(Rep)] #[rep(via = tight)] pub struct Wide {{ {fields} }}"


def instruction_set(count):
    shapes = [
        "#[rep(pattern(imm, rs1, 0b{minor:03b}, rd, 0b{major:07b}))] Op{n} {{ rd: u5, rs1: u5, imm: i12 }}",
        "#[rep(pattern(imm[11:5], rs2, rs1, 0b{minor:03b}, imm[4:0], 0b{major:07b}))]"
        " Op{n} {{ rs1: u5, rs2: u5, imm: i12 }}",
    ]
    variants = ",\n".join(shapes[n // 8 % 2].format(n=n, major=n // 8, minor=n % 8) for n in range(count))
    return f"#[derive(Rep)] #[rep(target = u32)] pub enum Instr {{ {variants} }}"


def array(length):
    return f"#[derive(Rep)] pub struct Samples {{ pub samples: [u16; {length}] }}"
