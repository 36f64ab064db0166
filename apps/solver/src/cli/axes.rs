//! `--vary` and `--with`, whose order on the command line matters.

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::run::sweep::{Paired, Variation};

/// Each `--vary`, with every `--with` that follows it.
#[derive(Debug)]
pub struct Axes(pub Vec<Paired>);

impl Args for Axes {
    fn augment_args(command: Command) -> Command {
        let flag = |name: &'static str, help: &'static str| {
            let flag = Arg::new(name).long(name).value_name("KEY=V1,V2,...").help(help);
            flag.action(ArgAction::Append).value_parser(value_parser!(Variation))
        };
        let vary =
            "A field and its values: fluids.weber=1,2,4 or =0,0.1,...,0.5 or '=geomspace(1,100,5)'";
        let with = "A field that changes together with the --vary before it, one value for each";
        command.arg(flag("vary", vary).required(true)).arg(flag("with", with))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Axes {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let placed = |name: &str| {
            let variations = matches.get_many::<Variation>(name).into_iter().flatten().cloned();
            matches.indices_of(name).into_iter().flatten().zip(variations)
        };
        let (places, mut axes): (Vec<usize>, Vec<Paired>) =
            placed("vary").map(|(place, variation)| (place, vec![variation])).unzip();
        for (place, variation) in placed("with") {
            let Some(axis) = places.iter().rposition(|&vary| vary < place) else {
                let problem = "put --with after the --vary that it goes with\n";
                return Err(clap::Error::raw(ErrorKind::ArgumentConflict, problem));
            };
            axes[axis].push(variation);
        }
        Ok(Self(axes))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|axes| *self = axes)
    }
}
