//! The irrational constants in our plain notation, such as `sqrt(5 + sqrt(5))` and `cos(2*pi/7)^2`, set in LaTeX.

const FUNCTIONS: [(&str, &str); 4] =
    [("sqrt(", "\\sqrt{"), ("cos(", "\\cos("), ("sin(", "\\sin("), ("root(", "\\operatorname{root}(")];

/// A constant at the start of a text.
pub(super) struct Constant {
    pub length: usize,
    pub latex: String,
}

impl Constant {
    /// `None` unless it is made of known symbols throughout, so that no input reaches TeX as a command.
    pub fn at_start_of(text: &str) -> Option<Self> {
        let (mut rest, mut latex, mut open) = (text, String::new(), Vec::new());
        while latex.is_empty() || !open.is_empty() || rest.starts_with('^') {
            let length = if let Some((name, command)) = FUNCTIONS.iter().find(|(name, _)| rest.starts_with(name)) {
                open.push(if command.ends_with('{') { '}' } else { ')' });
                latex += command;
                name.len()
            } else if latex.is_empty() {
                return None;
            } else if let Some(after) = rest.strip_prefix('^') {
                let digits = after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len());
                latex += &format!("^{{{}}}", after.get(..digits).filter(|_| digits > 0)?);
                1 + digits
            } else if rest.starts_with("pi") {
                latex += "\\pi ";
                2
            } else {
                latex.push(match rest.chars().next()? {
                    ')' => open.pop()?,
                    '*' => ' ',
                    'x' if text.contains("root(") => 'x',
                    c => Some(c).filter(|c| c.is_ascii_digit() || "+-/., ".contains(*c))?,
                });
                1
            };
            rest = &rest[length..];
        }
        Some(Self { length: text.len() - rest.len(), latex })
    }
}

/// The text without the spaces inside its constants, so that each lies within one word.
pub(super) fn closed_up(text: &str) -> String {
    let (mut rest, mut closed) = (text, String::new());
    while let Some(next) = rest.chars().next() {
        let length = match Constant::at_start_of(rest) {
            Some(Constant { length, .. }) => {
                closed.extend(rest[..length].chars().filter(|&c| c != ' '));
                length
            }
            None => {
                closed.push(next);
                next.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    closed
}
