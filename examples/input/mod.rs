//! Reads the input of the examples, as bytes or as hex, and reports what is wrong with it.

use std::io::{self, IsTerminal, Read, Write};
use std::{fmt::Display, fs, process::ExitCode};

/// The arguments. One that is not Unicode names no file, where `env::args` would panic.
pub fn arguments() -> Vec<String> {
    std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into()).collect()
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let result =
        if path == "-" { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { fs::read(path) };
    result.map_err(|error| format!("cannot read {path}: {error}"))
}

/// The text of a file. Without one, what is piped in, or else the sample.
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
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16_lossy(&units)
    };
    // Hex is ASCII, so a wrong guess at the encoding can spoil only a comment.
    let text = match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into(),
    };
    Ok(text.replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n"))
}

/// The groups of digits on each line that has any, with its number. `#` starts a comment.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let groups = text.lines().map(|line| {
        let code = line.split('#').next().unwrap_or(line);
        code.split(|c: char| c.is_whitespace() || ":,".contains(c))
            .filter(|group| !group.is_empty())
            .collect()
    });
    (1..).zip(groups).filter(|(_, groups): &(_, Vec<_>)| !groups.is_empty())
}

/// The values of a group's digits, which may follow `0x`.
pub fn digits(group: &str) -> Result<Vec<u8>, String> {
    let bare = group.strip_prefix("0x").or(group.strip_prefix("0X")).filter(|bare| !bare.is_empty());
    let digit = |c: char| c.to_digit(16).map(|digit| digit as u8).ok_or(format!("{c:?} is not a hex digit"));
    bare.unwrap_or(group).chars().map(digit).collect()
}

/// Prints the results, and the errors apart from them. It fails if there is an error or no result.
pub fn report(results: Result<Vec<Result<impl Display, String>>, String>) -> ExitCode {
    let results = results.unwrap_or_else(|error| vec![Err(error)]);
    if results.is_empty() {
        eprintln!("error: the input holds nothing to decode");
    }
    for result in &results {
        match result {
            // A reader such as `head` may leave early.
            Ok(line) if writeln!(io::stdout(), "{line}").is_err() => return ExitCode::FAILURE,
            Ok(_) => {}
            Err(error) => eprintln!("error: {error}"),
        }
    }
    ExitCode::from(u8::from(results.is_empty() || results.iter().any(Result::is_err)))
}
