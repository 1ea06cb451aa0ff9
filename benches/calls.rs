//! The cost of single calls that happen on the game's main thread or in inner loops.

use divan::{Bencher, black_box};
use puzzles::{
    Difficulty, Generated, Kind, Request, code,
    dungeon::Dungeon,
    fling::Fling,
    refraction::Refraction,
    search::ranking::{Combinations, Ranking},
    sokoban::Sokoban,
    witness::Witness,
};

fn main() {
    divan::main();
}

fn sample<K: Kind>() -> Generated<K> {
    puzzles::generate(
        &K::default_settings(),
        &Request::new(Difficulty::ALL[3], 0),
        &Default::default(),
    )
    .unwrap()
}

#[divan::bench(types = [Sokoban, Fling, Witness, Refraction, Dungeon])]
fn replay_a_solution<K: Kind>(bencher: Bencher) {
    let made = sample::<K>();
    bencher.bench_local(|| puzzles::wins::<K>(black_box(&made.puzzle), &made.solution));
}

#[divan::bench(types = [Sokoban, Fling, Witness, Refraction, Dungeon])]
fn decode_a_share_code<K: Kind>(bencher: Bencher) {
    let code = code::encode::<K>(&sample::<K>().puzzle);
    bencher.bench_local(|| code::decode::<K>(black_box(&code)));
}

#[divan::bench]
fn unrank_a_combination(bencher: Bencher) {
    let space = Combinations::new(56, 10).unwrap();
    bencher.bench_local(|| space.unrank(black_box(12_345_678_901)));
}

#[divan::bench]
fn increment_a_combination(bencher: Bencher) {
    let space = Combinations::new(56, 10).unwrap();
    let mut item = space.unrank(0);
    bencher.bench_local(|| space.increment(black_box(&mut item)));
}
