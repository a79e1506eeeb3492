//! `shared`, whose data may hold its own names.

use std::rc::Rc;

use super::{described, described_as_name};
use crate::builtins::{APPEND, CONS};
use crate::reader::Syntax;
use crate::syntax::bodies::lift;
use crate::syntax::macros::identifiers;
use crate::syntax::names::Meaning;
use crate::syntax::parser::Parser;
use crate::syntax::{Parsed, Use, value_of};
use crate::term::{Graph, GraphNode, Kind, Scope, ScopeKind, Term, Value};

pub(super) fn shared(parser: &mut Parser, used: Use) -> Parsed {
    const EXPECTED: &str = "expected at least one binding (in parentheses) after shared, but";
    let Some((list, body)) = used.parts.split_first() else {
        return Err(used.error(format_args!("{EXPECTED} nothing's there")));
    };
    let mut bindings = Vec::new();
    for binding in list
        .items()
        .ok_or_else(|| used.error_at(list, format_args!("{EXPECTED} found {}", described(list))))?
    {
        bindings.push(match binding.items() {
            Some([name, value @ ..]) if parser.bindable(name).is_some() => {
                (name, Use { syntax: binding, ..used }.single(value, "after the binding name")?)
            }
            Some([name, ..]) => {
                return Err(used.error_at(
                    name,
                    format_args!(
                        "expected a variable for the binding, but found {}",
                        described_as_name(name)
                    ),
                ));
            }
            Some([]) => return Err(used.error("expected a variable for a binding, but nothing's there")),
            None => {
                return Err(used.error_at(
                    binding,
                    format_args!(
                        "expected a binding with a variable and an expression, but found {}",
                        described(binding)
                    ),
                ));
            }
        });
    }
    let body = used.single(body, "after the bindings")?;
    used.distinct_variables(bindings.iter().map(|(name, _)| *name))?;
    parser.scoped(ScopeKind::Block, |parser, scope| {
        bindings.iter().for_each(|(name, _)| drop(parser.bind(scope, name)));
        let mut operands = Vec::new();
        let nodes = bindings
            .iter()
            .map(|(_, value)| graph_node(parser, value, scope, &mut operands))
            .collect::<Parsed<_>>()?;
        let body = parser.expression(body)?;
        // The names are lifted first, so that the operands can mention them under a `lambda`.
        let graph = parser.node(
            used.syntax,
            Kind::Shared(Box::new(Graph { scope: scope.clone(), nodes, body })),
            operands,
        );
        Ok(lift("shared", scope.clone(), graph, parser.written(used.syntax), used.span()))
    })
}

fn graph_node(
    parser: &mut Parser,
    syntax: &Syntax,
    scope: &Rc<Scope>,
    operands: &mut Vec<Term>,
) -> Parsed<GraphNode> {
    if let Some(index) = syntax.identifier().and_then(|name| scope.position(name)) {
        parser.expression(syntax)?;
        return Ok(GraphNode::Name(index));
    }
    let is_constructor = |head: &Syntax| {
        head.identifier().is_some_and(|head| match (head.name.as_str(), parser.resolve(head)) {
            ("cons" | "list" | "vector" | "box" | "make-posn" | "mcons", Some(Meaning::Builtin(_))) => true,
            (name, _) => parser
                .struct_named(&Syntax::word(name.strip_prefix("make-").unwrap_or(name), syntax.span()))
                .is_some(),
        })
    };
    match syntax.items() {
        Some([head, quoted])
            if parser.is_word(head, "quasiquote")
                && identifiers(quoted).any(|name| scope.position(name).is_some()) =>
        {
            quoted_node(parser, quoted, scope, operands)
        }
        Some([head, parts @ ..]) if is_constructor(head) => {
            operands.push(parser.expression(head)?);
            let parts = parts
                .iter()
                .map(|part| parser.deeper(part, |parser| graph_node(parser, part, scope, operands)));
            Ok(GraphNode::Built(parts.collect::<Parsed<_>>()?))
        }
        _ => {
            operands.push(parser.expression(syntax)?);
            Ok(GraphNode::Operand)
        }
    }
}

/// What stands under a quasiquote, as the calls of `cons` and `append` that would build it.
fn quoted_node(
    parser: &mut Parser,
    syntax: &Syntax,
    scope: &Rc<Scope>,
    operands: &mut Vec<Term>,
) -> Parsed<GraphNode> {
    let under = |parser: &Parser, word, item: &'_ Syntax| match item.items() {
        Some([head, part]) if parser.is_word(head, word) => Some(part.clone()),
        _ => None,
    };
    if let Some(part) = under(parser, "unquote", syntax) {
        return graph_node(parser, &part, scope, operands);
    }
    let Some(items) = syntax.items() else {
        operands.push(value_of(syntax)?.into());
        return Ok(GraphNode::Operand);
    };
    let last = items.last().and_then(|last| under(parser, "unquote-splicing", last));
    let mut firsts = Vec::new();
    for item in &items[..items.len() - usize::from(last.is_some())] {
        firsts.push(match under(parser, "unquote-splicing", item) {
            Some(list) => {
                operands.extend([Term::from(&APPEND), parser.expression(&list)?]);
                GraphNode::Operand
            }
            None => {
                operands.push(Term::from(&CONS));
                parser.deeper(item, |parser| quoted_node(parser, item, scope, operands))?
            }
        });
    }
    let end = match last {
        Some(list) => graph_node(parser, &list, scope, operands)?,
        None => {
            operands.push(Value::Empty.into());
            GraphNode::Operand
        }
    };
    Ok(firsts.into_iter().rfold(end, |rest, first| GraphNode::Built(vec![first, rest])))
}
