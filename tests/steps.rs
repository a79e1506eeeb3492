//! Traces that a teacher could read, in `steps/*.txt`.
//!
//! A `#lang` line names a language. Each line after it is a program, and under that stand its
//! first steps as `before -> after`, with the redex and its result in braces. The last step given
//! must be the program's last, unless a line `...` follows it.

use std::fs;
use std::path::Path;

use substep::{Program, Step};

fn line(step: &Step) -> String {
    let after: Vec<String> = step.after().iter().map(ToString::to_string).collect();
    format!("{} -> {}", step.before(), after.join(" "))
}

fn difference(language: &str, text: &str, expected: &[&str]) -> Option<String> {
    let (expected, more) = expected.strip_suffix(&["..."]).map_or((expected, 20), |first| (first, 0));
    let steps: Vec<String> = match Program::from_text(language, text) {
        Ok(program) => program.trace().take(expected.len() + more).map(|step| line(&step)).collect(),
        Err(error) => vec![error.to_string()],
    };
    (steps != expected).then(|| {
        format!("{text}\nexpected:\n  {}\nsubstep:\n  {}\n", expected.join("\n  "), steps.join("\n  "))
    })
}

#[test]
fn every_program_takes_its_steps() {
    let (mut differences, mut programs) = (Vec::new(), 0);
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/steps")).expect("the traces are there")
    {
        let file =
            fs::read_to_string(entry.expect("the folder can be read").path()).expect("a trace is text");
        let lines: Vec<&str> =
            file.lines().filter(|line| !line.is_empty() && !line.starts_with(';')).collect();
        let mut language = "";
        for case in lines.chunk_by(|_, next| next.starts_with("  ")) {
            if let Some(name) = case[0].strip_prefix("#lang ") {
                language = name;
                continue;
            }
            programs += 1;
            differences.extend(difference(
                language,
                case[0],
                &case[1..].iter().map(|step| step.trim()).collect::<Vec<_>>(),
            ));
        }
    }
    assert!(programs > 0 && differences.is_empty(), "{}", differences.join("\n"));
}
