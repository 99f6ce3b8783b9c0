//! The hand-written parser and writer of h264-reader, with its code for escapes left out.

use h264_reader::nal::sps::SeqParameterSet;
use h264_reader::nal::{NalHeader, UnitType, WritableNal};
use h264_reader::rbsp::{BitReader, BitWriter};

use crate::contest::Contestant;

pub struct Unit {
    header: u8,
    sps: SeqParameterSet,
}

impl Contestant for Unit {
    fn read(bytes: &[u8]) -> Option<Self> {
        let (&header, payload) = bytes.split_first()?;
        if NalHeader::new(header).ok()?.nal_unit_type() != UnitType::SeqParameterSet {
            return None;
        }
        Some(Self { header, sps: SeqParameterSet::from_bits(BitReader::new(payload)).ok()? })
    }

    fn write(&self, buffer: &mut [u8]) -> Option<usize> {
        let room = buffer.len();
        let (header, payload) = buffer.split_first_mut()?;
        *header = self.header;
        let mut writer = BitWriter::new(payload);
        self.sps.write_bits(&mut writer).ok()?;
        Some(room - writer.into_writer().len())
    }

    fn landmarks(&self) -> [u32; 3] {
        let timing = self.sps.vui_parameters.as_ref().and_then(|vui| vui.timing_info.as_ref());
        let time_scale = timing.map_or(0, |timing| timing.time_scale);
        [u8::from(self.sps.profile_idc).into(), self.sps.pic_width_in_mbs_minus1, time_scale]
    }
}
