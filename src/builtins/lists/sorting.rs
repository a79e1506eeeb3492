//! Sorting, one comparison at a time.
//!
//! `(sort L <)` steps to `(if (< b a) (sort L' <) (sort L'' <))`, where each branch shows the list
//! as that answer leaves it. Short stretches are sorted by insertion and then merged. The question
//! is always whether a later item goes before an earlier one, so ties fall as they do in Racket,
//! even under a comparison such as `<=`.

use std::rc::Rc;

use super::checks::{student_list, student_question};
use super::unfolding::sketch;
use crate::builtins::Family;
use crate::term::{Arity, Builtin, Call, Fault, Library, Progress, Shape, Stack, Term, Truth, Value};

const TWO: Arity = Arity::exactly(2);
/// Cutting a list where Racket does also gives its result when the comparison is not a true order.
const LONGEST_UNCUT_LIST: usize = 3;
const LONGEST_STRETCH: usize = 15;

const SORT: Builtin = Builtin::unfold("sort", TWO, sort)
    .with_keywords(&["key", "cache-keys?"])
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "(sort list before? [#:key function]) -> list",
        "The items in the order that the comparison says. Items that tie keep their order.",
        "(sort '(3 1 2) <)",
    );

pub static FAMILY: Family = &[
    SORT,
    Builtin::unfold("sort", TWO, student_sort).offered_in(Library::FROM_ISL).help(
        "(sort list before?) -> list",
        "The items in the order that the comparison says. Items that tie keep their order.",
        "(sort (list 3 1 2) <)",
    ),
    Builtin::unfold("quicksort", TWO, student_sort).offered_in(Library::FROM_ISL).help(
        "(quicksort list before?) -> list",
        "Another name for sort.",
        "(quicksort (list 3 1 2) <)",
    ),
    Builtin::unfold("list-sort", TWO, |call| Ok(call.site.call(&SORT, call.arguments.iter().rev())))
        .offered_in(Library::SCHEME)
        .help(
            "(list-sort before? list) -> list",
            "Like sort, with the comparison first.",
            "(list-sort < '(3 1 2))",
        ),
];

type Run = Rc<[Value]>;

/// What stays the same throughout one sort.
struct Job {
    name: &'static str,
    comparison: Value,
    key: Option<Value>,
    truth: Truth,
    items: Vec<Value>,
    plan: Vec<Task>,
}

#[derive(Clone, Copy)]
enum Task {
    /// Sort the next so many items into a run.
    Stretch(usize),
    /// Make one run of the latest two.
    Merge,
}

/// The list so far is the runs, then the work in hand, then the items not yet taken.
#[derive(Clone)]
struct Sorting {
    job: Rc<Job>,
    tasks_begun: usize,
    items_taken: usize,
    runs: Stack<Run>,
    work: Work,
}

#[derive(Clone)]
enum Work {
    /// The first `sorted` items are in order, but for the one at `moving`, which is on its way to the front.
    Inserting {
        items: Vec<Value>,
        sorted: usize,
        moving: usize,
    },
    Merging {
        merged: Stack<Value>,
        left: Remainder,
        right: Remainder,
    },
}

#[derive(Clone)]
struct Remainder {
    run: Run,
    start: usize,
}

/// One branch of the `if`: a sort, and the answer that it is about to act on.
struct Answered {
    sorting: Rc<Sorting>,
    goes_before: bool,
}

fn student_sort(call: &mut Call) -> Result<Term, Fault> {
    student_list(call, 0)?;
    student_question(call, 1, 2)?;
    let items = call.list(0)?;
    start(call, call.name, items, call.truth_from(&call.arguments[1]))
}

fn sort(call: &mut Call) -> Result<Term, Fault> {
    let items = call.list(0)?;
    sorting(call, items)
}

/// The first step of sorting `items` by the second argument.
pub fn sorting(call: &mut Call, items: Vec<Value>) -> Result<Term, Fault> {
    call.mapping(1, 2)?;
    start(call, SORT.name, items, Truth::AnyValue)
}

fn start(call: &mut Call, name: &'static str, items: Vec<Value>, truth: Truth) -> Result<Term, Fault> {
    let key = call.keyword("key").filter(|key| !key.is_false()).cloned();
    if let Some(key) = key.as_ref().filter(|key| !key.accepts(1)) {
        return Err(call.rejects(key, "(any/c . -> . any/c)", None));
    }
    let mut plan = Vec::new();
    plan_for(items.len(), LONGEST_UNCUT_LIST, &mut plan);
    let job = Rc::new(Job { name, comparison: call.arguments[1].clone(), key, truth, items, plan });
    let mut sorting =
        Sorting { job, tasks_begun: 0, items_taken: 0, runs: Stack::default(), work: Work::inserting(&[]) };
    sorting.begin_task();
    Ok(sorting.next_term(call))
}

fn plan_for(count: usize, longest: usize, plan: &mut Vec<Task>) {
    if count <= longest {
        return plan.push(Task::Stretch(count));
    }
    plan_for(count / 2, LONGEST_STRETCH, plan);
    plan_for(count.div_ceil(2), LONGEST_STRETCH, plan);
    plan.push(Task::Merge);
}

impl Remainder {
    fn items(&self) -> &[Value] {
        &self.run[self.start..]
    }
}

impl Work {
    fn inserting(items: &[Value]) -> Work {
        Work::Inserting { items: items.to_vec(), sorted: 2, moving: 1 }
    }

    /// The later and the earlier item that are to be compared, unless the work is done.
    fn question(&self) -> Option<[&Value; 2]> {
        match self {
            Work::Inserting { items, moving, .. } => Some([items.get(*moving)?, &items[moving - 1]]),
            Work::Merging { left, right, .. } => Some([right.items().first()?, left.items().first()?]),
        }
    }

    fn act_on(&mut self, goes_before: bool) {
        match self {
            Work::Inserting { items, sorted, moving } => {
                if goes_before {
                    items.swap(*moving, *moving - 1);
                    *moving -= 1;
                }
                if !goes_before || *moving == 0 {
                    *moving = *sorted;
                    *sorted += 1;
                }
            }
            Work::Merging { merged, left, right } => {
                let source = if goes_before { right } else { left };
                merged.push(source.items()[0].clone());
                source.start += 1;
            }
        }
    }

    fn items(&self) -> Vec<Value> {
        match self {
            Work::Inserting { items, .. } => items.clone(),
            Work::Merging { merged, left, right } => {
                let mut items: Vec<Value> = merged.iter().cloned().collect();
                items.reverse();
                items.extend(left.items().iter().chain(right.items()).cloned());
                items
            }
        }
    }
}

impl Sorting {
    fn begin_task(&mut self) {
        self.work = match self.job.plan[self.tasks_begun] {
            Task::Stretch(count) => {
                self.items_taken += count;
                Work::inserting(&self.job.items[self.items_taken - count..self.items_taken])
            }
            Task::Merge => {
                let mut latest = || Remainder { run: self.runs.pop().unwrap_or_default(), start: 0 };
                Work::Merging { merged: Stack::default(), right: latest(), left: latest() }
            }
        };
        self.tasks_begun += 1;
    }

    /// The next comparison, or the sorted list.
    fn next_term(mut self, call: &mut Call) -> Term {
        let (site, job) = (call.site, self.job.clone());
        let compared = loop {
            if let Some(items) = self.work.question() {
                break items
                    .map(|item| job.key.as_ref().map_or_else(|| item.into(), |key| site.call(key, [item])));
            }
            let run = self.work.items();
            call.spend(run.len() / 8);
            if self.tasks_begun == job.plan.len() {
                return Value::list(run).into();
            }
            self.runs.push(run.into());
            self.begin_task();
        };
        let sorting = Rc::new(self);
        let [then, otherwise] = [true, false]
            .map(|goes_before| site.resume(Answered { sorting: sorting.clone(), goes_before }, []));
        site.if_else(job.truth.clone(), site.call(&job.comparison, compared), then, otherwise)
    }

    fn list_so_far(&self) -> Value {
        let untaken = Value::list(self.job.items[self.items_taken..].iter().cloned());
        let later = Value::list_onto(self.work.items(), untaken);
        self.runs.iter().fold(later, |later, run| Value::list_onto(run.iter().cloned(), later))
    }
}

impl Answered {
    fn outcome(&self) -> Sorting {
        let mut sorting = Sorting::clone(&self.sorting);
        sorting.work.act_on(self.goes_before);
        sorting
    }
}

impl Progress for Answered {
    fn name(&self) -> &'static str {
        self.sorting.job.name
    }

    fn shape(&self, _: &[Term]) -> Shape {
        let job = &self.sorting.job;
        let text = format!("({} _ _{})", job.name, if job.key.is_some() { " #:key _" } else { "" });
        let values =
            [self.outcome().list_so_far(), job.comparison.clone()].into_iter().chain(job.key.clone());
        sketch(&text, values.map(Shape::Value))
    }

    fn resume(&self, call: &mut Call) -> Result<Term, Fault> {
        Ok(self.outcome().next_term(call))
    }
}
