//! For an optimised build: a load or store for each binary digit of the window's size.

macro_rules! load {
    ($bytes:expr, $int:ident) => {
        Memory::<$int>::load($bytes, P::START, P::SIZE, P::SHIFT, P::IS_BIG) & P::MASK as $int
    };
}

macro_rules! store {
    ($bytes:expr, $clear:expr, $set:expr, $int:ident) => {
        Memory::<$int>::store($bytes, P::START, P::SIZE, P::SHIFT, P::IS_BIG, $clear, $set)
    };
}

pub(crate) use {load, store};

/// Bytes that are read and written as `Int`s.
pub(crate) struct Memory<Int>(Int);

/// Runs `$body` for each piece of the window. `$index` is the piece's first byte, and `$below` the bits of
/// the window below it.
macro_rules! each_piece {
    ($start:ident, $total:ident, $is_big:ident, |$piece:ident, $index:ident, $below:ident| $body:block) => {
        each_piece!($start $total $is_big $piece $index $below $body u128 16 u64 8 u32 4 u16 2 u8 1)
    };
    (
        $start:ident $total:ident $is_big:ident $piece:ident $index:ident $below:ident $body:block
        $($int:ident $size:literal)*
    ) => {$(
        if $total & $size != 0 {
            type $piece = $int;
            let lower = $total & !(2 * $size - 1);
            let $index = $start + if $is_big { $total & ($size - 1) } else { lower };
            let $below = 8 * lower as u32;
            $body
        }
    )*};
}

macro_rules! memories {
    ($($int:ident)*) => {$(
        // The length is right already. Testing it leaves no path to a panic.
        #[allow(clippy::unnecessary_cast)]
        impl Memory<$int> {
            #[inline(always)]
            pub(crate) const fn load(
                bytes: &[u8],
                start: usize,
                size: usize,
                shift: u32,
                is_big: bool,
            ) -> $int {
                let mut value = 0;
                if bytes.len() < start + size {
                    return value;
                }
                each_piece!(start, size, is_big, |Piece, index, below| {
                    let piece = match bytes.split_at(index).1.first_chunk() {
                        Some(bytes) if is_big => Piece::from_be_bytes(*bytes),
                        Some(bytes) => Piece::from_le_bytes(*bytes),
                        None => 0,
                    };
                    if below == 0 {
                        value = (piece >> shift) as $int;
                    } else if below - shift < $int::BITS {
                        value |= (piece as $int) << (below - shift);
                    }
                });
                value
            }

            #[inline(always)]
            pub(crate) const fn store(
                bytes: &mut [u8],
                start: usize,
                size: usize,
                shift: u32,
                is_big: bool,
                clear: $int,
                set: $int,
            ) {
                if bytes.len() < start + size {
                    return;
                }
                each_piece!(start, size, is_big, |Piece, index, below| {
                    let (clear, set) = match below.saturating_sub(shift) {
                        _ if below == 0 => ((clear as Piece) << shift, (set as Piece) << shift),
                        down @ 0..$int::BITS => ((clear >> down) as Piece, (set >> down) as Piece),
                        _ => (0, 0),
                    };
                    if let Some(bytes) = bytes.split_at_mut(index).1.first_chunk_mut() {
                        // Swapping the new bits and not the old ones keeps the load out of the way.
                        let clear = if is_big { clear.swap_bytes() } else { clear };
                        let set = if is_big { set.swap_bytes() } else { set };
                        *bytes = (Piece::from_le_bytes(*bytes) & !clear | set).to_le_bytes();
                    }
                });
            }
        }
    )*};
}
memories!(u8 u16 u32 u64 u128);
