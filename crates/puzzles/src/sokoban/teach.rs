//! The habits that a lesson's twist breaks.

use itertools::{Itertools, iproduct};

use super::{
    Cell, Level, Position, Settings, Sokoban, Tile,
    generate::Sketch,
    route_player,
    solve::{pushes_to, solve},
};
use crate::{
    Aim, Direction,
    journey::{Teach, never_wins},
    search::{Budget, Exhausted, Random},
};

struct Push {
    from: Cell,
    onto: Cell,
    /// The steps that it takes to get behind the crate.
    walk: usize,
    after: Position,
}

fn pushes(level: &Level, position: &Position) -> Vec<Push> {
    let push = |(&from, way): (&Cell, Direction)| {
        let behind = level.beside(from, way.opposite());
        let walk = route_player(level, position, behind)?.len();
        let after =
            Position::new(behind, position.boxes().iter().copied()).step(level, way).ok()?;
        Some(Push { from, onto: level.beside(from, way), walk, after })
    };
    iproduct!(position.boxes(), Direction::ALL).filter_map(push).collect()
}

impl Teach for Sokoban {
    const SYLLABUS: &'static str = include_str!("../../../../assets/journey/sokoban.ron");
    const THEORIES: &'static [&'static str] =
        &["nearest_push", "nearest_first", "home_at_once", "any_closer_push"];

    type Sketch = Sketch;

    fn draft(
        _: &Settings,
        sketch: &Sketch,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Level, Vec<Direction>)> {
        sketch.draft(random, budget)
    }

    fn refutes(level: &Level, theory: &str, budget: &mut Budget) -> Result<bool, Exhausted> {
        let to_a_goal = pushes_to(level, &level.goals());
        let distance = |cell: Cell| to_a_goal[usize::from(cell)].unwrap_or(u16::MAX);
        if theory == "any_closer_push" {
            for push in pushes(level, level.start()) {
                let is_closer = distance(push.onto) < distance(push.from);
                if is_closer && solve(level, &push.after, Aim::Any, budget)?.is_none() {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        let reluctance = |push: &Push| match theory {
            "nearest_push" => push.walk,
            "home_at_once" => usize::from(level.tile(push.onto) != Tile::Goal),
            _ if distance(push.onto) < distance(push.from) => distance(push.from).into(),
            _ => usize::MAX,
        };
        let onward = |position: &Position| {
            let liked = pushes(level, position).into_iter().min_set_by_key(reluctance);
            liked.into_iter().map(|push| push.after).collect()
        };
        never_wins(level.start().clone(), onward, |position| position.is_solved(level), budget)
    }
}
