//! Seeded values to work on.

use fastrand::Rng;
use subjects::types::{Cell, Color, Control, Dns, Forecast, Instr, Ipv4, Set1, Set2, Settings, Uart};
use subjects::{Codec, Ordinary};

/// The elements of one pass, few enough to stay in the second-level cache.
pub const WINDOW: usize = 8192;
/// Passes go round this many windows, far more branches than a predictor can remember.
const WINDOWS: usize = 64;

pub trait Sample: Copy + PartialEq + std::fmt::Debug {
    /// A random value, with every variant equally likely.
    fn sample(rng: &mut Rng) -> Self;

    /// Equal for values that take the same branches.
    fn branches(&self) -> usize;
}

pub fn samples<T: Sample>(len: usize) -> Vec<T> {
    let mut rng = Rng::with_seed(1);
    (0..len).map(|_| T::sample(&mut rng)).collect()
}

/// Windows of values, in one of the two orders.
pub struct Pool<T> {
    pub order: &'static str,
    values: Vec<T>,
}

impl<T: Sample> Pool<T> {
    /// The same values shuffled, and with each window sorted by variant.
    pub fn both() -> [Self; 2] {
        let values = samples(WINDOW * WINDOWS);
        let mut sorted = values.clone();
        for window in sorted.chunks_mut(WINDOW) {
            window.sort_by_cached_key(T::branches);
        }
        [Self { order: "shuffled", values }, Self { order: "predictable", values: sorted }]
    }

    pub fn window(&self, pass: usize) -> &[T] {
        &self.values[pass % WINDOWS * WINDOW..][..WINDOW]
    }
}

/// The first value that random bytes unpack to.
fn from_noise<T, const N: usize>(rng: &mut Rng) -> T
where
    Ordinary: Codec<T, N>,
{
    loop {
        let mut bytes = [0; N];
        rng.fill(&mut bytes);
        if let Some(value) = Ordinary::unpack(&bytes) {
            return value;
        }
    }
}

impl Sample for Settings {
    fn sample(rng: &mut Rng) -> Self {
        let flag_a = rng.bool();
        let payload = rng.f32() - 0.5;
        if rng.bool() {
            Self::Set1(Set1 { flag_a, size: rng.i32(..), flag_b: rng.bool(), payload })
        } else {
            Self::Set2(Set2 { payload, size: rng.i64(..), flag_a })
        }
    }

    fn branches(&self) -> usize {
        match self {
            Self::Set1(set) => usize::from(set.flag_a) << 1 | usize::from(set.flag_b),
            Self::Set2(set) => 4 | usize::from(set.flag_a),
        }
    }
}

impl Sample for Ipv4 {
    fn sample(rng: &mut Rng) -> Self {
        from_noise(rng)
    }

    fn branches(&self) -> usize {
        usize::from(self.reserved) << 2 | usize::from(self.df) << 1 | usize::from(self.mf)
    }
}

impl Sample for Control {
    fn sample(rng: &mut Rng) -> Self {
        from_noise(rng)
    }

    fn branches(&self) -> usize {
        [self.enable, self.unlock, self.interrupt]
            .iter()
            .fold(self.range as usize, |key, &flag| key << 1 | usize::from(flag))
    }
}

impl Sample for Uart {
    fn sample(rng: &mut Rng) -> Self {
        from_noise(rng)
    }

    fn branches(&self) -> usize {
        [self.data_bits as usize, self.parity as usize, self.stop_bits as usize, self.fifo_level as usize]
            .iter()
            .fold(usize::from(self.enable), |key, digit| key << 3 | digit)
    }
}

impl Sample for Dns {
    fn sample(rng: &mut Rng) -> Self {
        from_noise(rng)
    }

    fn branches(&self) -> usize {
        (self.opcode as usize) << 4 | self.rcode as usize
    }
}

impl Sample for Instr {
    fn sample(rng: &mut Rng) -> Self {
        let (mask, bits) = Self::ENCODINGS[rng.usize(..Self::ENCODINGS.len())];
        Ordinary::unpack(&(rng.u32(..) & !mask | bits).to_le_bytes())
            .expect("the constant bits are a variant's")
    }

    fn branches(&self) -> usize {
        let word = u32::from_le_bytes(subjects::packed::<Ordinary, _, _>(self));
        Self::ENCODINGS.iter().position(|&(mask, bits)| word & mask == bits).expect("the word is a variant's")
    }
}

impl Sample for Color {
    fn sample(rng: &mut Rng) -> Self {
        match rng.u8(..3) {
            0 => Self::Default,
            1 => Self::Indexed(rng.u8(..)),
            _ => Self::Rgb(rng.u8(..), rng.u8(..), rng.u8(..)),
        }
    }

    fn branches(&self) -> usize {
        match self {
            Self::Default => 0,
            Self::Indexed(_) => 1,
            Self::Rgb(..) => 2,
        }
    }
}

impl Sample for Cell {
    fn sample(rng: &mut Rng) -> Self {
        let fg = Color::sample(rng);
        let bg = Color::sample(rng);
        Self { glyph: rng.char(..), fg, bg, bold: rng.bool(), italic: rng.bool(), underline: rng.bool() }
    }

    fn branches(&self) -> usize {
        3 * self.fg.branches() + self.bg.branches()
    }
}

impl Sample for Forecast {
    fn sample(rng: &mut Rng) -> Self {
        from_noise(rng)
    }

    fn branches(&self) -> usize {
        let digits = [self.wind as usize, self.sky as usize, self.month as usize, self.day as usize];
        digits.iter().fold(self.frost.map_or(2, usize::from), |key, digit| key << 4 | digit)
    }
}
