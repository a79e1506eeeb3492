//! Find the bug, with a program that has no bug to answer the questions.

use super::explored;
use crate::debug::{Answer, BugHunt, Complaint, Finding, NEVER, Outcome};
use crate::reduce::Reported;
use crate::trace::Timeline;

const DICE: &str = include_str!("../../../examples/find-the-bug.rkt");

fn first_hunt(timeline: &mut Timeline) -> BugHunt {
    let moment = timeline.furthest().failures().min().expect("something fails");
    BugHunt::new(Complaint { moment, ..Complaint::default() }, NEVER, timeline)
}

fn next_finding(hunt: &mut BugHunt, timeline: &mut Timeline) -> Finding {
    std::iter::repeat_with(|| hunt.work(timeline, 50))
        .find(|finding| !matches!(finding, Finding::Working))
        .unwrap()
}

/// The questions and then the conclusion.
fn dialogue(language: &str, program: &str, mut answer: impl FnMut(&str, &Outcome) -> Answer) -> Vec<String> {
    let mut timeline = explored(language, program);
    let (mut hunt, mut lines) = (first_hunt(&mut timeline), Vec::new());
    let conclusion = loop {
        match next_finding(&mut hunt, &mut timeline) {
            Finding::Ask(question) => {
                assert!(!lines.contains(&question.to_string()), "{question} was asked before");
                lines.push(question.to_string());
                hunt.answer(answer(&question.call, &question.outcome));
            }
            Finding::Found(culprit) => break culprit.to_string(),
            Finding::Nothing(reason) => break reason,
            Finding::Working => panic!("the hunt is stuck"),
        }
    };
    lines.push(conclusion);
    lines
}

/// Plants a bug in `right` by one replacement, and answers as `right` would.
fn hunt(language: &str, right: &str, (old, new): (&str, &str)) -> Vec<String> {
    assert_eq!(right.matches(old).count(), 1, "{old}");
    dialogue(language, &right.replace(old, new), |call, outcome| {
        let Outcome::Value(value) = outcome else { return Answer::Wrong };
        let judge = explored(language, &format!("{right}\n(equal? {call} {value})"));
        match &judge.furthest().reports.back().unwrap().content {
            Reported::Value(_, text) if text.starts_with("#t") => Answer::Right,
            _ => Answer::Wrong,
        }
    })
}

#[test]
fn each_planted_bug_is_traced_to_its_function_in_a_few_questions() {
    let right = DICE.replace("(cons (first dice) (distinct (rest (rest dice))))", "(distinct (rest dice))");
    assert_ne!(right, DICE);
    for (function, old, new) in [
        ("score", "30 (total", "31 (total"),
        ("total", "(empty? dice) 0", "(empty? dice) 1"),
        ("straight?", ") 4))", ") 5))"),
        ("in-order", "(insert (first dice) (in-order", "(cons (first dice) (in-order"),
        ("insert", "(cons die dice)", "(cons die (rest dice))"),
        ("insert", "(list die)", "(list (first dice))"),
        ("longest-run", "(max (first-run", "(min (first-run"),
        ("first-run", "[else 1]", "[else 0]"),
    ] {
        let lines = hunt("bsl+", &right, (old, new));
        let is_found = lines.last().unwrap().contains(&format!("he bug is in {function}: "));
        assert!(is_found && lines.len() <= 8, "{new}: {lines:#?}");
    }
}

#[test]
fn passing_tests_answer_for_the_user() {
    let right = "(define (double n) (* 2 n)) (define (next n) (+ n 1)) (define (both n) (next (double n)))
        (check-expect (both 3) 7)";
    assert_eq!(hunt("bsl", right, ("(+ n 1)", "(+ n 2)")).len(), 3);
    assert_eq!(
        hunt("bsl", &format!("{right} (check-expect (double 3) 6)"), ("(+ n 1)", "(+ n 2)")),
        ["Is (next 6) → 8 right?", "The bug is in next: (next 6) → 8 is wrong."]
    );
}

#[test]
fn a_bug_is_found_behind_a_constant_a_macro_a_handler_and_a_continuation() {
    let half = "(define (half n) (/ n 2))";
    for (language, rest) in [
        ("bsl", "(define small (half 8)) (define (more n) (+ n small)) (check-expect (more 1) 5)"),
        ("isl+", "(define (halves l) (map (lambda (x) (half x)) l)) (check-expect (halves '(8)) '(4))"),
        (
            "racket",
            "(require rackunit) (define-syntax-rule (try e) (with-handlers ([number? values]) e))
            (define (f n) (try (+ 1 (raise (half n))))) (check-equal? (f 8) 4)",
        ),
        ("racket", "(require rackunit) (define (f n) (let/ec k (+ 1 (k (half n))))) (check-equal? (f 8) 4)"),
        ("asl", "(define last 0) (define (f n) (begin (set! last (half n)) last)) (check-expect (f 8) 4)"),
    ] {
        let lines = hunt(language, &format!("{half} {rest}"), ("(/ n 2)", "(/ n 4)"));
        assert_eq!(lines.last().unwrap(), "The bug is in half: (half 8) → 2 is wrong.", "{rest}");
    }
}

#[test]
fn the_verdict_names_what_else_could_be_to_blame() {
    let right = "(define RATE 2) (define (cost n) (* RATE n)) (check-expect (cost 3) 6)";
    assert_eq!(
        hunt("bsl", right, ("RATE 2", "RATE 3")),
        ["If the test is right, the bug is in cost, or in the value of RATE: (cost 3) → 9 is wrong."]
    );
}

#[test]
fn a_test_that_allows_several_values_vouches_for_no_call() {
    let right = "(define (next n) (+ n 1)) (define (twice n) (* 2 (next n)))
        (check-range (next 3) 0 9) (check-expect (twice 3) 8)";
    let lines = hunt("bsl", right, ("(+ n 1)", "(+ n 2)"));
    assert_eq!(lines.last().unwrap(), "The bug is in next: (next 3) → 5 is wrong.");
}

#[test]
fn an_error_is_a_failure_too() {
    let right =
        "(define (size l) (if (null? l) 0 (+ 1 (size (cdr l))))) (define (f l) (* 2 (size l))) (f '(1 2))";
    let lines = hunt("scheme", right, ("l) 0", "l) (car l)"));
    assert!(lines.last().unwrap().starts_with("The bug is in size: (size '()) → error: "), "{lines:?}");
}

#[test]
fn a_question_about_a_local_function_tells_the_variables_around_it() {
    let program = "(define (f n) (local [(define (g x) (- x n))] (g 1))) (check-expect (f 2) 3)";
    assert_eq!(dialogue("isl", program, |_, _| Answer::Wrong)[0], "Is (g 1) → -1, where n = 2, right?");
}

#[test]
fn with_no_wrong_call_no_function_is_blamed() {
    let conclusion = |program| dialogue("bsl", program, |_, _| Answer::Right).pop().unwrap();

    assert!(conclusion("(define (f n) n) (check-expect (+ 1 (f 1)) 1)").starts_with("No call is wrong"));
}

#[test]
fn an_answer_can_be_taken_back() {
    let mut timeline = explored("bsl+", DICE);
    let mut hunt = first_hunt(&mut timeline);
    let mut question = |hunt: &mut BugHunt| match next_finding(hunt, &mut timeline) {
        Finding::Ask(question) => question.to_string(),
        _ => panic!("no question is asked"),
    };
    let first = question(&mut hunt);
    hunt.answer(Answer::Right);
    assert_ne!(question(&mut hunt), first);
    assert!(hunt.undo() && !hunt.undo());
    assert_eq!(question(&mut hunt), first);
}
