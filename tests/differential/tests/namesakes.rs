//! A target pairs leaves by name, so wherever two types share one, the pairing must not compile.

use std::path::Path;
use std::process::Command;

/// Where the leaf lies in a field.
const PLACES: &[(&str, &str)] = &[
    ("", "@"),
    ("", "Option<@>"),
    ("", "[@; 2]"),
    ("", "(u8, @)"),
    ("#[rep(inline)]", "Holder<@>"),
    ("#[rep(inline)]", "@Holder"),
];
/// The attributes of every type, and those of the target alone.
const ATTRIBUTES: &[(&str, &str)] = &[("", ""), ("const_fn,", ""), ("", "endian = big")];

/// A module on one line, whose type has `ours::Mode` where its target has `v2::Mode`.
fn module(ours: &str, (inline, place): (&str, &str), (all, theirs): (&str, &str), is_enum: bool) -> String {
    let derive = format!("#[derive(rig_rep::Rep, Clone, Copy)] #[rep({all})]");
    let version = |name, variants| {
        format!(
            "pub mod {name} {{ \
                {derive} pub enum Mode {{ {variants} }} \
                {derive} pub struct ModeHolder(pub Mode); \
            }}"
        )
    };
    let item = |name, module: &str| {
        let field = format!("{{ {inline} mode: {} }}", place.replace('@', &format!("{module}::Mode")));
        if is_enum {
            format!("pub enum {name} {{ Idle, Set {field} }}")
        } else {
            format!("pub struct {name} {field}")
        }
    };
    format!(
        "{} {} \
         #[derive(rig_rep::Rep, Clone, Copy)] pub struct Holder<T>(pub T); \
         {derive} #[rep({theirs})] {} \
         {derive} #[rep(target = Wire)] {}",
        version("v1", "Off, On"),
        version("v2", "On, Off"),
        item("Wire", "v2"),
        item("Lamp", ours),
    )
}

#[test]
fn a_leaf_is_paired_only_with_its_own_type() {
    let mut modules = Vec::new();
    for (place, attributes) in
        PLACES.iter().flat_map(|place| ATTRIBUTES.iter().map(move |attributes| (*place, *attributes)))
    {
        // A `const fn` cannot pack a generic field.
        if !(place.1.starts_with("Holder") && attributes.0 == "const_fn,") {
            for (ours, is_enum) in [("v1", false), ("v1", true), ("v2", false), ("v2", true)] {
                modules.push((ours == "v1", module(ours, place, attributes, is_enum)));
            }
        }
    }
    let lines =
        modules.iter().enumerate().map(|(index, (_, module))| format!("pub mod m{index} {{ {module} }}\n"));
    let errors = errors_in(&lines.collect::<String>());
    let is_wrong = |(line, (must_fail, _)): &(usize, &(bool, String))| {
        *must_fail
            != errors
                .lines()
                .any(|error| error.starts_with(&format!("lib.rs:{line}:")) && error.contains(" error"))
    };
    let wrong: Vec<_> = (1..).zip(&modules).filter(is_wrong).map(|(_, module)| module).collect();
    assert!(wrong.is_empty(), "these should fail to compile if true, and compile if false: {wrong:#?}");
}

/// What the compiler says of a library, with a line for each message.
fn errors_in(source: &str) -> String {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("namesakes");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let dependencies = match std::env::var_os("RIG_LIBRARY") {
        Some(library) => format!("rig-rep.path = {library:?}"),
        // These are the dependencies of `tests/ui`, so that the two share one build of them.
        None => format!("rig-rep = {{ path = {root:?}, features = [\"wire\"] }}\nthiserror = \"2\""),
    };
    let manifest = format!(
        "[workspace]\n[package]\nname = \"namesakes\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n\
         [profile.dev]\ndebug = false\nincremental = false\n[dependencies]\n{dependencies}\n"
    );
    std::fs::create_dir_all(&project).unwrap();
    std::fs::write(project.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(project.join("lib.rs"), source).unwrap();
    std::fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let arguments = ["build", "--offline", "--message-format=short", "--target-dir=../builds"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(&project).output().unwrap();
    String::from_utf8_lossy(&output.stderr).into_owned()
}
