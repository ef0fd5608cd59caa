use super::candidates::{Candidates, matrix};
use super::fixed::{FixedSubcode, Scratch};
use super::odds::{Aim, Odds};
use super::*;
use crate::analysis::enumerate::divisor;
use crate::analysis::evidence::Evidence;
use crate::code::Systematic;
use crate::control::Control;
use crate::gf2::{Random, Word};
use crate::naive;
use crate::search::tests::{naive_score, on_threads, run_past, trail};
use crate::search::{self, Family, Goal, Requirement, Settings, State};
use crate::shard::Shard;

fn aimed(length: usize, target: usize, seed: u64) -> Settings {
    Settings { target: Some(target), family: Some(Family::Group), ..Settings::new(length, seed) }
}

fn finish(settings: &Settings, shard: Shard) -> State {
    search::run(settings, State::fresh(settings), shard, &Control::new(), &|_| {})
}

#[test]
fn candidates_have_their_group_and_their_kind() {
    let (mut random, mut doubly_even) = (Random::new(61), 0);
    for group in [15, 22, 27, 28, 40, 128].into_iter().flat_map(Group::all) {
        for kind in [Kind::Any, Kind::Even, Kind::SelfDual]
            .into_iter()
            .filter(|&kind| kind != Kind::SelfDual || group.allows_self_dual())
        {
            let mut candidates = Candidates::new(group, kind, &mut random);
            if !(0..3).all(|_| candidates.draw(&mut random)) {
                continue;
            }
            let (a, n) = (matrix(&candidates.rows), group.size());
            for image in [group.element(0, 1), group.element(1, 0)] {
                assert!(
                    (0..n * n)
                        .all(|cell| a.get(cell / n, cell % n) == a.get(image[cell / n], image[cell % n])),
                    "{group:?}"
                );
            }
            let generator = Systematic::new(a).generator();
            assert!(
                divisor(&generator) >= Aim { size: n, kind, distance: 9 }.divisor(),
                "{group:?} {kind:?}"
            );
            assert!(kind != Kind::SelfDual || generator.is_self_orthogonal(), "{group:?}");
            doubly_even += usize::from(kind == Kind::SelfDual && n % 4 == 0 && group.moves_cycles);
        }
    }
    assert!(doubly_even > 0);
}

/// Each case has a test, a matrix, and whether its subcode has a light word.
fn check_tests(cases: &[(FixedSubcode, Vec<u128>, bool)]) {
    let (mut random, present) = (Random::new(63), cases.iter().filter(|case| case.2).count());
    assert!(present > 20 && cases.len() > present + 20, "{present} of {}", cases.len());
    for version in [Version::Second, Version::Third] {
        let mut shown = 0;
        for (subcode, rows, has) in cases {
            let shows = subcode.shows_light_word(rows, version, &mut Scratch::default(), &mut random);
            assert!(*has || !shows, "{version:?} {rows:?}");
            shown += usize::from(shows);
        }
        assert!(10 * shown > 9 * present, "{version:?}: {shown} of {present}");
    }
}

#[test]
fn a_fixed_subcode_shows_a_light_word_only_if_it_has_one_and_then_mostly() {
    let (mut random, mut cases) = (Random::new(62), Vec::new());
    for group in [12, 13, 14].into_iter().flat_map(Group::all) {
        let mut candidates = Candidates::new(group, Kind::Any, &mut random);
        for (element, prime, _) in group.prime_subgroups() {
            let (limit, n) = (2 + random.below(6), group.size());
            candidates.draw(&mut random);
            let both: Vec<usize> =
                element.iter().copied().chain(element.iter().map(|image| image + n)).collect();
            let is_light =
                |word: &Word| (1..=limit).contains(&word.weight()) && word.permuted(&both) == *word;
            let has =
                naive::words(&Systematic::new(matrix(&candidates.rows)).generator()).iter().any(is_light);
            cases.push((FixedSubcode::under(&element, prime, limit).unwrap(), candidates.rows.clone(), has));
        }
    }
    check_tests(&cases);
}

#[test]
fn so_do_the_sums_of_words_and_their_mirror_images() {
    let (mut random, mut cases) = (Random::new(64), Vec::new());
    for group in (9..=32).flat_map(Group::all).filter(|group| group.cycles == 1 && group.allows_self_dual()) {
        let (n, mut candidates) = (group.size(), Candidates::new(group, Kind::SelfDual, &mut random));
        let reversed = |at: usize| {
            at.checked_sub(group.border).map_or(at, |at| group.border + (group.period - at) % group.period)
        };
        let mirror: Vec<usize> = (0..n).map(|at| n + reversed(at)).chain((0..n).map(reversed)).collect();
        for limit in [4, 8, 12] {
            if candidates.draw(&mut random) {
                let generator = Systematic::new(matrix(&candidates.rows)).generator();
                let sums = generator.map_rows(2 * n, |row| row ^ row.permuted(&mirror)).echelon().0;
                let has = naive::distance(&sums).is_some_and(|distance| distance <= limit);
                cases.push((FixedSubcode::mirrored(group, limit), candidates.rows.clone(), has));
            }
        }
    }
    check_tests(&cases);
}

#[test]
fn the_expected_light_words_are_those_of_the_literature() {
    for (size, kind, distance, words) in
        [(79, Kind::Even, 24, 1528.0), (88, Kind::Even, 26, 1609.0), (92, Kind::SelfDual, 28, 616.0)]
    {
        let aim = Aim { size, kind, distance };
        assert_eq!(aim.words().round(), words);
        let plain =
            Group::all(size).into_iter().find(|group| group.cycles == 1 && group.period % 2 == 1).unwrap();
        assert!(
            Odds::new(plain, aim, aim.round().unwrap(), Version::LATEST).orbits >= words / (2 * size) as f64
        );
    }
}

#[test]
fn finds_have_their_scores_and_required_properties() {
    for (length, target, goal, require) in [
        (24, 8, Goal::Gci, Some(Requirement::SelfDual)),
        (22, 7, Goal::Both, None),
        (30, 8, Goal::Distance, Some(Requirement::Isodual)),
        (34, 7, Goal::Gci, None),
    ] {
        for family in [Family::Group, Family::Bch].into_iter().take(if length == 34 { 2 } else { 1 }) {
            let target = if family == Family::Bch { 5 } else { target };
            let settings = Settings { goal, require, family: Some(family), ..aimed(length, target, 1) };
            let best = finish(&settings, Shard::WHOLE).best().unwrap().clone();
            assert!(best.code.a().is_invertible() && best.score.distance >= target);
            assert_eq!(best.score, naive_score(&best.code, goal));
            assert!(require != Some(Requirement::SelfDual) || best.code.generator().is_self_orthogonal());
        }
    }
}

#[test]
fn a_find_is_the_same_on_any_threads_rebuilt_resumed_or_from_shards() {
    let settings = aimed(74, 13, 3);
    let whole = on_threads(1, || finish(&settings, Shard::WHOLE));
    let best = whole.best().unwrap();
    assert_eq!(trail(&on_threads(3, || finish(&settings, Shard::WHOLE)), u64::MAX), trail(&whole, u64::MAX));
    assert_eq!(search::rebuild(&settings, best.place, &Control::new()).unwrap().unwrap().code, best.code);
    let stored = serde_json::to_string(&run_past(
        &settings,
        State::fresh(&settings),
        Version::LATEST.first_place() + 1,
    ))
    .unwrap();
    assert_eq!(
        run_past(&settings, serde_json::from_str(&stored).unwrap(), u64::MAX).best().unwrap().code,
        best.code
    );
    let shards: Vec<State> = Shard::all(2).map(|shard| finish(&settings, shard)).collect();
    assert_eq!(State::merged(&shards, &settings).best().unwrap().code, best.code);
}

#[test]
fn a_recorded_claim_counts_only_as_far_as_it_holds() {
    let settings = Settings { target: Some(20), ..Settings::new(140, 1) };
    let found = finish(&settings, Shard::WHOLE);
    assert_eq!((found.finds[0].evidence, found.finds[0].family), (Evidence::Theorem, Family::Bch));
    let mut state = found.clone();
    (state.finds[0].evidence, state.finds[0].score.distance) = (Evidence::Recorded, 30);
    assert_eq!((search::recheck(&settings, &mut state, &Control::new()), &state.finds), (1, &found.finds));

    let weak = Systematic::new(crate::gf2::Matrix::identity(crate::gf2::Ring::Binary, 70));
    let parent = Some(found.finds[0].code.clone());
    state.finds[0] = search::Find {
        evidence: Evidence::Recorded,
        code: weak,
        likely: Some(24),
        parent,
        ..found.finds[0].clone()
    };
    assert_eq!(search::recheck(&settings, &mut state, &Control::new()), 1);
    assert!(state.finds[0].reach() <= 2);
}
