//! Random sequence parameter sets, written step by step as sections 7.3.2.1 and E.1 of H.264 lay them out.
//!
//! It uses nothing of the library. The benchmark has h264-reader and deku read and write the same sets.

use fastrand::Rng;
use std::ops::RangeInclusive;

/// A NAL unit without escapes, and the syntax elements in it.
pub struct Sample {
    pub bytes: Vec<u8>,
    pub elements: Vec<(String, i128)>,
}

pub fn sample(rng: &mut Rng) -> Sample {
    let mut writer = Writer { rng, bits: Vec::new(), elements: Vec::new() };
    writer.sps();
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, bit| byte >> 1 | u8::from(*bit) << 7);
    Sample { bytes: writer.bits.chunks(8).map(byte).collect(), elements: writer.elements }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    bits: Vec<bool>,
    elements: Vec<(String, i128)>,
}

/// The range of this one number.
fn just(number: i128) -> RangeInclusive<i128> {
    number..=number
}

impl Writer<'_> {
    fn choose(&mut self, name: &str, range: RangeInclusive<i128>) -> i128 {
        let value = self.rng.i128(range);
        self.elements.push((name.into(), value));
        value
    }

    fn push(&mut self, number: i128, width: u32) {
        self.bits.extend((0..width).rev().map(|bit| number >> bit & 1 == 1));
    }

    fn push_code(&mut self, rank: i128) {
        self.push(rank + 1, 2 * (rank + 1).ilog2() + 1);
    }

    fn u_in(&mut self, name: &str, width: u32, range: RangeInclusive<i128>) -> i128 {
        let value = self.choose(name, range);
        self.push(value, width);
        value
    }

    fn u(&mut self, name: &str, width: u32) -> i128 {
        self.u_in(name, width, 0..=(1 << width) - 1)
    }

    fn flag(&mut self, name: &str) -> bool {
        self.u(name, 1) == 1
    }

    fn ue(&mut self, name: &str, range: RangeInclusive<i128>) -> i128 {
        let value = self.choose(name, range);
        self.push_code(value);
        value
    }

    fn se(&mut self, name: &str, range: RangeInclusive<i128>) -> i128 {
        let value = self.choose(name, range);
        self.push_code(if value > 0 { 2 * value - 1 } else { -2 * value });
        value
    }

    /// A limit of up to `bits` bits, so that short codes and long ones both occur.
    fn limit(&mut self, bits: u32) -> i128 {
        (1 << self.rng.u32(1..=bits)) - 2
    }

    fn offset(&mut self, name: &str) {
        let limit = self.limit(31);
        self.se(name, -limit..=limit);
    }

    fn sps(&mut self) {
        self.u_in("forbidden_zero_bit", 1, just(0));
        self.u_in("nal_ref_idc", 2, just(3));
        self.u_in("nal_unit_type", 5, just(7));
        let profiles = [66, 77, 88, 100, 110, 122, 244, 44, 83, 86, 118, 128, 138, 139, 134, 135];
        let profile = self.rng.usize(..profiles.len());
        self.u_in("profile_idc", 8, just(profiles[profile]));
        for index in 0..6 {
            self.flag(&format!("constraint_set{index}_flag"));
        }
        self.u_in("reserved_zero_2bits", 2, just(0));
        self.u_in("level_idc", 8, 51..=52);
        self.ue("seq_parameter_set_id", 0..=31);
        if profile >= 3 {
            self.samples();
        }

        self.ue("log2_max_frame_num_minus4", 0..=12);
        self.pic_order_cnt();
        self.ue("max_num_ref_frames", 0..=4);
        self.flag("gaps_in_frame_num_value_allowed_flag");
        self.ue("pic_width_in_mbs_minus1", 0..=119);
        self.ue("pic_height_in_map_units_minus1", 0..=67);
        if !self.flag("frame_mbs_only_flag") {
            self.flag("mb_adaptive_frame_field_flag");
        }
        self.flag("direct_8x8_inference_flag");
        if self.flag("frame_cropping_flag") {
            for side in ["left", "right", "top", "bottom"] {
                self.ue(&format!("frame_crop_{side}_offset"), 0..=3);
            }
        }
        if self.flag("vui_parameters_present_flag") {
            self.vui();
        }
        self.u_in("rbsp_stop_one_bit", 1, just(1));
    }

    fn samples(&mut self) {
        let chroma_format = self.ue("chroma_format_idc", 0..=3);
        if chroma_format == 3 {
            self.flag("separate_colour_plane_flag");
        }
        self.ue("bit_depth_luma_minus8", 0..=6);
        self.ue("bit_depth_chroma_minus8", 0..=6);
        self.flag("qpprime_y_zero_transform_bypass_flag");
        if self.flag("seq_scaling_matrix_present_flag") {
            for index in 0..if chroma_format == 3 { 12 } else { 8 } {
                if self.flag(&format!("seq_scaling_list_present_flag[{index}]")) {
                    self.scaling_list(if index < 6 { 16 } else { 64 });
                }
            }
        }
    }

    fn scaling_list(&mut self, size: usize) {
        let mut scale = 8;
        for index in 0..size {
            let range = match self.rng.u8(..32) {
                0 => just(i128::from((256 - scale) as i8)),
                1 => -128..=127,
                _ => -2..=5,
            };
            scale = (scale + self.se(&format!("delta_scale[{index}]"), range) + 256) % 256;
            if scale == 0 {
                break;
            }
        }
    }

    fn pic_order_cnt(&mut self) {
        match self.ue("pic_order_cnt_type", 0..=2) {
            0 => _ = self.ue("log2_max_pic_order_cnt_lsb_minus4", 0..=12),
            1 => {
                self.flag("delta_pic_order_always_zero_flag");
                self.offset("offset_for_non_ref_pic");
                self.offset("offset_for_top_to_bottom_field");
                for index in 0..self.ue("num_ref_frames_in_pic_order_cnt_cycle", 0..=8) {
                    self.offset(&format!("offset_for_ref_frame[{index}]"));
                }
            }
            _ => {}
        }
    }

    fn vui(&mut self) {
        if self.flag("aspect_ratio_info_present_flag") {
            let ratios = if self.rng.bool() { just(255) } else { 0..=16 };
            if self.u_in("aspect_ratio_idc", 8, ratios) == 255 {
                self.u("sar_width", 16);
                self.u("sar_height", 16);
            }
        }
        if self.flag("overscan_info_present_flag") {
            self.flag("overscan_appropriate_flag");
        }
        if self.flag("video_signal_type_present_flag") {
            self.u("video_format", 3);
            self.flag("video_full_range_flag");
            if self.flag("colour_description_present_flag") {
                self.u("colour_primaries", 8);
                self.u("transfer_characteristics", 8);
                self.u("matrix_coefficients", 8);
            }
        }
        if self.flag("chroma_loc_info_present_flag") {
            self.ue("chroma_sample_loc_type_top_field", 0..=5);
            self.ue("chroma_sample_loc_type_bottom_field", 0..=5);
        }
        if self.flag("timing_info_present_flag") {
            self.u_in("num_units_in_tick", 32, 1..=1001);
            self.u("time_scale", 32);
            self.flag("fixed_frame_rate_flag");
        }

        let has_nal_hrd = self.hrd("nal_hrd_parameters_present_flag");
        let has_vcl_hrd = self.hrd("vcl_hrd_parameters_present_flag");
        if has_nal_hrd || has_vcl_hrd {
            self.flag("low_delay_hrd_flag");
        }
        self.flag("pic_struct_present_flag");
        if self.flag("bitstream_restriction_flag") {
            self.flag("motion_vectors_over_pic_boundaries_flag");
            self.ue("max_bytes_per_pic_denom", 0..=16);
            self.ue("max_bits_per_mb_denom", 0..=16);
            self.ue("log2_max_mv_length_horizontal", 0..=15);
            self.ue("log2_max_mv_length_vertical", 0..=15);
            self.ue("max_num_reorder_frames", 0..=4);
            self.ue("max_dec_frame_buffering", 4..=8);
        }
    }

    /// Writes the flag and perhaps the parameters, and tells whether they are there.
    fn hrd(&mut self, flag: &str) -> bool {
        if !self.flag(flag) {
            return false;
        }

        let last = self.ue("cpb_cnt_minus1", 0..=3);
        self.u("bit_rate_scale", 4);
        self.u("cpb_size_scale", 4);
        for index in 0..=last {
            let limit = self.limit(32);
            self.ue(&format!("bit_rate_value_minus1[{index}]"), 0..=limit);
            self.ue(&format!("cpb_size_value_minus1[{index}]"), 0..=limit);
            self.flag(&format!("cbr_flag[{index}]"));
        }
        self.u("initial_cpb_removal_delay_length_minus1", 5);
        self.u("cpb_removal_delay_length_minus1", 5);
        self.u("dpb_output_delay_length_minus1", 5);
        self.u("time_offset_length", 5);
        true
    }
}
