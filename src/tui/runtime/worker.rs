//! A background thread with one waiting slot, which a newer job overwrites.

use std::sync::mpsc::{self, Sender};

use crate::control::Control;

type Job = Box<dyn FnOnce() + Send>;

pub(super) struct Worker {
    jobs: Sender<Job>,
    current: Control,
}

impl Worker {
    /// The jobs run on a pool of `threads` of their own, which starts with the first of them. A
    /// higher `niceness` gives way to the rest of the program.
    pub(super) fn new(threads: Option<usize>, niceness: i32) -> Self {
        let (jobs, waiting) = mpsc::channel::<Job>();
        std::thread::spawn(move || {
            let mut pool = None;
            while let Ok(job) = waiting.recv() {
                let newest = waiting.try_iter().last().unwrap_or(job);
                let builder = || {
                    rayon::ThreadPoolBuilder::new()
                        .num_threads(threads.unwrap_or(0))
                        .start_handler(move |_| give_way(niceness))
                };
                pool.get_or_insert_with(|| builder().build().expect("the system can start a few threads"))
                    .install(newest);
            }
        });
        Self { jobs, current: Control::new() }
    }

    /// Cancels the job before, and starts this one as soon as that has stopped.
    pub(super) fn submit(&mut self, job: impl FnOnce(&Control) + Send + 'static) {
        self.cancel();
        self.current = Control::new();
        let control = self.current.clone();
        _ = self.jobs.send(Box::new(move || job(&control)));
    }

    pub(super) fn cancel(&self) {
        self.current.cancel();
    }

    pub(super) fn control(&self) -> &Control {
        &self.current
    }
}

/// Only Linux has a niceness for each thread; elsewhere it would slow the whole process.
fn give_way(_niceness: i32) {
    #[cfg(target_os = "linux")]
    {
        _ = rustix::process::nice(_niceness);
    }
}
