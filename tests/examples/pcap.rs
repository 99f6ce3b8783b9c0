//! The `pcap` example.

use crate::laws;
use crate::packets::*;
use crate::run::{Run, file, run};

pub fn list(capture: impl AsRef<[u8]>) -> Run {
    run("pcap", &[&file(&format!("{:08x}.pcap", crc32fast::hash(capture.as_ref())), capture)], "")
}

#[test]
fn every_layer_is_printed_and_writes_back() {
    assert!(laws::capture(&capture(&all())) && laws::capture(&big_capture(&all())));
    let result = list(capture(&all()));
    result.prints(&[
        "1 at 7.000005, 98 bytes
  Ethernet 02:00:00:00:00:01 > 02:00:00:00:00:02 type=0x88a8
  VLAN id=100 priority=0 type=0x8100
  VLAN id=5 priority=5 type=0x0800
  IPv4 192.0.2.1 > 192.0.2.2 Tcp ttl=64 id=7 payload=52 options=[router_alert 0]
  TCP 49152 > 80 [SYN] seq=1 ack=0 window=65535 payload=0 \
     options=[mss 1460, sack_permitted, timestamps 3 4, nop, wscale 7, sack 5..9, end]\n",
        "  IPv6 2001:db8::1 > 2001:db8::2 HopByHop hop_limit=64 payload=50
  HopByHop options=[router_alert 0, pad] Routing
  Routing type=253 segments_left=0 Authentication
  Authentication spi=0x100 seq=2 Destination
  Destination options=[pad, pad] Udp
  UDP 7 > 9 payload=2
  trailer len=4\n",
        r#"  DNS response id=0x1234 opcode=0 rcode=0 counts=1/4/1/0
    www.example.com A?
    www.example.com CNAME ttl=60 web.example.com
    web.example.com A ttl=60 192.0.2.80
    example.com TXT ttl=60 "\x1b[2J"
    example.com MX ttl=60 10 web.example.com
    example.com A ttl=0
"#,
        "cipher_suites 1301 c02f\n    server_name a\\x1bb\n    alpn h2 http\n",
        "  ICMP type=11 code=0
  IPv4 192.0.2.1 > 192.0.2.2 Tcp ttl=1 id=2 payload=8 (and 32 not here)
  TCP 49152 > 80 seq=1
  the rest is not in this packet\n",
        "payload=23 (length left to the network card) (bad checksum)\n  TCP 49152 > 80 [ACK]",
        "payload=16 offset=0 more=true\n  UDP 7 > 9 payload=8 (and 4 not here)\n",
    ]);
    assert!(result.out.ends_with("Udp ttl=64 id=3 payload=4 offset=16 more=false\n"), "{}", result.out);
}

#[test]
fn the_magic_picks_the_byte_order_and_the_resolution() {
    let mut little = capture(&[syn()]);
    let mut big = big_capture(&[syn()]);
    run("pcap", &["-"], &big).prints(&["1 at 7.000000005, 98 bytes\n", "mss 1460"]);
    little[..4].copy_from_slice(&hex("4d3cb2a1"));
    list(little).prints(&["1 at 7.000000005, 98 bytes\n", "mss 1460"]);
    big[..4].copy_from_slice(&hex("a1b2c3d4"));
    list(big).prints(&["1 at 7.000005, 98 bytes\n", "mss 1460"]);
}

#[test]
fn a_bad_packet_is_reported_and_the_rest_go_on() {
    // The window scale claims two bytes, where it has one.
    let mut wrong = syn();
    wrong[84] = 4;
    let result = list(capture(&[wrong, syn()[..70].into(), vec![0; 3], quote()]));
    result.fails(&[
        "packet 1, in the layer at byte 46: Tcp.options.list[4].Sized.value at byte 40",
        "packet 2, in the layer at byte 22: Ipv4.payload at byte 24",
        "packet 3, in the layer at byte 0: Ethernet",
    ]);
    assert!(result.out.contains("id=7 payload=52") && result.out.contains("ICMP type=11"), "{}", result.out);
}

#[test]
fn a_snapped_packet_shows_what_there_is() {
    // The cut is in the second answer, and the record's header has the length before it.
    let mut snapped = capture(&[over_udp(&answer())[..120].into()]);
    snapped[36] = 200;
    list(snapped)
        .prints(&["120 of 200 bytes", "CNAME ttl=60 web.example.com\n  the rest is not in this packet"]);
}

/// A capture of one frame, of which so many more bytes were not kept.
fn snapped(frame: &[u8], uncaptured: usize) -> Vec<u8> {
    let mut file = capture(&[frame.into()]);
    file[36..40].copy_from_slice(&((frame.len() + uncaptured) as u32).to_le_bytes());
    assert!(laws::capture(&file));
    file
}

#[test]
fn a_length_of_zero_stands_for_the_rest_of_the_frame() {
    list(snapped(&offloaded(), 9000))
        .prints(&["payload=23 (and 9000 not here) (length left to the network card)"]);

    let tcp =
        frame(&format!("86dd 60000000 0000 06 40 {V6} c000 0050 00000001 00000001 5010 ffff 0000 0000 61"));
    list(snapped(&tcp, 0)).prints(&["payload=21 (length left to the network card)\n  TCP 49152 > 80 [ACK]"]);
    list(snapped(&tcp, 70000)).prints(&["payload=21 (and 70000 not here) (length left"]);

    // With no next header, the packet is empty and Ethernet pads it.
    let empty = frame(&format!("86dd 60000000 0000 3b 40 {V6} 000000000000"));
    list(snapped(&empty, 0)).prints(&["NoNextHeader hop_limit=64 payload=0\n  trailer len=6"]);

    // What the capture lacks is no part of a quoted packet.
    let mut quoted = quote();
    quoted[44..46].fill(0);
    list(snapped(&quoted, 4)).prints(&["id=2 payload=8 (length left"]);
}

#[test]
fn a_jumbogram_has_its_length_in_an_option() {
    // RFC 2675: 70,000 bytes after the IPv6 header, and UDP with a length of zero.
    let head = frame(&format!("86dd 60000000 0000 00 40 {V6} 1100 c204 00011170 0007 0009 0000 0000"));
    let whole = [head.clone(), vec![0; 70_000 - 16], hex("deadbeef")].concat();
    list(snapped(&whole, 0)).prints(&["payload=70000 (jumbogram)
  HopByHop options=[jumbo 70000] Udp
  UDP 7 > 9 payload=69984 (jumbogram)
  trailer len=4"]);

    let cut = ["payload=16 (and 69984 not here) (jumbogram)", "UDP 7 > 9 payload=0 (and 69984 not here)"];
    list(snapped(&head, 69_988)).prints(&cut);
    list(capture(&[head])).fails(&["Ipv6.payload at byte 40", "69984 bytes too soon"]);
}

#[test]
fn each_field_is_explained_up_to_a_fault() {
    let explain = |capture: &[u8]| run("pcap", &["--explain", "-"], capture);
    let whole = big_capture(&[syn()]);
    explain(&whole).prints(&[
        "Start.Pcap.magic = BigNano",
        "from byte 24:\n  0  00 00 00 07                 Record.seconds = 7",
        "packet 1, from byte 62:\n 0  0100....                    Ipv4.version = 4",
        "Ipv4.total_len = 76",
        "Tcp.options.list[0].Sized.value.MaxSegmentSize = 1460",
    ]);

    let cut = explain(&whole[..50]);
    cut.fails(&["the file is cut off in packet 1"]);
    assert!(
        cut.out.contains("Record.original_len = 98") && cut.out.contains("error: Record.frame"),
        "{}",
        cut.out
    );

    let mut wrong = syn();
    wrong[84] = 4;
    let bad = explain(&capture(&[wrong]));
    bad.fails(&["packet 1, in the layer at byte 46"]);
    assert!(bad.out.contains("Tcp.options.list[4].Sized.len = 4"), "{}", bad.out);
}

#[test]
fn a_segment_is_read_only_if_it_starts_a_message() {
    let framed = [&[0, answer().len() as u8], &answer()[..]].concat();
    list(capture(&[over_tcp(53, &framed)])).prints(&["www.example.com A?"]);
    list(capture(&[over_tcp(443, &hello()[..40])])).prints(&["payload=40\n  the rest is not in this packet"]);
    let encrypted = hex("16 0303 0008 01 5e3a71 9c0d44f2");
    list(capture(&[over_tcp(53, &framed[9..]), over_tcp(443, &encrypted)])).prints(&["payload=13\n"]);
}

#[test]
fn pointers_are_followed_only_so_far() {
    let query = |name: &str| over_udp(&hex(&format!("0000 0000 0001 0000 0000 0000 {name} 0001 0001")));
    let frames = ["c00c", "0161 c00c", "0161 ffff", "00", "03612e62 00"].map(query);
    list(capture(&frames)).prints(&[
        "    <pointer loop> A?",
        &format!("    {}<too long> A?", "a.".repeat(127)),
        "    a.<bad pointer> A?",
        "    <root> A?",
        "    a\\.b A?",
    ]);
}

#[test]
fn a_cut_file_is_reported_after_the_packets_before_the_cut() {
    let whole = capture(&[syn(), quote()]);
    // In the last frame, and in its record's header.
    for len in [whole.len() - 1, whole.len() - quote().len() - 1] {
        let result = list(&whole[..len]);
        result.fails(&["the file is cut off in packet 2"]);
        assert_eq!(result.out, list(capture(&[syn()])).out);
    }
    list(&whole[..23]).fails(&["the file is cut off in its header"]);
}

#[test]
fn other_files_are_named() {
    list("GET / HTTP/1.1\r\nHost: example.com\r\n").fails(&["not a pcap or pcapng file"]);
    list("").fails(&["empty"]);
    let mut other = capture(&[syn()]);
    other[35] = 0xff;
    list(&other).fails(&["cannot read packet 1", "limit"]);
    other[20] = 105;
    list(&other).fails(&["link type is 105"]);
    run("pcap", &["no-such-file"], "").fails(&["cannot read no-such-file"]);
}

#[test]
fn it_explains_itself() {
    run("pcap", &[], "").prints(&["usage"]);
    run("pcap", &["--what"], "").fails(&["usage"]);
    run("pcap", &["--layout"], "").prints(&["Ipv4: 20", "bytes = 4 * ihl - 20", "ClientHello"]);
}
