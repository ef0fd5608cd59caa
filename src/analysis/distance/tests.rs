use std::sync::Mutex;

use super::*;
use crate::analysis::enumerate::{Plan, Stage};
use crate::analysis::meter::Meter;
use crate::analysis::tuning::{Cut, MethodUse, Tuning};
use crate::code::{Cis, Systematic};
use crate::control::Control;
use crate::gf2::{Matrix, Random, Ring};
use crate::kernel::Backend;
use crate::naive;
use crate::shard::Shard;

fn prove(generator: &Matrix, tuning: Tuning) -> Distance {
    let distance = Proof::new(generator, tuning).unwrap().finish(&Control::new()).unwrap();
    assert!(naive::contains(generator, distance.witness));
    assert_eq!(distance.bounds, Bounds::exactly(distance.witness.weight()));
    distance
}

fn check(generator: &Matrix) {
    let expected = naive::distance(generator).unwrap();
    let witnesses: Vec<(Cut, Word)> =
        Tuning::all_lowered().into_iter().map(|t| (t.cut, prove(generator, t).witness)).collect();
    for &(cut, word) in &witnesses {
        assert!(cut != witnesses[0].0 || word == witnesses[0].1, "the witness depends on the method");
        assert_eq!(word.weight(), expected, "{:?}", generator.digits());
    }
    assert_eq!(prove(generator, Tuning::standard()).bounds.lower, expected);
}

#[test]
fn every_method_agrees_with_weighing_all_words() {
    let mut random = Random::new(12);
    for round in 0..240 {
        let dimension = 1 + round % 14;
        let length = [2 * dimension, dimension + random.below(12), dimension + random.below(240)][round % 3];
        check(&naive::sparse_code(dimension, length, &mut random));
        check(&naive::random_code(Ring::Binary, dimension, length, &mut random));
    }
}

#[test]
fn lee_distances_agree_with_weighing_all_words() {
    let mut random = Random::new(13);
    for round in 0..90 {
        let dimension = 1 + round % 6;
        let length = if round % 4 == 0 { dimension + random.below(90) } else { 2 * dimension };
        check(&naive::random_code(Ring::Z4, dimension, length, &mut random));
    }
}

#[test]
fn circulants_agree_whether_or_not_a_is_singular() {
    let mut random = Random::new(14);
    for round in 0..90 {
        let (ring, n) =
            if round % 3 == 0 { (Ring::Z4, 3 + round % 4) } else { (Ring::Binary, 3 + round % 13) };
        check(&Systematic::new(Matrix::circulant(ring, n, random.word(n * ring.bits()))).generator());
    }
}

/// A random circulant that the multiplier g fixes, with or without a border.
fn multiplied(size: usize, g: usize, border: usize, random: &mut Random) -> Matrix {
    let seeds = random.word(size + 1);
    let least_image =
        |i: usize| (0..size).scan(i, |at, _| Some(std::mem::replace(at, *at * g % size))).min().unwrap();
    let entry = |i: usize, j: usize| match (i < size, j < size) {
        (true, true) => seeds.get(least_image((j + size - i) % size)),
        (false, false) => seeds.get(size),
        _ => true,
    };
    Systematic::new(Matrix::from_fn(Ring::Binary, size + border, size + border, |i, j| entry(i, j).into()))
        .generator()
}

#[test]
fn multipliers_and_mirror_images_lose_no_word() {
    let (mut random, tuning) = (Random::new(19), Tuning::all_lowered()[0]);
    let (mut pinned, mut mirrored) = (0, 0);
    for round in 0..140 {
        let (size, g) = [(7, 2), (11, 3), (13, 3), (13, 5), (15, 2), (17, 4), (13, 12)][round % 7];
        let generator = multiplied(size, g, round % 2, &mut random);
        let plan = Plan::new(&generator, tuning);
        pinned += usize::from(plan.stages_up_to(8).iter().any(|&stage| plan.pinned_sweep(stage).is_some()));
        mirrored += usize::from(plan.stages_up_to(8).iter().any(|&stage| plan.is_mirror_image(stage)));
        check(&generator);
    }
    assert!(pinned > 20 && mirrored > 5, "{pinned} and {mirrored}");
}

#[test]
fn symmetry_that_shuffled_columns_hide_is_found_and_loses_no_word() {
    let (mut random, tuning) = (Random::new(22), Tuning::all_lowered()[0]);
    let (mut hidden, mut pinned, mut mirrored) = (0, 0, 0);
    for round in 0..140 {
        let (size, g) = [(9, 1), (11, 3), (13, 3), (13, 4), (15, 2), (17, 4), (13, 12)][round % 7];
        let generator = naive::disguised(&multiplied(size, g, round % 2, &mut random), &mut random);
        let plan = Plan::new(&generator, tuning);
        hidden += usize::from(plan.uses_hidden_symmetry);
        pinned += usize::from(plan.stages_up_to(8).iter().any(|&stage| plan.pinned_sweep(stage).is_some()));
        mirrored += usize::from(plan.stages_up_to(8).iter().any(|&stage| plan.is_mirror_image(stage)));
        check(&generator);
    }
    assert!(hidden > 30 && pinned > 10 && mirrored > 2, "{hidden}, {pinned} and {mirrored}");
}

/// The word is a message and its image, each made of `left` and `right` cosets of the shift by `size / repeats`.
/// Any other light word is too unlikely at these sizes.
#[test]
fn a_word_planted_in_a_circulant_is_found_in_an_orbit_of_any_length() {
    let mut random = Random::new(20);
    for (size, repeats) in [(61, 1), (63, 1), (63, 3), (69, 3), (75, 5)] {
        let part = size / repeats;
        for (left, right) in [(1, 1), (1, 2), (3, 5), (5, 3), (3, 3)]
            .into_iter()
            .filter(|(a, b)| (a + b) * repeats <= 10 && a * b * repeats > 2)
        {
            let (generator, weight) = loop {
                let [message, image] = [left, right]
                    .map(|ones| random.permutation(part)[..ones].iter().copied().collect::<Word>());
                let Some(inverse) = Matrix::circulant(Ring::Binary, part, message).inverse() else {
                    continue;
                };
                // Only the row folded to the short length acts on a word that repeats.
                let row = random.word(size);
                let folded: Word = row.support().map(|i| i % part).collect();
                let a = Matrix::circulant(Ring::Binary, size, row ^ folded ^ inverse.encode(image));
                if a.is_invertible() || right % 2 == 0 {
                    break (Systematic::new(a).generator(), (left + right) * repeats);
                }
            };
            let scanned =
                prove(&generator, Tuning { symmetry_from_dimension: usize::MAX, ..Tuning::standard() })
                    .bounds
                    .upper;
            assert!(scanned <= weight);
            for lowered in Tuning::all_lowered() {
                let tuning =
                    Tuning { longest_list: 2e4, shortest_list: 100.0, leading_from_pairs: 1e3, ..lowered };
                assert_eq!(
                    prove(&generator, tuning).bounds.upper,
                    scanned,
                    "{size} {repeats} {left} {right}"
                );
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Invertible,
    Singular,
    NotCis,
}

/// A random code but for one word with `left` ones in the left half and `right` in the right.
/// Any other word of weight up to 8 has odds below 10^-6 at these sizes.
fn planted(n: usize, left: usize, right: usize, shape: Shape, random: &mut Random) -> (Matrix, Word) {
    loop {
        let mut pick =
            |count: usize| -> Word { random.permutation(n - 1)[..count].iter().copied().collect() };
        let (message, image) = (pick(left), pick(right));
        let width = if shape == Shape::NotCis { n - 1 } else { n };
        let mut rows = Matrix::random(Ring::Binary, n, width, random).rows().to_vec();
        let error = Matrix::binary(n, rows.clone()).encode(message) ^ image;
        rows[message.support().next().unwrap()] ^= error;
        let generator = Systematic::new(Matrix::binary(n, rows)).generator();
        let found = match Cis::of(&generator) {
            Cis::Systematic => Shape::Invertible,
            Cis::OtherPartition { .. } => Shape::Singular,
            _ => Shape::NotCis,
        };
        if found == shape {
            return (generator, message ^ image << n);
        }
    }
}

#[test]
fn a_planted_word_is_found_however_its_weight_is_split() {
    let mut random = Random::new(15);
    let weight = 8;
    for n in [63, 64, 65, 128] {
        for shape in [Shape::Invertible, Shape::Singular, Shape::NotCis] {
            for left in 1..=weight - usize::from(shape == Shape::Invertible) {
                let (generator, word) = planted(n, left, weight - left, shape, &mut random);
                // Each tuning has every third split.
                for lowered in Tuning::all_lowered().into_iter().skip((left + shape as usize) % 3).step_by(3)
                {
                    if n < 128 || lowered.join != MethodUse::Never {
                        let tuning = Tuning { longest_list: 2e4, shortest_list: 100.0, ..lowered };
                        assert_eq!(prove(&generator, tuning).witness, word, "n = {n}, {left} on the left");
                    }
                }
            }
        }
    }
}

#[test]
fn the_join_and_the_scan_agree_where_the_cost_model_picks_the_join() {
    let mut random = Random::new(16);
    for n in [56, 60, 64] {
        let generator = naive::random_code(Ring::Binary, n, 2 * n, &mut random);
        for backend in Backend::available() {
            let standard = Tuning { backend, ..Tuning::standard() };
            let distance = prove(&generator, standard);
            let (plan, limit) = (Plan::new(&generator, standard), distance.bounds.upper - 1);
            let joins = |&stage: &Stage| plan.sweep(stage).joins(limit);
            assert!(
                plan.stages_up_to(limit).last().is_some_and(joins),
                "n = {n}: the model picks no join on {backend:?}"
            );
            assert_eq!(distance, prove(&generator, Tuning { join: MethodUse::Never, ..standard }));
            assert_eq!(distance, prove(&generator, standard.without_staircases()));
        }
    }
}

#[test]
fn the_bounds_hold_the_distance_at_every_moment() {
    let generator = naive::random_code(Ring::Binary, 16, 40, &mut Random::new(17));
    let distance = naive::distance(&generator).unwrap();
    let mut proof = Proof::new(&generator, Tuning::all_lowered()[0]).unwrap();
    let watcher = |_, seen: Distance| assert!((seen.bounds.lower..=seen.bounds.upper).contains(&distance));
    while !proof.is_finished() {
        proof.step(&Meter::silent(), &Control::new(), &watcher).unwrap();
    }
    assert_eq!(proof.distance().bounds.exact(), Some(distance));
}

#[test]
fn resuming_from_any_state_and_merging_shards_change_nothing() {
    let mut random = Random::new(18);
    let (tuning, control) = (Tuning::all_lowered()[1], Control::new());
    for _ in 0..6 {
        let generator = naive::random_code(Ring::Binary, 18, 44, &mut random);
        let fresh = || Proof::new(&generator, tuning).unwrap();
        let (mut plain, states) = (fresh(), Mutex::new(Vec::new()));
        while !plain.is_finished() {
            plain.step(&Meter::silent(), &control, &|state, _| states.lock().unwrap().push(state)).unwrap();
        }
        let shard_state = |shard| {
            let mut proof = fresh().sharded(shard);
            assert!(proof.finish(&control).unwrap().bounds.lower <= 2, "a shard alone proves nothing");
            proof.state()
        };
        let merged = ProofState::merged(&Shard::all(3).map(shard_state).collect::<Vec<_>>()).unwrap();
        for state in states.into_inner().unwrap().into_iter().step_by(5).chain([merged]) {
            let mut resumed = fresh();
            assert!(resumed.resume(state));
            assert!(state != merged || resumed.is_finished());
            assert_eq!(resumed.finish(&control).unwrap(), plain.distance());
        }
    }
}

#[test]
fn exclusions_change_neither_the_distance_nor_its_witness() {
    let (mut random, control) = (Random::new(23), Control::new());
    let mut cut_short = 0;
    for round in 0..60 {
        let dimension = 24 + round % 10;
        let generator = naive::random_code(
            Ring::Binary,
            dimension,
            3 * dimension + random.below(dimension + 4),
            &mut random,
        );
        let by = |triples| {
            let tuning = Tuning { triples, ..Tuning::standard() };
            let (mut proof, mut steps) = (Proof::new(&generator, tuning).unwrap().with_shortcuts(), 0);
            while !proof.is_finished() {
                proof.step(&Meter::silent(), &control, &|_, _| {}).unwrap();
                steps += 1;
            }
            (proof.distance(), steps)
        };
        let [plain, usual, forced] = [MethodUse::Never, MethodUse::WhenCheaper, MethodUse::Always].map(by);
        assert_eq!([usual.0, forced.0], [plain.0; 2]);
        cut_short += usize::from(forced.1 < plain.1);
    }
    assert!(cut_short > 3, "{cut_short}");
}

#[test]
fn a_proof_that_slides_agrees_with_the_stages_and_has_one_witness_however_it_is_run() {
    let (mut random, control) = (Random::new(21), Control::new());
    for (dimension, length) in [(48, 80), (60, 100), (56, 100), (70, 104), (52, 100), (90, 120)] {
        let generator = naive::random_code(Ring::Binary, dimension, length, &mut random);
        let fresh = |backend| {
            Proof::new(&generator, Tuning { backend, ..Tuning::standard() }).unwrap().with_shortcuts()
        };
        let (mut plain, mut states) = (fresh(Backend::current()), Vec::new());
        while !plain.is_finished() {
            states.push(plain.state());
            plain.step(&Meter::silent(), &control, &|_, _| {}).unwrap();
        }
        assert!(plain.state().advance()[0] > states[states.len() - 1].advance()[0] + 1, "it did not slide");
        assert_eq!(plain.distance().bounds, prove(&generator, Tuning::standard()).bounds);
        assert!(naive::contains(&generator, plain.distance().witness));
        let shard_state = |shard| {
            let mut proof = fresh(Backend::current()).sharded(shard);
            proof.finish(&control).unwrap();
            proof.state()
        };
        states.extend(ProofState::merged(&Shard::all(3).map(shard_state).collect::<Vec<_>>()));
        for (state, backend) in states.into_iter().zip(Backend::available().into_iter().cycle()) {
            let mut resumed = fresh(backend);
            assert!(resumed.resume(state));
            assert_eq!(resumed.finish(&control).unwrap(), plain.distance());
        }
    }
}
