//! `define-type` and `type-case`.

use std::rc::Rc;

use crate::builtins::teachpacks::variants::{NO_CASE, WRONG_FIELD};
use crate::builtins::teachpacks::{implied_function, variable};
use crate::reader::{Identifier, Symbol, Syntax};
use crate::syntax::bodies::{Deferred, binder_shape, lambda_term};
use crate::syntax::matching::{chain, sole_clause};
use crate::syntax::names::Annotation;
use crate::syntax::parser::Parser;
use crate::syntax::structures::{Plan, StructInfo};
use crate::syntax::{Form, Parsed, Use};
use crate::term::{
    Library, Logic, MatchClause, Mutability, Pattern, Role, ScopeKind, Shape, Site, Target, Term, Truth,
    Value,
};

pub const DEFINE_TYPE: Form = Form::definition("define-type", Library::ABSTRACTION, define_type).help(
    "(define-type name [variant (field predicate) ...] ...)",
    "Defines a kind of structure for each variant. A variant's name builds one, from fields that pass the \
     predicates.",
    "(define-type shape [dot] [disk (radius number?)]) (disk-radius (disk 3))",
);

pub const TYPE_CASE: Form = Form::expression("type-case", Library::ABSTRACTION, type_case).help(
    "(type-case name expression [variant (field ...) answer] ...)",
    "The answer of the clause for the value's variant, with names for its fields.",
    "(define-type shape [dot] [disk (radius number?)]) (type-case shape (disk 3) [dot () 0] [disk (r) (* 2 \
     r)])",
);

struct Variant {
    info: Rc<StructInfo>,
    structure: Term,
    /// The variant's own name, and the constructor that checks nothing.
    checked: Target,
    unchecked: Target,
    fields: Vec<(Symbol, Syntax)>,
}

fn name_in(used: Use, syntax: &Syntax) -> Parsed<Identifier> {
    syntax.identifier().ok_or_else(|| used.error_at(syntax, "expected identifier"))
}

fn declare_variant(parser: &mut Parser, used: Use, syntax: &Syntax) -> Parsed<Variant> {
    let Some([name, fields @ ..]) = syntax.items() else { return Err(used.bad_syntax()) };
    let field = |field: &Syntax| match field.items() {
        Some([name, predicate]) => {
            name_in(used, predicate).and(Ok((name_in(used, name)?.name, predicate.clone())))
        }
        _ => Err(used.bad_syntax()),
    };
    let fields = fields.iter().map(field).collect::<Parsed<Vec<_>>>()?;
    let mut plan = Plan::new(used, name, fields.len(), None)?;
    let (checked, unchecked) = (plan.declare(parser, "", "")?, plan.declare(parser, "make-", "")?);
    plan.add(parser, unchecked.clone(), Role::Constructor);
    let info = plan.add_usual(
        parser,
        &fields.iter().map(|(name, _)| (*name, Mutability::Immutable)).collect::<Vec<_>>(),
    )?;
    parser.names.annotate(&checked, Some(Annotation::Constructor(info.clone())));
    let shape = Shape::form(
        "define-struct",
        [binder_shape(&checked), Shape::list(fields.iter().map(|(name, _)| Shape::Name(*name)))],
    );
    Ok(Variant { info, structure: plan.finish(parser, shape), checked, unchecked, fields })
}

/// `(define disk (lambda (radius) (if (number? radius) (make-disk radius) (wrong-field ...))))`.
fn checked_constructor(parser: &mut Parser, variant: Variant, site: Site) -> Parsed {
    let predicates = variant
        .fields
        .iter()
        .map(|(_, predicate)| parser.expression(predicate))
        .collect::<Parsed<Vec<_>>>()?;
    let (name, names) = (variant.info.name, variant.fields.iter().map(|(name, _)| *name));
    let lambda = implied_function(Some(name), parser.place.scope.clone(), names, site, |fields| {
        let built = site.call(parser.term_for(&variant.unchecked, site.0), fields.clone());
        fields.into_iter().zip(predicates).zip(&variant.fields).rfold(
            built,
            |rest, ((field, predicate), (_, written))| {
                let names = [name, written.identifier().map_or(name, |predicate| predicate.name)]
                    .map(|name| Term::from(Value::from(name)));
                let complaint = site.call(&WRONG_FIELD, names.into_iter().chain([field.clone()]));
                site.if_else(Truth::AnyValue, site.call(predicate, [field]), rest, complaint)
            },
        )
    });
    Ok(parser.lifted_definition(variant.checked, lambda_term(lambda, site.0), site.0))
}

fn define_type(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let Some((name, variants)) = used.parts.split_first() else { return Err(used.bad_syntax()) };
    let (own, site) = (name_in(used, name)?, Site(used.span()));
    let recogniser = Symbol::new(&format!("{}?", own.name));
    let predicate = parser.declare(used.name, name, Identifier { name: recogniser, ..own })?;
    let variants =
        variants.iter().map(|variant| declare_variant(parser, used, variant)).collect::<Parsed<Vec<_>>>()?;
    Ok(Box::new(move |parser| {
        let lambda = implied_function(
            Some(recogniser),
            parser.place.scope.clone(),
            [Symbol::new("value")],
            site,
            |value| {
                let ask = |variant: &Variant| {
                    site.call(parser.term_for(&variant.info.predicate, site.0), value.clone())
                };
                site.connect(
                    Logic::Or,
                    Truth::AnyValue,
                    variants.iter().map(ask).chain([Value::from(false).into()]).collect(),
                )
            },
        );
        let mut definitions = Vec::new();
        for variant in variants {
            definitions.push(variant.structure.clone());
            definitions.push(checked_constructor(parser, variant, site)?);
        }
        Ok(Term::pending(
            definitions,
            parser.lifted_definition(predicate, lambda_term(lambda, site.0), site.0),
        ))
    }))
}

fn case_clause(parser: &mut Parser, used: Use, clause: &Syntax) -> Parsed<MatchClause> {
    let Some([name, fields, answer]) = clause.items() else { return Err(used.bad_syntax()) };
    let fields = fields.items().ok_or_else(|| used.bad_syntax())?;
    let info = parser
        .struct_named(name)
        .ok_or_else(|| used.error_at(name, "this is not a variant of the specified type"))?;
    if info.selectors.len() != fields.len() {
        let (has, given) = (info.selectors.len(), fields.len());
        return Err(used.error_at(
            clause,
            format_args!("this variant has {has} fields, but you provided bindings for {given} fields"),
        ));
    }
    let predicate = parser.term_for(&info.predicate, name.span());
    parser.scoped(ScopeKind::Block, |parser, scope| {
        let bind = |field| {
            parser.bind(scope, field).map(|local| Pattern::Name(local.index)).ok_or_else(|| used.bad_syntax())
        };
        let pattern = Pattern::Struct(predicate, fields.iter().map(bind).collect::<Parsed<_>>()?);
        Ok(sole_clause("match", pattern, scope.clone(), parser.expression(answer)?))
    })
}

fn type_case(parser: &mut Parser, used: Use) -> Parsed {
    let [name, subject, clauses @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let (own, site) = (name_in(used, name)?, Site(used.span()));
    let recogniser = Identifier { name: Symbol::new(&format!("{}?", own.name)), ..own };
    let meaning = parser
        .resolve(recogniser)
        .ok_or_else(|| used.error_at(name, "this must be a type defined with define-type"))?;
    let (predicate, subject) =
        (parser.reference(name, recogniser, Some(meaning), "function")?, parser.expression(subject)?);
    let mut clauses =
        clauses.iter().map(|clause| case_clause(parser, used, clause)).collect::<Parsed<Vec<_>>>()?;

    clauses.push(parser.scoped(ScopeKind::Block, |_, scope| {
        let value = variable(&scope.declare(Symbol::new("value").into()), site);
        let body =
            site.call(&NO_CASE, [Value::from(own.name).into(), site.call(predicate, [value.clone()]), value]);
        Ok(sole_clause("match", Pattern::Name(0), scope.clone(), body))
    })?);
    chain(used, clauses, &subject, &parser.written(used.syntax), 3)
}
