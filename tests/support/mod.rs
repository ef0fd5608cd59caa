//! Running the real binary, for the tests and the benchmarks.
#![allow(dead_code, unreachable_pub, reason = "each test and benchmark uses its own part")]

pub mod misread;
pub mod oversized;
#[cfg(unix)]
pub mod terminal;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_cis");

/// An input with a known answer.
pub fn case(name: &str) -> String {
    format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A file that an earlier release saved.
pub fn frozen(name: &str) -> String {
    format!("{}/tests/frozen/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Waits for a condition. The limit only keeps a failure from hanging.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "this never came: {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Waits for a child's end and all its output, within the limit of [`eventually`].
#[track_caller]
pub fn finish(mut child: Child) -> Ran {
    fn drain(pipe: Option<impl Read + Send + 'static>) -> std::thread::JoinHandle<String> {
        std::thread::spawn(|| pipe.map(|pipe| std::io::read_to_string(pipe).unwrap()).unwrap_or_default())
    }
    drop(child.stdin.take());
    let (out, err) = (drain(child.stdout.take()), drain(child.stderr.take()));
    eventually("the end of the output", || out.is_finished() && err.is_finished());
    eventually("the end of the process", || child.try_wait().unwrap().is_some());
    Ran { status: child.wait().unwrap().code(), out: out.join().unwrap(), err: err.join().unwrap() }
}

/// An empty folder that is also the home, so that nothing of the user's is touched.
pub struct Home(tempfile::TempDir);

pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.out, self.err))
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self
    }

    #[track_caller]
    pub fn failed(self, status: i32, cause: &str) -> Self {
        assert!(self.status == Some(status) && self.err.contains(cause), "{:?}: {}", self.status, self.err);
        self
    }
}

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn variables(&self) -> [(&'static str, PathBuf); 3] {
        [("HOME", ""), ("XDG_CONFIG_HOME", "config"), ("XDG_DATA_HOME", "data")]
            .map(|(name, path)| (name, self.folder().join(path)))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    /// Empty if there is no such file.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder().join(name)).unwrap_or_default()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.folder()).envs(self.variables());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn spawn(&self, arguments: &[&str]) -> Child {
        self.command(BINARY, arguments).spawn().unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.pipe(b"", arguments)
    }

    pub fn pipe(&self, input: &[u8], arguments: &[&str]) -> Ran {
        let mut child = self.spawn(arguments);
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
        // The program may refuse its input before the end.
        std::thread::spawn(move || _ = stdin.write_all(&input));
        finish(child)
    }

    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        self.run(&[arguments, &["--json"]].concat()).succeeded().json()
    }
}

#[cfg(unix)]
pub fn signal(process: u32, signal: rustix::process::Signal) {
    rustix::process::kill_process(rustix::process::Pid::from_raw(process as i32).unwrap(), signal).unwrap();
}

/// A checkpoint with some text of its record replaced, and its checksum made right.
pub fn edited_job(checkpoint: &str, from: &str, to: &str) -> String {
    use sha2::Digest;
    let mut stored: serde_json::Value = serde_json::from_str(checkpoint).unwrap();
    let record = stored["record"].as_str().unwrap().replace(from, to);
    let checksum: String =
        sha2::Sha256::digest(&record)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    (stored["checksum"], stored["record"]) = (checksum.into(), record.into());
    stored.to_string()
}
