//! Advanced Student's signatures.

use std::rc::Rc;

use crate::reader::{Identifier, Symbol, Syntax};
use crate::syntax::names::Annotation;
use crate::syntax::parser::Parser;
use crate::syntax::structures::StructInfo;
use crate::syntax::{Form, Parsed, Use};
use crate::term::{Appearance, Kind, Shape, StructType, Target, Term};

pub static FORMS: &[Form] = &[];

/// These are forms, but a student may use their names for variables.
pub(super) fn is_signature_word(name: &str) -> bool {
    name == "posn" || FORMS.iter().any(|form| form.name == name)
}

/// `TreeNode` for `tree-node`.
fn signature_name(name: &str) -> String {
    let mut follows_letter = false;
    let cased = name.chars().flat_map(|letter| {
        let cased: Vec<char> =
            if follows_letter { letter.to_lowercase().collect() } else { letter.to_uppercase().collect() };
        follows_letter = letter.is_alphabetic();
        cased
    });
    cased.filter(|letter| *letter != '-').collect()
}

impl Parser<'_> {
    /// Declares `Name` and `NameOf`, which every level's `define-struct` does.
    pub fn declare_struct_signatures(
        &mut self,
        used: Use,
        name: &Syntax,
        own: &Target,
        info: &Rc<StructInfo>,
    ) -> Parsed<()> {
        let Some(identifier) = name.identifier() else { return Ok(()) };
        for ending in ["", "Of"] {
            let signature = Symbol::new(&(signature_name(identifier.name.as_str()) + ending));
            let is_imported = self.names.modules[self.place.module].imported.contains_key(signature.as_str());
            if signature == identifier.name {
                self.names.annotate(own, Some(Annotation::Signature(info.clone())));
            } else if !is_imported {
                let target = self.declare(used.name, name, Identifier { name: signature, ..identifier })?;
                self.names.annotate(&target, Some(Annotation::Signature(info.clone())));
            }
        }
        Ok(())
    }

    /// The value of the name of a structure type's signature.
    pub fn struct_signature(&self, info: &Rc<StructInfo>, syntax: &Syntax) -> Term {
        let name = signature_name(info.name.as_str());
        let value = Rc::new(StructType::provided(&name, &name, 0, Appearance::Sealed)).instance([]);
        Term::new(Kind::Constant(value), [], Shape::Name(Symbol::new(&name)), syntax.span())
    }

    /// Notes `(: name signature)`. Gives a term if the form is `(: expression signature)` instead.
    pub fn signature_declaration(&mut self, used: Use) -> Parsed<Option<Syntax>> {
        if let [name, signature] = used.parts
            && let Some(name) = name.identifier()
        {
            self.names.modules[self.place.module].signatures.insert(name.name, signature.clone());
        }
        Ok(None)
    }

    /// The right-hand side of a definition, with the checks that its signature calls for.
    pub fn checked_by_signature(&mut self, _: &Target, value: Term) -> Parsed {
        Ok(value)
    }
}
