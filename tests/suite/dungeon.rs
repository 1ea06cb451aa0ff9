//! Dungeons against plain brute force, and what the generator and the evolution promise.

use std::collections::{HashSet, VecDeque};

use proptest::prelude::*;
use puzzles::{
    Aim, Difficulty, Direction, Kind, Verdict,
    collection::Collection,
    dungeon::{Buff, Dungeon, Evolution, Genotype, Hero, Level, Tile, express},
    search::{Budget, optimize::Optimizer},
    wins,
};
use serde_json::json;

use crate::support::{count, make, run, run_with, seeded, solve};

fn level(text: &str) -> Level {
    let collection = Collection::<Dungeon>::read(text);
    collection.entries.first().unwrap_or_else(|| panic!("{:?}", collection.problems)).puzzle.clone()
}

fn after(level: &Level, moves: &str) -> Hero {
    let moves = Dungeon::read_moves(&json!(moves)).unwrap();
    moves
        .iter()
        .fold(Dungeon::start(level), |hero, &way| Dungeon::apply(level, &hero, way).unwrap())
}

/// The level with other letters in its text.
fn redrawn(original: &Level, letter: impl Fn(u16, Tile) -> Tile) -> Level {
    let letters: Vec<char> =
        original.squares().map(|at| letter(at, original.tile(at)).letter()).collect();
    let rows: Vec<String> = letters.chunks(original.width()).map(String::from_iter).collect();
    level(&format!(
        "{}\n{}",
        Dungeon::write_text(original).lines().next().unwrap(),
        rows.join("\n")
    ))
}

/// The steps and the health left of every way to win, by trying each step from each state.
fn brute_force(level: &Level, most_steps: usize) -> Vec<(usize, u32)> {
    let (mut queue, mut seen) = (VecDeque::from([(Dungeon::start(level), 0)]), HashSet::new());
    let mut wins = Vec::new();
    while let Some((hero, steps)) = queue.pop_front() {
        if Dungeon::is_solved(level, &hero) {
            wins.push((steps, hero.health(level)));
        } else if steps < most_steps && seen.insert(format!("{hero:?}")) {
            let onward = Direction::ALL.map(|way| Dungeon::apply(level, &hero, way));
            queue.extend(onward.into_iter().flatten().map(|next| (next, steps + 1)));
        }
    }
    wins
}

fn distances(level: &Level, from: Tile) -> Vec<Option<usize>> {
    let mut distances = vec![None; level.squares().count()];
    let mut queue: VecDeque<_> =
        level.squares().filter(|&at| level.tile(at) == from).map(|at| (at, 0)).collect();
    while let Some((at, steps)) = queue.pop_front() {
        if distances[usize::from(at)].is_none() {
            distances[usize::from(at)] = Some(steps);
            queue.extend(
                Direction::ALL.iter().filter_map(|&way| Some((level.beside(at, way)?, steps + 1))),
            );
        }
    }
    distances
}

fn shortest_way(level: &Level) -> usize {
    let finish = level.squares().position(|at| level.tile(at) == Tile::Finish).unwrap();
    distances(level, Tile::Start)[finish].unwrap()
}

#[test]
fn dangers_cost_once_and_buffs_go_on_the_very_next_one() {
    let corridor = level("dungeon, health 12, monsters 1 2 4 6, trap 3\nSB14D!?!TF");
    let health = |moves| after(&corridor, moves).health(&corridor);
    assert_eq!(
        [health("RR"), health("RRR"), health("RRRLR"), health("RRRRRR"), health("RRRRRRR")],
        [12, 6, 6, 6, 3]
    );
    assert_eq!(after(&corridor, "RRRRRRRR").held(Buff::TrueSight), 1);

    let fatal = level("dungeon, health 6\nS4F");
    assert!(Dungeon::apply(&fatal, &after(&fatal, "R"), Direction::Right).is_err());
    assert_eq!(solve::<Dungeon>(&fatal, Aim::Any), Verdict::Unsolvable);
}

#[test]
fn a_weak_monster_is_cleared_before_the_sword_is_fetched() {
    let order = level("dungeon, health 2\nB.S14F");
    let Verdict::Solved(moves) = solve::<Dungeon>(&order, Aim::Any) else { panic!() };
    assert_eq!(Dungeon::write_moves(&order, &moves), "RLLLRRRRR");
    assert_eq!(count::<Dungeon>(&level("dungeon, health 3\n.1.\nS#F\n.2.")), 2);
    assert_eq!(count::<Dungeon>(&level("dungeon, health 2\n.1.\nS#F\n.2.")), 1);
}

#[test]
fn json_needs_only_rows_and_health_and_names_what_is_wrong() {
    let record = run("solve dungeon - --json", r#"{"puzzle": {"rows": ["S!2.F"], "health": 6}}"#)
        .records()
        .remove(0);
    assert_eq!((&record["status"], &record["solution"]), (&json!("solved"), &json!("RRRR")));
    for (text, message) in [
        ("dungeon, health 5\nS.F\n.x.", "3:2: level 1: 'x' is not a dungeon letter"),
        ("dungeon, health 5\nS.F\n..S", "3:3: level 1: this is a second start"),
        ("dungeon, health 0\nS.F", "health: 0 is out of range"),
        (
            r#"{"puzzle": {"rows": ["S.F"], "health": 5, "clues": [[9, 0]]}}"#,
            "clues: 9, 0 is not plain floor",
        ),
    ] {
        let stderr = run("solve dungeon -", text).stderr;
        assert!(stderr.contains(message), "{stderr}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_solver_takes_the_least_damage_that_brute_force_can(letters in "[##..1234!!?BBDT]{13}", health in 1..9_u32) {
        let all = format!("S{letters}F");
        let level = level(&format!("dungeon, health {health}\n{}\n{}\n{}", &all[..5], &all[5..10], &all[10..]));
        let best = brute_force(&level, usize::MAX).into_iter().map(|(_, health)| health).max();
        match solve::<Dungeon>(&level, Aim::Optimal) {
            Verdict::Solved(moves) => {
                prop_assert!(wins::<Dungeon>(&level, &moves));
                prop_assert_eq!(Some(health - Dungeon::tally(&level, &moves)[0].1), best);
            }
            verdict => prop_assert_eq!((verdict, best), (Verdict::Unsolvable, None)),
        }
    }
}

#[test]
fn the_solution_wins_wherever_the_clues_let_the_traps_be() {
    for (grade, seed) in (1..=5).flat_map(|grade| (0..6).map(move |seed| (grade, seed))) {
        let made = make::<Dungeon>(grade, seed);
        let dungeon = &made.puzzle;
        let stones: Vec<u16> =
            dungeon.squares().filter(|&at| dungeon.tile(at).is_cracked()).collect();
        let touching = |clue: u16| {
            let is_near = |stone: u16| {
                let ((x, y), (cx, cy)) = (dungeon.coordinates(stone), dungeon.coordinates(clue));
                x.abs_diff(cx).max(y.abs_diff(cy)) == 1
            };
            (0..)
                .zip(&stones)
                .filter(|(_, stone)| is_near(**stone))
                .fold(0_u32, |set, (bit, _)| set | 1 << bit)
        };
        let clues = dungeon.squares().filter(|&at| dungeon.tile(at) == Tile::Clue);
        let clues: Vec<(u32, usize)> =
            clues.map(|at| (touching(at), dungeon.traps_around(at))).collect();
        let fits = |traps: &u32| {
            clues.iter().all(|(near, count)| (traps & near).count_ones() as usize == *count)
        };
        // More traps never help, so it is enough to win with every stone a trap that can be one.
        let suspects =
            (0..1_u32 << stones.len()).filter(fits).fold(0, |suspects, traps| suspects | traps);
        let worst = redrawn(dungeon, |at, tile| match stones.binary_search(&at) {
            Ok(bit) if suspects >> bit & 1 == 1 => Tile::Trap,
            _ => tile,
        });
        assert!(wins::<Dungeon>(&worst, &made.solution), "{}", Dungeon::write_text(dungeon));
    }
}

#[test]
fn every_shortest_way_kills_from_grade_two_and_the_last_grades_need_a_detour() {
    for (grade, seed) in (2..=5).flat_map(|grade| (0..8).map(move |seed| (grade, seed))) {
        let dungeon = make::<Dungeon>(grade, seed).puzzle;
        let (shortest, [out, home]) = (
            shortest_way(&dungeon),
            [Tile::Start, Tile::Finish].map(|end| distances(&dungeon, end)),
        );
        let is_on_the_way = |at: u16| {
            out[usize::from(at)].zip(home[usize::from(at)]).is_some_and(|(a, b)| a + b == shortest)
        };
        let direct =
            redrawn(&dungeon, |at, tile| if is_on_the_way(at) { tile } else { Tile::Wall });
        assert_eq!(brute_force(&direct, shortest), []);
        let bare = redrawn(&dungeon, |at, tile| {
            if matches!(tile, Tile::Buff(_)) && !is_on_the_way(at) { Tile::Floor } else { tile }
        });
        assert!(grade < 4 || solve::<Dungeon>(&bare, Aim::Any) == Verdict::Unsolvable);
    }
}

#[test]
fn a_genotype_gives_twenty_different_dungeons_that_meet_every_gene_or_none() {
    let (settings, budget) = (Dungeon::default_settings(), Budget::unlimited());
    for grade in Difficulty::ALL {
        let genotype: Genotype = settings.genotypes(grade)[0];
        let made = express(&settings, None, &genotype, 20, 1, &budget);
        assert_eq!(made.iter().map(|made| &made.puzzle).collect::<HashSet<_>>().len(), 20);
        for dungeon in made.iter().map(|made| &made.puzzle) {
            let number =
                |tile| dungeon.squares().filter(|&at| dungeon.tile(at) == tile).count() as u32;
            let tile_at =
                |[x, y]: [u32; 2]| dungeon.tile(dungeon.square_at(x as i32, y as i32).unwrap());
            assert_eq!(
                (dungeon.width() as u32, dungeon.height() as u32, dungeon.health()),
                (genotype.width, genotype.height, genotype.health)
            );
            assert_eq!([genotype.start, genotype.finish].map(tile_at), [Tile::Start, Tile::Finish]);
            assert_eq!(
                (number(Tile::Trap), [0, 1, 2, 3].map(|kind| number(Tile::Monster(kind)))),
                (genotype.traps, genotype.monsters)
            );
            assert_eq!(
                [Buff::TrueSight, Buff::Disarm, Buff::Battle].map(|buff| number(Tile::Buff(buff))),
                genotype.buffs
            );
            assert_eq!(genotype.width * genotype.height - number(Tile::Wall), genotype.open);
            assert_eq!(
                distances(dungeon, Tile::Start).iter().flatten().count() as u32,
                genotype.open
            );
            assert!(shortest_way(dungeon) as u32 >= genotype.steps);
        }
        assert!(made.iter().all(|made| wins::<Dungeon>(&made.puzzle, &made.solution)));
        let changes: [fn(&mut Genotype); 4] = [
            |genes| genes.steps = 400,
            |genes| genes.open = 900,
            |genes| genes.finish = genes.start,
            |genes| genes.width = 0,
        ];
        for change in changes {
            let mut impossible = genotype;
            change(&mut impossible);
            assert_eq!(express(&settings, None, &impossible, 20, 1, &budget), []);
        }
    }
}

#[test]
fn fitness_is_equation_one_and_a_harmless_dash_leaves_skill_nothing() {
    let fitness = |text| {
        Dungeon::appraise(&Dungeon::default_settings(), &level(text), &Budget::unlimited())
            .unwrap()
            .metrics["fitness"]
    };
    assert_eq!(fitness("dungeon, health 9\nS#F\n..."), 1.0 - 2.0 / 4.0);
    assert_eq!(fitness("dungeon, health 9\nS3F\n.#.\n.1."), (1.0 - 2.0 / 2.0) + (1.0 - 1.0 / 4.0));
}

#[test]
fn evolution_beats_as_many_random_genotypes_on_any_number_of_threads() {
    let settings =
        Dungeon::read_settings(&Dungeon::DEFAULT_SETTINGS.replace("dungeons: 20", "dungeons: 3"))
            .unwrap();
    let curve = |optimizer, threads| {
        let (mut evolution, mut curve) = (Evolution::new(None, 3), Vec::new());
        (evolution.generations, evolution.optimizer) = (20, optimizer);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            evolution.run(&settings, &Budget::unlimited(), |generation| curve.push(generation))
        })
        .unwrap();
        curve
    };
    let (evolved, random) = (curve(None, 3), curve(Some(Optimizer::Sampling), 2));
    assert_eq!(evolved, curve(None, 1));
    assert_eq!((evolved[20].evaluations, random[20].evaluations), (630, 630));
    assert!(
        evolved.is_sorted_by(|a, b| a.best <= b.best) && evolved[20].mean > random[20].mean + 0.1
    );
}

#[test]
fn the_command_writes_its_curve_and_adopts_genotypes_without_touching_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    let arguments = [
        "evolve",
        "--difficulty",
        "1",
        "--seed",
        "9",
        "--generations",
        "2",
        "--json",
        "--adopt",
        "--assets",
        path,
        "--out",
        path,
    ];
    assert_eq!(run_with(&arguments, "").records().len(), 3);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("curve.csv").starts_with("seed,generation,evaluations,best,mean\n9,0,30,"));
    let adopted = read("rules/dungeon.ron");
    let others =
        |text: &str| text.lines().filter(|line| !line.contains("// fitness")).collect::<String>();
    assert_eq!(others(&adopted), others(Dungeon::DEFAULT_SETTINGS));
    let best: Vec<Genotype> = puzzles::text::read_ron(&read("genotypes.ron")).unwrap();
    assert_eq!(Dungeon::read_settings(&adopted).unwrap().genotypes(Difficulty::EASIEST), best);
}

#[test]
fn a_heap_of_buffs_is_solved_at_once() {
    let heap = level("dungeon, health 9\nSBBBBBBBBBBBB##\n.............!F\n.BBBBBBBBBBBB##");
    let budget = &mut Budget::unlimited().with_work(1_000);
    assert!(matches!(
        Dungeon::solve(&heap, &Dungeon::start(&heap), Aim::Any, budget),
        Verdict::Solved(_)
    ));
}

#[test]
fn true_sight_within_safe_reach_saves_a_guess() {
    let needs_a_guess = |rows: &str| {
        let drawn = level(&format!("dungeon, health 2\n{rows}"));
        let appraisal =
            Dungeon::appraise(&Dungeon::default_settings(), &drawn, &Budget::unlimited());
        appraisal.unwrap().metrics["needs_a_guess"]
    };
    assert_eq!(["T.?.\nS.!F", "..?T\nS.!F"].map(needs_a_guess), [0.0, 1.0]);
}

#[test]
fn headings_may_say_anything_and_faults_count_the_indent() {
    let read = |text: &str| Collection::<Dungeon>::read(text);
    for (above, title) in [
        ("Dungeon of poor health", "Dungeon of poor health"),
        ("; My pack\n; Room 1: the gate", "Room 1: the gate"),
        ("; Prologue: out\n; Author: A\n; Difficulty: hard", "Prologue: out"),
    ] {
        let levels = read(&format!("{above}\ndungeon, health 3\nS.F"));
        assert_eq!(levels.entries[0].title.as_deref(), Some(title));
    }
    let fault = read("dungeon, health 3\n    S.SF").problems.remove(0);
    assert_eq!((fault.line, fault.column), (2, 7));
}
