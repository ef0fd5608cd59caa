//! The explorer in a pseudo-terminal. Everything waits for a condition, never for a fixed time.

use std::io::{Read, Write};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::{BINARY, Home, eventually};

/// The screen, and every byte that made it.
struct Seen {
    parser: vt100::Parser,
    bytes: Vec<u8>,
}

pub struct Explorer {
    child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    seen: Arc<(Mutex<Seen>, Condvar)>,
}

pub fn command(home: &Home, program: &str, arguments: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(arguments);
    command.cwd(home.folder());
    home.variables().into_iter().for_each(|(name, value)| command.env(name, value));
    ["NO_COLOR", "COLORTERM"].into_iter().for_each(|name| command.env_remove(name));
    command.env("TERM", "xterm-256color");
    command
}

impl Explorer {
    pub fn open(home: &Home, arguments: &[&str]) -> Self {
        Self::spawn(command(home, BINARY, arguments), 80, 24).ready()
    }

    /// Runs a shell script in which `$0` is the binary.
    pub fn by_shell(home: &Home, script: &str) -> Self {
        Self::spawn(command(home, "sh", &["-c", script, BINARY]), 80, 24).ready()
    }

    pub fn spawn(command: CommandBuilder, cols: u16, rows: u16) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let seen = Arc::new((
            Mutex::new(Seen {
                parser: vt100::Parser::new(nonzero(rows), nonzero(cols), 0),
                bytes: Vec::new(),
            }),
            Condvar::new(),
        ));
        let (mut output, shared) = (pair.master.try_clone_reader().unwrap(), Arc::clone(&seen));
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                let mut seen = shared.0.lock().unwrap();
                seen.parser.process(&buffer[..count]);
                seen.bytes.extend(&buffer[..count]);
                shared.1.notify_all();
            }
        });
        Self { child, keyboard: pair.master.take_writer().unwrap(), master: pair.master, seen }
    }

    #[track_caller]
    pub fn ready(mut self) -> Self {
        self.sees("1 Explore");
        self
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn screen(&self) -> vt100::Screen {
        self.seen.0.lock().unwrap().parser.screen().clone()
    }

    pub fn bytes(&self) -> String {
        String::from_utf8_lossy(&self.seen.0.lock().unwrap().bytes).into_owned()
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let pending = |seen: &mut Seen| !holds(seen.parser.screen());
        let (seen, wait) = self
            .seen
            .1
            .wait_timeout_while(self.seen.0.lock().unwrap(), Duration::from_secs(120), pending)
            .unwrap();
        let contents = wait.timed_out().then(|| seen.parser.screen().contents());
        drop(seen);
        assert!(contents.is_none(), "this never came: {what}\n{}", contents.unwrap_or_default());
        self
    }

    /// Waits for text, however many spaces stand between its words.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| words(screen).contains(text))
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.seen.0.lock().unwrap().parser.screen_mut().set_size(nonzero(rows), nonzero(cols));
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    #[track_caller]
    pub fn exit_status(&mut self) -> u32 {
        eventually("the end of the process", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().exit_code()
    }

    /// Waits for the end, and for the terminal to be as a shell needs it.
    #[track_caller]
    pub fn ends_cleanly(&mut self, status: u32) {
        assert_eq!(self.exit_status(), status, "{}", self.screen().contents());
        self.is_given_back();
    }

    #[track_caller]
    pub fn is_given_back(&mut self) -> &mut Self {
        let mouse_off =
            |screen: &vt100::Screen| screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None;
        self.until("a normal terminal", |screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && mouse_off(screen)
        });
        eventually("line editing", || {
            self.master
                .get_termios()
                .is_none_or(|modes| format!("{:?}", modes.local_flags).contains("ICANON"))
        });
        self
    }
}

fn nonzero(size: u16) -> std::num::NonZeroU16 {
    size.try_into().unwrap()
}

pub fn words(screen: &vt100::Screen) -> String {
    screen.contents().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Drop for Explorer {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            super::signal(self.id(), rustix::process::Signal::KILL);
            _ = self.child.wait();
        }
    }
}
