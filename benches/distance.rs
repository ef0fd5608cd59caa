//! The minimum distance, side by side with the plain scan and with other programs.
//!
//! GUAVA's `minimum-weight` is found where Debian's gap-guava-bin puts it, or by `MINIMUM_WEIGHT`.
//! `EARLIER` may name an earlier build of cis, and `CODES` a file of codes, each under a line `n,k,d`.

use std::path::{Path, PathBuf};

use crate::measure::{heading, quantile, time, timed};
use crate::support::{BINARY, Home, case};

/// Up to so many rounds are run, for as long as the rival has used less than so many seconds.
const ROUNDS: [(usize, f64); 3] = [(3, f64::INFINITY), (9, 15.0), (101, 3.0)];
const ROW_OF_158_22: &str = "0100001011110111101011100101001000111101000111101111111000000100001001101010011";
const ROW_OF_158_24: &str = "0011111111010111110011000011010100111110000001110100111001011111011011010101000";

#[derive(Clone, Copy)]
enum Runner {
    Ours {
        threads: &'static str,
        variable: (&'static str, &'static str),
    },
    Guava,
    /// Under this back end.
    Earlier(&'static str),
}

const ONE_THREAD: Runner = Runner::Ours { threads: "1", variable: ("CIS_METHOD", "") };
const SCAN: (&str, Runner) = ("plain scan", Runner::Ours { threads: "1", variable: ("CIS_METHOD", "scan") });
const TWO_THREADS: (&str, Runner) =
    ("two threads", Runner::Ours { threads: "2", variable: ("CIS_METHOD", "") });
const AVX2: (&str, Runner) = ("AVX2", Runner::Ours { threads: "1", variable: ("CIS_BACKEND", "avx2") });
const AVX2_TWO_THREADS: (&str, Runner) =
    ("two threads", Runner::Ours { threads: "2", variable: ("CIS_BACKEND", "avx2") });
const AVX512BW: (&str, Runner) =
    ("AVX-512BW", Runner::Ours { threads: "1", variable: ("CIS_BACKEND", "avx512bw") });
const GUAVA: (&str, Runner) = ("GUAVA", Runner::Guava);
const EARLIER: (&str, Runner) = ("earlier build", Runner::Earlier("avx2"));

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut paths = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    paths.find_map(|path| if path.ends_with(name) { Some(path) } else { find(&path, name) })
}

/// Writes the code for each program, and returns whether it is doubly even.
fn prepare(home: &Home, source: &str) -> bool {
    let rows = home.run(&["build", source]).succeeded().out;
    home.write("code.txt", &rows);
    let spaced: String = rows.chars().flat_map(|c| if c == '\n' { vec![c] } else { vec![c, ' '] }).collect();
    home.write("guava.txt", format!("{} {} 2\n{spaced}", rows.lines().count(), rows.find('\n').unwrap()));
    // Self-duality is known at once, so there is no need to wait for the rest.
    home.run(&["analyze", "code.txt", "--only", "duality", "--timeout", "0", "--json"]).json()["self_dual_type"]
        == 2
}

/// A file that a linker has just written starts up to a millisecond slower than a copy, so both builds are copied.
fn installed(home: &Home, program: &str, name: &str) -> String {
    let copy = home.folder().join(format!("{name}{}", std::env::consts::EXE_SUFFIX));
    if !copy.exists() {
        std::fs::copy(program, &copy).unwrap();
    }
    copy.display().to_string()
}

/// The time and the distance, or `None` if the program or the back end is not here.
fn measure(home: &Home, runner: Runner, doubly_even: bool) -> Option<(f64, u64)> {
    let cis = |program: &str, threads: &str, (name, value): (&str, &str)| {
        let (seconds, ran) = timed(
            home.command(
                program,
                &["analyze", "code.txt", "--only", "distance", "--json", "--threads", threads],
            )
            .env(name, value),
        );
        (ran.status == Some(0)).then(|| (seconds, ran.json()["distance"]["lower"].as_u64().unwrap()))
    };
    match runner {
        Runner::Ours { threads, variable } => cis(&installed(home, BINARY, "ours"), threads, variable),
        Runner::Earlier(back_end) => {
            cis(&installed(home, &std::env::var("EARLIER").ok()?, "earlier"), "1", ("CIS_BACKEND", back_end))
        }
        Runner::Guava => {
            let installed = || {
                ["/usr/lib/gap", "/usr/libexec/x86_64-linux-gnu/gap", "/usr/libexec/gap"]
                    .iter()
                    .find_map(|folder| find(Path::new(folder), "minimum-weight"))
            };
            let program = std::env::var_os("MINIMUM_WEIGHT").map(PathBuf::from).or_else(installed)?;
            // `--mod 2` would make it take all weights to be odd.
            let divisibility: &[&str] = if doubly_even { &["--mod", "4"] } else { &[] };
            let (seconds, ran) =
                timed(&mut home.command(program.to_str()?, &[divisibility, &["guava.txt"]].concat()));
            Some((
                seconds,
                ran.out.rsplit("Minimum weight:").next()?.split_whitespace().next()?.parse().ok()?,
            ))
        }
    }
}

pub(crate) fn run() {
    let bch = case("xbch-128.txt");
    let comparisons = [
        ("random [128,64,16]", case("random-128.txt"), vec![SCAN, GUAVA]),
        ("extended QR [104,52,20]", case("xqr-104.txt"), vec![SCAN, GUAVA]),
        ("extended BCH [128,64,22]", bch.clone(), vec![TWO_THREADS, AVX2]),
        (
            "the same, columns shuffled",
            format!("shuffle(file('{bch}'), 1)"),
            vec![TWO_THREADS, AVX512BW, AVX2, SCAN],
        ),
    ];
    compare(ONE_THREAD, comparisons);
}

/// On the back end that most laptops have.
pub(crate) fn avx2() {
    let home = Home::new();
    let own = [
        ("random [128,64,16]", case("random-128.txt"), vec![EARLIER]),
        ("random, length 136", "random(68, 1)".to_owned(), vec![EARLIER]),
        ("`bordered_qdc(67)`", "bordered_qdc(67)".to_owned(), vec![EARLIER]),
        ("double circulant [158,79,22]", format!("circulant('{ROW_OF_158_22}')"), vec![EARLIER]),
        (
            "double circulant [158,79,24]",
            format!("circulant('{ROW_OF_158_24}')"),
            vec![EARLIER, AVX2_TWO_THREADS],
        ),
        ("the first of those, shuffled", format!("shuffle(circulant('{ROW_OF_158_22}'), 1)"), vec![EARLIER]),
        ("BCH [127,36,31]", "bch(127, 31)".to_owned(), vec![EARLIER]),
        ("random [128,72]", "puncture(random(72, 1), 1..16)".to_owned(), vec![EARLIER]),
    ];
    let file = std::env::var("CODES").map(|path| std::fs::read_to_string(path).unwrap()).unwrap_or_default();
    let listed =
        file.split("\n\n").filter_map(|code| code.trim().split_once('\n')).map(|(parameters, rows)| {
            home.write(parameters, rows);
            (parameters, home.folder().join(parameters).display().to_string(), vec![EARLIER, GUAVA])
        });
    compare(AVX2.1, own.into_iter().chain(listed));
}

/// The other back ends that the earlier build has.
pub(crate) fn back_ends() {
    for back_end in ["avx512", "portable"] {
        let rival = || vec![(back_end, Runner::Earlier(back_end))];
        let codes = [
            ("random [128,64,16]", case("random-128.txt"), rival()),
            ("extended QR [104,52,20]", case("xqr-104.txt"), rival()),
            ("BCH [127,36,31]", "bch(127, 31)".to_owned(), rival()),
            ("`bordered_qdc(67)`", "bordered_qdc(67)".to_owned(), rival()),
        ];
        compare(Runner::Ours { threads: "1", variable: ("CIS_BACKEND", back_end) }, codes);
    }
}

fn compare<'a>(
    ours: Runner,
    comparisons: impl IntoIterator<Item = (&'a str, String, Vec<(&'a str, Runner)>)>,
) {
    heading(&["code", "cis, one thread", "against", "its time", "its time ÷ ours"]);
    for (name, source, rivals) in comparisons {
        let home = Home::new();
        let doubly_even = prepare(&home, &source);
        for (label, rival) in rivals {
            // The two take turns, so that a slow moment of the machine hits both.
            let mut rounds = Vec::new();
            let is_short = |rounds: &[(f64, f64)]| {
                let used: f64 = rounds.iter().map(|&(_, theirs)| theirs).sum();
                ROUNDS.iter().any(|&(most, seconds)| rounds.len() < most && used < seconds)
            };
            while is_short(&rounds) {
                let Some((ours, theirs)) =
                    measure(&home, ours, doubly_even).zip(measure(&home, rival, doubly_even))
                else {
                    break;
                };
                assert_eq!(ours.1, theirs.1, "{label} disagrees on {name}");
                rounds.push((ours.0, theirs.0));
            }
            let median =
                |part: fn(&(f64, f64)) -> f64| quantile(&rounds.iter().map(part).collect::<Vec<_>>(), 0.5);
            match rounds.is_empty() {
                true => println!("| {name} | | {label} | not here | |"),
                false => println!(
                    "| {name} | {} | {label} | {} | {:.2} |",
                    time(median(|round| round.0)),
                    time(median(|round| round.1)),
                    median(|round| round.1 / round.0)
                ),
            }
        }
    }
}
