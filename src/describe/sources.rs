//! How a source was read, and why not. What to do about it depends on the face.

use std::io::ErrorKind;

use super::Face;
use crate::catalogue::samples;
use crate::construct::recipe::RecipeError;
use crate::formats::MAX_FILE_BYTES;
use crate::formats::decode::{MAX_TOML_MARKS, TextError};
use crate::formats::write::code::WriteError;
use crate::source::{Cause, Note, Reading, SourceError};
use crate::text::{did_you_mean, excerpt, printable};

words! {
    Reading {
        Self::Atlas => "a code from the atlas";
        Self::Sample => "a built-in sample";
        Self::SampleFile => "a sample file";
        Self::Recipe => "a recipe";
        Self::Session => "a saved session";
        Self::MergedJob => "a merged job";
        Self::Entries => "a code that a program gave";
        Self::Numbers(reading) => "{reading}";
    }
    TextError {
        Self::Io(error) => "{error}";
        Self::TooLarge => "the input is past the limit of {} MiB", MAX_FILE_BYTES >> 20;
        Self::Zip => "this is a zip archive or a spreadsheet; save the matrix as CSV or text";
        Self::Gzip => "this is a gzip archive; unpack it first";
        Self::ZeroByte { line } => "this is not a text file: line {line} holds a zero byte";
        Self::TooManyValues => "it is past the limit of {MAX_TOML_MARKS} lines and values";
        Self::Toml { place: Some((line, column)), message } => "line {line}, column {column}: {}", excerpt(message, 200);
        Self::Toml { place: None, message } => "{}", excerpt(message, 200);
    }
    WriteError {
        Self::NotLinear =>
            "this table is not linear, so it has no generator matrix; `cis mask` writes it as C, Verilog or Python";
        Self::AlistOverZ4 => "an alist holds only binary matrices, and this code is over Z4";
    }
    SourceError {
        error => "{}", error.worded(Face::Command);
    }

}

impl std::error::Error for SourceError {}
impl std::error::Error for WriteError {}

impl Note {
    pub(crate) fn worded(&self, face: Face) -> String {
        match self {
            Self::StrongerDual { length } => format!(
                "by the recorded distances its dual is the stronger mask: dual(best:{length}) has this code's distance as its GCI order"
            ),
            Self::RoleIgnored(role, reading) => format!("{} does not apply to {reading}", face.role(*role)),
            Self::Recipe(remark) => remark.to_string(),
            Self::Reader(note) => note.worded(face),
        }
    }
}

impl SourceError {
    pub(crate) fn worded(&self, face: Face) -> String {
        let hint = match &self.cause {
            Cause::Text(TextError::Io(error)) if error.kind() == ErrorKind::NotFound => {
                sample_like(&self.source_name)
            }
            _ => String::new(),
        };
        format!("{}: {}{hint}", printable(&self.source_name), self.cause.worded(face))
    }
}

/// A path that leads nowhere may be a sample without its prefix.
fn sample_like(path: &str) -> String {
    /// Any shorter text is part of too many names.
    const SHORTEST: usize = 4;
    let names: Vec<String> = samples().iter().map(|entry| format!("sample:{}", entry.name)).collect();
    let close = names.iter().map(String::as_str).filter(|name| name.contains(path) && path.len() >= SHORTEST);
    did_you_mean(&format!("sample:{path}"), close)
}

impl Cause {
    pub(crate) fn worded(&self, face: Face) -> String {
        match self {
            Self::Text(error) => error.to_string(),
            Self::Numbers(error) => error.worded(face),
            Self::NoEntry(error) => error.to_string(),
            Self::NoMask(error) => error.to_string(),
            Self::NotBuiltIn => "only sample:NAME and best:LENGTH can be named so".to_owned(),
            Self::Sample(error) => error.to_string(),
            Self::Session(error) => error.to_string(),
            Self::Recipe { text, error } => with_caret(text, error),
            Self::NoGenerator => "this table is not linear, so it has no generator".to_owned(),
        }
    }
}

/// The caret stands under the mistake, in a window that fits a line.
fn with_caret(recipe: &str, error: &RecipeError) -> String {
    const WINDOW: usize = 76;
    const BEFORE_CARET: usize = 60;
    let skipped = error.position.saturating_sub(BEFORE_CARET);
    let window = excerpt(&recipe.chars().skip(skipped).collect::<String>(), WINDOW);
    format!("{error}\n  {window}\n  {:>1$}", "^", error.position - skipped)
}
