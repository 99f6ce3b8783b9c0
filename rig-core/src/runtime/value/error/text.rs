//! Numbers in an error's text. `write!` would take several times the flash and the stack.

use core::fmt::{Result, Write};

fn digit(out: &mut dyn Write, digit: u8) -> Result {
    out.write_char(char::from(if digit < 10 { b'0' + digit } else { b'a' - 10 + digit }))
}

/// Writes `before`, and then a number in decimal.
pub(crate) fn decimal(out: &mut dyn Write, before: &str, number: usize) -> Result {
    out.write_str(before)?;
    let mut unit = 1;
    while number / 10 >= unit {
        unit *= 10;
    }
    while let Some(upper) = number.checked_div(unit) {
        digit(out, (upper % 10) as u8)?;
        unit /= 10;
    }
    Ok(())
}

/// Writes `before`, and then a number in hexadecimal.
pub(crate) fn hex(out: &mut dyn Write, before: &str, mut number: u64) -> Result {
    out.write_str(before)?;
    out.write_str("0x")?;
    let mut has_begun = false;
    for left in (0..16).rev() {
        has_begun |= number >> 60 != 0 || left == 0;
        if has_begun {
            digit(out, (number >> 60) as u8)?;
        }
        number <<= 4;
    }
    Ok(())
}
