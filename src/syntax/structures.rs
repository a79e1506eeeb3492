//! What the forms that define structure types have in common.

use std::rc::Rc;

use super::names::{Annotation, Meaning};
use super::parser::Parser;
use super::{Parsed, Use};
use crate::language::Operators;
use crate::reader::{Identifier, Symbol, Syntax};
use crate::term::{Appearance, Kind, Mutability, Role, Shape, StructDefinition, Target, Term};

/// What patterns and subtypes need to know of a structure type.
pub(super) struct StructInfo {
    pub name: Symbol,
    pub predicate: Target,
    /// The names of the selectors, the parent's first.
    pub selectors: Vec<Symbol>,
}

/// A structure type whose functions are being declared.
pub(super) struct Plan<'a> {
    used: Use<'a>,
    name: &'a Syntax,
    identifier: Identifier,
    parent: Option<Rc<StructInfo>>,
    pub definition: StructDefinition,
}

impl<'a> Plan<'a> {
    pub fn new(
        used: Use<'a>,
        name: &'a Syntax,
        field_count: usize,
        parent: Option<Rc<StructInfo>>,
    ) -> Parsed<Plan<'a>> {
        let identifier = name.identifier().ok_or_else(|| used.bad_syntax())?;
        let definition = StructDefinition {
            name: identifier.name,
            field_count: field_count + parent.as_ref().map_or(0, |parent| parent.selectors.len()),
            appearance: Appearance::Transparent,
            mutability: Mutability::Immutable,
            operations: Vec::new(),
        };
        Ok(Plan { used, name, identifier, parent, definition })
    }

    /// Declares the type's name with `prefix` before it and `ending` after.
    pub fn declare(&self, parser: &mut Parser, prefix: &str, ending: &str) -> Parsed<Target> {
        let name = Symbol::new(&format!("{prefix}{}{ending}", self.identifier.name));
        let target = parser.declare(self.used.name, self.name, Identifier { name, ..self.identifier })?;
        if let Target::Local(local) = &target {
            local.set_ending(ending.len());
        }
        Ok(target)
    }

    pub fn add(&mut self, parser: &mut Parser, target: Target, role: Role) {
        if parser.language().operators == Operators::FirstOrder {
            parser.names.annotate(
                &target,
                Some(Annotation::FirstOrder(role.argument_count(self.definition.field_count))),
            );
        }
        if matches!(role, Role::Mutator(_)) {
            self.definition.mutability = Mutability::Mutable;
        }
        self.definition.operations.push((target, role));
    }

    /// Declares the predicate, and a selector and perhaps a mutator for each field, by the usual names.
    pub fn add_usual(
        &mut self,
        parser: &mut Parser,
        fields: &[(Symbol, Mutability)],
    ) -> Parsed<Rc<StructInfo>> {
        let predicate = self.declare(parser, "", "?")?;
        self.add(parser, predicate.clone(), Role::Predicate);
        let inherited = self.definition.field_count - fields.len();
        for (index, (field, mutability)) in (inherited..).zip(fields) {
            let selector = self.declare(parser, "", &format!("-{field}"))?;
            self.add(parser, selector, Role::Selector(index));
            if *mutability == Mutability::Mutable {
                let mutator = self.declare(parser, "set-", &format!("-{field}!"))?;
                self.add(parser, mutator, Role::Mutator(index));
            }
        }
        let name = self.identifier.name;
        let own = fields.iter().map(|(field, _)| Symbol::new(&format!("{name}-{field}")));
        let selectors =
            self.parent.iter().flat_map(|parent| parent.selectors.iter().copied()).chain(own).collect();
        Ok(Rc::new(StructInfo { name, predicate, selectors }))
    }

    pub fn finish(self, parser: &Parser, shape: Shape) -> Term {
        let span = self.used.span();
        let parent = self.parent.map(|parent| parser.term_for(&parent.predicate, span));
        Term::new(Kind::DefineStruct(Box::new(self.definition)), parent, shape, span)
    }
}

impl Parser<'_> {
    /// The structure type that `syntax` names.
    pub fn struct_named(&self, syntax: &Syntax) -> Option<Rc<StructInfo>> {
        let Meaning::Variable(target) = self.resolve(syntax.identifier()?)? else { return None };
        match self.names.annotation(&target)? {
            Annotation::StructName(info) | Annotation::Constructor(info) | Annotation::Signature(info) => {
                Some(info.clone())
            }
            _ => None,
        }
    }
}
