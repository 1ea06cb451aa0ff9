use itertools::Itertools;
use puzzles::{
    Advice, Playthrough,
    refraction::{Class, Flow, Layout, Level, Put, Refraction},
};

use super::*;

fn cells(level: &Level) -> impl Iterator<Item = (u8, u8)> {
    iproduct!(0..level.size().0, 0..level.size().1)
}

/// Whether some of the pieces can be added so as to win.
fn can_finish(level: &Level, layout: &Layout, pieces: &[usize]) -> bool {
    let Some((&piece, rest)) = pieces.split_first() else {
        return Refraction::is_solved(level, layout);
    };
    let placed = cells(level)
        .filter_map(|cell| Refraction::apply(level, layout, Put { piece, to: Some(cell) }).ok());
    placed.chain([layout.clone()]).any(|layout| can_finish(level, &layout, rest))
}

fn small() -> impl Iterator<Item = Level> {
    let levels = (0..4).flat_map(crate::support::lessons::<Refraction>).map(|task| task.puzzle);
    levels.filter(|level| level.tray().len() <= 4)
}

fn check(level: &Level, layout: &Layout, step: &Explanation<Put>) {
    let (put, tray) = (step.moves[0], level.tray());
    let (piece, (x, y)) = (tray[put.piece], put.to.unwrap());
    let flow = Flow::trace(level, &Refraction::apply(level, layout, put).unwrap());
    let end = |beam: &puzzles::refraction::Beam| {
        let ((dx, dy), length) = (beam.heading.delta(), i32::from(beam.length));
        (i32::from(beam.from.0) + dx * length, i32::from(beam.from.1) + dy * length)
    };
    let entering =
        flow.beams().into_iter().find(|beam| beam.is_taken && end(beam) == (x.into(), y.into()));
    let waiting =
        || (0..tray.len()).filter(|&index| layout[index].is_none()).map(|index| tray[index]);
    let holds = match step.technique {
        "share" | "sum" | "common_denominator" => {
            let others =
                tray.iter().positions(|other| other.device.class() != piece.device.class());
            !can_finish(level, &Refraction::start(level), &others.collect_vec())
        }
        "only_piece" => waiting()
            .all(|other| other == piece || !other.inputs.has(entering.unwrap().heading.opposite())),
        "meeting" => flow.beams().iter().any(|beam| {
            beam.from == (x, y) && beam.is_taken && spots(step, Mark::Ring).contains(&end(beam))
        }),
        "line_up" | "work_back" => {
            let turns = stretches(step, Mark::Way);
            let (from, to) = turns[turns.len() - 1];
            let arrival = ((to.0 - from.0).signum(), (to.1 - from.1).signum());
            let benders = waiting().filter(|it| it.device.class() == Class::Bender).collect_vec();
            (0..turns.len()).flat_map(|fewer| benders.iter().permutations(fewer)).all(|chain| {
                let turn = |heading: puzzles::Direction, it: &&puzzles::refraction::Piece| {
                    it.outputs.iter().next().filter(|_| it.inputs.has(heading.opposite()))
                };
                chain
                    .iter()
                    .try_fold(entering.unwrap().heading, turn)
                    .is_none_or(|it| it.delta() != arrival)
            })
        }
        _ => true,
    };
    assert!(holds, "{}\n{layout:?} {step:?}", Refraction::write_text(level));
}

#[test]
fn every_reason_is_true() {
    let met = each_step::<Refraction>(small(), check);
    assert_met(&met, "share sum common_denominator meeting work_back");
}

#[test]
fn a_piece_is_called_misplaced_only_if_no_solution_has_it_there() {
    let mut misplaced = 0;
    for level in small().filter(|level| level.tray().len() <= 3).take(12) {
        for cell in cells(&level).step_by(3) {
            let mut play = Playthrough::<Refraction>::new(level.clone());
            if play.play(&[Put { piece: 0, to: Some(cell) }]).is_ok()
                && !play.is_solved()
                && let Advice::Continue(mut plan) = puzzles::advise(&play, &Budget::unlimited())
                && Refraction::explain(&level, play.state(), &mut plan, &Budget::unlimited())
                    .technique
                    == "misplaced"
            {
                assert!(!can_finish(&level, play.state(), &(1..level.tray().len()).collect_vec()));
                misplaced += 1;
            }
        }
    }
    assert!(misplaced > 20, "{misplaced}");
}
