//! Asking the workers, and taking in what they send back.

use crate::analysis::evidence::Guarantees;
use crate::analysis::report::Relation;
use crate::classify::Class;
use crate::code::Systematic;
use crate::construct::derived::to_half_rate;
use crate::control::Control;
use crate::mask::Strength;
use crate::tui::app::{App, Facts};
use crate::tui::effect::{Effect, Job, MaskKey, Outcome};
use crate::tui::message::{Done, Message, Notice, Refusal, Warning};
use crate::tui::tab::Tab;

impl App {
    /// Starts from what is known of the new code: from an earlier visit, or by its relation to the last one.
    pub(super) fn show_document(&mut self, relation: Option<Relation>) {
        let new = Facts::new(self.session.document.code.clone(), self.facts.revision);
        let (old, facts) = (std::mem::replace(&mut self.facts, new), &mut self.facts);
        let carried = relation.map(|relation| old.report.carried(&relation, &facts.subject));
        facts.before = (old.subject.length() == facts.subject.length())
            .then(|| [old.report.code.clone(), old.report.dual.clone()]);
        self.reports.keep(old.content, old.report);
        // A code that was left in a hurry is known less well than its neighbour may tell.
        let known = [carried, self.reports.take(&facts.content)].into_iter().flatten().max_by_key(|report| {
            [&report.code, &report.dual].map(|side| usize::from(side.exact().is_some())).iter().sum::<usize>()
        });
        known.into_iter().for_each(|report| facts.report = report);
        self.editor.circulant_mode &= self.code().is_some_and(|code| code.a().is_circulant());
        self.facts.class = self.code().and_then(|code| Class::of(code, &Control::new()).ok()?);
        if self.code().is_none() && self.a().is_some() {
            let nearest = self.facts.subject.free_generator().as_ref().and_then(to_half_rate);
            self.facts.offer = nearest.and_then(|(half, change)| Some((Systematic::of(&half)?.0, change)));
        }
        (self.editor.awaits_best_flip, self.mask.scroll) = (false, (0, 0));
        self.analyze_again();
    }

    pub(super) fn learn_guarantees(&mut self, guarantees: Guarantees) {
        if guarantees != Guarantees::default() {
            self.facts.report.learn_guarantees(guarantees, &self.facts.subject);
            self.analyze_again();
        }
    }

    pub(in crate::tui) fn analyze_again(&mut self) {
        (self.facts.revision, self.facts.running, self.facts.progress) =
            (self.facts.revision + 1, true, None);
        self.facts.report.left_out.clear();
        if let Some(a) = self.facts.content.a() {
            let side = self.mapped_side();
            self.facts.report.map_flips(a, side);
        }
        let (revision, subject) = (self.facts.revision, self.facts.subject.clone());
        self.effects.retain(|effect| !matches!(effect, Effect::Start(Job::Analyze { .. })));
        self.effects.push(Effect::Start(Job::Analyze {
            revision,
            subject,
            request: Box::new(self.request()),
        }));
    }

    pub(super) fn mask_strength(&self) -> Strength {
        Strength::known(&self.facts.report, self.facts.subject.dimension())
    }

    pub(super) fn request_mask(&mut self) {
        let key = MaskKey {
            revision: self.facts.revision,
            format: self.mask.format,
            strength: self.mask_strength(),
            weights: self.mask.weight_changes,
        };
        if self.tab == Tab::Mask && self.mask.requested.replace(key) != Some(key) {
            let (subject, name) = (self.facts.subject.clone(), self.name().to_owned());
            self.effects.push(Effect::Start(Job::Mask {
                key,
                weights: self.bit_weights().cloned().unwrap_or_default(),
                subject,
                name,
            }));
        }
    }

    pub(in crate::tui) fn on_outcome(&mut self, outcome: Outcome) {
        let done = self.take_in(outcome);
        self.conclude(done);
    }

    fn take_in(&mut self, outcome: Outcome) -> Done {
        match outcome {
            Outcome::Report { revision, report, finished } if revision == self.facts.revision => {
                (self.facts.report, self.facts.running) = (*report, !finished);
                self.jump_to_best_flip();
            }
            Outcome::Curves(key, curves) => self.mask.curves = Some((key, curves)),
            Outcome::Mask(key, sheet) if Some(key) == self.mask.requested => {
                self.mask.sheet = Some((key, sheet))
            }
            Outcome::Search { run, state, finished } if run == self.search.run => {
                self.on_search_state(*state, finished)
            }
            Outcome::Classes { run, classes, state } if run == self.classify.run => {
                let known = self.classify.classes.len();
                self.classify.classes.extend(classes);
                self.classify.running &= !state.finished;
                self.classify.state = state;
                self.filter_classes(known);
            }
            Outcome::Report { .. } | Outcome::Mask(..) | Outcome::Search { .. } | Outcome::Classes { .. } => {
            }
            Outcome::Record(record) => self.warn(vec![Warning::Record(record)]),
            Outcome::Rechecked { settings, before, after, wrong } => {
                self.on_rechecked(&settings, &before, after, wrong)
            }
            Outcome::File(ticket, outcome) => return self.on_file(ticket, outcome),
            Outcome::Slow => self.requests.iter_mut().for_each(|request| request.slow = true),
            Outcome::Copied { format, lines } => self.tell(Notice::Copied {
                format,
                lines: lines.map_err(|error| Refusal::NotCopied(format, error))?,
            }),
            // It comes unasked, so it never takes the place of an open page or prompt.
            Outcome::AutosaveFailed(error) => {
                self.status = Some(Message::Refusal(Refusal::AutosaveFailed(error)))
            }
        }
        Ok(())
    }
}
