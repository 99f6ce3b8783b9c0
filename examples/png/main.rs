//! Lists the chunks of a PNG file, or adds a text chunk to it.

#[expect(dead_code, reason = "this example reads no hex")]
#[path = "../input/mod.rs"]
mod input;
mod print;
mod text;
mod types;

use rig_rep::wire::Wire;
use std::fs::{self, File};
use std::io::{self, Write};
use std::process::{self, ExitCode};
use types::{Body, Chunk, First, Png};

const USAGE: &str = "usage: png FILE [--text KEYWORD TEXT OUTPUT] | --layout
Lists the chunks of a PNG file, or writes it to OUTPUT with a text chunk added. OUTPUT may be FILE.";

fn list(file: &[u8]) -> Result<String, String> {
    Png::from_wire(file).map(|png| png.to_string()).map_err(|error| error.to_string())
}

/// Writes beside the file and then renames, so that a failure leaves it as it was.
fn save(path: &str, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and its target changes.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only, or not a plain file"));
    }
    let draft = path.with_extension(format!("{}.tmp", process::id()));
    let mut file = File::create_new(&draft)?;
    old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

fn add_text(path: &str, keyword: &str, text: &str, output: &str) -> Result<String, String> {
    let file = text::add(&input::read(path)?, keyword, text)?;
    save(output, &file).map_err(|error| format!("cannot write {output}: {error}"))?;
    list(&file)
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] | ["-h" | "--help"] => Ok(USAGE.into()),
        ["--layout"] => {
            let layouts =
                [Png::WIRE_LAYOUT, Chunk::<Body>::WIRE_LAYOUT, First::WIRE_LAYOUT, Body::WIRE_LAYOUT];
            Ok(layouts.map(ToString::to_string).join("\n\n"))
        }
        [path] if !path.starts_with("--") => input::read(path).and_then(|file| list(&file)),
        [path, "--text", keyword, text, output] if output != "-" => add_text(path, keyword, text, output),
        _ => Err(USAGE.into()),
    };
    input::report(Ok(vec![result]))
}
