//! The debugger's moves. `(fib 4)` calls `(fib 3)` at step 6 and `(fib 2)` at steps 11 and 30.

use super::Driver;

fn fibonacci() -> Driver {
    Driver::example("fibonacci", (80, 24))
}

fn at_step(number: u64) -> Driver {
    let mut driver = fibonacci();
    driver.keys("g").enter(&number.to_string());
    driver
}

#[test]
fn over_and_back_over() {
    let mut driver = at_step(6);
    driver
        .look()
        .keys("n")
        .shows("(fib 3) → 2, in 23 steps")
        .look()
        .keys("N")
        .shows("step 6 of")
        .snapshot("over");
}

#[test]
fn over_the_whole_expression_shows_its_value() {
    fibonacci()
        .keys("n")
        .shows("(fib 4) → 3, in 43 steps")
        .keys("n")
        .shows("This is the last step.")
        .keys("N")
        .shows("step 1 of");
}

#[test]
fn out_and_back_out() {
    at_step(13).look().keys("o").shows("(fib 2) → 1").snapshot("out");
    at_step(13)
        .keys("O")
        .shows("step 11 of")
        .keys("O")
        .shows("step 6 of")
        .keys("O O")
        .shows("inside no call");
}

#[test]
fn the_next_and_previous_call() {
    let mut driver = fibonacci();
    driver.keys("]").shows("step 6 of").keys("]").shows("step 11 of").keys("[ [").shows("step 1 of");
    driver.keys("[").shows("No call of fib comes before this step.");
}

#[test]
fn the_first_failure_and_then_the_others() {
    let mut driver = Driver::new(
        "bsl",
        "(check-expect 1 1)\n(check-expect (+ 1 1) 3)\n(check-expect (* 2 2) 5)",
        (80, 24),
    );
    driver.look().keys("!").snapshot("failure");
    driver.keys("!").shows("Actual value 4").keys("!").shows("Actual value 2");
    fibonacci().keys("!").shows("No test fails");
}

#[test]
fn an_error_in_a_test_is_marked_in_the_source_where_it_arose() {
    let mut driver = Driver::new("bsl", "(define (f x) (+ x 1))\n(check-expect (f \"a\") 2)", (80, 24));
    assert!(driver.keys("!").shows("expects a number").highlighted().ends_with("(+ x 1)"));
}

#[test]
fn a_breakpoint_on_a_condition_in_both_directions() {
    let mut driver = fibonacci();
    driver
        .keys("c")
        .shows("There are no breakpoints")
        .keys("b")
        .enter("(= n 2)")
        .keys("c")
        .shows("step 11 of");
    driver
        .keys("c")
        .shows("step 30 of")
        .keys("c")
        .shows("No breakpoint comes after")
        .keys("C")
        .shows("step 11 of");
    driver.keys("B").snapshot("breakpoints");
    driver.keys("Enter Esc c").shows("There are no breakpoints");
}

#[test]
fn a_breakpoint_on_this_function_or_on_none() {
    fibonacci().keys("b Enter c").shows("step 6 of").keys("b").enter("fob").shows("fob").shows("break at ›");
}

#[test]
fn a_click_in_the_margin_sets_a_breakpoint_on_the_line() {
    let mut driver = Driver::new("bsl", "(+ 1 2)\n(+ 3 4)\n(+ 5 6)", (80, 24));
    driver.click("3 (+ 5").shows("◆3 (+ 5").keys("c").shows("step 3 of 3");
    driver.keys("← b Enter").shows("◆2 (+ 3");
}

#[test]
fn the_command_line_opens_at_a_breakpoint() {
    let mut driver = fibonacci();
    driver.app.workspace.start_with(vec!["fib if (= n 2)".parse().unwrap()], None).unwrap();
    driver.settle();
    driver.shows("step 11 of");
}

#[test]
fn a_search_for_a_pattern_in_both_directions() {
    let mut driver = Driver::example("insertion-sort", (90, 24));
    driver.keys("/").look().enter("(insert _ '())").snapshot("search");
    let first = driver.app.workspace.session().moment();
    assert!(driver.keys("f").app.workspace.session().moment() > first);
    assert_eq!(driver.keys("F").app.workspace.session().moment(), first);
    driver.keys("/").enter("zebra").shows("No match for zebra comes after this step. F looks back.");
}

#[test]
fn the_stack_lists_the_calls_and_a_click_goes_to_one() {
    let mut driver = at_step(17);
    driver.keys("s").snapshot("stack");
    driver.click("(fib 3)  n = 3").shows("step 6 of").keys("s").lacks("─ stack");
}

#[test]
fn the_tree_opens_folds_and_jumps() {
    let mut driver = Driver::example("fibonacci", (80, 14));
    driver.keys("t").look().keys("↓ → ↓").look().keys("Enter").snapshot("tree");
    driver.keys("t").click("▾ (fib 4)").lacks("(fib 3) →").click("▸").click("(fib 3) →").shows("step 6 of");
}

#[test]
fn the_tree_opens_as_far_as_the_call_that_the_cursor_is_in() {
    let mut driver = at_step(13);
    driver.keys("t").settle();
    driver.shows("▾ (fib 4)").shows("▾ (fib 3)").shows("▸ (fib 2)");
    assert!(driver.highlighted().contains("(fib 2) → 1") && driver.highlighted().contains("step 11"));
}

#[test]
fn tail_calls_read_as_a_loop() {
    let program = "(define (down n) (if (= n 0) \"done\" (down (- n 1))))\n(down 3)";
    Driver::new("bsl", program, (70, 10)).keys("t").snapshot("tail_calls");
}

#[test]
fn a_value_is_followed_back_to_its_source() {
    let mut driver = Driver::new(
        "bsl",
        "(define (twice n) (* 2 n))\n(define (pass x) x)\n(+ (pass (twice 21)) 1)",
        (80, 20),
    );
    driver.keys("End v").look().keys("Enter").snapshot("origin");
    driver.keys("Enter").shows("step 2 of 4").keys("Enter Enter").shows("21 is written on line 3.");
    driver.keys("Esc").shows("←→ step");
}

#[test]
fn a_click_selects_a_value_and_a_second_follows_it() {
    let mut driver = Driver::new("bsl", "(+ (* 6 7) (* 5 5))", (80, 20));
    driver.keys("End").click("42").shows("where from?").click("42").shows("step 1 of 3");
}

#[test]
fn hidden_steps_keep_their_numbers_and_can_be_opened() {
    let mut driver = fibonacci();
    driver.keys("h Enter").look().keys("Esc →").shows("step 6 of 43").snapshot("only_calls");
    driver.keys(".").shows("step 7 of").keys(", ,").shows("step 5 of").keys("←").shows("step 1 of");
}

#[test]
fn a_function_can_be_treated_as_a_built_in() {
    let program = "(define (cube n) (* n (sqr n)))\n(+ (cube 2) (cube 3))";
    let mut driver = Driver::new("bsl", program, (80, 20));
    driver
        .keys("h End Enter Enter")
        .shows("(cube 2) is 8.")
        .look()
        .keys("→")
        .shows("step 4 of 7")
        .snapshot("skipped");
    driver.keys("←").shows("step 1 of 7").keys(".").shows("(sqr 2) is 4.");
}

#[test]
fn a_constants_value_can_show_as_its_name() {
    let mut driver = Driver::new("bsl+", "(define PRIMES (list 2 3 5))\n(length PRIMES)", (80, 12));
    driver.keys("End").shows("(length (list 2 3 5))").keys("=").shows("(length PRIMES)");
}

#[test]
fn the_hunt_asks_about_calls_and_an_answer_can_be_undone() {
    let mut driver = Driver::example("find-the-bug", (99, 26));
    let question = driver.keys("d").shows("right?").text();
    driver.says("(longest-run (list 2 3 3 4 5)) → 3");
    assert_ne!(driver.keys("y").text(), question);
    assert_eq!(driver.keys("u").text(), question);
    driver
        .click("longest-run")
        .keys("→")
        .shows("Answer with y or n.")
        .keys("Esc")
        .lacks("right?")
        .shows("Replace (longest-run");
}

#[test]
fn the_moves_work_in_every_language() {
    let program = "(define (twice n) (* 2 n))\n(+ (twice (+ 1 2)) (twice 5))";
    for language in ["bsl", "bsl+", "isl", "isl+", "asl", "racket", "scheme", "cs61a", "cs61a-2024"] {
        let mut driver = Driver::new(language, program, (110, 24));
        driver.keys("b").enter("twice").keys("c").shows("with 3 for n").keys("]").shows("with 5 for n");
        driver
            .keys("C")
            .shows("with 3 for n")
            .keys("n")
            .shows(" → 6, in 2 steps")
            .keys("N → o")
            .shows(" → 6");
        driver.keys("/").enter("(* 2 _)").shows("(* 2 5) is 10.").keys("F").shows("(* 2 3) is 6.");
        driver.keys("O").shows("with 3 for n").keys("t").shows("(twice 3) → 6").shows("(twice 5) → 10");
    }
}

#[test]
fn the_help_opens_over_a_question_and_gives_it_back() {
    let mut driver = Driver::example("find-the-bug", (99, 26));
    let question = driver.keys("d y").text();
    assert_eq!(driver.keys("?").shows("Step forward").keys("Esc").text(), question);
    driver.keys("n y y n").shows("The bug is in").keys("→ ? Esc").lacks("The bug is in");
    Driver::new("bsl", "(sqr 3)", (80, 24)).keys("D Enter ?").shows("Step forward");
}

#[test]
fn the_end_of_a_trail_offers_no_further_question() {
    let mut driver = Driver::new("bsl", "(+ 1 2)", (80, 24));
    driver.keys("v").shows("where from?").keys("Enter").shows("1 is written on line 1.").lacks("where from?");
    driver.keys("→").shows("where from?");
}

#[test]
fn a_trail_through_a_tail_marks_the_list_that_holds_it() {
    let mut driver = Driver::new("bsl+", "(length (rest (append (list 1) (list 2 3))))", (80, 12));
    driver.keys("End v Enter").shows("step 2 of 3").keys("Enter").shows("step 1 of 3");
    assert_eq!(driver.highlighted(), "(list 1 2 3)");
}

#[test]
fn an_expect_is_a_test_like_any_other() {
    let program = "(define (inc n) (+ n 2))\n(define (f n) (* 2 (inc n)))\n(expect (f 1) 4)";
    let mut driver = Driver::new("cs61a-2024", program, (80, 24));
    driver.keys("Tab").shows("outline · 1 failed").shows("✗ (expect (f 1) 4)");
    driver
        .keys("Esc !")
        .shows("Expected 4, but received 6.")
        .keys("d")
        .shows("(inc 1)")
        .keys("n")
        .shows("the bug");
}

#[test]
fn a_cs61a_students_tests_are_listed_reached_and_hunted() {
    let mut setup = super::setup();
    setup.settings.course_tests = crate::syntax::CourseTests::Run;
    let source = setup.host.open_source("tests/courses/hw/hw.scm".as_ref()).unwrap();
    let mut launch = super::launch(crate::session::Document::file(source, &setup));
    launch.setup = setup;
    let mut driver = Driver::launched(launch, (80, 24));
    driver
        .shows("because hw.ok lists")
        .keys("Tab")
        .look()
        .keys("Esc !")
        .shows("Expected 13, but received 10.")
        .look();
    driver.keys("d").says("(square 3) → 6").keys("n").shows("bug is in square").snapshot("cs61a_tests");
}
