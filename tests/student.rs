//! What `run` tells a student who is stuck.

mod common;
#[path = "common/folder.rs"]
mod folder;

use folder::{Folder, Outcome};

fn run(flags: &str, program: &str) -> Outcome {
    Outcome::of(&mut Folder::with(program).command(&format!("run {flags} program.rkt")))
}

#[test]
fn a_call_that_meets_itself_never_ends() {
    for (language, program, fault) in [
        ("bsl", "(define (f l) (+ (first l) (f l)))\n(f (cons 1 '()))", "on line 1 leaves l unchanged"),
        (
            "bsl",
            "(define (f a b)\n (if (= a 0) 0 (+ 1 (f b a))))\n(f 1 2)",
            "After 2 calls of f, the one on line 2",
        ),
        ("isl+", "(define (f t) (map f (list t)))\n(f 1)", "leaves t unchanged"),
        (
            "racket",
            "(define (main) (let loop ([n 5]) (if (zero? n) 0 (loop n))))\n(main)",
            "base case asks (zero? n)",
        ),
        ("scheme", "(define (f) (display 1) (f) 2)\n(f)", "changes nothing"),
        ("scheme", "(define (a n) (b (- n 1))) (define (b n) (a (+ n 1))) (a 3)", "with the same n"),
        ("cs61a", "(define (f n) (+ 1 (f (* n 1))))\n(f 2)", "leaves n unchanged"),
    ] {
        let outcome = run(&format!("--lang {language}"), program);
        assert_eq!(outcome.status, 3, "{program}");
        assert!(
            outcome.errors.contains("never ends") && outcome.errors.contains(fault),
            "{}",
            outcome.errors
        );
    }
}

#[test]
fn a_limit_comes_with_how_the_arguments_move() {
    let program = "(define (f l n) (if (empty? l) n (f l (+ n 1))))\n(f (cons 1 '()) 0)";
    let errors = run("--lang bsl --max-steps 500000", program).errors;
    assert!(
        errors.contains("l: stays (cons 1 '()); n: 0, 1, 2, 3, …, while the base case asks (empty? l)"),
        "{errors}"
    );
    assert!(!errors.contains("never"));
}

#[test]
fn a_failure_says_where_the_values_differ() {
    for (actual, expected, words) in [
        ("(list 1 2 3)", "(list 1 5 3)", "The first difference is the 2nd item: 2 in place of 5."),
        ("(list 1 2 3)", "(list 1 3)", "The list has one item too many: the 2nd, 2."),
        ("(list 1)", "(list 1 2 3)", "The list has 2 items too few, from the 2nd, 2."),
        ("(list 1 7 7)", "(list 1 2)", "The list has one item too many, and first differs at the 2nd."),
        ("(list 1 2 3)", "(list 3 2 1)", "The list has the same items in another order: reversed."),
        ("(list 1 2 3)", "(list 1 3 2)", "the same items in another order, from the 2nd on."),
        ("(list 0 (make-posn 1 2))", "(list 0 (make-posn 1 3))", "the y of the 2nd item: 2 in place of 3."),
        ("(make-dog 1 (list 1))", "(make-dog 1 '())", "The toys has one item too many"),
        ("\"naïve\"", "\"naive\"", "the 3rd character: \"ï\" in place of \"i\"."),
        ("\"ab \"", "\"ab\"", "The string has one character too many at its end."),
        ("(vector 1 2)", "(vector 1 3)", "the 2nd item: 2 in place of 3."),
        ("(make-hash '((a 1)))", "(make-hash '((a 2)))", "the value for 'a: 1 in place of 2."),
        ("(make-hash '((a 1)))", "(make-hash '((a 1) (b 2)))", "lacks the key 'b."),
        ("(square 5 'solid 'red)", "(square 6 'solid 'red)", "The picture is 5x5, and not 6x6."),
        (
            "(square 5 'solid 'red)",
            "(square 5 'solid 'blue)",
            "in 25 pixels, with x from 0 to 4 and y from 0 to 4.\n",
        ),
        (
            "(shared ([l (cons 1 l)]) l)",
            "(shared ([l (cons 1 (cons 2 l))]) l)",
            "the car of the cdr: 1 in place of 2.",
        ),
    ] {
        let program = format!(
            "(require 2htdp/image) (define-struct dog (age toys)) (check-expect {actual} {expected})"
        );
        let out = run("--lang asl", &program).out;
        assert!(out.contains(words), "{out}");
    }
    assert!(!run("--lang bsl", "(check-expect 1 2)").out.contains("hint"));
    assert!(run("--lang bsl+", "(check-within (list 1 2) (list 1.01 3) 0.1)").out.contains("the 2nd item"));
    assert!(
        run("--lang racket", "(require rackunit) (check-equal? '(1 2) '(1 3))").out.contains("the 2nd item")
    );
    assert!(!run("--lang bsl+ --format json", "(check-expect (list 1) (list 2))").out.contains("item"));
}

#[test]
fn coverage_lists_the_largest_expressions_that_never_ran() {
    for (language, program, expected) in [
        (
            "bsl",
            "(define (f n) (cond [(< n 0) -1] [(= n 0) 0] [else (+ n 1)])) (f 0)",
            &["-1", "(+ n 1)"][..],
        ),
        ("bsl", "(define (f n) (and (< n 0) (odd? n))) (define (g x) x) (f 0)", &["(odd? n)", "x"]),
        ("isl+", "(map (lambda (x) (* x x)) '())", &["(* x x)"]),
        ("racket", "(define (f x [y 1]) (match x [(? odd?) y] [_ 'even])) (f 1 2)", &["'even"]),
        ("scheme", "(define s (cons-stream 1 (+ 1 1))) (car s)", &["(+ 1 1)"]),
        ("cs61a", "(define-macro (same e) e) (if (same (< 1 2)) 1 2)", &["2"]),
    ] {
        let report: serde_json::Value =
            serde_json::from_str(&run(&format!("--lang {language} --coverage --format json"), program).out)
                .unwrap();
        let text = |place: &serde_json::Value| {
            &program
                [place["column"].as_u64().unwrap() as usize..place["end_column"].as_u64().unwrap() as usize]
        };
        assert_eq!(report["never_ran"].as_array().unwrap().iter().map(text).collect::<Vec<_>>(), expected);
    }
    assert!(run("--lang bsl --coverage", "(if #true 1 2)").out.contains("1 expression never ran"));
    assert!(run("--lang bsl --coverage", "(/ 1 0) (if #true 1 2)").out.contains("no coverage"));
}
