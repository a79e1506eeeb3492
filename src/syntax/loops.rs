//! The `for` forms and `do`.

use std::rc::Rc;

use super::parser::Parser;
use super::{Form, Parsed, Use};
use crate::reader::Syntax;
use crate::term::{
    DoLoop, ForLoop, Gather, Kind, Level, LevelKind, Library, Scope, ScopeKind, Target, Term, Truth,
};

const ALSO_FOR_STUDENTS: Library = Library::RACKET.union(Library::ABSTRACTION);

macro_rules! loops {
    ($($ending:literal, $gather:ident, $libraries:expr, $what:literal, $example:literal;)*) => {&[
        $(Form::expression(concat!("for", $ending), $libraries, |parser, used| {
            for_loop(parser, used, Gather::$gather)
        })
        .help(
            concat!("(for", $ending, " ([name sequence] ...) body)"),
            concat!("Walks the sequences side by side, and ", $what, "."),
            concat!("(for", $ending, $example),
        ),
        Form::expression(concat!("for*", $ending), $libraries, |parser, used| {
            for_loop(parser, used, Gather::$gather)
        })
        .help(
            concat!("(for*", $ending, " ([name sequence] ...) body)"),
            concat!("Walks each sequence inside the one before it, and ", $what, "."),
            concat!("(for*", $ending, $example),
        ),)*
        Form::expression("do", Library::RACKET_AND_SCHEME, do_loop).help(
            "(do ([name first next] ...) (done? result ...) command ...)",
            "Repeats the commands, giving each name its next value, until the question is true.",
            "(do ([i 0 (+ i 1)] [total 0 (+ total i)]) ((= i 4) total))",
        ),
    ]};
}

pub static FORMS: &[Form] = loops![
    "", Nothing, Library::RACKET, "evaluates the body for its effects",
        " ([i 2] [j 2]) (display (list i j)))";
    "/list", List, ALSO_FOR_STUDENTS, "lists the body's values",
        " ([i 2] [j 2]) (list i j))";
    "/vector", Vector, Library::RACKET, "puts the body's values in a vector",
        " ([i 2] [j 2]) (+ i j))";
    "/set", Set, Library::SET, "makes a set of the body's values",
        " ([i 2] [j 2]) (+ i j))";
    "/string", String, Library::ABSTRACTION, "joins the body's letters into a string",
        " ([i 2] [c \"ab\"]) c)";
    "/hash", Table, Library::RACKET, "makes a table of the keys and values that the body gives",
        " ([i 2] [j 2]) (values i j))";
    "/sum", Sum, ALSO_FOR_STUDENTS, "adds the body's values",
        " ([i 3] [j 3]) (* i j))";
    "/product", Product, ALSO_FOR_STUDENTS, "multiplies the body's values",
        " ([i 2] [j 2]) (+ i j 1))";
    "/and", And, ALSO_FOR_STUDENTS, "gives the body's last value, unless one is false",
        " ([i 2] [j 2]) (= i j))";
    "/or", Or, ALSO_FOR_STUDENTS, "gives the body's first value that is not false",
        " ([i 2] [j 2]) (< i j))";
    "/first", First, Library::RACKET, "gives the body's first value",
        " ([i 2] [j 2]) (list i j))";
    "/last", Last, Library::RACKET, "gives the body's last value",
        " ([i 2] [j 2]) (list i j))";
    "/fold", Fold, Library::RACKET, "makes the body's values the next values of the accumulators, which are listed first",
        " ([total 0]) ([i 3] [j 3]) (+ total i j))";
];

fn for_loop(parser: &mut Parser, used: Use, gather: Gather) -> Parsed {
    let (firsts, rest) = match used.parts {
        [firsts, rest @ ..] if gather == Gather::Fold => {
            (firsts.items().ok_or_else(|| used.bad_syntax())?, rest)
        }
        parts => (&[][..], parts),
    };
    let (firsts, result) = match firsts {
        [firsts @ .., word, result] if word.keyword() == Some("result") => (firsts, Some(result)),
        firsts => (firsts, None),
    };
    let Some((clauses, body)) = rest.split_first().and_then(|(clauses, body)| Some((clauses.items()?, body)))
    else {
        return Err(used.bad_syntax());
    };
    let accumulators = Scope::new(parser.place.scope.clone(), ScopeKind::Block);
    let mut operands = Vec::new();
    for first in firsts {
        let Some([name, value]) = first.items() else {
            return Err(used.error_at(first, "bad accumulator binding"));
        };
        operands.push(parser.expression(value)?);
        parser.bind(&accumulators, name).ok_or_else(|| used.error_at(name, "bad accumulator binding"))?;
    }
    let result = parser.within(Some(accumulators.clone()), |parser| {
        result.map(|result| parser.expression(result)).transpose()
    })?;
    let (levels, body) = parser.within(parser.place.scope.clone(), |parser| {
        let levels = levels(parser, used, clauses, &accumulators)?;
        Ok((levels, parser.body(used, body)?))
    })?;
    if let Some(LevelKind::Sequences(_, sequences)) = levels.first().map(|level| &level.kind) {
        operands.extend(sequences.iter().map(|(_, sequence)| sequence.clone()));
    }
    let whole = ForLoop {
        name: used.name,
        gather,
        is_nested: is_nested(used),
        truth: if parser.language().dialect.needs_booleans {
            Truth::Boolean(used.name)
        } else {
            Truth::AnyValue
        },
        accumulators,
        result,
        levels,
        body,
        shape: parser.written(used.syntax),
    };
    Ok(parser.node(used.syntax, Kind::For(Rc::new(whole)), operands))
}

fn is_nested(used: Use) -> bool {
    used.name.starts_with("for*")
}

/// Leaves the parser in the scope of the innermost level.
fn levels(
    parser: &mut Parser,
    used: Use,
    clauses: &[Syntax],
    accumulators: &Rc<Scope>,
) -> Parsed<Vec<Level>> {
    let (mut levels, mut position, mut outer) = (Vec::new(), 0, Some(accumulators.clone()));
    while let Some(clause) = clauses.get(position) {
        let (kind, length) = if let Some(word) = clause.keyword() {
            parser.place.scope = outer.clone();
            let test = parser.expression(
                clauses
                    .get(position + 1)
                    .ok_or_else(|| used.error_at(clause, "bad sequence binding clause"))?,
            )?;
            let guard = match word {
                "when" => LevelKind::When,
                "unless" => LevelKind::Unless,
                "break" => LevelKind::Break,
                _ => return Err(used.error_at(clause, format_args!("#:{word} is unsupported in substep"))),
            };
            (guard(test), 2)
        } else {
            let most = if is_nested(used) { 1 } else { usize::MAX };
            let scope = Scope::new(outer, ScopeKind::Block);
            let run = clauses[position..].iter().take(most).take_while(|clause| clause.keyword().is_none());
            let sequences =
                run.map(|clause| sequence(parser, used, clause, &scope)).collect::<Parsed<Vec<_>>>()?;
            outer = Some(scope.clone());
            parser.place.scope = outer.clone();
            let length = sequences.len();
            (LevelKind::Sequences(scope, sequences), length)
        };
        levels.push(Level { kind, position });
        position += length;
    }
    parser.place.scope = outer;
    Ok(levels)
}

fn sequence(parser: &mut Parser, used: Use, clause: &Syntax, scope: &Rc<Scope>) -> Parsed<(usize, Term)> {
    let malformed = || used.error_at(clause, "bad sequence binding clause");
    let Some([names, sequence]) = clause.items() else { return Err(malformed()) };
    let sequence = parser.expression(sequence)?;
    let names = names.items().unwrap_or(std::slice::from_ref(names));
    names.iter().try_for_each(|name| parser.bind(scope, name).map(drop)).ok_or_else(malformed)?;
    Ok((names.len(), sequence))
}

fn do_loop(parser: &mut Parser, used: Use) -> Parsed {
    let [variables, ending, commands @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let (Some(variables), Some([is_done, results @ ..])) = (variables.items(), ending.items()) else {
        return Err(used.bad_syntax());
    };
    let variables: Vec<&[Syntax]> = variables
        .iter()
        .map(|variable| variable.items().filter(|parts| matches!(parts.len(), 2 | 3)))
        .collect::<Option<_>>()
        .ok_or_else(|| used.bad_syntax())?;
    let firsts = variables.iter().map(|parts| parser.expression(&parts[1])).collect::<Parsed<Vec<_>>>()?;
    parser.scoped(ScopeKind::Block, |parser, scope| {
        variables
            .iter()
            .try_for_each(|parts| parser.bind(scope, &parts[0]).map(drop))
            .ok_or_else(|| used.bad_syntax())?;
        let update = |(parts, local): (&&[Syntax], _)| match parts.get(2) {
            Some(update) => parser.expression(update),
            None => Ok(parser.term_for(&Target::Local(local), parts[0].span())),
        };
        let updates = variables.iter().zip(scope.locals()).map(update).collect::<Parsed<_>>()?;
        let is_done = parser.expression(is_done)?;
        let (result, commands) = (parser.sequence(used, results)?, parser.expressions(commands)?);
        let whole = DoLoop {
            scope: scope.clone(),
            updates,
            is_done,
            result,
            commands,
            shape: parser.written(used.syntax),
        };
        Ok(parser.node(used.syntax, Kind::Do(Rc::new(whole)), firsts))
    })
}
