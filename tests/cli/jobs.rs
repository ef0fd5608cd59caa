//! Checkpoints and shards give what one plain run gives.

use crate::support::{Home, edited_job, eventually, finish};

/// A job of each kind that lasts for several saves, and the fields of its result.
const JOBS: [(&[&str], &[&str]); 3] = [
    (
        &["analyze", "random(70, 1)", "--only", "distance,dual-distance"],
        &["distance", "dual_distance", "gci_order"],
    ),
    (&["search", "86", "--seed", "2"], &["generator", "place", "seed"]),
    (&["classify", "14"], &["total", "by_distance", "mass"]),
];

/// On one thread of the slowest back end, which must not change the result either.
fn kill_after_a_save(home: &Home, job: &[&str]) {
    let mut command = home.command(crate::support::BINARY, &[job, &["--threads", "1"]].concat());
    let mut child = command.env("CIS_BACKEND", "portable").spawn().unwrap();
    eventually("a checkpoint", || !home.read("job").is_empty());
    let before = home.read("job");
    eventually("a later checkpoint", || home.read("job") != before || child.try_wait().unwrap().is_some());
    child.kill().unwrap();
    finish(child);
}

#[test]
fn a_job_that_is_killed_and_resumed_gives_the_plain_result() {
    for (job, fields) in JOBS {
        let home = Home::new();
        let is_listing = job[0] == "classify";
        let with = |list| [job, if is_listing { list } else { &[] }].concat();
        let plain = home.json(&with(&["--output", "plain"]));
        let resumable = [with(&["--output", "resumed"]), vec!["--checkpoint", "job"]].concat();
        // A job that ends before its kill shows nothing, and is started afresh.
        let is_left_halfway = || {
            _ = std::fs::remove_file(home.folder().join("job"));
            (0..2).for_each(|_| kill_after_a_save(&home, &resumable));
            home.run(&[&resumable[..], &["--timeout", "0"]].concat()).status == Some(3)
        };
        assert!((0..5).any(|_| is_left_halfway()), "{job:?} always ended before its kill");
        let resumed = home.run(&[&resumable[..], &["--json"]].concat()).failed(0, "resuming").json();
        fields.iter().for_each(|field| {
            assert!(resumed[field] == plain[field] && !plain[field].is_null(), "{job:?} {field}")
        });
        assert!(home.read("resumed") == home.read("plain"));
    }
}

#[test]
fn three_shards_merge_into_the_plain_result() {
    for (job, fields) in JOBS {
        let home = Home::new();
        let plain = home.json(job);
        // Each shard is kept in another of the forms that can be merged.
        home.write("1", home.run(&[job, &["--shard", "1/3"]].concat()).succeeded().out);
        home.write("2", home.run(&[job, &["--shard", "2/3", "--json"]].concat()).succeeded().out);
        home.run(&[job, &["--shard", "3/3", "--checkpoint", "3"]].concat()).succeeded();
        let merged = home
            .run(&["merge", "3", "1", "2", "1", "--json"])
            .failed(0, "1/3 is given more than once")
            .json();
        fields.iter().for_each(|field| {
            assert!(merged[field] == plain[field] && !plain[field].is_null(), "{job:?} {field}")
        });
        let partial = home.run(&["merge", "1", "3", "1", "--json"]).failed(3, "missing shards: 2/3").json();
        assert_eq!(partial["complete"], false);
        match job[0] {
            "analyze" => assert!(partial["distance"]["lower"].as_u64().unwrap() < 3),
            "classify" => assert!((1..86052).contains(&partial["total"].as_u64().unwrap())),
            _ => assert_eq!(partial["missing_shards"], serde_json::json!(["2/3"])),
        }
    }
}

#[test]
fn merged_lists_of_classes_are_the_plain_list() {
    let home = Home::new();
    home.run(&["classify", "10", "--output", "plain"]).succeeded();
    for shard in ["1", "2", "3"] {
        home.run(&["classify", "10", "--shard", &format!("{shard}/3"), "--output", shard]).succeeded();
    }
    home.run(&["merge", "2", "3", "1", "--output", "merged"]).succeeded();
    assert_eq!((home.read("merged"), home.read("plain").lines().count()), (home.read("plain"), 195 + 2));
    assert_eq!(home.json(&["analyze", "merged", "--index", "195"])["cis"]["status"], "systematic");
}

#[test]
fn an_unfinished_shard_proves_nothing() {
    let home = Home::new();
    let job = ["analyze", "qdc(29)", "--only", "distance", "--shard"];
    home.write("1", home.run(&[&job[..], &["1/2"]].concat()).succeeded().out);
    home.write("2", home.run(&[&job[..], &["2/2", "--timeout", "0"]].concat()).failed(3, "out of time").out);
    let merged = home.run(&["merge", "1", "2", "--json"]).failed(3, "stopped before its end").json();
    assert!(merged["distance"]["lower"].as_u64().unwrap() < 12);
}

#[test]
fn files_of_other_jobs_and_damaged_ones_are_refused_and_left_alone() {
    let home = Home::new();
    home.run(&["classify", "6", "--shard", "1/2", "--checkpoint", "six"]).succeeded();
    home.run(&["classify", "8", "--shard", "2/2", "--checkpoint", "eight"]).succeeded();
    home.run(&["classify", "6", "--shard", "2/3", "--checkpoint", "third"]).succeeded();
    let six = home.read("six");
    home.run(&["merge", "six", "eight"]).failed(1, "different jobs");
    home.run(&["merge", "six", "third"]).failed(1, "different jobs");
    home.run(&["search", "6", "--checkpoint", "six"]).failed(1, "different job");
    assert_eq!(home.read("six"), six);
    for (text, cause) in [
        (six.replace("mass\\\":", "mass\\\":1"), "checksum"),
        (six.replace("\"version\":1", "\"version\":2"), "version 2"),
        ("notes".to_owned(), "no record"),
    ] {
        home.write("other", &text);
        home.run(&["classify", "6", "--shard", "1/2", "--checkpoint", "other"]).failed(1, cause);
        home.run(&["classify", "6", "--output", "other"]).failed(1, "no list of classes");
        assert_eq!(home.read("other"), text);
    }
}

#[test]
fn a_score_that_was_edited_in_a_checkpoint_is_proven_again_and_is_no_record() {
    let (home, job) = (Home::new(), ["search", "24", "--seed", "1", "--checkpoint", "job", "--json"]);
    home.run(&job).succeeded();
    home.write("job", edited_job(&home.read("job"), "\"order\":8", "\"order\":9"));
    for command in [&["merge", "job", "--json"][..], &job] {
        let ran = home.run(command).failed(0, "wrong score");
        assert!(ran.json()["order"] == 8 && !ran.err.contains("above the best known"));
    }
}

#[test]
fn another_jobs_list_is_moved_aside_and_a_repeated_one_is_not_kept_twice() {
    let home = Home::new();
    home.run(&["classify", "6", "--output", "list"]).succeeded();
    let six = home.read("list");
    home.run(&["classify", "8", "--output", "list"]).failed(0, "moved aside, to list.old-1");
    let eight = home.read("list");
    assert_eq!(home.run(&["classify", "8", "--output", "list"]).succeeded().err, "");
    assert_eq!([home.read("list.old-1"), home.read("list.old-2"), home.read("list")], [&six, "", &eight]);
    home.run(&["classify", "8", "--output", "list", "--timeout", "0"]).failed(3, "list.old-2");
    home.run(&["merge", "list.old-1", "--output", "list.old-2"]).failed(0, "list.old-2.old-1");
    assert_eq!([home.read("list.old-2.old-1"), home.read("list.old-2")], [eight, six]);
}

#[test]
fn shards_that_share_one_output_lose_no_class_even_when_resumed() {
    let home = Home::new();
    let shard = |part: &str| {
        home.spawn(&[
            "classify",
            "12",
            "--output",
            "list",
            "--shard",
            &format!("{part}/3"),
            "--checkpoint",
            part,
        ])
    };
    for _ in 0..2 {
        ["1", "2", "3"].map(shard).into_iter().for_each(|child| _ = finish(child).succeeded());
    }
    home.run(&["merge", "list", "list.old-1", "list.old-2", "--output", "all"]).succeeded();
    assert_eq!(home.read("all").lines().count(), 2705 + 2);
}

#[cfg(unix)]
#[test]
fn each_task_of_the_slurm_script_writes_a_list_of_its_own() {
    let (home, script) = (Home::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/docs/slurm-array.sh"));
    let folder = std::path::Path::new(crate::support::BINARY).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    for (task, output) in [("1", &["--output", "a list"][..]), ("2", &["--output=a list"])] {
        let mut command = home.command("sh", &[&[script, "classify", "10"], output].concat());
        command.envs([("PATH", &*path), ("SLURM_ARRAY_TASK_ID", task), ("SLURM_ARRAY_TASK_MAX", "2")]);
        finish(command.spawn().unwrap()).succeeded();
    }
    home.run(&["merge", "shard-1-a list", "shard-2-a list", "--output", "all"]).succeeded();
    assert_eq!(home.read("all").lines().count(), 195 + 2);
}
