//! A world at play. A handler's call stands in the state's place, and any other call in its own clause:
//! `(big-bang (tock 5) [on-tick tock] [to-draw show])`, then `(big-bang 6 [on-tick tock] [to-draw (show 6)])`.

use std::rc::Rc;

use super::{Clause, Keyword, NAME, Player};
use crate::builtins::teachpacks::universe::{final_state, is_pad, unpacked};
use crate::picture::{Point, Real};
use crate::runtime::{Call, WorldEvent};
use crate::term::{Fault, Progress, Shape, Term, Value, WorldState};

const USUAL_TICK_SECONDS: f64 = 1.0 / 30.0;
const LARGEST_SIDE: u64 = 2000;

/// What the world is waiting for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Event,
    /// The next state, from this clause's function.
    Handler(Keyword),
    /// Whether `check-with` accepts the state, and which clause gave that state, if any did.
    Check(Option<Keyword>),
    StopWhen,
    Drawing,
    LastDrawing,
}

#[derive(Clone)]
struct Running {
    clauses: Rc<[Clause<Value>]>,
    player: Player,
    state: Value,
    stage: Stage,
    /// The latest event that had a handler, and the one that gave the state.
    event: Option<WorldEvent>,
    cause: Option<WorldEvent>,
    ticks: u64,
    has_drawn: bool,
    /// Whether the state came from `stop-with`.
    is_final: bool,
}

pub(super) fn start(
    call: &mut Call,
    state: Value,
    clauses: Vec<Clause<Value>>,
    player: Player,
) -> Result<Term, Fault> {
    // A world that nobody plays never gets as far as the network.
    let matters = |clause: &&Clause<Value>| player == Player::Present || clause.keyword != Keyword::Register;
    clauses.iter().filter(matters).try_for_each(|clause| clause.check(call))?;
    call.effects.scene = None;
    let world = Running {
        clauses: clauses.into(),
        player,
        state,
        stage: Stage::Event,
        event: None,
        cause: None,
        ticks: 0,
        has_drawn: false,
        is_final: false,
    };
    let state = world.state.clone();
    Ok(world.enter(call, &state, None))
}

impl Stage {
    /// The clause and the position in it of the function that is being asked about the state.
    fn asked(self) -> Option<(Keyword, usize)> {
        match self {
            Stage::Event | Stage::Handler(_) => None,
            Stage::Check(_) => Some((Keyword::CheckWith, 0)),
            Stage::StopWhen => Some((Keyword::StopWhen, 0)),
            Stage::Drawing => Some((Keyword::Draw, 0)),
            Stage::LastDrawing => Some((Keyword::StopWhen, 1)),
        }
    }
}

impl Running {
    fn clause(&self, keyword: Keyword) -> Option<&Clause<Value>> {
        self.clauses.iter().find(|clause| clause.keyword == keyword)
    }

    fn part(&self, keyword: Keyword, index: usize) -> Option<&Value> {
        self.clause(keyword)?.parts.get(index)
    }

    fn number(&self, keyword: Keyword, index: usize) -> Option<f64> {
        Some(self.part(keyword, index)?.as_number()?.to_f64())
    }

    /// What messages call the function at `index` in a clause.
    fn culprit(&self, (keyword, index): (Keyword, usize)) -> String {
        let name = self.part(keyword, index).and_then(Value::procedure_name).map(String::from);
        name.or_else(|| Some(format!("{} handler", self.clause(keyword)?.word))).unwrap_or_default()
    }

    /// Goes to `stage`, if the world has the function that it asks.
    fn ask(&self, call: &Call, stage: Stage) -> Option<Term> {
        let (keyword, index) = stage.asked()?;
        let question = call.site.call(self.part(keyword, index)?, [&self.state]);
        Some(call.site.resume(Running { stage, ..self.clone() }, [question]))
    }

    fn wait(&self, call: &Call) -> Term {
        match self.player {
            Player::Present => call.site.resume(Running { stage: Stage::Event, ..self.clone() }, []),
            Player::Absent => (&self.state).into(),
        }
    }

    fn enter(self, call: &Call, given: &Value, source: Option<Keyword>) -> Term {
        let state = unpacked(given, call.store());
        let last = final_state(state, call.store());
        let (state, cause) = (last.unwrap_or(state).clone(), self.event.clone());
        let world = Running { state, cause, is_final: last.is_some(), ..self };
        world.ask(call, Stage::Check(source)).unwrap_or_else(|| world.go_on(call))
    }

    fn go_on(&self, call: &Call) -> Term {
        if self.is_final {
            return self.end(call);
        }
        self.ask(call, Stage::StopWhen).unwrap_or_else(|| self.draw(call))
    }

    fn draw(&self, call: &Call) -> Term {
        self.ask(call, Stage::Drawing).unwrap_or_else(|| self.wait(call))
    }

    fn end(&self, call: &Call) -> Term {
        self.ask(call, Stage::LastDrawing).unwrap_or_else(|| (&self.state).into())
    }

    fn next_event(&self, call: &mut Call) -> Result<Term, Fault> {
        let pace =
            self.clause(Keyword::Tick).map(|_| self.number(Keyword::Tick, 1).unwrap_or(USUAL_TICK_SECONDS));
        let Some(event) = call.effects.await_event(call.outside, pace)? else {
            return Ok((&self.state).into());
        };
        let ticks = self.ticks + u64::from(event == WorldEvent::Tick);
        if self.number(Keyword::Tick, 2).is_some_and(|limit| ticks as f64 > limit) {
            return Ok(self.end(call));
        }
        let (keyword, details): (_, Vec<Value>) = match event.clone() {
            WorldEvent::Tick => (Keyword::Tick, vec![]),
            WorldEvent::Key(key) if is_pad(&key) && self.clause(Keyword::Pad).is_some() => {
                (Keyword::Pad, vec![(*key).into()])
            }
            WorldEvent::Key(key) => (Keyword::Key, vec![(*key).into()]),
            WorldEvent::Release(key) => (Keyword::Release, vec![(*key).into()]),
            WorldEvent::Mouse { x, y, action } => {
                (Keyword::Mouse, vec![x.into(), y.into(), (*action).into()])
            }
        };
        let Some(handler) = self.part(keyword, 0) else { return Ok(self.wait(call)) };
        let handling = call.site.call(handler, std::iter::once(self.state.clone()).chain(details));
        Ok(call.site.resume(
            Running { stage: Stage::Handler(keyword), event: Some(event), ticks, ..self.clone() },
            [handling],
        ))
    }

    fn checked(&self, call: &Call, source: Option<Keyword>) -> Result<Term, Fault> {
        let test = self.part(Keyword::CheckWith, 0).and_then(Value::procedure_name);
        let complaint = match &call.arguments[0] {
            Value::Boolean(true) => return Ok(self.go_on(call)),
            Value::Boolean(false) => {
                let giver = source.map_or("the initial expression evaluated to".into(), |keyword| {
                    self.culprit((keyword, 0)) + " returned"
                });
                let (state, test) = (call.show(&self.state), test.unwrap_or("handler"));
                format!("{giver} {state}, which fails to pass check-with's {test} test")
            }
            other => {
                let (test, other) = (self.culprit((Keyword::CheckWith, 0)), call.show(other));
                format!("the test function {test} is expected to return a boolean, but it returned {other}")
            }
        };
        Err(Fault::contract(format!("check-with: {complaint}")))
    }

    fn wrong_result(&self, call: &Call, expected: &str) -> Fault {
        let who = self.stage.asked().map(|asked| self.culprit(asked)).unwrap_or_default();
        Fault::contract(format!(
            "{who}: is expected to return {expected}, but it returned {}",
            call.show(&call.arguments[0])
        ))
    }

    fn show(&self, call: &mut Call) -> Result<(), Fault> {
        let Value::Picture(picture) = &call.arguments[0] else {
            return Err(self.wrong_result(call, "a scene"));
        };
        let window = self
            .number(Keyword::Draw, 1)
            .zip(self.number(Keyword::Draw, 2))
            .map(|(width, height)| (width as u64, height as u64));
        let (width, height) =
            window.unwrap_or((picture.width().saturating_add(1), picture.height().saturating_add(1)));
        if !self.has_drawn && width.max(height) > LARGEST_SIDE {
            let who =
                if window.is_some() { None } else { self.stage.asked().map(|asked| self.culprit(asked)) };
            return Err(Fault::failure(format!(
                "big-bang: cannot render images larger than {LARGEST_SIDE} x {LARGEST_SIDE} pixels; \
                 the dimension demanded by {} are {width} by {height}",
                who.as_deref().unwrap_or("your to-draw clause")
            )));
        }
        call.effects.scene = Some(match window {
            Some(_) => picture
                .cropped(Point::ORIGIN, Point::new(Real::whole(width as i64), Real::whole(height as i64))),
            None => picture.clone(),
        });
        Ok(())
    }
}

impl Progress for Running {
    fn name(&self) -> &'static str {
        NAME
    }

    fn is_loop(&self) -> bool {
        self.stage == Stage::Event
    }

    fn arrival(&self) -> Option<&'static str> {
        Some(match self.stage {
            Stage::Event => "The world waits for the next event.",
            Stage::Handler(Keyword::Tick) => "The clock ticks, so the on-tick function gives the next state.",
            Stage::Handler(Keyword::Mouse) => {
                "The mouse was used, so the on-mouse function gives the next state."
            }
            Stage::Handler(Keyword::Key) => "A key was pressed, so the on-key function gives the next state.",
            Stage::Handler(_) => "A key was used, so its function gives the next state.",
            Stage::Check(_) => "Ask the check-with function whether this is a proper state.",
            Stage::StopWhen => "Ask the stop-when function whether the world ends here.",
            Stage::Drawing => "Ask the to-draw function for a picture of this state.",
            Stage::LastDrawing => "The world is ending, so ask for its last picture.",
        })
    }

    fn ending(&self) -> Option<&'static str> {
        Some(match (self.player, self.stage) {
            (Player::Absent, Stage::Drawing) => "There are no events, so the world ends in its first state.",
            _ => "The world ends, and its last state is the value.",
        })
    }

    fn world(&self) -> Option<WorldState<'_>> {
        let handling = self.event.as_ref().filter(|_| matches!(self.stage, Stage::Handler(_)));
        let [cause, handling] = [self.cause.as_ref(), handling].map(|event| event.map(ToString::to_string));
        Some(WorldState { state: &self.state, cause, handling })
    }

    fn shape(&self, operands: &[Term]) -> Shape {
        let state = match self.stage {
            Stage::Handler(_) => Shape::from(&operands[0]),
            _ => Shape::Value(self.state.clone()),
        };
        let clauses = self.clauses.iter().map(|clause| {
            clause.shape(clause.parts.iter().enumerate().map(|(index, part)| {
                let is_asked = self.stage.asked() == Some((clause.keyword, index));
                if is_asked { Shape::from(&operands[0]) } else { Shape::Value(part.clone()) }
            }))
        });
        Shape::form(NAME, std::iter::once(state).chain(clauses))
    }

    fn resume(&self, call: &mut Call) -> Result<Term, Fault> {
        match self.stage {
            Stage::Event => self.next_event(call),
            Stage::Handler(keyword) => Ok(self.clone().enter(call, &call.arguments[0], Some(keyword))),
            Stage::Check(source) => self.checked(call, source),
            Stage::StopWhen => match call.arguments[0] {
                Value::Boolean(true) => Ok(self.end(call)),
                Value::Boolean(false) => Ok(self.draw(call)),
                _ => Err(self.wrong_result(call, "a boolean")),
            },
            Stage::Drawing => {
                self.show(call).map(|()| Running { has_drawn: true, ..self.clone() }.wait(call))
            }
            Stage::LastDrawing => self.show(call).map(|()| (&self.state).into()),
        }
    }
}
