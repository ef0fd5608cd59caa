//! Weights, equivalence, Z4 codes, tables, classification, and refusals.

use crate::measure::{heading, quantile, time, timed};
use crate::support::{BINARY, Home, oversized};

/// A command, where in its JSON the answer stands, and how often to run it.
type Job<'a> = (&'a [&'a str], &'a str, usize);

fn table(home: &Home, jobs: &[Job]) {
    heading(&["command", "answer", "time"]);
    for &(arguments, pointer, rounds) in jobs {
        let runs: Vec<_> = (0..rounds)
            .map(|_| timed(&mut home.command(BINARY, &[arguments, &["--json"]].concat())))
            .collect();
        let (times, mut outputs): (Vec<f64>, Vec<_>) = runs.into_iter().unzip();
        let answer = outputs.remove(0).succeeded().json().pointer(pointer).cloned().unwrap_or_default();
        let quoted: Vec<String> = arguments
            .iter()
            .map(|word| if word.contains('(') { format!("'{word}'") } else { (*word).to_owned() })
            .collect();
        println!(
            "| `cis {}` | {}: {} | {} |",
            quoted.join(" "),
            pointer.trim_start_matches('/'),
            answer.to_string().trim_matches('"'),
            time(quantile(&times, 0.5))
        );
    }
}

pub(crate) fn run() {
    let home = Home::new();
    // Adding a constant keeps the order but hides that the function is linear. A high order is the
    // hard case, since the search for it cannot stop early.
    let linear = home.json(&["mask", "--bits", "16"])["forward"].take();
    home.write(
        "table-16.txt",
        linear
            .as_array()
            .unwrap()
            .iter()
            .map(|value| format!("{},\n", value.as_u64().unwrap() ^ 1))
            .collect::<String>(),
    );
    let circulant =
        "shuffle(circulant(row(40, 0, 1, 3, 6, 7, 8, 10, 11, 15, 16, 20, 23, 27, 31, 32, 37, 39)), 1)";
    table(
        &home,
        &[
            (&["analyze", "random(32, 1)", "--only", "weights"], "/weights/32", 5),
            (&["analyze", "random(40, 1)", "--only", "weights"], "/weights/12", 3),
            (&["analyze", "random(48, 1)", "--only", "weights"], "/weights/14", 1),
            (
                &["analyze", "shuffle(extend(qr(47)), 1)", "--only", "duality,automorphisms"],
                "/automorphisms",
                3,
            ),
            (&["equivalent", "extend(qr(47))", "shuffle(extend(qr(47)), 1)"], "/equivalent", 3),
            (&["analyze", "shuffle(qdc(37), 1)", "--only", "duality"], "/isodual", 3),
            (&["analyze", circulant, "--only", "duality"], "/isodual", 3),
            (&["analyze", "sample:golay-24", "--only", "automorphisms"], "/automorphisms", 3),
            (&["analyze", "identity(32)", "--only", "automorphisms"], "/automorphisms", 3),
            (&["analyze", "shuffle(best:176, 1)", "--only", "automorphisms"], "/automorphisms", 3),
            (&["analyze", "z4qr(31)", "--only", "distance"], "/distance/lower", 3),
            (&["analyze", "z4qr(47)", "--only", "distance"], "/distance/lower", 3),
            (&["analyze", "table-16.txt", "--only", "dual-distance"], "/gci_order/lower", 1),
            (&["classify", "12"], "/total", 5),
            (&["classify", "14"], "/total", 3),
            (&["analyze", "best:158", "--only", "distance", "--likely"], "/distance/likely/lower", 3),
            (&["analyze", "best:176", "--only", "distance", "--likely"], "/distance/likely/lower", 3),
            (&["analyze", "best:184", "--only", "distance", "--likely"], "/distance/likely/lower", 3),
        ],
    );
}

pub(crate) fn masks() {
    let home = Home::new();
    // The product by 2, 3, 1, 1 in each row, over the field of AES.
    let doubled = |byte: u32| byte << 1 ^ (0x11b * (byte >> 7));
    let row = |bit: u32| {
        let byte = 0x80 >> (bit % 8);
        let column = doubled(byte) << 24 | byte << 16 | byte << 8 | doubled(byte) ^ byte;
        format!("{:032b}\n", column.rotate_right(bit / 8 * 8))
    };
    home.write("mix-columns.txt", (0..32).map(row).collect::<String>());
    table(
        &home,
        &[
            (&["mask", "mix-columns.txt"], "/forward_gates/xor", 3),
            (&["mask", "--bits", "16"], "/forward_gates/xor", 3),
            (&["mask", "--bits", "64"], "/forward_gates/xor", 3),
            (&["mask", "--bits", "128"], "/gci_order/lower", 3),
            (&["mask", "--bits", "16", "--shares", "3"], "/gci_order/lower", 3),
            (&["mask", "--bits", "32", "--shares", "4"], "/gci_order/lower", 3),
            (&["mask", "--inner-product", "0x11b", "--shares", "3"], "/gci_order/lower", 3),
            (&["mask", "--bits", "8", "--cheapest"], "/forward_gates/xor", 3),
        ],
    );
}

pub(crate) fn long_jobs() {
    table(
        &Home::new(),
        &[
            (&["analyze", "z4qr(79)", "--only", "distance"], "/distance/lower", 1),
            (&["classify", "16"], "/total", 1),
            (&["atlas", "--verify"], "/91/verified", 1),
        ],
    );
}

pub(crate) fn refusals() {
    let home = Home::new();
    let refuse = |(text, cause): (String, &str)| {
        home.write("input", &text);
        let (seconds, ran) =
            timed(&mut home.command("sh", &["-c", "ulimit -v 262144; exec \"$0\" analyze input", BINARY]));
        ran.failed(1, cause);
        (seconds, text.chars().take(20).collect::<String>())
    };
    let times: Vec<(f64, String)> = oversized::inputs().map(refuse).collect();
    let (slowest, start) = times.iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!(
        "Of {} oversized inputs under a cap of 256 MB, the slowest is refused in {}. It starts {start:?}.",
        times.len(),
        time(*slowest)
    );
}
