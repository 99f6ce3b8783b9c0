//! Damaged copies of the real files, into the examples' readers and printers.

use crate::mutate::{self, fuzz};
use crate::{instructions, laws, table};

fn contents(folder: &str) -> Vec<Vec<u8>> {
    table::files(folder, 1).into_iter().map(|(_, bytes)| bytes).collect()
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn frames() {
    let files = contents("captures");
    let frames = files.iter().flat_map(|file| laws::frames(file).unwrap());
    fuzz(frames.map(|frame| frame.unwrap().bytes.to_vec()).collect(), mutate::frame);
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn captures() {
    // The frames of the long files are tried one by one, which is much quicker.
    let files = [contents("captures"), contents("more-captures")].concat();
    fuzz(files.into_iter().filter(|file| file.len() < 4096).collect(), laws::capture);
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn png_files() {
    fuzz(contents("png"), mutate::png);
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn midi_files() {
    fuzz(contents("midi"), laws::midi);
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn riscv_code() {
    let pieces: Vec<_> = instructions::mixed().into_iter().map(|(bytes, _)| bytes).collect();
    fuzz(pieces.chunks(8).map(<[_]>::concat).collect(), laws::code);
}
