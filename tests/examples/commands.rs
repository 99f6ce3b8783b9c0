//! The examples, run as a user runs them.

use crate::run::{file, run};

/// 0xb9 is DSCP 46 and ECN 1, and 0x20b9 is "more fragments" with offset 185.
const HEADER: &str = "45b905dc000720b93f11abcdc6336402cb007109";
const DECODED: &str = "198.51.100.2 > 203.0.113.9 protocol=17 ttl=63 total_len=1500 ihl=5 dscp=46 ecn=1 \
                       id=7 frag_offset=185 checksum=0xabcd mf\n";

#[test]
fn ipv4_reads_a_file_a_pipe_or_its_sample() {
    assert_eq!(run("ipv4", &[], HEADER).out, DECODED);
    run("ipv4", &["-"], HEADER).prints(&[DECODED]);
    run("ipv4", &[&file("header.hex", format!("{HEADER}0800ffff"))], "").prints(&[DECODED]);
    run("ipv4", &[], "").prints(&["192.0.2.1 > 198.51.100.2 protocol=1 ttl=64 total_len=84 "]);
    run("ipv4", &["--layout"], "").prints(&["Ipv4: 160 bits"]);
}

#[test]
fn ipv4_reads_text_as_people_save_it() {
    let pairs: Vec<_> = (0..40).step_by(2).map(|at| &HEADER[at..at + 2]).collect();
    let [colons, spaces, list] = [":", " ", ", 0x"].map(|between| pairs.join(between));
    let text = format!("\u{feff}# café\r\n\r\n{colons}\r\n\t{} # again\r0x{list}", spaces.to_uppercase());
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(run("ipv4", &[], bytes).out, DECODED.repeat(3));
    }
}

#[test]
fn ipv4_names_the_line_and_the_cause() {
    let tail = &HEADER[2..];
    let result = run("ipv4", &[], format!("65{tail}\n\n44{tail}\n4500\n4g{tail}\n4{tail}\n{HEADER}\n"));
    result.fails(&[
        "line 1: Ipv4.version: bits 156..160 (from byte 0) hold 0x6",
        "line 3: Ipv4.ihl: bits 152..156 (from byte 0) hold 0x4",
        "line 4: Ipv4 takes 20 bytes",
        "line 5: 'g' is not a hex digit",
        &format!("line 6: `4{tail}` has an odd number of digits"),
    ]);
    assert_eq!(result.out, DECODED);
    run("ipv4", &["no-such-file"], "").fails(&["cannot read no-such-file"]);
    run("ipv4", &[&file("empty.hex", "")], "").fails(&["nothing to decode"]);
    run("ipv4", &["a", "b"], "").fails(&["usage"]);
    run("ipv4", &[], [0x45, 0xff, 0x00]).fails(&["line 1:"]);
}

/// The encodings are those of llvm-mc 14.
#[test]
fn riscv_disassembles_words_and_binaries() {
    let words = ["00053703", "0x8082", "853e", "7139", "72fd", "0310000f"];
    let listing = "00053703  ld x14,0(x10)\n8082      c.jr x1\n853e      c.mv x10,x15\n\
                   7139      c.addi16sp x2,-64\n72fd      c.lui x5,0xfffff\n0310000f  fence rw,w\n";
    run("riscv", &words, "").prints(&[listing]);
    run("riscv", &[], words.join(" ")).prints(&[listing]);
    run("riscv", &["--hex", &file("words.hex", words.join("\r\n"))], "").prints(&[listing]);
    let binary = file("code.bin", [0xfd, 0xf9, 0x33, 0x85, 0xc7, 0x02]);
    run("riscv", &["--binary", &binary], "")
        .prints(&["0:  f9fd      c.bnez x11,-10\n", "2:  02c78533  mul x10,x15,x12\n"]);
    run("riscv", &[], "").prints(&["c.li x15,0\n", "c.beqz x11,14\n"]);
}

#[test]
fn riscv_explains_bad_input() {
    run("riscv", &[], "8082\nffffffff 0000\nxyz\n100000013\n12348082").fails(&[
        "line 2: `ffffffff`: Instr",
        "line 2: `0000`: Compressed",
        "line 3: `xyz`: 'x' is not a hex digit",
        "line 4: `100000013`: it has more than 32 bits",
        "line 5: `12348082`: its lowest bits mark a 16-bit instruction",
    ]);
    run("riscv", &["--binary", "-"], [0x82, 0x80, 0x13, 0x00, 0x00])
        .fails(&["offset 0x2: Instr takes 4 bytes"]);
    run("riscv", &["--binary", "-"], b"\x7fELF\x02\x01").fails(&["ELF", "objcopy"]);
    run("riscv", &["--binary", "no-such-file"], "").fails(&["cannot read no-such-file"]);
    run("riscv", &["--binary"], "").fails(&["usage"]);
}

#[test]
fn the_other_examples_print_their_results() {
    let aligned = "[01, fe, ff, ff, ff, 00, 00, 00, 00, 00, 00, c0, 3f]";
    run("settings", &[], "").prints(&["Plain: 112 bits", "Flat: 104 bits", "Aligned: 104 bits", aligned]);
    run("compact", &[], "").prints(&["256    238    237\n", "40     32     32\n"]);
    // The reset value with divider 64 and `enable`.
    // Then bit 31 as the device left it, 9 << 8, gain 4 << 4 and `start`.
    run("register", &[], "").prints(&[
        "init writes control 0x02400001",
        "gain: Reserved(2)",
        "start writes control 0x82400943",
        "status 0x106, writes 0x104 and gives Err(Overrun)",
        "status 0x102, writes 0x102 and gives Ok(Some(Sample { level: 2748, channel: 9 }))",
    ]);
    // 1 << 30 for a remote frame, and 1 << 31 for an extended one.
    run("can", &[], "").prints(&["0x400007df is Standard", "0x98db33f1 is Extended", "refused"]);
    // 0x48 is opcode 9. The reply sets the top bit of that byte, and 4 in the next.
    run("dns", &[], "").prints(&["0xbeef: Query, and 17 more bytes", "Other(9)", "[12, 34, c8, 04, 00"]);
}

#[test]
fn riscv_explains_raw_code() {
    // `addi x1, x2, -1`, and half of another instruction.
    let code = [0x93, 0x00, 0xf1, 0xff, 0x93, 0x00];
    run("riscv", &["--explain", "-"], &code[..4]).prints(&["List[0].Long = ", " = -1\n"]);
    let cut = run("riscv", &["--explain", "-"], code);
    cut.fails(&[]);
    assert!(cut.out.contains("error: List[1] at byte 4"), "{}", cut.out);
}
