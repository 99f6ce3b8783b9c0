//! The H.264 example, on every branch of the syntax and as a program.

mod example;
mod syntax;

use example::sps::{OptionalList, Sps};
use example::{annex_b, elements, scaling::ScalingList};
use fastrand::Rng;
use rig_rep::wire::{Implied, Wire};
use std::collections::BTreeSet;
use std::process::Command;

#[test]
fn every_branch_reads_as_the_standard_lays_it_out_and_writes_back() {
    let rng = &mut Rng::with_seed(0);
    let mut names = BTreeSet::new();
    for _ in 0..1000 {
        let sample = syntax::sample(rng);
        let sps = Sps::from_wire(&sample.bytes).unwrap();
        assert_eq!(elements::of(&sps), sample.elements);
        assert_eq!(sps.to_wire().unwrap(), sample.bytes);
        assert!(sps.picture_size().is_none_or(|[width, height]| width <= 1920 && height <= 2176));
        names.extend(sample.elements.into_iter().map(|(name, value)| format!("{name}={}", value.min(1))));
    }

    let rare = ["separate_colour_plane_flag", "offset_for_ref_frame[7]", "vcl_hrd_parameters_present_flag"];
    for name in rare.into_iter().chain(["cbr_flag[3]", "seq_scaling_list_present_flag[11]", "sar_width"]) {
        assert!(names.contains(&format!("{name}=1")), "{name}");
    }
}

#[test]
fn damaged_sets_are_refused_or_write_back() {
    let rng = &mut Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..4000 {
        let mut bytes = syntax::sample(rng).bytes;
        let damaged = rng.usize(..bytes.len());
        assert!(Sps::from_wire(&bytes[..damaged]).unwrap_err().needed().is_some());

        bytes[damaged] ^= 1 << rng.u8(..8);
        if let Ok(sps) = Sps::from_wire(&bytes) {
            assert_eq!(sps.to_wire().unwrap(), bytes);
            accepted += 1;
        }
    }
    assert!((400..3600).contains(&accepted), "{accepted}");
}

#[test]
fn a_scaling_list_must_end_where_a_reader_would_stop() {
    let written = |deltas: &[i8]| {
        let delta_scale = Some(ScalingList::<4>(deltas.to_vec()));
        OptionalList { seq_scaling_list_present_flag: Implied::new(), delta_scale }.to_wire().is_ok()
    };
    assert!(written(&[-8]) && written(&[1, -9]) && written(&[0; 4]));
    assert!(!written(&[]) && !written(&[1]) && !written(&[-8, 0]) && !written(&[0; 5]));
}

#[test]
fn escapes_are_those_of_section_7_4_1() {
    let plain = [9, 0, 0, 0, 0, 1, 0, 0, 3, 0, 0, 4, 0, 3];
    let escaped = [9, 0, 0, 3, 0, 0, 3, 1, 0, 0, 3, 3, 0, 0, 4, 0, 3];
    assert_eq!(annex_b::escape(&plain), escaped);
    assert_eq!(annex_b::unescape(&escaped), plain);

    let file = [0, 0, 0, 1, 7, 8, 0, 0, 0, 0, 1, 0, 0, 1, 9, 0];
    assert_eq!(Vec::from_iter(annex_b::units(&file)), [(4, &[7, 8][..]), (11, &[]), (14, &[9])]);
}

/// Runs the example on a file, and gives whether it succeeded and all that it printed.
fn run(name: &str, options: &[&str], file: &[u8]) -> (bool, String) {
    let path = format!("{}/{name}.h264", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, file).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "-p", "rig-rep", "--features", "bit_stream", "--example", "h264", "--"])
        .args(options)
        .arg(path)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// A delimiter, and a set in the Baseline profile of 11 by 9 macroblocks.
fn small_file() -> Vec<u8> {
    let set = crate::big("0 11 00111 01000010 11000000 00001010 1 1 011 010 0 0001011 0001001 1 1 0 0 1");
    [&[0, 0, 0, 1, 0x09, 0xf0, 0, 0, 1][..], &set].concat()
}

#[test]
fn the_program_lists_the_sets_of_a_file() {
    let file = small_file();
    let (is_success, text) = run("whole", &[], &file);
    assert!(is_success, "{text}");
    assert!(text.starts_with("sequence parameter set at byte 9: 176x144\n"), "{text}");
    assert!(
        text.contains("\n  profile_idc = 66\n") && text.contains("\n  pic_order_cnt_type = 2\n"),
        "{text}"
    );

    let (is_success, text) = run("cut", &[], &file[..file.len() - 2]);
    assert!(!is_success && text.contains("Sps.pic_height_in_map_units_minus1 at byte 6"), "{text}");
    let (is_success, text) = run("other", &[], b"RIFF");
    assert!(!is_success && text.contains("no start code"), "{text}");
}

#[test]
fn the_program_explains_each_bit() {
    let file = small_file();
    let (is_success, text) = run("explained", &["--explain"], &file);
    assert!(is_success, "{text}");
    assert!(text.contains("\n5  .0001011                    Sps.pic_width_in_mbs_minus1 = 10\n"), "{text}");

    let (is_success, text) = run("explained-cut", &["--explain"], &file[..file.len() - 2]);
    assert!(!is_success && text.contains("= 10\nerror: Sps.pic_height_in_map_units_minus1"), "{text}");
}
