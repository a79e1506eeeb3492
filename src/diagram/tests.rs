use std::collections::BTreeMap;

use proptest::prelude::*;

use super::drawing::{Part, Point, at};
use super::*;
use crate::reduce::{Event, Rule};
use crate::term::{Binding, Focus, Kind, Name, Term};
use crate::testing::{load, program_with_effects, pure_program, seeded};

const MOST_STEPS: usize = 120;

const PROGRAMS: [(&str, &str); 9] = [
    ("scheme", include_str!("../../tests/diagrams/withdraw.scm")),
    ("scheme", include_str!("../../tests/diagrams/account.scm")),
    ("scheme", include_str!("../../tests/diagrams/sharing.scm")),
    ("scheme", include_str!("../../tests/diagrams/cycle.scm")),
    ("scheme", include_str!("../../tests/diagrams/queue.scm")),
    ("scheme", include_str!("../../tests/diagrams/stream.scm")),
    ("scheme", include_str!("../../tests/diagrams/yin-yang.scm")),
    ("cs61a", include_str!("../../tests/diagrams/closure.scm")),
    ("cs61a", "(define (f x) (define y (* x 2)) (define x (+ y 1)) (lambda (z) (+ x y z))) ((f 1) 2)"),
];

fn steps(language: &str, text: &str) -> Vec<Step> {
    let program = load(language, text);
    assert!(program.mistake.is_none(), "{text}");
    let (telling, mut state) = (program.usual_telling(), State::start(program));
    let all = std::iter::repeat_with(|| Step::take(&mut state).told(telling));
    all.take_while(|step| step.event != Event::End).take(MOST_STEPS).collect()
}

/// The value that a reader of the diagram finds for a name in the term, going outward from the current frame.
fn read_off<'d>(diagram: &'d Diagram, name: &str) -> Option<&'d Value> {
    let current = diagram.frames.iter().find(|frame| frame.standing == frames::Standing::Current);
    let outward = std::iter::successors(current, |frame| {
        let (parent, _) = frame.parent.as_ref()?;
        diagram.frames.iter().find(|frame| frame.number == *parent)
    });
    let mut bindings = outward.flat_map(|frame| frame.bindings.iter().rev());
    bindings.find(|binding| binding.name.clone() + &binding.suffix == name)?.value.as_ref()
}

/// Every variable that a step uses, as an operand or by a lookup, has the value that the diagram before it gave.
/// Says how many there were.
fn check_bindings(language: &str, text: &str) -> usize {
    let mut count = 0;
    for step in steps(language, text).iter().filter(|step| step.rule().is_some()) {
        let (diagram, Some(redex)) = (Diagram::before(step, USUAL_ROOM), step.redex()) else { continue };
        let used: Vec<(&Term, Value)> = match (&redex.term.kind, &step.after.focus) {
            (Kind::Call, _) => redex.term.operands.iter().zip(step.operands()).collect(),
            (_, Focus::Value(value)) if step.rule() == Some(Rule::Lookup) => {
                vec![(&redex.term, value.clone())]
            }
            _ => Vec::new(),
        };
        for (term, value) in used {
            let name = match &term.kind {
                // An operand that is assigned to may have changed since it was looked up.
                Kind::Local(local) if !local.is_assigned() || step.rule() == Some(Rule::Lookup) => {
                    local.name()
                }
                Kind::Global(global)
                    if step.rule() == Some(Rule::Lookup) && !matches!(value, Value::Operation(_)) =>
                {
                    global.name
                }
                _ => continue,
            };
            let name = match &term.kind {
                Kind::Local(local) if let Some(Binding::Lifted(variable)) = redex.env.lookup(local) => {
                    step.printer_of(&step.before).name(&Name::Lifted(variable.clone()))
                }
                _ => name.to_string(),
            };
            let drawn = read_off(&diagram, &name);
            assert!(
                drawn.is_some_and(|drawn| drawn.eqv(&value)),
                "{name} at step {} of\n{text}",
                step.number()
            );
            count += 1;
        }
    }
    count
}

fn places_of(part: &Part) -> Vec<Point> {
    let row = |start: &Point, end: Point| (start.x..end.x).map(|x| at(x, start.y)).collect();
    match part {
        Part::Text(start, _) | Part::Boxes(start, _) => row(start, part.end()),
        // It starts on its dot.
        Part::Arrow(points) => points[1..].to_vec(),
        Part::Frame(..) | Part::Parent(..) => Vec::new(),
    }
}

fn check_layout(language: &str, text: &str) {
    for step in steps(language, text) {
        for width in [24, 39, 59] {
            let drawing = Diagram::after(&step, USUAL_ROOM).drawing(width);
            let mut places: Vec<Point> = drawing.parts.iter().flat_map(|(part, _)| places_of(part)).collect();
            let count = places.len();
            places.sort_unstable();
            places.dedup();
            assert_eq!(places.len(), count, "at step {}:\n{}", step.number(), drawing.lines().join("\n"));
        }
    }
}

#[test]
fn the_books_programs_are_drawn_as_they_run_and_nothing_overlaps() {
    let used: usize = PROGRAMS.iter().map(|(language, text)| check_bindings(language, text)).sum();
    assert!(used > 50, "only {used} uses of variables were compared");
    PROGRAMS.iter().for_each(|(language, text)| check_layout(language, text));
}

#[test]
fn a_frame_keeps_its_number_and_its_parent() {
    for (language, text) in PROGRAMS {
        let mut known = BTreeMap::new();
        for frame in steps(language, text).iter().flat_map(|step| Diagram::after(step, USUAL_ROOM).frames) {
            let about = (frame.maker, frame.parent);
            assert!(
                *known.entry(frame.number).or_insert(about.clone()) == about,
                "{} in\n{text}",
                frame.name
            );
        }
    }
}

#[test]
fn set_cdr_moves_one_arrow_and_no_box() {
    let text = "(define a (list 1 2 3)) (define b (list 4)) (set-cdr! (cdr a) b)";
    let step = steps("scheme", text).into_iter().rfind(|step| step.rule().is_some()).unwrap();
    let [before, after] = [Diagram::before, Diagram::after].map(|make| {
        let parts = make(&step, USUAL_ROOM).drawing(60).parts.into_iter().map(|(part, _)| part);
        let placed = parts.filter(|part| matches!(part, Part::Boxes(..) | Part::Arrow(_)));
        placed.map(|part| (matches!(part, Part::Arrow(_)), places_of(&part))).collect::<Vec<_>>()
    });
    let moved: Vec<bool> =
        before.iter().filter(|part| !after.contains(part)).map(|(is_arrow, _)| *is_arrow).collect();
    assert_eq!((moved, before.len()), (vec![true], after.len()));
}

#[test]
fn letters_that_join_take_the_columns_that_they_were_given() {
    for word in ["لا لا لا لا", "👍🏽👍🏽", "❤️❤️"] {
        let text = format!("(define greeting-of-the-day \"{word}\") (+ 1 2)");
        let drawing = Diagram::after(&steps("racket", &text)[0], USUAL_ROOM).drawing(60);
        assert!(drawing.lines().iter().any(|line| line.ends_with(&format!("\"{word}\""))), "{word}");
    }
}

#[test]
fn data_with_no_fields_is_written_in_words() {
    let text = "(define-struct nothing ()) (define n (make-nothing)) (define v (vector)) (+ 1 2)";
    let lines = Diagram::after(&steps("asl", text).pop().unwrap(), USUAL_ROOM).drawing(60).lines().join("\n");
    assert!(
        lines.contains("(make-nothing)") && lines.contains("(vector)") && !lines.contains('['),
        "{lines}"
    );
}

#[test]
fn large_data_is_folded_and_can_be_opened() {
    let step = steps("scheme", "(define v (vector->list (make-vector 40 0))) (car v)").pop().unwrap();
    assert!(Diagram::after(&step, USUAL_ROOM).drawing(60).is_folded);
    assert!(!Diagram::after(&step, 40).drawing(60).is_folded);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_binding_is_the_value_that_the_reducer_looks_up(seed: u64) {
        for (language, text) in [pure_program(seed), program_with_effects(seed)] {
            check_bindings(language, &text);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn nothing_overlaps_however_the_pairs_are_tangled(changes in prop::collection::vec((any::<bool>(), 0..5usize, 0..5usize), 1..7)) {
        let pairs = (0..5).map(|index| format!("(define p{index} (cons {index} '()))"));
        let changes = changes.iter().map(|(is_car, one, other)| format!("(set-{}! p{one} p{other})", if *is_car { "car" } else { "cdr" }));
        check_layout("scheme", &pairs.chain(changes).collect::<String>());
    }
}
