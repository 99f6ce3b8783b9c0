//! The set in deku, with the same fields and limits as ours. Its Exp-Golomb codes are by hand.

use deku::ctx::{BitSize, Endian};
use deku::no_std_io::{Read, Seek, Write};
use deku::prelude::*;

use crate::contest::Contestant;

fn refusal(text: &'static str) -> DekuError {
    DekuError::Assertion(text.into())
}

/// `ue(v)` of at most `MOST`.
#[derive(Clone, Copy)]
struct Ue<const MOST: u32 = { u32::MAX }>(u32);

impl<const MOST: u32> DekuReader<'_, Endian> for Ue<MOST> {
    fn from_reader_with_ctx<R: Read + Seek>(
        reader: &mut Reader<R>,
        endian: Endian,
    ) -> Result<Self, DekuError> {
        let mut zeros = 0;
        while u8::from_reader_with_ctx(reader, (endian, BitSize(1)))? == 0 {
            zeros += 1;
            if zeros == 32 {
                return Err(refusal("the code is too long"));
            }
        }
        let last = if zeros == 0 { 0 } else { u32::from_reader_with_ctx(reader, (endian, BitSize(zeros)))? };
        let number = (1 << zeros | last) - 1;
        if number <= MOST { Ok(Self(number)) } else { Err(refusal("the number is too large")) }
    }
}

impl<const MOST: u32> DekuWriter<Endian> for Ue<MOST> {
    fn to_writer<W: Write + Seek>(&self, writer: &mut Writer<W>, endian: Endian) -> Result<(), DekuError> {
        let code = u64::from(self.0) + 1;
        code.to_writer(writer, (endian, BitSize(2 * code.ilog2() as usize + 1)))
    }
}

/// `se(v)`.
struct Se(i32);

impl DekuReader<'_, Endian> for Se {
    fn from_reader_with_ctx<R: Read + Seek>(
        reader: &mut Reader<R>,
        endian: Endian,
    ) -> Result<Self, DekuError> {
        let Ue::<{ u32::MAX }>(rank) = Ue::from_reader_with_ctx(reader, endian)?;
        let half = rank.div_ceil(2) as i32;
        Ok(Self(if rank % 2 == 1 { half } else { -half }))
    }
}

impl DekuWriter<Endian> for Se {
    fn to_writer<W: Write + Seek>(&self, writer: &mut Writer<W>, endian: Endian) -> Result<(), DekuError> {
        Ue::<{ u32::MAX }>(2 * self.0.unsigned_abs() - u32::from(self.0 > 0)).to_writer(writer, endian)
    }
}

/// A `T` after a flag which says that it is there.
struct Flagged<T>(Option<T>);

impl<'a, T: DekuReader<'a, Endian>> DekuReader<'a, Endian> for Flagged<T> {
    fn from_reader_with_ctx<R: Read + Seek>(
        reader: &mut Reader<R>,
        endian: Endian,
    ) -> Result<Self, DekuError> {
        let is_there = bool::from_reader_with_ctx(reader, (endian, BitSize(1)))?;
        is_there.then(|| T::from_reader_with_ctx(reader, endian)).transpose().map(Self)
    }
}

impl<T: DekuWriter<Endian>> DekuWriter<Endian> for Flagged<T> {
    fn to_writer<W: Write + Seek>(&self, writer: &mut Writer<W>, endian: Endian) -> Result<(), DekuError> {
        self.0.is_some().to_writer(writer, (endian, BitSize(1)))?;
        self.0.to_writer(writer, endian)
    }
}

struct ScalingList<const SIZE: usize>(Vec<i8>);

impl<const SIZE: usize> DekuReader<'_, Endian> for ScalingList<SIZE> {
    fn from_reader_with_ctx<R: Read + Seek>(
        reader: &mut Reader<R>,
        endian: Endian,
    ) -> Result<Self, DekuError> {
        let mut deltas = Vec::with_capacity(SIZE);
        let mut scale = 8u8;
        while scale != 0 && deltas.len() < SIZE {
            let delta = i8::try_from(Se::from_reader_with_ctx(reader, endian)?.0)?;
            scale = scale.wrapping_add_signed(delta);
            deltas.push(delta);
        }
        Ok(Self(deltas))
    }
}

impl<const SIZE: usize> DekuWriter<Endian> for ScalingList<SIZE> {
    fn to_writer<W: Write + Seek>(&self, writer: &mut Writer<W>, endian: Endian) -> Result<(), DekuError> {
        self.0.iter().try_for_each(|delta| Se((*delta).into()).to_writer(writer, endian))
    }
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "big")]
pub struct Sps {
    #[deku(assert = "*header & 0x9f == 7")]
    header: u8,
    profile_idc: u8,
    constraint_set_flags: u8,
    level_idc: u8,
    id: Ue<31>,
    #[deku(cond = "states_samples(*profile_idc)")]
    samples: Option<Samples>,
    log2_max_frame_num_minus4: Ue<12>,
    pic_order_cnt_type: Ue<2>,
    #[deku(cond = "pic_order_cnt_type.0 == 0")]
    log2_max_pic_order_cnt_lsb_minus4: Option<Ue<12>>,
    #[deku(cond = "pic_order_cnt_type.0 == 1")]
    cycle: Option<Cycle>,
    max_num_ref_frames: Ue<16>,
    gaps_allowed: Bit,
    width_minus1: Ue,
    height_minus1: Ue,
    frame_mbs_only: Bit,
    #[deku(cond = "!frame_mbs_only.0")]
    mb_adaptive: Option<Bit>,
    direct_8x8_inference: Bit,
    cropping: Flagged<[Ue; 4]>,
    vui: Flagged<Vui>,
    #[deku(assert = "stop.0")]
    stop: Bit,
}

fn states_samples(profile_idc: u8) -> bool {
    matches!(profile_idc, 44 | 83 | 86 | 100 | 110 | 118 | 122 | 128 | 134 | 135 | 138 | 139 | 244)
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Bit(#[deku(bits = 1)] bool);

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Samples {
    chroma_format: Ue<3>,
    #[deku(cond = "chroma_format.0 == 3")]
    separate_planes: Option<Bit>,
    luma_minus8: Ue<6>,
    chroma_minus8: Ue<6>,
    bypass: Bit,
    has_matrix: Bit,
    #[deku(count = "if has_matrix.0 { 6 } else { 0 }")]
    lists_4x4: Vec<Flagged<ScalingList<16>>>,
    #[deku(count = "if !has_matrix.0 { 0 } else if chroma_format.0 == 3 { 6 } else { 2 }")]
    lists_8x8: Vec<Flagged<ScalingList<64>>>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Cycle {
    always_zero: Bit,
    non_ref: Se,
    top_to_bottom: Se,
    len: Ue<255>,
    #[deku(count = "len.0")]
    offsets: Vec<Se>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Vui {
    aspect_ratio: Flagged<AspectRatio>,
    overscan: Flagged<Bit>,
    signal: Flagged<Signal>,
    chroma_location: Flagged<[Ue<5>; 2]>,
    timing: Flagged<Timing>,
    nal_hrd: Flagged<Hrd>,
    vcl_hrd: Flagged<Hrd>,
    #[deku(cond = "nal_hrd.0.is_some() || vcl_hrd.0.is_some()")]
    low_delay: Option<Bit>,
    pic_struct: Bit,
    restrictions: Flagged<Restrictions>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct AspectRatio {
    idc: u8,
    #[deku(cond = "*idc == 255")]
    extended: Option<[u16; 2]>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Signal {
    #[deku(bits = 3)]
    format: u8,
    full_range: Bit,
    colours: Flagged<[u8; 3]>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Timing {
    units_in_tick: u32,
    time_scale: u32,
    fixed_rate: Bit,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Hrd {
    count_minus1: Ue<31>,
    #[deku(bits = 4)]
    bit_rate_scale: u8,
    #[deku(bits = 4)]
    cpb_size_scale: u8,
    #[deku(count = "count_minus1.0 + 1")]
    schedules: Vec<Schedule>,
    #[deku(bits = 5)]
    initial_removal_minus1: u8,
    #[deku(bits = 5)]
    removal_minus1: u8,
    #[deku(bits = 5)]
    output_minus1: u8,
    #[deku(bits = 5)]
    time_offset: u8,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Schedule {
    bit_rate_minus1: Ue,
    cpb_size_minus1: Ue,
    is_constant: Bit,
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Restrictions {
    over_boundaries: Bit,
    limits: [Ue<16>; 6],
}

impl Contestant for Sps {
    fn read(bytes: &[u8]) -> Option<Self> {
        Self::from_bytes((bytes, 0)).ok().map(|(_, sps)| sps)
    }

    fn write(&self, buffer: &mut [u8]) -> Option<usize> {
        self.to_slice(buffer).ok()
    }

    fn landmarks(&self) -> [u32; 3] {
        let timing = self.vui.0.as_ref().and_then(|vui| vui.timing.0.as_ref());
        [self.profile_idc.into(), self.width_minus1.0, timing.map_or(0, |timing| timing.time_scale)]
    }
}
