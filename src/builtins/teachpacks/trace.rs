//! `racket/trace`: functions that print their calls and their results.

use std::rc::Rc;

use super::{implied_function, numbered_parameters};
use crate::builtins::effects::laid_out;
use crate::print::Manner;
use crate::reader::Symbol;
use crate::runtime::Call;
use crate::term::{Builtin, Closure, Env, Fault, Kind, Lambda, Name, Term, Value};

const LINE_WIDTH: usize = 79;
/// From this depth on, a line shows its depth as a number.
const FIRST_NUMBERED: usize = 10;

/// Takes a name and its function, and gives the function that announces its calls.
pub const TRACED: Builtin = Builtin::compute("(traced _ _)", traced);

/// Undoes [`TRACED`].
pub const UNTRACED: Builtin = Builtin::compute("(untraced _ _)", |call| {
    let function = &call.arguments[1];
    Ok(match (function, original(function)) {
        (Value::Closure(wrapper), Some(original)) => renamed(original, wrapper.name.clone()),
        _ => function.clone(),
    })
});

/// Takes a name, a function and its arguments.
const CALL: Builtin =
    Builtin::unfold("(trace-call _ _ _ ...)", |call| announce_call(call, call.arguments[2..].to_vec()));
/// As [`CALL`], with the arguments in a list.
const APPLY: Builtin = Builtin::unfold("(trace-apply _ _ _)", |call| {
    call.list(2).and_then(|arguments| announce_call(call, arguments))
});
const RETURN: Builtin = Builtin::compute("(trace-return _)", announce_result);

/// The function that `function` traces.
fn original(function: &Value) -> Option<&Value> {
    let Value::Closure(closure) = function else { return None };
    let (body, is_ours) = (&closure.lambda.body, |own: &Builtin| {
        own.libraries.is_empty() && [CALL.name, APPLY.name].contains(&own.name)
    });
    match (&body.kind, body.operands.first()?.as_constant()?) {
        (Kind::Call, Value::Builtin(callee)) if is_ours(callee) => body.operands[2].as_constant(),
        _ => None,
    }
}

fn renamed(function: &Value, name: Option<Name>) -> Value {
    let Value::Closure(closure) = function else { return function.clone() };
    Value::Closure(Rc::new(Closure { lambda: closure.lambda.clone(), env: closure.env.clone(), name }))
}

fn traced(call: &mut Call) -> Result<Value, Fault> {
    let (name, function, site) = (call.symbol(0)?, &call.arguments[1], call.site);
    let (parameters, title): (Option<Vec<Symbol>>, _) = match function {
        _ if original(function).is_some() => return Ok(function.clone()),
        Value::Closure(closure)
            if closure.lambda.optional.iter().any(|parameter| parameter.keyword.is_some()) =>
        {
            return Err(Fault::unsupported(
                "trace: a function with keyword arguments is unsupported in substep",
            ));
        }
        Value::Closure(closure) => {
            let lambda = &closure.lambda;
            let is_plain = lambda.scope.size() == lambda.required && lambda.otherwise.is_none();
            (
                is_plain.then(|| lambda.scope.locals().map(|local| local.name()).collect()),
                closure.name.clone(),
            )
        }
        other => match other.arity() {
            Some(arity) => {
                ((arity.most == Some(arity.least)).then(|| numbered_parameters(arity.least).collect()), None)
            }
            None => {
                return Err(Fault::failure(format!(
                    "trace: the value of {name} is not a procedure: {}",
                    call.show(other)
                )));
            }
        },
    };
    // The name now stands for the tracing function, so the one inside it is shown as a `lambda`.
    let known = [Value::from(name), renamed(function, None)].map(Term::from);
    let lambda = match parameters {
        Some(parameters) => implied_function(Some(name), None, parameters, site, |all| {
            site.call(&CALL, known.into_iter().chain(all))
        }),
        None => {
            let plain = implied_function(Some(name), None, [Symbol::new("arguments")], site, |rest| {
                site.call(&APPLY, known.into_iter().chain(rest))
            });
            let shape = plain.shape.with_item(1, plain.shape.items()[1].items()[0].clone());
            Lambda { required: 0, has_rest: true, shape, ..plain }
        }
    };
    Ok(Value::Closure(Rc::new(Closure { lambda: Rc::new(lambda), env: Env::default(), name: title })))
}

/// `>`, `> `, `> >` and so on.
fn margin(arrow: char, level: usize) -> String {
    let arrows = |width| [arrow, ' '].into_iter().cycle().take(width).collect::<String>();
    if level < FIRST_NUMBERED { arrows(level + 1) } else { format!("{}[{level}] ", arrows(7)) }
}

fn hanging(call: &Call, value: &Value, indent: usize) -> Result<String, Fault> {
    let lines = laid_out(&call.printer().value(value, Manner::Print), LINE_WIDTH.saturating_sub(indent))?;
    Ok(lines.join(&format!("\n{}", " ".repeat(indent))))
}

/// `(trace-call 'f function v ...)` → `(trace-return (function v ...))`. A tail call shares its caller's return.
fn announce_call(call: &mut Call, arguments: Vec<Value>) -> Result<Term, Fault> {
    let (level, is_tail_call) = call.effects.ports.begin_traced_call(call.depth);
    let (margin, name) = (margin('>', level), call.symbol(0)?);
    let indent = margin.len() + 1;
    let texts =
        arguments.iter().map(|argument| hanging(call, argument, indent)).collect::<Result<Vec<_>, _>>()?;
    let width =
        indent + name.as_str().len() + texts.iter().map(|text| text.chars().count() + 1).sum::<usize>();
    let gap = if width < LINE_WIDTH { " ".into() } else { format!("\n{}", " ".repeat(indent)) };
    let texts: String = texts.iter().flat_map(|text| [gap.as_str(), text]).collect();
    call.reserve_bytes(texts.len())?;
    call.effects.ports.write(&format!("{margin}({name}{texts})\n"));
    let body = call.site.call(&call.arguments[1], arguments);
    Ok(if is_tail_call { body } else { call.site.call(&RETURN, [body]) })
}

fn announce_result(call: &mut Call) -> Result<Value, Fault> {
    let (margin, result) = (margin('<', call.effects.ports.end_traced_call()), &call.arguments[0]);
    let values = call.store().spread(result);
    let texts =
        values.iter().map(|value| hanging(call, value, margin.len())).collect::<Result<Vec<_>, _>>()?;
    let text = if texts.is_empty() {
        "*** no values ***".into()
    } else {
        texts.join(&format!("\n{}", " ".repeat(margin.len())))
    };
    call.reserve_bytes(text.len())?;
    call.effects.ports.write(&format!("{margin}{text}\n"));
    Ok(result.clone())
}
