//! Prints the sequence parameter sets of an H.264 file, which are bit streams.

mod annex_b;
mod elements;
#[allow(dead_code, reason = "this example reads no hex")]
#[path = "../input/mod.rs"]
mod input;
mod scaling;
mod sps;
mod vui;

use rig_rep::wire::{Wire, explain};
use sps::Sps;
use std::process::ExitCode;

const USAGE: &str = "usage: h264 FILE | --explain FILE | --layout
Prints each sequence parameter set of a raw H.264 stream, in the format of Annex B.
`--explain` prints the bits of each field. Its offsets count within the unit, without its escapes.
To take such a stream out of another file, run `ffmpeg -i FILE -c:v copy -f h264 OUTPUT`.";

/// The low five bits of a NAL unit's first byte.
const SPS_TYPE: u8 = 7;

fn describe(offset: usize, unit: &[u8]) -> Result<String, String> {
    let located = |error| format!("in the unit at byte {offset}, without its escapes: {error}");
    let sps = Sps::from_wire(&annex_b::unescape(unit)).map_err(located)?;
    let written = annex_b::escape(&sps.to_wire().map_err(located)?);

    let size = match sps.picture_size() {
        Some([width, height]) => format!("{width}x{height}"),
        None => "cropped to nothing".into(),
    };
    let remark = if written == unit { "" } else { ", wrongly escaped" };
    let mut text = format!("sequence parameter set at byte {offset}: {size}{remark}");
    for (name, value) in elements::of(&sps) {
        text += &format!("\n  {name} = {value}");
    }
    Ok(text)
}

/// The dump ends with the error if there is one, and then counts as one.
fn dump(offset: usize, unit: &[u8]) -> Result<String, String> {
    let plain = annex_b::unescape(unit);
    let text = format!("the unit at byte {offset}:\n{}", explain::<Sps>(&plain));
    if Sps::from_wire(&plain).is_ok() { Ok(text) } else { Err(text) }
}

/// Has `show` give the text for each sequence parameter set of a file.
fn each(
    path: &str,
    show: fn(usize, &[u8]) -> Result<String, String>,
) -> Result<Vec<Result<String, String>>, String> {
    let file = input::read(path)?;
    let is_sps = |unit: &[u8]| unit.first().is_some_and(|header| header & 0x1f == SPS_TYPE);
    let units = annex_b::units(&file).filter(|(_, unit)| is_sps(unit));
    let texts: Vec<_> = units.map(|(offset, unit)| show(offset, unit)).collect();
    if texts.is_empty() {
        Err("no start code is followed by a sequence parameter set".into())
    } else {
        Ok(texts)
    }
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    input::report(match arguments[..] {
        [] | ["-h" | "--help"] => Ok(vec![Ok(USAGE.into())]),
        ["--layout"] => Ok(vec![Ok(Sps::WIRE_LAYOUT.to_string())]),
        ["--explain", path] | [path, "--explain"] => each(path, dump),
        [path] if !path.starts_with("--") => each(path, describe),
        _ => Err(USAGE.into()),
    })
}
