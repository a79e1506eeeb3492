//! Runs the tables of DrRacket's answers. `tables/README.md` has their format.

#[path = "common/answers.rs"]
mod answers;
mod common;

use std::fs;
use std::path::Path;

use serde_json::Value;

/// Few enough names for any system's command line.
const ROWS_PER_PROCESS: usize = 400;

struct Row {
    language: String,
    program: String,
    line: usize,
    answer: Vec<String>,
}

fn rows(table: &str) -> Vec<Row> {
    let (mut rows, mut language, mut prelude) = (Vec::<Row>::new(), "", "");
    for (line, text) in (1..).zip(table.split('\n')) {
        if let Some(answer) = text.strip_prefix("  ") {
            rows.last_mut().expect("an answer follows a row").answer.push(answer.into());
        } else if let Some(header) = text.strip_prefix("#lang ") {
            (language, prelude) = header.split_once(' ').unwrap_or((header, ""));
        } else if !text.is_empty() && !text.starts_with(';') {
            rows.push(Row {
                language: language.into(),
                program: format!("{prelude}\n{text}\n"),
                line,
                answer: Vec::new(),
            });
        }
    }
    rows
}

fn answer_of(report: &Value, language: &str) -> Vec<String> {
    let output = report["output"].as_str().expect("a report has output");
    let mut lines: Vec<String> = output.split_terminator('\n').map(|line| format!("| {line}")).collect();
    match report["error"].as_str() {
        // CS 61A's errors are lines of its output.
        Some(_) if language.starts_with("cs61a") => {}
        Some(error) => lines.extend(error.split('\n').map(|line| format!("! {line}"))),
        None if report["tests"] != 0 && !["racket", "lazy", "cs61a-2024"].contains(&language) => {
            lines.push(format!("= {} of {} failed", report["failed"], report["tests"]))
        }
        None => {}
    }
    if lines.is_empty() { vec!["= nothing".into()] } else { lines }
}

/// As much of an answer as must agree in `language`.
fn essence(answer: &[String], language: &str) -> Vec<String> {
    let (errors, mut others): (Vec<_>, Vec<_>) =
        answer.iter().map(|line| answers::masked(line)).partition(|line| line.starts_with('!'));
    // Racket names a nameless function by its place in the file.
    let mut errors = errors.into_iter().map(|line| match line.split_once(": ") {
        Some((place, rest)) if place == "! lambda" || place.contains(".rkt:") => format!("! {rest}"),
        _ => line,
    });
    match language {
        "racket" | "lazy" => {
            others.extend(errors.next().and_then(|line| line.split(':').next().map(String::from)))
        }
        "scheme" => others.extend(errors.next().map(|_| "!".to_owned())),
        _ => others.extend(errors),
    }
    others
}

fn differences(table: &Path) -> Vec<String> {
    let rows = rows(&fs::read_to_string(table).expect("a table is text"));
    assert!(!rows.is_empty(), "{} has no rows", table.display());
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let mut differences = Vec::new();
    for batch in rows.chunk_by(|a, b| a.language == b.language).flat_map(|run| run.chunks(ROWS_PER_PROCESS)) {
        let language = &batch[0].language;
        let mut command = common::substep();
        command.args(["run", "--format", "json", "--lang", language]).current_dir(&scratch);
        for row in batch {
            let name = format!("{}.rkt", row.line);
            fs::write(scratch.path().join(&name), &row.program).expect("the folder can be written");
            command.arg(name);
        }
        let output = command.output().expect("substep runs");
        let reports: Vec<Value> =
            serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
        assert_eq!(
            reports.len(),
            batch.len(),
            "{}: {}",
            table.display(),
            String::from_utf8_lossy(&output.stderr)
        );
        for (row, report) in batch.iter().zip(&reports) {
            let answer = answer_of(report, language);
            if essence(&answer, language) != essence(&row.answer, language) {
                let (place, program) = (
                    table.file_name().unwrap_or_default().display(),
                    row.program.lines().last().unwrap_or_default(),
                );
                differences.push(format!(
                    "{place}:{} ({language}) {program}\n  expected {:?}\n  substep  {answer:?}",
                    row.line, row.answer
                ));
            }
        }
    }
    differences
}

#[test]
fn every_row_gives_its_recorded_answer() {
    let wanted = std::env::var("TABLE").unwrap_or_default();
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tables"))
        .expect("the tables are there");
    let mut tables: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    tables.retain(|table| {
        table.extension().is_some_and(|ending| ending == "txt")
            && table.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&wanted))
    });
    assert!(!tables.is_empty(), "no table's name starts with {wanted:?}");
    let differences: Vec<String> = tables.iter().flat_map(|table| differences(table)).collect();
    assert!(differences.is_empty(), "{}\n{} rows differ", differences.join("\n"), differences.len());
}
