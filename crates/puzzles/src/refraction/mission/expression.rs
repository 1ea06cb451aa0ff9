//! The sums that a mission makes the player build.

use std::str::FromStr;

use serde::Deserialize;

use crate::refraction::{Device, Fraction};

const LONGEST: usize = 200;

/// A fraction, a sum of two or three expressions, or one divided by 2 or 3:
/// `1/2`, `(1/2)+(1/4)`, `((1/2)/2)/3`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Expression {
    /// Its size, in lowest terms unless it is a plain fraction.
    pub(super) value: Fraction,
    /// The splitter or combiner that makes it, unless it is a plain fraction.
    pub(super) device: Option<Device>,
    pub(super) operands: Vec<Self>,
}

impl Expression {
    pub(super) fn plain(value: Fraction) -> Self {
        Self { value, device: None, operands: Vec::new() }
    }

    pub(super) fn made_by(device: Device, operands: Vec<Self>) -> Result<Self, String> {
        let values: Vec<Fraction> = operands.iter().map(|operand| operand.value).collect();
        let value = device.emit(&values, false).map_err(|_| "its numbers grow too large")?;
        Ok(Self { value: value.reduced(), device: Some(device), operands })
    }

    /// Itself and everything in it.
    pub(super) fn parts(&self) -> Vec<&Self> {
        self.operands.iter().flat_map(Self::parts).chain([self]).collect()
    }
}

fn skip(rest: &mut &str, sign: char) -> bool {
    rest.trim_start().strip_prefix(sign).map(|after| *rest = after).is_some()
}

fn number(rest: &mut &str) -> Result<i64, String> {
    let text = rest.trim_start();
    let (digits, after) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    *rest = after;
    digits.parse().map_err(|_| "a number is missing".into())
}

fn sum(rest: &mut &str) -> Result<Expression, String> {
    let mut terms = vec![quotient(rest)?];
    while skip(rest, '+') {
        terms.push(quotient(rest)?);
    }
    match terms.len() {
        1 => Ok(terms.remove(0)),
        ways @ 2..=3 => Expression::made_by(Device::Combiner(ways as u8), terms),
        _ => Err("a combiner adds at most three beams; use brackets".into()),
    }
}

fn quotient(rest: &mut &str) -> Result<Expression, String> {
    let mut expression = if skip(rest, '(') {
        Some(sum(rest)?).filter(|_| skip(rest, ')')).ok_or("a `)` is missing")?
    } else {
        Expression::plain(
            (number(rest)?, if skip(rest, '/') { number(rest)? } else { 1 }).try_into()?,
        )
    };
    while skip(rest, '/') {
        expression = match number(rest)? {
            ways @ 2..=3 => Expression::made_by(Device::Splitter(ways as u8), vec![expression])?,
            _ => return Err("a splitter divides by 2 or 3".into()),
        };
    }
    Ok(expression)
}

impl FromStr for Expression {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!("an expression has at most {LONGEST} characters"));
        }
        let mut rest = text;
        match sum(&mut rest) {
            Ok(expression) if rest.trim().is_empty() => Ok(expression),
            Ok(_) => Err(format!(
                "in `{text}`, `{}` is left over; use only numbers, +, / and brackets",
                rest.trim()
            )),
            Err(fault) => Err(format!("in `{text}`, {fault}")),
        }
    }
}

impl TryFrom<String> for Expression {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}
