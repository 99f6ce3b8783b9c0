use arbitrary_int::{u4, u5, u12};

use crate::types::{DataBits, Divisor, FifoLevel, Parity, Pin, Prescaler, StopBits, Uart};
use crate::{Codec, Ordinary};

impl Codec<Uart, 4> for Ordinary {
    #[inline]
    fn pack(value: &Uart, out: &mut [u8; 4]) {
        let word = u32::from(value.enable)
            | (value.data_bits as u32) << 1
            | (value.parity as u32) << 3
            | (value.stop_bits as u32) << 5
            | (value.fifo_level as u32) << 6
            | u32::from(value.prescaler.0) << 9
            | u32::from(value.pin.0) << 13
            | u32::from(value.divisor.0) << 18;
        *out = word.to_le_bytes();
    }

    #[inline]
    fn unpack(bytes: &[u8; 4]) -> Option<Uart> {
        let word = u32::from_le_bytes(*bytes);
        if word >> 30 != 0 {
            return None;
        }
        Some(Uart {
            enable: word & 1 != 0,
            data_bits: match word >> 1 & 3 {
                0 => DataBits::Five,
                1 => DataBits::Six,
                2 => DataBits::Seven,
                _ => DataBits::Eight,
            },
            parity: match word >> 3 & 3 {
                0 => Parity::None,
                2 => Parity::Even,
                3 => Parity::Odd,
                _ => return None,
            },
            stop_bits: if word >> 5 & 1 == 0 { StopBits::One } else { StopBits::Two },
            fifo_level: match word >> 6 & 7 {
                0 => FifoLevel::Eighth,
                1 => FifoLevel::Quarter,
                2 => FifoLevel::Half,
                3 => FifoLevel::ThreeQuarters,
                4 => FifoLevel::Full,
                _ => return None,
            },
            prescaler: Prescaler(u4::extract_u32(word, 9)),
            pin: Pin(u5::extract_u32(word, 13)),
            divisor: Divisor(u12::extract_u32(word, 18)),
        })
    }
}
