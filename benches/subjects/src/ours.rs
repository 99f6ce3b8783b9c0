//! rig-rep, through its public API alone.

use rig_rep::prelude::*;

use crate::store::Store;
use crate::types::*;
use crate::{Access, Codec};

pub struct RigRep;

/// Reaches a field through `unpack` and `update`, in place of its accessors.
pub struct Lifted;

macro_rules! codec {
    ($ty:ty, $len:literal, |$value:ident, $out:ident| $pack:expr, |$bytes:ident| $unpack:expr) => {
        impl Codec<$ty, $len> for RigRep {
            #[inline(always)]
            fn pack($value: &$ty, $out: &mut [u8; $len]) {
                $pack;
            }

            #[inline(always)]
            fn unpack($bytes: &[u8; $len]) -> Option<$ty> {
                $unpack.ok()
            }

            #[inline]
            fn pack_all(values: &[$ty], out: &mut [[u8; $len]]) {
                rig_rep::pack_slice(values, out.as_flattened_mut()).expect("the lengths are equal");
            }

            #[inline]
            fn unpack_all(bytes: &[[u8; $len]], out: &mut [$ty]) -> Option<()> {
                rig_rep::unpack_slice(bytes.as_flattened(), out).ok()
            }
        }
    };
    ($ty:ty as u32) => {
        codec!($ty, 4, |value, out| *out = value.to_bits().to_le_bytes(), |bytes| <$ty>::from_bits(
            u32::from_le_bytes(*bytes)
        ));
    };
    ($ty:ty as [u8; $len:literal]) => {
        codec!(
            $ty,
            $len,
            |value, out| value.pack_into(out).expect("the buffer has `BYTES` bytes"),
            |bytes| <$ty>::unpack(bytes)
        );
    };
}

codec!(Settings as [u8; 13]);
codec!(BranchingSettings as [u8; 13]);
codec!(Ipv4 as [u8; 20]);
codec!(Control as u32);
codec!(Uart as u32);
codec!(Dns as [u8; 12]);
codec!(Instr as u32);
codec!(Cell as [u8; 10]);
codec!(Forecast as [u8; 3]);
codec!(crate::keys::Entry as [u8; 15]);
codec!(crate::keys::Row as [u8; 9]);

impl Access for RigRep {
    type Stored = Packed<Settings>;

    fn store(value: &Settings) -> Self::Stored {
        value.pack()
    }

    fn bytes(stored: &Self::Stored) -> &[u8] {
        stored.as_bytes()
    }

    #[inline]
    fn payload(stored: &Self::Stored) -> f32 {
        stored.payload()
    }

    #[inline]
    fn set_payload(stored: &mut Self::Stored, payload: f32) {
        stored.set_payload(payload);
    }
}

impl Access for Lifted {
    type Stored = Packed<Settings>;

    fn store(value: &Settings) -> Self::Stored {
        value.pack()
    }

    fn bytes(stored: &Self::Stored) -> &[u8] {
        stored.as_bytes()
    }

    #[inline]
    fn payload(stored: &Self::Stored) -> f32 {
        stored.unpack().payload()
    }

    #[inline]
    fn set_payload(stored: &mut Self::Stored, payload: f32) {
        stored.update(|value| value.set_payload(payload));
    }
}

/// Wrapped, so that the methods of [`Store`] cannot shadow those of `PackedVec`.
pub struct Forecasts(PackedVec<Forecast>);

impl Store for Forecasts {
    fn from_values(values: &[Forecast]) -> Self {
        Self(values.iter().copied().collect())
    }

    #[inline]
    fn get(&self, index: usize) -> Option<Forecast> {
        self.0.get(index)
    }

    #[inline]
    fn set(&mut self, index: usize, value: Forecast) {
        self.0.set(index, value);
    }

    #[inline]
    fn values(&self) -> impl Iterator<Item = Forecast> {
        self.0.iter()
    }

    #[inline]
    fn temperatures(&self) -> impl Iterator<Item = i8> {
        self.0.views().map(|view| view.celsius())
    }
}
