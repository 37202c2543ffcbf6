//! Where the user's files are.

use std::path::{Path, PathBuf};

/// Which config to read.
#[derive(Clone)]
pub enum ConfigLocation {
    /// The usual one, if it exists.
    Usual,
    File(PathBuf),
    /// None, though the user's scripts and themes can still be named.
    Defaults,
}

impl ConfigLocation {
    pub fn path(&self) -> PathBuf {
        match self {
            Self::File(path) => path.clone(),
            Self::Usual | Self::Defaults => config_home().join("vfdash/config.toml"),
        }
    }

    /// A folder beside the config.
    pub fn folder(&self, name: &str) -> PathBuf {
        self.path().parent().unwrap_or(Path::new("")).join(name)
    }

    /// For commands whose result must not depend on who runs them.
    pub fn only_if_named(&self) -> Self {
        match self {
            Self::File(_) => self.clone(),
            Self::Usual | Self::Defaults => Self::Defaults,
        }
    }
}

/// `$XDG_CONFIG_HOME`.
pub fn config_home() -> PathBuf {
    if let Some(folder) = std::env::var_os("XDG_CONFIG_HOME")
        && Path::new(&folder).is_absolute()
    {
        return folder.into();
    }
    let home = std::env::home_dir().unwrap_or_else(|| "/".into());
    home.join(".config")
}
