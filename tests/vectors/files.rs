//! PNG files against pngcheck, and MIDI files against midicsv.

use crate::formats::midi::file::{Division, Midi};
use crate::formats::midi::message::{Message, Voice};
use crate::formats::png::text;
use crate::formats::png::types::{First, Png};
use crate::laws;
use crate::table::{Cells, files, rows};
use rig_rep::{prelude::*, wire::Wire};
use std::process::Command;

/// Compares each file of a folder with its row in the table of that name.
fn compare(folder: &str, least: usize, cells: fn(&[u8], &mut Cells)) {
    let files = files(folder, least);
    let rows = rows(&format!("{folder}.tsv"), least);
    assert_eq!(files.len(), rows.len());
    for ((name, bytes), row) in files.iter().zip(&rows) {
        let mut ours = Cells::default();
        ours.add("file", name);
        cells(bytes, &mut ours);
        ours.agree(row);
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn png_chunks() {
    compare("png", 20, |bytes, cells| {
        assert!(laws::png(bytes));
        let png = Png::from_wire(bytes).unwrap();
        let First::Header { width, height, .. } = png.header.body;
        cells.add("width", width);
        cells.add("height", height);
        for line in png.to_string().lines() {
            let mut words = line.split_whitespace();
            cells.extend("chunks", words.next());
            cells.extend("lengths", words.next());
        }
    });
}

#[test]
#[ignore = "needs RIG_REP_VECTORS and pngcheck"]
fn pngcheck_accepts_added_text() {
    for (name, bytes) in files("png", 20) {
        let once = text::add(&bytes, "In Latin-1", "two lines\nof text").unwrap();
        let path = format!("{}/text-{name}", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, text::add(&once, "In UTF-8", "Σ types").unwrap()).unwrap();
        let output = Command::new("pngcheck").args(["-v", "-t", &path]).output();
        let output =
            output.unwrap_or_else(|error| panic!("cannot run pngcheck, which must be installed: {error}"));
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success(), "{report}");
        for part in ["keyword: In Latin-1", "of text", "keyword: In UTF-8", "No errors detected"] {
            assert!(report.contains(part), "wanted {part:?} in:\n{report}");
        }
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn midi_events() {
    compare("midi", 14, |bytes, cells| {
        assert!(laws::midi(bytes));
        let midi = Midi::from_wire(bytes).unwrap();
        cells.add("format", midi.format.to_bits());
        cells.add("tracks", midi.tracks.len());
        if let Division::PerQuarterNote { ticks } = midi.division {
            cells.add("division", ticks);
        }
        let mut keys = Vec::new();
        for events in midi.tracks.iter().map(|track| &track.events.0) {
            cells.add("end_ticks", events.iter().map(|event| event.delta.get().value()).sum::<u32>());
            keys.extend(events.iter().filter_map(|event| match event.message {
                Message::Voice(Voice::NoteOn { key, .. }) => Some(u32::from(key.get())),
                _ => None,
            }));
        }
        cells.add("note_ons", keys.len());
        cells.add("note_sum", keys.iter().sum::<u32>());
    });
}
