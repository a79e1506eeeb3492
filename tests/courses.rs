//! This year's courses: which language a file is in, a header's settings, and a CS 61A student's tests.
//! Each `.expected` file under `courses/` is what version 1.2.5 of the course's interpreter prints.

mod common;
#[path = "common/folder.rs"]
mod folder;

use folder::{Folder, Outcome};
use serde_json::{Value, json};

fn substep(arguments: &str) -> Outcome {
    Outcome::of(common::substep().current_dir("tests/courses").args(arguments.split_whitespace()))
}

fn report(outcome: &Outcome) -> Value {
    serde_json::from_str(&outcome.out).unwrap()
}

fn counts(outcome: &Outcome) -> Value {
    let report = report(outcome);
    json!([report["passed"], report["failed"], report["not_run"]])
}

fn language_of(name: &str, program: &str) -> String {
    let folder = Folder::with("");
    folder.write(name, program);
    let outcome = Outcome::of(&mut folder.command(&format!("run --format json {name}")));
    report(&outcome)["language"].as_str().unwrap().into()
}

#[test]
fn the_newer_interpreter_is_followed() {
    for name in ["expect", "eqv", "dotted-pairs", "operands-first"] {
        let expected = std::fs::read_to_string(format!("tests/courses/cs61a-{name}.expected")).unwrap();
        assert_eq!(substep(&format!("run --lang cs61a-2024 cs61a-{name}.scm")).out, expected);
    }
}

#[test]
fn a_language_that_is_lacking_is_named() {
    assert!(
        substep("run header-german-language.rkt").errors.contains("`DeinProgramm beginner` is unsupported")
    );
}

#[test]
fn a_file_runs_in_the_language_that_it_needs_with_a_notice() {
    let (berkeley, racket) = (substep("run cs61a-unnamed.scm"), substep("run racket-without-lang.scm"));
    assert_eq!((berkeley.status, &*berkeley.out), (0, "tail-or-none\n()\n"));
    assert!(
        berkeley.errors.contains("CS 61A Scheme, from 2021 on, because it uses `()`"),
        "{}",
        berkeley.errors
    );
    assert_eq!(racket.status, 0);
    assert!(racket.errors.contains("Racket, because it uses `define-struct`"), "{}", racket.errors);
}

#[test]
fn another_language_is_taken_only_where_the_usual_one_must_fail() {
    for (program, language) in [
        ("(displayln 1)", "racket"),
        ("(define (f x) (g x)) (define (g x) (if x (displayln 1) (displayln 2))) (f 1)", "racket"),
        ("(define f (mu () y)) (define y 1) (f)", "cs61a-2024"),
        ("(define-macro (twice first) (list '+ first first)) (twice 2)", "cs61a-2024"),
        ("(define (f (variadic rest)) rest) (f (mu () 1))", "cs61a-2024"),
        ("(print (cdr-stream (cons-stream 1 nil)))", "cs61a-2024"),
        ("(define (f x) (displayln x))", "scheme"),
        ("(define (f x) (if x 1 (displayln x))) (f 1)", "scheme"),
        ("(define (displayln x) x) (displayln 1)", "scheme"),
        ("(exit) (displayln 1)", "scheme"),
        ("(call/cc (lambda (k) (k 1) (displayln 1)))", "scheme"),
        ("(dispaly 1)", "scheme"),
        ("(set-cdr! (list 1) (mu () (hash)))", "scheme"),
    ] {
        assert_eq!(language_of("a.scm", program), language, "{program}");
    }
    assert_eq!(language_of("a.rkt", "(define (f x) (displayln x) x) (f 1)"), "racket");
    assert_eq!(language_of("a.rkt", "(define (f x) (+ x 1) x) (f 1)"), "isl+");
    assert_eq!(language_of("a.rkt", "#lang htdp/bsl\n(displayln 1)"), "bsl");
}

#[test]
fn an_ok_file_decides_after_the_flag_the_header_and_the_variable() {
    let folder = Folder::with("");
    let language = |flags: &str, variable: &str| {
        let mut command = folder.command(&format!("run --format json hw.scm {flags}"));
        report(&Outcome::of(command.env("SUBSTEP_LANG", variable)))["language"].clone()
    };
    folder.write("hw.scm", "1");
    for (ok, expected) in [
        (r#"{"endpoint": "cal/cs61a/fa20/hw07", "src": ["hw.scm"]}"#, "cs61a"),
        (r#"{"endpoint": "cal/cs61a/fa20/hw07", "src": ["other.scm"]}"#, "scheme"),
        ("{ damaged", "scheme"),
        (r#"{"endpoint": "ucb/cs61a/sp24/hw08", "src": ["hw.py", "hw.scm"]}"#, "cs61a-2024"),
    ] {
        folder.write("hw.ok", ok);
        assert_eq!(language("", ""), expected, "{ok}");
    }
    assert_eq!(language("", "racket"), "racket");
    assert_eq!(language("--lang isl", "racket"), "isl");
    folder.write("hw.scm", "#lang sicp\n1");
    assert_eq!(language("", "racket"), "scheme");
}

#[test]
fn run_prints_what_the_prompt_does_unless_it_is_asked_for_the_tests() {
    let plain = substep("run --lang cs61a cs61a-expect-comment.scm");
    assert_eq!((plain.status, &*plain.out), (0, "sq\n6\n"));
    let tested = substep("run --lang cs61a --tests cs61a-expect-comment.scm");
    assert_eq!(tested.status, 1);
    assert!(
        tested.out.starts_with("sq\n6\n") && tested.out.contains("Expected 9, but received 6."),
        "{}",
        tested.out
    );
}

#[test]
fn a_comment_tests_the_latest_lines() {
    for (program, expected) in [
        ("(print 1)\n(+ 1 1)\n; expect 1; 2", [1, 0, 0]),
        ("(begin (print 1) 2)\n\n  ;expect 2", [1, 0, 0]),
        ("(/ 1 0)\n; expect Error\n1 ; expect Error\n(car nil)\n; expect 1", [1, 2, 0]),
        ("1\n; expect 1\n(if #f 1)\n; expect 1", [1, 1, 0]),
        ("1\n; expected to be 2\n2\n;(f 2)\n; expect 4", [0, 0, 0]),
        ("(exit)\n1\n; expect 1", [0, 0, 1]),
    ] {
        let outcome = Outcome::of(
            &mut Folder::with(program).command("run --lang cs61a --tests --format json program.rkt"),
        );
        assert_eq!(counts(&outcome), json!(expected), "{program}");
    }
}

#[test]
fn the_open_cases_beside_a_file_are_its_tests() {
    let outcome = substep("run --tests --format json hw/hw.scm");
    assert_eq!(counts(&outcome), json!([4, 1, 0]));
    assert_eq!(
        report(&outcome)["failures"],
        json!([{"line": 25, "message": "Expected 13, but received 10."}])
    );
    assert!(!std::path::Path::new("tests/courses/ran.txt").exists());
    assert_eq!(counts(&substep("run --format json hw/hw.scm")), json!([0, 0, 0]));
}

#[test]
fn a_calculation_is_right_whatever_settings_it_was_traced_under() {
    let header = |settings| {
        format!(
            "#reader(lib \"htdp-intermediate-reader.ss\" \"lang\")((modname a) (teachpacks ()) (htdp-settings #({settings})))\n"
        )
    };
    let usual = header("#t constructor repeating-decimal #f #t none #f () #f");
    let body = "(define (wrap x) (cons x empty))\n(define l (cons 1 empty))\n(list (wrap (< 1 2)) (/ 7 2) (list 'a))";
    for own in [
        "#t constructor mixed-fraction #f #t none #f () #t",
        "#f quasiquote repeating-decimal #f #t none #f () #f",
    ] {
        let folder = Folder::with(&(header(own) + body));
        folder.write("usual.rkt", &(usual.clone() + body));
        for (trace, check) in
            [("usual.rkt", "program.rkt"), ("program.rkt", "program.rkt"), ("program.rkt --listing", "")]
        {
            assert_eq!(Outcome::of(&mut folder.command(&format!("trace {trace} -o c.txt"))).status, 0);
            let outcome = Outcome::of(&mut folder.command(&format!("check c.txt {check}")));
            assert_eq!(outcome.status, 0, "{own}, {trace}:\n{}", outcome.out);
        }
        assert!(folder.path().join("c.txt").exists());
    }
}

/// The marks, the counts and the result are what MIT Scheme 12.1 prints with the library's own files.
#[test]
fn the_checks_of_test_manager_are_tests() {
    let folder = Folder::with("");
    std::fs::create_dir(folder.path().join("test-manager")).unwrap();
    folder.write("test-manager/load.scm", "(never-read)");
    let tests = "(define-each-check (= 1 1) (= 1 2) (car 1)) (define-test (both) (check #t) (check #t))";
    folder.write("a.scm", &format!("(load \"test-manager/load.scm\")\n{tests}\n(run-registered-tests)"));
    let report = report(&Outcome::of(&mut folder.command("run --format json a.scm")));
    assert_eq!(report["output"], ".FE.\n\n4 tests, 1 failures, 1 errors.\n2\n");
    assert_eq!((&report["failed"], &report["failures"][0]["line"]), (&json!(2), &json!(2)));
}

#[test]
fn a_procedural_macro_stops_nothing_until_it_is_used() {
    let program =
        "(define-syntax m (er-macro-transformer (lambda (form rename compare) 1)))\n(display 5)\n(m)";
    let report = report(&Outcome::of(
        &mut Folder::with(program).command("run --lang scheme --format json program.rkt"),
    ));
    assert_eq!(report["output"], "5");
    assert_eq!(report["error"], "m: a macro that is not written with syntax-rules is unsupported in substep");
}
