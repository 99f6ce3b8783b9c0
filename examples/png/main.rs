//! Lists the chunks of a PNG file, or adds a text chunk to it.

#[path = "../input/explain.rs"]
mod explain;
#[expect(dead_code, reason = "this example reads no hex")]
#[path = "../input/mod.rs"]
mod input;
mod print;
mod text;
mod types;

use rig_rep::wire::Wire;
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::process::{self, ExitCode};
use types::{Body, Chunk, First, Png};

const USAGE: &str = "usage: png FILE [--text KEYWORD TEXT OUTPUT] | --explain FILE | --layout
Lists the chunks of a PNG file, or writes it to OUTPUT with a text chunk added. OUTPUT may be FILE.
`--explain` prints each field.";

fn list(file: &[u8]) -> Result<String, String> {
    let png = Png::from_wire(file).map_err(|error| error.to_string())?;
    Ok(png.to_string())
}

/// Writes beside the file and then renames, so that a failure leaves it as it was.
fn save(path: &str, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and its target changes.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only, or not a plain file"));
    }

    let draft_path = path.with_extension(format!("{}.tmp", process::id()));
    let draft = File::create_new(&draft_path)?;
    let permissions = old.map(|old| old.permissions());
    let result = fill(draft, permissions, bytes).and_then(|()| fs::rename(&draft_path, &path));
    if result.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft_path);
    }
    result
}

fn fill(mut file: File, permissions: Option<Permissions>, bytes: &[u8]) -> io::Result<()> {
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.write_all(bytes)?;
    file.sync_all()
}

fn add_text(path: &str, keyword: &str, text: &str, output: &str) -> Result<String, String> {
    let file = text::add(&input::read(path)?, keyword, text)?;
    save(output, &file).map_err(|error| format!("cannot write {output}: {error}"))?;
    list(&file)
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments[..] {
        [] | ["-h" | "--help"] => Ok(USAGE.into()),
        ["--layout"] => {
            let layouts =
                [Png::WIRE_LAYOUT, Chunk::<Body>::WIRE_LAYOUT, First::WIRE_LAYOUT, Body::WIRE_LAYOUT];
            Ok(layouts.map(ToString::to_string).join("\n\n"))
        }
        ["--explain", path] | [path, "--explain"] => return explain::print::<Png>(&input::read(path)),
        [path] if !path.starts_with("--") => input::read(path).and_then(|file| list(&file)),
        [path, "--text", keyword, text, output] if output != "-" => add_text(path, keyword, text, output),
        _ => Err(USAGE.into()),
    };
    input::report(Ok(vec![result]))
}
