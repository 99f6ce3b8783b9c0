//! What a mistake looks like to whoever made it.
//!
//! The files in `snapshots` hold the derive's own messages, in full. After a change to one, run
//! this with `RIG_OVERWRITE=1` and read the difference. Those in `annotated` show the compiler's
//! wording too, which changes between releases. There a line that ends in `//~ a // b` must have
//! one error that contains `a` and `b`, each further `//~` is another, and no other line has any.
//! With `//~?` the error has no place in the program, since it arises deep in a library.

use serde_json::Value;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

fn programs(folder: &str) -> Vec<PathBuf> {
    let paths =
        fs::read_dir(root().join("tests/ui").join(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn snapshots() {
    let files = programs("snapshots");
    let errors = errors_of("snapshots", &files);
    for file in &files {
        let messages = errors.iter().filter(|error| error.program == *file).map(|error| &*error.rendered);
        let found = messages.collect::<String>().replace(&format!("{}/", root().display()), "");
        let found = format!("{}\n", found.trim_end());
        let snapshot = file.with_extension("stderr");
        if std::env::var_os("RIG_OVERWRITE").is_some() {
            fs::write(&snapshot, &found).unwrap();
        }
        let wanted = fs::read_to_string(&snapshot).unwrap();
        for (found, wanted) in found.split("\n\n").zip(wanted.split("\n\n")) {
            assert!(found == wanted, "{} has\n{wanted}\nbut the error is\n{found}", snapshot.display());
        }
        assert_eq!(found, wanted);
    }
}

#[test]
fn annotated() {
    let files = programs("annotated");
    let mut errors = errors_of("annotated", &files);
    let mut faults = Vec::new();
    for file in &files {
        for (line, text) in (1..).zip(fs::read_to_string(file).unwrap().lines()) {
            for wanted in text.split("//~").skip(1) {
                let place = (!wanted.starts_with('?')).then(|| (file.clone(), line));
                let wanted = wanted.trim_start_matches('?');
                let matches = |error: &Diagnostic| {
                    error.line == place && wanted.split("//").all(|part| error.text.contains(part.trim()))
                };
                match errors.iter().position(matches) {
                    Some(found) => drop(errors.remove(found)),
                    None => faults.push(format!("{}:{line}: no error with{wanted}", file.display())),
                }
            }
        }
    }
    faults.extend(errors.iter().map(|error| format!("unexpected {}", error.rendered)));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

struct Diagnostic {
    program: PathBuf,
    /// Where it points, or else the nearest macro call in a test.
    line: Option<(PathBuf, u64)>,
    /// The message, labels and notes, without the quoted source, which has the annotation in it.
    text: String,
    rendered: String,
}

impl Diagnostic {
    fn new(record: &Value) -> Self {
        let message = &record["message"];
        let list = |key: &str| message[key].as_array().into_iter().flatten();
        let primary = list("spans").find(|span| span["is_primary"] == true);
        let mut lines = std::iter::successors(primary, |span| span["expansion"].get("span"))
            .filter_map(|span| Some((span["file_name"].as_str()?.into(), span["line_start"].as_u64()?)));
        let notes = list("children")
            .flat_map(|child| [&child["message"], &child["spans"][0]["suggested_replacement"]]);
        let parts =
            [&message["message"]].into_iter().chain(list("spans").map(|span| &span["label"])).chain(notes);
        Self {
            program: record["target"]["src_path"].as_str().unwrap().into(),
            line: lines.find(|(file, _): &(PathBuf, _)| file.starts_with(root().join("tests"))),
            text: parts.filter_map(Value::as_str).collect::<Vec<_>>().join("\n"),
            rendered: message["rendered"].as_str().unwrap_or_default().into(),
        }
    }
}

/// Builds each file as a program of its own. A check would miss the errors of generic types.
fn errors_of(name: &str, files: &[PathBuf]) -> Vec<Diagnostic> {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [dependencies]\nrig-rep = {{ path = {:?}, \
         features = [\"bit_stream\", \"serde\", \"thin\", \"wire\"] }}\n\
         serde = \"1\"\nthiserror = \"2\"\n",
        root()
    );
    for file in files {
        manifest += &format!("[[bin]]\nname = {:?}\npath = {file:?}\n", file.file_stem().unwrap());
    }
    fs::create_dir_all(&project).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root().join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--keep-going", "--message-format=json", "--target-dir=../builds"])
        .current_dir(&project)
        .output()
        .unwrap();
    assert!(!output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let records =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().map(Result::unwrap);
    let mut errors = Vec::<Diagnostic>::new();
    for record in records {
        match record["message"]["level"].as_str() {
            Some("error") => errors.push(Diagnostic::new(&record)),
            // A constant that fails in the library is followed by a note on the call that needed it.
            Some("note") => {
                let note = Diagnostic::new(&record);
                if let Some(error) = errors.iter_mut().rfind(|error| error.program == note.program) {
                    error.line = error.line.take().or(note.line);
                }
            }
            _ => {}
        }
    }
    // Cargo shows people each error once.
    let mut seen = HashSet::new();
    errors.into_iter().filter(|error| seen.insert(error.rendered.clone())).collect()
}
