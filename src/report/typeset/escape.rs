//! Users' text, kept as text in every output format.

pub(crate) use crate::error::plain;

/// A string literal of TOML or Python.
pub(crate) fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

pub(crate) fn mathematica(text: &str) -> String {
    let escape = |c: char| match u32::from(c) {
        _ if c == '"' || c == '\\' => format!("\\{c}"),
        0x20..0x7f => c.into(),
        code @ ..0x10000 => format!("\\:{code:04x}"),
        code => format!("\\|{code:06x}"),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// For pdfLaTeX with the T1 encoding. A character that it has no glyph for shows as its code point.
pub(crate) fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\textquotedbl{}".into(),
        '\'' => "\\textquotesingle{}".into(),
        '`' => "\\textasciigrave{}".into(),
        '[' | ']' => format!("{{{c}}}"),
        ' '..='~' | '\u{c0}'..='\u{17e}' | '\u{2013}' | '\u{2014}' if !"ĦħĸĿŀŉŦŧ".contains(c) => c.into(),
        _ => format!("{{[U+{:04X}]}}", u32::from(c)),
    };
    plain(text).chars().map(escape).collect()
}

/// Character data or an attribute's value.
pub(crate) fn xml(text: &str) -> String {
    plain(text)
        .replace(['\u{fffe}', '\u{ffff}'], " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Text that starts no markup, link or formula. MathJax reads the finished page, so only an element around a dollar or
/// a backslash hides it.
pub(crate) fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '$' | '\\' => format!("<span>&#{};</span>", u32::from(c)),
        '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '#' | '@' => format!("&#{};", u32::from(c)),
        _ => c.into(),
    };
    plain(text).chars().map(escape).collect::<String>().replace("://", "&#58;//").replace("www.", "www&#46;")
}

/// A field of text. The apostrophe keeps a spreadsheet from running it as a formula.
pub(crate) fn csv(text: &str) -> String {
    let text = plain(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains([',', '"', ';']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
