//! Users' text as pdflatex will set it, with the T1 encoding and no further package.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ϕphi ϵepsilon ΓGamma ΔDelta ΘTheta \
    ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";
const MATHEMATICS: &str = "→rightarrow ←leftarrow ↑uparrow ↓downarrow ↔leftrightarrow ⇒Rightarrow ↦mapsto ≤leq \
    ≥geq ≠neq ≈approx ≡equiv ∞infty ∈in ∉notin ∀forall ∃exists ∅emptyset ∧wedge ∨vee ∪cup ∩cap ⊂subset \
    ⊆subseteq ∘circ ∑Sigma ∏Pi √surd ∂partial ∇nabla ⊥bot ⊤top ⊕oplus ⊗otimes ′prime ⋮vdots ♠spadesuit \
    ♣clubsuit ♥heartsuit ♦diamondsuit";
/// Greek letters that look like Latin ones, which is why TeX has no names for them.
const LOOKALIKES: &str = "οo ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX −-";
/// The letters among the Latin ones that T1 lacks.
const MISSING_LATIN: &str = "ĦħĲĳĸĿŀŉŦŧſ";

/// A character that has no glyph is set as its code point, about this many columns wide.
const CODE_POINT_COLUMNS: usize = 6;

fn entry(table: &'static str, c: char) -> Option<&'static str> {
    table.split(' ').find_map(|entry| entry.strip_prefix(c))
}

/// Appends `c`, and gives the columns that it takes.
pub fn push_escaped(c: char, out: &mut String) -> usize {
    match c {
        '\\' => out.push_str(r"\textbackslash{}"),
        '~' => out.push_str(r"\textasciitilde{}"),
        '^' => out.push_str(r"\textasciicircum{}"),
        '"' => out.push_str(r"\textquotedbl{}"),
        '\'' => out.push_str(r"\textquotesingle{}"),
        '`' => out.push_str(r"\textasciigrave{}"),
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => out.extend(['\\', c]),
        // These would join their neighbours in ligatures.
        '-' | '<' | '>' | ',' if out.ends_with(c) => out.extend(['{', '}', c]),
        '–' | '—' | '‘' | '’' | '“' | '”' => out.extend(['{', '}', c]),
        ' ' | '\u{a0}' => out.push_str(if out.is_empty() || out.ends_with(' ') { r"\ " } else { " " }),
        '…' => out.push_str(r"\substepglyph{\scriptstyle\cdots}"),
        '□' => out.push_str(r"\substephole{}"),
        '!'..='}' | '¡'..='¬' | '®'..='ſ' | '€' | '•' if !MISSING_LATIN.contains(c) => out.push(c),
        _ if let Some(name) = entry(GREEK, c).or_else(|| entry(MATHEMATICS, c)) => {
            out.extend([r"\substepglyph{\", name, "}"])
        }
        _ if let Some(latin) = entry(LOOKALIKES, c) => out.extend(["{}", latin, "{}"]),
        _ => {
            out.push_str(&format!(r"\substepcodepoint{{{:04X}}}", u32::from(c)));
            return CODE_POINT_COLUMNS;
        }
    }
    1
}

pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        push_escaped(c, &mut out);
    }
    out
}
