//! `substep trace`, in every format.

mod common;
#[path = "common/folder.rs"]
mod folder;

use std::fs;
use std::io::Read;
use std::process::Stdio;

use folder::{Folder, Outcome};
use serde_json::{Value, json};

const AREA: &str = "#lang htdp/bsl\n(define (area r) (* 3 (sqr r)))\n(+ 1 (area 2))\n";
const ENDLESS: &str = "#lang htdp/bsl\n(define (up n) (up (+ n 1)))\n(up 0)\n";
/// Has every kind of thing that a trace tells of.
const EVENTFUL: &str = "#lang htdp/asl
(define total 0)
(local [(define λ-größe (+ 1 1))]
  (begin (set! total λ-größe) (display \"two\\nlines\")))
(check-expect total 2)
(check-expect (string-length \"漢字\") 3)
(check-expect 1 (first '()))
";
const HOSTILE: &str = "#lang racket
;; </pre> ``` \\end{document}
(define (</script> x) x)
(display (</script> \"\\n```\\n<img src=x>\\\\input{y}\u{1b}[2J\"))
";

impl Folder {
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn trace(&self, options: &str) -> Outcome {
        Outcome::of(&mut self.command(&format!("trace program.rkt {options}")))
    }
}

fn trace(program: &str, options: &str) -> Outcome {
    Folder::with(program).trace(options)
}

fn events(program: &str, options: &str) -> Vec<Value> {
    let out = trace(program, &format!("--format jsonl {options}")).out;
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The page without the style sheet and the script, which are the same in every one.
fn without_constants(page: &str) -> String {
    match page.split_once("<style>").zip(page.split_once("</script>")) {
        Some(((head, _), (_, body))) => format!("{head}[style and script]{body}"),
        None => page.into(),
    }
}

fn snapshot(name: &str, program: &str, runs: &[&str]) {
    let mut record = program.to_owned();
    for options in runs {
        let Outcome { status, out, errors } = trace(program, options);
        record += &format!(
            "\n$ substep trace program.rkt {options}\n{}{errors}[status {status}]\n",
            without_constants(&out)
        );
    }
    insta::with_settings!({
        snapshot_path => "../snapshots/export",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, record);
    });
}

#[test]
fn text_is_the_textbook_calculation() {
    let calculation = "   (+ 1 (area 2))
        ^^^^^^^^
== (+ 1 (* 3 (sqr 2)))      ; area, with r = 2
             ^^^^^^^
== (+ 1 (* 3 4))            ; sqr
        ^^^^^^^
== (+ 1 12)                 ; *
   ^^^^^^^^
== 13                       ; +
";
    assert_eq!(trace(AREA, "").out, calculation);
    let coloured = trace(AREA, "--color always").out;
    let mut pieces = coloured.split('\x1b');
    let start = pieces.next().unwrap().to_owned();
    assert_eq!(pieces.fold(start, |text, piece| text + piece.split_once('m').unwrap().1), calculation);
    assert_ne!(coloured, calculation);
}

#[test]
fn a_redex_of_many_lines_is_underlined_on_its_first() {
    let text =
        trace("#lang htdp/bsl\n(if #true \"the very first answer\" \"the other answer\")", "--width 30").out;
    let lines =
        ["   (if #true", "   ^^^^^^^^^", "       \"the very first answer\"", "       \"the other answer\")"];
    assert_eq!(Vec::from_iter(text.lines().take(4)), lines);
}

#[test]
fn every_format_tells_of_definitions_output_verdicts_and_errors() {
    snapshot("text", EVENTFUL, &["", "--layout before-after"]);
    snapshot("markdown", EVENTFUL, &["--format markdown", "--format markdown --layout before-after --to 2"]);
    for format in ["jsonl", "latex", "latex-fragment", "beamer", "html"] {
        snapshot(format, EVENTFUL, &[&format!("--format {format}")]);
    }
}

#[test]
fn worksheets_and_their_keys() {
    for format in ["text", "markdown", "latex-fragment", "beamer", "html"] {
        let runs =
            ["--worksheet", "--answer-key"].map(|sheet| format!("--format {format} {sheet} --no-listing"));
        snapshot(&format!("worksheet_{format}"), AREA, &[&runs[0], &runs[1]]);
    }
}

#[test]
fn a_worksheet_holds_no_answer_even_out_of_sight() {
    let program = "#lang htdp/asl\n(check-expect (begin (display (* 4111 2)) (+ 9000 123)) 1)";
    for format in ["text", "markdown", "latex", "html"] {
        let [sheet, key] = ["--worksheet", "--answer-key"]
            .map(|sheet| trace(program, &format!("--format {format} {sheet}")).out);
        for answer in ["8222", "9123", "failed"] {
            assert!(key.contains(answer) && !sheet.contains(answer), "{answer} in {format}");
        }
    }
}

#[test]
fn ranges_filters_and_limits() {
    let program = "#lang htdp/isl
(define (double n) (+ n n))
(define four (* 2 (+ 1 1)))
(local [(define (quadruple n) (double (double n)))] (+ 1 (quadruple four)))
";
    let runs = [
        "--from 5 --to 6",
        "--from 99",
        "--from 3 --max-steps 1",
        "--only-calls",
        "--only-calls --layout before-after",
        "--only-calls --max-steps 7",
        "--hide arithmetic,lookups --skip double",
        "--from 3 --to 2",
        "--to 3 --width 30",
    ];
    snapshot("selections", program, &runs);
}

#[test]
fn filters_keep_the_numbers_of_steps_and_all_the_output() {
    let program = "#lang racket\n(define (say n) (display n) (display (+ n 1)))\n(say 1)\n(say 3)";
    let all = events(program, "");
    for options in ["--only-calls", "--hide builtins", "--skip say"] {
        let some = events(program, options);
        let printed = some
            .iter()
            .filter(|event| event["event"] == "output")
            .map(|event| event["text"].as_str().unwrap());
        assert_eq!(printed.collect::<String>(), "1234", "{options}");
        for step in some.iter().filter(|event| event["event"] == "step") {
            assert!(
                all.iter().any(|event| event["step"] == step["step"] && event["before"] == step["before"])
            );
        }
        assert!(some.len() < all.len() && some.last() == all.last());
    }
}

#[test]
fn a_step_in_json_has_the_promised_shape() {
    let events = events("#lang htdp/isl\n(+ 1 (local [(define x 2)] x))", "");
    let step = json!({"event": "step", "step": 1, "rule": "local", "line": 2, "column": 6,
        "before": {"text": "(+ 1 (local [(define x 2)] x))", "mark": [5, 29]},
        "after": [{"text": "(define x_0 2)", "mark": [0, 14]}, {"text": "(+ 1 x_0)", "mark": [5, 8]}]});
    assert_eq!((&events[0]["version"], &events[1]), (&json!(1), &step));
}

#[test]
fn a_cut_off_trace_says_so_in_every_format() {
    for format in ["text", "markdown", "latex", "latex-fragment", "beamer", "html", "jsonl"] {
        let Outcome { status, out, .. } = trace(ENDLESS, &format!("--format {format} --max-steps 5"));
        assert!(status == 3 && out.contains("cut off after step 5"), "{out}");
    }
    assert_eq!(trace(AREA, "--max-steps 4").status, 0);
    assert_eq!(events(ENDLESS, "").iter().filter(|event| event["event"] == "step").count(), 10_000);
}

#[test]
fn a_cut_off_trace_says_when_a_term_has_come_back() {
    let program = "#lang htdp/bsl\n(define (flip n) (flip (- 1 n)))\n(flip (+ 0 0))";
    let finding = "step 6 repeats step 2, so this never ends";
    for (options, last) in
        [("", 10_000), ("--max-steps 40 --only-calls", 40), ("--from 91 --max-steps 30", 120)]
    {
        let Outcome { status, out, .. } = trace(program, options);
        assert_eq!(status, 3, "{options}");
        assert!(out.ends_with(&format!("cut off after step {last}: {finding}.\n")), "{options}");
    }
    assert_eq!(events(program, "--max-steps 40").last().unwrap()["reason"], "limit");
    assert!(!trace(program, "--to 40").out.contains("repeats"));
    assert!(!trace(ENDLESS, "--max-steps 40").out.contains("repeats"));
}

#[test]
fn a_definition_in_cs61a_is_shown_only_if_it_takes_steps() {
    let program = "(define (f x) x)\n(define-macro (m x) x)\n(define y (+ 1 2))\n'f";
    let calculation = "   (define y (+ 1 2))
             ^^^^^^^
== (define y 3)             ; +

   'f
";
    assert_eq!(trace(program, "--lang cs61a").out, calculation);
    assert_eq!(trace(program, "--lang cs61a --layout before-after").out.matches("Value.").count(), 1);
}

#[test]
fn a_required_function_is_one_step_where_it_is_in_drracket() {
    let folder = Folder::with("(require \"library.rkt\") (define (helper n) n) (helper (sq 3))");
    folder.write(
        "library.rkt",
        "#lang racket (provide sq) (define (helper x) (* x x)) (define (sq x) (helper x))",
    );
    let terms = |options: &str| {
        let out = folder.trace(options).out;
        let rows = out.lines().filter(|line| line.starts_with('='));
        Vec::from_iter(rows.map(|row| row.split(';').next().unwrap().trim_end().to_owned()))
    };
    assert_eq!(terms("--lang bsl"), ["=* (helper 9)", "== 9"]);
    assert_eq!(terms("--lang isl -e (sq(+(*)))").last().unwrap(), "=* 1");
    for options in ["--lang bsl --into-required", "--lang asl"] {
        assert!(terms(options).iter().any(|term| term.contains("(* 3 3)")), "{options}");
    }
}

#[test]
fn a_huge_term_is_abridged_unless_it_is_asked_for_whole() {
    let program = "#lang htdp/bsl\n(define (sum n) (if (zero? n) 0 (+ n (sum (sub1 n)))))\n(sum 200)";
    let abridged = trace(program, "--from 600 --to 600").out;
    assert!(abridged.contains("--whole leaves nothing out") && !abridged.contains("200"));
    let whole = trace(program, "--from 600 --to 600 --whole").out;
    assert!(whole.contains("(+ 200") && !whole.contains('…'));
}

#[test]
fn users_text_stays_text() {
    for format in ["text", "markdown", "latex", "beamer", "html", "jsonl"] {
        assert!(!trace(HOSTILE, &format!("--format {format} --listing")).out.contains('\x1b'), "{format}");
    }
    let page = trace(HOSTILE, "--format html").out;
    assert!(page.matches("</script>").count() == 1 && !page.contains("<img"));
    let document = trace(HOSTILE, "--format latex").out;
    assert!(document.matches("\\end{document}").count() == 1 && !document.contains("\\input"));
    let markdown = trace(HOSTILE, "--format markdown").out;
    let fences: Vec<&str> = markdown.lines().map(str::trim).filter(|line| line.starts_with("```")).collect();
    assert_eq!(fences, ["````racket", "````", "```racket", "```"]);
}

#[test]
fn a_page_embeds_each_picture_once() {
    let program = "#lang htdp/bsl\n(require 2htdp/image)
        (image-width (first (cons (circle 5 \"solid\" \"red\") '())))";
    let page = trace(program, "--format html").out;
    assert_eq!((page.matches("data:image/").count(), page.matches("<use href=\"#p1\"").count()), (1, 4));
}

#[test]
fn a_files_ending_picks_its_format() {
    let folder = Folder::with(AREA);
    for (ending, format) in
        [("txt", "text"), ("md", "markdown"), ("tex", "latex"), ("HTML", "html"), ("jsonl", "jsonl")]
    {
        assert_eq!(folder.trace(&format!("-o steps.{ending}")).out, "");
        assert_eq!(folder.read(&format!("steps.{ending}")), folder.trace(&format!("--format {format}")).out);
    }
    for path in ["steps.pdf", "missing/steps.txt", "."] {
        let Outcome { status, errors, .. } = folder.trace(&format!("-o {path}"));
        assert!(status == 2 && errors.contains(path), "{errors}");
    }
}

#[test]
fn the_program_and_its_libraries_are_never_overwritten() {
    let (program, library) =
        ("#lang racket\n(require \"library.rkt\")\n(+ one 1)", "#lang racket\n(provide one)\n(define one 1)");
    let folder = Folder::with(program);
    folder.write("library.rkt", library);
    fs::create_dir(folder.path().join("inner")).unwrap();
    fs::hard_link(folder.path().join("program.rkt"), folder.path().join("link.txt")).unwrap();
    for path in ["program.rkt", "inner/../program.rkt", "library.rkt", "link.txt"] {
        assert_eq!(folder.trace(&format!("--format text -o {path}")).status, 2, "{path}");
    }
    assert_eq!(
        ["program.rkt", "link.txt", "library.rkt"].map(|name| folder.read(name)),
        [program, program, library]
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(ENDLESS);
    let mut command = folder.command("trace program.rkt --max-steps 1000000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
