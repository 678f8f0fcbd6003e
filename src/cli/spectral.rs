//! `wordsize spectral`.

use super::arguments::{GeneratorArguments, count};
use super::console::{Console, Outcome};
use crate::lattice::{spectral, spectral_of_multiplier};
use crate::number::parse_natural;
use crate::render::{fields, hanging, spectral as render};

const EXAMPLES: &str = "Examples:
  wordsize spectral randu --max-dim 3
  wordsize spectral --machine ibm704 -a 5^13
  wordsize spectral -m 2^64 -a 6364136223846793005 -c 1";

/// The spectral test: the planes that hold a congruential generator's tuples
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Spectral {
    /// The longest tuple, from 2 to 8
    #[arg(long, value_name = "T", default_value = "8")]
    max_dim: String,
    /// Test on this modulus [default: that of the lattice which the sequence fills]
    #[arg(long, value_name = "M")]
    lattice_modulus: Option<String>,
    #[command(flatten)]
    generator: GeneratorArguments,
}

impl Spectral {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (recipe, most) = (self.generator.recipe()?, count("--max-dim", &self.max_dim, 2..=8)? as usize);
        let spectrum = match &self.lattice_modulus {
            Some(text) => {
                let modulus = parse_natural(text).map_err(|error| error.about("--lattice-modulus"))?;
                spectral_of_multiplier(&recipe.require_affine("the spectral test")?.multiplier, &modulus, most)?
            }
            None => spectral(&recipe, most)?,
        };
        let text = || {
            let head =
                fields(&[("generator", recipe.to_string()), ("lattice modulus", render::lattice_modulus(&spectrum))]);
            let key = hanging("", &format!("{} The lowest here is {:.4}.", render::KEY, spectrum.merit()));
            format!("{head}\n{}\n{key}", render::table(&spectrum))
        };
        console.show(|| &spectrum, text)
    }
}
