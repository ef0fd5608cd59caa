//! What could come next on the command line, and help for what is being typed.

use super::commands::{COMMANDS, Command, Editing, Filing, General, Searching, Spec};
use super::edit::NewMatrix;
use super::effect::{ExportFormat, Folder};
use crate::catalogue::{atlas, samples};
use crate::construct::recipe::{FUNCTIONS, Function};
use crate::formats::Role;
use crate::gf2::Ring;
use crate::search::{Family, Goal, Requirement};

/// A word, and what it means.
type Choice = (String, String);

#[derive(Clone, Debug, Default)]
pub(super) struct Completions {
    /// The line before the word that is being completed.
    pub stem: String,
    pub choices: Vec<Choice>,
    pub help: String,
    /// The folder whose names are wanted, if it is not the one that was listed.
    pub unlisted: Option<String>,
}

/// What the disk has told so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Listed {
    pub folder: Option<Folder>,
    pub themes: Vec<String>,
}

fn choices<'a>(words: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<Choice> {
    words.into_iter().map(|(word, meaning)| (word.to_owned(), meaning.to_owned())).collect()
}

fn formats() -> Vec<Choice> {
    ExportFormat::all().into_iter().map(|format| (format.name().to_owned(), format.to_string())).collect()
}

fn codes() -> Vec<Choice> {
    let functions =
        FUNCTIONS.iter().map(|function| (format!("{}(", function.name()), function.summary.to_owned()));
    let samples = samples().iter().map(|entry| (format!("sample:{}", entry.name), entry.description.clone()));
    functions
        .chain(samples)
        .chain(
            atlas::rows_over(Ring::Binary)
                .iter()
                .map(|row| (format!("best:{}", row.length), row.entry.description.clone())),
        )
        .collect()
}

fn folder_of(typed: &str) -> &str {
    &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)]
}

fn paths(typed: &str, Folder { path, names }: &Folder) -> Vec<Choice> {
    let shown = names.iter().filter(|name| !name.starts_with('.') || typed.len() > path.len());
    shown.map(|name| (format!("{path}{name}"), String::new())).collect()
}

/// The function whose arguments are being typed.
fn open_call(line: &str) -> Option<&'static Function> {
    let mut depth = 0;
    let open = line.rfind(|c| {
        depth += i32::from(c == ')') - i32::from(c == '(');
        depth < 0
    })?;
    Function::named(line[..open].rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?)
}

pub(super) fn complete(line: &str, listed: &Listed) -> Completions {
    let (name, argument) =
        line.split_once(' ').map_or((line, None), |(name, argument)| (name, Some(argument.trim_start())));
    let spec = Spec::named(name);
    let call = open_call(line);
    let command = spec.map(|spec| spec.command);
    let (word, mut all, is_path) = match (command, argument) {
        (None | Some(Command::Filing(Filing::Edit)), _) if line.contains('(') => {
            let word = line.rsplit(['(', ',', ' ']).next().unwrap_or_default();
            (word, if word.is_empty() { Vec::new() } else { codes() }, false)
        }
        (_, None) => (
            name,
            [choices(COMMANDS.iter().map(|spec| (spec.name(), spec.description))), codes()].concat(),
            false,
        ),
        (Some(Command::Filing(Filing::Export)), Some(argument)) if argument.contains(' ') => {
            (argument.split_once(' ').map_or("", |(_, path)| path), Vec::new(), true)
        }
        (Some(Command::Filing(Filing::Edit)), Some(word)) => (word, codes(), true),
        (Some(Command::Filing(Filing::Write | Filing::ForceWrite | Filing::WriteQuit)), Some(word)) => {
            (word, Vec::new(), true)
        }
        (command, Some(word)) => {
            (word, command.map(|command| arguments(command, listed)).unwrap_or_default(), false)
        }
    };
    let folder = listed.folder.as_ref().filter(|folder| is_path && folder.path == folder_of(word));
    all.splice(0..0, folder.map(|folder| paths(word, folder)).unwrap_or_default());
    let help = match (call, spec) {
        (Some(function), _) => {
            format!("{}: {}, as in {}", function.signature, function.summary, function.example)
        }
        (None, Some(spec)) => format!("{}: {}", spec.typed(), spec.description),
        (None, None) => String::new(),
    };
    Completions {
        stem: line[..line.len() - word.len()].to_owned(),
        choices: all.into_iter().filter(|(choice, _)| choice.starts_with(word)).collect(),
        help,
        unlisted: (is_path && folder.is_none()).then(|| folder_of(word).to_owned()),
    }
}

fn arguments(command: Command, listed: &Listed) -> Vec<Choice> {
    match command {
        Command::Filing(Filing::Copy | Filing::Export) => formats(),
        Command::General(General::Theme) => {
            listed.themes.iter().map(|name| (name.clone(), String::new())).collect()
        }
        Command::Editing(Editing::New) => {
            NewMatrix::ALL.map(|matrix| (matrix.name.to_owned(), matrix.to_string())).into()
        }
        Command::Filing(Filing::ReadAs) => choices(Role::ALL.map(|role| (role.name(), ""))),
        Command::Searching(Searching::Goal) => choices(Goal::ALL.map(|goal| (goal.name(), goal.figure()))),
        Command::Searching(Searching::Family) => choices(
            [("all", "share the time by success")]
                .into_iter()
                .chain(Family::ALL.map(|family| (family.name(), family.summary()))),
        ),
        Command::Searching(Searching::Require) => choices(
            Requirement::ALL.map(|requirement| (requirement.name(), "")).into_iter().chain([("none", "")]),
        ),
        _ => Vec::new(),
    }
}
