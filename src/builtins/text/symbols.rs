//! Symbols and keywords.

use std::cmp::Ordering;

use super::compare::chain;
use super::{Family, as_string, made};
use crate::builtins::ASL_AND_RACKET;
use crate::builtins::STUDENT_AND_RACKET;
use crate::reader::Symbol;
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Unary, Value};

pub const DEFAULT: Builtin = Builtin::constant("#!default", || Value::Symbol(Symbol::generated("#!default")))
    .offered_in(Library::SCHEME)
    .help("What a parameter after #!optional is, if the call leaves it out.", "((lambda (#!optional x) x))");

pub const FAMILY: Family = &[
    DEFAULT,
    Builtin::compute("(default-object? value) -> boolean", |call| {
        Ok(call.arguments[0].eqv(&DEFAULT.value()).into())
    })
    .offered_in(Library::SCHEME)
    .help("Whether the call left this parameter out.", "((lambda (#!optional x) (default-object? x)))"),
    Builtin::compute("(symbol? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::Symbol(_)).into())
    })
    .unary(Unary::IsSymbol)
    .offered_in(Library::EVERYWHERE)
    .help("Whether the value is a symbol.", "(symbol? 'red)"),
    Builtin::compute("(symbol=? first second) -> boolean", are_same)
        .offered_in(STUDENT_AND_RACKET)
        .help("Whether the two symbols are the same.", "(symbol=? 'red 'green)"),
    Builtin::compute("(symbol<? first second ...) -> boolean", |call| {
        chain(call, |index| call.symbol(index).map(Symbol::as_str), Ordering::is_lt).map(Value::from)
    })
    .offered_in(Library::RACKET)
    .help("Whether each symbol's name sorts before the next.", "(symbol<? 'ant 'bee)"),
    Builtin::compute("(symbol->string symbol) -> string", |call| made(call, call.symbol(0)?.to_string()))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The symbol's name.", "(symbol->string 'red)"),
    Builtin::compute("(string->symbol string) -> symbol", |call| intern(call).map(Value::Symbol))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The symbol with this name.", r#"(string->symbol "red")"#),
    Builtin::compute("(gensym [prefix]) -> symbol", generate)
        .offered_in(ASL_AND_RACKET)
        .help("A new symbol, which differs from every other.", "(symbol=? (gensym) (gensym))"),
    Builtin::compute("(keyword? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::Keyword(_)).into())
    })
    .offered_in(Library::RACKET)
    .help("Whether the value is a keyword.", "(keyword? '#:key)"),
    Builtin::compute("(keyword->string keyword) -> string", keyword_name)
        .offered_in(Library::RACKET)
        .help("The keyword's name, without #:.", "(keyword->string '#:key)"),
    Builtin::compute("(string->keyword string) -> keyword", |call| intern(call).map(Value::Keyword))
        .offered_in(Library::RACKET)
        .help("The keyword with this name.", r#"(string->keyword "key")"#),
];

fn are_same(call: &mut Call) -> Result<Value, Fault> {
    let symbol = |index| call.symbol(index).map_err(|_| call.expects_at(index, "symbol?"));
    Ok((symbol(0)? == symbol(1)?).into())
}

fn intern(call: &mut Call) -> Result<Symbol, Fault> {
    call.reserve_bytes(call.string(0)?.len())?;
    call.string(0).map(Symbol::new)
}

fn keyword_name(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments[0] {
        Value::Keyword(name) => made(call, name.to_string()),
        _ => Err(call.expects(0, "keyword?")),
    }
}

fn generate(call: &mut Call) -> Result<Value, Fault> {
    let prefix = match call.arguments.first() {
        None => "g",
        Some(Value::Symbol(prefix)) => prefix.as_str(),
        Some(other) => as_string(call, other).ok_or_else(|| call.expects(0, "(or/c symbol? string?)"))?,
    };
    let name = format!("{prefix}{}", call.effects.generated + 1);
    call.reserve_bytes(name.len())?;
    call.effects.generated += 1;
    Ok(Symbol::generated(&name).into())
}
