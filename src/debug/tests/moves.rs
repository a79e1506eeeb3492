//! Every move, in both directions, arrives where single steps say that it should.

use proptest::prelude::*;

use super::plain::{End, Plain};
use super::{FUEL, TANGLED, every_step, timeline};
use crate::debug::Direction::{self, Backward, Forward};
use crate::debug::{Breakpoints, Filter, FilteredSteps, Goal, Move, Progress, StepKind, stack};
use crate::print::Manner;
use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State};
use crate::term::{Moment, Value};
use crate::testing::{program_with_effects, pure_program, seeded};
use crate::trace::Timeline;

/// A function of the program under test, and a condition on its one parameter with an argument that meets it.
struct Target {
    name: &'static str,
    condition: &'static str,
    argument: &'static str,
}

const TOTAL: Target = Target { name: "total", condition: "(empty? l)", argument: "'()" };
const F: Target = Target { name: "f", condition: "(equal? n 2)", argument: "2" };

struct Trial {
    text: String,
    timeline: Timeline,
    plain: Plain,
    cursors: Vec<usize>,
}

impl Trial {
    /// Moves start from no more than about `most` events, spread over the run.
    fn new(language: &str, text: &str, most: usize) -> Trial {
        let timeline = timeline(language, text);
        let plain = Plain::of(every_step(&timeline));
        let cursors = (0..plain.steps.len()).step_by(plain.steps.len().div_ceil(most)).collect();
        Trial { text: text.into(), timeline, plain, cursors }
    }

    fn moment(&self, index: usize) -> Moment {
        Moment(self.timeline.start().0 + index as u64)
    }

    /// The run is explored no further than the cursor, until a move takes it on.
    fn check(
        &mut self,
        what: &str,
        goal: &Goal,
        direction: Direction,
        expected: impl Fn(&Plain, usize) -> Option<usize>,
    ) {
        self.timeline = Timeline::spaced(self.timeline.program().clone(), 7);
        for cursor in self.cursors.clone() {
            let moment = self.moment(cursor);
            while self.timeline.furthest().moment() <= moment {
                self.timeline.explore(1);
            }
            let mut seek = Move::new(goal.clone(), direction, moment, &mut self.timeline);
            let mut progress = std::iter::repeat_with(|| seek.work(&mut self.timeline, FUEL));
            let found = progress.find(|progress| *progress != Progress::Working);
            let expected = expected(&self.plain, cursor).map(|index| Progress::Arrived(self.moment(index)));
            let (text, [redex, _]) = (&self.text, &self.plain.texts[cursor]);
            assert_eq!(
                found,
                expected.or(Some(Progress::NotFound)),
                "{what}, {direction:?} from {moment:?} at {redex} in\n{text}"
            );
        }
    }

    /// The goal is the nearest event that `is_wanted`.
    fn check_nearest(&mut self, what: &str, goal: Goal, is_wanted: impl Fn(&Plain, usize) -> bool) {
        self.check(what, &goal, Forward, |plain, cursor| {
            (cursor + 1..plain.steps.len()).find(|index| is_wanted(plain, *index))
        });
        self.check(what, &goal, Backward, |plain, cursor| {
            (0..cursor).rfind(|index| is_wanted(plain, *index))
        });
    }

    fn over(&mut self) {
        self.check("over", &Goal::Over, Forward, |plain, cursor| {
            Some(plain.end(cursor, cursor).max(cursor + 1))
        });
        self.check("over", &Goal::Over, Backward, |plain, cursor| {
            let leads_here = |index: &usize| {
                plain.steps[*index].rule().is_some() && plain.ends[*index] == End::Value(cursor)
            };
            (0..cursor).find(leads_here).or(cursor.checked_sub(1))
        });
    }

    fn out(&mut self) {
        self.check("out", &Goal::Out, Forward, |plain, cursor| {
            let is_finished = |index: &usize| {
                plain.opening(*index) > cursor
                    || matches!(plain.steps[*index].event, Event::Value | Event::Error)
            };
            let end_of_form = || (cursor..plain.steps.len()).find(is_finished).unwrap_or(plain.steps.len());
            Some(
                plain
                    .stack(cursor)
                    .first()
                    .map_or_else(end_of_form, |call| plain.end(*call, cursor))
                    .max(cursor + 1),
            )
        });
        self.check("out", &Goal::Out, Backward, |plain, cursor| {
            plain
                .stack(cursor)
                .first()
                .copied()
                .or(Some(plain.opening(cursor)))
                .filter(|start| *start < cursor)
        });
    }

    fn stack(&mut self) {
        for (index, step) in self.plain.steps.iter().enumerate() {
            let found: Vec<Moment> =
                stack(&step.before, usize::MAX).calls.iter().map(|call| call.moment).collect();
            let expected: Vec<Moment> =
                self.plain.stack(index).into_iter().map(|call| self.moment(call)).collect();
            assert_eq!(
                found, expected,
                "the stack at {index}, {} in\n{}",
                self.plain.texts[index][0], self.text
            );
        }
    }

    fn breakpoints(&mut self, Target { name, condition, argument }: &Target) {
        let program = self.timeline.program().clone();
        let goal =
            |text: &str| Goal::Breakpoint(Breakpoints::new(&[text.parse().unwrap()], &program).unwrap());
        self.check_nearest(name, goal(name), |plain, index| plain.arguments(index, name).is_some());
        let is_met = |plain: &Plain, index: usize| {
            let printed = |value: &Value| plain.steps[index].before.printer().value(value, Manner::Code).text;
            plain
                .arguments(index, name)
                .is_some_and(|arguments| arguments.iter().map(printed).eq([*argument]))
        };
        self.check_nearest(condition, goal(&format!("{name} if {condition}")), is_met);
        let pattern = format!("({name} {argument})");
        self.check_nearest(&pattern, Goal::Match(pattern.parse().unwrap()), is_met);

        let source = program.sources.get(program.file);
        let line = source.position(source.text().find(&format!("(define ({name} ")).unwrap() as u32).line;
        self.check_nearest("a line", goal(&line.to_string()), |plain, index| {
            let span =
                plain.steps[index].redex().map(|redex| redex.term.span).filter(|span| !span.is_empty());
            span.is_some_and(|span| source.position(span.start).line == line)
                || plain.arguments(index, name).is_some()
        });
    }

    fn searches(&mut self) {
        for text in ["rest", "+ 1", "lambda (x", "list 3", "_1", "1 2)"] {
            self.check_nearest(text, Goal::Match(text.parse().unwrap()), |plain, index| {
                plain.texts[index].iter().any(|shown| shown.contains(text))
            });
        }
        self.check_nearest("(< ...)", Goal::Match("(< ...)".parse().unwrap()), |plain, index| {
            plain.texts[index][0].starts_with("(< ")
        });
    }

    fn filters(&mut self, Target { name, .. }: &Target) {
        let skipped = vec![Symbol::new(name)];
        let hiding = |kind| Filter { hidden: vec![kind], ..Filter::default() };
        self.filter(Filter::default(), name, |_| true);
        self.filter(hiding(StepKind::Lookups), name, |rule| rule != Rule::Lookup);
        self.filter(Filter { only_calls: true, ..Filter::default() }, name, |rule| rule == Rule::Call);
        self.filter(Filter { skipped: skipped.clone(), ..Filter::default() }, name, |_| true);
        self.filter(Filter { skipped, ..hiding(StepKind::If) }, name, |rule| {
            !matches!(rule, Rule::IfTrue | Rule::IfFalse)
        });
    }

    fn filter(&mut self, filter: Filter, name: &str, shows: impl Fn(Rule) -> bool) {
        let plain = &self.plain;
        let is_skipped = |call: usize| {
            !filter.skipped.is_empty() && plain.is_call(call) && plain.arguments(call, name).is_some()
        };
        let is_shown = |index: &usize| {
            plain.steps[*index].rule().is_none_or(&shows)
                && !(0..*index).any(|call| is_skipped(call) && plain.is_part_of(*index, call))
        };
        let shown: Vec<usize> = (0..plain.steps.len()).filter(is_shown).collect();

        let (mut filtered, mut state) =
            (FilteredSteps::new(filter.clone()), State::start(self.timeline.program().clone()));
        let passed = std::iter::repeat_with(|| filtered.next(&mut state, FUEL)).flatten();
        let passed: Vec<Moment> =
            passed.take_while(|step| step.event != Event::End).map(|step| step.moment()).collect();
        assert_eq!(passed, Vec::from_iter(shown.iter().map(|index| self.moment(*index))), "{}", self.text);

        // The event that ends a skipped call with no value is a stop of its own, for a reader who can go back.
        let ends_skipped =
            |index: usize| (0..index).any(|call| is_skipped(call) && plain.ends[call] == End::Escape(index));
        let is_stop = |index: &usize| {
            shown.contains(index) || ends_skipped(*index) && plain.steps[*index].rule().is_none_or(&shows)
        };
        let stops: Vec<usize> = (0..plain.steps.len()).filter(is_stop).collect();
        let all = self.cursors.clone();
        self.cursors.retain(|cursor| shown.contains(cursor));
        let goal = Goal::Shown(filter);
        self.check("a filter", &goal, Forward, |plain, cursor| {
            stops.iter().copied().find(|index| *index > cursor).or(Some(plain.steps.len()))
        });
        self.check("a filter", &goal, Backward, |_, cursor| {
            stops.iter().copied().rfind(|index| *index < cursor)
        });
        self.cursors = all;
    }
}

fn on_tangled_programs(check: impl Fn(&mut Trial)) {
    TANGLED.iter().for_each(|(language, text)| check(&mut Trial::new(language, text, usize::MAX)));
}

#[test]
fn over_among_escapes() {
    on_tangled_programs(Trial::over);
}

#[test]
fn out_among_escapes() {
    on_tangled_programs(Trial::out);
}

#[test]
fn the_stack_among_escapes() {
    on_tangled_programs(Trial::stack);
}

#[test]
fn breakpoints_among_escapes() {
    on_tangled_programs(|trial| trial.breakpoints(&F));
}

#[test]
fn searches_among_escapes() {
    on_tangled_programs(Trial::searches);
}

#[test]
fn filters_among_escapes() {
    on_tangled_programs(|trial| trial.filters(&F));
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(32) })]

    #[test]
    fn moves_in_random_programs(seed: u64, has_effects: bool) {
        let (language, text) = if has_effects { program_with_effects(seed) } else { pure_program(seed) };
        let mut trial = Trial::new(language, &text, 12);
        trial.over();
        trial.out();
        trial.stack();
        trial.breakpoints(&TOTAL);
        trial.searches();
        trial.filters(&TOTAL);
    }
}
