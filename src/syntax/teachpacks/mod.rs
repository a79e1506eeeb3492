//! The forms of `2htdp/universe` and `spd/tags`, and the variant types of `2htdp/abstraction`.

pub mod rackunit;
pub(super) mod trace;
mod variants;

use super::bodies::lambda_term;
use super::parser::Parser;
use super::{Directive, Form, Grammar, Parsed, Use};
use crate::builtins::teachpacks::implied_function;
use crate::builtins::teachpacks::world::{self, Clause, Keyword};
use crate::reader::{Bracket, Datum, Symbol, Syntax};
use crate::term::{Lambda, Library, Shape, Site, Term, Value};

const PAD_BUTTONS: [&str; 6] = ["up", "down", "left", "right", "space", "shift"];

macro_rules! clause {
    ($name:literal, $parts:literal, $purpose:literal, $example:literal) => {
        Form::new($name, Library::UNIVERSE, Grammar::Auxiliary("used out of context")).help(
            concat!("[", $name, " ", $parts, "]"),
            concat!("In a big-bang: ", $purpose),
            concat!(
                "(require 2htdp/image) (big-bang 9 [to-draw (lambda (n) (circle n \"solid\" \"red\"))]",
                $example,
                ")"
            ),
        )
    };
}

macro_rules! tag {
    ($name:literal, $parts:literal, $what:literal, $example:literal) => {
        Form::new($name, Library::TAGS, Grammar::Directive(Directive::Annotation)).help(
            concat!("(", $name, " ", $parts, ")"),
            concat!("Tells a reader ", $what, ". It has no effect."),
            concat!("(", $name, " ", $example, ") (+ 1 2)"),
        )
    };
}

pub static FORMS: &[Form] = &[
    Form::expression("big-bang", Library::UNIVERSE, big_bang).help(
        "(big-bang state [to-draw draw] clause ...)",
        "Runs a world: each event's handler makes the next state from the last. With no events, it gives \
         the first state.",
        "(require 2htdp/image) (big-bang 9 [to-draw (lambda (n) (circle n \"solid\" \"red\"))] [on-tick \
         add1])",
    ),
    clause!("to-draw", "draw [width height]", "the function that makes a picture of a state.", ""),
    clause!("on-draw", "draw [width height]", "an older name for to-draw.", ""),
    clause!(
        "on-tick",
        "handler [seconds [limit]]",
        "the function that makes the next state at each tick of the clock.",
        " [on-tick add1 0.5]"
    ),
    clause!(
        "on-key",
        "handler",
        "the function that makes the next state from a state and a pressed key.",
        " [on-key (lambda (n key) 0)]"
    ),
    clause!(
        "on-release",
        "handler",
        "like on-key, for a key that is let go.",
        " [on-release (lambda (n key) 0)]"
    ),
    clause!(
        "on-pad",
        "handler",
        "like on-key, for the keys of the game pad.",
        " [on-pad (pad-handler [up add1])]"
    ),
    clause!(
        "on-mouse",
        "handler",
        "the function that makes the next state from a state, two coordinates and a mouse event.",
        " [on-mouse (lambda (n x y event) x)]"
    ),
    clause!(
        "on-receive",
        "handler",
        "the function for a server's messages, of which substep gets none.",
        " [on-receive (lambda (n message) n)]"
    ),
    clause!(
        "stop-when",
        "last? [draw]",
        "the question that ends the world, and the function for its last picture.",
        " [stop-when zero?]"
    ),
    clause!("check-with", "state?", "the question that every state must pass.", " [check-with number?]"),
    Form::expression("pad-handler", Library::UNIVERSE, pad_handler).help(
        "(pad-handler [button function] ...)",
        "A handler for on-pad that has a function of the state for each button: up, down, left, right, \
         space or shift.",
        "((pad-handler [up add1] [down sub1]) 5 \"w\")",
    ),
    Form::expression("universe", Library::UNIVERSE, networked).help(
        "(universe state clause ...)",
        "Starts a server for worlds, which substep refuses: it does not use the network. The handlers can \
         still be tested.",
        "(define (serve state) (universe state [on-new make-bundle] [on-msg make-bundle])) (procedure? \
         serve)",
    ),
    Form::expression("launch-many-worlds", Library::UNIVERSE, networked).help(
        "(launch-many-worlds expression ...)",
        "Starts networked programs side by side, which substep refuses to do.",
        "(define (play state) (launch-many-worlds state state)) (procedure? play)",
    ),
    tag!("@assignment", "name", "which assignment the file is for", "lab-1"),
    tag!("@cwl", "login ...", "whose work the file is", "someone"),
    tag!("@problem", "number", "which problem is solved next", "1"),
    tag!("@htdf", "name ...", "which functions are designed next", "double"),
    tag!("@htdd", "Name ...", "which data definitions come next", "Age"),
    tag!("@htdw", "Name", "which data is the state of the world", "Age"),
    tag!("@signature", "Type ... -> Type", "what a function takes and gives", "Number -> Number"),
    tag!(
        "@template",
        "definition",
        "the template that a function started from",
        "(define (double n) (... n))"
    ),
    tag!("@template-origin", "origin ...", "where a function's template comes from", "Number"),
    tag!(
        "@dd-template-rules",
        "rule ...",
        "which rules give a data definition's template",
        "atomic-non-distinct"
    ),
    variants::DEFINE_TYPE,
    variants::TYPE_CASE,
];

/// A clause's first word, and what follows it.
fn clause_parts<'s>(used: Use, clause: &'s Syntax) -> Parsed<(Symbol, &'s [Syntax])> {
    let parts = clause.items().and_then(<[Syntax]>::split_first);
    let word = parts.and_then(|(head, rest)| Some((head.identifier()?.name, rest)));
    word.ok_or_else(|| used.error_at(clause, "expected a clause, but found something else"))
}

fn not_allowed(used: Use, clause: &Syntax, word: Symbol) -> crate::source::Diagnostic {
    used.error_at(clause, format_args!("{word} clauses are not allowed within {}", used.name))
}

/// Many a world is left unfinished and never started, so a mistake in a clause waits until then.
fn clause_expression(parser: &mut Parser, syntax: &Syntax) -> Parsed {
    let term = parser.postponing(syntax, |parser| parser.function_or_expression(syntax))?;
    parser.record(syntax, Shape::from(&term));
    Ok(term)
}

fn big_bang(parser: &mut Parser, used: Use) -> Parsed {
    let Some((state, all)) = used.parts.split_first() else {
        return Err(used.error("expects an expression for the initial world and at least one clause"));
    };
    let mut clauses: Vec<Clause<Term>> = Vec::new();
    for clause in all {
        let (word, parts) = clause_parts(used, clause)?;
        let keyword = Keyword::named(word.as_str()).ok_or_else(|| not_allowed(used, clause, word))?;
        if let Some(earlier) = clauses.iter().find(|earlier| earlier.keyword == keyword) {
            return Err(used.error_at(clause, format_args!("duplicate {} clause", earlier.word)));
        }
        if let Some(objection) = keyword.objection(parts.len()) {
            return Err(Use { name: word.as_str(), ..used }.error_at(clause, objection));
        }
        let bracket = if let Datum::List(list) = clause.datum() { list.bracket } else { Bracket::Square };
        let parts = parts.iter().map(|part| clause_expression(parser, part)).collect::<Parsed<_>>()?;
        clauses.push(Clause { keyword, word, bracket, parts });
    }
    if parser.form_of(state).is_some_and(|form| Keyword::named(form.name).is_some()) {
        return Err(used.error("expected an initial state, but found a clause"));
    }
    if !clauses.iter().any(|clause| clause.keyword == Keyword::Draw) {
        return Err(used.error("missing [to-draw renderer] or [on-draw renderer] clause"));
    }
    Ok(world::big_bang(Site(used.span()), parser.expression(state)?, clauses))
}

fn pad_handler(parser: &mut Parser, used: Use) -> Parsed {
    let mut buttons = Vec::new();
    for clause in used.parts {
        match clause_parts(used, clause)? {
            (word, _) if !PAD_BUTTONS.contains(&word.as_str()) => {
                return Err(not_allowed(used, clause, word));
            }
            (word, [function]) => {
                buttons.extend([Value::from(word).into(), clause_expression(parser, function)?])
            }
            (word, _) => {
                return Err(Use { name: word.as_str(), ..used }.error_at(clause, "illegal specification"));
            }
        }
    }
    let (site, shape) = (Site(used.span()), parser.written(used.syntax));
    let lambda = implied_function(
        None,
        parser.place.scope.clone(),
        ["state", "key"].map(Symbol::new),
        site,
        |parameters| {
            let call = Shape::list(std::iter::once(shape.clone()).chain(parameters.iter().map(Shape::from)));
            site.call_shown_as(call, &world::PRESS_PAD, parameters.into_iter().chain(buttons))
        },
    );
    Ok(lambda_term(Lambda { shape, ..lambda }, site.0))
}

fn networked(parser: &mut Parser, used: Use) -> Parsed {
    Ok(parser.failure(used.syntax, world::no_network(used.name)))
}
