//! A step that is written as in a textbook, such as `5x+3 mod 16`.

use super::line::Line;

/// Turns the line's loose words into a rule and its modulus, if together they are a formula in x.
pub(super) fn place(line: &mut Line) {
    let text = line.loose.join(" ").to_lowercase();
    let (step, modulus) = text.split_once("mod").map_or((text.as_str(), None), |(step, modulus)| (step, Some(modulus)));
    let is_in_x = step.contains('x') && !step.contains("0x") && step.chars().all(|c| c == 'x' || !c.is_alphabetic());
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
    line.loose.clear();
    if let Some(modulus) = modulus {
        // Beside `mod`, ^ is the textbook's power, and not C's exclusive or.
        rule = rule.replace('^', "**");
        line.set("modulus", modulus.trim());
    }
    line.set("rule", rule);
}
