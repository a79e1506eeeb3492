//! How the teachpacks complain, which is the same in every language.

use crate::runtime::Call;
use crate::term::{Arity, Fault, Value};

pub const POSITIONS: [&str; 4] = ["first", "second", "third", "fourth"];

impl Call<'_> {
    /// Complains unless `is_fine`. `expected` has its article, as in "a string".
    pub(super) fn insist(&self, is_fine: bool, index: usize, expected: &str) -> Result<(), Fault> {
        self.insist_for(self.name, is_fine, &self.arguments[index], POSITIONS[index], expected)
    }

    pub(super) fn insist_for(
        &self,
        who: &str,
        is_fine: bool,
        given: &Value,
        position: &str,
        expected: &str,
    ) -> Result<(), Fault> {
        if is_fine {
            return Ok(());
        }
        Err(Fault::contract(format!(
            "{who}: expects {expected} as {position} argument, given {}",
            self.show(given)
        )))
    }

    /// Complains unless `given` is a function of `count` arguments.
    pub(super) fn insist_on_function(
        &self,
        who: &str,
        given: &Value,
        position: &str,
        count: usize,
    ) -> Result<(), Fault> {
        let takes = match given.arity() {
            None => {
                let given = self.show(given);
                return Err(Fault::contract(format!(
                    "{who}: expected a function as {position} argument; given {given}"
                )));
            }
            Some(_) if given.accepts(count) => return Ok(()),
            Some(Arity { most: None, .. }) => "variable number of arguments".into(),
            Some(Arity { least: 1, most: Some(1) }) => "1 argument".into(),
            Some(Arity { least, most: Some(most) }) if least == most => format!("{least} arguments"),
            Some(Arity { least, most: Some(most) }) => {
                let counts: Vec<String> = (least..=most).map(|count| count.to_string()).collect();
                format!("multiple arities (({}))", counts.join(" "))
            }
        };
        let wanted = if count == 1 { "one argument".into() } else { format!("{count} arguments") };
        Err(Fault::contract(format!(
            "{who}: expected function of {wanted} as {position} argument; given function of {takes} "
        )))
    }
}

pub fn no_network(who: &str) -> Fault {
    Fault::unsupported(format!("{who}: this needs the network, which substep does not use"))
}
