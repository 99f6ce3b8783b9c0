//! Sequence parameter sets from x264, against FFmpeg's trace of their syntax elements.

#[path = "../bit_stream/h264/example.rs"]
mod example;

use crate::table::rows;
use example::{annex_b, elements, sps::Sps};
use rig_rep::wire::Wire;

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn sequence_parameter_sets() {
    for row in rows("h264-sps.tsv", 34) {
        let name = &row["name"];
        let hex = &row["hex"];
        let byte = |at: usize| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let escaped: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();

        let file = [&[0, 0, 0, 1], &escaped[..], &[0, 0, 0, 1, 0x09, 0xf0]].concat();
        let (_, unit) = annex_b::units(&file).next().unwrap();
        let plain = annex_b::unescape(unit);
        assert_eq!((unit.len() - plain.len()).to_string(), row["escapes"], "{name}");

        let sps = Sps::from_wire(&plain).unwrap_or_else(|error| panic!("{name}: {error}"));
        let ours: Vec<_> = elements::of(&sps).iter().map(|(name, value)| format!("{name}={value}")).collect();
        // FFmpeg shortens this name of the standard's.
        let theirs = row["elements"].replace("gaps_in_frame_num_allowed", "gaps_in_frame_num_value_allowed");
        assert_eq!(ours.join(","), theirs, "{name}");

        let size = sps.picture_size().unwrap().map(|side| side.to_string());
        assert_eq!(size, [&*row["width"], &*row["height"]], "{name}");
        assert_eq!(annex_b::escape(&sps.to_wire().unwrap()), escaped, "{name}");
    }
}
