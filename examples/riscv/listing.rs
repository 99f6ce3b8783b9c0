//! Turns hex words or raw code into lines.

use super::code::Code;
use super::input;
use super::types::{Compressed, Instr, Parcel};
use rig_rep::{Error, prelude::*, wire::Wire};

type Lines = Vec<Result<String, String>>;

/// The first instruction, and the bytes after it.
fn disassemble(bytes: &[u8]) -> (Result<String, String>, &[u8]) {
    match Code::from_wire_prefix(bytes) {
        Ok((Code::Short(short), rest)) => (Ok(format!("{:04x}      {short}", short.to_bits())), rest),
        Ok((Code::Long(long), rest)) => (Ok(format!("{:08x}  {long}", long.to_bits())), rest),
        Err(error) => {
            let (len, cause) = diagnose(bytes);
            let cause = match cause {
                Some(cause) => cause.to_string(),
                None => error.to_string(),
            };
            (Err(cause), bytes.get(len..).unwrap_or_default())
        }
    }
}

/// The length of an illegal instruction, which its low bits still give, and what is wrong with it.
fn diagnose(bytes: &[u8]) -> (usize, Option<Error>) {
    let is_long = Parcel::unpack_prefix(bytes).is_ok_and(|(parcel, _)| parcel.quadrant.value() == 3);
    if is_long {
        (Instr::BYTES, Instr::unpack_prefix(bytes).err())
    } else {
        (Compressed::BYTES, Compressed::unpack_prefix(bytes).err())
    }
}

/// Disassembles one instruction that is written in hex.
pub fn word(text: &str) -> Result<String, String> {
    let mut word = 0u32;
    for digit in input::digits(text)? {
        word = word.checked_mul(16).ok_or("it has more than 32 bits")? + u32::from(digit);
    }

    let bytes = word.to_le_bytes();
    let (line, rest) = disassemble(&bytes);
    if rest.iter().any(|byte| *byte != 0) {
        return Err("its lowest bits mark a 16-bit instruction, but it is longer".into());
    }
    line
}

/// Disassembles each hex word in a text.
pub fn hex(text: String) -> Lines {
    let mut lines = Lines::new();
    for (number, groups) in input::lines(&text) {
        for group in groups {
            lines.push(word(group).map_err(|cause| format!("line {number}: `{group}`: {cause}")));
        }
    }
    lines
}

/// Disassembles raw little-endian code.
pub fn binary(code: Vec<u8>) -> Result<Lines, String> {
    if code.starts_with(b"\x7fELF") {
        return Err("this is an ELF file: take its code out with `objcopy -O binary -j .text`".into());
    }

    let mut lines = Lines::new();
    let mut rest = &code[..];
    while !rest.is_empty() {
        let offset = code.len() - rest.len();
        let (line, after) = disassemble(rest);
        lines.push(match line {
            Ok(line) => Ok(format!("{offset:6x}:  {line}")),
            Err(error) => Err(format!("offset {offset:#x}: {error}")),
        });
        rest = after;
    }
    Ok(lines)
}
