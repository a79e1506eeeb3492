//! Programs and files that are too much: each gets a message and a status, and quickly.

mod common;

use std::fs;
use std::process::{Output, Stdio};

fn run_in(folder: &std::path::Path, arguments: &[&str]) -> Output {
    common::substep()
        .current_dir(folder)
        .arg("run")
        .args(arguments)
        .stdin(Stdio::null())
        .output()
        .expect("substep runs")
}

fn run_file(name: &str, contents: &[u8]) -> Output {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    fs::write(folder.path().join(name), contents).expect("the folder can be written");
    run_in(folder.path(), &[name])
}

#[track_caller]
fn assert_ends(output: &Output, status: i32, message: &str) {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && errors.contains(message), "{}: {errors}", output.status);
}

#[test]
fn values_that_are_too_large_are_refused_before_they_are_made() {
    for (program, message) in [
        ("(expt 10 (expt 10 10))", "expt"),
        ("1e999999999", "too large"),
        ("(make-list 10000000000 0)", "more than 10000000 items"),
        ("(build-list 10000000000 add1)", "more than 10000000 items"),
        ("#lang racket\n(match (range 100000) [(list a ... b ...) 0])", "in too many ways"),
        ("(replicate 10000000000 \"ab\")", "longer than"),
        ("#lang racket\n(~r 0 #:precision 10000000000 #:notation 'exponential)", "longer than"),
    ] {
        assert_ends(&run_file("big.rkt", program.as_bytes()), 3, message);
    }
}

#[test]
fn what_was_printed_before_the_step_limit_is_kept() {
    let output =
        run_in(".".as_ref(), &["--max-steps", "1000", "-e", "(+ 1 2) (define (spin n) (spin n)) (spin 0)"]);
    assert_ends(&output, 3, "stopped after 1000 steps");
    assert_eq!(output.stdout, b"3\n");
}

#[test]
fn a_run_that_comes_back_to_an_earlier_term_is_stopped() {
    let spin = run_file("spin.rkt", b"#lang htdp/bsl\n(define (spin n) (spin (- 1 n)))\n(spin 0)");
    assert_ends(&spin, 3, "step 5 repeats step 1, so this never ends");
    let macro_loop = ["--lang", "cs61a", "-e", "(define-macro (again x) (list 'again x)) (again 1)"];
    assert_ends(&run_in(".".as_ref(), &macro_loop), 3, "so this never ends");
}

#[test]
fn a_program_that_needs_exactly_the_step_limit_finishes() {
    let output = run_in(".".as_ref(), &["--max-steps", "2", "-e", "(+ 1 (+ 2 3))"]);
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"6\n"[..]));
}

#[test]
fn text_that_nests_too_deeply_is_refused() {
    assert_ends(&run_file("open.rkt", &[b'('; 1_000_000]), 3, "nesting is too deep");
    let endless = "#lang racket\n(define-syntax-rule (forever x) (forever (x x)))\n(forever 1)";
    assert_ends(&run_file("macro.rkt", endless.as_bytes()), 3, "without end");
    let binding = "(define-syntax-rule (again x) (let ([y x]) (+ y (again y))))\n(again 1)";
    assert_ends(&run_file("scopes.scm", binding.as_bytes()), 3, "nests too many scopes");
}

#[test]
fn text_that_nests_just_less_runs() {
    let program = format!("{}0{}", "(add1 ".repeat(9_999), ")".repeat(9_999));
    assert_eq!(run_file("deep.rkt", program.as_bytes()).stdout, b"9999\n");
}

#[test]
fn deep_data_is_compared_printed_and_dropped() {
    let program = "(define (nest n inner) (if (zero? n) inner (nest (sub1 n) (list inner))))
        (equal? (nest 100000 1) (nest 100000 1))
        (string-length (format \"~a\" (nest 100000 1)))";
    assert_eq!(run_file("nest.rkt", program.as_bytes()).stdout, b"#true\n200001\n");
}

#[test]
fn long_lists_are_unfolded_in_pieces_with_the_same_results() {
    let program = "(define l (build-list 2500 identity))
        (equal? (map add1 l) (range 1 2501 1))
        (equal? (foldr cons '() l) l)
        (equal? (foldl cons '() l) (reverse l))
        (andmap (lambda (n) (< n 2499)) l)
        (ormap (lambda (n) (= n 2499)) l)";
    assert_eq!(run_file("long.rkt", program.as_bytes()).stdout, b"#true\n#true\n#true\n#false\n#true\n");
}

#[test]
fn files_that_load_each_other_are_refused() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for (name, text) in [
        ("a.scm", "(load \"b.scm\")"),
        ("b.scm", "(load \"a.scm\")"),
        ("a.rkt", "#lang racket\n(require \"b.rkt\")"),
        ("b.rkt", "#lang racket\n(require \"a.rkt\")"),
    ] {
        fs::write(folder.path().join(name), text).expect("the folder can be written");
    }
    for start in ["a.scm", "a.rkt"] {
        assert_ends(&run_in(folder.path(), &[start]), 3, "load each other");
    }
}

#[test]
fn what_is_not_a_program_is_named_as_such() {
    assert_ends(
        &run_file("picture.rkt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01"),
        2,
        "cannot read picture.rkt",
    );
    assert_ends(&run_in(".".as_ref(), &["src"]), 2, "folder");
    assert_ends(&run_in(".".as_ref(), &["nowhere.rkt"]), 2, "cannot read nowhere.rkt");
    let empty = run_file("empty.rkt", b"");
    assert_eq!((empty.status.code(), empty.stdout.len() + empty.stderr.len()), (Some(0), 0));
}

#[test]
fn one_endless_or_broken_file_does_not_stop_a_class() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let files = [("1.rkt", "(define (f n) (f n)) (f 0)"), ("2.rkt", "(+ 1"), ("3.rkt", "(check-expect 1 1)")];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).expect("the folder can be written");
    }
    let output = run_in(
        folder.path(),
        &["--format", "json", "--max-steps", "100000", "1.rkt", "2.rkt", "gone.rkt", "3.rkt"],
    );
    let reports: Vec<serde_json::Value> =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
    let summary: Vec<_> = reports
        .iter()
        .map(|report| (report["file"].as_str(), report["error"].is_string(), report["tests"].as_u64()))
        .collect();
    let expected = [("1.rkt", true, 0), ("2.rkt", true, 0), ("gone.rkt", true, 0), ("3.rkt", false, 1)];
    assert_eq!(summary, expected.map(|(file, has_error, tests)| (Some(file), has_error, Some(tests))));
    assert_eq!(output.status.code(), Some(3));
}
