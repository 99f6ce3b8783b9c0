//! Video usability information and the hypothetical reference decoder, from section E.1 of H.264.

use super::sps::{Ue, UpTo};
use rig_rep::int::*;
use rig_rep::wire::{Implied, Wire};

const EXTENDED_SAR: u8 = 255;

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Vui {
    pub aspect_ratio_info_present_flag: Implied<bool>,
    #[rep(when = aspect_ratio_info_present_flag)]
    pub aspect_ratio: Option<AspectRatio>,
    pub overscan_info_present_flag: Implied<bool>,
    #[rep(when = overscan_info_present_flag)]
    pub overscan_appropriate_flag: Option<bool>,
    pub video_signal_type_present_flag: Implied<bool>,
    #[rep(when = video_signal_type_present_flag)]
    pub signal: Option<Signal>,
    pub chroma_loc_info_present_flag: Implied<bool>,
    #[rep(when = chroma_loc_info_present_flag)]
    pub chroma_location: Option<ChromaLocation>,
    pub timing_info_present_flag: Implied<bool>,
    #[rep(when = timing_info_present_flag)]
    pub timing: Option<Timing>,
    pub nal_hrd_parameters_present_flag: Implied<bool>,
    #[rep(when = nal_hrd_parameters_present_flag)]
    pub nal_hrd: Option<Hrd>,
    pub vcl_hrd_parameters_present_flag: Implied<bool>,
    #[rep(when = vcl_hrd_parameters_present_flag)]
    pub vcl_hrd: Option<Hrd>,
    #[rep(when = nal_hrd.is_some() || vcl_hrd.is_some())]
    pub low_delay_hrd_flag: Option<bool>,
    pub pic_struct_present_flag: bool,
    pub bitstream_restriction_flag: Implied<bool>,
    #[rep(when = bitstream_restriction_flag)]
    pub restrictions: Option<Restrictions>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct AspectRatio {
    pub aspect_ratio_idc: u8,
    #[rep(when = aspect_ratio_idc == EXTENDED_SAR)]
    pub extended: Option<SampleShape>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct SampleShape {
    pub sar_width: u16,
    pub sar_height: u16,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Signal {
    pub video_format: u3,
    pub video_full_range_flag: bool,
    pub colour_description_present_flag: Implied<bool>,
    #[rep(when = colour_description_present_flag)]
    pub colours: Option<Colours>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Colours {
    pub colour_primaries: u8,
    pub transfer_characteristics: u8,
    pub matrix_coefficients: u8,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct ChromaLocation {
    pub chroma_sample_loc_type_top_field: UpTo<5>,
    pub chroma_sample_loc_type_bottom_field: UpTo<5>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Timing {
    pub num_units_in_tick: u32,
    pub time_scale: u32,
    pub fixed_frame_rate_flag: bool,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Hrd {
    pub cpb_cnt_minus1: Implied<UpTo<31>>,
    pub bit_rate_scale: u4,
    pub cpb_size_scale: u4,
    #[rep(count = cpb_cnt_minus1 + 1)]
    pub schedules: Vec<Schedule>,
    pub initial_cpb_removal_delay_length_minus1: u5,
    pub cpb_removal_delay_length_minus1: u5,
    pub dpb_output_delay_length_minus1: u5,
    pub time_offset_length: u5,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Schedule {
    pub bit_rate_value_minus1: Ue,
    pub cpb_size_value_minus1: Ue,
    pub cbr_flag: bool,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Restrictions {
    pub motion_vectors_over_pic_boundaries_flag: bool,
    pub max_bytes_per_pic_denom: UpTo<16>,
    pub max_bits_per_mb_denom: UpTo<16>,
    pub log2_max_mv_length_horizontal: UpTo<16>,
    pub log2_max_mv_length_vertical: UpTo<16>,
    pub max_num_reorder_frames: UpTo<16>,
    pub max_dec_frame_buffering: UpTo<16>,
}
