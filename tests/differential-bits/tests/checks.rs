//! One type against the reference.

use crate::floor::Floor;
use crate::generator::Case;
use crate::subject::Subject;
use fastrand::Rng;
use rig_rep::wire::WireReader;
use rig_rep_core::model::bit_stream::{Datum, Lexicon};
use std::io::{self, Read};

const ROUNDS: usize = 150;
/// What is in a buffer before it is written.
const DIRT: u8 = 0xa5;

pub struct Floors {
    written: Floor,
    mutants_written: Floor,
    mutants_refused: Floor,
    damage_read: Floor,
    damage_refused: Floor,
}

impl Floors {
    pub fn new() -> Self {
        let floor = |what, percent| Floor::once_drawn(1000, what, percent);
        Self {
            written: floor("samples that are written", 30),
            mutants_written: floor("changed values that are written", 10),
            mutants_refused: floor("changed values that are refused", 2),
            damage_read: floor("damaged bytes that are read", 10),
            damage_refused: floor("damaged bytes that are refused", 10),
        }
    }
}

/// Changes one part of a value, often to the same part of another.
fn mutate(datum: &mut Datum, other: &Datum, rng: &mut Rng) {
    match (&mut *datum, other) {
        (Datum::Arm(arm, fields), Datum::Arm(same, others)) if arm == same && !fields.is_empty() => {
            let index = rng.usize(..fields.len());
            mutate(&mut fields[index], &others[index], rng);
        }
        (Datum::Optional(Some(inner)), Datum::Optional(Some(other))) => mutate(inner, other, rng),
        (Datum::List(elements), Datum::List(others)) if !elements.is_empty() => {
            let index = rng.usize(..elements.len());
            let other = rng.choice(others).unwrap_or(&elements[0]).clone();
            match rng.u8(..4) {
                0 => drop(elements.remove(index)),
                1 => elements.extend(vec![other; rng.usize(1..20)]),
                _ => mutate(&mut elements[index], &other, rng),
            }
        }
        (Datum::Number(number), _) if rng.bool() => *number = [rng.i128(-1..8), 2 * *number][rng.usize(..2)],
        _ => *datum = other.clone(),
    }
}

/// Gives its bytes in pieces of random sizes.
struct Pieces<'a>(&'a [u8], Rng);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.1.usize(1..12).min(buffer.len());
        self.0.read(&mut buffer[..len])
    }
}

pub struct Trial<'a> {
    pub lexicon: &'a Lexicon,
    pub case: &'a Case,
    pub subject: &'a Subject,
    pub floors: &'a Floors,
    pub rng: Rng,
}

impl Trial<'_> {
    pub fn run(&mut self) {
        for _ in 0..ROUNDS {
            let args = &self.case.sample_args(&mut self.rng);
            let [datum, other] = [(); 2].map(|()| self.sample(args));
            let bytes = datum.as_ref().and_then(|datum| self.write(datum, args));
            let Some(bytes) = self.floors.written.keep(bytes) else { continue };
            self.cut(&bytes, args);
            self.damage(&bytes, args);
            self.stream(&bytes, args);

            let (Some(datum), Some(other)) = (datum, other) else { continue };
            for _ in 0..4 {
                let mut mutant = datum.clone();
                mutate(&mut mutant, &other, &mut self.rng);
                if (self.subject.build)(&mutant).is_some() {
                    let is_written = self.write(&mutant, args).is_some();
                    self.floors.mutants_written.count(is_written);
                    self.floors.mutants_refused.count(!is_written);
                }
            }
        }
    }

    fn sample(&mut self, args: &[i128]) -> Option<Datum> {
        self.lexicon.sample(&self.case.name, args, &mut || self.rng.u128(..))
    }

    /// Both sides must write the same bytes, or both refuse.
    fn write(&mut self, datum: &Datum, args: &[i128]) -> Option<Vec<u8>> {
        let value = (self.subject.build)(datum).expect("it is a value of the type");
        let expected = self.lexicon.write(&self.case.name, args, datum);
        let mut buffer = vec![DIRT; value.wire_len(args) + 4096];
        let written = value.write(&mut buffer, args);
        let found = written.ok().map(|len| &buffer[..len]);
        assert_eq!(found, expected.as_deref(), "{written:?} for {value:?} with {args:?}");

        let Some(bytes) = expected else {
            assert_eq!(written.unwrap_err().needed(), None, "{value:?}");
            return None;
        };
        assert!(buffer[bytes.len()..].iter().all(|byte| *byte == DIRT), "{value:?} writes past its end");
        assert_eq!(value.wire_len(args), bytes.len(), "{value:?}");
        let room = self.rng.usize(..bytes.len());
        assert_eq!(value.write(&mut buffer[..room], args).unwrap_err().needed(), Some(bytes.len() - room));

        let followed = [&bytes[..], &[self.rng.u8(..); 9][self.rng.usize(..10)..]].concat();
        assert_eq!(self.read(&followed, args), Some((datum.clone(), bytes.len())));
        Some(bytes)
    }

    /// Both sides must read the same value from the same number of bytes, or both refuse.
    fn read(&mut self, bytes: &[u8], args: &[i128]) -> Option<(Datum, usize)> {
        let found = (self.subject.read)(bytes, args);
        let Some((datum, bits)) = self.lexicon.read(&self.case.name, args, bytes) else {
            let error = found.expect_err(&format!("the reference refuses {bytes:02x?} with {args:?}"));
            assert!(error.offset() <= bytes.len(), "{error} in {bytes:02x?}");

            let longer = [bytes, &Vec::from_iter((0..40).map(|_| self.rng.u8(..)))].concat();
            if let Some((_, bits)) = self.lexicon.read(&self.case.name, args, &longer) {
                let lacking = bits.div_ceil(8) - bytes.len();
                assert!(
                    error.needed().is_some_and(|needed| needed <= lacking),
                    "{error}, but {longer:02x?} do"
                );
            }
            return None;
        };

        let len = bits.div_ceil(8);
        let value = (self.subject.build)(&datum).expect("it is a value of the type");
        assert_eq!(found, Ok((format!("{value:?}"), len)), "{bytes:02x?} with {args:?}");
        for (extent, size) in [(self.subject.in_bits, bits), (self.subject.in_bytes, len)] {
            assert!(
                extent.min() <= size && extent.max().is_none_or(|max| size <= max),
                "{size} in {extent:?}"
            );
        }
        Some((datum, len))
    }

    /// A part of a value is incomplete, and asks for no more than it lacks.
    fn cut(&mut self, bytes: &[u8], args: &[i128]) {
        for len in [self.rng.usize(..bytes.len()), bytes.len() - 1] {
            let error = (self.subject.read)(&bytes[..len], args).expect_err("it is cut");
            let is_right = error.needed().is_some_and(|needed| (1..=bytes.len() - len).contains(&needed));
            assert!(is_right, "{error} after {len} of {bytes:02x?}");
        }
    }

    fn damage(&mut self, bytes: &[u8], args: &[i128]) {
        for _ in 0..4 {
            let mut damaged = bytes.to_vec();
            damaged[self.rng.usize(..bytes.len())] ^= 1 << self.rng.u8(..8);
            let read = self.read(&damaged, args);
            self.floors.damage_refused.count(read.is_none());
            let Some((datum, len)) = self.floors.damage_read.keep(read) else { continue };

            let written = self.write(&datum, args).expect("what was read can be written");
            assert!(!self.subject.in_bytes.is_canonical() || written == damaged[..len], "{damaged:02x?}");
        }
    }

    fn stream(&mut self, bytes: &[u8], args: &[i128]) {
        let (expected, _) = (self.subject.read)(bytes, args).expect("it was read before");
        let twice = bytes.repeat(2);
        let mut reader = WireReader::new(Pieces(&twice, self.rng.fork()));
        for expected in [Some(&expected), Some(&expected), None] {
            let found = reader.read_by(|input| (self.subject.streamed)(input, args));
            assert_eq!(found.expect("the stream is in order").as_ref(), expected);
        }
    }
}
