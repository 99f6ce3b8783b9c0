//! Turns hex words or raw code into lines.

use super::code::Code;
use super::input;
use super::types::{Compressed, Instr, Parcel};
use rig_rep::{prelude::*, wire::Wire};

type Lines = Vec<Result<String, String>>;

/// The first instruction, and the bytes after it.
fn disassemble(bytes: &[u8]) -> (Result<String, String>, &[u8]) {
    match Code::from_wire_prefix(bytes) {
        Ok((Code::Short(short), rest)) => (Ok(format!("{:04x}      {short}", short.to_bits())), rest),
        Ok((Code::Long(long), rest)) => (Ok(format!("{:08x}  {long}", long.to_bits())), rest),
        Err(error) => {
            // An illegal word is no `Code`, but its low bits still say where it ends and what it should be.
            let (len, cause) = match Parcel::unpack_prefix(bytes) {
                Ok((parcel, _)) if parcel.quadrant.value() == 3 => {
                    (Instr::BYTES, Instr::unpack_prefix(bytes).err())
                }
                _ => (Compressed::BYTES, Compressed::unpack_prefix(bytes).err()),
            };
            let cause = cause.map_or_else(|| error.to_string(), |cause| cause.to_string());
            (Err(cause), bytes.get(len..).unwrap_or_default())
        }
    }
}

pub fn word(text: &str) -> Result<String, String> {
    let digits = input::digits(text)?;
    let word = digits.iter().try_fold(0u32, |word, digit| Some(word.checked_mul(16)? + u32::from(*digit)));
    let bytes = word.ok_or("it has more than 32 bits")?.to_le_bytes();
    let (line, rest) = disassemble(&bytes);
    if rest.iter().any(|byte| *byte != 0) {
        return Err("its lowest bits mark a 16-bit instruction, but it is longer".into());
    }
    line
}

pub fn hex(text: String) -> Lines {
    let words = input::lines(&text).flat_map(|(line, words)| words.into_iter().map(move |text| (line, text)));
    words.map(|(line, text)| word(text).map_err(|cause| format!("line {line}: `{text}`: {cause}"))).collect()
}

pub fn binary(code: Vec<u8>) -> Result<Lines, String> {
    if code.starts_with(b"\x7fELF") {
        return Err("this is an ELF file: take its code out with `objcopy -O binary -j .text`".into());
    }
    let mut lines = Lines::new();
    let mut rest = &code[..];
    while !rest.is_empty() {
        let (at, line);
        at = code.len() - rest.len();
        (line, rest) = disassemble(rest);
        lines.push(match line {
            Ok(line) => Ok(format!("{at:6x}:  {line}")),
            Err(error) => Err(format!("offset {at:#x}: {error}")),
        });
    }
    Ok(lines)
}
