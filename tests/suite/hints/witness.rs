use puzzles::{
    Direction, Playthrough,
    witness::{Line, Panels, Point, Witness},
};

use super::*;

fn onward(panels: &Panels, line: &Line) -> Vec<Point> {
    match line.points().last() {
        Some(&head) => Direction::ALL
            .into_iter()
            .filter_map(|way| panels.lattice().beside(head, way))
            .collect(),
        None => panels.lattice().starts[..1].to_vec(),
    }
}

fn solutions(panels: &Panels, line: &Line, found: &mut Vec<Vec<Point>>) {
    found.extend(Witness::is_solved(panels, line).then(|| line.points().to_vec()));
    for next in onward(panels, line)
        .into_iter()
        .filter_map(|point| Witness::apply(panels, line, point).ok())
    {
        solutions(panels, &next, found);
    }
}

/// What is marked must hold of every solution that goes on from the line.
fn check(panels: &Panels, line: &Line, step: &Explanation<Point>) {
    let mut all = Vec::new();
    let start = step.moves.first().filter(|_| line.points().is_empty());
    solutions(panels, &after::<Witness>(panels, line, &Vec::from_iter(start.copied())), &mut all);
    for solution in &all {
        let covers = |(x, y): Spot| {
            let point = (x as u8, y as u8);
            [Some(point), panels.lattice().mirror(point)]
                .iter()
                .flatten()
                .any(|it| solution.contains(it))
        };
        let mut taken = stretches(step, Mark::Line)
            .into_iter()
            .map(|(a, b)| ((a.0 + b.0) / 2, (a.1 + b.1) / 2));
        assert!(
            taken.all(covers) && !spots(step, Mark::Bad).into_iter().any(covers),
            "{}\n{step:?}",
            Witness::write_text(panels)
        );
    }
    assert!(all.len() > usize::from(step.technique == "free_choice"));
}

fn small(seeds: u64) -> impl Iterator<Item = Panels> {
    let panels = generated::<Witness>(&[1, 2, 3], seeds).into_iter();
    panels.filter(|panels| panels.lattice().cols * panels.lattice().rows <= 12)
}

#[test]
fn every_reason_is_true() {
    let met = each_step::<Witness>(small(30), check);
    assert_met(&met, "dot separate dead_end count keep_apart outline glance");
}

#[test]
fn the_reason_against_a_wrong_edge_is_true() {
    let mut mistakes = 0;
    each_step::<Witness>(small(6), |panels, line, _| {
        for point in onward(panels, line).into_iter().filter(|_| !line.points().is_empty()) {
            let mut play = Playthrough::<Witness>::new(panels.clone());
            play.play(line.points()).unwrap();
            if play.play(&[point]).is_ok() {
                let (mistake, mut left) =
                    (explain::mistake(&play, 1, &Budget::unlimited()), Vec::new());
                solutions(panels, play.state(), &mut left);
                assert_eq!(mistake.is_some(), left.is_empty());
                mistakes += mistake.inspect(|it| check(panels, line, it)).iter().count();
            }
        }
    });
    assert!(mistakes > 20, "{mistakes}");
}
