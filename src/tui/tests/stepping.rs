//! The usual screen and its plain moves.

use super::{Driver, launch};
use crate::session::{Document, EXAMPLES};
use crate::tui::{Alphabet, Button, Depth, Input, Look, Mouse, Request, Theme};

#[test]
fn a_step_forward_and_back() {
    Driver::example("fibonacci", (80, 24))
        .look()
        .keys("→ Space PageDown → → → → ← PageUp")
        .snapshot("stepping");
}

#[test]
fn a_wide_screen_has_the_sides_side_by_side_and_keys_rearrange_it() {
    let mut driver = Driver::example("fibonacci", (120, 35));
    driver.keys("]").snapshot("wide");
    driver.keys("|").shows("\n─ after").shows("─ definitions").keys("z").lacks("─ definitions");
    driver.keys("| z").shows("╮╭ after").shows("─ definitions");
}

#[test]
fn the_terms_panes_grow_with_the_term_and_keep_their_size_until_the_next_form() {
    let program = "(define (sum n) (if (= n 0) 0 (+ (sum (- n 1)) n)))\n(sum 12)\n(+ 1 2)";
    let mut driver = Driver::new("bsl", program, (100, 30));
    let bottom = |driver: &Driver| driver.text().lines().position(|line| line.starts_with('╰'));
    let at_first = bottom(&driver);
    let grown = bottom(driver.keys("g").enter("45"));
    assert!(grown > at_first);
    assert_eq!(bottom(driver.keys("Home")), grown);
    assert_eq!(bottom(driver.keys("}")), at_first);
}

#[test]
fn long_lines_of_the_source_wrap() {
    let program = "(define (greet name)\n\
        \t(string-append \"Good morning to you, \" name \", and welcome\" (string-upcase \"back\")))\n\
        (greet \"日本\")";
    Driver::new("bsl", program, (70, 20)).keys("→").snapshot("wrapped_source");
}

#[test]
fn the_sides_stack_on_a_narrow_screen() {
    Driver::example("area", (40, 12)).look().keys("→ →").snapshot("narrow");
}

#[test]
fn the_ends_say_that_they_are_the_ends() {
    let mut driver = Driver::new("bsl", "(+ 1 (* 2 3))", (60, 12));
    driver.keys("End").shows("step 2 of 2").keys("→").shows("step 2 of 2").shows("This is the last step.");
    driver.keys("Home").shows("step 1 of 2").keys("←").shows("This is the first step.");
}

#[test]
fn the_cursor_stops_at_a_value_only_if_it_took_no_step() {
    let mut driver = Driver::new("bsl", "(+ 1 2) \"hello\" (* 2 2)", (80, 24));
    driver.shows("step 1 of 2").keys("→").shows("This is a value").look().keys("→").snapshot("lone_value");
}

#[test]
fn an_error_is_the_last_step() {
    let program = "(define (sign n)\n  (cond [(< n 0) -1]\n        [(> n 0) 1]))\n(+ 1 (sign 0))";
    Driver::new("bsl", program, (80, 24)).keys("End").snapshot("run_time_error");
}

#[test]
fn a_syntax_error_is_shown_as_an_error_is() {
    Driver::new("bsl", "(define (twice n) (* 2 n))\n(twise 4)", (80, 24)).snapshot("syntax_error");
}

#[test]
fn a_program_of_definitions_offers_the_prompt() {
    let mut driver = Driver::new("bsl", "(define (twice n) (* 2 n))", (80, 24));
    driver.look().keys("→").enter("(twice 4)").snapshot("only_definitions");
}

#[test]
fn drrackets_header_is_hidden() {
    let header = ";; inserted by DrRacket\n;; to record the language\n\
        #reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a) (read-case-sensitive #t) (teachpacks ()))\n";
    Driver::new("bsl", &format!("{header}(+ 1 2)"), (80, 24))
        .shows("4 (+ 1 2)")
        .lacks("reader")
        .lacks("DrRacket");
}

#[test]
fn the_outline_goes_to_a_test() {
    Driver::example("grades", (80, 24)).keys("Tab ↓").look().keys("Enter").snapshot("outline");
}

#[test]
fn braces_move_by_whole_forms() {
    let mut driver = Driver::new("bsl", "(+ 1 (+ 1 1)) (* 2 (* 2 2)) (- 3 3)", (60, 12));
    driver
        .keys("}")
        .shows("step 3 ")
        .keys("}")
        .shows("step 5 ")
        .keys("}")
        .shows("No expression or test comes");
    driver.keys("← {").shows("step 3 ").keys("{").shows("step 1 ");
}

#[test]
fn from_a_constants_steps_one_key_goes_to_the_first_test() {
    let mut driver = Driver::new("bsl", "(define A (* 2 3)) (define B (+ A 1)) (check-expect B 7)", (80, 12));
    driver.shows("} next test").keys("}").shows("(check-expect B 7)").keys("{").shows("step 1 ");
}

#[test]
fn the_prompt_steps_an_expression_and_escape_returns_to_the_file() {
    let mut driver = Driver::example("fibonacci", (80, 24));
    driver.keys("→ → :").enter("(fib 1)").shows("step 1 of 3").look().keys("Esc").shows("step 3 of 43");
    driver.keys(": ↑").snapshot("prompt");
}

#[test]
fn a_step_can_be_reached_by_its_number() {
    let mut driver = Driver::example("fibonacci", (80, 24));
    driver.keys("g").enter("17").shows("step 17 of 43").keys("g").enter("99").shows("step 43 of 43");
    driver.keys("g").enter("x").shows("x is not the number of a step.");
}

#[test]
fn with_no_program_the_examples_are_on_offer() {
    let mut driver = Driver::launched(launch(Document::blank()), (80, 24));
    driver.shows("fibonacci").enter("fibo").shows("fibonacci.rkt").shows("step 1 of 43");
}

#[test]
fn every_example_opens_and_runs_to_its_end() {
    for example in EXAMPLES {
        let mut driver = Driver::example(example.name(), (100, 30));
        assert!(driver.app.workspace.session().program().mistake.is_none(), "{}", driver.text());
        driver.shows("step ").keys("→ End").shows("step ");
    }
}

#[test]
fn the_help_lists_the_keys_and_a_key_leaves_it() {
    let mut driver = Driver::example("fibonacci", (120, 45));
    driver.keys("?").snapshot("help");
    driver.keys("→").shows("step 2 of 43").lacks("Step forward");
    driver.resize((60, 12)).keys("?").lacks("Quit").keys(&"PageDown ".repeat(12)).shows("What it becomes");
}

#[test]
fn the_command_list_is_searched() {
    let mut driver = Driver::example("fibonacci", (80, 12));
    driver
        .keys("Ctrl-P l a s t Space s t e p")
        .look()
        .keys("Enter")
        .shows("step 43 of 43")
        .snapshot("commands");
}

#[test]
fn a_built_in_is_described() {
    Driver::new("bsl", "(sqr 3)", (80, 24))
        .keys("D Enter")
        .shows("> (sqr")
        .keys("Esc D")
        .enter("sqrr")
        .shows("Did you mean");
}

#[test]
fn quitting_works_from_every_screen() {
    for keys in ["q", "Ctrl-C", "? q", "Tab q", "t q", "v q", ": Ctrl-C", "Ctrl-P Ctrl-C", "E q"] {
        assert_eq!(Driver::example("area", (80, 24)).keys(keys).app.request, Some(Request::Quit), "{keys}");
    }
    assert_eq!(Driver::example("area", (80, 24)).keys(": q").app.request, None);
}

#[test]
fn pasted_text_goes_to_the_prompt_and_is_not_taken_for_keys() {
    let mut driver = Driver::example("area", (80, 24));
    driver.send(Input::Paste("(sqr ; quickly\r\n 9)".into()));
    assert_eq!(driver.app.request, None);
    driver.keys("Enter").shows("(sqr 9) is 81.");
}

#[test]
fn the_mouse_moves_along_the_timeline_and_presses_hints() {
    let mut driver = Driver::example("fibonacci", (80, 24));
    driver.mouse(Mouse::Press(Button::Left), (78, 22)).shows("step 43 of 43");
    driver.mouse(Mouse::Drag(Button::Left), (1, 22)).shows("step 1 of 43");
    driver.mouse(Mouse::Wheel(1), (40, 22)).shows("step 2 of 43");
    driver.click("outline").shows("╭ outline").click("→ 3").shows("step 1 of 43");
}

#[test]
fn the_redex_stays_in_view_and_the_term_scrolls() {
    let items = "\"a long enough item\" ".repeat(30);
    let mut driver = Driver::new("bsl+", &format!("(list \"first\" {items} (+ 1 2))"), (80, 16));
    driver.shows("   (+ 1 2))").lacks("(list").keys(&"↑ ".repeat(30)).shows("(list");
    driver.mouse(Mouse::Wheel(1), (5, 5)).lacks("(list");
}

#[test]
fn ascii_and_no_colour_lose_nothing() {
    let mut driver = Driver::new("isl+", "((λ (x) (* x x)) 3)\n(check-expect 1 2)", (80, 24));
    driver.app.look = Look::new(Theme::Terminal, Depth::None, Alphabet::Ascii);
    driver.keys("Home").snapshot("ascii");
    for keys in ["?", "Esc Tab", "Esc t", "Esc End"] {
        assert!(driver.keys(keys).text().is_ascii());
    }
}

#[test]
fn the_theme_changes_on_a_key() {
    let mut driver = Driver::example("area", (80, 24));
    driver
        .keys("T")
        .shows("Theme: light")
        .keys("T T")
        .shows("Theme: high-contrast")
        .keys("T")
        .shows("Theme: terminal");
}

#[test]
fn results_and_output_have_no_pane_until_there_are_some() {
    let mut driver = Driver::new("asl", "(+ 1 (* 2 3))\n(display \"hello\")", (80, 30));
    driver.lacks("─ results").lacks("─ output").keys("→").shows("─ results").lacks("─ output");
    driver.keys("→").shows("─ output").keys("Home").lacks("─ results").lacks("─ output");
}

#[test]
fn a_message_of_several_lines_is_one_line_among_the_results() {
    Driver::new("racket", "(car 1)", (120, 24))
        .keys("End")
        .shows("✗ car: contract violation expected: pair? given: 1");
}

#[test]
fn a_mismatched_bracket_is_marked_with_the_one_that_it_should_close() {
    let driver = Driver::new("bsl", "(cond [else (+ 1 2])", (80, 24));
    assert_eq!(driver.highlighted(), "(]");
}

#[test]
fn a_line_of_the_source_breaks_outside_its_strings() {
    let program = "(check-expect (string-upcase \"a\") \"one two three four\")";
    Driver::new("bsl", program, (80, 24)).shows("     \"one two three four\")");
}

#[test]
fn a_long_title_leaves_room_for_the_count_of_hidden_rows() {
    let mut driver = Driver::launched(launch(Document::blank()), (40, 12));
    driver.shows("╭ choose an example, or... ─").keys("PageDown").shows("or... ─").shows(" ↑4 ");
}

#[test]
fn a_long_outline_counts_every_test_and_reaches_the_last() {
    let tests: String =
        (1..=300).map(|number| format!("(check-expect (min {number} 299) {number})\n")).collect();
    let mut driver = Driver::new("bsl", &tests, (80, 24));
    driver.keys("Tab").shows("299 passed · 1 failed").shows("↓280").keys("End").shows("↑280");
    driver.shows("✗ (check-expect (min 300 299) 300)").keys("Enter").shows("(min 300 299) is 299.");
}

#[test]
fn a_definition_that_has_a_value_says_why() {
    let mut driver = Driver::new("cs61a", "(define (twice n) (* 2 n))\n'twice", (80, 24));
    driver.shows("Its value is the name that it defines.").keys("→").shows("This is a value");
}

#[test]
fn a_file_of_definitions_alone_invites_an_expression_in_every_language() {
    for language in &crate::language::LANGUAGES {
        let mut driver = Driver::new(language.id, "(define (triple n) (* 3 n))\n(define x 1)", (80, 24));
        driver.shows("nothing to step").keys("← End").shows("nothing to step");
        driver.keys("→").enter("(triple x)").keys("End").shows("is 3.");
    }
}

#[test]
fn a_click_on_each_arrow_of_the_hint_steps_its_own_way() {
    Driver::example("area", (80, 24)).click("→ step").shows("step 2 of").click("←→").shows("step 1 of");
}
