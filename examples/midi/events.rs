//! Running status: a voice message may leave out its status byte if the one before had the same.
//!
//! No attribute describes state that passes from one element to the next, so this `Wire` is written by hand.
//! The standard says that other messages cancel the running status. Real files keep using it after them, so
//! this code allows that.

use super::message::{Data, Message, Quantity, Voice};
use rig_rep::wire::*;

#[derive(Clone, Debug, PartialEq)]
pub struct Events<'a>(pub Vec<Event<'a>>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event<'a> {
    /// The ticks since the event before.
    pub delta: Quantity,
    /// A writer may repeat the status or leave it out. Keeping its choice lets the file write back as it was.
    pub omits_status: bool,
    pub message: Message<'a>,
}

/// A status and two bytes of data.
const LONGEST_VOICE: usize = 3;

/// Reads a voice message as if `status` came before the input.
fn resume(status: u8, input: &mut Input<'_>) -> Result<Voice, WireError> {
    let whole: Vec<u8> = [status].iter().chain(input.remaining()).copied().take(LONGEST_VOICE).collect();
    let Ok((voice, _)) = Voice::from_wire_prefix(&whole) else {
        return Err(input.error("the message lacks a data byte"));
    };

    // The status was not part of the input.
    input.take(voice.wire_len() - 1)?;
    Ok(voice)
}

impl<'a> Wire<'a> for Events<'a> {
    type Args = ();
    const WIRE_NAME: &'static str = "Events";
    const EXTENT: Extent = Extent::new(0, None).taking_the_rest();

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        let mut events = Vec::new();
        let mut running = None;
        while !input.remaining().is_empty() {
            let delta = input.read()?;
            let ahead = input.remaining();
            let omits_status = Data::from_wire_prefix(ahead).is_ok();

            let message = if omits_status {
                let status = running.ok_or_else(|| input.error("there is no status to run on from"))?;
                Message::Voice(resume(status, input)?)
            } else {
                input.read()?
            };
            if !omits_status && matches!(message, Message::Voice(_)) {
                running = ahead.first().copied();
            }

            events.push(Event { delta, omits_status, message });
        }
        Ok(Self(events))
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        let mut running = None;
        for event in &self.0 {
            output.write(&event.delta)?;
            match event.message {
                Message::Voice(voice) => {
                    let mut bytes = [0; LONGEST_VOICE];
                    let len = voice.write_wire(&mut bytes)?;
                    let status = bytes[0];
                    if event.omits_status && running != Some(status) {
                        return Err(output.error("the status is left out, but is not the one that runs"));
                    }
                    running = Some(status);

                    let start = if event.omits_status { 1 } else { 0 };
                    output.write_bytes(&bytes[start..len])?;
                }
                _ if event.omits_status => {
                    return Err(output.error("only a voice message can omit its status"));
                }
                message => output.write(&message)?,
            }
        }
        Ok(())
    }
}
