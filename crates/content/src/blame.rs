//! Points a failed generation at the setting that could not be met.

use puzzles::{GenerateError, journey::Unserved, text::Diagnostic};

use super::source::{Fault, Source};

pub fn blame(rules: &Source, error: &GenerateError) -> Fault {
    let (mut line, mut column) = (1, 1);
    let culprit = match *error {
        GenerateError::Unmet { difficulty, setting, .. } => {
            Some((difficulty.get().into(), setting))
        }
        GenerateError::UnmetRating { hundredths, setting, .. } => {
            Some(((hundredths.clamp(0, 600) + 50) / 100, setting))
        }
        _ => None,
    };
    if let Some((difficulty, setting)) = culprit {
        let lines =
            || (1..).zip(rules.text.lines().map(|line| line.split("//").next().unwrap_or(line)));
        let in_grade = lines()
            .skip_while(|(_, text)| !text.trim_start().starts_with(&format!("{difficulty}:")));
        let place = in_grade
            .chain(lines())
            .find_map(|(line, text)| Some((line, text.find(&format!("{setting}:"))? + 1)));
        (line, column) = place.unwrap_or((line, column));
    }
    rules.fault(Diagnostic::new(line, column, error.to_string()))
}

pub fn blame_syllabus(syllabus: &Source, error: Unserved) -> Fault {
    match error {
        Unserved::Unmet(diagnostic) => syllabus.fault(diagnostic),
        other => Fault::of_file(&syllabus.name, other.to_string()),
    }
}
