//! The declarations of `examples/h264`, as they are.

use rig_rep::wire::Wire;

use crate::contest::Contestant;
use crate::example::sps::Sps;

impl Contestant for Sps {
    fn read(bytes: &[u8]) -> Option<Self> {
        Self::from_wire(bytes).ok()
    }

    fn write(&self, buffer: &mut [u8]) -> Option<usize> {
        self.write_wire(buffer).ok()
    }

    fn landmarks(&self) -> [u32; 3] {
        let timing = self.vui.as_ref().and_then(|vui| vui.timing.as_ref());
        let time_scale = timing.map_or(0, |timing| timing.time_scale);
        [self.profile_idc.into(), self.pic_width_in_mbs_minus1.get(), time_scale]
    }
}
