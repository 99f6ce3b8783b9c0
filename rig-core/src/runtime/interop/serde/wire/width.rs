//! The varints that keep their width, as structs that name it.

use crate::runtime::wire::{AnyWidth, Implied, Varint};
use core::{fmt, marker::PhantomData};
use serde_core::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor,
};
use serde_core::ser::{Serialize, SerializeStruct, Serializer};

const VALUE: &str = "value";
const WIDTH: &str = "width";

/// As a struct of its `value` and its `width`.
impl<V: Varint<Value: Serialize>> Serialize for AnyWidth<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("AnyWidth", 2)?;
        fields.serialize_field(VALUE, &self.get())?;
        fields.serialize_field(WIDTH, &(self.width() as u8))?;
        fields.end()
    }
}

/// Without a `width`, it is in its shortest form.
impl<'de, V: Varint + Deserialize<'de>> Deserialize<'de> for AnyWidth<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { value, width } = Fields::<V>::read(deserializer, "AnyWidth", &[VALUE, WIDTH])?;
        let varint = value.ok_or_else(|| Error::missing_field(VALUE))?;
        match width {
            None => Ok(Self::new(varint)),
            Some(width) => Self::with_width(varint, width.into()).ok_or_else(|| no_such_width(width)),
        }
    }
}

/// As `None`, unless it is padded. It is then `Some` of a struct of its `width`.
impl<V: Varint> Serialize for Implied<AnyWidth<V>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.kept() != 0).then_some(Padded(self.kept())).serialize(serializer)
    }
}

impl<'de, V: Varint> Deserialize<'de> for Implied<AnyWidth<V>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Option::deserialize(deserializer)? {
            None => Ok(Self::new()),
            Some(Padded(width)) => Self::with_width(width.into()).ok_or_else(|| no_such_width(width)),
        }
    }
}

fn no_such_width<E: Error>(width: u8) -> E {
    E::custom(format_args!("this varint has no form whose width is {width}"))
}

/// The width of an `Implied`. A bare number would pass for the length that it stands for.
struct Padded(u8);

impl Serialize for Padded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Padded", 1)?;
        fields.serialize_field(WIDTH, &self.0)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Padded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = Fields::<()>::read(deserializer, "Padded", &[WIDTH])?;
        fields.width.map(Self).ok_or_else(|| Error::missing_field(WIDTH))
    }
}

/// What has been found of either struct.
struct Fields<V> {
    value: Option<V>,
    width: Option<u8>,
}

impl<'de, V: Deserialize<'de>> Fields<V> {
    fn read<D: Deserializer<'de>>(
        deserializer: D,
        name: &'static str,
        names: Names,
    ) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(name, names, FieldsVisitor(names, PhantomData))
    }
}

/// The fields of a struct, in order.
type Names = &'static [&'static str];

struct FieldsVisitor<V>(Names, PhantomData<V>);

impl<'de, V: Deserialize<'de>> Visitor<'de> for FieldsVisitor<V> {
    type Value = Fields<V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a struct with the fields {:?}", self.0)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Fields<V>, A::Error> {
        let value = if self.0.contains(&VALUE) { items.next_element()? } else { None };
        Ok(Fields { value, width: items.next_element()? })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Fields<V>, A::Error> {
        let mut fields = Fields { value: None, width: None };
        while let Some(name) = entries.next_key_seed(Name(self.0))? {
            let is_repeated = match name {
                VALUE => fields.value.replace(entries.next_value()?).is_some(),
                _ => fields.width.replace(entries.next_value()?).is_some(),
            };
            if is_repeated {
                return Err(Error::duplicate_field(name));
            }
        }
        Ok(fields)
    }
}

/// Reads the name of one of these fields. Some formats give it as bytes, or as an index.
struct Name(Names);

impl<'de> DeserializeSeed<'de> for Name {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<&'static str, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Name {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "one of the fields {:?}", self.0)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<&'static str, E> {
        self.0.iter().copied().find(|name| *name == text).ok_or_else(|| E::unknown_field(text, self.0))
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<&'static str, E> {
        let text =
            core::str::from_utf8(bytes).map_err(|_| E::invalid_value(Unexpected::Bytes(bytes), &self))?;
        self.visit_str(text)
    }

    fn visit_u64<E: Error>(self, index: u64) -> Result<&'static str, E> {
        let name = usize::try_from(index).ok().and_then(|index| self.0.get(index));
        name.copied().ok_or_else(|| E::invalid_value(Unexpected::Unsigned(index), &self))
    }
}
