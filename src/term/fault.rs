//! Why a step could not be taken. `print::message` words these for each language.

use super::{Arity, Truth, Value};
use crate::picture::PictureError;
use crate::reader::Symbol;
use crate::source::{Cause, Diagnostic};

/// One pointer wide, so that the results of rules stay small.
#[derive(Clone)]
pub struct Fault(pub Box<FaultKind>);

#[derive(Clone)]
pub enum FaultKind {
    /// `expected` is a Racket contract, such as `number?`. `position` counts from 0.
    Contract {
        who: &'static str,
        expected: String,
        given: Value,
        position: Option<usize>,
    },
    ArgumentCount {
        function: Value,
        expected: Arity,
        given: usize,
    },
    ValueCount {
        expected: usize,
        given: usize,
    },
    NotAFunction(Value),
    NotABoolean(Truth, Value),
    SplicedNoList(Value),
    NoTrueClause,
    NoChoice,
    NoMatch(&'static str, Value),
    Undefined(Symbol),
    UsedEarly(Symbol),
    LocalUsedEarly(Symbol),
    AssignedEarly(Symbol),
    Template(Symbol),
    /// A message that is the same in every language that can come to it.
    Message(Exception, String),
    Raised(Value),
    /// The message of Scheme's `error`, and the list of what it was made from.
    WithArguments(String, Value),
    Invalid(Diagnostic),
    /// A rackunit check has failed inside a `test-case`, which ends there.
    FailedCheck,

    // A program cannot catch the rest.
    Unsupported(String),
    Limit(String),
    /// Nothing is wrong, and nothing has changed: the step is tried again once the need is met.
    Waiting(Need),
    Exit,
}

/// The kind of Racket exception that a message travels in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exception {
    Fail,
    Contract,
    DivideByZero,
    Variable,
    User,
    Filesystem,
}

impl Fault {
    /// A broken contract, worded by the caller.
    pub fn contract(message: impl Into<String>) -> Fault {
        FaultKind::Message(Exception::Contract, message.into()).into()
    }

    pub fn failure(message: impl Into<String>) -> Fault {
        FaultKind::Message(Exception::Fail, message.into()).into()
    }

    pub fn limit(message: impl Into<String>) -> Fault {
        FaultKind::Limit(message.into()).into()
    }

    pub fn unsupported(message: impl Into<String>) -> Fault {
        FaultKind::Unsupported(message.into()).into()
    }

    pub fn is_limit(&self) -> bool {
        match &*self.0 {
            FaultKind::Invalid(diagnostic) => diagnostic.cause == Cause::Limit,
            problem => matches!(problem, FaultKind::Limit(_)),
        }
    }

    pub fn can_be_caught(&self) -> bool {
        !self.is_limit()
            && !matches!(*self.0, FaultKind::Unsupported(_) | FaultKind::Waiting(_) | FaultKind::Exit)
    }
}

impl From<FaultKind> for Fault {
    #[cold]
    fn from(problem: FaultKind) -> Fault {
        Fault(Box::new(problem))
    }
}

impl From<PictureError> for Fault {
    fn from(error: PictureError) -> Fault {
        match error {
            PictureError::Interrupted => FaultKind::Waiting(Need::Time).into(),
            _ if error.is_limit() => Fault::limit(error.to_string()),
            _ => Fault::failure(error.to_string()),
        }
    }
}

/// What a program cannot go on without, and only its user can give.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    InputLine,
    /// Whether anyone will send events to the world that is about to start.
    Player,
    /// `tick_seconds` is the pace of the world's clock, if it has one.
    WorldEvent {
        tick_seconds: Option<f64>,
    },
    /// A key has cut a long step short. It only has to be tried again.
    Time,
}
