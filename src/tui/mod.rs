//! The explorer: state (`app`), an update function, and a pure view.
//!
//! Updating only changes the state and queues *effects*. The `runtime` carries those out, on the
//! terminal, the disk and the worker threads, and feeds back what comes of them.

// In layers: each group uses only itself and the groups above it.
mod advice;
mod app;
mod commands;
mod completion;
mod edit;
mod effect;
mod keys;
mod layout;
mod memory;
mod message;
mod overlay;
mod pages;
mod pickers;
mod relation;
mod runtime;
mod tab;
mod theme;
mod update;
mod view;
mod wording;
mod wrap;

#[cfg(test)]
mod tests;

pub(crate) use message::Fate;
pub(crate) use runtime::{Start, run};
