//! Formats of varying size, and the contest in reading and writing them.

#[cfg(feature = "peers")]
pub mod cbor;
pub mod hello;
pub mod tcp;

use std::hint::black_box;

use fastrand::Rng;
use formats::Digest;

use crate::table::Table;

/// The messages in one pass.
const WINDOW: usize = 512;
/// More than any message takes.
const ROOM: usize = 2048;

type Write<'a, T> = dyn Fn(&T, &mut [u8]) -> Option<usize> + 'a;

/// Values borrow their parts, and live as long as the program.
fn leak<T>(parts: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(parts).leak()
}

/// A value that is built has its data copied too, which brings that into the cache.
fn copy<T: Copy>(parts: &[T]) -> &'static [T] {
    leak(parts.iter().copied())
}

fn random_bytes(rng: &mut Rng, len: usize) -> &'static [u8] {
    leak((0..len).map(|_| rng.u8(..)))
}

fn window<T>(pool: &[T], pass: usize) -> &[T] {
    &pool[pass * WINDOW % pool.len()..][..WINDOW]
}

fn encode<T>(value: &T, write: impl Fn(&T, &mut [u8]) -> Option<usize>) -> Vec<u8> {
    let mut buffer = [0xa5; ROOM];
    let len = write(value, &mut buffer).expect("the value can be written");
    buffer[..len].to_vec()
}

/// Two readers that make the same checks must agree on damaged messages too.
fn compare_on_damage(messages: &[Vec<u8>], agree: impl Fn(&[u8]) -> bool) {
    let mut rng = Rng::with_seed(0);
    for message in messages {
        let mut damaged = message.clone();
        damaged[rng.usize(..message.len())] ^= 1 << rng.u8(..8);
        for bytes in [&damaged, &message[..rng.usize(..message.len())]] {
            assert!(agree(bytes), "the readers disagree on {bytes:02x?}");
        }
    }
}

struct Contest<'a> {
    table: Table<'a>,
    messages: &'a [Vec<u8>],
    /// According to the first reader.
    digests: Vec<Digest>,
}

impl<'a> Contest<'a> {
    fn new(title: &'a str, messages: &'a [Vec<u8>]) -> Self {
        Self { table: Table::new(title), messages, digests: Vec::new() }
    }

    /// Adds a contestant, with its reader.
    fn reader(&mut self, name: &'static str, read: impl Fn(&[u8]) -> Option<Digest> + 'a) {
        let messages = self.messages;
        // One call for each message, so that no contestant is inlined into the loop while another is not.
        let read: Box<dyn Fn(&[u8]) -> _> = black_box(Box::new(read));
        let digests: Option<Vec<_>> = messages.iter().map(|message| read(message)).collect();
        let digests = digests.unwrap_or_else(|| panic!("{name} refuses a message"));
        assert!(self.digests.is_empty() || self.digests == digests, "{name} reads other values");
        self.digests = digests;
        self.table.row(name, messages.iter().map(Vec::len).sum::<usize>() as f64 / messages.len() as f64);
        self.table.cell(name, "read", move |pass, meter| {
            // The copy is in the cache, as a message that has just arrived is.
            let messages = window(messages, pass).to_vec();
            meter.measure(WINDOW, || messages.iter().for_each(|message| _ = black_box(read(message))))
        });
    }

    /// Adds a contestant's writer, with a way to build its own value for the message of each index.
    fn writer<T: 'a>(
        &mut self,
        name: &'static str,
        build: impl Fn(usize) -> T + 'a,
        write: impl Fn(&T, &mut [u8]) -> Option<usize> + 'a,
    ) {
        let write: Box<Write<T>> = black_box(Box::new(write));
        for (index, message) in self.messages.iter().enumerate() {
            let value = build(index);
            assert!(encode(&value, &write) == *message, "{name} writes other bytes");
            assert!(
                write(&value, &mut [0; ROOM][..message.len() - 1]).is_none(),
                "{name} misses a short buffer"
            );
        }
        let mut buffer = vec![0; ROOM];
        let indices = Vec::from_iter(0..self.messages.len());
        self.table.cell(name, "write", move |pass, meter| {
            // The values are in the cache, as one that has just been built is.
            let values: Vec<_> = window(&indices, pass).iter().map(|index| build(*index)).collect();
            meter.measure(WINDOW, || values.iter().for_each(|value| _ = black_box(write(value, &mut buffer))))
        });
    }

    /// Adds a crate that reads into values of its own, and writes from them.
    #[cfg(feature = "peers")]
    fn owner<T: subjects::peers::wire::Owned + 'a>(&mut self, name: &'static str) {
        self.reader(name, |bytes| Some(T::parse(bytes)?.digest()));
        let messages = self.messages;
        self.writer(name, |index| T::parse(&messages[index]).expect("it was read before"), T::emit);
    }
}
