//! TOML as a document tree.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::Position::Offset;
use super::{Node, Source, Value};
use crate::error::{Error, Result};
use crate::limits;

pub(super) fn parse(source: &Source) -> Result<Node<'_>> {
    let table = DeTable::parse(&source.text).map_err(|error| {
        let remedy =
            "a case file is TOML: put quotes around fractions and expressions (\"1/4\"), and ''' around pasted nets";
        let refusal = Error::new(format!("this is not valid TOML: {}", error.message().trim()), remedy);
        error.span().into_iter().fold(refusal, |refusal, span| refusal.at(source.place(span.start)))
    })?;
    convert(source, Spanned::new(table.span(), DeValue::Table(table.into_inner())), 0)
}

fn convert<'a>(source: &'a Source, value: Spanned<DeValue>, depth: usize) -> Result<Node<'a>> {
    let offset = value.span().start;
    limits::NESTING.check(depth).map_err(|error| error.at(source.place(offset)))?;
    let value = match value.into_inner() {
        DeValue::String(text) => Value::Text(text.into_owned()),
        DeValue::Integer(integer) if integer.radix() == 10 => Value::Number(integer.as_str().into()),
        DeValue::Integer(_) => Value::Other("a number that is not decimal"),
        DeValue::Float(float) => Value::Number(float.as_str().into()),
        DeValue::Boolean(value) => Value::Boolean(value),
        DeValue::Datetime(_) => Value::Other("a date"),
        DeValue::Array(items) => {
            Value::List(items.into_iter().map(|item| convert(source, item, depth + 1)).collect::<Result<_>>()?)
        }
        DeValue::Table(table) => {
            let entries = table
                .into_iter()
                .map(|(key, item)| Ok((key.into_inner().into_owned(), convert(source, item, depth + 1)?)));
            Value::Table(entries.collect::<Result<_>>()?)
        }
    };
    Ok(Node { position: Offset(source, offset), value })
}
