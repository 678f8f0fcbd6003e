//! `wordsize panel`.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};

use super::arguments::{Constants, count};
use super::console::{Console, Outcome, Verdict};
use super::program::{ProgramArguments, emulated, located};
use crate::cpu::{Port, Program, Reason, Session};
use crate::machine::Model;
use crate::render::panel::Screen;
use crate::{Error, Result};

const EXAMPLES: &str = "Examples:
  wordsize panel
  wordsize panel middle-square --machine ibm650
  wordsize panel lfsr.s --machine mos6502 --call next --output A";

/// An interactive front panel for the emulated processors
#[derive(clap::Args, Clone)]
#[command(after_help = EXAMPLES)]
pub(super) struct Panel {
    /// A routine or a file, as for `run`
    #[arg(default_value = "power-residue")]
    program: String,
    /// The same, as the other commands name it
    #[arg(long, value_name = "FILE|NAME", conflicts_with = "program")]
    routine: Option<String>,
    /// ibm704, ibm709, ibm7090, ibm650, ibm7070, i8086, mos6502, z80, or your own machine.toml [default: ibm704]
    #[arg(long, value_name = "NAME|FILE")]
    machine: Option<String>,
    /// How many outputs before a routine halts
    #[arg(short = 'n', long, value_name = "N", default_value = "1000")]
    count: String,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    source: ProgramArguments,
}

impl Panel {
    fn name(&self) -> &str {
        self.routine.as_ref().unwrap_or(&self.program)
    }

    fn load(&self, model: Model) -> Result<Program> {
        Program::load(
            model,
            self.name(),
            &self.source.arguments(&self.constants)?.counting(count("-n", &self.count, 1..=1 << 32)?),
        )
    }

    pub(super) fn run(mut self, console: &mut Console) -> Outcome {
        let (home, name) = located(self.machine.as_deref(), &self.program);
        let (machine, model) = emulated(home.or(Some("ibm704")))?;
        self.program = name.to_owned();
        let program = self.load(model)?;
        program.port.iter().try_for_each(Port::check_fits_a_run)?;
        if console.json || !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(
                Error::input("the panel needs a terminal", "run it in one, or use `wordsize run --trace`").into()
            );
        }
        super::meter::give_up_terminal();
        // A kill must leave the terminal as it was, too.
        let killed = Arc::new(AtomicBool::new(false));
        for &signal in signal_hook::consts::TERM_SIGNALS {
            signal_hook::flag::register(signal, Arc::clone(&killed))?;
        }
        let title = crate::error::excerpt(&format!("{}: {}", machine.name(), self.name()));
        let outcome = ratatui::try_init()
            .and_then(|mut terminal| Operator::new(self, title, program).work(&mut terminal, &killed));
        ratatui::restore();
        Ok(outcome.map(|()| Verdict::Holds)?)
    }
}

#[derive(Clone, Copy)]
enum Question {
    Seed,
    Multiplier,
    Address,
}

struct Operator {
    settings: Panel,
    title: String,
    session: Session,
    lines: Vec<u32>,
    cursor: usize,
    memory: u32,
    message: String,
    /// With what has been typed so far.
    asking: Option<(Question, String)>,
    shows_help: bool,
}

impl Operator {
    fn new(settings: Panel, title: String, program: Program) -> Self {
        let mut operator = Self {
            settings,
            title,
            session: Session::new(program.clone()),
            lines: Vec::new(),
            cursor: 0,
            memory: 0,
            message: String::new(),
            asking: None,
            shows_help: false,
        };
        operator.restart(program);
        operator
    }

    fn restart(&mut self, program: Program) {
        self.lines = program.instructions().iter().map(|line| line.address).collect();
        self.memory =
            program.port.as_ref().and_then(|port| port.target.address()).or(self.lines.first().copied()).unwrap_or(0);
        self.session.restart(program);
        self.follow(None);
    }

    /// Puts the cursor on the next instruction, wherever the program has gone, and says how things stand.
    fn follow(&mut self, reason: Option<Reason>) {
        let Session { computer, ended, program, .. } = &self.session;
        self.cursor = self.lines.binary_search(&computer.counter()).unwrap_or_else(|place| {
            self.lines.insert(place, computer.counter());
            place
        });
        self.message = match (ended, reason) {
            (Some(stop), _) => computer.fault(*stop).map_or("Halted.".to_owned(), |fault| fault.cause().to_owned()),
            (_, Some(Reason::Breakpoint)) => "At a breakpoint.".to_owned(),
            (_, Some(Reason::StepLimit)) => "Paused; g goes on.".to_owned(),
            _ => crate::render::joined(program.parameters.iter().map(|(name, value)| format!("{name}={value}")), "  "),
        };
    }

    fn work(mut self, terminal: &mut DefaultTerminal, killed: &AtomicBool) -> io::Result<()> {
        while !killed.load(Ordering::Relaxed) {
            let status = self.asking.as_ref().map_or(self.message.clone(), |(question, typed)| {
                format!(
                    "{} (Enter sets, Esc cancels): {typed}_",
                    ["Seed", "Multiplier", "Label or address"][*question as usize]
                )
            });
            let screen = Screen {
                title: &self.title,
                session: &self.session,
                lines: &self.lines,
                cursor: self.cursor,
                memory: self.memory,
                status: &status,
                shows_help: self.shows_help,
            };
            terminal.draw(|frame| screen.draw(frame))?;
            if event::poll(Duration::from_millis(250))?
                && let Event::Key(key) = event::read()?
                && key.kind != KeyEventKind::Release
                && ((key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char('c')) || !self.press(key.code))
            {
                break;
            }
        }
        Ok(())
    }

    /// Says whether to go on.
    fn press(&mut self, key: KeyCode) -> bool {
        if let Some((question, typed)) = &mut self.asking {
            match key {
                KeyCode::Char(c) if typed.len() < 48 => typed.push(c),
                KeyCode::Backspace => drop(typed.pop()),
                KeyCode::Esc => self.asking = None,
                KeyCode::Enter => {
                    let (question, typed) = (*question, std::mem::take(typed));
                    self.asking = None;
                    self.answer(question, typed).unwrap_or_else(|error| self.message = error.to_string());
                }
                _ => {}
            }
            return true;
        }
        if key != KeyCode::Char('q') && std::mem::take(&mut self.shows_help) {
            return true;
        }
        let reason = match key {
            KeyCode::Char('q') => return false,
            KeyCode::Right | KeyCode::Char(' ') => self.session.step(),
            KeyCode::Char(key @ ('o' | 'g')) => Some(self.session.run(key == 'o')),
            KeyCode::Left | KeyCode::Backspace => {
                self.session.step_back();
                None
            }
            _ => {
                self.adjust(key);
                return true;
            }
        };
        self.follow(reason);
        true
    }

    /// The keys that run nothing.
    fn adjust(&mut self, key: KeyCode) {
        match key {
            KeyCode::Char('?' | 'h') | KeyCode::F(1) => self.shows_help = true,
            KeyCode::Esc => self.message = "There is nothing to cancel. q quits, and ? gives help.".to_owned(),
            KeyCode::Char('r') => self.restart(self.session.program.clone()),
            KeyCode::Char('b') => self.session.toggle_breakpoint(self.lines[self.cursor]),
            KeyCode::Char('s') => self.asking = Some((Question::Seed, String::new())),
            KeyCode::Char('a') => self.asking = Some((Question::Multiplier, String::new())),
            KeyCode::Char('m') => self.asking = Some((Question::Address, String::new())),
            KeyCode::Up => self.cursor = self.cursor.saturating_sub(1),
            KeyCode::Down => self.cursor = (self.cursor + 1).min(self.lines.len() - 1),
            KeyCode::PageUp => self.memory = self.memory.saturating_sub(4),
            KeyCode::PageDown if self.session.computer.examine(self.memory + 4).is_ok() => self.memory += 4,
            _ => {}
        }
    }

    fn answer(&mut self, question: Question, typed: String) -> Result<()> {
        let mut settings = self.settings.clone();
        match question {
            Question::Address => {
                return self.session.program.address(typed.trim()).map(|address| self.memory = address);
            }
            Question::Seed => settings.constants.seed = Some(typed),
            Question::Multiplier => settings.constants.multiplier = Some(typed),
        }
        self.restart(settings.load(self.session.program.model())?);
        self.settings = settings;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;
    use ratatui::{Terminal, backend::TestBackend};

    use super::*;
    use crate::cli::{Cli, Command};

    /// `<`, `>` and `v` are the arrows, and `~` is Esc.
    fn screen(machine: &str, keys: &str, [width, height]: [u16; 2]) -> String {
        let Command::Panel(panel) = Cli::parse_from(["wordsize", "panel"]).command else { unreachable!() };
        let program = panel.load(emulated(Some(machine)).unwrap().1).unwrap();
        let mut operator = Operator::new(panel, machine.to_owned(), program);
        let named = [
            ('<', KeyCode::Left),
            ('>', KeyCode::Right),
            ('v', KeyCode::Down),
            ('\n', KeyCode::Enter),
            ('~', KeyCode::Esc),
        ];
        keys.chars().for_each(|c| {
            assert!(operator.press(named.iter().find(|(mark, _)| *mark == c).map_or(KeyCode::Char(c), |(_, key)| *key)))
        });
        let Operator { title, session, lines, cursor, memory, message: status, shows_help, .. } = &operator;
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal
            .draw(|frame| {
                Screen { title, session, lines, cursor: *cursor, memory: *memory, status, shows_help: *shows_help }
                    .draw(frame)
            })
            .unwrap();
        terminal.backend().to_string()
    }

    #[rstest::rstest]
    fn the_keys_work_the_machine(#[values("ibm704", "ibm650", "ibm7070", "i8086", "mos6502", "z80")] machine: &str) {
        let after = |keys| screen(machine, keys, [80, 24]);
        assert!(after("a11\ns3\noo").contains("2  363"));
        assert_eq!(after("o>>><<<"), after("o"));
        assert_ne!(after("o>"), after("o"));
        assert!(after("vvvbg").contains("At a breakpoint"));
        assert!(after("g").contains("Halted") && after("g").contains(" 1000  "));
        assert!(after("ax\n").contains("not a number") && after("").contains("q quit"));
        assert!(screen(machine, "", [40, 3]).contains("needs 80 by 24"));
    }

    #[test]
    fn help_opens_and_escape_only_closes_things() {
        let after = |keys| screen("ibm704", keys, [80, 24]);
        assert!(after("?").contains("Set or clear a breakpoint"));
        assert_eq!(after("?~"), after(""));
        assert_eq!(after("s12~"), after(""));
        assert!(after("s~~~").contains("q quits"));
    }

    #[test]
    fn the_next_instruction_is_told_with_its_comment() {
        let words = screen("ibm704", ">>", [80, 24]).replace('"', "").split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words.contains("; the high half is left in AC, and the residue in MQ"), "{words}");
        assert!(words.contains("It will multiply MQ by the word at 00104"), "{words}");
    }

    #[rstest::rstest]
    fn a_forecast_is_what_the_trace_then_shows(
        #[values("ibm704", "ibm650", "ibm7070", "i8086", "mos6502", "z80")] machine: &str,
    ) {
        let program =
            Program::routine(emulated(Some(machine)).unwrap().1, "power-residue", &Default::default()).unwrap();
        let mut session = Session::new(program.clone());
        let events = crate::cpu::Run::new(&program).traced();
        let traces: Vec<_> = events
            .filter_map(|event| if let crate::cpu::Event::Traced(trace) = event { Some(trace) } else { None })
            .take(200)
            .collect();
        assert!(traces.len() > 40);
        for [now, next] in traces.windows(2).map(|pair| [&pair[0], &pair[1]]) {
            let forecast = session.forecast();
            assert_eq!(forecast.changes, now.changes, "{}", now.instruction.text);
            let following = now.instruction.address + now.instruction.cells.len() as u32;
            assert_eq!(forecast.jump.unwrap_or(following), next.instruction.address);
            session.step();
        }
    }
}
