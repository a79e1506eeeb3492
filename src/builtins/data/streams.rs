//! Streams. Scheme's is a pair whose rest is a promise. Racket's delays both parts, and its lists
//! and ranges are streams too.

use super::promises::{FULFIL, FULFIL_WITH_A_LIST, forcing, fulfil};
use crate::builtins::Family;
use crate::builtins::lists::unfolding::sketch;
use crate::builtins::sequences::{self, Turn};
use crate::number::Number;
use crate::reader::Symbol;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Kind, Library, RecordKind, Shape, Term, Truth, Unary, Value};

const BOTH: Library = Library::RACKET_AND_SCHEME;

const STREAM_CDR: Builtin =
    Builtin::unfold("(stream-cdr stream) -> stream", |call| scheme_rest(call, &FULFIL))
        .also_called(&["stream-rest"])
        .offered_in(Library::SCHEME)
        .help(
            "The rest of a stream, which is evaluated only the first time.",
            "(stream-car (stream-cdr (cons-stream 1 (cons-stream 2 '()))))",
        );
const CDR_STREAM: Builtin =
    Builtin::unfold("(cdr-stream stream) -> stream", |call| scheme_rest(call, &FULFIL_WITH_A_LIST))
        .offered_in(Library::CS61A_2020)
        .help(
            "The rest of a stream, which is evaluated only the first time.",
            "(car (cdr-stream (cons-stream 1 (cons-stream 2 nil))))",
        );
pub const STREAM_FIRST: Builtin =
    Builtin::unfold("(stream-first stream) -> any", |call| racket_part(call, 0))
        .offered_in(Library::RACKET)
        .help("The first item of a stream that is not empty.", "(stream-first (stream 1 2))");
pub const STREAM_REST: Builtin =
    Builtin::unfold("(stream-rest stream) -> stream", |call| racket_part(call, 1))
        .offered_in(Library::RACKET)
        .help("A stream without its first item.", "(stream-first (stream-rest (stream 1 2)))");
const REF: Builtin = Builtin::unfold("(stream-ref stream index) -> any", stream_ref)
    .offered_in(BOTH)
    .help("The item at an index. The first item's index is 0.", "(stream-ref (stream 7 8 9) 1)");
const TAIL: Builtin = Builtin::unfold("(stream-tail stream count) -> stream", tail)
    .offered_in(BOTH)
    .help("What is left of a stream after so many items.", "(stream->list (stream-tail (stream 7 8 9) 1))");
const TAKE: Builtin = Builtin::unfold("(stream-take stream count) -> stream", |call| take(call, &TAKE))
    .offered_in(Library::RACKET)
    .help("A stream of the first so many items.", "(stream->list (stream-take (in-naturals) 3))");
const HEAD: Builtin = Builtin::unfold("(stream-head stream count) -> stream", |call| take(call, &HEAD))
    .offered_in(Library::SCHEME)
    .help("A stream of the first so many items.", "(stream->list (stream-head (stream 7 8 9) 2))");
const TO_LIST: Builtin = Builtin::unfold("(stream->list stream) -> list", to_list)
    .offered_in(Library::RACKET)
    .help("A list of all the items of a stream that ends.", "(stream->list (stream 1 2))");
const SOME_TO_LIST: Builtin = Builtin::unfold("(stream->list stream [count]) -> list", to_list)
    .offered_in(Library::SCHEME)
    .help("A list of a stream's items, or of at most so many.", "(stream->list (stream 1 2 3) 2)");
const MAP: Builtin = Builtin::unfold("(stream-map function stream ...) -> stream", map)
    .taking(Arity::at_least(2))
    .offered_in(Library::SCHEME)
    .help(
        "A stream of the function's results for the items, each found when it is asked for.",
        "(stream->list (stream-map abs (stream -1 2)))",
    );
const FILTER: Builtin =
    Builtin::unfold("(stream-filter question stream) -> stream", filter).offered_in(BOTH).help(
        "A stream of the items for which the function answers true.",
        "(stream->list (stream-filter odd? (stream 1 2 3)))",
    );
const FOR_EACH: Builtin =
    Builtin::unfold("(stream-for-each function stream)", for_each).offered_in(BOTH).help(
        "Calls the function on each item in turn, only for its effects.",
        "(stream-for-each display (stream 1 2))",
    );
const APPEND: Builtin =
    Builtin::unfold("(stream-append stream ...) -> stream", append).offered_in(BOTH).help(
        "One stream with the items of all the streams, in order.",
        "(stream->list (stream-append (stream 1) (stream 2 3)))",
    );
const FOLD: Builtin =
    Builtin::unfold("(stream-fold function base stream) -> any", fold).offered_in(Library::RACKET).help(
        "Combines the items from the left: the function gets the result so far, and then an item.",
        "(stream-fold + 0 (stream 1 2 3))",
    );
const LENGTH: Builtin = Builtin::unfold("(stream-length stream) -> natural", length)
    .offered_in(BOTH)
    .help("How many items a stream that ends has.", "(stream-length (stream 7 8 9))");
const PLUS: Builtin = Builtin::compute("(+ _ _)", |call| Ok((call.natural(0)? + call.natural(1)?).into()));
const FULFIL_WITH_A_STREAM: Builtin =
    Builtin::compute("(stream-cons _ _)", |call| match link(call, 1) {
        Ok(_) => fulfil(call),
        Err(_) => Err(call
            .complains_of("rest expression produced a non-stream", &[("rest result", &call.arguments[1])])),
    });

pub static FAMILY: Family = &[
    Builtin::constant("the-empty-stream", || Value::Empty)
        .also_called(&["stream-nil", "empty-stream"])
        .offered_in(Library::SCHEME)
        .help("The stream with no items.", "(stream-null? the-empty-stream)"),
    Builtin::constant("empty-stream", || Value::Empty)
        .offered_in(Library::RACKET)
        .help("The stream with no items.", "(stream-empty? empty-stream)"),
    Builtin::compute("(stream-null? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::Empty).into())
    })
    .also_called(&["empty-stream?"])
    .offered_in(Library::SCHEME)
    .help("Whether the value is the stream with no items.", "(stream-null? (cons-stream 1 '()))"),
    Builtin::compute("(stream-empty? stream) -> boolean", |call| Ok(link(call, 0)?.is_none().into()))
        .offered_in(Library::RACKET)
        .help("Whether a stream has no items.", "(stream-empty? (stream 1))"),
    Builtin::compute("(stream-pair? value) -> boolean", |call| Ok(scheme_parts(call, 0).is_some().into()))
        .offered_in(Library::SCHEME)
        .help("Whether the value is a stream that is not empty.", "(stream-pair? (cons-stream 1 '()))"),
    Builtin::compute("(stream? value) -> boolean", |call| Ok(link(call, 0).is_ok().into()))
        .offered_in(BOTH)
        .help("Whether the value is a stream, empty or not.", "(stream? (stream 1))"),
    Builtin::compute("(stream-car stream) -> any", scheme_first)
        .unary(Unary::First)
        .also_called(&["stream-first"])
        .offered_in(Library::SCHEME)
        .help("The first item of a stream that is not empty.", "(stream-car (cons-stream 1 '()))"),
    STREAM_CDR,
    CDR_STREAM,
    Builtin { behaviour: STREAM_CDR.behaviour, libraries: Library::CS61A_2024, ..CDR_STREAM },
    Builtin::unfold("(stream item ...) -> stream", |call| Ok(stream_of(call, call.arguments.to_vec())))
        .offered_in(Library::SCHEME)
        .help("A stream of the given items.", "(stream-car (stream 1 2))"),
    Builtin::unfold("(list->stream list) -> stream", |call| call.list(0).map(|items| stream_of(call, items)))
        .offered_in(Library::SCHEME)
        .help("A stream of a list's items.", "(stream-car (list->stream '(1 2)))"),
    STREAM_FIRST,
    STREAM_REST,
    REF,
    TAIL,
    TAKE,
    HEAD,
    TO_LIST,
    SOME_TO_LIST,
    MAP,
    MAP.variant(Library::RACKET, Arity::exactly(2)),
    FILTER,
    FOR_EACH,
    APPEND,
    FOLD,
    LENGTH,
];

/// The terms that give the parts of a stream that is not empty.
struct Link {
    first: Term,
    rest: Term,
}

/// The first item and the promise of the rest.
fn scheme_parts(call: &Call, index: usize) -> Option<(Value, Value)> {
    call.split(&call.arguments[index]).filter(|(_, rest)| rest.as_promise().is_some())
}

fn scheme_first(call: &mut Call) -> Result<Value, Fault> {
    call.split(&call.arguments[0]).map(|(first, _)| first).ok_or_else(|| call.expects(0, "stream-pair?"))
}

/// `(stream-cdr s)` → `(stream-cdr (cons-stream a rest))`, with the rest ready to step.
fn scheme_rest(call: &Call, finish: &'static Builtin) -> Result<Term, Fault> {
    let (first, promise) = scheme_parts(call, 0).ok_or_else(|| call.expects(0, "stream-pair?"))?;
    let stream = |rest| Shape::form("cons-stream", [Shape::Value(first), rest]);
    Ok(forcing(call, &promise, finish, |rest| {
        Shape::list([Shape::Name(Symbol::new(call.name)), stream(rest)])
    }))
}

/// The first item, for `part` 0, or the rest of one of Racket's streams.
fn racket_part(call: &Call, part: usize) -> Result<Term, Fault> {
    let Some(stream) =
        call.arguments[0].as_record().filter(|record| matches!(record.kind, RecordKind::Stream))
    else {
        let link = link(call, 0)
            .ok()
            .flatten()
            .ok_or_else(|| call.expects(0, "(and/c stream? (not/c stream-empty?))"))?;
        return Ok(if part == 0 { link.first } else { link.rest });
    };
    let store = call.store();
    let finish = if part == 0 { &FULFIL } else { &FULFIL_WITH_A_STREAM };
    Ok(forcing(call, store.field(stream, part), finish, |body| {
        let other = store.field(stream, 1 - part);
        let other = match other.as_record().map(|record| (&record.kind, store.forced(record))) {
            Some((RecordKind::Promise(waiting), None)) => Shape::from(&Term::from(waiting.clone())),
            found => Shape::Value(found.and_then(|(_, value)| value).unwrap_or(other).clone()),
        };
        let parts = if part == 0 { [body, other] } else { [other, body] };
        sketch(&format!("({} (stream-cons _ _))", call.name), parts)
    }))
}

/// The front of the stream at `index`, unless it is empty.
fn link(call: &Call, index: usize) -> Result<Option<Link>, Fault> {
    let stream = &call.arguments[index];
    let asking = |part: &'static Builtin| call.site.call(part, [stream]);
    let is_sequence = match stream {
        Value::Empty => return Ok(None),
        _ if call.dialect.has_pairs_as_streams => {
            let (first, _) = scheme_parts(call, index).ok_or_else(|| call.expects(index, "stream?"))?;
            return Ok(Some(Link { first: first.into(), rest: asking(&STREAM_CDR) }));
        }
        Value::Record(record) if matches!(record.kind, RecordKind::Stream) => {
            return Ok(Some(Link { first: asking(&STREAM_FIRST), rest: asking(&STREAM_REST) }));
        }
        Value::Record(record) => record.struct_type().is_some_and(|kind| kind.name.as_str() == "stream"),
        _ => call.store().is_list(stream),
    };
    match is_sequence.then(|| sequences::next(stream, call)) {
        Some(Turn::Next { item, rest }) => Ok(Some(Link { first: item.into(), rest: rest.into() })),
        Some(Turn::End) => Ok(None),
        Some(Turn::NotASequence | Turn::Unforced(_)) | None => Err(call.expects(index, "stream?")),
    }
}

/// `(cons-stream first rest)` or `(stream-cons first rest)`.
fn joined(call: &Call, first: Term, rest: Term) -> Term {
    let parts = [Shape::from(&first), Shape::from(&rest)];
    if call.dialect.has_pairs_as_streams {
        Term::new(Kind::ConsStream(rest), [first], Shape::form("cons-stream", parts), call.site.0)
    } else {
        Term::new(Kind::StreamCons(first, rest), [], Shape::form("stream-cons", parts), call.site.0)
    }
}

fn empty() -> Term {
    Value::Empty.into()
}

fn stream_of(call: &Call, items: Vec<Value>) -> Term {
    items.into_iter().rfold(empty(), |rest, item| joined(call, item.into(), rest))
}

fn link_before_index(call: &Call) -> Result<Link, Fault> {
    link(call, 0)?.ok_or_else(|| call.complains("stream ended before index"))
}

/// `(itself rest n)`, where `n` is one less than the count that `call` has.
fn count_down(call: &Call, itself: &'static Builtin, rest: Term) -> Result<Term, Fault> {
    let count = call.number(1)?.minus(&Number::ONE).map_err(|_| call.expects(1, "fixnum?"))?;
    Ok(call.site.call(itself, [rest, Value::from(count).into()]))
}

/// `(stream-ref s 2)` → `(stream-ref (stream-rest s) 1)`.
fn stream_ref(call: &mut Call) -> Result<Term, Fault> {
    let (Link { first, rest }, index) = (link_before_index(call)?, call.natural(1)?);
    if index == 0 { Ok(first) } else { count_down(call, &REF, rest) }
}

fn tail(call: &mut Call) -> Result<Term, Fault> {
    link(call, 0)?;
    match call.natural(1)? {
        0 => Ok((&call.arguments[0]).into()),
        _ => count_down(call, &TAIL, link_before_index(call)?.rest),
    }
}

/// The rest after the last item that is wanted is never asked for, since it may not exist.
fn rest_wanted(call: &Call, itself: &'static Builtin, rest: Term) -> Result<Term, Fault> {
    if call.natural(1)? == 1 { Ok(empty()) } else { count_down(call, itself, rest) }
}

fn take(call: &Call, itself: &'static Builtin) -> Result<Term, Fault> {
    link(call, 0)?;
    if call.natural(1)? == 0 {
        return Ok(empty());
    }
    let Link { first, rest } = link_before_index(call)?;
    Ok(joined(call, first, rest_wanted(call, itself, rest)?))
}

/// `(stream->list s)` → `(cons (stream-first s) (stream->list (stream-rest s)))`.
fn to_list(call: &mut Call) -> Result<Term, Fault> {
    let Some(Link { first, rest }) = link(call, 0)? else { return Ok(empty()) };
    Ok(match call.arguments.get(1).map(|_| call.natural(1)).transpose()? {
        None => call.consing(first, call.site.call(&TO_LIST, [rest])),
        Some(0) => empty(),
        Some(_) => call.consing(first, rest_wanted(call, &SOME_TO_LIST, rest)?),
    })
}

/// `(stream-map f s)` → `(cons-stream (f a) (stream-map f (stream-cdr s)))`.
fn map(call: &mut Call) -> Result<Term, Fault> {
    let function = call.procedure(0)?;
    let links =
        (1..call.arguments.len()).map(|index| link(call, index)).collect::<Result<Option<Vec<_>>, _>>()?;
    let Some(links) = links else { return Ok(empty()) };
    let (firsts, rests): (Vec<Term>, Vec<Term>) =
        links.into_iter().map(|link| (link.first, link.rest)).unzip();
    let onward = call.site.call(&MAP, std::iter::once(function.into()).chain(rests));
    Ok(joined(call, call.site.call(function, firsts), onward))
}

fn filter(call: &mut Call) -> Result<Term, Fault> {
    let question = call.procedure(0)?;
    let Some(Link { first, rest }) = link(call, 1)? else { return Ok(empty()) };
    let (asked, onward) =
        (call.site.call(question, [first.clone()]), call.site.call(&FILTER, [question.into(), rest]));
    Ok(call.site.if_else(Truth::AnyValue, asked, joined(call, first, onward.clone()), onward))
}

fn for_each(call: &mut Call) -> Result<Term, Fault> {
    let function = call.procedure(0)?;
    let Some(Link { first, rest }) = link(call, 1)? else { return Ok(Value::Void.into()) };
    Ok(call
        .site
        .begin(vec![call.site.call(function, [first])], call.site.call(&FOR_EACH, [function.into(), rest])))
}

fn append(call: &mut Call) -> Result<Term, Fault> {
    let links = (0..call.arguments.len()).map(|index| link(call, index)).collect::<Result<Vec<_>, _>>()?;
    let front = links.into_iter().enumerate().find_map(|(index, link)| Some((index, link?)));
    let Some((index, Link { first, rest })) = front else { return Ok(empty()) };
    Ok(match &call.arguments[index..] {
        [last] => last.into(),
        streams => joined(
            call,
            first,
            call.site.call(&APPEND, std::iter::once(rest).chain(streams[1..].iter().map(Term::from))),
        ),
    })
}

/// `(stream-fold f b s)` → `(stream-fold f (f b (stream-first s)) (stream-rest s))`.
fn fold(call: &mut Call) -> Result<Term, Fault> {
    let (function, so_far) = (call.procedure(0)?, Term::from(&call.arguments[1]));
    let Some(Link { first, rest }) = link(call, 2)? else { return Ok(so_far) };
    Ok(call.site.call(&FOLD, [function.into(), call.site.call(function, [so_far, first]), rest]))
}

/// `(stream-length s)` → `(+ 1 (stream-length (stream-rest s)))`.
fn length(call: &mut Call) -> Result<Term, Fault> {
    let Some(Link { rest, .. }) = link(call, 0)? else { return Ok(Value::from(0i64).into()) };
    Ok(call.site.call(&PLUS, [Value::from(1i64).into(), call.site.call(&LENGTH, [rest])]))
}
