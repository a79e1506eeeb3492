//! What a move has to say.

#[derive(Clone)]
pub struct Notice {
    pub text: String,
    /// A screen says which key does this.
    pub suggestion: Option<Suggestion>,
}

/// What the user may want to do next.
#[derive(Clone, Copy)]
pub enum Suggestion {
    PreviousMatch,
    PreviousBreakpoint,
    /// Go to the breakpoint that has just been set.
    NewBreakpoint,
    BackOver,
    /// Type an expression.
    Evaluate,
    /// For a notice that greets the user, in the place of the usual keys.
    Help,
}

impl<Text: Into<String>> From<Text> for Notice {
    fn from(text: Text) -> Notice {
        Notice { text: text.into(), suggestion: None }
    }
}

/// `13,462,683`. Four digits stay as they are.
pub fn grouped(number: u64) -> String {
    let mut digits = number.to_string();
    if digits.len() > 4 {
        for place in (1..digits.len() - 2).rev().step_by(3) {
            digits.insert(place, ',');
        }
    }
    digits
}
