//! How the state answers keys, clicks, pastes and results. It touches neither the screen nor the disk.

mod arguments;
mod editing;
mod files;
mod looking;
mod mouse;
mod overlays;
mod results;
mod searching;
mod stepping;
mod tabs;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::layout::Rect;

use self::arguments::number;
use self::stepping::next_of;
use super::app::{App, Facts, MaskTab};
use super::commands::{Command, General, Spec};
use super::effect::{Effect, FileRequest, Load};
use super::keys::Keymap;
use super::layout;
use super::message::{Awaited, Done, Message, Notice, Refusal};
use super::overlay::{Overlay, Page};
use super::tab::Tab;
use super::theme::Theme;
use crate::construct::recipe::looks_like_recipe;
use crate::formats::write::mask::MaskFormat;
use crate::gf2::Random;
use crate::session::{Direction, Session};

impl App {
    pub(super) fn new(session: Session, keymap: Keymap, theme: Theme, seed: u64) -> Self {
        let mut app = Self {
            opened: [session.document.code.clone()].into(),
            facts: Facts::new(session.document.code.clone(), 0),
            reports: Default::default(),
            trail: Default::default(),
            session,
            changes: 0,

            tab: Tab::Explore,
            editor: Default::default(),
            search: Default::default(),
            atlas: 0,
            atlas_is_z4: false,
            mask: MaskTab {
                format: MaskFormat::Table,
                scroll: (0, 0),
                weights: None,
                weight_changes: 0,
                prefers_information: false,
                curves: None,
                pinned: None,
                requested: None,
                sheet: None,
            },
            classify: Default::default(),
            overlay: None,
            status: None,
            command_history: Vec::new(),
            last_load: None,
            keymap,
            listed: Default::default(),
            requests: Vec::new(),
            last_ticket: 0,
            theme,
            screen: Rect::default(),
            random: Random::new(seed),
            effects: Vec::new(),
        };
        app.show_document(None);
        app
    }

    pub(super) fn on_event(&mut self, event: Event) {
        let done = match event {
            // Windows also reports each release.
            Event::Key(key) if key.kind != KeyEventKind::Release => self.on_key(key),
            Event::Mouse(mouse) => self.on_mouse(mouse),
            Event::Paste(text) => self.on_paste(&text),
            Event::Resize(width, height) => {
                self.screen = Rect::new(0, 0, width, height);
                Ok(())
            }
            Event::Key(_) | Event::FocusGained | Event::FocusLost => Ok(()),
        };
        self.conclude(done);
    }

    /// Shows any refusal, and brings the rest of the state in line with what has changed.
    fn conclude(&mut self, done: Done) {
        if let Err(refusal) = done {
            self.show_message(Message::Refusal(refusal));
        }
        self.follow_cursor();
        self.request_mask();
    }

    /// What does not fit the status lines gets a page.
    pub(super) fn show_message(&mut self, message: Message) {
        if layout::fits_status(self.screen, &message.worded(&self.keymap)) {
            self.status = Some(message);
        } else {
            self.overlay = Some(Overlay::Page { page: Page::Message(message), scroll: 0 });
        }
    }

    /// Adds to what the status line says of this command.
    pub(super) fn tell(&mut self, notice: Notice) {
        match &mut self.status {
            Some(Message::Notices(notices)) => notices.push(notice),
            status => *status = Some(Message::Notices(vec![notice])),
        }
    }

    fn on_key(&mut self, key: KeyEvent) -> Done {
        self.status = None;
        let bound = self.keymap.command(key, self.tab);
        // Escape and a key in quick succession arrive as Alt and that key.
        if bound.is_none() && key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT {
            self.on_key(KeyCode::Esc.into())?;
            return self.on_key(key.code.into());
        }
        match (self.overlay.take(), bound) {
            (overlay, Some(command @ Command::General(General::Suspend | General::Redraw)))
                if key.modifiers.contains(KeyModifiers::CONTROL) =>
            {
                self.overlay = overlay;
                self.run(command, "")
            }
            (Some(overlay), _) => self.on_overlay_key(overlay, key),
            (None, Some(command)) => self.run(command, ""),
            (None, None) => Ok(()),
        }
    }

    fn run_line(&mut self, line: &str) -> Done {
        let line = line.trim().trim_start_matches(':');
        let (name, argument) = line.split_once(' ').unwrap_or((line, ""));
        match Spec::named(name) {
            Some(spec) if spec.arguments().is_empty() && !argument.is_empty() && !looks_like_recipe(line) => {
                Err(Refusal::NoArgument(spec.command))
            }
            Some(spec) if !argument.trim_start().starts_with('(') => {
                self.go_to(spec.group.tab().unwrap_or(self.tab))?;
                self.run(spec.command, argument.trim())
            }
            _ if line.is_empty() => Ok(()),
            _ if looks_like_recipe(line) || crate::catalogue::built_in(line).is_some() => {
                self.load(Load::source(line))
            }
            _ => Err(Refusal::NoCommand(name.to_owned())),
        }
    }

    fn queue(&mut self, effect: Effect) -> Done {
        self.effects.push(effect);
        Ok(())
    }

    fn run(&mut self, command: impl Into<Command>, argument: &str) -> Done {
        let command = command.into();
        if argument.is_empty() && command.spec().needs_argument() {
            return self.ask_for_argument(command);
        }
        match command {
            Command::General(command) => self.general(command, argument),
            Command::Filing(command) => self.filing(command, argument),
            Command::Moving(command) => self.moving(command, argument),
            Command::Editing(command) => self.editing(command, argument),
            Command::Looking(command) => self.looking(command),
            Command::Searching(command) => self.searching(command, argument),
            Command::InAtlas(command) => self.in_atlas(command, argument),
            Command::InMask(command) => self.in_mask(command, argument),
            Command::InClassify(command) => self.in_classify(command),
        }
    }

    fn general(&mut self, command: General, argument: &str) -> Done {
        match command {
            General::Help => self.open_overlay(Overlay::Page { page: Page::Help, scroll: 0 }),
            General::Prompt => self.prompt(""),
            General::Undo => self.travel(Direction::Undo),
            General::Redo => self.travel(Direction::Redo),
            General::Theme if argument.is_empty() => {
                self.request_file(Awaited::Picker, FileRequest::ListThemes)
            }
            General::Theme => self.request_file(Awaited::Theme, FileRequest::LoadTheme(argument.to_owned())),
            General::Explore => self.go_to(Tab::Explore),
            General::Atlas => self.go_to(Tab::Atlas),
            General::Mask => self.go_to(Tab::Mask),
            General::Classify if argument.is_empty() => self.go_to(Tab::Classify),
            General::Classify => self.classify_length(number(argument)?, true),
            General::NextTab => self.go_to(next_of(Tab::ALL, self.tab)),
            General::PreviousTab => {
                self.go_to(next_of(&Tab::ALL.iter().rev().copied().collect::<Vec<_>>(), self.tab))
            }
            General::Back => self.go_back(),
            General::Redraw => self.queue(Effect::Redraw),
            General::Suspend => self.queue(Effect::Suspend),
            General::Quit => self.quit(false),
            General::ForceQuit => self.quit(true),
        }
    }

    /// Leaves the innermost of a wait, another tab, a mark, a zoom and a read-only code.
    fn go_back(&mut self) -> Done {
        if !self.requests.is_empty() {
            self.give_up(|_| true);
            self.tell(Notice::GaveUp);
        } else if self.tab != Tab::Explore {
            self.tab = Tab::Explore;
        } else if self.editor.mark.take().is_none() && self.editor.zoom.take().is_none() && self.a().is_none()
        {
            return self.travel(Direction::Undo);
        }
        Ok(())
    }
}
