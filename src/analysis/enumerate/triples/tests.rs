use std::sync::Mutex;

use super::*;
use crate::analysis::enumerate::{Share, SystematicForm};
use crate::analysis::tuning::{MethodUse, Tuning};
use crate::gf2::{Random, Ring};
use crate::kernel::Backend;
use crate::naive;

struct Everything {
    limit: usize,
    words: Mutex<Vec<Word>>,
}

impl Collector for Everything {
    fn limit(&self, _: u64) -> Option<usize> {
        Some(self.limit)
    }

    fn collect(&self, hits: &Hits) {
        for (index, weight) in hits.weights().enumerate() {
            assert_eq!(hits.word(index).weight(), weight);
            assert_eq!(hits.message(index).weight() + hits.redundancy(index).weight(), weight);
            self.words.lock().unwrap().push(hits.word(index));
        }
    }
}

fn met(limit: usize, run: impl FnOnce(&Everything, &Control)) -> Vec<Word> {
    let collector = Everything { limit, words: Mutex::default() };
    run(&collector, &Control::new());
    let mut words = collector.words.into_inner().unwrap();
    words.sort();
    words
}

#[test]
fn triples_meet_each_light_word_of_a_coset_once_if_its_checks_are_zero() {
    let (mut random, mut total) = (Random::new(31), 0);
    for round in 0..240 {
        let rows = 3 + round % 13;
        let length = rows + [random.below(20), 50 + random.below(80), 125 + random.below(100)][round % 3];
        let generator = match round % 4 {
            0 => naive::sparse_code(rows, length, &mut random),
            _ => naive::random_code(Ring::Binary, rows, length, &mut random),
        };
        let leader = if round % 2 == 0 { Word::ZERO } else { random.word(length) };
        let form = SystematicForm::new(&generator, 0..length).shifted(leader);
        let level = 1 + random.below(rows);
        let limit = level + (length - rows) * (7 + round % 4) / 20;
        let checks: Vec<Word> =
            (0..round / 2 % 5).map(|_| random.word(length) & random.word(length)).collect();
        let is_wanted = |word: &Word| {
            !checks.iter().any(|&check| word.dot(check))
                && word.weight() <= limit
                && (*word & form.information_mask()).weight() == level
        };
        let mut expected: Vec<Word> =
            naive::words(&generator).into_iter().map(|word| word ^ leader).filter(is_wanted).collect();
        expected.sort();

        for backend in Backend::available() {
            let tuning = Tuning {
                backend,
                longest_list: [1.0, 5e5][round / 7 % 2],
                shortest_list: [1.0, 6.0, 2e3][round / 3 % 3],
                ..Tuning::usual()
            };
            let sweep = Sweep::new(&form, level, &tuning);
            let Some(triples) = Triples::within(&sweep, limit - level, &checks, f64::INFINITY) else {
                assert!(rows <= 2 << checks.len(), "three rows must have one syndrome");
                continue;
            };
            total += expected.len();
            let words = met(limit, |collector, control| triples.run(collector, control));
            assert!(words == expected, "round {round} on {backend:?}");
        }
    }
    assert!(total > 5000, "{total}");
}

#[test]
fn triples_agree_with_the_scan_on_long_lists() {
    let mut random = Random::new(32);
    for (rows, length, level, limit) in
        [(44, 120, 8, 29), (30, 130, 9, 39), (110, 200, 4, 30), (26, 90, 17, 34)]
    {
        let form =
            SystematicForm::new(&naive::random_code(Ring::Binary, rows, length, &mut random), 0..length);
        let by = |triples: MethodUse, backend: Backend| {
            let tuning = Tuning { triples, backend, join: MethodUse::Never, ..Tuning::usual() };
            met(limit, |collector, control| {
                Sweep::new(&form, level, &tuning).run(Share::ALL, collector, control).unwrap()
            })
        };
        let expected = by(MethodUse::Never, Backend::current());
        assert!(expected.len() > 50);
        for backend in Backend::available() {
            assert!(by(MethodUse::Always, backend) == expected, "{rows} rows on {backend:?}");
        }
    }
}
