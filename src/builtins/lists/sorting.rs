//! Sorting, as the textbooks' merge sort: short lists by insertion, and long ones by merging their sorted halves.
//!
//! The question is always whether a later item goes before an earlier one, and lists are cut where Racket cuts
//! them. So the result is Racket's even under a comparison such as `<=`, or one that is no order at all.

use super::arguments::{student_list, student_question};
use super::building::APPEND;
use super::unfolding::sketch;
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Shape, Term, Value};

const LONGEST_UNCUT_LIST: usize = 3;
const LONGEST_UNCUT_HALF: usize = 15;
const SORTERS: Library = Library::FROM_ISL.union(Library::RACKET_AND_SCHEME);

const SORT: Builtin = Builtin::unfold("(sort list before? [#:key function]) -> list", sort)
    .with_keywords(&["key", "cache-keys?"])
    .with_free_steps()
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "The items in the order that the comparison says. Items that tie keep their order.",
        "(sort '(3 1 2) <)",
    );

/// The built-ins that one sort unfolds into. Their errors name that sort.
struct Helpers {
    name: &'static str,
    /// Takes a list that has been checked, the comparison, and perhaps the key.
    sort: Builtin,
    insert: Builtin,
    merge: Builtin,
}

macro_rules! helpers {
    ($own:ident, $name:literal) => {
        static $own: Helpers = Helpers {
            name: $name,
            sort: Builtin::unfold($name, |call| {
                let items = call.list(0)?;
                Ok(Sorter { helpers: &$own, order: &call.arguments[1..] }.sort(call, &items))
            })
            .taking(Arity::between(2, 3)),
            insert: insert_for(concat!($name, "~insert"), |call| insert(call, &$own)),
            merge: merge_for(concat!($name, "~merge"), |call| merge(call, &$own)),
        };
    };
}

helpers!(FOR_SORT, "sort");
helpers!(FOR_QUICKSORT, "quicksort");

const fn insert_for(name: &'static str, run: fn(&mut Call) -> Result<Term, Fault>) -> Builtin {
    Builtin::unfold("(sort~insert item sorted-list before?) -> list", run)
        .called(name)
        .taking(Arity::between(3, 4))
        .with_free_steps()
        .giving_way()
        .help(
            "A part of sorting. Puts the item in its place in the sorted list, which it looks for from \
             the end.",
            "(sort~insert 2 (list 1 3) <)",
        )
}

const fn merge_for(name: &'static str, run: fn(&mut Call) -> Result<Term, Fault>) -> Builtin {
    Builtin::unfold("(sort~merge sorted-list sorted-list before?) -> list", run)
        .called(name)
        .taking(Arity::between(3, 4))
        .with_free_steps()
        .giving_way()
        .help(
            "A part of sorting. Makes one sorted list of two, by comparing their first items.",
            "(sort~merge (list 1 4) (list 2 3) <)",
        )
}

pub static FAMILY: Family = &[
    SORT,
    Builtin::unfold("(sort list before?) -> list", |call| student_sort(call, &FOR_SORT))
        .with_free_steps()
        .offered_in(Library::FROM_ISL)
        .help(
            "The items in the order that the comparison says. Items that tie keep their order.",
            "(sort (list 3 1 2) <)",
        ),
    Builtin::unfold("(quicksort list before?) -> list", |call| student_sort(call, &FOR_QUICKSORT))
        .with_free_steps()
        .offered_in(Library::FROM_ISL)
        .help("Another name for sort.", "(quicksort (list 3 1 2) <)"),
    Builtin::unfold("(list-sort before? list) -> list", |call| {
        Ok(call.site.call(&SORT, call.arguments.iter().rev()))
    })
    .offered_in(Library::SCHEME)
    .help("Like sort, with the comparison first.", "(list-sort < '(3 1 2))"),
    // Steps show these, and a step must read back as a program.
    insert_for("sort~insert", |call| insert(call, &FOR_SORT)).offered_in(SORTERS),
    merge_for("sort~merge", |call| merge(call, &FOR_SORT)).offered_in(SORTERS),
    insert_for("quicksort~insert", |call| insert(call, &FOR_QUICKSORT)).offered_in(Library::FROM_ISL),
    merge_for("quicksort~merge", |call| merge(call, &FOR_QUICKSORT)).offered_in(Library::FROM_ISL),
];

/// One sort at work.
struct Sorter<'a> {
    helpers: &'static Helpers,
    /// The comparison, and perhaps the key.
    order: &'a [Value],
}

fn student_sort(call: &mut Call, helpers: &'static Helpers) -> Result<Term, Fault> {
    student_list(call, 0)?;
    student_question(call, 1, 2)?;
    let items = call.list(0)?;
    Ok(Sorter { helpers, order: &call.arguments[1..] }.sort(call, &items))
}

fn sort(call: &mut Call) -> Result<Term, Fault> {
    let items = call.list(0)?;
    sorting(call, &items)
}

/// The first step of sorting `items` by the second argument.
pub fn sorting(call: &mut Call, items: &[Value]) -> Result<Term, Fault> {
    let (comparison, key) = (call.mapping(1, 2)?, call.keyword("key").filter(|key| !key.is_false()));
    if let Some(key) = key.filter(|key| !key.accepts(1)) {
        return Err(call.rejects(key, "(any/c . -> . any/c)", None));
    }
    let order: Vec<Value> = std::iter::once(comparison).chain(key).cloned().collect();
    Ok(Sorter { helpers: &FOR_SORT, order: &order }.sort(call, items))
}

/// `(insert x (list a b) <)` → `(if (< x b) (append (insert x (list a) <) (list b)) (list a b x))`.
fn insert(call: &mut Call, helpers: &'static Helpers) -> Result<Term, Fault> {
    let (sorter, item, sorted) =
        (Sorter { helpers, order: &call.arguments[2..] }, &call.arguments[0], call.list(1)?);
    let at_the_end = Value::list(sorted.iter().chain([item]).cloned()).into();
    let Some((last, front)) = sorted.split_last() else { return Ok(at_the_end) };
    let further_in = if front.is_empty() {
        list_of(&[item.clone(), last.clone()])
    } else {
        let inserted = sorter.call(call, &helpers.insert, [item.into(), list_of(front)]);
        call.site.call(&APPEND, [inserted, list_of(std::slice::from_ref(last))])
    };
    Ok(sorter.choose(call, [item, last], further_in, at_the_end))
}

/// `(merge (list a b) (list x y) <)` →
/// `(if (< x a) (cons x (merge (list a b) (list y) <)) (cons a (merge (list b) (list x y) <)))`.
fn merge(call: &mut Call, helpers: &'static Helpers) -> Result<Term, Fault> {
    let (sorter, left, right) =
        (Sorter { helpers, order: &call.arguments[2..] }, &call.arguments[0], &call.arguments[1]);
    let front = |index: usize| match &call.arguments[index] {
        Value::Empty => Ok(None),
        list => call.split(list).map(Some).ok_or_else(|| call.expects(index, "list?")),
    };
    let ((earlier, left_rest), (later, right_rest)) = match (front(0)?, front(1)?) {
        (Some(left), Some(right)) => (left, right),
        (None, _) => return Ok(right.into()),
        (_, None) => return Ok(left.into()),
    };
    let merged = |left: &Value, right: &Value| match (left, right) {
        (Value::Empty, other) | (other, Value::Empty) => other.into(),
        _ => sorter.call(call, &helpers.merge, [left.into(), right.into()]),
    };
    let (from_right, from_left) =
        (call.consing(&later, merged(left, &right_rest)), call.consing(&earlier, merged(&left_rest, right)));
    Ok(sorter.choose(call, [&later, &earlier], from_right, from_left))
}

fn list_of(items: &[Value]) -> Term {
    Value::list(items.iter().cloned()).into()
}

impl Sorter<'_> {
    fn sort(&self, call: &Call, items: &[Value]) -> Term {
        if items.len() <= LONGEST_UNCUT_LIST {
            return self.by_insertion(call, items);
        }
        let (front, back) = items.split_at(items.len() / 2);
        let sorted = |half: &[Value]| {
            if half.len() <= LONGEST_UNCUT_HALF {
                self.by_insertion(call, half)
            } else {
                self.by_merging(call, half)
            }
        };
        self.call(call, &self.helpers.merge, [sorted(front), sorted(back)])
    }

    /// `(insert c (insert b (list a) <) <)`.
    fn by_insertion(&self, call: &Call, items: &[Value]) -> Term {
        let (first, others) = items.split_at(items.len().min(1));
        others
            .iter()
            .fold(list_of(first), |sorted, item| self.call(call, &self.helpers.insert, [item.into(), sorted]))
    }

    /// `(sort items <)`.
    fn by_merging(&self, call: &Call, items: &[Value]) -> Term {
        let arguments: Vec<Term> =
            std::iter::once(list_of(items)).chain(self.order.iter().map(Term::from)).collect();
        let key = if self.order.len() > 1 { " #:key _" } else { "" };
        let shape = sketch(&format!("({} _ _{key})", self.helpers.name), arguments.iter().map(Shape::from));
        call.site.call_shown_as(shape, &self.helpers.sort, arguments)
    }

    fn call(&self, call: &Call, helper: &'static Builtin, data: [Term; 2]) -> Term {
        call.site.call(helper, data.into_iter().chain(self.order.iter().map(Term::from)))
    }

    /// `(if (< later earlier) then otherwise)`.
    fn choose(&self, call: &mut Call, compared: [&Value; 2], then: Term, otherwise: Term) -> Term {
        let (comparison, key, site) = (&self.order[0], self.order.get(1), call.site);
        let compared = compared.map(|item| key.map_or_else(|| item.into(), |key| site.call(key, [item])));
        let truth = Call { name: self.helpers.name, effects: call.effects, ..*call }.truth_from(comparison);
        site.if_else(truth, site.call(comparison, compared), then, otherwise)
    }
}
