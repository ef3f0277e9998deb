//! JSON as a document tree.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::document::Position::Offset;
use super::{Node, Source, Value};
use crate::error::{Error, Result};
use crate::limits;
use crate::workers::checkpoint;

/// The entries of an object in their order, with repeated keys kept.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

fn invalid(error: serde_json::Error) -> Error {
    Error::new(format!("this is not valid JSON: {error}"), "correct it there; fractions need quotes, as in \"1/4\"")
}

pub(super) fn parse(source: &Source) -> Result<Node<'_>> {
    parse_deferring(source, "").map(|(root, _)| root)
}

/// As [`parse`], but the items of the top-level list `deferred` are left for [`convert`], one at a time.
/// The tree of a whole basis table would take many times the memory of the table.
pub(super) fn parse_deferring<'a>(source: &'a Source, deferred: &str) -> Result<(Node<'a>, Vec<&'a RawValue>)> {
    let (mut entries, mut items) = (Vec::new(), Vec::new());
    for (key, raw) in serde_json::from_str::<Entries>(&source.text).map_err(invalid)?.0 {
        if key.eq_ignore_ascii_case(deferred) && raw.get().starts_with('[') {
            items = serde_json::from_str(raw.get()).map_err(invalid)?;
            entries.push((
                key,
                Node { position: Offset(source, offset_of(source, raw.get())), value: Value::List(Vec::new()) },
            ));
        } else {
            entries.push((key, convert(source, raw, 1)?));
        }
    }
    Ok((Node { position: Offset(source, 0), value: Value::Table(entries) }, items))
}

/// A raw value is a slice of the source.
fn offset_of(source: &Source, slice: &str) -> usize {
    slice.as_ptr() as usize - source.text.as_ptr() as usize
}

pub(super) fn convert<'a>(source: &'a Source, raw: &'a RawValue, depth: usize) -> Result<Node<'a>> {
    take(source, &mut raw.get(), depth)
}

/// Takes the value off the front of some text that is known to be valid. Lists and plain numbers are nearly all of a
/// file, and are read in one pass: serde would go over them again for each level of nesting.
fn take<'a>(source: &'a Source, rest: &mut &'a str, depth: usize) -> Result<Node<'a>> {
    let offset = offset_of(source, rest);
    let locate = |error: Error| error.at(source.place(offset));
    limits::NESTING.check(depth).map_err(locate)?;
    let end = |skipped: usize, is_end: fn(u8) -> bool| rest.bytes().skip(skipped).position(is_end).map(|k| k + skipped);
    let (value, length) = match rest.as_bytes()[0] {
        b'[' => {
            checkpoint();
            let (mut items, mut inner) = (Vec::new(), &rest[1..]);
            loop {
                inner = inner.trim_ascii_start();
                match inner.as_bytes()[0] {
                    b']' => break (Value::List(items), rest.len() - inner.len() + 1),
                    b',' => inner = &inner[1..],
                    _ => items.push(take(source, &mut inner, depth + 1)?),
                }
            }
        }
        b'-' | b'0'..=b'9' => {
            let length = end(0, |byte| b",]".contains(&byte) || byte.is_ascii_whitespace()).unwrap_or(rest.len());
            (Value::Number(rest[..length].into()), length)
        }
        b'"' if let Some(close) = end(1, |byte| b"\"\\".contains(&byte)).filter(|&k| rest.as_bytes()[k] == b'"') => {
            (Value::Text(rest[1..close].into()), close + 1)
        }
        _ => {
            let raw = <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(rest));
            let text = raw.map_err(|error| locate(invalid(error)))?.get();
            (other_value(source, text, depth)?, text.len())
        }
    };
    *rest = &rest[length..];
    Ok(Node { position: Offset(source, offset), value })
}

fn other_value<'a>(source: &'a Source, text: &'a str, depth: usize) -> Result<Value<'a>> {
    let invalid = |error| invalid(error).at(source.place(offset_of(source, text)));
    Ok(match text.as_bytes()[0] {
        b'{' => {
            let entries = serde_json::from_str::<Entries>(text).map_err(invalid)?.0.into_iter();
            Value::Table(entries.map(|(key, raw)| Ok((key, convert(source, raw, depth + 1)?))).collect::<Result<_>>()?)
        }
        // A pasted `\frac` is a form feed to JSON.
        b'"' if text.contains("\\frac") => {
            Value::Text(serde_json::from_str::<String>(text).map_err(invalid)?.replace("\u{c}rac", "\\frac"))
        }
        b'"' => Value::Text(serde_json::from_str(text).map_err(invalid)?),
        b't' | b'f' => Value::Boolean(text == "true"),
        _ => Value::Other("null"),
    })
}
