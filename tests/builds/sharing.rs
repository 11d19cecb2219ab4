//! The slowest crates are compiled once, for the build script, the command and the tests.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::copy::Copy;

#[test]
#[ignore = "builds a copy"]
fn the_readmes_two_commands_compile_the_workbench_and_lalrpop_once() {
    // `--test cases` has every dependency of `cargo test`, and leaves little else to compile.
    let built = Copy::unedited().shell(
        "cargo build -q --message-format json; cargo test -q --no-run --test cases --message-format json",
    );
    assert_eq!(built.status, 0, "{}", built.out);
    let messages: Vec<Value> = built.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for name in ["calc_lr_base", "calc_lr_workbench", "lalrpop"] {
        let artifacts = messages.iter().filter(|message| message["target"]["name"] == name);
        let files = artifacts.flat_map(|artifact| artifact["filenames"].as_array().unwrap());
        // The name of a crate's metadata has a hash of its features, its profile and its dependencies.
        let builds: BTreeSet<&str> = files.filter_map(|file| file.as_str()?.strip_suffix(".rmeta")).collect();
        assert_eq!(
            builds.len(),
            1,
            "`cargo tree -d -f '{{p}} {{f}}'` shows whose features differ: {builds:?}"
        );
    }
}
