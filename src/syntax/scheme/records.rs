//! `struct`, Racket's `define-struct`, and `define-record-type`.

use std::rc::Rc;

use crate::reader::{Symbol, Syntax};
use crate::syntax::bodies::{Deferred, binder_shape};
use crate::syntax::names::Annotation;
use crate::syntax::parser::Parser;
use crate::syntax::structures::Plan;
use crate::syntax::{Form, Parsed, Use};
use crate::term::{Appearance, Builtin, Library, Mutability, Role, Site, Value};

pub static FORMS: &[Form] = &[
    Form::definition("struct", Library::RACKET, structure).help(
        "(struct name [parent] (field ...) option ...)",
        "Defines a kind of structure: name builds one, name? recognises one, and name-field takes a field out. \
         The options are #:transparent and #:mutable.",
        "(struct point (x y) #:transparent) (point 1 2)",
    ),
    Form::definition("define-struct", Library::RACKET, structure).help(
        "(define-struct name (field ...) option ...)",
        "Like struct, and make-name builds one too.",
        "(define-struct point (x y) #:transparent) (make-point 1 2)",
    ),
    Form::expression("struct-copy", Library::RACKET, copy).help(
        "(struct-copy name structure [field expression] ...)",
        "A structure like the given one, but for the fields that are named.",
        "(struct point (x y) #:transparent) (struct-copy point (point 1 2) [y 5])",
    ),
    Form::definition("define-record-type", Library::SCHEME, record_type).help(
        "(define-record-type name (constructor field ...) predicate (field selector [mutator]) ...)",
        "Defines a kind of record, with the names given for its procedures.",
        "(define-record-type point (make-point x y) point? (x point-x) (y point-y)) (point-y (make-point 1 2))",
    ),
];

fn structure(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let (name, parent, fields, options) = match used.parts {
        [name, parent, fields, options @ ..] if parent.identifier().is_some() => {
            (name, Some(parent), fields, options)
        }
        [names, fields, options @ ..] if let Some([name, parent]) = names.items() => {
            (name, Some(parent), fields, options)
        }
        [name, fields, options @ ..] => (name, None, fields, options),
        _ => return Err(used.bad_syntax()),
    };
    let unknown = |parent: &Syntax| match parent
        .identifier()
        .filter(|parent| parent.name.as_str().starts_with("exn"))
    {
        Some(_) => used.error_at(parent, "extending an exception type is unsupported in substep"),
        None => used.error_at(parent, "parent struct type not defined"),
    };
    let parent =
        parent.map(|parent| parser.struct_named(parent).ok_or_else(|| unknown(parent))).transpose()?;
    let (mut appearance, mut mutability) = (Appearance::Opaque, Mutability::Immutable);
    for option in options {
        match option.keyword() {
            Some("transparent") => appearance = Appearance::Transparent,
            Some("mutable") => mutability = Mutability::Mutable,
            Some(other) => {
                return Err(used.error_at(option, format_args!("#:{other} is unsupported in substep")));
            }
            None => return Err(used.error_at(option, "expected a struct-specification keyword")),
        }
    }
    let field = |field: &Syntax| {
        let (name, mutability) = match field.items() {
            Some([name, option]) if option.keyword() == Some("mutable") => (name, Mutability::Mutable),
            _ => (field, mutability),
        };
        name.identifier()
            .map(|name| (name.name, mutability))
            .ok_or_else(|| used.error_at(field, "bad syntax; expected a field identifier"))
    };
    let fields: Vec<(Symbol, Mutability)> =
        fields.items().ok_or_else(|| used.bad_syntax())?.iter().map(field).collect::<Parsed<_>>()?;

    let mut plan = Plan::new(used, name, fields.len(), parent)?;
    plan.definition.appearance = appearance;
    if used.name == "define-struct" {
        let constructor = plan.declare(parser, "make-", "")?;
        plan.add(parser, constructor, Role::Constructor);
    }
    let own = plan.declare(parser, "", "")?;
    parser.record(name, binder_shape(&own));
    plan.add(parser, own.clone(), Role::Constructor);
    let info = plan.add_usual(parser, &fields)?;
    parser.names.annotate(&own, Some(Annotation::Constructor(info)));
    let term = plan.finish(parser, parser.written(used.syntax));
    Ok(Box::new(|_| Ok(term)))
}

/// Takes the type's predicate, the structure, and then each field's index and new value.
const COPY: Builtin = Builtin::compute("(struct-copy _ _ _ ...)", |call| {
    let [Value::Operation(predicate), original, changes @ ..] = call.arguments else {
        return Err(call.expects(0, "struct-predicate-procedure?"));
    };
    let kind = &predicate.kind;
    let original =
        original.as_instance_of(kind).ok_or_else(|| call.expects(1, &format!("{}?", kind.name)))?;
    let changes = changes.as_chunks::<2>().0;
    let field = |index| match changes.iter().find(|[changed, _]| changed.as_natural() == Some(index)) {
        Some([_, value]) => value.clone(),
        None => call.store().field(original, index).clone(),
    };
    Ok(kind.instance((0..kind.field_count).map(field)))
});

fn copy(parser: &mut Parser, used: Use) -> Parsed {
    let [name, original, changes @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let info = parser
        .struct_named(name)
        .ok_or_else(|| used.error_at(name, "identifier is not bound to a structure type"))?;
    let mut operands = vec![parser.term_for(&info.predicate, name.span()), parser.expression(original)?];
    let mut changed = Vec::new();
    for change in changes {
        let (field, value) = match change.items() {
            Some([field, value]) if let Some(field) = field.identifier() => (field.name, value),
            Some([_, word, _, _]) if word.keyword() == Some("parent") => {
                return Err(used.error_at(word, "#:parent is unsupported in substep"));
            }
            _ => return Err(used.bad_syntax()),
        };
        let selector = Symbol::new(&format!("{}-{field}", info.name));
        let index = info.selectors.iter().position(|own| *own == selector);
        let index = index.ok_or_else(|| {
            used.error_at(change, "field name not associated with the given structure type")
        })?;
        if changed.contains(&index) {
            return Err(used.error_at(change, "duplicate field assignment"));
        }
        changed.push(index);
        operands.extend([Value::from(index).into(), parser.expression(value)?]);
    }
    Ok(Site(used.span()).call_shown_as(parser.written(used.syntax), &COPY, operands))
}

fn record_type(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let [name, constructor, predicate, fields @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let fields: Vec<&[Syntax]> =
        fields.iter().map(|field| field.items().unwrap_or(std::slice::from_ref(field))).collect();
    let position = |name: &Syntax| {
        let is_it =
            |field: &&[Syntax]| field.first().is_some_and(|own| own.identifier() == name.identifier());
        fields.iter().position(is_it).ok_or_else(|| used.error_at(name, "this is not one of the fields"))
    };
    let mut plan = Plan::new(used, name.items().and_then(<[_]>::first).unwrap_or(name), fields.len(), None)?;
    plan.definition.appearance = Appearance::Opaque;
    plan.definition.name =
        Symbol::new(plan.definition.name.as_str().trim_start_matches('<').trim_end_matches('>'));
    let mut operations = vec![match constructor.items().and_then(<[_]>::split_first) {
        Some((name, taken)) => {
            let taken: Rc<[usize]> = taken.iter().map(position).collect::<Parsed<_>>()?;
            (
                name,
                if taken.iter().copied().eq(0..fields.len()) {
                    Role::Constructor
                } else {
                    Role::PartialConstructor(taken)
                },
            )
        }
        None => (constructor, Role::Constructor),
    }];
    operations.extend(predicate.identifier().map(|_| (predicate, Role::Predicate)));
    for (index, field) in fields.iter().enumerate() {
        operations.extend(field.iter().skip(1).zip([Role::Selector(index), Role::Mutator(index)]));
    }
    for (name, role) in operations {
        let target = parser.declare_written(used, name)?;
        plan.add(parser, target, role);
    }
    let term = plan.finish(parser, parser.written(used.syntax));
    Ok(Box::new(|_| Ok(term)))
}
