//! Damaged and random input, into the examples' readers and printers.

use crate::floor::Floor;
use crate::formats::riscv::listing;
use crate::mutate::{self, fuzz};
use crate::run::run;
use crate::{laws, midi, packets, pcapng, png};

#[test]
fn frames() {
    fuzz(packets::all(), mutate::frame);
}

#[test]
fn captures() {
    let both = |frames: &[Vec<u8>]| [packets::capture(frames), packets::big_capture(frames)];
    fuzz(packets::all().chunks(2).flat_map(both).collect(), laws::capture);
}

#[test]
fn pcapng_captures() {
    fuzz(vec![pcapng::mixed(), pcapng::links()], laws::capture);
}

#[test]
fn png_files() {
    fuzz(vec![png::with(&[]), png::with(&[png::TITLE, png::GREEK, png::ESCAPE])], mutate::png);
}

#[test]
fn midi_files() {
    fuzz(vec![midi::song(midi::EVENTS), midi::UNUSUAL.to_vec()], laws::midi);
}

#[test]
fn riscv_code() {
    fuzz(vec![b"\xfd\xf9\x33\x85\xc7\x02\x82\x80\x03\x37\x05\x00".to_vec()], laws::code);
}

#[test]
fn riscv_hex() {
    fuzz(vec![b"00053703 0x8082 # sum\n853e,7139\n".to_vec()], |text| {
        let lines = listing::hex(String::from_utf8_lossy(text).into());
        // A line begins with its word, which must give the same line again.
        for line in lines.iter().flatten() {
            assert_eq!(listing::word(line.split(' ').next().unwrap()).as_ref(), Ok(line));
        }
        lines.iter().all(Result::is_ok)
    });
}

#[test]
fn ipv4_lines() {
    let mut rng = fastrand::Rng::with_seed(4);
    let seeds = [packets::quote()[14..].to_vec()];
    let line = |_| {
        mutate::mutate(&mut rng, &seeds).iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().concat()
    };
    let lines: Vec<String> = (0..mutate::cases()).map(line).filter(|line| !line.is_empty()).collect();
    let result = run("ipv4", &[], lines.join("\n"));
    result.fails(&["Ipv4.version"]);
    // By RFC 791, a header has 20 bytes, version 4 and at least five words.
    let is_header = |line: &str| line.len() >= 40 && ("45".."50").contains(&&line[..2]);
    let headers = Floor::new("lines that are headers", 40);
    let valid = lines.iter().filter(|line| headers.count(is_header(line))).count();
    assert_eq!([result.out.lines().count(), result.err.lines().count()], [valid, lines.len() - valid]);
}
