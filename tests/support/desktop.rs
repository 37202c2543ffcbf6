//! Real buses, players and sound servers, on the rig's own sockets.

use super::{Process, Rig, until};

pub const MPV_PLUGIN: &str = "/usr/lib/mpv-mpris/mpris.so";

impl Rig {
    pub fn bus(&self) -> Process {
        self.bus_at("bus")
    }

    /// It lists no services, so that nothing can be started through it.
    pub fn bus_at(&self, name: &str) -> Process {
        let socket = self.path(&format!("sockets/{name}"));
        let config = format!(
            "<busconfig><type>session</type><listen>unix:path={}</listen><auth>EXTERNAL</auth><policy context='default'>\
             <allow user='*'/><allow own='*'/><allow send_destination='*' eavesdrop='true'/><allow eavesdrop='true'/>\
             </policy></busconfig>",
            socket.display()
        );
        let bus = self.start(&format!(
            "dbus-daemon --nofork --config-file={}",
            self.write(&format!("sockets/{name}.conf"), config)
        ));
        until(|| std::os::unix::net::UnixStream::connect(&socket).is_ok());
        bus
    }

    pub fn connect(&self, socket: &str) -> zbus::Connection {
        let address = format!(
            "unix:path={}",
            self.path(&format!("sockets/{socket}")).display()
        );
        zbus::block_on(zbus::connection::Builder::address(address.as_str()).build()).unwrap()
    }

    /// `music/1.flac` and `music/2.flac`: ten minutes each of a 1 kHz tone, tagged.
    pub fn tracks(&self) {
        for (number, title) in [(1, "Één"), (2, "Two")]
            .into_iter()
            .filter(|_| !self.path("music/2.flac").exists())
        {
            std::fs::create_dir_all(self.path("music")).unwrap();
            let tags = format!(
                "-metadata title={title} -metadata artist=Tide -metadata album=Lights -metadata track={number}"
            );
            self.shell(&format!(
                "ffmpeg -nostdin -v error -f lavfi -i sine=1000:r=8000:d=600 {tags} music/{number}.flac"
            ))
            .ok();
        }
    }

    /// Starts `mpv`, `mpd` or `vlc`, playing the first track. The one that owns the bus name comes first.
    pub fn player(&self, name: &str) -> Vec<Process> {
        self.tracks();
        let processes = match name {
            "mpv" => vec![self.start(&format!(
                "mpv --no-config --script={MPV_PLUGIN} --ao=null --no-video --no-terminal --ytdl=no --idle=yes music/1.flac music/2.flac"
            ))],
            "mpd" => self.mpd(),
            _ => {
                // VLC refuses to run as root.
                let user = if rustix::process::geteuid().is_root() { "setpriv --reuid=nobody --regid=nogroup --clear-groups " } else { "" };
                let options = "--ignore-config --control dbus --aout dummy --no-video --no-metadata-network-access";
                vec![self.start(&format!("{user}cvlc {options} {0}/1.flac {0}/2.flac", self.path("music").display()))]
            }
        };
        until(|| {
            self.shell(&format!("playerctl -p {name} status"))
                .out
                .contains("Playing")
        });
        processes
    }

    fn mpd(&self) -> Vec<Process> {
        let root = self.path("").display().to_string();
        let config = format!(
            "music_directory \"{root}music\"\ndb_file \"{root}mpd.db\"\nbind_to_address \"{root}run/mpd\"\nzeroconf_enabled \"no\"\n\
             audio_output {{\ntype \"null\"\nname \"null\"\nmixer_type \"software\"\n}}\n"
        );
        let daemon = self.start(&format!(
            "mpd --no-daemon --stderr {}",
            self.write("mpd.conf", config)
        ));
        until(|| self.shell("mpc status").code == Some(0));
        for line in [
            "mpc -q update --wait",
            "mpc -q add 1.flac 2.flac",
            "mpc -q play",
        ] {
            self.shell(line).ok();
        }
        let config = self.write("mpdris2.conf", "[Bling]\nnotify=False\nmmkeys=False\n");
        vec![
            self.start(&format!("mpDris2 -c {config} --music-dir={root}music")),
            daemon,
        ]
    }

    /// Starts `pulseaudio` or `pipewire`, with the outputs `one` (the default) and `two`, and no hardware.
    pub fn sound_server(&self, name: &str) -> Vec<Process> {
        let processes = if name == "pulseaudio" {
            vec![self.start(
                "pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no -L module-native-protocol-unix",
            )]
        } else {
            let stock =
                std::fs::read_to_string("/usr/share/wireplumber/main.lua.d/90-enable-all.lua")
                    .unwrap();
            let lines: Vec<_> = stock
                .lines()
                .filter(|line| !line.contains("_monitor.enable"))
                .collect();
            self.write("wireplumber/main.lua.d/90-enable-all.lua", lines.join("\n"));
            self.write("wireplumber/bluetooth.lua.d/90-enable-all.lua", "");
            let core = self.start("pipewire");
            until(|| std::os::unix::net::UnixStream::connect(self.path("run/pipewire-0")).is_ok());
            vec![
                self.start("pipewire-pulse"),
                self.start("wireplumber"),
                core,
            ]
        };
        until(|| self.shell("pactl info").code == Some(0));
        // The second is like an AV receiver on HDMI.
        let surround = if name == "pulseaudio" {
            " formats=pcm;truehd-iec61937"
        } else {
            ""
        };
        for (sink, formats) in [("one", ""), ("two", surround)] {
            self.shell(&format!(
                "pactl load-module module-null-sink sink_name={sink} sink_properties=device.description={sink}{formats}"
            ))
            .ok();
        }
        until(|| {
            self.shell("pactl set-default-sink one").code == Some(0)
                && self.shell("pactl get-default-sink").out == "one\n"
        });
        processes
    }

    /// PipeWire may restore a sink's old volume just after it appears, so this insists.
    pub fn set_volume(&self, percent: u32) {
        until(|| {
            self.shell(&format!("pactl set-sink-volume @DEFAULT_SINK@ {percent}%"));
            self.shell("pactl get-sink-volume @DEFAULT_SINK@")
                .out
                .contains(&format!(" {percent}%"))
        });
    }
}
