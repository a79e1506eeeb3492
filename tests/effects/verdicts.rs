//! Checks, signatures and properties.

use super::*;

#[test]
fn each_rackunit_check_can_pass_and_fail() {
    for (passing, failing, message) in [
        (
            "check-equal? '(1) '(1)",
            "check-equal? '(1) '(2) \"Note.\"",
            "Actual value '(1) differs from '(2), the expected value. Note.",
        ),
        (
            "check-eq? 'a 'a",
            "check-eq? (list 1) (list 1)",
            "Actual value '(1) is only a copy of '(1), the expected value.",
        ),
        ("check-eqv? 1.5 1.5", "check-eqv? 1 1.0", "Actual value 1 differs from 1.0, the expected value."),
        (
            "check-not-equal? 1 2",
            "check-not-equal? '(1) '(1)",
            "Actual value '(1) is the same as '(1), from which it should differ.",
        ),
        (
            "check-not-eq? (list 1) (list 1)",
            "check-not-eqv? 1 1",
            "Actual value 1 is the same as 1, from which it should differ.",
        ),
        ("check-true #t", "check-true 1", "Actual value 1 is not #t."),
        ("check-false #f", "check-false '()", "Actual value '() is not #f."),
        ("check-not-false 0", "check-not-false #f", "Actual value #f is false."),
        ("check-= 1 1.25 0.5", "check-= 1 2 0.5", "Actual value 1 is not within 0.5 of expected value 2."),
        (
            "check-within '(1) '(2) 1",
            "check-within '(1) '(3) 1",
            "Actual value '(1) is not within 1 of expected value '(3).",
        ),
        ("check-pred even? 2", "check-pred even? 1", "(even? 1) is false."),
        ("check < 1 2", "check < 2 1", "(< 2 1) is false."),
        (
            "check-exn exn:fail? (λ () (car 1))",
            "check-exn exn? (λ () 1)",
            "No exception was raised; the function gave 1.",
        ),
        (
            "check-not-exn void",
            "check-exn odd? (λ () (raise 2))",
            "The function raised something that the check does not allow.\n  :: uncaught exception: 2",
        ),
        (
            "test-true \"a\" #t",
            "check-not-exn (λ () (error \"no\"))",
            "The function raised something that the check does not allow.\n  :: no",
        ),
        (
            "test-begin (check-true #t)",
            "test-case \"a\" (fail \"Here.\") (fail)",
            "This check always fails. Here.",
        ),
        (
            "test-pred \"a\" odd? 1",
            "test-case \"a\" (error \"no\")",
            "The test case encountered an error.\n  :: no",
        ),
    ] {
        let report = report("racket", &format!("(require rackunit) ({failing}) ({passing})"), &[]);
        assert_eq!(
            (&report["tests"], shown(&report), messages(&report, "failures")),
            (&2.into(), String::new(), vec![message.into()])
        );
    }
}

#[test]
fn a_signature_is_checked_in_plain_view() {
    assert_eq!(
        steps("asl", "(: f (Number -> Number)) (define (f x) (+ x 1)) (f 5)")[2..],
        [
            "(begin {(: 5 Number)} (: (+ 5 1) Number))",
            "{(begin 5 (: (+ 5 1) Number))}",
            "(: {(+ 5 1)} Number)",
            "{(: 6 Number)}"
        ]
    );
}

#[test]
fn a_violation_is_reported_and_stops_nothing() {
    let prelude = "(define-struct leaf (n)) (define Even (signature (combined Integer (predicate even?))))
                   (define Row (signature (mixed EmptyList (ConsOf Even Row)))) (define TWO 2)";
    for (signature, fitting, unfitting) in [
        ("Natural", "0", "-1"),
        ("Rational", "0.5", "#i+inf.0"),
        ("True", "#true", "#false"),
        ("posn", "(make-posn 1 2)", "1"),
        ("(enum 1 TWO)", "2", "3"),
        ("(mixed String Char)", "#\\a", "'a"),
        ("(ListOf Even)", "(list 2 4)", "(list 2 3)"),
        ("(ConsOf Any Row)", "(list 1 2 4)", "(list 1 2 5)"),
        ("(mixed Leaf)", "(make-leaf 1)", "(make-posn 1 2)"),
        ("(ListOf (LeafOf Even))", "(list (make-leaf 2))", "(list (make-leaf \"a\"))"),
        ("(Any -> Any)", "add1", "1"),
    ] {
        let program = format!(
            "{prelude} (: f ({signature} -> Symbol)) (define (f x) 'on) (f {unfitting}) (f {fitting})"
        );
        let report = report("asl", &program, &[]);
        assert_eq!(shown(&report), "'on\n'on", "{signature}");
        assert_eq!(
            messages(&report, "violations"),
            [format!("Got {unfitting}, which does not fit the signature {signature}.")]
        );
    }
}

#[test]
fn results_constants_and_passed_functions_are_checked() {
    for program in [
        "(: f (Any -> String)) (define (f x) x) (f 2)",
        "(: x String) (define x 2)",
        "(: f ((Any -> String) -> Any)) (define (f g) (g 1)) (f add1)",
        "(define F (signature (String -> Any))) (: f F) (define (f x) x) (f 2)",
    ] {
        assert_eq!(
            messages(&report("asl", program, &[]), "violations"),
            ["Got 2, which does not fit the signature String."],
            "{program}"
        );
    }
}

#[test]
fn a_signature_needs_a_definition() {
    assert_eq!(
        shown(&report("asl", "(: x Number)", &[])),
        "x: There is no definition for this signature declaration."
    );
    assert_eq!(
        shown(&report("asl", "(: car Number)", &[])),
        "car: Cannot declare a signature for a built-in form."
    );
}

/// Whether each holds is DrRacket's verdict.
#[test]
fn properties_are_tried_on_random_values() {
    for (property, failure) in [
        ("(for-all ([a Number] [b Integer]) (= (+ a b) (+ b a)))", None),
        ("(for-all ([l (ListOf Natural)]) (expect (reverse (reverse l)) l))", None),
        ("(for-all ([a (enum 1 2)] [b (mixed Boolean Symbol)]) (expect-member-of a 1 2))", None),
        ("(for-all ([a Integer]) (==> (> a 0) (expect-range (/ 1 a) 0 1)))", None),
        ("(for-all ([a Natural]) (expect-within (sqr (sqrt a)) a 0.01))", None),
        ("#true", None),
        ("#false", Some("The property is false.")),
        ("(for-all ([a Integer]) (> a 0))", Some("Property falsifiable with a = ")),
        (
            "(for-all ([l (ListOf String)]) (expect (reverse l) l))",
            Some("Property falsifiable with l = (list \""),
        ),
        ("(for-all ([a Natural]) (for-all ([b Natural]) (<= a b)))", Some(" b = ")),
        ("(for-all ([a (predicate even?)]) #true)", Some("Signature does not have a generator")),
        ("(for-all ([a Natural]) (first a))", Some("first: expects a non-empty list")),
        ("5", Some("Value must be property or boolean: 5")),
    ] {
        let report = report("asl", &format!("(check-property {property})"), &[]);
        let failures = messages(&report, "failures");
        assert_eq!(
            (&report["tests"], failures.len()),
            (&1.into(), failure.iter().len()),
            "{property}: {report}"
        );
        assert!(
            failures.iter().zip(failure).all(|(message, part)| message.contains(part)),
            "{property}: {failures:?}"
        );
    }
}
