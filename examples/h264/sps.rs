//! A sequence parameter set, from section 7.3.2.1 of H.264. The names and the ranges are the standard's.

use super::scaling::ScalingList;
use super::vui::Vui;
use rig_rep::wire::{ExpGolomb, Implied, Wire};
use rig_rep::{Const, int::*};

/// `ue(v)`.
pub type Ue = ExpGolomb<u32>;
/// `se(v)`.
pub type Se = ExpGolomb<i32>;
/// `ue(v)` with a limit.
pub type UpTo<const MOST: i128> = ExpGolomb<Ranged<u8, 0, MOST>>;

/// The whole NAL unit, without its emulation-prevention bytes.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
pub struct Sps {
    pub forbidden_zero_bit: Const<u1, 0>,
    pub nal_ref_idc: u2,
    pub nal_unit_type: Const<u5, 7>,
    pub profile_idc: u8,
    pub constraint_set_flags: [bool; 6],
    /// A decoder must ignore them.
    pub reserved_zero_2bits: u2,
    pub level_idc: u8,
    pub seq_parameter_set_id: UpTo<31>,
    #[rep(when = states_samples(profile_idc))]
    pub samples: Option<Samples>,
    pub log2_max_frame_num_minus4: UpTo<12>,
    pub pic_order_cnt_type: Implied<ExpGolomb<u8>>,
    #[rep(tag = pic_order_cnt_type)]
    pub pic_order_cnt: PicOrderCnt,
    pub max_num_ref_frames: UpTo<16>,
    pub gaps_in_frame_num_value_allowed_flag: bool,
    pub pic_width_in_mbs_minus1: Ue,
    pub pic_height_in_map_units_minus1: Ue,
    pub frame_mbs_only_flag: Implied<bool>,
    #[rep(when = !frame_mbs_only_flag)]
    pub mb_adaptive_frame_field_flag: Option<bool>,
    pub direct_8x8_inference_flag: bool,
    pub frame_cropping_flag: Implied<bool>,
    #[rep(when = frame_cropping_flag)]
    pub cropping: Option<Cropping>,
    pub vui_parameters_present_flag: Implied<bool>,
    #[rep(when = vui_parameters_present_flag)]
    pub vui: Option<Vui>,
    /// The zeros after it are those that end any bit stream.
    pub rbsp_stop_one_bit: Const<u1, 1>,
}

/// Whether a profile allows other samples than 4:2:0 in 8 bits.
fn states_samples(profile_idc: u8) -> bool {
    matches!(profile_idc, 44 | 83 | 86 | 100 | 110 | 118 | 122 | 128 | 134 | 135 | 138 | 139 | 244)
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Samples {
    pub chroma_format_idc: UpTo<3>,
    #[rep(when = chroma_format_idc == 3)]
    pub separate_colour_plane_flag: Option<bool>,
    pub bit_depth_luma_minus8: UpTo<6>,
    pub bit_depth_chroma_minus8: UpTo<6>,
    pub qpprime_y_zero_transform_bypass_flag: bool,
    pub seq_scaling_matrix_present_flag: Implied<bool>,
    #[rep(when = seq_scaling_matrix_present_flag, args(chroma_format_idc == 3))]
    pub scaling_matrix: Option<ScalingMatrix>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream, params(is_444: bool))]
pub struct ScalingMatrix {
    #[rep(count = 6)]
    pub lists_4x4: Vec<OptionalList<16>>,
    #[rep(count = if is_444 { 6 } else { 2 })]
    pub lists_8x8: Vec<OptionalList<64>>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct OptionalList<const SIZE: usize> {
    pub seq_scaling_list_present_flag: Implied<bool>,
    #[rep(when = seq_scaling_list_present_flag)]
    pub delta_scale: Option<ScalingList<SIZE>>,
}

/// How the order of the pictures is counted. The variants are the types 0, 1 and 2.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub enum PicOrderCnt {
    LowBits {
        log2_max_pic_order_cnt_lsb_minus4: UpTo<12>,
    },
    Cycle {
        delta_pic_order_always_zero_flag: bool,
        offset_for_non_ref_pic: Se,
        offset_for_top_to_bottom_field: Se,
        num_ref_frames_in_pic_order_cnt_cycle: Implied<ExpGolomb<u8>>,
        #[rep(count = num_ref_frames_in_pic_order_cnt_cycle)]
        offset_for_ref_frame: Vec<Se>,
    },
    DecodingOrder,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
pub struct Cropping {
    pub frame_crop_left_offset: Ue,
    pub frame_crop_right_offset: Ue,
    pub frame_crop_top_offset: Ue,
    pub frame_crop_bottom_offset: Ue,
}

impl Sps {
    /// The width and the height in pixels, by section 7.4.2.1.1, unless the cropping leaves none.
    pub fn picture_size(&self) -> Option<[u64; 2]> {
        let wide = |code: Ue| u64::from(code.get());
        let fields = if self.mb_adaptive_frame_field_flag.is_some() { 2 } else { 1 };
        let width = 16 * (wide(self.pic_width_in_mbs_minus1) + 1);
        let height = 16 * (wide(self.pic_height_in_map_units_minus1) + 1) * fields;
        let Some(cropping) = &self.cropping else { return Some([width, height]) };

        // An offset counts samples of chroma.
        let chroma_format = self.samples.as_ref().map_or(1, |samples| samples.chroma_format_idc.get().get());
        let column = if matches!(chroma_format, 1 | 2) { 2 } else { 1 };
        let row = if chroma_format == 1 { 2 * fields } else { fields };
        let columns = wide(cropping.frame_crop_left_offset) + wide(cropping.frame_crop_right_offset);
        let rows = wide(cropping.frame_crop_top_offset) + wide(cropping.frame_crop_bottom_offset);
        let size = [width.saturating_sub(column * columns), height.saturating_sub(row * rows)];
        (!size.contains(&0)).then_some(size)
    }
}
