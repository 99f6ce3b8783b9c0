//! Lists the events of a Standard MIDI File.

mod events;
#[path = "../input/explain.rs"]
mod explain;
mod file;
#[expect(dead_code, reason = "this example reads no hex")]
#[path = "../input/mod.rs"]
mod input;
mod message;
mod print;

use file::{Midi, Track};
use message::{Message, Meta, Voice};
use rig_rep::wire::Wire;
use std::process::ExitCode;

const USAGE: &str = "usage: midi [--explain] FILE | --layout
Lists the events of a MIDI file, or of standard input for `-`. `--explain` prints each field.
Build it with the feature `explain_by_hand` to have the events there one by one.";

fn list(file: Vec<u8>) -> Result<String, String> {
    let midi = Midi::from_wire(&file).map_err(|error| error.to_string())?;
    Ok(midi.to_string())
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments[..] {
        [] | ["-h" | "--help"] => Ok(USAGE.into()),
        ["--layout"] => {
            let layouts = [
                Midi::WIRE_LAYOUT,
                Track::WIRE_LAYOUT,
                Message::WIRE_LAYOUT,
                Voice::WIRE_LAYOUT,
                Meta::WIRE_LAYOUT,
            ];
            Ok(layouts.map(ToString::to_string).join("\n\n"))
        }
        ["--explain", path] | [path, "--explain"] => return explain::print::<Midi>(&input::read(path)),
        [path] if !path.starts_with("--") => input::read(path).and_then(list),
        _ => Err(USAGE.into()),
    };
    input::report(Ok(vec![result]))
}
