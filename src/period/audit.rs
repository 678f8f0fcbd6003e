//! Checking all that a saved result claims, and not only its certificate.
//!
//! The checker confirms the period of the sequences in a certificate. That those sequences are the named
//! generator's, and what else is said of it, is confirmed by working the generator out again.

use num_bigint::BigUint;
use num_traits::One;

use super::certificate::Sequence;
use super::{Certificate, Finding, Options, Period, find, in_reach, theory, walk};
use crate::generator::Recipe;
use crate::{Error, Result};

/// What only a walk finds is confirmed by walking, up to this many steps.
const MOST_WALKED: u32 = 1 << 22;

/// What is said beside a certificate. `None` claims nothing.
pub(crate) struct Claims {
    pub(crate) generator: Option<Recipe>,
    pub(crate) period: Option<BigUint>,
    pub(crate) tail: Option<BigUint>,
    pub(crate) output_period: Option<BigUint>,
    pub(crate) position_periods: Option<Vec<BigUint>>,
    pub(crate) probable_primes: Option<Vec<BigUint>>,
    /// A generator, and the period that it is said to have.
    pub(crate) advice: Option<(Recipe, BigUint)>,
}

/// A saved result in which nothing was found false.
pub(crate) struct Audit {
    /// By their names in the file. A claim that is not here could not be checked.
    pub(crate) confirmed: Vec<&'static str>,
    pub(crate) probable_primes: Vec<BigUint>,
    /// The named generator's period, found again.
    pub(crate) found: Option<Period>,
}

/// The error for a claim that is not so.
pub(crate) fn refuted(name: &str, why: impl std::fmt::Display) -> Error {
    Error::check(
        format!("the file's `{name}` is false: {why}"),
        "do not rely on this file; make it again with `wordsize period --json`",
    )
}

impl Audit {
    fn compare(&mut self, name: &'static str, claimed: Option<&BigUint>, found: Option<&BigUint>) -> Result<()> {
        let Some((claimed, found)) = claimed.zip(found) else { return Ok(()) };
        if claimed != found {
            return Err(refuted(name, format_args!("it is {found}, and not {claimed}")));
        }
        self.confirmed.push(name);
        Ok(())
    }

    fn compare_positions(&mut self, claimed: &[BigUint], recipe: &Recipe, found: Option<&[BigUint]>) -> Result<()> {
        const NAME: &str = "position_periods";
        let size = recipe.word_size();
        if size.radix().is_none() || claimed.len() != size.width() as usize {
            return Err(refuted(NAME, format_args!("it lists {} for a word of {size}", claimed.len())));
        }
        let Some(found) = found else { return Ok(()) };
        if let Some(at) = (0..found.len()).find(|&at| claimed[at] != found[at]) {
            let (unit, found, claimed) = (size.unit(), &found[at], &claimed[at]);
            return Err(refuted(NAME, format_args!("{unit} {at} has period {found}, and not {claimed}")));
        }
        self.confirmed.push(NAME);
        Ok(())
    }
}

/// # Errors
/// Of kind [`Check`](crate::ErrorKind::Check), naming the first claim that is false.
pub(crate) fn audit(certificate: &Certificate, claims: &Claims, options: &Options) -> Result<Audit> {
    let mut audit = Audit { confirmed: Vec::new(), probable_primes: certificate.check()?, found: None };
    audit.compare("period", claims.period.as_ref(), Some(&certificate.period))?;
    if let Some(claimed) = &claims.probable_primes {
        if *claimed != audit.probable_primes {
            return Err(refuted("probable_primes", "they are not those that the certificate leaves unproved"));
        }
        audit.confirmed.push("probable_primes");
    }
    let options = options.clone().factoring(options.factoring.clone().knowing(certificate.primes()));
    if let Some(recipe) = &claims.generator {
        audit_generator(&mut audit, certificate, claims, recipe, &options)?;
    }
    if let Some((advised, promised)) = &claims.advice
        && let Some(Finding::Exact(found)) = in_reach(find(advised, &options.clone().max_steps(MOST_WALKED.into())))?
    {
        audit.compare("advice", Some(promised), Some(&found.length))?;
    }
    Ok(audit)
}

fn sequences(certificate: &Certificate) -> Vec<(Sequence, BigUint)> {
    certificate.parts.iter().map(|part| (part.sequence.clone(), part.terms_per_step.clone())).collect()
}

fn audit_generator(
    audit: &mut Audit,
    certificate: &Certificate,
    claims: &Claims,
    recipe: &Recipe,
    options: &Options,
) -> Result<()> {
    let another = || refuted("generator", "the certificate is for another one");
    // A generator that is one sequence is matched without any factoring, so its tail is the certificate's own.
    let congruential = recipe.affine().map(Sequence::congruential);
    let single = congruential.or_else(|| recipe.recurrence().map(|linear| Sequence::linear(linear, &recipe.every)));
    if single.as_ref().is_some_and(|sequence| sequences(certificate) != [(sequence.clone(), BigUint::one())]) {
        return Err(another());
    }
    let Some(proved) = in_reach(theory::prove(recipe, &options.factoring))? else {
        if single.is_some() {
            audit.confirmed.push("generator");
            audit.compare("tail", claims.tail.as_ref(), Some(&certificate.parts[0].tail.into()))?;
            let whole = recipe.gives_whole_words().then_some(&certificate.period);
            audit.compare("output_period", claims.output_period.as_ref(), whole)?;
        }
        return Ok(());
    };
    let is_ours = |proved: &Period| proved.certificate.as_ref().map(sequences) == Some(sequences(certificate));
    let mut found = proved.filter(is_ours).ok_or_else(another)?;
    audit.confirmed.push("generator");
    let lacking = (claims.position_periods.is_some() && found.positions.is_none())
        || (claims.output_period.is_some() && found.output_length.is_none());
    if lacking && &found.length + &found.tail <= MOST_WALKED.into() {
        found = in_reach(walk(recipe, options))?.unwrap_or(found);
    }
    audit.compare("tail", claims.tail.as_ref(), Some(&found.tail))?;
    if let Some(claimed) = claims.output_period.as_ref().filter(|_| found.output_length.is_none())
        && (claimed.bits() == 0 || (&found.length % claimed).bits() > 0)
    {
        return Err(refuted("output_period", format_args!("{claimed} does not divide the period")));
    }
    audit.compare("output_period", claims.output_period.as_ref(), found.output_length.as_ref())?;
    if let Some(claimed) = &claims.position_periods {
        audit.compare_positions(claimed, recipe, found.positions.as_deref())?;
    }
    audit.found = Some(found);
    Ok(())
}
