//! Run-length text: `3#` is `###`, and `2(3#-)` is `###-###-`.

const MAX_NESTING: usize = 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Fault {
    #[error("a count has nothing after it to repeat")]
    DanglingCount,
    #[error("a count is zero")]
    ZeroCount,
    #[error("the round brackets do not match")]
    Unbalanced,
    #[error("groups nest more than {MAX_NESTING} deep")]
    TooDeep,
    #[error("the text expands to more than {0} characters")]
    TooLong(usize),
}

pub(super) fn expand(text: &str, limit: usize) -> Result<String, Fault> {
    let mut expanded = String::new();
    // Where each open group began in `expanded`, and how often it repeats.
    let mut groups = Vec::new();
    let mut count: Option<usize> = None;
    for character in text.chars() {
        if let Some(digit) = character.to_digit(10) {
            count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
            continue;
        }
        let here = (expanded.len(), count.unwrap_or(1));
        let (start, times) = match (character, count.take()) {
            (_, Some(0)) => return Err(Fault::ZeroCount),
            ('(', _) if groups.len() == MAX_NESTING => return Err(Fault::TooDeep),
            ('(', _) => {
                groups.push(here);
                continue;
            }
            (')', Some(_)) => return Err(Fault::DanglingCount),
            (')', None) => groups.pop().ok_or(Fault::Unbalanced)?,
            _ => {
                expanded.push(character);
                here
            }
        };
        if (expanded.len() - start).saturating_mul(times).saturating_add(start) > limit {
            return Err(Fault::TooLong(limit));
        }
        if times > 1 {
            let repeats = expanded[start..].repeat(times - 1);
            expanded.push_str(&repeats);
        }
    }
    match (count, groups.is_empty()) {
        (Some(_), _) => Err(Fault::DanglingCount),
        (_, false) => Err(Fault::Unbalanced),
        _ => Ok(expanded),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_nested_groups_expand() {
        assert_eq!(expand("3#2(-2(.$))12#", 99).unwrap(), "###-.$.$-.$.$############");
    }

    #[test]
    fn faults_are_named() {
        assert_eq!(expand("#3", 99), Err(Fault::DanglingCount));
        assert_eq!(expand("#0#", 99), Err(Fault::ZeroCount));
        assert_eq!(expand("2(#", 99), Err(Fault::Unbalanced));
        assert_eq!(expand("#)", 99), Err(Fault::Unbalanced));
        assert_eq!(expand(&"(".repeat(17), 99), Err(Fault::TooDeep));
        assert_eq!(expand("99999999999999999999999(9#)", 99), Err(Fault::TooLong(99)));
    }
}
