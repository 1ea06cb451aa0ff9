use itertools::Itertools;
use puzzles::{
    Direction,
    dungeon::{Buff, Dungeon, Hero, Level, Square, Tile},
};

use super::*;

/// Each set of stones that could be the traps, for all that the numbers and the sprung stones say.
fn placements(level: &Level, hero: &Hero) -> Vec<Vec<Square>> {
    let stones = level.squares().filter(|&at| level.tile(at).is_cracked()).collect_vec();
    let is_near = |a: Square, b: Square| {
        let (a, b) = (level.coordinates(a), level.coordinates(b));
        a.0.abs_diff(b.0) <= 1 && a.1.abs_diff(b.1) <= 1
    };
    let agrees = |traps: &Vec<Square>| {
        level.squares().all(|at| match (level.tile(at), hero.sees(level, at)) {
            (Tile::Clue, _) => {
                traps.iter().filter(|&&trap| is_near(trap, at)).count() == level.traps_around(at)
            }
            (tile, Tile::Floor) => traps.contains(&at) == (tile == Tile::Trap),
            _ => true,
        })
    };
    stones.into_iter().powerset().filter(agrees).collect()
}

/// That of a win which never steps on the `avoided` square. There may be none.
fn least_damage(level: &Level, hero: &Hero, avoided: Option<Square>) -> Option<u32> {
    let heroes = reachable::<Dungeon>(
        level,
        hero,
        |_| Direction::ALL.into(),
        |hero| Some(hero.at()) != avoided,
    );
    let winners = heroes.iter().filter(|hero| Dungeon::is_solved(level, hero));
    winners.map(|winner| hero.health(level) - winner.health(level)).min()
}

fn can_win(level: &Level, hero: &Hero, avoided: Option<Square>) -> bool {
    least_damage(level, hero, avoided).is_some()
}

fn check(level: &Level, hero: &Hero, step: &Explanation<Direction>) {
    let squares = |sort| {
        spots(step, sort).into_iter().map(|(x, y)| level.square_at(x, y).unwrap()).collect_vec()
    };
    let (ticks, crosses) = (squares(Mark::Good), squares(Mark::Bad));
    let holds = match step.technique {
        "zero" | "clue_met" | "overlap" => placements(level, hero).iter().all(|traps| {
            !traps.contains(&ticks[0]) && crosses.iter().all(|cross| traps.contains(cross))
        }),
        "no_way_round" | "cheaper_way" | "need_buff" => !can_win(level, hero, Some(ticks[0])),
        "saves_health" => least_damage(level, hero, Some(ticks[0]))
            .is_none_or(|other| Some(other) > least_damage(level, hero, None)),
        "sword_timing" => {
            let armed = after::<Dungeon>(level, hero, &hero.route(level, crosses[0]).unwrap());
            armed.held(Buff::Battle) > 0 && !can_win(level, &armed, None)
        }
        _ => can_win(level, &after::<Dungeon>(level, hero, &step.moves), None),
    };
    assert!(holds, "{}\n{hero:?} {step:?}", Dungeon::write_text(level));
}

#[test]
fn every_reason_is_true() {
    let lessons = (0..3).flat_map(crate::support::lessons::<Dungeon>).map(|task| task.puzzle);
    let met = each_step::<Dungeon>(lessons.chain(generated::<Dungeon>(&[1, 2], 10)), check);
    assert_met(
        &met,
        "zero clue_met overlap no_way_round need_buff saves_health sword_timing true_sight",
    );
}
