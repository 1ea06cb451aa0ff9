use puzzles::{
    Direction, Playthrough,
    sokoban::{Level, Position, Sokoban, Tile, route_box},
};

use super::*;

fn crates(level: &Level, position: &Position) -> Vec<Spot> {
    position.boxes().iter().map(|&cell| level.coordinates(cell)).collect()
}

fn all(level: &Level, from: &Position, allowed: impl Fn(Vec<Spot>) -> bool) -> Vec<Position> {
    reachable::<Sokoban>(level, from, |_| Direction::ALL.into(), |at| allowed(crates(level, at)))
}

fn can_win(level: &Level, from: &Position) -> bool {
    all(level, from, |_| true).iter().any(|position| Sokoban::is_solved(level, position))
}

/// The positions in which one crate has made a trip and the others have stood still.
fn after_trip(level: &Level, position: &Position, (from, to): (Spot, Spot)) -> Vec<Position> {
    let before = crates(level, position);
    let stand_still =
        |now: Vec<Spot>| before.iter().zip(now).all(|(&was, is)| was == from || was == is);
    let mut positions = all(level, position, stand_still);
    positions.retain(|at| before.iter().zip(crates(level, at)).any(|pair| pair == (&from, to)));
    positions
}

fn check(level: &Level, position: &Position, step: &Explanation<Direction>) {
    let (now, ticks) = (crates(level, position), spots(step, Mark::Good));
    let (arrows, crossed) = (stretches(step, Mark::Way), stretches(step, Mark::NoWay));
    let future = all(level, position, |_| true);
    let cell_of = |spot| position.boxes()[now.iter().position(|&at| at == spot).unwrap()];
    let which = |spot| now.iter().position(|&at| at == spot).unwrap();
    let holds = match step.technique {
        "goal_order" => {
            let (first, second) = (ticks[0], spots(step, Mark::Bad)[0]);
            let is_early = |at: &&Position| {
                crates(level, at).contains(&second) && !crates(level, at).contains(&first)
            };
            future.iter().filter(is_early).step_by(7).all(|early| {
                all(level, early, |now| now.contains(&second))
                    .iter()
                    .all(|at| !crates(level, at).contains(&first))
            })
        }
        "only_crate" => future.iter().all(|at| {
            crates(level, at)
                .iter()
                .position(|&spot| spot == arrows[0].1)
                .is_none_or(|it| it == which(arrows[0].0))
        }),
        "far_ring" => future
            .iter()
            .map(|at| at.boxes()[which(arrows[0].0)])
            .all(|cell| level.tile(cell) != Tile::Goal || level.coordinates(cell) == arrows[0].1),
        "one_side" => iproduct!(&future, Direction::ALL).all(|(at, way)| {
            let next = Sokoban::apply(level, at, way).unwrap_or(at.clone());
            let ring = spots(step, Mark::Ring)[0];
            crates(level, at)
                .into_iter()
                .zip(crates(level, &next))
                .all(|(was, is)| is != ring || was == ring || was == ticks[0])
        }),
        "make_way" | "parking" | "unseat" => {
            let on_the_way = (1..=step.moves.len())
                .map(|made| after::<Sokoban>(level, position, &step.moves[..made]));
            let mut parked = on_the_way.filter(|at| crates(level, at).contains(&ticks[0]));
            after_trip(level, position, arrows[0]).is_empty()
                && parked.any(|at| !after_trip(level, &at, arrows[0]).is_empty())
        }
        "crate_order" => {
            let to = after_trip(level, position, crossed[0])[0].boxes()[which(crossed[0].0)];
            let route = route_box(level, position, cell_of(crossed[0].0), to).unwrap();
            !can_win(level, &after::<Sokoban>(level, position, &route))
        }
        "dead_square" | "only_move" => crossed.iter().all(|&(from, to)| {
            let is_about_to = |at: &Position| {
                level.coordinates(at.player()) == (2 * from.0 - to.0, 2 * from.1 - to.1)
            };
            let behind =
                all(level, position, |crates| crates == now).into_iter().find(is_about_to).unwrap();
            let way = Direction::ALL
                .into_iter()
                .find(|way| way.delta() == (to.0 - from.0, to.1 - from.1));
            !can_win(level, &Sokoban::apply(level, &behind, way.unwrap()).unwrap())
        }),
        _ => can_win(level, &after::<Sokoban>(level, position, &step.moves)),
    };
    assert!(holds, "{}\n{now:?} {step:?}", Sokoban::write_text(level));
}

#[test]
fn every_reason_is_true() {
    let levels = [generated::<Sokoban>(&[1], 210), generated::<Sokoban>(&[2], 12)].concat();
    let met = each_step::<Sokoban>(levels, check);
    assert_met(
        &met,
        "goal_order crate_order make_way parking turn_round only_crate far_ring clear_run one_side dead_square",
    );
}

#[test]
fn just_the_pushes_that_lose_are_called_mistakes() {
    let mut techniques = BTreeSet::new();
    for (level, seed) in iproduct!(generated::<Sokoban>(&[1], 12), 0..6) {
        let (mut play, mut random) =
            (Playthrough::<Sokoban>::new(level.clone()), puzzles::search::Random::new(seed << 8));
        for _ in 0..40 {
            let before = play.state().clone();
            let way = Direction::ALL[rand::RngExt::random_range(&mut random, 0..4)];
            if play.play(&[way]).is_err() || play.state().boxes() == before.boxes() {
                continue;
            }
            let mistake = explain::mistake(&play, play.turn() - 1, &Budget::unlimited());
            assert_eq!(mistake.is_none(), can_win(&level, play.state()));
            if let Some(mistake) = mistake {
                techniques.insert(mistake.technique);
                break;
            }
        }
    }
    assert_met(&techniques, "corner dead_square");
}
