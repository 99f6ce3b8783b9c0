//! What all three readers do.

use super::Outcome::*;
use super::*;

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big)]
enum Packet {
    Ping,
    Text(Message),
    Lines(#[rep(count = prefix(u16))] Vec<Line>),
    Numbers(#[rep(until = 0u8)] Vec<Leb128<u32>>, u16),
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Line(#[rep(until = b"\r\n")] String);

fn packet(random: &mut fastrand::Rng) -> Packet {
    let len = random.usize(..40);
    match random.u8(..4) {
        0 => Packet::Ping,
        1 => Packet::Text(Message("é".repeat(5 * len))),
        2 => Packet::Lines((0..len / 3).map(|_| Line("x\r".repeat(random.usize(..90)))).collect()),
        _ => Packet::Numbers((0..len).map(|_| Leb128::new(random.u32(1..))).collect(), random.u16(..)),
    }
}

#[test]
fn each_value_comes_as_soon_as_its_last_byte_has() {
    for seed in 0..30 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut bytes = Vec::new();
        let mut packets = Vec::new();
        for _ in 0..20 {
            let packet = packet(random);
            append_to(&mut bytes, &packet).unwrap();
            packets.push((packet, bytes.len()));
        }
        let longest = packets.iter().map(|(packet, _)| packet.wire_len()).max().unwrap();
        let most_at_once = [1, 7, 100, 5000][seed as usize % 4];

        for (name, mut reader) in readers(longest, owned::<Packet>) {
            let mut expected = packets.iter().peekable();
            let mut sent = 0;
            while sent < bytes.len() {
                let len = random.usize(1..=most_at_once).min(bytes.len() - sent);
                reader.arrive(&bytes[sent..][..len]);
                sent += len;
                while let Some((packet, _)) = expected.next_if(|(_, end)| *end <= sent) {
                    assert_eq!(reader.next(), Value(packet.clone()), "{name}, seed {seed}");
                }
                assert_eq!(reader.next(), Waiting, "{name}, seed {seed}");
            }
            reader.close();
            assert_eq!(reader.next(), Ended, "{name}");
        }
    }
}

#[test]
fn offsets_count_from_the_start_of_the_stream_and_wrong_bytes_can_be_skipped() {
    for (name, mut reader) in readers(16, owned::<Message>) {
        reader.arrive(b"\x01a\x01\xff\x01b\x03c");
        assert_eq!(reader.next(), Value(Message("a".into())), "{name}");
        for _ in 0..2 {
            assert_eq!(reader.next(), Wrong("Message at byte 3: the text is not UTF-8".into()), "{name}");
        }
        reader.skip(2);
        assert_eq!(reader.next(), Value(Message("b".into())), "{name}");

        reader.close();
        let cut_short = "Message at byte 7: the input ends at least 2 bytes too soon";
        assert_eq!(reader.next(), Wrong(cut_short.into()), "{name}");
    }
}

#[test]
fn a_long_value_that_is_skipped_leaves_nothing_behind() {
    for (name, mut reader) in readers(1000, owned::<Message>) {
        reader.arrive(&[&[120][..], &[b'x'; 99]].concat());
        assert_eq!(reader.next(), Waiting, "{name}");
        reader.skip(100);
        reader.arrive(b"\x01a");
        assert_eq!(reader.next(), Value(Message("a".into())), "{name}");
    }
}

#[test]
fn a_length_past_the_limit_is_refused_before_its_data_comes() {
    for (name, mut reader) in readers(10, owned::<Message>) {
        reader.arrive(b"\x09123456789\x0a");
        assert_eq!(reader.next(), Value(Message("123456789".into())), "{name}");
        assert_eq!(reader.next(), TooLong, "{name}");
    }
}

#[test]
fn a_value_that_never_ends_meets_the_limit() {
    for (name, mut reader) in readers(200, owned::<Line>) {
        let sent = (1..=1000).find(|_| {
            reader.arrive(b"x");
            reader.next() != Waiting
        });
        assert_eq!(sent, Some(200), "{name}");
        assert_eq!(reader.next(), TooLong, "{name}");
    }
}

#[test]
fn the_limit_on_memory_holds() {
    #[derive(Wire, Debug, PartialEq)]
    #[allow(clippy::large_enum_variant)]
    enum Op {
        Nop,
        Page([u8; 1000]),
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(max_memory = 0)]
    struct Program(#[rep(count = prefix(u8))] Vec<Op>);

    for (name, mut reader) in readers(100, owned::<Program>) {
        reader.arrive(&[&[20][..], &[0; 20]].concat());
        assert!(matches!(reader.next(), Wrong(message) if message.contains("`max_memory`")), "{name}");
    }
}

#[test]
fn what_takes_the_rest_waits_for_the_end_and_is_never_cut() {
    let rest: Read<usize> = |input, ()| Ok(input.read::<&[u8]>()?.len());
    for (name, mut reader) in readers(100, rest) {
        reader.arrive(&[7; 99]);
        assert_eq!(reader.next(), Waiting, "{name}");
        reader.close();
        assert_eq!([reader.next(), reader.next()], [Value(99), Ended], "{name}");
    }
    for (name, mut reader) in readers(100, rest) {
        reader.arrive(&[7; 101]);
        reader.close();
        assert_eq!(reader.next(), TooLong, "{name}");
    }
}

#[test]
fn a_value_of_no_bytes_is_an_error() {
    for (name, mut reader) in readers(8, owned::<()>) {
        reader.arrive(&[1]);
        assert!(matches!(reader.next(), Wrong(message) if message.contains("takes no bytes")), "{name}");
    }
}

#[test]
fn readers_and_inputs_can_cross_threads_and_panics() {
    fn is_shareable<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shareable::<Input<'_>>();
    is_shareable::<WireReader<Pipe>>();
    is_shareable::<EmbeddedReader<Pipe, [u8; 8]>>();
    is_shareable::<WireCodec<Message>>();
}
