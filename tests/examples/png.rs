//! The `png` example. The CRCs and the compressed pixel are from Python's `zlib`.

use crate::run::{file, run};
use std::fs;

const HEADER: &[u8] = b"\0\0\0\x0dIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0\x3a\x7e\x9b\x55";
const PIXEL: &[u8] = b"\0\0\0\x0aIDATx\x9cc\x60\0\0\0\x02\0\x01\x48\xaf\xa4\x71";
const END: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";
pub const TITLE: &[u8] = b"\0\0\0\x0atEXtTitle\0caf\xe9\0\xab\x33\x7a";
pub const GREEK: &[u8] = b"\0\0\0\x0ciTXtTitle\0\0\0\0\0\xce\xa3\xb1\xc7\xb2\x35";
pub const ESCAPE: &[u8] = b"\0\0\0\x04tEXta\0\x1b\x9b\xfa\xf5\xc7\x78";

/// One black pixel, with these chunks after the header.
pub fn with(chunks: &[&[u8]]) -> Vec<u8> {
    [b"\x89PNG\r\n\x1a\n", HEADER, &chunks.concat(), PIXEL, END].concat()
}

#[test]
fn chunks_are_listed() {
    run("png", &["-"], [with(&[TITLE, GREEK, ESCAPE]), b"zip".into()].concat()).prints(&[
        r#"IHDR       13  1x1 depth=8 colour_type=0 interlace=0
tEXt       10  "Title": "café"
iTXt       12  "Title": "Σ"
tEXt        4  "a": "\u{1b}\u{9b}"
IDAT       10
IEND        0
and 3 bytes after the end
"#,
    ]);
}

#[test]
fn text_is_added_with_its_length_and_crc() {
    let input = file("plain.png", with(&[]));
    let output = input.replace("plain.png", "titled.png");
    let _ = fs::remove_file(&output);
    run("png", &[&input, "--text", "Title", "café", &output], "").prints(&["café"]);
    assert_eq!([fs::read(&input).unwrap(), fs::read(&output).unwrap()], [with(&[]), with(&[TITLE])]);
    run("png", &[&output, "--text", "Title", "Σ", &output], "").prints(&["iTXt"]);
    assert_eq!(fs::read(&output).unwrap(), with(&[GREEK, TITLE]));
}

#[cfg(unix)]
#[test]
fn a_link_and_a_mode_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let target = file("private.png", with(&[]));
    let link = format!("{target}.link");
    let _ = fs::remove_file(&link);
    symlink(&target, &link).unwrap();
    fs::set_permissions(&target, PermissionsExt::from_mode(0o600)).unwrap();
    run("png", &[&link, "--text", "Title", "café", &link], "").prints(&["café"]);
    assert_eq!(fs::read(&target).unwrap(), with(&[TITLE]));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn a_failure_leaves_the_file_as_it_was() {
    let path = file("kept.png", with(&[]));
    for keyword in ["", " a", "a  b", "a\tb", "Σ", &"a".repeat(80)] {
        run("png", &[&path, "--text", keyword, "text", &path], "").fails(&["a keyword has"]);
    }
    run("png", &[&path, "--text", "a", "\x1b", &path], "").fails(&["control character"]);
    for output in [&format!("{path}/inside.png"), env!("CARGO_TARGET_TMPDIR")] {
        run("png", &[&path, "--text", "a", "b", output], "").fails(&["cannot write"]);
    }
    assert_eq!(fs::read(&path).unwrap(), with(&[]));

    let cut = &with(&[])[..50];
    let path = file("cut.png", cut);
    run("png", &[&path, "--text", "a", "b", &path], "").fails(&["Png.chunks[0]", "too soon"]);
    assert_eq!(fs::read(&path).unwrap(), cut);
}

#[test]
fn bad_files_are_explained() {
    let mut damaged = with(&[TITLE]);
    damaged[41] ^= 1;
    run("png", &["-"], damaged).fails(&["Png.chunks[0].crc at byte 51: the checksum is"]);
    run("png", &["-"], "GIF89a and so on").fails(&["Png.(magic) at byte 0"]);
    run("png", &["-"], [&with(&[])[..8], PIXEL, END].concat()).fails(&["Png.header"]);
    run("png", &["no-such-file"], "").fails(&["cannot read no-such-file"]);
}

#[test]
fn it_explains_itself() {
    run("png", &[], "").prints(&["usage"]);
    run("png", &["a.png", "--text", "Title"], "").fails(&["usage"]);
    run("png", &["--layout"], "").prints(&["checksum of kind..=body"]);
}

#[test]
fn each_field_is_explained() {
    let path = file("explained.png", with(&[TITLE]));
    run("png", &[&path, "--explain"], "").prints(&[
        "Png.header.len = 13",
        "Png.header.body.Header.width = 1",
        "Png.chunks[0].body.Text.keyword = b\"Title\"",
        "Png.chunks.(terminator)",
    ]);
}
