use puzzles::{
    Playthrough,
    fling::{Board, Fling, Throw},
};

use super::*;

fn can_win(board: &Board) -> bool {
    board.balls().count() == 1
        || board.throws().into_iter().any(|throw| can_win(&flung(board, throw)))
}

fn flung(board: &Board, throw: Throw) -> Board {
    Fling::apply(board, board, throw).unwrap()
}

fn arrow(Throw { x, y, way }: Throw) -> (Spot, Spot) {
    ((x.into(), y.into()), (i32::from(x) + way.delta().0, i32::from(y) + way.delta().1))
}

fn is_in_line(board: &Board, (x, y): Spot) -> bool {
    board.balls().any(|ball| (i32::from(ball.0) == x) != (i32::from(ball.1) == y))
}

#[test]
fn every_reason_is_true() {
    let met = each_step::<Fling>(generated::<Fling>(&[1, 2, 3, 4], 15), |_, board, step| {
        let (crossed, outcomes) = (stretches(step, Mark::NoWay), || {
            board.throws().into_iter().map(|it| flung(board, it))
        });
        for throw in board.throws() {
            let (is_crossed, wins) =
                (crossed.contains(&arrow(throw)), can_win(&flung(board, throw)));
            assert!(!(is_crossed && wins), "{step:?}");
            let is_complete =
                ["which_end", "cut_off", "look_ahead", "outlier"].contains(&step.technique);
            assert!(!is_complete || is_crossed != wins, "{step:?}");
        }
        let meetings =
            || outcomes().filter(|next| is_in_line(next, spots(step, Mark::Ring)[0])).count();
        match step.technique {
            "straggler" => assert_eq!(meetings(), 1),
            "set_up" => assert_eq!(meetings(), 0),
            "only_fling" => assert_eq!(outcomes().count(), 1),
            "any_fling" => assert!(outcomes().all(|next| can_win(&next))),
            _ => {}
        }
    });
    assert_met(&met, "straggler set_up which_end cut_off look_ahead outlier trial");
}

#[test]
fn just_the_flings_that_lose_are_called_mistakes() {
    for board in generated::<Fling>(&[2], 10) {
        for throw in board.throws() {
            let mut play = Playthrough::<Fling>::new(board);
            play.play(&[throw]).unwrap();
            let mistake = explain::mistake(&play, 0, &Budget::unlimited());
            assert_eq!(mistake.is_none(), can_win(play.state()));
            assert!(mistake.is_none_or(|it| stretches(&it, Mark::NoWay) == [arrow(throw)]));
        }
    }
}
