//! `substep diagram`, and the steps and exports that go with it.

mod common;
#[path = "common/folder.rs"]
mod folder;

use folder::{Folder, Outcome};

fn substep(arguments: &[&str]) -> Outcome {
    Outcome::of(
        common::substep().current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/diagrams")).args(arguments),
    )
}

fn printed(arguments: &str) -> String {
    let outcome = substep(&arguments.split(' ').collect::<Vec<_>>());
    assert_eq!((outcome.status, outcome.errors.as_str()), (0, ""));
    outcome.out
}

/// The terms of a calculation that fit on a line each.
fn terms(calculation: &str) -> Vec<&str> {
    let rows = calculation.lines().filter(|line| !line.is_empty() && !line.contains('^'));
    rows.map(|line| line[3..].split(';').next().unwrap_or_default().trim()).collect()
}

#[test]
fn condensed_steps_have_the_shapes_of_figures_1_3_and_1_4() {
    let shape = |call| substep(&["trace", "shape.scm", "--condensed", "-e", call]).out;
    assert_eq!(
        terms(&shape("(factorial 4)")),
        [
            "(factorial 4)",
            "(* 4 (factorial 3))",
            "(* 4 (* 3 (factorial 2)))",
            "(* 4 (* 3 (* 2 (factorial 1))))",
            "(* 4 (* 3 (* 2 1)))",
            "(* 4 (* 3 2))",
            "(* 4 6)",
            "24"
        ]
    );
    assert_eq!(
        terms(&shape("(fact2 3)")),
        [
            "(fact2 3)",
            "(fact-iter 1 1 3)",
            "(fact-iter 1 2 3)",
            "(fact-iter 2 3 3)",
            "(fact-iter 6 4 3)",
            "6"
        ]
    );
}

#[test]
fn a_function_keeps_its_name_in_condensed_steps() {
    let folder = Folder::with("#lang htdp/isl+\n(define (f n) (if (= n 0) 1 (* n (f (- n 1)))))\n(f 1)");
    let outcome = Outcome::of(&mut folder.command("trace --condensed program.rkt"));
    assert_eq!(terms(&outcome.out), ["(f 1)", "(* 1 (f 0))", "(* 1 1)", "1"]);
}

#[test]
fn the_names_of_one_call_share_a_suffix_and_nothing_is_shown_that_nobody_wrote() {
    let steps = printed("trace account.scm --width 200");
    for name in ["balance_1", "withdraw_1", "deposit_1", "dispatch_1", "balance_2", "with balance = 100"] {
        assert!(steps.contains(name), "no {name} in\n{steps}");
    }
    assert!(!steps.contains("(let ()") && !steps.contains("_0"), "{steps}");
    assert!(printed("trace account.scm --format jsonl").contains("(let ()"));
}

#[test]
fn every_step_of_a_stream_changes_the_text_and_a_forced_tail_shows() {
    let steps = printed("trace stream.scm --width 2000");
    assert!(terms(&steps).windows(2).all(|pair| pair[0] != pair[1]), "{steps}");
    assert!(
        steps.contains("#<stream 0 1 1 …>") && steps.contains("(cons-stream 1 (integers-from (+ 1 1)))"),
        "{steps}"
    );
}

#[test]
fn the_yin_yang_puzzle_is_still_short_at_step_30() {
    let steps = substep(&["trace", "yin-yang.scm", "--from", "30", "--to", "30"]).out;
    assert!(steps.contains("#<k") && steps.lines().count() < 16, "{steps}");
}

#[test]
fn a_picture_is_drawn_in_latex_and_follows_its_block_in_markdown() {
    for format in ["latex", "beamer"] {
        let document = printed(&format!("trace traffic-light.rkt --format {format}"));
        let mut terms = document.lines().filter(|line| !line.starts_with("\\substepsentence"));
        assert!(
            document.contains("\\pdfliteral") && terms.all(|line| !line.contains("#<image")),
            "{document}"
        );
    }
    assert!(printed("trace traffic-light.rkt --format markdown").contains("](data:image/"));
    let folder = Folder::with("#lang htdp/bsl\n(require 2htdp/image)\n(circle 5 \"solid\" \"red\")");
    assert_eq!(Outcome::of(&mut folder.command("trace program.rkt -o notes.md")).status, 0);
    let page = std::fs::read_to_string(folder.path().join("notes.md")).unwrap();
    let file =
        page.split("](").nth(1).and_then(|rest| rest.split(')').next()).expect("the page has a picture");
    assert!(folder.path().join(file).is_file(), "{page}");
}

#[test]
fn a_slide_shows_the_definition_that_it_looks_up() {
    let slide = printed("trace lifted.rkt --format beamer --from 8 --to 8 --no-listing");
    assert!(slide.contains("define"), "{slide}");
}

#[test]
fn a_diagram_is_of_a_step_that_there_is() {
    assert!(printed("diagram withdraw.scm --step 0").starts_with("global"));
    let outcome = substep(&["diagram", "withdraw.scm", "--step", "99"]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.errors.contains("there is no step 99; the last is 12"), "{}", outcome.errors);
}

#[test]
fn a_name_stays_text_in_a_diagram() {
    let folder = Folder::with("#lang racket\n(define |</svg>\\end{a}| (list \"<b>&%\"))\n(+ 1 2)");
    let [svg, latex] = ["svg", "latex"].map(|format| {
        Outcome::of(&mut folder.command(&format!("diagram program.rkt --format {format}"))).out
    });
    assert!(svg.matches("</svg>").count() == 1 && !svg.contains("<b>"), "{svg}");
    assert!(latex.contains("svg") && !latex.contains("\\end{a}"), "{latex}");
}
