//! Where a link leads.

use std::fmt;
use std::str::FromStr;

/// Where the page is served.
#[derive(Clone)]
pub struct Site(String);

/// A link, ready to be sent.
#[derive(Debug, PartialEq, Eq)]
pub struct Address {
    pub text: String,
    /// What its sender should know.
    pub remarks: Vec<String>,
}

impl FromStr for Site {
    type Err = String;

    fn from_str(text: &str) -> Result<Site, String> {
        let page = text.trim().split('#').next().unwrap_or_default();
        let rest = page.strip_prefix("https://").or(page.strip_prefix("http://")).unwrap_or_default();
        if rest.is_empty() || rest.contains(|letter: char| letter.is_whitespace() || letter.is_control()) {
            return Err("The page's address starts with https:// or http://, and has no spaces.".into());
        }
        Ok(Site(page.into()))
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Address {
    pub fn with_remarks(&self) -> String {
        [std::slice::from_ref(&self.text), &self.remarks].concat().join("\n")
    }
}
