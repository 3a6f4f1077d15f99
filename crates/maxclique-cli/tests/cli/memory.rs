//! A limit on memory gives an error or fewer threads, and never an abort.

use std::process::{Command, Stdio};

use crate::{Finished, finish};

/// Runs `script`, in which `$0` is the command, and `limited` runs it within `megabytes`.
fn within(megabytes: u32, script: &str) -> Finished {
    let script = format!("limited() (ulimit -v {}; exec \"$0\" \"$@\"); {script}", megabytes << 10);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_maxclique")]);
    finish(shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
fn a_search_goes_on_with_the_threads_that_fit() {
    let script =
        "\"$0\" generate hamming 10 4 | limited solve - --json --threads 64 --time-limit 1";
    let finished = within(512, script);
    assert_eq!(finished.code, Some(0), "{}", finished.stderr);
    assert!(finished.json()["bound"].as_u64() >= Some(40));
}

#[test]
fn a_file_that_outgrows_the_memory_is_an_error() {
    let script = "yes '7654321 1234567' | head -n 40000000 | limited info -";
    let finished = within(200, script);
    assert_eq!(finished.code, Some(1), "{}", finished.stderr);
    assert!(finished.stderr.contains("memory"), "{}", finished.stderr);
}
