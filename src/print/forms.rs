//! Prints a state as top-level forms, working outward from its focus.

use std::rc::Rc;

use smallvec::SmallVec;

use super::compose::Job;
use super::terms::Opened;
use super::{Doc, Manner, Mark, Mention, Origin, Printer, Role};
use crate::reader::Bracket;
use crate::term::{Context, Env, Flavour, Focus, Frame, Kind, Name, Record, Shape, Spelling, Term, Value};

const USUAL_FRAMES: usize = 128;

/// Which forms to print while lifted definitions are being worked on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Those that hold the focus.
    Focus,
    /// Also the forms that wait for them.
    Waiting,
}

/// A frame with its finished operands.
pub(super) struct Loaded<'a> {
    pub frame: &'a Frame,
    pub values: SmallVec<[&'a Value; 4]>,
    /// How many frames, and how many values, lie under it.
    pub height: usize,
    base: usize,
}

/// What goes into the hole of a form.
enum Filling<'a> {
    Value(&'a Value),
    Frame(Loaded<'a>),
    Term(Term, Env),
}

impl<'a> Filling<'a> {
    fn of(focus: &'a Focus, load: impl FnOnce(&'a Frame) -> Loaded<'a>) -> Filling<'a> {
        match focus {
            Focus::Value(value) => Filling::Value(value),
            Focus::Frame(frame) if frame.done == 0 => Filling::Term(frame.term.clone(), frame.env.clone()),
            Focus::Frame(frame) => Filling::Frame(load(frame)),
        }
    }
}

impl Loaded<'_> {
    pub fn job(&self, hole: Option<Job>) -> Job {
        let mut opened = Opened::new(Some(self.frame.term.clone()), self.frame.env.clone());
        self.values.iter().for_each(|value| opened.values.push((*value).clone()));
        (opened.skipped, opened.base) = (self.frame.done - self.values.len(), self.base);
        opened.is_frame = hole.is_some();
        opened.hole.set(hole);
        Job::Frame(Rc::new(opened))
    }
}

impl Printer<'_> {
    /// The forms that `context` and `focus` make, in the order that they will be finished.
    pub fn forms(&self, context: &Context, focus: &Focus, mut mark: Mark, extent: Extent) -> Vec<Doc> {
        let mut load = self.loader(context, focus);
        let mut filling = Filling::of(focus, |frame| load(frame, 0));
        let mut frames = context.frames.iter().take(self.budget.frames.saturating_add(1)).enumerate();
        let mut docs = Vec::new();
        loop {
            while let Filling::Term(term, env) = &filling
                && let Kind::Pending(next) = &term.kind
            {
                docs.push(self.form(&[], &Filling::Term(term.operands[0].clone(), env.clone()), mark, false));
                filling = Filling::Term(next.clone(), env.clone());
            }
            let mut around = Vec::with_capacity(context.frames.height().min(USUAL_FRAMES));
            let (mut waiting, mut is_cut) = (None, false);
            for (index, frame) in frames.by_ref() {
                if let Kind::Pending(next) = &frame.term.kind {
                    waiting = Some(Filling::Term(next.clone(), frame.env.clone()));
                    break;
                }
                is_cut = index == self.budget.frames;
                if !is_cut {
                    around.push(load(frame, index + 1));
                }
            }
            // The last frame that the budget allows may be one that only waits.
            is_cut |= waiting.is_none() && context.frames.height().saturating_sub(1) > self.budget.frames;
            docs.push(self.form(&around, &filling, mark, is_cut));
            match waiting {
                Some(next) if extent == Extent::Waiting => (filling, mark) = (next, Mark::None),
                _ => return docs,
            }
        }
    }

    /// Gives each frame, from the focus outward, its finished operands, or as many as can be shown.
    fn loader<'c>(
        &self,
        context: &'c Context,
        focus: &'c Focus,
    ) -> impl FnMut(&'c Frame, usize) -> Loaded<'c> {
        let (mut values, mut base, most) = (context.values.iter(), context.values.height(), self.budget.term);
        move |frame, index| {
            base -= frame.done;
            let is_focus = matches!(focus, Focus::Frame(focused) if std::ptr::eq(focused, frame));
            let mut newest = SmallVec::new();
            for value in values.by_ref().take(frame.done) {
                if is_focus || newest.len() < most {
                    newest.push(value);
                }
            }
            newest.reverse();
            Loaded { frame, values: newest, height: context.frames.height() - index, base }
        }
    }

    /// What `thunk` has come to, if it is being worked on. Definitions that it has lifted are forms of their own.
    pub(super) fn work_inside(&self, thunk: &Rc<Record>) -> Option<Job> {
        let (context, focus) = self.work?;
        let inside = self.store.frames_inside(thunk, &context.frames)?;
        if inside > self.budget.frames {
            return Some(Job::ellipsis());
        }
        let mut load = self.loader(context, focus);
        let (mut filling, mut around, mut mark) =
            (Filling::of(focus, |frame| load(frame, 0)), Vec::new(), self.copies);
        for (frame, index) in context.frames.iter().take(inside).zip(1..) {
            around.push(load(frame, index));
            if let Kind::Pending(next) = &frame.term.kind {
                (filling, around, mark) =
                    (Filling::Term(next.clone(), frame.env.clone()), Vec::new(), Mark::None);
            }
        }
        while let Filling::Term(term, env) = &filling
            && let Kind::Pending(next) = &term.kind
        {
            filling = Filling::Term(next.clone(), env.clone());
        }
        Some(self.filled(&around, &filling, mark, false))
    }

    fn form(&self, around: &[Loaded], filling: &Filling, mark: Mark, is_cut: bool) -> Doc {
        let copies = if mark == Mark::Focus { Mark::Copy } else { Mark::None };
        let printer = Printer { copies, ..*self };
        let inner = || self.filled(&[], filling, mark, false);
        let kept = self.surroundings.and_then(|kept| kept.form(&printer, around, inner, is_cut));
        kept.unwrap_or_else(|| printer.compose(Manner::Code, || self.filled(around, filling, mark, is_cut)))
    }

    fn filled(&self, around: &[Loaded], filling: &Filling, mark: Mark, is_cut: bool) -> Job {
        let inner = match filling {
            Filling::Value(value) => Job::Root((*value).clone(), Origin::Focus),
            Filling::Frame(loaded) => loaded.job(None),
            Filling::Term(term, env) => Job::Term(term.clone(), env.clone()),
        };
        let inner = Job::Marked(mark, Job::Allow(self.budget.term, inner.into()).into());
        let whole = around.iter().fold(inner, |hole, loaded| loaded.job(Some(hole)));
        if is_cut {
            Job::Sequence(vec![
                Job::open(Bracket::Round),
                Job::ellipsis(),
                whole,
                Job::ellipsis(),
                Job::Close(Bracket::Round),
            ])
        } else {
            whole
        }
    }

    /// The definition of something that a term mentions, as it stands, if the program has made one.
    pub fn definition(&self, mention: &Mention, mark: Mark) -> Option<Doc> {
        let name = match mention {
            Mention::Name(name) => name,
            Mention::Struct(kind) => {
                return kind.definition.as_ref().map(|form| self.term(&form.term, &form.env));
            }
        };
        let value = match name {
            Name::Global(global) => self.store.global(global)?,
            Name::Lifted(variable) => self.store.variable(variable)?,
        };
        if let Value::Operation(operation) = value
            && operation.name.address() == name.address()
        {
            return self.definition(&Mention::Struct(operation.kind.clone()), mark);
        }
        Some(
            self.compose(Manner::Code, || {
                Job::Marked(mark, Job::Sequence(definition_jobs(name, value)).into())
            }),
        )
    }
}

fn definition_jobs(name: &Name, value: &Value) -> Vec<Job> {
    let round = Bracket::Round;
    let own = match value {
        Value::Closure(closure) if closure.lambda.name == Some(name.stem()) => Some(closure),
        _ => None,
    };
    let is_macro = own.is_some_and(|closure| closure.lambda.flavour == Flavour::Macro);
    let mut jobs =
        vec![Job::open(round), Job::atom(if is_macro { "define-macro" } else { "define" }, Role::Keyword)];
    let Some(closure) = own else {
        jobs.extend([
            Job::Name(name.clone()),
            Job::Root(value.clone(), Origin::Definition(name.clone())),
            Job::Close(round),
        ]);
        return jobs;
    };
    let shape = |shape: &Shape| Job::shape(shape.clone(), closure.env.clone());
    match closure.lambda.shape.items() {
        [_, parameters, body @ ..] if closure.lambda.spelling == Spelling::Header => {
            jobs.extend([Job::open(round), Job::Name(name.clone())]);
            match parameters {
                Shape::List(items) => jobs.extend(items.shapes.iter().map(shape)),
                rest => jobs.extend([Job::atom(".", Role::Bracket), shape(rest)]),
            }
            jobs.push(Job::Close(round));
            jobs.extend(body.iter().map(shape));
        }
        _ => jobs.extend([Job::Name(name.clone()), shape(&closure.lambda.shape)]),
    }
    jobs.push(Job::Close(round));
    jobs
}
