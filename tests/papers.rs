//! Papers as students hand them in, marked one at a time and against a teacher's exercise.

mod common;
#[path = "common/folder.rs"]
mod folder;

use std::fs;

use common::substep;
use folder::{Folder, Outcome};
use serde_json::{Value, json};

const PROGRAM: &str = "#lang htdp/isl
(define (tag-of n) (local [(define m (- n 5))] (if (< m 0) (list 'low \"it's\" -1/2) m)))
(tag-of 3)
";

/// The right calculation of its expression.
const CLEAN: &str = "   (tag-of 3)
== (local [(define m (- 3 5))] (if (< m 0) (list 'low \"it's\" -1/2) m))
== (define m_0 (- 3 5))
   (if (< m_0 0) (list 'low \"it's\" -1/2) m_0)
== (define m_0 -2)
   (if (< m_0 0) (list 'low \"it's\" -1/2) m_0)
== (if (< -2 0) (list 'low \"it's\" -1/2) m_0)
== (if #true (list 'low \"it's\" -1/2) m_0)
== (list 'low \"it's\" -1/2)
";

fn lines_of_json(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The marks of `papers` against the program in `folder`.
fn marks(folder: &Folder, papers: &[impl AsRef<[u8]>], options: &str) -> Vec<Value> {
    let name = |(index, paper)| {
        fs::write(folder.path().join(format!("{index}.txt")), paper).unwrap();
        format!("{index}.txt")
    };
    let names: Vec<String> = papers.iter().enumerate().map(name).collect();
    let command = format!("check --exercise program.rkt --format json {options}");
    let Outcome { status, out, errors } = Outcome::of(folder.command(&command).args(names));
    let marks = lines_of_json(&out);
    assert_eq!(marks.len(), papers.len(), "{errors}");
    assert_eq!(status, i32::from(marks.iter().any(|mark| mark["verdict"] != "right")));
    marks
}

/// Such as `wrong 3: wrong value`.
fn brief(mark: &Value) -> String {
    format!(
        "{} {}: {}",
        mark["verdict"].as_str().unwrap(),
        mark["right_steps"],
        mark["message"].as_str().unwrap()
    )
}

#[track_caller]
fn check_marks(program: &str, options: &str, papers: &[(&str, &str)]) {
    let texts: Vec<&str> = papers.iter().map(|(paper, _)| *paper).collect();
    for ((paper, expected), mark) in papers.iter().zip(marks(&Folder::with(program), &texts, options)) {
        assert!(brief(&mark).starts_with(expected), "{paper}\ngives {mark}, and not {expected}");
    }
}

fn check_alone(paper: impl AsRef<[u8]>, arguments: &str) -> Outcome {
    let folder = Folder::with(PROGRAM);
    fs::write(folder.path().join("work.txt"), paper).unwrap();
    Outcome::of(&mut folder.command(&format!("check work.txt {arguments}")))
}

fn kept(arguments: &str) -> Outcome {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/papers");
    Outcome::of(substep().current_dir(folder).arg("check").args(arguments.split_whitespace()))
}

#[test]
fn a_paper_must_do_the_exercise_that_was_set() {
    let papers = "skips-the-work.txt another-expression.txt edited-definition.txt";
    let Outcome { status, out, .. } = kept(&format!("--exercise len.rkt --format json {papers}"));
    let marks = lines_of_json(&out);
    let first = json!({"file": "skips-the-work.txt", "verdict": "wrong", "right_steps": 0, "steps": 9, "line": 6, "message": "steps skipped"});
    assert_eq!((status, &marks[0]), (1, &first));
    assert_eq!(brief(&marks[1]), "wrong 0: starts from another expression");
    assert_eq!(brief(&marks[2]), "wrong 0: several steps at once");
    assert_eq!(kept("--exercise len.rkt --allow-skips skips-the-work.txt").status, 0);
    let alone = kept("skips-the-work.txt");
    assert_eq!(
        (alone.status, alone.out.as_str()),
        (0, "line 5: (len (list 7)): right, 1 step (8 skipped)\n")
    );
}

#[test]
fn the_kept_papers_have_the_verdicts_of_their_clean_copies() {
    for (name, dirt, clean, verdict) in [
        ("blanks-left-in.txt", "__", "", "step 2 is wrong"),
        ("curly-quote.txt", "’", "'", "step 6 is wrong"),
    ] {
        let text = fs::read_to_string(format!("{}/tests/papers/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let [dirty, clean] = [kept(name), check_alone(text.replace(dirt, clean), "")].map(|outcome| {
            outcome
                .out
                .lines()
                .filter(|line| line.starts_with("line") || line.starts_with("error"))
                .collect::<String>()
        });
        assert!(
            dirty == clean && dirty.contains(verdict) && dirty.matches("line").count() == 1,
            "{dirty}\n{clean}"
        );
    }
    assert_eq!(kept("textbook-call.txt").out, "line 3: (twice (twice 3)): right, 4 steps\n");
    let Outcome { status, out, .. } = kept("in-comments.rkt");
    assert!(out.starts_with("line 4: (cube 1): right, 2 steps\nline 9: (cube 2): step 2 is wrong"), "{out}");
    assert!(status == 1 && out.contains("in-comments.rkt:11:3"), "{out}");
}

fn each_line(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(index, line)| change(index + 1, line) + "\n").collect()
}

/// Each way of typing `paper`, which starts with its calculation.
fn typings(paper: &str) -> Vec<String> {
    let numbered = |number: fn(usize) -> String| {
        each_line(paper, |index, line| {
            if line.starts_with("==") || index == 1 { number(index) + line } else { line.into() }
        })
    };
    let curly =
        paper.replace("\"it's\"", "“it’s”").replace("'low", "‘low").replace("1/2", "½").replace('-', "–");
    let mut ways = vec![
        paper.into(),
        curly.replace("==", "=>"),
        paper.replace(" -", " −").replace("(- ", "(— "),
        numbered(|index| format!("{index}. ")),
        numbered(|index| format!("({index})\t")),
        numbered(|index| format!("{index})")),
        numbered(|index| format!("Step {index}: ")),
        numbered(|index| format!("{index} ")),
        numbered(|_| "• ".into()),
        each_line(paper, |index, line| format!("{line}   [{index}]")),
        format!(
            "Ann O'Neil (20812345)\nCS 135: \"Stepping\", 1/0/24\n=========\nName: ______\n\nQuestion 1\n{paper}"
        ),
        format!("Ann\n# Homework 3 (late\n```racket\n{paper}```\n\nThank you!\n"),
        format!("[CS 135] Homework\nEvaluate{paper}"),
        each_line(paper, |_, line| format!("{line}______  ; a remark\n   ____________")),
        each_line(paper, |_, line| format!("{line}\n      ^^^^^~~~")),
        paper.replace("== ", "== ____").replace("-2", "__-2_").replace("#true", "____ #true ___"),
        each_line(paper, |_, line| line.trim_start().into()),
        each_line(paper, |_, line| format!("{}\n", line.trim_start())),
        each_line(paper, |_, line| format!("\t{line}  \t")),
        paper.replace(' ', "\u{a0}"),
        paper.replace("   ", "\u{3000}").replace("(if", "(\u{200b}if"),
        paper.replace("\n== ", " =\n"),
        each_line(paper, |_, line| format!(";; {line}")),
        each_line(paper, |index, line| format!("{} {line}", if index == 1 { "" } else { ";" })),
        format!("; Number -> Number\n; (listof X) -> X\n; it's (so to speak\n#|\nMy steps:\n{paper}|#\n"),
    ];
    let signs = ["⇒ ", "→ ", "⇒", "=>", "--> ", "\u{f0e8} ", "—> ", "= "];
    ways.extend(signs.map(|sign| paper.replace("== ", sign)));
    ways
}

/// Each way of saving `text`.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    let mut ways = vec![
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    let others = [
        text.replace('\n', "\r"),
        text.replace('\n', "\r\r\n"),
        text.replace('\n', "\u{2028}"),
        text.trim_end().into(),
    ];
    ways.extend([text.into(), windows, marked].into_iter().chain(others).map(String::into_bytes));
    // Notepad puts `?` for what this encoding lacks.
    let latin = |c: char| {
        let mut buffer = [0; 4];
        let (bytes, _, is_lacking) = encoding_rs::WINDOWS_1252.encode(c.encode_utf8(&mut buffer));
        if is_lacking { b'?' } else { bytes[0] }
    };
    ways.extend((!text.contains(['−', '\u{200b}', '\u{3000}'])).then(|| text.chars().map(latin).collect()));
    ways
}

#[test]
fn a_paper_has_one_mark_however_it_was_typed_and_saved() {
    let spoiled = CLEAN.replace("(< -2 0)", "(< 2 0)");
    for (paper, expected) in [(CLEAN, "right 6: "), (&spoiled, "wrong 3: wrong value")] {
        let papers: Vec<Vec<u8>> = typings(paper).iter().flat_map(|text| savings(text)).collect();
        let marks = marks(&Folder::with(PROGRAM), &papers, "");
        let misread = papers.iter().zip(marks).filter(|(_, mark)| brief(mark) != expected);
        let misread: Vec<_> =
            misread.map(|(paper, mark)| format!("{}{mark}", String::from_utf8_lossy(paper))).collect();
        assert!(misread.is_empty(), "{} misread, such as\n{}", misread.len(), misread[0]);
    }
}

#[test]
fn so_has_a_paper_that_holds_its_own_program() {
    let spoiled = CLEAN.replace("(< -2 0)", "(< 2 0)");
    for (paper, expected) in [(CLEAN, "right, 6 steps"), (&spoiled, "step 4 is wrong")] {
        for text in typings(paper).into_iter().filter(|text| !text.starts_with('[')) {
            let out = check_alone(format!("Ann O'Neil\n{PROGRAM}\n\n{text}"), "").out;
            let verdicts: Vec<&str> = out.lines().filter(|line| line.starts_with("line")).collect();
            assert!(matches!(verdicts[..], [verdict] if verdict.ends_with(expected)), "{text}\n{out}");
        }
    }
}

#[test]
fn expressions_one_after_another_are_a_calculation() {
    let bare = CLEAN.replace("== ", "\n").replace("   ", "");
    let file = |calculation: &str| {
        format!("{PROGRAM}{calculation}\n(check-expect 1 1)\n(sqr (+ 1 1))\n(sqr 2)\n4\n")
    };
    let out = check_alone(file(&bare), "").out;
    assert!(
        out.contains("(tag-of 3): right, 6 steps\n") && out.ends_with("2 of 2 calculations right.\n"),
        "{out}"
    );
    let spoiled = file(&bare.replace("(< -2 0)", "(< 2 0)"));
    let out = check_alone(&spoiled, "").out;
    assert!(out.contains("step 4 is wrong") && out.contains("no `==` between them"), "{out}");
    let (numbered, after_another) = ("1. (sqr (+ 1 1))\n2. (sqr 2)\n3. 4", format!("(sqr 9)\n{bare}"));
    assert_eq!(check_alone(numbered, "").status, 0);
    let commented = each_line(&bare, |_, line| format!("; {line}"));
    check_marks(
        PROGRAM,
        "",
        &[(&file(&bare), "right"), (&spoiled, "wrong 3"), (&after_another, "right"), (&commented, "right")],
    );
    // A program's own expressions and examples are no calculation.
    assert_eq!(check_alone(format!("{PROGRAM}(tag-of 4)\n; (tag-of 9) => 4\n; n = 3"), "").status, 2);
}

#[test]
fn a_calculation_may_stand_in_a_comment_box() {
    let out = kept("comment-box.rkt").out;
    assert!(out.ends_with("(cube 2): right, 2 steps\n"), "{out}");
}

#[test]
fn a_blank_that_was_not_filled_in_is_called_that() {
    let folder = Folder::with("(define (f x y) (* x y))\n(+ (f 1 (- 3 1)) (local [(define z 2)] (f z 4)))");
    let write = |options| Outcome::of(&mut folder.command(&format!("trace program.rkt {options}"))).out;
    for width in ["--width 80", "--width 24"] {
        let [sheet, key] = ["--worksheet", "--answer-key"].map(|kind| write(format!("{kind} {width}")));
        let [blank, filled] = [&sheet, &key].map(|text| text.split("\n==").collect::<Vec<_>>());
        let papers: Vec<String> =
            (1..blank.len()).map(|step| [&filled[..step], &blank[step..]].concat().join("\n==")).collect();
        for (step, mark) in marks(&folder, &papers, "").iter().enumerate() {
            assert_eq!(brief(mark), format!("wrong {step}: left blank"), "{}", papers[step]);
            assert!(check_alone(&papers[step], "").out.contains("error: left blank"), "{}", papers[step]);
        }
        assert_eq!(brief(&marks(&folder, &[&key], "")[0]), format!("right {}: ", blank.len() - 1));
    }
    check_marks("(+ 1 (* 2 3) 4)", "", &[("(+ 1 (* 2 3) 4)\n== (+ ___ 6 4)", "wrong 0: left blank")]);
}

#[test]
fn an_ambiguous_paper_is_told_the_cause() {
    let start = "(+ 1 (* 2 (- 5 2)))\n== (+ 1 (* 2 3))\n";
    let papers = [
        ("== + 1 6\n== 7", "unreadable 1: more than one term"),
        ("== (+ 1 6)\n== 7 or 8", "unreadable 2: more than one term"),
        ("(+ 1 6)\n== 7", "unreadable 1: no sign"),
        (">> (+ 1 6) then\n== 7", "unreadable 1: this line is neither a step nor a comment"),
        ("== (+ 1 6\n== 7)", "unreadable 1: read-syntax: expected a `)`"),
        ("== (+ 1 6))\n== 7", "unreadable 1: read-syntax: unexpected `)`"),
        ("== (＋ 1 6)\n== 7", "unreadable 1: a stray character, ＋ (U+FF0B)"),
        ("== (+ 1 ?)\n== 7", "unreadable 1: a stray character, ?"),
        ("== (+ 1 5)\n== (6", "wrong 1: wrong value"),
        ("== 7\n\n(+ 1 (* 2 (- 5 2)))\n=* 7", "unreadable 0: two calculations, at lines 1 and 5"),
        ("", "unfinished 1"),
        ("=* ...", "unfinished 1"),
        ("== (+ 1 6)\n== 7\n== 7", "wrong 3: a step too many"),
    ]
    .map(|(rest, expected)| (format!("{start}{rest}"), expected));
    check_marks(
        "(+ 1 (* 2 (- 5 2)))",
        "",
        &papers.each_ref().map(|(paper, expected)| (paper.as_str(), *expected)),
    );
}

#[test]
fn skips_are_allowed_only_when_the_teacher_says_so() {
    let program = "#lang htdp/bsl\n(define (f x) (* 2 x)) (f 2)";
    let papers = [
        "(f 2) => (* 2 2) =* 4",
        "(f 2) => 4",
        "(f 2)\n=> ...\n=> 4",
        "(f 2) => 5",
        "(f 2) => (* 2 2) =* ...",
    ];
    let strict = [
        "right 2: ",
        "wrong 0: two steps at once",
        "wrong 0: steps skipped",
        "wrong 0: wrong value",
        "unfinished 1",
    ];
    let lenient = [
        "right 2: ",
        "right 2: 1 step skipped",
        "right 2: 1 step skipped",
        "wrong 0: wrong value",
        "unfinished 1",
    ];
    for (option, expected) in [("", strict), ("--allow-skips", lenient)] {
        check_marks(program, option, &papers.into_iter().zip(expected).collect::<Vec<_>>());
    }
}

#[test]
fn an_exercise_is_each_of_the_programs_expressions_or_the_one_that_is_given() {
    let program = "(define k (+ 1 1)) (check-expect k 2) 5 (* k 3) (/ k 0)";
    let (first, second) =
        ("(* k 3) == (* 2 3) == 6\n", "(/ k 0) == (/ 2 0)\n== Error: division by zero (of course");
    let both = format!("{second}\n\n{first}");
    check_marks(
        program,
        "",
        &[(&both, "right 3"), (first, "unfinished 2: no calculation of (/ k 0)"), (second, "unfinished 0")],
    );
    check_marks(program, "-e k", &[("k == 2", "right 1"), (first, "wrong 0: starts from another")]);
    for (program, complaint) in [
        ("(define (f x) x)", "has no expression that takes a step"),
        ("(define (f x) (f x)) (f 1)", "more than 10000 steps"),
        ("(f 1)", "f: this function is not defined"),
        ("(define k (/ 1 0)) (+ 1 2)", "division by zero"),
    ] {
        let Outcome { status, errors, .. } =
            Outcome::of(&mut Folder::with(program).command("check --exercise program.rkt a.txt"));
        assert!(status == 2 && errors.contains(complaint), "{program}: {errors}");
    }
    assert_eq!(
        ["--exercise none.rkt len.rkt", "a b c", "--allow-skips len.rkt"].map(|line| kept(line).status),
        [2; 3]
    );
}

#[test]
fn an_exercise_follows_the_teachers_rules_and_libraries() {
    let folder =
        Folder::with("#lang htdp/isl+\n(require \"lib.rkt\")\n(define (f x) (and (big? x) true))\n(f 9)");
    folder.write("lib.rkt", "#lang racket\n(provide big?)\n(define (big? x) (> (* x x) 9))");
    let key = |rules| {
        Outcome::of(&mut folder.command(&format!("trace program.rkt --answer-key --rules {rules}"))).out
    };
    let keys =
        [key("drracket"), key("cs135"), "(f 9) => (and (big? 9) true) => (and true true) => true".into()];
    let briefs = |options| marks(&folder, &keys, options).iter().map(brief).collect::<Vec<_>>();
    let usual = briefs("");
    assert!(usual[0].starts_with("right") && usual[2] == usual[0], "{usual:?}");
    assert!(usual[1].ends_with("(the paper is for --rules cs135)"), "{usual:?}");
    assert_eq!(briefs("--rules cs135")[1..], ["right 5: ", "wrong 2: several steps at once"]);
    assert_eq!(Outcome::of(&mut folder.command("check 1.txt")).status, 0);
}

#[test]
fn a_broken_enormous_or_endless_paper_stops_no_other() {
    let folder = Folder::with("(define (up n) (up (+ n 1)))\n(sort (list 2 1) <)");
    let (start, deep) = ("(sort (list 2 1) <)\n", "(".repeat(100_000));
    let papers = [
        format!("{start}== (up 0)").into_bytes(),
        format!("{start}== {deep}").into_bytes(),
        b"%PDF-1.4".to_vec(),
        vec![b' '; 5 << 20],
        "(\n".repeat(20_000).into_bytes(),
        Vec::new(),
        format!("(define (sort l <) (sort l <))\n{start}== (list 1 2)").into_bytes(),
    ];
    let verdicts: Vec<Value> =
        marks(&folder, &papers, "").iter().map(|mark| mark["verdict"].clone()).collect();
    assert_eq!(
        verdicts,
        ["wrong", "unreadable", "unreadable", "unreadable", "unreadable", "unreadable", "right"]
    );
    let out =
        Outcome::of(&mut folder.command("check --exercise program.rkt missing.txt . 6.txt program.rkt")).out;
    assert!(out.contains("it is a folder") && out.contains("1 right, 3 unreadable."), "{out}");
}

#[test]
fn the_table_names_the_step_that_most_got_wrong_and_the_csv_holds_no_formula() {
    let folder = Folder::with("(+ (* 2 3) (- 5 1))");
    let names = ["a.txt", "=1+1.txt", "@b, \"c\".txt", "d;=e.txt", "é.txt"];
    let steps = [
        "(+ 6 (- 5 1)) = (+ 6 4) = 10",
        "(+ 5 (- 5 1))",
        "(+ 6 (- 5 1)) = 10",
        "(+ 6 (- 5 1)) = (+ 6 6)",
        "(+ 6 (- 5 1))",
    ];
    // Windows has no quotation marks in its names.
    let names = names.map(|name| if cfg!(windows) { name.replace('"', "") } else { name.into() });
    names
        .iter()
        .zip(steps)
        .for_each(|(name, steps)| folder.write(name, &format!("(+ (* 2 3) (- 5 1)) = {steps}")));
    let report = |options: &str| {
        Outcome::of(folder.command(&format!("check --exercise program.rkt {options}")).args(&names)).out
    };
    let summary =
        "1 right, 3 wrong, 1 unfinished.\nMost often wrong: step 2, in 2 of 5 papers.\n(- 5 1) is 4.\n";
    assert!(report("").ends_with(summary), "{}", report(""));
    let third = format!("\"'{}\",wrong,1,3,1,two steps at once", names[2].replace('"', "\"\""));
    let rows = [
        "\u{feff}file,verdict,right_steps,steps,line,message",
        "a.txt,right,3,3,,",
        "'=1+1.txt,wrong,0,3,1,wrong value",
        &third,
        "\"d;'=e.txt\",wrong,1,3,1,wrong value",
        "é.txt,unfinished,1,3,,stops before the value",
    ];
    assert_eq!(report("--format csv"), rows.join("\r\n") + "\r\n");
}

#[test]
fn a_bundled_function_is_one_step_as_in_a_trace() {
    check_marks("#lang sicp\n(xcons 1 2)", "", &[("(xcons 1 2)\n== '(2 . 1)", "right")]);
}

const LOCAL: &str = "#lang htdp/isl
(define as 5)
(define (g n) (local [(define a (* n 2)) (define (h k) (+ k a))] (h 1)))
(g 3)";

const COPIED_DEFINITIONS: &str = "(g 3)
=> (local [(define a (* 3 2)) (define (h k) (+ k a))] (h 1))
=> (define a_0 (* 3 2)) (define (h_0 k) (+ k a_0)) (h_0 1)
=> (define a_0 6) (define (h_0 k) (+ k a_0)) (h_0 1)
=> (define a_0 6) (define (h_0 k) (+ k a_0)) (+ 1 a_0)
=> (define a_0 6) (define (h_0 k) (+ k a_0)) (+ 1 6)
=> (define a_0 6) (define (h_0 k) (+ k a_0)) 7
";

#[test]
fn lifted_definitions_may_be_copied_from_row_to_row_under_names_of_their_own() {
    let changed =
        COPIED_DEFINITIONS.replace("6) (define (h_0 k) (+ k a_0)) 7", "5) (define (h_0 k) (+ k a_0)) 7");
    let (taken, unrenamed) = (COPIED_DEFINITIONS.replace("a_0", "as"), COPIED_DEFINITIONS.replace("_0", ""));
    for (rules, without_a_suffix) in [("drracket", "right"), ("cs135", "wrong 1")] {
        let papers = [
            (COPIED_DEFINITIONS, "right"),
            (&*changed, "wrong 5: wrong definition"),
            (&*taken, "wrong 1"),
            (&*unrenamed, without_a_suffix),
        ];
        check_marks(LOCAL, &format!("--rules {rules}"), &papers);
    }
}

#[test]
fn a_sloppy_paper_is_read_or_left_to_the_teacher() {
    let program = "#lang htdp/bsl\n(define (f x) (+ 0.5 (* x x)))\n(f 2)";
    let papers = [
        ("(f 1)\n(f 2)\n\n; (f 2)\n; (+ 0.5 (* 2 2))\n; (+ 0.5 4)\n; 4.5", "right"),
        ("Step\tTerm\n0\t(f 2)\n1\t(+ 0.5 (* 2 2))\n2\t(+ 0.5 4)\n3\t4.5\n", "right"),
        ("(f 2)\n(+ 0.5 (* 2 2))\n(+ 0.5 4) ; => 4.5", "right"),
        ("(f 2)\n(+ 0.5 (* 2 2))\n=> (+ 0.5 4)\n=> 4.5", "unreadable 0: no sign"),
        ("(f 2)\n(+ 0.5 (* 2 2))\n(+ 0.5 4)\n= 4.5", "unreadable 0: no sign"),
        (
            "(f 2)\n== ________\n   (+ 0.5 (* 2 2))\n== (+ 0.5 ________)\n   (+ 0.5 4)",
            "unreadable 1: the blank",
        ),
        ("(f 2)\n=> (+ 0,5 (* 2 2))", "unreadable 0: a stray comma"),
        ("(f 2)\n=> (+ 0.5 (* 2 2))\n=> (+ ... 4)", "unreadable 1: dots"),
    ];
    check_marks(program, "", &papers);
}

#[test]
fn inside_a_sort_only_its_own_error_is_right() {
    let papers =
        [("(sort (list 2 'a) <)\n== (/ 1 0)", "wrong"), ("(sort (list 2 'a) <)\n== (< 2 'a)", "right")];
    check_marks("#lang htdp/isl\n(sort (list 2 'a) <)", "", &papers);
}

#[test]
fn swapped_files_are_named_so() {
    let folder = Folder::with(PROGRAM);
    folder.write("work.txt", CLEAN);
    let errors = Outcome::of(&mut folder.command("check program.rkt work.txt")).errors;
    assert!(errors.contains("name the calculation first"), "{errors}");
}

#[test]
fn a_question_mark_of_a_pattern_is_no_stray() {
    let program = "#lang racket\n(match (+ 1 1) [(? odd?) 0] [_ 1])";
    let paper = "(match (+ 1 1) [(? odd?) 0] [_ 1])\n== (match 3 [(? odd?) 0] [_ 1])";
    check_marks(program, "", &[(paper, "wrong 0: wrong value")]);
}
