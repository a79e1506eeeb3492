//! substep says nothing that is not so: its verdicts are certain, and its counts add up.

mod common;
#[path = "common/folder.rs"]
mod folder;

use std::fs;
use std::path::Path;

use folder::{Folder, Outcome};
use serde_json::Value;

fn substep(arguments: &[&str]) -> Outcome {
    Outcome::of(
        common::substep()
            .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/truth"))
            .args(arguments),
    )
}

fn report(arguments: &[&str]) -> Value {
    serde_json::from_str(&substep(&[&["run", "--format", "json"], arguments].concat()).out).unwrap()
}

fn counts(report: &Value) -> [u64; 4] {
    ["tests", "passed", "failed", "not_run"].map(|name| report[name].as_u64().unwrap())
}

#[test]
fn work_that_only_looks_the_same_is_not_called_endless() {
    let ones = "(sort (list 1 1 1 1 1 1) <)";
    let trace = substep(&["trace", "-e", ones, "--max-steps", "9"]).out;
    assert!(trace.contains("cut off after step 9; --max-steps") && !trace.contains("never ends"), "{trace}");
    for (language, program, output) in [
        ("isl+", "(first (sort (build-list 3000 (lambda (i) (modulo (* i 7919) 3))) <))", "0\n"),
        ("asl", "(check-property (for-all ([b Boolean]) #true))", ""),
        // Only what `mu` sees differs from one round to the next.
        (
            "cs61a",
            "(define f (mu () (if (= n 3000) n (g (+ n 1))))) (define (g n) (apply f nil)) (g 0)",
            "f\ng\n3000\n",
        ),
    ] {
        let report = report(&["--lang", language, "-e", program]);
        assert_eq!((&report["error"], report["output"].as_str()), (&Value::Null, Some(output)), "{program}");
    }
}

#[test]
fn every_test_is_passed_failed_or_not_run() {
    assert_eq!(counts(&report(&["error-in-expected-value.rkt"])), [5, 3, 0, 2]);
    assert_eq!(counts(&report(&["loop.rkt", "-e", "(check-expect (f 1) 9)"])), [1, 0, 0, 1]);
    assert_eq!(counts(&report(&["three-failures.rkt"])), [3, 0, 3, 0]);
    let rackunit = "(require rackunit) (define (f) (f)) (check-true #t) (check-true (f)) (test-case \"c\" 1)";
    assert_eq!(counts(&report(&["--lang", "racket", "-e", rackunit])), [3, 1, 0, 2]);

    let tally = "Tests: 3 passed, 0 failed, 2 not run.";
    assert_eq!(
        substep(&["run", "error-in-expected-value.rkt"]).out,
        format!("The program stopped early. {tally}\n")
    );
    for format in ["text", "markdown", "latex", "beamer", "html"] {
        assert!(
            substep(&["trace", "error-in-expected-value.rkt", "--format", format]).out.contains(tally),
            "{format}"
        );
    }
    let events = substep(&["trace", "error-in-expected-value.rkt", "--format", "jsonl"]).out;
    assert!(events.ends_with("\"passed\":3,\"failed\":0,\"not_run\":2}\n"), "{events}");
}

#[test]
fn passed_tests_are_not_called_all_beside_an_error() {
    let out = substep(&["run", "--lang", "racket", "-e", "(require rackunit) (check-true #t) (car '())"]).out;
    assert_eq!(out, "The program stopped early. Tests: 1 passed, 0 failed, 0 not run.\n");
}

#[test]
fn the_tests_so_far_run_where_the_program_asks_and_count_once() {
    let trace = substep(&["trace", "explicit-test.rkt"]).out;
    assert!(trace.find("(check-expect 2 3)").unwrap() < trace.find("\"after\"").unwrap(), "{trace}");
    assert_eq!(counts(&report(&["explicit-test.rkt"])), [1, 0, 1, 0]);
}

#[test]
fn a_label_uses_the_name_that_was_written() {
    let trace = substep(&["trace", "--lang", "scheme", "-e", "(inc (dec 2))"]).out;
    assert!(trace.contains("; dec") && trace.contains("; inc"), "{trace}");
}

#[test]
fn a_worlds_first_state_is_checked_and_drawn_with_no_events() {
    for file in ["world-first-state-check.rkt", "world-first-state-draw.rkt"] {
        let text = fs::read_to_string(format!("tests/truth/{file}")).unwrap();
        let rackets = text.lines().find_map(|line| line.strip_prefix("; Racket stops at once: "));
        assert_eq!(report(&[file])["error"].as_str(), rackets);
    }
}

#[test]
fn the_forms_that_the_advanced_reference_allows_run() {
    assert_eq!(substep(&["run", "reference-forms.rkt"]).out, "1\n2\n");
}

#[test]
fn no_name_of_a_library_is_called_undefined() {
    let names = fs::read_to_string("src/language/names/libraries.txt").unwrap();
    for (library, names) in names.lines().filter_map(|line| line.split_once(' ')) {
        // A student language's own names are tried where it is the language.
        let (language, start) = match library.strip_prefix("lang/htdp-") {
            Some("beginner") => ("bsl", String::new()),
            Some("beginner-abbr") => ("bsl+", String::new()),
            Some("intermediate") => ("isl", String::new()),
            Some("intermediate-lambda") => ("isl+", String::new()),
            Some(_) => ("asl", String::new()),
            None => ("isl", format!("(require {library})")),
        };
        for name in names.split(' ').filter(|name| *name != "posn") {
            let mistake =
                substep::Program::from_text(language, &format!("{start} (define (own x) ({name}))")).err();
            let message = mistake.map(|mistake| mistake.to_string()).unwrap_or_default();
            assert!(!message.contains("not defined"), "{library}: {message}");
        }
    }
    for program in [
        "(require racket/file) (make-temporary-file)",
        "(require (prefix-in f: racket/file)) (f:make-temporary-file)",
        "(require (rename-in racket/file [make-temporary-file scratch])) (scratch)",
    ] {
        let error = report(&["--lang", "isl", "-e", program])["error"].to_string();
        assert!(error.contains("this part of racket/file is unsupported"), "{error}");
    }
}

#[track_caller]
fn assert_right(calculation: &Path, program: &Path) {
    let Outcome { status, out, errors } =
        Outcome::of(common::substep().arg("check").args([calculation, program]));
    assert_eq!(status, 0, "{}: {out}{errors}", program.display());
}

#[test]
fn its_own_traces_are_right() {
    let folder = Folder::with("");
    for program in ["tests/truth/stream.scm", "tests/cases/student/constants.rkt"] {
        folder.write("c.txt", &Outcome::of(common::substep().args(["trace", program])).out);
        assert_right(&folder.path().join("c.txt"), Path::new(program));
    }
}

/// The calculations under `tests/released` were written by earlier releases, and are never written again.
#[test]
fn the_traces_of_earlier_releases_are_right() {
    for name in ["loops", "sorting", "world"] {
        let program = Path::new("tests/released").join(name).with_extension("rkt");
        assert_right(&program.with_extension("txt"), &program);
    }
}

#[test]
fn inside_a_sort_any_term_with_its_value_is_right_and_no_other() {
    let status = |middle: &str| {
        let folder = Folder::with("#lang htdp/isl\n");
        folder.write(
            "c.txt",
            &format!("(rest (sort (list 3 1 2) <))\n== {middle}\n== (rest (list 1 2 3))\n== (list 2 3)"),
        );
        Outcome::of(&mut folder.command("check c.txt program.rkt")).status
    };
    assert_eq!(status("(rest (cons 1 (sort (list 3 2) <)))"), 0);
    for wrong in [
        "(rest (cons 3 (sort (list 1 2) <)))",
        "(rest (sort (list 3 1 2) >))",
        "(rest (list 1 3 2))",
        "(rest (list 0 2 3))",
        "(sort (list 3 2) <)",
    ] {
        assert_eq!(status(wrong), 1, "{wrong}");
    }
}

#[test]
fn a_replay_does_not_see_a_macro_that_eval_defines_later() {
    let bytes = fs::read("tests/truth/eval-then-macro.scm").unwrap();
    let mut trace = substep::Program::from_bytes("a.scm", &bytes).unwrap().trace();
    assert!(trace.by_ref().count() > 3);
    assert_eq!(trace.seek(3).unwrap().after()[0].text(), "'function");
}

#[test]
fn each_of_many_files_gets_the_report_that_it_gets_alone() {
    let folder = Folder::with("#lang htdp/bsl\n(check-expect (+ 1 1) 2)");
    folder.write("hog.rkt", "#lang racket\n(let grow ([all '()]) (grow (cons (make-vector 5000000 0) all)))");
    folder.write("sets.rkt", &fs::read_to_string("tests/truth/nested-sets.rkt").unwrap());
    folder.write("slow.rkt", &fs::read_to_string("tests/truth/innocent.rkt").unwrap());
    let run = |files: &str| Outcome::of(&mut folder.command(&format!("run --format json {files}"))).out;
    let together = run("hog.rkt slow.rkt sets.rkt program.rkt");
    let (hog, others) = together.split_once('\n').unwrap();
    assert!(hog.contains("more than 1100 MB"), "{hog}");
    assert_eq!(others, ["slow.rkt", "sets.rkt", "program.rkt"].map(run).concat());
    assert!(others.contains("\"output\":\"#t\\n\"") && !others.contains("\"error\":\""), "{others}");
}

#[test]
fn latex_shows_a_letter_that_it_cannot_set() {
    let page = substep(&["trace", "-e", "(string-length \"Ĳĳ\")", "--format", "latex-fragment"]).out;
    assert!(page.contains(r"\substepcodepoint{0132}\substepcodepoint{0133}"), "{page}");
}

#[test]
fn an_expect_prints_its_own_report_and_is_counted() {
    let arguments = ["--lang", "cs61a-2024", "-e", "(expect (+ 1 1) 2) (expect 1 2) (exit) (expect 3 3)"];
    assert_eq!(counts(&report(&arguments)), [3, 1, 1, 1]);
    let printed =
        "scm> (+ 1 1); received 2, success\nTest failed:\n    scm> 1\nExpected:\n    2\nReceived:\n    1\n";
    assert_eq!(substep(&[&["run"], &arguments[..]].concat()).out, printed);
}
