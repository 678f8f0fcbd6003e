//! What a reader should know of the sample as a whole.

use super::Fractions;
use super::contract::Conditions;
use super::grain::FELT_STEP;
use crate::generator::Recipe;
use crate::number::wording::compact;
use crate::word::WordSize;

impl Fractions<'_> {
    /// Once `count` numbers have been tested. The note on the period is apart, since finding that can take a walk.
    pub(super) fn notes(&self, count: u64, conditions: Conditions) -> Vec<String> {
        let on_the_grain = if conditions.grain == conditions.own_grain {
            self.grain_note()
        } else {
            let coarse = Some(conditions.own_grain).filter(|grain| grain.step() > FELT_STEP);
            coarse
                .map(|grain| format!("no allowance is made for {}, which can by itself fail a test", grain.describe()))
        };
        let mut notes = Vec::from_iter(on_the_grain);
        notes.extend(self.source_notes());
        let ended_early = conditions.expected.filter(|&wanted| count < wanted);
        notes.extend(ended_early.map(|wanted| format!("the numbers ended after {count} of the {wanted} asked for")));
        notes.extend(self.note_on_range());
        notes
    }

    pub(super) fn note_on_range(&self) -> Option<String> {
        self.recipe().and_then(keeps_to_a_part)
    }

    pub(super) fn note_on_period(&self, count: u64) -> Option<String> {
        let cycle = self.repetition(count)?;
        let Some(wanted) = self.shortened_from else { return cycle.warning(count) };
        let shortened =
            format!("the generator has {}, so the sample is cut from {wanted} to {count}", cycle.describe());
        let may_be_too_even = if count > cycle.part(10) { ", which may still be too even" } else { "" };
        Some(format!("{shortened}{may_be_too_even}; -n sets its length"))
    }
}

/// Every variable of a typed rule is a word, so outputs that are reduced by `% m` are still taken over the whole word.
fn keeps_to_a_part(recipe: &Recipe) -> Option<String> {
    let above = recipe.generator.largest_output().filter(|_| recipe.gives_whole_words())? + 1u8;
    let word = recipe.word_size();
    // No sample could show that a millionth of the word is missed.
    if (word.modulus() - &above) << 20u8 <= *word.modulus() {
        return None;
    }
    let fix = match (WordSize::of(above.clone()), above.bits()) {
        (part, _) if part.radix().is_some() && part.radix() == word.radix() && part.width() > 0 => {
            format!("; add --window 0..{} to test them on that", part.width() - 1)
        }
        (_, 2..=64) => format!("; add --remainder {above} to test them on that"),
        _ => String::new(),
    };
    Some(format!(
        "the rule's outputs are all below {}, but are taken as fractions of {}{fix}",
        compact(&above),
        word.power()
    ))
}
