"""The source of made-up 32-bit registers, in each crate's spelling."""

WIDTHS = [3, 1, 4, 1, 2, 5, 1, 8, 7]


def register(contestant, number, enum=None):
    """A 32-bit struct of nine fields. Their order turns with `number`, so that layouts differ.

    `enum` names a type for the field of two bits.
    """
    turn = number % len(WIDTHS)
    fields, at = [], 0
    for index, width in enumerate(WIDTHS[turn:] + WIDTHS[:turn]):
        exact, primitive = ("bool", "bool") if width == 1 else (f"u{width}", "u8")
        if enum and width == 2:
            exact = enum
        place = f"bit({at}, rw)" if width == 1 else f"bits({at}..={at + width - 1}, rw)"
        attribute, ty = {
            "rig-rep": ("", exact),
            "bitbybit": (f"#[{place}]", exact),
            "bitfield-struct": (f"#[bits({width})]", primitive),
            "bilge": ("", exact),
            "deku": (f"#[deku(bits = {width})]", primitive),
            "serde": ("", primitive),
        }[contestant]
        fields.append(f"{attribute} pub field{index}: {ty}")
        at += width
    head = {
        "rig-rep": "#[derive(Rep)] #[rep(target = u32)]",
        "bitbybit": "#[bitfield(u32)]",
        "bitfield-struct": "#[bitfield(u32)]",
        "bilge": "#[bitsize(32)] #[derive(FromBits)]",
        "deku": "#[derive(DekuRead, DekuWrite)]",
        "serde": "#[derive(Serialize, Deserialize)]",
    }[contestant]
    return f"{head} pub struct Register{number} {{ {', '.join(fields)} }}\n"


def register_with_enum(contestant, number):
    """A register and an enum of its own."""
    head = {
        "rig-rep": "#[derive(Rep, Clone, Copy)] #[rep(target = u2)]",
        # This adds `Clone` and `Copy` itself.
        "bitbybit": "#[bitbybit::bitenum(u2, exhaustive = true)]",
    }[contestant]
    enum = f"{head} pub enum Mode{number} {{ Off = 0, Slow = 1, Fast = 2, Burst = 3 }}\n"
    return enum + register(contestant, number, f"Mode{number}")
