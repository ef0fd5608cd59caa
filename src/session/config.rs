//! config.toml. A bad entry is a warning that names it, and the rest still holds.

use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

use toml::{Table, Value};

use super::places::Places;
use crate::formats::decode::{parse_toml, read_text};
use crate::text::did_you_mean;

const VERSION: i64 = 1;
pub(crate) const MAX_THREADS: usize = 1024;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Config {
    pub theme: Option<String>,
    pub threads: Option<usize>,
    /// Whether the explorer leaves the mouse to the terminal, for selecting text.
    pub no_mouse: bool,
    /// A command's name, and the keys that replace its own.
    pub keys: Vec<(String, Vec<String>)>,
    pub warnings: Vec<String>,
}

/// A TOML file that a person edits, less its `version`. `Ok(None)` if there is none.
pub(crate) fn read_table(path: &Path) -> Result<Option<Table>, String> {
    match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        opened => parse_table(&read_text(opened.map_err(|error| error.to_string())?)?).map(Some),
    }
}

pub(crate) fn parse_table(text: &str) -> Result<Table, String> {
    let mut table: Table = parse_toml(text)?;
    match table.remove("version") {
        None | Some(Value::Integer(VERSION)) => Ok(table),
        Some(other) => Err(format!("it has version {other}, and this program reads version {VERSION}")),
    }
}

impl Config {
    pub(crate) fn load(places: &Places) -> Self {
        let Some(path) = places.config.as_ref().map(|folder| folder.join("config.toml")) else {
            return Self::default();
        };
        let mut config = match read_table(&path) {
            Ok(table) => Self::from_table(table.unwrap_or_default()),
            Err(cause) => Self { warnings: vec![cause], ..Self::default() },
        };
        config.warnings.iter_mut().for_each(|warning| warning.insert_str(0, "config.toml: "));
        config
    }

    pub(crate) fn from_table(table: Table) -> Self {
        let mut config = Self::default();
        for (key, value) in table {
            match (key.as_str(), value) {
                ("theme", Value::String(name)) => config.theme = Some(name),
                ("threads", Value::Integer(count)) if (1..=MAX_THREADS as i64).contains(&count) => {
                    config.threads = Some(count as usize)
                }
                ("mouse", Value::Boolean(mouse)) => config.no_mouse = !mouse,
                ("keys", Value::Table(keys)) => {
                    keys.into_iter().for_each(|(command, keys)| config.bind(command, keys))
                }
                ("theme", _) => config.warnings.push("theme must be a name in quotes".to_owned()),
                ("threads", _) => config.warnings.push(format!("threads must be from 1 to {MAX_THREADS}")),
                ("mouse", _) => config.warnings.push("mouse must be true or false".to_owned()),
                ("keys", _) => config.warnings.push("keys must be a section, [keys]".to_owned()),
                _ => config.warnings.push(format!(
                    "there is no setting {key}{}",
                    did_you_mean(&key, ["theme", "threads", "mouse", "keys"])
                )),
            }
        }
        config
    }

    fn bind(&mut self, command: String, keys: Value) {
        match keys.as_str().map(|key| vec![key.to_owned()]).or_else(|| keys.try_into().ok()) {
            Some(keys) => self.keys.push((command, keys)),
            None => self.warnings.push(format!("keys.{command} must be a key in quotes, or a list of them")),
        }
    }
}
