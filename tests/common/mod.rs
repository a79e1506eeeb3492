//! What the tests of the built binary share.

use std::process::Command;

/// The `substep` command, unaffected by the environment of whoever runs the tests.
pub fn substep() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_substep"));
    command
        .env_remove("SUBSTEP_LANG")
        .env_remove("SUBSTEP_RULES")
        .env_remove("SUBSTEP_SITE")
        .env_remove("NO_COLOR")
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}
