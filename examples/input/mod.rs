//! Reads the input of the examples, as bytes or as hex, and reports what is wrong with it.

use std::io::{self, IsTerminal, Read, Write};
use std::{fmt::Display, fs, process::ExitCode};

/// The program's arguments, converted lossily, since `env::args` panics on one that is not Unicode.
pub fn arguments() -> Vec<String> {
    std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into()).collect()
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &str) -> Result<Vec<u8>, String> {
    let result = if path == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    result.map_err(|error| format!("cannot read {path}: {error}"))
}

/// The text of a file. Without a path it is the text that is piped in, or the sample if there is none.
pub fn text(path: Option<&str>, sample: &str) -> Result<String, String> {
    let bytes = match path {
        Some(path) => read(path)?,
        None if io::stdin().is_terminal() => Vec::new(),
        None => read("-")?,
    };
    if path.is_none() && bytes.is_empty() {
        eprintln!("no input, so here is a sample");
        return Ok(sample.into());
    }
    Ok(decode_text(&bytes))
}

/// Decodes UTF-8, or UTF-16 after a byte order mark, and ends each line with a line feed alone.
fn decode_text(bytes: &[u8]) -> String {
    // Hex is ASCII, so a wrong guess at the encoding can spoil only a comment.
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into(),
    };
    text.replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n")
}

fn decode_utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| to_unit([pair[0], pair[1]])).collect();
    String::from_utf16_lossy(&units)
}

/// The number of each line that has digits on it, with its groups of digits. `#` starts a comment.
pub fn lines(text: &str) -> Vec<(usize, Vec<&str>)> {
    let is_separator = |character: char| character.is_whitespace() || ":,".contains(character);

    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let before_comment = line.split('#').next().unwrap_or(line);
        let groups: Vec<&str> =
            before_comment.split(is_separator).filter(|group| !group.is_empty()).collect();
        if !groups.is_empty() {
            lines.push((number, groups));
        }
    }
    lines
}

/// The values of a group's digits, which may follow `0x`.
pub fn digits(group: &str) -> Result<Vec<u8>, String> {
    let hex = match group.strip_prefix("0x").or(group.strip_prefix("0X")) {
        Some("") | None => group,
        Some(rest) => rest,
    };

    let mut digits = Vec::new();
    for character in hex.chars() {
        let digit = character.to_digit(16).ok_or_else(|| format!("{character:?} is not a hex digit"))?;
        digits.push(digit as u8);
    }
    Ok(digits)
}

/// Prints each result, and sends the errors to standard error. It fails if there is an error or no result.
pub fn report(results: Result<Vec<Result<impl Display, String>>, String>) -> ExitCode {
    let results = results.unwrap_or_else(|error| vec![Err(error)]);
    if results.is_empty() {
        eprintln!("error: the input holds nothing to decode");
        return ExitCode::FAILURE;
    }

    let mut code = ExitCode::SUCCESS;
    for result in results {
        match result {
            Ok(line) => {
                // A reader such as `head` may leave early.
                if writeln!(io::stdout(), "{line}").is_err() {
                    return ExitCode::FAILURE;
                }
            }
            Err(error) => {
                eprintln!("error: {error}");
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}
