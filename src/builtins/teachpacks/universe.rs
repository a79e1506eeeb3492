//! The functions of `2htdp/universe`: events, and the data that worlds and servers exchange.

use super::complaints::{POSITIONS, no_network};
use super::{Family, world};
use crate::builtins::structures::{build, instance, recogniser, selector, structure};
use crate::runtime::{Call, Store};
use crate::term::{Behaviour, Builtin, Constructor, Fault, Library, Value};

const UNIVERSE: Library = Library::UNIVERSE;

const MOUSE_EVENTS: &str = "button-down button-up drag move enter leave";
const NAMED_KEYS: &str = "left right up down start cancel clear shift rshift control rcontrol menu pause \
                          capital prior next end home escape select print execute snapshot insert help \
                          numpad-enter multiply add separator subtract decimal divide numlock scroll \
                          wheel-up wheel-down wheel-left wheel-right";
const PAD_EVENTS: [&str; 11] = ["up", "w", "down", "s", "left", "a", "right", "d", " ", "shift", "rshift"];

structure!(STOP, "stop-the-world", 1, Transparent);
structure!(PACKAGE, "package", 2, Transparent);
structure!(BUNDLE, "bundle", 3, Transparent);
structure!(MAIL, "mail", 2, Transparent);
structure!(IWORLD, "iworld", 1, Sealed);

thread_local! {
    static SAMPLES: [Value; 3] = ["iworld1", "iworld2", "iworld3"].map(|name| build(&IWORLD, [name.into()]));
}

macro_rules! sample {
    ($name:literal, $index:literal) => {
        Builtin::constant($name, || SAMPLES.with(|samples| samples[$index].clone()))
            .offered_in(UNIVERSE)
            .help(
                "A stand-in for a connected world, for testing a server's functions.",
                concat!("(iworld-name ", $name, ")"),
            )
    };
}

const fn data(signature: &'static str, build: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::new(signature, Behaviour::Construct(Constructor::Record, build)).offered_in(UNIVERSE)
}

pub static FAMILY: Family = &[
    Builtin::unfold("(animate draw) -> natural", world::animate)
        .with_free_steps()
        .also_called(&["run-simulation"])
        .offered_in(UNIVERSE)
        .help(
            "Shows what the function draws for 0, 1, 2 and so on, one picture a tick, and gives the number \
             of ticks.",
            "(require 2htdp/image) (animate (lambda (tick) (circle tick \"solid\" \"red\")))",
        ),
    Builtin::unfold("(run-movie seconds images) -> list", world::run_movie)
        .with_free_steps()
        .offered_in(UNIVERSE)
        .help(
            "Shows each image for so many seconds, and gives those that were not shown to the end.",
            "(require 2htdp/image) (run-movie 1 (list (circle 5 \"solid\" \"red\") (circle 9 \"solid\" \
         \"red\")))",
        ),
    Builtin::compute("(key-event? value) -> boolean", |call| Ok(is_event(call, 0, is_key).into()))
        .offered_in(UNIVERSE)
        .help(
            "Whether the value names a key: one letter, or a word such as \"left\".",
            "(key-event? \"left\")",
        ),
    Builtin::compute("(key=? key key) -> boolean", |call| same_event(call, is_key, "a KEY-EVTS"))
        .offered_in(UNIVERSE)
        .help("Whether two key events are the same.", "(key=? \"left\" \"right\")"),
    Builtin::compute("(mouse-event? value) -> boolean", |call| Ok(is_event(call, 0, is_mouse).into()))
        .offered_in(UNIVERSE)
        .help(
            "Whether the value is \"button-down\", \"button-up\", \"drag\", \"move\", \"enter\" or \
             \"leave\".",
            "(mouse-event? \"drag\")",
        ),
    Builtin::compute("(mouse=? event event) -> boolean", |call| same_event(call, is_mouse, "a MouseEvent"))
        .offered_in(UNIVERSE)
        .help("Whether two mouse events are the same.", "(mouse=? \"drag\" \"drag\")"),
    Builtin::compute("(pad-event? value) -> boolean", |call| Ok(is_event(call, 0, is_pad).into()))
        .offered_in(UNIVERSE)
        .help(
            "Whether the value is a key of the game pad: an arrow, w, a, s, d, a shift key or the space bar.",
            "(pad-event? \"w\")",
        ),
    Builtin::compute("(pad=? key key) -> boolean", |call| {
        Ok(same_event(call, is_pad, "").unwrap_or(false.into()))
    })
    .offered_in(UNIVERSE)
    .help("Whether both are the same key of the game pad.", "(pad=? \"w\" \"up\")"),
    Builtin::compute("(stop-with state)", |call| Ok(build(&STOP, [call.arguments[0].clone()])))
        .offered_in(UNIVERSE)
        .help("What a handler gives to end the world in this state.", "(stop-with 10)"),
    Builtin::compute("(sexp? value) -> boolean", |call| {
        Ok(is_message(&call.arguments[0], call.store()).into())
    })
    .offered_in(UNIVERSE)
    .help(
        "Whether the value could be sent as a message: a string, symbol, number, boolean, character or \
             list of these.",
        "(sexp? (list 1 \"a\"))",
    ),
    data("(make-package state message) -> package", |call| {
        call.insist(is_message(&call.arguments[1], call.store()), 1, "a sexp")?;
        Ok(build(&PACKAGE, call.arguments.to_vec()))
    })
    .help("A world's next state, with a message for its server.", "(make-package 1 \"hello\")"),
    recogniser!(PACKAGE, "package", UNIVERSE, "(make-package 1 \"hello\")"),
    data("(make-mail iworld message) -> mail", |call| {
        call.insist(is_iworld(&call.arguments[0]), 0, "an iworld")?;
        call.insist(is_message(&call.arguments[1], call.store()), 1, "a S-expression")?;
        Ok(build(&MAIL, call.arguments.to_vec()))
    })
    .help("A message from a server to one world.", "(mail? (make-mail iworld1 \"hello\"))"),
    recogniser!(MAIL, "mail", UNIVERSE, "(make-mail iworld1 \"hello\")"),
    data("(make-bundle state mails iworlds) -> bundle", make_bundle).help(
        "A server's next state, with the mail to send and the worlds to drop.",
        "(make-bundle 1 '() '())",
    ),
    recogniser!(BUNDLE, "bundle", UNIVERSE, "(make-bundle 1 '() '())"),
    sample!("iworld1", 0),
    sample!("iworld2", 1),
    sample!("iworld3", 2),
    recogniser!(IWORLD, "iworld", UNIVERSE, "iworld1"),
    selector!(IWORLD, "iworld", "name", 0, UNIVERSE, "The name under which a world is connected.", "iworld1"),
    Builtin::compute("(iworld=? iworld iworld) -> boolean", |call| {
        (0..2).try_for_each(|index| call.insist(is_iworld(&call.arguments[index]), index, "an iworld"))?;
        Ok(call.arguments[0].eqv(&call.arguments[1]).into())
    })
    .offered_in(UNIVERSE)
    .help("Whether both are the same world.", "(iworld=? iworld1 iworld2)"),
    Builtin::constant("LOCALHOST", || "127.0.0.1".into())
        .offered_in(UNIVERSE)
        .help("The address at which a computer finds itself.", "LOCALHOST"),
    Builtin::compute("(launch-many-worlds/proc thunk ...)", |call| Err(no_network(call.name)))
        .offered_in(UNIVERSE)
        .help(
            "Starts networked programs side by side, which substep refuses to do.",
            "(procedure? launch-many-worlds/proc)",
        ),
];

fn is_key(name: &str) -> bool {
    let is_numbered = |prefix, mut numbers: std::ops::RangeInclusive<u8>| {
        name.strip_prefix(prefix).is_some_and(|digits| numbers.any(|number| number.to_string() == digits))
    };
    name.chars().count() == 1
        || NAMED_KEYS.split(' ').any(|key| key == name)
        || is_numbered("numpad", 0..=9)
        || is_numbered("f", 1..=24)
}

fn is_mouse(name: &str) -> bool {
    MOUSE_EVENTS.split(' ').any(|event| event == name)
}

pub(super) fn is_pad(name: &str) -> bool {
    PAD_EVENTS.contains(&name)
}

fn is_event(call: &Call, index: usize, is_known: fn(&str) -> bool) -> bool {
    call.string(index).is_ok_and(is_known)
}

fn same_event(call: &Call, is_known: fn(&str) -> bool, expected: &str) -> Result<Value, Fault> {
    (0..2).try_for_each(|index| call.insist(is_event(call, index, is_known), index, expected))?;
    Ok((call.string(0)? == call.string(1)?).into())
}

fn is_iworld(value: &Value) -> bool {
    instance(&IWORLD, value).is_some()
}

fn is_message(value: &Value, store: &Store) -> bool {
    let (mut pending, mut seen) = (vec![value], rustc_hash::FxHashSet::default());
    while let Some(part) = pending.pop() {
        match part {
            Value::Pair(_) if !seen.insert(part.address()) => {}
            Value::Pair(_) if store.is_list(part) => pending.extend(store.items(part)),
            Value::Empty | Value::String(_) | Value::Symbol(_) | Value::Number(_) => {}
            Value::Boolean(_) | Value::Character(_) => {}
            _ => return false,
        }
    }
    true
}

fn make_bundle(call: &mut Call) -> Result<Value, Fault> {
    for (index, kind, noun) in [(1, &MAIL, "mail"), (2, &IWORLD, "iworld")] {
        let list = &call.arguments[index];
        call.insist(call.store().is_list(list), index, &format!("a list [of {noun}s]"))?;
        if let Some(stray) = call.store().items(list).find(|item| instance(kind, item).is_none()) {
            let (position, stray) = (POSITIONS[index], call.show(stray));
            return Err(call.complains(format_args!(
                "expects a list of {noun}s as {position} argument, given a list that contains: {stray}"
            )));
        }
    }
    Ok(build(&BUNDLE, call.arguments.to_vec()))
}

/// The state inside a package. With no server, its message goes nowhere.
pub(super) fn unpacked<'a>(value: &'a Value, store: &'a Store) -> &'a Value {
    instance(&PACKAGE, value).map_or(value, |package| store.field(package, 0))
}

/// The state that `stop-with` was given.
pub(super) fn final_state<'a>(value: &'a Value, store: &'a Store) -> Option<&'a Value> {
    instance(&STOP, value).map(|stop| store.field(stop, 0))
}
