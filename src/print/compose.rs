//! The printer's engine: a stack of jobs, so that no depth of data can overflow the machine's own.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sharing::Sharing;
use super::terms::Opened;
use super::values::Level;
use super::{Aliases, Doc, Mark, Mention, Origin, Role, Shown, Surroundings, Telling, TokenKind};
use crate::number::Number;
use crate::reader::{Bracket, Symbol, write_symbol};
use crate::runtime::Store;
use crate::source::printable;
use crate::term::{Context, Dialect, Env, Fault, Focus, Name, Shape, Term, Value};

/// No value is printed in full past this size: sharing can make a small one exponentially long.
const MOST_TOKENS: usize = 8_000_000;
const MOST_BYTES: usize = 200_000_000;
const ERROR_VALUE_TOKENS: usize = 10_000;
const MOST_PASSES: usize = 4;

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub store: &'a Store,
    pub dialect: &'a Dialect,
    pub budget: Budget,
    pub highlights: Option<&'a Highlights>,
    pub telling: Telling,
    /// The term of the state, which has what the thunks that are being worked on have come to.
    pub work: Option<(&'a Context, &'a Focus)>,
    /// How to mark the focus in their copies.
    pub copies: Mark,
    pub surroundings: Option<&'a Surroundings>,
}

/// How much is shown before `…` stands for the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    /// Frames of context around the focus.
    pub frames: usize,
    /// Tokens of each term that lies beside the focus, or is the focus.
    pub term: usize,
    /// Tokens of each value.
    pub value: usize,
}

/// What to point out in a step, besides its focus.
#[derive(Default)]
pub struct Highlights {
    pub aliases: Aliases,
    /// The addresses of the data that the step mutated.
    pub mutated: Vec<usize>,
    /// Values to show as the name of the constant that holds them, by address.
    pub constants: FxHashMap<usize, Name>,
    pub loops: Loops,
}

/// How a loop is written midway.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Loops {
    #[default]
    AsPrograms,
    Short,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// As part of a term: a program that gives the value.
    Code,
    /// As a result.
    Print,
    Write,
    Display,
}

pub(super) enum Job {
    Token(TokenKind, Cow<'static, str>, Role),
    Close(Bracket),
    Name(Name),
    Sequence(Vec<Job>),
    Term(Term, Env),
    /// A shape, and the term that it belongs to.
    Shape(Shape, Rc<Opened>),
    /// A term some of whose operands are values.
    Frame(Rc<Opened>),
    /// A value that is no part of another's data.
    Root(Value, Origin),
    Value(Value, Level),
    /// A value's own text, though it has a label.
    Contents(Value, Level),
    /// What follows the first item of a list.
    Rest(Value, Level),
    /// Does the job within this many tokens.
    Allow(usize, Box<Job>),
    Marked(Mark, Box<Job>),
    /// Work that waits inside a value: the expression of a promise, or a continuation's context.
    Waiting(Box<Job>),
    Restore(Restore),
}

pub(super) enum Restore {
    Mark(Mark),
    Limit(usize),
    Binders(usize),
    Path(usize),
    Root(usize),
    Waiting,
    Thunk(usize),
}

pub(super) struct Composer<'a> {
    pub printer: Printer<'a>,
    pub manner: Manner,
    pub doc: Doc,
    pub jobs: Vec<Job>,
    pub mark: Mark,
    /// The number of tokens at which the present allowance runs out.
    pub limit: usize,
    pub sharing: Sharing,
    /// The binders around the substituted value now being printed.
    pub binders: Vec<(Symbol, (usize, usize))>,
    /// The binders that would capture a name, in the order of their suffixes.
    pub renamed: Vec<(Symbol, (usize, usize))>,
    /// How many `Job::Waiting`s are under way.
    pub waiting: usize,
    /// Whether the next value is a whole right-hand side.
    pub is_defining: bool,
    /// Whether this pass has learned something that changes text already written.
    pub needs_another_pass: bool,
    /// The addresses of the thunks around the text being written.
    pub open_thunks: FxHashSet<usize>,
    mentioned: FxHashSet<usize>,
}

impl Budget {
    pub const WHOLE: Budget = Budget { frames: usize::MAX, term: MOST_TOKENS, value: MOST_TOKENS };
    /// Enough for a few screens.
    pub const SCREEN: Budget = Budget { frames: 60, term: 1500, value: 240 };

    pub fn is_for_a_screen(self) -> bool {
        self.value <= Budget::SCREEN.value && self.frames <= Budget::SCREEN.frames
    }
}

impl<'a> Printer<'a> {
    pub fn new(store: &'a Store, dialect: &'a Dialect) -> Printer<'a> {
        Printer {
            store,
            dialect,
            budget: Budget::WHOLE,
            highlights: None,
            telling: Telling::LITERAL,
            work: None,
            copies: Mark::None,
            surroundings: None,
        }
    }

    pub fn within(self, budget: Budget) -> Printer<'a> {
        Printer { budget, ..self }
    }

    pub fn told(self, telling: Telling) -> Printer<'a> {
        Printer { telling, ..self }
    }

    pub fn value(&self, value: &Value, manner: Manner) -> Doc {
        self.compose(manner, || Job::Root(value.clone(), Origin::Focus))
    }

    /// The whole of `value` on one line.
    pub fn text(&self, value: &Value, manner: Manner) -> Result<String, Fault> {
        let doc = self.within(Budget::WHOLE).value(value, manner);
        if doc.is_abridged { Err(Fault::limit("this value is too large to print")) } else { Ok(doc.text) }
    }

    /// `value` as an error message shows it.
    pub fn brief(&self, value: &Value) -> String {
        self.within(Budget { value: ERROR_VALUE_TOKENS, ..Budget::WHOLE }).value(value, Manner::Print).text
    }

    pub fn term(&self, term: &Term, env: &Env) -> Doc {
        self.compose(Manner::Code, || {
            Job::Allow(self.budget.term, Job::Term(term.clone(), env.clone()).into())
        })
    }

    pub(super) fn compose(&self, manner: Manner, job: impl Fn() -> Job) -> Doc {
        self.composer(manner, job).doc
    }

    /// A composer that has done `job`.
    #[inline(always)]
    pub(super) fn composer(&self, manner: Manner, job: impl Fn() -> Job) -> Composer<'a> {
        let mut composer = Composer {
            printer: *self,
            manner,
            doc: Doc::default(),
            jobs: Vec::with_capacity(24),
            mark: Mark::None,
            limit: MOST_TOKENS,
            sharing: Sharing::default(),
            binders: Vec::new(),
            renamed: Vec::new(),
            waiting: 0,
            is_defining: false,
            needs_another_pass: false,
            open_thunks: FxHashSet::default(),
            mentioned: FxHashSet::default(),
        };
        for _ in 0..MOST_PASSES {
            composer.doc = if manner == Manner::Code { Doc::with_room(128, 40) } else { Doc::default() };
            composer.needs_another_pass = false;
            composer.mentioned.clear();
            composer.sharing.written_aliases.clear();
            composer.jobs.push(job());
            while let Some(job) = composer.jobs.pop() {
                composer.run(job);
            }
            if !composer.needs_another_pass || composer.doc.tokens.len() >= MOST_TOKENS {
                break;
            }
        }
        composer
    }
}

impl Job {
    pub fn atom(text: impl Into<Cow<'static, str>>, role: Role) -> Job {
        Job::Token(TokenKind::Atom, text.into(), role)
    }

    pub fn open(bracket: Bracket) -> Job {
        Job::Token(TokenKind::Open, bracket.opener().into(), Role::Bracket)
    }

    pub fn ellipsis() -> Job {
        Job::atom("…", Role::Ellipsis)
    }
}

impl Composer<'_> {
    fn run(&mut self, job: Job) {
        match job {
            Job::Token(_, _, Role::Ellipsis) => self.elide(),
            Job::Token(kind, text, role) => self.token(kind, &text, role),
            Job::Close(bracket) => {
                self.doc.push(TokenKind::Close, bracket.closer(), Role::Bracket, self.mark)
            }
            Job::Name(name) => self.name(&name),
            Job::Sequence(jobs) => self.then(jobs),
            Job::Restore(restore) => self.restore(restore),
            Job::Marked(mark, job) => {
                self.set_mark(mark);
                self.jobs.push(*job);
            }
            Job::Allow(tokens, job) => {
                self.allow(tokens);
                self.jobs.push(*job);
            }
            Job::Waiting(job) => {
                self.waiting += 1;
                self.jobs.extend([Job::Restore(Restore::Waiting), *job]);
            }
            Job::Rest(Value::Empty, _) => {}
            _ if self.room() == 0 => self.elide(),
            Job::Term(term, env) => self.term(term, env),
            Job::Shape(shape, opened) => self.shape(&shape, &opened),
            Job::Frame(opened) => self.opened(opened),
            Job::Root(value, origin) => self.root(value, origin),
            Job::Value(value, level) => self.value(value, level),
            Job::Contents(value, level) => self.contents(value, level),
            Job::Rest(value, level) => self.rest(value, level),
        }
    }

    fn restore(&mut self, restore: Restore) {
        match restore {
            Restore::Mark(mark) => self.mark = mark,
            Restore::Waiting => self.waiting -= 1,
            Restore::Limit(limit) => self.limit = limit,
            Restore::Binders(count) => self.binders.truncate(count),
            Restore::Thunk(address) => drop(self.open_thunks.remove(&address)),
            Restore::Path(length) => self.sharing.retreat(length),
            Restore::Root(index) => {
                self.doc.values[index].tokens.end = self.doc.tokens.len();
                self.sharing.leave_root();
            }
        }
    }

    /// How many more tokens the present allowance has.
    pub fn room(&self) -> usize {
        if self.doc.text.len() > MOST_BYTES { 0 } else { self.limit.saturating_sub(self.doc.tokens.len()) }
    }

    /// Narrows the allowance until the jobs pushed after this call are done.
    pub fn allow(&mut self, tokens: usize) {
        self.jobs.push(Job::Restore(Restore::Limit(self.limit)));
        self.limit = self.limit.min(self.doc.tokens.len() + tokens);
    }

    /// Marks the text of the jobs pushed after this call.
    pub fn set_mark(&mut self, mark: Mark) {
        self.jobs.push(Job::Restore(Restore::Mark(self.mark)));
        self.mark = mark;
    }

    /// Writes a value at once if it is a small integer, as most are. Otherwise schedules it.
    pub fn root(&mut self, value: Value, origin: Origin) {
        let start = self.doc.tokens.len();
        if let Value::Number(Number::Small(small)) = value {
            self.doc.push(TokenKind::Atom, itoa::Buffer::new().format(small), Role::Literal, self.mark);
            return self.doc.values.push(Shown { value, tokens: start..start + 1, origin });
        }
        self.jobs.push(Job::Restore(Restore::Root(self.doc.values.len())));
        self.allow(self.printer.budget.value);
        self.is_defining = matches!(origin, Origin::Definition(_));
        let constant =
            self.printer.highlights.and_then(|highlights| highlights.constants.get(&value.address()?));
        match constant {
            Some(name) if !self.is_defining => {
                self.sharing.enter_root(&value);
                self.name(name);
            }
            _ => self.shared_root(value.clone()),
        }
        self.doc.values.push(Shown { value, tokens: start..start, origin });
    }

    /// Schedules jobs to be done next, in the order given.
    pub fn then(&mut self, jobs: impl IntoIterator<Item = Job>) {
        let start = self.jobs.len();
        self.jobs.extend(jobs);
        self.jobs[start..].reverse();
    }

    /// Writes `opener` and schedules `items` and a closing bracket, as far as there is room.
    pub fn group(&mut self, opener: &str, items: impl IntoIterator<Item = Job>) {
        self.token(TokenKind::Open, opener, Role::Bracket);
        self.jobs.push(Job::Close(Bracket::Round));
        self.then(items.into_iter().take(self.room() + 1));
    }

    /// Writes `opener`, and schedules a `>` to follow the jobs pushed after this call.
    pub fn open_angled(&mut self, opener: &str) {
        self.token(TokenKind::Open, opener, Role::Bracket);
        self.jobs.push(Job::Token(TokenKind::Close, ">".into(), Role::Bracket));
    }

    /// Writes `(head` and schedules the rest.
    pub fn call(&mut self, head: &str, items: impl IntoIterator<Item = Job>) {
        self.group("(", items);
        self.free_name(head, Role::Name);
    }

    /// A bracket needs no look for characters that a terminal would obey.
    pub fn open(&mut self, bracket: Bracket) {
        self.doc.push(TokenKind::Open, bracket.opener(), Role::Bracket, self.mark);
    }

    pub fn token(&mut self, kind: TokenKind, text: &str, role: Role) {
        if self.manner == Manner::Code && !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            self.doc.push(kind, &printable(text).replace('\n', "\\n"), role, self.mark);
        } else {
            self.doc.push(kind, text, role, self.mark);
        }
    }

    pub fn atom(&mut self, text: &str, role: Role) {
        self.token(TokenKind::Atom, text, role);
    }

    /// A name that no binder in the term binds. One that seems to is renamed.
    pub fn free_name(&mut self, text: &str, role: Role) {
        for binder in self.binders.iter().filter(|(name, _)| name.as_str() == text) {
            if !self.renamed.contains(binder) {
                self.renamed.push(*binder);
                self.needs_another_pass = true;
            }
        }
        self.atom(text, role);
    }

    pub fn name(&mut self, name: &Name) {
        self.mention(Mention::Name(name.clone()));
        match name {
            Name::Global(global) => self.free_name(&write_symbol(global.name.as_str()), Role::Name),
            Name::Lifted(_) => self.free_name(&write_symbol(&self.printer.name(name)), Role::Name),
        }
    }

    pub fn mention(&mut self, mention: Mention) {
        if self.mentioned.insert(mention.address()) {
            self.doc.mentions.push(mention);
        }
    }

    pub fn elide(&mut self) {
        self.doc.is_abridged = true;
        if self.doc.tokens.last().is_none_or(|last| last.role != Role::Ellipsis || last.mark != self.mark) {
            self.doc.push(TokenKind::Atom, "…", Role::Ellipsis, self.mark);
        }
    }
}
