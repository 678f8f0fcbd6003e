//! A step that is written as in a textbook, such as `5x+3 mod 16`.

use super::line::Line;

/// Turns the line's loose words into a rule and its modulus, if together they are a formula in x.
pub(super) fn place(line: &mut Line) {
    let text = line.loose.join(" ").to_lowercase();
    let (step, modulus) = text.split_once("mod").map_or((text.as_str(), None), |(step, modulus)| (step, Some(modulus)));
    let has_hex = step.split(|c: char| !c.is_ascii_alphanumeric()).any(|token| token.starts_with("0x"));
    let is_in_x = step.contains('x') && !has_hex && step.chars().all(|c| c == 'x' || !c.is_alphabetic());
    if !is_in_x || line.has("rule") || (modulus.is_some() && line.has_word()) {
        return;
    }
    let mut rule = if step.contains('=') { String::new() } else { "x = ".to_owned() };
    for c in step.trim().chars() {
        if matches!(c, 'x' | '(') && rule.ends_with(|before: char| before.is_ascii_alphanumeric()) {
            rule.push('*');
        }
        rule.push(c);
    }
    // Among C's bit operators ^ is an exclusive or. Elsewhere it is the textbook's power.
    if !["<<", ">>", "&", "|", "^="].iter().any(|operator| rule.contains(operator)) {
        rule = rule.replace('^', "**");
    }
    line.loose.clear();
    if let Some(modulus) = modulus {
        line.set("modulus", modulus.trim());
    }
    line.set("rule", rule);
}
