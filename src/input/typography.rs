//! Undoes what copying from a paper does to TOML and JSON, before they are parsed. Each character stays in its column.

use crate::algebra::expression::plain_character;

const LATEX_COMMANDS: [&str; 8] = ["sqrt", "frac", "tfrac", "dfrac", "begin", "left", "right", "cdot"];

/// Replaces typographic minus signs, spaces and quotes outside strings and comments. In TOML it also makes a string
/// that holds LaTeX literal, because `\f` and `\b` would be read as escapes.
pub(super) fn repair(text: &str, is_toml: bool) -> String {
    if !is_toml && text.is_ascii() {
        return text.into();
    }
    let (mut repaired, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(c) = rest.chars().next() {
        let token = match c {
            '#' if is_toml => rest.split_inclusive('\n').next().unwrap_or(rest),
            '"' => quoted(rest, '"'),
            '\'' if is_toml => quoted(rest, '\''),
            _ => &rest[..c.len_utf8()],
        };
        match c {
            '"' if is_toml && holds_latex(token) && !token.contains('\'') => repaired += &token.replace('"', "'"),
            '#' | '"' | '\'' => repaired += token,
            '\u{201c}' | '\u{201d}' | '\u{201e}' => repaired.push('"'),
            _ => repaired.push(plain_character(c)),
        }
        rest = &rest[token.len()..];
    }
    repaired
}

/// The string at the start of `text`, with its quotes; all of the line or text if it is not closed.
fn quoted(text: &str, quote: char) -> &str {
    let triple = quote.to_string().repeat(3);
    let delimiter = if text.starts_with(&triple) { &triple[..] } else { &triple[..1] };
    let mut characters = text.char_indices().skip(delimiter.len());
    while let Some((k, c)) = characters.next() {
        if c == '\\' && quote == '"' {
            characters.next();
        } else if c == '\n' && delimiter.len() == 1 {
            return &text[..k];
        } else if text[k..].starts_with(delimiter) {
            // A long string may end in quotes of its own.
            let closing =
                if delimiter.len() == 1 { 1 } else { text[k..].chars().take(5).take_while(|&c| c == quote).count() };
            return &text[..k + closing];
        }
    }
    text
}

fn holds_latex(string: &str) -> bool {
    let unescaped = string.replace("\\\\", "");
    !unescaped.contains("\\\"")
        && unescaped.split('\\').skip(1).any(|after| LATEX_COMMANDS.iter().any(|command| after.starts_with(command)))
}
