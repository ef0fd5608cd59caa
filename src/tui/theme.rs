//! Themes: a style for each role, from TOML with a named palette.

use std::path::PathBuf;

use include_dir::{Dir, include_dir};
use ratatui::style::{Color, Modifier, Style};
use toml::Table;

use crate::session::config::{parse_table, read_table};
use crate::text::did_you_mean;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/themes");
pub(super) const DEFAULT: &str = "default";
pub(super) const COLOURLESS: &str = "colourless";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Theme {
    pub name: String,
    pub description: String,
    pub text: Style,
    pub faint: Style,
    pub border: Style,
    pub title: Style,
    pub key: Style,
    pub selected: Style,
    pub cursor: Style,
    pub one: Style,
    pub zero: Style,
    pub highlight: Style,
    pub good: Style,
    pub bad: Style,
    pub notice: Style,
    pub chart: Style,
}

/// How many colours the terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    Sixteen,
    Indexed,
    Full,
}

impl Depth {
    pub(super) fn of_terminal() -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let term = variable("TERM");
        if ["truecolor", "24bit"].contains(&variable("COLORTERM").as_str())
            || term.ends_with("direct")
            || (cfg!(windows) && term.is_empty())
        {
            Self::Full
        } else if ["linux", "ansi", "vt100", "vt220"].contains(&term.as_str()) {
            Self::Sixteen
        } else {
            Self::Indexed
        }
    }

    fn nearest(self, colour: Color) -> Color {
        let Color::Rgb(red, green, blue) = colour else { return colour };
        let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
        let shade = |index: u8| match index {
            ..16 => [1, 2, 4].map(|bit| u8::from(index & bit != 0) * 170 + (index / 8) * 85),
            16..232 => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
            _ => [8 + 10 * (index - 232); 3],
        };
        let error = |&index: &u8| {
            shade(index)
                .into_iter()
                .zip([red, green, blue])
                .map(|(a, b)| u32::from(a.abs_diff(b)).pow(2))
                .sum::<u32>()
        };
        let choices = match self {
            Self::Full => return colour,
            Self::Indexed => 16..=255,
            Self::Sixteen => 0..=15,
        };
        choices.min_by_key(error).map_or(colour, Color::Indexed)
    }
}

/// Where themes come from. A user's file wins over a built-in theme of the same name.
#[derive(Clone, Debug)]
pub(super) struct Themes {
    pub folder: Option<PathBuf>,
    pub depth: Depth,
}

fn built_in(name: &str) -> Option<Table> {
    parse_table(BUILT_IN.get_file(format!("{name}.toml"))?.contents_utf8()?).ok()
}

impl Themes {
    pub(super) fn names(&self) -> Vec<String> {
        let own =
            self.folder.iter().flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let paths = BUILT_IN.files().map(|file| file.path().to_owned()).chain(own);
        let mut names: Vec<String> = paths
            .filter_map(|path| Some(path.file_name()?.to_str()?.strip_suffix(".toml")?.to_owned()))
            .collect();
        names.sort_by_key(|name| (name != DEFAULT, name.clone()));
        names.dedup();
        names
    }

    /// Also returns a warning for each bad entry, which keeps its default.
    pub(super) fn load(&self, name: &str) -> Result<(Theme, Vec<String>), String> {
        let own =
            self.folder.as_ref().map(|folder| read_table(&folder.join(format!("{name}.toml")))).transpose();
        let table = own
            .map_err(|cause| format!("theme {name}: {cause}"))?
            .flatten()
            .or_else(|| built_in(&name.replace("color", "colour")));
        let table = table.ok_or_else(|| {
            format!("there is no theme {name}{}", did_you_mean(name, self.names().iter().map(String::as_str)))
        })?;
        let mut theme = self.fallback();
        let warnings = theme.patch(&table, self.depth);
        name.clone_into(&mut theme.name);
        Ok((theme, warnings.into_iter().map(|warning| format!("theme {name}: {warning}")).collect()))
    }

    pub(super) fn fallback(&self) -> Theme {
        let mut theme = Theme { name: DEFAULT.to_owned(), ..Theme::default() };
        theme.patch(&built_in(DEFAULT).unwrap_or_default(), self.depth);
        theme
    }
}

impl Theme {
    fn role(&mut self, name: &str) -> Option<&mut Style> {
        Some(match name {
            "text" => &mut self.text,
            "faint" => &mut self.faint,
            "border" => &mut self.border,
            "title" => &mut self.title,
            "key" => &mut self.key,
            "selected" => &mut self.selected,
            "cursor" => &mut self.cursor,
            "one" => &mut self.one,
            "zero" => &mut self.zero,
            "highlight" => &mut self.highlight,
            "good" => &mut self.good,
            "bad" => &mut self.bad,
            "notice" => &mut self.notice,
            "chart" => &mut self.chart,
            _ => return None,
        })
    }

    fn patch(&mut self, table: &Table, depth: Depth) -> Vec<String> {
        let section = |name| table.get(name).and_then(toml::Value::as_table).cloned().unwrap_or_default();
        let is_known = |(key, value): &(&String, &toml::Value)| {
            if ["palette", "styles"].contains(&key.as_str()) {
                value.is_table()
            } else {
                *key == "description"
            }
        };
        let mut warnings: Vec<String> = table
            .iter()
            .filter(|entry| !is_known(entry))
            .map(|(key, _)| format!("{key} is none of description, [palette] and [styles]"))
            .collect();
        table
            .get("description")
            .and_then(toml::Value::as_str)
            .unwrap_or_default()
            .clone_into(&mut self.description);
        let palette = section("palette");
        for (name, value) in section("styles") {
            let style = value
                .as_str()
                .ok_or_else(|| "a style is a text in quotes".to_owned())
                .and_then(|words| parse_style(words, &palette, depth));
            match (self.role(&name), style) {
                (Some(role), Ok(style)) => *role = style,
                (None, _) => warnings.push(format!("there is no role {name}")),
                (_, Err(cause)) => warnings.push(format!("styles.{name}: {cause}")),
            }
        }
        warnings
    }
}

/// Such as `ink on paper bold`.
fn parse_style(words: &str, palette: &Table, depth: Depth) -> Result<Style, String> {
    let colour = |word: &str| {
        let named = palette.get(word).and_then(toml::Value::as_str).unwrap_or(word);
        let parsed = Some(named).filter(|named| named.is_ascii()).and_then(|named| named.parse().ok());
        parsed.map(|colour| depth.nearest(colour)).ok_or_else(|| format!("{named:?} is not a colour"))
    };
    let (mut style, mut words) = (Style::new(), words.split_whitespace());
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "on" => style.bg(colour(words.next().unwrap_or_default())?),
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn luminance(colour: Option<Color>) -> f64 {
        let Some(Color::Rgb(red, green, blue)) = colour else { panic!("{colour:?} is not 24-bit") };
        let linear = |channel: u8| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4);
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
    }

    #[test]
    fn built_in_themes_load_cleanly_and_can_be_read() {
        let themes = Themes { folder: None, depth: Depth::Full };
        assert_eq!(themes.names(), ["default", "colourless", "dark", "high-contrast", "light"]);
        for name in themes.names() {
            let (theme, warnings) = themes.load(&name).unwrap();
            assert!(warnings.is_empty() && theme.cursor != theme.text, "{warnings:?}");
            let styles = [
                theme.text,
                theme.faint,
                theme.title,
                theme.selected,
                theme.cursor,
                theme.zero,
                theme.highlight,
                theme.good,
                theme.bad,
                theme.notice,
            ];
            for style in
                styles.into_iter().filter(|_| theme.text.bg.is_some()).map(|style| theme.text.patch(style))
            {
                let (a, b) = (luminance(style.fg) + 0.05, luminance(style.bg) + 0.05);
                assert!(
                    a.max(b) / a.min(b) >= 4.5,
                    "{name}: {style:?} is below the contrast that WCAG asks for"
                );
            }
            assert!(name != COLOURLESS || styles.iter().all(|style| style.fg.or(style.bg).is_none()));
        }
    }

    #[test]
    fn a_terminal_of_256_colours_gets_the_nearest() {
        assert_eq!(
            [Color::Rgb(255, 135, 0), Color::Rgb(18, 18, 19)].map(|colour| Depth::Indexed.nearest(colour)),
            [208, 233].map(Color::Indexed)
        );
    }

    #[test]
    fn a_users_theme_wins_and_its_bad_entries_are_named() {
        let folder = tempfile::tempdir().unwrap();
        let frozen = include_str!("../../tests/frozen/theme-v1.toml");
        let from_windows =
            format!("\u{feff}{frozen}bad = \"blurple\"\nnothing = \"red\"\n").replace('\n', "\r\n");
        std::fs::write(
            folder.path().join("dark.toml"),
            from_windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
        )
        .unwrap();
        let themes = Themes { folder: Some(folder.path().to_owned()), depth: Depth::Full };
        let (theme, warnings) = themes.load("dark").unwrap();
        assert_eq!(
            (theme.cursor, theme.bad),
            (
                Style::new().fg(Color::Black).bg(Color::Rgb(255, 136, 0)).add_modifier(Modifier::BOLD),
                themes.fallback().bad
            )
        );
        assert_eq!(
            warnings,
            ["theme dark: styles.bad: \"blurple\" is not a colour", "theme dark: there is no role nothing"]
        );
    }
}
