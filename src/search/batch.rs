//! One batch: a family offers candidates, and the best that is proven to pass the bar is kept.

use super::score::{Bar, Score};
use super::sieve::{Shape, Sieve};
use super::{Goal, Requirement, Settings, effort};
use crate::analysis::distance::Proof;
use crate::analysis::enumerate::{Coset, LightWords};
use crate::analysis::equivalence::{self, Equivalence};
use crate::analysis::meter::Meter;
use crate::analysis::report::is_evidently_isodual;
use crate::analysis::tuning::{Cut, Probing, Tuning};
use crate::code::Systematic;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Random, Ring};

/// Proving this much is quick at any length, so the first finds of a long search start here.
const LEAST_CAP: usize = 12;
/// Most candidates fall at once, so a look for symmetry pays off later than usual.
const SYMMETRY_FROM_DIMENSION: usize = 50;
/// Up to this size of A, a proof costs no more than another sifting.
const SIFT_AGAIN_FROM: usize = 26;

pub(super) struct Batch<'a> {
    /// Oriented, so that the goal is never the dual's distance alone.
    pub settings: &'a Settings,
    /// Earlier results that a local search may start from.
    pub earlier_bests: &'a [Systematic],
    pub random: Random,
    pub control: &'a Control,
    pub tuning: Tuning,
    pub bar: Bar,
    /// Whether to go on to fewer words at the same distance, or only to higher ones.
    polishing: bool,
    cap: usize,
    sieve: Sieve,
    effort_left: f64,
    pub candidates: u64,
    pub best: Option<(Score, Systematic)>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(
        settings: &'a Settings,
        earlier_bests: &'a [Systematic],
        bar: Bar,
        random: Random,
        control: &'a Control,
    ) -> Self {
        let standard = Tuning::standard();
        // These choices shape the effort, and so must not follow the environment.
        let tuning = Tuning {
            parallel: false,
            symmetry_from_dimension: SYMMETRY_FROM_DIMENSION,
            probing: Probing::Sums,
            cut: standard.cut.min(Cut::Second),
            ..standard
        };
        let cap = if settings.is_exact() { usize::MAX } else { (bar.distance + 1).max(LEAST_CAP) };
        let (polishing, sieve) = (bar.most_words < u64::MAX, Sieve::default());
        Self {
            settings,
            earlier_bests,
            random,
            control,
            tuning,
            bar,
            polishing,
            cap,
            sieve,
            effort_left: effort::BATCH,
            candidates: 0,
            best: None,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.settings.size()
    }

    /// Whether a family should go on offering candidates.
    pub(super) fn is_open(&self) -> bool {
        self.effort_left > 0.0 && self.bar.distance <= self.cap
    }

    /// Whether exact distances, and so flip maps, are affordable at this length.
    pub(super) fn is_exact(&self) -> bool {
        self.cap == usize::MAX
    }

    pub(super) fn spend(&mut self, effort: f64) {
        self.effort_left -= effort;
    }

    pub(super) fn spend_on(&mut self, words: &LightWords) {
        self.spend(words.stage_pairs().map(effort::stage).sum());
    }

    /// Adds the effort of `batches` batches to what is left, or to nothing if it is overdrawn.
    pub(super) fn extend(&mut self, batches: f64) {
        self.effort_left = self.effort_left.max(0.0) + batches * effort::BATCH;
    }

    /// The best that `explore` finds, free of locks, at another size of A.
    pub(super) fn nested(
        &mut self,
        size: usize,
        floor: usize,
        explore: impl FnOnce(&mut Batch) -> Result<(), Stopped>,
    ) -> Result<Option<Systematic>, Stopped> {
        let settings = Settings { goal: self.settings.goal, ..Settings::new(2 * size, 0) };
        let mut inner =
            Batch::new(&settings, &[], Bar::at_least(floor), Random::new(self.random.bits()), self.control);
        explore(&mut inner)?;
        self.candidates += inner.candidates;
        Ok(inner.best.map(|(_, code)| code))
    }

    pub(super) fn offer(&mut self, a: Matrix, shape: Shape) -> Result<(), Stopped> {
        self.candidates += 1;
        self.spend(effort::candidate(a.height()));
        if self.bar.distance > self.cap
            || self.broken_locks(&a) > 0
            || self.is_sifted_out(&a, shape, self.bar.distance)
        {
            return Ok(());
        }
        let code = Systematic::new(a);
        if self.settings.require == Some(Requirement::SelfDual) && !code.generator().is_self_orthogonal() {
            return Ok(());
        }
        // Another split moves the cells, so with locks a singular A is of no use.
        if !self.settings.locks.is_empty() && !code.a().is_invertible() {
            return Ok(());
        }
        if self.is_light_from_elsewhere(&code) {
            return Ok(());
        }
        let Some(score) = self.measure(&code, self.bar)? else { return Ok(()) };
        if self.settings.require == Some(Requirement::Isodual) && !self.is_isodual(&code)? {
            return Ok(());
        }
        if let Some(code) = code.resplit() {
            self.bar = if self.polishing { Bar::beating(score) } else { Bar::at_least(score.distance + 1) };
            self.best = Some((score, code));
        }
        Ok(())
    }

    /// Offers a free rate-1/2 code in any form.
    pub(super) fn offer_code(&mut self, generator: &Matrix) -> Result<(), Stopped> {
        self.spend(effort::partition(generator.height() * generator.width()));
        Systematic::of(generator).map_or(Ok(()), |(code, _)| self.offer(code.a().clone(), Shape::PLAIN))
    }

    pub(super) fn broken_locks(&self, a: &Matrix) -> usize {
        self.settings.locked_values().filter(|&((row, column), value)| a.get(row, column) != value).count()
    }

    pub(super) fn is_sifted_out(&mut self, a: &Matrix, shape: Shape, floor: usize) -> bool {
        if a.ring() == Ring::Z4 {
            return a.rows().iter().any(|&row| 1 + Ring::Z4.weight(row) < floor);
        }
        let (light, sums) = self.sieve.finds_light_word(a, shape, floor, self.tuning.backend);
        self.spend(effort::sifting(sums));
        light
    }

    /// Sifts a long binary code on random information sets. The words of an orbit all look alike on
    /// the code's own set, but on a random one each has its own chance to show.
    fn is_light_from_elsewhere(&mut self, code: &Systematic) -> bool {
        let (n, generator) = (code.size(), code.generator());
        let rounds = if code.ring() == Ring::Binary { n.saturating_sub(SIFT_AGAIN_FROM) / 2 } else { 0 };
        (0..rounds).any(|_| {
            self.spend(effort::elimination(n));
            let mut reduced = generator.clone();
            let pivots = reduced.eliminate(self.random.permutation(2 * n));
            self.is_sifted_out(
                &reduced.select_columns(&reduced.other_columns(&pivots)),
                Shape::PLAIN,
                self.bar.distance,
            )
        })
    }

    /// Proves the distance of a generator, unless it is below `floor`.
    pub(super) fn prove(&mut self, generator: &Matrix, floor: usize) -> Result<Option<Proof>, Stopped> {
        self.spend(effort::proof_setup(generator.height() * generator.width_in_bits()));
        let Some(mut proof) = Proof::new(generator, self.tuning).map(|proof| proof.between(floor, self.cap))
        else {
            return Ok(None);
        };
        let meter = Meter::silent();
        while let Some(pairs) = proof.next_pairs() {
            self.spend(effort::stage(pairs));
            proof.step(&meter, self.control, &|_, _| {})?;
        }
        Ok(Some(proof).filter(|proof| proof.distance().bounds.lower >= floor))
    }

    /// The codes whose distances make the score: this one, and for the goal `Both` its dual.
    pub(super) fn scored_sides(&self, code: &Systematic) -> Vec<Systematic> {
        [code.clone()].into_iter().chain((self.settings.goal == Goal::Both).then(|| code.dual())).collect()
    }

    /// The proven score of a code, if it passes the bar.
    pub(super) fn measure(&mut self, code: &Systematic, bar: Bar) -> Result<Option<Score>, Stopped> {
        let mut proofs = Vec::new();
        for side in self.scored_sides(code) {
            let Some(proof) = self.prove(&side.generator(), bar.distance)? else { return Ok(None) };
            proofs.push(proof);
        }
        let distance = proofs.iter().map(|proof| proof.distance().bounds.lower).min().unwrap_or(0);
        if distance >= self.cap {
            return Ok(Some(Score { distance, words: None }));
        }
        let most = if distance == bar.distance { bar.most_words } else { u64::MAX };
        let mut words = 0;
        for proof in &proofs {
            let light = LightWords::new(proof.plan(), Coset::Code, distance);
            self.spend_on(&light);
            // The zero word is counted too.
            let Some(counts) =
                light.count((most - words).saturating_add(1), &Meter::silent(), self.control)?
            else {
                return Ok(None);
            };
            words += counts.get(distance).copied().unwrap_or(0);
        }
        Ok(Some(Score { distance, words: Some(words) }))
    }

    fn is_isodual(&mut self, code: &Systematic) -> Result<bool, Stopped> {
        let evident = is_evidently_isodual(&code.subject());
        if evident || code.ring() == Ring::Z4 || !self.is_exact() {
            return Ok(evident);
        }
        self.spend(effort::EQUIVALENCE_TEST);
        let verdict =
            equivalence::compare(&code.generator(), &code.dual().generator(), self.tuning, self.control);
        self.control.check().map(|()| matches!(verdict, Ok(Equivalence::Yes { .. })))
    }
}
