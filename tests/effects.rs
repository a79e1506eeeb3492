//! What the tables cannot hold: worlds with events, input, files, verdicts and violations.
//!
//! The worlds' results and messages are those of Racket 8.7's own `2htdp/universe`.

mod common;
#[path = "effects/verdicts.rs"]
mod verdicts;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Stdio;

use serde_json::Value;
use substep::Program;

const WORLD: &str = "(require 2htdp/universe 2htdp/image) (define (draw n) (square n 'solid 'red))";

/// The JSON report of `program`, run from a file in `folder`.
fn report_in(folder: &Path, language: &str, program: &str, options: &[&str], input: &str) -> Value {
    let file = folder.join("program.rkt");
    fs::write(&file, program).expect("the folder can be written");
    let mut command = common::substep();
    command.args(["run", "--format", "json", "--seed", "1", "--lang", language]).args(options).arg(file);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("substep runs");
    child.stdin.take().expect("the input is a pipe").write_all(input.as_bytes()).expect("the input is taken");
    serde_json::from_slice(&child.wait_with_output().expect("substep ends").stdout)
        .expect("the report is JSON")
}

fn scratch() -> tempfile::TempDir {
    tempfile::tempdir().expect("there is a temporary folder")
}

fn report(language: &str, program: &str, options: &[&str]) -> Value {
    report_in(scratch().path(), language, program, options, "")
}

/// The output, and then the error.
fn shown(report: &Value) -> String {
    let [output, error] = ["output", "error"].map(|part| report[part].as_str().unwrap_or_default());
    format!("{output}{error}").trim_end().into()
}

fn messages(report: &Value, kind: &str) -> Vec<String> {
    let all = report[kind].as_array().expect("the report lists them");
    all.iter().map(|one| one["message"].as_str().expect("each has a message").into()).collect()
}

fn play(world: &str, events: &str) -> String {
    shown(&report("racket", &format!("{WORLD} {world}"), &["--events", events]))
}

fn steps(language: &str, program: &str) -> Vec<String> {
    let program = Program::from_text(language, program).expect("the program is sound");
    program.trace().map(|step| step.before().to_string()).collect()
}

#[test]
fn a_world_ends_in_the_state_that_its_events_lead_to() {
    for (clauses, events, last) in [
        ("[on-tick add1]", "tick*5", "5"),
        ("[on-tick add1] [stop-when (λ (n) (= n 3))]", "tick*9", "3"),
        ("[on-tick add1 0.01 4]", "tick*9", "4"),
        ("[on-tick (λ (n) (if (= n 2) (stop-with 7) (add1 n)))]", "tick*9", "7"),
        ("[on-tick (λ (n) (make-package (add1 n) 'a))]", "tick*2", "2"),
        ("[on-key (λ (n key) (+ n (string-length key)))]", "key:left tick release:up key:space", "5"),
        ("[on-release (λ (n key) (+ n (string-length key)))]", "key:left release:up", "2"),
        (
            "[on-mouse (λ (n x y event) (if (mouse=? event \"button-down\") (- x y) n))]",
            "click:9,2 move:1,1",
            "7",
        ),
        (
            "[on-pad (pad-handler [up add1])] [on-key (λ (n key) (* n 10))]",
            "key:w key:up key:left key:x",
            "20",
        ),
    ] {
        assert_eq!(play(&format!("(big-bang 0 [to-draw draw] {clauses})"), events), last, "{clauses}");
    }
    assert_eq!(play("(animate draw)", "tick*4"), "4");
    assert_eq!(play("(run-movie 1 (list (draw 1) (draw 2)))", "tick*9"), "'()");
}

#[test]
fn a_world_draws_every_state_but_the_last() {
    let world = "(define ((saying word) n) (printf \"~a ~a, \" word n) (draw n))
                 (big-bang 0 [to-draw (saying 'draw)] [on-tick add1] [stop-when (λ (n) (= n 2)) (saying 'last)])";
    assert_eq!(play(world, "tick*9"), "draw 0, draw 1, last 2, 2");
}

#[test]
fn a_worlds_clauses_are_evaluated_with_or_without_events() {
    let world = "(big-bang 5 [to-draw draw] [on-tick missing])";
    assert_eq!([play(world, ""), play(world, "tick")], ["missing: unbound identifier"; 2]);
}

#[test]
fn a_handler_is_stepped_inside_its_big_bang() {
    let mut command = common::substep();
    let folder = scratch();
    let file = folder.path().join("world.rkt");
    fs::write(&file, format!("{WORLD} (define (tock n) (+ n 1)) (big-bang 5 [on-tick tock] [to-draw draw])"))
        .expect("it is written");
    let output = command
        .args(["trace", "--lang", "racket", "--format", "jsonl", "--events", "tick"])
        .arg(file)
        .output()
        .expect("substep runs");
    let events = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
    let terms: Vec<String> =
        events.filter_map(|event| event["before"]["text"].as_str().map(String::from)).collect();
    let wanted = [
        "(big-bang (tock 5) [on-tick tock] [to-draw draw])",
        "(big-bang (+ 5 1) [on-tick tock] [to-draw draw])",
        "(big-bang 6 [on-tick tock] [to-draw draw])",
        "(big-bang 6 [on-tick tock] [to-draw (draw 6)])",
    ];
    assert!(terms.windows(wanted.len()).any(|run| run == wanted), "{terms:#?}");
}

#[test]
fn worlds_complain_as_racket_does() {
    let mistakes = include_str!("effects/world-mistakes.txt").lines().filter(|line| !line.starts_with(';'));
    for case in mistakes.collect::<Vec<_>>().chunks(2) {
        assert_eq!(play(case[0], "tick"), case[1].trim(), "{}", case[0]);
    }
}

#[test]
fn nothing_uses_the_network() {
    for (program, who) in [
        ("(big-bang 0 [to-draw draw] [register LOCALHOST])", "register"),
        ("(universe 0 [on-new draw] [on-msg draw])", "universe"),
        ("(launch-many-worlds 1 2)", "launch-many-worlds"),
        ("(require 2htdp/batch-io) (with-handlers ([void void]) (url-exists? \"page\"))", "url-exists?"),
    ] {
        assert_eq!(
            play(program, "tick"),
            format!("{who}: this needs the network, which substep does not use")
        );
    }
}

#[test]
fn the_example_game_can_be_won_and_lost() {
    let game = include_str!("../examples/catch.rkt");
    assert_eq!(shown(&report("bsl", game, &["--events", "tick*70"])), "0");
    assert_eq!(shown(&report("bsl", game, &["--events", "key:left*4 tick*70"])), "1");
}

#[test]
fn input_is_read_across_lines() {
    let typed = |language, program, input| shown(&report_in(scratch().path(), language, program, &[], input));
    assert_eq!(
        typed("asl", "(read) (read) (read) (read)", "(1\n 2) a\n\n\"b\nc\"\n"),
        "(list 1 2)\n'a\n\"b\\nc\"\n#<eof>"
    );
    assert_eq!(
        typed("racket", "(list (read-char) (read-line) (read) (read-line))", "ab c\nd e\n"),
        "'(#\\a \"b c\" d \" e\")"
    );
    assert_eq!(typed("bsl", "(require 2htdp/batch-io) (length (read-words 'stdin))", "a b\nc\n"), "3");
    assert_eq!(typed("asl", "(read)", "(1\n"), "read: expected a `)` to close `(`");
}

#[test]
fn exit_ends_the_program_without_an_error() {
    let report = report("racket", "1 (with-handlers ([void void]) (exit 0)) 2", &[]);
    assert_eq!((shown(&report), &report["error"]), ("1".into(), &Value::Null));
}

#[test]
fn sleeping_only_moves_the_clock() {
    assert_eq!(
        shown(&report(
            "asl",
            "(define start (current-seconds)) (sleep 86400) (>= (current-seconds) (+ start 86400))",
            &[]
        )),
        "#true"
    );
}

#[test]
fn writes_reach_the_disk_only_when_allowed() {
    let program = "(with-output-to-file \"a.txt\" (λ () (display 1)))
                   (call-with-output-file \"a.txt\" (λ (port) (write \"b\" port) (newline port)) #:exists 'append)
                   (file->lines \"a.txt\")
                   (with-handlers ([exn:fail:filesystem? (λ (e) 'refused)]) (open-output-file \"a.txt\"))";
    for (options, on_disk) in [(&[][..], None), (&["--write-files"], Some("1\"b\"\n".to_owned()))] {
        let folder = scratch();
        assert_eq!(
            shown(&report_in(folder.path(), "racket", program, options, "")),
            "'(\"1\\\"b\\\"\")\n'refused"
        );
        assert_eq!(fs::read_to_string(folder.path().join("a.txt")).ok(), on_disk);
    }
}

#[test]
fn files_and_folders_are_found_beside_the_program() {
    let folder = scratch();
    fs::create_dir_all(folder.path().join("top/a/deep"))
        .and(fs::create_dir(folder.path().join("top/b")))
        .expect("folders can be made");
    fs::write(folder.path().join("top/a/poem.txt"), "one two\r\nthree\r\n").expect("it is written");
    let program = "(require 2htdp/batch-io) (require htdp/dir)
                   (define (outline d) (list (dir-name d) (map file-size (dir-files d)) (map outline (dir-dirs d))))
                   (read-words/line \"top/a/poem.txt\")
                   (equal? (outline (create-dir \"top\")) '(\"top\" () ((\"a\" (16) ((\"deep\" () ()))) (\"b\" () ()))))
                   (read-file (write-file \"new.txt\" \"kept\\n\"))
                   (read-file \"none.txt\")";
    let text = shown(&report_in(folder.path(), "isl", program, &[], ""));
    let start = "(list (list \"one\" \"two\") (list \"three\"))\n#true\n\"kept\"\n\
                 read-file: file \"none.txt\" not found in ";
    assert!(text.starts_with(start), "{text}");
}

#[test]
fn a_music_library_is_read_as_tracks_and_as_lists() {
    let folder = scratch();
    fs::write(folder.path().join("music.xml"), include_str!("effects/music.xml")).expect("it is written");
    let program = "(require 2htdp/itunes) (read-itunes-as-tracks \"music.xml\")
                   (second (read-itunes-as-lists \"music.xml\"))";
    assert_eq!(
        shown(&report_in(folder.path(), "isl", program, &[], "")),
        "(list (make-track \"Air & Gigue\" \"Bach\" \"Suites\" 270000 2 \
         (make-date 2002 7 17 3 55 14) 5 (make-date 2011 5 1 17 35 3)))\n\
         (list (list \"Name\" \"Unplayed\") (list \"Podcast\" #true))"
    );
}

#[test]
fn a_page_is_given_as_html() {
    let program = "(require 2htdp/web-io) (show-in-browser '(p ((id \"a\")) \"1 < 2\" (br) (b) nbsp))";
    assert_eq!(shown(&report("isl", program, &[])), "\"<p id=\\\"a\\\">1 &lt; 2<br/><b></b>&nbsp;</p>\"");
}

#[test]
fn deep_markup_overflows_nothing() {
    let program = "(require 2htdp/batch-io)
                   (xexpr? (simulate-file read-xexpr (apply string-append (make-list 50000 \"<a>\"))))";
    assert_eq!(shown(&report("isl", program, &[])), "#true");
}
