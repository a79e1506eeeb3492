//! CS 135's rules: each is a trace, with the redex in braces.

mod common;
#[path = "common/folder.rs"]
mod folder;

use folder::{Folder, Outcome};
use serde_json::Value;

fn braced(form: &Value) -> String {
    let mut text: Vec<char> = form["text"].as_str().unwrap().chars().collect();
    for (index, brace) in [(1, '}'), (0, '{')] {
        text.insert(form["mark"][index].as_u64().unwrap() as usize, brace);
    }
    text.into_iter().collect()
}

/// `expected` has the term before each step, and then the value, the verdict or the error.
#[track_caller]
fn check(language: &str, program: &str, expected: &[&str]) {
    let folder = Folder::with(&format!("#lang htdp/{language}\n{program}"));
    let out = Outcome::of(&mut folder.command("trace program.rkt --rules cs135 --format jsonl")).out;
    let events = out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let lines = events.filter_map(|event| match event["event"].as_str()? {
        "step" => Some(braced(&event["before"])),
        "value" => event["text"].as_str().map(String::from),
        "test" => Some(format!("passed: {}", event["passed"])),
        "error" => Some(format!("error: {}", event["message"].as_str()?)),
        _ => None,
    });
    assert_eq!(lines.collect::<Vec<_>>(), expected);
}

#[test]
fn and_drops_one_true_part_a_step() {
    check(
        "bsl",
        "(and true (< 1 2))",
        &["{(and true (< 1 2))}", "(and {(< 1 2)})", "{(and true)}", "{(and)}", "true"],
    );
    check("bsl", "(and false (/ 1 0))", &["{(and false (/ 1 0))}", "false"]);
    check("bsl", "(and true 5)", &["{(and true 5)}", "error: and: question result is not true or false: 5"]);
}

#[test]
fn or_drops_one_false_part_a_step() {
    check(
        "bsl",
        "(or false (< 2 1))",
        &["{(or false (< 2 1))}", "(or {(< 2 1)})", "{(or false)}", "{(or)}", "false"],
    );
    check("bsl", "(or true (/ 1 0))", &["{(or true (/ 1 0))}", "true"]);
}

#[test]
fn cond_drops_false_clauses_until_none_is_left() {
    check("bsl", "(cond [false 1] [else 2])", &["{(cond [false 1] [else 2])}", "{(cond [else 2])}", "2"]);
    check("bsl", "(cond [true 1] [(/ 1 0) 2])", &["{(cond [true 1] [(/ 1 0) 2])}", "1"]);
    check(
        "bsl",
        "(cond [false 1] [false 2])",
        &[
            "{(cond [false 1] [false 2])}",
            "{(cond [false 2])}",
            "error: cond: all question results were false",
        ],
    );
    let trace = Outcome::of(&mut Folder::with("(cond [false 1])").command("trace program.rkt --rules cs135"));
    assert!(trace.out.contains("\n== (cond) "), "{}", trace.out);
}

#[test]
fn a_call_goes_straight_to_its_body_at_every_level() {
    for language in ["bsl", "bsl+", "isl", "isl+", "asl"] {
        let steps = ["(f {(f 3)})", "(f {(* 2 3)})", "{(f 6)}", "{(* 2 6)}", "12"];
        check(language, "(define (f x) (* 2 x)) (f (f 3))", &steps);
    }
}

#[test]
fn a_constant_steps_to_its_value_even_if_that_is_a_lambda() {
    check(
        "isl+",
        "(define k 3) (define f (lambda (x) x)) (f k)",
        &["({f} k)", "((lambda (x) x) {k})", "{((lambda (x) x) 3)}", "3"],
    );
}

#[test]
fn values_stay_as_they_are_written() {
    for value in
        ["empty", "(cons 1 empty)", "(list 1 2)", "(cons 1 (list 2))", "(make-posn true (cons 1 empty))"]
    {
        check("bsl+", value, &[value]);
    }
    check("isl+", "(rest (cons 1 (cons 2 empty)))", &["{(rest (cons 1 (cons 2 empty)))}", "(cons 2 empty)"]);
    check("bsl+", "(rest (list 1 2))", &["{(rest (list 1 2))}", "(list 2)"]);
    check("bsl", "(list 1)", &["{(list 1)}", "(cons 1 empty)"]);
}

#[test]
fn local_lifts_in_one_step_and_its_definition_leaves_once_it_is_simplified() {
    let program = "(local [(define x (+ 1 2)) (define (f y) (* x y))] (f 2))";
    let steps = ["(define x_0 {(+ 1 2)})", "{(f_0 2)}", "(* {x_0} 2)", "{(* 3 2)}", "6"];
    check("isl+", program, &[&[format!("{{{program}}}").as_str()][..], &steps].concat());
    let trace = Outcome::of(&mut Folder::with(program).command("trace program.rkt --rules cs135")).out;
    assert_eq!(trace.matches("(define x_0 3)").count(), 1, "{trace}");
}

#[test]
fn a_built_in_that_takes_a_function_steps_to_its_result() {
    for (call, result) in [
        ("(map sqr (list 1 2))", "(list 1 4)"),
        ("(filter odd? (list 1 2 3))", "(list 1 3)"),
        ("(foldr + 0 (list 1 2))", "3"),
        ("(build-list 2 (lambda (n) (map add1 (list n))))", "(list (list 1) (list 2))"),
        ("(sort (list 2 1) <)", "(list 1 2)"),
    ] {
        check("isl+", call, &[&format!("{{{call}}}"), result]);
    }
    check(
        "isl",
        "(length (map sqr (list 1))) (+ 1 1)",
        &["(length {(map sqr (list 1))})", "{(length (list 1))}", "1", "{(+ 1 1)}", "2"],
    );
    check("isl", "(map / (list 0))", &["error: /: division by zero"]);
    check("isl", "(check-error (map / (list 0)))", &["passed: true"]);
}

#[test]
fn a_step_that_would_never_end_is_a_limit() {
    let folder = Folder::with("(define (f n) (f n)) (map f (list 1))");
    let Outcome { status, out, errors } = Outcome::of(&mut folder.command("trace program.rkt --rules cs135"));
    assert!(status == 3 && out.contains("--rules drracket shows that work"), "{out}{errors}");
}

#[test]
fn the_variable_chooses_rules_for_steps_alone_and_only_in_the_student_languages() {
    let folder = Folder::with("(and true (empty? empty))");
    let with = |rules, arguments| Outcome::of(folder.command(arguments).env("SUBSTEP_RULES", rules));
    assert!(with("cs135", "trace program.rkt").out.contains("== (and) "));
    assert!(!with("cs135", "trace program.rkt --rules drracket").out.contains("== (and) "));
    assert_eq!(with("cs135", "run program.rkt").out, "#true\n");
    let racket = with("cs135", "trace program.rkt --lang racket");
    assert!(!racket.out.contains("(and)") && racket.errors.contains("so Racket keeps its own"));
    let unknown = with("cs136", "trace program.rkt");
    assert!(unknown.status == 2 && unknown.errors.contains("not one of drracket, cs135"));
}
