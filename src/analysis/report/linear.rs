//! The order in which the properties of a code over GF(2) or Z4 are proven.

use super::budget::{self, Round};
use super::{Draft, LeftOut, Property, Request, Trials, Verdict, duality};
use crate::analysis::distance::{Bounds, Distance, Proof};
use crate::analysis::enumerate::{Coset, LightWords};
use crate::analysis::equivalence::{Canonical, Group, Undecided};
use crate::analysis::flip_map::Side;
use crate::analysis::meter::Meter;
use crate::analysis::weights::{WeightPlan, exhaustive};
use crate::code::Subject;
use crate::control::{Activity, Control, Stopped};
use crate::gf2::{Matrix, Ring};

/// How far above the distance light words are compared before all weights are counted.
const WEIGHTS_PAST_DISTANCE: usize = 3;
/// About a fifth of a second. A search that needs more is better guided by the light words.
const PROJECTION_STEPS: usize = 1 << 28;
pub(super) const SIDES: [Side; 2] = [Side::Code, Side::Dual];

pub(super) struct Analysis<'a> {
    subject: &'a Subject,
    pub request: &'a Request,
    pub draft: &'a Draft<'a>,
    pub control: &'a Control,
    /// Of the code and of its dual, as are the next three.
    pub generators: [Matrix; 2],
    pub proofs: [Option<Proof>; 2],
    pub list_too_long: [bool; 2],
    canonical: [Option<Canonical>; 2],
    weight_plan: Option<WeightPlan>,
    /// Code and dual are known to agree up to this far above the distance.
    weights_compared: usize,
    too_many_words: bool,
    is_projected: bool,
}

pub(super) fn analyze(
    subject: &Subject,
    request: &Request,
    draft: &Draft,
    control: &Control,
) -> Result<(), Stopped> {
    let (Some(generator), Some(dual)) =
        (subject.generator(), subject.dual().and_then(|dual| dual.generator()))
    else {
        return Ok(());
    };
    if request.properties == [Property::Cis] {
        return Ok(());
    }
    draft.update(|report| {
        // A symmetry may be evident in one order of the columns only.
        if report.self_dual == Verdict::NotLookedAt || report.isodual.is_undecided() {
            duality::at_a_glance(report, subject, &generator, &dual);
        }
        report.hull_dimension = request.wants(Property::Duality).then(|| subject.hull_dimension()).flatten();
    });
    let mut analysis = Analysis {
        subject,
        request,
        draft,
        control,
        generators: [generator, dual],
        proofs: [None, None],
        list_too_long: [false; 2],
        canonical: [None, None],
        weight_plan: None,
        weights_compared: 0,
        too_many_words: false,
        is_projected: false,
    };
    SIDES.into_iter().for_each(|side| analysis.start_proof(side));
    for round in request.budget.rounds() {
        let rest = round.for_rest();
        analysis.mend_open_lists(round)?;
        if !round.is_instant() {
            analysis.try_distances(round)?;
        }
        analysis.prove_distances(round)?;
        analysis.map_flips(round)?;
        analysis.list_light_words(0, rest.for_extra())?;
        analysis.count_minimum_words(rest)?;
        analysis.list_light_words(1, rest.for_comfort())?;
        analysis.compare_light_words(rest)?;
        analysis.find_canonical_forms(rest)?;
        analysis.count_weights(rest)?;
    }
    analysis.note_what_is_left();
    Ok(())
}

fn activity(side: Side) -> Activity {
    match side {
        Side::Code => Activity::Distance,
        Side::Dual => Activity::DualDistance,
    }
}

impl Analysis<'_> {
    pub(super) fn is_isodual(&self) -> bool {
        self.draft.read(|report| report.to_dual.is_some())
    }

    fn wants_fsd(&self) -> bool {
        self.request.wants(Property::Duality)
            && self.draft.read(|report| report.formally_self_dual.is_undecided())
    }

    fn wants_isodual(&self) -> bool {
        self.request.wants(Property::Duality) && self.draft.read(|report| report.isodual.is_undecided())
    }

    fn wants_group(&self) -> bool {
        self.request.wants(Property::Automorphisms)
            && self.draft.read(|report| report.automorphisms.is_none())
    }

    pub(super) fn wants_distance(&self, side: Side) -> bool {
        let wants = |property| self.request.wants(property);
        match (side, self.is_isodual()) {
            (Side::Code, true) => wants(Property::Distance) || wants(Property::DualDistance),
            (Side::Code, false) => wants(Property::Distance) || self.wants_isodual(),
            (Side::Dual, true) => false,
            (Side::Dual, false) => wants(Property::DualDistance) || self.wants_isodual(),
        }
    }

    pub(super) fn exact(&self, side: Side) -> Option<usize> {
        self.draft.read(|report| report.side(side).exact())
    }

    /// Whether a proof has a bound or a word left to find. A shard proves no bound, and so runs to its end.
    fn is_open(&self, side: Side) -> bool {
        let is_closed = self.draft.read(|report| {
            report.side(side).distance.is_some_and(|distance| distance.bounds.exact().is_some())
        });
        self.proofs[side as usize].as_ref().is_some_and(|proof| !proof.is_finished())
            && !(is_closed && self.request.known.is_some())
    }

    fn start_proof(&mut self, side: Side) {
        if !self.wants_distance(side) {
            return;
        }
        let generator = &self.generators[side as usize];
        if self.subject.free_generator().is_none() {
            let distance = generator
                .lightest_row()
                .map(|witness| Distance { bounds: Bounds { lower: 1, upper: witness.weight() }, witness });
            return self.draft.update(|report| {
                distance.into_iter().for_each(|distance| report.side_mut(side).learn(distance))
            });
        }
        let Some(proof) = Proof::new(generator, self.request.tuning) else { return };
        let mut proof = proof.with_shortcuts().sharded(self.request.shard);
        let (known, state) = self.draft.read(|report| (report.side(side).distance, report.side(side).proof));
        if let Some(Distance { bounds, .. }) = known {
            proof = proof.between(bounds.lower + 1, bounds.upper);
        }
        if let Some(state) = self.request.resume[side as usize].or(state) {
            proof.resume(state);
        }
        self.draft.update(|report| {
            let minimum = report.side_mut(side);
            minimum.learn(proof.distance());
            minimum.proof = Some(proof.state());
        });
        self.proofs[side as usize] = Some(proof);
    }

    /// Always takes the cheaper of the two next stages, so that both intervals close together.
    fn prove_distances(&mut self, round: Round) -> Result<(), Stopped> {
        if self.subject.free_generator().is_none() {
            return self.weigh_all_words(round);
        }
        loop {
            let next = SIDES.map(|side| Some((self.next_stage_nanos(side, round)?, side)));
            let Some((_, side)) = next.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0)) else {
                return Ok(());
            };
            let Some(proof) = &mut self.proofs[side as usize] else { return Ok(()) };
            // Pricing every later stage takes longer than an early stage does.
            let priced = proof.next_nanos().is_some_and(|nanos| !budget::is_instant(nanos));
            let meter = if priced {
                Meter::new(self.control, activity(side), proof.nanos_left())
            } else {
                Meter::silent()
            };
            let draft = self.draft;
            proof.step(&meter, self.control, &|state, distance| {
                draft.update(|report| {
                    let minimum = report.side_mut(side);
                    minimum.learn(distance);
                    minimum.proof = Some(state);
                });
            })?;
        }
    }

    fn next_stage_nanos(&mut self, side: Side, round: Round) -> Option<f64> {
        let is_settled = self.draft.read(|report| report.side(side).is_likely_settled())
            && self.request.likely == Trials::ToTheEnd;
        let wanted = self.wants_distance(side) && self.is_open(side) && !is_settled;
        let proof = self.proofs[side as usize].as_mut().filter(|_| wanted)?;
        proof.next_nanos().filter(|&nanos| round.admits_stage(nanos, || proof.nanos_left()))
    }

    /// A Z4 code that is not free has no information set to work from.
    fn weigh_all_words(&self, round: Round) -> Result<(), Stopped> {
        for (side, generator) in SIDES.into_iter().zip(&self.generators) {
            let nanos = exhaustive::nanos(generator);
            if self.wants_distance(side) && self.exact(side).is_none() && round.admits(nanos) {
                let meter = Meter::new(self.control, activity(side), nanos);
                let weighed =
                    exhaustive::weigh(generator, self.request.tuning.backend, &meter, self.control)?;
                self.draft.update(|report| {
                    report.side_mut(side).distance = weighed.lightest.map(Distance::attained_by)
                });
            }
        }
        Ok(())
    }

    /// The number of words of one weight, if that fits the round.
    fn count(&self, side: Side, weight: usize, round: Round) -> Result<Option<u64>, Stopped> {
        if let known @ Some(_) = self.draft.read(|report| report.side(side).count(weight)) {
            return Ok(known);
        }
        let Some(proof) = &self.proofs[side as usize] else { return Ok(None) };
        let light = LightWords::new(proof.plan(), Coset::Code, weight);
        let nanos = light.nanos();
        if !round.admits(nanos) {
            return Ok(None);
        }
        let counts =
            light.count(u64::MAX, &Meter::new(self.control, Activity::LightWords, nanos), self.control)?;
        Ok(counts.map(|counts| counts.get(weight).copied().unwrap_or(0)))
    }

    fn count_minimum_words(&self, round: Round) -> Result<(), Stopped> {
        for side in SIDES {
            let round = if self.wants_fsd() { round } else { round.for_extra() };
            let wanted = (self.request.minimum_words || self.wants_fsd())
                && self.draft.read(|report| report.side(side).words.is_none());
            if let Some(distance) = self.exact(side).filter(|_| wanted)
                && let Some(words) = self.count(side, distance, round)?
            {
                self.draft.update(|report| report.side_mut(side).words = Some(words));
            }
        }
        Ok(())
    }

    /// Most codes that are not fsd show it just above their distance.
    fn compare_light_words(&mut self, round: Round) -> Result<(), Stopped> {
        while let Some(distance) = self
            .exact(Side::Code)
            .filter(|_| self.wants_fsd() && self.weights_compared < WEIGHTS_PAST_DISTANCE)
        {
            let weight = distance + self.weights_compared + 1;
            let round = round.for_shortcut();
            let Some(ours) = self.count(Side::Code, weight, round)? else { break };
            let Some(theirs) = self.count(Side::Dual, weight, round)? else { break };
            self.weights_compared += 1;
            if ours != theirs {
                self.draft.update(|report| {
                    report.formally_self_dual =
                        Verdict::CountsDiffer { weight, code: ours.into(), dual: theirs.into() }
                });
            }
        }
        Ok(())
    }

    fn find_group_by_projection(&mut self) {
        let [code, dual] = &self.generators;
        let is_long = code.height().min(dual.height()) >= self.request.tuning.symmetry_from_dimension.max(1);
        if is_long
            && self.wants_group()
            && !std::mem::replace(&mut self.is_projected, true)
            && let Some(group) = Group::by_projection(code, PROJECTION_STEPS, self.control)
        {
            self.draft.update(|report| report.automorphisms = Some(group));
        }
    }

    fn find_canonical_forms(&mut self, round: Round) -> Result<(), Stopped> {
        if self.generators[0].ring() != Ring::Binary || self.too_many_words {
            return Ok(());
        }
        self.find_group_by_projection();
        // The guide words cost more than the distance, so there is no use in starting before it is known.
        if !round.is_unlimited() && self.is_open(Side::Code) {
            return Ok(());
        }
        let is_vain =
            self.draft.read(|report| report.longest_vain_attempt >= Some(round.seconds_of_attempt()));
        if is_vain && !round.is_unlimited() {
            return Ok(());
        }
        let attempt = round.attempt(self.control);
        for side in SIDES {
            let wanted = self.wants_isodual() || (side == Side::Code && self.wants_group());
            if wanted && self.canonical[side as usize].is_none() {
                match Canonical::of(&self.generators[side as usize], self.request.tuning, &attempt) {
                    Ok(canonical) => {
                        self.draft.update(|report| {
                            _ = report.automorphisms.get_or_insert_with(|| canonical.group())
                        });
                        self.canonical[side as usize] = Some(canonical);
                    }
                    Err(why) => {
                        self.too_many_words = why == Undecided::TooManyWords;
                        self.control.check()?;
                        self.draft
                            .update(|report| report.longest_vain_attempt = Some(round.seconds_of_attempt()));
                        return Ok(());
                    }
                }
            }
        }
        if let ([Some(code), Some(dual)], true) = (&self.canonical, self.wants_isodual()) {
            self.draft.update(|report| match code.map_to(dual) {
                Some(images) => duality::prove_isodual(report, images),
                None => report.isodual = Verdict::CanonicalFormsDiffer,
            });
        }
        Ok(())
    }

    fn wants_weights(&self) -> bool {
        (self.request.wants(Property::Weights) || self.wants_fsd())
            && self.draft.read(|report| report.weights.is_none())
    }

    fn count_weights(&mut self, round: Round) -> Result<(), Stopped> {
        // Planning takes a while for a long code, whose weights will not fit the first round anyway.
        let open_proof = SIDES.into_iter().any(|side| self.is_open(side));
        if !self.wants_weights() || (round.is_instant() && open_proof) {
            return Ok(());
        }
        if self.weight_plan.is_none() {
            self.weight_plan = WeightPlan::new(self.subject, self.is_isodual(), self.request.tuning);
        }
        let Some(plan) = self.weight_plan.as_ref().filter(|plan| round.admits(plan.nanos())) else {
            return Ok(());
        };
        // The model is for random codes, and a sparse one has far more light words to count.
        match round
            .guarded(Activity::Weights, plan.nanos(), self.control, |meter, control| plan.run(meter, control))
        {
            Ok(weights) => self.draft.update(|report| report.weights = Some(weights)),
            Err(_) => self.weight_plan = None,
        }
        self.control.check()
    }

    fn note_what_is_left(&mut self) {
        let mut left = Vec::new();
        let isodual = self.is_isodual();
        for (side, property) in [(Side::Code, Property::Distance), (Side::Dual, Property::DualDistance)] {
            let open = self
                .draft
                .read(|report| report.side(side).bounds().is_some_and(|bounds| bounds.exact().is_none()));
            let worked_on = if isodual { 0 } else { side as usize };
            let nanos = self.proofs[worked_on]
                .as_mut()
                .map_or_else(|| exhaustive::nanos(&self.generators[worked_on]), Proof::nanos_left);
            left.extend((open && nanos > 0.0).then_some((property, Some(nanos))));
        }
        let binary = self.generators[0].ring() == Ring::Binary;
        if self.wants_fsd() || (self.wants_isodual() && binary) {
            left.push((Property::Duality, None));
        }
        if self.wants_weights() {
            left.push((Property::Weights, self.weight_plan.as_ref().map(|plan| plan.nanos())));
        }
        if binary && self.wants_group() {
            left.push((Property::Automorphisms, None));
        }
        left.retain(|&(property, _)| self.request.wants(property));
        self.draft.update(|report| {
            report.left_out =
                left.into_iter().map(|(property, nanos)| LeftOut::new(property, nanos)).collect()
        });
    }
}
