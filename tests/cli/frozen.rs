//! What a release saved still opens. The files in tests/frozen are never edited, only added to.

use serde_json::json;

use crate::support::{BINARY, Home, edited_job, frozen};

fn with_checkpoint(name: &str) -> Home {
    let home = Home::new();
    home.write("job", std::fs::read(frozen(name)).unwrap());
    home
}

#[test]
fn a_session_and_a_sample_of_each_version_are_sources() {
    assert_eq!(Home::new().json(&["analyze", &frozen("session-v1.toml")])["length"], 40);
    assert_eq!(Home::new().json(&["analyze", &frozen("sample-v1.toml")])["gci_order"]["lower"], 6);
    assert_eq!(Home::new().json(&["analyze", &frozen("sample-v2.toml"), "--only", "cis"])["length"], 138);
}

#[test]
fn a_distance_checkpoint_of_version_1_resumes() {
    let ran = with_checkpoint("job-v1-distance.json").run(&[
        "analyze",
        "shuffle(qdc(61), 1)",
        "--only",
        "distance",
        "--checkpoint",
        "job",
        "--json",
    ]);
    assert_eq!(ran.failed(0, "resuming").json()["distance"]["lower"], 20);
}

#[test]
fn shards_of_the_first_cut_go_on_in_it_and_merge() {
    let (home, first) = (with_checkpoint("job-v1-shard-2-of-2.json"), frozen("job-v1-shard-1-of-2.json"));
    home.run(&["merge", &first, "job"]).failed(3, "stopped before its end");
    let shard = ["analyze", "qdc(61)", "--only", "distance", "--shard", "2/2", "--checkpoint"];
    home.run(&[&shard[..], &["job"]].concat()).failed(0, "resuming");
    assert!(
        home.command(BINARY, &[&shard[..], &["anew"]].concat())
            .env("CIS_METHOD", "cut-1")
            .output()
            .unwrap()
            .status
            .success()
    );
    for second in ["job", "anew"] {
        assert_eq!(home.json(&["merge", &first, second])["distance"]["lower"], 20);
    }
    home.run(&[&shard[..], &["newer"]].concat());
    home.run(&["merge", &first, "newer"]).failed(1, "in cut 2");
}

#[test]
fn a_distance_checkpoint_of_the_second_cut_resumes() {
    let ran = with_checkpoint("job-v1-distance-cut-2.json").run(&[
        "analyze",
        "bordered_qdc(67)",
        "--only",
        "distance",
        "--checkpoint",
        "job",
        "--json",
    ]);
    assert_eq!(ran.failed(0, "resuming").json()["distance"]["lower"], 24);
}

#[test]
fn a_distance_checkpoint_of_the_third_cut_resumes_and_merges_with_no_other() {
    let home = with_checkpoint("job-v1-distance-cut-3.json");
    let job = ["analyze", "shuffle(qdc(61), 1)", "--only", "distance", "--json", "--checkpoint"];
    let resumed = home.run(&[&job[..], &["job"]].concat()).failed(0, "resuming").json();
    assert_eq!(resumed["distance"], home.json(&job[..4])["distance"]);
    assert_eq!(resumed["distance"]["lower"], 20);
    let mut older = home.command(BINARY, &[&job[..], &["older"]].concat());
    assert!(older.env("CIS_METHOD", "cut-2").output().unwrap().status.success());
    home.run(&["merge", "job", "older"]).failed(1, "in cut 3");
    assert!(
        home.command(BINARY, &["merge", "job"]).env("CIS_METHOD", "cut-1").output().unwrap().status.success()
    );
}

#[test]
fn shards_of_two_streams_merge_but_claim_no_one_run() {
    let home = Home::new();
    for (shard, version) in [(1, 2), (2, 3)] {
        let stored =
            std::fs::read_to_string(frozen(&format!("job-v1-search-stream-{version}.json"))).unwrap();
        home.write(&shard.to_string(), edited_job(&stored, "\"1/1\"", &format!("\"{shard}/2\"")));
    }
    home.run(&["merge", "1", "2"]).failed(3, "different versions of the search");
}

#[test]
fn a_search_checkpoint_of_version_1_resumes_the_same_stream() {
    let found = with_checkpoint("job-v1-search.json")
        .run(&["search", "86", "--checkpoint", "job", "--json"])
        .failed(0, "resuming")
        .json();
    let recorded: serde_json::Value =
        serde_json::from_slice(&std::fs::read(frozen("stream-v1-find.json")).unwrap()).unwrap();
    assert_eq!(
        json!([found["place"], found["generator"]]),
        json!([recorded["place"], recorded["generator"]])
    );
}

#[test]
fn each_aimed_stream_resumes_and_its_place_rebuilds_the_same_matrix() {
    for version in [2, 3] {
        let recorded: serde_json::Value =
            serde_json::from_slice(&std::fs::read(frozen(&format!("stream-v{version}-find.json"))).unwrap())
                .unwrap();
        let home = with_checkpoint(&format!("job-v1-search-stream-{version}.json"));
        let resumed =
            home.run(&["search", "150", "--checkpoint", "job", "--json"]).failed(0, "resuming").json();
        let rebuilt =
            home.json(&["search", "150", "--seed", "1", "--rebuild", &recorded["place"].to_string()]);
        assert_eq!(json!([resumed["generator"], resumed["order"]]), json!([recorded["generator"], 23]));
        assert_eq!(
            json!([rebuilt["generator"], rebuilt["likely_order"]]),
            json!([recorded["generator"], 23])
        );
    }
}

#[test]
fn a_place_of_the_first_stream_still_rebuilds_a_long_find() {
    let recorded: serde_json::Value =
        serde_json::from_slice(&std::fs::read(frozen("stream-v1-long-find.json")).unwrap()).unwrap();
    let rebuilt =
        Home::new().json(&["search", "140", "--seed", "1", "--rebuild", &recorded["place"].to_string()]);
    assert_eq!(rebuilt["generator"], recorded["generator"]);
}

#[test]
fn a_classification_checkpoint_of_version_1_resumes() {
    let ran =
        with_checkpoint("job-v1-classify.json").run(&["classify", "14", "--checkpoint", "job", "--json"]);
    assert_eq!(ran.failed(0, "resuming").json()["total"], 86052);
}

#[test]
fn a_list_of_classes_of_version_1_is_read_and_its_names_still_hold() {
    let (home, list) = (Home::new(), frozen("classes-v1.jsonl"));
    assert_eq!(home.json(&["merge", &list])["total"], 27);
    home.run(&["classify", "8", "--output", "now"]).succeeded();
    let names = |list: &str| {
        list.split('"')
            .filter(|word| word.starts_with("C8-"))
            .map(str::to_owned)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(names(&home.read("now")), names(&std::fs::read_to_string(list).unwrap()));
}
