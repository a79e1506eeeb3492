//! An evaluation context, as a stack of frames around a hole.

use std::mem::take;

use super::{Env, Stack, Term, Value};
use crate::dropping::release;

/// A term whose first few operands have been reduced.
#[derive(Clone)]
pub struct Frame {
    pub term: Term,
    pub env: Env,
    /// How many operands are values. Those are on the context's stack of values.
    pub done: usize,
}

/// What fills the context's hole.
#[derive(Clone)]
pub enum Focus {
    Frame(Frame),
    Value(Value),
}

/// An evaluation context: each frame waits for its next operand, which is the frame above it.
#[derive(Clone, Default)]
pub struct Context {
    pub frames: Stack<Frame>,
    /// The finished operands of all the frames, and last those of the focus.
    pub values: Stack<Value>,
    /// If this is a continuation, which of the run's it is, counting from 1, and when it was captured.
    pub capture: (u64, Moment),
}

impl Frame {
    #[inline]
    pub fn new(term: Term, env: Env) -> Frame {
        Frame { term, env, done: 0 }
    }

    /// Whether the hole is this frame's last operand.
    pub fn awaits_last(&self) -> bool {
        self.done + 1 == self.term.operands.len()
    }
}

impl Default for Focus {
    fn default() -> Focus {
        Focus::Value(Value::Void)
    }
}

impl Focus {
    /// How many of the context's values belong to the focus.
    pub fn done(&self) -> usize {
        match self {
            Focus::Frame(frame) => frame.done,
            Focus::Value(_) => 0,
        }
    }
}

impl Context {
    /// Drops frames, with their values, until `depth` are left. The focus's values must be gone.
    pub fn unwind(&mut self, depth: usize) {
        while self.frames.height() > depth
            && let Some(frame) = self.frames.pop()
        {
            self.values.discard(frame.done);
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        release((take(&mut self.frames), take(&mut self.values)));
    }
}

/// How many events came before this one. Steps are events, and so are results, verdicts and errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment(pub u64);
