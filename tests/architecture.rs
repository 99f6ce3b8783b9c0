//! The architecture page points to files that exist.

use std::path::Path;

const PAGE: &str = include_str!("../docs/architecture.md");

#[test]
fn each_rule_is_in_a_file_that_exists() {
    let (_, index) = PAGE.split_once("## Where each rule is written").unwrap();
    let quoted = index.split('`').skip(1).step_by(2);
    let paths: Vec<&str> = quoted.filter(|text| text.ends_with(".rs") || text.ends_with('/')).collect();
    assert!(paths.len() > 50, "the page names only {} files", paths.len());

    for path in paths {
        let is_in_core = ["model/", "shared/", "runtime/"].iter().any(|folder| path.starts_with(folder));
        let package = if is_in_core { "rig-core/src" } else { "rig-derive/src" };
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join(path);
        assert!(file.exists(), "there is no {package}/{path}");
    }
}
