use std::hint::{black_box, select_unpredictable as select};

use crate::types::{Set1, Set2, Settings};
use crate::{Access, Codec, Tuned, bytes_at, packed};

// Every field of these packs to zero bits.
const BLANK1: Set1 = Set1 { flag_a: true, size: 0, flag_b: true, payload: 0.0 };
const BLANK2: Set2 = Set2 { payload: 0.0, size: 0, flag_a: true };

/// Whether the bytes hold a `Set2`, and their reading as each variant.
#[inline(always)]
fn both(bytes: &[u8; 13]) -> Option<(bool, Set1, Set2)> {
    let tag = bytes[0];
    let size = u64::from_le_bytes(bytes_at(bytes, 1));
    let payload = f32::from_le_bytes(bytes_at(bytes, 9));
    if tag >= 6 || select(tag < 4, size >> 32, 0) != 0 {
        return None;
    }
    let narrow = Set1 { flag_a: tag & 2 == 0, size: size as i32, flag_b: tag & 1 == 0, payload };
    Some((tag >= 4, narrow, Set2 { payload, size: size as i64, flag_a: tag & 1 == 0 }))
}

impl Codec<Settings, 13> for Tuned {
    #[inline]
    fn pack(value: &Settings, out: &mut [u8; 13]) {
        // A choice between two references becomes a conditional move. One between two values branches.
        let narrow = if let Settings::Set1(set) = value { set } else { &BLANK1 };
        let wide = if let Settings::Set2(set) = value { set } else { &BLANK2 };
        out[0] = u8::from(matches!(value, Settings::Set2(_))) << 2
            | u8::from(!narrow.flag_a) << 1
            | u8::from(!narrow.flag_b)
            | u8::from(!wide.flag_a);
        out[1..9].copy_from_slice(&(u64::from(narrow.size as u32) | wide.size as u64).to_le_bytes());
        out[9..].copy_from_slice(&(narrow.payload.to_bits() | wide.payload.to_bits()).to_le_bytes());
    }

    #[inline]
    fn unpack(bytes: &[u8; 13]) -> Option<Settings> {
        let (is_wide, narrow, wide) = both(bytes)?;
        // Fields that rustc puts at one offset are chosen first and read back by both arms, which
        // leaves the arms so alike that the `if` is folded away. Any other layout is only slower.
        let payload = wide.payload.to_bits();
        let second = select(is_wide, (wide.size >> 32) as u32, payload);
        let third = select(is_wide, payload, u32::from(narrow.flag_a) | u32::from(narrow.flag_b) << 8);
        Some(if is_wide {
            let size = (u64::from(narrow.size as u32) | u64::from(second) << 32) as i64;
            Settings::Set2(Set2 { payload: f32::from_bits(third), size, flag_a: wide.flag_a })
        } else {
            let flag_a = third & 1 != 0;
            let flag_b = third >> 8 & 1 != 0;
            Settings::Set1(Set1 { flag_a, size: narrow.size, flag_b, payload: f32::from_bits(second) })
        })
    }

    #[inline]
    fn unpack_all(bytes: &[[u8; 13]], out: &mut [Settings]) -> Option<()> {
        // If the optimiser can see that the spare slot is never read, it branches around the store.
        let mut spare = Settings::Set1(BLANK1);
        let spare = black_box(&mut spare);
        for (bytes, out) in bytes.iter().zip(out) {
            let (is_wide, narrow, wide) = both(bytes)?;
            *out = Settings::Set1(narrow);
            *select(is_wide, out, &mut *spare) = Settings::Set2(wide);
        }
        Some(())
    }
}

impl Access for Tuned {
    type Stored = [u8; 13];

    fn store(value: &Settings) -> [u8; 13] {
        packed::<Self, _, _>(value)
    }

    fn bytes(stored: &[u8; 13]) -> &[u8] {
        stored
    }

    #[inline]
    fn payload(stored: &[u8; 13]) -> f32 {
        f32::from_le_bytes(bytes_at(stored, 9))
    }

    #[inline]
    fn set_payload(stored: &mut [u8; 13], payload: f32) {
        stored[9..].copy_from_slice(&payload.to_le_bytes());
    }
}
