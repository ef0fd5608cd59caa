//! What a release saved still opens. The files in tests/frozen are never edited, only added to.

use serde_json::json;

use crate::support::{Home, frozen};

fn with_checkpoint(name: &str) -> Home {
    let home = Home::new();
    home.write("job", std::fs::read(frozen(name)).unwrap());
    home
}

#[test]
fn a_session_and_a_sample_of_version_1_are_sources() {
    assert_eq!(Home::new().json(&["analyze", &frozen("session-v1.toml")])["length"], 40);
    assert_eq!(Home::new().json(&["analyze", &frozen("sample-v1.toml")])["gci_order"]["lower"], 6);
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
