//! Everything that a step can change besides the term.

use std::rc::Rc;

use super::outside::Reply;
use super::{DirectoryEntry, Outside, Ports, Random, Store, Supply, WorldEvent};
use crate::picture::{Picture, Turtle};
use crate::source::Span;
use crate::term::{Fault, FaultKind, Moment, Need, Value};

#[derive(Clone, Default)]
pub struct Effects {
    pub store: Store,
    pub ports: Ports,
    pub random: Random,
    pub turtle: Turtle,
    /// What a running `big-bang` last drew.
    pub scene: Option<Picture>,
    pub verdicts: im::Vector<Verdict>,
    /// The signatures that were broken. They stop nothing, and are reported with the tests.
    pub violations: im::Vector<Verdict>,
    /// Whether `dynamic-wind` has been called, so that a jump must look for its frames.
    pub has_wound: bool,
    /// Whether the steps under way are parts of one, such as `map`'s under some rules.
    pub is_inside_a_step: bool,
    /// How many symbols `gensym` has made.
    pub generated: u64,
    pub declarations: Declarations,
    /// How long the program has slept, in milliseconds. Sleeping only moves the clock.
    pub slept: f64,
    /// What is left of the present slice of work. A step takes one, and a costly built-in more.
    pub fuel: i64,
    files: im::OrdMap<String, Rc<[u8]>>,
    /// How many of the journal's replies this state has had.
    replies: usize,
    is_isolated: bool,
}

/// Which names and macros `eval` has declared so far, as one of the versions that the parser keeps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Declarations(pub usize);

/// How a test came out.
#[derive(Clone)]
pub struct Verdict {
    pub span: Span,
    pub moment: Moment,
    pub failure: Option<Rc<Failure>>,
}

pub struct Failure {
    pub message: String,
    /// The values that were compared, so that pictures among them can be shown.
    pub actual: Option<Value>,
    pub expected: Option<Value>,
    pub difference: Option<Difference>,
}

/// Where two values first differ.
pub struct Difference {
    pub words: String,
    /// For the actual value and the expected one, the index of a part at each level, from the outside in.
    pub paths: [Vec<usize>; 2],
    /// The two pictures that differ, if it is pictures that do.
    pub pictures: Option<[Picture; 2]>,
}

impl Failure {
    pub fn new(message: String, actual: Option<&Value>) -> Failure {
        Failure { message, actual: actual.cloned(), expected: None, difference: None }
    }
}

impl Effects {
    pub fn seeded(seed: u64) -> Effects {
        Effects { random: Random(seed), ..Effects::default() }
    }

    /// Cuts this copy off from the outside, so that what it does is not recorded in the real run.
    pub fn isolate(&mut self) {
        self.is_isolated = true;
    }

    /// Whether the two will get the same input and the same random numbers from now on.
    pub fn has_same_input(&self, other: &Effects) -> bool {
        let counters = |effects: &Effects| {
            (
                effects.random.0,
                effects.replies,
                effects.generated,
                effects.slept.to_bits(),
                effects.declarations,
            )
        };
        counters(self) == counters(other) && self.ports.will_read_as(&other.ports)
    }

    pub fn judge(&mut self, span: Span, failure: Option<Failure>) {
        self.verdicts.push_back(Verdict { span, moment: self.store.now, failure: failure.map(Rc::new) });
    }

    /// Milliseconds since 1970.
    pub fn now(&mut self, outside: &Outside) -> Result<f64, Fault> {
        match self.ask(outside, || Some(Reply::Time(outside.host.now()))) {
            Some(Reply::Time(now)) => Ok(now + self.slept),
            _ => Err(out_of_step()),
        }
    }

    /// What the program last wrote to `path`, or else what is on the disk. An inner error is the system's reason.
    pub fn read_file(&mut self, outside: &Outside, path: &str) -> Result<Result<Rc<[u8]>, String>, Fault> {
        if let Some(contents) = self.files.get(path) {
            return Ok(Ok(contents.clone()));
        }
        match self.ask(outside, || Some(Reply::File(outside.read_file(path)))) {
            Some(Reply::File(contents)) => Ok(contents),
            _ => Err(out_of_step()),
        }
    }

    pub fn write_file(
        &mut self,
        outside: &Outside,
        path: &str,
        contents: &[u8],
    ) -> Result<Result<(), String>, Fault> {
        match self.ask(outside, || Some(Reply::Written(outside.write_file(path, contents)))) {
            Some(Reply::Written(outcome)) => {
                Ok(outcome.map(|()| drop(self.files.insert(path.into(), contents.into()))))
            }
            _ => Err(out_of_step()),
        }
    }

    pub fn list_directory(
        &mut self,
        outside: &Outside,
        path: &str,
    ) -> Result<Result<Rc<[DirectoryEntry]>, String>, Fault> {
        match self.ask(outside, || Some(Reply::Directory(outside.host.list_directory(path).map(Rc::from)))) {
            Some(Reply::Directory(entries)) => Ok(entries),
            _ => Err(out_of_step()),
        }
    }

    /// Adds a line to what has been typed, or notes that no more will come.
    pub fn await_input_line(&mut self, outside: &Outside) -> Result<(), Fault> {
        let line = match self.ask(outside, || None) {
            Some(Reply::Supplied(Supply::InputLine(line))) => line,
            Some(_) => return Err(out_of_step()),
            None => return Err(FaultKind::Waiting(Need::InputLine).into()),
        };
        let keyboard = &mut self.ports.keyboard;
        match line {
            Some(line) => {
                keyboard.text = format!("{}{line}\n", &keyboard.text[keyboard.offset..]).into();
                keyboard.offset = 0;
            }
            None => keyboard.is_complete = true,
        }
        Ok(())
    }

    /// Whether a world will get events. One that gets none ends in its first state.
    pub fn await_player(&mut self, outside: &Outside) -> Result<bool, Fault> {
        match self.ask(outside, || None) {
            Some(Reply::Supplied(Supply::Player(is_there))) => Ok(is_there),
            Some(_) => Err(out_of_step()),
            None => Err(FaultKind::Waiting(Need::Player).into()),
        }
    }

    /// The next event of a running world, or none once it is closed.
    pub fn await_event(
        &mut self,
        outside: &Outside,
        tick_seconds: Option<f64>,
    ) -> Result<Option<WorldEvent>, Fault> {
        match self.ask(outside, || None) {
            Some(Reply::Supplied(Supply::WorldEvent(event))) => Ok(event),
            Some(_) => Err(out_of_step()),
            None => Err(FaultKind::Waiting(Need::WorldEvent { tick_seconds }).into()),
        }
    }

    fn ask(&mut self, outside: &Outside, first_time: impl FnOnce() -> Option<Reply>) -> Option<Reply> {
        if self.is_isolated {
            return None;
        }
        let mut journal = outside.journal.borrow_mut();
        if self.replies == journal.len() {
            journal.push(first_time()?);
        }
        self.replies += 1;
        journal.get(self.replies - 1).cloned()
    }
}

fn out_of_step() -> Fault {
    Fault::unsupported("the recorded input does not fit this run of the program")
}
