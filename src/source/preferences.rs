//! How a student has set DrRacket's language up, as its header records.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preferences {
    pub case: Case,
    pub style: OutputStyle,
    pub fractions: Fractions,
    pub sharing: Sharing,
    pub constants: Constants,
}

/// Whether `Area` and `area` are different names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Kept,
    Folded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputStyle {
    /// `(list 1 (make-posn 2 3))`
    Constructor,
    /// `` `(1 ,(make-posn 2 3)) ``
    Quasiquote,
    /// `(1 #(struct:posn 2 3))`
    Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fractions {
    /// `3.5`, and `1/3` where the decimal would not end.
    Decimal,
    /// `7/2`
    Ratio,
}

/// Which parts of a result are given a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    Cycles,
    Everything,
}

/// How truth and the empty list are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constants {
    /// `#true`, `#false` and `'()`
    Literals,
    /// `true`, `false` and `empty`
    Names,
}

impl Preferences {
    /// From the items of `htdp-settings`. Older versions of DrRacket wrote fewer of them.
    pub(super) fn from_settings(items: &[&str]) -> Option<Preferences> {
        let [case, style, fractions, sharing, ..] = items else { return None };
        let is_on = |word: &str| matches!(word, "#t" | "#true");
        Some(Preferences {
            case: if matches!(*case, "#f" | "#false") { Case::Folded } else { Case::Kept },
            style: match *style {
                "quasiquote" => OutputStyle::Quasiquote,
                "write" | "trad-write" => OutputStyle::Write,
                _ => OutputStyle::Constructor,
            },
            fractions: if fractions.starts_with("mixed") { Fractions::Ratio } else { Fractions::Decimal },
            sharing: if is_on(sharing) { Sharing::Everything } else { Sharing::Cycles },
            constants: if items.get(8).is_some_and(|word| is_on(word)) {
                Constants::Names
            } else {
                Constants::Literals
            },
        })
    }
}
