use crate::runtime::control::Request;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Pop a message up on the running display
    Notify {
        /// The message
        #[arg(required = true, allow_hyphen_values = true)]
        text: Vec<String>,
    },
    /// Give the running display a value, which scripts read as plugin.NAME
    Set {
        /// Its name
        name: String,
        /// JSON, or else plain text
        #[arg(allow_hyphen_values = true)]
        value: String,
    },
    /// Have the running display show a screen for a while
    Show {
        /// The name of any shipped screen, or of one of yours
        screen: String,
    },
    /// Set the running display's brightness
    Brightness {
        /// off, dim, full, 0 to 1, 0% to 100%, or auto for the config's
        level: String,
    },
    /// Print what the running display is doing, as JSON
    Status,
}

pub fn run(command: Command) -> anyhow::Result<()> {
    let request = match command {
        Command::Notify { text } => Request::Notify(text.join(" ")),
        Command::Set { name, value } => Request::Set(name, value),
        Command::Show { screen } => Request::Show(screen),
        Command::Brightness { level } => Request::Brightness(level),
        Command::Status => Request::Status,
    };
    let answer = serde_json::from_str::<serde_json::Value>(&request.send()?);
    answer.map_or(Ok(()), |status| super::print(&format!("{status:#}\n")))
}
