//! Runs the programs under `cases/` against their recorded answers: DrRacket's in `NAME.json`
//! (from `tools/record-cases`), and those of CS 61A's own interpreter in `NAME.out`.

#[path = "common/answers.rs"]
mod answers;
mod common;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

fn programs_with(answer: &str) -> Vec<PathBuf> {
    let entries = |folder: &Path| {
        fs::read_dir(folder).expect("the cases are there").flatten().map(|entry| entry.path())
    };
    let files =
        entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).flat_map(|area| entries(&area));
    let is_program =
        |file: &PathBuf| file.extension().is_some_and(|ending| ending == "rkt" || ending == "scm");
    let mut programs: Vec<PathBuf> =
        files.filter(|file| is_program(file) && file.with_extension(answer).exists()).collect();
    assert!(!programs.is_empty());
    programs.sort();
    programs
}

fn recorded(program: &Path) -> Value {
    serde_json::from_slice(&fs::read(program.with_extension("json")).expect("it was listed"))
        .expect("an answer is JSON")
}

/// Drops what is only spelling: the shapes of brackets, `true` for `#true`, `0.5` for `1/2`.
fn words(text: &str) -> Vec<String> {
    let spaced = ["(", ")", "⟦", "⟧"]
        .iter()
        .fold(text.replace(['[', '{'], "(").replace([']', '}'], ")"), |text, mark| {
            text.replace(mark, &format!(" {mark} "))
        });
    let number = |word: &str| match word.split_once('/') {
        Some((above, below)) => Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?),
        None => word.parse().ok().filter(|_| word.contains('.')),
    };
    let plain = |word| match word {
        "true" | "false" => format!("#{word}"),
        "#t" => "#true".into(),
        "#f" => "#false".into(),
        "λ" => "lambda".into(),
        _ => number(word).map_or_else(|| word.into(), |number| number.to_string()),
    };
    spaced.split_whitespace().map(plain).collect()
}

fn marked(form: &substep::Form) -> String {
    let (text, mark) = (form.text(), form.mark());
    format!("{}⟦{}⟧{}", &text[..mark.start], &text[mark.clone()], &text[mark.end..])
}

#[test]
fn results_are_drrackets() {
    for program in programs_with("json") {
        let output =
            common::substep().args(["run", "--format", "json"]).arg(&program).output().expect("substep runs");
        let (report, answer): (Value, _) =
            (serde_json::from_slice(&output.stdout).expect("a report is JSON"), recorded(&program));
        let text = |value: &Value| value.as_str().map(answers::masked);
        assert_eq!(text(&report["output"]), text(&answer["output"]), "{}", program.display());
        // Racket names a nameless function by its place in the file.
        let error = |value: &Value| {
            text(value).map(|error| {
                error
                    .split_once(": ")
                    .filter(|(who, _)| *who == "lambda" || who.contains(".rkt:"))
                    .map_or(error.clone(), |(_, rest)| rest.into())
            })
        };
        assert_eq!(error(&report["error"]), error(&answer["error"]), "{}", program.display());
        if answer["error"].is_null() {
            assert_eq!(
                [&report["tests"], &report["failed"]],
                [&answer["tests"], &answer["failed"]],
                "{}",
                program.display()
            );
        }
    }
}

#[test]
fn steps_are_drrackets() {
    let mut compared = 0;
    for program in programs_with("json") {
        let answer = recorded(&program);
        let Some(expected) = answer["steps"].as_array().filter(|steps| !steps.is_empty()) else { continue };
        let loaded = substep::Program::from_bytes("case.rkt", &fs::read(&program).expect("it was listed"))
            .expect("it parses");
        let mut trace = loaded.trace();
        for (expected, step) in
            expected.iter().map(|expected| (expected, trace.next().expect("there are enough steps")))
        {
            let after: Vec<String> = step.after().iter().map(marked).collect();
            // DrRacket does not rename a binder that seems to capture a name.
            let ours = answers::masked(&format!("{} -> {}", marked(&step.before()), after.join(" ")))
                .replace("~1", "");
            assert_eq!(words(&ours), words(expected.as_str().unwrap_or_default()), "{}", program.display());
            compared += 1;
        }
    }
    assert!(compared > 300, "only {compared} steps are recorded");
}

#[test]
fn cs61a_prints_what_the_course_does() {
    for program in programs_with("out") {
        let output =
            common::substep().args(["run", "--lang", "cs61a"]).arg(&program).output().expect("substep runs");
        let expected = fs::read_to_string(program.with_extension("out")).expect("it was listed");
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{}", program.display());
    }
}
