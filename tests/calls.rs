//! `substep calls`, and the filters of `substep trace`.

mod common;
#[path = "common/folder.rs"]
mod folder;

use folder::{Folder, Outcome};

const SORT: &str = "
(define (order l) (if (empty? l) l (insert (first l) (order (rest l)))))
(define (insert x l) (if (or (empty? l) (< x (first l))) (cons x l) (cons (first l) (insert x (rest l)))))
(order (list 2 1))";

/// The exit status, standard output and standard error.
fn run(command: &str, language: &str, program: &str, options: &str) -> (i32, String, String) {
    let folder = Folder::with(program);
    let arguments = format!("{command} program.rkt --lang {language} {options}");
    let Outcome { status, out, errors } = Outcome::of(&mut folder.command(&arguments));
    (status, out, errors)
}

#[track_caller]
fn check(language: &str, program: &str, options: &str, status: i32, lines: &[&str]) {
    let (found, out, errors) = run("calls", language, program, options);
    assert_eq!((found, Vec::from_iter(out.lines())), (status, lines.to_vec()), "{errors}");
}

#[test]
fn all_calls_or_those_named_to_any_depth() {
    let all = [
        "(order (list 2 1)) → (list 1 2)",
        "│ (order (list 1)) → (list 1)",
        "│ │ (order '()) → '()",
        "│ ↳ (insert 1 '()) → (list 1)",
        "↳ (insert 2 (list 1)) → (list 1 2)",
        "│ (insert 2 '()) → (list 2)",
    ];
    check("bsl+", SORT, "", 0, &all);
    check("bsl+", SORT, "--depth 1", 0, &[all[0], all[4]]);
    check("bsl+", SORT, "--only order", 0, &all[..3]);
    check(
        "bsl+",
        SORT,
        "--only insert --depth 1",
        0,
        &["(insert 1 '()) → (list 1)", "(insert 2 (list 1)) → (list 1 2)"],
    );
    assert!(run("calls", "bsl+", SORT, "--ascii").1.is_ascii());
}

#[test]
fn tail_calls_read_as_a_loop() {
    let program = "(define (f n #:by [by 1]) (let loop ([i 0]) (if (< i n) (loop (+ i by)) i))) (f 3 #:by 2)";
    check(
        "racket",
        program,
        "",
        0,
        &["(f 3 #:by 2) → 4", "↳ (loop 0) → 4", "↳ (loop 2) → 4", "↳ (loop 4) → 4"],
    );
}

#[test]
fn calls_that_never_return_say_why() {
    let program = "(define (jump k) (k 1)) (define (fail) (raise 2)) (define (divide n) (/ 1 n))
        (let/cc k (+ 1 (jump k))) (with-handlers ([number? -]) (fail)) (divide 0)";
    let lines = [
        "(jump #<continuation □>) → escaped",
        "(fail) → raised an exception",
        "(divide 0) → error: /: division by zero",
    ];
    check("racket", program, "", 1, &lines);
}

#[test]
fn arguments_are_shown_as_they_were_and_macros_are_no_calls() {
    let program = "(define (fill! b) (begin (set-box! b 2) b)) (fill! (box 1))";
    check("asl", program, "", 0, &["(fill! (box 1)) → (box 2)"]);
    let program = "(define-macro (twice e) (list '+ e e)) (define (f n) n) (twice (f 1))";
    check("cs61a", program, "", 0, &["(f 1) → 1", "(f 1) → 1"]);
}

#[test]
fn an_endless_program_is_cut_off() {
    let repeat = "… step 2 repeats step 1, so this never ends";
    check("bsl", "(define (f n) (f n)) (f 1)", "", 3, &["(f 1) → ?", "↳ (f 1) → ?", "↳ (f 1) → ?", repeat]);
    let limit = "… stopped after 4 steps; --max-steps raises the limit";
    check(
        "bsl",
        "(define (f n) (+ 1 (f (+ n 1)))) (f 1)",
        "--max-steps 4",
        3,
        &["(f 1) → ?", "│ (f 2) → ?", limit],
    );
}

#[test]
fn a_call_has_its_result_however_many_it_waits_for() {
    let program = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 25000)";
    let (status, out, _) = run("calls", "bsl", program, "--max-steps 1000000");
    assert_eq!((status, out.lines().count()), (0, 25001));
    for (line, n) in out.lines().zip((0..=25000_u64).rev()) {
        assert!(line.ends_with(&format!("(sum {n}) → {}", n * (n + 1) / 2)) && line.len() < 200, "{line}");
    }
}

#[test]
fn a_call_keeps_to_one_line_whatever_its_names_hold() {
    let program = "(define (|a\nb| #:|c\nd| x) x) (|a\nb| #:|c\nd| 1) ((lambda (|e\nf|) 2) 3)";
    check("racket", program, "", 0, &[r"(|a\nb| #:c\nd 1) → 1", r"((lambda (|e\nf|) …) 3) → 2"]);
}

#[test]
fn a_failed_test_and_an_unknown_name_are_explained() {
    let (status, out, errors) = run("calls", "bsl", "(define (f n) n) (check-expect (f 1) 2)", "");
    assert!(status == 1 && out == "(f 1) → 1\n" && errors.contains("Actual value 1 differs from 2"));
    for (command, option) in [("calls", "--only"), ("trace", "--skip")] {
        let (status, _, errors) = run(command, "bsl+", SORT, &format!("{option} insret"));
        assert!(status == 2 && errors.contains(option) && errors.contains("did you mean `insert`?"));
    }
}

#[test]
fn each_filter_hides_its_own_steps_and_the_rest_keep_their_numbers() {
    let program = "(define one 1) (define-syntax-rule (same e) e) (define (f n) (car (list n)))
        (when #t one (+ 1 2) (cond [#f 0] [else 0]) (and 1 2) (let ([x 1]) x) (same 0) (f 1))";
    let steps = |options: &str| -> Vec<(u64, String)> {
        let out = run("trace", "racket", program, &format!("--format jsonl {options}")).1;
        let events = out.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let steps = events.filter(|event| event["event"] == "step");
        steps.map(|step| (step["step"].as_u64().unwrap(), step["rule"].as_str().unwrap().into())).collect()
    };
    let all = steps("");
    for (options, hidden) in [
        ("--hide lookups", "lookup"),
        ("--hide arithmetic", "primitive"),
        ("--hide builtins", "primitive primitive primitive"),
        ("--hide cond", "cond-false cond-else"),
        ("--hide if,logic", "if-true and"),
        ("--hide local,macros", "let expand"),
        ("--hide begin", "begin begin begin begin begin begin"),
    ] {
        let shown = steps(options);
        let missing = all.iter().filter(|step| !shown.contains(step)).map(|(_, rule)| rule.as_str());
        assert_eq!(Vec::from_iter(missing).join(" "), hidden, "{options}");
    }
    let call = all.len() as u64 - 2;
    assert_eq!(steps("--only-calls"), [(call, "call".into())]);
    assert_eq!(steps("--skip f").last().unwrap().0, call);
}
