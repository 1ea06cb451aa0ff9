//! A pack of levels in teaching order: the lessons, and the most interesting of a large run.

use super::{Journey, Learner, Purpose, Syllabus, Task, Teach, Unserved};
use crate::{
    collection::Entry,
    search::{Cancel, Progress},
};

/// The ratings that the run is spread over.
const RATINGS: (f64, f64) = (0.9, 5.0);

/// Makes about `count` levels. There is the lesson of each idea that is no pairing of others. Each
/// other level is the most interesting that `seeds` seeds give at one rating. None comes before
/// the lessons of its ideas.
///
/// # Errors
///
/// As [`Journey::serve`].
pub fn anthology<K: Teach>(
    settings: &K::Settings,
    syllabus: Syllabus<K>,
    (count, seeds): (usize, usize),
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Entry<K>>, Unserved> {
    let (journey, cancel) = (Journey::new(syllabus.into(), Learner::default()), Cancel::new());
    let (syllabus, mut maker) = (journey.syllabus(), journey.maker(settings, seed, &cancel));
    let due =
        |place: usize| syllabus.ideas()[..=place].iter().map(|it| it.level).fold(0.0, f64::max);
    let mut levels: Vec<(f64, Task<K>)> = Vec::new();
    for (place, _) in syllabus.ideas().iter().enumerate().filter(|(_, idea)| idea.needs.len() == 1)
    {
        levels.push((due(place), maker.small(place, 0)?));
    }
    let slots = count.saturating_sub(levels.len());
    progress.begin("choosing", (slots * seeds) as u64);
    for slot in 0..slots {
        let rating = RATINGS.0 + (RATINGS.1 - RATINGS.0) * slot as f64 / (slots.max(2) - 1) as f64;
        let mut run = Vec::new();
        for _ in 0..seeds {
            run.extend(maker.candidates(rating, K::Variant::default()));
            progress.advance(1);
        }
        let latest = |task: &Task<K>| {
            syllabus.set_in(&task.brief.features).checked_ilog2().map_or(0.0, |it| due(it as usize))
        };
        run.retain(|task| levels.iter().all(|(_, other)| other.puzzle != task.puzzle));
        // An easy level with a late idea would have to wait, and then be too easy.
        let merit = |task: &Task<K>| (latest(task) <= task.brief.rating, task.interest);
        let best = run.into_iter().reduce(|a, b| if merit(&b) > merit(&a) { b } else { a });
        levels.extend(best.map(|task| (latest(&task).max(task.brief.rating), task)));
    }
    levels.sort_by(|a, b| a.0.total_cmp(&b.0));
    let entry = |(number, (_, task)): (usize, (f64, Task<K>))| {
        let title = match &task.brief.purpose {
            Purpose::Lesson(name) => {
                syllabus.idea(name).map(|idea| format!("{number}. {}", idea.title))
            }
            _ => Some(format!("{number}. Rating {:.1}", task.brief.rating)),
        };
        Entry::new(title, task.puzzle)
    };
    Ok((1..).zip(levels).map(entry).collect())
}
