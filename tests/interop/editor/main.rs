//! Derived code in the real rust-analyzer.

mod client;

use client::{Client, SOURCE, position};
use serde_json::json;
use std::sync::{LazyLock, Mutex, MutexGuard};

/// The tests share a server, which is slow to start. It ends when its input does.
fn client() -> MutexGuard<'static, Client> {
    static CLIENT: LazyLock<Mutex<Client>> = LazyLock::new(|| Mutex::new(Client::start()));
    CLIENT.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

#[test]
#[ignore = "needs RIG_REP_ANALYZER"]
fn the_definition_of_an_accessor_is_its_field() {
    for (from, to) in [
        (").|divider()", "pub |divider"),
        ("control.|set_divider", "pub |divider"),
        ("view.|set_divider", "pub |divider"),
        (".|with_divider", "pub |divider"),
        ("instr.|offset", "|offset: u7"),
        (".|is_push", "|Push {"),
        ("|offset[3:0]", "|offset: u7"),
        ("operands.|source", "pub |source"),
    ] {
        let found = client().ask_at("definition", from);
        let starts: Vec<_> =
            found.as_array().into_iter().flatten().map(|place| &place["range"]["start"]).collect();
        assert_eq!(starts, [&position(to)], "from {from}");
    }
}

#[test]
#[ignore = "needs RIG_REP_ANALYZER"]
fn renaming_a_field_renames_its_accessors_and_its_name_in_patterns() {
    for (field, old, new) in [
        ("pub |divider", "divider", "scale"),
        ("|offset: u7", "offset", "jump"),
        ("pub |source", "source", "from"),
    ] {
        let (head, code) = SOURCE.split_once('\n').unwrap();
        assert_eq!(client().renamed(field, new), format!("{head}\n{}", code.replace(old, new)));
    }
}

#[test]
#[ignore = "needs RIG_REP_ANALYZER"]
fn hovering_shows_the_docs_and_the_bits() {
    for (at, parts) in [
        (").|divider()", ["-> u3", "Divides the clock.", "Bits 2..5."]),
        ("control.|set_divider", ["value: u3", "Divides the clock.", "Bits 2..5."]),
        ("control.|enable", ["-> bool", "Turns the port on.", "Bit 0."]),
    ] {
        let found = client().ask_at("hover", at);
        let text = found["contents"]["value"].as_str().unwrap();
        assert!(parts.iter().all(|part| text.contains(part)) && !text.contains("__rt::u"), "{text}");
    }
}

#[test]
#[ignore = "needs RIG_REP_ANALYZER"]
fn completion_offers_the_accessors_and_nothing_internal() {
    for (at, wanted) in [
        ("control.|enable", &["parity", "set_parity", "with_parity", "to_bits"][..]),
        ("view.|set_divider", &["parity", "set_parity", "update"]),
        ("instr.|offset", &["offset", "is_jump"]),
    ] {
        let found = client().ask_at("completion", at);
        let names: Vec<_> = found["items"]
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["filterText"].as_str().unwrap())
            .collect();
        assert!(wanted.iter().all(|name| names.contains(name)), "{names:?}");
        assert!(!names.iter().any(|name| name.starts_with("__")), "{names:?}");
    }
}

#[test]
#[ignore = "needs RIG_REP_ANALYZER"]
fn sound_code_has_no_diagnostics() {
    assert_eq!(client().ask("diagnostic", json!({}))["items"], json!([]));
}
