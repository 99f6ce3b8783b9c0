//! A scaling list, from section 7.3.2.1.1.1 of H.264. It is hand-written, since a running value ends it.

use rig_rep::wire::{BitInput, BitOutput, BitWire, ExpGolomb, Extent, WireError};

const FIRST_SCALE: u8 = 8;

/// The steps from each of `SIZE` scales to the next. They stop early where a scale comes to zero, which
/// stands for the last one repeated, or at the start for the default list.
#[derive(Clone, Debug, PartialEq)]
pub struct ScalingList<const SIZE: usize>(pub Vec<i8>);

impl<'a, const SIZE: usize> BitWire<'a> for ScalingList<SIZE> {
    type Args = ();
    const BIT_NAME: &'static str = "ScalingList";
    const BIT_EXTENT: Extent = Extent::new(1, Some(17 * SIZE));

    fn decode_bits(input: &mut BitInput<'a>, (): ()) -> Result<Self, WireError> {
        let mut deltas = Vec::with_capacity(SIZE);
        let mut scale = FIRST_SCALE;
        while scale != 0 && deltas.len() < SIZE {
            let delta = input.read::<ExpGolomb<i8>>()?.get();
            scale = scale.wrapping_add_signed(delta);
            deltas.push(delta);
        }
        Ok(Self(deltas))
    }

    fn encode_bits(&self, output: &mut BitOutput<'_>, (): ()) -> Result<(), WireError> {
        let mut scale = FIRST_SCALE;
        for (index, delta) in self.0.iter().enumerate() {
            if scale == 0 || index == SIZE {
                return Err(output.error("the list goes on after its end"));
            }
            output.write(&ExpGolomb::new(*delta))?;
            scale = scale.wrapping_add_signed(*delta);
        }
        if scale != 0 && self.0.len() < SIZE {
            return Err(output.error("the list is not full, and its last scale is not zero"));
        }
        Ok(())
    }
}
