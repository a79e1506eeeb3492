//! What must hold of any bytes that are handed in as a paper.

use std::rc::Rc;

use super::{CalculationFile, Exercise, Grade, Layout, Marker, Skips, Standard, Verdict, as_typed};
use crate::export::TRACE_BUDGET;
use crate::reduce::{Program, Settings};
use crate::runtime::{Feed, Nowhere};
use crate::source::{Colour, Source, Sources};

const PROGRAM: &str = "#lang htdp/isl+
(define (f x) (local [(define y (+ x 1))] (sort (list y 1) <)))
(+ 1 (* 2 3))
(f 1)";
const MOST_STEPS: u64 = 100;

/// Marks `bytes` alone and against an exercise, and panics if a mark makes no sense.
pub fn mark_any_paper(bytes: &[u8]) {
    let Ok(paper) = Source::decode("paper.txt", bytes) else { return };
    let (source, settings) = (Source::from_text("program.rkt", PROGRAM), Settings::default());
    let program = Program::load(source.clone(), &settings, Rc::new(Nowhere));
    let standard = |skips| Standard { skips, longest_leap: MOST_STEPS, abridging: TRACE_BUDGET };
    let [strict, lenient] = [Skips::Nowhere, Skips::Anywhere].map(|skips| {
        let exercise = Exercise::of(program.clone(), Feed::default(), standard(skips), MOST_STEPS);
        let exercise = exercise.ok().expect("the program is an exercise");
        let mark = exercise.mark(&paper);
        assert!(mark.right_steps <= exercise.steps());
        assert!(mark.line.is_none_or(|line| line <= as_typed(&paper).line_count()));
        mark.verdict
    });
    assert!(strict != Verdict::Right || lenient == Verdict::Right, "leave to skip made a right paper wrong");
    let (paper, mut sources) = (as_typed(&paper), Sources::default());
    sources.add(paper.clone());
    for layout in Layout::ALL {
        let file = CalculationFile::read(&paper, program.language.dialect.reading, layout);
        let mut errors = Vec::from_iter(file.flaw.clone());
        let marker = Marker {
            file: &file,
            program: (!file.has_definitions()).then(|| source.clone()),
            settings: settings.clone(),
            host: Rc::new(Nowhere),
            feed: Feed::default(),
            standard: standard(Skips::WhereSigned),
        };
        for marked in marker.mark(Colour::Plain) {
            assert!(!file.quoted(marked.start).is_empty());
            match marked.grade {
                Grade::Unreadable(error) => errors.push(error),
                Grade::Wrong { place, .. } => assert!(!file.quoted(place).is_empty()),
                _ => {}
            }
        }
        assert!(errors.iter().all(|error| !error.render(&sources, Colour::Plain).is_empty()));
    }
}
