//! Mutation, output and input.

use super::Driver;

#[test]
fn set_rewrites_a_counters_definition() {
    Driver::example("counter", (90, 26)).keys("/").enter("(set! _ 1)").snapshot("counter");
}

#[test]
fn a_mutation_shows_through_both_aliases() {
    Driver::example("aliasing", (90, 26)).keys("→ →").snapshot("aliases");
}

#[test]
fn a_cyclic_graph_prints_finitely() {
    Driver::example("cycle", (90, 26)).keys("End ←").snapshot("cycle");
}

#[test]
fn output_appears_at_its_step_and_goes_on_stepping_back() {
    let mut driver = Driver::new("asl", "(begin (display (* 6 7)) (newline) (display (* 9 9)))", (80, 24));
    driver
        .keys("End")
        .shows(" 42\n")
        .shows(" 81\n")
        .look()
        .keys("Home")
        .lacks(" 42\n")
        .lacks(" 81\n")
        .snapshot("output");
}

#[test]
fn read_asks_once_and_is_replayed() {
    let mut driver = Driver::new("asl", "(+ 1 (read))", (80, 24));
    driver.look().keys("→").enter("41").shows("(+ 1 41)").keys("End").shows("is 42.");
    driver.keys("Home").shows("(+ 1 41)").snapshot("read");
}

#[test]
fn the_input_can_be_ended() {
    Driver::new("asl", "(eof-object? (read))", (80, 24)).keys("→ Ctrl-D End").shows("#true");
}

#[test]
fn a_write_that_is_held_back_is_named() {
    let program = "(with-output-to-file \"notes.txt\" (lambda () (display 1)))";
    Driver::new("asl", program, (120, 30)).keys("End").shows("wrote notes.txt in memory only");
}

#[test]
fn one_key_goes_to_the_last_change_of_a_variable() {
    let mut driver = Driver::new("asl", "(define n 0)\n(set! n 5)\n(* 2 3)\n(+ n 1)", (80, 24));
    driver
        .keys("} }")
        .shows("Replace n with")
        .look()
        .keys("m")
        .shows("Change the definition of n.")
        .snapshot("last_change");
}

#[test]
fn one_key_goes_to_the_last_change_of_a_structure() {
    let mut driver = Driver::example("aliasing", (90, 26));
    driver.keys("End ← m").shows("(make-account 100)))").shows("No earlier step changed");
    driver.keys("← ← m").shows("changes the value").keys("m").shows("No earlier step changed");
}

#[test]
fn earlier_output_is_reached_without_a_mouse() {
    let program = "(for-each (lambda (n) (printf \"<~a>\\n\" n)) (build-list 30 add1))";
    let mut driver = Driver::new("asl", program, (80, 30));
    driver.keys("End").shows("<30>").lacks("<1>").keys("l l l");
    assert!(driver.highlighted().contains("output"));
    driver.keys(&"↑ ".repeat(30)).shows("<1>").lacks("<30>").keys("l");
    assert!(!driver.highlighted().contains("output"));
}

#[test]
fn a_definition_is_not_taken_for_the_change_that_follows_it() {
    let mut driver = Driver::new("asl", "(define y 1) (define x 0) (set! y 2) (+ x 1)", (80, 24));
    driver.keys("} m").shows("Replace x with").shows("No earlier step changed");
}

#[test]
fn output_may_be_mostly_empty_lines() {
    let program = "(display (make-string 40000 #\\newline)) (display (string-upcase \"done\"))";
    Driver::new("racket", program, (80, 24)).keys("End").shows(" DONE\n");
}
