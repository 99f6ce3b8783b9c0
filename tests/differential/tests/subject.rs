//! A derived type behind function pointers, so that the checks are compiled once.

use crate::model::{Model, integer};
use rig_rep::__private::{Codes, Known};
use rig_rep::int::Integer;
use rig_rep::{Bits, Embed, Error, Layout, Pack, PackedVec, Rep, Unknown};
use rig_rep_core::model::Value;

pub type Unpacked = Result<Value, Error>;

/// What each getter says of some bytes.
pub type Getters = fn(&[u8]) -> (Vec<Option<Value>>, Variants);

/// What the accessors of an enum's variants say.
#[derive(Default)]
pub struct Variants {
    pub tests: Vec<bool>,
    /// The fields that each `as_` method gives.
    pub payloads: Vec<Option<Vec<Value>>>,
    /// The tag of the packed form and that of the plain value, where they have one.
    pub tags: [Option<u128>; 2],
}

/// Calls the setter with this index: whether the field was there, and the bytes afterwards.
pub type Setters = fn(&[u8], usize, &Value) -> (bool, Vec<u8>);

#[derive(Clone, Copy)]
pub struct Bytes {
    pub pack_into: fn(&Value, &mut [u8]) -> Result<(), Error>,
    pub unpack: fn(&[u8]) -> Unpacked,
}

#[derive(Clone, Copy)]
pub struct Word {
    pub to_bits: fn(&Value) -> u128,
    pub from_bits: fn(u128) -> Unpacked,
}

pub struct Embedding {
    pub embed: fn(&Value) -> Value,
    pub project: fn(&Value) -> Unpacked,
    /// Of a value of the target.
    pub is_admitted: fn(&Value) -> bool,
}

/// Packs one value and updates it to another: what the change was given, the bytes, and what they read as.
pub type Update = fn(&Value, &Value) -> (Value, Vec<u8>, Value);

/// What `update` makes of some bytes in a view, with a new value.
pub type UpdateInPlace = fn(&[u8], &Value) -> Vec<u8>;

pub type TryPack = fn(&Value) -> Result<Vec<u8>, Error>;

/// What the collections make of two or more values.
pub struct Collected {
    /// The stream once they are pushed.
    pub pushed: Vec<u8>,
    /// The same after the first is set to the second, the first is inserted at 1, and all is reversed.
    pub edited: Vec<u8>,
    /// What `pack_slice` writes.
    pub records: Vec<u8>,
    /// The values from the first stream, and from the records.
    pub read_back: [Vec<Value>; 2],
}

pub struct Subject {
    pub bits: usize,
    pub canonical: bool,
    pub fingerprint: u64,
    pub schema: Option<u64>,
    pub layout: &'static Layout,
    pub codes: Codes,
    pub is_admitted: fn(&Value) -> bool,
    /// By the trait, and then by any `const fn`s.
    pub bytes: Vec<Bytes>,
    /// Likewise.
    pub words: Vec<Word>,
    pub embedding: Option<Embedding>,
    /// Whether the catch-all can hold a raw value.
    pub is_unknown: Option<fn(&Value) -> bool>,
    /// Of a `Packed`, a `Niched`, a `View` and an element of a `PackedVec`.
    pub getters: Vec<Getters>,
    pub setters: Vec<Setters>,
    pub update: Option<Update>,
    pub update_in_place: Option<UpdateInPlace>,
    /// Panics if a parent of this format must say how it stores the type.
    #[cfg(today)]
    pub require_clear_order: fn(rig_rep::Format),
    pub collections: Option<fn(&[Value]) -> Collected>,
    pub try_pack: Option<TryPack>,
    #[cfg(checked)]
    pub hardware: crate::hardware::Hardware,
    #[cfg(today)]
    pub niches: crate::niches::Niches,
}

pub fn unpacked<T: Model>(result: Result<T, Error>) -> Unpacked {
    match result {
        Ok(value) => Ok(value.to_value()),
        Err(error) => Err(error),
    }
}

pub fn ok<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

pub fn always<T: Model>(field: T) -> Option<Value> {
    Some(field.to_value())
}

pub fn sometimes<T: Model>(field: Option<T>) -> Option<Value> {
    always(field?)
}

fn collected<T: Rep + Model + Copy>(values: &[Value]) -> Collected {
    let typed: Vec<T> = values.iter().map(T::from_value).collect();
    let mut vec = PackedVec::new();
    typed.iter().for_each(|value| vec.push(*value));
    let pushed = vec.as_bytes().to_vec();
    let mut records = vec![0; typed.len() * T::BYTES];
    let mut read = vec![typed[0]; typed.len()];
    let opened = rig_rep::PackedSlice::<T>::from_bytes(&pushed, typed.len()).unwrap();
    let opened =
        (0..typed.len()).filter_map(|index| opened.get(index)).map(|value| value.to_value()).collect();
    vec.set(0, typed[1]);
    vec.insert(1, typed[0]);
    vec.reverse();
    rig_rep::pack_slice(&typed, &mut records).unwrap();
    rig_rep::unpack_slice(&records, &mut read).unwrap();
    let read_back = [opened, read.iter().map(T::to_value).collect()];
    Collected { pushed, edited: vec.as_bytes().to_vec(), records, read_back }
}

/// A vector whose second element has these bytes, and so may start within a byte.
pub fn after_one<T: Rep + Copy>(bytes: &[u8]) -> PackedVec<T> {
    let value = ok(T::unpack(bytes));
    let mut vec = PackedVec::new();
    (0..2).for_each(|_| vec.push(value));
    vec
}

/// The inherent `const fn`s, which a type's own name reaches before the traits.
macro_rules! const_fns {
    ($ty:ty) => {{
        const fn pack_into(value: &$ty, buffer: &mut [u8]) -> Result<(), rig_rep::Error> {
            value.pack_into(buffer)
        }
        const fn unpack(bytes: &[u8]) -> Result<$ty, rig_rep::Error> {
            <$ty>::unpack(bytes)
        }
        Bytes {
            pack_into: |value, buffer| pack_into(&Model::from_value(value), buffer),
            unpack: |bytes| unpacked(unpack(bytes)),
        }
    }};
}

/// The twins that need a packed form, and the one for a prefix.
macro_rules! const_pack {
    ($ty:ty) => {
        Bytes {
            pack_into: |value, buffer| {
                buffer[..<$ty>::BYTES].copy_from_slice(<$ty>::pack(&Model::from_value(value)).as_bytes());
                Ok(())
            },
            unpack: |bytes| {
                unpacked(<$ty>::unpack_prefix(&[bytes, &[0xff]].concat()).map(|(value, _)| value))
            },
        }
    };
}

macro_rules! const_word {
    ($ty:ty) => {
        Word {
            to_bits: |value| integer(<$ty>::to_bits(&Model::from_value(value))),
            from_bits: |word| unpacked(<$ty>::from_bits(Model::from_value(&Value::Bits(word)))),
        }
    };
}

#[allow(unused_imports, reason = "a small suite may have no `const_fn`")]
pub(crate) use {const_fns, const_pack, const_word};

#[allow(dead_code, reason = "a small suite may use only some")]
impl Subject {
    pub fn of<T: Rep + Model>() -> Self {
        Self {
            bits: T::BITS,
            canonical: T::CANONICAL,
            fingerprint: T::FINGERPRINT,
            layout: T::LAYOUT,
            codes: T::__CODES,
            is_admitted: |value| T::from_value(value).is_admitted(),
            bytes: vec![Bytes {
                pack_into: |value, buffer| T::from_value(value).pack_into(buffer),
                unpack: |bytes| unpacked(T::unpack(bytes)),
            }],
            words: Vec::new(),
            embedding: None,
            is_unknown: None,
            schema: None,
            update: None,
            update_in_place: None,
            #[cfg(today)]
            require_clear_order: |format| rig_rep::__private::require_clear_order::<T>(format, false),
            collections: None,
            try_pack: None,
            getters: Vec::new(),
            setters: Vec::new(),
            #[cfg(checked)]
            hardware: Default::default(),
            #[cfg(today)]
            niches: Default::default(),
        }
    }

    pub fn twins(mut self, twins: Bytes) -> Self {
        self.bytes.push(twins);
        self
    }

    pub fn word<T: Bits<Word: Model> + Model>(self) -> Self {
        self.word_twins(Word {
            to_bits: |value| integer(T::from_value(value).to_bits()),
            from_bits: |word| unpacked(T::from_bits(Model::from_value(&Value::Bits(word)))),
        })
    }

    pub fn word_twins(mut self, twins: Word) -> Self {
        self.words.push(twins);
        self
    }

    pub fn embedding<T: Embed<Target: Model> + Model>(self) -> Self {
        let embedding = Embedding {
            embed: |value| T::from_value(value).embed().to_value(),
            project: |value| unpacked(T::project(T::Target::from_value(value))),
            is_admitted: |value| T::Target::from_value(value).is_admitted(),
        };
        Self { embedding: Some(embedding), ..self }
    }

    pub fn catch_all<T: Known<R>, R: Integer + Model>(self) -> Self {
        Self { is_unknown: Some(|raw| Unknown::<T, R>::new(R::from_value(raw)).is_some()), ..self }
    }

    pub fn schema(self, schema: u64) -> Self {
        Self { schema: Some(schema), ..self }
    }

    pub fn packed<T: Pack + Model + Copy>(self) -> Self {
        let update: Update = |old, new| {
            let mut packed = T::from_value(old).pack();
            let given = packed.update(|value| std::mem::replace(value, T::from_value(new)));
            (given.to_value(), packed.as_bytes().to_vec(), packed.unpack().to_value())
        };
        Self { update: Some(update), ..self }
    }

    #[cfg(checked)]
    pub fn views<T: Rep + Model>(self) -> Self {
        let update: UpdateInPlace = |bytes, new| {
            let mut bytes = bytes.to_vec();
            ok(rig_rep::ViewMut::<T>::new(&mut bytes)).update(|value| *value = T::from_value(new));
            bytes
        };
        Self { update_in_place: Some(update), ..self }
    }

    pub fn collections<T: Rep + Model + Copy>(self) -> Self {
        Self { collections: Some(collected::<T>), ..self }
    }

    #[cfg(checked)]
    pub fn checked<T: Rep + Model>(self) -> Self {
        let try_pack: TryPack = |value| {
            let mut bytes = vec![0; T::BYTES];
            rig_rep::checked::TryPack::try_pack_into(&T::from_value(value), &mut bytes).map(|()| bytes)
        };
        Self { try_pack: Some(try_pack), ..self }
    }

    pub fn getters(mut self, getters: Getters) -> Self {
        self.getters.push(getters);
        self
    }

    pub fn setters(mut self, setters: Setters) -> Self {
        self.setters.push(setters);
        self
    }
}
