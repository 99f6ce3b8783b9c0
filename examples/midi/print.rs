//! A line for each event. Text is escaped, so that it cannot steer a terminal.

use super::file::{Division, Midi};
use super::message::{Message, Meta, Voice};
use rig_rep::prelude::*;
use std::fmt::{Display, Formatter, Result};

impl Display for Midi<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "format {}, ", self.format.to_bits())?;
        match self.division {
            Division::PerQuarterNote { ticks } => write!(f, "{ticks} ticks per quarter note")?,
            Division::PerFrame { minus_rate, ticks } => {
                let rate = 128 - minus_rate.value();
                write!(f, "{ticks} ticks per frame, {rate} frames per second")?;
            }
        }

        for (number, track) in (1..).zip(&self.tracks) {
            for alien in track.aliens {
                let kind = alien.kind.get().to_be_bytes();
                write!(f, "\nchunk {} len={}", kind.escape_ascii(), alien.data.len())?;
            }

            write!(f, "\ntrack {number}")?;
            let mut time = 0;
            for event in &track.events.0 {
                time += u64::from(event.delta.get().value());
                write!(f, "\n{time:8}  {}", event.message)?;
            }
        }

        match self.trailer.len() {
            0 => Ok(()),
            len => write!(f, "\nand {len} bytes after the last track"),
        }
    }
}

impl Display for Message<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Voice(voice) => voice.fmt(f),
            Self::SysEx(_, bytes) => write!(f, "sysex {:02x?}", bytes.data),
            Self::Escape(_, bytes) => write!(f, "escape {:02x?}", bytes.data),
            Self::Meta { meta, .. } => meta.fmt(f),
        }
    }
}

impl Display for Voice {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::NoteOff { channel, key, velocity } => {
                write!(f, "note_off channel={channel} key={key} velocity={velocity}")
            }
            Self::NoteOn { channel, key, velocity } => {
                write!(f, "note_on channel={channel} key={key} velocity={velocity}")
            }
            Self::KeyPressure { channel, key, pressure } => {
                write!(f, "key_pressure channel={channel} key={key} pressure={pressure}")
            }
            Self::Control { channel, controller, value } => {
                write!(f, "control channel={channel} controller={controller} value={value}")
            }
            Self::Program { channel, program } => write!(f, "program channel={channel} program={program}"),
            Self::ChannelPressure { channel, pressure } => {
                write!(f, "channel_pressure channel={channel} pressure={pressure}")
            }
            Self::PitchBend { channel, low, high } => {
                let value = 128 * u16::from(high.get()) + u16::from(low.get());
                write!(f, "pitch_bend channel={channel} value={value}")
            }
        }
    }
}

impl Display for Meta<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let mut quote = |name, text: &[u8]| write!(f, "{name} \"{}\"", text.escape_ascii());
        match *self {
            Self::Text(text) => quote("text", text),
            Self::Copyright(text) => quote("copyright", text),
            Self::TrackName(text) => quote("track_name", text),
            Self::Instrument(text) => quote("instrument", text),
            Self::Lyric(text) => quote("lyric", text),
            Self::Marker(text) => quote("marker", text),
            Self::EndOfTrack { .. } => write!(f, "end_of_track"),
            Self::Tempo { microseconds_per_quarter, .. } => write!(f, "tempo {microseconds_per_quarter}"),
            Self::TimeSignature { numerator, log2_denominator, .. } => {
                write!(f, "time_signature {numerator}/2^{log2_denominator}")
            }
            Self::KeySignature { sharps, is_minor, .. } => {
                write!(f, "key_signature sharps={sharps} minor={is_minor}")
            }
            Self::Other(kind, data) => write!(f, "meta {:#04x} {data:02x?}", kind.get()),
        }
    }
}
