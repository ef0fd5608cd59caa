//! Codes as text: one reader for whatever people have, and a writer for each tool.

pub(crate) mod decode;
pub(crate) mod read;
pub(crate) mod write;

/// The largest file, paste or piped input.
pub(crate) const MAX_FILE_BYTES: usize = 16 << 20;

/// What a grid of numbers stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Generator,
    ParityCheck,
    A,
    Z4,
    Table,
}

impl Role {
    pub(crate) const ALL: [Self; 5] = [Self::Generator, Self::ParityCheck, Self::A, Self::Z4, Self::Table];

    /// A comment with these words and the name of a role settles how a file is read.
    const DIRECTIVE: &str = "cis: read as ";

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Generator => "generator",
            Self::ParityCheck => "parity-check",
            Self::A => "a",
            Self::Z4 => "z4",
            Self::Table => "table",
        }
    }
}
