//! The `midi` example, on bytes from the Standard MIDI File specification.

use crate::formats::midi::events::Events;
use crate::laws;
use crate::run::{file, run};
use rig_rep::wire::{Wire, check_law};

/// The status runs, is repeated needlessly, and runs past a meta event. A delta and a length are padded.
pub const EVENTS: &[u8] = b"\0\xff\x51\x03\x07\xa1\x20\0\x92\x3c\x40\x81\x00\x3c\0\0\x92\x3e\x40\
    \x80\x80\x01\xff\x01\x80\x02a\x1b\0\x3e\0\0\xc1\x05\0\x06\0\xe0\0\x40\0\xf0\x02\x7e\xf7\0\xff\x2f\0";

/// A longer header, 25 frames of 40 ticks, a chunk of unknown type, and bytes after the last track.
pub const UNUSUAL: &[u8] =
    b"MThd\0\0\0\x07\0\x01\0\x01\xe7\x28!XFIH\0\0\0\x02hiMTrk\0\0\0\x04\0\xff\x2f\0\x1a\x1a";

pub fn song(events: &[u8]) -> Vec<u8> {
    [b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk", &(events.len() as u32).to_be_bytes()[..], events].concat()
}

#[test]
fn events_are_listed_and_write_back() {
    assert!(laws::midi(&song(EVENTS)) && laws::midi(UNUSUAL));
    run("midi", &[&file("song.mid", song(EVENTS))], "").prints(&[r#"format 0, 96 ticks per quarter note
track 1
       0  tempo 500000
       0  note_on channel=2 key=60 velocity=64
     128  note_on channel=2 key=60 velocity=0
     128  note_on channel=2 key=62 velocity=64
     129  text "a\x1b"
     129  note_on channel=2 key=62 velocity=0
     129  program channel=1 program=5
     129  program channel=1 program=6
     129  pitch_bend channel=0 value=8192
     129  sysex [7e, f7]
     129  end_of_track
"#]);
    run("midi", &["-"], UNUSUAL).prints(&[
        "40 ticks per frame, 25 frames",
        "chunk XFIH len=2",
        "and 2 bytes after",
    ]);
}

#[test]
fn a_meta_event_may_have_another_length_than_the_standard_gives() {
    let song =
        song(b"\0\xff\x58\x02\x04\x02\0\xff\x59\x03\xfe\x01\0\0\xff\x51\x04\x07\xa1\x20\0\0\xff\x2f\x01\0");
    assert!(laws::midi(&song));
    // The numbers are those that midicsv prints.
    let events = ["time_signature 4/2^2", "key_signature sharps=-2 minor=1", "tempo 500000", "end_of_track"];
    run("midi", &["-"], song).prints(&events);
}

#[test]
fn running_status_obeys_the_law() {
    let events = Events::from_wire(EVENTS).unwrap();
    check_law(&[Events(Vec::new()), events.clone()], &mut [0; 1 << 16]).unwrap();
    // A meta event, the first note, and a change of status would each read back as something else.
    for index in [0, 1, 6] {
        let mut wrong = events.clone();
        wrong.0[index].omits_status = true;
        assert!(wrong.to_wire().unwrap_err().to_string().contains("status"));
    }
}

#[test]
fn bad_files_are_explained() {
    let fails = |bytes: &[u8], parts: &[&str]| run("midi", &["-"], bytes).fails(parts);
    fails(&song(b"\0\x3c\x40"), &["Midi.tracks[0].events at byte 23", "no status"]);
    fails(&song(b"\0\x90\x3c\x40\0\x3c"), &["at byte 27", "lacks a data byte"]);
    fails(&song(b"\0\x90\x3c\x80"), &["Midi.tracks[0].events"]);
    fails(&song(b"\x80\x80\x80\x80\0\xff\x2f\0"), &["Midi.tracks[0].events"]);
    fails(&song(EVENTS)[..30], &["Midi.tracks[0].events at byte 22", "too soon"]);
    fails(&song(EVENTS)[..14], &["Midi.tracks[0]", "too soon"]);
    fails(b"RIFF, and some more bytes", &["Midi.(magic) at byte 0"]);
    run("midi", &["no-such-file"], "").fails(&["cannot read no-such-file"]);
}

#[test]
fn it_explains_itself() {
    run("midi", &[], "").prints(&["usage"]);
    run("midi", &["a", "b"], "").fails(&["usage"]);
    run("midi", &["--layout"], "").prints(&["count = track_count", "NoteOn"]);
}

#[test]
fn each_field_is_explained_up_to_a_fault() {
    let explain = |bytes: &[u8]| run("midi", &["--explain", "-"], bytes);
    let note = song(b"\x83\x60\x90\x3c\x40");
    explain(&note)
        .prints(&["Midi.track_count = 1", "83 60                       Midi.tracks[0].events.(Vlq) = 480"]);

    let cut = explain(&note[..note.len() - 1]);
    cut.fails(&[]);
    assert!(
        cut.out.contains("events.(prefix) = 5") && cut.out.contains("error: Midi.tracks[0]"),
        "{}",
        cut.out
    );
    run("midi", &["--explain", "no-such-file"], "").fails(&["cannot read no-such-file"]);
}
