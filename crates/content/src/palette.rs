//! The colours of `assets/theme.ron`.

use glam::FloatExt;
use puzzles::text::{Diagnostic, read_ron};
use serde::Deserialize;

use super::assets::AssetFile;

const BUILT_IN: &str = include_str!("../../../assets/theme.ron");

pub fn theme_file() -> AssetFile<Palette> {
    AssetFile { path: "theme.ron".into(), built_in: BUILT_IN, parse: Palette::read }
}

/// A colour in sRGB, written `"#rrggbb"`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Colour(pub [u8; 3]);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text
            .strip_prefix('#')
            .filter(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit()));
        let [_, channels @ ..] = digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .ok_or_else(|| {
                format!("{text:?} is not a colour; write # and six hex digits, such as \"#e8a04c\"")
            })?
            .to_be_bytes();
        Ok(Self(channels))
    }
}

impl Colour {
    /// Darker below 1 and lighter above.
    pub fn shaded(self, factor: f32) -> Self {
        Self(self.0.map(|channel| (f32::from(channel) * factor) as u8))
    }

    pub fn mixed(self, other: Self, share: f32) -> Self {
        Self(
            [0, 1, 2].map(|channel| {
                f32::from(self.0[channel]).lerp(other.0[channel].into(), share) as u8
            }),
        )
    }
}

#[cfg(feature = "egui")]
impl From<Colour> for ecolor::Color32 {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        Self::from_rgb(red, green, blue)
    }
}

macro_rules! palette {
    ($($name:ident)+) => {
        #[derive(Clone, Debug, PartialEq)]
        pub struct Palette {
            $(pub $name: Colour,)+
        }

        /// A theme may leave colours out, so one made today still opens when more are added.
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Theme {
            $($name: Option<Colour>,)+
        }

        impl Palette {
            pub const NAMES: &[&str] = &[$(stringify!($name)),+];

            pub fn named(&self, name: &str) -> Option<Colour> {
                Self::NAMES.iter().zip([$(self.$name),+]).find(|(known, _)| **known == name).map(|(_, colour)| colour)
            }

            fn read(text: &str) -> Result<Self, Diagnostic> {
                let (theme, built_in): (Theme, Theme) = (read_ron(text)?, read_ron(BUILT_IN)?);
                Ok(Self {
                    $($name: theme.$name.or(built_in.$name).expect("the built-in theme is whole"),)+
                })
            }
        }
    };
}

palette! {
    paper button ink faint_ink accent on_accent good bad hint
    sky grass soil leaves bark stone floor floor_dark
    wall timber timber_dark goal skin clothes hat
    red orange yellow green blue purple pink cyan white black
    slate groove trace mirror_trace
    daylight sea water sand paving gravel plaster straw brass metal
}
