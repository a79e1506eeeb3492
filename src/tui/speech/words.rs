//! What a screen gives to be read out.

/// What a screen shows, in lines that make sense read aloud.
#[derive(Clone, Default, PartialEq)]
pub struct Speech {
    pub lines: Vec<String>,
    /// How to answer with a line of text.
    pub invitation: Option<String>,
    /// The item of a list that the arrow keys have come to.
    pub highlighted: Option<String>,
}

impl Speech {
    pub fn of(lines: Vec<String>) -> Speech {
        Speech { lines, ..Speech::default() }
    }

    pub fn inviting(self, invitation: impl Into<String>) -> Speech {
        Speech { invitation: Some(invitation.into()), ..self }
    }
}
