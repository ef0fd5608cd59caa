//! Everything that the explorer knows. The view is a function of this alone.

use ratatui::layout::Rect;

use super::completion::Listed;
use super::effect::{Curves, Effect, Load, MaskKey, MaskSheet, Ticket};
use super::keys::Keymap;
use super::memory::{Reports, Trail};
use super::message::{Awaited, Message};
use super::overlay::Overlay;
use super::tab::Tab;
use super::theme::Theme;
use crate::analysis::distance::Bounds;
use crate::analysis::flip_map::Side;
use crate::analysis::report::{Budget, Minimum, Report, Request, Trials};
use crate::catalogue::atlas::{self, Row};
use crate::classify::{self, Class, Duality};
use crate::code::{Cis, Parameters, Subject, Systematic};
use crate::construct::derived::RateChange;
use crate::control::Progress;
use crate::formats::write::mask::MaskFormat;
use crate::gf2::{Matrix, Random, Ring};
use crate::mask::NoMask;
use crate::mask::information::{BitWeights, Curve};
use crate::search::{Cell, Settings};
use crate::session::{Content, SearchOptions, Session};

/// Of a table, in the editor pane.
pub(super) const VALUES_PER_LINE: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Highlight {
    /// The dependent rows if A is singular, or else the lightest word.
    #[default]
    Automatic,
    Word,
    DualWord,
    Split,
    Dependent,
    Off,
}

/// A pane of the Explore tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Matrix,
    Properties,
    Search,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Editor {
    pub cursor: Cell,
    /// The first cell that is shown.
    pub scroll: Cell,
    pub mark: Option<Cell>,
    pub circulant_mode: bool,
    pub compact: bool,
    pub zoom: Option<Pane>,
    pub highlight: Highlight,
    pub flip_map: Option<Side>,
    /// The cursor jumps to the best flip once the map is there.
    pub awaits_best_flip: bool,
}

/// A request for the disk that is not answered yet.
#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub ticket: Ticket,
    pub awaited: Awaited,
    pub slow: bool,
}

/// What is known of the code on the screen.
#[derive(Clone, Debug)]
pub(super) struct Facts {
    /// Rises with each change of the code, or of what is asked about it.
    pub revision: u64,
    pub content: Content,
    pub subject: Subject,
    pub report: Report,
    /// The light ends of the code before the last edit, and of its dual, if that had the same length.
    pub before: Option<[Minimum; 2]>,
    pub class: Option<Class>,
    /// For a code of another rate: the nearest one of rate 1/2, and the way there.
    pub offer: Option<(Systematic, RateChange)>,
    pub running: bool,
    pub patient: bool,
    pub progress: Option<Progress>,
}

impl Facts {
    pub(super) fn new(content: Content, revision: u64) -> Self {
        let subject = content.subject();
        Self {
            revision,
            content,
            before: None,
            report: Report::initial(&subject),
            subject,
            class: None,
            offer: None,
            running: false,
            patient: false,
            progress: None,
        }
    }

    /// What the trail follows.
    pub(super) fn strength(&self) -> Option<Bounds> {
        if self.report.cis == Cis::NotHalfRate { self.report.code.bounds() } else { self.report.gci_order() }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct SearchPane {
    /// Rises with each start or resume.
    pub run: u64,
    pub running: bool,
    /// Among the session's finds.
    pub selected: usize,
}

#[derive(Clone, Debug)]
pub(super) struct MaskTab {
    pub format: MaskFormat,
    /// The first line and column that are shown.
    pub scroll: Cell,
    /// With the size of the codes that they are for.
    pub weights: Option<(Parameters, BitWeights)>,
    pub weight_changes: u64,
    /// Where there is room for only one of the two charts.
    pub prefers_information: bool,
    pub curves: Option<(MaskKey, Curves)>,
    /// Another mask to compare with, and its name.
    pub pinned: Option<(String, Curve)>,
    pub requested: Option<MaskKey>,
    pub sheet: Option<(MaskKey, Result<MaskSheet, NoMask>)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ClassifyTab {
    /// 0 until the tab is first visited.
    pub length: usize,
    pub run: u64,
    pub running: bool,
    pub progress: Option<Progress>,
    pub state: classify::State,
    pub classes: Vec<Class>,
    pub distance: Option<u8>,
    /// `Isodual` and `FormallySelfDual` include what implies them.
    pub duality: Option<Duality>,
    /// The indices of the classes that pass the filters.
    pub shown: Vec<u32>,
    pub selected: usize,
}

pub(super) struct App {
    pub session: Session,
    /// Rises with each change to the session, so that the runtime knows when to autosave.
    pub changes: u64,
    pub facts: Facts,
    pub reports: Reports,
    pub trail: Trail,
    pub tab: Tab,
    pub editor: Editor,
    pub search: SearchPane,
    /// The chosen row of the atlas.
    pub atlas: usize,
    pub atlas_is_z4: bool,
    pub mask: MaskTab,
    pub classify: ClassifyTab,
    pub overlay: Option<Overlay>,
    /// Stays until the next key.
    pub status: Option<Message>,
    pub command_history: Vec<String>,
    pub last_load: Option<Load>,
    /// The codes that were last opened from a source that still has them.
    pub opened: std::collections::VecDeque<Content>,
    pub keymap: Keymap,
    pub listed: Listed,
    pub requests: Vec<Pending>,
    pub last_ticket: Ticket,
    pub theme: Theme,
    pub screen: Rect,
    pub random: Random,
    pub effects: Vec<Effect>,
}

impl App {
    /// `None` while a read-only code is shown.
    pub(super) fn a(&self) -> Option<&Matrix> {
        self.session.document.code.a()
    }

    /// The code in the editor, if its A is square.
    pub(super) fn code(&self) -> Option<&Systematic> {
        self.session.document.code.square()
    }

    /// Whether what is on the screen exists nowhere else. The history of a code that was only opened may.
    pub(super) fn shows_unsaved_work(&self) -> bool {
        let is_only_opened = self.session.origin.is_none()
            && self.opened.contains(&self.session.document.code)
            && self.session.document.locks.is_empty();
        self.session.unsaved
            && !(is_only_opened && self.session.searches.iter().all(|search| search.state.finds.is_empty()))
    }

    pub(super) fn name(&self) -> &str {
        &self.session.document.name
    }

    /// The rows and columns of what the editor pane shows.
    pub(super) fn shown_size(&self) -> (usize, usize) {
        match (self.a(), &self.facts.subject) {
            (Some(a), _) => (a.height(), a.width()),
            (None, Subject::Table(table)) => (table.values().len().div_ceil(VALUES_PER_LINE), 1),
            (None, Subject::Linear(code)) => (code.dimension(), code.length()),
            (None, Subject::Z4(code)) => (code.ranks().0 + code.ranks().1, code.length()),
        }
    }

    /// Only a binary A has a flip map.
    pub(super) fn can_map_flips(&self) -> bool {
        self.a().is_some_and(|a| a.ring() == Ring::Binary)
    }

    pub(super) fn mapped_side(&self) -> Option<Side> {
        let side = self.editor.flip_map.filter(|_| self.can_map_flips())?;
        self.mappable_sides().iter().copied().find(|&mappable| mappable == side).or(Some(Side::Code))
    }

    /// Only at rate 1/2 is the dual distance the strength of a mask.
    pub(super) fn mappable_sides(&self) -> &'static [Side] {
        if self.code().is_some() { &[Side::Dual, Side::Code] } else { &[Side::Code] }
    }

    pub(super) fn request(&self) -> Request {
        Request {
            flip_map: self.mapped_side(),
            light_lists: true,
            known: Some(self.facts.report.clone()),
            likely: Trials::WhereQuicker,
            ..Request::everything(if self.facts.patient { Budget::UNLIMITED } else { Budget::UNASKED })
        }
    }

    /// What is highlighted now.
    pub(super) fn highlight(&self) -> Highlight {
        match self.editor.highlight {
            Highlight::Automatic if self.facts.report.cis == Cis::Systematic || self.code().is_none() => {
                Highlight::Word
            }
            Highlight::Automatic => Highlight::Dependent,
            chosen => chosen,
        }
    }

    pub(super) fn bit_weights(&self) -> Option<&BitWeights> {
        self.mask
            .weights
            .as_ref()
            .filter(|(size, _)| *size == self.facts.subject.parameters())
            .map(|(_, weights)| weights)
    }

    /// For the legend of the information chart.
    pub(super) fn curve_name(&self, name: &str) -> String {
        format!("{}{name}", if self.bit_weights().is_some() { "weighted " } else { "" })
    }

    pub(super) fn curves(&self) -> Option<&Curves> {
        let (key, curves) = self.mask.curves.as_ref()?;
        ((key.revision, key.weights) == (self.facts.revision, self.mask.weight_changes)).then_some(curves)
    }

    pub(super) fn atlas_rows(&self) -> &'static [Row] {
        atlas::rows_over(if self.atlas_is_z4 { Ring::Z4 } else { Ring::Binary })
    }

    pub(super) fn mask_sheet(&self) -> Option<&Result<MaskSheet, NoMask>> {
        self.mask
            .sheet
            .as_ref()
            .filter(|(key, _)| key.revision == self.facts.revision)
            .map(|(_, sheet)| sheet)
    }

    /// Whether the search key would resume the last search: it is paused, and is what would start now.
    pub(super) fn can_resume(&self) -> bool {
        let options = self.session.search_options;
        self.session.searches.last().filter(|search| !search.stopped).is_some_and(|search| {
            let Settings { goal, family, require, target, seed, length, ring, ref start, ref locks } =
                search.settings;
            let same_code = self.code().is_some_and(|code| {
                (length, ring, locks) == (2 * code.bits(), code.ring(), &self.session.document.locks)
            });
            options == SearchOptions { goal, family, require, target, seed: options.seed.and(Some(seed)) }
                && (start.is_none() || same_code)
        })
    }

    /// Whether anything on the screen moves by itself.
    pub(super) fn is_busy(&self) -> bool {
        self.facts.running || self.classify.running
    }

    /// Whether keys should wait, since they were typed for the state that a file is about to bring.
    pub(super) fn holds_keys(&self) -> bool {
        self.requests.iter().any(|request| !request.slow)
    }
}
