//! The daily puzzle: an ordinary one whose seed is the date, so everyone gets the same.

use jiff::civil::Date;
use puzzles::Difficulty;

pub const GRADE: Difficulty = Difficulty::ALL[2];

/// The date where the player is.
pub fn today() -> Date {
    jiff::Zoned::now().date()
}

/// The date's digits, such as 20261220. The seeds that R draws are all shorter.
pub fn seed(date: Date) -> u64 {
    (i64::from(date.year()) * 10_000 + i64::from(date.month()) * 100 + i64::from(date.day()))
        .unsigned_abs()
}

/// The day of which a puzzle is the daily one, if any.
pub fn date_of(grade: Difficulty, seed: u64) -> Option<Date> {
    let year = i16::try_from(seed / 10_000).ok().filter(|&year| year >= 2_000 && grade == GRADE)?;
    Date::new(year, (seed / 100 % 100) as i8, (seed % 100) as i8).ok()
}

/// The days in a row that were solved. Today does not break the run while it lasts.
pub fn streak(today: Date, is_solved: impl Fn(u64) -> bool) -> usize {
    let earlier = std::iter::successors(today.yesterday().ok(), |day| day.yesterday().ok());
    usize::from(is_solved(seed(today))) + earlier.take_while(|&day| is_solved(seed(day))).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_streak_crosses_the_new_year_and_waits_for_today() {
        let day = jiff::civil::date(2027, 1, 2);
        assert_eq!(date_of(GRADE, seed(day)), Some(day));
        assert_eq!(date_of(GRADE, 20_270_230), None);
        assert_eq!(streak(day, |seed| [20_270_101, 20_261_231, 20_261_229].contains(&seed)), 2);
        assert_eq!(streak(day, |seed| [20_270_102, 20_261_231].contains(&seed)), 1);
    }
}
