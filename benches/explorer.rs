//! The explorer in a pseudo-terminal: from a key being written to its effect being on the screen.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::measure::{heading, quantile, time};
use crate::support::terminal::{Explorer, command, words};
use crate::support::{BINARY, Home};

const SAMPLES: usize = 120;

fn open(home: &Home, source: &str) -> Explorer {
    Explorer::spawn(command(home, BINARY, &[source]), 160, 48).ready()
}

fn row(what: &str, times: &[f64]) {
    println!(
        "| {what} | {} | {} | {} |",
        time(quantile(times, 0.5)),
        time(quantile(times, 0.95)),
        time(quantile(times, 1.0))
    );
}

/// Presses a key that moves the cursor, over and over.
fn key_latencies(explorer: &mut Explorer) -> Vec<f64> {
    let press = |round: usize| {
        sleep(Duration::from_millis(3));
        let start = Instant::now();
        explorer.types(["l", "h"][round % 2]).sees(["at 1,2", "at 1,1"][round % 2]);
        start.elapsed().as_secs_f64()
    };
    (0..SAMPLES).map(press).collect()
}

/// Flips one cell after another, and times until the flip is drawn and `settled` holds.
fn flip_latencies(explorer: &mut Explorer, settled: impl Fn(&str) -> bool) -> Vec<f64> {
    let flip = |round: usize| {
        let (row, column) = (round % 20 + 1, round * 7 % 23 + 1);
        explorer.types(&format!(":goto {row} {column}\r")).sees(&format!("at {row},{column} "));
        sleep(Duration::from_millis(40));
        let cursor = |screen: &vt100::Screen| {
            (0..160)
                .filter_map(|x| screen.cell(row as u16 + 2, x))
                .rfind(|cell| {
                    cell.inverse()
                        && cell.fgcolor() == vt100::Color::Default
                        && "·1".contains(cell.contents())
                })
                .map(|cell| cell.contents().to_owned())
        };
        let (before, start) = (cursor(&explorer.screen()), Instant::now());
        explorer
            .types(" ")
            .until("the results of a flip", |screen| cursor(screen) != before && settled(&words(screen)));
        start.elapsed().as_secs_f64()
    };
    (0..SAMPLES).map(flip).collect()
}

/// By how much the wider of the two intervals is open. `None` if either is not shown.
fn openness(screen: &str) -> Option<u32> {
    let of = |label: &str| {
        let value = screen.split(label).nth(1)?.split(' ').next()?;
        let (lower, upper) = value.split_once("..").unwrap_or((value, value));
        upper.parse::<u32>().ok()?.checked_sub(lower.parse().ok()?)
    };
    Some(of("│ d ")?.max(of("│ dual d ")?))
}

fn has_exact_distances(screen: &str) -> bool {
    openness(screen) == Some(0)
}

/// Edits a settled explorer, times until the edit is drawn, and counts the frames with both distances exact.
fn carried(home: &Home, n: usize) {
    const ROUNDS: usize = 20;
    let mut explorer = open(home, &format!("random({n}, 1)"));
    let (mut times, mut exact): ([Vec<f64>; 2], [usize; 2]) = Default::default();
    // Every edit shows in the matrix or on the status line, which are both left of the progress bar.
    let left_part = |screen: &vt100::Screen| screen.rows(0, 100).collect::<String>();
    explorer.types("m");
    for round in 0..ROUNDS {
        let (row, column) = (round * 13 % (n - 1) + 2, round * 29 % (n - 1) + 2);
        explorer.types(&format!(":goto {row} {column}\r")).sees(&format!("at {row},{column} "));
        explorer.until("the end of the work", |screen| !words(screen).contains("working"));
        for (key, kind) in [("R", 1), ("t", 1), ("u", 1), ("u", 1), (" ", 0)] {
            sleep(Duration::from_millis(20));
            let (before, start) = (left_part(&explorer.screen()), Instant::now());
            explorer.types(key).until("the edit", |screen| left_part(screen) != before);
            times[kind].push(start.elapsed().as_secs_f64());
            // The rest of the frame may still be on its way.
            sleep(Duration::from_millis(2));
            let open = openness(&words(&explorer.screen()));
            assert!(open.is_some_and(|steps| steps <= 1), "one edit left an interval of {open:?} steps");
            exact[kind] += usize::from(open == Some(0));
        }
    }
    for (kind, what) in ["a flip", "an undo, swap or transpose"].into_iter().enumerate() {
        row(
            &format!("{what} once settled, n = {n}: {} of {} exact", exact[kind], times[kind].len()),
            &times[kind],
        );
    }
}

/// CPU time in clock ticks, and resident memory in MB.
fn usage(explorer: &Explorer) -> (u64, f64) {
    let read = |name| std::fs::read_to_string(format!("/proc/{}/{name}", explorer.id())).unwrap();
    let ticks = read("stat").split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum();
    let kilobytes: f64 =
        read("status").split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    (ticks, kilobytes / 1024.0)
}

fn idle(explorer: &mut Explorer, when: &str) {
    explorer.until("the end of the work", |screen| !words(screen).contains("working"));
    sleep(Duration::from_secs(1));
    let (before, _) = usage(explorer);
    sleep(Duration::from_secs(5));
    let (after, megabytes) = usage(explorer);
    println!("Idle for 5 s {when}: {} clock ticks of CPU, {megabytes:.0} MB.", after - before);
}

pub(crate) fn run() {
    let home = Home::new();
    heading(&["from a key to", "median", "95%", "slowest"]);
    row(
        "the cursor moving, with nothing running",
        &key_latencies(open(&home, "sample:golay-24").sees("244823040")),
    );
    let mut busy = open(&home, "shuffle(sample:bch-128, 1)");
    busy.types("s").sees("running").sees("working");
    row("the cursor moving, during a length-128 proof and a search", &key_latencies(&mut busy));
    busy.sees("working").types("S");
    drop(busy);
    for n in [40, 64] {
        row(
            &format!("exact d and dual d after a flip, n = {n}"),
            &flip_latencies(&mut open(&home, &format!("random({n}, 1)")), has_exact_distances),
        );
    }
    let mut searching = open(&home, "random(40, 1)");
    row(
        "the same for n = 40, during a search",
        &flip_latencies(searching.types("s").sees("running"), has_exact_distances),
    );
    drop(searching);
    row(
        "the flip map after a flip, n = 32",
        &flip_latencies(open(&home, "random(32, 1)").types("f"), |screen| {
            screen.contains("fewer words") || screen.contains("no flip improves")
        }),
    );
    [64, 72, 80].into_iter().for_each(|n| carried(&home, n));
    println!();
    idle(open(&home, "sample:golay-24").sees("244823040"), "after the start");
    idle(
        open(&home, "sample:bch-128").sees("GCI order 22"),
        "after the unasked proofs for the BCH code of length 128",
    );
}

/// Ten minutes of searching at a length where the search never ends.
pub(crate) fn endurance() {
    let home = Home::new();
    let mut explorer = open(&home, "random(36, 1)");
    explorer.types("s").sees("running");
    heading(&["minutes", "memory", "key, median", "key, slowest"]);
    for minute in 1..=10 {
        sleep(Duration::from_secs(60));
        let times = key_latencies(explorer.sees("running"));
        println!(
            "| {minute} | {:.1} MB | {} | {} |",
            usage(&explorer).1,
            time(quantile(&times, 0.5)),
            time(quantile(&times, 1.0))
        );
    }
}
