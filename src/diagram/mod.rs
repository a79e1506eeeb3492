//! Environment diagrams, and boxes and pointers. They are a view of the reducer's state, made only when asked for.
//!
//! `frames` and `data` make the model, `layout` and `routing` put it on a grid as a `Drawing`, and that is turned
//! into letters or into lines.

mod data;
mod drawing;
mod frames;
mod layout;
mod letters;
mod routing;
mod strokes;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use self::drawing::{Drawing, Tone};
pub use self::strokes::{ROW_HEIGHT, Stroke};
use crate::debug::{Observer, approach, observe};
use crate::print::{Budget, Manner, Printer};
use crate::reader::Symbol;
use crate::reduce::{Event, State};
use crate::term::{Frame, Layer, Value, Wording};
use crate::trace::Step;

/// How many nodes are drawn for one variable, unless the user unfolds.
pub const USUAL_ROOM: usize = 12;
/// The frames that nothing reaches are found by running so many events again.
pub const RECENT_EVENTS: u64 = 2000;

const BRIEF: Budget = Budget { frames: 0, term: 12, value: 12 };

pub struct Diagram {
    frames: Vec<frames::Frame>,
    /// Whether there were too many frames to show them all.
    has_more_frames: bool,
    data: data::Data,
    convention: Convention,
}

#[derive(Clone, Copy, PartialEq)]
enum Convention {
    /// Each frame hangs from the one that encloses it.
    Sicp,
    /// Frames stand in the order of their making, and name their parents.
    Cs61a,
}

/// The two ends of a step, both put as the step is.
#[derive(Clone, Copy)]
struct Sides<'a> {
    step: &'a Step,
    before: Printer<'a>,
    after: Printer<'a>,
}

struct MadeLayers(Vec<Rc<Layer>>);

impl Observer for MadeLayers {
    fn entered(&mut self, frame: &Frame, _: usize) {
        let is_new = |layer: &&Rc<Layer>| self.0.last().is_none_or(|last| last.born < layer.born);
        self.0.extend(frame.env.layers().next().filter(is_new).cloned());
    }
}

impl Diagram {
    /// How things stand once `step` is done, with what it changed. `room` is as `USUAL_ROOM`.
    pub fn after(step: &Step, room: usize) -> Diagram {
        Diagram::with_layers(step, room, Vec::new())
    }

    /// How things stand while `step` is still to come.
    pub fn before(step: &Step, room: usize) -> Diagram {
        Diagram::after(&untaken(step), room)
    }

    /// As `after`, and with every frame that has been made since `earlier`, reached or not.
    pub fn since(mut earlier: State, step: &Step, room: usize) -> Diagram {
        let mut made = MadeLayers(Vec::new());
        observe(&mut earlier, &mut made, &mut { u64::MAX }, step.moment());
        approach(&mut earlier, &mut made);
        Diagram::with_layers(&Step::take(&mut earlier).told(step.telling), room, made.0)
    }

    fn with_layers(step: &Step, room: usize, recent: Vec<Rc<Layer>>) -> Diagram {
        // An error unwinds the frames that would explain it.
        let stuck = (step.event == Event::Error).then(|| untaken(step));
        let step = stuck.as_ref().unwrap_or(step);
        let settled = frames::Settled::after(step);
        let [before, after] =
            [&step.before, &settled.state].map(|state| step.printer_of(state).within(BRIEF));
        let sides = Sides { step, before, after };
        let (frames, has_more_frames) = frames::frames(sides, &settled, recent, room);
        let convention = if matches!(after.dialect.wording, Wording::Cs61a(_)) {
            Convention::Cs61a
        } else {
            Convention::Sicp
        };
        Diagram {
            data: data::Data::of(sides, &frames, &settled.state, room),
            frames,
            has_more_frames,
            convention,
        }
    }
}

/// `step`, with the state before it on both sides.
fn untaken(step: &Step) -> Step {
    Step { after: step.before.clone(), ..step.clone() }
}

fn function_name(name: Option<Symbol>) -> &'static str {
    name.map_or("λ", |name| name.as_str())
}

/// A value that is not drawn as a node, in a few words.
fn words(value: &Value, printer: &Printer) -> String {
    match (value, printer.dialect.wording) {
        (Value::Closure(function), wording) => {
            let (name, parameters) = (function_name(function.lambda.name), printer.parameters(function));
            let parent = printer.frame(function.env.frame());
            match wording {
                Wording::Cs61a(_) => format!("func {name}{parameters} [parent={parent}]"),
                _ => format!("{name} {parameters} of {parent}"),
            }
        }
        (Value::Continuation(context), _) => format!("continuation k{}", context.capture.0),
        (Value::Symbol(symbol), Wording::Racket | Wording::Cs61a(_)) => symbol.to_string(),
        _ => printer.value(value, Manner::Code).text,
    }
}
