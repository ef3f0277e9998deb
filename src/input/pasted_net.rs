//! Control nets as they are printed in a paper, or pasted from LaTeX or Mathematica.

use crate::algebra::expression::plain_character;
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::source::Rows;

const EXAMPLE: &str = "write each point as (x, y) with decimal points, and each row of the net on a line of its own";

enum Item {
    Point(Vec<String>),
    List(Vec<Item>),
    /// A line end.
    Line,
    /// LaTeX's `\\`, or a semicolon.
    RowEnd,
}

/// The text of each coordinate.
pub(super) fn parse(text: &str) -> Result<Rows<String>> {
    let mut items = items(&without_markup(text), 0)?;
    // Brackets around the whole net say nothing.
    while let [Item::List(_)] = items.iter().filter(|item| !matches!(item, Item::Line)).collect::<Vec<_>>()[..] {
        items =
            items.into_iter().flat_map(|item| if let Item::List(inner) = item { inner } else { Vec::new() }).collect();
    }
    let mixed = || Error::new("the brackets do not group the points into rows", EXAMPLE);
    let points = |items: Vec<Item>| {
        let point = |item| match item {
            Item::Point(coordinates) => Some(Ok(coordinates)),
            Item::Line => None,
            Item::List(_) | Item::RowEnd => Some(Err(mixed())),
        };
        items.into_iter().filter_map(point).collect::<Result<Vec<_>>>()
    };
    let has_lists = items.iter().any(|item| matches!(item, Item::List(_)));
    let has_row_ends = items.iter().any(|item| matches!(item, Item::RowEnd));
    let mut rows = vec![Vec::new()];
    for item in items {
        match item {
            Item::List(row) => rows.push(points(row)?),
            Item::Point(_) if has_lists => return Err(mixed()),
            Item::Point(point) => rows.last_mut().into_iter().for_each(|row| row.push(point.clone())),
            Item::Line if has_row_ends => {}
            Item::Line | Item::RowEnd => rows.push(Vec::new()),
        }
    }
    rows.retain(|row| !row.is_empty());
    Ok(rows)
}

/// Drops LaTeX's environments, sizing and spacing.
fn without_markup(text: &str) -> String {
    let mut text: String = text.chars().map(plain_character).filter(|&c| c != '$').collect();
    text = text.replace("\\\\", ";").replace("\\\n", ";");
    for environment in ["bmatrix", "pmatrix", "matrix", "Bmatrix"] {
        text = text.replace(&format!("\\begin{{{environment}}}"), " ").replace(&format!("\\end{{{environment}}}"), " ");
    }
    for markup in ["\\left", "\\right", "\\bigl", "\\bigr", "\\big", "\\quad", "\\,", "\\;", "\\!", "\\[", "\\]", "~"] {
        text = text.replace(markup, " ");
    }
    text.replace("\\{", "{").replace("\\}", "}").replace("\\ ", ";")
}

fn items(text: &str, depth: usize) -> Result<Vec<Item>> {
    limits::NESTING.check(depth)?;
    let (mut found, mut rest) = (Vec::new(), text);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match c {
            '\n' => found.push(Item::Line),
            ';' => found.push(Item::RowEnd),
            ',' | '&' => {}
            '(' | '[' | '{' => {
                let (parts, is_nested) = group(rest)?;
                length = parts.iter().map(|part| part.len() + 1).sum::<usize>() + 1;
                let coordinates = || parts.iter().map(|part| part.trim().to_string()).collect();
                found.push(if is_nested {
                    Item::List(items(&rest[1..length - 1], depth + 1)?)
                } else {
                    Item::Point(coordinates())
                });
            }
            _ if c.is_whitespace() => {}
            _ => {
                return Err(Error::new(
                    format!(
                        "`{}` stands outside the brackets of a point",
                        excerpt(rest.lines().next().unwrap_or(rest))
                    ),
                    EXAMPLE,
                ));
            }
        }
        rest = &rest[length..];
    }
    Ok(found)
}

/// The comma-separated parts of the bracket that opens `text`, and whether commas stand deeper inside it too.
fn group(text: &str) -> Result<(Vec<&str>, bool)> {
    let (mut open, mut parts, mut start, mut is_nested) = (Vec::new(), Vec::new(), 1, false);
    for (k, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' => {
                limits::NESTING.check(open.len())?;
                open.push(c);
            }
            ')' | ']' | '}' if !matches!((open.pop(), c), (Some('('), ')') | (Some('['), ']') | (Some('{'), '}')) => {
                break;
            }
            ',' if open.len() > 1 => is_nested = true,
            _ => {}
        }
        if open.is_empty() || (c == ',' && open.len() == 1) {
            parts.push(&text[start..k]);
            start = k + 1;
        }
        if open.is_empty() {
            return Ok((parts, is_nested));
        }
    }
    Err(Error::new(format!("the bracket at `{}` is not closed by its match", excerpt(text)), EXAMPLE))
}
