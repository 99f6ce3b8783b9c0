//! The messages of a track, each with its status byte.

use rig_rep::int::{Ranged, u4, u24, u28};
use rig_rep::{Const, Unknown, wire::*};

/// Some programs pad these numbers, so each keeps its width.
pub type Quantity = AnyWidth<Vlq<u28>>;

/// A data byte. Its top bit is clear, since that bit marks a status byte.
pub type Data = Ranged<u8, 0, 127>;

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged)]
pub enum Message<'a> {
    Voice(Voice),
    SysEx(Const<u8, 0xf0>, Bytes<'a>),
    Escape(Const<u8, 0xf7>, Bytes<'a>),
    Meta {
        status: Const<u8, 0xff>,
        kind: Implied<u8>,
        len: Implied<Quantity>,
        #[rep(tag = kind, bytes = len)]
        meta: Meta<'a>,
    },
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, tag_bits = 4)]
pub enum Voice {
    #[rep(tag = 8)]
    NoteOff {
        channel: u4,
        key: Data,
        velocity: Data,
    },
    NoteOn {
        channel: u4,
        key: Data,
        velocity: Data,
    },
    KeyPressure {
        channel: u4,
        key: Data,
        pressure: Data,
    },
    Control {
        channel: u4,
        controller: Data,
        value: Data,
    },
    Program {
        channel: u4,
        program: Data,
    },
    ChannelPressure {
        channel: u4,
        pressure: Data,
    },
    PitchBend {
        channel: u4,
        low: Data,
        high: Data,
    },
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Bytes<'a> {
    pub len: Implied<Quantity>,
    #[rep(bytes = len)]
    pub data: &'a [u8],
}

/// The standard lets an event be longer than a reader expects, so each keeps whatever `more` it has.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum Meta<'a> {
    #[rep(tag = 1)]
    Text(#[rep(rest)] &'a [u8]),
    Copyright(#[rep(rest)] &'a [u8]),
    TrackName(#[rep(rest)] &'a [u8]),
    Instrument(#[rep(rest)] &'a [u8]),
    Lyric(#[rep(rest)] &'a [u8]),
    Marker(#[rep(rest)] &'a [u8]),
    #[rep(tag = 0x2f)]
    EndOfTrack {
        #[rep(rest)]
        more: &'a [u8],
    },
    #[rep(tag = 0x51)]
    Tempo {
        microseconds_per_quarter: u24,
        #[rep(rest)]
        more: &'a [u8],
    },
    #[rep(tag = 0x58)]
    TimeSignature {
        numerator: u8,
        log2_denominator: u8,
        /// The metronome's two bytes, which some programs leave out.
        #[rep(rest)]
        more: &'a [u8],
    },
    KeySignature {
        sharps: i8,
        is_minor: u8,
        #[rep(rest)]
        more: &'a [u8],
    },
    Other(Unknown<Self, u8>, #[rep(rest)] &'a [u8]),
}
