//! The extent of each language: the names that `references/` lists, proper tail calls, and what is lacking.

mod common;

use std::fs;

use serde_json::Value;

/// The student languages' lists also have what Racket 8.7 adds to their references. They leave out `posn`,
/// which DrRacket too calls undefined where it stands alone.
const REFERENCES: [(&str, &str); 5] = [
    ("bsl+", include_str!("references/bsl+.txt")),
    ("isl+", include_str!("references/isl+.txt")),
    ("asl", include_str!("references/asl.txt")),
    ("racket", include_str!("references/racket.txt")),
    ("cs61a", include_str!("references/cs61a.txt")),
];

/// Runs each name as a program. A keyword alone is a mistake too, but of another kind.
fn meaningless<'a>(language: &str, names: &[&'a str]) -> Vec<&'a str> {
    const COMPLAINTS: [&str; 4] = ["not defined", "unbound identifier", "unknown identifier", "unsupported"];
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let mut command = common::substep();
    command.args(["run", "--format", "json", "--lang", language]).current_dir(&scratch);
    for (index, name) in names.iter().enumerate() {
        fs::write(scratch.path().join(index.to_string()), name).expect("the folder can be written");
        command.arg(index.to_string());
    }
    let output = command.output().expect("substep runs");
    let reports: Vec<Value> =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
    assert_eq!(reports.len(), names.len(), "{}", String::from_utf8_lossy(&output.stderr));
    let is_unknown = |report: &Value| {
        report["error"]
            .as_str()
            .is_some_and(|error| COMPLAINTS.iter().any(|complaint| error.contains(complaint)))
    };
    names.iter().zip(&reports).filter(|(_, report)| is_unknown(report)).map(|(name, _)| *name).collect()
}

#[test]
fn every_name_of_each_reference_is_defined() {
    for (language, names) in REFERENCES {
        let names: Vec<&str> = names.split_whitespace().chain(["no-such-name"]).collect();
        assert_eq!(meaningless(language, &names), ["no-such-name"], "in {language}");
    }
}

/// The most that ever surrounds a redex while a loop whose body is `body` takes `turns` turns, in brackets.
fn deepest_context(language: &str, body: &str, turns: usize) -> usize {
    let text = format!("(define (again n) (if (= n 0) 'done {body})) (again {turns})");
    let program = substep::Program::from_text(language, &text).expect("the loop is well formed");
    let mut trace = program.trace();
    let depth = |step: substep::Step| {
        let before = step.before();
        let outside: String = before.text().chars().take(before.mark().start).collect();
        outside.matches(['(', '[']).count() - outside.matches([')', ']']).count()
    };
    let deepest = trace.by_ref().map(depth).max().expect("the loop takes steps");
    let last = trace.results().pop().and_then(Result::ok);
    assert!(last.is_some_and(|value| value.ends_with("done")), "{body} does not finish in {language}");
    deepest
}

#[test]
fn tail_calls_leave_the_context_as_it_was() {
    const EVERYWHERE: [&str; 10] = [
        "CALL",
        "(if #t CALL 0)",
        "(cond (#f 0) (#t CALL))",
        "(cond (#f 0) (else 1 CALL))",
        "(and #t CALL)",
        "(or #f CALL)",
        "(begin 1 CALL)",
        "(let ((m 1)) m CALL)",
        "((lambda () (define m 1) CALL))",
        "(apply again (list (- n 1)))",
    ];
    const BUT_CS61A: [&str; 8] = [
        "(when #t 1 CALL)",
        "(unless #f CALL)",
        "(let* ((a 1) (b a)) CALL)",
        "(letrec ((a 1)) CALL)",
        "(case 1 ((0) 0) ((1) CALL))",
        "(cond ((- n 1) => again))",
        "(do () (#t CALL))",
        "(call/cc (lambda (k) CALL))",
    ];
    for (language, own) in
        [("racket", &BUT_CS61A[..]), ("scheme", &BUT_CS61A), ("cs61a", &["((mu () CALL))"])]
    {
        let growth = |body: &str| {
            let body = body.replace("CALL", "(again (- n 1))");
            deepest_context(language, &body, 30) - deepest_context(language, &body, 10)
        };
        for body in EVERYWHERE.iter().chain(own) {
            assert_eq!(growth(body), 0, "{body} in {language}");
        }
        assert_eq!(growth("(and CALL 'done)"), 20, "a call that is not in tail position, in {language}");
    }
}

#[test]
fn what_substep_lacks_is_named_as_unsupported() {
    for (language, text, culprit) in [
        ("racket", "(new object%)", "new"),
        ("racket", "(define/contract x number? 1)", "define/contract"),
        ("racket", "(parameterize ([p 1]) (p))", "parameterize"),
        ("racket", "(thread void)", "thread"),
        ("racket", "(define-syntax (m stx) (syntax-case stx ()))", "syntax-rules"),
        ("racket", "(provide make-parameter)", "make-parameter"),
        ("racket", "(require data/heap) (make-heap <=)", "data/heap"),
        ("racket", "(require compatibility/mlist) (mreverse! (mlist))", "mreverse!"),
        ("racket", "(module inner typed/racket)", "language"),
        ("racket", "'(#\"bytes\")", "byte strings"),
        ("racket", "`#hash((a . ,1))", "comma"),
        ("racket", r#"#px"(a)\\1""#, "back-reference"),
        ("racket", r#"(regexp "a(?=b)")"#, "looking around"),
        ("racket", r#"(string-split "a b" #rx" ")"#, "regular expression"),
        ("racket", "(set-add '(1) 2)", "list"),
        ("scheme", "(make-rb-tree = <)", "make-rb-tree"),
        ("scheme", "(#%require (only racket/base getenv)) (getenv \"A\")", "getenv"),
        ("isl+", "(require racket/list) (takef-right (list 1) odd?)", "racket/list"),
    ] {
        let output =
            common::substep().args(["run", "--format", "json", "--lang", language, "-e", text]).output();
        let report: Value =
            serde_json::from_slice(&output.expect("substep runs").stdout).expect("it reports");
        let error = report["error"].as_str().unwrap_or_default();
        assert!(error.contains("unsupported") && error.contains(culprit), "{text} gives {report}");
    }
}

#[test]
fn a_file_may_be_one_module_form_and_offer_its_submodules() {
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    for (name, text) in [
        (
            "old.rkt",
            "(module old racket (provide x) (define x 0.5) (module+ extra (provide y) (define y 2)) x)",
        ),
        ("user.rkt", "#lang racket\n(require \"old.rkt\" (submod \"old.rkt\" extra))\n(list x y)"),
    ] {
        fs::write(scratch.path().join(name), text).expect("the folder can be written");
    }
    let run = |name| {
        common::substep().current_dir(&scratch).args(["run", name]).output().expect("substep runs").stdout
    };
    assert_eq!(run("old.rkt"), b"0.5\n");
    assert_eq!(run("user.rkt"), b"0.5\n'(0.5 2)\n");
}
