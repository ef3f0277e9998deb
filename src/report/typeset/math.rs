//! The plain notation of our text, such as `alpha~_1 = 7/5 v^2`, set as mathematics in LaTeX.
//!
//! So each sentence and label is written once. Only words that are made of known symbols throughout become
//! mathematics, and all others are escaped, so no input can reach TeX as a command.

use super::constants::{Constant, closed_up};
use super::escape;

const GREEK: [&str; 13] =
    ["alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "kappa", "mu", "rho", "sigma", "tau", "omega"];
/// With more digits a number may not fit on a line.
const LONGEST_NUMBER: usize = 40;

/// Splits off the longest start whose characters pass a test.
fn take<'a>(rest: &mut &'a str, test: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

/// Passes over `start` if what follows it begins as `follows` says.
fn skip(rest: &mut &str, start: &str, follows: impl Fn(&str) -> bool) -> bool {
    rest.strip_prefix(start).filter(|after| follows(after)).map(|after| *rest = after).is_some()
}

fn digits<'a>(rest: &mut &'a str) -> &'a str {
    take(rest, |c| c.is_ascii_digit())
}

fn is_digit_next(rest: &str) -> bool {
    rest.starts_with(|c: char| c.is_ascii_digit())
}

/// Lets long runs of digits break across lines.
pub(in crate::report) fn breakable(text: &str) -> String {
    let (mut rest, mut out) = (text, String::new());
    while !rest.is_empty() {
        out += take(&mut rest, |c| !c.is_ascii_digit());
        let run = digits(&mut rest);
        let parts = run.as_bytes().chunks(if run.len() > LONGEST_NUMBER { 10 } else { LONGEST_NUMBER });
        out += &parts.map(String::from_utf8_lossy).collect::<Vec<_>>().join("\\allowbreak\n");
    }
    out
}

fn number(rest: &mut &str) -> String {
    let mut text = digits(rest).to_string();
    if skip(rest, "/", is_digit_next) {
        let below = digits(rest);
        let is_short = text.len().max(below.len()) <= LONGEST_NUMBER;
        return if is_short { format!("\\frac{{{text}}}{{{below}}}") } else { breakable(&format!("{text}/{below}")) };
    }
    if skip(rest, ".", is_digit_next) {
        text += &format!(".{}", digits(rest));
    }
    for (start, sign) in [("e-", "-"), ("e", "")] {
        if skip(rest, start, is_digit_next) {
            text.extend(
                Some(digits(rest)).filter(|&power| power != "0").map(|power| format!(" \\cdot 10^{{{sign}{power}}}")),
            );
        }
    }
    breakable(&text)
}

fn name(letters: &str) -> Option<String> {
    Some(match letters {
        "l" => "\\ell".into(),
        "o" => "\\circ".into(),
        "cf" => "\\operatorname{cf}".into(),
        "deg" | "dim" | "det" | "gcd" | "min" | "max" | "perp" => format!("\\{letters}"),
        "dx" | "dy" | "dxx" | "dxy" | "dyy" | "dn" | "dt" => format!("\\partial_{{{}}}", &letters[1..]),
        _ if GREEK.contains(&letters) => format!("\\{letters}"),
        _ if letters.len() == 1 => letters.into(),
        _ => return None,
    })
}

fn script(rest: &mut &str) -> Option<String> {
    let text = if is_digit_next(rest) { digits(rest).into() } else { name(take(rest, |c| c.is_ascii_alphabetic()))? };
    Some(format!("{{{text}}}"))
}

/// A name with its accent, scripts and primes.
fn symbol(rest: &mut &str) -> Option<String> {
    let is_script = |after: &str| after.starts_with(|c: char| c.is_ascii_alphanumeric());
    let mut text = name(take(rest, |c| c.is_ascii_alphabetic()))?;
    if text.contains('_') {
        return Some(text);
    }
    if skip(rest, "~", |_| true) {
        text = format!("\\tilde{{{text}}}");
    } else if skip(rest, "^", |after| !is_script(after)) {
        text = format!("\\hat{{{text}}}");
    }
    let is_starred = skip(rest, "*", |_| true);
    if is_digit_next(rest) || skip(rest, "_", is_script) {
        text += &format!("_{}", script(rest)?);
    } else if text == "b" && skip(rest, "(", is_digit_next) {
        text += &format!("_{{{}}}", take(rest, |c| c.is_ascii_digit() || c == ','));
        skip(rest, ")", |_| true).then_some(())?;
    }
    match is_starred {
        true => text += "^{*}",
        false if skip(rest, "^", is_script) => text += &format!("^{}", script(rest)?),
        false => text += take(rest, |c| c == '\''),
    }
    Some(text)
}

/// `None` if it is a word of English.
fn word(text: &str) -> Option<String> {
    const SIGNS: [(&str, &str); 7] = [
        ("<=", "\\leq"),
        (">=", "\\geq"),
        ("!=", "\\neq"),
        ("...", "\\ldots"),
        ("..", ",\\dots,"),
        ("dF/dv", "\\partial_v F"),
        (")^perp", "{)}^{\\perp}"),
    ];
    let (mut rest, mut out) = (text, String::new());
    while let Some(next) = rest.chars().next() {
        let factor = rest.strip_prefix('*').unwrap_or(rest);
        if let Some(Constant { length, latex }) = Constant::at_start_of(factor) {
            (rest, out) = (&factor[length..], out + &breakable(&latex));
            continue;
        }
        let token = match SIGNS.iter().find(|sign| skip(&mut rest, sign.0, |_| true)) {
            Some(sign) => sign.1.into(),
            None if next.is_ascii_digit() => number(&mut rest),
            None if next.is_ascii_alphabetic() => symbol(&mut rest)?,
            None if "+-=<>/()[],;".contains(next) => {
                rest = &rest[1..];
                next.to_string()
            }
            None => return None,
        };
        // A letter must not run into the name of a command.
        if token.starts_with(char::is_alphabetic) && out.ends_with(char::is_alphabetic) {
            out.push(' ');
        }
        out += &token;
    }
    Some(out)
}

/// A formula, for use in math mode.
pub(in crate::report) fn formula(text: &str) -> String {
    let text = closed_up(text);
    let words: Vec<&str> = text.split_whitespace().collect();
    let set = |(k, &text): (usize, &&str)| match text {
        "x" if k > 0 && is_digit_next(words[k - 1]) && words.get(k + 1).is_some_and(|next| is_digit_next(next)) => {
            "\\times".into()
        }
        _ => word(text).unwrap_or_else(|| format!("\\text{{{}}}", escape::latex(text))),
    };
    words.iter().enumerate().map(set).collect::<Vec<_>>().join(" ")
}

/// A sentence, in which each run of mathematical words becomes a formula.
pub(in crate::report) fn prose(text: &str) -> String {
    sentence(text, escape::latex, |formula| format!("${formula}$"))
}

/// The same with a format's own ways to escape a word and to set a formula.
pub(in crate::report) fn sentence(text: &str, escape: fn(&str) -> String, set: fn(&str) -> String) -> String {
    let text = closed_up(text);
    let close = |run: &mut Vec<&str>| close(run, set);
    let (mut out, mut run, mut depth) = (Vec::<String>::new(), Vec::<&str>::new(), 0);
    for whole in text.split_whitespace() {
        let ends =
            if whole.ends_with("...") { whole.len() } else { whole.trim_end_matches(['.', ':', ',', ';']).len() };
        let (bare, stop) = whole.split_at(ends);
        // The articles, and the names of the paper's cases.
        let is_english = ["a", "A", "I", "(a)", "(b)", "(c)"].contains(&bare);
        if is_english || bare.is_empty() || word(bare).is_none() {
            out.extend(close(&mut run));
            depth = 0;
            out.push(match whole {
                "*" => set("{}^{*}"),
                "^" => set("\\hat{\\ }"),
                _ => escape(whole),
            });
            continue;
        }
        depth += bare.matches(['(', '[']).count() as i64 - bare.matches([')', ']']).count() as i64;
        if stop.is_empty() || (depth > 0 && [",", ";"].contains(&stop)) {
            run.push(whole);
        } else {
            run.push(bare);
            out.extend(close(&mut run).map(|set| set + stop));
            depth = 0;
        }
    }
    out.extend(close(&mut run));
    out.join(" ")
}

/// Ends a run. Plain numbers, as in "Proposition 3 (1)", stay text.
fn close(run: &mut Vec<&str>, set: fn(&str) -> String) -> Option<String> {
    let text = (!run.is_empty()).then(|| std::mem::take(run).join(" "))?;
    let is_plain = text.len() <= LONGEST_NUMBER && text.chars().all(|c| c.is_ascii_digit() || "() ".contains(c));
    Some(if is_plain { text } else { set(&formula(&text)) })
}

/// A user's name for a parameter: `x1` is x with a subscript, `rho` a Greek letter, and any other italic text.
pub(in crate::report) fn parameter(text: &str) -> String {
    let letters = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let base = match letters {
        _ if GREEK.contains(&letters) => format!("\\{letters}"),
        _ if letters.len() == 1 && letters != "_" => letters.into(),
        _ => return format!("\\text{{\\itshape {}}}", escape::latex(text)),
    };
    if letters == text { base } else { format!("{base}_{{{}}}", &text[letters.len()..]) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sentences_and_labels() {
        for (text, expected) in [
            ("A basis of the C^1 space: dimension 61.", "A basis of the $C^{1}$ space: dimension 61."),
            ("theta'(1/2)", r"$\theta'(\frac{1}{2})$"),
            ("b(6,5), element 1", "$b_{6,5}$, element 1"),
            ("Case (c): Proposition 3 (1), deg gamma = 1.", r"Case (c): Proposition 3 (1), $\deg \gamma = 1$."),
            ("dxy at (8/5, -1), vertex 0", r"$\partial_{xy}$ at $(\frac{8}{5}, -1)$, vertex 0"),
            ("tau*_3 and alpha^_l and alpha~_2", r"$\tau_{3}^{*}$ and $\hat{\alpha}_{\ell}$ and $\tilde{\alpha}_{2}$"),
            ("d_omega >= 2.5e-3", r"$d_{\omega} \geq 2.5 \cdot 10^{-3}$"),
            ("At (1 + 3*sqrt(5 + sqrt(5)))/2 v.", r"At $(1 + 3\sqrt{5+\sqrt{5}})/2 v$."),
            ("2*cos(2*pi/7)^2", r"$2\cos(2 \pi /7)^{2}$"),
            (r"x_1_2 $x$ \u", r"x\_1\_2 \$x\$ \textbackslash{}u"),
        ] {
            assert_eq!(prose(text), expected);
        }
    }
}
