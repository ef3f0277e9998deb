//! Decimal literals, read digit by digit and never through a float.

use std::str::FromStr;

use crate::algebra::number::{Long, Rational};
use crate::error::{Error, Result, excerpt};
use crate::limits::{self, Limit};

/// The ASCII character that a typographic one, as copied from a PDF, stands for.
pub(crate) fn plain_character(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{fe63}' | '\u{ff0d}' => '-',
        '\u{2044}' | '\u{2215}' => '/',
        '\u{d7}' | '\u{b7}' | '\u{2217}' | '\u{22c5}' => '*',
        '\u{a0}' | '\u{2000}'..='\u{200b}' | '\u{202f}' | '\u{205f}' | '\u{3000}' | '\u{feff}' => ' ',
        _ => c,
    }
}

/// A signed decimal such as `-1.25e-3`, or a fraction of two.
pub(crate) fn parse_number(text: &str, digits: Limit) -> Result<Rational> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        return decimal(text, digits);
    };
    let (numerator, denominator) = (decimal(numerator, digits)?, decimal(denominator, digits)?);
    if denominator == Rational::from(0) {
        return Err(super::exact::division_by_zero());
    }
    Ok(numerator / denominator)
}

fn decimal(text: &str, most_digits: Limit) -> Result<Rational> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    let malformed =
        || Error::new(format!("`{}` is not a number", excerpt(text)), "write it like 3, -0.25, 1e-9 or 7/30");
    let all_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let unsigned = |part| str::strip_prefix(part, ['+', '-']).unwrap_or(part);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = unsigned(mantissa).split_once('.').unwrap_or((unsigned(mantissa), ""));
    let digits = [whole, fraction].concat();
    if !all_digits(&digits) || !all_digits(unsigned(exponent)) {
        return Err(malformed());
    }
    most_digits.check(digits.len())?;
    let exponent = exponent.parse::<i64>().ok();
    limits::EXPONENT.check(exponent.map_or(u64::MAX, i64::unsigned_abs))?;
    let size = Rational::from_integer(Long::from_str(&digits).map_err(|()| malformed())?.into());
    let value = size * Rational::power_of_ten(exponent.unwrap_or(0) - fraction.len() as i64);
    Ok(if mantissa.starts_with('-') { -value } else { value })
}

/// The most significant digits that a decimal in this text has. Whole numbers and fractions of them have none.
pub(crate) fn significant_digits(text: &str) -> usize {
    let of_literal = |literal: &str| {
        let (mantissa, exponent) = literal.split_once(['e', 'E']).map_or((literal, None), |(a, b)| (a, Some(b)));
        let is_decimal = (mantissa.contains('.') || exponent.is_some()) && !mantissa.contains(char::is_alphabetic);
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0');
        if is_decimal { digits.count() } else { 0 }
    };
    text.split(|c: char| !c.is_alphanumeric() && c != '.' && c != '_').map(of_literal).max().unwrap_or(0)
}
