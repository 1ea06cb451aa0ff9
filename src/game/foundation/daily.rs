//! The daily puzzle: its seed is the date, so everyone gets the same, and it rises through the week.

use jiff::civil::Date;
use puzzles::{Difficulty, Kind, Request};

/// From Monday to Sunday.
const RATINGS: [f64; 7] = [1.2, 1.8, 2.4, 3.0, 3.6, 4.3, 5.0];
/// Saves of version 1 hold every day's result under this grade.
const FLAT_GRADE: Difficulty = Difficulty::ALL[2];

/// The date where the player is.
pub fn today() -> Date {
    jiff::Zoned::now().date()
}

/// The date's digits, such as 20261220. The seeds that R draws are all shorter.
pub fn seed(date: Date) -> u64 {
    (i64::from(date.year()) * 10_000 + i64::from(date.month()) * 100 + i64::from(date.day()))
        .unsigned_abs()
}

pub fn rating(date: Date) -> f64 {
    RATINGS[date.weekday().to_monday_zero_offset() as usize]
}

pub fn request<K: Kind>(date: Date) -> Request<K> {
    Request::rated(rating(date), seed(date))
}

/// The grades under which a day's result may be kept.
pub fn grades(date: Date) -> [Difficulty; 2] {
    [Difficulty::nearest(rating(date)), FLAT_GRADE]
}

/// The day of which a puzzle is the daily one, if any.
pub fn date_of(grade: Difficulty, seed: u64) -> Option<Date> {
    let year = i16::try_from(seed / 10_000).ok().filter(|&year| year >= 2_000)?;
    let date = Date::new(year, (seed / 100 % 100) as i8, (seed % 100) as i8).ok()?;
    grades(date).contains(&grade).then_some(date)
}

/// The days in a row that were solved. Today does not break the run while it lasts.
pub fn streak(today: Date, is_solved: impl Fn(Date) -> bool) -> usize {
    let earlier = std::iter::successors(today.yesterday().ok(), |day| day.yesterday().ok());
    usize::from(is_solved(today)) + earlier.take_while(|&day| is_solved(day)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_streak_crosses_the_new_year_and_waits_for_today() {
        let day = jiff::civil::date(2027, 1, 2);
        assert_eq!(grades(day).map(|grade| date_of(grade, seed(day))), [Some(day); 2]);
        assert_eq!(date_of(Difficulty::EASIEST, seed(day)), None);
        assert_eq!(date_of(FLAT_GRADE, 20_270_230), None);
        let run = |solved: &[u64]| streak(day, |day| solved.contains(&seed(day)));
        assert_eq!(run(&[20_270_101, 20_261_231, 20_261_229]), 2);
        assert_eq!(run(&[20_270_102, 20_261_231]), 1);
    }

    #[test]
    fn the_week_rises_from_monday() {
        let week = (21..28).map(|day| rating(jiff::civil::date(2026, 12, day)));
        assert!(week.is_sorted_by(|earlier, later| earlier < later));
    }
}
