//! Each way to install that `docs/installing.md` gives leads to a binary that runs anywhere.

use std::path::Path;

use test_support::docs::fenced_blocks;

use crate::copy::{PROJECT, mirror, shell, take_turn};

#[test]
#[ignore = "installs a copy"]
fn every_documented_install_works() {
    let _turn = take_turn();
    let folder = tempfile::tempdir().unwrap();
    let clone = folder.path().join("calc-lr");
    mirror(Path::new(PROJECT), &clone);
    let committed = shell(&clone, "git init -q; git add -A; git -c user.name=t -c user.email=t commit -qm t");
    assert_eq!(committed.status, 0, "{}", committed.out);

    let blocks = fenced_blocks(include_str!("../../docs/installing.md"));
    let installs: Vec<&str> =
        blocks.map(|block| block.1).filter(|block| block.contains("cargo install")).collect();
    assert_eq!(installs.len(), 3);
    for (index, commands) in installs.into_iter().enumerate() {
        // The profile plays no part in what could go wrong here, and an unoptimised build is quicker.
        let commands = commands.replace("cargo install", "cargo install --debug");
        let root = folder.path().join(index.to_string());
        let installed = shell(&clone, &format!("export CARGO_INSTALL_ROOT={root:?}\n{commands}"));
        assert_eq!(installed.status, 0, "{}", installed.out);
        let uses =
            "./calc-lr -e '(1+3)*2'; ./calc-lr grammar eval @value -e 2*3; ./calc-lr explain limit | head -1";
        assert_eq!(shell(&root.join("bin"), uses).out, "8\nval = 6\nlimit\n");
    }
}
