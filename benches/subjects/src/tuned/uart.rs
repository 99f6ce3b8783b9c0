//! Narrowed to the enum's own width, each match is a check and a move.

use arbitrary_int::{u4, u5, u12};

use crate::types::{DataBits, Divisor, FifoLevel, Parity, Pin, Prescaler, StopBits, Uart};
use crate::{Codec, Ordinary, Tuned};

impl Codec<Uart, 4> for Tuned {
    #[inline]
    fn pack(value: &Uart, out: &mut [u8; 4]) {
        Ordinary::pack(value, out);
    }

    #[inline]
    fn unpack(bytes: &[u8; 4]) -> Option<Uart> {
        let word = u32::from_le_bytes(*bytes);
        if word >> 30 != 0 {
            return None;
        }
        Some(Uart {
            enable: word & 1 != 0,
            data_bits: match word as u8 >> 1 & 3 {
                0 => DataBits::Five,
                1 => DataBits::Six,
                2 => DataBits::Seven,
                _ => DataBits::Eight,
            },
            parity: match word as u8 >> 3 & 3 {
                0 => Parity::None,
                2 => Parity::Even,
                3 => Parity::Odd,
                _ => return None,
            },
            stop_bits: if word >> 5 & 1 == 0 { StopBits::One } else { StopBits::Two },
            fifo_level: match (word >> 6) as u8 & 7 {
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
