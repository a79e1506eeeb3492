//! `substep check`: right calculations pass, and a wrong one is stopped at its first wrong step.

mod common;
#[path = "common/folder.rs"]
mod folder;

use std::fs;
use std::path::Path;

use common::substep;
use folder::{Folder, Outcome};

const PROGRAM: &str = "#lang htdp/isl
(define (area r) (* 3 (sqr r)))
(define (sign n) (if (< n 0) (- 1) (+ 1)))
";

fn check(calculation: &str, options: &[&str]) -> (i32, String) {
    let folder = Folder::with(PROGRAM);
    folder.write("work.txt", calculation);
    let Outcome { status, out, errors } = Outcome::of(folder.command("check work.txt").args(options));
    (status, out + &errors)
}

fn export(example: &Path, options: &str) -> String {
    Outcome::of(substep().arg("trace").arg(example).args(options.split_whitespace())).out
}

/// Every example, with the options that it needs. Those with effects pass too.
fn examples() -> Vec<(std::path::PathBuf, &'static str)> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let options = |path: &Path| {
        if fs::read_to_string(path).unwrap().contains("--lang cs61a") { "--lang cs61a" } else { "" }
    };
    let examples: Vec<_> = paths.map(|path| (path.clone(), options(&path))).collect();
    assert!(examples.len() >= 10);
    examples
}

#[test]
fn every_examples_export_is_accepted_and_is_rejected_with_one_step_altered() {
    for (example, language) in examples() {
        let text = export(&example, &format!("{language} --listing --to 60"));
        let (status, report) = check(&text, &[]);
        assert_eq!(status, 0, "{}: {report}", example.display());

        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        let steps: Vec<usize> = (0..lines.len()).filter(|index| lines[*index].starts_with("== ")).collect();
        let altered = steps[steps.len() / 2];
        let line = &lines[altered];
        lines[altered] =
            if line.starts_with("== (") { line.replacen(" (", " (not-", 1) } else { "== 'other".into() };
        let (status, report) = check(&lines.join("\n"), &[]);
        let is_found = report.contains(&format!("work.txt:{}:", altered + 1));
        assert!(status == 1 && is_found, "{}, line {}: {report}", example.display(), altered + 1);
    }
}

#[test]
fn every_kind_of_text_export_is_accepted_beside_its_program() {
    let kinds = [
        "",
        "--layout before-after",
        "--only-calls",
        "--hide builtins --layout before-after",
        "--from 4 --to 9",
        "--answer-key",
        "--width 24",
    ];
    for name in ["accumulator", "aliasing", "counter", "grades"] {
        let example = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("examples/{name}.rkt"));
        for options in kinds {
            let (status, report) = check(&export(&example, options), &[example.to_str().unwrap()]);
            assert_eq!(status, 0, "{name} {options}: {report}");
        }
    }
}

#[test]
fn readable_and_literal_traces_of_state_and_streams_are_accepted() {
    for name in ["account", "closure", "cycle", "queue", "sharing", "stream", "withdraw", "yin-yang"] {
        let program = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/diagrams/{name}.scm"));
        for options in ["", "--whole", "--layout before-after", "--from 2", "--condensed", "--only-calls"] {
            let text = export(&program, &format!("{options} --to 90"));
            let (status, report) = check(&text, &[program.to_str().unwrap()]);
            assert_eq!(status, 0, "{name} {options}: {report}");
        }
    }
}

#[test]
fn a_body_with_definitions_is_entered_in_one_step_or_as_the_release_wrote_it() {
    let program = "#lang racket\n(define (f n) (define m (+ n 1)) m)\n\n   (f 1)\n";
    let (block, lifted) = ("== (let () (define m (+ 1 1)) m)\n", "== (define m_0 (+ 1 1))\n   m_0\n");
    let rest = "== (define m_0 2)\n   m_0\n== 2";
    let status = |rows: &[&str]| check(&format!("{program}{}{rest}", rows.concat()), &[]).0;
    assert_eq!([status(&[block, lifted]), status(&[lifted])], [0, 0]);
    assert_eq!([status(&[block]), status(&[lifted, lifted])], [1, 1]);
}

#[test]
fn a_call_may_go_straight_to_its_body() {
    let program = "(define (twice n) (* 2 n)) (define (at-one f) (f 1)) (define half (lambda (n) (/ n 2)))";
    let mark = |rows: &str, options: &[&str]| {
        let rows = rows.replace('L', "(lambda (n) (* 2 n))").replace(" = ", "\n== ");
        check(&format!("{program}\n\n{rows}"), options).1
    };
    for language in ["isl+", "asl"] {
        for rows in [
            "(twice (twice 3)) = (twice (* 2 3)) = (twice 6) = (* 2 6) = 12",
            "(twice (twice 3)) = (L (twice 3)) = (L (* 2 3)) = (L 6) = (* 2 6) = 12",
            "(twice (twice 3)) = (twice (L 3)) = (twice (* 2 3)) = (twice 6) = (L 6) = (* 2 6) = 12",
            "(at-one twice) = (twice 1) = (* 2 1) = 2",
            "(half 4) = (/ 4 2) = 2",
            "(twice (twice 3)) =* (twice 6) = (* 2 6) = 12",
            "(twice 1 2) = error",
            "(local [(define (f x) x)] (f (+ 1 1))) = (define (f1 x) x) (f1 (+ 1 1)) = (f1 2) = 2",
        ] {
            let report = mark(rows, &["--lang", language]);
            assert!(report.contains(": right, "), "{language} {rows}\n{report}");
        }
    }
    for (rows, mistake) in [
        ("(twice 3) = (twice 3)", "no step"),
        ("(twice (twice 3)) = (twice 6)", "two steps at once"),
        ("(twice (twice 3)) = (L (* 2 3))", "several steps at once"),
        ("(twice (twice 3)) = (L (L 3))", "two steps at once"),
        ("(twice (twice 3)) = (twice (* 3 3))", "wrong value"),
        ("(twice (twice 3)) = (* 2 (twice 3))", "wrong redex"),
        ("(twice (twice 3)) = (half (* 2 3))", "too much changed"),
    ] {
        let report = mark(rows, &["--lang", "isl+"]);
        assert!(report.contains("step 1 is wrong") && report.contains(mistake), "{rows}\n{report}");
    }
    let report = mark("(half 4) = (/ 4 2) = 2", &["--lang", "isl+", "--rules", "cs135"]);
    assert!(report.contains("two steps at once"), "{report}");
}

#[test]
fn a_required_files_function_is_one_step_or_is_stepped_into() {
    let folder = Folder::with("#lang htdp/bsl\n(require \"lib.rkt\")");
    folder.write("lib.rkt", "#lang racket\n(provide area)\n(define (area r) (/ 12 (sqr r)))");
    for (rows, verdict) in [
        ("(+ 1 (area 2)) == (+ 1 3) == 4", "right, 2 steps\n"),
        ("(+ 1 (area 2)) =* (+ 1 3) == 4", "right, 2 steps\n"),
        ("(area 2) == (/ 12 (sqr 2)) == (/ 12 4) == 3", "right, 3 steps\n"),
        ("(area 0) == error", "right, 1 step\n"),
        ("(+ 1 (area 2)) == (+ 1 4)", "wrong value"),
    ] {
        folder.write("work.txt", rows);
        let report = Outcome::of(&mut folder.command("check work.txt program.rkt")).out;
        assert!(report.contains(verdict), "{rows}\n{report}");
    }
}

#[test]
fn skipped_steps_are_counted() {
    for (rows, verdict) in [
        ("(area 2)\n=* 12", "right, 1 step (2 skipped)\n"),
        ("(area 2)\n=* (* 3 (sqr 2))\n=* ...", "right, 1 step, with the rest skipped\n"),
    ] {
        let (status, report) = check(rows, &["program.rkt"]);
        assert!(status == 0 && report.ends_with(verdict), "{report}");
    }
}

#[test]
fn an_export_that_labels_shared_lists_is_accepted() {
    let program = "(define (spoil! p) (set-car! p 0)) (define (both p) (vector (cdr p) p))";
    let options = ["trace", "--lang", "scheme", "-e", &format!("{program} (both (list car cdr))")];
    let text = Outcome::of(substep().args(options)).out;
    assert!(text.contains("#2="), "{text}");
    let (status, report) = check(&format!("{program}\n{text}"), &["--lang", "scheme"]);
    assert_eq!(status, 0, "{text}{report}");
}

#[test]
fn an_abridged_export_is_accepted() {
    let program = "(define (sum n) (if (zero? n) 0 (+ n (sum (sub1 n)))))";
    let options = ["trace", "--lang", "bsl", "-e", &format!("{program} (sum 103)"), "--to", "420"];
    let text = Outcome::of(substep().args(options)).out;
    assert!(text.contains("(… "));
    assert_eq!(check(&format!("{program}\n{text}"), &["--lang", "bsl"]).0, 0);
}

#[test]
fn right_calculations_in_a_students_own_spelling() {
    for calculation in [
        "(area 1/2) = (* 3 (sqr 0.5))\n= [* 3 .25] ; a comment\n= 3/4",
        "(sign 2)\n-> (if (< 2 0) (- 1) (+ 1))\n-> (if false (- 1) (+ 1))\n=* 1",
        "(rest (list 1 2))\n== '(2)",
        "(cons 1 empty)\n== (list 1)",
        "(local [(define x (+ 1 1))] x)\n== (define x1 (+ 1 1))\n   x1\n== (define x1 2)\n== 2",
        "(define two (+ 1 1))\n== (define two 2)\n\n(* two 2)\n== (* 2 2)\n== 4",
        "(define (half n) (/ n 2))\n(half 1)\n== (/ 1 2)\n== 0.5",
        "(/ 1 (- 1 1))\n== (/ 1 0)\n== error\n\n(area 1)\n=* ...",
        "(check-expect (+ 1 1) 2)\n== (check-expect 2 2)\n== #true",
    ] {
        for (status, report) in
            [check(calculation, &["program.rkt"]), check(&format!("{PROGRAM}\n{calculation}"), &[])]
        {
            assert_eq!(status, 0, "{calculation}\n{report}");
        }
    }
}

#[test]
fn each_mistake_is_named() {
    let mut record = String::new();
    for (calculation, mistake) in [
        ("(+ (* 1 2) (* 3 4))\n== (+ (* 1 2) 12)", "wrong redex"),
        ("(if (< 1 2) (+ 1 1) 0)\n== (if #true (+ 1 1) 0)\n== (if #true 2 0)", "wrong redex"),
        ("(area (+ 1 1))\n== (* 3 (sqr (+ 1 1)))", "wrong redex"),
        ("(+ 1 (area 2))\n== (+ 1 (* 3 4))\n== (+ 1 12)", "two steps at once"),
        ("(+ 1 (area 2))\n== 13", "several steps at once"),
        ("(+ 1 (area 2))\n== (+ 1 (* 3 (sqr 2)))\n== (+ 1 (* 3 5))\n== (+ 1 15)", "wrong value"),
        ("(area 2)\n=* 13", "wrong value"),
        ("(+ (* 1 2) 3)\n== (+ 2 4)", "too much changed"),
        ("(+ 1 2)\n== (+ 1 2)", "no step"),
        ("(+ 1 2)\n== ______", "left blank"),
        ("(local [(define x 1)] x)\n== x_0", "wrong definition"),
        ("(local [(define x 1)] x)\n== (define x_0 2)\n   x_0", "wrong definition"),
        ("(+ 1 2)\n== 3\n== 3", "a step too many"),
        ("(/ 1 0)\n== 0", "a step too many"),
        ("(area 2)\n== (* 3 (sqr 2))", "this is not a value yet"),
        ("(aera 2)\n== 12", "aera: this function is not defined"),
        ("(+ 1 2)\n== (+ 3", "read-syntax"),
        ("== 3", "a calculation starts with a term"),
    ] {
        let (status, report) = check(calculation, &["program.rkt"]);
        assert!(status == 1 && report.contains(&format!("error: {mistake}")), "{calculation}\n{report}");
        record += &format!("{calculation}\n\n{}\n\n========\n", report.trim_end());
    }
    insta::with_settings!({
        snapshot_path => "../snapshots/classroom",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!("check", record);
    });
}

#[test]
fn the_answer_is_shown_only_when_it_is_asked_for() {
    let reports = [&["program.rkt"][..], &["program.rkt", "--answers"]]
        .map(|options| check("(* 7 11)\n== 70", options).1);
    assert_eq!(reports.map(|report| report.contains("77")), [false, true]);
}

#[test]
fn a_program_of_the_same_name_is_found() {
    let folder = Folder::with("");
    folder.write("work.txt", "(area 1)\n=* 3");
    let run = || Outcome::of(&mut folder.command("check work.txt"));
    assert!(run().out.contains("Name its program too"));
    folder.write("work.rkt", PROGRAM);
    assert_eq!(run().status, 0);
}

#[test]
fn an_endless_leap_and_a_file_with_no_calculation_are_refused() {
    assert_eq!(check("(define (up n) (up (+ n 1)))\n(up 0)\n=* 5", &["--max-steps", "50"]).0, 3);
    assert_eq!(check(PROGRAM, &[]).0, 2);
    assert_eq!(check("", &[]).0, 2);
}

#[test]
fn an_endless_loop_whose_steps_change_no_text_is_not_marked_for_ever() {
    let term = "(for ([i (in-range 0 1 0)] #:when #f) 1)";
    let paper = format!("#lang racket\n{term}\n== (begin (for (#:when #f) 1) {term})\n== 1\n");
    let folder = Folder::with(&format!("#lang racket\n{term}\n"));
    folder.write("work.txt", &paper);
    let Outcome { status, out, .. } = Outcome::of(&mut folder.command("check work.txt"));
    assert!(status == 3 && out.contains("not marked further"), "{out}");
}
