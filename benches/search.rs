//! How soon a search from nothing reaches the best known distance, as its GCI order.

use crate::measure::{heading, quantile, time, timed};
use crate::support::{BINARY, Home};

const SEEDS: [&str; 5] = ["1", "2", "3", "4", "5"];

fn table(lengths: impl Iterator<Item = usize>, timeout: &str) {
    heading(&["length", "order", "seeds that reach it", "median", "slowest", "by"]);
    let home = Home::new();
    for length in lengths {
        let runs = SEEDS.map(|seed| {
            timed(&mut home.command(
                BINARY,
                &["search", &length.to_string(), "--seed", seed, "--timeout", timeout, "--json"],
            ))
        });
        let times = runs.each_ref().map(|run| run.0);
        let reached: Vec<_> =
            runs.iter().map(|run| run.1.json()).filter(|find| find["reached"] == true).collect();
        let families: std::collections::BTreeSet<&str> =
            reached.iter().filter_map(|find| find["family"].as_str()).collect();
        let (order, families) = (&runs[0].1.json()["target"], Vec::from_iter(families).join(", "));
        println!(
            "| {length} | {order} | {} of {} | {} | {} | {families} |",
            reached.len(),
            SEEDS.len(),
            time(quantile(&times, 0.5)),
            time(quantile(&times, 1.0))
        );
    }
}

pub(crate) fn easy_lengths() {
    table((2..=66).step_by(2).chain([74, 76, 82, 92, 94, 96]), "10");
}

pub(crate) fn hard_lengths() {
    table([68, 70, 72, 78, 80, 84, 86, 110, 112].into_iter(), "300");
}
