//! Whether a table passed, and if not where it fails.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Format, Output, Page, json};
use crate::command::Check;
use crate::space::Space;

impl Output for Check {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Json, Format::Latex, Format::LatexFragment, Format::Markdown];

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            _ => Page::default().line(self.sentence()).written(format, "Check of a basis table"),
        };
        out.write_all(text.as_bytes())
    }
}

impl Check {
    fn sentence(&self) -> String {
        if let Some(fault) = &self.fault {
            return format!("failed: {fault}");
        }
        let space = match self.claim.space {
            Space::Full => format!("C^{}", self.claim.smoothness),
            named => named.to_string(),
        };
        let rest = match (self.claim.spans, self.omitted) {
            (false, _) => " and are independent; whether they span it was not tested (--space full does)".into(),
            (true, 0) => ", are independent, and span it".into(),
            (true, omitted) => {
                format!(", are independent, and are as many as its dimension less the {omitted} left out")
            }
        };
        let rules = if self.has_rules { " as the table's rules change it" } else { "" };
        format!("ok: the {} functions lie in the {space} space{rules}{rest}", self.functions)
    }

    fn to_json(&self) -> Json {
        let claim = &self.claim;
        match &self.fault {
            Some(fault) => json!({
                "ok": false, "function": fault.function, "label": self.label,
                "interface": Some(&fault.elements).filter(|elements| !elements.is_empty()),
                "order": fault.order, "reason": fault.to_string(),
            }),
            None => json!({
                "ok": true, "functions": self.functions, "space": claim.space.to_string(), "smoothness": claim.smoothness,
                "complete": claim.spans.then_some(self.omitted == 0),
            }),
        }
    }
}
