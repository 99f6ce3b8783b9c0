//! Prints CBOR in diagnostic notation.

#[path = "../input/explain.rs"]
mod explain;
#[expect(dead_code, reason = "this example reads no hex")]
#[path = "../input/mod.rs"]
mod input;
mod item;
mod print;

use item::{Head, Item};
use rig_rep::wire::Wire;
use std::process::ExitCode;

const USAGE: &str = "usage: cbor [--explain] FILE | --layout
Prints each data item of a file on a line of its own. For `-`, it reads standard input.
`--explain` prints each field.";

/// A file holds any number of items, as in RFC 8742.
#[derive(Wire)]
struct Items<'a>(#[rep(rest)] Vec<Item<'a>>);

fn list(file: Vec<u8>) -> Result<Vec<Result<String, String>>, String> {
    let Items(items) = Items::from_wire(&file).map_err(|error| error.to_string())?;
    Ok(items.iter().map(|item| Ok(item.to_string())).collect())
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    input::report(match arguments[..] {
        [] | ["-h" | "--help"] => Ok(vec![Ok(USAGE.into())]),
        ["--layout"] => Ok(vec![Ok(format!("{}\n\n{}", Item::WIRE_LAYOUT, Head::<0>::WIRE_LAYOUT))]),
        ["--explain", path] | [path, "--explain"] => return explain::print::<Items>(&input::read(path)),
        [path] if !path.starts_with("--") => input::read(path).and_then(list),
        _ => Err(USAGE.into()),
    })
}
