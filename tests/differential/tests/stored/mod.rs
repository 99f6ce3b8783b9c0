//! What users keep on disk. A release writes it, and each library must read that as the same values.

pub mod fields;
mod formats;
mod forms;

pub use formats::{Cbor, Json, Postcard, Yaml};
pub use forms::Form;

use std::{env, fs, path::Path};

/// What the release wrote under this name, in the folder `RIG_STORE`.
/// If this is the release, it writes `written` there.
fn released(name: &str, written: &[u8]) -> Vec<u8> {
    let path = Path::new(&env::var_os("RIG_STORE").expect("RIG_STORE names a folder")).join(name);
    if env::var_os("RIG_LIBRARY").is_some() {
        fs::write(&path, written).expect("the store is writable");
    }
    fs::read(&path).unwrap_or_else(|error| panic!("the release left no {}: {error}", path.display()))
}

/// The line of a transcript.
fn line(name: &str, bytes: &[u8]) -> String {
    format!("{name}: {}\n", bytes.escape_ascii())
}
