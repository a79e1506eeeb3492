//! `--plain`, as someone who cannot see the screen would use it.

mod common;

use std::io::Write;
use std::process::Stdio;

/// What is said at the start, and then in answer to each line.
fn answers(arguments: &[&str], lines: &[&str]) -> Vec<String> {
    let mut command = common::substep();
    command.arg("--plain").args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all((lines.join("\r\n") + "\n").as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{text}");
    let is_drawing = |letter: char| letter == '^' || matches!(letter, '←'..='⇿' | '─'..='◿');
    assert!(
        !text.contains(|letter: char| is_drawing(letter) || (letter.is_control() && letter != '\n')),
        "{text}"
    );
    text.split_terminator("\n\n").map(String::from).collect()
}

/// Each line that is typed, with some of what must be said to it.
#[track_caller]
fn check(arguments: &[&str], dialogue: &[(&str, &str)]) {
    let answers = answers(arguments, &Vec::from_iter(dialogue.iter().map(|(line, _)| *line)));
    assert_eq!(answers.len(), dialogue.len() + 1, "{answers:#?}");
    for ((line, expected), answer) in dialogue.iter().zip(&answers[1..]) {
        assert!(answer.contains(expected), "{line:?} gets\n{answer}");
    }
}

#[test]
fn steps_go_both_ways_over_and_out() {
    check(
        &["examples/factorial.rkt"],
        &[
            ("", "Step 2 of 21. (zero? 3) is #false.\nRedex: (zero? 3)\nResult: #false"),
            ("term", "After: (cond [#false 1] [else (* 3 (factorial (- 3 1)))])"),
            ("back", "Step 1 of 21."),
            ("find (factorial 2)", "Redex: (factorial 2)"),
            ("over", "(factorial 2) gives 2"),
            ("back over", "Redex: (factorial 2)"),
            ("step", "Redex: (zero? 2)"),
            ("stack", "Inside (factorial 2)\nInside (factorial 3)"),
            ("out", "(factorial 2) gives 2"),
            ("g", "step"),
            ("20", "(* 2 1) is 2."),
            ("dance", "There is no command dance."),
            ("projector", "needs the full screen"),
            ("help", "find the bug, or d:"),
        ],
    );
}

#[test]
fn the_prompt_takes_a_definition_on_several_lines() {
    check(
        &["examples/factorial.rkt"],
        &[
            ("(define (twice x)", "It is not finished."),
            ("  (* 2 x))", "You typed (define (twice x)"),
            ("(twice (factorial 3))", "In the end it gives 12"),
            ("(thrice 1)", "thrice: this function is not defined"),
            ("to the file", "On line 9: (factorial 3)"),
        ],
    );
}

#[test]
fn the_hunt_finds_the_bug() {
    check(
        &["examples/find-the-bug.rkt"],
        &[
            ("outline", "(list 3 2 3 4 3 5)) 30) failed"),
            ("first failure", "The test on line 10 failed. Actual value 20 differs from 30"),
            ("find the bug", "Call: (longest-run (list 2 3 3 4 5))\nGives: 3"),
            ("no", "Call: (longest-run (list 3 4 5))"),
            ("undo", "Call: (longest-run (list 2 3 3 4 5))"),
            ("y", "Call: (straight? (list 3 2 3 4 3 5))\nGives: #false"),
            ("n", "Call: (in-order (list 3 2 3 4 3 5))\nGives: (list 2 3 3 3 4 5)"),
            ("right", "Call: (distinct (list 3 4 5))\nGives: (list 3 4 5)"),
            ("yes", "Call: (distinct (list 3 3 3 4 5))\nGives: (list 3 3 4 5)"),
            ("wrong", "The bug is in distinct"),
        ],
    );
}

#[test]
fn a_picture_is_described_by_its_size_and_its_parts() {
    let program = "(require 2htdp/image) (beside (circle 10 'solid 'red) (square 20 'outline 'blue))";
    let parts = "40 wide and 20 high, built from 2 shapes. From the front: a solid red circle of radius 10, \
        centred at 10, 10; an outlined blue square, 20 by 20, centred at 30, 10.";
    check(&["--lang", "bsl", "-e", program], &[("go to 3", parts)]);
}

#[test]
fn a_programs_text_cannot_move_the_cursor() {
    let said = answers(
        &["--lang", "racket", "-e", r#"(display "\e[2J\a") (error "\e[H")"#],
        &["", "end", "results"],
    );
    assert!(said[3].contains("Printed: ") && said[3].contains("Error: "), "{said:#?}");
}
