//! How each rule and each kind of error reads.

use std::collections::HashSet;
use std::fmt::Write;

use crate::print::{Budget, Doc, Mark};
use crate::reduce::{Event, Reported, State};
use crate::source::Colour;
use crate::testing::load;
use crate::trace::{Step, ViewOptions};

const RULES: &[(&str, &str, &str)] = &[
    ("call", "bsl", "(define (area r) (* 3 (sqr r)))\n(+ 1 (area 2))"),
    ("lookup", "bsl", "(define WIDTH 10)\n(cons WIDTH empty)"),
    (
        "conditionals",
        "bsl",
        "(cond [(if false true (or false false)) 1] [(and true (if true true false)) (cond [else 2])])",
    ),
    ("structure", "bsl", "(define-struct ball (x))\n(ball? (ball-x (make-ball 1)))"),
    ("quasiquote", "bsl+", "`(1 ,(+ 1 1) ,@(list 3))"),
    ("local", "isl", "(+ 1 (local [(define x (+ 1 1)) (define (f y) (* x y))] (f 3)))"),
    ("unfold", "isl", "(foldr + 0 (map sqr (filter odd? (list 1 2))))"),
    ("capture_avoided", "isl+", "(define y 1)\n((lambda (f) (lambda (y) (f y))) (lambda (z) (+ y z)))"),
    (
        "tests",
        "isl",
        "(check-expect (+ 1 1) (+ 1 2))\n(check-satisfied (+ 1 1) even?)\n(check-error (/ 1 0))",
    ),
    ("assign", "asl", "(define n 0)\n(begin0 n (begin (set! n (+ n 1)) (when false 1)))"),
    (
        "aliases",
        "asl",
        "(define-struct account (balance))\n(define mine (make-account 10))\n(define ours mine)\n(list mine (set-account-balance! ours 5))",
    ),
    ("shared", "asl", "(shared ([ring (cons 1 ring)]) (rest ring))"),
    ("case_and_match", "asl", "(case (match (list 1 2) ['() 0] [(cons a b) a]) [(1) 'one])"),
    ("let", "racket", "(let* ([a 1] [b (+ a 1)]) (or #f (and a (list a b))))"),
    (
        "assigned_parameter",
        "scheme",
        "(define (account balance) (lambda (n) (set! balance (- balance n)) balance))\n((account 10) 3)",
    ),
    (
        "loops",
        "racket",
        "(for/list ([i '(1 2)] #:when (odd? i)) (* i i))\n(do ([i 0 (+ i 1)]) ((= i 1) 'done))",
    ),
    ("continuation", "racket", "(+ 1 (call/cc (lambda (k) (* 100 (k 2)))))"),
    ("handlers", "racket", "(with-handlers ([number? add1]) (raise 1))\n(with-handlers ([number? add1]) 1)"),
    (
        "macro",
        "racket",
        "(define-syntax-rule (my-or a b) (let ([t a]) (if t t b)))\n(let ([t 5]) (my-or #f t))\n(define t 1)\n(my-or #f t)",
    ),
    ("stream", "scheme", "(define (from n) (cons-stream n (from (+ n 1))))\n(stream-cdr (from 1))"),
    ("amb", "scheme", "(if (= (amb 1 2) 2) 'found (amb))"),
    (
        "need",
        "lazy",
        "(define six (* 2 3))\n((lambda (x y) (+ x x six)) (+ 1 2) (/ 1 0))\n(!! (cons 1 (list (+ 1 1))))",
    ),
    ("mu", "cs61a", "(define f (mu (x) (+ x y)))\n(define (g y) (define z 1) (f z))\n(g 10)"),
    ("define_macro", "cs61a", "(define-macro (twice e) (list '+ e e))\n(twice (* 2 3))"),
];

const ERRORS: &[(&str, &str, &str)] = &[
    ("unclosed_bracket", "bsl", "(define (f x)\n  (+ x 1)\n\n(f 2)"),
    ("wrong_closer", "bsl", "(cond [true 1))"),
    ("curly_quotes", "bsl", "(string-length “hello”)"),
    ("malformed_form", "bsl", "(define (f x)\n  (cond [(< x 0) 1 2]))"),
    ("near_miss", "bsl", "(define (double n) (* 2 n))\n(duoble 2)"),
    ("higher_level", "bsl", "(local [(define x 1)] x)"),
    ("missing_require", "bsl", "(circle 5 \"solid\" \"red\")"),
    ("infix", "bsl", "(1 + 2)"),
    ("infix_variable", "bsl", "(define (f x) (x > 0))"),
    ("infix_when_run", "isl+", "(define (f x) (x + 1))\n(f 5)"),
    ("defined_twice", "bsl", "(define x 1)\n(define x 2)"),
    ("used_early", "bsl", "(define a (+ b 1))\n(define b 1)"),
    ("local_used_early", "isl", "(local [(define a b) (define b 1)] a)"),
    ("wrong_argument", "bsl", "(define (f s)\n  (+ 1 s))\n(f \"日本語\")"),
    ("argument_count", "isl+", "((lambda (x) x) 1 2)"),
    ("not_a_function", "isl+", "(define x 1)\n(x 2)"),
    ("not_a_boolean", "bsl", "(if 0 1 2)"),
    ("no_true_clause", "bsl", "(cond [false 1])"),
    ("no_match", "asl", "(match 1 [2 3])"),
    ("template", "bsl", "(define (f x) (... x))\n(f 1)"),
    ("own_error", "bsl", "(error \"too big: \" 10)"),
    ("racket_contract", "racket", "(car '())"),
    ("unsupported_form", "racket", "(define c (class object% (super-new)))"),
    ("unsupported_library", "bsl", "(require htdp/draw)\n(+ 1 2)\n(start 100 100)"),
    ("another_language", "scheme", "(define f (mu (x) x))"),
    ("limit", "racket", "(define-syntax-rule (forever) (list (forever)))\n(forever)"),
];

fn marked(doc: &Doc) -> String {
    let (mut text, mut open) = (String::new(), Mark::None);
    let brackets = |mark| match mark {
        Mark::None => ["", ""],
        Mark::Focus | Mark::Copy => ["{", "}"],
        Mark::Changed => ["«", "»"],
    };
    for piece in doc.pieces(0..doc.tokens.len()) {
        if piece.mark != open {
            text.extend([brackets(open)[1], brackets(piece.mark)[0]]);
            open = piece.mark;
        }
        text += piece.text;
    }
    text + brackets(open)[1]
}

fn steps(language: &str, program: &str) -> impl Iterator<Item = Step> {
    let mut state = State::start(load(language, program));
    std::iter::repeat_with(move || Step::take(&mut state)).take_while(|step| step.event != Event::End)
}

fn assert_snapshot(folder: &str, name: &str, text: &str) {
    let path = format!("{}/snapshots/{folder}", env!("CARGO_MANIFEST_DIR"));
    insta::with_settings!({snapshot_path => path, prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn rules() {
    for (name, language, program) in RULES {
        let mut text = format!("#lang {language}\n{program}\n");
        for step in steps(language, program).filter(|step| step.event != Event::Value) {
            let view = step.view(ViewOptions::plain(Budget::WHOLE));
            writeln!(
                text,
                "\n{} ({}): {}\n   {}",
                step.heading(),
                step.label(),
                step.sentence(),
                marked(&view.before[0])
            )
            .unwrap();
            view.after.iter().for_each(|doc| writeln!(text, "-> {}", marked(doc)).unwrap());
        }
        assert_snapshot("rules", name, &text);
    }
}

#[test]
fn every_rule_has_a_snapshot() {
    let shown: HashSet<&str> = RULES
        .iter()
        .flat_map(|(_, language, program)| steps(language, program))
        .filter_map(|step| Some(step.rule()?.name()))
        .collect();
    let names = include_str!("../../reduce/rule.rs")
        .lines()
        .filter_map(|line| line.split_once("=> \"")?.1.strip_suffix("\","));
    // What `time` prints differs from run to run, so its steps are tested apart.
    assert_eq!(names.filter(|name| !shown.contains(name)).collect::<Vec<_>>(), ["time"]);
    let timed: Vec<_> = steps("isl", "(time (+ 1 2))").map(|step| step.heading()).collect();
    assert_eq!(timed, ["time", "built-in", "built-in", "value"]);
}

#[test]
fn errors() {
    for (name, language, program) in ERRORS {
        let last = steps(language, program).last().expect("there is an event");
        let Some(Reported::Error(error)) = last.report().map(|report| &report.content) else {
            panic!("{name} ends without an error")
        };
        assert_snapshot(
            "errors",
            name,
            &format!(
                "#lang {language}\n{program}\n\n{}",
                error.render(&last.after.program.sources, Colour::Plain)
            ),
        );
    }
}
