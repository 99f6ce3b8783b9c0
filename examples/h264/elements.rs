//! The syntax elements of a sequence parameter set, in their order and under the standard's names.

use super::sps::{OptionalList, PicOrderCnt, Samples, Sps};
use super::vui::{Hrd, Vui};
use rig_rep::wire::Number;

#[derive(Default)]
struct Elements(Vec<(String, i128)>);

/// Adds these fields of a value, each under its own name.
macro_rules! fields {
    ($elements:ident, $value:ident: $($field:ident),*) => {
        $($elements.add(stringify!($field), &$value.$field);)*
    };
}

pub fn of(sps: &Sps) -> Vec<(String, i128)> {
    let mut elements = Elements::default();
    elements.sps(sps);
    elements.0
}

impl Elements {
    fn add(&mut self, name: impl Into<String>, value: &impl Number) {
        self.0.extend(value.to_number().map(|number| (name.into(), number)));
    }

    fn add_some(&mut self, name: &str, value: &Option<impl Number>) {
        if let Some(value) = value {
            self.add(name, value);
        }
    }

    /// Adds the flag which says that something is there, and gives that.
    fn flag<'a, T>(&mut self, name: &str, value: &'a Option<T>) -> Option<&'a T> {
        self.add(name, &value.is_some());
        value.as_ref()
    }

    fn sps(&mut self, sps: &Sps) {
        fields!(self, sps: forbidden_zero_bit, nal_ref_idc, nal_unit_type, profile_idc);
        for (index, flag) in sps.constraint_set_flags.iter().enumerate() {
            self.add(format!("constraint_set{index}_flag"), flag);
        }
        fields!(self, sps: reserved_zero_2bits, level_idc, seq_parameter_set_id);
        if let Some(samples) = &sps.samples {
            self.samples(samples);
        }
        fields!(self, sps: log2_max_frame_num_minus4);
        self.pic_order_cnt(&sps.pic_order_cnt);
        fields!(self, sps: max_num_ref_frames, gaps_in_frame_num_value_allowed_flag);
        fields!(self, sps: pic_width_in_mbs_minus1, pic_height_in_map_units_minus1);

        self.add("frame_mbs_only_flag", &sps.mb_adaptive_frame_field_flag.is_none());
        self.add_some("mb_adaptive_frame_field_flag", &sps.mb_adaptive_frame_field_flag);
        fields!(self, sps: direct_8x8_inference_flag);
        if let Some(cropping) = self.flag("frame_cropping_flag", &sps.cropping) {
            fields!(self, cropping: frame_crop_left_offset, frame_crop_right_offset);
            fields!(self, cropping: frame_crop_top_offset, frame_crop_bottom_offset);
        }
        if let Some(vui) = self.flag("vui_parameters_present_flag", &sps.vui) {
            self.vui(vui);
        }
        fields!(self, sps: rbsp_stop_one_bit);
    }

    fn samples(&mut self, samples: &Samples) {
        fields!(self, samples: chroma_format_idc);
        self.add_some("separate_colour_plane_flag", &samples.separate_colour_plane_flag);
        fields!(self, samples: bit_depth_luma_minus8, bit_depth_chroma_minus8);
        fields!(self, samples: qpprime_y_zero_transform_bypass_flag);
        if let Some(matrix) = self.flag("seq_scaling_matrix_present_flag", &samples.scaling_matrix) {
            self.lists(0, &matrix.lists_4x4);
            self.lists(matrix.lists_4x4.len(), &matrix.lists_8x8);
        }
    }

    fn lists<const SIZE: usize>(&mut self, first: usize, lists: &[OptionalList<SIZE>]) {
        for (index, list) in (first..).zip(lists) {
            let deltas = self.flag(&format!("seq_scaling_list_present_flag[{index}]"), &list.delta_scale);
            for (index, delta) in deltas.into_iter().flat_map(|deltas| &deltas.0).enumerate() {
                self.add(format!("delta_scale[{index}]"), delta);
            }
        }
    }

    fn pic_order_cnt(&mut self, count: &PicOrderCnt) {
        match count {
            PicOrderCnt::LowBits { log2_max_pic_order_cnt_lsb_minus4 } => {
                self.add("pic_order_cnt_type", &0);
                self.add("log2_max_pic_order_cnt_lsb_minus4", log2_max_pic_order_cnt_lsb_minus4);
            }
            PicOrderCnt::Cycle {
                delta_pic_order_always_zero_flag,
                offset_for_non_ref_pic,
                offset_for_top_to_bottom_field,
                offset_for_ref_frame,
                ..
            } => {
                self.add("pic_order_cnt_type", &1);
                self.add("delta_pic_order_always_zero_flag", delta_pic_order_always_zero_flag);
                self.add("offset_for_non_ref_pic", offset_for_non_ref_pic);
                self.add("offset_for_top_to_bottom_field", offset_for_top_to_bottom_field);
                self.add("num_ref_frames_in_pic_order_cnt_cycle", &offset_for_ref_frame.len());
                for (index, offset) in offset_for_ref_frame.iter().enumerate() {
                    self.add(format!("offset_for_ref_frame[{index}]"), offset);
                }
            }
            PicOrderCnt::DecodingOrder => self.add("pic_order_cnt_type", &2),
        }
    }

    fn vui(&mut self, vui: &Vui) {
        if let Some(ratio) = self.flag("aspect_ratio_info_present_flag", &vui.aspect_ratio) {
            fields!(self, ratio: aspect_ratio_idc);
            if let Some(shape) = &ratio.extended {
                fields!(self, shape: sar_width, sar_height);
            }
        }
        self.flag("overscan_info_present_flag", &vui.overscan_appropriate_flag);
        self.add_some("overscan_appropriate_flag", &vui.overscan_appropriate_flag);
        if let Some(signal) = self.flag("video_signal_type_present_flag", &vui.signal) {
            fields!(self, signal: video_format, video_full_range_flag);
            if let Some(colours) = self.flag("colour_description_present_flag", &signal.colours) {
                fields!(self, colours: colour_primaries, transfer_characteristics, matrix_coefficients);
            }
        }
        if let Some(location) = self.flag("chroma_loc_info_present_flag", &vui.chroma_location) {
            fields!(self, location: chroma_sample_loc_type_top_field, chroma_sample_loc_type_bottom_field);
        }
        if let Some(timing) = self.flag("timing_info_present_flag", &vui.timing) {
            fields!(self, timing: num_units_in_tick, time_scale, fixed_frame_rate_flag);
        }

        self.hrd("nal_hrd_parameters_present_flag", &vui.nal_hrd);
        self.hrd("vcl_hrd_parameters_present_flag", &vui.vcl_hrd);
        self.add_some("low_delay_hrd_flag", &vui.low_delay_hrd_flag);
        fields!(self, vui: pic_struct_present_flag);
        if let Some(limits) = self.flag("bitstream_restriction_flag", &vui.restrictions) {
            fields!(self, limits: motion_vectors_over_pic_boundaries_flag);
            fields!(self, limits: max_bytes_per_pic_denom, max_bits_per_mb_denom);
            fields!(self, limits: log2_max_mv_length_horizontal, log2_max_mv_length_vertical);
            fields!(self, limits: max_num_reorder_frames, max_dec_frame_buffering);
        }
    }

    fn hrd(&mut self, flag: &str, hrd: &Option<Hrd>) {
        let Some(hrd) = self.flag(flag, hrd) else { return };
        self.add("cpb_cnt_minus1", &(hrd.schedules.len() as i64 - 1));
        fields!(self, hrd: bit_rate_scale, cpb_size_scale);
        for (index, schedule) in hrd.schedules.iter().enumerate() {
            self.add(format!("bit_rate_value_minus1[{index}]"), &schedule.bit_rate_value_minus1);
            self.add(format!("cpb_size_value_minus1[{index}]"), &schedule.cpb_size_value_minus1);
            self.add(format!("cbr_flag[{index}]"), &schedule.cbr_flag);
        }
        fields!(self, hrd: initial_cpb_removal_delay_length_minus1, cpb_removal_delay_length_minus1);
        fields!(self, hrd: dpb_output_delay_length_minus1, time_offset_length);
    }
}
