//! The diagrams of SICP's sections 3.2 and 3.3, and one of CS 61A.

use super::Driver;

fn at_step(language: &str, name: &str, step: u64, size: (u16, u16)) -> Driver {
    let path = format!("{}/tests/diagrams/{name}", env!("CARGO_MANIFEST_DIR"));
    let mut driver = Driver::new(language, &std::fs::read_to_string(path).unwrap(), size);
    driver.keys("g").enter(&step.to_string());
    driver
}

#[test]
fn the_figures_of_the_courses() {
    let figures = [
        ("scheme", "withdraw", 10),
        ("scheme", "account", 15),
        ("scheme", "sharing", 10),
        ("scheme", "cycle", 5),
        ("scheme", "queue", 30),
        ("cs61a", "closure", 4),
    ];
    for (language, name, step) in figures {
        let mut driver = at_step(language, &format!("{name}.scm"), step, (120, 35));
        driver.keys("M").look().resize((80, 24)).snapshot(&format!("diagram_{name}"));
    }
}

#[test]
fn the_diagram_goes_back_with_the_steps() {
    let mut driver = at_step("scheme", "withdraw.scm", 10, (100, 30));
    driver
        .keys("M")
        .says("50 (was 100)")
        .keys("←")
        .lacks("(was")
        .says("balance_1 100")
        .keys("M")
        .lacks("global");
}

#[test]
fn frames_that_nothing_reaches_are_drawn_when_asked_for() {
    at_step("scheme", "account.scm", 15, (120, 35)).keys("M").lacks("E3").keys("A").shows("E3 dispatch");
}

#[test]
fn shared_data_is_written_once_in_a_term() {
    at_step("scheme", "queue.scm", 28, (120, 35)).says("(set-cdr! #1='(#2=(a . #3=(b)) . #2#) #3#)");
}

#[test]
fn the_projector_shows_pictures_diagrams_and_the_definition_that_is_looked_up() {
    at_step("bsl", "traffic-light.rkt", 10, (80, 24)).keys("P →").shows("▀");
    at_step("isl+", "lifted.rkt", 8, (80, 24)).keys("P").shows("(define factor_0 6)");
    at_step("scheme", "account.scm", 15, (80, 24)).keys("P M").shows("E1 make-account");
}

#[test]
fn steps_can_be_bookmarked_before_the_run_has_come_to_them() {
    let mut driver = Driver::example("factorial", (60, 14));
    driver.app.workspace.session_mut().bookmark_steps(&[3, 7, 500]);
    driver
        .finish()
        .says("There is no step 500 to bookmark: the last is 21.")
        .keys("P ] ]")
        .shows("step 7 of 21 ◆");
    assert_eq!(Vec::from_iter(driver.app.workspace.session_mut().bookmarked_steps()), [3, 7]);
    driver.keys("Esc r").finish();
    assert_eq!(Vec::from_iter(driver.app.workspace.session_mut().bookmarked_steps()), [3, 7]);
}

#[test]
fn an_error_is_drawn_with_the_frames_that_it_happened_in() {
    Driver::new("scheme", "(define (f x) (car x)) (f 5)", (80, 24))
        .keys("End M")
        .shows("E1 f ◂ current")
        .lacks("returns");
}

#[test]
fn a_hunt_does_not_blame_a_function_alone_for_data_that_it_shares() {
    let program = "(define one (list 0))
        (define (make cell) (define (get) (car cell)) get)
        (define get (make one))
        (set-car! one 5)
        (get)";
    Driver::new("scheme", program, (100, 30)).keys("End d y").says("or in the value of cell");
}
