//! Decodes IPv4 headers, given in hex with one to a line.

#[path = "../input/mod.rs"]
mod input;
mod types;

use rig_rep::prelude::*;
use std::process::ExitCode;
use types::Ipv4;

const USAGE: &str = "usage: ipv4 [FILE | --layout]
Decodes one hex header per line of FILE or standard input. Bytes after the first 20 are skipped.";

const SAMPLE: &str = "
    4500 0054 1c46 4000 4001 322c c000 0201 c633 6402  # a ping
    45b8 05dc 0007 20b9 3f11 ee59 c633 6402 cb00 7109  # a middle fragment of a datagram
";

fn parse_hex(groups: &[&str]) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for group in groups {
        let digits = input::digits(group)?;
        if digits.len() % 2 == 1 {
            return Err(format!("`{group}` has an odd number of digits, and a byte takes two"));
        }
        bytes.extend(digits.chunks(2).map(|pair| pair[0] * 16 + pair[1]));
    }
    Ok(bytes)
}

fn decode(groups: &[&str]) -> Result<String, String> {
    let bytes = parse_hex(groups)?;
    let (header, _rest) = Ipv4::unpack_prefix(&bytes).map_err(|error| error.to_string())?;

    let mut flags = String::new();
    for (is_set, name) in [(header.reserved, " reserved"), (header.df, " df"), (header.mf, " mf")] {
        if is_set {
            flags += name;
        }
    }

    let Ipv4 { src, dst, ihl, dscp, ecn, total_len, id, frag_offset, ttl, protocol, checksum, .. } = header;
    Ok(format!(
        "{src} > {dst} protocol={protocol} ttl={ttl} total_len={total_len} ihl={ihl} dscp={dscp} ecn={ecn} \
         id={id} frag_offset={frag_offset} checksum={checksum:#06x}{flags}"
    ))
}

fn decode_all(text: String) -> Vec<Result<String, String>> {
    let mut results = Vec::new();
    for (line, groups) in input::lines(&text) {
        results.push(decode(&groups).map_err(|cause| format!("line {line}: {cause}")));
    }
    results
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let results = match arguments[..] {
        ["-h" | "--help"] => Ok(vec![Ok(USAGE.into())]),
        ["--layout"] => Ok(vec![Ok(Ipv4::LAYOUT.to_string())]),
        [] => input::text(None, SAMPLE).map(decode_all),
        [path] if !path.starts_with("--") => input::text(Some(path), SAMPLE).map(decode_all),
        _ => Err(USAGE.into()),
    };
    input::report(results)
}
