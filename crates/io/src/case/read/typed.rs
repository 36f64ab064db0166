//! From a tree to a [`Case`](crate::Case), as a deserializer for serde.
//!
//! The field's type decides what a value means. So `"2 * pi"` is a number where one is expected, and
//! `"NoSlip"` a kind of side, and a value that does not fit is refused in the words of that field.

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Visitor};

use super::advice::{self, Fault};
use super::context::Context;
use super::quoted::{Content, is_quoted, unquote};
use super::tree::{Node, Value, join, literal};
use crate::case::error::CaseError;
use crate::case::spelling::{excerpt, plain};

/// A formula such as `3 * (1 / 3)` misses its whole number by less than this share.
const WHOLE_TOLERANCE: f64 = 1e-9;

/// The kinds whose fields after the first all have defaults.
const ONE_REQUIRED_FIELD: [&str; 2] = ["Stl", "Force"];

type Read<T> = Result<T, Fault>;

/// One value of the tree.
#[derive(Clone)]
pub(super) struct Reader<'a> {
    node: &'a Node,
    path: String,
    context: &'a Context,
}

impl<'a> Reader<'a> {
    pub fn root(node: &'a Node, context: &'a Context) -> Self {
        Self { node, path: String::new(), context }
    }

    fn child(&self, key: impl std::fmt::Display, node: &'a Node) -> Self {
        // No real path is cut short; the cut keeps an absurd key from being copied for each item.
        Self { node, path: excerpt(&join(&self.path, key)), context: self.context }
    }

    /// Reads this value, notes where it was written, and points any fault in it there.
    pub fn read<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Read<S::Value> {
        self.context.places.borrow_mut().insert(self.path.clone(), self.node.place.clone());
        seed.deserialize(self).map_err(|fault| self.locate(fault))
    }

    fn locate(&self, fault: Fault) -> Fault {
        fault.locate(&self.path, self.node)
    }

    fn mismatch<T>(&self, expected: &str) -> Read<T> {
        Err(advice::mismatch(expected, &self.path, self.node).into())
    }

    fn atom(&self, expected: &str) -> Read<&'a str> {
        let is_keyword = |atom: &&str| ["none", "true", "false"].contains(&&*atom.to_lowercase());
        self.node
            .atom()
            .filter(|atom| !is_keyword(atom))
            .map_or_else(|| self.mismatch(expected), Ok)
    }

    fn number(&self) -> Read<f64> {
        Ok(self.context.number(&self.path, self.atom("a number")?)?)
    }

    fn whole_number(&self) -> Read<u64> {
        let atom = self.atom("a positive whole number")?;
        if let Ok(whole) = atom.parse() {
            return Ok(whole);
        }
        let value = self.context.number(&self.path, atom)?;
        if (value - value.round()).abs() <= WHOLE_TOLERANCE * value {
            return Ok(value.round() as u64);
        }
        if literal(atom).is_some() {
            return self.mismatch("a positive whole number");
        }
        let problem = format!("must be a positive whole number, but comes to {value:?}");
        Err(CaseError::new(problem, "change the parameters, or write `round(...)` around it")
            .into())
    }

    fn fields(&self, fields: &'a [(String, Node)]) -> Fields<'a> {
        let entries = fields.iter().map(|(key, node)| (key.as_str(), self.child(key, node)));
        Fields { waiting: entries.collect::<Vec<_>>().into_iter(), value: None }
    }
}

impl<'de> de::Deserializer<'de> for &Reader<'_> {
    type Error = Fault;

    /// Only a formula takes values of several types.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let atom = self.atom("a number, or a formula in double quotes")?;
        // A side's angle is a plain number unless it varies, as programs that read it expect.
        let is_side_angle = self.path.starts_with("contact_angles.");
        match literal(atom).or_else(|| is_side_angle.then(|| self.number().ok())?) {
            Some(value) => visitor.visit_f64(value),
            None => visitor.visit_str(&self.context.formula(&self.path, atom)?),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_u64(self.whole_number()?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_u64(visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.node.atom().map(str::parse) {
            Some(Ok(value)) => visitor.visit_bool(value),
            _ => self.mismatch("`true` or `false`, in lower case"),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let is_path = self.path == "initial.from" || self.path.ends_with(".file");
        let content = if is_path { Content::Path } else { Content::Prose };
        visitor.visit_str(&unquote(self.atom("text in double quotes")?, content))
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.node.is_none() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match &self.node.value {
            Value::List(items) => {
                visitor.visit_seq(Items { list: self, items: items.iter().enumerate() })
            }
            _ => self.mismatch("a list in [ ]"),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match &self.node.value {
            Value::Record(name, fields) if name.is_empty() => {
                visitor.visit_map(self.fields(fields))
            }
            _ => self.mismatch("names and numbers in { }"),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match &self.node.value {
            Value::Record(given, _) if !given.is_empty() && given != name => {
                Err(advice::misnamed(given, name, &self.path, self.node).into())
            }
            Value::Record(_, fields) => visitor.visit_map(self.fields(fields)),
            Value::Tuple(_, items) => Err(advice::unnamed_fields("", known, items).into()),
            _ => self.mismatch("fields in ( )"),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        kinds: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let name = match &self.node.value {
            Value::Atom(atom) if is_quoted(atom) => plain(&unquote(atom, Content::Prose)),
            Value::Atom(name) | Value::Tuple(name, _) | Value::Record(name, _) => name.clone(),
            Value::List(_) => String::new(),
        };
        if name.is_empty() || (name.eq_ignore_ascii_case("none") && !self.node.is_none()) {
            return self.mismatch(&format!("one of `{}`", kinds.join("`, `")));
        }
        visitor.visit_enum(Kind { name, reader: self })
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 f32 char bytes byte_buf unit unit_struct tuple tuple_struct identifier
        ignored_any
    }
}

struct Items<'a> {
    list: &'a Reader<'a>,
    items: std::iter::Enumerate<std::slice::Iter<'a, Node>>,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.items.next().map(|(index, item)| self.list.child(index, item).read(seed)).transpose()
    }
}

struct Fields<'a> {
    waiting: std::vec::IntoIter<(&'a str, Reader<'a>)>,
    /// That of the key which was read last.
    value: Option<Reader<'a>>,
}

impl<'de> de::MapAccess<'de> for Fields<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some((key, value)) = self.waiting.next() else { return Ok(None) };
        let key = seed.deserialize(StrDeserializer::new(key)).map_err(|fault| value.locate(fault));
        self.value = Some(value);
        key.map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        self.value
            .take()
            .ok_or_else(|| de::Error::custom("a value has no key"))
            .and_then(|value| value.read(seed))
    }
}

/// A variant of an enum.
struct Kind<'a> {
    name: String,
    reader: &'a Reader<'a>,
}

impl<'de> de::EnumAccess<'de> for Kind<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Fault>::new(&self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Kind<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Read<()> {
        match &self.reader.node.value {
            Value::Atom(_) => Ok(()),
            Value::Record(_, fields) if fields.is_empty() => Ok(()),
            _ => Err(advice::needless_fields(&self.name).into()),
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<S::Value> {
        match &self.reader.node.value {
            Value::Tuple(_, items) if items.len() == 1 => {
                self.reader.child(0, &items[0]).read(seed)
            }
            _ => Err(advice::one_value(&self.name).into()),
        }
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.struct_variant(&[], visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, known: &'static [&str], visitor: V) -> Read<V::Value> {
        match &self.reader.node.value {
            Value::Record(_, fields) => visitor.visit_map(self.reader.fields(fields)),
            // A kind's only field needs no name, nor does its only required one.
            Value::Tuple(_, items)
                if items.len() == 1
                    && (known.len() == 1 || ONE_REQUIRED_FIELD.contains(&self.name.as_str())) =>
            {
                let only = vec![(known[0], self.reader.child(known[0], &items[0]))];
                visitor.visit_map(Fields { waiting: only.into_iter(), value: None })
            }
            Value::Tuple(_, items) => Err(advice::unnamed_fields(&self.name, known, items).into()),
            _ => Err(advice::unnamed_fields(&self.name, known, &[]).into()),
        }
    }
}
